"""What it costs for two things on a view to meet. Everything is a box or a straight segment."""

import struct
from enum import IntEnum
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Element = tuple[float, float, float, float, int]  # a box's corners or a segment's ends, and its Kind
Floats = NDArray[np.float32]
Numbers = NDArray[np.intp]
FORBIDDEN = 1000.0


class Kind(IntEnum):
    SIGN = 0  # a box: text or a symbol that belongs outside the part
    NUMBER = 1  # a box: text that may stand on the part
    BODY = 2  # a box: the part
    HATCH = 3  # a box: a cut-out or a slot, where text is unwelcome
    ARROW = 4  # a box around an arrowhead or the point of a sign
    CIRCLE = 5  # a box around a detail's circle
    POINT = 6  # a box that no line should enter, such as that between the legs of a roughness sign
    RESERVE = 7  # unseen: a box kept for a length under the view
    LETTER = 8  # unseen: a wide box around a view's letter, since two that are near read as one word
    EDGE = 9  # the segments start here
    DIMENSION = 10
    EXTENSION = 11
    LEADER = 12
    MARGIN = 13  # unseen: signs should keep outside it
    BARRIER = 14  # unseen: along a local view or a cutting plane, which nothing should cross
    ONWARD = 15  # unseen: past the ends of a shelf or a leader, where the eye would join a line to it


SIGN, NUMBER, BODY, HATCH, ARROW, CIRCLE, POINT, RESERVE, LETTER = map(int, list(Kind)[: Kind.EDGE])
EDGE, DIMENSION, EXTENSION, LEADER, MARGIN, BARRIER, ONWARD = map(int, list(Kind)[Kind.EDGE :])


def _symmetric(entries: dict[tuple[int, int], float]) -> Floats:
    table = np.zeros((len(Kind), len(Kind)), np.float32)
    for (first, second), value in entries.items():
        table[first, second] = table[second, first] = value
    return table


MEETING = _symmetric(
    {
        (text, other): FORBIDDEN
        for text in (SIGN, NUMBER)
        for other in (SIGN, NUMBER, ARROW, CIRCLE, *range(EDGE, MARGIN))
    }
    | {
        (SIGN, BODY): FORBIDDEN,
        (SIGN, EXTENSION): 130,  # as a last resort an extension line is broken for a sign
        (NUMBER, EXTENSION): 130,
        (NUMBER, HATCH): 3,
        (POINT, EXTENSION): 25,
        (POINT, LEADER): 60,
        (POINT, DIMENSION): 60,
        (ARROW, LEADER): 20,
        (CIRCLE, DIMENSION): 10,
        (RESERVE, SIGN): 6,
        (LETTER, LETTER): 20,
        (ARROW, ARROW): 50,
        (ARROW, CIRCLE): 36,
        (CIRCLE, CIRCLE): 50,
        (LEADER, BODY): 16,
        (DIMENSION, HATCH): 1,
        (DIMENSION, DIMENSION): FORBIDDEN,
        (DIMENSION, EXTENSION): 45,
        (EXTENSION, BARRIER): 60,
        (DIMENSION, LEADER): 45,
        (SIGN, MARGIN): 4,
        (LEADER, BARRIER): 60,
        (DIMENSION, BARRIER): 100,  # through a local view, which is worth a close-up
        (DIMENSION, EDGE): 1.5,
        (EXTENSION, EXTENSION): 0.7,
        (EXTENSION, LEADER): 10,
        (EXTENSION, EDGE): 0.2,
        (LEADER, LEADER): 30,
        (LEADER, EDGE): 2,
    }
)
# Parallel segments nearer than this cost CROWDING.
SPACING = _symmetric(
    {
        (DIMENSION, DIMENSION): 6.99,
        (DIMENSION, EDGE): 1.45,
        (DIMENSION, EXTENSION): 1.9,
        (DIMENSION, LEADER): 2.5,
        (LEADER, LEADER): 2.5,
        (LEADER, EXTENSION): 1.9,
        (LEADER, EDGE): 1.5,
        (DIMENSION, BARRIER): 3.5,
    }
    | {(ONWARD, line): 1.4 for line in (EDGE, DIMENSION, EXTENSION, LEADER, BARRIER)}
)
CROWDING = _symmetric(
    {pair: 20.0 if ONWARD in pair else 30.0 for pair in np.ndindex(SPACING.shape) if SPACING[pair]}
    | {(DIMENSION, DIMENSION): 120.0}  # pyright: ignore
)
HALO, JOSTLING = 1.8, 8.0  # signs nearer to each other than this read as one, which costs so much
REACH = SPACING.max(axis=1) / 2
REACH[[SIGN, CIRCLE]] = HALO / 2
JOINED = 4.0  # the eye bridges such a gap between two lines that are in line
BRUSH = 1.2  # a line that passes so near to a text costs BRUSHING
GLANCING = {(DIMENSION, DIMENSION): 30.0, (DIMENSION, LEADER): 10.0, (LEADER, LEADER): 10.0}  # they seem to join
BRUSHING = _symmetric({(SIGN, DIMENSION): 14, (SIGN, EXTENSION): 3, (SIGN, LEADER): 6, (NUMBER, EDGE): 1.5} | GLANCING)
MINDS = MEETING + CROWDING > 0
# Added to the distance along the first one's normal. A box has no normal; two segments may touch, but not cross.
GRAZE = np.zeros_like(MEETING)
GRAZE[:EDGE], GRAZE[EDGE:, EDGE:] = -np.inf, 0.02
GRAZE[DIMENSION, DIMENSION] = -0.3  # they may not even touch
NEARNESS = _symmetric({(SIGN, SIGN): JOSTLING, (CIRCLE, CIRCLE): 20})
# By whether the two crowd each other, brush and meet, and then by their kinds.
COSTS = np.array([m * MEETING + b * BRUSHING + c * CROWDING + NEARNESS for c, b, m in np.ndindex(2, 2, 2)])
IN_ONE_LOT = 600_000  # pairs of elements; more are sorted by their side of the axis first
FINE, COARSE = 512, 8  # steps in a millimetre: single precision adds the first exactly, and 16 bits hold the second


