"""What it costs for two things on a view to meet. Everything is a box or a straight segment."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

Element = tuple[float, float, float, float, int]  # a box's corners or a segment's ends, and its Kind
Floats = NDArray[np.float64]
FORBIDDEN = 1000.0


class Kind(IntEnum):
    SIGN = 0  # a box: text or a symbol that belongs outside the part
    NUMBER = 1  # a box: text that may stand on the part
    BODY = 2  # a box: the part
    HATCH = 3  # a box: a cut-out or a slot, where text is unwelcome
    ARROW = 4  # a box around an arrowhead or the point of a sign
    CIRCLE = 5  # a box around a detail's circle
    EDGE = 6  # the segments start here
    DIMENSION = 7
    EXTENSION = 8
    LEADER = 9
    MARGIN = 10  # unseen: signs should keep outside it
    BARRIER = 11  # unseen: along a local view, which nothing should cross


SIGN, NUMBER, BODY, HATCH, ARROW, CIRCLE, EDGE, DIMENSION, EXTENSION, LEADER, MARGIN, BARRIER = map(int, Kind)


def _symmetric(entries: dict[tuple[int, int], float]) -> Floats:
    table = np.zeros((len(Kind), len(Kind)))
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
        (ARROW, ARROW): 50,
        (ARROW, CIRCLE): 20,
        (CIRCLE, CIRCLE): 50,
        (LEADER, BODY): 8,
        (DIMENSION, HATCH): 1,
        (DIMENSION, DIMENSION): FORBIDDEN,
        (DIMENSION, EXTENSION): 12,
        (DIMENSION, LEADER): 45,
        (SIGN, MARGIN): 4,
        (LEADER, BARRIER): 60,
        (DIMENSION, BARRIER): 60,
        (DIMENSION, EDGE): 1.5,
        (EXTENSION, EXTENSION): 0.7,
        (EXTENSION, LEADER): 5,
        (EXTENSION, EDGE): 0.2,
        (LEADER, LEADER): 30,
        (LEADER, EDGE): 2,
    }
)
# Parallel segments nearer than this cost CROWDING.
SPACING = _symmetric(
    {
        (DIMENSION, DIMENSION): 6.99,
        (DIMENSION, EDGE): 1.9,
        (DIMENSION, EXTENSION): 1.9,
        (DIMENSION, LEADER): 2.5,
        (LEADER, LEADER): 2.5,
        (LEADER, EXTENSION): 1.9,
        (LEADER, EDGE): 1.5,
    }
)
CROWDING = _symmetric(
    {pair: 30.0 for pair in np.ndindex(SPACING.shape) if SPACING[pair]} | {(DIMENSION, DIMENSION): 120.0}  # pyright: ignore
)
HALO, JOSTLING = 2.0, 5.0  # signs nearer to each other than this read as one, which costs so much
REACH = SPACING.max(axis=1) / 2
REACH[SIGN] = HALO / 2
MATTERS = (MEETING + CROWDING) > 0


class Elements:
    """Many elements as columns, ready to be tested against others all at once."""

    def __init__(self, table: Floats) -> None:
        self.table = table
        x0, y0, x1, y1, kind = table.T
        self.kind = kind.astype(np.intp)
        # Middle, and half of the extent: signed for a segment.
        self.shape = np.array([(x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2])
        reach = REACH[self.kind]
        self.reach = reach
        self.left, self.right = np.minimum(x0, x1) - reach, np.maximum(x0, x1) + reach
        self.bottom, self.top = np.minimum(y0, y1) - reach, np.maximum(y0, y1) + reach

    def costs(self, other: "Elements", spared: slice = slice(0)) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
        """For every pair that is near enough to matter: the index of ours, of theirs, and the cost."""
        around = (
            (self.left < other.right.max())
            & (self.right > other.left.min())
            & (self.bottom < other.top.max())
            & (self.top > other.bottom.min())
        )
        around[spared] = False
        near = np.flatnonzero(around)
        pairs = np.flatnonzero(
            (self.left[near] < other.right[:, None])
            & (self.right[near] > other.left[:, None])
            & (self.bottom[near] < other.top[:, None])
            & (self.top[near] > other.bottom[:, None])
            & MATTERS[other.kind].take(self.kind[near], axis=1)
        )
        theirs = pairs // max(len(near), 1)
        ours = near[pairs - theirs * len(near)]
        first, second = self.kind[ours], other.kind[theirs]
        (ax, ay, au, av), (bx, by, bu, bv) = self.shape.take(ours, axis=1), other.shape.take(theirs, axis=1)
        dx, dy = bx - ax, by - ay
        aw, ah, bw, bh = np.abs(au), np.abs(av), np.abs(bu), np.abs(bv)
        gap_x, gap_y = np.abs(dx) - aw - bw, np.abs(dy) - ah - bh
        a_line, b_line = first >= EDGE, second >= EDGE
        lines = a_line & b_line
        # Separating axes: x, y, and the normal of each segment. Segments that only touch do not cross.
        graze = np.where((first == DIMENSION) & (second == DIMENSION), -0.3, 0.02)  # dimension lines may not even touch
        skew = np.abs(au * bv - av * bu)
        box_spread = aw * bh + ah * bw
        across_a = np.abs(au * dy - av * dx) < np.where(lines, skew - graze * (aw + ah), box_spread)
        across_b = np.abs(bu * dy - bv * dx) < np.where(lines, skew - graze * (bw + bh), box_spread)
        meet = (gap_x < 0) & (gap_y < 0) & (across_a | ~a_line) & (across_b | ~b_line)
        kinds = first * len(Kind) + second
        spacing = SPACING.take(kinds)
        level = (ah + bh < 1e-6) & (gap_x < -0.5) & (gap_y < spacing)
        upright = (aw + bw < 1e-6) & (gap_y < -0.5) & (gap_x < spacing)
        jostle = (first + second == 2 * SIGN) * JOSTLING
        return ours, theirs, meet * MEETING.take(kinds) + (level | upright) * CROWDING.take(kinds) + jostle
