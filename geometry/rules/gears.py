"""Blanks of pinions and worms cut on the shaft itself."""

from dataclasses import replace
from math import atan, cos, degrees, floor, radians, sin, tan

from ..features import SIDES, Cone, Gear, Side, opposite
from ..findings import refuse, within
from ..messages import msg
from ..model import Step, neighbour
from ..spec import GearSpec, MountSpec, StepSpec
from ..standards import SURFACES
from .draft import Draft

DEFAULT_ACCURACY = 8
BACK_CONE_DEPTH = 3.0  # modules: a little past the roots of the teeth
TIP_SLACK = 0.15  # modules by which a given tip diameter may differ from the computed one


def gear_step(draft: Draft, number: int, asked: StepSpec, x: float) -> Step:
    if asked.length is None:
        raise refuse(msg("the length is missing. Add length, in mm."))
    mount = next((m for m in draft.spec.mount if m.kind != "bearing" and x <= m.at <= x + asked.length), None)
    with within("gear"):
        gear = _gear(asked, asked.gear or GearSpec(), mount)
    tip_d = round(gear.tip_d, 2)
    if gear.root_d < 5 or tip_d > 500:
        message = msg(
            "the teeth give a root of {root} and a tip of {tip} mm. Check the module and the number of teeth.",
            root=round(gear.root_d, 2),
            tip=tip_d,
        )
        raise refuse(message, "gear")
    if asked.d is not None and abs(asked.d - tip_d) > TIP_SLACK * gear.module:
        raise refuse(msg("the teeth give a tip diameter of {tip} mm. Write that, or leave d out.", tip=tip_d), "d")
    step = Step(number, asked.role, x, asked.d or tip_d, asked.length, gear=gear)
    if gear.kind != "bevel":
        return step
    # The tip cone runs parallel to the mate's root cone, which keeps the clearance constant.
    tip_angle = gear.cone_angle + degrees(atan((1.2 + gear.shift) * gear.module / gear.cone_distance))
    apex: Side = (
        (asked.gear and asked.gear.apex)
        or (mount and mount.apex)
        or ("left" if number < (len(draft.spec.step) - 1) / 2 else "right")
    )
    return replace(step, cone=Cone(apex, _to_minutes(tip_angle), 0.0, gear.cone_angle))


def _to_minutes(angle: float) -> float:
    return round(angle * 60) / 60


def _gear(asked: StepSpec, given: GearSpec, mount: MountSpec | None) -> Gear:
    helix = given.helix_angle if given.helix_angle is not None else (mount and mount.helix_angle) or 0.0
    cone = given.cone_angle or (mount and mount.cone_angle) or 0.0
    on_mount = mount.kind if mount and mount.kind in ("spur", "helical", "herringbone", "bevel") else None
    kind = (
        "worm"
        if asked.role == "worm"
        else given.kind or on_mount or ("bevel" if cone else "helical" if helix else "spur")
    )
    if kind in ("helical", "herringbone") and not helix:
        raise refuse(msg("the helix angle is missing. Add helix_angle, in degrees."))
    if kind == "bevel" and not 5 <= cone <= 60:
        raise refuse(msg("a bevel pinion needs its pitch cone. Add cone_angle, 5 to 60 degrees."))
    helix = 0.0 if kind in ("spur", "worm") else round(helix * 3600) / 3600
    cone = _to_minutes(cone) if kind == "bevel" else 0.0
    pitch_d = mount.pitch_diameter if mount and kind != "bevel" else None
    module, teeth, q = given.module or (mount and mount.module), given.teeth or (mount and mount.teeth), given.q
    if module is None and pitch_d and asked.d and asked.d > pitch_d:
        module = round((asked.d - pitch_d) / 2 / (1 + given.shift) * 4) / 4 or None
    if module and kind == "worm":
        q = q or (pitch_d or (asked.d or 0) - 2 * module) / module
    elif module and teeth is None and asked.d:
        pitch_d = asked.d - 2 * (1 + given.shift) * module * cos(radians(cone))
        teeth = round(pitch_d / module * (1 if kind == "bevel" else cos(radians(helix))))
    if not module or not teeth or teeth < 1 or (kind == "worm" and not (q and q > 0)):
        example = "{module = 5, teeth = 2, q = 10}" if kind == "worm" else "{module = 2, teeth = 24}"
        raise refuse(msg("the teeth are not described. Write, for example, gear = {example}.", example=example))
    return Gear(
        kind,
        module,
        teeth,
        helix,
        given.hand or (mount and mount.hand) or "right",
        0.0 if kind == "worm" else given.shift,
        round(q, 3) if q and kind == "worm" else 0.0,
        cone,
        given.accuracy or (mount and mount.accuracy) or DEFAULT_ACCURACY,
        given.ra or SURFACES.named("surface", "worm_flank" if kind == "worm" else "gear_flank")["ra"],
    )


def add_back_cones(draft: Draft) -> None:
    """Closes each bevel blank, now that its neighbours are known, and warns of teeth cut below them."""
    for index, step in enumerate(draft.steps):
        gear, cone = step.gear, step.cone
        if gear and cone:
            behind = draft.clearance_radius(index, opposite(cone.apex))
            deepest = (step.d / 2 - behind - 0.5) * tan(radians(cone.back_angle))
            back = floor(10 * min(BACK_CONE_DEPTH * gear.module * sin(radians(gear.cone_angle)), deepest)) / 10
            with draft.checking("step", step.number):
                if back < 0.2:
                    raise refuse(
                        msg("the step behind the bevel pinion is as large as its teeth. Make that step thinner.")
                    )
                draft.update(index, cone=replace(cone, back_length=back))
                if not 2 * back < step.length <= 0.5 * gear.cone_distance:
                    most = float(round(0.3 * gear.cone_distance))
                    raise refuse(
                        msg("this length does not suit the bevel pinion. Take about {most} mm.", most=most), "length"
                    )
        beside = (neighbour(draft.steps, index, side) for side in SIDES)
        if gear and any(other and not other.gear and other.d > gear.root_d for other in beside):
            what = msg(
                "the teeth's root, {root} mm, lies below the next step, so the cutter will run into it. "
                "Make that step thinner, or leave room for the run-out.",
                root=round(gear.root_d, 2),
            )
            draft.say("teeth-cut-in", "warning", step, what)
