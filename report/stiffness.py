"""The note's chapter on stiffness."""

from collections.abc import Callable
from itertools import pairwise
from math import isclose

from ..analysis.elastic import SHEAR_FACTOR, E, ElasticLine, G, elastic_line
from ..analysis.loading import Loading
from ..analysis.quantity import UNITS, Quantity, derive
from ..analysis.spec import LoadedSpec
from ..analysis.stiffness import PER_MODULE, PER_SPAN, Limit, Stiffness, pieces_of
from ..analysis.stretches import stretches, unit_beam
from ..drawing.sheet import View
from ..geometry.messages import Figures, msg
from ..geometry.model import Shaft
from . import mohr
from .critical_speed import critical_speed
from .document import Cell, Figure, Note
from .formula import result_of, spelt
from .worksheet import Worksheet, total

NOTHING = 1e-10  # mm or rad: the note prints no more decimals
Worked = tuple[Worksheet, Quantity]


def _place(limit: Limit, lines: list[ElasticLine]) -> tuple[int, float]:
    """The load case and the x that gave the limit's value. The limit's own x may be rounded."""
    measure = ElasticLine.slope if limit.unit == "rad" else ElasticLine.deflection
    xs = lines[0].xs
    near = (
        [x for x in xs if abs(x - limit.at) < 0.051]
        if limit.code == "span-deflection"
        else [xs[lines[0].node(limit.at)]]
    )
    places = [(case, x) for case in range(len(lines)) for x in near]
    return next((case, x) for case, x in places if isclose(measure(lines[case], x), limit.value, abs_tol=1e-15))


def _allowed(limit: Limit, spec: LoadedSpec, loading: Loading) -> Quantity:
    symbol, key = {"mm": ("[f]", "deflection"), "rad": ("[θ]", "slope"), "°/m": ("[φ]_0", "twist")}[limit.unit]
    if getattr(spec.check, key) or limit.unit != "mm":
        return Quantity(symbol, limit.allowed, limit.unit, "job" if getattr(spec.check, key) else "?")
    for mount in (forces.mount for forces in loading.cases[0].forces.values() if limit.code == "deflection"):
        if mount.at == limit.at and mount.module and isclose(PER_MODULE * mount.module, limit.allowed):
            source = "§5.4 [2]" if mount.kind == "worm" else "?"
            return derive(symbol, f"{PER_MODULE} * m", "mm", source, m=Quantity("m", mount.module, "mm"))
    span = Quantity("l", loading.supports[1].at - loading.supports[0].at, "mm")
    return derive(symbol, f"{PER_SPAN} * l", "mm", "?", l=span)


def _agreeing(attempt: Callable[[int], Worked], exact: Quantity, limit: Limit, note: Note) -> Worked:
    """The worksheet with the fewest figures that gives the check's own result and verdict."""
    for figures in (4, 5, 6):
        sheet, result = attempt(figures)
        same = spelt(result_of(result), note.lang) == spelt(result_of(exact), note.lang)
        if same and (result.value <= limit.allowed) == (limit.value <= limit.allowed):
            return sheet, result
    # The result lies on the edge between two roundings, or the terms cancel: the unrounded sums decide.
    return attempt(6)[0], exact


def _bent(
    note: Note,
    limit: Limit,
    rows: list[mohr.Row],
    loading: Loading,
    line: ElasticLine,
    case: int,
    x: float,
    shear: bool,
) -> Worked:
    couple, beam, node = limit.unit == "rad", loading.cases[case].beam, line.node(x)
    unit_load = unit_beam(x, (loading.supports[0].at, loading.supports[1].at), couple)
    symbol, unit, scale = ("θ", "µrad", "10**6") if couple else ("f", "µm", "1000")

    def resultant(y: Quantity, z: Quantity) -> Quantity:
        return derive(symbol, f"sqrt(y**2 + z**2) / {scale}", limit.unit, y=y, z=z)

    def attempt(figures: int) -> Worked:
        sheet = mohr.integral(rows, beam, unit_load, unit, shear, figures)
        return sheet, resultant(*map(total, sheet.terms))

    # The unit loads point against the axes.
    parts = zip("yz", (line.turn_y, line.turn_z) if couple else (line.y, line.z), strict=True)
    exact = (Quantity(f"ΣΔ_{axis}", -values[node] * (1e6 if couple else 1e3), unit) for axis, values in parts)
    return _agreeing(attempt, resultant(*exact), limit, note)


