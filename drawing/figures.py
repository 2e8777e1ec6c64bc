"""Between shapely's geometry and the sheet's shapes; freehand lines; lines and hatching cleared from text."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import dist

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..geometry.profile import Point
from .collisions import EDGE, Element
from .shapes import Arc, Box, Fill, Hatch, Line, Shape
from .sheet import Item
from .style import Pen

CLEARANCE = 0.6  # between a text and the end of a line broken for it
BY_ARROW = 0.8  # between an arrow and a zone's line
CRUMB = 2.0  # a shorter piece of a zone's line shows no dash and dot


def _points(geometry: BaseGeometry) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in shapely.get_coordinates(geometry).tolist())


def lines_of(geometry: BaseGeometry, pen: Pen) -> list[Line]:
    parts = [part for part in shapely.get_parts(geometry) if part.geom_type in ("LineString", "LinearRing")]
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts))) if len(parts) > 1 else parts
    return [Line(_points(part.simplify(0.002)), pen) for part in merged if part.length > 0.02]


def hatches_of(geometry: BaseGeometry) -> list[Hatch]:
    parts = [part for part in shapely.get_parts(geometry) if part.geom_type == "Polygon" and part.area > 0.05]
    return [Hatch(tuple(_points(ring)[:-1] for ring in (p.exterior, *p.interiors))) for p in map(_light, parts)]


def _light(polygon: shapely.Polygon) -> shapely.Polygon:
    light = polygon.simplify(0.01)
    return light if isinstance(light, shapely.Polygon) else polygon


def freehand(box: Box, rounding: float = 4.0) -> BaseGeometry:
    """A rounded box whose border wavers, like a break line drawn by hand."""
    left, bottom, right, top = box
    r = min(rounding, 0.45 * (right - left), 0.45 * (top - bottom))
    border = shapely.box(left + r, bottom + r, right - r, top - r).buffer(r, quad_segs=5).segmentize(1.2)
    x, y = shapely.get_coordinates(border).T
    return shapely.Polygon(np.column_stack([x + 0.45 * np.sin(0.45 * y + 1), y + 0.45 * np.sin(0.4 * x)]))


def edges_of(shapes: Sequence[Shape]) -> list[Element]:
    """Outlines as obstacles, coarsely."""
    elements: list[Element] = []
    for shape in shapes:
        if isinstance(shape, Line | Arc):
            points: list[Point] = list(shape.points)
            if len(points) > 2:
                points = list(_points(shapely.LineString(points).simplify(0.25)))
            elements += [(*a, *b, EDGE) for a, b in pairwise(points) if dist(a, b) > 0.2]
    return elements


def _broken_at_arrows(zone: Line, items: list[Item]) -> list[Line]:
    """A hardened zone's line. It keeps its ends, which bound the zone, and the point of its own note."""
    noted = [item.tip for item in items if item.tip and item.target and item.target.surface == "zone"]
    curved = (item for item in items if item.measure and item.measure.kind in ("radius", "angle"))
    passing = (*(item for item in items if item.tip and item.tip not in noted), *curved)
    heads = [shapely.Polygon(shape.points) for item in passing for shape in item.shapes if isinstance(shape, Fill)]
    whole = shapely.LineString(zone.points)
    holes = shapely.union_all([head.buffer(BY_ARROW) for head in heads if head.dwithin(whole, BY_ARROW)])
    if holes.is_empty or (whole & holes).length > 0.35 * whole.length:  # or too little would be left to read
        return [zone]
    notes = shapely.MultiPoint(noted).buffer(1.0)
    paths = ((piece, shapely.LineString(piece.points)) for piece in lines_of(whole - (holes - notes), "zone"))
    kept = notes | whole.boundary.buffer(0.1)
    return [piece for piece, path in paths if path.length > (0.4 if path.intersects(kept) else CRUMB)]


def cleared(items: list[Item]) -> list[Item]:
    """Breaks centre lines, hatching and extension lines under texts and frames, and zones' lines at arrows."""
    frames = (shape for item in items if item.kind in ("frame", "datum") for shape in item.shapes)
    covers = [shape.points for shape in frames if isinstance(shape, Line) and len(shape.points) > 3]
    covers += [text.points for item in items for text in item.texts]
    if not covers:
        return items
    boxes = shapely.polygons([points[:4] for points in covers])
    tight, loose = shapely.STRtree(boxes), shapely.STRtree(shapely.buffer(boxes, CLEARANCE, join_style="mitre"))

    def clear(shape: Shape) -> list[Shape]:
        if isinstance(shape, Line) and shape.pen == "zone":
            return list(_broken_at_arrows(shape, items))
        if isinstance(shape, Hatch):
            whole = shapely.Polygon(shape.rings[0], shape.rings[1:])
        elif isinstance(shape, Line) and shape.pen in ("centre", "extension"):
            whole = shapely.LineString(shape.points)
        else:
            return [shape]
        hits = (tight if isinstance(shape, Line) and shape.pen == "extension" else loose).query(whole, "intersects")
        if not len(hits):
            return [shape]
        rest = whole.difference(shapely.union_all(loose.geometries.take(hits)))
        if isinstance(shape, Line):
            return [piece for piece in lines_of(rest, shape.pen) if dist(piece.points[0], piece.points[-1]) > 1]
        return [replace(shape, rings=piece.rings) for piece in hatches_of(rest)]

    found = (replace(item, shapes=tuple(piece for shape in item.shapes for piece in clear(shape))) for item in items)
    return [item for item in found if item.shapes]
