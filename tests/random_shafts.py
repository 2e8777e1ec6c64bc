"""Seeded random job files with all the features mixed, and the command that tries many of them.

python tests/random_shafts.py [COUNT] [--first SEED] [--out DIR]
"""

import argparse
import math
import random
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import tomlkit
from misreadings import misreadings

from shaftcad.geometry.findings import InputError
from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.spec import ShaftSpec

CONES = (20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90)
THREADS = (16, 20, 22, 24, 27, 30, 33, 36, 39, 42, 45, 48, 52, 56, 60, 64, 72, 80, 90, 100, 110)
SPLINES = (20, 22, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 46, 48, 50, 54, 58, 60, 62, 68, 72, 78, 82, 88, 92, 98, 108)
SIZES = (15, 16, 17, 18, 20, 22, 24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45, 48, 50, 53, 56, 60, 63, 67, 71, 75)
SIZES += (80, 85, 90, 95, 100, 105, 110, 120, 125, 130)
MOST_KEYWAYS = 4
SLOWEST = 15  # that are timed again


def _below(sizes, limit):
    return max((size for size in sizes if size <= limit), default=None)


def _flank(rng, d, count, with_bearing):
    """Steps from the thickest one outward."""
    steps, bearing_at = [], rng.randrange(count) if with_bearing else -1
    if with_bearing and count > 2:
        bearing_at = rng.randrange(max(count - 4, 0), count - 1)
    for place in range(count):
        last, outside = place == count - 1, place > bearing_at
        role = rng.choice(("seal", "thread", "free", "free") if outside else ("hub", "hub", "free", "collar"))
        role = (
            "bearing"
            if place == bearing_at
            else rng.choice(("end", "end", "end", "cone", "spline", "thread"))
            if last
            else role
        )
        limit = d - rng.choice((2, 3, 5, 8, 12))
        if role == "seal" and steps and steps[-1]["role"] == "bearing" and rng.random() < 0.6:
            size = d
        elif role == "collar" and steps and rng.random() < 0.4:
            size = min(d + rng.choice((4, 8)), 130)  # a collar may stand above both neighbours
        else:
            sizes = {"bearing": range(15, 131, 5), "cone": CONES, "thread": THREADS, "spline": SPLINES}.get(role, SIZES)
            size = _below(sizes, limit)
            if size is None:
                role, size = role if role in ("bearing", "hub", "seal") else "end" if last else "free", 15
        share = {"bearing": (0.35, 0.9), "seal": (0.4, 1), "hub": (0.7, 1.6), "thread": (0.5, 1), "free": (0.2, 2)}
        length = max(round(size * rng.uniform(*share.get(role, (1.4, 2.4)))), {"free": 6, "seal": 10}.get(role, 14))
        step = {
            "role": "end" if role == "cone" else role,
            "d": size,
            "length": rng.choice((4, 4, 6, 10)) if role == "collar" else length,
        }
        if role == "cone":
            step |= {"taper": True, "fastening": rng.choice(("thread", "hole"))}
            del step["length"]
        steps.append(step)
        d = size
    return steps


def _middle(rng, d, at_end):
    kind = rng.choice(
        ("collar", "collar", "hub", "free", "spur", "helical", "worm", *(("bevel",) * 3 if at_end else ()))
    )
    if kind in ("collar", "hub", "free") or d < 30:
        kind = kind if kind in ("hub", "free") else "collar"
        return {
            "role": kind,
            "d": d,
            "length": rng.choice((4, 4, 8, 15)) if kind == "collar" else round(d * rng.uniform(0.8, 1.5)),
        }, d
    module = _below((1.5, 2, 2.5, 3, 4, 5), d / 20)
    if kind == "worm":
        module = _below((2.5, 3.15, 4, 5, 6.3, 8, 10), d / 12)
        return {
            "role": "worm",
            "length": round(13 * module),
            "gear": {"module": module, "teeth": rng.choice((1, 2, 4)), "q": 10},
        }, 8 * module
    gear = {"kind": kind, "module": module, "teeth": int(d / module * (0.95 if kind == "helical" else 1)) - 2}
    length = round(d * rng.uniform(0.6, 1.1))
    if kind == "helical":
        gear |= {"helix_angle": round(rng.uniform(8, 18), 4), "hand": rng.choice(("left", "right"))}
    if kind == "bevel":
        gear["cone_angle"] = round(rng.uniform(14, 30), 2)
        length = round(0.28 * module * gear["teeth"] / 2 / math.sin(math.radians(gear["cone_angle"])))
    return {"role": "pinion", "length": length, "gear": gear}, d - 5 * module


