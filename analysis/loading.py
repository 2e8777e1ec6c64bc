"""The load cases of a job: each sense of every coupling's force, and both ways of a reversing drive."""

from dataclasses import dataclass, replace
from itertools import product
from math import cos, hypot, radians, sin

from ..geometry.bearings import Bearing, bearing_of
from ..geometry.features import Gear
from ..geometry.findings import Finding, Mistakes, refuse
from ..geometry.messages import msg
from ..geometry.model import Shaft, Step
from ..geometry.rules.draft import require_on_shaft
from ..geometry.spec import MountSpec
from .forces import Forces, mount_forces, pitch_diameter
from .quantity import Quantity, derive
from .spec import LoadedSpec
from .statics import Beam, Load, Vector, solve
from .torque import GEARS, spin, torque_flow

MAX_COUPLINGS = 4  # each doubles the number of cases
PITCH_SLACK = 0.05  # a shifted pair's working diameter differs a little from the pitch diameter


@dataclass(frozen=True)
class Support:
    at: float  # where the reaction acts
    mount: MountSpec | None
    bearing: Bearing | None = None
    offset: Quantity | None = None  # of the reaction from the outer ring's thick face, in an angular bearing


@dataclass(frozen=True)
class Case:
    forces: dict[int, Forces]  # by the mount's number
    beam: Beam
    reverse: bool
    senses: tuple[int, ...]  # of the couplings' forces: -1 against Ft, +1 with it


@dataclass(frozen=True)
class Loading:
    """The first case is the one reported: the stated rotation, couplings against Ft."""

    supports: tuple[Support, Support]
    cases: tuple[Case, ...]
    findings: tuple[Finding, ...]


def is_loaded(spec: LoadedSpec) -> bool:
    return bool(spec.load) or any(mount.kind != "bearing" for mount in spec.mount)


def note_places_off_shaft(shaft: Shaft, spec: LoadedSpec, mistakes: Mistakes) -> None:
    for table, entries in (("load", spec.load), ("section", spec.section)):
        for number, entry in enumerate(entries):
            with mistakes.noted(table, number):
                require_on_shaft(entry.at, shaft.length)


def load_shaft(shaft: Shaft, spec: LoadedSpec) -> Loading:
    mistakes = Mistakes()
    note_places_off_shaft(shaft, spec, mistakes)
    mistakes.raise_any()
    supports = _supports(shaft, spec)
    mounts, pinions = _with_teeth(shaft, spec, supports)
    flow = torque_flow(spec, mounts, pinions)
    couplings = [number for number, mount in enumerate(mounts) if mount.kind == "coupling"]
    if len(couplings) > MAX_COUPLINGS:
        message = msg("a shaft takes {most} couplings at most. Give the others as [[load]].", most=MAX_COUPLINGS)
        raise refuse(message, "mount", couplings[-1])
    cases = []
    for reverse in (False, True) if spec.duty.reversing else (False,):
        way = -1 if reverse else 1
        forces: dict[int, Forces] = {}
        for number, torque in flow.torques.items():
            with mistakes.noted("mount", number):
                forces[number] = mount_forces(mounts[number], way * spin(spec.duty) * torque, reverse)
        mistakes.raise_any()
        loads = [part.load() for number, part in sorted(forces.items()) if number not in couplings]
        loads += [Load(load.at, _vector(load.force), _vector(load.moment, way)) for load in spec.load]
        y, z = _coupling_line(list(forces.values()), loads)
        for senses in product((-1, 1), repeat=len(couplings)):
            pushes = []
            for sense, part in zip(senses, (forces[number] for number in couplings), strict=True):
                force = (part.fa.value, sense * y * part.fr.value, sense * z * part.fr.value)
                pushes.append(Load(part.mount.at, force, (part.torque, 0.0, 0.0)))
            balanced = _balanced(shaft, (*loads, *pushes))
            holder = thrust_holder(supports, spec, sum(load.force[0] for load in balanced))
            cases.append(Case(forces, solve(balanced, supports[0].at, supports[1].at, holder), reverse, senses))
    findings = (*flow.findings, *_assumed_pulls(cases[0]), *_other_teeth(shaft, mounts), *_needless_fixing(supports))
    return Loading(supports, tuple(cases), findings)


