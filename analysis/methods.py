"""The fatigue methods. They share one calculation, and differ in where its factors come from.

Where a method's source has no table for something, the manual's stands in, and is cited as such.
"""

from dataclasses import dataclass

from ..geometry.model import Material
from ..geometry.spec import MaterialSpec
from ..geometry.table import Table
from . import factors
from .factors import FOLDER, Pair, along, between
from .places import Notch, Place
from .quantity import Quantity, derive


@dataclass(frozen=True)
class Endurance:
    sigma_1: Quantity
    tau_1: Quantity
    psi_sigma: Quantity
    psi_tau: Quantity


SYMBOLS = {"sigma_1": ("σ_-1", "MPa"), "tau_1": ("τ_-1", "MPa"), "psi_sigma": ("ψ_σ", ""), "psi_tau": ("ψ_τ", "")}


def _given(asked: MaterialSpec, name: str) -> Quantity | None:
    value = getattr(asked, name)
    return None if value is None else Quantity(SYMBOLS[name][0], value, SYMBOLS[name][1], "job")


def _strength(material: Material) -> Quantity:
    return Quantity("σ_в", material.sigma_b, "MPa")


class Manual:
    """Formulas (3.1) to (3.5) with tables 2.12 and 3.3 to 3.8."""

    adds_roughness = True  # K/Kd + 1/KF - 1; the others divide by KF
    cites = ("(3.1)", "(3.2)", "(3.3)")  # the formulas of S, Sσ and Sτ

    def endurance(self, material: Material, asked: MaterialSpec) -> Endurance:
        """What the job gives stands in every method."""
        tabled = {
            name: Quantity(symbol, getattr(material, name), unit, "2.12") for name, (symbol, unit) in SYMBOLS.items()
        }
        own = tabled | self._own_endurance(material, asked)
        return Endurance(**{name: _given(asked, name) or own[name] for name in SYMBOLS})

    def _own_endurance(self, material: Material, asked: MaterialSpec) -> dict[str, Quantity]:
        return {}

    def notches(self, place: Place) -> tuple[Notch, ...]:
        return place.notches

    def concentration(self, notch: Notch, place: Place, sigma_b: float) -> Pair:
        return factors.concentration(notch, place, sigma_b)

    def fit(self, fit_class: str, d: float, sigma_b: float) -> Pair:
        return factors.fit_ratios(fit_class, d, sigma_b)

    def size(self, d: float, material: Material) -> Pair:
        return factors.size_factors(d, material)

    def surface(self, ra: float, sigma_b: float) -> Pair:
        return factors.surface_factors(ra, sigma_b)


class Gost(Manual):
    """The manual's 4.3: mean-stress and size factors by the formulas of GOST 25.504."""

    def _own_endurance(self, material: Material, asked: MaterialSpec) -> dict[str, Quantity]:
        psi = _given(asked, "psi_sigma") or derive("ψ_σ", "0.02 + 0.0002 * s", "", "(4.1)", s=_strength(material))
        return {"psi_sigma": psi, "psi_tau": derive("ψ_τ", "0.5 * psi", "", "(4.1)", psi=psi)}

    def size(self, d: float, material: Material) -> Pair:
        nu = 0.211 - 0.000143 * min(material.sigma_b, 1300)  # from recall: the manual leaves it undefined
        sigma, tau = (min(0.5 * (1 + (d / 7.5) ** (-2 * exponent)), 1) for exponent in (nu, 1.5 * nu))
        return Pair(sigma, tau, "(4.2)")

    def surface(self, ra: float, sigma_b: float) -> Pair:
        return factors.roughness_formula(ra, sigma_b)


