import re
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

SAMPLE = Path(__file__).parents[2] / "samples" / "output-shaft.toml"
PATIENCE = 120_000  # ms; only a failing test waits so long


@dataclass
class Served:
    job: Path
    address: str


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    job = tmp_path_factory.mktemp("served") / "job.toml"
    command = [sys.executable, "-m", "shaftcad.app", "serve", str(job), "--port", "0", "--no-browser", "--lang", "en"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Served(job, re.search(r"http://[\d.:]+", process.stdout.readline())[0])
        finally:
            process.terminate()


@pytest.fixture
def served(running):
    """The server keeps no state, so one serves many tests."""
    running.job.write_bytes(SAMPLE.read_bytes())
    return running


@pytest.fixture(scope="module")
def launch():
    """One browser for a module, so that its shaders are compiled once."""
    software_graphics = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
    with sync_playwright() as playwright:
        yield cache(lambda path: playwright.chromium.launch(executable_path=path, args=software_graphics))


@pytest.fixture
def page(program, launch):
    """A laptop's window. A script error fails the test."""
    expect.set_options(timeout=PATIENCE)
    page, errors = launch(program("chromium")).new_page(viewport={"width": 1366, "height": 660}), []
    page.set_default_timeout(PATIENCE)
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert not errors


@pytest.fixture
def editor(page, served):
    page.goto(served.address)
    page.wait_for_selector("body[data-shown]")
    return page
