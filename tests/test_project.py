"""What holds the project together: its layers, its catalogue, its manual and its packaging."""

import ast
import json
import os
import re
import shutil
import site
import subprocess
import sys
import tomllib
import venv
from importlib.util import resolve_name
from pathlib import Path
from string import Formatter
from typing import get_args

import polib
import pytest
from pydantic import BaseModel

from shaftcad.app import Job

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "geometry": set(),
    "analysis": {"geometry"},
    "drawing": {"geometry"},
    "report": {"geometry", "analysis", "drawing"},
    "app": {"geometry", "analysis", "drawing", "report"},
}
SOURCES = sorted(path.relative_to(ROOT) for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*.py"))


def nodes(source):
    return ast.walk(ast.parse((ROOT / source).read_text(encoding="utf-8")))


def package_of(source):
    return ".".join(("shaftcad", *source.parent.parts))


def imports(source):
    for node in nodes(source):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package_of(source))
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_each_folder_imports_only_the_layers_under_it():
    crossings = {
        (source, name.removeprefix("shaftcad.").partition(".")[0]) for source in SOURCES for name in imports(source)
    }
    ours = {(source, layer) for source, layer in crossings if layer in MAY_IMPORT and layer != source.parts[0]}
    assert ours
    assert {(source, layer) for source, layer in ours if layer not in MAY_IMPORT[source.parts[0]]} == set()


def test_every_package_is_listed_for_installing():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]
    assert set(listed["packages"]) == {package_of(source) for source in SOURCES}
    assert listed["package-dir"] == {f"shaftcad.{source.parts[0]}": source.parts[0] for source in SOURCES}


@pytest.fixture(scope="module")
def message_calls():
    return [
        (f"{source}:{node.lineno}", node)
        for source in SOURCES
        for node in nodes(source)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "msg"
    ]


@pytest.fixture(scope="module")
def catalogue():
    text = (ROOT / "geometry/locale/ru.po").read_text(encoding="utf-8")
    return {entry.msgid: entry.msgstr for entry in polib.pofile(text, check_for_duplicates=True)}


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name is not None}


def templates(message_calls):
    return {call.args[0].value for _, call in message_calls if isinstance(call.args[0], ast.Constant)}


def test_every_message_is_a_literal_that_is_given_its_values(message_calls):
    for where, call in message_calls:
        assert isinstance(call.args[0], ast.Constant), where
        given = {keyword.arg for keyword in call.keywords}
        assert None in given or placeholders(call.args[0].value) <= given, where


def test_every_message_has_a_russian_entry(message_calls, catalogue):
    assert sorted(template for template in templates(message_calls) if not catalogue.get(template)) == []


def test_russian_entries_keep_their_placeholders(catalogue):
    assert [english for english, russian in catalogue.items() if placeholders(english) != placeholders(russian)] == []


def test_the_catalogue_has_no_dead_entry(message_calls, catalogue):
    assert sorted(set(catalogue) - templates(message_calls)) == []


def keys_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield name
            yield from keys_in(field.annotation)
    for inner in get_args(annotation):
        yield from keys_in(inner)


def test_every_key_of_a_job_is_in_the_manual():
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in ("job-file.md", "strength.md"))
    first_cells = " ".join(re.findall(r"^\|([^|]*)\|", text, re.MULTILINE))
    assert set(keys_in(Job)) - set(re.findall(r"`\[*(\w+)\]*`", first_cells)) == set()


def call(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | {"PYTHONUTF8": "1"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def tracked_copy(tmp_path):
    """Only what git tracks, so that a file left out of a commit is missed here too."""
    if not (shutil.which("git") and (ROOT / ".git").exists()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs git and a clone")
    copy = tmp_path / "source"
    for name in call("git", "-c", f"safe.directory={ROOT.as_posix()}", "ls-files", "-z", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(ROOT / name, copy / name)
    return copy


def as_wheel(source):
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", "dist", ".", cwd=source)
    [wheel] = (source / "dist").glob("shaftcad-*.whl")
    return wheel


def as_git_url(source):
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for arguments in (("init",), ("add", "."), ("commit", "-m", "Copy")):
        call(*git, *arguments, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("packaged", [as_wheel, as_git_url])
def test_an_installed_copy_runs_the_main_job_from_another_folder(tracked_copy, tmp_path, packaged):
    home, elsewhere = tmp_path / "venv", tmp_path / "elsewhere"
    scripts = home / ("Scripts" if os.name == "nt" else "bin")
    venv.create(home, symlinks=os.name != "nt")
    python = shutil.which("python", path=scripts)
    call(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", packaged(tracked_copy), cwd=tmp_path)
    # A .pth file lends our dependencies but not their own .pth files, so the editable install stays unseen.
    packages = call(python, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))", cwd=tmp_path).strip()
    Path(packages, "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    elsewhere.mkdir()
    shutil.copy(tracked_copy / "samples/output-shaft.toml", elsewhere)
    tracked_copy.rename(tmp_path / "gone")

    call(shutil.which("shaftcad", path=scripts), "build", "output-shaft.toml", "--lang", "ru", cwd=elsewhere)

    written = {path.name for path in (elsewhere / "out").iterdir()}
    drawings = {"drawing.dxf", "drawing.svg", "drawing.pdf"}
    assert written == {"shaft.step", *drawings, "result.json", "note.docx", "note.pdf", "view.html"}
    assert json.loads((elsewhere / "out/result.json").read_bytes())["ok"] is True
    layers = sorted({source.parts[0] for source in SOURCES})
    script = "".join(f"import shaftcad.{layer} as layer; print(layer.__file__)\n" for layer in layers)
    origins = call(python, "-c", script, cwd=elsewhere).splitlines()
    assert [Path(origin).resolve().is_relative_to(home.resolve()) for origin in origins] == [True] * len(layers)
