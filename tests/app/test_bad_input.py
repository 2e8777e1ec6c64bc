import re
import subprocess
import sys
from pathlib import Path

import pytest

from shaftcad.app import InputError, check, load_job

# What is replaced, by what, and the place and remedy to be named. "#!" marks the line to be named.
MISTAKES = {
    "misspelt key": ("length = 58", "lenght = 58 #!", "[[step]] 2, lenght", "Did you mean length?"),
    "key with a space": ("d = 63", "d = 63\nshoulder ra = 1 #!", "[[step]] 2, shoulder ra", "mean shoulder_ra?"),
    "misspelt table": ("[duty]", "[Dutty] #!", "[dutty]", "Did you mean duty?"),
    "misspelt inner key": ('key = "parallel"', "key = {lenth = 40} #!", "[[step]] 2, key.lenth", "mean length?"),
    "misspelt role": ('"collar"', '"colar" #!', "[[step]] 3, role", 'Did you mean "collar"?'),
    "misspelt corner": ("d = 63", 'd = 63\nright = "filet" #!', "[[step]] 2, right.kind", 'Did you mean "fillet"?'),
    "unknown hardening": ("d = 63", 'd = 63\nhardening = "hot" #!', "[[step]] 2, hardening.kind", "peening, none."),
    "negative size": ("d = 63", "d = -63 #!", "[[step]] 2, d", "Give 6 or more."),
    "word for a number": ("d = 63", 'd = "big" #!', "[[step]] 2, d", "Give a number"),
    "not a number": ("d = 63", "d = nan #!", "[[step]] 2, d", "Give a finite number"),
    "missing key": ('[[mount]]\nkind = "coupling"', "[[mount]] #!", "[[mount]] 4, kind", "Add it."),
    "unknown steel": ('grade = "45"', 'grade = "54" #!', "[material], grade", "Choose from Ст5, 45, 40Х"),
    "load off the shaft": ("[duty]", "[[load]]\nat = 300 #!\n[duty]", "[[load]] 1, at", "0 to 274"),
    "mount off the shaft": ("at = 233", "at = -1 #!", "[[mount]] 4, at", "0 to 274"),
    "short vector": ("[duty]", "[[load]]\nat = 9\nforce = [1, 2] #!\n[duty]", "[[load]] 1, force", "Give 3"),
    "long keyway": ('key = "parallel"', "key = {length = 70} #!", "[[step]] 2, key.length", "Shorten the key"),
    "long keyway in a table": (
        'key = "parallel"',
        "[step.key]\nb = 18\nlength = 70 #!",
        "[[step]] 2, key.length",
        "Shorten the key",
    ),
    "ambiguous comma": ("ft = 4500", "ft = 4,500 #!", "[[mount]] 2, ft", "Write 4500 or 4.500."),
    "commas in a list": ("[duty]", "[[load]]\nat = 9\nforce = [0, 1,5, 0] #!\n[duty]", "force", "by semicolons"),
    "unit of another kind": ("ft = 4500", "ft = 4,5 кН·м #!", "[[mount]] 2, ft", "Give it in N."),
    "hub's field": ("d = 63", 'd = 63\nfit = "H7" #!', "[[step]] 2, fit", "letter case"),
    "bearing of two meanings": ('"212"', "7212 #!", "[[mount]] 1, designation", "Write 7212А, or 46212."),
    "key given twice": ("d = 63", "d = 63\nd = 64 #!", "not valid TOML", "each key once"),
    "file cut short": ("force = 3248", "force = [3248, #!", "not valid TOML", "Write"),
}


@pytest.fixture
def refused(shaftcad, snapshot):
    """Runs a command that must exit 2 and touch nothing; gives what it said."""

    def call(*arguments):
        Path("out").mkdir(exist_ok=True)
        Path("out/drawing.dxf").write_text("yesterday's sheet")
        before = snapshot()
        done = shaftcad(*arguments)
        assert (done.status, done.out, snapshot()) == (2, "", before)
        assert "Traceback" not in done.err
        return done.err

    return call


@pytest.mark.parametrize("command", ["build", "check"])
@pytest.mark.parametrize(("old", "new", "place", "remedy"), MISTAKES.values(), ids=MISTAKES)
def test_a_mistake_is_named_once_with_its_file_line_place_and_remedy(refused, job, command, old, new, place, remedy):
    path = job(old, new)
    line = path.read_text(encoding="utf-8").partition("#!")[0].count("\n") + 1
    [said] = refused(command, path).splitlines()
    assert re.match(rf"job\.toml, line {line}\b", said)
    assert place in said
    assert remedy in said
    russian = refused(command, path, "--lang", "ru")
    assert re.match(rf"job\.toml, строка {line}\b.*: .*[а-я]{{4}}", russian)


