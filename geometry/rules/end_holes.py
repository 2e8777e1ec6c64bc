"""Holes along the axis: centre holes, the tapped hole of a conical end, a bore."""

from dataclasses import replace
from math import floor, radians, tan

from ..features import DRILL_POINT, SIDES, Bore, CentreHole, EndHole, Side, TappedHole, hole_profile, opposite
from ..findings import refuse, within
from ..messages import msg
from ..profile import least_radius
from ..spec import EndHoleSpec
from ..standards import CENTRE_HOLES, CONICAL_ENDS, THREADS, UNDERCUTS
from ..table import Row
from .draft import Draft
from .steps import metric_thread

LEAST_WALL = 1.0  # mm
SHOWN_PAST_HOLE = 6.0  # mm of metal that the cut-out shows beyond a hole


def end_holes(draft: Draft) -> tuple[EndHole | None, EndHole | None]:
    holes: dict[Side, EndHole | None] = dict.fromkeys(SIDES)
    taken: set[Side] = set()
    for side in SIDES:
        own = getattr(draft.spec.ends, side)
        if own:
            with draft.checking("ends", side):
                holes[side] = _own_hole(draft, side, own, holes["left"])
        else:
            with draft.checking():
                holes[side] = _tapped(draft, side)
        if own or holes[side]:
            taken.add(side)
    if asked := draft.spec.bore:
        sides: set[Side] = set(SIDES) if asked.depth is None else {asked.side}
        if any(getattr(draft.spec.ends, side) for side in sides):
            raise refuse(msg("[ends] gives this end a hole too. Keep one of them."), "bore")
        if taken & sides:
            raise refuse(msg('the bore meets a conical end\'s tapped hole. Give that end fastening = "none".'), "bore")
        holes[asked.side] = _bore(draft, Bore(asked.d, asked.depth), asked.side, holes[opposite(asked.side)])
        taken |= sides
    for side in SIDES:
        if side not in taken:
            holes[side] = _centre_hole(draft, side, holes[opposite(side)])
    return holes["left"], holes["right"]


def needs_keyways_up(draft: Draft, left: EndHole | None, right: EndHole | None) -> bool:
    """Keyways lie on one line. It faces the viewer, unless one of them has to be seen, or falls, in a cut-out."""
    length = draft.steps[-1].end
    first, last = (
        0.0 if hole is None or isinstance(hole, CentreHole) else _depth(draft, hole) + SHOWN_PAST_HOLE
        for hole in (left, right)
    )
    keyed = [(step.keyway.cutter_d, *step.keyway_span) for step in draft.steps if step.keyway]
    return any(cutter_d or low < first or high > length - last for cutter_d, low, high in keyed)


def _depth(draft: Draft, hole: EndHole | None) -> float:
    return hole_profile(hole, draft.steps[-1].end)[-1][0] if hole else 0.0


def _room(draft: Draft, side: Side, depth: float) -> float:
    """The largest radius that a hole this deep may have."""
    length = draft.steps[-1].end
    low, high = (0.0, depth) if side == "left" else (length - depth, length)
    return min(least_radius(step, low, high) for step in draft.steps if step.x < high and step.end > low) - LEAST_WALL


def tapped_hole(d: float, thread_depth: float, depth: float) -> TappedHole:
    """With a coarse thread, or a fine one where the size has no other."""
    thread = metric_thread(d, float(THREADS.band(d).text("coarse") or 0), "7H")
    chamfer = next((row for row in UNDERCUTS if thread.pitch <= row["pitch"]), UNDERCUTS.rows[-1])["chamfer"]
    return TappedHole(d, thread, thread_depth, depth, chamfer)


