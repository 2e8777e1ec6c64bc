import tomllib
from pathlib import Path

import pytest

from shaftcad.analysis.verification import prepare
from shaftcad.app import Job
from shaftcad.app.assembling import meshes_of
from shaftcad.app.pipeline import resolved
from shaftcad.geometry.assembly import assemble

ROOT = Path(__file__).parents[2]


@pytest.fixture
def tables():
    """Those of a sample, or of a job by its path from the root."""

    def read(name):
        path = ROOT / (name if "/" in name else f"samples/{name}.toml")
        return tomllib.loads(path.read_text(encoding="utf-8"))

    return read


@pytest.fixture
def assembled():
    """A job's assembly, without the kernel."""

    def make(tables):
        job, shaft, _, _ = resolved(Job.model_validate(tables))
        return assemble(shaft, job.mount, meshes_of(prepare(shaft, job)))

    return make
