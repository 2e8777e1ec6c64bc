"""Signs and notes of the main view: roughness, frames on surfaces, cutting marks, detail circles, designations."""

from __future__ import annotations  # or each candidate's `draw` would evaluate its own

from itertools import product
from math import cos, radians, sin

from ...geometry.features import SIDES, CentreHole, Side
from ...geometry.messages import msg
from ...geometry.model import Shaft, Step
from ...geometry.profile import plain_span, reach
from ..axis import without
from ..collisions import ARROW, BODY, CIRCLE, EDGE, LEADER, SIGN, Element
from ..conventions import ZONE_OFFSET, pitch_line
from ..distinct import Spot
from ..placement import Annotation, Piece, alone
from ..shapes import Arc, Label, Text, arrowhead, line
from ..sheet import Item, Target
from ..style import STYLE
from .linear import PAD
from .pointers import Tip, fan, framed, frames_for, on_shelf, roughness
from .scene import BELOW, Scene, edge_cost, spread
from .symbols import Tag, taper_tag, text_tag

STROKE, ARROW_SHAFT = 8.0, 7.0  # of a cutting mark
UNEVEN = 12.0  # by which its halves' distances from the axis may differ at no cost


def _noted(scene: Scene, tag: Tag, tips: list[Tip], target: Target) -> Annotation:
    pieces = []
    for tip in tips:
        rise = tag.below if tip.normal[1] > 0 else -tag.above
        offsets = [(dx, dy + rise) for dx, dy in fan(tip, scene.reaches_over(*tip.point), scene.slopes)]
        pieces += on_shelf("note", tag, tip, target, offsets)
    return alone(pieces)


def _on_surface(scene: Scene, index: int) -> list[Tip]:
    return [tip for tip in scene.round_tips(index, 5 if scene.wide else 3) if tip.origin is None]


def surface_frames(scene: Scene, index: int) -> list[Annotation]:
    step, found = scene.shaft.steps[index], []
    if tolerances := tuple(t for t in step.tolerances if t.kind != "coaxiality"):
        frames, target = frames_for(tolerances, scene.letters.axis, scene.wording), Target(index, "round")
        tips = scene.round_tips(index, 6 if scene.wide else 4)
        found.append(
            alone(
                [
                    piece
                    for tip in tips
                    for length in scene.reaches_over(*tip.point)
                    for piece in framed(frames, tip, target, length, wide=scene.wide)
                ]
            )
        )
    for shoulder in step.shoulders:
        if shoulder.tolerance:
            frames, pieces = frames_for((shoulder.tolerance,), scene.letters.axis, scene.wording), []
            for tip in scene.face_tips(index, shoulder.side):
                # On an extension line the arrow may come from either side.
                behind = [tip._replace(normal=(-tip.normal[0], 0), cost=tip.cost + 1.5)] if tip.origin else []
                for each, length in product([tip, *behind], (6, 13, 22) if scene.wide else (6,)):
                    pieces += framed(frames, each, Target(index, shoulder.side), length, wide=scene.wide)
            found.append(alone(pieces))
    return found


def roughness_signs(scene: Scene, index: int) -> list[Annotation]:
    step, found = scene.shaft.steps[index], []
    if ra := scene.shaft.own_ra(step):
        sparse = _on_surface(scene, index)
        far = scene.reaches_over(*sparse[0].point)
        label, target = scene.wording.roughness(ra), Target(index, "round")
        # Across a hardened zone's line, a plain sign would look like that for cutting.
        low, high = map(scene.outline.x, (step.zone.x, step.zone.x + step.zone.length)) if step.zone else (0, 0)
        tips = [t._replace(cost=t.cost + 12 * (low < t.point[0] < high)) for t in scene.round_tips(index, 12)]
        found.append(alone(roughness(label, step.finish, tips, target, far, scene.slopes, sparse)))
    for shoulder in step.shoulders:
        if shoulder.ra != scene.shaft.ra:
            tips, label = scene.face_tips(index, shoulder.side), scene.wording.roughness(shoulder.ra)
            near = (8, 16, 28) if scene.wide else (8,)
            found.append(alone(roughness(label, "any", tips, Target(index, shoulder.side), near)))
    if step.gear:
        found.append(_flank_roughness(scene, index, step))
    return found


