"""Roughness signs and tolerance frames on the main view's surfaces."""

from functools import partial
from itertools import product

from ...geometry.features import SIDES, Shoulder, Tolerance
from ...geometry.model import rise
from ...geometry.profile import plain_span
from ..candidates import Annotation, Piece, alone
from ..collisions import ONWARD
from ..conventions import pitch_line
from ..shapes import Label
from ..sheet import Target
from .pointers import Crown, Tip, framed, frames_for, roughness
from .scene import BELOW, Scene, spread

SIGN_ROOM, LEADER_ROOM, MARK_ROOM = 19.0, 16.0, 25.0  # along a seat: for its sign, and a leader or a cutting mark by it
AMONG_TEETH = 16.0  # the cost of an arrow that is longer than the addendum
BEHIND = 3.0  # of an arrow that meets a face's extension line from the metal's side
CROWNED = 4.0  # the cost of a sign on a frame


def _is_cramped(scene: Scene, index: int) -> bool:
    step = scene.shaft.steps[index]
    room = max((high - low for low, high in scene.surface(step, 1)), default=0)
    return room < SIGN_ROOM + LEADER_ROOM * step.datum + MARK_ROOM * bool(step.keyway)


def round_marks(scene: Scene, index: int) -> list[Annotation]:
    """The step's roughness and its form tolerances."""
    step, target, astray = scene.shaft.steps[index], Target(index, "round"), scene.astray(index)
    ra, tolerances = scene.shaft.own_ra(step), tuple(t for t in step.tolerances if t.kind != "coaxiality")

    def signs(label: Label, sides: tuple[int, ...]) -> list[Piece]:
        leaders = [tip for tip in scene.leader_tips(index) if tip.normal[1] in sides]
        far = scene.reaches_over(*scene.leader_tips(index)[0].point)
        # Across a hardened zone's line, a plain sign would look like that for cutting.
        low, high = map(scene.outline.x, (step.zone.x, step.zone.x + step.zone.length)) if step.zone else (0, 0)
        tips = [t._replace(cost=t.cost + 24 * (low < t.point[0] < high)) for t in scene.round_tips(index, 12)]
        weight = 2 if rise(scene.shaft.steps, index, "right") else 4  # its text would seem to be the next zone's
        tips = [
            t._replace(cost=t.cost + weight * astray(t.point[0] + SIGN_ROOM * 0.6) * (t.origin is None)) for t in tips
        ]
        return roughness(label, step.finish, tips, target, far, scene.slopes, leaders, scene.hovering(index))

    def frames(sides: tuple[int, ...], crown: Crown | None = None) -> list[Piece]:
        stack, toll = frames_for(tolerances, scene.letters.axis, scene.wording), scene.frame_toll(index)
        return [
            piece
            for tip in scene.round_tips(index, 6 if scene.wide else 4)
            if tip.normal[1] in sides
            for length, cost in scene.frame_reaches(*tip.point)
            for piece in framed(
                stack, tip, target, length, cost + CROWNED * bool(crown), wide=scene.wide, crown=crown, toll=toll
            )
        ]

    label = scene.wording.roughness(ra) if ra and not scene.hangs_roughness(index) else None
    cramped = scene.wide or step.zone or _is_cramped(scene, index)
    if label and cramped and tolerances and tolerances[0].kind in ("cylindricity", "roundness"):
        # Short of room, the sign may stand on the frame of a form tolerance (GOST 2.309).
        return [[(frames((1, -1), Crown(label, step.finish)),), (signs(label, (1,)), frames((-1,)))]]
    apart = (signs(label, (1, -1)) if label else [], frames((1, -1)) if tolerances else [])
    return [alone(pieces) for pieces in apart if pieces]


def shoulder_marks(scene: Scene, index: int, shoulder: Shoulder) -> list[Annotation]:
    tips, target = scene.face_tips(index, shoulder.side), Target(index, shoulder.side)
    label = scene.wording.roughness(shoulder.ra) if shoulder.ra != scene.shaft.ra else None

    def frames(tolerance: Tolerance, crown: Crown | None) -> list[Piece]:
        # On an extension line the arrow may come from either side.
        behind = [tip._replace(normal=(-tip.normal[0], 0), cost=tip.cost + BEHIND) for tip in tips if tip.origin]
        stack, cost = frames_for((tolerance,), scene.letters.axis, scene.wording), CROWNED * bool(crown)
        places = product(tips + behind, (6, 13, 22) if scene.wide else (6,))
        offer = partial(
            framed, stack, target=target, cost=cost, wide=scene.wide, crown=crown, toll=scene.frame_toll(None)
        )
        return [piece for tip, far in places for piece in offer(tip, length=far)]

    # A face that looks right needs a leader for its sign, with a shelf that a short seat has no room for.
    if label and shoulder.tolerance and (scene.wide or (shoulder.side == "left" and _is_cramped(scene, index))):
        return [alone(frames(shoulder.tolerance, Crown(label, "any")))]
    reaches = (8, 16, 28) if scene.wide else (8,)
    signs = label and roughness(label, "any", tips, target, reaches, toll=scene.hovering(None))
    return [alone(pieces) for pieces in (signs, shoulder.tolerance and frames(shoulder.tolerance, None)) if pieces]


def flank_roughness(scene: Scene, index: int) -> list[Annotation]:
    """On the pitch line's extension (GOST 2.309). An arrow among the teeth may be read as the tip cylinder's."""
    step = scene.shaft.steps[index]
    assert step.gear
    (left, left_y), (right, right_y) = pitch_line(step, scene.outline.x)
    slope, extended = (right_y - left_y) / (right - left), list[Tip]()
    first, last = map(scene.outline.x, plain_span(step))  # in a chamfer's band the arrow would seem to mean that
    sunk = AMONG_TEETH * (step.gear.addendum * scene.outline.scale < 5)
    inner = [
        Tip((x, s * (left_y + slope * (x - left))), (0, s), BELOW * (s < 0) + sunk)
        for x in spread([(left, right) if step.cone else (first, last)], 8, 3, 3)
        for s in (1, -1)
    ]
    for side, distance in product((step.cone.apex,) if step.cone else SIDES, (6.5, 10, 15, 23)):
        x, start = (left - distance, left) if side == "left" else (right + distance, right)
        y, start_y = (left_y + slope * (u - left) for u in (x, start))
        signs = (s for s in (1, -1) if scene.clear_beyond(index, side, distance, y, s))
        cost, onward = 0.7 * (distance - 6), -SIGN_ROOM / 2 if side == "left" else SIGN_ROOM
        extended += [Tip((x, s * y), (0, s), cost + (s < 0), (start, s * start_y), onward=onward) for s in signs]
    far = tuple(reach + step.gear.addendum * scene.outline.scale for reach in scene.reaches)
    label, level = scene.wording.roughness(step.gear.ra), [] if step.cone else extended
    pieces = roughness(label, "any", level, Target(index, "pitch"), far, scene.slopes, inner + extended)
    return [alone(list(map(_with_bar, pieces)) if step.cone else pieces)]


def _with_bar(sign: Piece) -> Piece:
    """Over a cone, the bar of a sign on a shelf could merge with the extension line of the largest diameter."""
    left, _, right, top, _ = sign.elements[0]
    return sign._replace(elements=[*sign.elements, (left, top, right, top, ONWARD)])
