"""The working of those fatigue factors that a method takes from a formula. The checks keep only their values."""

from dataclasses import replace

from ..analysis.factors import RZ_PER_RA
from ..analysis.quantity import Quantity, derive
from ..analysis.strength import Reduction

GOST = "GOST 25.504?"


def in_section(quantity: Quantity) -> Quantity:
    """Chernavsky's limits have no table or formula number of their own."""
    return replace(quantity, source="§4 [2]") if quantity.source == "[2]" else quantity


def factor_workings(reduction: Reduction, d: float, sigma_b: float) -> list[Quantity]:
    """Candidates: the note takes one only if it gives the value that the check used."""
    factors = [*reduction.sigma.inputs.values(), *reduction.tau.inputs.values()]
    found = []
    for factor in factors:
        if factor.source == "[2]":
            found.append(replace(factor, source="omitted"))
        elif factor.source == "4 [3]":
            found.append(derive(factor.symbol, "1 / k", k=Quantity("k_F", 1 / factor.value, "", factor.source)))
        elif not factor.source:
            found.append(replace(factor, source="plain"))
    sources = {factor.source for factor in factors}
    if "GOST 25.504" in sources:
        found += _roughness(reduction.notch.ra, sigma_b)
    if "(4.2)" in sources:
        found += _size(d, sigma_b)
    if reduction.tau.inputs.get("ratio", reduction.tau).source == "П8" and "ratio" in reduction.sigma.inputs:
        found.append(derive("K_τ/K_dτ", "0.6 * K + 0.4", "", "П8", K=reduction.sigma.inputs["ratio"]))
    return found


def _roughness(ra: float, sigma_b: float) -> list[Quantity]:
    rz = derive("Rz", f"{RZ_PER_RA} * Ra", "µm", Ra=Quantity("Ra", ra, "µm"))
    sigma = derive("K_Fσ", "1 - 0.22 * lg(Rz) * (lg(s / 20) - 1)", "", GOST, Rz=rz, s=Quantity("σ_в", sigma_b, "MPa"))
    if sigma.value >= 1:  # so smooth a surface lowers nothing
        return [Quantity(name, 1.0, "", GOST) for name in ("K_Fσ", "K_Fτ")]
    return [sigma, derive("K_Fτ", "0.575 * K + 0.425", "", GOST, K=sigma)]


def _size(d: float, sigma_b: float) -> list[Quantity]:
    bending = derive("ν_σ", "0.211 - 0.000143 * s", "", GOST, s=Quantity("σ_в", min(sigma_b, 1300), "MPa"))
    exponents = {"K_dσ": bending, "K_dτ": derive("ν_τ", "1.5 * nu", "", GOST, nu=bending)}
    formula, size = "0.5 * (1 + (7.5 / d) ** (2 * nu))", Quantity("d", d, "mm")
    return [derive(name, formula, "", "(4.2)", d=size, nu=exponent) for name, exponent in exponents.items()]
