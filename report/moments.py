"""The working of bending moments, from the loads on one side of a cut."""

from typing import Literal

from ..analysis.loading import Loading
from ..analysis.quantity import Quantity, derive
from ..analysis.statics import SAME_PLACE, Beam
from ..geometry.messages import Figures, msg
from .document import Note

Side = Literal["left", "right"]
SIDES: tuple[Side, Side] = ("left", "right")


def bending_moment(beam: Beam, x: float, side: Side) -> Quantity:
    """Just to one side of x, summed over whichever part of the shaft has fewer loads."""
    loads = [*((str(n), load) for n, load in enumerate(beam.loads, 1)), *zip("AB", beam.reactions, strict=True)]
    limit = x + (SAME_PLACE if side == "right" else -SAME_PLACE)
    left, right = ([pair for pair in loads if (pair[1].at < limit) == before] for before in (True, False))
    part, signs = (left, "-+") if len(left) <= len(right) else (right, "+-")
    moments = []
    for symbol, plane, about, sign in (("M_в", 1, 2, signs[0]), ("M_г", 2, 1, signs[1])):
        inputs, terms = {}, []
        for name, load in part:
            if abs(load.force[plane]) > 1e-6 and abs(load.at - x) > SAME_PLACE:
                label = f"R_{name}{'xyz'[plane]}" if name in "AB" else f"F_{'xyz'[plane]}{name}"
                inputs[f"F{name}"] = Quantity(label, load.force[plane])
                inputs[f"c{name}"] = Quantity(f"c_{name}", abs(x - load.at) / 1000)
                terms.append(f"+ F{name} * c{name}")
            if abs(load.moment[about]) > 1e-9:
                inputs[f"M{name}"] = Quantity(f"M_{'xyz'[about]}{name}", load.moment[about])
                terms.append(f"{sign} M{name}")
        formula = " ".join(terms).removeprefix("+ ")
        moments.append(derive(symbol, formula, "N·m", **inputs) if terms else Quantity(symbol, 0.0, "N·m"))
    return derive("M", "sqrt(v**2 + h**2)", "N·m", v=moments[0], h=moments[1])


def peak(beam: Beam, share: float) -> tuple[float, Quantity, Quantity]:
    """x, M and T where M² + share · T² is largest."""
    cuts: list[tuple[float, Side]] = [(load.at, side) for load in (*beam.loads, *beam.reactions) for side in SIDES]
    x, side = max(cuts, key=lambda cut: beam.internal(*cut).bending ** 2 + share * beam.internal(*cut).torque ** 2)
    return x, bending_moment(beam, x, side), Quantity("T", abs(beam.internal(x, side).torque))


def peak_moment(note: Note, loading: Loading) -> None:
    """Where the equivalent moment is largest."""
    x, bending, torque = peak(loading.cases[0].beam, 0.75)
    note.work(
        msg(
            "The equivalent moment is largest at x = {x} mm; c is a force's distance from there, in metres",
            x=Figures(x, 5),
        ),
        *bending.inputs.values(),
        derive("M_экв", "sqrt(M**2 + 0.75 * T**2)", "N·m", "(3.7)", M=bending, T=torque),
    )


def section_moment(note: Note, loading: Loading, x: float) -> None:
    """In the load case that is worst there, which need not be the one of the diagrams."""
    cuts: list[tuple[int, Side]] = [(index, side) for index in range(len(loading.cases)) for side in SIDES]
    index, side = max(cuts, key=lambda cut: round(loading.cases[cut[0]].beam.internal(x, cut[1]).bending, 9))
    lead = msg("Bending moments in case {number}", number=index + 1) if loading.cases[1:] else msg("Bending moments")
    note.work(lead, bending_moment(loading.cases[index].beam, x, side))
