"""Job files, the pipeline, and the command line. This module is the Python API; docs/api.md explains it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..geometry.findings import Finding, InputError
    from .batch.running import build_batch
    from .designing import design_job
    from .importing import import_step
    from .job import Job
    from .job_file import load_job, parse_job
    from .pipeline import FORMATS, build, check
    from .result import Result

__all__ = [
    "FORMATS",
    "Finding",
    "InputError",
    "Job",
    "Result",
    "build",
    "build_batch",
    "check",
    "design_job",
    "import_step",
    "load_job",
    "parse_job",
]

# Loaded on first use, so that `shaftcad --help` need not wait for them.
_HOMES = {
    "Finding": "..geometry.findings",
    "InputError": "..geometry.findings",
    "Job": ".job",
    "build_batch": ".batch.running",
    "design_job": ".designing",
    "import_step": ".importing",
    "load_job": ".job_file",
    "parse_job": ".job_file",
    "FORMATS": ".pipeline",
    "build": ".pipeline",
    "check": ".pipeline",
    "Result": ".result",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)
