"""Deflection, slopes, twist and critical speed against their allowables. The default allowables are from recall."""

from dataclasses import dataclass
from math import degrees

from ..geometry.findings import Finding, Severity
from ..geometry.messages import Figures, Message, msg
from ..geometry.model import DENSITY, Shaft
from ..geometry.spec import HUB_DIAMETER, MountSpec
from .bearing_life import TYPES
from .elastic import ElasticLine, Piece, critical_speed, divided, elastic_line
from .loading import Loading
from .quantity import UNITS, Quantity, derive
from .spec import LoadedSpec
from .torque import GEARS

PER_MODULE = 0.01  # a gear's deflection; for a worm, the upper end of (0.005…0.01) m
PER_SPAN = 0.0003  # deflection, where no module is known
GEAR_SLOPE = 0.001  # rad
TWIST = 1.0  # degrees per metre
RESONANCE = (0.7, 1.3)  # shares of the critical speed between which a shaft must not run
DISC_DIAMETER = 3.5  # of the bore, for the mass of a part that has no pitch diameter
STEEL = Quantity("ρ", DENSITY * 1e9, "kg/m³")


@dataclass(frozen=True)
class Limit:
    code: str
    name: Message
    at: float
    value: float
    allowed: float
    unit: str


@dataclass(frozen=True)
class Stiffness:
    """Each figure is that of its own worst load case."""

    line: ElasticLine  # of the case with the largest deflection
    deflection_max: float
    deflection_at: float
    slopes: tuple[float, ...]  # at the supports
    twist: float  # rad, over the whole length under torque
    critical_speed: float  # rpm
    masses: tuple[tuple[float, float], ...]  # (x, kg) of the mounted parts
    limits: tuple[Limit, ...]
    findings: tuple[Finding, ...]


def mass_working(shaft: Shaft, mount: MountSpec) -> Quantity:
    """As given; else a steel hub and, out to the pitch diameter, a disc half as wide."""
    step = shaft.step_at(mount.at)
    if mount.mass is not None or step.gear:
        return Quantity("m", mount.mass or 0.0, "kg", "job")
    hub_d = max(mount.hub_diameter or HUB_DIAMETER * step.d, step.d)
    return derive(
        "m",
        "rho * pi * b * (D1**2 + D2**2 - 2 * d**2) / (8 * 10**9)",
        "kg",
        rho=STEEL,
        b=Quantity("b", mount.hub_length or min(step.length, 2 * step.d), "mm"),
        D1=Quantity("D_1", hub_d, "mm"),
        D2=Quantity("D_2", max(mount.pitch_diameter or DISC_DIAMETER * step.d, hub_d), "mm"),
        d=Quantity("d", step.d, "mm"),
    )


def mounted_mass(shaft: Shaft, mount: MountSpec) -> float:
    return mass_working(shaft, mount).value


def pieces_of(shaft: Shaft, loading: Loading) -> list[Piece]:
    return divided(shaft, [load.at for load in (*loading.supports, *loading.cases[0].beam.loads)])


def check_stiffness(shaft: Shaft, spec: LoadedSpec, loading: Loading) -> Stiffness:
    first, asked = loading.cases[0], spec.check
    left, right = (support.at for support in loading.supports)
    pieces = pieces_of(shaft, loading)
    lines = [elastic_line(pieces, case.beam, asked.shear) for case in loading.cases]
    xs = [x for x in lines[0].xs if 0 <= x <= shaft.length + 1e-6]
    sag, at, line = max(((line.deflection(x), x, line) for line in lines for x in xs), key=lambda entry: entry[0])
    in_span, in_span_at = max((line.deflection(x), x) for line in lines for x in line.xs if left - 1e-6 <= x <= right)
    allowed = asked.deflection or PER_SPAN * (right - left)
    limits = [
        Limit("span-deflection", msg("deflection between the bearings"), round(in_span_at, 1), in_span, allowed, "mm")
    ]
    mounts = [forces.mount for _, forces in sorted(first.forces.items())]
    for gear in (mount for mount in mounts if mount.kind in GEARS):
        most = asked.deflection or (PER_MODULE * gear.module if gear.module else allowed)
        value = max(line.deflection(gear.at) for line in lines)
        name = msg("deflection of the worm") if gear.kind == "worm" else msg("deflection at the gear")
        limits.append(Limit("deflection", name, gear.at, value, most, "mm"))
        value = max(line.slope(gear.at) for line in lines)
        limits.append(Limit("slope", msg("slope at the gear"), gear.at, value, asked.slope or GEAR_SLOPE, "rad"))
    slopes = tuple(max(line.slope(x) for line in lines) for x in (left, right))
    for support, slope in zip(loading.supports, slopes, strict=True):
        most = TYPES.named("type", support.bearing.type if support.bearing else "deep_groove")["slope"]
        limits.append(Limit("slope", msg("slope at the bearing"), support.at, slope, asked.slope or most, "rad"))
    twist = max(line.twist) - min(line.twist)
    twisted = [piece for piece, a, b in zip(pieces, line.twist, line.twist[1:], strict=False) if abs(a - b) > 1e-12]
    if twisted:
        rate = degrees(twist) * 1000 / sum(piece.right - piece.left for piece in twisted)
        limits.append(Limit("twist", msg("twist"), round(twisted[0].left, 1), rate, asked.twist or TWIST, "°/m"))
    masses = [(mount.at, mounted_mass(shaft, mount)) for mount in mounts]
    critical = critical_speed(pieces, (left, right), masses, asked.shear)
    findings = [_exceeded(limit, spec) for limit in limits if limit.value > limit.allowed]
    speed = spec.duty.shaft_speed or 0
    if speed > RESONANCE[0] * critical:
        message = msg(
            "The shaft runs at {speed} rpm, near or over its first critical speed of {critical} rpm. "
            "Make it thicker, or its span shorter.",
            speed=round(speed),
            critical=round(critical),
        )
        findings.append(
            Finding("critical-speed", "error" if speed < RESONANCE[1] * critical else "warning", message, at)
        )
    return Stiffness(line, sag, at, slopes, twist, critical, tuple(masses), tuple(limits), tuple(findings))


def _exceeded(limit: Limit, spec: LoadedSpec) -> Finding:
    """Twist and the sag of a span spoil no mesh and no bearing, so they fail only a limit that the job states."""
    severity: Severity = "error"
    if limit.code == "twist" and not spec.check.twist:
        severity = "note"
    elif limit.code == "span-deflection" and not spec.check.deflection:
        severity = "warning"
    message = msg(
        "The {name} (x = {x}) is {value} {unit}, over the allowed {allowed}. "
        "Make the shaft thicker or shorter, or state another limit under [check].",
        name=limit.name,
        x=limit.at,
        value=Figures(limit.value),
        unit=UNITS[limit.unit],
        allowed=Figures(limit.allowed),
    )
    return Finding(limit.code, severity, message, limit.at)
