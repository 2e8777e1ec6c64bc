"""Roughness signs and tolerance frames on the main view's surfaces."""

from itertools import product

from ...geometry.features import SIDES
from ...geometry.model import Step
from ..candidates import Annotation, alone
from ..conventions import pitch_line
from ..sheet import Target
from .pointers import Crown, Tip, framed, frames_for, roughness
from .scene import BELOW, Scene, spread

SIGN_ROOM, LEADER_ROOM = 17.0, 7.0  # along a seat: for a sign that stands on it, and for a leader beside the sign


def _crown(scene: Scene, index: int) -> Crown | None:
    """The sign of a seat too short to hold it. It stands on the frame of the form tolerance (GOST 2.309)."""
    step = scene.shaft.steps[index]
    first = next((t for t in step.tolerances if t.kind != "coaxiality"), None)
    if not (ra := scene.shaft.own_ra(step)) or not first or first.kind not in ("cylindricity", "roundness"):
        return None
    room = max((high - low for low, high in scene.surface(step, 1)), default=0)
    cramped = scene.wide or step.zone or room < SIGN_ROOM + LEADER_ROOM * step.datum
    return Crown(scene.wording.roughness(ra), step.finish) if cramped else None


def round_marks(scene: Scene, index: int) -> list[Annotation]:
    """The step's roughness and its form tolerances."""
    step, found = scene.shaft.steps[index], []
    crown, target = _crown(scene, index), Target(index, "round")
    if (ra := scene.shaft.own_ra(step)) and not crown:
        sparse = scene.leader_tips(index)
        far, label = scene.reaches_over(*sparse[0].point), scene.wording.roughness(ra)
        # Across a hardened zone's line, a plain sign would look like that for cutting.
        low, high = map(scene.outline.x, (step.zone.x, step.zone.x + step.zone.length)) if step.zone else (0, 0)
        tips = [t._replace(cost=t.cost + 12 * (low < t.point[0] < high)) for t in scene.round_tips(index, 12)]
        found.append(alone(roughness(label, step.finish, tips, target, far, scene.slopes, sparse)))
    if tolerances := tuple(t for t in step.tolerances if t.kind != "coaxiality"):
        frames, astray = frames_for(tolerances, scene.letters.axis, scene.wording), scene.astray(index)
        pieces = []
        for tip in scene.round_tips(index, 6 if scene.wide else 4):
            for length, cost in scene.frame_reaches(*tip.point):
                pieces += framed(frames, tip, target, length, cost, wide=scene.wide, crown=crown, toll=astray)
        found.append(alone(pieces))
    return found


def face_marks(scene: Scene, index: int) -> list[Annotation]:
    """Of the shoulders that bound the step, and of its teeth."""
    step, found = scene.shaft.steps[index], []
    for shoulder in step.shoulders:
        tips, target = scene.face_tips(index, shoulder.side), Target(index, shoulder.side)
        if shoulder.ra != scene.shaft.ra:
            near = (8, 16, 28) if scene.wide else (8,)
            found.append(alone(roughness(scene.wording.roughness(shoulder.ra), "any", tips, target, near)))
        if shoulder.tolerance:
            frames, pieces = frames_for((shoulder.tolerance,), scene.letters.axis, scene.wording), []
            for tip in tips:
                # On an extension line the arrow may come from either side.
                behind = [tip._replace(normal=(-tip.normal[0], 0), cost=tip.cost + 1.5)] if tip.origin else []
                for each, length in product([tip, *behind], (6, 13, 22) if scene.wide else (6,)):
                    pieces += framed(frames, each, target, length, wide=scene.wide)
            found.append(alone(pieces))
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
