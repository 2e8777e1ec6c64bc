"""Spreads the views evenly over the sheet: the main view at the top, the others in rows under it.

The title block and the requirements part the foot of the sheet into two bays: a deep one on the left, and a
shallow one over the requirements. A row runs across both, or stands in one.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import accumulate, combinations, pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from ..geometry.profile import Point
from .footprint import Footprint
from .shapes import Box
from .tight_packing import EDGE, STRAY, first_fit, pack_tightly

# The rows in letter order, each Across, Left or Right, and the disorder of reading them so.
PLANS = {"A": 0.0, "L": 0.0, "AA": 0.2, "AL": 0.2, "LL": 0.2, "LR": 0.3, "AAA": 0.4, "AAL": 0.4, "ALL": 0.4}
PLANS |= {"ALR": 0.6, "LLR": 0.7, "LRL": 0.6, "LRR": 0.7, "LLRR": 1.0}
LEAST_GAP, GOOD_GAP = 4.0, 14.0  # between views
MARGIN, SIDE = 0.6, 0.8  # of a gap: at the frame's top and bottom, and at a bay's sides
NOTCH, NOTCHED = 85.0, 1.0  # the width of the requirements' short lines, and the disorder of standing beside them
EMPTY = 0.3  # the disorder of each millimetre by which the sheet's points are, on the whole, far from anything
SUNK = 0.2  # of each millimetre by which a view reaches down into the requirements' column
TIGHT = 4.0  # the disorder of views that only just fit
JUMBLED = 3.0  # five views or more that are packed with such disorder are worth a larger sheet
MOST_TRIED = 40  # arrangements, those with the most even gaps


class Packing(NamedTuple):
    offsets: list[Point]  # the main view's first
    disorder: float
    gap: float  # the narrowest
    rows: tuple[slice, ...] = ()  # of views, with nothing else over them up to the highest
    in_order: bool = True
    jumbled: bool = False  # so far out of it that a larger sheet is better


class _Row(NamedTuple):
    views: range
    advances: list[float]  # from each view's left side to the next one's, with no space between them
    width: float
    over: float  # its level
    under: float


class _Ceiling(NamedTuple):
    """The highest place of the main view at one x."""

    offset: Point
    disorder: float


def might_fit(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> bool:
    return fit_in_rows(frame, fixed, shapes) or bool(first_fit(frame, fixed, shapes))


def fit_in_rows(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> bool:
    return any(_arrangements(frame, fixed, shapes))


def pack(frame: Box, fixed: list[Box], shapes: list[Footprint], tightly: bool) -> Packing | None:
    """The main view is the first shape. With `tightly`, views that will not stand in rows are fitted in somehow."""
    found = sorted(_arrangements(frame, fixed, shapes), key=lambda each: each.disorder - 0.05 * each.gap)
    found = found[:MOST_TRIED]
    if tightly and all(each.gap < 1.25 * LEAST_GAP for each in found):
        for offsets, disorder in pack_tightly(frame, fixed, shapes):
            jumbled = disorder > (JUMBLED if len(shapes) > 5 else STRAY)
            found.append(Packing(offsets, disorder + TIGHT, LEAST_GAP, (), disorder < 2.5, jumbled))
    low = _over_title_block(frame, fixed)
    wall, floor = low[0][0], max(box[3] for box in low)

    def judged(packing: Packing) -> Packing:
        parts = [part for shape, offset in zip(shapes, packing.offsets, strict=True) for part in shape.at(offset)]
        lowest = min((bottom for _, bottom, right, _ in parts if right > wall), default=floor)
        more = EMPTY * _emptiness(frame, fixed, shapes, packing.offsets) + SUNK * max(floor - lowest, 0)
        return packing._replace(disorder=packing.disorder + more)

    return min(map(judged, found), key=lambda each: each.disorder, default=None)


def _over_title_block(frame: Box, fixed: list[Box]) -> list[Box]:
    """The title block, and the requirements that stand on it."""
    low = [min(fixed, key=lambda box: box[1])]
    for box in sorted(fixed, key=lambda box: box[1]):
        low += [box] * (box[0] >= low[0][0] and box[1] < low[-1][3] + 6 and box[2] < frame[2] - 0.01)
    return low


def _emptiness(frame: Box, fixed: list[Box], shapes: list[Footprint], offsets: list[Point]) -> float:
    """A mean of the distance to the nearest thing on the sheet, in which large voids count most. As for A3."""
    boxes = np.array([*fixed, *(np.add(shape.box, offset * 2) for shape, offset in zip(shapes, offsets, strict=True))])
    xs, ys = np.linspace(frame[0], frame[2], 57)[1::2, None], np.linspace(frame[1], frame[3], 41)[1::2, None]
    across = np.maximum(boxes[:, 0] - xs, xs - boxes[:, 2]).clip(0) ** 2
    up = np.maximum(boxes[:, 1] - ys, ys - boxes[:, 3]).clip(0) ** 2
    return float(((across[:, None] + up).min(axis=2) ** 2).mean() ** 0.25) * 395 / (frame[2] - frame[0])


def _row(shapes: list[Footprint], all_advances: list[float], first: int, last: int) -> _Row:
    members, advances = shapes[first:last], all_advances[first - 1 : last - 2]
    over, under = max(s.box[3] - s.level for s in members), max(s.level - s.box[1] for s in members)
    return _Row(range(first, last), advances, sum(advances) + members[-1].width, over, under)


def _arrangements(frame: Box, fixed: list[Box], shapes: list[Footprint]) -> Iterator[Packing]:
    advances = [one.advance(other, LEAST_GAP) - LEAST_GAP for one, other in pairwise(shapes[1:])]
    row = cache(partial(_row, shapes, advances))
    for notched in (False, True):
        yield from _Bays(frame, fixed, shapes, row, notched).arrangements()


class _Bays:
    """With `notched`, the right bay is what lies beside the requirements' first lines, which are short."""

    def __init__(
        self, frame: Box, fixed: list[Box], shapes: list[Footprint], row: Callable[[int, int], _Row], notched: bool
    ) -> None:
        self.frame, self.fixed, self.shapes, self.row = frame, fixed, shapes, row
        low = _over_title_block(frame, fixed)
        self.wall, self.floor = low[0][0], max(box[3] for box in low)
        self.table = min((box[1] for box in fixed if box not in low and box[2] > self.wall), default=inf)
        start = self.wall + NOTCH * notched
        self.spans = {"A": (frame[0], frame[2]), "L": (frame[0], self.wall), "R": (start, frame[2])}
        self.floors = {"L": frame[1], "R": max(box[3] for box in low if box[2] > start)}
        self.plans = {p: d + NOTCHED for p, d in PLANS.items() if "R" in p and "A" not in p} if notched else PLANS

    def _space(self, row: _Row, bay: str) -> float:
        """Between the row's views."""
        left, right = self.spans[bay]
        return (right - left - row.width) / (len(row.views) - 1 + 2 * SIDE)

    def _ceilings(self) -> Iterator[_Ceiling]:
        frame, main = self.frame, self.shapes[0]
        spare = (frame[2] - frame[0] - main.width) / 2
        margin, highest = min(spare, 15), -inf
        middle = min(max(main.centred_in(frame), frame[0] + margin), frame[2] - margin - main.width)
        hanging = [box for box in self.fixed if box[1] > self.floor]
        for left in (middle, (middle + frame[0] + margin) / 2, frame[0] + margin) if spare >= EDGE else ():
            dx = left - main.box[0]
            under = (
                box[1] - 1.5 * LEAST_GAP - top
                for a, _, b, top in main.at((dx, 0))
                for box in hanging
                if a < box[2] + 1.5 * LEAST_GAP and b > box[0] - 1.5 * LEAST_GAP
            )
            dy = min(frame[3] - EDGE - main.box[3], *under, inf)
            if dy > highest + 2:  # else nothing is gained by leaving the middle
                highest = dy
                yield _Ceiling((dx, dy), 0.02 * (middle - left))

    def arrangements(self) -> Iterator[Packing]:
        count, ceilings = len(self.shapes), list(self._ceilings())
        for plan, disorder in self.plans.items() if count > 1 else (("", 0.0),):
            for cuts in combinations(range(2, count), len(plan) - 1) if plan else [()]:
                rows = [self.row(*pair) for pair in pairwise((1, *cuts, count)) if plan]
                if (space := min(map(self._space, rows, plan), default=inf)) < LEAST_GAP:
                    continue
                spans = tuple(slice(row.views.start, row.views.stop) for row in rows)
                # A row had better end where the sections do.
                parted = sum(self.shapes[cut - 1].kind == self.shapes[cut].kind for cut in cuts)
                for ceiling in ceilings:
                    if found := self._stacked(list(zip(plan, rows, strict=True)), ceiling.offset):
                        gap = min(found[1], space)
                        tight = TIGHT * (max(GOOD_GAP - gap, 0) / (GOOD_GAP - LEAST_GAP)) ** 2
                        yield Packing(found[0], disorder + 0.4 * parted + ceiling.disorder + tight, gap, spans)

    def _stacked(self, rows: list[tuple[str, _Row]], ceiling: Point) -> tuple[list[Point], float] | None:
        """The offsets, with equal gaps down the fuller side of the sheet, and that gap."""
        frame, main = self.frame, self.shapes[0]
        heights = {bay: [row.over + row.under for name, row in rows if name == bay] for bay in "ALR"}
        floors = self.floors
        # The main view may stand beside the requirements, if no row runs under it and over them.
        sides = "LR" if ceiling[0] + main.box[2] > self.wall - LEAST_GAP or heights["A"] or heights["R"] else "L"
        gap, top = inf, ceiling[1] + main.box[3]
        for bay in sides:
            stack = heights["A"] + heights[bay]
            spare, gaps = top - (main.box[3] - main.box[1]) - sum(stack) - floors[bay], len(stack) + MARGIN
            gap = min(gap, spare / gaps, (spare + frame[3] - top) / (gaps + MARGIN))
        if gap * MARGIN < EDGE:
            return None
        offsets = {0: (ceiling[0], min(top, frame[3] - MARGIN * gap) - main.box[3])}
        y = offsets[0][1] + main.box[1]
        if "R" in sides and y < self.floor + LEAST_GAP:
            return None
        for bay in "ALR":
            start, pitch = (y if bay == "L" else min(y, self.table)), gap
            if bay != "A":
                pitch = (start - floors[bay] - sum(heights[bay])) / (len(heights[bay]) + MARGIN + 0.2)
                gap = min(gap, pitch) if heights[bay] else gap
            for row in (row for name, row in rows if name == bay):
                level, space = start - pitch - row.over, self._space(row, bay)
                shapes = [self.shapes[index] for index in row.views]
                lefts = accumulate((step + space for step in row.advances), initial=self.spans[bay][0] + SIDE * space)
                for index, shape, left in zip(row.views, shapes, lefts, strict=True):
                    offsets[index] = left - shape.box[0], level - shape.level
                start = level - row.under
            if bay == "A" and heights["A"]:
                y = start
                if y < self.floor + EDGE:  # a table has pushed the rows down
                    return None
        return ([offsets[index] for index in range(len(offsets))], gap) if gap >= LEAST_GAP else None
