"""Each step's diameter, with the datum and the axis tolerance that continue its dimension line."""

from functools import cache
from itertools import product
from math import inf

from ...geometry.features import SIDES, Side, opposite
from ...geometry.model import Step, neighbour, rise
from ...geometry.profile import Point, plain_span
from ..axis import free_spans, without
from ..candidates import Annotation, Piece, alone
from ..outline import PLAN_GAP
from ..shapes import Label
from ..sheet import Target
from ..style import STYLE
from .linear import Span, linear, on_leaders, on_shelves, slanted
from .pointers import Tip, framed, frames_for, on_shelf
from .scene import OUT_OF_ROW, Scene, spread
from .symbols import Frames, Tag, roughness_tag

OUTSIDE = 3.0  # the cost of standing beside the step
INSIDE_ANOTHER = 250.0  # within a thicker step, whose size it would seem to be
LAST_RESORT = 70.0  # places that cost so much more than the best are offered only where it is crowded
ON_SHELF = 9.0
ON_STEM = 3.0  # of a number outside, where frames hang
ON_LEADER = 34.0
SLANTED = 4.0
OVER_KEYWAY = 25.0
SQUEEZED = 5.0  # between a keyway and the step's edge
ROOMY, NEEDLESSLY_OUTSIDE = 16.0, 7.0  # a step with so much plain surface holds its own diameter


def continues_neighbour(scene: Scene, index: int) -> bool:
    """A cone that starts from a cylinder of its own diameter."""
    cone = scene.shaft.steps[index].cone
    return bool(cone and not cone.back_length and rise(scene.shaft.steps, index, opposite(cone.apex)) == 0)


def _squeezed(scene: Scene, step: Step, x: float) -> bool:
    free = scene.paper(free_spans(scene.shaft, step)) if step.keyway else []
    return any(low <= x <= high and high - low < 9 for low, high in free)


def _doubt(scene: Scene, index: int, side: Side, distance: float) -> float:
    """The cost of standing over another step, whose diameter this one might be taken for."""
    steps, outline = scene.shaft.steps, scene.outline
    step, other = steps[index], neighbour(steps, index, side) or steps[index]
    r, x = step.d / 2 * outline.scale, outline.x(step.edge(side)) + (distance if side == "right" else -distance)
    alike = 150 * (not scene.clear_beyond(index, side, distance, r - 1.7))
    alike += 20 * sum(not scene.clear_beyond(index, side, distance, r - gap) for gap in (2.3, 4))
    past_neighbour = not outline.x(other.x) < x < outline.x(other.end)
    keyed = other.keyway and outline.x(other.keyway_span[0]) - 1 < x < outline.x(other.keyway_span[1]) + 5
    holed = any(outline.x(h.x - h.d / 2) - 4 < x < outline.x(h.x + h.d / 2) + 8 for s in steps for h in s.holes)
    return (
        60
        + alike
        + 200 * holed
        + 40 * bool(keyed)
        + 20 * bool(step.tolerances)
        + 25 * past_neighbour
        + 6 * bool(step.cone)
    )


def _along(low: float, high: float, first: float, last: float) -> list[tuple[float, float]]:
    """Places on a plain stretch of the surface that runs from `first` to `last`, and their costs."""
    places = (
        spread([(low, high)], 3.0, 5, min(4, 0.3 * (high - low)))
        if high - low > 8
        else [(low + high) / 2] * (high - low > 2 or low == first)
    )
    # The number stands to the left of its line, so the pair looks centred with the line a little to the right.
    return [
        (
            x,
            1.2 * abs(x - 2 - (first + last) / 2) / (last - first + 8)
            + 7 * max(min(4, (last - first) / 2) - min(x - first, last - x), 0),
        )
        for x in places
    ]