def _extras(rng, step):
    """What might be added to a step. Whatever the rules then refuse as not fitting is left out."""
    role, found = step["role"], []
    if role in ("hub", "end") and rng.random() < 0.9:
        keys = ("parallel",) * 8 + (
            "woodruff",
            {"cutter": "disc"},
            {"open": True},
            {"open": True, "cutter": "disc"},
            {"count": 2},
        )
        found += [("key", "parallel"), ("key", rng.choice(keys))]
    if role == "thread" and rng.random() < 0.7:
        found.append(("slot", True))
    kinds = ("fillet", "groove", "face-groove", "corner-groove", "relief", "lead-in")
    found += [(side, rng.choice(kinds)) for side in ("left", "right") if role != "thread" and rng.random() < 0.2]
    chances = (
        (0.08, "guide", True),
        (0.2 if role in ("bearing", "hub", "spline") else 0.04, "grooves", [{"standard": rng.choice(("gost", "din"))}]),
        (0.05, "grooves", [{"kind": "relief"}]),
        (0.12 if role == "free" else 0.03, "holes", [{"d": rng.choice((3, 4, 5, 6, 8))}]),
        (
            0.4 if role in ("pinion", "worm", "spline", "seal") else 0.04,
            "hardening",
            rng.choice(("induction", "nitriding", "rolling")),
        ),
        (0.04, "hardening", {"kind": "induction", "offset": 3, "length": max(step.get("length", 20) // 2, 2)}),
        (0.04 if role != "thread" else 0, "fit", rng.choice(("m6", "js6", "f7", "h8", "u8"))),
        (0.03, "finish", "cut"),
    )
    return found + [(key, value) for chance, key, value in chances if rng.random() < chance]


def _shaft(job):
    try:
        return complete_shaft(ShaftSpec.model_validate({key: value for key, value in job.items() if key != "drawing"}))[
            0
        ]
    except InputError:
        return None


def _attempt(rng):
    count = rng.randint(2, 14)
    left = 0 if count == 2 or rng.random() < 0.12 else rng.randint(1, count - 2)
    right = count - 1 - left
    d = rng.choice([size for size in SIZES if size >= 20 + 3.5 * max(left, right)])
    middle, under = _middle(rng, d, left == 0)
    steps = [*reversed(_flank(rng, under, left, left > 0)), middle, *_flank(rng, under, right, True)]
    if not left and right > 3 and steps[1]["role"] != "bearing" and steps[2]["role"] != "bearing":
        steps[1] = {"role": "bearing", "d": _below(range(15, 131, 5), under - 2) or 15, "length": 25}
    if rng.random() < 0.3:  # a long shaft
        plain = [step for step in steps if step["role"] in ("free", "seal")]
        for step in rng.sample(plain, min(len(plain), 2)):
            step["length"] = rng.randint(150, 900)
    job = {
        "part": {"name": "Вал", "designation": f"ДМ {rng.randint(1, 99):02}.00.{rng.randint(1, 999):03}"},
        "material": {"grade": rng.choice(("45", "40Х", "40ХН", "Ст5"))},
        "duty": {"speed": rng.choice((60, 300, 960, 1450, 2900)), "reversing": rng.random() < 0.2},
        "drawing": {
            "lang": rng.choice(("ru", "ru", "ru", "en")),
            "limits": rng.choice(("auto",) * 4 + ("field", "numbers", "both")),
        },
        "step": steps[::-1] if rng.random() < 0.5 else steps,
    }
    if job["drawing"]["lang"] == "en":
        job["part"] = {"name": "Shaft", "designation": job["part"]["designation"].replace("ДМ", "DM")}
    shaft = _shaft(job)
    if shaft is None or not 80 <= shaft.length <= 1500 or shaft.largest_d > 130:
        return None
    for step in steps:
        for key, value in _extras(rng, step):
            before = dict(step)
            step[key] = value
            if (shaft := _shaft(job)) is None or sum(s.keyway is not None for s in shaft.steps) > MOST_KEYWAYS:
                step.clear()
                step.update(before)
    if rng.random() < 0.1:
        job["bore"] = {"d": rng.choice((5, 8, 12, 20))} | rng.choice(
            ({}, {"depth": 60, "side": rng.choice(("left", "right"))})
        )
        if _shaft(job) is None:
            del job["bore"]
    return job


def random_job(seed):
    """The tables of a job file."""
    rng = random.Random(seed)
    return next(filter(None, (_attempt(rng) for _ in range(1000))))


def placing_time(seed):
    from shaftcad.app import Job
    from shaftcad.drawing.compose import lay_out_sheet

    job = Job.model_validate(random_job(seed))
    shaft = complete_shaft(job)[0]
    started = time.perf_counter()
    lay_out_sheet(shaft, job.drawing, job.drawing.lang or "ru")
    return time.perf_counter() - started


def times_alone(seeds):
    """Medians of three, each in a new process. One timing among busy cores tells as much of the machine as of us."""
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        times = list(pool.map(placing_time, seeds * 3))
    return [(median(times[place :: len(seeds)]), seed) for place, seed in enumerate(seeds)]


def try_seed(seed, out=None):
    """Builds one shaft. Returns its faults, its format and scale, the seconds that placing took, and blemishes."""
    from shaftcad.app import Job, build

    seconds, job = placing_time(seed), Job.model_validate(random_job(seed))
    result = build(job, out and out / f"{seed:03}", "step,dxf,svg,pdf,json" if out else "dxf")
    if out:
        (out / f"{seed:03}" / "job.toml").write_text(tomlkit.dumps(random_job(seed)), encoding="utf-8")
    # Some of these shafts cannot be assembled, and are told so; here only the solid and the sheet are on trial.
    faults = [str(finding.message) for finding in result.findings if finding.code.startswith("sheet-")]
    return faults, f"{result.sheet.format} at {result.sheet.axis.scale:g}", seconds, misreadings(result.sheet)


def main():
    parser = argparse.ArgumentParser(description="Builds seeded random shafts and checks their solids and sheets.")
    parser.add_argument("count", type=int, nargs="?", default=300)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--out", type=Path, help="keep each shaft's files in a folder here")
    options = parser.parse_args()
    seeds = range(options.first, options.first + options.count)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        results = dict(zip(seeds, pool.map(try_seed, seeds, [options.out] * len(seeds)), strict=True))
    for seed, (faults, *_) in results.items():
        for fault in faults:
            print(f"seed {seed}: {fault}")
    sheets = [sheet for _, sheet, *_ in results.values()]
    print("sheets:", ", ".join(f"{sheets.count(sheet)} on {sheet}" for sheet in sorted(set(sheets))))
    blemishes = [each for *_, each in results.values()]
    print(f"{sum(not each for each in blemishes)} main views without a blemish; on the others:")
    for what, count in sum(blemishes, Counter()).most_common():
        print(f"  {count}: {what}")
    times = sorted((seconds, seed) for seed, (_, _, seconds, _) in results.items())
    print(f"placing: median {times[len(times) // 2][0]:.2f} s, worst {times[-1][0]:.2f} s (seed {times[-1][1]})")
    slowest = [seed for _, seed in times[-SLOWEST:]]
    print("the slowest {} again, alone: worst {:.2f} s (seed {})".format(len(slowest), *max(times_alone(slowest))))
    failed = sum(bool(faults) for faults, *_ in results.values())
    print(f"{len(results) - failed} passed, {failed} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
