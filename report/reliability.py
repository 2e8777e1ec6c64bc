"""The note's chapter on reliability."""

from math import hypot

from ..analysis.loading import Loading
from ..analysis.quantity import Quantity, derive
from ..analysis.reliability import HOLE, RZ_PER_RA, PressJoint, Reliability, Survival, shown_probability
from ..analysis.spec import ReliabilitySpec
from ..geometry.messages import Figures, msg
from ..geometry.spec import HUB_DIAMETER
from .document import Cell, Note
from .formula import Chance, result_of
from .moments import peak

KEYS = {
    "[σ]": "allowable", "ν_1": "v1", "ν_2": "v2", "ν_3": "v3", "ν_a": "va", "f": "friction", "K": "relaxation",
    "σ_т2": "hub_yield", "ν_f": "v_friction", "ν_T": "v_torque", "ν_t": "v_yield",
}  # fmt: skip
CERTAIN = 1 - 1e-9  # a factor of a product that cannot reach its printed figures


def _afresh(note: Note, asked: ReliabilitySpec) -> None:
    note.forget()
    for name, key in KEYS.items():
        note.sources[name] = "example" if asked.is_default(key) else "job"


def _chance(symbol: str, survival: Survival) -> Chance:
    return Chance(symbol, survival.probability, "", "", "Phi(U)", {"U": Quantity("−U_p", -survival.quantile.value)})


def _product(factors: list[Chance], value: float) -> Chance:
    inputs: dict[str, Quantity] = {f"P{index}": factor for index, factor in enumerate(factors)}
    return Chance("P", value, "", "", " * ".join(inputs), inputs)


def _required(chance: Chance, asked: ReliabilitySpec) -> tuple[str, Quantity]:
    return "≥" if chance.value >= asked.required else "<", Quantity("[P]", asked.required, "", "job")


def _press_joint(note: Note, joint: PressJoint, asked: ReliabilitySpec) -> None:
    _afresh(note, asked)
    step = joint.step
    note.heading(
        msg("Interference joint {d} {hole}/{fit} on step {n}", d=step.d, hole=HOLE, fit=joint.fit, n=step.number + 1), 2
    )
    note.explain(
        derive("D", f"{HUB_DIAMETER} * d", "mm", d=Quantity("d", step.d, "mm")),
        derive("Rz", f"{RZ_PER_RA} * Ra", "µm", Ra=Quantity("Ra", step.ra or 0.8, "µm")),
    )
    note.assumed("f K σ_т2 ν_f ν_T ν_t l D Rz", joint.holding.quantile, joint.hub.quantile)
    holds, stands = _chance("P_c", joint.holding), _chance("P_т", joint.hub)
    note.work(msg("Mean interference and pressure"), joint.interference, joint.pressure)
    note.work(msg("Holding by friction"), joint.torque, joint.holding.quantile, holds)
    note.work(msg("Strength of the hub"), joint.hub_stress, joint.hub.quantile, stands)
    both = _product([holds, stands], joint.probability)
    note.work(msg("The probability that the joint holds and the hub stands"), both, against=_required(both, asked))
    if joint.better:
        note.text(msg("The loosest fit that is reliable enough is {hole}/{fit}.", hole=HOLE, fit=joint.better.fit))
        _press_joint(note, joint.better, asked)


def _least_diameter(note: Note, found: Reliability, loading: Loading) -> None:
    peaks = [peak(case.beam, 1.0) for case in loading.cases]
    case = max(range(len(peaks)), key=lambda index: round(hypot(peaks[index][1].value, peaks[index][2].value), 9))
    x, bending, _ = peaks[case]
    note.explain(*[bending] * bool(bending.value))
    lead = msg(
        "The least diameter by the equivalent moment at x = {x} mm in case {number}, after [4]",
        x=Figures(x, 5),
        number=case + 1,
    )
    note.work(lead, found.least_d)


def reliability(note: Note, found: Reliability, asked: ReliabilitySpec, loading: Loading) -> None:
    note.heading(msg("Reliability"))
    _afresh(note, asked)
    _least_diameter(note, found, loading)
    note.heading(msg("Survival in fatigue"), 2)
    note.text(
        msg(
            "Φ is the normal distribution function (the appendix of [4]). "
            "Probabilities are rounded down, and stop at {most}.",
            most=shown_probability(1),
        )
    )
    if found.sections:
        note.assumed("ν_1 ν_2 ν_3 ν_a", found.sections[0][1].quantile)
    chances = []
    for number, (checked, survival) in enumerate(found.sections):
        # A name of the user's own may be a whole sentence.
        chances.append(_chance(f"P_{checked.name if checked.name.isdecimal() else f'({number + 1})'}", survival))
        note.work(msg("Section {name}", name=checked.name), survival.quantile, chances[-1])
    rows: list[list[Cell]] = [
        [s.name, result_of(s.s), result_of(chance.quantile), shown_probability(chance.probability).text(note.lang)]
        for s, chance in found.sections
    ]
    note.table(
        msg("Probabilities by the normal distribution"),
        (1, 1, 1, 1),
        [[msg("Section"), note.column("S"), note.column("U_p"), note.column("P")], *rows],
    )
    doubtful = [chance for chance in chances if chance.value < CERTAIN and found.probability < 0.999999]
    whole = _product(doubtful, found.probability)
    lead = msg("The whole shaft's probability of survival is their product, less the factors that are all but 1")
    note.work(lead, whole, against=_required(whole, asked))
    for joint in found.joints:
        _press_joint(note, joint, asked)
