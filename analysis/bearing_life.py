"""Life and static rating of both bearings, by section 3 of the text on gear forces and bearings."""

from dataclasses import dataclass
from math import hypot, isfinite

from ..geometry.bearings import Bearing
from ..geometry.findings import Finding
from ..geometry.messages import msg
from ..geometry.table import Table
from .factors import FOLDER, between
from .loading import Case, Loading, Support, are_opposed
from .quantity import Quantity, derive
from .spec import LoadedSpec
from .torque import duty_speed

BALL_FACTORS = Table("ball_factors", "П1", FOLDER)
TEMPERATURES = Table("temperature_factors", "П4", FOLDER)
TYPES = Table("bearing_types", "", FOLDER)
SLOWEST = 10.0  # rpm: a slower shaft is rated at this speed


@dataclass(frozen=True)
class BearingCheck:
    """In the load case that gives the shortest life."""

    bearing: Bearing
    at: float
    radial: Quantity
    induced: Quantity | None
    axial: Quantity
    e: Quantity | None
    load: Quantity
    revolutions: Quantity
    life: Quantity | None  # None without a speed
    static_load: Quantity  # at overload, in its own worst case
    findings: tuple[Finding, ...]


def _factors(bearing: Bearing, axial: float) -> tuple[float, float, float]:
    """e, X and Y."""
    if bearing.type == "tapered":
        return bearing.e, 0.4, bearing.y
    angles = sorted(set(BALL_FACTORS.column("angle")))
    by_angle = []
    for angle in angles:
        rows = [row for row in BALL_FACTORS if row["angle"] == angle]
        ratios = [row["ratio"] for row in rows]
        by_angle.append([between(axial / bearing.c0, ratios, [row[name] for row in rows]) for name in "eXY"])
    e, x, y = (between(bearing.angle, angles, column) for column in zip(*by_angle, strict=True))
    return bearing.e or e, x, bearing.y or y


def _induced(bearing: Bearing | None, radial: Quantity, axial: float, name: str) -> Quantity | None:
    if not (bearing and bearing.is_angular):
        return None
    e = Quantity("e", _factors(bearing, axial)[0], "", "" if bearing.e else BALL_FACTORS.title)
    formula, source = ("0.83 * e * R", "(3.5) [2]") if bearing.type == "tapered" else ("e * R", "(3.6) [2]")
    return derive(f"F_s{name}", formula, "N", source, e=e, R=radial)


def _loads(
    supports: tuple[Support, Support], case: Case, spec: LoadedSpec
) -> list[tuple[Quantity, Quantity | None, Quantity]]:
    """Each support's radial, induced and axial load: table П6."""
    reactions = case.beam.reactions
    radial = [Quantity(f"R_{name}", hypot(*load.force[1:]), "N") for name, load in zip("AB", reactions, strict=True)]
    holder = int(abs(reactions[1].force[0]) > abs(reactions[0].force[0]))
    thrust = Quantity("F_a", abs(reactions[holder].force[0]), "N")
    opposed = are_opposed(supports)
    axial = [0.0, 0.0]
    induced, found = [], []
    for _ in range(6 if any(s.bearing and s.bearing.type == "angular_ball" for s in supports) else 1):  # e follows Fa
        induced = [_induced(s.bearing, radial[i], axial[i], "AB"[i]) for i, s in enumerate(supports)]
        found = []
        for index, name in enumerate("AB"):
            symbol, own, other = f"F_a{name}", induced[index], induced[1 - index] if opposed else None
            options = [derive(symbol, "F", "N", F=thrust) if index == holder else Quantity(symbol, 0.0, "N")]
            options += [derive(symbol, "S", "N", "П6", S=own)] if own else []
            options += (
                [derive(symbol, "S + F" if index == holder else "S - F", "N", "П6", S=other, F=thrust)] if other else []
            )
            found.append(max(options, key=lambda force: force.value))
        axial = [force.value for force in found]
    return list(zip(radial, induced, found, strict=True))


