"""The meridian profile of lines and arcs, which feeds both the revolve and the main view. Points are (x, radius)."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from math import atan2, cos, dist, hypot, pi, sin, sqrt, tan

from .features import (
    SIDES,
    Chamfer,
    Corner,
    Fillet,
    Groove,
    ReliefGroove,
    RingGroove,
    Side,
    half_chord,
    hole_profile,
    opposite,
)
from .model import TOUCH, Shaft, Step

Point = tuple[float, float]


@dataclass(frozen=True)
class Edge:
    start: Point
    end: Point
    middle: Point | None = None  # an arc passes through it

    def mapped(self, move: Callable[[Point], Point]) -> "Edge":
        return Edge(move(self.start), move(self.end), self.middle and move(self.middle))

    def reversed(self) -> "Edge":
        return Edge(self.end, self.start, self.middle)

    def circle(self) -> tuple[Point, float, float, float]:
        """An arc's centre, radius, first angle and signed sweep, in radians."""
        assert self.middle
        (ax, ay), (bx, by), (cx, cy) = self.start, self.middle, self.end
        bx, by, cx, cy = bx - ax, by - ay, cx - ax, cy - ay
        turn = 2 * (bx * cy - by * cx)
        ux = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / turn
        uy = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / turn
        first = atan2(-uy, -ux)
        sweep = (atan2(cy - uy, cx - ux) - first) % (2 * pi)
        return (ax + ux, ay + uy), hypot(ux, uy), first, sweep if turn > 0 else sweep - 2 * pi

    def points(self, pieces: int = 12) -> list[Point]:
        if not self.middle:
            return [self.start, self.end]
        (x, y), r, first, sweep = self.circle()
        angles = (first + sweep * i / pieces for i in range(1, pieces))
        return [self.start, *((x + r * cos(a), y + r * sin(a)) for a in angles), self.end]


def _arc(centre: Point, r: float, first: float, last: float) -> Edge:
    start, middle, end = ((centre[0] + r * cos(a), centre[1] + r * sin(a)) for a in (first, (first + last) / 2, last))
    return Edge(start, end, middle)


def joined(edges: list[Edge]) -> list[Edge]:
    """The edges, with a straight line wherever one ends short of the next."""
    chain = edges[:1]
    for before, after in pairwise(edges):
        if dist(before.end, after.start) > TOUCH:
            chain.append(Edge(before.end, after.start))
        chain.append(after)
    return [edge for edge in chain if dist(edge.start, edge.end) > TOUCH]


def corner_edges(corner: Corner, slope: float = 0.0) -> list[Edge]:
    """From the face to the surface, as (distance into the step, height over its edge); `slope` is a cone's."""
    if isinstance(corner, Chamfer):
        top = slope * corner.length
        return [Edge((0, top - corner.drop), (corner.length, top))]
    if isinstance(corner, Fillet):
        centre = (corner.r, corner.r * (slope + hypot(1, slope)))
        return [_arc(centre, corner.r, pi, 1.5 * pi + atan2(slope, 1))]
    r, h = corner.r, corner.depth
    if corner.kind == "relief":
        return [_arc((r, r - h), r, pi, 2 * pi + atan2(h - r, half_chord(r, h)))]
    if corner.kind == "corner-groove":
        root = _arc((r - h, r - h), r, atan2(half_chord(r, h), h - r), 1.5 * pi)
    else:
        root = _arc((r, r - h), r, pi, 1.5 * pi)
    ramp = _arc((corner.b - h - corner.r1 * tan(pi / 8), corner.r1 - h), corner.r1, 1.5 * pi, 1.75 * pi)
    edges = joined([root, ramp, Edge(ramp.end, (corner.b, 0))])
    if corner.kind == "face-groove":
        return [edge.mapped(lambda p: (p[1], p[0])).reversed() for edge in reversed(edges)]
    return edges


def reach(corner: Corner | None) -> float:
    """How much of the step's length the corner takes."""
    return corner_edges(corner)[-1].end[0] if corner else 0.0


def face_taken(corner: Corner | None) -> float:
    """How much of the shoulder's height the corner takes."""
    if corner is None:
        return 0.0
    return corner.drop if isinstance(corner, Chamfer) else corner_edges(corner)[0].start[1]


