"""An enlarged groove or lead-in cone. The origin is on the step's surface: at the shoulder, or mid-groove."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from math import radians, tan
from typing import Literal, NamedTuple

import shapely

from ..geometry.features import Chamfer, Groove, ReliefGroove, RingGroove, Side
from ..geometry.model import TOUCH, Shaft, neighbour, rise
from ..geometry.profile import Edge, Point, corner_edges, face_taken, groove_edges, joined, reach, step_edges
from .annotate.circular import angles, radii
from .annotate.features import TOOL
from .annotate.linear import Span, at_levels, half_diameter
from .axis import free_spans
from .candidates import Annotation, Fence, alone
from .collisions import BODY, HATCH, MARGIN
from .distinct import Detailed, Spot
from .figures import cleared, edges_of, freehand, hatches_of, lines_of
from .placement import Effort, drawn, place
from .shapes import Box, Label, Shape, bounds, from_edge
from .sheet import Item, View
from .style import STYLE
from .wording import Wording

Room = Literal["scant", "enough", "ample"]  # on the sheet
EFFORT = Effort(60, 8, 2, 10)
SCALES = (2.0, 2.5, 4.0, 5.0, 10.0)
LEAST_SIZE, LEAST_DEPTH = 13.0, 2.0  # paper mm that the feature must reach; a shoulder's groove half as much again
METAL, LEAST_LAND = 7.0, 3.0  # shown around it
FAR = 500.0
LEADERS = (9.0, 13.0, 15.5, 18.0, 24.0, 31.0, 40.0)
TIERS = (0.0, 4.0, 9.0, 16.0, 24.0)


class _Root(NamedTuple):
    """The root line of a thread or of teeth, at height v between two u. Teeth are never hatched."""

    v: float
    low: float
    high: float
    toothed: bool


class _Shown(NamedTuple):
    """All that a detail shows, and nothing of where it is, so that an edit elsewhere finds it placed already."""

    feature: Detailed
    side: Side | None
    edges: tuple[Edge, ...]
    d: float
    lands: tuple[float, float]  # of plain surface before it and after it, as far as they could be shown
    wall: float  # the shoulder's height
    beyond: tuple[Edge, ...] = ()  # the next step's contour, toward the shoulder
    roots: tuple[_Root, ...] = ()

    @property
    def box(self) -> Box:
        return bounds([point for edge in self.edges for point in edge.points()])

    def scale(self, sheet_scale: float, ample: bool) -> float:
        low, floor, high, top = self.box
        size = max(high - low, 2.2 * -floor, top - floor)
        larger = [scale for scale in SCALES if scale >= 2 * sheet_scale] or [SCALES[-1]]
        least = LEAST_SIZE * (1.5 if isinstance(self.feature, Groove) else 1) * (1.5 if ample else 1)
        return next((s for s in larger if size * s >= least and -floor * s >= LEAST_DEPTH), larger[-1])


class _Detail:
    """u runs from the shoulder into the step and v out of the metal, both in the shaft's millimetres."""

    def __init__(self, shown: _Shown, wording: Wording, upper: bool, scale: float) -> None:
        self.feature, self.side, self.d, self.wall = shown.feature, shown.side, shown.d, shown.wall
        self.edges, self.beyond, self.wording, self.scale = list(shown.edges), shown.beyond, wording, scale
        # The view is broken off before whatever comes next, but no nearer than the eye needs.
        self.before, self.after = (min(max(land * scale - 1, LEAST_LAND), METAL) for land in shown.lands)
        self.roots = shown.roots
        self.clear = 0.0  # the height of what is shown of the shoulder, if that is all of it
        self.signs = (-1 if shown.side == "right" else 1, 1 if upper else -1)
        self.low, self.floor, self.high, self.top = shown.box

    def point(self, point: Point) -> Point:
        return self.signs[0] * self.scale * point[0], self.signs[1] * self.scale * point[1]

    def direction(self, angle: float) -> float:
        return self.signs[1] * (angle if self.signs[0] > 0 else 180 - angle)

    def figure(self) -> list[Item]:
        far, first, margin = FAR, self.edges[0].start, METAL / self.scale
        if self.side is None:
            before = [(-far, 0.0)]
        elif isinstance(self.feature, Chamfer):
            before = [(0.0, -far)]
        else:
            before = [(-far, self.wall), (0.0, self.wall)]
        lead = [Edge(p, p) for p in before]
        if self.beyond:
            lead = [Edge(*[(-far, self.beyond[0].start[1])] * 2), *self.beyond]
        path = joined([*lead, Edge(first, first), *self.edges, Edge((far, 0), (far, 0))])
        path = [edge.mapped(self.point) for edge in path]
        points = [point for edge in path for point in edge.points(24)]
        bottom = self.point((0, -far))[1]
        metal = shapely.Polygon([*points, (points[-1][0], bottom), (points[0][0], bottom)]).buffer(0)
        top = self.top + 0.8 * margin
        face = self.beyond[-1].end[1] if self.beyond and self.wall > 0 else self.wall
        start = self.low
        if face < self.wall and face > self.top + 0.6 * margin:  # broken off under the shoulder's chamfer
            top = min(top, face - 0.2 * margin)
        elif self.wall > 0 and face < top + 0.4 * margin:  # a low shoulder is shown whole
            top, self.clear, start = self.wall + margin, self.wall, min(start, face - self.wall)
        # Where the next step lies just under the window's edge, it would leave a sliver of itself.
        near = (v for edge in self.beyond for u, v in edge.points() if u > start - margin)
        floor = min(near, default=self.floor)
        floor = min(self.floor, floor + 0.4 * margin) if floor > self.floor - 1.6 * margin else self.floor
        (left, low), (right, high) = (
            self.point((start - self.before / self.scale, floor - margin)),
            self.point((self.high + self.after / self.scale, top)),
        )
        window = freehand((min(left, right), min(low, high), max(left, right), max(low, high)), 6)
        shapes: list[Shape] = []
        for edge in path:
            curve = shapely.LineString(edge.points(24))
            shapes += [from_edge(edge)] if window.contains(curve) else lines_of(curve.intersection(window), "outline")
        shapes += lines_of(window.boundary.intersection(metal), "thin")
        self.shown = hatched = metal.intersection(window)
        for root in self.roots:
            ends = [self.point((u, root.v)) for u in (root.low, root.high)]
            shapes += lines_of(shapely.LineString(ends) & self.shown, "outline" if root.toothed else "thin")
            if root.toothed:
                top = self.point((root.high, far))
                hatched -= shapely.box(*bounds([ends[0], top]))
                # Teeth that are cut deeper than the groove end in its metal.
                shapes += lines_of(shapely.LineString([ends[1], top]) & self.shown.buffer(-0.05), "outline")
        return [
            item for item in (Item("outline", tuple(shapes)), Item("hatch", tuple(hatches_of(hatched)))) if item.shapes
        ]

    def width(self, first: Point, second: Point, value: float, clear: float = 0.0) -> Annotation:
        """Along the axis, over the surface."""
        span = Span(self.point(first), self.point(second), False, self.wording.size(value), value)
        clear = max(clear, self.clear - 5 / self.scale)
        levels = [(self.signs[1] * (clear * self.scale + STYLE.first_line + far), 0.15 * far) for far in TIERS]
        return alone(at_levels(span, levels))

    def height(self, first: Point, second: Point, value: float) -> Annotation:
        """Across the axis, past the end of the view."""
        span = Span(self.point(first), self.point(second), True, self.wording.size(value), value)
        start = self.high * self.scale + METAL + 5
        return alone(at_levels(span, [(self.signs[0] * (start + far), 0.2 * far) for far in TIERS]))

    def diameter(self, u: float, d: float, fit: str | None = None) -> Annotation:
        label, surface = self.wording.size(d, fit, "⌀"), self.point((u, self.floor))
        start = self.high * self.scale + METAL + 7
        places = ((self.signs[0] * (start + far), 0.2 * far) for far in TIERS)
        return alone([p for x, cost in places for p in half_diameter(surface, -self.signs[1], x, label, d, cost)])

    def radius(self, arc: Edge, value: float) -> Annotation:
        label = self.wording.size(value, prefix="R", suffix=TOOL)
        return alone(radii(arc.mapped(self.point), label, value, LEADERS, through=8.0))

    def angle(self, vertex: Point, wedges: list[tuple[float, float, float, float]], label: Label) -> Annotation:
        """Each wedge is two directions, and how far the outline runs along each."""
        pieces = []
        for first, second, *known in wedges:
            reaches = (
                (12, 15, 19, 24, 30)
                if abs(first - second) > 20
                else tuple(max(known[1], 10) + far for far in (9, 15, 21))
            )
            a, b = self.direction(first), self.direction(second)
            sides = (known[0], known[1]) if a < b else (known[1], known[0])
            pieces += angles(self.point(vertex), min(a, b), abs(a - b), sides, label, reaches)
        return alone(pieces)

    def annotations(self) -> list[Annotation]:
        feature, edges = self.feature, self.edges
        if isinstance(feature, RingGroove):
            return [
                self.width(edges[0].start, edges[-1].end, feature.b),
                self.diameter(self.high, feature.d, feature.fit),
            ]
        if isinstance(feature, ReliefGroove):
            return [self.diameter(0, feature.d), self.radius(edges[0], feature.r)]
        if isinstance(feature, Chamfer):
            slope = feature.length * self.scale * (1 + tan(radians(feature.angle)) ** 2) ** 0.5
            wedges = [(180.0, 180 + feature.angle, 0.0, slope), (0.0, feature.angle, self.after, 0.0)]
            label = Label(self.wording.angle(feature.angle))
            return [self.width(edges[0].start, edges[0].end, feature.length), self.angle(edges[0].end, wedges, label)]
        return self._groove(feature)

    def _groove(self, groove: Groove) -> list[Annotation]:
        h, b, arcs = groove.depth, groove.b, [edge for edge in self.edges if edge.middle]
        floor_d = round(self.d - 2 * h, 6)
        if groove.kind == "relief":
            return [self.diameter(groove.r, floor_d), self.radius(arcs[0], groove.r)]
        slant = Label(f"45°{TOOL}")
        if groove.kind == "face-groove":
            above = METAL * 0.8 / self.scale + b
            sizes = [
                self.height((reach(groove), 0), (0, b), b),
                self.width((-h, b - h), (0, b), h, above - 5 / self.scale),
            ]
            sizes.append(self.angle((0, b), [(45, 90, 0, 0.7 * METAL)], slant))
            arcs.reverse()
        else:
            face = (0.0, face_taken(groove) if self.wall else 0.0)
            sizes = [self.width(face, (b, 0), b, max(face[1] - 5 / self.scale, 0))]
            sizes.append(
                self.diameter(b - h, floor_d) if groove.kind == "undercut" else self.height((b - h, -h), (b, 0), h)
            )
            sizes.append(self.angle((b, 0), [(0, 45, self.after, 0)], slant))
            if groove.kind == "corner-groove":
                sizes.append(self.width((-h, groove.r - h), face, h, face[1] + 3 / self.scale))
        return [*sizes, self.radius(arcs[0], groove.r), self.radius(arcs[1], groove.r1)]


