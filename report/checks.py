"""The note's chapters on strength, bearings, joints, stiffness and reliability."""

from math import isfinite

from ..analysis.bearing_life import BearingCheck
from ..analysis.elastic import E, G
from ..analysis.loading import Loading
from ..analysis.places import Notch
from ..analysis.quantity import UNITS, Quantity, derive
from ..analysis.reliability import HOLE, PressJoint, Reliability, shown_probability
from ..analysis.spec import LoadedSpec
from ..analysis.stiffness import PER_MODULE, PER_SPAN, RESONANCE, Stiffness
from ..analysis.strength import SectionCheck
from ..analysis.verification import CAUSES, Verification, causes
from ..drawing.wording import Wording
from ..geometry.messages import Figures, Message, msg
from .document import Cell, Equation, Figure, Note
from .formula import result_of, rounded, working
from .moments import section_moment

METHOD_NAMES = {
    "manual": msg("Fatigue is checked by section 3.3 of [1]."),
    "gost-25.504": msg("Fatigue is checked by GOST 25.504, as section 4.3 of [1] sets it out."),
    "chernavsky": msg("Fatigue is checked by Chernavsky's method, as section 4 of [2] sets it out."),
    "ivanov": msg("Fatigue is checked by Ivanov's method, as lesson 4 of [3] sets it out."),
}
BEARING_TYPES = {
    "deep_groove": msg("deep-groove ball"),
    "angular_ball": msg("angular-contact ball"),
    "cylindrical": msg("cylindrical roller"),
    "tapered": msg("tapered roller"),
}


def at_least(value: Quantity, name: str, limit: float) -> tuple[str, Quantity]:
    return "≥" if value.value >= limit else "<", Quantity(name, limit, value.unit, "job")


def at_most(value: Quantity, name: str, limit: float) -> tuple[str, Quantity]:
    return "≤" if value.value <= limit else ">", Quantity(name, limit, value.unit, "job")


def _notch(notch: Notch, d: float) -> Message:
    if notch.r:
        return msg(
            "{cause}, t/r = {height}, r/d = {radius}",
            cause=CAUSES[notch.cause],
            height=Figures(notch.t / notch.r, 2),
            radius=Figures(notch.r / d, 2),
        )
    if notch.fit_class:
        return msg("{cause} of class {kind}", cause=CAUSES[notch.cause], kind=notch.fit_class)
    return CAUSES[notch.cause]


def section(note: Note, checked: SectionCheck, spec: LoadedSpec, loading: Loading) -> None:
    place = checked.place
    note.heading(
        msg("Section {name}: x = {x} mm, d = {d} mm", name=checked.name, x=round(place.at, 1), d=round(place.d, 2)), 2
    )
    if not isfinite(checked.s.value):
        return note.text(msg("Weakened by: {causes}.", causes=causes(checked)), msg("It bears no load."))
    note.forget()
    limits = (factor.inputs[name] for factor in (checked.s_sigma, checked.s_tau) for name in ("limit", "psi"))
    note.shown |= {(limit.symbol, limit.value) for limit in limits}  # the input data give them
    note.text(msg("Weakened by: {causes}.", causes=causes(checked)))
    if place.has("fit") and all(reduction.notch.cause != "fit" for reduction in checked.reductions):
        note.text(msg("This method does not count the fit of a keyed seat."))
    bent, twisted = isfinite(checked.s_sigma.value), isfinite(checked.s_tau.value)
    moduli = [checked.moduli.w, checked.moduli.wk, checked.moduli.area]
    note.values(msg("Loads and moduli"), checked.torque, *moduli)
    if checked.bending.value:
        section_moment(note, loading, place.at)
    note.shown.add((checked.bending.symbol, checked.bending.value))
    for reduction in checked.reductions:
        lead = msg(
            "Reduction of the endurance limits by the {cause}, at Ra {ra}",
            cause=_notch(reduction.notch, place.d),
            ra=reduction.notch.ra,
        )
        note.work(lead, *[reduction.sigma] * bent, *[reduction.tau] * twisted)
    lead = (
        msg("Stresses and fatigue factors, the larger reduction governing")
        if checked.reductions[1:]
        else msg("Stresses and fatigue factors")
    )
    note.work(lead, checked.s, against=at_least(checked.s, "[S]", spec.check.s))
    return note.work(
        msg("At overload"), checked.s_yield, against=at_least(checked.s_yield, "[S]_т", spec.check.s_yield)
    )


