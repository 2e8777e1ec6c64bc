"""run.py, with the making of the environment and every process that it starts replaced by a record."""

import runpy
import shutil
import subprocess
import venv
from pathlib import Path

import pytest


@pytest.fixture
def launch(tmp_path, monkeypatch):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(Path(__file__).parents[2] / name, tmp_path)
    launcher = runpy.run_path(str(tmp_path / "run.py"))
    started = []

    def create(*_, **__):
        launcher["PYTHON"].parent.mkdir(parents=True, exist_ok=True)
        launcher["PYTHON"].touch()

    monkeypatch.setattr(venv, "create", create)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: started.append(command[2:]))
    monkeypatch.setattr(subprocess, "call", lambda command, **_: started.append(command[2:]) or 1)

    def call(*arguments):
        started.clear()
        assert launcher["main"](list(arguments)) == 1  # the status of what it ran
        return list(started)

    return call


def test_the_first_run_installs_and_builds_the_sample_and_the_next_only_runs(launch):
    install, build = launch()
    assert (install[0], install[-1]) == ("pip", ".")
    assert (build[:2], Path(build[2]).name) == (["shaftcad.app", "build"], "output-shaft.toml")
    assert launch("check", "job.toml") == [["shaftcad.app", "check", "job.toml"]]


def test_the_test_tools_are_added_once(launch):
    launch()
    install, tests = launch("test", "-q")
    assert (install[-1], tests[0], tests[-1]) == (".[test]", "pytest", "-q")
    assert len(launch()) == len(launch("test")) == 1


def test_a_changed_pyproject_is_installed_again(launch):
    launch()
    Path("pyproject.toml").write_text("# changed")
    assert launch()[0][0] == "pip"


def test_a_failed_install_is_explained_and_tried_again(launch, monkeypatch):
    def offline(command, **_):
        raise subprocess.CalledProcessError(1, command)

    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="Check the network"):
        patch.setattr(subprocess, "run", offline)
        launch()
    assert launch()[0][0] == "pip"
