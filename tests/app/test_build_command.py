import json
from math import pi
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import pytest
from pypdf import PdfReader

from shaftcad.app import build, check, load_job, parse_job

FILES = {"shaft.step", "drawing.dxf", "drawing.svg", "drawing.pdf", "result.json", "note.docx", "note.pdf", "view.html"}
UNLOADED = '[[step]]\nd = 30\nlength = 80\n\n[[step]]\nrole = "end"\nd = 25\nlength = 42\n'


def names(folder):
    return {path.name for path in Path(folder).iterdir()}


def result_in(folder):
    return json.loads(Path(folder, "result.json").read_text(encoding="utf-8"))


def test_build_writes_five_readable_files_under_cyrillic_paths(shaftcad, job):
    out = Path("Мои чертежи", "вал №1")
    done = shaftcad("build", job(name="Задания/вал ведомый.toml"), "-o", out)
    assert (done.status, done.err, names(out)) == (0, "", FILES)
    assert str(out) in done.out
    assert (out / "shaft.step").read_bytes().startswith(b"ISO-10303-21;")
    assert ezdxf.readfile(out / "drawing.dxf").modelspace().query("DIMENSION")
    assert ElementTree.parse(out / "drawing.svg").getroot().tag.endswith("svg")
    assert len(PdfReader(out / "drawing.pdf").pages) == 1
    assert result_in(out)["ok"] is True


@pytest.mark.parametrize(
    ("formats", "expected"), [("json", {"result.json"}), ("STEP, json", {"shaft.step", "result.json"})]
)
def test_formats_picks_the_files_and_the_folder_defaults_to_out(shaftcad, job, formats, expected):
    assert shaftcad("build", job(), "--formats", formats).status == 0
    assert names("out") == expected


def test_a_failing_shaft_exits_1_and_still_gets_its_files(shaftcad, job):
    # 100 kN on an 80 mm overhang bends the 60 mm seat at 377 MPa; steel 45 endures 410 without any notch.
    done = shaftcad("build", job("force = 3248", "force = 100000"))
    assert (done.status, names("out")) == (1, FILES)
    assert "FAILS" in done.out
    result = result_in("out")
    assert result["ok"] is False
    assert {"fatigue", "yield"} <= {f["code"] for f in result["findings"] if f["severity"] == "error"}


def test_a_job_without_loads_is_drawn_and_says_that_it_was_not_checked(shaftcad):
    Path("job.toml").write_text(UNLOADED)
    done = shaftcad("build", "job.toml")
    assert (done.status, names("out")) == (0, FILES)
    result = result_in("out")
    assert result["supports"] == result["sections"] == []
    assert "not-checked" in {finding["code"] for finding in result["findings"]}
    for text in (done.out, shaftcad("check", "job.toml").out):
        assert "strength is not checked" in text
        assert "passes" not in text


def test_result_json_has_the_published_keys(shaftcad, job):
    shaftcad("build", job(), "--formats", "json")
    result = result_in("out")
    shaft = result["shaft"]
    for entries, keys in [
        ([result], "ok shaft mounts supports sections stiffness findings"),
        ([shaft], "length volume mass steps"),
        (shaft["steps"], "role x d length fit ra key"),
        ([shaft["steps"][1]["key"]], "kind b h t1 length x"),
        (result["mounts"], "kind at ft fr fa"),
        (result["supports"], "at force radial slope bearing"),
        ([support["bearing"] for support in result["supports"]], "designation life"),
        (result["sections"], "name at d causes bending torque area w wk s_sigma s_tau s s_yield"),
        (result["findings"], "code severity message"),
    ]:
        assert entries
        assert all(set(keys.split()) <= set(entry) for entry in entries)
    assert {finding["severity"] for finding in result["findings"]} <= {"error", "warning", "note"}


def test_result_json_holds_the_manuals_example_in_the_published_units(job):
    result = check(job()).to_dict()
    shaft, steps = result["shaft"], result["shaft"]["steps"]
    assert [step["x"] for step in steps] == [0, 55, 113, 142, 166, 192]
    assert [step["fit"] for step in steps] == ["k6", "r6", None, "k6", "h10", "n6"]
    assert steps[0]["key"] is None
    assert [steps[1]["key"][size] for size in ("b", "h", "t1")] == [18, 11, 7]
    cylinders = sum(pi * step["d"] ** 2 / 4 * step["length"] for step in steps)
    assert 0.96 * cylinders < shaft["volume"] < cylinders
    assert shaft["mass"] == pytest.approx(shaft["volume"] * 7850e-9)
    assert result["mounts"][1] == {"kind": "helical", "at": 83, "ft": 4500, "fr": 1800, "fa": 900}
    assert [support["radial"] for support in result["supports"]] == pytest.approx([4107, 3409], rel=1e-3)
    sections = {section["at"]: section for section in result["sections"]}
    assert (sections[83]["bending"], sections[83]["torque"]) == pytest.approx((315.6, 675), rel=1e-3)
    assert sections[13]["s"] is None  # nothing loads the shaft at its first support


def test_the_api_keeps_the_files_in_memory_unless_given_a_folder(job, snapshot):
    loaded = load_job(job())
    before = snapshot()
    result = build(loaded, formats=["step", "json"])
    assert (set(result.files), result.folder, snapshot()) == ({"shaft.step", "result.json"}, None, before)
    assert build(loaded, "there", "json").folder == Path("there")
    assert Path("there/result.json").read_bytes() == result.files["result.json"]


@pytest.mark.parametrize(
    ("system", "in_job", "asked", "sheet", "messages"),
    [
        ("en_US", None, None, "ru", "en"),
        ("ru_RU", "en", None, "en", "ru"),
        ("ru_RU", "ru", "en", "en", "en"),
    ],
)
def test_the_sheet_follows_the_job_and_messages_the_system_unless_a_language_is_asked(
    monkeypatch, system, in_job, asked, sheet, messages
):
    monkeypatch.setenv("LANG", system)
    result = build(parse_job(UNLOADED + (f'[drawing]\nlang = "{in_job}"' if in_job else "")), formats="svg", lang=asked)
    assert (result.sheet.lang, result.lang) == (sheet, messages)