def _flank_roughness(scene: Scene, index: int, step: Step) -> Annotation:
    """On the pitch line, or on its extension where that is level (GOST 2.309)."""
    assert step.gear
    (left, left_y), (right, right_y) = pitch_line(step, scene.outline.x)
    slope, outer = (right_y - left_y) / (right - left), []
    inner = [
        Tip((x, s * (left_y + slope * (x - left))), (0, s), BELOW * (s < 0))
        for x in spread([(left, right)], 8, 3, 3)
        for s in (1, -1)
    ]
    for side, distance in product(SIDES, (6, 14, 22, 30)):
        if not step.cone and scene.clear_beyond(index, side, distance, left_y):
            x, start = (left - distance, left) if side == "left" else (right + distance, right)
            outer.append(Tip((x, left_y), (0, 1), 0.08 * distance, (start, left_y)))
    far = tuple(reach + step.gear.addendum * scene.outline.scale for reach in scene.reaches)
    return alone(
        roughness(scene.wording.roughness(step.gear.ra), "any", outer, Target(index, "pitch"), far, scene.slopes, inner)
    )


def designations(scene: Scene, index: int) -> list[Annotation]:
    step, wording, found = scene.shaft.steps[index], scene.wording, []
    if step.cone and not step.gear:
        tag = taper_tag(step.cone.apex, scene.wording.taper(step.cone))
        found.append(_noted(scene, tag, _on_surface(scene, index), Target(index, "round")))
    if step.spline:
        tag = text_tag(wording.spline(step, step.spline), wording.say(msg("GOST {number}", number="1139-80")))
        found.append(_noted(scene, tag, _on_surface(scene, index), Target(index, "round")))
    if step.zone:
        low, high = step.zone.x, step.zone.x + step.zone.length
        inset = step.cone.back_length if step.cone else 0
        xs = spread(
            scene.paper([(max(low, step.x + inset), min(high, step.end - inset))])
            or [(scene.outline.x(low), scene.outline.x(high))],
            4,
            5,
            min(max(0.15 * step.zone.length * scene.outline.scale, 1), 5),
        )
        first, last = scene.outline.x(low), scene.outline.x(high)
        tips = [
            Tip(
                (x, s * (scene.level(step, x) + ZONE_OFFSET)),
                (0, s),
                BELOW * (s < 0) + edge_cost(x, first, last),
            )
            for x in xs
            for s in (1, -1)
        ]
        found.append(_noted(scene, text_tag(*wording.hardening(step.zone.hardening)), tips, Target(index, "zone")))
    return found


def centre_holes(scene: Scene) -> list[Annotation]:
    """By designation, with the sign that says the holes stay in the part (GOST 2.109)."""
    groups: dict[CentreHole, list[Side]] = {}
    for side in SIDES:
        if isinstance(hole := scene.shaft.hole(side), CentreHole):
            groups.setdefault(hole, []).append(side)
    found = []
    for hole, sides in groups.items():
        name = hole.form + scene.wording.number(hole.d)
        words = msg("2 centre holes {name}", name=name) if len(sides) == 2 else msg("Centre hole {name}", name=name)
        tag = text_tag(scene.wording.say(words), scene.wording.say(msg("GOST {number}", number="14034-74")))
        found.append([option for side in sides for option in _centre_note(scene, tag, side)])
    return found


def _centre_note(scene: Scene, tag: Tag, side: Side) -> Annotation:
    index, way = (0, -1) if side == "left" else (len(scene.shaft.steps) - 1, 1)
    x, top = scene.outline.rim(scene.shaft.inward(side, 0))
    legs = [(x + way * 4.3, 2.5), (x, 0.0), (x + way * 4.3, -2.5)]
    sign = Piece(0, [(x + way * 0.3, -2.6, x + way * 4.6, 2.6, ARROW)], lambda: [Item("outline", (line(*legs),))])
    pieces = []
    for up in (1, -1):
        heights = (9, 16, top + 4, *(top + far + 6 for far in scene.reaches))
        offsets = [(way * dx, float(up * dy)) for dx in (4.0, 9.0) for dy in heights]
        tip = Tip(legs[0 if up > 0 else 2], (way, 0), 0.3 * (up < 0))
        pieces += on_shelf("note", tag, tip, Target(index, "end"), offsets, arrow=False)
    return [([sign], pieces)]


def section_places(shaft: Shaft, step: Step) -> tuple[float, float]:
    """The stretch along which the step's section is the same."""
    if step.cone:
        return step.middle, step.middle
    low, high = step.keyway.full_section if step.keyway else step.spline_span
    first, last = plain_span(step)
    if max(low, first) <= min(high, last):
        low, high = max(low, first), min(high, last)
    middle = (low + high) / 2
    changes = [(x - 0.5, x + 0.5) for x in shaft.hole_changes()]
    spans = [span for span in without([(low, high)], changes) if shaft.bore_at(span[0]) == shaft.bore_at(span[1])]
    return max(spans, key=lambda span: (not shaft.bore_at(span[0]), span[1] - span[0]), default=(middle, middle))


