"""From the outline to steps with their corners and grooves, as the tables of a job."""

from dataclasses import dataclass, field
from math import atan2, cos, degrees, dist, pi
from typing import Any

from ..features import SIDES, Chamfer, Corner, Fillet, Groove, Side
from ..profile import Edge, corner_edges, is_sound
from ..standards import UNDERCUTS
from ..table import series
from .contour import JOINT
from .patches import NEAR, snapped

SHORTEST_STEP = 0.5  # mm
LONGEST_FLOOR = 12.0  # of a groove at a shoulder
WIDEST_RING_GROOVE = 5.5
FLATTEST_CHAMFER = 5.0  # degrees


@dataclass
class Surface:
    """A cylinder or a cone, with what has been found on it."""

    line: Edge
    edges: dict[Side, float] = field(default_factory=dict)  # x of its faces
    corners: dict[Side, Corner | None] = field(default_factory=dict)
    grooves: list[dict[str, Any]] = field(default_factory=list)  # their offsets still count from the shaft's end

    @property
    def slope(self) -> float:
        (x0, r0), (x1, r1) = self.line.start, self.line.end
        return (r1 - r0) / (x1 - x0) if abs(r1 - r0) > NEAR else 0.0

    def radius(self, x: float) -> float:
        return self.line.start[1] + self.slope * (x - self.line.start[0])

    def continues(self, other: "Surface") -> bool:
        return not (self.slope or other.slope) and abs(self.radius(0) - other.radius(0)) < NEAR


def _run(edge: Edge) -> float:
    return edge.end[0] - edge.start[0]


def _angle(edge: Edge) -> float:
    return degrees(atan2(abs(edge.end[1] - edge.start[1]), _run(edge)))


def _is_surface(outline: list[Edge], index: int) -> bool:
    edge = outline[index]
    if edge.middle or _run(edge) < 2 * JOINT:
        return False
    beside = [outline[n] if 0 <= n < len(outline) else None for n in (index - 1, index + 1)]
    if _angle(edge) < FLATTEST_CHAMFER:
        sweeps = sorted(other.circle()[3] for other in beside if other and other.middle)
        return not (
            len(sweeps) == 2 and abs(sweeps[0] - pi / 4) < 0.02 and sweeps[1] > 1.5 and _run(edge) < LONGEST_FLOOR
        )
    higher = beside[edge.end[1] > edge.start[1]]
    leads_onto = (
        higher
        and not higher.middle
        and _run(higher) > NEAR
        and (_angle(higher) < FLATTEST_CHAMFER or _run(higher) > _run(edge))
    )
    is_short = _run(edge) <= max(6, 0.35 * max(edge.start[1], edge.end[1]))
    return _run(edge) >= SHORTEST_STEP and not (leads_onto and is_short)


def _candidates(local: list[Edge], slope: float) -> list[Corner]:
    (_, start), (reach, _) = local[0].start, local[-1].end
    radii = [snapped(edge.circle()[1]) for edge in local if edge.middle]
    if len(local) == 1 and not radii:
        return (
            [Chamfer(snapped(reach), round(degrees(atan2(slope * reach - start, reach)), 2), "")]
            if reach > 0.04
            else []
        )
    if len(local) == 1:
        return [Fillet(radii[0], ""), Groove("relief", 0, snapped(radii[0] - start), radii[0], 0, "")]
    if len(radii) != 2:
        return []
    deepest = [snapped(-min(point[axis] for edge in local for point in (edge.start, edge.end))) for axis in (0, 1)]
    return [
        Groove("groove", snapped(reach), deepest[1], radii[0], radii[1], ""),
        Groove("corner-groove", snapped(reach), deepest[1], radii[0], radii[1], ""),
        Groove("face-groove", snapped(start), deepest[0], radii[1], radii[0], ""),
    ]


def _corner(edges: list[Edge], surface: Surface, side: Side) -> Corner | None:
    """The corner that these edges make, if it is one of ours. They run from the face to the surface."""
    face, way = edges[0].start[0], 1 if side == "left" else -1
    local = [edge.mapped(lambda p: (way * (p[0] - face), p[1] - surface.radius(face))) for edge in edges]
    slope = way * surface.slope
    for corner in _candidates(local, slope):
        if isinstance(corner, Groove) and (slope or corner.depth <= 0 or not is_sound(corner)):
            continue
        if isinstance(corner, Chamfer) and not 3 <= corner.angle <= 85:
            continue
        ideal = corner_edges(corner, slope)
        pairs = (
            pair for a, b in zip(ideal, local, strict=False) for pair in zip(a.points(2), b.points(2), strict=False)
        )
        if len(ideal) == len(local) and all(dist(*pair) < JOINT for pair in pairs):
            return corner
    return None


def _part(gap: list[Edge], before: Surface | None, after: Surface | None, at: float) -> None:
    """Shares the edges between two surfaces out as a corner, a face and a corner, losing as few as it can."""
    ways = []
    for first in range(len(gap) + 1) if before else (0,):
        for last in range(first, len(gap) + 1) if after else (len(gap),):
            face = gap[first:last]
            if len(face) > 1 or (face and (face[0].middle or abs(_run(face[0])) > NEAR)):
                continue
            ours = [edge.reversed() for edge in reversed(gap[:first])]
            right = _corner(ours, before, "right") if ours and before else None
            left = _corner(gap[last:], after, "left") if gap[last:] and after else None
            lost = len(ours) * (not right) + len(gap[last:]) * (not left)
            x = gap[first].start[0] if first < len(gap) else gap[-1].end[0] if gap else at
            ways.append(((lost, not face, len(ways)), x, right, left))
    _, x, right, left = min(ways)
    if before:
        before.edges["right"], before.corners["right"] = x, right
    if after:
        after.edges["left"], after.corners["left"] = x, left


