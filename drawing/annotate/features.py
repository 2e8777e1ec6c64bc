"""Sizes of what is cut into the steps, as the main view gives them."""

from dataclasses import replace
from itertools import product
from math import hypot, radians, sin, tan

from ...geometry.features import SIDES, Bore, Fillet, Groove, RingGroove, Side, TappedHole, opposite
from ...geometry.model import TOUCH, Step, rise
from ...geometry.profile import Edge, Point, placed_corner, reach, slot_side
from ..candidates import Annotation, Piece, alone
from ..conventions import ZONE_OFFSET
from ..distinct import general_radius
from ..shapes import Label
from ..sheet import Target
from .circular import angles, radii
from .lengths import SHORT, turning_lengths
from .linear import ARROWS_INSIDE_FROM, OUTSIDE_ARROW, Span, at_levels, linear
from .pointers import Tip, on_shelf
from .scene import Scene
from .symbols import text_tag

PER_MM = 0.3  # the cost of a dimension line's distance
TOOL = "*"  # marks a size that the tool gives; the technical requirements say so


def _mirrored(span: Span, sign: int) -> Span:
    return (
        span
        if sign > 0
        else replace(span, first=(span.first[0], -span.first[1]), second=(span.second[0], -span.second[1]))
    )


def beside(scene: Scene, chain: list[Span], below: float | None = 1.0, cost: float = 0.0) -> Annotation:
    """One or two level dimensions on one line over the view, or under it at cost `below`."""
    chain = sorted(chain, key=lambda span: span.middle)
    outward = [(1, -1)] if len(chain) == 1 else [(-1,), (1,)]
    places = [span.text_places(signs, scene.wide) for span, signs in zip(chain, outward, strict=True)]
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
                for which, (text_at, more) in enumerate(chosen):
                    if (which, text_at, level) not in pieces:
                        share = (cost + side_cost + PER_MM * tier + 0.03 * (level - start - tier)) / len(chain)
                        pieces[which, text_at, level] = linear(spans[which], sign * level, text_at, share + more)
                options.append(tuple([pieces[which, text_at, level]] for which, (text_at, _) in enumerate(chosen)))
    return options


def _size(scene: Scene, first: Point, second: Point, value: float, prefix: str = "") -> Span:
    return Span(first, second, False, scene.wording.size(value, prefix=prefix), value)


def _from_edge(scene: Scene, step: Step, side: Side, x: float, y: float, prefix: str = "") -> Span:
    """From the face on that side of the step to the shaft's x, which is drawn at paper height y."""
    face = scene.face(scene.shaft.steps.index(step), side)
    return _size(scene, scene.outline.rim(face), (scene.outline.x(x), y), abs(x - face), prefix)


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
        length = [_size(scene, (outline.x(low), y), (outline.x(high), y), high - low)] * (key.kind != "woodruff")
        found = [[]]
        distances, nearer = _distances(scene, step, low, high), _nearer(scene, step, low, high)
        for side in SIDES:
            if distances[side] < distances[nearer] + 0.2 * step.length:
                chain = [*length, _from_edge(scene, step, side, ends[side], y)]
                found[0] += beside(
                    scene, chain, below, (side != nearer) * (2.5 if rise(scene.shaft.steps, index, side) else 15)
                )
    if key.cutter_d:
        value = key.cutter_d if key.kind == "woodruff" else key.cutter_d / 2
        label = scene.wording.size(value, prefix="⌀" if key.kind == "woodruff" else "R", suffix=TOOL)
        pieces = []
        for arc in (edge for edge in slot_side(step, step.d) if edge.middle):
            foot = min(arc.start, arc.end, key=lambda point: point[1])
            way, r = (1 if arc.start[0] + arc.end[0] > 2 * foot[0] else -1), key.cutter_d / 2
            run = max(step.keyway_span[1] - high, low - step.keyway_span[0])
            points = [(foot[0] + way * u, foot[1] + r - (r * r - u * u) ** 0.5) for u in (0.3 * run, run, 0.65 * run)]
            pieces += radii(Edge(*points).mapped(outline.point), label, value, tuple(far + 4 for far in scene.reaches))
        found.append(alone(pieces))
    return found


def _groove_places(scene: Scene, index: int) -> list[tuple[Span, bool]]:
    """With whether the size starts beyond the step."""
    step, steps, places = scene.shaft.steps[index], scene.shaft.steps, []
    for groove in step.grooves:
        if isinstance(groove, RingGroove):
            # From the shoulder to the wall that the ring bears on: that is the width of what it holds.
            side = max(SIDES, key=lambda side: rise(steps, index, side))
            if rise(steps, index, side) <= 0:
                side = _nearer(scene, step, groove.x, groove.x + groove.b)
            x, r = groove.x + groove.b * (side == "left"), step.d / 2
        else:
            side, x, r = _nearer(scene, step, groove.x, groove.x), groove.x, groove.d / 2
        places.append((_from_edge(scene, step, side, x, r * scene.outline.scale), rise(steps, index, side) == 0))
    return places


