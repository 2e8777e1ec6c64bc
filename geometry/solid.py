"""The CadQuery solid: the profile revolved about x, less keyways, splines and cross holes."""

from functools import lru_cache
from math import acos, asin, cos, degrees, pi, sin

import cadquery as cq
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut  # pyright: ignore[reportAttributeAccessIssue]
from OCP.TopTools import TopTools_ListOfShape  # pyright: ignore[reportAttributeAccessIssue]

from .findings import refuse
from .messages import msg
from .model import Shaft, Step
from .profile import Edge, joined, meridian, slot_side

X, ORIGIN = cq.Vector(1, 0, 0), cq.Vector(0, 0, 0)
OVERRUN = 2.0  # mm by which a cutter clears the metal


def build_solid(shaft: Shaft) -> cq.Solid:
    profile = _face(meridian(shaft))
    # The seam goes to the back, where no keyway or hole crosses it.
    solid = cq.Solid.revolve(profile.rotate(ORIGIN, X, -90), 360, ORIGIN, X)
    cutters = [cutter for step in shaft.steps for cutter in _cutters(shaft, step)]
    cut = _cut(solid, cutters) if cutters else solid
    pieces = cut.Solids()
    if len(pieces) == 1 and pieces[0].isValid():
        removed = 2 * pi * profile.Center().y * profile.Area() - volume_of(pieces[0])  # Pappus gives the turned blank
        if not cutters or 0 < removed < sum(cutter.Volume() for cutter in cutters):
            return pieces[0]
    raise refuse(msg("the features do not make one sound solid. Move apart or simplify those that touch."))


@lru_cache(maxsize=1)
def volume_of(solid: cq.Solid) -> float:
    return solid.Volume()


def _cut(blank: cq.Solid, cutters: list[cq.Solid]) -> cq.Shape:
    """As cq's cut, without the history and the search for inside-out solids, which take a fifth of its time."""
    blanks, tools, operation = TopTools_ListOfShape(), TopTools_ListOfShape(), BRepAlgoAPI_Cut()
    blanks.Append(blank.wrapped)
    for cutter in cutters:
        tools.Append(cutter.wrapped)
    operation.SetArguments(blanks)
    operation.SetTools(tools)
    operation.SetToFillHistory(False)
    operation.SetCheckInverted(False)
    operation.SetRunParallel(True)
    operation.Build()
    return cq.Shape.cast(operation.Shape())


def _face(edges: list[Edge]) -> cq.Face:
    """In the plane z = 0."""
    made = [
        cq.Edge.makeThreePointArc(edge.start, edge.middle, edge.end)
        if edge.middle
        else cq.Edge.makeLine(edge.start, edge.end)
        for edge in edges
    ]
    return cq.Face.makeFromWires(cq.Wire.assembleEdges(made))


def _cutters(shaft: Shaft, step: Step) -> list[cq.Solid]:
    cutters = [
        cq.Solid.makeCylinder(hole.d / 2, step.d + 2 * OVERRUN, (hole.x, -step.d / 2 - OVERRUN, 0), (0, 1, 0))
        for hole in step.holes
    ]
    if step.keyway:
        cutter, first = _keyway_cutter(shaft, step), 0 if shaft.keyways_up else 90
        cutters += [cutter.rotate(ORIGIN, X, first + 180 * turn) for turn in range(step.keyway.count)]
    if step.spline:
        teeth = step.spline.teeth
        gap = _spline_cutter(step)
        cutters += [gap.rotate(ORIGIN, X, (turn + 0.5) * 360 / teeth) for turn in range(teeth)]
    return cutters


def _keyway_cutter(shaft: Shaft, step: Step) -> cq.Solid:
    key, floor = step.keyway, step.keyway_floor
    assert key
    if key.cutter_d:
        top = step.d / 2 + OVERRUN
        side = slot_side(step, top + key.cutter_d)
        disc = cq.Solid.extrudeLinear(_face(joined([*side, Edge(side[0].start, side[0].start)])), (0, 0, key.b))
        # Only the part over this step: a real cutter is not sunk to its axle.
        low, high = step.keyway_span
        limit = cq.Solid.makeBox(high - low + 0.2, top, 2 * key.b, (low - 0.1, 0, -key.b))
        return disc.translate(cq.Vector(0, 0, -key.b / 2)).intersect(limit).Solids()[0]
    low, high = key.x - key.b * (key.open == "left"), key.x + key.length + key.b * (key.open == "right")
    r = key.b / 2
    ends = [Edge((high - r, -r), (high - r, r), (high, 0)), Edge((low + r, r), (low + r, -r), (low, 0))]
    plan = _face(joined([*ends, Edge(ends[0].start, ends[0].start)])).rotate(ORIGIN, X, -90).translate((0, floor, 0))
    slot = cq.Solid.extrudeLinear(plan, (0, shaft.largest_d / 2 - floor + OVERRUN, 0))
    if key.open:  # stop at the step's edge, whatever lies beyond
        size = shaft.largest_d + 4 * OVERRUN
        left = key.x if key.open == "left" else low - OVERRUN
        limit = cq.Solid.makeBox(key.length + OVERRUN, size, size, (left, 0, -size / 2))
        return slot.intersect(limit).Solids()[0]
    return slot


def _spline_cutter(step: Step) -> cq.Solid:
    """One gap between teeth, opening toward +y, with the arc along which the cutter leaves."""
    spline = step.spline
    assert spline
    half_pitch, inner, outer = pi / spline.teeth, spline.inner_d / 2, step.d / 2 + OVERRUN
    x = step.inward(spline.open, spline.length)

    def corner(r: float, sign: int) -> tuple[float, float, float]:
        angle = half_pitch - asin(spline.b / 2 / r)
        return x, r * cos(angle), sign * r * sin(angle)

    edges = [
        cq.Edge.makeThreePointArc(corner(inner, -1), (x, inner, 0), corner(inner, 1)),
        cq.Edge.makeLine(corner(inner, 1), corner(outer, 1)),
        cq.Edge.makeLine(corner(outer, 1), corner(outer, -1)),
        cq.Edge.makeLine(corner(outer, -1), corner(inner, -1)),
    ]
    face = cq.Face.makeFromWires(cq.Wire.assembleEdges(edges))
    gap = cq.Solid.extrudeLinear(face, (step.edge(spline.open) - x, 0, 0))
    if not spline.cutter_d:
        return gap
    axle = inner + spline.cutter_d / 2
    turn = degrees(acos((axle - step.d / 2 - 0.1) / (axle - corner(inner, 1)[1])))
    sense = 1 if spline.open == "left" else -1
    return gap.fuse(cq.Solid.revolve(face, turn, (x, axle, 0), (x, axle, sense))).Solids()[0]
