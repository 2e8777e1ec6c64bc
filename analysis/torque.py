"""Where torque enters and leaves the shaft."""

from dataclasses import dataclass

from ..geometry.findings import Finding, refuse
from ..geometry.messages import msg
from ..geometry.spec import DutySpec, MountSpec
from .quantity import Quantity, derive
from .spec import LoadedSpec

GEARS = ("spur", "helical", "herringbone", "bevel", "worm", "wormwheel")
BALANCE = 0.02  # the share by which rounded forces may miss the torque
# Pitch diameter in mm over the cube root of the torque in N·m. The worked examples' pinions have 13 to 18, their
# wheels 29 to 40.
LARGEST_PINION = 20.0


@dataclass(frozen=True)
class Flow:
    """Torque in N·m by the mount's number; positive enters the shaft."""

    torques: dict[int, float]
    findings: tuple[Finding, ...] = ()


def duty_speed(duty: DutySpec) -> Quantity | None:
    if not duty.motor:
        return Quantity("n", duty.speed, "rpm", "job") if duty.speed else None
    ratios = {f"u{place}": Quantity(f"u_{place}", stage.reduction) for place, stage in enumerate(duty.stage, 1)}
    formula = f"n / ({' * '.join(ratios)})" if ratios else "n"
    return derive("n", formula, "rpm", n=Quantity("n_0", duty.motor.speed, "rpm", "job"), **ratios)


def duty_torque(duty: DutySpec) -> Quantity | None:
    speed = duty_speed(duty)
    if duty.motor:
        losses = {f"e{place}": Quantity(f"η_{place}", stage.efficiency) for place, stage in enumerate(duty.stage, 1)}
        power = derive(
            "P", " * ".join(("P", *losses)), "kW", P=Quantity("P_0", duty.motor.power, "kW", "job"), **losses
        )
    elif duty.power is None:
        return Quantity("T", duty.torque, "N·m", "job") if duty.torque else None
    elif duty.torque:
        raise refuse(msg("torque and power both set the load. Keep one of them."), "duty", "power")
    else:
        power = Quantity("P", duty.power, "kW", "job")
    if not speed:
        raise refuse(msg("power needs a speed. Add speed, in rpm."), "duty", "power")
    return derive("T", "30000 * P / (pi * n)", "N·m", P=power, n=speed)


def spin(duty: DutySpec) -> int:
    """+1 where the shaft turns from +y toward +z: counter-clockwise, seen from its right end."""
    return 1 if duty.rotation == "ccw" else -1


def _known(mount: MountSpec) -> float | None:
    if mount.ft is not None and mount.pitch_diameter:
        return mount.ft * mount.pitch_diameter / 2000
    return mount.torque


def _is_pinion(mount: MountSpec, torque: float | None) -> bool:
    if mount.kind == "bevel" and mount.cone_angle:
        return mount.cone_angle < 45
    size, torque = mount.pitch_diameter, _known(mount) or torque
    return mount.kind in GEARS[:4] and bool(size and torque and size < LARGEST_PINION * torque ** (1 / 3))


def _inputs(carriers: dict[int, MountSpec], pinions: set[int], raw: float) -> set[int]:
    """Which mounts drive the shaft. In a reducer that is the largest wheel, else whatever is not a gear."""
    given = {number for number, mount in carriers.items() if mount.drive == "in"}
    free = {number: mount for number, mount in carriers.items() if mount.drive is None}
    if given or not free or (raw > 0 and len(free) == len(carriers) == 1):
        return given
    wheels = {n: m for n, m in free.items() if m.kind in GEARS and m.kind != "worm" and n not in pinions}
    others = [n for n, mount in free.items() if mount.kind not in GEARS]
    if others and not wheels:
        return {others[0]}
    wheels = wheels or free
    first = max(wheels.values(), key=lambda mount: (mount.kind == "wormwheel", mount.pitch_diameter or 0))
    # The two halves of a split stage drive together, if anything is left to be driven.
    twins = {n for n, m in wheels.items() if (m.kind, m.pitch_diameter) == (first.kind, first.pitch_diameter)}
    return twins if len(twins) < len(carriers) else {min(twins)}


def torque_flow(spec: LoadedSpec, mounts: tuple[MountSpec, ...], pinions: set[int]) -> Flow:
    """`pinions` are the numbers of the mounts that are cut on the shaft."""
    carriers = {number: mount for number, mount in enumerate(mounts) if mount.kind != "bearing"}
    raws = [spin(spec.duty) * load.moment[0] for load in spec.load]
    duty = given.value if (given := duty_torque(spec.duty)) else None
    # A pinion is driven by its shaft whether it is keyed or cut on it.
    pinions = pinions | {number for number, mount in carriers.items() if _is_pinion(mount, duty)}
    inputs = _inputs(carriers, pinions, sum(raws))
    sides = (sorted(inputs), sorted(set(carriers) - inputs))
    raw = (sum(t for t in raws if t > 0), -sum(t for t in raws if t < 0))
    torques = {number: _known(mount) for number, mount in carriers.items()}
    known = [raw[side] + sum(torques[number] or 0 for number in sides[side]) for side in (0, 1)]
    through = duty or max(known)
    for side, numbers in enumerate(sides):
        unknown = [number for number in numbers if torques[number] is None]
        if unknown and not through and any(_needs_torque(carriers[number]) for number in unknown):
            raise refuse(
                msg("the torque is unknown. Give torque, or power and speed, under [duty]."), "mount", unknown[0]
            )
        torques |= dict.fromkeys(unknown, max(through - known[side], 0) / max(len(unknown), 1))
    totals = [raw[side] + sum(torques[number] or 0 for number in sides[side]) for side in (0, 1)]
    largest = max(*totals, through)
    findings = []
    if largest and not max(totals):
        message = msg("Nothing carries the torque of [duty], so it is left out. Add the mounts or loads that do.")
        findings.append(Finding("torque-unused", "warning", message))
    elif largest - min(totals) > BALANCE * largest:
        message = msg(
            "The torque does not balance: {into} N·m enters and {out} N·m leaves, and the checks assume {most} N·m. "
            "Correct [duty], the forces or the pitch diameters, or add the mount that takes the rest.",
            into=round(totals[0], 1),
            out=round(totals[1], 1),
            # Raw loads stay as given; only mounts are raised to [duty].
            most=round(largest if totals != list(raw) else max(totals), 1),
        )
        findings.append(Finding("torque-unbalanced", "error", message))
    # Each side is raised to the larger, so that a mismatch errs safe and the free ends stay unloaded.
    signed: dict[int, float] = {}
    for side, numbers in enumerate(sides):
        carried = totals[side] - raw[side]
        scale = (largest - raw[side]) / carried if carried else 0.0
        signed |= {number: (1 - 2 * side) * scale * (torques[number] or 0) for number in numbers}
    return Flow(signed, tuple(findings))


def _needs_torque(mount: MountSpec) -> bool:
    return mount.ft is None if mount.kind in GEARS else mount.force is None