def long_places(scene: Scene) -> list[Span]:
    """Of the grooves that are measured past another step. They join the lengths, which they would else cross."""
    places = (place for index in range(len(scene.shaft.steps)) for place in _groove_places(scene, index))
    return [_mirrored(span, -1) for span, is_long in places if is_long and span.length >= SHORT]


def step_features(scene: Scene, index: int) -> list[Annotation]:
    """Grooves' and holes' places, a hardened zone's length, a bevel blank."""
    step, outline = scene.shaft.steps[index], scene.outline
    top, places = step.d / 2 * outline.scale, _groove_places(scene, index)
    found = [beside(scene, [span]) for span, is_long in places if not is_long or span.length < SHORT]
    for hole in step.holes:
        found.append(beside(scene, [_from_edge(scene, step, _nearer(scene, step, hole.x, hole.x), hole.x, top)]))
        left, right = outline.x(hole.x - hole.d / 2), outline.x(hole.x + hole.d / 2)
        options = beside(scene, [_size(scene, (left, top), (right, top), hole.d, "⌀")])
        for y in (0.55 * top, -0.65 * top):
            options += alone(at_levels(_size(scene, (left, y), (right, y), hole.d, "⌀"), [(y, 1.0)], on_part=True))
        found.append(options)
    if step.zone and step.zone.length < step.length - TOUCH:
        found.append(beside(scene, _zone_chain(scene, step), 2.0))
    if step.cone and step.cone.back_length:
        found += _bevel_blank(scene, step)
    return found


def short_lengths(scene: Scene) -> list[Annotation]:
    return [beside(scene, [_mirrored(span, -1)]) for span in turning_lengths(scene)[1]]


def _zone_chain(scene: Scene, step: Step) -> list[Span]:
    zone = step.zone
    assert zone
    ends = {"left": zone.x, "right": zone.x + zone.length}
    points = {
        side: (scene.outline.x(x), step.radius(x) * scene.outline.scale + ZONE_OFFSET) for side, x in ends.items()
    }
    near = _nearer(scene, step, *ends.values())
    for side in SIDES:
        if abs(ends[side] - step.edge(side)) < TOUCH:
            return [_size(scene, scene.outline.rim(ends[side]), points[opposite(side)], zone.length, "≈")]
    return [
        _size(scene, points["left"], points["right"], zone.length, "≈"),
        _from_edge(scene, step, near, ends[near], points[near][1], "≈"),
    ]


def _bevel_blank(scene: Scene, step: Step) -> list[Annotation]:
    cone, outline = step.cone, scene.outline
    assert cone
    back = opposite(cone.apex)
    tip = outline.point((step.inward(back, cone.back_length), step.d / 2))
    heel = outline.point((step.edge(back), step.radius(step.edge(back))))
    toe = outline.point((step.edge(cone.apex), step.radius(step.edge(cone.apex))))
    found = [beside(scene, [_size(scene, heel, tip, cone.back_length)])]
    forward = 1 if cone.apex == "right" else -1

    def wedge(
        vertex: Point, base: float, turn: float, drawn: tuple[float, float], reaches: tuple[float, ...]
    ) -> list[Piece]:
        """On both sides of the axis. Directions are given for the upper side with the apex on the right."""
        pieces = []
        for sign in (1, -1):
            first, second = ((a if forward > 0 else 180 - a) * sign for a in (base, base + turn))
            start, sides = (first, drawn) if second > first else (second, (drawn[1], drawn[0]))
            label = Label(scene.wording.angle(abs(turn)))
            pieces += angles((vertex[0], sign * vertex[1]), start, abs(turn), sides, label, reaches)
        return pieces

    face = hypot(toe[0] - tip[0], toe[1] - tip[1])
    over_teeth = wedge(tip, 0, -cone.angle, (0, face), tuple(face * 0.7 + far for far in (0, *scene.reaches)))
    over_shaft = wedge(tip, 180, -cone.angle, (0, 0), tuple(far + 10 for far in scene.reaches))
    found.append(alone(over_teeth + [piece._replace(cost=piece.cost + 15) for piece in over_shaft]))
    rim = cone.back_length * outline.scale / sin(radians(cone.back_angle))
    reaches = tuple(rim + max(far + 4, 4 / tan(radians(cone.back_angle))) for far in scene.reaches)
    found.append(alone(wedge(heel, 90, -cone.back_angle, (0, rim), reaches)))
    return found