def _beyond(shaft: Shaft, spot: Spot) -> tuple[Edge, ...]:
    """The step at the foot of a lead-in cone; or the chamfer or the cone with which a groove's shoulder begins."""
    assert spot.side
    step, other = shaft.steps[spot.step], neighbour(shaft.steps, spot.step, spot.side)
    if other is None:
        return ()
    x, way = step.edge(spot.side), 1 if spot.side == "left" else -1
    edges = step_edges(other) if way > 0 else [edge.reversed() for edge in reversed(step_edges(other))]
    local = [edge.mapped(lambda p: (round(way * (p[0] - x), 9), round(p[1] - step.d / 2, 9))) for edge in edges]
    if isinstance(spot.feature, Chamfer):
        return tuple(local)
    return tuple(reversed(list(takewhile(lambda edge: edge.start[1] != edge.end[1], reversed(local)))))


def _roots(shaft: Shaft, spot: Spot, box: Box) -> Iterator[_Root]:
    """Of the step that the feature is cut in, and of a pinion, a worm or a thread that is its shoulder."""
    step, (low, floor, high, _) = shaft.steps[spot.step], box
    middle = (low + high) / 2
    begin = -FAR if not spot.side else 0 if isinstance(spot.feature, Chamfer) else middle
    x = step.inward(spot.side, high) if spot.side else sum(spot.span(shaft)) / 2
    if step.thread:
        yield _Root((step.thread.minor_d(step.d) - step.d) / 2, begin, FAR, False)
    elif step.spline and step.spline_span[0] <= x <= step.spline_span[1]:
        yield _Root((step.spline.inner_d - step.d) / 2, begin, FAR, True)
    elif step.gear and not step.cone:
        yield _Root((step.gear.root_d - step.d) / 2, begin, FAR, True)
    if spot.side and rise(shaft.steps, spot.step, spot.side) > 0:
        other = neighbour(shaft.steps, spot.step, spot.side)
        if other and other.gear and not other.cone:
            v = (other.gear.root_d - step.d) / 2
            yield _Root(v, -FAR, middle * (v > floor), True)  # on through the groove's arc
        elif other and other.thread:
            yield _Root((other.thread.minor_d(other.d) - step.d) / 2, -FAR, 0, False)


