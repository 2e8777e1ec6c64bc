"""The assembly in section, without its annotations. A shaft and a key are never cut along their length."""

from dataclasses import replace

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from ...geometry.assembly import Assembly, Key, Ring
from ...geometry.model import Step
from ..axis import Axis
from ..figures import hatches_of, lines_of
from ..outline import Outline
from ..shapes import Hatch, Line, Shape, line
from ..sheet import Item


class _KeyedOutline(Outline):
    def plan_level(self, step: Step) -> float | None:
        """The keys stand where the keyways' plans would."""
        return None


def key_area(key: Key) -> BaseGeometry:
    slot, (left, right) = key.step.keyway, key.span
    bar = shapely.box(left, key.step.keyway_floor, right, key.top)
    if slot and slot.kind == "woodruff" and slot.cutter_d:
        r = slot.cutter_d / 2
        return bar & shapely.Point((left + right) / 2, key.step.keyway_floor + r).buffer(r, 24)
    return bar


def _sides(key: Key) -> tuple[int, ...]:
    return (1, -1)[: key.step.keyway.count if key.step.keyway else 1]


def on_paper(area: BaseGeometry, scale: float, sign: int = 1) -> BaseGeometry:
    return affinity.scale(area, scale, sign * scale, origin=(0, 0))


def cut_area(assembly: Assembly, ring: Ring, sign: int) -> BaseGeometry:
    """Its half-section on that side of the axis, less its keyway."""
    keys = (key for key in assembly.keys if key.reaches(ring.span))
    slots = [shapely.box(ring.span[0] - 1, 0, ring.span[1] + 1, key.slot_top) for key in keys if sign in _sides(key)]
    return ring.section - shapely.union_all(slots) if slots else ring.section


def _edges_beyond(section: BaseGeometry, area: BaseGeometry, metal: BaseGeometry, sign: int) -> list[Shape]:
    """Behind the cut, each corner's circle shows as a line towards the axis, until some metal hides it."""
    seen = []
    for x, y in shapely.get_coordinates(section).tolist():
        ray = shapely.LineString([(x, y), (x, 0)])
        stop = max((abs(v) for _, v in shapely.get_coordinates(ray & metal).tolist()), default=0.0)
        if abs(y) - stop > 0.1:
            seen.append(shapely.LineString([(x, y), (x, sign * stop)]))
    return list(lines_of(shapely.union_all(seen) - area.buffer(0.01), "outline")) if seen else []


def _ring_items(assembly: Assembly, ring: Ring, scale: float, sign: int, metal: BaseGeometry) -> list[Item]:
    area = on_paper(cut_area(assembly, ring, sign), scale, sign)
    shapes: list[Shape] = [*lines_of(area.boundary, "outline")]
    shapes += _edges_beyond(on_paper(ring.section, scale, sign), area, metal, sign)
    left, low, right, high = ring.section.bounds
    if ring.kind == "bearing":  # the simplified picture of GOST 2.420
        for ends in (((left, low), (right, high)), ((left, high), (right, low))):
            shapes += lines_of(on_paper(shapely.LineString(ends), scale, sign) & area, "thin")
        return [Item("outline", tuple(shapes))]
    items = []
    if ring.teeth:
        teeth = on_paper(ring.teeth, scale, sign)
        shapes += lines_of(teeth.boundary & area.buffer(-0.01), "outline")
        area -= teeth
        points = tuple((x * scale, sign * r * scale) for x, r in ring.pitch_line)
        items.append(Item("axis", (Line(points, "centre" if len(points) == 2 else "thin"),)))
    hatch = tuple(replace(piece, leans_left=ring.kind == "spacer") for piece in hatches_of(area))
    return [Item("hatch", hatch), Item("outline", tuple(shapes)), *items]


def _simplified(step: Step) -> Step:
    """Without what is for the part's own drawing: the hardened zone, and the slot of a washer that is not shown."""
    return replace(step, zone=None, keyway=None if step.keyway and step.keyway.kind == "washer" else step.keyway)


def section_items(assembly: Assembly, scale: float) -> list[Item]:
    shaft = replace(assembly.shaft, keyways_up=True, steps=tuple(map(_simplified, assembly.shaft.steps)))
    outline = _KeyedOutline(shaft, Axis(scale))
    half = [point for edge in outline.edges for point in edge.points()]
    body = shapely.Polygon(half + [(x, -y) for x, y in reversed(half)]).buffer(0)
    keys = [on_paper(key_area(key), scale, sign) for key in assembly.keys for sign in _sides(key)]
    hidden = shapely.union_all(keys).buffer(-0.01)
    items = []
    for item in outline.items:
        shapes: list[Shape] = []
        for shape in item.shapes:
            if isinstance(shape, Hatch):
                shapes.append(replace(shape, leans_left=True))
            elif isinstance(shape, Line) and (path := shapely.LineString(shape.points)).intersects(hidden):
                shapes += lines_of(path - hidden, shape.pen)
            else:
                shapes.append(shape)
        items.append(replace(item, shapes=tuple(shapes)))
    items += [
        Item("outline", (line(*map(tuple, shapely.get_coordinates(key).tolist()), pen="outline"),)) for key in keys
    ]
    cut = [on_paper(cut_area(assembly, ring, sign), scale, sign) for ring in assembly.rings for sign in (1, -1)]
    metal = shapely.union_all([area.buffer(-0.005) for area in (body, *keys, *cut)])
    items += [
        item for ring in assembly.rings for sign in (1, -1) for item in _ring_items(assembly, ring, scale, sign, metal)
    ]
    return [item for item in items if item.shapes]