def bearing(note: Note, name: str, rated: BearingCheck, spec: LoadedSpec) -> None:
    chosen = rated.bearing
    note.heading(msg("Support {name}: bearing {designation}", name=name, designation=chosen.designation), 2)
    note.forget()
    sizes = "×".join(Wording(note.lang).number(size) for size in (chosen.d, chosen.outer_d, chosen.width))
    ratings = Quantity("C", chosen.c, "N", "job"), Quantity("C_0", chosen.c0, "N", "job")
    note.values(
        msg("A {type} bearing, {sizes} mm", type=BEARING_TYPES[chosen.type], sizes=sizes), *ratings, sources=False
    )
    note.values(msg("Its loads in the worst case"), rated.radial, *filter(None, [rated.induced]), rated.axial)
    if rated.e and rated.radial.value:
        ratio = rated.axial.value / rated.radial.value
        counts = msg("so the thrust counts") if "Fa" in rated.load.inputs else msg("so the thrust does not count")
        note.text(
            msg(
                "The ratio of thrust to radial load is {ratio} against e = {e}, {counts}.",
                ratio=Figures(ratio),
                e=Figures(rated.e.value),
                counts=counts,
            )
        )
    note.work(
        msg("Equivalent load and life, by [2]"),
        rated.life or rated.revolutions,
        against=at_least(rated.life, "[L]_h", spec.duty.life) if rated.life and spec.duty.life else None,
    )
    note.work(
        msg("Static load at overload, in the load case that is worst for it"),
        rated.static_load,
        against=at_most(rated.static_load, "C_0", chosen.c0),
    )


def joints(note: Note, checked: Verification) -> None:
    if not (checked.joints or checked.nuts or any(coupling.name for coupling in checked.couplings)):
        return
    note.heading(msg("Joints"))
    wording = Wording(note.lang)
    for joint in checked.joints:
        step, key = joint.step, joint.step.keyway
        note.forget()
        if step.spline:
            note.heading(
                msg("Splines {name} on step {n}", name=wording.spline(step, step.spline), n=step.number + 1), 2
            )
        elif key:
            note.heading(msg("Key {b}×{h} on step {n}", b=key.b, h=key.h, n=step.number + 1), 2)
        if step.spline or (key and key.count == 2):
            note.text(msg("Three quarters of the working faces are taken to bear."))
        note.work(msg("Crushing"), joint.crushing, against=at_most(joint.crushing, "[σ]_см", joint.allowed_crushing))
        note.work(msg("Shear"), joint.shear, against=at_most(joint.shear, "[τ]_ср", joint.allowed_shear))
    for nut in checked.nuts:
        note.forget()
        note.heading(msg("Tightening the thread {name}", name=wording.thread(nut.d, nut.thread).text), 2)
        note.assumed("σ_эк f", nut.torque)
        note.work(msg("Force and torque, by lesson 2 of [3]"), nut.force, nut.torque)
        note.work(msg("Stresses in the thread"), nut.crushing, nut.shear)
    for coupling in (chosen for chosen in checked.couplings if chosen.name):
        note.heading(msg("Coupling"), 2)
        note.work(msg("Design torque"), coupling.torque, against=at_most(coupling.torque, "[T]", coupling.rating or 0))
        note.text(msg("Chosen: {name}.", name=coupling.name))


