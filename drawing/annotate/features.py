"""Sizes of what is cut into the steps, as the main view gives them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from ...geometry.features import SIDES, Bore, Groove, RingGroove, Side, half_chord, opposite
from ...geometry.model import TOUCH, Step, rise
from ...geometry.profile import Edge, Point, slot_side
from ..axis import Stretch
from ..candidates import Annotation, Piece, alone
from ..conventions import ZONE_OFFSET
from .circular import radii
from .lengths import SHORT, interleaves, span_between
from .linear import ARROWS_INSIDE_FROM, OUTSIDE_ARROW, Span, at_levels, linear
from .scene import Scene

PER_MM = 0.3  # the cost of a dimension line's distance
OVER_SHORT_STEP = 32.0
IN_LINE = 1.5
TOOL = "*"  # marks a size that the tool gives; the technical requirements say so


def _mirrored(span: Span, sign: int) -> Span:
    return (
        span
        if sign > 0
        else replace(span, first=(span.first[0], -span.first[1]), second=(span.second[0], -span.second[1]))
    )


def _misleads(scene: Scene, span: Span, text_at: float) -> bool:
    """Whether a number that stands outside would pass for the length of the short step under it."""
    (low, _), (high, _) = span.ends
    if low < text_at < high or not span.label.text[-1].isdigit() or span.label.text[0] == "⌀":
        return False
    steps = ((left, right) for left, right, _ in scene.outline.peaks if left < text_at < right)
    return any(
        right - left < span.width + 12 and min(abs(left - high), abs(right - low)) < 0.1 for left, right in steps
    )


def beside(scene: Scene, chain: list[Span], below: float | None = 1.0, cost: float = 0.0) -> Annotation:
    """One or two level dimensions on one line over the view, or under it at cost `below`."""
    chain = sorted(chain, key=lambda span: span.middle)
    outward = [(1, -1)] if len(chain) == 1 else [(-1,), (1,)]
    places = [
        [(at, more + OVER_SHORT_STEP * _misleads(scene, span, at)) for at, more in span.text_places(signs, scene.wide)]
        for span, signs in zip(chain, outward, strict=True)
    ]
    options: Annotation = []
    for sign, side_cost in ((1, 0.0), (-1, below)):
        if side_cost is None:
            continue
        spans = [_mirrored(span, sign) for span in chain]
        pieces: dict[tuple[int, float, float], Piece] = {}
        for chosen in product(*places):
            left = min(
                chain[0].ends[0][0] - OUTSIDE_ARROW * (chain[0].length < ARROWS_INSIDE_FROM),
                chosen[0][0] - chain[0].width / 2,
            )
            right = max(
                chain[-1].ends[1][0] + OUTSIDE_ARROW * (chain[-1].length < ARROWS_INSIDE_FROM),
                chosen[-1][0] + chain[-1].width / 2,
            )
            floor = scene.outline.height(left + 0.01, right - 0.01, sign)
            start = max(abs(point[1]) for span in chain for point in (span.first, span.second))
            for tier in scene.tiers:
                level = max(floor, start) + tier
                # The eye loses a pair of long lines that are close together.
                far = 0.03 * (level - start - tier) + 0.012 * max(level - start - 25, 0) ** 2 * (right - left < 30)
                for which, (text_at, more) in enumerate(chosen):
                    if (which, text_at, level) not in pieces:
                        share = (cost + side_cost + PER_MM * tier + far) / len(chain)
                        pieces[which, text_at, level] = linear(spans[which], sign * level, text_at, share + more)
                options.append(tuple([pieces[which, text_at, level]] for which, (text_at, _) in enumerate(chosen)))
    return options


def _can_share_line(chain: list[Span]) -> bool:
    """The outside arrows of two short sizes would lie on each other."""
    return any(span.length >= ARROWS_INSIDE_FROM for span in chain)


def level_size(scene: Scene, first: Point, second: Point, value: float, prefix: str = "") -> Span:
    return Span(first, second, False, scene.wording.size(value, prefix=prefix), value)


def _from_edge(scene: Scene, step: Step, side: Side, x: float, y: float, prefix: str = "") -> Span:
    """From the face on that side of the step to the shaft's x, which is drawn at paper height y."""
    face = scene.face(scene.shaft.steps.index(step), side)
    return level_size(scene, scene.outline.rim(face), (scene.outline.x(x), y), abs(x - face), prefix)


