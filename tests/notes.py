"""Jobs for the note, and a calculator that reads its DOCX."""

import io
import math
import re
import tomllib
from functools import cache
from pathlib import Path
from statistics import NormalDist

import docx
from docx.oxml.ns import qn
from shafts import example, load, loaded_job, mount, step

from shaftcad.app import Job, build

SAMPLES = Path(__file__).parents[1] / "samples"


def sample(name, **tables):
    return tomllib.loads((SAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | tables


def weak():
    job = example() | {"check": {"s": 6, "s_yield": 8, "crushing": 100, "slope": 1e-5}}
    job["duty"] |= {"life": 1e7, "reversing": True}
    return job


def stepped(count, **tables):
    """The example, with more steps between its bearings."""
    job = example() | tables
    job["step"][3:3] = [step("free", (67, 71)[n % 2], 12) for n in range(count - 6)]
    for part in job["mount"][2:]:
        part["at"] += 12 * (count - 6)
    return job


def geared():
    """Nothing given that can be worked out: a motor's drive, and a wheel by its teeth, meshing aslant."""
    job = example() | {"check": {"method": "gost-25.504"}, "bearings": {"a23": 0.9, "load_factor": 1.5}}
    stages = [{"driver": 20, "driven": 96, "efficiency": 0.97}, {"ratio": 2.5}]
    job["duty"] = {"motor": {"power": 7.5, "speed": 1440}, "stage": stages, "reversing": True}
    job["mount"][1] = mount("helical", 83, module=3, teeth=96, helix_angle=12, mesh_angle=35, hub_length=30)
    return job


def crowded():
    """Many loads, and tapered bearings of the user's own."""
    job = example() | {"load": [load(x, (50, -300 - x, 2 * x), (0, 5, -7)) for x in (30, 50, 100, 125, 180)]}
    own = {"type": "tapered", "d": 60, "outer_d": 110, "width": 23.75, "r": 2.5, "c": 91e3, "c0": 7e4}
    for index in (0, 2):
        job["mount"][index] = mount("bearing", job["mount"][index]["at"], bearing=own | {"contact_angle": 15})
    return job


RAW = {
    "step": [step("bearing", 40, 20), step("free", 48, 160, holes=[{"d": 6}]), step("bearing", 40, 20)],
    "load": [load(60, (500, -3000, 0), (200, 30, -40)), load(140, (0, 0, 1500), (-200, -10, 25))],
}
JOBS = {
    "example": (example() | {"reliability": {}}, "ru"),
    "worm": (sample("worm", check={"method": "gost-25.504", "shear": True}), "ru"),
    "splined": (sample("splined", check={"method": "chernavsky", "moduli": "handbook"}), "en"),
    "conical": (sample("conical-output", check={"method": "ivanov", "moduli": "handbook"}, reliability={}), "en"),
    "designed": (sample("output-shaft-brief"), "en"),
    "weak": (weak(), "en"),
    "raw": (RAW, "en"),
    "random": (loaded_job(3), "en"),
    "geared": (geared(), "en"),
    "bevel": (sample("bevel-pinion"), "en"),
    "woodruff": (sample("woodruff"), "en"),
    "intermediate": (sample("intermediate", reliability={}), "en"),
    "crowded": (crowded(), "en"),
    "long": (stepped(30, check={"shear": True}, reliability={}), "en"),
    "unloaded": ({"step": RAW["step"], "mount": [mount("bearing", 10)]}, "en"),
}


@cache
def built(name):
    job, lang = JOBS[name]
    return build(Job.model_validate(job), None, ["note"], lang)


def opened(result):
    return docx.Document(io.BytesIO(result.files["note.docx"]))


def words(result):
    return "\n".join(paragraph.text for paragraph in opened(result).paragraphs).replace("\u00a0", " ")


def linear(element):
    """OMML as a line that a calculator would take, wherever it holds only numbers."""

    def part(name):
        return linear(element.find(qn(f"m:{name}")))

    match element.tag.rpartition("}")[2]:
        case "t":
            return element.text.replace("\u200b", "")
        case "f":
            return f"(({part('num')})/({part('den')}))"
        case "sSup":
            return f"({part('e')})**({part('sup')})"
        case "sSub":
            return f"{part('e')}_{part('sub')}"
        case "rad":
            return f"({part('e')})**(1/{part('deg') or 2})"
        case "d":
            return "abs" * (element.find(f".//{qn('m:begChr')}").get(qn("m:val")) == "|") + f"({part('e')})"
    return "".join(map(linear, element))


def equations(result):
    """A broken equation repeats its sign, which joins it up again."""
    lines = "\n".join(map(linear, opened(result).element.body.iter(qn("m:oMath"))))
    lines = re.sub(r"([=+−×])\n\1", r"\1", lines)
    return lines.translate(str.maketrans({"−": "-", "·": "*", "×": "*", ",": ".", "\u00a0": " "})).splitlines()


CALCULATOR = {
    "π": math.pi,
    "abs": abs,
    "lg": math.log10,
    "Φ": NormalDist().cdf,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    **dict.fromkeys(("tg", "tan"), lambda angle: math.tan(math.radians(angle))),
    **dict.fromkeys(("arctg", "arctan"), lambda ratio: math.degrees(math.atan(ratio))),
}
NUMBER = re.compile(r"\s*(-?\d+(?:\.\d+)?)")


def last_place(printed):
    """Zeros that end a whole number may stand for dropped figures; those after the point are never printed."""
    whole, _, decimals = printed.lstrip("-").partition(".")
    if not float(printed):
        return 0.1
    leading = math.floor(math.log10(abs(float(printed))))
    return min(10.0 ** (-len(decimals) if decimals else len(whole) - len(whole.rstrip("0"))), 10.0 ** (leading - 2))


def redo(result):
    """Redoes every substitution and every comparison, and counts the former."""
    count = 0
    for line in equations(result):
        chain, sign, limit = [*re.split("([≥≤<>])", line), "", ""][:3]
        sides = chain.split("=")
        if len(sides) == 3 and re.fullmatch(r"\(\(F_a.\)/\(\w+\)\)", sides[0]):  # a ratio is its own formula
            sides.insert(0, "")
        if (
            len(sides) == 4
            and re.fullmatch(r"P(_.+)?", sides[0])
            and re.match("Φ|P_", sides[1])
            and " " not in sides[3]
        ):
            # A probability is rounded down, and stops at 0.99999.
            assert -1e-9 <= min(eval(sides[2], dict(CALCULATOR)), 0.99999) - float(sides[3]) < 1e-5, line
            count += 1
        elif len(sides) == 4 and "∞" not in chain:
            value, printed = eval(sides[2].replace("°", ""), dict(CALCULATOR)), NUMBER.match(sides[3])[1]
            capped = {"N": 0.1, "Н": 0.1, "N*m": 0.01, "Н*м": 0.01, "h": 1, "ч": 1}.get(sides[3].split()[-1], 0)
            assert abs(value - float(printed)) <= 0.50001 * max(last_place(printed), capped), line
            count += 1
        if sign and "∞" not in sides[-1]:
            a, b = (float(NUMBER.match(side)[1]) for side in (sides[-1], limit.split("=")[1]))
            assert {"≥": a >= b, "≤": a <= b, "<": a < b, ">": a > b}[sign], line
    return count
