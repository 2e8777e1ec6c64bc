"""Candidate places for whatever points at a surface: roughness signs, frames, datums, notes on leaders."""

from __future__ import annotations  # or each candidate's `draw` would evaluate its own

from collections.abc import Callable
from functools import partial
from math import copysign, dist, hypot
from typing import NamedTuple

from ...geometry.features import Finish, Tolerance, ToleranceKind
from ...geometry.profile import Point
from ..candidates import Piece
from ..collisions import ARROW, EXTENSION, LEADER, LETTER, NUMBER, ONWARD, POINT, SIGN, Element, shelf
from ..shapes import Fill, Label, Shape, arrowhead, line
from ..sheet import Item, ItemKind, Target
from ..style import STYLE
from ..wording import Wording
from .linear import PAD, UNDER_PAD
from .symbols import Frames, Tag, roughness_sign, roughness_tag, sign_size

PER_MM = 0.2  # the cost of a leader's length
LONG = 20.0  # the eye begins to lose a longer one
BENT, BENT_DATUM = 2.5, 32.0  # the cost of a bend in a frame's leader, and more in a datum's
STEEP = 4.0  # of a leader that would pass for an extension line
CLEAR = 1.0  # kept around a frame
CROWN_INSET = 2.2  # from a frame's corner to the point of a sign on it
RELATED = ("coaxiality", "perpendicularity", "runout", "parallelism", "symmetry")  # tolerances that name a datum


class Tip(NamedTuple):
    """A point of a surface, or of its extension line from `origin`. `normal` points out of the metal."""

    point: Point
    normal: tuple[int, int]
    cost: float = 0.0
    origin: Point | None = None
    guard: float = 0.7  # kept free of other arrows, in front of a face and behind it
    sunk: float = 0.0  # at a corner: so much of a leader lies within the box that stands for the step
    onward: float = 0.0  # along x: so far past a level extension line, a line at its level would seem to be it

    def extension(self, beyond: float = STYLE.overrun) -> list[Element]:
        if self.origin is None:
            return []
        (x, y), (ox, oy) = self.point, self.origin
        stretch = beyond / hypot(x - ox, y - oy)
        return [(ox, oy, x + (x - ox) * stretch, y + (y - oy) * stretch, EXTENSION)]


class Crown(NamedTuple):
    """A roughness sign that stands on a frame."""

    label: Label
    finish: Finish


def leader_cost(length: float) -> float:
    return PER_MM * length + 0.01 * max(length - LONG, 0) ** 2


def _touch(tip: Tip) -> list[Element]:
    x, y = tip.point
    wide, tall = (1.1, 0.7) if tip.normal[1] else (tip.guard, 1.1)
    # A line that starts beside the arrow would seem to be what it points at; at a corner one may have to.
    clear = [(x - 1.4, y + tip.normal[1] * 0.3, x + 1.4, y + tip.normal[1] * 1.3, POINT)]
    clear *= bool(tip.normal[1] and not tip.sunk)
    if tip.onward and tip.origin:
        face, way = tip.origin[0], copysign(1, tip.onward)
        clear.append((x + way * STYLE.overrun, y, x + tip.onward, y, ONWARD))
        # The arrow would seem to mean a line that ended on its extension line.
        clear.append((face + way * 0.5, y - tip.normal[1] * 2, x + way * 2, y, POINT))
    return [(x - wide, y - tall, x + wide, y + tall, ARROW), *clear, *tip.extension()]


def _meets(box: Element, line: Element) -> bool:
    """For a line that is level or upright."""
    (left, right), (bottom, top) = sorted(line[0:4:2]), sorted(line[1:4:2])
    return left < box[2] and right > box[0] and bottom < box[3] and top > box[1]


def _lines(elements: list[Element]) -> list[Shape]:
    return [line((a, b), (c, d), pen="extension") for a, b, c, d, _ in elements]


def frames_for(tolerances: tuple[Tolerance, ...], datum: str, wording: Wording) -> Frames:
    return Frames(
        tuple((t.kind, Label(wording.tolerance(t)), Label(datum) if t.kind in RELATED else None) for t in tolerances)
    )


