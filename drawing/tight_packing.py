"""Packs a full sheet, where whole rows do not fit: level runs of views, in letter order, around the title block."""

from collections.abc import Iterator
from itertools import pairwise, product
from math import ceil, inf

import numpy as np
from numpy.typing import NDArray

from ..geometry.profile import Point
from .footprint import Footprint
from .shapes import Box

Cell = tuple[int, int]  # of a view: the column of its box's left side, and the row of its level
Mask = NDArray[np.bool_]
Ranges = NDArray[np.intp]  # rows of a first column and row, and those past the last
CELL = 1.5
EDGE = 3.0  # the least distance to the frame
GAPS = ((8.0, 0.0), (4.0, 1.2))  # between views, and the disorder that it counts as
RUN, STRAY = 1.0, 6.0  # the disorder of one more run, and of one that is out of reading order
SLACK = 2.2  # a packing with so much more disorder may yet fill the sheet better
BESIDE_MAIN = 12.0  # a view may rise this far over the main view's foot and still be under it
MOST_TRIES = 10  # runs that are searched from, for each gap and place of the main view


def _offset(shape: Footprint, cell: Cell) -> Point:
    return cell[0] * CELL - shape.box[0], cell[1] * CELL - shape.level


def _cells(ranges: NDArray[np.float64], size: Cell) -> Ranges:
    """Of the grid, that lie in each range of offsets."""
    ranges = ranges.reshape(-1, 4) / CELL
    whole = np.floor(ranges) + 1
    whole[:, :2] = np.ceil(ranges[:, :2])
    whole = np.minimum(np.maximum(whole, 0), size * 2).astype(np.intp)
    return whole[(whole[:, 0] < whole[:, 2]) & (whole[:, 1] < whole[:, 3])]


def _inside(frame: Box, shape: Footprint) -> Mask:
    """The cells at which the shape is inside the frame."""
    size = int(frame[2] / CELL) + 2, int(frame[3] / CELL) + 2
    room = np.add(frame, (EDGE, EDGE, -EDGE, -EDGE)) - shape.box - _offset(shape, (0, 0)) * 2
    free = np.zeros(size, bool)
    for a, b, c, d in _cells(room, size).tolist():
        free[a:c, b:d] = True
    return free


def _clear(free: Mask, taken: list[Box], shape: Footprint, gap: float, column: int = -1, row: int = -1) -> Mask:
    """Less the cells at which the shape meets something. With a column or a row, only that one is worked out."""
    free = free.copy()
    grown = np.add(np.reshape(taken, (-1, 1, 4)), (-gap, -gap, gap, gap))
    parts = np.add(shape.parts, _offset(shape, (0, 0)) * 2)
    blocked = _cells(grown - parts[:, [2, 3, 0, 1]], (free.shape[0], free.shape[1]))
    for axis, at in enumerate((column, row)):
        if at >= 0:
            blocked = blocked[(blocked[:, axis] <= at) & (at < blocked[:, axis + 2])]
    for a, b, c, d in blocked.tolist():
        free[a:c, b:d] = False
    return free


def _free(frame: Box, taken: list[Box], shape: Footprint, gap: float) -> Mask:
    """Whether the shape may stand at each cell."""
    return _clear(_inside(frame, shape), taken, shape, gap)


def _main_cells(frame: Box, fixed: list[Box], main: Footprint, gap: float) -> list[Cell]:
    """As high as it goes: in the middle, at the left, at the right."""
    columns, rows = np.nonzero(_free(frame, fixed, main, gap))
    aims = (main.centred_in(frame), frame[0], frame[2]) if len(rows) else ()
    best = (np.argmin(0.15 * np.abs(columns - aim / CELL) - rows) for aim in aims)
    return list(dict.fromkeys((int(columns[i]), int(rows[i])) for i in best))


def _foot(main: Footprint, cell: Cell) -> float:
    return _offset(main, cell)[1] + main.box[1]


