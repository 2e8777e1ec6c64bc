import errno
from itertools import count
from pathlib import Path

import pytest

from shaftcad.app import InputError
from shaftcad.app.outputs import write_all

NEW = {Path("out", name): b"new" for name in ("a", "b", "c")}


@pytest.fixture
def old_files():
    Path("out").mkdir()
    for name in ("a", "c", "mine", "shaft.step", "result.json"):
        Path("out", name).write_bytes(b"old")


def fail_once(monkeypatch, method, call, error, after=False):
    """Makes that call of a Path method raise: in place of its work, or after it."""
    real, calls = getattr(Path, method), count(1)

    def failing(*arguments):
        if next(calls) != call:
            return real(*arguments)
        if after:
            real(*arguments)
        raise error

    monkeypatch.setattr(Path, method, failing)


def test_files_are_replaced_and_others_left_alone(old_files):
    write_all(NEW)
    found = {path.name: path.read_bytes() for path in Path("out").iterdir()}
    assert found == dict.fromkeys("abc", b"new") | dict.fromkeys(("mine", "shaft.step", "result.json"), b"old")


# Two old files move aside and three new ones move in.
STAGES = [("write_bytes", call) for call in (1, 2, 3)] + [("replace", call) for call in (1, 2, 3, 4, 5)]


@pytest.mark.parametrize(("method", "call"), STAGES)
def test_a_failure_at_any_stage_leaves_the_old_files(old_files, snapshot, monkeypatch, method, call):
    before = snapshot()
    fail_once(monkeypatch, method, call, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(InputError, match=r"No space left.*nothing was changed"):
        write_all(NEW)
    assert snapshot() == before


@pytest.mark.parametrize(("method", "call"), STAGES)
def test_ctrl_c_after_any_stage_leaves_the_old_files(old_files, snapshot, monkeypatch, method, call):
    before = snapshot()
    fail_once(monkeypatch, method, call, KeyboardInterrupt(), after=True)
    with pytest.raises(KeyboardInterrupt):
        write_all(NEW)
    assert snapshot() == before


def test_a_failure_removes_the_folders_that_it_made(snapshot, monkeypatch):
    fail_once(monkeypatch, "write_bytes", 2, OSError(errno.EIO, "Input/output error"))
    with pytest.raises(InputError):
        write_all({"deep" / path: data for path, data in NEW.items()})
    assert snapshot() == {}


def test_a_folder_in_a_files_place_is_kept(old_files, snapshot):
    Path("out/b").mkdir()
    before = snapshot()
    with pytest.raises(InputError, match="Choose another place"):
        write_all(NEW)
    assert snapshot() == before


@pytest.mark.parametrize("method", ["open", "replace"])  # Windows may allow writing and still forbid renaming
def test_a_locked_file_gets_a_plain_message(old_files, shaftcad, job, snapshot, monkeypatch, method):
    path, locked, real = job(), Path("out/result.json"), getattr(Path, method)
    before = snapshot()

    def guarded(self, *arguments, **options):
        if self == locked:
            raise PermissionError(errno.EACCES, "Permission denied")
        return real(self, *arguments, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, method, guarded)
        done = shaftcad("build", path, "--formats", "step,json")
    assert (done.status, snapshot()) == (2, before)
    assert done.err.startswith(f"{locked}: this file is open in another program")
    assert "Close it" in done.err