def stiffness(note: Note, found: Stiffness, spec: LoadedSpec) -> None:
    note.heading(msg("Stiffness"))
    shear = msg("Shear deformation is included.") if spec.check.shear else msg("Shear deformation is left out.")
    note.text(
        msg(
            "The elastic line is found by integrating the bending moment along the stepped shaft, with E = {e} MPa and "
            "G = {g} MPa.",
            e=E,
            g=G,
        ),
        shear,
        msg("Each length of constant section bends and twists thus:"),
        leads_on=True,
    )
    sizes = {name: Quantity(name, 1.0) for name in ("M", "E", "J", "T", "l", "G", "J_p")}
    for name, formula in (("1/ρ", "M / (E * J)"), ("φ", "T * l / (G * J_p)")):
        note.blocks.append(Equation(working(derive(name, formula, **sizes), note.lang)[:2]))
    head: list[Cell] = [
        msg("Quantity"),
        note.column("x", "mm"),
        msg("Value"),
        msg("Allowed"),
        msg("Unit"),
        msg("Holds"),
    ]
    rows: list[list[Cell]] = [
        [
            s.name,
            s.at,
            *(Figures(round(v, 7)).text(note.lang) for v in (s.value, s.allowed)),
            UNITS[s.unit],
            msg("yes") if s.value <= s.allowed else msg("no"),
        ]
        for s in found.limits
    ]
    if not spec.check.deflection:
        note.text(
            msg(
                "The allowed deflection is {gear} of the module at a gear or a worm whose module is known, "
                "and otherwise {span} of the span.",
                gear=PER_MODULE,
                span=Figures(PER_SPAN),
            )
        )
    note.table(msg("Deflections, slopes and twist"), (4.4, 1.1, 2, 2, 1.45, 1.15), [head, *rows])
    masses = tuple(msg("{mass} kg at x = {x} mm", mass=Figures(mass), x=x) for x, mass in found.masses if mass)
    note.text(
        msg("Figure {number} shows the deflection.", number=note.count(Figure) + 1),
        msg("On rigid supports the first critical speed is {speed} rpm.", speed=rounded(found.critical_speed, 4, 0)),
        *[msg("Besides the shaft's own mass it counts {masses}.", masses=masses)] * bool(masses),
    )
    if speed := spec.duty.shaft_speed:
        critical = Quantity("n_кр", found.critical_speed, "rpm")
        share = derive("k", "n / critical", n=Quantity("n", speed, "rpm"), critical=critical)
        note.work(msg("Margin from resonance"), share, against=at_most(share, "[k]", RESONANCE[0]))


def _press_joint(note: Note, joint: PressJoint) -> None:
    note.forget()
    note.heading(
        msg(
            "Interference joint {d} {hole}/{fit} on step {n}",
            d=joint.step.d,
            hole=HOLE,
            fit=joint.fit,
            n=joint.step.number + 1,
        ),
        2,
    )
    note.assumed("D l Rz f K σ_т2 ν_f ν_T ν_t", joint.holding.quantile, joint.hub.quantile)
    note.work(msg("Mean interference and pressure"), joint.interference, joint.pressure)
    note.work(msg("Holding by friction"), joint.torque, joint.holding.quantile)
    note.work(msg("Strength of the hub"), joint.hub_stress, joint.hub.quantile)
    chances = {
        name: shown_probability(part.probability)
        for name, part in (("holds", joint.holding), ("hub", joint.hub), ("both", joint))
    }
    sentences = [
        msg("The joint holds with a probability of {holds}, and the hub stands with {hub}; together {both}.", **chances)
    ]
    if joint.better:
        sentences.append(
            msg(
                "The fit {hole}/{fit} gives {p}.",
                hole=HOLE,
                fit=joint.better.fit,
                p=shown_probability(joint.better.probability),
            )
        )
    note.text(*sentences)


def reliability(note: Note, found: Reliability) -> None:
    note.heading(msg("Reliability"))
    note.forget()
    note.work(msg("The least diameter by the equivalent moment, after [4]"), found.least_d)
    note.heading(msg("Survival in fatigue"), 2)
    if found.sections:
        note.assumed("ν_1 ν_2 ν_3 ν_a", found.sections[0][1].quantile)
    for checked, chance in found.sections:
        note.work(msg("Quantile of section {name}", name=checked.name), chance.quantile)
    rows: list[list[Cell]] = [
        [s.name, result_of(s.s), result_of(chance.quantile), shown_probability(chance.probability).text(note.lang)]
        for s, chance in found.sections
    ]
    note.table(
        msg("Probabilities by the normal distribution"),
        (1, 1, 1, 1),
        [[msg("Section"), note.column("S"), note.column("U_p"), note.column("P")], *rows],
    )
    note.text(
        msg(
            "Their product, the whole shaft's probability of survival, is at least {p}.",
            p=shown_probability(found.probability),
        )
    )
    for joint in found.joints:
        _press_joint(note, joint)
