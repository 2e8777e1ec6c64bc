"""The primitives of a sheet, in paper millimetres with y up."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, degrees, hypot, radians, sin

from ..geometry.profile import Edge, Point
from . import font
from .style import STYLE, Pen

Box = tuple[float, float, float, float]  # left, bottom, right, top


def shifted(points: tuple[Point, ...], dx: float, dy: float) -> tuple[Point, ...]:
    return tuple((x + dx, y + dy) for x, y in points)


def bounds(points: "list[Point] | tuple[Point, ...]") -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def corners(box: Box) -> tuple[Point, ...]:
    left, bottom, right, top = box
    return (left, bottom), (right, bottom), (right, top), (left, top)


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    pen: Pen = "thin"

    def moved(self, dx: float, dy: float) -> "Line":
        return Line(shifted(self.points, dx, dy), self.pen)


@dataclass(frozen=True)
class Arc:
    """Counter-clockwise from `start` through `sweep` degrees."""

    centre: Point
    r: float
    start: float = 0.0
    sweep: float = 360.0
    pen: Pen = "thin"

    def moved(self, dx: float, dy: float) -> "Arc":
        return replace(self, centre=(self.centre[0] + dx, self.centre[1] + dy))

    @cached_property
    def points(self) -> tuple[Point, ...]:
        pieces = max(4, int(self.sweep / 5))
        return tuple(polar(self.centre, self.r, self.start + self.sweep * i / pieces) for i in range(pieces + 1))


@dataclass(frozen=True)
class Fill:
    """A black triangle."""

    points: tuple[Point, ...]

    def moved(self, dx: float, dy: float) -> "Fill":
        return Fill(shifted(self.points, dx, dy))


@dataclass(frozen=True)
class Hatch:
    """Lines at 45° inside the first ring and outside the others."""

    rings: tuple[tuple[Point, ...], ...]
    leans_left: bool = False  # to tell a part from its neighbour

    def moved(self, dx: float, dy: float) -> "Hatch":
        return replace(self, rings=tuple(shifted(ring, dx, dy) for ring in self.rings))

    @property
    def points(self) -> tuple[Point, ...]:
        return self.rings[0]


@dataclass(frozen=True)
class Label:
    """One line of text. Deviations stand over each other after `text`, and `tail` follows them."""

    text: str
    upper: str = ""
    lower: str = ""
    tail: str = ""
    height: float = STYLE.text
    squeeze: float = 1.0

    @cached_property
    def runs(self) -> tuple[tuple[str, float, float, float], ...]:
        """(text, x, y, height) of each piece, from the left end of the baseline."""
        h = self.height
        runs = [(self.text, 0.0, 0.0, h)]
        if self.upper or self.lower:
            small, x = h * STYLE.deviation, font.text_width(self.text, h) + 0.1 * h
            runs += [(self.upper, x + 0.16 * h, 0.6 * h, small), (self.lower, x - 0.06 * h, -0.3 * h, small)]
            wide = max(font.text_width(self.upper, small), font.text_width(self.lower, small))
            runs.append((self.tail, x + wide + 0.2 * h, 0.0, h))
        return tuple(run for run in runs if run[0])

    @cached_property
    def advance(self) -> float:
        return self.squeeze * max((x + font.text_width(text, h) for text, x, _, h in self.runs), default=0.0)

    @cached_property
    def width(self) -> float:
        """With room for a wider font and for the slant."""
        return self.advance * STYLE.slack + 0.1 * self.height

    @cached_property
    def ascent(self) -> float:
        return max((y + font.ascent(text, h) for text, _, y, h in self.runs), default=self.height)

    @cached_property
    def descent(self) -> float:
        return max(0.0, max((font.descent(text, h) - y for text, _, y, h in self.runs), default=0.0))

    @cached_property
    def lift(self) -> float:
        """From the line that it stands on to its baseline."""
        return max(STYLE.text_gap, self.descent + 0.6)


@dataclass(frozen=True)
class Text:
    """`at` is on the baseline: its middle, or its left end if not `centred`."""

    label: Label
    at: Point
    angle: float = 0.0
    centred: bool = True

    def moved(self, dx: float, dy: float) -> "Text":
        return replace(self, at=(self.at[0] + dx, self.at[1] + dy))

    def point(self, x: float, y: float) -> Point:
        """From the text's own axes to the sheet's."""
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        return self.at[0] + x * c - y * s, self.at[1] + x * s + y * c

    @cached_property
    def points(self) -> tuple[Point, ...]:
        left = -self.label.width / 2 if self.centred else 0.0
        box = (left, -self.label.descent, left + self.label.width, self.label.ascent)
        return tuple(self.point(x, y) for x, y in corners(box))


Shape = Line | Arc | Fill | Hatch | Text


def polar(centre: Point, r: float, angle: float) -> Point:
    return centre[0] + r * cos(radians(angle)), centre[1] + r * sin(radians(angle))


def line(*points: Point, pen: Pen = "thin") -> Line:
    return Line(points, pen)


def rectangle(box: Box, pen: Pen = "thin") -> Line:
    return Line((*corners(box), box[:2]), pen)


def arrowhead(tip: Point, source: Point, size: float = 1.0) -> Fill:
    """Points at `tip`, coming from the direction of `source`."""
    dx, dy = source[0] - tip[0], source[1] - tip[1]
    along, across = size * STYLE.arrow / hypot(dx, dy), size * STYLE.arrow_half_width / hypot(dx, dy)
    x, y = tip[0] + dx * along, tip[1] + dy * along
    return Fill((tip, (x - dy * across, y + dx * across), (x + dy * across, y - dx * across)))


def from_edge(edge: Edge, pen: Pen = "outline") -> Line | Arc:
    if not edge.middle:
        return line(edge.start, edge.end, pen=pen)
    centre, r, first, sweep = edge.circle()
    return Arc(centre, r, degrees(min(first, first + sweep)), degrees(abs(sweep)), pen)