def _twisted(note: Note, limit: Limit, rows: list[mohr.Row], loading: Loading, found: Stiffness) -> Worked:
    line = found.line
    low, high = sorted(line.xs[line.twist.index(extreme(line.twist))] for extreme in (min, max))
    twisted = (
        b - a for (a, b), (p, q) in zip(pairwise(line.xs), pairwise(line.twist), strict=True) if abs(p - q) > 1e-12
    )
    length = Quantity("l_T", sum(twisted), "mm")

    def rate(angle: Quantity) -> Quantity:
        return derive("φ_0", "180 * phi / (1000 * pi * l)", limit.unit, phi=angle, l=length)

    def attempt(figures: int) -> Worked:
        sheet = mohr.twists(rows, loading.cases[0].beam, low, high, figures)
        return sheet, rate(total(sheet.terms[0]))

    return _agreeing(attempt, rate(Quantity("Σφ", 1e6 * found.twist, "µrad")), limit, note)


def _judged(note: Note, limit: Limit, result: Quantity, allowed: Quantity) -> None:
    note.sources[allowed.symbol] = allowed.source
    if allowed.formula:
        note.work(msg("Allowed"), allowed)
    lead = msg("Per metre of the length under torque") if limit.code == "twist" else msg("Both planes together")
    note.work(lead, result, against=("≤" if limit.value <= limit.allowed else ">", allowed))


def stiffness(note: Note, shaft: Shaft, spec: LoadedSpec, loading: Loading, found: Stiffness, figure: View) -> None:
    shear, pieces = spec.check.shear, pieces_of(shaft, loading)
    lines = [elastic_line(pieces, case.beam, shear) for case in loading.cases]
    bent = [(limit, *_place(limit, lines)) for limit in found.limits if limit.code != "twist"]
    marks = [*(load.at for load in (*loading.supports, *loading.cases[0].beam.loads)), *(x for *_, x in bent)]
    note.forget()
    note.heading(msg("Stiffness"))
    note.text(
        msg(
            "Deflections and slopes are found by Mohr's integral, stretch by stretch. A stretch has one section and "
            "no load inside it. Keyways and grooves do not count; splines and teeth count to their roots, and a cone "
            "as short cylinders. For steel E = {e} MPa and G = {g} MPa.",
            e=E,
            g=G,
        ),
        msg("Shear deformation is included, with k = {k} for a round section.", k=SHEAR_FACTOR)
        if shear
        else msg("Shear deformation is left out."),
        msg("Figure {number} shows the deflection.", number=note.count(Figure) + 1),
    )
    note.figure(msg("Total deflection in the worst load case"), figure)
    rows = mohr.gathered(note, mohr.stretch_table(note, stretches(shaft, pieces, marks), shear), marks, shear)
    note.heading(msg("Deflections and slopes"), 2)
    note.text(
        msg(
            "The loads give the moments M, and a unit load at the place in question gives the moments m: a force of "
            "1 N against the axis y or z for a deflection, a clockwise couple of 1 N·m for a slope. Indices 1 and 2 "
            "mark a row's left and right ends. Its term Δ is the product of the two diagrams, by Vereshchagin's rule."
        ),
        msg(
            "On a span l, a unit force at a from A and b from B gives the reactions b/l and a/l, "
            "and a unit couple gives two opposite ones of 1/l."
        ),
    )
    sampled = False
    for limit, case, x in bent:
        note.forget()
        name = msg("{name} at x = {x} mm", name=limit.name, x=Figures(x, 5))
        name = msg("{name}, load case {number}", name=name, number=case + 1) if lines[1:] else name
        if limit.value < NOTHING:
            note.text(msg("Zero: {name}.", name=name))
            continue
        sheet, result = _bent(note, limit, rows, loading, lines[case], case, x, shear)
        sheet.table(note, msg("Mohr's integral: {name}", name=name))
        if not sampled:
            sheet.sample(note)
            sampled = True
        _judged(note, limit, result, _allowed(limit, spec, loading))
    for limit in (limit for limit in found.limits if limit.code == "twist"):
        note.heading(msg("Twist"), 2)
        note.text(msg("The polar moment of a round section is 2J."))
        sheet, result = _twisted(note, limit, rows, loading, found)
        sheet.table(note, msg("Angles of twist"))
        sheet.sample(note)
        _judged(note, limit, result, _allowed(limit, spec, loading))
    _summary(note, found)
    critical_speed(note, shaft, spec, loading, found)


def _summary(note: Note, found: Stiffness) -> None:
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
            *(spelt(result_of(Quantity("", value, s.unit)), note.lang) for value in (s.value, s.allowed)),
            UNITS[s.unit],
            msg("yes") if s.value <= s.allowed else msg("no"),
        ]
        for s in found.limits
    ]
    note.table(msg("Deflections, slopes and twist"), (4.2, 1.1, 2.3, 2, 1.45, 1.15), [head, *rows])
