"""Probabilities of survival, of the shaft and of its interference joints, by the reliability coursework."""

from dataclasses import dataclass, replace
from math import inf, isfinite, prod
from statistics import NormalDist

from ..geometry.findings import Finding
from ..geometry.fits import limits
from ..geometry.messages import Figures, msg
from ..geometry.model import Shaft, Step
from ..geometry.spec import HUB_DIAMETER
from ..geometry.standards import SHAFT_DEVIATIONS
from .elastic import E
from .loading import Loading
from .quantity import Quantity, derive
from .spec import ReliabilitySpec
from .strength import SectionCheck

HOLE = "H7"
TIGHT_FITS = ("p6", "r6", "s6", "t6", "u7")  # the loosest first
RZ_PER_RA = 5  # the coursework takes Rz 4 for Ra 0.8


@dataclass(frozen=True)
class Survival:
    quantile: Quantity

    @property
    def probability(self) -> float:
        return NormalDist().cdf(-self.quantile.value)


@dataclass(frozen=True)
class PressJoint:
    step: Step
    fit: str
    interference: Quantity
    pressure: Quantity
    torque: Quantity  # that it holds
    hub_stress: Quantity
    holding: Survival
    hub: Survival
    better: "PressJoint | None" = None  # the loosest fit that is reliable enough, where this one is not

    @property
    def probability(self) -> float:
        return self.holding.probability * self.hub.probability


@dataclass(frozen=True)
class Reliability:
    least_d: Quantity  # by the equivalent moment
    sections: tuple[tuple[SectionCheck, Survival], ...]
    joints: tuple[PressJoint, ...]
    findings: tuple[Finding, ...]

    @property
    def probability(self) -> float:
        """The sections count as independent, which errs safe."""
        return prod(survival.probability for _, survival in self.sections)


def _survival(factor: Quantity, of_limit: Quantity, of_load: Quantity) -> Survival:
    quantile = derive("U_p", "-(n - 1) / sqrt(n**2 * v**2 + w**2)", n=factor, v=of_limit, w=of_load)
    if not isfinite(quantile.value):  # nothing scatters, so the factor alone decides
        quantile = replace(quantile, value=-inf if factor.value > 1 else inf)
    return Survival(quantile)


def _least_diameter(loading: Loading, asked: ReliabilitySpec) -> Quantity:
    sides = (
        case.beam.internal(load.at, side)
        for case in loading.cases
        for load in (*case.beam.loads, *case.beam.reactions)
        for side in ("left", "right")
    )
    worst = max(sides, key=lambda forces: forces.bending**2 + forces.torque**2)
    moments = {"M": Quantity("M", worst.bending, "N·m"), "T": Quantity("T", abs(worst.torque), "N·m")}
    moment, allowed = derive("M_экв", "sqrt(M**2 + T**2)", "N·m", **moments), Quantity("[σ]", asked.allowable, "MPa")
    return derive("D", "cbrt(32000 * M / (pi * s))", "mm", M=moment, s=allowed)


def _press_joint(
    step: Step, fit: str, length: float, hub_d: float, torque: float, asked: ReliabilitySpec
) -> PressJoint | None:
    """None where the mean interference does not outlast the crushing of the roughness."""
    shaft, hole = limits(step.d, fit), limits(step.d, HOLE)
    widths = {
        "te": Quantity("t_e", shaft.width, "µm", "GOST 25346"),
        "tE": Quantity("t_E", hole.width, "µm", "GOST 25346"),
    }
    interference = derive(
        "N", "ei + 0.5 * (te - tE)", "µm", ei=Quantity("ei", shaft.lower, "µm", "GOST 25346"), **widths
    )
    crushed = derive("u", "1.2 * 2 * Rz", "µm", Rz=Quantity("Rz", RZ_PER_RA * (step.ra or 0.8), "µm"))
    if interference.value <= crushed.value:
        return None
    d = Quantity("d", step.d, "mm")
    sizes = {"d": d, "D": Quantity("D", hub_d, "mm")}
    shape = derive("ψ", "(1 + (d / D)**2) / (1 - (d / D)**2)", **sizes)
    tight = {"N": interference, "u": crushed}
    pressure = derive(
        "p", "(N - u) * E / (1000 * d * (1 + psi))", "MPa", E=Quantity("E", E, "MPa"), d=d, psi=shape, **tight
    )
    scatter = derive("ν_N", "sqrt(te**2 + tE**2) / (6 * N)", N=interference, **widths)
    of_pressure = derive("ν_p", "v / (1 - u / N)", v=scatter, **tight)
    grip = {"l": Quantity("l", length, "mm"), "f": Quantity("f", asked.friction), "K": Quantity("K", asked.relaxation)}
    held = derive("T_lim", "0.0005 * pi * d**2 * l * p * f / K", "N·m", d=d, p=pressure, **grip)
    of_held = derive("ν_lim", "sqrt(p**2 + f**2)", p=of_pressure, f=Quantity("ν_f", asked.v_friction))
    holding = _survival(
        derive("n_c", "held / T", held=held, T=Quantity("T", torque, "N·m")), of_held, Quantity("ν_T", asked.v_torque)
    )
    stress = derive("σ_экв", "2 * p / (1 - (d / D)**2)", "MPa", p=pressure, **sizes)
    margin = derive("n_т", "limit / s", limit=Quantity("σ_т2", asked.hub_yield, "MPa"), s=stress)
    hub = _survival(margin, Quantity("ν_t", asked.v_yield), of_pressure)
    return PressJoint(step, fit, interference, pressure, held, stress, holding, hub)


