"""From the holes along the axis to the [ends] and [bore] tables of a job."""

from itertools import pairwise
from math import dist
from typing import Any

from ..features import hole_profile
from ..profile import Point
from ..rules.end_holes import centre_profile, tapped_hole
from ..standards import CENTRE_HOLES, CONICAL_ENDS, THREADS
from .contour import JOINT, Contour
from .patches import NEAR, snapped

CENTRE_SLACK = 0.1  # mm: libraries of CAD programs round a centre hole's sizes in their own ways


def _centre_hole(points: list[Point]) -> dict[str, Any] | None:
    """By its mouth; its pilot may be of any depth."""
    for row in CENTRE_HOLES:
        for form in "AB":
            mouth = centre_profile(row, form)[:-2]
            if len(points) > len(mouth) and all(
                dist(*pair) < CENTRE_SLACK for pair in zip(mouth, points, strict=False)
            ):
                return {"kind": form, "d": row["pilot_d"]}
    return None


def _hole(points: list[Point]) -> Any:
    walls = [(a, b) for a, b in pairwise(points) if abs(a[1] - b[1]) < NEAR < b[0] - a[0]]
    if not walls:
        return "none"
    if centre := _centre_hole(points):
        return centre
    (start, r), (depth, _) = max(walls, key=lambda wall: wall[0][1] ** 2 * (wall[1][0] - wall[0][0]))
    has_chamfer = start > NEAR and points[1] == (start, r) and abs(points[0][1] - r - start) < JOINT
    for d in (d for d in THREADS.column("d_to") if has_chamfer):
        if abs(hole_profile(tapped_hole(d, depth, depth), 0)[2][1] - r) < 0.06:
            thread = [row["l3"] for row in CONICAL_ENDS if (row["hole_d"], row["l4"]) == (d, snapped(depth))]
            return {"kind": "tapped", "d": d, "depth": snapped(depth), "chamfer": snapped(start)} | dict(
                zip(["thread_depth"], thread, strict=False)
            )
    return {"kind": "bore", "d": snapped(2 * r), "depth": snapped(depth)} | (
        {"flat": True} if points[-1][0] - depth < NEAR else {}
    )


def hole_tables(contour: Contour) -> dict[str, Any]:
    """A job has one diameter to a hole, so a stepped one is given by its largest part."""
    walls = [edge for edge in contour.through if abs(edge.start[1] - edge.end[1]) < NEAR and not edge.middle]
    if walls:
        return {"bore": {"d": snapped(2 * max(walls, key=lambda e: abs(e.start[0] - e.end[0])).start[1])}}
    return {"ends": {"left": _hole(contour.left), "right": _hole(contour.right)}}
