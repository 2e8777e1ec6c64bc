"""Fatigue factors from the manual's tables 3.3 to 3.8. Between cells they are interpolated, beyond them clamped."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import log10
from pathlib import Path

from ..geometry.model import Material
from ..geometry.table import Table
from .places import Notch, Place

FOLDER = Path(__file__).with_name("tables")
NOTCHES = Table("notches", "3.3", FOLDER)
FILLETS = Table("fillet_factors", "3.4", FOLDER)
SURFACES = Table("surface_factors", "3.5", FOLDER)
HARDENING = Table("hardening_factors", "3.6", FOLDER)
FITS = Table("fit_factors", "3.7", FOLDER)
SIZES = Table("size_factors", "3.8", FOLDER)
RZ_PER_RA = 4
STRONGEST = 1200  # MPa: the tables end here, and a stronger steel is more sensitive than they say


@dataclass(frozen=True)
class Pair:
    """A factor in bending and in torsion."""

    sigma: float
    tau: float
    source: str
    clamped: bool = False


def between(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Linear between the points, and level beyond them. Not numpy's, whose import would slow the designer."""
    above = bisect_right(xs, x)
    if above in (0, len(xs)):
        return ys[0] if above == 0 else ys[-1]
    return ys[above - 1] + (ys[above] - ys[above - 1]) * (x - xs[above - 1]) / (xs[above] - xs[above - 1])


def along(table: Table, argument: str, x: float, *columns: str) -> list[float]:
    return [between(x, table.column(argument), table.column(column)) for column in columns]


def concentration(notch: Notch, place: Place, sigma_b: float) -> Pair:
    """Kσ and Kτ of anything but a fit."""
    if notch.cause == "plain":
        return Pair(1.0, 1.0, "")
    if notch.cause in ("fillet", "shoulder", "groove"):
        return fillet_factors(notch.t, notch.r, place.d, sigma_b)
    sigma, tau = along(NOTCHES, "sigma_b", sigma_b, *notch_columns(notch, place))
    return Pair(sigma, tau, NOTCHES.title, notch.cause == "hole" and not 0.05 <= notch.t / place.d <= 0.25)


def notch_columns(notch: Notch, place: Place) -> tuple[str, str]:
    """The columns of a table of notches, for bending and for torsion."""
    step, key = place.step, place.keyed and place.keyed.keyway
    return {
        "keyway": ("disc_s" if key and key.kind == "parallel" and key.cutter_d else "end_mill_s", "keyway_t"),
        "spline": ("spline_s", "spline_t"),
        "thread": ("thread_s", "thread_t"),
        # The table has no teeth: a pinion's count as involute splines, a worm's as a thread.
        "teeth": ("thread_s", "thread_t") if step.role == "worm" else ("spline_s", "involute_t"),
        "hole": ("small_hole_s" if notch.t <= 0.15 * place.d else "large_hole_s", "hole_t"),
    }[notch.cause]


@cache
def fillet_factors(t: float, r: float, d: float, sigma_b: float) -> Pair:
    """The table is ragged: r/d is clamped within each t/r, and then t/r is interpolated. Sharp takes its worst."""
    strengths = (500, 700, 900, 1200)
    heights = sorted(set(FILLETS.column("t_r")))
    factors, clamped = [], not r or not heights[0] <= t / r <= heights[-1]
    for stress in "st":
        by_height = []
        for height in heights:
            rows = [row for row in FILLETS if row["t_r"] == height]
            radii = [row["r_d"] for row in rows]
            values = [between(sigma_b, strengths, [row[f"{stress}{s}"] for s in strengths]) for row in rows]
            by_height.append(between(r / d, radii, values) if r else max(values))
            weight = between(t / r, heights, [float(other == height) for other in heights]) if r else 0
            if weight and not radii[0] <= r / d <= radii[-1]:
                clamped = True
        factors.append(between(t / r, heights, by_height) if r else by_height[-1])
    return Pair(factors[0], factors[1], FILLETS.title, clamped)


@cache
def fit_ratios(fit_class: str, d: float, sigma_b: float) -> Pair:
    """Kσ/Kdσ and Kτ/Kdτ."""
    strengths = (400, 500, 600, 700, 800, 900, 1000, 1200)
    ratios = []
    for stress in "st":
        rows = [row for row in FITS if (row.text("stress"), row.text("class")) == (stress, fit_class)]
        values = [between(sigma_b, strengths, [row[str(s)] for s in strengths]) for row in rows]
        ratios.append(between(d, [row["d"] for row in rows], values))
    return Pair(ratios[0], ratios[1], FITS.title)


@cache
def size_factors(d: float, material: Material, table: Table = SIZES) -> Pair:
    sigma, tau = along(table, "d", d, "alloy" if material.alloy else "carbon", "alloy")
    return Pair(sigma, tau, table.title, d > table.rows[-1]["d"])


@cache
def surface_factors(ra: float, sigma_b: float) -> Pair:
    if ra <= SURFACES.rows[0]["ra"]:
        return Pair(1.0, 1.0, SURFACES.title)
    steel = "soft" if sigma_b <= 700 else "hard"
    sigma, tau = along(SURFACES, "ra", ra, f"{steel}_s", f"{steel}_t")
    if ra <= SURFACES.rows[-1]["ra"]:
        return Pair(sigma, tau, SURFACES.title)
    rough = roughness_formula(ra, sigma_b)
    return Pair(min(sigma, rough.sigma), min(tau, rough.tau), rough.source)


def roughness_formula(ra: float, sigma_b: float) -> Pair:
    """GOST 25.504, by recall: the standard's text could not be checked."""
    sigma = min(1 - 0.22 * log10(RZ_PER_RA * ra) * (log10(sigma_b / 20) - 1), 1.0)
    return Pair(sigma, 0.575 * sigma + 0.425, "GOST 25.504")


def hardening_factor(notch: Notch, k_sigma: float) -> float:
    """The table has no carburising, which therefore earns nothing."""
    row = next((row for row in HARDENING if notch.hardening and row.text("kind") == notch.hardening.kind), None)
    return row["1.8" if k_sigma >= 1.8 else "1.1" if k_sigma >= 1.1 else "1"] if row else 1.0
