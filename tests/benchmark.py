"""Measures what docs/speed.md reports. Run it on an idle machine: python tests/benchmark.py [NAME...]"""

import compileall
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

import psutil

EXAMPLE = Path(__file__).parents[1] / "samples" / "output-shaft.toml"
FORMATS = "step,dxf,svg,pdf,json"
SHAFTCAD = (sys.executable, "-c", "from shaftcad.app.cli import main; main()")
RUNS = 5


def timed(*command, watch=False):
    """Seconds, and with `watch` the memory of the process and its children in MB, every tenth of a second."""
    start, sizes = time.perf_counter(), []
    process = subprocess.Popen([*map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while watch and process.poll() is None:
        with suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            sizes.append(sum(each.memory_info().rss for each in (parent, *parent.children(recursive=True))) / 1e6)
        time.sleep(0.1)
    process.wait()
    return time.perf_counter() - start, sizes


def whole_build(folder):
    build = (*SHAFTCAD, "build", EXAMPLE, "-o", folder, "--formats")
    commands = [(sys.executable, "-c", "import cadquery"), (*build, FORMATS), (*build, FORMATS + ",note")]
    kernel, ours, noted = map(median, zip(*([timed(*c)[0] for c in commands] for _ in range(RUNS)), strict=True))
    memory = max(timed(*commands[1], watch=True)[1])
    print(f"build: {ours:.2f} s, {ours / kernel:.2f} times import cadquery ({kernel:.2f} s), {memory:.0f} MB")
    print(f"the note adds {noted - ours:.2f} s")


def quick_answers(folder):
    (bad := folder / "bad.toml").write_text(EXAMPLE.read_text("utf-8").replace("d = 63", "d = -63"), "utf-8")
    (odd := folder / "odd.toml").write_text(EXAMPLE.read_text("utf-8").replace("at = 233", "at = 900"), "utf-8")
    for name, arguments in (
        ("--help", lambda n: ["--help"]),
        ("new", lambda n: ["new", "-o", folder / f"{n}.toml"]),
        ("a bad value", lambda n: ["build", bad]),
        ("a mount off the shaft", lambda n: ["build", odd]),
    ):
        print(f"{name}: {median(timed(*SHAFTCAD, *arguments(n))[0] for n in range(RUNS)):.2f} s")


def batch(folder):
    """Output shafts of 50 to 1500 N·m, each designed from its row."""
    dice, rows = random.Random(1), ["T;n;Ft;Fr;Fa;l1;l3;lк;d"]
    for _ in range(100):
        torque = dice.randrange(50, 1500)
        size = torque ** (1 / 3)
        d, half = round(size * dice.uniform(30, 38)), round(25 + size * dice.uniform(5.5, 7))
        ft = 2000 * torque / d
        rows.append(f"{torque};120;{ft:.0f};{0.37 * ft:.0f};{0.2 * ft:.0f};{half};{2 * half};{half + 35};{d}")
    (table := folder / "table.csv").write_text("\n".join(rows), "utf-8")
    seconds, sizes = timed(*SHAFTCAD, "batch", table, "-o", folder, "--formats", FORMATS, "--workers", 2, watch=True)
    built, middle, end = len(list(folder.glob("*/drawing.dxf"))), sizes[len(sizes) // 4], max(sizes)
    print(f"batch: {built} built, {seconds / 100:.3f} s a shaft; {middle:.0f} MB after a quarter, {end:.0f} MB at most")


def many_steps(folder):
    """The example, and the same with its collar parted into 55 steps. The kernel is loaded already."""
    from shaftcad.app import build, parse_job

    def job(count, number):
        collar = '[[step]]\nrole = "collar"\nd = 71\nlength = 29\n'
        more = "".join(f"[[step]]\nd = {(67, 71)[n % 2]}\nlength = 12\n" for n in range(count - 6))
        text = EXAMPLE.read_text("utf-8").replace(collar, collar + more).replace("005", str(number))
        for at in (153, 233):
            text = text.replace(f"at = {at}", f"at = {at + 12 * (count - 6)}")
        return parse_job(text)

    def seconds(count, number):
        start = time.perf_counter()
        build(job(count, number), folder, FORMATS)
        return time.perf_counter() - start

    few, many = (median(seconds(count, number) for number in range(RUNS)) for count in (6, 60))
    print(f"6 steps: {few:.2f} s; 60 steps: {many:.2f} s, {many / few:.1f} times as long")


def placing(_):
    """The example's sheet, with nothing remembered from the run before."""
    from shaftcad.app import load_job
    from shaftcad.drawing import compose, detail_view, section_view
    from shaftcad.geometry.rules import complete_shaft

    job, times = load_job(EXAMPLE), []
    shaft = complete_shaft(job)[0]
    for _ in range(3 * RUNS):
        section_view._placed.cache_clear()
        detail_view._placed.cache_clear()
        start = time.perf_counter()
        compose.lay_out_sheet(shaft, job.drawing)
        times.append(time.perf_counter() - start)
    print(f"placing the example: {median(times):.3f} s")


if __name__ == "__main__":
    # As pip does on installing. Where Python is told to keep no bytecode, every start would compile the source anew.
    for package in ("geometry", "analysis", "drawing", "report", "app"):
        compileall.compile_dir(EXAMPLE.parents[1] / package, quiet=1)
    for measure in (whole_build, quick_answers, batch, many_steps, placing):
        if measure.__name__ in sys.argv or len(sys.argv) == 1:
            with tempfile.TemporaryDirectory() as scratch:
                measure(Path(scratch))
