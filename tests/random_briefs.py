"""Seeded assignments from 10 to 5000 N·m over all the schemes, and the command that tries many of them.

python tests/random_briefs.py [COUNT]
"""

import random
import sys
from concurrent.futures import ProcessPoolExecutor
from math import exp, log
from multiprocessing import get_context

from shaftcad.app import InputError, Job, build

SCHEMES = (
    "coupling B pinion B",
    "B pinion B pulley",
    "B wheel B coupling",
    "sprocket B wheel B",
    "B wheel pinion B",
    "B wheel pinion wheel B",
    "B pinion wheel pinion B",
    "coupling B pinion pinion B",
    "B wheel wheel B coupling",
    "cone B B coupling",
    "B crown B sprocket",
    "B crown pinion B",
    "B worm B coupling",
    "B wormwheel B coupling",
    "B wormwheel pinion B",
    "B wheel B open",
)


def _mount(rng, word, torque, d, kinds):
    """The mount, and how wide such a part usually is. Gears are sized as contact strength would size them."""
    root = torque ** (1 / 3)
    helix = {"helix_angle": kinds["helix"], "hand": rng.choice(("left", "right"))}
    if word in ("pinion", "open", "wheel"):
        kind = "spur" if word == "open" else kinds[word]
        size = round(root * kinds["share"] * (40 if word == "wheel" else 14))
        angle = 0 if word == "wheel" else 180
        return {"kind": kind, "pitch_diameter": size, "mesh_angle": angle} | (helix if kind != "spur" else {}), 1.6 * d
    if word in ("cone", "crown"):
        cone = round(rng.uniform(14, 27), 1)
        size = round(root * (16 if word == "cone" else 45))
        spiral = helix | {"helix_angle": 35} if rng.random() < 0.5 else {}
        return {
            "kind": "bevel",
            "pitch_diameter": size,
            "cone_angle": cone if word == "cone" else 90 - cone,
        } | spiral, 1.6 * d
    if word == "worm":
        size = round(root * 20)
        return {
            "kind": "worm",
            "pitch_diameter": size,
            "mate_torque": 14 * torque,
            "mate_diameter": 4 * size,
        }, 2.6 * size
    if word == "wormwheel":
        size = round(root * 33)
        return {"kind": word, "pitch_diameter": size, "mate_torque": torque / 14, "mate_diameter": size / 4}, 1.6 * d
    if word == "B":
        return {"kind": "bearing"}, 0.5 * d + 12
    pull = (
        {}
        if word == "coupling"
        else {"force": round(rng.uniform(100, 220) * torque**0.5), "mesh_angle": rng.randrange(360)}
    )
    return {"kind": word} | pull, 2 * d


def random_brief(seed):
    """Sensibly spaced: each part has its usual width and a gap. One in five leaves the distances out."""
    rng = random.Random(seed)
    words = SCHEMES[seed % len(SCHEMES)].split()
    torque = round(exp(rng.uniform(log(10), log(5000))))
    d = max((200 * torque) ** (1 / 3), 18)
    kinds = {"pinion": rng.choice(("spur", "helical", "herringbone")), "wheel": rng.choice(("spur", "helical"))}
    kinds |= {"helix": rng.randint(8, 18), "share": rng.uniform(0.9, 1.3)}
    mounts, x, before = [], 0.0, None
    for place, word in enumerate(words):
        mount, width = _mount(rng, word, torque, d, kinds)
        outside = before is not None and {word, before} & {"coupling", "pulley", "sprocket", "open"}
        x += (
            width / 2
            + (2 * d if word == before == "B" else 25 + 0.5 * d * ("cone" in words) if outside else 8)
            + rng.uniform(0, 20) * bool(place)
        )
        mounts.append(mount | {"at": round(x)})
        x, before = x + width / 2, word
    if rng.random() < 0.2:
        mounts = [{key: value for key, value in mount.items() if key != "at"} for mount in mounts]
    # 1 to 30 kW, as in a course project.
    speed = min(max(round(9550 * exp(rng.uniform(0, log(30))) / torque), 15), 1450)
    duty = {"torque": torque, "speed": speed, "life": rng.choice((5000, 10000, 20000)), "reversing": rng.random() < 0.2}
    mounts = mounts[::-1] if rng.random() < 0.5 else mounts
    if "at" in mounts[0] and mounts[0]["at"] > mounts[-1]["at"]:
        mounts = [mount | {"at": -mount["at"]} for mount in mounts]
    return {"material": {"grade": rng.choice(("45", "40Х", "40ХН"))}, "duty": duty, "mount": mounts}


def try_seed(seed):
    """The refusal, or else the errors of the built shaft and its sheet."""
    try:
        result = build(Job.model_validate(random_brief(seed)), formats="svg")
    except InputError as error:
        return str(error), []
    return None, [str(finding.message) for finding in result.findings if finding.severity == "error"]


def main():
    seeds = range(int(sys.argv[1]) if sys.argv[1:] else 200)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        results = list(pool.map(try_seed, seeds))
    for seed, (refusal, errors) in zip(seeds, results, strict=True):
        for line in [f"refused: {refusal}"] if refusal else errors:
            print(f"seed {seed}: {line}")
    refused, failed = (sum(map(bool, column)) for column in zip(*results, strict=True))
    print(f"{refused} refused\n{len(seeds) - failed - refused} passed, {failed} failed")
    return bool(failed) or refused > 0.05 * len(seeds)


if __name__ == "__main__":
    sys.exit(main())
