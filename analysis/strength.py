"""One section's fatigue strength, (3.1) to (3.5), and static strength, (3.6) to (3.8)."""

from dataclasses import dataclass
from math import inf

from ..geometry.model import Material
from . import factors
from .loading import Case
from .methods import METHODS, Manual
from .moduli import Moduli
from .places import Notch, Place
from .quantity import Quantity, derive
from .spec import LoadedSpec, SectionSpec


@dataclass(frozen=True)
class Reduction:
    """By how much one concentrator lowers the endurance limits."""

    notch: Notch
    sigma: Quantity
    tau: Quantity
    clamped: bool


@dataclass(frozen=True)
class SectionCheck:
    name: str
    place: Place
    moduli: Moduli
    bending: Quantity
    torque: Quantity
    reductions: tuple[Reduction, ...]
    s_sigma: Quantity
    s_tau: Quantity
    s: Quantity
    s_yield: Quantity
    peak_stress: Quantity  # equivalent, at overload
    given: SectionSpec | None


def _reduction(notch: Notch, place: Place, material: Material, method: Manual, given: SectionSpec | None) -> Reduction:
    size, surface = method.size(place.d, material), method.surface(notch.ra, material.sigma_b)
    if notch.fit_class:
        pair = method.fit(notch.fit_class, place.d, material.sigma_b)
        k_sigma = pair.sigma * size.sigma
    else:
        pair = method.concentration(notch, place, material.sigma_b)
        k_sigma = pair.sigma
    kv = _given_or("K_v", given and given.kv, factors.hardening_factor(notch, k_sigma), factors.HARDENING.title)
    totals = []
    for letter, name, number in (("σ", "sigma", "(3.4)"), ("τ", "tau", "(3.5)")):
        inputs = {"Kf": _given_or(f"K_F{letter}", given and given.kf, getattr(surface, name), surface.source), "Kv": kv}
        ratio = getattr(given, f"k_{name}_ratio", None)
        if ratio or notch.fit_class:
            first, inputs["ratio"] = (
                "ratio",
                _given_or(f"K_{letter}/K_d{letter}", ratio, getattr(pair, name), pair.source),
            )
        else:
            first, inputs["K"] = "K / Kd", Quantity(f"K_{letter}", getattr(pair, name), "", pair.source)
            inputs["Kd"] = Quantity(f"K_d{letter}", getattr(size, name), "", size.source)
        formula = f"({first} + 1 / Kf - 1) / Kv" if method.adds_roughness else f"({first}) / (Kf * Kv)"
        totals.append(derive(f"K_{letter}D", formula, "", number * method.adds_roughness, **inputs))
    too_strong = notch.cause != "plain" and material.sigma_b > factors.STRONGEST
    return Reduction(notch, totals[0], totals[1], pair.clamped or size.clamped or too_strong)


def _given_or(symbol: str, given: float | None, tabled: float, source: str) -> Quantity:
    return Quantity(symbol, given, "", "job") if given else Quantity(symbol, tabled, "", source)


def check_section(
    place: Place,
    moduli: Moduli,
    cases: tuple[Case, ...],
    material: Material,
    spec: LoadedSpec,
    given: SectionSpec | None = None,
) -> SectionCheck:
    """Under the largest moment, torque and axial force of any case; the worst concentrator governs."""
    sides = [case.beam.internal(place.at, side) for case in cases for side in ("left", "right")]
    torque, axial = max(abs(forces.torque) for forces in sides), max(abs(forces.axial) for forces in sides)
    worst = max(sides, key=lambda forces: forces.bending)
    planes = {"My": Quantity("M_в", abs(worst.moment_y), "N·m"), "Mz": Quantity("M_г", abs(worst.moment_z), "N·m")}
    m, t = derive("M", "sqrt(My**2 + Mz**2)", "N·m", **planes), Quantity("T", torque, "N·m")
    method = METHODS[spec.check.method]
    limits = method.endurance(material, spec.material)
    reductions = tuple(_reduction(notch, place, material, method, given) for notch in method.notches(place))
    sigma_a = derive("σ_a", "1000 * M / W", "MPa", M=m, W=moduli.w)
    sigma_m = derive("σ_m", "F / A", "MPa", F=Quantity("F_a", axial, "N"), A=moduli.area)
    tau = derive("τ", "1000 * T / Wk", "MPa", T=t, Wk=moduli.wk)
    if spec.duty.reversing:  # the torque then swings through a whole cycle
        tau_a, tau_m = derive("τ_a", "tau", "MPa", tau=tau), Quantity("τ_m", 0.0, "MPa")
    else:
        tau_a, tau_m = (derive(symbol, "tau / 2", "MPa", tau=tau) for symbol in ("τ_a", "τ_m"))
    partial = "limit / (K * amplitude + psi * mean)"
    s_sigma = derive(
        "S_σ",
        partial,
        "",
        method.cites[1],
        limit=limits.sigma_1,
        K=max((reduction.sigma for reduction in reductions), key=lambda k: k.value),
        amplitude=sigma_a,
        psi=limits.psi_sigma,
        mean=sigma_m,
    )
    s_tau = derive(
        "S_τ",
        partial,
        "",
        method.cites[2],
        limit=limits.tau_1,
        K=max((reduction.tau for reduction in reductions), key=lambda k: k.value),
        amplitude=tau_a,
        psi=limits.psi_tau,
        mean=tau_m,
    )
    if inf in (s_sigma.value, s_tau.value):
        s = derive("S", "only", only=min(s_sigma, s_tau, key=lambda factor: factor.value))
    else:
        s = derive("S", "Ss * St / sqrt(Ss**2 + St**2)", "", method.cites[0], Ss=s_sigma, St=s_tau)
    overload = Quantity("K_п", spec.duty.overload)
    peak = derive("σ_E", "K * sqrt((a + m)**2 + 3 * tau**2)", "MPa", "(3.6)", K=overload, a=sigma_a, m=sigma_m, tau=tau)
    s_yield = derive("S_т", "limit / peak", "", "(3.8)", limit=Quantity("σ_т", material.sigma_y, "MPa"), peak=peak)
    return SectionCheck(
        given.name if given else "", place, moduli, m, t, reductions, s_sigma, s_tau, s, s_yield, peak, given
    )