def first_fit(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> list[Cell] | None:
    """Each view in the first free place, in any order. The main view is the first shape."""
    main, gap = shapes[0], GAPS[-1][0]
    for start, downward in product(_main_cells(frame, fixed, main, gap)[:2], (True, False)):
        cells, taken = [start], fixed + main.at(_offset(main, start))
        for shape in shapes[1:]:
            xs, ys = np.nonzero(_free(frame, taken, shape, gap))
            if not len(xs):
                break
            over = (ys + (shape.box[3] - shape.level - _foot(main, start)) / CELL).clip(0)
            best = np.argmin(3 * over + (0.35 * xs - ys if downward else xs + 0.5 * ys))
            cells.append((int(xs[best]), int(ys[best])))
            taken += shape.at(_offset(shape, cells[-1]))
        else:
            return cells
    return None


class _Runs:
    """A depth-first search for the least disorder, bounded by counts."""

    def __init__(self, frame: Box, fixed: list[Box], shapes: list[Footprint]) -> None:
        self.frame, self.fixed, self.shapes = frame, fixed, shapes
        self.limit, self.tries = inf, 0
        self.found: dict[tuple[bool, ...], tuple[float, list[Cell], float]] = {}  # the best with each set of runs
        self.masks: dict[tuple[int, float, tuple[Cell, ...]], Mask] = {}
        for gap, cost in GAPS:
            self.advances = [ceil(one.advance(other, gap) / CELL + 0.01) for one, other in pairwise(shapes[1:])]
            for start in _main_cells(frame, fixed, shapes[0], gap):
                self.tries = MOST_TRIES
                self._extend([start], cost + 0.08 * abs(start[0] * CELL - shapes[0].centred_in(frame)), gap)

    def _extend(self, cells: list[Cell], disorder: float, gap: float) -> None:
        if len(cells) == len(self.shapes):
            runs = tuple(before[1] == after[1] for before, after in pairwise(cells))
            self.found[runs] = min(self.found.get(runs, (inf, cells, gap)), (disorder, cells, gap))
            self.limit = min(self.limit, disorder + SLACK)
        elif self.tries and disorder + RUN * (len(cells) > 1) < self.limit:
            self.tries -= 1
            for cost, run in sorted(self._next_runs(cells, gap), key=lambda found: found[0] - RUN * len(found[1])):
                self._extend(cells + run, disorder + cost, gap)

    def _room_for(self, index: int, gap: float, cells: tuple[Cell, ...]) -> Mask:
        """Where a view may stand, when the first ones stand at these cells."""
        if (index, gap, cells) not in self.masks:
            shape = self.shapes[index]
            if cells:
                last = self.shapes[len(cells) - 1]
                free = _clear(self._room_for(index, gap, cells[:-1]), last.at(_offset(last, cells[-1])), shape, gap)
            else:
                free = _free(self.frame, self.fixed, shape, gap)
            self.masks[index, gap, cells] = free
        return self.masks[index, gap, cells]

    def _next_runs(self, cells: list[Cell], gap: float) -> Iterator[tuple[float, list[Cell]]]:
        """The longest runs that may follow, with the disorder that each adds."""
        columns, rows = (np.arange(int(self.frame[side] / CELL) + 2, dtype=np.int16) for side in (2, 3))
        ceiling, (x, y) = _foot(self.shapes[0], cells[0]) + BESIDE_MAIN, cells[-1]
        # Each way: the first column, and the disorder at each row. A run starts as high as it can.
        down = 0.001 * (rows[-1] - rows)
        ways = [(0, down)]
        if len(cells) > 1:
            onward = x + int(0.6 * self.shapes[len(cells) - 1].width / CELL)
            ways = [(onward, RUN + 0.015 * np.abs(rows - y)), (0, 1.6 * RUN + down + STRAY * (rows > y - 30 / CELL))]
        for first, costs in ways:
            starts, places, found = np.full(len(rows), first), [], []
            for index, shape in enumerate(self.shapes[len(cells) :], len(cells)):
                free = self._room_for(index, gap, tuple(cells)) & (columns[:, None] >= starts.astype(np.int16))
                over = (rows * CELL + shape.box[3] - shape.level - ceiling).clip(0)
                costs = np.where(free.any(axis=0), costs + 0.04 * over, inf)
                if costs[row := int(costs.argmin())] == inf:
                    break
                places.append(free.argmax(axis=0))
                found.append((float(costs[row]), [(int(place[row]), row) for place in places]))
                if index + 1 < len(self.shapes):
                    starts = places[-1] + self.advances[index - 1]
            yield from found[-2:]


def pack_tightly(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> list[tuple[list[Point], float]]:
    """A few sets of offsets, each with its disorder. The main view is the first shape."""
    runs = _Runs(frame, fixed, shapes)
    found = [each for each in sorted(runs.found.values()) if each[0] < runs.limit][:3]
    if not found and (cells := first_fit(frame, fixed, shapes)):
        found = [(2 * STRAY, cells, GAPS[-1][0])]
    return [(_relaxed(frame, fixed, shapes, cells, gap), disorder) for disorder, cells, gap in found]


def _centred(line: Mask, at: int, aim: float | None = None) -> int:
    """The middle of the free stretch around `at`, or its cell nearest to `aim`."""
    walls = np.flatnonzero(~line)
    low, high = walls[walls < at].max(initial=-1) + 1, walls[walls > at].min(initial=len(line)) - 1
    return int((low + high) // 2 if aim is None else min(max(round(aim), low), high))


def _relaxed(frame: Box, fixed: list[Box], shapes: list[Footprint], cells: list[Cell], gap: float) -> list[Point]:
    """Moves each view to the middle of the room that it has; a run rises and falls as one."""
    runs, rooms = [[0]], [_free(frame, fixed, shape, gap - 0.01) for shape in shapes]
    for index in range(1, len(cells)):
        runs += [[]] * (index == 1 or cells[index][1] != cells[index - 1][1])
        runs[-1].append(index)

    def free(index: int, moving: list[int], column: int = -1, row: int = -1) -> Mask:
        taken = [box for i, shape in enumerate(shapes) if i not in moving for box in shape.at(_offset(shape, cells[i]))]
        ceiling = _foot(shapes[0], cells[0]) + BESIDE_MAIN
        if index and _offset(shapes[index], cells[index])[1] + shapes[index].box[3] + gap < ceiling:
            taken.append((frame[0], ceiling, frame[2], frame[3]))  # a view that is under the main one stays there
        return _clear(rooms[index], taken, shapes[index], gap - 0.01, column, row)

    for _ in range(3):
        before = cells.copy()
        for run in reversed(runs):
            column = np.logical_and.reduce([free(index, run, cells[index][0])[cells[index][0]] for index in run])
            y = _centred(column, cells[run[0]][1])
            for index in run:
                cells[index] = cells[index][0], y
            for index in reversed(run):
                aim = None if index else shapes[0].centred_in(frame) / CELL
                cells[index] = _centred(free(index, [index], row=y)[:, y], cells[index][0], aim), y
        if cells == before:
            break
    return list(map(_offset, shapes, cells))