def _chamfer(scene: Scene, edge: Edge, size: float, count: int, target: Target | None, cost: float) -> Annotation:
    """`edge` is the chamfer on the upper side. One too small for two lines goes on a leader."""
    inner = bool(target and target.surface == "end")
    text = f"{scene.wording.number(size)}×45°"
    under = scene.wording.chamfers(count)
    if size * scene.outline.scale > 1.01:
        span = Span(edge.start, edge.end, False, Label(text), size, Label(under) if under else None)
        return beside(scene, [span], 1.5, cost)
    (x, y), out = ((edge.start[0] + edge.end[0]) / 2, (edge.start[1] + edge.end[1]) / 2), edge.start[0] - edge.end[0]
    pieces = []
    for sign in (1, -1):
        tip, way = Tip((x, sign * y), (0, sign), cost + (sign < 0)), (1 if out > 0 else -1)
        if inner:  # out of the hole's mouth
            offsets = [(way * far, -sign * slope * far) for far in scene.reaches for slope in (0.25, 0.6, 1.0, 1.7)]
            for offset in offsets:  # not between the extension lines of the hole's size
                pieces += on_shelf("note", text_tag(text), tip, target, [offset], 14 * (abs(offset[1]) < 2 * y + 3))
            continue
        drop = 6 if under and sign > 0 else 5 if sign < 0 else 0
        offsets = [
            (side * slope * far, sign * (far + drop))
            for far in scene.reaches_over(x, sign * y)
            for slope in (0.45, 0.9)
            for side in (way, -way)
        ]
        pieces += on_shelf("note", text_tag(text, under), tip, target, offsets)
    return alone(pieces)


def chamfer_size(scene: Scene, members: list[tuple[int, Side]]) -> list[Annotation]:
    """Equal chamfers are given once, with their number, preferably at an end of the shaft."""
    shaft, options = scene.shaft, []
    at_ends = sorted(members, key=lambda member: -abs(shaft.steps[member[0]].edge(member[1]) - shaft.length / 2))
    for rank, (index, side) in enumerate(at_ends[:3]):
        step = shaft.steps[index]
        edge = placed_corner(step, side)[0].mapped(scene.outline.point)
        target = Target(index, "left corner" if side == "left" else "right corner")
        options += _chamfer(scene, edge, reach(step.corner(side)), len(members), target, 0.5 * rank)
    return [options]


def fillet_sizes(scene: Scene, index: int) -> list[Annotation]:
    """Of the fillets that the technical requirements do not give."""
    step, found = scene.shaft.steps[index], []
    for side in SIDES:
        if isinstance(fillet := step.corner(side), Fillet) and fillet.r != general_radius(scene.shaft):
            label, pieces = scene.wording.size(fillet.r, prefix="R"), []
            for sign in (1, -1):
                arc = placed_corner(step, side)[0].mapped(lambda p, sign=sign: scene.outline.point((p[0], sign * p[1])))
                pieces += radii(arc, label, fillet.r, tuple(far + 4 for far in scene.reaches_over(*arc.start)))
            found.append(alone(pieces))
    return found


def end_hole_sizes(scene: Scene, side: Side) -> list[Annotation]:
    shaft, outline = scene.shaft, scene.outline
    hole = shaft.hole(side)
    if not isinstance(hole, Bore | TappedHole):
        return []

    def at(depth: float, r: float) -> Point:
        return outline.point((shaft.inward(side, depth), r))

    label = (
        scene.wording.size(hole.d, prefix="⌀") if isinstance(hole, Bore) else scene.wording.thread(hole.d, hole.thread)
    )
    levels = [(at(0, 0)[0] + (tier if side == "right" else -tier), PER_MM * tier) for tier in scene.tiers]
    found = [alone(at_levels(Span(at(0, -hole.d / 2), at(0, hole.d / 2), True, label, hole.d), levels, on_part=True))]
    if isinstance(hole, TappedHole):
        r, face = hole.thread.minor_d(hole.d) / 2, outline.rim(shaft.inward(side, 0))
        found.append(beside(scene, [_size(scene, face, at(hole.thread_depth, hole.d / 2), hole.thread_depth)]))
        found.append(beside(scene, [_size(scene, face, at(hole.depth, r), hole.depth)]))
        end = Target(0 if side == "left" else len(shaft.steps) - 1, "end")
        found.append(_chamfer(scene, Edge(at(0, r + hole.chamfer), at(hole.chamfer, r)), hole.chamfer, 1, end, 0))
    return found
