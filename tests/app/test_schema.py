import json
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

ROOT = Path(__file__).parents[2]
PUBLISHED = (ROOT / "docs" / "job.schema.json").read_text(encoding="utf-8")
VALIDATOR = Draft202012Validator(json.loads(PUBLISHED))
JOBS = sorted([*(ROOT / "samples").rglob("*.toml"), *(ROOT / "app" / "templates").glob("*.toml")])


def test_the_published_schema_is_the_commands(shaftcad):
    assert shaftcad("schema").out == PUBLISHED, "run: shaftcad schema > docs/job.schema.json"
    Draft202012Validator.check_schema(VALIDATOR.schema)


@pytest.mark.parametrize("file", JOBS, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_samples_and_templates_are_valid(file):
    VALIDATOR.validate(tomllib.loads(file.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("line", "valid"),
    [('d = "52,5 мм"', True), ("key = true", True), ("lenght = 5", False), ('role = "colar"', False), ("d = 1", False)],
)
def test_an_editor_marks_only_mistakes(line, valid):
    assert VALIDATOR.is_valid(tomllib.loads(f"[[step]]\n{line}")) == valid