class Chernavsky(Manual):
    """Section 4 of the text on gear forces and bearings."""

    adds_roughness = False
    cites = ("(4.2) [2]", "(4.3) [2]", "(4.4) [2]")
    KEYWAYS = Table("chernavsky_keyways", "П7", FOLDER)
    FITS = Table("chernavsky_fits", "П8", FOLDER)
    SIZES = Table("chernavsky_sizes", "П9", FOLDER)

    def _own_endurance(self, material: Material, asked: MaterialSpec) -> dict[str, Quantity]:
        formula = "0.35 * s + 70" if material.alloy else "0.43 * s"
        sigma_1 = _given(asked, "sigma_1") or derive("σ_-1", formula, "MPa", "[2]", s=_strength(material))
        psi = 0.25 if material.alloy else 0.2 if material.sigma_b >= 650 else 0.15
        return {
            "sigma_1": sigma_1,
            "tau_1": derive("τ_-1", "0.58 * s", "MPa", "[2]", s=sigma_1),
            "psi_sigma": Quantity("ψ_σ", psi, "", "[2]"),
            "psi_tau": Quantity("ψ_τ", 0.1, "", "[2]"),
        }

    def notches(self, place: Place) -> tuple[Notch, ...]:
        """Under a keyed wheel the source counts the keyway, and the fit only under a bearing."""
        kept = tuple(notch for notch in place.notches if not (notch.cause == "fit" and place.step.keyway))
        return kept or (Notch("plain", place.notches[0].ra, place.notches[0].hardening),)

    def concentration(self, notch: Notch, place: Place, sigma_b: float) -> Pair:
        if notch.cause != "keyway":
            return super().concentration(notch, place, sigma_b)
        sigma, tau = along(self.KEYWAYS, "sigma_b", sigma_b, "s", "t")
        return Pair(sigma, tau, self.KEYWAYS.title, sigma_b > self.KEYWAYS.rows[-1]["sigma_b"])

    def fit(self, fit_class: str, d: float, sigma_b: float) -> Pair:
        if fit_class != "I":
            return super().fit(fit_class, d, sigma_b)
        strengths = range(500, 1001, 100)
        ratio = between(sigma_b, strengths, along(self.FITS, "d", d, *map(str, strengths)))
        return Pair(ratio, 0.6 * ratio + 0.4, self.FITS.title, sigma_b > strengths[-1])

    def size(self, d: float, material: Material) -> Pair:
        return factors.size_factors(d, material, self.SIZES)

    def surface(self, ra: float, sigma_b: float) -> Pair:
        return Pair(1.0, 1.0, "[2]")  # the source has no table for it, and its examples leave it out


class Ivanov(Manual):
    """Lesson 4 of the practicum."""

    adds_roughness = False
    cites = ("(3) [3]", "(4) [3]", "(4) [3]")
    NOTCHES = Table("ivanov_notches", "5 [3]", FOLDER)
    FITS = Table("ivanov_fits", "5 [3]", FOLDER)
    SIZES = Table("ivanov_sizes", "3 [3]", FOLDER)
    MEAN_STRESS = Table("ivanov_mean_stress", "2 [3]", FOLDER)
    STRENGTHS = (500, 700, 900)

    def _own_endurance(self, material: Material, asked: MaterialSpec) -> dict[str, Quantity]:
        row = next((row for row in self.MEAN_STRESS if material.sigma_b <= row["sigma_b"]), self.MEAN_STRESS.rows[-1])
        return {
            "sigma_1": derive("σ_-1", "0.4 * s", "MPa", "(6) [3]", s=_strength(material)),
            "tau_1": derive("τ_-1", "0.2 * s", "MPa", "(6) [3]", s=_strength(material)),
            "psi_sigma": Quantity("ψ_σ", row["psi_sigma"], "", self.MEAN_STRESS.title),
            "psi_tau": Quantity("ψ_τ", row["psi_tau"], "", self.MEAN_STRESS.title),
        }

    def concentration(self, notch: Notch, place: Place, sigma_b: float) -> Pair:
        if notch.cause not in ("keyway", "thread", "teeth", "hole"):
            return super().concentration(notch, place, sigma_b)
        sigma, tau = along(self.NOTCHES, "sigma_b", sigma_b, *factors.notch_columns(notch, place))
        return Pair(sigma, tau, self.NOTCHES.title, sigma_b > self.STRENGTHS[-1])

    def fit(self, fit_class: str, d: float, sigma_b: float) -> Pair:
        if fit_class != "I":
            return super().fit(fit_class, d, sigma_b)
        columns = (along(self.FITS, "d", d, *(f"{stress}{s}" for s in self.STRENGTHS)) for stress in "st")
        sigma, tau = (between(sigma_b, self.STRENGTHS, values) for values in columns)
        return Pair(sigma, tau, self.FITS.title, sigma_b > self.STRENGTHS[-1])

    def size(self, d: float, material: Material) -> Pair:
        return factors.size_factors(d, material, self.SIZES)

    def surface(self, ra: float, sigma_b: float) -> Pair:
        factor = 1 / between(ra, (0.32, 0.63), (1, *along(self.NOTCHES, "sigma_b", sigma_b, "turned")))
        return Pair(factor, factor, "4 [3]")


METHODS: dict[str, Manual] = {"manual": Manual(), "gost-25.504": Gost(), "chernavsky": Chernavsky(), "ivanov": Ivanov()}
