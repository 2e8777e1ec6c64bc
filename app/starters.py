"""The templates that a new job starts from."""

from pathlib import Path

from ..geometry.findings import InputError, Problem, refuse
from ..geometry.messages import msg
from .outputs import write_all

FOLDER = Path(__file__).with_name("templates")
TEMPLATES = {
    "output": msg("Output shaft: a wheel, and a coupling on the end"),
    "input": msg("Input shaft: a pinion, and a pulley on the end"),
    "intermediate": msg("Intermediate shaft: a wheel and a pinion"),
    "split": msg("Intermediate shaft of a split stage: two wheels and a pinion"),
    "bevel-pinion": msg("Input shaft with an overhung bevel pinion"),
    "bevel-wheel": msg("Output shaft with a bevel wheel and a sprocket"),
    "worm": msg("Worm"),
    "wormwheel": msg("Output shaft with a worm wheel"),
    "steps": msg("A shaft whose steps you list yourself"),
}


def template_text(name: str) -> str:
    if name not in TEMPLATES:
        raise refuse(msg("There is no template {name}. Choose from: {known}.", name=repr(name), known=tuple(TEMPLATES)))
    return (FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def new_job(template: str | None, out: Path | None) -> Path:
    """Never replaces a file."""
    text, path = template_text(template or "output"), out or Path(f"{template or 'shaft'}.toml")
    if path.exists():
        raise InputError(Problem(msg("this file exists already. Name another with -o."), file=path))
    write_all({path: text.encode("utf-8")})
    return path
