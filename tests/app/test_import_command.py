import subprocess
import sys
import tomllib
from pathlib import Path

import cadquery as cq

from shaftcad.app.page.workshop import opened
from shaftcad.geometry.step_file import step_bytes


def two_steps():
    return cq.Workplane("YZ").circle(20).extrude(50).faces(">X").circle(15).extrude(30)


def test_import_writes_a_job_that_builds_and_never_replaces_a_file(shaftcad):
    Path("Вал 1.stp").write_bytes(step_bytes(two_steps().findSolid(), "x"))
    done = shaftcad("import", "Вал 1.stp", "-o", "вал.toml")
    assert (done.status, "by 0 mm³" in done.out) == (0, True)
    assert tomllib.loads(Path("вал.toml").read_text("utf-8"))["part"]["name"] == "Вал 1"
    assert shaftcad("build", "вал.toml", "--formats", "dxf").status == 0
    Path("вал.toml").write_text("mine")
    assert (shaftcad("import", "Вал 1.stp", "-o", "вал.toml").status, Path("вал.toml").read_text()) == (2, "mine")


def test_a_lost_face_is_printed_and_sets_the_status(shaftcad):
    Path("a.step").write_bytes(step_bytes(two_steps().faces(">X").edges().fillet(2).findSolid(), "x"))
    done = shaftcad("import", "a.step", "-o", "a.toml")
    assert (done.status, "x 78 to 80" in done.out, Path("a.toml").exists()) == (1, True, True)


def test_the_whole_process_refuses_a_damaged_file_without_a_traceback():
    Path("a.step").write_bytes(step_bytes(two_steps().findSolid(), "x")[:2000])
    command = [sys.executable, "-m", "shaftcad.app", "import", "a.step", "-o", "a.toml"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
    assert (done.returncode, done.stdout, Path("a.toml").exists()) == (2, "", False)
    assert done.stderr == "a.step: the STEP file is damaged or cut short. Export the part again.\n"


def test_the_page_opens_a_step_file():
    answer = opened(step_bytes(two_steps().findSolid(), "x"), "en")
    assert [(step["d"], step["length"]) for step in answer["tables"]["step"]] == [(40, 50), (30, 30)]
    assert answer["summary"][-1] == "Every face was understood."