def _surfaces(outline: list[Edge]) -> list[Surface]:
    surfaces: list[Surface] = []
    gap: list[Edge] = []
    for index, edge in enumerate(outline):
        if not _is_surface(outline, index):
            gap.append(edge)
            continue
        surface, last = Surface(edge), surfaces[-1] if surfaces else None
        if last and last.continues(surface) and len(gap) == 1 and gap[0].middle and 0 < gap[0].circle()[3] < pi:
            (x, y), r, _, _ = gap[0].circle()
            last.grooves.append({"kind": "relief", "offset": x, "d": snapped(2 * (y - r)), "r": snapped(r)})
        else:
            _part(gap, last, surface, edge.start[0])
            surfaces.append(surface)
        gap = []
    if surfaces:
        _part(gap, surfaces[-1], None, outline[-1].end[0])
    return _with_ring_grooves(surfaces)


def _with_ring_grooves(surfaces: list[Surface]) -> list[Surface]:
    """A narrow, shallow step between two equal ones is a groove in one step."""
    kept: list[Surface] = []
    for surface in surfaces:
        kept.append(surface)
        if len(kept) < 3:
            continue
        before, floor, after = kept[-3:]
        width, sharp = (
            floor.edges["right"] - floor.edges["left"],
            (before.corners["right"], *floor.corners.values(), after.corners["left"]),
        )
        is_sunk = not floor.slope and 0.7 * before.radius(0) < floor.radius(0) < before.radius(0) - 0.05
        if before.continues(after) and is_sunk and width <= WIDEST_RING_GROOVE and not any(sharp):
            groove = {
                "kind": "ring",
                "offset": floor.edges["left"],
                "d": snapped(2 * floor.radius(0)),
                "b": snapped(width),
            }
            before.grooves += [groove, *after.grooves]
            before.edges["right"], before.corners["right"] = after.edges["right"], after.corners["right"]
            del kept[-2:]
    return kept


def _corner_table(corner: Corner | None) -> Any:
    if isinstance(corner, Chamfer):
        return {"kind": "chamfer", "c": corner.length, "angle": corner.angle}
    if isinstance(corner, Fillet):
        return {"kind": "fillet", "r": corner.r}
    if corner is None:
        return "none"
    sizes = {"b": corner.b, "depth": corner.depth, "r": corner.r, "r1": corner.r1}
    return {"kind": corner.kind} | {name: size for name, size in sizes.items() if size}


def _as_thread(step: dict[str, Any]) -> None:
    """A model seldom has the thread itself, but its undercut gives the pitch away."""
    for corner in (step[side] for side in SIDES if step[side] != "none" and step[side]["kind"] == "groove"):
        for row in UNDERCUTS:
            if corner["b"] in (row["width_normal"], row["width_narrow"]) and corner["depth"] == row["d_reduction"] / 2:
                corner["kind"] = "undercut"
                step |= {"role": "thread", "pitch": row["pitch"]}


def _as_bevel(surface: Surface, step: dict[str, Any]) -> dict[str, Any] | None:
    """A cone whose back cone and tip circle give a whole number of teeth of a standard module."""
    back: Side = "left" if surface.slope < 0 else "right"
    corner = surface.corners[back]
    if not isinstance(corner, Chamfer) or corner.angle <= 45:
        return None
    inward = corner.length if back == "left" else -corner.length
    tip, pitch_cone = 2 * surface.radius(surface.edges[back] + inward), round(90 - corner.angle, 2)
    for module in series("module"):
        teeth = tip / module - 2 * cos(pitch_cone * pi / 180)
        tip_cone = pitch_cone + degrees(atan2(2.4 * cos(corner.angle * pi / 180), teeth))
        if abs(teeth - round(teeth)) < 0.02 and abs(tip_cone - _angle(surface.line)) < 0.05:
            gear = {"module": module, "teeth": round(teeth), "cone_angle": pitch_cone, "apex": step["cone"]["apex"]}
            return {"role": "pinion", "length": step["length"], "gear": gear}
    return None


def steps_of(outline: list[Edge]) -> list[dict[str, Any]]:
    """Every corner is stated, "none" too, so that the rules add nothing."""
    steps = []
    for surface in _surfaces(outline):
        left, right = (snapped(surface.edges[side]) for side in SIDES)
        small, large = sorted(snapped(2 * surface.radius(x)) for x in (left, right))
        step: dict[str, Any] = {"role": "free", "d": large, "length": round(right - left, 3)}
        if large - small > 0.05:
            step["cone"] = {"small_d": small, "apex": "right" if surface.slope < 0 else "left"}
        step |= {side: _corner_table(surface.corners[side]) for side in SIDES}
        if surface.grooves:
            step["grooves"] = [groove | {"offset": snapped(groove["offset"] - left)} for groove in surface.grooves]
        _as_thread(step)
        steps.append(("cone" in step and _as_bevel(surface, step)) or step)
    return steps