def _distances(scene: Scene, step: Step, low: float, high: float) -> dict[Side, float]:
    index = scene.shaft.steps.index(step)
    found: dict[Side, float] = {
        "right": scene.face(index, "right") - high,
        "left": low - scene.face(index, "left") + TOUCH,
    }
    # A size that spans a groove in the corner may be taken for that groove's width.
    return {side: far + 0.3 * step.length * isinstance(step.corner(side), Groove) for side, far in found.items()}


def _nearer(scene: Scene, step: Step, low: float, high: float) -> Side:
    distances = _distances(scene, step, low, high)
    return min(distances, key=distances.__getitem__)


def keyway_sizes(scene: Scene, index: int) -> list[Annotation]:
    step, outline = scene.shaft.steps[index], scene.outline
    key = step.keyway
    assert key
    level = outline.plan_level(step)
    y = step.keyway_floor * outline.scale if level is None else level
    below = None if scene.shaft.keyways_up else 100.0
    low, high = key.full_section if key.cutter_d else (key.x, key.x + key.length)
    ends = {"left": low, "right": high}
    if key.open:
        found = [beside(scene, [_from_edge(scene, step, key.open, ends[opposite(key.open)], y)], below)]
    else:
        length = [level_size(scene, (outline.x(low), y), (outline.x(high), y), high - low)] * (key.kind != "woodruff")
        found, apart = [[]], [] if _can_share_line(length) else length
        found += [beside(scene, [span], below) for span in apart]
        distances, nearer = _distances(scene, step, low, high), _nearer(scene, step, low, high)
        for side in SIDES:
            if distances[side] < distances[nearer] + 0.2 * step.length:
                chain = [*length[len(apart) :], _from_edge(scene, step, side, ends[side], y)]
                found[0] += beside(
                    scene, chain, below, (side != nearer) * (2.5 if rise(scene.shaft.steps, index, side) else 15)
                )
    if key.cutter_d:
        value = key.cutter_d if key.kind == "woodruff" else key.cutter_d / 2
        label = scene.wording.size(value, prefix="⌀" if key.kind == "woodruff" else "R", suffix=TOOL)
        # A diameter's line must run well past the centre, or it is a radius's.
        least = key.cutter_d / 2 * outline.scale if key.kind == "woodruff" else 4
        reaches, pieces = tuple(far + least for far in scene.reaches), []
        for arc in (edge for edge in slot_side(step, step.d) if edge.middle):
            foot = min(arc.start, arc.end, key=lambda point: point[1])
            way, r = (1 if arc.start[0] + arc.end[0] > 2 * foot[0] else -1), key.cutter_d / 2
            run = max(step.keyway_span[1] - high, low - step.keyway_span[0])
            if step.cone:  # toward the apex the arc leaves the metal sooner
                lowest = step.radius(min(max(foot[0] + way * run, step.x), step.end))
                run = min(run, half_chord(r, max(lowest - foot[1], 0.1)))
            points = [(foot[0] + way * u, foot[1] + r - (r * r - u * u) ** 0.5) for u in (0.3 * run, run, 0.65 * run)]
            pieces += radii(Edge(*points).mapped(outline.point), label, value, reaches)
        found.append(alone(pieces))
    return found


def _groove_places(scene: Scene, index: int) -> list[tuple[Span, bool]]:
    """With whether the size joins the lengths: one that passes another step would else cross them."""
    step, steps, places = scene.shaft.steps[index], scene.shaft.steps, []
    for groove in step.grooves:
        if isinstance(groove, RingGroove):
            # From the shoulder to the wall that the ring bears on: that is the width of what it holds.
            side = scene.held_against(index, groove) or _nearer(scene, step, groove.x, groove.x + groove.b)
            x, r = groove.x + groove.b * (side == "left"), step.d / 2
        else:
            side, x, r = _nearer(scene, step, groove.x, groove.x), groove.x, groove.d / 2
        span = _from_edge(scene, step, side, x, r * scene.outline.scale)
        passes = rise(steps, index, side) == 0 and span.length >= SHORT
        places.append((span, passes and not interleaves(scene, x, scene.face(index, side))))
    return places


