import os
import subprocess
import sys
from pathlib import Path

from shaftcad.app import build


def test_a_job_gives_the_same_bytes_in_any_process(job):
    """The command draws in a second process, and this one has built other shafts before."""
    path = job()
    ours = build(path, None, "dxf,svg,json", "ru").files
    for seed in ("1", "2"):
        command = [sys.executable, "-m", "shaftcad.app", "build", path, "--formats", "dxf,svg,json", "--lang", "ru"]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": seed}, check=True, capture_output=True, timeout=300)
        assert {file.name: file.read_bytes() for file in Path("out").iterdir()} == ours
