"""The forces that one mounted part puts on the shaft."""

from dataclasses import dataclass
from math import cos, radians, sin

from ..geometry.findings import refuse
from ..geometry.messages import msg
from ..geometry.spec import MountSpec
from .quantity import Quantity, derive
from .statics import Load
from .torque import GEARS

PRESSURE_ANGLE = Quantity("α", 20.0, "°")


@dataclass(frozen=True)
class Forces:
    """fr points from the mesh to the axis, and fa along +x. A coupling's force or a belt's pull stands in fr."""

    mount: MountSpec
    torque: float  # N·m about +x
    ft: Quantity
    fr: Quantity
    fa: Quantity
    arm: float = 0.0  # from the axis to the mesh, mm

    @property
    def tangent(self) -> tuple[float, float]:
        """The direction of Ft, as (y, z)."""
        angle, sign = radians(self.mount.mesh_angle), -1 if self.torque < 0 else 1
        return -sign * sin(angle), sign * cos(angle)

    def load(self) -> Load:
        """Moved to the axis. Not for a coupling, whose force has no direction of its own."""
        y, z = cos(radians(self.mount.mesh_angle)), sin(radians(self.mount.mesh_angle))
        radial = -self.fr.value if self.mount.kind in GEARS else self.fr.value  # a belt or chain pulls toward its mate
        (ty, tz), ft, couple = self.tangent, self.ft.value, self.fa.value * self.arm / 1000
        force = (self.fa.value, radial * y + ft * ty, radial * z + ft * tz)
        return Load(self.mount.at, force, (self.torque, couple * z, -couple * y))


def _force(symbol: str, value: float | None) -> Quantity:
    return Quantity(symbol, value or 0.0, "N", "job")


def mount_forces(mount: MountSpec, torque: float, reverse: bool) -> Forces:
    """`torque` is about +x. With `reverse` it has been turned round, and so is a given helical thrust."""
    size = Quantity("T", abs(torque), "N·m")
    if mount.kind not in GEARS:
        given = mount.force if mount.force is not None else mount.fr
        pull = _force("F_m", given) if given is not None else derive("F_m", "125 * sqrt(T)", "N", "3.1", T=size)
        return Forces(mount, torque, _force("F_t", mount.ft), pull, _force("F_a", mount.fa))
    pitch_d = mount.pitch_diameter or (2000 * size.value / mount.ft if mount.ft else None)
    if not pitch_d:
        raise refuse(msg("a gear needs its pitch diameter. Add pitch_diameter, in mm."))
    if mount.ft is None:
        ft = derive("F_t", "2000 * T / d", "N", T=size, d=Quantity("d", pitch_d, "mm"))
    else:
        ft = _force("F_t", mount.ft)
    if mount.fr is None or (mount.fa is None and mount.kind not in ("spur", "herringbone")):
        raise refuse(msg("the gear's forces are missing. Add fr and fa, in N."))
    fa = (mount.fa or 0.0) * (-1 if reverse and mount.kind != "bevel" else 1)
    return Forces(mount, torque, ft, _force("F_r", mount.fr), _force("F_a", fa), pitch_d / 2)
