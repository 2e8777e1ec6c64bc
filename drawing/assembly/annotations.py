"""Item numbers, fits, and the overall and connecting sizes of an assembly (GOST 2.109)."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...geometry.assembly import Assembly, Key, Ring
from ...geometry.model import Step
from ...geometry.profile import Point, plain_span
from ..annotate.linear import Span, linear
from ..shapes import Arc, Hatch, Label, Line, Text, bounds, line
from ..sheet import Item, Measure
from ..style import STYLE
from ..wording import Wording
from .parts_list import Entry
from .section import cut_area, key_area

SHELF, SHELF_PITCH = 8.0, 12.0
NARROWEST_FIT = 3.0  # mm of paper; a thinner spacer is a shim, and gets no fit
NUMBER_HEIGHT = 5.0  # a size over that of the dimensions


def pointed_area(assembly: Assembly, entry: Entry) -> BaseGeometry:
    """Where that part's leader may end, in the shaft's millimetres."""
    if isinstance(entry.part, Key):
        return key_area(entry.part)
    if isinstance(entry.part, Ring):
        area = cut_area(assembly, entry.part, 1)
        return area - entry.part.teeth if entry.part.teeth else area

    def bare_length(step: Step) -> float:
        covered = sum(max(min(r.span[1], step.end) - max(r.span[0], step.x), 0) for r in assembly.rings)
        return (step.length - covered) * (0.1 if step.keyway or step.holes else 1)

    step = max(assembly.shaft.steps, key=bare_length)
    low, high = plain_span(step)
    r = min(step.core_radius(low), step.core_radius(high))
    return shapely.box(low, (assembly.shaft.bore_at(step.middle) / 2 + r) / 2, high, 0.9 * r)


def item_numbers(assembly: Assembly, listed: list[Entry], scale: float, top: float) -> list[Item]:
    """On shelves in one row, in the order of their parts, so that no two leaders cross."""
    dots: list[tuple[Point, Entry]] = []
    for entry in listed:
        area = pointed_area(assembly, entry)
        x, y = shapely.get_coordinates(area.representative_point())[0].tolist()
        if isinstance(entry.part, Ring) and entry.part.kind == "bearing":  # off the crossing of its diagonals
            y += (area.bounds[3] - y) / 2
        dots.append(((x * scale, y * scale), entry))
    dots.sort(key=lambda dot: dot[0])
    xs = np.array([x for (x, _), _ in dots]) + 5
    for _ in range(200):
        push = np.maximum(SHELF_PITCH - np.diff(xs), 0) / 2
        xs += np.r_[0, push] - np.r_[push, 0]
    level, ends = top + 9, xs.tolist()
    for _ in range(len(dots) ** 2):
        paths = [shapely.LineString([dot, (x, level)]) for (dot, _), x in zip(dots, ends, strict=True)]
        crossing = next(((a, b) for a in range(len(dots)) for b in range(a) if paths[a].crosses(paths[b])), None)
        if not crossing:
            break
        a, b = crossing
        ends[a], ends[b] = ends[b], ends[a]
    items = []
    for (dot, entry), x in zip(dots, ends, strict=True):
        number = Text(Label(str(entry.number), height=NUMBER_HEIGHT), (x + SHELF / 2, level + STYLE.text_gap))
        items.append(
            Item("note", (line(dot, (x, level), (x + SHELF, level)), Arc(dot, 0.25, pen="outline"), number), tip=dot)
        )
    return items


class _Paper:
    """What is drawn already, for choosing among a dimension's places."""

    def __init__(self, items: list[Item]) -> None:
        self.items = list(items)

    def _cost(self, item: Item, lines: shapely.STRtree, texts: shapely.STRtree, sizes: shapely.STRtree) -> float:
        box, path = shapely.Polygon(item.texts[0].points).buffer(0.4), shapely.LineString(item.shapes[0].points)
        clashes = len(lines.query(box, "intersects")) + len(texts.query([box, path], "intersects")[0])
        lane = path.buffer(1.5)
        along = int(np.sum(shapely.length(shapely.intersection(lines.geometries[lines.query(lane)], lane)) > 6))
        return 100 * (clashes + len(sizes.query(path, "crosses"))) + 10 * along

    def add_best(self, options: list[tuple[Span, list[tuple[float, float, float]]]]) -> None:
        """Each span comes with its places: the line's level, the text's middle, and the cost."""
        shapes = [shape for item in self.items for shape in item.shapes if not isinstance(shape, Hatch)]
        solid = [s for s in shapes if not isinstance(s, Text) and not (isinstance(s, Line) and s.pen == "centre")]
        trees = (
            shapely.STRtree([shapely.LineString(shape.points) for shape in solid]),
            shapely.STRtree([shapely.Polygon(shape.points) for shape in shapes if isinstance(shape, Text)]),
            shapely.STRtree([shapely.LineString(item.shapes[0].points) for item in self.items if item.measure]),
        )
        drawn = [
            (linear(span, level, at, cost).draw()[0], cost) for span, places in options for level, at, cost in places
        ]
        self.items.append(min(drawn, key=lambda pair: self._cost(pair[0], *trees) + pair[1])[0])

    def reach(self, left: float, right: float) -> float:
        """How far below the axis the parts go between two x."""
        return max(
            (
                -i.box[1]
                for i in self.items
                if i.kind == "outline" and i.box[0] < right and i.box[2] > left and i.box[3] <= 0.01
            ),
            default=0,
        )

    @property
    def box(self) -> tuple[float, float, float, float]:
        return bounds([point for item in self.items for point in (item.box[:2], item.box[2:])])