def _stations(step: Step) -> Iterator[float]:
    """The x at which the step's own extension lines stand."""
    yield step.x
    yield from (hole.x for hole in step.holes)
    if step.spline:
        yield step.inward(step.spline.open, step.spline.length)
    if step.zone:
        yield from (step.zone.x, step.zone.x + step.zone.length)
    if step.keyway:
        yield from (step.keyway.x, step.keyway.x + step.keyway.length)


def bore_depth(scene: Scene, side: Side) -> tuple[Span, bool] | None:
    """With whether it joins the lengths. None also where its extension line would mislead.

    That is in line with a shoulder or a feature's end, whose size it would pass for, or through a keyway.
    """
    shaft, bore = scene.shaft, scene.shaft.hole(side)
    if not isinstance(bore, Bore) or not bore.depth:
        return None
    face, x = shaft.inward(side, 0), shaft.inward(side, bore.depth)
    if any(abs(station - x) * scene.sheet_scale < IN_LINE for step in shaft.steps for station in _stations(step)):
        return None
    slots = (step.keyway_span for step in shaft.steps if step.keyway)
    if interleaves(scene, face, x) and any(low - IN_LINE < x < high + IN_LINE for low, high in slots):
        return None
    span = level_size(scene, scene.outline.rim(face), scene.outline.point((x, bore.d / 2)), bore.depth)
    return span, not interleaves(scene, face, x)


def long_places(scene: Scene) -> list[Span]:
    """The grooves' places and the bore's depth, where they stand among the lengths."""
    own = (index for index in range(len(scene.shaft.steps)) if scene.owns(*scene.between_faces(index)))
    places = (place for index in own for place in _groove_places(scene, index))
    depths = (place for side in SIDES if scene.owns(*scene.hole_span(side)) and (place := bore_depth(scene, side)))
    return [_mirrored(span, -1) for span, is_long in (*places, *depths) if is_long]


def step_features(scene: Scene, index: int) -> list[Annotation]:
    """Grooves' and holes' places, a hardened zone's length."""
    step, outline = scene.shaft.steps[index], scene.outline
    top, places = step.d / 2 * outline.scale, _groove_places(scene, index)
    found = [beside(scene, [span]) for span, is_long in places if not is_long]
    for hole in step.holes:
        found.append(beside(scene, [_from_edge(scene, step, _nearer(scene, step, hole.x, hole.x), hole.x, top)]))
        left, right = outline.x(hole.x - hole.d / 2), outline.x(hole.x + hole.d / 2)
        options = beside(scene, [replace(level_size(scene, (left, top), (right, top), hole.d, "⌀"), over_axis=True)])
        for y in (0.55 * top, -0.65 * top):
            options += alone(at_levels(level_size(scene, (left, y), (right, y), hole.d, "⌀"), [(y, 1.0)], on_part=True))
        found.append(options)
    if step.zone and step.zone.length < step.length - TOUCH:
        chain = _zone_chain(scene, step)
        found += [beside(scene, part, 2.0) for part in ([chain] if _can_share_line(chain) else [[s] for s in chain])]
    return found


def short_length(scene: Scene, ends: Stretch) -> list[Annotation]:
    return [beside(scene, [_mirrored(span_between(scene, *ends), -1)])]


def _zone_chain(scene: Scene, step: Step) -> list[Span]:
    zone, key = step.zone, step.keyway
    assert zone
    ends = {"left": zone.x, "right": zone.x + zone.length}
    points = {
        side: (scene.outline.x(x), step.radius(x) * scene.outline.scale + ZONE_OFFSET) for side, x in ends.items()
    }
    # An offset that the keyway has too would seem to be one size given twice.
    shared = (
        [side for side, x in zip(SIDES, (key.x, key.x + key.length), strict=True) if abs(x - ends[side]) < TOUCH]
        if key
        else []
    )
    near = min(SIDES, key=lambda side: (side in shared, abs(ends[side] - step.edge(side))))
    for side in SIDES:
        if abs(ends[side] - step.edge(side)) < TOUCH:
            return [level_size(scene, scene.outline.rim(ends[side]), points[opposite(side)], zone.length, "≈")]
    return [
        level_size(scene, points["left"], points["right"], zone.length, "≈"),
        level_size(scene, scene.outline.rim(step.edge(near)), points[near], abs(ends[near] - step.edge(near)), "≈"),
    ]
