import io
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from shaftcad.app.cli import run

SAMPLE = Path(__file__).parents[2] / "samples" / "output-shaft.toml"


@pytest.fixture(autouse=True)
def english_system_and_empty_folder(monkeypatch, tmp_path):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "FORCE_COLOR", "TTY_COMPATIBLE", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LANG", "en_US.UTF-8")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def job():
    """Writes the sample, with the first `old` replaced by `new` and with `more` added."""

    def write(old="", new="", more="", name="job.toml"):
        text = SAMPLE.read_text(encoding="utf-8")
        assert old in text
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text.replace(old, new, 1) + more, encoding="utf-8")
        return path

    return write


@pytest.fixture
def shaftcad(monkeypatch):
    """Runs a command with its output in `encoding`; on a terminal if `columns` is given."""

    def call(*arguments, encoding="utf-8", columns=None):
        class Device(io.BytesIO):
            def isatty(self):
                return columns is not None

        out, err = (io.TextIOWrapper(Device(), encoding, newline="\n", write_through=True) for _ in range(2))
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", out)
            patch.setattr(sys, "stderr", err)
            if columns:
                patch.setenv("COLUMNS", str(columns))
                patch.setenv("LINES", "25")
                patch.setenv("TERM", "dumb")
            status = run([str(argument) for argument in arguments])
        data = out.buffer.getvalue()
        return SimpleNamespace(
            status=status, data=data, out=data.decode(encoding, "replace"), err=err.buffer.getvalue().decode(encoding)
        )

    return call


@pytest.fixture
def snapshot(tmp_path):
    """Every file and folder under the working folder, hidden ones too."""
    return lambda: {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