def is_sound(groove: Groove) -> bool:
    """Whether its radii and ramp fit into its width and depth."""
    if groove.kind == "relief":
        return groove.depth < groove.r
    if groove.kind in ("face-groove", "corner-groove") and groove.depth >= groove.r:
        return False
    ramp_fits = groove.r1 * (1 - cos(pi / 4)) < groove.depth
    return ramp_fits and groove.r + groove.depth + groove.r1 * tan(pi / 8) <= groove.b


def placed_corner(step: Step, side: Side) -> list[Edge]:
    """A corner's edges on the shaft, from the face to the surface."""
    corner = step.corner(side)
    if corner is None:
        return []
    r = step.radius(step.edge(side))
    slope = (step.radius(step.inward(side, 0.01)) - r) / 0.01
    return [edge.mapped(lambda p: (step.inward(side, p[0]), r + p[1])) for edge in corner_edges(corner, slope)]


def groove_edges(step: Step, groove: RingGroove | ReliefGroove) -> list[Edge]:
    (left, right), top, floor = step.groove_span(groove), step.d / 2, groove.d / 2
    if isinstance(groove, ReliefGroove):
        return [Edge((left, top), (right, top), (groove.x, floor))]
    return [Edge(a, b) for a, b in pairwise([(left, top), (left, floor), (right, floor), (right, top)])]


def step_edges(step: Step) -> list[Edge]:
    def point(x: float) -> list[Edge]:
        return [Edge((x, step.radius(x)), (x, step.radius(x)))]

    left, right = (placed_corner(step, side) or point(step.edge(side)) for side in SIDES)
    between = [edge for groove in step.grooves for edge in groove_edges(step, groove)]
    if step.cone and step.cone.back_length:
        between = point(step.inward(opposite(step.cone.apex), step.cone.back_length))
    return joined(left + between + [edge.reversed() for edge in reversed(right)])


def outline(shaft: Shaft) -> list[Edge]:
    """The outer profile, from the left face's rim to the right one's."""
    return joined([edge for step in shaft.steps for edge in step_edges(step)])


def meridian(shaft: Shaft) -> list[Edge]:
    """The closed half-section: the outline, then back through the holes along the axis."""
    inner: dict[str, list[Point]] = {}
    for side in SIDES:
        hole = shaft.hole(side)
        profile = hole_profile(hole, shaft.length) if hole else ((0.0, 0.0),)
        inner[side] = [(shaft.inward(side, depth), r) for depth, r in profile]
    through = [points for points in inner.values() if points[-1][1] > 0]
    back = sorted(through[0], reverse=True) if through else inner["right"] + inner["left"][::-1]
    edges = outline(shaft)
    return joined([*edges, *(Edge(point, point) for point in (*back, edges[0].start))])


def slot_side(step: Step, top: float) -> list[Edge]:
    """A keyway's cutter seen from the side, opening toward +y: down one end, along the floor, up the other."""
    key, floor = step.keyway, step.keyway_floor
    assert key
    low, high = key.full_section if key.cutter_d else (key.x, key.x + key.length)
    ends = []
    for side, x, sign in (("left", low, -1), ("right", high, 1)):
        if key.cutter_d and key.open != side:
            r = key.cutter_d / 2
            ends.append(Edge((x, floor), (x + sign * r, floor + r), (x + sign * r / sqrt(2), floor + r - r / sqrt(2))))
        else:
            ends.append(Edge((x, floor), (x, top)))
    return joined([ends[0].reversed(), ends[1]])


def plain_span(step: Step) -> tuple[float, float]:
    """The step between its corners."""
    return step.x + reach(step.left), step.end - reach(step.right)


def least_radius(step: Step, low: float, high: float) -> float:
    """The least distance from the axis to anything cut from outside, between two x. Cross holes aside."""
    low, high = max(low, step.x), min(high, step.end)
    radii = [step.core_radius(low), step.core_radius(high)]
    radii += [r for edge in step_edges(step) for x, r in edge.points() if low - TOUCH <= x <= high + TOUCH]
    if step.keyway and step.keyway_span[0] < high and step.keyway_span[1] > low:
        radii.append(step.keyway_floor)
    if step.spline:
        radii.append(step.spline.inner_d / 2)
    return min(radii)
