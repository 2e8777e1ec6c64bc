"""Runs the checks on a shaft and says what they found."""

from dataclasses import dataclass, replace
from math import floor

from ..geometry.findings import Finding, Mistakes
from ..geometry.messages import Message, msg
from ..geometry.model import Shaft
from .bearing_life import BearingCheck, rate_bearings
from .couplings import Coupling, choose_couplings
from .joints import JointCheck, check_joints
from .loading import Loading, is_loaded, load_shaft, note_places_off_shaft
from .methods import METHODS
from .moduli import Measure, by_handbook, handbook
from .nuts import Tightening, tighten_ends
from .places import Cause, Finder, Place
from .reliability import Reliability, assess_reliability
from .spec import LoadedSpec, SectionSpec
from .stiffness import Stiffness, check_stiffness
from .strength import SectionCheck, check_section

CAUSES: dict[Cause, Message] = {
    "keyway": msg("keyway"),
    "fit": msg("fit"),
    "fillet": msg("fillet"),
    "shoulder": msg("sharp shoulder"),
    "groove": msg("groove"),
    "thread": msg("thread"),
    "spline": msg("splines"),
    "teeth": msg("teeth"),
    "hole": msg("cross hole"),
    "plain": msg("plain surface"),
}


@dataclass(frozen=True)
class Verification:
    loading: Loading | None  # None: the job has no loads
    sections: tuple[SectionCheck, ...]
    findings: tuple[Finding, ...]
    bearings: tuple[BearingCheck | None, ...] = ()  # by support
    joints: tuple[JointCheck, ...] = ()
    couplings: tuple[Coupling, ...] = ()
    stiffness: Stiffness | None = None
    nuts: tuple[Tightening, ...] = ()
    reliability: Reliability | None = None

    @property
    def weakest(self) -> SectionCheck | None:
        return min(self.sections, key=lambda section: section.s.value, default=None)


def causes(section: SectionCheck) -> tuple[Message, ...]:
    return tuple(dict.fromkeys(CAUSES[notch.cause] for notch in section.place.notches))


def prepare(shaft: Shaft, spec: LoadedSpec) -> Loading | None:
    """All that can refuse the input, and none of it needs the solid."""
    note_places_off_shaft(shaft, spec, mistakes := Mistakes())
    mistakes.raise_any()
    return load_shaft(shaft, spec) if is_loaded(spec) else None


def verify(
    shaft: Shaft,
    spec: LoadedSpec,
    loading: Loading | None,
    measure: Measure = by_handbook,
    earlier: Verification | None = None,
) -> Verification:
    """`earlier` is of the same shaft and job with other moduli; it spares finding the dangerous sections again."""
    if loading is None:
        message = msg("The job has no loads, so the strength checks did not run.")
        return Verification(None, (), (Finding("not-checked", "note", message),))
    if spec.check.moduli == "handbook":
        measure = handbook(spec)
    sections = []
    places = [(s.place, s.given) for s in earlier.sections] if earlier else _dangerous(shaft, spec, loading)
    for number, (place, given) in enumerate(places, 1):
        section = check_section(place, measure(place), loading.cases, shaft.material, spec, given)
        sections.append(replace(section, name=section.name or str(number)))
    bearings, joints = rate_bearings(loading, spec), check_joints(shaft, spec, loading)
    couplings, stiffness = choose_couplings(shaft, spec, loading), check_stiffness(shaft, spec, loading)
    nuts = tighten_ends(shaft, spec.check)
    reliability = spec.reliability and assess_reliability(shaft, loading, tuple(sections), spec.reliability)
    parts = filter(None, (*bearings, *joints, *couplings, stiffness, *nuts, reliability))
    findings = (*loading.findings, *_judge(sections, spec), *(finding for part in parts for finding in part.findings))
    return Verification(loading, tuple(sections), findings, bearings, joints, couplings, stiffness, nuts, reliability)


def compare_methods(shaft: Shaft, spec: LoadedSpec, checked: Verification) -> dict[str, list[SectionCheck]]:
    """The same sections and loads by every method, as in the manual's table 4.5."""
    cases, compared = checked.loading.cases if checked.loading else (), {}
    for name in METHODS:
        other = spec.model_copy(update={"check": spec.check.model_copy(update={"method": name})})
        own = handbook(other) if spec.check.moduli == "handbook" else None  # the methods' handbooks differ
        compared[name] = [
            check_section(s.place, own(s.place) if own else s.moduli, cases, shaft.material, other, s.given)
            for s in checked.sections
        ]
    return compared


