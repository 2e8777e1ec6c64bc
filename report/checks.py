"""The note's chapters on strength and bearings."""

from dataclasses import replace
from math import isclose, isfinite

from ..analysis.bearing_life import SLOWEST, BearingCheck
from ..analysis.loading import Loading, Support
from ..analysis.places import Notch
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import CheckSpec, LoadedSpec
from ..analysis.strength import SectionCheck
from ..analysis.verification import CAUSES, causes
from ..analysis.working import cited
from ..drawing.wording import Wording
from ..geometry.bearings import Bearing
from ..geometry.messages import Figures, Message, msg
from .document import Note, at_least, at_most
from .factor_working import factor_workings
from .formula import Fixed, rounded
from .moments import section_moment
from .reactions import origin_of_e, radial_reaction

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


def _notch(notch: Notch, d: float) -> Message:
    if notch.r:
        return msg(
            "{cause}, t/r = {t}/{r} = {height}, r/d = {r}/{d} = {radius}",
            t=notch.t,
            r=notch.r,
            d=round(d, 3),
            cause=CAUSES[notch.cause],
            height=Figures(rounded(notch.t / notch.r, 3)),
            radius=Figures(rounded(notch.r / d, 2)),
        )
    if notch.fit_class:
        return msg("{cause} of class {kind}", cause=CAUSES[notch.cause], kind=notch.fit_class)
    return CAUSES[notch.cause]


def _is_shown(note: Note, quantity: Quantity) -> bool:
    return any(name == quantity.symbol and isclose(value, quantity.value) for name, value in note.shown)


def required_factors(note: Note, asked: CheckSpec) -> None:
    usual = CheckSpec.model_validate({"method": asked.method})
    books = ("lesson 4 [3]",) * 2 if asked.method == "ivanov" else ("(3.1)", "(3.8)")
    note.values(
        msg("The required factors"),
        Quantity("[S]", asked.s, "", books[0] if asked.s == usual.s else "job"),
        Quantity("[S]_т", asked.s_yield, "", books[1] if asked.s_yield == usual.s_yield else "job"),
    )


def section(
    note: Note, checked: SectionCheck, spec: LoadedSpec, loading: Loading, sigma_b: float, worked: set[Quantity]
) -> None:
    """`worked` holds the factors that earlier sections have worked out, and gains this one's."""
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
    axial = checked.s_sigma.inputs["mean"].inputs["F"]
    note.values(msg("Torque and axial force"), checked.torque, axial)
    note.values(msg("Moduli and area"), *moduli)
    if checked.bending.value:
        section_moment(note, loading, place.at)
    note.shown.add((checked.bending.symbol, checked.bending.value))
    for reduction in checked.reductions:
        factors = factor_workings(reduction, place.d, sigma_b)
        note.explain(*(replace(q, formula="", inputs={}, source="above") if q in worked else q for q in factors))
        lead = msg(
            "Reduction of the endurance limits by the {cause}, at Ra {ra}",
            cause=_notch(reduction.notch, place.d),
            ra=reduction.notch.ra,
        )
        note.work(lead, *[reduction.sigma] * bent, *[reduction.tau] * twisted)
        worked |= {factor for factor in factors if factor.formula and _is_shown(note, factor)}
    lead = (
        msg("Stresses and fatigue factors, the larger reduction governing")
        if checked.reductions[1:]
        else msg("Stresses and fatigue factors")
    )
    note.work(lead, checked.s, against=at_least(checked.s, "[S]", spec.check.s))
    return note.work(
        msg("At overload"), checked.s_yield, against=at_least(checked.s_yield, "[S]_т", spec.check.s_yield)
    )


def _own_factors(support: Support, chosen: Bearing) -> list[Quantity]:
    """e and Y, where they do not depend on the load."""
    own = support.mount and support.mount.bearing
    e = Quantity("e", chosen.e, "", origin_of_e(support))
    y = Quantity("Y", chosen.y, "", "job" if own else e.source)
    if own and own.type == "tapered":
        e = e if own.e else derive("e", "1.5 * tan(a)", "", "П2", a=Quantity("α", own.contact_angle or 0, "°"))
        y = y if own.y else derive("Y", "0.6 / e", "", "П2", e=e)
    return [factor for factor in (e, y) if factor.value]


def _thrust(note: Note, rated: BearingCheck, e: Quantity, origin: str) -> None:
    """Whether the thrust counts in the equivalent load."""
    axial, radial, rating = rated.axial, rated.radial, Quantity("C_0", rated.bearing.c0, "N")
    ratio = derive(f"{axial.symbol}/{radial.symbol}", "F / R", "", "(3.4) [2]", F=axial, R=radial)
    entry = [derive(f"{axial.symbol}/C_0", "F / C", F=axial, C=rating)] * (not rated.bearing.e)
    note.work(msg("The share of the thrust"), *entry, ratio)
    counts = msg("so the thrust counts") if "Fa" in rated.load.inputs else msg("so the thrust does not count")
    source = cited(e.source or origin, numbered=True)
    note.text(msg("Its limit is e = {e} ({source}), {counts}.", e=Figures(e.value), source=source, counts=counts))


def bearing(note: Note, name: str, rated: BearingCheck, spec: LoadedSpec, loading: Loading) -> None:
    chosen = rated.bearing
    note.heading(msg("Support {name}: bearing {designation}", name=name, designation=chosen.designation), 2)
    note.forget()
    sizes = "×".join(Wording(note.lang).number(size) for size in (chosen.d, chosen.outer_d, chosen.width))
    own, other = loading.supports[:: 1 if name == "A" else -1]
    origin = "job" if own.mount and own.mount.bearing else "catalogue"
    ratings: list[Quantity] = [Fixed(n, round(v, 1), "N", origin) for n, v in (("C", chosen.c), ("C_0", chosen.c0))]
    ratings += _own_factors(own, chosen)
    note.values(msg("A {type} bearing, {sizes} mm", type=BEARING_TYPES[chosen.type], sizes=sizes), *ratings)
    note.sources["e"] = origin_of_e(other)  # its own e is stated already
    radials = [radial_reaction(case.beam, name) for case in loading.cases]
    note.explain(*radials, *(radial_reaction(case.beam, "BA"["AB".index(name)]) for case in loading.cases))
    if chosen.type == "tapered":
        note.explain(derive("Y_0", "0.55 * Y", "", "GOST 18854?", Y=Quantity("Y", chosen.y)))
    case = min(range(len(radials)), key=lambda index: abs(radials[index].value - rated.radial.value))
    lead = msg("Its loads in the worst case, number {number}", number=case + 1) if radials[1:] else msg("Its loads")
    note.work(lead, rated.radial, *filter(None, [rated.induced]), rated.axial)
    if rated.e and rated.radial.value:
        _thrust(note, rated, rated.e, origin_of_e(own))
    if rated.life and (spec.duty.shaft_speed or 0) < SLOWEST:
        note.text(msg("A slower bearing is rated at {speed} rpm (section 3 [2]).", speed=SLOWEST))
    note.work(
        msg("Equivalent load and life"),
        rated.life or rated.revolutions,
        against=at_least(rated.life, "[L]_h", spec.duty.life) if rated.life and spec.duty.life else None,
    )
    note.work(
        msg("Static load at overload, in the load case that is worst for it"),
        rated.static_load,
        against=at_most(rated.static_load, "C_0", chosen.c0),
    )