def _slots(scene: Scene, index: int) -> list[tuple[float, float, float]]:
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
            slots += [(x, start, OVER_KEYWAY + 20 * (at_end or start != x) + 0.05 * abs(x - start))] * (
                first <= x <= last
            )
    roomy = not step.cone and any(high - low > ROOMY for low, high in scene.paper(free_spans(scene.shaft, step)))
    for side in SIDES:
        way, start = (-1, first) if side == "left" else (1, last)
        edge, end = axis(step.edge(side)), axis(scene.shaft.inward(side, 0))
        distances = [10.0, 18.0, 26.0, 34.0] if scene.wide else [10.0, 18.0]
        for distance in distances:
            x = edge + way * distance
            below, above = (scene.outline.height(x - 3, x + 3, sign) for sign in (-1, 1))
            on_local_view = above > below and r > below + PLAN_GAP - 2
            too_near_end = 0 <= way * (x - end) < STYLE.first_line - 0.01
            if (on_local_view and slots) or (too_near_end and (slots or step.cone)):
                continue
            if scene.clear_beyond(index, side, distance, r):
                doubt = _doubt(scene, index, side, distance) if way * (x - end) < 5 else -1.5 * (edge == end)
                doubt += NEEDLESSLY_OUTSIDE * roomy
                slots.append((x, start, OUTSIDE + doubt + 0.15 * (distance - 10) + 0.02 * abs(x - start)))
            elif (scene.wide or not slots) and rise(scene.shaft.steps, index, side) != 0:
                slots.append((x, start, INSIDE_ANOTHER + 0.3 * distance))
    return slots


def _text_places(span: Span, step: Step, scale: float, wide: bool) -> list[tuple[float, float]]:
    """Beside the axis where there is room, so that the centre line need not be broken."""
    r, half = span.length / 2, span.width / 2
    places = [
        (span.outside(s, far), 4.3 - 0.3 * s + 0.3 * far) for far in ((0, 7, 16, 28) if wide else (0,)) for s in (1, -1)
    ]
    if not span.holds_text:
        return places
    if step.thread or step.gear or step.spline:
        r = min(step.core_radius(step.middle), step.spline.inner_d / 2 if step.spline else step.d) * scale
    slot = step.keyway.b / 2 * scale if step.keyway else 0
    for floor in dict.fromkeys((0.0, slot)):
        if floor + 2 * half + 2.5 <= r:
            beside = floor + half + min((r - floor - 2 * half) / 2, 3)
            places += [(beside, 0.0), (-beside, 1.0)]
    return [*places, (0.0, 0.8)]


def _in_cutout(x: float, cutouts: list[tuple[float, float]]) -> float:
    """Worst along its wavy edge."""
    return max((30 if min(abs(x - a), abs(x - b)) < 1.9 else 14 * (a < x < b) for a, b in cutouts), default=0)


def _on_cone(scene: Scene, step: Step, label: Label) -> list[Piece]:
    """At the cone's large end."""
    assert step.cone
    x, r = scene.outline.point((step.edge(opposite(step.cone.apex)), step.d / 2))
    span, way = Span((x, -r), (x, r), True, label, step.d), 1 if step.cone.apex == "right" else -1
    places = (0, *(sign * (r - label.width / 2 - 9) for sign in (1, -1)))
    return [
        slanted(span, way * dx, sign * dy, text_at, SLANTED + 0.2 * dx + 0.5 * (sign < 0) + 2 * (not text_at))
        for (dx, dy), sign, text_at in product(((7, 5), (11, 6), (16, 7)), (1, -1), places)
        if span.holds_text and abs(text_at) <= r - label.width / 2 - STYLE.arrow
    ]