def are_opposed(supports: tuple[Support, Support]) -> bool:
    """Whether the bearings press on each other. Two angular ones always do: each holds the shaft one way only."""
    fixed = any(support.mount and support.mount.fixed for support in supports)
    return not fixed or all(support.bearing and support.bearing.is_angular for support in supports)


def _needless_fixing(supports: tuple[Support, Support]) -> list[Finding]:
    if not (are_opposed(supports) and any(support.mount and support.mount.fixed for support in supports)):
        return []
    message = msg(
        "Each of two angular bearings holds the shaft one way only, so fixed is ignored. "
        "Remove it, or take radial bearings."
    )
    return [Finding("fixed-ignored", "warning", message)]


def _other_teeth(shaft: Shaft, mounts: tuple[MountSpec, ...]) -> list[Finding]:
    """The forces come from the mount and the drawing from the step, so the two must describe one gear."""
    findings = []
    for mount, step in product(mounts, shaft.steps):
        if step.gear and mount.kind in GEARS and mount.pitch_diameter and step.x < mount.at < step.end:
            drawn = _mean_diameter(step, step.gear)
            if abs(mount.pitch_diameter - drawn) > PITCH_SLACK * drawn:
                message = msg(
                    "The forces at x = {x} are for a pitch diameter of {given} mm, but the teeth have {drawn} mm. "
                    "Correct pitch_diameter, or the module and the teeth.",
                    x=mount.at,
                    given=mount.pitch_diameter,
                    drawn=round(drawn, 1),
                )
                findings.append(Finding("pitch-mismatch", "warning", message, mount.at))
    return findings


def _mean_diameter(step: Step, gear: Gear) -> float:
    return gear.pitch_d - _face_width(step) * sin(radians(gear.cone_angle))


def _assumed_pulls(case: Case) -> list[Finding]:
    """The manual's estimate is for couplings; a belt or a chain can pull several times as hard."""
    findings = []
    for _, part in sorted(case.forces.items()):
        if part.mount.kind in ("pulley", "sprocket") and part.fr.formula:
            message = msg(
                "The pull of the belt or chain at x = {x} is not given, so a coupling's {force} N stands in. "
                "Add force, in N.",
                x=part.mount.at,
                force=round(part.fr.value),
            )
            findings.append(Finding("pull-assumed", "warning", message))
    return findings


def _vector(values: tuple[float, ...], first: int = 1) -> Vector:
    return first * values[0], values[1], values[2]


def _supports(shaft: Shaft, spec: LoadedSpec) -> tuple[Support, Support]:
    found = [Support(mount.at, mount) for mount in spec.mount if mount.kind == "bearing"]
    if len(found) < 2:
        seats = [step for step in shaft.steps if step.role == "bearing"]
        found += [Support(s.middle, None) for s in seats if not any(s.x <= other.at <= s.end for other in found)]
    found.sort(key=lambda support: support.at)
    if len(found) != 2 or found[1].at - found[0].at < 1:
        message = msg(
            "a loaded shaft needs two supports apart from each other, and this one has {count}. "
            'Give two mounts of kind "bearing"; a pair of bearings side by side counts as one.',
            count=len({support.at for support in found}),
        )
        raise refuse(message, "mount")
    left, right = (_shifted(support, spec, inward) for support, inward in zip(found, (1, -1), strict=True))
    if right.at - left.at < 1:
        message = msg("the bearings' reactions meet between them. Move them apart, or mount them back to back.")
        raise refuse(message, "mount")
    for support in (left, right):
        if not 0 <= support.at <= shaft.length:
            message = msg(
                "a bearing's reaction falls at x = {x}, off the shaft. "
                "Lengthen that end, or write shift = false under [bearings].",
                x=support.at,
            )
            raise refuse(message, "bearings", "arrangement")
    return left, right


def _shifted(support: Support, spec: LoadedSpec, inward: int) -> Support:
    """An angular bearing's reaction lies where its contact normals meet the axis (the manual's 3.1)."""
    bearing = bearing_of(support.mount)
    if not (bearing and bearing.is_angular and spec.bearings.shift):
        return replace(support, bearing=bearing)
    sizes = {"d": Quantity("d", bearing.d, "mm"), "D": Quantity("D", bearing.outer_d, "mm")}
    if bearing.type == "tapered":
        formula, more = (
            "0.5 * (T + (d + D) * e / 3)",
            {"T": Quantity("T", bearing.width, "mm"), "e": Quantity("e", bearing.e)},
        )
    else:
        formula = "0.5 * (B + 0.5 * (d + D) * tan(alpha))"
        more = {"B": Quantity("B", bearing.width, "mm"), "alpha": Quantity("α", bearing.angle, "°")}
    offset = derive("a", formula, "mm", "§3.1", **sizes, **more)
    way = -inward if spec.bearings.arrangement == "back-to-back" else inward
    return Support(round(support.at + way * (offset.value - bearing.width / 2), 2), support.mount, bearing, offset)


