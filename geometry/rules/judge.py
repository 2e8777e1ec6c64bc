"""The rules of the manual's 2.1. A departure from advice is a warning; what cannot be assembled is an error."""

from itertools import pairwise

from ..bearings import bearing_of, catalogue, shoulder_height
from ..features import SIDES, Fillet, Side
from ..fits import limits
from ..messages import msg
from ..model import TOUCH, Step, rise
from ..spec import MountSpec
from ..standards import (
    BEARING_SEATS,
    CYLINDRICAL_ENDS,
    FILLETS,
    PARALLEL_KEYS,
    SHOULDERS,
    normal_sizes,
)
from ..table import series
from .draft import Draft

KEY_CLEARANCE = 0.5  # mm, in the manual's (2.3)
PLAY = 0.5  # mm by which a part may seem to run into its neighbour


def judge(draft: Draft) -> None:
    for index, step, _ in draft.main_steps():
        if step.role in ("bearing", "hub", "end"):
            _way_on(draft, index, step)
            _shoulder(draft, index, step)
        _standard_sizes(draft, step)
        mount = draft.mount(step)
        length = sum(piece.length for piece in draft.steps if piece.number == step.number)
        if step.role == "hub" and mount and mount.hub_length and length >= mount.hub_length:
            what = msg(
                "the seat is not shorter than its hub, so the hub cannot be clamped. Make it {length} mm.",
                length=mount.hub_length - 2,
            )
            draft.say("seat-not-shorter", "warning", step, what)
    _room(draft)


def passing_diameter(d: float, b: float) -> float:
    """The least bore that goes over a key of width b on diameter d: the manual's (2.3)."""
    row = next((row for row in PARALLEL_KEYS if b <= row["b"]), PARALLEL_KEYS.rows[-1])
    return d + 2 * row["t2"] + KEY_CLEARANCE


def _way_on(draft: Draft, index: int, step: Step) -> None:
    """The part comes on from one end of the shaft, over every step in between."""
    ways = [[s for s in way if s.number != step.number] for way in (draft.steps[:index], draft.steps[index + 1 :])]
    open_ways = [way for way in ways if all(other.d <= step.d + TOUCH for other in way)]
    if not open_ways:
        what = msg(
            "its part cannot be put on: there are thicker steps on both sides. "
            "Make it {d} mm or more, or those thinner.",
            d=min(max(other.d for other in way) for way in ways),
        )
        return draft.say("seat-unreachable", "error", step, what)

    def tight(way: list[Step]) -> list[Step]:
        return [other for other in way if other.d == step.d and other.fit and limits(other.d, other.fit).upper > 0]

    way = min(open_ways, key=lambda way: (len(tight(way)), sum(other.length for other in way)))
    for other in tight(way)[:1]:
        what = msg(
            "its part is pressed over the tight seat of step {other}, and spoils it. "
            "Make this step thicker, or give that one a looser fit such as h6.",
            other=other.number + 1,
        )
        draft.say("crosses-tight-seat", "warning", step, what)
    for other in way if step.role == "bearing" else ():
        if other.keyway and other.keyway.kind == "parallel":
            least = passing_diameter(2 * other.radius(other.middle), other.keyway.b)
            if step.d < least - TOUCH:
                what = msg(
                    "the bearing does not pass over the key of step {other}. By (2.3) it needs a bore of {d} mm; "
                    "enlarge it, or take a Woodruff key, which comes out easily.",
                    other=other.number + 1,
                    d=round(least, 1),
                )
                draft.say("bearing-over-key", "warning", step, what)
    return None


