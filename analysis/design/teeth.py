"""The teeth of a pinion or worm that the designer cuts on the shaft. What the assignment leaves out is assumed."""

from math import acos, cos, degrees, radians, sin

from ...geometry.features import Gear, Side
from ...geometry.findings import refuse
from ...geometry.messages import msg
from ...geometry.table import series
from ..forces import pitch_diameter
from .parts import Part

USUAL_TEETH, FEWEST_TEETH = 24, 14
USUAL_HELIX = 12.0
FACE_SHARE = 0.285  # of a bevel pair's cone distance


def pitch_of(part: Part, torque: float) -> float | None:
    mount = part.mount
    return pitch_diameter(mount) or (2000 * (mount.torque or torque) / mount.ft if mount.ft else None)


def cut_teeth(part: Part, torque: float, apex: Side) -> bool:
    """Gives the part its diameters, its width and its step's gear. True if the module had to be assumed."""
    mount, pitch_d = part.mount, pitch_of(part, torque)
    if not pitch_d:
        raise refuse(msg("a gear needs its pitch diameter. Add pitch_diameter, in mm."), "mount", part.number)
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
        module, teeth, helix = _cylindrical(part, pitch_d)
        part.width, part.least_width = (1.3 if mount.kind == "herringbone" else 1) * pitch_d, 0.4 * pitch_d
    if mount.hub_length and mount.kind != "bevel":
        part.width = part.least_width = mount.hub_length
    part.width, part.least_width = float(round(part.width)), float(round(part.least_width))
    keys = {"module": module, "teeth": teeth, "q": q, "helix_angle": helix, "cone_angle": cone}
    part.keys["gear"] = ({} if q else {"kind": mount.kind}) | {name: value for name, value in keys.items() if value}
    part.keys["gear"] |= {"apex": mount.apex or apex} if cone else {}
    gear = Gear(mount.kind, module, teeth, helix, "right", 0, q, cone, 8, 0)  # pyright: ignore[reportArgumentType]
    part.d, part.root_d = gear.tip_d, gear.root_d
    return not mount.module


def _cylindrical(part: Part, pitch_d: float) -> tuple[float, int, float]:
    """The standard module that gives this diameter most nearly; a helix angle then makes it exact."""
    mount = part.mount
    helix = 0.0 if mount.kind == "spur" else mount.helix_angle or USUAL_HELIX
    normal_d = pitch_d * cos(radians(helix))

    def misfit(module: float) -> float:
        teeth = normal_d / module
        miss = abs(teeth - (mount.teeth or round(teeth))) * module
        return miss * (0.3 if helix else 5) + abs(teeth - USUAL_TEETH) / 20 + 10 * (teeth < FEWEST_TEETH)

    module = mount.module or min(series("module"), key=misfit)
    teeth = mount.teeth or max(round(normal_d / module), 1)
    if helix and not (mount.helix_angle and mount.module and mount.teeth):
        teeth -= teeth * module > 0.995 * pitch_d and not mount.teeth
        helix = round(degrees(acos(min(teeth * module / pitch_d, 0.9999))), 4)
    return module, teeth, helix