def _hanging(scene: Scene, index: int, what: Frames | Tag, end: Point, past_number: float) -> list[tuple[float, Piece]]:
    """A frame, the datum or a roughness sign beyond one end of the dimension line, with its leader's length."""
    sign, target = 1 if end[1] > 0 else -1, Target(index, "axis")
    lengths = [*scene.frame_reaches(*end), (past_number, OUT_OF_ROW)]
    if isinstance(what, Tag):
        tip, drop = Tip(end, (0, sign)), what.above * (sign < 0)
        shelves = (
            (far, on_shelf("roughness", what, tip, target, [(0, sign * (far + drop))], arrow=False, fold=0))
            for far, _ in lengths
        )
        return [(far, piece) for far, pieces in shelves for piece in pieces]
    is_datum = what.rows[0][0] is None
    tip = Tip(end, (0, sign), (2.5 if is_datum else 0.8) * (is_datum == (sign > 0)))
    if is_datum and not scene.wide:
        lengths = [(far, cost) for far, cost in lengths if not 16 < far < 40 or far == past_number]
    frames = ((far, framed(what, tip, target, far, cost, guard=False, wide=scene.wide)) for far, cost in lengths)
    return [(far, piece) for far, pieces in frames for piece in pieces[: 3 if is_datum else 9]]


def diameter(scene: Scene, index: int) -> list[Annotation]:
    step, scale = scene.shaft.steps[index], scene.outline.scale
    r, label = step.d / 2 * scale, scene.wording.diameter(step)
    hung: list[Frames | Tag] = []
    if of_axis := tuple(t for t in step.tolerances if t.kind == "coaxiality"):
        hung.append(frames_for(of_axis, scene.letters.axis, scene.wording))
    if step.datum:
        hung.append(Frames(((None, Label(scene.letters.datums[index]), None),)))
    if scene.hangs_roughness(index) and (ra := scene.shaft.own_ra(step)):
        hung.append(roughness_tag(scene.wording.roughness(ra), step.finish))

    @cache
    def hanging(x: float, which: int, sign: int) -> list[tuple[float, Piece]]:
        return _hanging(scene, index, hung[which], (x, sign * r), label.width + 7)

    @cache
    def beyond(x: float, which: int, sign: int, least: float) -> list[Piece]:
        return [piece for length, piece in hanging(x, which, sign) if length >= least]

    # The number may find no room on a narrow step, or beside a thin one's keyway.
    cramped = step.length * scale < 16 or bool(step.keyway and r - step.keyway.b / 2 * scale < label.width + 2.5)
    options: Annotation = []
    slots = [(x, start, cost + _in_cutout(x, scene.outline.cut_out)) for x, start, cost in _slots(scene, index)]
    if step.cone and not step.gear and not hung:
        options += alone(_on_cone(scene, step, label))
    worst = inf if scene.wide else min((cost for *_, cost in slots), default=0) + LAST_RESORT
    for x, start, cost in (slot for slot in slots if slot[2] < worst):
        span = Span((start, -r), (start, r), True, label, step.d)
        for text_at, more in _text_places(span, step, scale, scene.wide):
            more += ON_STEM * (abs(text_at) > r and bool(hung))
            piece = [linear(span, x, text_at, cost + more, on_part=abs(text_at) < r, guard=1.8)]
            for sign in (1, -1) if hung else (1,):
                # A frame must clear a number that stands outside on the same side.
                sides = [
                    (side, max(side * text_at + span.width / 2 + 1.7 - r, 0)) for side in (sign, -sign)[: len(hung)]
                ]
                options.append((piece, *(beyond(x, which, *side) for which, side in enumerate(sides))))
        if x == start and step.length * scale < 11:
            # A keyed step may show no diameter of its own, and this one would be taken for it.
            others = {way: neighbour(scene.shaft.steps, index, side) for way, side in zip((-1, 1), SIDES, strict=True)}
            tolls = {way: cost + ON_LEADER + 60 * bool(other and other.keyway) for way, other in others.items()}
            aside = on_leaders(span, x, tolls)
            for sign in (1, -1) if hung else (1,):
                options.append((aside, *(beyond(x, which, sign * (1, -1)[which], 0) for which in range(len(hung)))))
        if x == start and len(hung) < 2 and cramped:
            for sign in (1, -1):
                heights = [r + far for far in scene.reaches_over(x, sign * r)]
                shelves = [piece for top in heights for piece in on_shelves(span, x, sign * top, cost + ON_SHELF)]
                options.append((shelves, *(beyond(x, which, -sign, 0) for which in range(len(hung)))))
    return [options]