def thrust_holder(supports: tuple[Support, Support], spec: LoadedSpec, thrust: float) -> int:
    """Which support takes a force along x."""
    for index, support in enumerate(supports):
        if support.mount and support.mount.fixed and not are_opposed(supports):
            return index
    holder = int((thrust > 0) != (spec.bearings.arrangement == "back-to-back"))
    floating = [bool(support.bearing and support.bearing.type == "cylindrical") for support in supports]
    return 1 - holder if floating[holder] and not floating[1 - holder] else holder


def _with_teeth(
    shaft: Shaft, spec: LoadedSpec, supports: tuple[Support, Support]
) -> tuple[tuple[MountSpec, ...], set[int]]:
    """The mounts, where those cut on the shaft take what they leave out from their step; and those mounts' numbers."""
    mounts, pinions = list(spec.mount), set()
    for number, mount in enumerate(mounts):
        step = next((step for step in shaft.steps if step.gear and step.x <= mount.at <= step.end), None)
        if step and step.gear and mount.kind in GEARS:
            gear = step.gear
            known = {
                "pitch_diameter": _mean_diameter(step, gear),
                "helix_angle": gear.helix_angle,
                "cone_angle": gear.cone_angle or None,
                "hand": gear.hand,
                "module": gear.module,
                "apex": step.cone and step.cone.apex,
            }
            mounts[number] = mount.model_copy(update={k: v for k, v in known.items() if getattr(mount, k) is None})
            pinions.add(number)
        elif mount.kind in GEARS:
            known = {"pitch_diameter": pitch_diameter(mount), "apex": mount.apex or _likely_apex(mount, supports)}
            mounts[number] = mount.model_copy(update=known)
    return tuple(mounts), pinions


def _likely_apex(mount: MountSpec, supports: tuple[Support, Support]) -> str:
    """An overhung bevel gear points away from its bearings; one between them, toward the farther."""
    left, right = (support.at for support in supports)
    return "left" if mount.at < left or (left + right) / 2 < mount.at <= right else "right"


def _face_width(step: Step) -> float:
    """A bevel pinion's is measured along its pitch cone, not along the axis."""
    if not (step.gear and step.cone):
        return step.length
    along_tips = (step.length - step.cone.back_length) / cos(radians(step.cone.angle))
    return along_tips * cos(radians(step.cone.angle - step.gear.cone_angle))


def _coupling_line(forces: list[Forces], loads: list[Load]) -> tuple[float, float]:
    """The direction of the largest Ft; with no gear, of the largest force across the shaft."""
    gears = [part for part in forces if part.mount.kind in GEARS]
    if gears:
        return max(gears, key=lambda part: part.ft.value).tangent
    _, y, z = max((load.force for load in loads), key=lambda force: hypot(*force[1:]), default=(0, 0, 0))
    return (y / hypot(y, z), z / hypot(y, z)) if y or z else (0.0, 1.0)


def _balanced(shaft: Shaft, loads: tuple[Load, ...]) -> tuple[Load, ...]:
    """Torque that nothing takes off is led out through the end step, or else the farther end."""
    rest = sum(load.moment[0] for load in loads)
    if abs(rest) < 1e-6:
        return loads
    source = max(loads, key=lambda load: abs(load.moment[0])).at
    if abs(rest) < 0.05 * max(abs(load.moment[0]) for load in loads):
        # Rounding: the side that falls short makes it up, so that no torque is lowered.
        short = min(loads, key=lambda load: load.moment[0] * rest)
        return (*loads, Load(short.at, moment=(-rest, 0.0, 0.0)))
    ends = [step.middle for step in shaft.steps if step.role == "end" and not step.x <= source <= step.end]
    return (*loads, Load(max(ends or (0.0, shaft.length), key=lambda x: abs(x - source)), moment=(-rest, 0.0, 0.0)))
