"""A beam on two hinged supports: reactions, and the forces inside it. Forces in N, moments in N·m, x in mm."""

from dataclasses import dataclass
from math import hypot
from typing import Literal

Vector = tuple[float, float, float]
NOTHING: Vector = (0.0, 0.0, 0.0)
SAME_PLACE = 1e-6


@dataclass(frozen=True)
class Load:
    """Acts on the axis."""

    at: float
    force: Vector = NOTHING
    moment: Vector = NOTHING


@dataclass(frozen=True)
class Internal:
    """What the loads to the left of a cut add up to. moment_y bends in the x-y plane, moment_z in the x-z plane."""

    axial: float  # tension is positive
    shear_y: float
    shear_z: float
    moment_y: float
    moment_z: float
    torque: float

    @property
    def bending(self) -> float:
        return hypot(self.moment_y, self.moment_z)


@dataclass(frozen=True)
class Beam:
    loads: tuple[Load, ...]
    reactions: tuple[Load, Load]

    def internal(self, x: float, side: Literal["left", "right"]) -> Internal:
        """Just to the left or to the right of x."""
        limit = x + (SAME_PLACE if side == "right" else -SAME_PLACE)
        axial = shear_y = shear_z = moment_y = moment_z = torque = 0.0
        for load in (*self.loads, *self.reactions):
            if load.at < limit:
                (fx, fy, fz), (mx, my, mz), arm = load.force, load.moment, (x - load.at) / 1000
                axial, shear_y, shear_z, torque = axial - fx, shear_y + fy, shear_z + fz, torque + mx
                moment_y, moment_z = moment_y + (fy * arm - mz), moment_z + (fz * arm + my)
        # Beyond the last load everything cancels; rounding must not leave a stress there.
        sums = axial, shear_y, shear_z, moment_y, moment_z, torque
        return Internal(*[0.0 if -1e-6 < value < 1e-6 else value for value in sums])


def solve(loads: tuple[Load, ...], left: float, right: float, fixed: int | None = None) -> Beam:
    """The axial force goes to support `fixed`, or else to the one that it pushes the shaft toward."""
    span = right - left
    fx, fy, fz = (sum(load.force[axis] for load in loads) for axis in range(3))
    right_y = -sum(load.force[1] * (load.at - left) + 1000 * load.moment[2] for load in loads) / span
    right_z = -sum(load.force[2] * (load.at - left) - 1000 * load.moment[1] for load in loads) / span
    thrust = fixed if fixed is not None else int(fx > 0)
    return Beam(
        loads,
        (
            Load(left, (0.0 - fx if thrust == 0 else 0.0, -fy - right_y, -fz - right_z)),
            Load(right, (0.0 - fx if thrust == 1 else 0.0, right_y, right_z)),
        ),
    )
