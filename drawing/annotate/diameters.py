"""Each step's diameter, with the datum and the axis tolerance that continue its dimension line."""

from ...geometry.features import SIDES, opposite
from ...geometry.model import Step, rise
from ...geometry.profile import plain_span
from ..axis import free_spans
from ..placement import Annotation, Piece
from ..shapes import Label
from ..sheet import Target
from ..style import STYLE
from .linear import Span, linear
from .pointers import Tip, framed, frames_for
from .scene import Scene, spread
from .symbols import Frames

OUTSIDE = 3.0  # the cost of standing beside the step
OVER_KEYWAY = 2.5


def continues_neighbour(scene: Scene, index: int) -> bool:
    """A cone that starts from a cylinder of its own diameter."""
    cone = scene.shaft.steps[index].cone
    return bool(cone and not cone.back_length and rise(scene.shaft.steps, index, opposite(cone.apex)) == 0)


def _slots(scene: Scene, index: int) -> list[tuple[float, float, float]]:
    """(x of the dimension line, x from which its extension lines start, cost)."""
    step, axis, slots = scene.shaft.steps[index], scene.outline.x, []
    r = step.d / 2 * scene.outline.scale
    first, last = map(axis, plain_span(step))
    if step.cone:
        first = last = axis(step.inward(opposite(step.cone.apex), step.cone.back_length))
    else:
        free = scene.paper(free_spans(scene.shaft, step))
        if step.spline:
            free = [(max(low, axis(step.spline_span[0])), min(high, axis(step.spline_span[1]))) for low, high in free]
        # The number stands to the left of its line, so the pair looks centred with the line a little to the right.
        slots += [(x, x, 1.2 * abs(x - 2 - (first + last) / 2) / (last - first + 8)) for x in spread(free, 4.5, 6, 2)]
        if step.keyway and not scene.shaft.keyways_up:
            slots += [(x, x, OVER_KEYWAY) for x in spread(scene.paper([step.keyway.full_section]), 6, 4, 1)]
    for side in SIDES:
        way, start = (-1, first) if side == "left" else (1, last)
        at_end = index == (0 if side == "left" else len(scene.shaft.steps) - 1)
        for distance in (10, 18, 26, 34) if scene.wide or step.cone else (10, 18):
            x = axis(step.edge(side)) + way * distance
            if scene.clear_beyond(index, side, distance, r):
                slots.append((x, start, OUTSIDE + 0.15 * (distance - 10) + 0.02 * abs(x - start) - at_end))
            elif (scene.wide or not slots) and rise(scene.shaft.steps, index, side) != 0:
                slots.append((x, start, 25 + 0.15 * distance))
    if step.cone and not step.gear:  # over the cone itself, once the extension lines have parted from it
        way = 1 if step.cone.apex == "right" else -1
        along = [share * step.length * scene.outline.scale for share in (0.45, 0.6, 0.75, 0.9)]
        slots += [(first + way * far, first, OUTSIDE + 2) for far in along if far > 24]
    return slots


def _text_places(span: Span, step: Step, scale: float) -> list[tuple[float, float]]:
    """Beside the axis where there is room, so that the centre line need not be broken."""
    r, half = span.length / 2, span.width / 2
    places = [(span.outside(1), 4.0), (span.outside(-1), 4.6)]
    if not span.holds_text:
        return places
    if step.thread or step.gear or step.spline:
        r = min(step.core_radius(step.middle), step.spline.inner_d / 2 if step.spline else step.d) * scale
    slot = step.keyway.b / 2 * scale if step.keyway else 0
    for floor in dict.fromkeys((0.0, slot)):
        if floor + 2 * half + 2.5 <= r:
            places.append((floor + half + min((r - floor - 2 * half) / 2, 3), 0.0))
    return [*places, (0.0, 0.8)]


def diameter(scene: Scene, index: int) -> list[Annotation]:
    step, scale = scene.shaft.steps[index], scene.outline.scale
    r, label = step.d / 2 * scale, scene.wording.diameter(step)
    hung: list[Frames] = []
    if of_axis := tuple(t for t in step.tolerances if t.kind == "coaxiality"):
        hung.append(frames_for(of_axis, scene.letters.axis, scene.wording))
    if step.datum:
        hung.append(Frames(((None, Label(scene.letters.datums[index]), None),)))
    options: Annotation = []
    for x, start, cost in _slots(scene, index):
        span = Span((start, -r), (start, r), True, label, step.d)
        ends: dict[tuple[int, int], list[tuple[float, Piece]]] = {}
        for which, frames in enumerate(hung):
            for sign in (1, -1):
                is_datum = frames.rows[0][0] is None
                tip = Tip((x, sign * r), (0, sign), 0.8 * (is_datum == (sign > 0)))
                lengths = scene.reaches_over(x, sign * r)
                if is_datum and not scene.wide:
                    lengths = (*lengths[:2], *(far for far in lengths[2:] if not span.holds_text or far > 42))
                ends[which, sign] = [
                    (length, piece)
                    for length in lengths
                    for piece in framed(frames, tip, Target(index, "axis"), length, guard=False, wide=scene.wide)[: 3 if is_datum else 9]
                ]
        for text_at, more in _text_places(span, step, scale):
            inside = abs(text_at) < r
            piece = linear(span, x, text_at, cost + more, on_part=inside, guard=2.5)
            if not hung:
                options.append(([piece],))
                continue
            for sign in (1, -1):
                sides = (sign, -sign)[: len(hung)]
                # A frame must clear a number that stands outside on the same side.
                least = [0 if inside or side * text_at < 0 else span.width + STYLE.arrow + 2.5 for side in sides]
                fitting = [[p for length, p in ends[which, side] if length >= least[which]] for which, side in enumerate(sides)]
                options.append(([piece], *fitting))
    return [options]