def framed(
    frames: Frames,
    tip: Tip,
    target: Target,
    length: float,
    cost: float = 0.0,
    *,
    guard: bool = True,
    wide: bool = False,
    crown: Crown | None = None,
    toll: Callable[[float, float, float], float] | None = None,
) -> list[Piece]:
    """The frame at the end of a leader this long along the normal: met squarely, or after one bend.

    `toll` gives a cost for its left and right sides, and the distance of its nearer edge from the axis.
    """
    (x, y), (nx, ny), (width, height) = tip.point, tip.normal, frames.size
    end = (x + nx * length, y + ny * length)
    half = STYLE.frame / 2
    layouts: list[tuple[float, float, float, Point | None]] = []  # cost, the frame's left and bottom, the bend's end
    arms = (3.0, 10.0, 20.0, 32.0) if wide else (3.0, 10.0) if length < LONG else (3.0,)
    if ny:
        bottom = end[1] if ny > 0 else end[1] - height
        lefts = (x - half,) if width < 2 * STYLE.frame else (x - half, x - width / 2, x - width + half)
        layouts += [(0.3 * index, left, bottom, None) for index, left in enumerate(lefts)]
        for arm in arms:
            level = end[1] + ny * half
            layouts.append((BENT + PER_MM * arm, x + arm, bottom, (x + arm, level)))
            layouts.append((BENT + PER_MM * arm, x - arm - width, bottom, (x - arm, level)))
    else:
        layouts.append((0.0, end[0] if nx > 0 else end[0] - width, y - half, None))
        for arm in (4.0, *arms[1:]):
            onward, back = (end[0] - half, end[0] - width + half)[::nx]
            for left in (onward, back) if guard and wide else (onward,):  # behind it may stand a dimension's number
                more = BENT + PER_MM * arm + 1.5 * (1 + 2 * (left != onward))
                layouts.append((more, left, y + arm, (end[0], y + arm)))
                layouts.append((more, left, y - arm - height, (end[0], y - arm)))
    touch = _touch(tip) if guard else []
    if guard and nx:  # across another face's line, it might mean that one
        touch[:0] = (x + nx * 0.4, y - 0.1, end[0], y + 0.1, POINT), (x, y, x - nx * 8, y, ONWARD)
    pieces, is_datum = [], frames.rows[0][0] is None
    cost += tip.cost + leader_cost(length)
    straight = (x + nx * 0.1, y + ny * 0.1, *end, LEADER)
    bent = (x + nx * 0.1, y + ny * 0.1, x, end[1] + ny * half, LEADER) if ny else straight
    behind, ahead, _ = sign_size(crown.label) if crown else (0, 0, 0)

    def draw(left: float, bottom: float, bend: Point | None, foot: Point) -> list[Item]:
        symbols: tuple[ToleranceKind, ...] = tuple(kind for kind, _, _ in frames.rows if kind)
        side, path = 1.8, (bent[2:4], bend) if bend else (end,)
        triangle = Fill(((x - ny * side, y - nx * side), (x + ny * side, y + nx * side), (x + nx * 3.1, y + ny * 3.1)))
        head = arrowhead(tip.point, end) if symbols else triangle
        shapes = (line(tip.point, *path), head, *_lines(tip.extension()), *frames.draw(left, bottom))
        sign = [Item("roughness", tuple(roughness_sign(foot, *crown)), None, foot, target)] if crown else []
        return [Item("frame" if symbols else "datum", shapes, None, tip.point, target, symbols), *sign]

    for more, left, bottom, bend in layouts:
        if (
            bend
            and not ny
            and tip.origin
            and left - CLEAR < x < left + width + CLEAR
            and (tip.origin[1] - y) * (bend[1] - y) > 0
        ):
            continue  # the frame would lie across its own extension line
        box = (left - CLEAR, bottom - CLEAR, left + width + CLEAR, bottom + height + CLEAR, SIGN)
        elements = [box, bent, *touch, (bent[2], bent[3], *bend, LEADER)] if bend else [box, straight, *touch]
        if is_datum:
            elements += [(*box[:4], LETTER), (x - 1.8, y + ny * 0.6, x + 1.8, y + ny * 2.6, ARROW)]
        foot = left + CROWN_INSET, bottom + height
        if crown:
            if ny < 0 and foot[0] - behind - CLEAR < x < foot[0] + ahead + CLEAR:  # the leader comes down through it
                foot = x + behind + CLEAR + 0.5, foot[1]
            if foot[0] > left + width - CROWN_INSET or (ny < 0 and tip.origin and length < ahead / 2):
                continue
            boxes = _sign_boxes(crown.label, foot, True)
            if not ny and (bend or (tip.origin and _meets(boxes[-1], touch[-1]))):
                continue
            elements += boxes
        more += toll(left, left + width, min(abs(bottom), abs(bottom + height + 8 * bool(crown)))) if toll else 0
        total = cost + more + (BENT_DATUM if bend and is_datum else 0.0)
        pieces.append(Piece(total, elements, partial(draw, left, bottom, bend, foot)))
    return pieces


def framed_aslant(frames: Frames, tip: Point, bend: Point, target: Target) -> Piece:
    """On a leader that continues a slanted dimension line, and turns right."""
    (x, y), (width, height) = bend, frames.size
    left, bottom = x + 4, y - height / 2
    box = (left - CLEAR, bottom - CLEAR, left + width + CLEAR, bottom + height + CLEAR, SIGN)

    def draw() -> list[Item]:
        shapes = (line(tip, bend, (left, y)), arrowhead(tip, bend), *frames.draw(left, bottom))
        return [Item("frame", shapes, None, tip, target, tuple(kind for kind, _, _ in frames.rows if kind))]

    return Piece(leader_cost(dist(tip, bend)), [box, (*tip, *bend, LEADER)], draw)


