"""What sits on the shaft, as parts that do not run into it or into one another."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

import shapely
from shapely.geometry.base import BaseGeometry

from ..bearings import Bearing, bearing_of, shoulder_height
from ..features import Fillet, half_chord
from ..findings import Finding
from ..messages import Message, msg
from ..model import TOUCH, Shaft, Step
from ..profile import Point, outline
from ..spec import MountSpec
from ..standards import PARALLEL_KEYS, SHOULDERS, WOODRUFF_KEYS, normal_sizes
from .wheels import HUB_LENGTH, Mesh, Proportions, blank

BEARING_STANDARDS = {
    "deep_groove": "8338-75",
    "angular_ball": "831-75",
    "cylindrical": "8328-75",
    "tapered": "27365-87",
}
WHEEL_NAMES = {"bevel": msg("Bevel wheel"), "wormwheel": msg("Worm wheel")}
HUB_HOLE, BEARING_HOLE, SPACER_HOLE = "H7", "L0", "D9"
SHORTEST_SPACER = 1.0  # mm
ROUNDING = 1.0  # mm² of a half-section that may overlap because a position was rounded
KEY_CLEARANCE = 0.3  # over a key that is in no table


@dataclass(frozen=True)
class Ring:
    """A turned part, by its half-section in (x, radius)."""

    kind: Literal["wheel", "bearing", "spacer"]
    name: Message
    standard: str  # of a bought part
    section: BaseGeometry
    seat: Step
    hole: str  # the field of its bore
    span: tuple[float, float]  # of its bore
    teeth: BaseGeometry | None = None
    pitch_line: tuple[Point, ...] = ()
    pitch_d: float | None = None
    proportions: Proportions | None = None


@dataclass(frozen=True)
class Key:
    step: Step
    name: Message
    standard: str
    span: tuple[float, float]
    top: float  # from the axis
    slot_top: float  # of the keyway in the hub

    def reaches(self, span: tuple[float, float]) -> bool:
        return self.span[0] < span[1] - TOUCH and self.span[1] > span[0] + TOUCH


@dataclass(frozen=True)
class Assembly:
    shaft: Shaft
    rings: tuple[Ring, ...]
    keys: tuple[Key, ...]
    findings: tuple[Finding, ...]


def _key(step: Step) -> Key:
    key = step.keyway
    assert key
    rows = WOODRUFF_KEYS if key.kind == "woodruff" else PARALLEL_KEYS
    gaps = (row["t1"] + row["t2"] - row["h"] for row in rows if (row["b"], row["h"]) == (key.b, key.h))
    top, gap = step.keyway_floor + key.h, next(gaps, KEY_CLEARANCE)
    if key.kind == "woodruff" and key.cutter_d:
        middle, half = key.x + key.length / 2, half_chord(key.cutter_d / 2, key.h)
        return Key(
            step, msg("Key {b}×{h}", b=key.b, h=key.h), "24071-97", (middle - half, middle + half), top, top + gap
        )
    form = "2-" if key.cutter_d else "3-" if key.open else ""  # square ends, or one round end
    name = msg("Key {form}{b}×{h}×{length}", form=form, b=key.b, h=key.h, length=key.length)
    return Key(step, name, "23360-78", (key.x, key.x + key.length), top, top + gap)


def _bored(body: BaseGeometry, seat: Step, span: tuple[float, float], chamfer: float) -> BaseGeometry:
    """The bore's chamfers clear the seat's fillets."""
    c = max([chamfer, *(corner.r for corner in (seat.left, seat.right) if isinstance(corner, Fillet))])
    (left, right), c = span, min(c, (span[1] - span[0]) / 3)
    edge = [
        (left, seat.radius(left) + c),
        *((x, seat.radius(x)) for x in (left + c, right - c)),
        (right, seat.radius(right) + c),
    ]
    return body - shapely.Polygon(
        [(left - 1, -1), (left - 1, edge[0][1]), *edge, (right + 1, edge[-1][1]), (right + 1, -1)]
    )


def _bearing(mount: MountSpec, bearing: Bearing, seat: Step) -> Ring:
    span, c = (mount.at - bearing.width / 2, mount.at + bearing.width / 2), min(bearing.r, bearing.width / 4)
    (left, right), top = span, bearing.outer_d / 2
    body = shapely.Polygon(
        [(left, 0), (left, top - c), (left + c, top), (right - c, top), (right, top - c), (right, 0)]
    )
    name, standard = (
        msg("Bearing {name}", name=bearing.designation),
        BEARING_STANDARDS[bearing.type] * (not mount.bearing),
    )
    return Ring("bearing", name, standard, _bored(body, seat, span, bearing.r), seat, BEARING_HOLE, span)


def _wheel(mount: MountSpec, mesh: Mesh, seat: Step) -> Ring:
    at, length = mount.at, mount.hub_length
    if not length:  # a keyed seat was made for its hub; on any other the hub keeps to the coursework's length
        length = seat.length if seat.keyway else min(HUB_LENGTH * seat.d, seat.length)
        at = min(max(at, seat.x + length / 2), seat.end - length / 2)
    span, made = (at - length / 2, at + length / 2), blank(mount.model_copy(update={"at": at}), mesh, seat.d, length)
    section = _bored(made.body, seat, span, mount.chamfer or SHOULDERS.nearest_band(seat.d)["f"])
    name, pitch_d = WHEEL_NAMES.get(mount.kind, msg("Gear wheel")), None if mount.kind == "bevel" else mesh.pitch_d
    return Ring(
        "wheel", name, "", section, seat, HUB_HOLE, span, made.teeth, made.pitch_line, pitch_d, made.proportions
    )


def _spacer(shaft: Shaft, keys: list[Key], first: Ring, second: Ring) -> Ring | None:
    """Between two parts, one of them a wheel, where no shoulder of the shaft parts them."""
    low, high = first.span[1], second.span[0]
    between = [step for step in shaft.steps if step.x < high - TOUCH and step.end > low + TOUCH]
    if high - low < SHORTEST_SPACER or "wheel" not in (first.kind, second.kind):
        return None
    seat = max(between, key=lambda step: step.d)
    if seat.d > max(first.seat.d, second.seat.d) or any(
        s.role in ("seal", "thread") or s.gear or s.cone or s.spline for s in between
    ):
        return None

    def shoulder(ring: Ring) -> float:
        row = SHOULDERS.nearest_band(ring.seat.d)
        return ring.seat.d + (3 * row["f"] if ring.kind == "wheel" else 2 * shoulder_height(row["r"]))

    over_keys = (2 * key.slot_top + 4 for key in keys if key.reaches((low, high)))
    least = max(shoulder(first), shoulder(second), seat.d + 4, *over_keys)
    outer = next((size for size in normal_sizes("any") if size >= least), least)
    section = _bored(shapely.box(low, 0, high, outer / 2), seat, (low, high), 0)
    return Ring("spacer", msg("Spacer ring"), "", section, seat, SPACER_HOLE, (low, high))


def assemble(shaft: Shaft, mounts: tuple[MountSpec, ...], meshes: dict[int, Mesh]) -> Assembly:
    """`meshes` are by the mounts' numbers. Couplings, pulleys and sprockets belong to other units."""
    rings, findings = [], []
    for number, mount in enumerate(mounts):
        seat = shaft.step_at(mount.at)
        if bearing := bearing_of(mount):
            rings.append(_bearing(mount, bearing, seat))
        elif mount.kind == "bearing":
            message = msg("The bearing at x = {x} is left out of the assembly. Give its designation.", x=mount.at)
            findings.append(Finding("assembly-incomplete", "warning", message, mount.at))
        elif number in meshes and not seat.gear:
            rings.append(_wheel(mount, meshes[number], seat))
    rings.sort(key=lambda ring: ring.span)
    keys = [_key(step) for step in shaft.steps if step.keyway and step.keyway.kind != "washer"]
    rings += filter(None, [_spacer(shaft, keys, *pair) for pair in pairwise(rings)])
    profile = [point for edge in outline(shaft) for point in edge.points()]
    taken = shapely.Polygon([(0, 0), *profile, (shaft.length, 0)]).buffer(0)
    fitted = []
    for ring in rings:
        middle = round(sum(ring.span) / 2, 1)
        hole = max([ring.seat.d / 2, *(key.slot_top for key in keys if key.reaches(ring.span))])
        if ring.teeth and ring.teeth.bounds[1] <= hole:
            message = msg(
                "The wheel at x = {x} is left out of the assembly: its bore or keyway reaches its teeth. "
                "Enlarge it, or cut the teeth on the shaft.",
                x=middle,
            )
            findings.append(Finding("assembly-clash", "error", message, middle))
            continue
        rest = max(shapely.get_parts(ring.section - taken), key=lambda part: part.area, default=shapely.Polygon())
        over_key = ring.kind == "bearing" and any(key.reaches(ring.span) for key in keys)
        # A spacer is ours to shape, so cutting it back is no fault of the job.
        if over_key or (ring.kind != "spacer" and rest.area < ring.section.area - ROUNDING):
            message = msg(
                "{name} at x = {x} runs into another part, and is shown cut back. Move or resize it.",
                name=ring.name,
                x=middle,
            )
            findings.append(Finding("assembly-clash", "error", message, middle))
        if rest.area > 1:
            fitted.append(replace(ring, section=rest.simplify(1e-4)))
            taken |= rest
    return Assembly(shaft, tuple(sorted(fitted, key=lambda ring: ring.span)), tuple(keys), tuple(findings))