def _equivalent(
    bearing: Bearing, radial: Quantity, axial: Quantity, spec: LoadedSpec
) -> tuple[Quantity | None, Quantity]:
    heat = between(spec.bearings.temperature, TEMPERATURES.column("temperature"), TEMPERATURES.column("factor"))
    common = {
        "R": radial,
        "Kb": Quantity(
            "K_б", spec.bearings.load_factor, "", "П3" if spec.bearings.is_default("load_factor") else "job"
        ),
        "Kt": Quantity("K_т", heat, "", "П4"),
    }
    if bearing.type == "cylindrical" or not axial.value:
        return None, derive("P", "R * Kb * Kt", "N", "П5", **common)
    table = "П2" if bearing.type == "tapered" else BALL_FACTORS.title
    sources = ("" if bearing.e else table, table, "" if bearing.y else table)  # else they are the bearing's own
    e, x, y = (
        Quantity(name, value, "", source)
        for name, value, source in zip("eXY", _factors(bearing, axial.value), sources, strict=True)
    )
    if axial.value <= e.value * radial.value * 1.001:  # a ball bearing's own thrust stands just at the limit
        return e, derive("P", "R * Kb * Kt", "N", "П5", **common)
    return e, derive("P", "(X * R + Y * Fa) * Kb * Kt", "N", "(3.3) [2]", X=x, Y=y, Fa=axial, **common)


def _static(bearing: Bearing, radial: Quantity, axial: Quantity, overload: float) -> Quantity:
    row, common = TYPES.named("type", bearing.type), {"K": Quantity("K_п", overload), "R": radial}
    y0 = Quantity("Y_0", float(row.text("Y0") or 0.55 * bearing.y), "", "GOST 18854?")
    x0 = Quantity("X_0", row["X0"], "", "GOST 18854?")
    combined = derive("P_0", "K * (X * R + Y * Fa)", "N", X=x0, Y=y0, Fa=axial, **common)
    return max(derive("P_0", "K * R", "N", **common), combined, key=lambda load: load.value)


def rate_bearings(loading: Loading, spec: LoadedSpec) -> tuple[BearingCheck | None, ...]:
    by_case = [_loads(loading.supports, case, spec) for case in loading.cases]
    return tuple(
        _rate(support, support.bearing, [loads[index] for loads in by_case], spec) if support.bearing else None
        for index, support in enumerate(loading.supports)
    )


def _rate(
    support: Support, bearing: Bearing, loads: list[tuple[Quantity, Quantity | None, Quantity]], spec: LoadedSpec
) -> BearingCheck:
    rated = ((*case, *_equivalent(bearing, case[0], case[2], spec)) for case in loads)
    radial, induced, axial, e, load = max(rated, key=lambda case: case[-1].value)
    power = "(10 / 3)" if bearing.type in ("tapered", "cylindrical") else "3"
    revolutions = derive("L", f"(C / P) ** {power}", "million", "(3.1) [2]", C=Quantity("C", bearing.c, "N"), P=load)
    life, speed = None, duty_speed(spec.duty)
    if speed:
        given = spec.bearings.a23
        a23 = Quantity("a_23", given or TYPES.named("type", bearing.type)["a23"], "", "job" if given else "§3 [2]")
        life = derive(
            "L_h",
            "a * 10**6 * L / (60 * n)",
            "h",
            "(3.2) [2]",
            a=a23,
            L=revolutions,
            n=Quantity("n", max(speed.value, SLOWEST), "rpm"),
        )
    static = max((_static(bearing, r, a, spec.duty.overload) for r, _, a in loads), key=lambda force: force.value)
    at, findings = support.mount.at if support.mount else support.at, []
    where = msg("Bearing {name} at x = {x}", name=bearing.designation, x=at)
    if life and spec.duty.life and isfinite(life.value) and life.value < spec.duty.life:
        message = msg(
            "{where} lasts {life} h of the {needed} h required. "
            "Take a heavier series, a roller bearing or a larger bore.",
            where=where,
            life=int(life.value),
            needed=spec.duty.life,
        )
        findings.append(Finding("bearing-life", "error", message, at))
    if static.value > bearing.c0:
        message = msg(
            "{where} bears {load} N at overload, over its static rating of {rating} N. Take a larger bearing.",
            where=where,
            load=round(static.value),
            rating=bearing.c0,
        )
        findings.append(Finding("bearing-static", "error", message, at))
    if bearing.type == "cylindrical" and any(force.value > 1 for _, _, force in loads):
        message = msg(
            "{where} has plain rollers, which take no thrust. Take another type for one support.", where=where
        )
        findings.append(Finding("bearing-thrust", "error", message, at))
    return BearingCheck(bearing, at, radial, induced, axial, e, load, revolutions, life, static, tuple(findings))
