"""A section's area and moduli: measured on the solid, or by the handbook's formulas."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi
from typing import TYPE_CHECKING

from .places import Place
from .quantity import Quantity, derive
from .spec import LoadedSpec

if TYPE_CHECKING:
    import cadquery as cq


@dataclass(frozen=True)
class Moduli:
    area: Quantity
    w: Quantity
    wk: Quantity


Measure = Callable[[Place], Moduli]


def on_solid(solid: "cq.Solid") -> Measure:
    from ..geometry.sections import measure_section  # loads the kernel

    def measure(place: Place) -> Moduli:
        trim = place.has("teeth") or place.has("thread")
        cut = measure_section(solid, place.cut_at, place.d / 2, trim=trim)
        return Moduli(
            Quantity("A", cut.area, "mm²", "solid"),
            Quantity("W", cut.w, "mm³", "solid"),
            Quantity("W_k", cut.wk, "mm³", "solid"),
        )

    return measure


def handbook(spec: LoadedSpec) -> Measure:
    return by_practicum if (spec.check.method, spec.check.moduli) == ("ivanov", "handbook") else by_handbook


def by_practicum(place: Place) -> Moduli:
    """Its (5): rounded coefficients, and a keyway counts in the concentration factor alone."""
    if place.bore or place.has("hole") or place.has("spline"):
        return by_handbook(place)
    d = Quantity("d", place.d, "mm")
    w, wk = derive("W", "0.1 * d**3", "mm³", "(5) [3]", d=d), derive("W_k", "0.2 * d**3", "mm³", "(5) [3]", d=d)
    return Moduli(derive("A", "pi * d**2 / 4", "mm²", d=d), w, wk)


def by_handbook(place: Place) -> Moduli:
    """The manual's formulas for a keyway; the usual ones for splines, a cross hole and a bore."""
    step = place.step
    sizes = {"d": Quantity("d", place.d, "mm")}
    area, w, wk = "pi * d**2 / 4", "pi * d**3 / 32", "pi * d**3 / 16"
    if place.has("spline") and step.spline:
        sizes |= {"d1": Quantity("d_1", step.spline.inner_d, "mm"), "b": Quantity("b", step.spline.b, "mm")}
        sizes["z"] = Quantity("z", step.spline.teeth)
        area = "pi * d1**2 / 4 + z * b * (d - d1) / 2"
        w, wk = (f"(pi * d1**4 + b * z * (d - d1) * (d + d1)**2) / ({n} * d)" for n in (32, 16))
    elif place.has("hole"):
        sizes["a"] = Quantity("a", next(notch.t for notch in place.notches if notch.cause == "hole"), "mm")
        area, w, wk = f"{area} - a * d", f"{w} * (1 - 1.54 * a / d)", f"{wk} * (1 - a / d)"
    elif place.keyed and (key := place.keyed.keyway):
        depth = max(place.d / 2 - place.keyed.keyway_floor, 0.0)
        sizes |= {"b": Quantity("b", key.b, "mm"), "t": Quantity("t_1", depth, "mm")}
        slots = "2 * " * (key.count == 2)
        area = f"{area} - {slots}b * t"
        w, wk = (f"{whole} - {slots}b * t * (d - t)**2 / (2 * d)" for whole in (w, wk))
    if place.bore:
        sizes["d0"] = Quantity("d_0", place.bore, "mm")
        area, w, wk = f"{area} - pi * d0**2 / 4", f"{w} - pi * d0**4 / (32 * d)", f"{wk} - pi * d0**4 / (16 * d)"
    moduli = Moduli(
        derive("A", area, "mm²", **sizes), derive("W", w, "mm³", **sizes), derive("W_k", wk, "mm³", **sizes)
    )
    if min(moduli.area.value, moduli.w.value, moduli.wk.value) > 0:
        return moduli
    # The formulas overlap on a thin wall; a hundredth of the whole keeps the verdict on the safe side.
    area_left, w_left = pi * place.d**2 / 400, pi * place.d**3 / 3200
    return Moduli(Quantity("A", area_left, "mm²"), Quantity("W", w_left, "mm³"), Quantity("W_k", 2 * w_left, "mm³"))
