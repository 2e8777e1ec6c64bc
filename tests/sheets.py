"""Sheets for the tests, placed once each and without the CAD kernel."""

import tomllib
from functools import cache
from pathlib import Path

from shaftcad.app.job import Job
from shaftcad.drawing.compose import lay_out_sheet
from shaftcad.geometry.rules import complete_shaft

SAMPLES = Path(__file__).parents[1] / "samples"
SAMPLE_NAMES = sorted(path.stem for path in SAMPLES.glob("*.toml") if "[[step]]" in path.read_text(encoding="utf-8"))


def sample(name):
    return tomllib.loads((SAMPLES / f"{name}.toml").read_text(encoding="utf-8"))


def sheet_of(tables, mass=5.82):
    job = Job.model_validate(tables)
    return lay_out_sheet(complete_shaft(job)[0], job.drawing, job.drawing.lang or "ru").finished(mass)


@cache
def sample_sheet(name="output-shaft"):
    return sheet_of(sample(name))


def words(*views):
    """Every text, with deviations after it as ^upper and _lower."""
    labels = (text.label for view in views for item in view.items for text in item.texts)
    return [f"{t.text}{'^' * bool(t.upper)}{t.upper}{'_' * bool(t.lower)}{t.lower}{t.tail}" for t in labels]
