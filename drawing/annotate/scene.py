"""What every annotation of the main view or a close-up needs to know, and the points at which it may touch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from math import inf

from ...geometry.features import SIDES, Bore, RingGroove, Side, TappedHole
from ...geometry.model import Shaft, Step, neighbour, rise
from ...geometry.profile import face_taken
from ..axis import Stretch, free_spans, without
from ..distinct import Lettering
from ..outline import PLAN_GAP, Outline
from ..style import STYLE
from ..wording import Wording
from .pointers import Tip

BELOW = 0.6  # the cost of the lower side, which the lengths need
NARROW, ROOMY = 11.0, 30.0  # of a step on paper
NEAR_EDGE = 3.0  # a leader that lands nearer to a step's edge may be read as the neighbour's
LEAST_LEADER, ROW = 6.0, STYLE.frame + 2.05  # of frames
CLOSE_OVER = 7.5
OUT_OF_ROW = 0.7
OFF_SEAT = 24.0
WIDEST_HELD = 3.0  # diameters of the step: no hub is wider
HOVERING = 45.0  # the cost of landing on an extension line so close over another step that it seems to mean that one


def edge_cost(x: float, left: float, right: float) -> float:
    return 4 * max(min(NEAR_EDGE, (right - left) / 3) - min(x - left, right - x), 0)


def spread(spans: list[tuple[float, float]], pitch: float, most: int, margin: float = 1.5) -> list[float]:
    """Points about `pitch` apart along the spans, `most` of them at most, and one at least on the longest."""
    total = sum(high - low for low, high in spans)
    pitch = max(pitch, total / most)
    points = []
    for low, high in spans:
        room = high - low - 2 * margin
        if room >= 0:
            gaps = max(int(room / pitch), room >= 1.5)
            points += [low + margin + room * i / gaps for i in range(gaps + 1)] if gaps else [(low + high) / 2]
    if not points and spans:
        points = [sum(max(spans, key=lambda span: span[1] - span[0])) / 2]
    return points


@dataclass(frozen=True)
class Scene:
    outline: Outline
    wording: Wording
    letters: Lettering
    wide: bool  # a crowded view: offer farther places

    @property
    def shaft(self) -> Shaft:
        return self.outline.shaft

    @property
    def sheet_scale(self) -> float:
        return self.outline.close_up.sheet_scale if self.outline.close_up else self.outline.scale

    def owns(self, low: float, high: float) -> bool:
        """Whether what lies along this stretch of the shaft is annotated on this view."""
        return self.letters.holder(low, high) == self.outline.close_up

    @cached_property
    def reaches(self) -> tuple[float, ...]:
        """Lengths of leaders."""
        return (6, 10, 15, 21, 28, 36, 45, 55, 66, 78) if self.wide else (6, 11, 17, 24, 32, 40)

    @cached_property
    def slopes(self) -> tuple[float, ...]:
        return (0.2, 0.5, 1.0) if self.wide else (0.45,)

    @cached_property
    def tiers(self) -> tuple[float, ...]:
        """From the outline to a dimension line."""
        extra = (0, 4, 9, 16, 23, 30, 38, 47, 57, 68) if self.wide else (0, 4, 10, 17, 24, 32)
        return tuple(STYLE.first_line + more for more in extra)

    def reaches_over(self, x: float, y: float) -> tuple[float, ...]:
        """The leaders' lengths, and some that clear higher neighbours."""
        depth = self.outline.height(x - 22, x + 22, 1 if y > 0 else -1) - abs(y)
        return self.reaches + tuple(depth + far for far in (6, 14, 24, 36) if depth + far > self.reaches[-1] + 3)

    @cached_property
    def _first_row(self) -> float:
        seats = [step.d for step in self.shaft.steps if step.datum] or [self.shaft.largest_d]
        return max(seats) / 2 * self.outline.scale + LEAST_LEADER

    def frame_reaches(self, x: float, y: float) -> list[tuple[float, float]]:
        """Lengths of a frame's leader, with their costs. Frames stand in rows, unless one is better off close in."""
        first = LEAST_LEADER - 0.5 + (self._first_row - abs(y) - LEAST_LEADER + 0.5) % ROW
        rows = int((self.reaches_over(x, y)[-1] - first) / ROW) + 1
        return [(first + ROW * row, 0.0) for row in range(rows)] + [(LEAST_LEADER, OUT_OF_ROW)] * (first > 8)

    def astray(self, index: int) -> Callable[[float], float]:
        """The cost of a sign's or a frame's middle being at x: over another step, it seems to be that one's."""
        steps, axis = self.shaft.steps, self.outline.x
        left, right = axis(steps[index].x) if index else -inf, axis(steps[index].end) if steps[index + 1 :] else inf
        return lambda x: min(max(left - x, x - right, 0), 12)

    def frame_toll(self, index: int | None) -> Callable[[float, float, float], float]:
        """The same for a frame. One for a shoulder, which has no step of its own, should not lie on any."""
        if index is not None:
            astray = self.astray(index)
            toll = cache(lambda a, b: 0.7 * astray((a + b) / 2) + 2 * min(astray(a + 3), astray(b - 3)))
            return lambda left, right, _: toll(left, right)
        height = cache(self.outline.height)
        return lambda left, right, y: 12.0 * (y - height(left, right) < 5)

    def hovering(self, index: int | None) -> Callable[[float, float], float]:
        """The cost of a roughness sign's shelf, by its left end. Close over another step it seems to be that one's."""
        astray = self.astray(index) if index is not None else None

        def cost(left: float, y: float) -> float:
            under = self.outline.height(left + 2, left + 16) if y > 0 else 0
            close = bool(under) and y - under < CLOSE_OVER
            return astray(left + 7) * (2.5 if close else 0.5) if astray else 14 * close

        return cost

    def hangs_roughness(self, index: int) -> bool:
        """Whether the step is too narrow for a leader beside its diameter, whose line then carries the sign."""
        step = self.shaft.steps[index]
        plain = not (step.tolerances or step.datum or step.keyway or step.cone or step.gear or step.spline)
        inner = 0 < index < len(self.shaft.steps) - 1 and not self.outline.top_only
        return bool(self.shaft.own_ra(step)) and plain and inner and step.length * self.outline.scale < NARROW

    def face(self, index: int, side: Side) -> float:
        """The x of the next face to that side of the step; a line where only the fit changes is none."""
        while rise(self.shaft.steps, index, side) == 0:
            index += 1 if side == "right" else -1
        return self.shaft.steps[index].edge(side)

    def between_faces(self, index: int) -> Stretch:
        return self.face(index, "left"), self.face(index, "right")

    def hole_span(self, side: Side) -> Stretch:
        """From the end face to the farthest point that the hole's sizes need."""
        hole = self.shaft.hole(side)
        depth = (hole.depth or 0) if isinstance(hole, Bore | TappedHole) else 0
        return (0, depth) if side == "left" else (self.shaft.length - depth, self.shaft.length)

    def paper(self, spans: list[tuple[float, float]]) -> list[tuple[float, float]]:
        """On paper, less the breaks."""
        axis = self.outline.x
        gaps = [(axis(low) - 2.5, axis(high) + 2.5) for low, high in axis.breaks]
        return without([(axis(low), axis(high)) for low, high in spans], gaps)

    def surface(self, step: Step, sign: int) -> list[tuple[float, float]]:
        """Where the step's own surface shows in the upper (+1) or lower silhouette."""
        cut = self.shaft.keyways_up and (sign > 0 or bool(step.keyway and step.keyway.count == 2))
        spans = free_spans(self.shaft, step, keyways=cut)
        if step.spline:
            spans = [(max(low, step.spline_span[0]), min(high, step.spline_span[1])) for low, high in spans]
        if step.cone and step.cone.back_length:
            spans = without(spans, [(x - step.cone.back_length, x + step.cone.back_length) for x in (step.x, step.end)])
        return self.paper(spans)

    def off_seat(self, index: int, x: float) -> bool:
        """Whether a paper x lies past a ring's groove, where what is said of the land may not hold for the seat."""
        step = self.shaft.steps[index]
        rings = sorted(self.outline.x(groove.x) for groove in step.grooves if isinstance(groove, RingGroove))
        if not (rings and step.fit):
            return False
        lands = list(pairwise((self.outline.x(step.x), *rings, self.outline.x(step.end))))
        if not rings[1:] and rise(self.shaft.steps, index, side := self.higher_side(index)) > 0:
            return (x > rings[0]) == (side == "left")
        low, high = max(lands, key=lambda land: land[1] - land[0])
        return not low <= x <= high

    def bore_at(self, x: float) -> float:
        """The radius of the hole that is shown along the axis at a paper x."""
        holes = ((self.shaft.hole(side), self.hole_span(side)) for side in SIDES)
        spans = (
            (hole.d, span if hole.depth else (0, self.shaft.length))
            for hole, span in holes
            if isinstance(hole, Bore | TappedHole)
        )
        sizes = (d for d, (low, high) in spans if self.outline.x(low) < x < self.outline.x(high))
        return max(sizes, default=0) / 2 * self.outline.scale

    def higher_side(self, index: int) -> Side:
        return max(SIDES, key=lambda side: rise(self.shaft.steps, index, side))

    def held_against(self, index: int, groove: RingGroove) -> Side | None:
        """The side of the shoulder against which the groove's ring holds a part."""
        side = self.higher_side(index)
        width = abs(self.face(index, side) - groove.x)
        return (
            side
            if rise(self.shaft.steps, index, side) > 0 and width < WIDEST_HELD * self.shaft.steps[index].d
            else None
        )

    def level(self, step: Step, x: float) -> float:
        """The surface's height at a paper x. A cone has no breaks, so its x is linear."""
        along = step.x + (x - self.outline.x(step.x)) / self.outline.scale
        return (step.radius(along) if step.cone else step.d / 2) * self.outline.scale

    def clear_beyond(self, index: int, side: Side, distance: float, y: float, sign: int = -1) -> bool:
        """Whether an extension line at height y can run this far out of the step; on the upper side with `sign` 1."""
        edge = self.outline.x(self.shaft.steps[index].edge(side))
        low, high = (edge - distance - 2, edge - 0.01) if side == "left" else (edge + 0.01, edge + distance + 2)
        first, last = self.outline.shown
        # Past a close-up's broken end, it would seem to belong to the step that is broken off.
        broken = (first > 0 and low < self.outline.x(first)) or (
            last < self.shaft.length and high > self.outline.x(last)
        )
        under, around = self.outline.height(low, high), (low - 2, high + 2)
        by_local_view = y > under + PLAN_GAP - 2 and self.outline.height(*around, sign) > max(
            y - 2, self.outline.height(*around)
        )
        return under < y - 0.7 and not (broken or by_local_view)

    def round_tips(self, index: int, most: int = 8) -> list[Tip]:
        step, tips = self.shaft.steps[index], []
        left, right = self.outline.x(step.x), self.outline.x(step.end)
        for sign in (1, -1):
            spans, side_cost = self.surface(step, sign), BELOW * (sign < 0)
            for x in spread(spans, 3.5, most, min(max(0.2 * (right - left) - 0.5, 0.8), 4)):
                off_centre = abs(x - (left + right) / 2) / (right - left)
                at_edge = edge_cost(x, left, right) + OFF_SEAT * self.off_seat(index, x)
                tips.append(Tip((x, sign * self.level(step, x)), (0, sign), side_cost + 0.8 * off_centre + at_edge))
            if step.cone or not spans:
                continue
            y = sign * step.d / 2 * self.outline.scale
            beside = 4.5 + 4.5 * (right - left > ROOMY)
            for side in SIDES:
                way, start = (-1, spans[0][0]) if side == "left" else (1, spans[-1][1])
                for distance in (6, 20) if rise(self.shaft.steps, index, side) < 0 else ():
                    if self.clear_beyond(index, side, distance, abs(y) - 1, sign):
                        x = (left if way < 0 else right) + way * distance
                        hovers = HOVERING * (abs(y) - self.outline.height(x - 2, x + 2) < 5.1)
                        hovers += 28 * bool(self.outline.height(x, x)) + OFF_SEAT * self.off_seat(index, start)
                        tips.append(Tip((x, y), (0, sign), side_cost + beside + 0.1 * distance + hovers, (start, y)))
        return tips or [Tip(((left + right) / 2, self.level(step, (left + right) / 2)), (0, 1))]

    def leader_tips(self, index: int) -> list[Tip]:
        return [tip for tip in self.round_tips(index, 5 if self.wide else 3) if tip.origin is None]

    def face_tips(self, index: int, side: Side) -> list[Tip]:
        """On a shoulder that bounds the step, or on its extension lines."""
        step = self.shaft.steps[index]
        (x, top), normal = self.outline.rim(step.edge(side)), (1 if side == "left" else -1, 0)
        foot, tips = step.d / 2 * self.outline.scale, []
        # Two arrows that faced each other across a narrow collar would pass for its width.
        collar = neighbour(self.shaft.steps, index, side)
        width = collar.length * self.outline.scale if collar else 0
        key = collar and collar.keyway  # an open one takes the face away
        guard = width / 2 + 0.2 if 0 < width < 7 else 0.7
        for sign in (1, -1):
            slotted = self.shaft.keyways_up and key and key.open and (sign > 0 or key.count == 2)
            free = top - foot >= 7 and top - foot - 2 > face_taken(step.corner(side)) * self.outline.scale
            if free and not slotted and not (collar and collar.gear):  # by the pitch line it would mean the flanks
                tips.append(Tip((x, sign * (top - 2)), normal, BELOW * (sign < 0)))
            plan = self.outline.height(x, x, sign)  # an open keyway's local view ends on the face's extension line
            for far in (far for far in (8.5, *self.reaches_over(x, sign * top)) if not slotted or top + far > plan + 5):
                # Under the view a length's extension line is there anyway.
                cost = 0.1 * far + (BELOW if sign < 0 else 0.012 * max(far - 15, 0) ** 2)
                tips.append(Tip((x, sign * (top + far - 1.5)), normal, cost, (x, sign * top), guard))
        return tips
