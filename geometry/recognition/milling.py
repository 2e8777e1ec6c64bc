"""What is not turned: keyways, splines and cross holes."""

from dataclasses import dataclass
from math import atan2, pi

import numpy as np

from .contour import JOINT
from .patches import ASKEW, NEAR, Array, Patch, circle_through

AXIS = np.array([1.0, 0.0, 0.0])


@dataclass(frozen=True)
class Slot:
    way: Array  # toward which it opens
    b: float
    floor: float  # from the axis
    span: tuple[float, float]  # of an end mill's whole slot, or of a disc's flat floor
    rounded: tuple[bool, bool]  # at the left and at the right
    cutter_d: float | None
    patches: tuple[Patch, ...]


@dataclass(frozen=True)
class Drilled:
    way: Array
    x: float
    d: float


def turn_of(way: Array) -> float:
    """From +y toward +z."""
    return atan2(way[2], way[1]) % (2 * pi)


def walls(patches: list[Patch]) -> list[tuple[Patch, Array, float]]:
    """Flat faces along the axis, each with its normal and its distance from the axis; negative if it faces the axis."""
    flats = (
        (patch, normal) for patch in patches if (normal := patch.flat_normal) is not None and abs(normal[0]) < ASKEW
    )
    return [(patch, normal, float(patch.points[0] @ normal)) for patch, normal in flats]


def _slot(wall: Patch, normal: Array, half: float, patches: list[Patch]) -> Slot | None:
    way = np.cross(AXIS, normal)
    way *= np.sign(wall.points[0] @ way)
    near = [p for p in patches if np.abs(p.nodes @ normal).max() < half + JOINT and (p.nodes @ way).min() > 0]
    for _, _, offset in walls(near):  # of a narrower slot that runs into this one
        if JOINT - half < offset < 0:
            near = [p for p in near if np.abs(p.nodes @ normal).max() > JOINT - offset]
    members, (low, high) = [wall], wall.span
    while touching := [p for p in near if p not in members and p.span[0] < high + JOINT and p.span[1] > low - JOINT]:
        members += touching
        low, high = min(p.span[0] for p in members), max(p.span[1] for p in members)
    if not any(other @ normal < ASKEW - 1 for _, other, _ in walls(members)):
        return None
    floors = [(patch, offset) for patch, other, offset in walls(members) if other @ way > 1 - ASKEW]
    curved = [p for p in members if p.flat_normal is None]
    left, right = (any((sign * p.normals[:, 0]).max() > 0.05 for p in curved) for sign in (1, -1))
    discs = [
        circle_through(np.c_[p.nodes[:, 0], p.nodes @ way]) for p in curved if np.abs(p.normals @ normal).max() < ASKEW
    ]
    if discs and not floors:
        (x, height), r, _ = discs[0]
        return Slot(way, 2 * half, float(height - r), (float(x), float(x)), (True, True), 2 * r, tuple(members))
    if not floors:
        return None
    floor, depth = max(floors, key=lambda found: found[0].area)
    ends = list(floor.span)
    for patch in (
        p for p in curved if np.abs(p.normals @ way).max() < ASKEW
    ):  # a round end's tip has no node of its own
        (x, _), r, _ = circle_through(np.c_[patch.nodes[:, 0], patch.nodes @ normal])
        side = int(patch.normals[:, 0].mean() < 0)
        ends[side] = float(x + (r if side else -r))
    return Slot(
        way, 2 * half, depth, (ends[0], ends[1]), (left, right), 2 * discs[0][1] if discs else None, tuple(members)
    )


def slots_in(patches: list[Patch]) -> list[Slot]:
    """Each starts from a wall that faces the axis, as only a slot's side does."""
    loose = [patch for patch in patches if not patch.is_turned or patch.flat_normal is not None]
    slots: list[Slot] = []
    for wall, normal, offset in sorted(walls(loose), key=lambda found: -found[0].area):
        is_new = offset < -0.2 and not any(wall in slot.patches for slot in slots)
        if is_new and (slot := _slot(wall, normal, -offset, loose)):
            slots.append(slot)
    return sorted(slots, key=lambda slot: slot.span)


def cross_holes_in(patches: list[Patch]) -> list[Drilled]:
    """Those that go right through the axis."""
    found: list[tuple[Drilled, float]] = []
    for patch in (p for p in patches if not p.is_turned and p.flat_normal is None):
        _, spread, axes = np.linalg.svd(patch.normals, full_matrices=False)
        way = axes[2]
        (x, off), r, miss = circle_through(np.c_[patch.nodes[:, 0], patch.nodes @ np.cross(AXIS, way)])
        is_hollow = (patch.normals[:, 0] * (patch.points[:, 0] - x)).sum() < 0
        if spread[2] < 5 * ASKEW and abs(way[0]) < ASKEW and abs(off) < JOINT and miss < JOINT and is_hollow:
            way = way * np.sign(way @ (0, 1, 0.618))
            found += [(Drilled(way, float(x), 2 * r), float(end)) for end in np.sort(patch.nodes @ way)[[0, -1]]]
    holes: list[Drilled] = []
    for hole, _ in found:
        ends = [end for other, end in found if abs(other.x - hole.x) < NEAR and abs(other.d - hole.d) < NEAR]
        if abs(min(ends) + max(ends)) < 1 and not any(abs(other.x - hole.x) < NEAR for other in holes):
            holes.append(hole)
    return holes


def spline_floors(patches: list[Patch], inner_d: float, low: float, high: float) -> list[Patch]:
    """The strips of that diameter between two x."""
    inside = (p for p in patches if low - JOINT < p.span[0] < p.span[1] - JOINT < high)
    return [p for p in inside if np.abs(np.hypot(*p.nodes.T[1:]) - inner_d / 2).max() < JOINT]