def _dangerous(shaft: Shaft, spec: LoadedSpec, loading: Loading) -> list[tuple[Place, SectionSpec | None]]:
    """The sections to report, left to right. The handbook's moduli rank the rivals, which spares cutting them all."""

    found_so_far: dict[tuple[float, float], tuple[float, float]] = {}

    def factors(place: Place) -> tuple[float, float]:
        if (key := (place.at, place.step.x)) not in found_so_far:
            section = check_section(place, by_handbook(place), loading.cases, shaft.material, spec)
            found_so_far[key] = section.s.value, section.s_yield.value
        return found_so_far[key]

    finder, beam = Finder(shaft, spec), loading.cases[0].beam
    chosen: dict[tuple[float, float], Place] = {}
    plain: list[Place] = []

    def challenge(rivals: list[Place], holders: list[Place]) -> None:
        """Adds the rival that is weakest in fatigue, and in yield, if it is weaker than all the holders."""
        if not rivals:
            return
        known, scored = [factors(place) for place in holders], [(factors(place), place) for place in rivals]
        for which in (0, 1):
            least, place = min(scored, key=lambda entry, which=which: entry[0][which])
            if least[which] < 0.999 * min(value[which] for value in known):
                chosen[place.at, place.step.x] = place
                known.append(least)

    for always, rivals in finder.groups(sorted({load.at for load in (*beam.loads, *beam.reactions)})):
        chosen |= {(place.at, place.step.x): place for place in always}
        if always:
            challenge(rivals, always)
        else:
            plain += rivals
    # The handbook overrates the cut where a cutter runs out, so such a rival must not hide the others.
    for cut in (False, True):
        rivals = [place for place in plain if (place.has("keyway") or place.has("spline")) == cut]
        challenge(rivals, list(chosen.values()))
    own = {section.at for section in spec.section}
    found: list[tuple[Place, SectionSpec | None]] = [(finder.at(section.at), section) for section in spec.section]
    found += [
        (place, None) for place in chosen.values() if not (place.at in own and place.step is shaft.step_at(place.at))
    ]
    return sorted(found, key=lambda entry: entry[0].at)


def _judge(sections: list[SectionCheck], spec: LoadedSpec) -> list[Finding]:
    findings = []
    for section in sections:
        where = msg(
            "Section {name} at x = {x} ({causes})", name=section.name, x=section.place.at, causes=causes(section)
        )
        if section.s.value < spec.check.s:
            message = msg(
                "{where}: the fatigue factor S = {s} is under {least}. "
                "Enlarge the diameter or the fillet, harden the surface, or take a stronger steel.",
                where=where,
                s=shown_factor(section.s.value, spec.check.s),
                least=spec.check.s,
            )
            findings.append(Finding("fatigue", "error", message, section.place.at))
        if section.s_yield.value < spec.check.s_yield:
            message = msg(
                "{where}: at overload the yield factor is {s}, under {least}. "
                "Enlarge the diameter, or take a stronger steel.",
                where=where,
                s=shown_factor(section.s_yield.value, spec.check.s_yield),
                least=spec.check.s_yield,
            )
            findings.append(Finding("yield", "error", message, section.place.at))
    if grooved := tuple(section.name for section in sections if section.place.has("groove")):
        message = msg(
            "The manual has no factors for grooves; they count as fillets in sections: {names}.", names=grooved
        )
        findings.append(Finding("groove-as-fillet", "note", message))
    if clamped := tuple(section.name for section in sections if any(r.clamped for r in section.reductions)):
        message = msg(
            "A factor table's nearest entry stands in for sizes beyond it in sections: {names}.", names=clamped
        )
        findings.append(Finding("table-clamped", "note", message))
    return findings


def shown_factor(value: float, least: float) -> float:
    """To two decimals; a failing factor is rounded down, so that it never prints as the required one."""
    return floor(value * 100) / 100 if value < least else round(value, 2)
