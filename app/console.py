"""Prints a result for a person: tables, findings, and the verdict."""

from collections.abc import Iterable
from math import floor, hypot, isfinite

from rich.console import Console
from rich.text import Text

from ..analysis.quantity import UNITS
from ..analysis.reliability import shown_probability
from ..analysis.verification import causes
from ..geometry.findings import Finding, gravest_first
from ..geometry.messages import Figures, Language, Message, msg, number
from .columns import table_lines
from .result import Result
from .spelling import spelt
from .verdict import figures, shown_factor, verdict

SEVERITIES = {"error": (msg("error"), "bold red"), "warning": (msg("warning"), "yellow"), "note": (msg("note"), "dim")}
Cell = Message | str | float | tuple[Message, ...] | None


def terminal() -> Console:
    console = Console(markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = 120  # a file or a pipe has no width to respect
    return console


def _cell(value: Cell, digits: int, lang: Language) -> str:
    if isinstance(value, int | float):
        text = f"{value:z.{digits}f}" if digits > 0 else number(value, "en", -digits)
        return text.replace(".", "," if lang == "ru" else ".") if isfinite(value) else "-"
    return "" if value is None else msg("{value}", value=value).text(lang)


def _print_table(
    console: Console,
    title: Message,
    columns: list[tuple[Cell, int | None]],
    rows: Iterable[Iterable[Cell]],
    lang: Language,
) -> None:
    """A column's number gives its decimals (negative: at most that many); None is a column of text."""
    cells = [
        [
            spelt(_cell(value, digits or 0, lang), console.encoding)
            for value, (_, digits) in zip(row, columns, strict=True)
        ]
        for row in ([heading for heading, _ in columns], *rows)
    ]
    console.print(title.text(lang), style="bold")
    lines = table_lines(cells, [digits is not None for _, digits in columns], console.width)
    console.print("\n".join(lines), end="\n\n", soft_wrap=True)


def print_tables(result: Result, console: Console) -> None:
    lang, checked, data = result.lang, result.verification, result.to_dict()
    x, d = (msg("x, mm"), -2), (msg("d, mm"), -2)
    rows = []
    for index, step in enumerate(data["shaft"]["steps"], 1):
        key = step["key"] and " x ".join(number(step["key"][size], lang, 1) for size in ("b", "h", "length"))
        rows.append((str(index), step["role"], step["x"], step["d"], step["length"], step["fit"], step["ra"], key))
    columns = [
        ("", None),
        (msg("Role"), None),
        x,
        d,
        (msg("Length"), -2),
        (msg("Fit"), None),
        ("Ra", -2),
        (msg("Key"), None),
    ]
    _print_table(console, msg("Steps"), columns, rows, lang)
    if checked.loading is None:
        return
    reactions = checked.loading.cases[0].beam.reactions
    rows = [(name, load.at, *load.force, hypot(*load.force[1:])) for name, load in zip("AB", reactions, strict=True)]
    columns = [("", None), x, ("Fx", 1), ("Fy", 1), ("Fz", 1), (msg("Radial"), 1)]
    _print_table(console, msg("Reactions, N"), columns, rows, lang)
    rows = [
        (
            s.name,
            s.place.at,
            s.place.d,
            causes(s),
            *(q.value for q in (s.bending, s.torque, s.s_sigma, s.s_tau)),
            shown_factor(s.s.value, result.job.check.s),
            shown_factor(s.s_yield.value, result.job.check.s_yield),
        )
        for s in checked.sections
    ]
    columns = [("", None), x, d, (msg("Weakened by"), None), (msg("M, N·m"), 1), (msg("T, N·m"), 1)]
    columns += [(msg("S bend"), 2), (msg("S twist"), 2), ("S", 2), (msg("S yield"), 2)]
    _print_table(console, msg("Sections"), columns, rows, lang)
    _print_parts(result, console)


def _print_parts(result: Result, console: Console) -> None:
    lang, checked, x = result.lang, result.verification, (msg("x, mm"), -2)
    bearings = [
        (
            b.bearing.designation,
            b.at,
            *(round(q.value) for q in (b.radial, b.axial, b.load)),
            b.life and _whole(b.life.value),
        )
        for b in checked.bearings
        if b
    ]
    columns = [("", None), x, ("Fr", 0), ("Fa", 0), (msg("Equivalent, N"), 0), (msg("Life, h"), 0)]
    if bearings:
        _print_table(console, msg("Bearings"), columns, bearings, lang)
    joints = [
        (str(j.step.number + 1), j.crushing.value, j.allowed_crushing, j.shear.value, j.allowed_shear)
        for j in checked.joints
    ]
    columns = [(msg("Step"), None), (msg("Crushing"), 1), (msg("Allowed"), 0), (msg("Shear"), 1), (msg("Allowed"), 0)]
    if joints:
        _print_table(console, msg("Keys and splines, MPa"), columns, joints, lang)
    if stiffness := checked.stiffness:
        rows = [
            (s.name, s.at, Figures(s.value).text(lang), Figures(s.allowed).text(lang), UNITS[s.unit])
            for s in stiffness.limits
        ]
        rows.append((msg("critical speed"), None, round(stiffness.critical_speed), None, UNITS["rpm"]))  # pyright: ignore
        _print_table(
            console, msg("Stiffness"), [("", None), x, (msg("Value"), 0), (msg("Allowed"), 0), ("", None)], rows, lang
        )
    lines = [msg("Chosen: {name}.", name=coupling.name) for coupling in checked.couplings if coupling.name]
    for nut in checked.nuts:
        sizes = {"d": nut.d, "force": Figures(nut.force.value), "torque": Figures(nut.torque.value)}
        lines.append(msg("M{d} on the end takes {force} N at a tightening torque of {torque} N·m.", **sizes))
    if checked.reliability:
        lines.append(msg("Probability of survival: {p}.", p=shown_probability(checked.reliability.probability)))
    for line in lines:
        console.print(line.text(lang), soft_wrap=True)


def print_comparison(result: Result, console: Console) -> None:
    compared = result.compare()
    rows = [
        (s.name, s.place.at, causes(s), *values)
        for s, *values in zip(result.verification.sections, *compared.values(), strict=True)
    ]
    columns = [("", None), (msg("x, mm"), -2), (msg("Weakened by"), None), *((name, 2) for name in compared)]
    _print_table(console, msg("S by each method"), columns, rows, result.lang)


def _whole(value: float) -> float:
    return floor(value) if isfinite(value) else value


def print_findings(findings: Iterable[Finding], console: Console, lang: Language) -> None:
    for finding in gravest_first(findings):
        word, style = SEVERITIES[finding.severity]
        console.print(Text.assemble((f"{word.text(lang)}: ", style), finding.message.text(lang)), soft_wrap=True)


def print_verdict(result: Result, console: Console) -> None:
    print_findings(result.findings, console, result.lang)
    for line in figures(result):
        console.print(line.text(result.lang), soft_wrap=True)
    console.print(verdict(result).text(result.lang), style="bold green" if result.ok else "bold red", soft_wrap=True)