def _shoulder(draft: Draft, index: int, step: Step) -> None:
    """The face that the part rests on is high enough, and its fillet lies within the part's chamfer."""
    rising: list[Side] = [side for side in SIDES if rise(draft.steps, index, side) > 0]
    side = step.shoulders[0].side if step.shoulders else rising[0] if step.role == "end" and rising else None
    if side is None:
        return
    mount, row = draft.mount(step), SHOULDERS.nearest_band(step.d)
    if step.role == "bearing":
        chamfer = draft.bearing_chamfer(step)
        # Without a bearing, table 2.4's chamfer is that of a heavy series; (2.4) alone is asked.
        least = shoulder_height(chamfer) if draft.bearing(step) else 1.5 * BEARING_SEATS.rows[3]["r"]
        advised = [r for r in BEARING_SEATS if r["r"] <= chamfer][-1]["fillet_max"]
    else:
        least = 1.5 * row["f"] if step.role == "hub" else row["t_cone" if step.cone else "t_cylinder"]
        chamfer = advised = (mount and mount.chamfer) or FILLETS.nearest_band(step.d)["mating"]
    if rise(draft.steps, index, side) < least - TOUCH:
        what = msg(
            "its shoulder is {height} mm high, and the part needs {least}. Make the next step {d} mm or more.",
            height=round(rise(draft.steps, index, side), 2),
            least=least,
            d=step.d + 2 * least,
        )
        draft.say("low-shoulder", "warning", step, what)
    if isinstance(fillet := step.corner(side), Fillet) and (fillet.r > advised or fillet.r >= chamfer):
        known = draft.bearing(step) or (mount and mount.chamfer)
        what = msg(
            "its fillet of {r} mm does not clear the part's chamfer of {chamfer} mm. "
            "Make the fillet smaller, cut a groove instead, or give the mount a larger chamfer.",
            r=fillet.r,
            chamfer=chamfer,
        )
        draft.say("fillet-under-part", "error" if known and fillet.r >= chamfer else "warning", step, what)


def _standard_sizes(draft: Draft, step: Step) -> None:
    if step.role == "bearing":
        bores = sorted({bearing.d for bearing in catalogue().values()} | {10, 12, *range(100, 501, 10), 105})
        sizes = [step.d] if draft.bearing(step) else bores
    elif step.role == "end":
        sizes = [*CYLINDRICAL_ENDS.column("d"), *(d for d in normal_sizes("any") if d > 110)]
    else:
        sizes = [step.d] if step.gear or step.thread or step.spline else normal_sizes("any", "bore", "housing")
    if step.d not in sizes:
        near = sorted(sorted(sizes, key=lambda d: abs(d - step.d))[:2])
        what = msg(
            "{d} mm is not a standard diameter here. Take {lower} or {upper}.", d=step.d, lower=near[0], upper=near[1]
        )
        draft.say("size-not-standard", "warning", step, what)
    key = step.keyway
    if key and key.kind == "parallel" and key.length not in series("key_length"):
        near = min(series("key_length"), key=lambda length: abs(length - key.length))
        what = msg("{length} mm is not a standard length of key. Take {near}.", length=key.length, near=near)
        draft.say("size-not-standard", "warning", step, what)


def _span(mount: MountSpec) -> tuple[float, float]:
    half = (bearing.width if (bearing := bearing_of(mount)) else mount.hub_length or 0) / 2
    return mount.at - half, mount.at + half


def _room(draft: Draft) -> None:
    """Parts of known width run neither into each other nor into a thicker step."""
    seated = [(step, mount) for _, step, _ in draft.main_steps() for mount in draft.mounts.get(step.number, [])]
    seated.sort(key=lambda entry: entry[1].at)
    for (_, first), (step, second) in pairwise(seated):
        overlap = _span(first)[1] - _span(second)[0]
        if overlap > PLAY and first.at != second.at:
            what = msg(
                "the parts at x = {first} and {second} overlap by {overlap} mm. Move them apart.",
                first=first.at,
                second=second.at,
                overlap=round(overlap, 1),
            )
            draft.say("parts-overlap", "error", step, what)
    for step, mount in seated:
        low, high = _span(mount)
        depth = max((min(high, s.end) - max(low, s.x) for s in draft.steps if s.d > step.d + TOUCH), default=0)
        if depth > PLAY and not step.gear:
            what = msg(
                "the part at x = {x} runs {depth} mm into a thicker step. Move it, or lengthen its seat.",
                x=mount.at,
                depth=round(depth, 1),
            )
            draft.say("part-in-shoulder", "warning", step, what)
