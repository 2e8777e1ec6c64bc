"""The parts' widths and places. Given distances are kept exactly; the others come from the widths."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor

from ...geometry.findings import InputError, Problem
from ...geometry.messages import msg
from ...geometry.standards import CONICAL_ENDS, CYLINDRICAL_ENDS, LIP_SEALS
from ..spec import LoadedSpec
from .parts import BEARING_MARGIN, HUB_OVERHANG, LEAST_GAP, Part, Remedies

HUB_WIDTHS = (0.7, 1.2, 1.8)  # of the bore: the least, the usual, and that for a long key
SEAL_AND_BEARING = 1.2  # of the bore: their seats together (the manual's 2.3)


@dataclass(frozen=True)
class Shortfall:
    first: int  # the mounts' numbers, from left to right
    second: int
    least: float  # the distance between them


class CrowdedError(InputError):
    """The parts do not fit between the given positions."""

    def __init__(self, spec: LoadedSpec, shortfalls: list[Shortfall], *causes: Problem) -> None:
        problems = []
        for short in shortfalls:
            first, second = spec.mount[short.first], spec.mount[short.second]
            message = msg(
                "the parts do not fit between the {first} at {a} and the {second} at {b}. "
                "That distance must grow from {given} to {least} mm.",
                first=first.kind,
                a=first.at,
                second=second.kind,
                b=second.at,
                given=round(second.at - first.at, 6),
                least=short.least,
            )
            problems.append(Problem(message, ("mount", short.second, "at")))
        super().__init__(*problems, *causes)
        self.shortfalls, self.causes = shortfalls, causes


def nut_length(bearing: Part) -> float:
    return float(round(0.25 * bearing.nut_d + 10)) if bearing.nut_d else 0.0


def sealed_bearing(parts: list[Part], gap: int) -> Part | None:
    """The bearing beside which the shaft leaves the housing in this gap. An overhung bevel gear stays inside."""
    left, right = (place for place, part in enumerate(parts) if part.role == "bearing")
    inner, outer = (left, gap) if gap + 1 == left else (right, gap + 1) if gap == right else (None, gap)
    inside = parts[outer].is_cut or parts[outer].mount.kind == "bevel"
    return None if inner is None or inside else parts[inner]


def _gaps(parts: list[Part], gap: int, spec: LoadedSpec) -> tuple[float, float]:
    """The least and the usual room between the faces of two neighbours."""
    first, second = parts[gap : gap + 2]
    if bearing := sealed_bearing(parts, gap):
        seal = next((row["width"] for row in LIP_SEALS if row["d"] >= bearing.d and row.text("width")), 12)
        fixed, pinned = BEARING_MARGIN + nut_length(bearing), spec.design.seal_length
        return fixed + (pinned or seal + 1), fixed + (
            pinned or max(round(SEAL_AND_BEARING * bearing.d - bearing.width), seal + 12)
        )
    if first.bearing and second.bearing:  # far enough apart to hold what overhangs them
        return 2 * LEAST_GAP, max(2 * first.d, spec.design.gap)
    if (bearing := first if first.bearing else second).bearing and bearing.pins.length:
        # A pinned seat may carry a spacer ring, which is then as long as the seat leaves it.
        ring = bearing.pins.length - bearing.width - BEARING_MARGIN - HUB_OVERHANG
        return LEAST_GAP, max(ring, LEAST_GAP) if ring + HUB_OVERHANG >= LEAST_GAP else spec.design.gap
    worm = next((part for part in (first, second) if part.role == "worm"), None)
    # A worm's bearings stand clear of its wheel.
    return LEAST_GAP, max(spec.design.gap, worm.d if worm else 0)


def _width(part: Part, long: bool) -> None:
    mount, length = part.mount, part.pins.length
    if part.bearing:
        part.width = part.least_width = part.bearing.width
    elif length and not part.pins.taper and (part.is_cut or not mount.hub_length):
        part.width = part.least_width = length + HUB_OVERHANG * (part.role == "hub")
    elif part.is_cut:
        return
    elif part.pins.taper:
        part.width = part.least_width = CONICAL_ENDS.exact("d", part.d)["l2"]
    elif mount.hub_length:
        part.width = part.least_width = mount.hub_length
    elif part.role == "end":
        row = next((row for row in CYLINDRICAL_ENDS if row["d"] >= part.d), CYLINDRICAL_ENDS.rows[-1])
        part.width = row["length_long" if long or part.pins.series == "long" else "length_short"]
        part.least_width = part.width if mount.kind == "coupling" else min(part.width, max(ceil(1.1 * part.d), 24))
    else:
        part.least_width = max(2.0 * ceil(HUB_WIDTHS[0] * part.d / 2), 22)
        part.width = max(2.0 * ceil(HUB_WIDTHS[1 + long] * part.d / 2), part.least_width)


def place_parts(parts: list[Part], spec: LoadedSpec, remedies: Remedies) -> None:
    for part in parts:
        _width(part, part.number in remedies.long)
        if part.number in remedies.whole:
            part.least_width = part.width
    gaps = [_gaps(parts, gap, spec) for gap in range(len(parts) - 1)]
    placed = [place for place, part in enumerate(parts) if part.mount.placed] or [0]

    def least_distance(low: int, high: int, narrow: bool) -> float:
        widths = [part.least_width if narrow else part.width for part in parts[low : high + 1]]
        return sum(widths) - (widths[0] + widths[-1]) / 2 + sum(least for least, _ in gaps[low:high])

    shortfalls = []
    for low, high in pairwise(placed):
        given, least = parts[high].at - parts[low].at, least_distance(low, high, narrow=True)
        if given < least - 1e-6:
            shortfalls.append(Shortfall(parts[low].number, parts[high].number, ceil(least - 1e-6)))
        elif (excess := least_distance(low, high, narrow=False) - given) > 0:
            kept = 1 - excess / (excess + given - least)
            for part in parts[low : high + 1]:
                part.width = part.least_width + floor((part.width - part.least_width) * kept)
    if shortfalls:
        raise CrowdedError(spec, shortfalls)
    usual = [(a.width + b.width) / 2 + gap for (a, b), (_, gap) in zip(pairwise(parts), gaps, strict=True)]
    for place in reversed(range(placed[0])):
        parts[place].at = parts[place + 1].at - ceil(usual[place])
    for low, high in pairwise(placed):
        spare = (parts[high].at - parts[low].at - least_distance(low, high, narrow=False)) / (high - low)
        for place in range(low + 1, high):
            parts[place].at = round(parts[place - 1].at + least_distance(place - 1, place, narrow=False) + spare, 1)
    for place in range(placed[-1] + 1, len(parts)):
        parts[place].at = parts[place - 1].at + ceil(usual[place - 1])