def _lands(shaft: Shaft, spot: Spot) -> tuple[float, float]:
    """Toward the shoulder there is no limit, nor where only the fit changes."""
    step, (low, high), most = shaft.steps[spot.step], spot.span(shaft), (METAL + 1) / SCALES[0]
    level = [each for each in shaft.steps if each.d == step.d]
    spans = [span for each in level for span in free_spans(shaft, each, keyways=False)]
    left, right = low, high
    for (a, b), (c, d) in zip(reversed(spans), spans, strict=True):
        left, right = a if abs(b - left) < TOUCH else left, d if abs(c - right) < TOUCH else right
    left, right = (round(min(land, most), 3) for land in (low - left, right - high))
    return (most, left if spot.side == "right" else right) if spot.side else (left, right)


def detail_view(shaft: Shaft, spot: Spot, wording: Wording, upper: bool, sheet_scale: float, room: Room) -> View:
    """`upper` is the side of the axis on which the spot is circled."""
    step, feature = shaft.steps[spot.step], spot.feature
    if isinstance(feature, RingGroove | ReliefGroove):
        middle = sum(step.groove_span(feature)) / 2
        edges = [e.mapped(lambda p: (round(p[0] - middle, 9), p[1] - step.d / 2)) for e in groove_edges(step, feature)]
        shown = _Shown(replace(feature, x=0), None, tuple(edges), step.d, _lands(shaft, spot), 0.0)
    else:
        assert spot.side
        wall = rise(shaft.steps, spot.step, spot.side)
        beyond = _beyond(shaft, spot) * (wall > 0 or isinstance(feature, Chamfer))
        shown = _Shown(feature, spot.side, tuple(corner_edges(feature)), step.d, _lands(shaft, spot), wall, beyond)
    shown = shown._replace(roots=tuple(_roots(shaft, spot, shown.box)))
    return _placed(shown, wording, upper, shown.scale(sheet_scale, room == "ample"), room == "scant")


