"""Sets shaftcad up in .venv beside this file, then runs it. Needs only Python 3.11 or later.

python run.py              builds the sample into out/
python run.py test         runs the tests; further arguments go to pytest
python run.py ARGUMENTS    runs shaftcad ARGUMENTS
"""

from __future__ import annotations  # so that an old Python gets as far as the version check

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Does nothing if this folder's present pyproject.toml is installed already."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii").startswith(state + extras):
        return
    print("Setting up .venv. The first time takes a few minutes.", file=sys.stderr, flush=True)
    try:
        if not stamp.exists() or not PYTHON.exists():
            venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
        pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run([*pip, "--editable", f".{extras}"], cwd=ROOT, check=True, stdout=sys.stderr)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"Setting up failed: {error}\nCheck the network. On Debian or Ubuntu, install python3-venv first.")
    stamp.write_text(state + extras, encoding="ascii")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file is what an older Python meets first)
        sys.exit("shaftcad needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call(
            [str(PYTHON), "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments[1:]], cwd=ROOT
        )
    install("")
    sample = ["build", str(ROOT / "samples" / "output-shaft.toml"), "-o", "out"]
    return subprocess.call([str(PYTHON), "-m", "shaftcad.app", *(arguments or sample)])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
