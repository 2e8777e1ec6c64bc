"""Splines, ring and relief grooves, and cross holes."""

from dataclasses import replace
from math import ceil, floor

from ..features import SIDES, CrossHole, ReliefGroove, RingGroove, Side, Spline, opposite
from ..findings import refuse
from ..messages import msg
from ..model import TOUCH, Step, rise
from ..profile import plain_span, reach
from ..spec import GrooveSpec, HoleSpec, SplineSpec
from ..standards import RING_GROOVES, SPLINES
from ..table import series
from .corners import RELIEF_FLOOR, RELIEF_RADIUS
from .draft import Draft
from .surfaces import checked_fit, surface

LEAST_WALL = 0.5  # mm of plain surface between a groove or a hole and anything else


def add_cuts(draft: Draft) -> None:
    for index, step, asked in draft.main_steps():
        if step.role == "spline":
            with draft.checking("step", step.number, "spline"):
                draft.update(index, spline=_spline(draft, index, asked.spline or SplineSpec()))
        for number, groove in enumerate(asked.grooves):
            with draft.checking("step", step.number, "grooves", number):
                made = _groove(draft, index, groove)
                _require_free(draft, index, *step.groove_span(made))
                draft.update(index, grooves=tuple(sorted((*draft.steps[index].grooves, made), key=lambda g: g.x)))
        for number, hole in enumerate(asked.holes):
            with draft.checking("step", step.number, "holes", number):
                drilled = _hole(draft, step, hole)
                _require_free(draft, index, drilled.x - drilled.d / 2, drilled.x + drilled.d / 2)
                draft.update(index, holes=tuple(sorted((*draft.steps[index].holes, drilled), key=lambda h: h.x)))


def _require_free(draft: Draft, index: int, low: float, high: float) -> None:
    step = draft.steps[index]
    if step.cone or step.gear or step.spline:
        raise refuse(msg("cones, teeth and splines take no grooves or cross holes. Put it on a step of its own."))
    first, last = plain_span(step)
    if low < first + LEAST_WALL - TOUCH or high > last - LEAST_WALL + TOUCH:
        message = msg(
            "it runs from x = {low} to {high}, and the step's plain surface from {first} to {last}. "
            "Change its offset, which counts from the step's left edge.",
            low=round(low, 1),
            high=round(high, 1),
            first=round(first, 1),
            last=round(last, 1),
        )
        raise refuse(message)
    taken = [other.keyway_span for other in draft.steps if other.keyway]
    taken += [step.groove_span(groove) for groove in step.grooves]
    taken += [(hole.x - hole.d / 2, hole.x + hole.d / 2) for hole in step.holes]
    for start, end in taken:
        if low < end + LEAST_WALL and high > start - LEAST_WALL:
            message = msg(
                "it meets a keyway, groove or hole that runs from x = {start} to {end}. Change its offset.",
                start=round(start, 1),
                end=round(end, 1),
            )
            raise refuse(message)


def _spline(draft: Draft, index: int, asked: SplineSpec) -> Spline:
    step = draft.steps[index]
    rows = [row for row in SPLINES if asked.series in (None, row.text("series"))]
    row = next((row for row in rows if row["D_outer"] == step.d), None)
    if row is None:
        nearest = sorted({r["D_outer"] for r in rows}, key=lambda d: abs(d - step.d))[:2]
        message = msg(
            "GOST 1139 has no such splines with an outer diameter of {d} mm. Take {lower} or {upper}.",
            d=step.d,
            lower=min(nearest),
            upper=max(nearest),
        )
        raise refuse(message)
    inner_d, side = row["d_inner"], draft.entry(index)
    if side and 2 * draft.clearance_radius(index, side) > inner_d:
        side = opposite(side)
    if side is None or 2 * draft.clearance_radius(index, side) > inner_d:
        raise refuse(msg("a hub cannot come onto these splines. Make a step beside them {d} mm or less.", d=inner_d))
    sides = surface("spline_side")
    spline = Spline(
        int(row["teeth"]),
        inner_d,
        row["tooth_width"],
        step.length,
        side,
        None,
        checked_fit(row["tooth_width"], asked.fit or sides.text("field")),
        SPLINES.title,
        sides["ra"],
    )
    if 2 * draft.clearance_radius(index, opposite(side)) <= inner_d and asked.length in (None, step.length):
        return spline
    spline = replace(spline, cutter_d=series("disc_cutter")[1])
    most = float(floor(step.length - reach(step.corner(opposite(side))) - spline.run_out(step.d) - LEAST_WALL))
    if most < 5 or (asked.length or 0) > most:
        message = msg(
            "the cutter's run-out leaves {most} mm for the splines. Shorten them, or lengthen the step.",
            most=max(most, 0.0),
        )
        raise refuse(message, "length")
    return replace(spline, length=asked.length or most)


def _groove(draft: Draft, index: int, asked: GrooveSpec) -> RingGroove | ReliefGroove:
    step = draft.steps[index]
    x = None if asked.offset is None else round(draft.origin(step) + asked.offset, 6)
    if asked.d and not step.d / 2 < asked.d < step.d - 0.1:
        raise refuse(msg("the groove's floor must lie a little under the step's {d} mm. Change it.", d=step.d), "d")
    if asked.kind == "relief":
        d = asked.d or round(RELIEF_FLOOR * step.d * 2) / 2
        r = asked.r or round(RELIEF_RADIUS * d * 2) / 2
        if r <= (step.d - d) / 2:
            raise refuse(msg("the groove's radius must exceed its depth. Make it larger."), "r")
        return ReliefGroove(step.middle if x is None else x, r, d, "job" if asked.d or asked.r else "2.1")
    b, d, source = asked.b, asked.d, "job"
    if not (b and d):
        table = RING_GROOVES[asked.standard]
        row = table.exact("d", step.d)
        b, d, source = b or row["groove_width"], d or row["groove_d"], table.title
        if asked.standard == "gost":
            draft.unchecked(step, msg("the retaining ring's groove"))
    if x is None:
        side = draft.entry(index) or _open_side(draft, index)
        mount, width = draft.mount(step), draft.part_width(step)
        if mount and width:  # the ring stands against the part's face
            inner_wall = mount.at + (width / 2 if side == "right" else -width / 2)
        else:  # far enough from the edge for the rim to hold
            inner_wall = step.inward(side, ceil(reach(step.corner(side)) + 1.5 * (step.d - d)) + b)
        x = round(inner_wall if side == "right" else inner_wall - b, 6)
    return RingGroove(x, b, d, surface("ring_groove").text("field"), source)


def _open_side(draft: Draft, index: int) -> Side:
    """Of a step that drops on neither side: away from its shoulder, else toward the shaft's nearer end."""
    nearer = "left" if draft.steps[index].middle < draft.steps[-1].end / 2 else "right"
    return min(SIDES, key=lambda side: (rise(draft.steps, index, side), side != nearer))


def _hole(draft: Draft, step: Step, asked: HoleSpec) -> CrossHole:
    if asked.d > step.d / 2:
        raise refuse(msg("a cross hole may take half the step's diameter at most. Make it smaller."), "d")
    return CrossHole(step.middle if asked.offset is None else round(draft.origin(step) + asked.offset, 6), asked.d)