def cutting_marks(scene: Scene, index: int) -> list[Annotation]:
    step, outline = scene.shaft.steps[index], scene.outline
    label = Label(scene.letters.sections[index], height=STYLE.letter)
    low, high = map(outline.x, section_places(scene.shaft, step))
    options: Annotation = []
    for x in spread([(low, high)], 4, 7, 1):
        cost, halves = 0.5 * abs(x - (low + high) / 2) / (high - low + 1), []
        for sign in (1, -1):
            start = outline.height(x - 0.5, x + 0.5, sign) + 2 + ZONE_OFFSET * bool(step.zone)
            offsets = (0, *(tier + 2 for tier in scene.tiers))
            halves.append(
                [
                    (start + far, [_mark(label, x, sign, start + far, where, cost + 0.25 * far) for where in range(3)])
                    for far in offsets
                ]
            )
        # The halves are chosen apart, so an empty piece carries the cost of their standing unevenly.
        tolls: dict[int, list[Piece]] = {}
        for (above, upper), (below, lower) in product(*halves):
            toll = round(1.5 * max(abs(above - below) - UNEVEN, 0))
            if toll not in tolls:
                tolls[toll] = [Piece(toll, [(x, 0, x, 0, BODY)], list)]
            options.append((upper, tolls[toll], lower))
    return [options]


def _mark(label: Label, x: float, sign: int, start: float, where: int, cost: float) -> Piece:
    """Seen from the left. The letter stands past the arrow, at its tail, or across the stroke."""
    near, level, far = sign * start, sign * (start + STROKE - 2), sign * (start + STROKE)
    tail = x - ARROW_SHAFT
    half, tall = label.width / 2, label.height
    centre = (
        (x - 1.5 - half, level + sign * (2.2 + tall / 2) + label.descent * (sign > 0)),
        (tail - 0.8 - half, level + sign * 0.5),
        (x + 1.8 + half, level + sign * 0.5),
    )[where]
    elements: list[Element] = [
        (x - 0.9, near - sign, x + 0.9, far + sign, SIGN),
        (tail, level, x, level, LEADER),
        (x - STYLE.arrow - 1.5, level - 1, x, level + 1, ARROW),
        (
            centre[0] - half - PAD,
            centre[1] - tall / 2 - label.descent - PAD,
            centre[0] + half + PAD,
            centre[1] + tall / 2 + PAD,
            SIGN,
        ),
    ]

    def draw() -> list[Item]:
        shapes = (
            line((x, near), (x, far), pen="cut"),
            line((tail, level), (x, level)),
            arrowhead((x - 0.4, level), (tail, level), 1.3),
            Text(label, (centre[0], centre[1] - tall / 2)),
        )
        return [Item("cut", shapes)]

    return Piece(cost + (0, 0.3, 16)[where], elements, draw)


def detail_circle(scene: Scene, letter: str, spot: Spot) -> list[Annotation]:
    step, scale = scene.shaft.steps[spot.step], scene.outline.scale
    if spot.side:
        width = reach(step.corner(spot.side))
        middle = step.inward(spot.side, width / 2)
    else:
        low, high = step.groove_span(spot.feature)  # pyright: ignore[reportArgumentType]
        width, middle = high - low, (low + high) / 2
    r, tag, options = max(3.5, width * scale / 2 + 2), text_tag(letter, height=STYLE.letter), []
    # A slot that points up takes the groove off the upper side.
    slots = [other.keyway_span for other in scene.shaft.steps if other.keyway and scene.shaft.keyways_up]
    for sign in (-1,) if any(low < middle < high for low, high in slots) else (1, -1):
        x, y = scene.outline.x(middle), sign * step.d / 2 * scale
        item = Item("detail", (Arc((x, y), r),))
        room = [
            (x - 0.85 * r, y - 0.85 * r, x + 0.85 * r, y + 0.85 * r, CIRCLE),
            (x - r, y, x + r, y, EDGE),
            (x, y - r, x, y + r, EDGE),
        ]
        circle = Piece(3.0 * (sign < 0), room, lambda item=item: [item])
        for angle in (50, 75, 105, 130):
            c, s = cos(radians(angle)), sign * sin(radians(angle))
            lengths = [far + (tag.above + 1 if sign < 0 else 0) for far in scene.reaches_over(x, y)]
            tip = Tip((x + r * c, y + r * s), (0, sign))
            options.append(
                (
                    [circle],
                    on_shelf("detail", tag, tip, None, [(far * c, far * s) for far in lengths], arrow=False, fold=4),
                )
            )
    return [options]
