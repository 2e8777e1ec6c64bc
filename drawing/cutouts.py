"""Local cut-outs of the main view: where they are, and the hollows that they show. Paper millimetres."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from math import sqrt

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from ..geometry.features import SIDES, Bore, CentreHole, Side, TappedHole, hole_profile
from ..geometry.model import Shaft, Step
from ..geometry.profile import Edge, Point, outline, slot_side
from .axis import Axis, free_spans
from .figures import freehand
from .shapes import Line, line
from .style import STYLE

MARGIN = 4.0  # of metal shown around a hollow
LEAST_MARGIN, CLEAR = 1.5, 1.8  # the second is between a cut-out's wavy edge and a line
SHORT = 8.0  # a plain stretch that has only its middle for a diameter
FAR = 2000.0


@dataclass
class Cutouts:
    windows: list[BaseGeometry] = field(default_factory=list)
    hollows: list[BaseGeometry] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)  # seen inside the hollows
    axes: list[Line] = field(default_factory=list)


def find_cutouts(shaft: Shaft, axis: Axis) -> Cutouts:
    found, site = Cutouts(), _Site(shaft, axis)
    for side in SIDES:
        _end_hole(found, site, side)
    for step in shaft.steps:
        if step.keyway and shaft.keyways_up:
            for sign in (1, -1)[: step.keyway.count]:
                _keyway(found, site, step, sign)
        for hole in step.holes:
            _cross_hole(found, site, step, hole.x, hole.d / 2)
    return found


@dataclass(frozen=True)
class _Site:
    """What all cut-outs of one view must mind."""

    shaft: Shaft
    axis: Axis

    @cached_property
    def edges(self) -> list[Edge]:
        return outline(self.shaft)

    @cached_property
    def turned(self) -> NDArray[np.float64]:
        """The outline's points, with an x that never goes back."""
        points = np.array([point for edge in self.edges for point in edge.points(4)])
        points[:, 0] = np.maximum.accumulate(points[:, 0])
        return points

    @cached_property
    def only_places(self) -> list[float]:
        """Where the diameter must stand on each step that has little plain surface, unless its section can take it."""
        spans = (free_spans(self.shaft, step) for step in self.shaft.steps if not step.keyway)
        longest = (max(free, key=lambda span: span[1] - span[0]) for free in spans if free)
        return [(low + high) / 2 for low, high in longest if (high - low) * self.axis.scale < SHORT]

    def window_edge(self, x: float, way: int, usual: float = MARGIN) -> float:
        """A little beyond x, yet along no edge's line and not into a keyway that faces the viewer (GOST 2.305)."""
        shaft, start, most = self.shaft, self.axis(x), usual + 4

        def gaps(xs: Iterable[float]) -> list[float]:
            return [way * (self.axis(each) - start) for each in xs]

        if not shaft.keyways_up:
            ends = gaps(end for step in shaft.steps if step.keyway for end in step.keyway_span)
            if (nearest := min((gap for gap in ends if gap > 0), default=FAR)) < 2 * MARGIN:
                usual, most = nearest / 2, 0.75 * nearest
        faces = gaps(edge for step in shaft.steps for edge in (step.x, step.end))
        if 3.9 < (nearest := min((gap for gap in faces if gap > 0), default=FAR)) < 2.5 * MARGIN:
            usual = min(usual, nearest / 3, 2.5)  # it keeps to its step, and leaves some of that plain
        lines = gaps(edge.start[0] for edge in self.edges) + faces
        # To clear a diameter the edge may go farther, unless it could run into a keyway.
        if places := [gap for gap in gaps(self.only_places) if 0 < gap < most]:
            lines, most = lines + places, most + 5 * shaft.keyways_up
        margins = np.append(usual, np.arange(min(LEAST_MARGIN, usual), most, 0.25))
        clearances = np.abs(margins[:, None] - lines).min(axis=1, initial=CLEAR)
        return start + way * margins.item(np.argmin(np.abs(margins - usual) - 8 * clearances))


