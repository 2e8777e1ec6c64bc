"""The meridian of the turned faces: the outline, and the holes along the axis."""

from dataclasses import dataclass
from itertools import pairwise
from math import dist

import numpy as np
import shapely

from ..findings import refuse
from ..messages import msg
from ..profile import Edge, Point
from .patches import NEAR, Patch, circle_through

JOINT = 4 * NEAR


@dataclass(frozen=True)
class Contour:
    outline: list[Edge]  # from the left face's rim to the right one's
    left: list[Point]  # a blind hole, as (depth, radius) from the face inward
    right: list[Point]
    through: list[Edge]  # a hole from end to end
    length: float


def trace(edge: Edge) -> shapely.LineString:
    return shapely.LineString(edge.points(64))


def _edge(patch: Patch) -> Edge | None:
    """A line or an arc; any other curve is taken as its chord, and is then named as not kept."""
    flat, inside = np.c_[patch.nodes[:, 0], np.hypot(*patch.nodes.T[1:])], patch.section
    if np.ptp(flat[:, 0]) > NEAR:
        flat = np.vstack([flat, inside])
    elif inside[:, 1].min() < flat[:, 1].min() - NEAR:
        flat = np.vstack([flat, (flat[0, 0], 0)])  # a disc has no node at its centre
    _, _, axes = np.linalg.svd(flat - flat.mean(axis=0), full_matrices=False)
    along, off = ((flat - flat.mean(axis=0)) @ axes.T).T
    centre, r, miss = circle_through(flat)
    middle = None
    if np.ptp(off) > NEAR and miss < NEAR:
        offsets = (flat - centre) @ (1, 1j)
        towards = offsets.mean() / abs(offsets.mean())
        along = np.angle(offsets / towards)
        half_way = r * towards * np.exp(0.5j * (along.min() + along.max()))
        middle = (float(centre[0] + half_way.real), float(centre[1] + half_way.imag))
    start, end = ((float(x), float(y)) for x, y in flat[[along.argmin(), along.argmax()]])
    return Edge(start, end, middle) if dist(start, end) > JOINT else None


def _chain(edges: list[Edge]) -> list[Edge]:
    """The one way round the metal. Halves of a face coincide, and the floors of splines end in mid-air."""
    kept: list[Edge] = []
    for edge in sorted(edges, key=lambda edge: -trace(edge).length):
        probes = shapely.points([edge.start, edge.end, edge.points(2)[1]])
        if not any(shapely.distance(trace(other), probes).max() < JOINT for other in kept if _overlap(edge, other)):
            kept.append(edge)

    def meets(point: Point, own: Edge) -> bool:
        return point[1] < JOINT or any(
            min(dist(point, e.start), dist(point, e.end)) < JOINT for e in kept if e is not own
        )

    # A cross hole that is wider than a bore cuts it in two.
    ends = sorted(p for e in kept if abs(e.start[1] - e.end[1]) < NEAR for p in (e.start, e.end) if not meets(p, e))
    kept += [
        Edge(a, b)
        for a, b in pairwise(ends)
        if abs(a[1] - b[1]) < NEAR and not any({a, b} == {e.start, e.end} for e in kept)
    ]
    while loose := [edge for edge in kept if not (meets(edge.start, edge) and meets(edge.end, edge))]:
        kept = [edge for edge in kept if edge not in loose]
    ways = [way for edge in kept for way in (edge, edge.reversed())]
    # From the left face outward, or from the leftmost point where there is no face.
    chain = [min(ways, key=lambda e: (round(e.start[0], 2), round(e.end[0], 2), -e.end[1]))] if ways else []
    for _ in range(2):
        used = {*chain, *(edge.reversed() for edge in chain)}
        while chain and (onward := [e for e in ways if e not in used and dist(e.start, chain[-1].end) < JOINT]):
            chain.append(max(onward, key=lambda edge: edge.end[1]))
            used |= {chain[-1], chain[-1].reversed()}
        chain = [edge.reversed() for edge in reversed(chain)]
    return _straightened(chain)


def _overlap(a: Edge, b: Edge) -> bool:
    return abs(a.start[0] + a.end[0] - b.start[0] - b.end[0]) < abs(b.start[0] - b.end[0]) + 2


def _straightened(chain: list[Edge]) -> list[Edge]:
    """Joins the pieces of one line or one arc."""
    joined = chain[:1]
    for edge in chain[1:]:
        last = joined[-1]
        if last.middle and edge.middle and dist(last.circle()[0], edge.circle()[0]) < JOINT:
            joined[-1] = Edge(last.start, edge.end, last.end)
        elif (
            not (last.middle or edge.middle)
            and trace(Edge(last.start, edge.end)).distance(shapely.Point(last.end)) < NEAR
        ):
            joined[-1] = Edge(last.start, edge.end)
        else:
            joined.append(edge)
    return joined


def contour_of(patches: list[Patch]) -> Contour:
    chain = _chain([edge for patch in patches if patch.is_turned and (edge := _edge(patch))])
    length = max((edge.end[0] for edge in chain), default=0.0)
    last = next((n for n, edge in enumerate(chain) if edge.end[0] > length - NEAR), 0)
    first = max((n for n, edge in enumerate(chain[: last + 1]) if edge.start[0] < NEAR), default=None)
    if first is None or length < max(patch.span[1] for patch in patches) - JOINT:
        raise refuse(
            msg(
                "this part is not a shaft, or its turned faces do not join into one outline. Suppress modelled "
                "threads, squares and teeth that leave no round surface, and export the part again."
            )
        )
    before, after = chain[:first], chain[last + 1 :]
    if dist(chain[0].start, chain[-1].end) < JOINT:
        return Contour(chain[first : last + 1], [], [], after, length)

    def hole(points: list[Point]) -> list[Point]:
        """Without the face itself."""
        inside = [n for n, (depth, _) in enumerate(points) if depth > NEAR]
        return points[max(inside[0] - 1, 0) :] if inside else []

    left = hole([edge.start for edge in reversed(before)])
    return Contour(chain[first : last + 1], left, hole([(length - e.end[0], e.end[1]) for e in after]), [], length)
