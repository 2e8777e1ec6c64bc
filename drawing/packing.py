"""Spreads the views evenly over the sheet: the main view at the top, the others in rows under it."""

from dataclasses import dataclass

from ..geometry.profile import Point
from .shapes import Box
from .sheet import View

GAPS = (70, 58, 48, 40, 33, 27, 22, 18, 14, 11, 8, 6, 4)  # between views; the widest that fits wins
STRIP = 14.0


@dataclass(frozen=True)
class Footprint:
    """The room that a view takes about its origin: its box, and narrower boxes that follow its contour."""

    box: Box
    parts: tuple[Box, ...]
    level: float = 0.0  # the y that lines up along a row

    @staticmethod
    def of(view: View) -> "Footprint":
        left, bottom, right, top = view.box
        count = max(1, round((right - left) / STRIP))
        width = (right - left) / count
        lows, highs = [top] * count, [bottom] * count
        for item in view.items:
            for shape in item.shapes:
                xs, ys = zip(*shape.points, strict=True)
                low, high = min(ys), max(ys)
                for strip in range(int((min(xs) - left) / width), min(int((max(xs) - left) / width) + 1, count)):
                    lows[strip], highs[strip] = min(lows[strip], low), max(highs[strip], high)
        parts = tuple((left + i * width, lows[i], left + (i + 1) * width, highs[i]) for i in range(count) if lows[i] <= highs[i])
        return Footprint(view.box, parts, 0.0 if view.kind == "section" else (bottom + top) / 2)

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    def at(self, offset: Point) -> list[Box]:
        dx, dy = offset
        return [(a + dx, b + dy, c + dx, d + dy) for a, b, c, d in self.parts]


class _Page:
    def __init__(self, frame: Box, taken: list[Box]) -> None:
        self.frame, self.taken = frame, list(taken)

    def fits(self, shape: Footprint, offset: Point, gap: float, edge: float) -> bool:
        (dx, dy), (left, bottom, right, top) = offset, shape.box
        left, bottom, right, top = left + dx, bottom + dy, right + dx, top + dy
        frame = self.frame
        if left < frame[0] + edge or bottom < frame[1] + edge or right > frame[2] - edge or top > frame[3] - edge:
            return False
        near = [box for box in self.taken if box[0] < right + gap and box[2] > left - gap and box[1] < top + gap and box[3] > bottom - gap]
        return not near or not any(
            a < box[2] + gap and c > box[0] - gap and b < box[3] + gap and d > box[1] - gap
            for a, b, c, d in shape.at(offset)
            for box in near
        )


def pack(frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint]) -> tuple[list[Point], float] | None:
    """The offset of each view, the main one first, and the gap between them; None if they do not fit."""
    if _in_rows(frame, fixed, main, others, GAPS[-1]):
        for gap in GAPS:
            if offsets := _in_rows(frame, fixed, main, others, gap):
                return offsets, gap
    for gap in (8, 4):
        if offsets := _anywhere(frame, fixed, main, others, gap):
            return offsets, 0
    return None


def _main_places(page: _Page, main: Footprint, gap: float, shifts: tuple[float, ...]) -> list[Point]:
    """The highest free place at each shift from the middle toward the left."""
    frame, places = page.frame, []
    edge, near = max(3.0, 0.6 * gap), min(gap, 10.0)
    spare = (frame[2] - frame[0] - main.width) / 2
    for shift in shifts if spare >= 3 else ():
        dx = frame[0] + spare - shift * (spare - min(edge, spare, 15)) - main.box[0]
        dy = frame[3] - edge - main.box[3]
        while dy + main.box[1] >= frame[1]:
            if page.fits(main, (dx, dy), near, 2.99):
                places.append((dx, dy))
                break
            dy -= 3
    # Staying in the middle is worth a little height.
    return sorted(places, key=lambda place: -place[1] + 0.12 * abs(place[0] + main.box[0] - frame[0] - spare))


