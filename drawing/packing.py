"""Spreads the views evenly over the sheet: the main view at the top, the others in rows under it."""

from dataclasses import dataclass
from itertools import product
from math import ceil, floor

import numpy as np
from numpy.typing import NDArray

from ..geometry.profile import Point
from .shapes import Box
from .sheet import View

Cell = tuple[int, int]
GAPS = (70, 58, 48, 40, 33, 27, 22, 18, 14)  # between views; the widest that fits wins
STRIP = 14.0
CELL = 1.5  # of the grid on which a full sheet is packed
EDGE = 3.0  # the least distance to the frame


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
        parts = tuple(
            (left + i * width, lows[i], left + (i + 1) * width, highs[i]) for i in range(count) if lows[i] <= highs[i]
        )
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


def pack(
    frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint], roughly: bool = False
) -> list[Point] | None:
    """The offset of each view, the main one first; None if they do not fit. `roughly` only asks whether they do."""
    if roughly:
        return _in_rows(frame, fixed, main, others, GAPS[-1]) or _anywhere(frame, fixed, main, others, 4, relax=False)
    if _in_rows(frame, fixed, main, others, GAPS[-1]):
        return next(filter(None, (_in_rows(frame, fixed, main, others, gap) for gap in GAPS)))
    return next(filter(None, (_anywhere(frame, fixed, main, others, gap) for gap in (7, 4))), None)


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


def _free(frame: Box, taken: list[Box], shape: Footprint, gap: float) -> NDArray[np.bool_]:
    """Whether the shape may stand at each offset (column × CELL, row × CELL), less its box's lower left corner."""
    left, bottom, right, top = shape.box
    free = np.zeros((int(frame[2] / CELL) + 2, int(frame[3] / CELL) + 2), bool)

    def cells(low: float, high: float) -> slice:
        return slice(max(ceil(low / CELL), 0), max(floor(high / CELL) + 1, 0))

    free[
        cells(frame[0] + EDGE, frame[2] - EDGE - right + left), cells(frame[1] + EDGE, frame[3] - EDGE - top + bottom)
    ] = True
    for a, b, c, d in shape.at((-left, -bottom)):
        for box in taken:
            free[cells(box[0] - gap - c, box[2] + gap - a), cells(box[1] - gap - d, box[3] + gap - b)] = False
    return free


def _offset(shape: Footprint, cell: Cell) -> Point:
    return cell[0] * CELL - shape.box[0], cell[1] * CELL - shape.box[1]


def _anywhere(
    frame: Box, fixed: list[Box], main: Footprint, others: list[Footprint], gap: float, relax: bool = True
) -> list[Point] | None:
    """For a full sheet: the main view as high as it goes, each other view in the first free place under it."""
    shapes = [main, *others]
    columns, rows = np.nonzero(_free(frame, fixed, main, gap))
    middle = (frame[0] + frame[2] - main.width) / 2 / CELL
    starts = (
        (np.argmin(weight * np.abs(columns - aim) - rows) for aim, weight in ((middle, 0.15), (0, 0.15)))
        if len(rows)
        else ()
    )
    for start, downward in product(starts, (True, False)):
        cells: list[Cell] = [(int(columns[start]), int(rows[start]))]
        taken = fixed + main.at(_offset(main, cells[0]))
        for shape in others:
            xs, ys = np.nonzero(_free(frame, taken, shape, gap))
            if not len(xs):
                break
            over = (ys + (shape.box[3] - shape.box[1]) / CELL - cells[0][1]).clip(
                0
            )  # how far above the main view's foot
            best = np.argmin(3 * over + (0.35 * xs - ys if downward else xs + 0.5 * ys))
            cells.append((int(xs[best]), int(ys[best])))
            taken += shape.at(_offset(shape, cells[-1]))
        else:
            return _relaxed(frame, fixed, shapes, cells, gap) if relax else list(map(_offset, shapes, cells))
    return None


def _relaxed(frame: Box, fixed: list[Box], shapes: list[Footprint], cells: list[Cell], gap: float) -> list[Point]:
    """Moves each view to the middle of the room that it has, then lines up neighbours that are nearly level."""

    def free(index: int) -> NDArray[np.bool_]:
        taken = [box for i, shape in enumerate(shapes) if i != index for box in shape.at(_offset(shape, cells[i]))]
        under_main = (frame[0], cells[0][1] * CELL + 12, frame[2], frame[3])
        top = cells[index][1] * CELL + shapes[index].box[3] - shapes[index].box[1]
        taken += [under_main] * (index > 0 and top + gap < under_main[1])  # a view that is under it stays there
        return _free(frame, fixed + taken, shapes[index], gap - 0.01)

    def centred(line: NDArray[np.bool_], at: int, aim: float | None = None) -> int:
        walls = np.flatnonzero(~line)
        low, high = walls[walls < at].max(initial=-1) + 1, walls[walls > at].min(initial=len(line)) - 1
        return int((low + high) // 2 if aim is None else min(max(round(aim), low), high))

    for _ in range(3):
        for index in reversed(range(len(shapes))):
            mask, (x, y) = free(index), cells[index]
            y = centred(mask[x], y)
            aim = (frame[0] + frame[2] - shapes[0].width) / 2 / CELL if index == 0 else None
            cells[index] = centred(mask[:, y], x, aim), y
    offsets = [_offset(shape, cell) for shape, cell in zip(shapes, cells, strict=True)]
    for index in range(2, len(shapes)):
        for mover, holder in ((index, index - 1), (index - 1, index)):
            lift = offsets[holder][1] + shapes[holder].level - offsets[mover][1] - shapes[mover].level
            row = cells[mover][1] + round(lift / CELL)
            if abs(lift) < 35 and row >= 0 and free(mover)[cells[mover][0], row : row + 1].any():
                cells[mover], offsets[mover] = (cells[mover][0], row), (offsets[mover][0], offsets[mover][1] + lift)
                break
    return offsets
