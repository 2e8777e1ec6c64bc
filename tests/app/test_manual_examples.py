import re
import shutil
from pathlib import Path

import pytest

from shaftcad.app import build, parse_job

ROOT = Path(__file__).parents[2]


def examples(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


JOBS = examples("job-file.md", "toml")


@pytest.mark.parametrize("text", JOBS, ids=range(len(JOBS)))
def test_each_job_in_the_manual_builds_without_errors_or_warnings(text):
    result = build(parse_job(text), formats="svg")
    assert [str(finding.message) for finding in result.findings if finding.severity != "note"] == []


def test_the_api_examples_run_in_order():
    shutil.copytree(ROOT / "samples", "samples")
    exec("\n".join(examples("api.md", "python")), {})
    assert Path("out/drawing.pdf").exists()
