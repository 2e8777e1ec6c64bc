"""`design` and `new`."""

import subprocess
import sys
from pathlib import Path

import pytest

from shaftcad.app import check, design_job, load_job
from shaftcad.app.pipeline import resolved
from shaftcad.app.starters import TEMPLATES, template_text


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_is_designed_into_a_commented_file_that_gives_the_same_shaft(shaftcad, name):
    assert shaftcad("new", name).status == 0
    assert shaftcad("design", f"{name}.toml", "-o", "steps.out.toml").status == 0
    made, written = design_job(f"{name}.toml"), load_job("steps.out.toml")
    assert [finding.code for finding in made.findings if finding.severity != "note"] == []
    assert resolved(written)[1] == resolved(load_job(f"{name}.toml"))[1]
    text = Path("steps.out.toml").read_text(encoding="utf-8")
    assert name == "steps" or text.count("[[step]]\n#") == len(written.step)


def test_an_assignment_is_checked_at_the_same_sections_as_the_job_written_from_it(shaftcad):
    Path("brief.toml").write_text(template_text("output"), encoding="utf-8")
    assert shaftcad("design", "brief.toml", "-o", "steps.toml").status == 0
    files = ("brief.toml", "steps.toml")
    first, second = ([(s.place, s.s.value) for s in check(f).verification.sections] for f in files)
    assert first == second


def test_the_comments_name_the_formulas(shaftcad):
    shaftcad("new", "output")
    text = design_job("output.toml", lang="en").text
    assert all(source in text for source in ("(2.1)", "(2.2)", "table 2.4", "table 2.1", "spacer ring"))


def test_new_lists_the_templates_and_replaces_no_file(shaftcad, snapshot):
    assert all(name in shaftcad("new", "--list").out for name in TEMPLATES)
    assert snapshot() == {}
    assert shaftcad("new").status == 0
    before = snapshot()
    assert [shaftcad(*arguments).status for arguments in (["new"], ["new", "gearbox"])] == [2, 2]
    assert shaftcad("design", "shaft.toml", "-o", "shaft.toml").status == 2
    assert snapshot() == before


def test_a_refused_assignment_writes_nothing_and_names_its_line(shaftcad, snapshot):
    Path("job.toml").write_text(template_text("output").replace("at = 130", "at = 90"), encoding="utf-8")
    before, done = snapshot(), shaftcad("design", "job.toml", "-o", "new.toml")
    assert (done.status, snapshot()) == (2, before)
    assert "job.toml, line" in done.err
    assert "must grow from 25 to" in done.err


def test_design_does_not_load_the_cad_kernel():
    Path("job.toml").write_text(template_text("worm"), encoding="utf-8")
    script = (
        "import sys; from shaftcad.app.cli import run\n"
        "assert run(['design', 'job.toml', '-o', 'new.toml']) == 0\n"
        "assert not {'cadquery', 'OCP'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, timeout=120)


def test_an_optimised_shaft_is_lighter_holds_on_the_solid_and_is_not_made_heavier_again(shaftcad):
    shaftcad("new", "output")
    first = design_job("output.toml", "light.toml", optimise=True)
    assert first.after.ok
    assert first.after.mass < first.before.mass
    again = design_job("light.toml", optimise=True)
    assert again.before.mass == pytest.approx(first.after.mass)
    assert again.after.mass <= again.before.mass
    assert [line.text("en").split(":")[0] for line in first.summary] == ["Steps", "Before", "After"]
    assert again.summary[-1].text("en").startswith("No lighter shaft passes")