def test_all_misspellings_are_listed_together(job):
    with pytest.raises(InputError) as caught:
        load_job(job("speed", "sped", more="[check]\nss = 2\n"))
    assert {problem.place for problem in caught.value.problems} == {("duty", "sped"), ("check", "ss")}


@pytest.mark.parametrize(
    ("data", "remedy"),
    [
        ('[part]\nname = "Вал"'.encode("gbk"), "Save it as UTF-8"),
        ("[part]".encode("utf-16")[:-1], "Save it as UTF-8"),
        (b"", "[[step]]"),
        (b"#" * 1_000_001, "larger than 1 MB"),
        (b"format = 2", "Update shaftcad"),
        (b"duty.life = 0x" + b"9" * 5000, "Give a number"),
        (b"a = " + b"[" * 5000, "not valid TOML"),
    ],
    ids=["chinese", "utf-16 cut short", "empty", "huge", "newer", "endless number", "endless nesting"],
)
def test_a_file_that_is_no_job_is_refused(refused, data, remedy):
    Path("job.toml").write_bytes(data)
    said = refused("build", "job.toml")
    assert said.startswith("job.toml")
    assert remedy in said


def test_notepads_byte_order_mark_and_line_ends_are_read(refused):
    Path("job.toml").write_bytes(b"\xef\xbb\xbf[[step]]\r\nd = 30\r\nlength = -1\r\n")
    assert refused("check", "job.toml").startswith("job.toml, line 3, [[step]] 1, length: ")


def test_a_missing_file_is_named(refused):
    assert refused("build", "нет.toml") == "нет.toml: there is no such file. Check its name and folder.\n"


def test_a_folder_is_no_job(refused):
    assert refused("build", "out").startswith("out: this is a folder.")


@pytest.mark.parametrize("out", ["job.toml", "job.toml/deeper"])
def test_a_file_is_no_output_folder(refused, job, out):
    said = refused("build", job(), "-o", out, "--formats", "json")
    assert said.startswith("job.toml: this is a file, not a folder.")


@pytest.mark.parametrize("formats", ["dwg", "json,dwg", ""])
def test_an_unknown_format_gets_the_list(refused, job, formats):
    assert "step, dxf, svg, pdf, json" in refused("build", job(), "--formats", formats)


@pytest.mark.parametrize("arguments", [["build"], ["draw"], ["check", "job.toml", "--lang", "de"]])
def test_a_wrong_command_line_gets_the_usage(refused, arguments):
    assert "Usage: shaftcad" in refused(*arguments)


def test_a_missing_libgl_gets_the_command_that_installs_it(job):
    # In a new process, so that an import of the kernel ahead of the guard would show.
    Path("OCP.py").write_text('raise ImportError("libGL.so.1: cannot open shared object file")')
    command = [sys.executable, "-m", "shaftcad.app", "build", str(job())]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2
    assert "libGL.so.1" in done.stderr
    assert "apt-get install libgl1" in done.stderr
    assert "Traceback" not in done.stderr
    assert not Path("out").exists()


def places_refused(job, *changes, more=""):
    path = job(more=more)
    text = path.read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        check(path)
    return [problem.place for problem in caught.value.problems]


LONG_KEY = ('key = "parallel"', "key = {length = 70}\ntolerances = {symmetry = 0.1}")
WIDE_HOLE = ("d = 71", 'd = 71\nholes = [{d = 50}]\nfit = "H7"')
FAR_COUPLING = ("at = 233", "at = 900")
FAR_SECTION = "\n[[section]]\nat = 500\n"


def test_mistakes_on_the_shaft_come_together_and_bring_no_false_ones(job):
    no_angle = ("fa = 900", "")
    assert set(places_refused(job, LONG_KEY, WIDE_HOLE, FAR_COUPLING, no_angle, more=FAR_SECTION)) == {
        ("step", 1, "key", "length"),
        ("step", 2, "fit"),
        ("step", 2, "holes", 0, "d"),
        ("mount", 1),
        ("mount", 3, "at"),
        ("section", 0, "at"),
    }


def test_mistakes_on_the_shaft_come_together_with_misspelt_keys(job):
    assert places_refused(job, ("speed", "sped"), LONG_KEY, ("ft = 4500", "ft = 4,500"), FAR_COUPLING) == [
        ("duty", "sped"),
        ("step", 1, "key", "length"),
        ("mount", 1, "ft"),
        ("mount", 3, "at"),
    ]


def test_step_of_unknown_length_puts_no_mount_off_the_shaft(job):
    assert places_refused(job, ("length = 82", "lenght = 182"), ("at = 233", "at = 350")) == [("step", 5, "lenght")]


def test_steps_without_sizes_are_all_named(job):
    assert places_refused(job, ("d = 63", ""), ("length = 29", "")) == [("step", 1), ("step", 2)]
