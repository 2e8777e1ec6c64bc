"""Spreads the views evenly over the sheet: the main view at the top, the others in rows under it."""

from typing import NamedTuple

from ..geometry.profile import Point
from .footprint import Footprint
from .shapes import Box
from .tight_packing import first_fit, pack_tightly

GAPS = (70, 58, 48, 40, 33, 27, 22, 18, 14)  # between views; the widest that fits wins


class Packing(NamedTuple):
    offsets: list[Point]  # the main view's first
    disorder: float  # nothing for whole rows


class _Page:
    def __init__(self, frame: Box, taken: list[Box]) -> None:
        self.frame, self.taken = frame, list(taken)

    def fits(self, shape: Footprint, offset: Point, gap: float, edge: float) -> bool:
        (dx, dy), (left, bottom, right, top) = offset, shape.box
        left, bottom, right, top = left + dx, bottom + dy, right + dx, top + dy
        frame = self.frame
        if left < frame[0] + edge or bottom < frame[1] + edge or right > frame[2] - edge or top > frame[3] - edge:
            return False
        near = [
            box
            for box in self.taken
            if box[0] < right + gap and box[2] > left - gap and box[1] < top + gap and box[3] > bottom - gap
        ]
        return not near or not any(
            a < box[2] + gap and c > box[0] - gap and b < box[3] + gap and d > box[1] - gap
            for a, b, c, d in shape.at(offset)
            for box in near
        )


def might_fit(frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint]) -> bool:
    return bool(_in_rows(frame, fixed, main, others, GAPS[-1]) or first_fit(frame, fixed, [main, *others]))


def pack(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> Packing | None:
    main, *others = shapes
    if _in_rows(frame, fixed, main, others, GAPS[-1]):
        return Packing(next(filter(None, (_in_rows(frame, fixed, main, others, gap) for gap in GAPS))), 0.0)
    found = pack_tightly(frame, fixed, [main, *others])
    return Packing(*found) if found else None


def _main_places(page: _Page, main: Footprint, gap: float, shifts: tuple[float, ...]) -> list[Point]:
    """The highest free place at each shift from the middle toward the left."""
    frame, places = page.frame, []
    edge, near = max(3.0, 0.6 * gap), min(gap, 10.0)
    spare = (frame[2] - frame[0] - main.width) / 2
    margin = min(edge, spare, 15)
    middle = min(max(main.centred_in(frame), frame[0] + margin), frame[2] - margin - main.width)
    for shift in shifts if spare >= 3 else ():
        dx = middle - shift * (middle - frame[0] - margin) - main.box[0]
        dy = frame[3] - edge - main.box[3]
        while dy + main.box[1] >= frame[1]:
            if page.fits(main, (dx, dy), near, 2.99):
                places.append((dx, dy))
                break
            dy -= 3
    # Staying in the middle is worth a little height.
    return sorted(places, key=lambda place: -place[1] + 0.12 * abs(place[0] + main.box[0] - middle))


def _in_rows(frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint], gap: float) -> list[Point] | None:
    page = _Page(frame, fixed)
    places = _main_places(page, main, gap, (0, 0.5, 1))
    if not places:
        return None
    offsets, top, rest = [places[0]], places[0][1] + main.box[1] - gap, others
    if not others:
        return offsets if top >= max(box[3] for box in fixed if box[1] < frame[1] + 70) else None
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
            # Details hang from the top of the row; a small section may rise to it to clear the text under it.
            choices = ((x - shape.box[0], dy) for dy in (*[level] * (not shape.level), top - shape.box[3]))
            offset = next((o for o in choices if page.fits(shape, o, max(least, 4), max(least, 3) - 0.01)), None)
            if offset is None or offset[1] + shape.box[1] < page.frame[1] + 0.6 * gap:
                break
            offsets.append(offset)
            x += shape.width + space
        else:
            return offsets
        space -= max(2.0, 0.08 * space)
    return None