def _own_hole(draft: Draft, side: Side, asked: EndHoleSpec, other: EndHole | None) -> EndHole | None:
    if asked.kind == "none":
        return None
    if not asked.d or (asked.kind in ("tapped", "bore") and not asked.depth):
        raise refuse(msg("this key is missing. Add it."), "depth" if asked.d else "d")
    depth = asked.depth or 0.0
    if asked.kind == "tapped":
        hole = tapped_hole(asked.d, asked.thread_depth or max(floor(0.8 * depth), 1), depth)
        hole = replace(hole, chamfer=asked.chamfer or hole.chamfer)
        if not hole.chamfer < hole.thread_depth <= depth:
            raise refuse(msg("the thread must end between the chamfer and the hole's bottom. Check the depths."))
    elif asked.kind == "bore":
        hole = Bore(asked.d, depth, asked.flat)
    else:
        with within("d"):
            hole = CentreHole(asked.kind, asked.d, centre_profile(CENTRE_HOLES.exact("pilot_d", asked.d), asked.kind))
    length, widest = draft.steps[-1].end, max(r for _, r in hole_profile(hole, 0))
    if _depth(draft, hole) + _depth(draft, other) > length - LEAST_WALL or widest > _room(
        draft, side, _depth(draft, hole)
    ):
        raise refuse(msg("there is no room for this hole. Make it smaller or shallower."))
    return hole


def _tapped(draft: Draft, side: Side) -> TappedHole | None:
    step = draft.steps[0 if side == "left" else -1]
    asked = draft.asked(step)
    if not (step.cone and step.cone.apex == side) or not asked.taper or asked.fastening == "none":
        return None
    row = CONICAL_ENDS.exact("d", step.d)
    hole = tapped_hole(row["hole_d"], row["l3"], row["l4"])
    if _depth(draft, hole) > draft.steps[-1].end / 2 or _room(draft, side, _depth(draft, hole)) < hole.d / 2:
        raise refuse(msg('there is no room for the tapped hole. Write fastening = "none".'), "step", step.number)
    return hole


def _bore(draft: Draft, bore: Bore, side: Side, other: EndHole | None) -> Bore:
    depth = _depth(draft, bore)
    if bore.depth and depth + _depth(draft, other) > draft.steps[-1].end - LEAST_WALL:
        raise refuse(
            msg("the bore is too deep. Shorten it, or leave the depth out for a through bore."), "bore", "depth"
        )
    room = _room(draft, side, depth)
    if bore.d / 2 > room:
        raise refuse(
            msg("the bore breaks through the wall. Make it {d} mm or less.", d=round(2 * room, 1)), "bore", "d"
        )
    return bore


def _centre_hole(draft: Draft, side: Side, other: EndHole | None) -> CentreHole | None:
    form = draft.spec.part.centre_holes
    if form == "none":
        return None
    length = draft.steps[-1].end
    # One drill for both ends, chosen by the thinner.
    d = 2 * min(draft.steps[0].core_radius(0), draft.steps[-1].core_radius(length))
    crossings = [abs(hole.x - (0 if side == "left" else length)) - hole.d / 2 for s in draft.steps for hole in s.holes]
    deepest = min(length / 2, length - _depth(draft, other), *crossings) - LEAST_WALL
    for row in reversed([row for row in CENTRE_HOLES if row["shaft_d_from"] <= d]):
        hole = CentreHole(form, row["pilot_d"], centre_profile(row, form))
        if hole.profile[-1][0] <= deepest and hole.profile[0][1] <= _room(draft, side, hole.profile[-1][0]):
            return hole
    return None


def centre_profile(row: Row, form: str) -> tuple[tuple[float, float], ...]:
    r, cone_r, depth = row["pilot_d"] / 2, row["cone_d"] / 2, row[f"depth_{form}"]
    guard_depth = (row["guard_d"] / 2 - cone_r) * tan(radians(30))
    mouth = ((0.0, cone_r),) if form == "A" else ((0.0, row["guard_d"] / 2), (guard_depth, cone_r))
    bottom = depth + row["pilot_len_min"]
    return (*mouth, (depth, r), (bottom, r), (bottom + r * DRILL_POINT, 0.0))