def on_shelf(
    kind: ItemKind,
    tag: Tag,
    tip: Tip,
    target: Target | None,
    offsets: list[Point],
    cost: float = 0.0,
    arrow: bool = True,
    fold: float = 8.0,
    *,
    guard: bool = True,
    toll: Callable[[float, float], float] | None = None,
) -> list[Piece]:
    """A slanted leader to each offset from the tip, and a shelf that leads on, or turns back at cost `fold`.

    `toll` gives a cost for the shelf's left end.
    """
    x, y = tip.point
    touch, start = _touch(tip) if arrow and guard else [], max(tip.sunk, 0.3)
    pieces = []
    for dx, dy in offsets:
        ex, ey, length = x + dx, y + dy, hypot(dx, dy)
        leader = (x + dx * start / length, y + dy * start / length, ex, ey, LEADER)
        onward, steep = 1 if dx >= 0 else -1, STEEP * (0 < abs(dx) < 0.3 * abs(dy)) * max(length / LONG, 1) ** 2
        # The shelf may turn back only where the leader then misses what is written on it.
        for way in (onward, -onward) if (dy > 4 and not tag.below) or not dx else (onward,):
            left = ex if way > 0 else ex - tag.width
            box = (
                left - PAD,
                ey - tag.below - (UNDER_PAD if tag.below else 1.0),
                left + tag.width + PAD,
                ey + tag.above + PAD,
                SIGN,
            )
            if tip.origin and _meets(box, touch[-1]):
                continue

            def draw(ex: float = ex, ey: float = ey, left: float = left, way: int = way) -> list[Item]:
                shapes = [line(tip.point, (ex, ey), (ex + way * tag.width, ey)), *tag.draw(left, ey)]
                shapes += [arrowhead(tip.point, (ex, ey))] * arrow + _lines(tip.extension())
                return [Item(kind, tuple(shapes), None, tip.point, target)]

            more = steep + leader_cost(length) + fold * (way != onward) + (toll(left, ey) if toll else 0)
            pieces.append(Piece(cost + tip.cost + more, [box, leader, shelf(left, left + tag.width, ey), *touch], draw))
    return pieces


def fan(tip: Tip, distances: tuple[float, ...], slopes: tuple[float, ...] = (0.5,)) -> list[Point]:
    """Offsets that leave the surface at a slant, to either side."""
    nx, ny = tip.normal
    if ny:
        return [(side * slope * far, ny * far) for far in distances for slope in slopes for side in (1, -1)]
    return [(nx * far * 0.6, side * far * slope * 1.4) for far in distances for slope in slopes for side in (1, -1)]


def _sign_boxes(label: Label, point: Point, upright: bool) -> list[Element]:
    (x, y), (left, right, tall) = point, sign_size(label)
    clear = PAD if upright else 2.8  # or an upright shelf would pass for an extension line
    boxes = (
        (-1.2, 1.3, 1.2, 2.2, NUMBER),
        (-left - 0.3, 2.2, 3.2, 4.0, NUMBER),
        (2.2, 2.6, right + clear, tall + 1.2, SIGN),  # only its text jostles a neighbour
    )
    if upright:
        return [(x + a, y + b, x + c, y + d, kind) for a, b, c, d, kind in boxes]
    return [(x - d, y + a, x - b, y + c, kind) for a, b, c, d, kind in boxes]


def standing(label: Label, finish: Finish, tip: Tip, target: Target) -> list[Piece]:
    """The roughness sign straight on a surface that looks up or left; GOST 2.309 wants a leader for the others."""
    if tip.normal not in ((0, 1), (-1, 0)):
        return []
    (x, y), upright = tip.point, tip.normal == (0, 1)
    point = [] if upright else [(x - 1.3, y - 0.3, x - 0.15, y + 0.3, POINT), (x - 7, y, x + 5, y, ONWARD)]

    def draw() -> list[Item]:
        shapes = (*roughness_sign(tip.point, label, finish, upright), *_lines(tip.extension()))
        return [Item("roughness", shapes, None, tip.point, target)]

    return [Piece(tip.cost, [*_sign_boxes(label, tip.point, upright), *point, *_touch(tip)], draw)]


def roughness(
    label: Label,
    finish: Finish,
    tips: list[Tip],
    target: Target,
    distances: tuple[float, ...],
    slopes: tuple[float, ...] = (0.5,),
    sparse: list[Tip] | None = None,
    toll: Callable[[float, float], float] | None = None,
) -> list[Piece]:
    """On the surface at any of `tips`, or on a leader from any of `sparse`."""
    tag = roughness_tag(label, finish)
    pieces = [piece for tip in tips for piece in standing(label, finish, tip, target)]
    for tip in tips if sparse is None else sparse:
        offsets = [(dx, dy - tag.above if dy < 0 and tip.normal[1] else dy) for dx, dy in fan(tip, distances, slopes)]
        pieces += on_shelf("roughness", tag, tip, target, offsets, 5.0, fold=8.0 if tip.normal[1] else 16.0, toll=toll)
    return pieces
