"""Seeded shafts through STEP and back: exported, moved and turned at random, imported, rebuilt.

python tests/round_trips.py [COUNT [FIRST]]
"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby
from multiprocessing import get_context

from random_shafts import random_job

from shaftcad.app import Job, parse_job
from shaftcad.app.importing import imported
from shaftcad.geometry.findings import InputError
from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.solid import build_solid
from shaftcad.geometry.step_file import step_bytes


def moved(solid, seed):
    dice = random.Random(seed)
    axis, shift = ([dice.uniform(-size, size) for _ in range(3)] for size in (1, 500))
    return solid.rotate((0, 0, 0), axis, dice.uniform(0, 360)).translate(tuple(shift))


def sizes(shaft):
    """What a solid can show: steps of one diameter with nothing between them are one step."""
    runs = [list(run) for _, run in groupby(shaft.steps, lambda step: (step.d, bool(step.cone)))]
    steps = [size for run in runs for size in (run[0].d, sum(step.length for step in run))]
    keys = [step.keyway for step in shaft.steps if step.keyway]
    return [*steps, *(size for k in keys for size in (k.b, k.t1, k.x, k.length, k.cutter_d or 0, k.count))]


def same(first, second):
    return len(first) == len(second) and all(abs(a - b) < 0.01 for a, b in zip(first, second, strict=True))


def round_trip(seed):
    """The faults, and the difference of the volumes in per cent."""
    shaft = complete_shaft(Job.model_validate(random_job(seed)))[0]
    solid = build_solid(shaft)
    try:
        made = imported(step_bytes(moved(solid, seed), "shaft"), "shaft", "en")
    except InputError as error:
        return [str(error)], 0
    back = complete_shaft(parse_job(made.text))[0]
    difference = abs(100 * (build_solid(back).Volume() / solid.Volume() - 1))
    faults = [str(face) for face in made.lost] + [f"the volume differs by {difference:.3f} %"] * (difference > 0.05)
    if not any(same(sizes(way), sizes(back)) for way in (shaft, shaft.mirrored())):
        faults.append(f"{sizes(shaft)} came back as {sizes(back)}")
    return faults, difference


if __name__ == "__main__":
    count, first = (*map(int, sys.argv[1:] or [100]), 0)[:2]
    seeds = range(first, first + count)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        results = dict(zip(seeds, pool.map(round_trip, seeds), strict=True))
    failed = {seed: faults for seed, (faults, _) in results.items() if faults}
    for seed, faults in failed.items():
        print(f"seed {seed}: {'; '.join(faults[-3:])}")
    print(f"the volume differs by {max(difference for _, difference in results.values()):.4f} % at most")
    print(f"{count - len(failed)} passed, {len(failed)} failed")
    sys.exit(bool(failed))