def shelf(start: float, end: float, y: float) -> Element:
    return min(start, end) - JOINED, y, max(start, end) + JOINED, y, ONWARD


def table_of(elements: list[Element]) -> Floats:
    # Packing is quicker than np.fromiter.
    table = np.frombuffer(struct.pack(f"{5 * len(elements)}d", *chain.from_iterable(elements))).reshape(-1, 5)
    return (np.rint(table * FINE) / FINE).astype(np.float32)


class Elements(NamedTuple):
    """Many elements as columns, ready to be tested against others all at once."""

    kind: NDArray[np.int16]
    shape: Floats  # the middle, and half of the extent: signed for a segment
    around: NDArray[np.int16]  # the box that it affects, in coarse steps

    @staticmethod
    def of(table: Floats) -> "Elements":
        x0, y0, x1, y1, kind = table.T
        kind, shape = kind.astype(np.int16), np.array([x0 + x1, y0 + y1, x1 - x0, y1 - y0], np.float32) / np.float32(2)
        half = np.abs(shape[2:]) + REACH[kind]
        around = np.concatenate([np.floor((shape[:2] - half) * COARSE), np.ceil((shape[:2] + half) * COARSE)])
        return Elements(kind, shape, around.clip(-32000, 32000).astype(np.int16))

    def part(self, span: slice | Numbers) -> "Elements":
        return Elements(self.kind[span], self.shape[:, span], self.around[:, span])

    def _pairs(self, other: "Elements") -> tuple[Numbers, Numbers]:
        """Many are tested in two lots, since those over the axis meet few of those under it."""
        upper = other.shape[1] > 0
        if len(upper) * len(self.kind) < IN_ONE_LOT or upper.all() or not upper.any():
            return self._overlaps(other)
        lots = np.flatnonzero(upper), np.flatnonzero(~upper)
        found = [self._overlaps(other.part(lot)) for lot in lots]
        theirs = [lot.take(rows) for lot, (_, rows) in zip(lots, found, strict=True)]
        return np.concatenate([ours for ours, _ in found]), np.concatenate(theirs)

    def _overlaps(self, other: "Elements") -> tuple[Numbers, Numbers]:
        (left, bottom, right, top), theirs = self.around, other.around[:, :, None]
        (a, b), (c, d) = other.around[:2].min(axis=1), other.around[2:].max(axis=1)
        near = ((left < c) & (right > a) & (bottom < d) & (top > b)).nonzero()[0]
        left, bottom, right, top = self.around.take(near, axis=1)
        close = MINDS.take(self.kind.take(near), axis=1).take(other.kind, axis=0)
        close &= left < theirs[2]
        close &= right > theirs[0]
        close &= bottom < theirs[3]
        close &= top > theirs[1]
        pairs = close.ravel().nonzero()[0]
        rows = pairs // max(len(near), 1)
        return near.take(pairs - rows * len(near)), rows

    def costs(self, other: "Elements") -> tuple[Numbers, Numbers, Floats]:
        """For every pair that is near enough to matter: the index of ours, of theirs, and the cost."""
        ours, theirs = self._pairs(other)
        kinds = (self.kind.take(ours) * len(Kind) + other.kind.take(theirs)).astype(np.intp)
        (ax, ay, au, av), (bx, by, bu, bv) = self.shape.take(ours, axis=1), other.shape.take(theirs, axis=1)
        dx, dy = bx - ax, by - ay
        aw, ah, bw, bh = np.abs(au), np.abs(av), np.abs(bu), np.abs(bv)
        wide, tall = aw + bw, ah + bh
        gap_x, gap_y = np.abs(dx) - wide, np.abs(dy) - tall
        gap = np.maximum(gap_x, gap_y)
        # Separating axes: x, y, and the normal of each segment. A box spreads as far as the worse of its diagonals.
        grazes, ahead, back = (GRAZE.take(kinds), GRAZE.T.take(kinds)), au * bv, av * bu
        spread = np.maximum(np.abs(ahead - back), np.abs(ahead + back) * (grazes[0] != grazes[1]))
        apart = gap
        for graze, u, v, size in ((grazes[0], au, av, aw + ah), (grazes[1], bu, bv, bw + bh)):
            apart = np.maximum(apart, (np.abs(u * dy - v * dx) - spread) / (size + np.float32(1e-6)) + graze)
        # Parallel segments share one extent, and have none of the other.
        crowd = ((tall == 0) & (gap_x < -0.5)) | ((wide == 0) & (gap_y < -0.5))
        crowd &= gap < SPACING.take(kinds)
        state = crowd * np.int16(4) + (apart < BRUSH) * np.int16(2) + (apart < 0)
        return ours, theirs, COSTS.take(state * MEETING.size + kinds)