def _fit(paper: _Paper, step: Step, span: tuple[float, float], label: Label, scale: float) -> None:
    """On the shaft where there is room; else its line runs on below the part."""
    low, high = (scale * x for x in (max(span[0], plain_span(step)[0]), min(span[1], plain_span(step)[1])))
    low, high = (low, high) if low < high else (scale * span[0], scale * span[1])
    r, options = step.d / 2 * scale, []
    keys = step.keyway.count if step.keyway and step.keyway.kind != "washer" else 0
    for share in (0.02, 0.98) if keys == 2 else (0.5, 0.65, 0.35, 0.8, 0.2, 0.9):
        x = low + share * (high - low)
        size = Span((x, -r), (x, r), True, label, step.d)
        below = max(paper.reach(x - 6, x + 1), r) + STYLE.arrow + 1.5 + label.width / 2
        inside = [(at, cost) for at, cost in size.text_places() if abs(at) < r]
        options.append(
            (size, [(x, at, cost + abs(share - 0.5)) for at, cost in (*inside, (-below, 6.0), (-below - 8, 8.0))])
        )
    paper.add_best(options)
    if keys == 1:
        paper.items[-1] = _one_arrow(paper.items[-1])


def _one_arrow(item: Item) -> Item:
    """The upper arrow would end in the key, so the line is broken off past the axis (GOST 2.307)."""
    assert item.measure
    path, arrow, _, text = item.shapes
    (x, low), tip = path.points[0], item.measure.points[0]
    loose = (x, max(STYLE.overrun + 1, *(y for _, y in text.points)))
    return Item("dimension", (line((x, low), loose), arrow, text), Measure("half", (loose, tip), item.measure.value))


def _fit_label(ring: Ring, wording: Wording) -> Label:
    seat, spline = ring.seat, ring.seat.spline
    fit = f"{wording.number(seat.d)} {ring.hole}/{seat.fit}"
    if not spline or ring.kind != "wheel":
        return Label(f"⌀{fit}")
    slots = "F8" if spline.fit.endswith("7") else "D9"  # the hub's field for the width, GOST 1139
    inner, b = wording.number(spline.inner_d), wording.number(spline.b)
    return Label(f"D-{spline.teeth}×{inner}×{fit}×{b} {slots}/{spline.fit}")


def _extremes(assembly: Assembly) -> tuple[Point, Point]:
    """The leftmost and the rightmost point below the axis. A hub may stand proud of the shaft's end."""
    shaft = assembly.shaft
    points = [(x, shaft.step_at(x).radius(x)) for x in (0.0, shaft.length)]
    points += [(x, r) for ring in assembly.rings for x, r in shapely.get_coordinates(ring.section).tolist()]
    first, last = (max(points, key=lambda p, way=way: (round(way * p[0], 3), p[1])) for way in (-1, 1))
    return (first[0], -first[1]), (last[0], -last[1])


def dimensions(assembly: Assembly, items: list[Item], scale: float, wording: Wording) -> list[Item]:
    """Returns `items` with the dimensions added."""
    paper, shaft = _Paper(items), assembly.shaft
    for ring in assembly.rings:
        seat = ring.seat
        is_shim = ring.kind == "spacer" and (ring.span[1] - ring.span[0]) * scale < NARROWEST_FIT
        if seat.fit and not seat.cone and not is_shim:
            _fit(paper, seat, ring.span, _fit_label(ring, wording), scale)
    bare = [step for step in shaft.steps if not any(ring.seat is step for ring in assembly.rings)]
    outermost = (shaft.steps[0], shaft.steps[-1])
    ends = [step for step in bare if step.role == "end" or (step in outermost and (step.keyway or step.spline))]
    ends = [step for step in ends if not step.thread and step.length < shaft.length]
    for step in (step for step in ends if not step.cone):
        label = Label(wording.spline(step, step.spline)) if step.spline else wording.diameter(step)
        _fit(paper, step, (step.x, step.end), label, scale)
    overall = _extremes(assembly)
    sides = [overall[0][0] * scale - 4, overall[1][0] * scale + 4]
    for ring in sorted((ring for ring in assembly.rings if ring.pitch_d), key=lambda ring: ring.pitch_d or 0):
        left, _, right, _ = (x * scale for x in (ring.teeth or ring.section).bounds)
        side = int(left + right > shaft.length * scale)
        sides[side] += (-1, 1)[side] * (STYLE.line_pitch + 1)
        r, x, d = (ring.pitch_d or 0) / 2 * scale, (left, right)[side], round(ring.pitch_d or 0, 2)
        size = Span((x, -r), (x, r), True, Label(f"⌀{wording.number(d)}"), d)
        paper.add_best([(size, [(sides[side], at, cost) for at, cost in size.text_places()])])
    level = paper.box[1]
    lengths = [tuple((x, -step.radius(x)) for x in (step.x, step.end)) for step in ends]
    for spans in (lengths, [overall]):
        level -= STYLE.first_line * bool(spans)
        for span in spans:
            first, second = ((x * scale, y * scale) for x, y in span)
            length = round(span[1][0] - span[0][0], 2)
            size = Span(first, second, False, Label(wording.number(length)), length)
            paper.add_best([(size, [(level, at, cost) for at, cost in size.text_places()])])
    return paper.items