def _joints(shaft: Shaft, loading: Loading, asked: ReliabilitySpec) -> tuple[list[PressJoint], list[Finding]]:
    joints, findings = [], []
    for _, forces in sorted(loading.cases[0].forces.items()):
        mount, step = forces.mount, shaft.step_at(forces.mount.at)
        if step.role != "hub" or not step.fit or not forces.torque or shaft.bore_at(mount.at):
            continue
        sizes = (
            min(mount.hub_length or step.length, step.length),
            max(mount.hub_diameter or HUB_DIAMETER * step.d, 1.05 * step.d),
        )
        fits = [fit for fit in TIGHT_FITS if SHAFT_DEVIATIONS.band(step.d).text(fit[0])]
        tried = {
            fit: _press_joint(step, fit, *sizes, abs(forces.torque), asked) for fit in dict.fromkeys((*fits, step.fit))
        }
        own = tried[step.fit]
        if own and own.probability >= asked.required:
            joints.append(own)
            continue
        better = next((joint for joint in tried.values() if joint and joint.probability >= asked.required), None)
        joints += [replace(own, better=better)] if own else []
        advice = (
            msg("The fit {hole}/{fit} would hold.", hole=HOLE, fit=better.fit)
            if better
            else msg("No fit holds: enlarge the seat or lengthen the hub.")
        )
        message = msg(
            "Step {n}: by friction alone the fit {hole}/{fit} holds with a probability of {p}, under {required}. "
            "{advice}",
            n=step.number + 1,
            hole=HOLE,
            fit=step.fit,
            p=shown_probability(own.probability if own else 0),
            required=shown_probability(asked.required),
            advice=advice,
        )
        findings.append(Finding("press-fit", "warning" if step.keyway else "error", message, mount.at))
    return joints, findings


def shown_probability(value: float) -> Figures:
    """Rounded down, so that nothing is shown as certain."""
    return Figures(min(int(value * 1e5 + 1e-6), 99_999) / 1e5, 5)


def assess_reliability(
    shaft: Shaft, loading: Loading, sections: tuple[SectionCheck, ...], asked: ReliabilitySpec
) -> Reliability:
    scatters = {name: Quantity(f"ν_{name[1]}", getattr(asked, name)) for name in ("v1", "v2", "v3")}
    of_limit, of_load = derive("ν_-1д", "sqrt(v1**2 + v2**2 + v3**2)", **scatters), Quantity("ν_a", asked.va)
    survivals = tuple(
        (s, _survival(Quantity("S", s.s.value), of_limit, of_load)) for s in sections if isfinite(s.s.value)
    )
    joints, findings = _joints(shaft, loading, asked)
    found = Reliability(_least_diameter(loading, asked), survivals, tuple(joints), tuple(findings))
    if found.probability >= asked.required:
        return found
    message = msg(
        "The shaft survives with a probability of {p}, under {required}. Strengthen its weakest sections.",
        p=shown_probability(found.probability),
        required=shown_probability(asked.required),
    )
    weakest = min(sections, key=lambda section: section.s.value)
    return replace(found, findings=(Finding("reliability", "error", message, weakest.place.at), *findings))
