"""The teeth of a pinion or worm that the designer cuts on the shaft. What the assignment leaves out is assumed."""

from math import acos, atan, cos, degrees, radians, sin

from ...geometry.features import Gear, Side
from ...geometry.findings import refuse, within
from ...geometry.messages import msg
from ...geometry.spec import MountSpec
from ...geometry.table import series
from ..forces import pitch_diameter
from .parts import Part

USUAL_TEETH, FEWEST_TEETH = 24, 14
HERRINGBONE_HELIX = 30.0
FACE_SHARE = 0.285  # of a bevel pair's cone distance


def pitch_of(part: Part, torque: float) -> float | None:
    mount = part.mount
    return pitch_diameter(mount) or (2000 * (mount.torque or torque) / mount.ft if mount.ft else None)


def cut_teeth(part: Part, torque: float, apex: Side) -> bool:
    """Gives the part its diameters, its width and its step's gear. True if the module had to be assumed."""
    mount, pitch_d = part.mount, pitch_of(part, torque)
    if not pitch_d:
        raise refuse(msg("a gear needs its pitch diameter. Add pitch_diameter, in mm."), "mount", part.number)
    if pinned := part.pins.gear:
        shared = {"module", "teeth", "helix_angle", "cone_angle", "apex"}
        mount = mount.model_copy(update=pinned.model_dump(include=shared, exclude_none=True))
    module, teeth, helix, q, cone = mount.module, mount.teeth, 0.0, 0.0, 0.0
    if mount.kind == "worm":
        module = module or min(
            series("worm_module"),
            key=lambda m: min(abs(pitch_d / m - q) + abs(q - 10) / 50 for q in series("worm_factor")),
        )
        teeth, q = teeth or 2, round(pitch_d / module, 3)
        part.width, part.least_width = 13 * module, 10 * module
    elif mount.kind == "bevel":
        if not (cone := mount.cone_angle or 0):
            raise refuse(msg("a bevel gear needs its pitch cone. Add cone_angle, in degrees."), "mount", part.number)
        face = mount.hub_length or FACE_SHARE * pitch_d / (2 - FACE_SHARE) / sin(radians(cone))
        outer_d = pitch_d + face * sin(radians(cone))  # the assignment gives the mean diameter
        teeth = teeth or max(round(outer_d / module) if module else 20, FEWEST_TEETH)
        module, helix = module or round(outer_d / teeth, 2), mount.helix_angle or 0.0
        part.width = part.least_width = face * cos(radians(cone)) + 3 * module * sin(radians(cone))
    else:
        with within("mount", part.number):
            helix = _helix(mount, torque, pitch_d)
        module, teeth = _cylindrical(mount, pitch_d * cos(radians(helix)))
        part.width, part.least_width = (1.3 if mount.kind == "herringbone" else 1) * pitch_d, 0.4 * pitch_d
    if mount.hub_length and mount.kind != "bevel":
        part.width = part.least_width = mount.hub_length
    part.width, part.least_width = float(round(part.width)), float(round(part.least_width))
    keys = {"module": module, "teeth": teeth, "q": q, "helix_angle": helix, "cone_angle": cone}
    part.keys["gear"] = ({} if q else {"kind": mount.kind}) | {name: value for name, value in keys.items() if value}
    part.keys["gear"] |= {"apex": mount.apex or apex} if cone else {}
    part.keys["gear"] |= part.pins.gear.model_dump(exclude_unset=True) if part.pins.gear else {}
    gear = Gear(mount.kind, module, teeth, helix, "right", 0, q, cone, 8, 0)  # pyright: ignore[reportArgumentType]
    part.d, part.root_d = gear.tip_d, gear.root_d
    return not mount.module


def _helix(mount: MountSpec, torque: float, pitch_d: float) -> float:
    """As given, or from what else is given. It sets the thrust, so it is assumed only where the forces are known."""
    if mount.kind == "spur" or mount.helix_angle:
        return 0.0 if mount.kind == "spur" else mount.helix_angle or 0.0
    if mount.module and mount.teeth and mount.module * mount.teeth < pitch_d:
        return round(degrees(acos(mount.module * mount.teeth / pitch_d)), 4)
    if mount.fa and mount.kind == "helical":
        return round(degrees(atan(abs(mount.fa) / (mount.ft or 2000 * (mount.torque or torque) / pitch_d))), 2)
    if mount.fr is not None and mount.kind == "herringbone":
        return HERRINGBONE_HELIX
    raise refuse(msg("the helix angle is missing. Add helix_angle, in degrees."))


def _cylindrical(mount: MountSpec, normal_d: float) -> tuple[float, int]:
    """The standard module and the teeth whose product is nearest to the pitch diameter times cos β."""

    def misfit(module: float) -> float:
        teeth = normal_d / module
        miss = abs(teeth - (mount.teeth or round(teeth))) * module
        return 100 * miss / normal_d + abs(teeth - USUAL_TEETH) / 8 + 10 * (teeth < FEWEST_TEETH)

    module = mount.module or min(series("module"), key=misfit)
    return module, mount.teeth or max(round(normal_d / module), 1)
