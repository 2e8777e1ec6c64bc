"""The forces that one mounted part puts on the shaft."""

from dataclasses import dataclass
from math import atan, cos, degrees, radians, sin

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


def pitch_diameter(mount: MountSpec) -> float | None:
    """As given, or from the teeth of a cylindrical wheel."""
    if mount.pitch_diameter or not (mount.module and mount.teeth) or mount.kind in ("worm", "bevel"):
        return mount.pitch_diameter
    return mount.module * mount.teeth / (1 if mount.kind == "wormwheel" else cos(radians(mount.helix_angle or 0)))


def mount_forces(mount: MountSpec, torque: float, reverse: bool) -> Forces:
    """`torque` is about +x. With `reverse` it has been turned round, and so is a given helical thrust."""
    size = Quantity("T", abs(torque), "N·m")
    if mount.kind not in GEARS:
        given = mount.force if mount.force is not None else mount.fr
        estimate = derive("F_m", f"{mount.force_factor} * sqrt(T)", "N", "§3.1", T=size)
        pull = estimate if given is None else _force("F_m", given)
        return Forces(mount, torque, _force("F_t", mount.ft), pull, _force("F_a", mount.fa))
    pitch_d = mount.pitch_diameter or (2000 * size.value / mount.ft if mount.ft else None)
    if not pitch_d:
        raise refuse(msg("a gear needs its pitch diameter. Add pitch_diameter, in mm."))
    if mount.ft is None:
        ft = derive("F_t", "2000 * T / d", "N", T=size, d=Quantity("d", pitch_d, "mm"))
    else:
        ft = _force("F_t", mount.ft)
    # A right-hand tooth on a driver that turns about +x is pushed along +x; any one change reverses that.
    screw = (1 if torque < 0 else -1) * (-1 if mount.hand == "left" else 1)
    if mount.kind == "bevel":
        fr, fa = _bevel(mount, ft, screw) if mount.fr is None or mount.fa is None else (ft, ft)
    elif mount.kind in ("worm", "wormwheel"):
        fr, fa = _worm(mount, ft, screw)
    else:
        fr, fa = _cylindrical(mount, ft, screw)
    if reverse and mount.kind == "bevel" and mount.helix_angle and mount.fr is not None and mount.fa is not None:
        return Forces(mount, torque, ft, *_spiral_reversed(mount), pitch_d / 2)
    if reverse and mount.kind == "bevel" and mount.helix_angle:  # one given force does not settle the other way's
        return Forces(mount, torque, ft, fr, fa, pitch_d / 2)
    if mount.fa is not None:
        fa = _force("F_a", mount.fa * (-1 if reverse and mount.kind != "bevel" else 1))
    return Forces(mount, torque, ft, fr if mount.fr is None else _force("F_r", mount.fr), fa, pitch_d / 2)


def _signed(sign: int, formula: str) -> str:
    return formula if sign > 0 else f"-{formula}"


def _cylindrical(mount: MountSpec, ft: Quantity, screw: int) -> tuple[Quantity, Quantity]:
    none = Quantity("F_a", 0.0, "N")
    if mount.kind == "spur":
        return derive("F_r", "Ft * tan(alpha)", "N", Ft=ft, alpha=PRESSURE_ANGLE), none
    angle = mount.helix_angle
    if angle is None and mount.fa is not None and ft.value and mount.kind == "helical":
        angle = degrees(atan(abs(mount.fa) / ft.value))
    if angle is None and (mount.fr is None or (mount.fa is None and mount.kind == "helical")):
        raise refuse(msg("the helix angle is missing. Add helix_angle, in degrees."))
    beta = Quantity("β", angle or 0.0, "°")
    fr = derive("F_r", "Ft * tan(alpha) / cos(beta)", "N", Ft=ft, alpha=PRESSURE_ANGLE, beta=beta)
    if mount.kind == "herringbone":
        return fr, none
    return fr, derive("F_a", _signed(screw, "Ft * tan(beta)"), "N", Ft=ft, beta=beta)


def _cone(mount: MountSpec) -> Quantity:
    if not mount.cone_angle:
        raise refuse(msg("a bevel gear needs its pitch cone. Add cone_angle, in degrees."))
    return Quantity("δ", mount.cone_angle, "°")


def _spiral_reversed(mount: MountSpec) -> tuple[Quantity, Quantity]:
    """From the given forces: their part along the pitch cone turns round, and the part across it stays."""
    away = -1 if mount.apex == "right" else 1
    given = {"Fr": _force("F_r0", mount.fr), "Fa": _force("F_a0", away * (mount.fa or 0)), "delta": _cone(mount)}
    axial = "(Fr * sin(2 * delta) - Fa * cos(2 * delta))"
    return (
        derive("F_r", "Fr * cos(2 * delta) + Fa * sin(2 * delta)", "N", **given),
        derive("F_a", _signed(away, axial), "N", **given),
    )


def _bevel(mount: MountSpec, ft: Quantity, screw: int) -> tuple[Quantity, Quantity]:
    """The flanks push the wheel away from its apex; a spiral adds a push along the pitch cone."""
    away = -1 if mount.apex == "right" else 1
    sizes = {"Ft": ft, "alpha": PRESSURE_ANGLE, "delta": _cone(mount)}
    radial, axial = "Ft * tan(alpha) * cos(delta)", "Ft * tan(alpha) * sin(delta)"
    if mount.helix_angle:
        sizes["beta"] = Quantity("β", mount.helix_angle, "°")
        outward, inward = "+-" if screw == away else "-+"
        radial = f"Ft / cos(beta) * (tan(alpha) * cos(delta) {inward} sin(beta) * sin(delta))"
        axial = f"Ft / cos(beta) * (tan(alpha) * sin(delta) {outward} sin(beta) * cos(delta))"
    return derive("F_r", radial, "N", **sizes), derive("F_a", _signed(away, axial), "N", **sizes)


def _worm(mount: MountSpec, ft: Quantity, screw: int) -> tuple[Quantity, Quantity]:
    """Each member's thrust is the other's tangential force, and the wheel's gives the radial one."""
    if mount.fa is not None:
        fa = _force("F_a", mount.fa)
    elif mount.mate_torque and mount.mate_diameter:
        mate = {"T": Quantity("T_c", mount.mate_torque, "N·m"), "d": Quantity("d_c", mount.mate_diameter, "mm")}
        fa = derive("F_a", _signed(screw, "2000 * T / d"), "N", **mate)
    else:
        raise refuse(msg("a worm pair's thrust comes from the mate. Add mate_torque and mate_diameter, or fa."))
    if mount.kind == "wormwheel":
        return derive("F_r", "Ft * tan(alpha)", "N", Ft=ft, alpha=PRESSURE_ANGLE), fa
    return derive("F_r", "abs(Fa) * tan(alpha)", "N", Fa=fa, alpha=PRESSURE_ANGLE), fa
