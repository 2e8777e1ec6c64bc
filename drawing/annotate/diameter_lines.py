"""Where along the shaft a step's diameter may have its dimension line."""

import shapely

from ...geometry.features import SIDES, CentreHole, Side, opposite
from ...geometry.model import Step, neighbour, rise
from ...geometry.profile import plain_span
from ..axis import free_spans, without
from ..outline import PLAN_GAP, Outline
from ..style import STYLE
from .marks import CENTRE_NOTE
from .scene import OFF_SEAT, Scene, spread

OVER_ANOTHER = 60.0
OUTSIDE = 3.0  # the cost of standing beside the step
INSIDE_ANOTHER = 250.0  # within a thicker step, whose size it would seem to be
OVER_KEYWAY = 25.0
NEAR_END = 45.0  # a step with no room for its diameter may carry it so far, to pass the end
HUGGING = ((1.7, 150), (2.3, 45), (4.0, 45))  # gaps, and what each adds
FAR = 1000.0
SQUEEZED = 5.0  # between a keyway and the step's edge
ROOMY, NEEDLESSLY_OUTSIDE = 16.0, 11.0  # a step with so much plain surface holds its own diameter


def _squeezed(scene: Scene, step: Step, x: float) -> bool:
    free = scene.paper(free_spans(scene.shaft, step)) if step.keyway else []
    return any(low <= x <= high and high - low < 9 for low, high in free)


def _hugging(scene: Scene, index: int, side: Side, distance: float) -> float:
    """The cost of extension lines that run close along another step, and would pass for its own."""
    r = scene.shaft.steps[index].d / 2 * scene.outline.scale
    return sum(cost for gap, cost in HUGGING if not scene.clear_beyond(index, side, distance, r - gap))


def _doubt(scene: Scene, index: int, side: Side, distance: float) -> float:
    """The cost of standing over another step, whose diameter this one might be taken for."""
    steps, outline = scene.shaft.steps, scene.outline
    step, other = steps[index], neighbour(steps, index, side) or steps[index]
    x = outline.x(step.edge(side)) + (distance if side == "right" else -distance)
    past_neighbour = not outline.x(other.x) < x < outline.x(other.end)
    keyed = other.keyway and outline.x(other.keyway_span[0]) - 1 < x < outline.x(other.keyway_span[1]) + 5
    holed = any(outline.x(h.x - h.d / 2) - 4 < x < outline.x(h.x + h.d / 2) + 8 for s in steps for h in s.holes)
    covered = 200 * holed + 40 * bool(keyed) + 25 * past_neighbour
    return OVER_ANOTHER + covered + 20 * bool(step.tolerances) + 6 * bool(step.cone)


def _along(low: float, high: float, first: float, last: float) -> list[tuple[float, float]]:
    """Places on a plain stretch of the surface that runs from `first` to `last`, and their costs."""

    def cost(x: float) -> float:
        # The number stands to the left of its line, so the pair looks centred with the line a little to the right.
        off_centre = abs(x - 2 - (first + last) / 2) / (last - first + 8)
        return 1.2 * off_centre + 7 * max(min(4, (last - first) / 2) - min(x - first, last - x), 0)

    if high - low > 8:
        return [(x, cost(x)) for x in spread([(low, high)], 3.0, 5, min(4, 0.3 * (high - low)))]
    return [((low + high) / 2, cost((low + high) / 2))] * (high - low > 2 or low == first)


def line_places(scene: Scene, index: int) -> list[tuple[float, float, float]]:
    """(x of the dimension line, x from which its extension lines start, cost)."""
    step, axis, slots = scene.shaft.steps[index], scene.outline.x, []
    r = step.d / 2 * scene.outline.scale
    first, last = map(axis, plain_span(step))
    if step.cone:
        first = last = axis(step.inward(opposite(step.cone.apex), step.cone.back_length))
    else:
        free = scene.paper(free_spans(scene.shaft, step))
        free += [span for span in without(free, scene.outline.cut_out) if span not in free and span[1] - span[0] > 3]
        if step.spline:
            free = [(max(low, axis(step.spline_span[0])), min(high, axis(step.spline_span[1]))) for low, high in free]
        slots += [
            (x, x, cost + SQUEEZED * _squeezed(scene, step, x))
            for span in free
            for x, cost in _along(*span, first, last)
        ]
        at_end = index in (0, len(scene.shaft.steps) - 1)
        low, high = step.keyway.full_section if step.keyway else (0, 0)
        middle, most = (low + high) / 2, max((high - low) / 2, 0.01)  # across its straight sides
        for x in spread(scene.paper([(middle - most, middle + most)]), 5, 4, 0) if step.keyway else ():
            # Over a keyway that points up the surface is cut away, so an extension line stands in for it.
            start = x if not scene.shaft.keyways_up else first + 0.5 if x - first < last - x else last - 0.5
            slots += [(x, start, OVER_KEYWAY + 20 * at_end + 45 * (start != x) + 0.05 * abs(x - start))] * (
                first <= x <= last
            )
    roomy = not step.cone and any(high - low > ROOMY for low, high in scene.paper(free_spans(scene.shaft, step)))
    for side in SIDES:
        way, start = (-1, first) if side == "left" else (1, last)
        edge, end = axis(step.edge(side)), axis(scene.shaft.inward(side, 0))
        distances = [10.0, 18.0, 26.0, 34.0] if scene.wide else [10.0, 18.0]
        if scene.wide and edge == end and r > 19 and isinstance(scene.shaft.hole(side), CentreHole):
            distances.append(CENTRE_NOTE + 9)  # the note then stands between its extension lines
        if scene.wide and not roomy and edge != end and abs(end - edge) < NEAR_END:
            distances += [abs(end - edge) + far for far in (10, 18, 26)]
        for distance in distances:
            x = edge + way * distance
            below, above = (scene.outline.height(x - 3, x + 3, sign) for sign in (-1, 1))
            on_local_view = above > below and r > below + PLAN_GAP - 2
            too_near_end = 0 <= way * (x - end) < STYLE.first_line - 0.01
            if (on_local_view and slots) or (too_near_end and (slots or step.cone)):
                continue
            if scene.clear_beyond(index, side, distance, r):
                doubt = _doubt(scene, index, side, distance) if way * (x - end) < 5 else -1.5 * (edge == end)
                doubt += NEEDLESSLY_OUTSIDE * roomy + (_hugging(scene, index, side, distance) if edge != end else 0)
                slots.append((x, start, OUTSIDE + doubt + 0.15 * (distance - 10) + 0.02 * abs(x - start)))
            elif (scene.wide or not slots) and rise(scene.shaft.steps, index, side) != 0:
                slots.append((x, start, INSIDE_ANOTHER + 0.3 * distance))
    off_seat = OFF_SEAT * (3 if step.datum else 1)
    return [
        (x, start, cost + _in_cutout(scene.outline, x) + off_seat * scene.off_seat(index, start))
        for x, start, cost in slots
    ]


def _in_cutout(outline: Outline, x: float) -> float:
    """Worst along its wavy edge."""
    if not any(low - 2 < x < high + 2 for low, high in outline.cut_out):
        return 0
    for far, cost in ((1.0, 140), (1.9, 25)):
        if shapely.clip_by_rect(outline.wavy_edges, x - far, -FAR, x + far, FAR).length > 3 * far:
            return cost
    return 14 * any(low < x < high for low, high in outline.cut_out)