def _keyway(found: Cutouts, site: _Site, step: Step, sign: int) -> None:
    shaft, axis, key, s = site.shaft, site.axis, step.keyway, site.axis.scale
    assert key
    top, (low, high) = shaft.largest_d / 2 + 1, step.keyway_span
    side = [point for edge in slot_side(step, top) for point in edge.points(24)]
    hollow = shapely.Polygon([(side[0][0], FAR), *side, (side[-1][0], FAR)]).intersection(
        shapely.box(low, 0, high, top)
    )
    if key.open:  # so that no sliver of the end face is left standing
        edge = step.edge(key.open)
        hollow = hollow.union(shapely.box(edge - 0.01, step.keyway_floor, edge + 0.01, top))
    found.hollows.append(shapely.Polygon([(axis(x), sign * y * s) for x, y in shapely.get_coordinates(hollow)]))
    floor = max(step.keyway_floor * s - MARGIN, 1.5)  # its edge keeps off the axis
    if step.keyway_floor * s - floor < 2.0:
        floor = -2.0
    left, right = site.window_edge(low, -1), site.window_edge(high, 1)
    bottom, roof = sorted((sign * floor, sign * (top * s + 2 * MARGIN)))
    found.windows.append(freehand((left, bottom, right, roof)))
    # Behind the cut stands the slot's far wall, a little lower than the silhouette.
    rim: list[Point] = []
    floors = np.array(sorted(dict(sorted(side, reverse=True)).items()))  # the lowest at each x
    first, last = key.full_section
    marks = {
        *np.linspace(low, first, 10),
        *np.linspace(last, high, 10),
        *(x for x in (step.x, step.end) if low < x < high),
    }
    # The wall follows the chamfers and grooves that the slot runs through.
    turned = site.turned
    # The next thread's slot may overlap this one; a wider one takes its wall away.
    wider = [other for other in shaft.steps if other.keyway and other.keyway.b > key.b]
    changes = (*turned[:, 0].tolist(), *(x for other in wider for x in other.keyway_span))
    corners = {x for x in changes if low + 1e-3 < x < high - 1e-3}
    for x in sorted(marks | corners):
        beyond = 0.0 if key.cutter_d else max(first - x, x - last, 0)
        half = sqrt(max((key.b / 2) ** 2 - beyond**2, 0))
        at_edge = x in (step.x, step.end, *corners) and low < x < high
        for probe in (x - 1e-3, x + 1e-3) if at_edge else (min(max(x, low + 1e-3), high - 1e-3),):
            y = sqrt(max(float(np.interp(probe, *turned.T)) ** 2 - half**2, 0))
            y = min([y, *(each.keyway_floor for each in wider if each.keyway_span[0] < probe < each.keyway_span[1])])
            rim.append(
                (axis(x), sign * s * max(y, float(np.interp(x, *floors.T)) if key.cutter_d else step.keyway_floor))
            )
    if key.open:
        end = rim[0] if key.open == "left" else rim[-1]
        found.lines.append(line(end, (end[0], sign * step.keyway_floor * s), pen="outline"))
    found.lines.append(line(*rim, pen="outline"))


def _cross_hole(found: Cutouts, site: _Site, step: Step, x: float, r: float) -> None:
    shaft, axis = site.shaft, site.axis
    s, top = axis.scale, shaft.largest_d / 2 * axis.scale + 2 * MARGIN
    found.hollows.append(shapely.box(axis(x - r), -top, axis(x + r), top))
    found.windows.append(freehand((site.window_edge(x - r, -1), -top, site.window_edge(x + r, 1), top)))
    bores = [
        hole.d / 2
        for side in SIDES
        if isinstance(hole := shaft.hole(side), Bore) and shaft.inward(side, x) < (hole.depth or FAR)
    ]
    for sign in (1, -1):
        for radius in (step.d / 2, *bores):
            # Two cylinders meet in hyperbolas, which open along the thinner one.
            across = np.linspace(-min(r, radius), min(r, radius), 13).tolist()
            points = [(t, sign * sqrt(abs(radius**2 - r * r) + t * t)) for t in across]
            curve = points if radius >= r else [(v, u) for u, v in points]
            found.lines.append(line(*((axis(x + u), s * v) for u, v in curve), pen="outline"))
        found.axes.append(line((axis(x), 0), (axis(x), sign * (step.d / 2 * s + STYLE.axis_overrun)), pen="centre"))


def _end_hole(found: Cutouts, site: _Site, side: Side) -> None:
    shaft, axis = site.shaft, site.axis
    hole, s = shaft.hole(side), axis.scale
    if hole is None or isinstance(hole, CentreHole):
        return

    def x(depth: float) -> float:
        return axis(shaft.inward(side, depth))

    profile = hole_profile(hole, shaft.length)
    outward = -1 if side == "left" else 1
    half = [(x(0) + outward, profile[0][1] * s), *((x(depth), r * s) for depth, r in profile)]
    if profile[-1][1]:
        half.append((half[-1][0] - outward, half[-1][1]))
    found.hollows.append(shapely.Polygon(half + [(u, -v) for u, v in reversed(half)]))
    found.lines += [line((x(depth), -r * s), (x(depth), r * s), pen="outline") for depth, r in profile[1:-1]]
    inner = x(profile[-1][0]) - outward * 2 * MARGIN
    if not profile[-1][1]:  # blind
        inner = site.window_edge(shaft.inward(side, profile[-1][0]), -outward, min(MARGIN, 5 * s))
    reach = shaft.largest_d / 2 * s + 2 * MARGIN
    if isinstance(hole, TappedHole):
        r, end = hole.d / 2 * s, x(hole.thread_depth)
        mouth = x(max(profile[0][1] - hole.d / 2, 0))
        found.lines += [line((mouth, sign * r), (end, sign * r)) for sign in (1, -1)]
        found.lines.append(line((end, -r), (end, r), pen="outline"))
        if r + 2 * MARGIN < shaft.step_at(shaft.inward(side, 0)).radius(shaft.inward(side, 0)) * s:
            reach = r + MARGIN
    left, right = sorted((x(0) + outward * 2 * MARGIN, inner))
    found.windows.append(freehand((left, -reach, right, reach)))