def _in_rows(frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint], gap: float) -> list[Point] | None:
    page = _Page(frame, fixed)
    places = _main_places(page, main, gap, (0, 0.5, 1))
    if not places:
        return None
    offsets, top, rest = [places[0]], places[0][1] + main.box[1] - gap, others
    if not others:
        return offsets if top >= max(box[3] for box in fixed if box[1] < frame[1] + 70) - 0.4 * gap or gap == GAPS[-1] else None
    page.taken += main.at(places[0])
    while rest:
        row = next((row for count in range(len(rest), 0, -1) if (row := _row(page, rest[:count], top, gap))), None)
        if row is None:
            return None
        for shape, offset in zip(rest, row, strict=False):
            page.taken += shape.at(offset)
        top = min(offset[1] + shape.box[1] for shape, offset in zip(rest, row, strict=False)) - 0.7 * gap
        offsets, rest = offsets + row, rest[len(row) :]
    return offsets


def _row(page: _Page, shapes: list[Footprint], top: float, gap: float) -> list[Point] | None:
    """Side by side on one level, with equal spaces, as wide as the row can be."""
    left, right = page.frame[0], page.frame[2]
    level = top - max(shape.box[3] - shape.level for shape in shapes)
    total, least = sum(shape.width for shape in shapes), min(0.6 * gap, 14.0)
    space = (right - left - total) / (len(shapes) + 1)
    while space >= max(least, 3):
        offsets, x = [], left + space
        for shape in shapes:
            # A short view may rise to the top of the row to clear the text under it.
            choices = ((x - shape.box[0], dy) for dy in (level - shape.level, top - shape.box[3]))
            offset = next((o for o in choices if page.fits(shape, o, max(least, 4), max(least, 3) - 0.01)), None)
            if offset is None or offset[1] + shape.box[1] < page.frame[1] + 0.6 * gap:
                break
            offsets.append(offset)
            x += shape.width + space
        else:
            return offsets
        space -= max(2.0, 0.08 * space)
    return None


def _anywhere(frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint], gap: float) -> list[Point] | None:
    """For a full sheet: each view, largest first, takes the first free place in reading order from under the main view."""
    for shifts in ((0.0,), (1.0,)):
        page = _Page(frame, fixed)
        for first in _main_places(page, main, gap, shifts):
            page.taken += main.at(first)
            offsets: dict[int, Point] = {}
            for index in sorted(range(len(others)), key=lambda i: -others[i].width * (others[i].box[3] - others[i].box[1])):
                offset = _first_free(page, others[index], gap)
                if offset is None:
                    break
                offsets[index] = offset
                page.taken += others[index].at(offset)
            else:
                return _relaxed(frame, fixed, [main, *others], [first, *(offsets[i] for i in range(len(others)))], gap)
    return None


def _first_free(page: _Page, shape: Footprint, gap: float) -> Point | None:
    left, bottom, right, top = page.frame
    for y in range(int(bottom + 4), int(top - shape.box[3] + shape.box[1]), 6):
        for x in range(int(left + 4), int(right - shape.width), 6):
            if page.fits(shape, offset := (x - shape.box[0], y - shape.box[1]), gap, 3):
                return offset
    return None


def _relaxed(frame: Box, fixed: list[Box], shapes: list[Footprint], offsets: list[Point], gap: float) -> list[Point]:
    """Moves each view to the middle of the room that it has, along x and along y."""
    for _ in range(2):
        for index in reversed(range(len(shapes))):
            page = _Page(frame, fixed + [box for i, s in enumerate(shapes) if i != index for box in s.at(offsets[i])])
            for ux, uy in ((1, 0), (0, 1)):
                x, y = offsets[index]
                free = []
                for way in (1, -1):
                    steps = (n for n in range(3, 400, 3) if not page.fits(shapes[index], (x + way * n * ux, y + way * n * uy), gap, 3))
                    free.append(next(steps, 400) - 3)
                shift = (free[0] - free[1]) // 6 * 3
                offsets[index] = (x + shift * ux, y + shift * uy)
    return offsets