@lru_cache(maxsize=200)
def _placed(shown: _Shown, wording: Wording, upper: bool, scale: float, scant: bool) -> View:
    detail = _Detail(shown, wording, upper, scale)
    items = detail.figure()
    left, bottom, right, top = detail.shown.bounds
    obstacles = edges_of(items[0].shapes)
    for start in range(int(left), int(right), 4):  # the metal as narrow boxes
        strip = shapely.clip_by_rect(detail.shown, start, bottom - 1, start + 4, top + 1)
        if not strip.is_empty:
            a, b, c, d = strip.bounds
            core = (a + 0.5, b + 1, c - 0.5, d - 1)
            obstacles += [
                (*core, kind)
                for kind in (BODY, HATCH)
                if core[0] < core[2] and detail.shown.contains(shapely.box(*core))
            ]
    obstacles += [(*edge[:4], MARGIN) for edge in edges_of(lines_of(detail.shown.buffer(0.9, 2).boundary, "thin"))]
    fence = Fence((left - 5, bottom, right + 5, top + 10), 0.12, 0.9 if scant else 0.3)
    placed = place(obstacles, detail.annotations(), fence, effort=EFFORT)
    return View("detail", tuple(cleared([*items, *drawn(placed)])), detail.scale, signs=detail.signs)
