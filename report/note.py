"""Puts the calculation note together."""

from collections.abc import Iterable
from math import isfinite

from ..analysis.design.parts import Reason
from ..analysis.diagrams import Station
from ..analysis.quantity import Quantity
from ..analysis.spec import LoadedSpec
from ..analysis.verification import Verification, causes, shown_factor
from ..geometry.findings import Finding, gravest_first
from ..geometry.messages import Language, msg
from ..geometry.model import Shaft
from . import checks, figures, joints, loads, moments, reactions, reliability, stiffness
from .document import Cell, Figure, Note, Table
from .formula import rounded

ABOUT_THE_SHEET = ("sheet-", "unchecked")
SOURCES = (  # what stands in brackets is our description of a text that has come without its title
    msg("Semochkin I. I. and others. Calculation and design of shafts by computer. Novomoskovsk, 2009."),
    msg("[A teaching text on forces in gear and worm drives and on the choice of rolling bearings.]"),
    msg("Machine parts and the digital design environment: a practicum. Moscow, 2022."),
    msg("Requirements for a course work [on the reliability of a shaft and its gear]."),
)


def compose_note(
    shaft: Shaft,
    spec: LoadedSpec,
    checked: Verification,
    stations: list[Station],
    reasons: tuple[tuple[Reason, ...], ...],
    mass: float,
    findings: Iterable[Finding],
    lang: Language,
) -> Note:
    note = Note(shaft.part, lang)
    loads.input_data(note, shaft, spec, checked.loading)
    loads.construction(note, shaft, reasons, mass)
    if checked.loading and checked.stiffness:

        def plate() -> figures.Plate:
            return figures.Plate(shaft, checked, stations, lang)

        reactions.loads_and_reactions(note, shaft, spec, checked.loading)
        note.text(
            msg(
                "Figures {first} and {second} show the moments and the shear forces. "
                "The numbers over the shaft are those of its checked sections.",
                first=note.count(Figure) + 1,
                second=note.count(Figure) + 2,
            )
        )
        note.figure(msg("The shaft, its loads, and the diagrams of moments"), figures.moment_figure(plate()))
        note.figure(msg("Diagrams of shear forces"), figures.shear_figure(plate()))
        moments.peak_moment(note, checked.loading)
        reactions.other_cases(note, checked.loading)
        note.heading(msg("Strength"))
        cycle = (
            msg("Both stresses swing through a symmetric cycle.")
            if spec.duty.reversing
            else msg("Bending stress swings through a symmetric cycle, and torsion from zero.")
        )
        note.text(
            checks.METHOD_NAMES[spec.check.method],
            cycle,
            msg("Between a table's entries a factor is interpolated linearly."),
            msg(
                "Moments are in N·m and moduli in mm³, hence the factor 1000. "
                "Figure {number} shows the result along the shaft.",
                number=note.count(Figure) + 1,
            ),
        )
        note.figure(
            msg("Equivalent stress at the nominal load, and the fatigue factor, cut off where it is large"),
            figures.strength_figure(plate(), spec.check.s),
        )
        checks.required_factors(note, spec.check)
        worked: set[Quantity] = set()
        for section in checked.sections:
            checks.section(note, section, spec, checked.loading, shaft.material.sigma_b, worked)
        if any(checked.bearings):
            note.heading(msg("Bearings"))
        for name, rated in zip("AB", checked.bearings, strict=True):
            if rated:
                checks.bearing(note, name, rated, spec, checked.loading)
        joints.joints(note, checked, spec)
        stiffness.stiffness(note, shaft, spec, checked.loading, checked.stiffness, figures.deflection_figure(plate()))
        if checked.reliability and spec.reliability:
            reliability.reliability(note, checked.reliability, spec.reliability, checked.loading)
    _conclusion(note, spec, checked, [finding for finding in findings if not finding.code.startswith(ABOUT_THE_SHEET)])
    note.heading(msg("Sources"), numbered=False)
    for number, source in enumerate(SOURCES if checked.reliability else SOURCES[:-1], 1):
        note.text(f"{number}.", source)
    return note


def _conclusion(note: Note, spec: LoadedSpec, checked: Verification, findings: list[Finding]) -> None:
    note.heading(msg("Summary and conclusion"))
    verdict = msg("The shaft passes every check.")
    if any(finding.severity == "error" for finding in findings):
        verdict = msg("The shaft fails the checks named below.")
    elif any(finding.severity == "warning" or finding.code == "twist" for finding in findings):
        verdict = msg("The shaft passes the binding checks, with the remarks below.")

    def factor(value: float, least: float) -> float:
        return shown_factor(value, least) if value < least else rounded(value, 3)

    if weakest := checked.weakest:
        head: list[Cell] = [
            msg("Section"),
            note.column("x", "mm"),
            msg("Weakened by"),
            note.column("M", "N·m"),
            note.column("T", "N·m"),
        ]
        head += [note.column("S"), note.column("S_т"), msg("Holds")]
        rows: list[list[Cell]] = []
        for s in checked.sections:
            holds = s.s.value >= spec.check.s and s.s_yield.value >= spec.check.s_yield
            factors = factor(s.s.value, spec.check.s), factor(s.s_yield.value, spec.check.s_yield)
            borne = round(s.bending.value, 1), round(s.torque.value, 1)
            rows.append(
                [
                    s.name,
                    round(s.place.at, 1),
                    msg("{value}", value=causes(s)),
                    *borne,
                    *factors,
                    msg("yes") if holds else msg("no"),
                ]
            )
        note.text(msg("Table {number} gathers the results of the strength checks.", number=note.count(Table) + 1))
        note.table(msg("Results by section"), (1.45, 1.1, 3.1, 1.3, 1.3, 1.05, 1.05, 1.5), [head, *rows])
        sentences = []
        if isfinite(weakest.s.value):
            where = {"name": weakest.name, "x": round(weakest.place.at, 1), "causes": causes(weakest)}
            sentences.append(
                msg(
                    "The weakest section is {name} at x = {x} mm ({causes}): S = {s}, and {least} is required.",
                    s=factor(weakest.s.value, spec.check.s),
                    least=spec.check.s,
                    **where,
                )
            )
        if lives := [
            rated.life.value for rated in checked.bearings if rated and rated.life and isfinite(rated.life.value)
        ]:
            sentences.append(msg("The shortest life of a bearing is {life} h.", life=rounded(min(lives), 4, 0)))
        note.text(*sentences, verdict)
    for finding in gravest_first(findings):
        if finding.code != "bearing-chosen":
            note.text(finding.message)
