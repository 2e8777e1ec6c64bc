"""The editor's forms as JSON: each key's label, unit, default and standard values."""

from typing import Any

from ...geometry.bearings import catalogue
from ...geometry.fits import PREFERRED
from ...geometry.messages import Language, msg
from ...geometry.standards import STEELS, end_sizes, normal_sizes
from ...geometry.table import series
from ...report.checks import BEARING_TYPES
from ...report.loads import KINDS, ROLES
from ..job_shape import Slot, job_shape
from ..keys import label_of
from .words import words

CHOICES = {
    "none": msg("none"),
    "left": msg("left"),
    "right": msg("right"),
    "in": msg("comes in"),
    "out": msg("goes out"),
    "ccw": msg("counter-clockwise"),
    "cw": msg("clockwise"),
    "parallel": msg("parallel"),
    "woodruff": msg("Woodruff"),
    "cutter.end": msg("end mill"),
    "disc": msg("disc cutter"),
    "groove": msg("groove"),
    "face-groove": msg("groove in the face"),
    "corner-groove": msg("groove in both"),
    "undercut": msg("thread undercut"),
    "relief": msg("relief groove"),
    "ring": msg("for a ring"),
    "fillet": msg("fillet"),
    "chamfer": msg("chamfer"),
    "lead-in": msg("lead-in"),
    "induction": msg("induction hardening"),
    "carburising": msg("carburising"),
    "nitriding": msg("nitriding"),
    "rolling": msg("roller burnishing"),
    "shot-peening": msg("shot peening"),
    "long": msg("long"),
    "short": msg("short"),
    "light": msg("light"),
    "medium": msg("medium"),
    "any": msg("any"),
    "cut": msg("metal removed"),
    "uncut": msg("no metal removed"),
    "hole": msg("tapped hole"),
    "tapped": msg("tapped hole"),
    "bore": msg("plain hole"),
    "pin": msg("pin-and-bush"),
    "toroidal": msg("toroidal"),
    "face-to-face": msg("face to face"),
    "back-to-back": msg("back to back"),
    "manual": msg("the manual's"),
    "chernavsky": msg("Chernavsky's"),
    "ivanov": msg("Ivanov's"),
    "solid": msg("measured on the model"),
    "handbook": msg("by handbook formulas"),
    "auto": msg("auto"),
    "field": msg("tolerance field"),
    "numbers": msg("numbers"),
    "both": msg("field and numbers"),
}
TABLES = "duty material mount step part check drawing bearings design bore ends load section reliability"
GEAR = "pitch_diameter hub_length mesh_angle"
# The keys that stand open, by the table's name or by its kind or role. The rest wait under "More".
FIRST = {
    "duty": "torque power speed life reversing",
    "material": "grade",
    "check": "method s s_yield",
    "key": "kind length",
    "step": "role d length fit ra key",
    "step.bearing": "role d length fit ra",
    "step.seal": "role d length fit ra",
    "step.collar": "role d length",
    "step.free": "role d length",
    "step.end": "role d length fit ra taper key",
    "step.thread": "role d length pitch slot",
    "step.spline": "role d length spline",
    "step.pinion": "role d length gear",
    "step.worm": "role d length gear",
    "mount": f"kind at {GEAR} helix_angle hand",
    "mount.bearing": "kind at designation fixed",
    "mount.spur": f"kind at {GEAR}",
    "mount.bevel": f"kind at {GEAR} cone_angle apex",
    "mount.worm": f"kind at {GEAR} mate_torque mate_diameter hand",
    "mount.wormwheel": f"kind at {GEAR} mate_torque mate_diameter hand",
    "mount.coupling": "kind at force coupling",
    "mount.pulley": "kind at force mesh_angle",
    "mount.sprocket": "kind at force mesh_angle",
}
# Keys that are offered only for some kinds or roles.
ONLY = {
    "mount": {
        "designation bearing fixed": "bearing",
        "force force_factor": "coupling pulley sprocket",
        "coupling service_factor": "coupling",
        "pitch_diameter module teeth accuracy ft fr fa integral": "spur helical herringbone bevel worm wormwheel",
        "helix_angle hand": "helical herringbone bevel worm wormwheel",
        "cone_angle apex": "bevel",
        "mate_torque mate_diameter": "worm wormwheel",
    },
    "step": {"pitch slot": "thread", "spline": "spline", "gear": "pinion worm", "series": "end"},
}
FRESH = {
    "step": {"role": "free", "d": 40, "length": 20},
    "mount": {"kind": "spur", "pitch_diameter": 200},
    "load": {"at": 0, "force": [0, -1000, 0]},
    "section": {"at": 0},
    "holes": {"d": 5},
    "bore": {"d": 10},
    "cone": {"small_d": 20},
}


def _standard_values() -> dict[str, list[Any]]:
    """By "table.key", or by "role.key" in a step."""
    sizes, roughness = list(normal_sizes("any", "bore")), [0.2, 0.4, 0.8, 1.6, 3.2, 6.3, 12.5]
    return {
        "step.d": sizes,
        "step.length": sizes,
        "mount.d": sizes,
        "bearing.d": sorted({bearing.d for bearing in catalogue().values()}),
        "end.d": list(end_sizes("cylinder")),
        "step.fit": sorted(PREFERRED | {"m6", "h10"}),
        "step.ra": roughness,
        "part.ra": roughness,
        "key.length": list(series("key_length")),
        "gear.module": list(series("module")),
        "mount.module": list(series("module")),
        "gear.q": list(series("worm_factor")),
        "material.grade": list(dict.fromkeys(row.text("grade") for row in STEELS)),
        "mount.designation": list(catalogue()),
    }


def form(lang: Language) -> dict[str, Any]:
    units = words(lang) | {"kg": msg("kg").text(lang)}

    def described(name: str, slot: Slot) -> dict[str, Any]:
        named = CHOICES | BEARING_TYPES | (ROLES | KINDS if name == "kind" else KINDS | ROLES)
        labels = (named.get(f"{name}.{choice}") or named.get(choice) for choice in slot.choices)
        return {
            "kind": slot.kind,
            "label": label_of(slot.model, name).text(lang),
            "unit": units.get(slot.unit, slot.unit),
            "default": slot.default,
            "optional": slot.optional,
            "choices": [
                [c, label.text(lang) if label else str(c)] for c, label in zip(slot.choices, labels, strict=True)
            ],
            "keys": {key: described(key, inner) for key, inner in slot.keys.items()},
            "item": slot.item and described(name, slot.item),
        }

    return {
        "tables": {name: described(name, job_shape().keys[name]) for name in TABLES.split()},
        "first": {name: keys.split() for name, keys in FIRST.items()},
        "only": {
            f"{table}.{key}": kinds.split()
            for table, rules in ONLY.items()
            for keys, kinds in rules.items()
            for key in keys.split()
        },
        "fresh": FRESH,
        "standard": _standard_values(),
    }
