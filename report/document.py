"""The note as a list of blocks, which the DOCX and the PDF writers only translate."""

import re
from dataclasses import dataclass, field, replace
from math import isclose

from ..analysis.quantity import Quantity
from ..analysis.working import cited, cited_together
from ..drawing.sheet import View
from ..drawing.wording import clean
from ..geometry.messages import Figures, Language, Message, msg
from ..geometry.model import Part
from .formula import Row, Word, result_of, rounded, symbol, with_unit, working

UNBROKEN = re.compile(r" = |Ra | \[\d\]|\d (?:mm|мм|h|ч|kg|кг|MPa|МПа)\b| \d+\.?$")  # no line ends inside these
Line = tuple[str | Row, ...]  # text, with mathematics in it
Cell = Message | str | float | int | Line | None


@dataclass(frozen=True)
class Heading:
    text: str
    level: int


@dataclass(frozen=True)
class Paragraph:
    line: Line
    leads_on: bool = False  # to a formula or a table, from which no page may part it
    explains: bool = False  # the formulas before it, from which no figure may part it


@dataclass(frozen=True)
class Equation:
    sides: list[Row]
    comparison: Row = ()  # "≥ [S] = 1,7"


@dataclass(frozen=True)
class Table:
    caption: str
    rows: list[list[Line]]  # the first is the heading
    shares: tuple[float, ...]  # of the width


@dataclass(frozen=True)
class Figure:
    caption: str
    view: View


Block = Heading | Paragraph | Equation | Table | Figure


def at_least(value: Quantity, name: str, limit: float) -> tuple[str, Quantity]:
    return "≥" if value.value >= limit else "<", Quantity(name, limit, value.unit, "job")


def at_most(value: Quantity, name: str, limit: float) -> tuple[str, Quantity]:
    return "≤" if value.value <= limit else ">", Quantity(name, limit, value.unit, "job")


def _figures_to_tell(quantity: Quantity, limit: float) -> int:
    """How many more figures keep a result from being rounded onto its limit, or across it."""
    for extra in range(5):
        shown = result_of(quantity, None, extra)
        if (shown < limit, shown > limit) == (quantity.value < limit, quantity.value > limit):
            return extra
    return 0


@dataclass
class Note:
    part: Part
    lang: Language
    blocks: list[Block] = field(default_factory=list)
    numbers: list[int] = field(default_factory=lambda: [0, 0])
    shown: set[tuple[str, float]] = field(default_factory=set)  # quantities worked out or cited already
    # The checks keep no working that only a note needs. A chapter supplies it here, by symbol.
    workings: dict[str, list[Quantity]] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)

    def say(self, message: Message | str) -> str:
        text = message if isinstance(message, str) else message.text(self.lang)
        return UNBROKEN.sub(lambda found: found[0].replace(" ", "\u00a0"), clean(text))

    def count(self, kind: type) -> int:
        return sum(isinstance(block, kind) for block in self.blocks)

    def heading(self, title: Message, level: int = 1, numbered: bool = True) -> None:
        if numbered:
            self.numbers = [self.numbers[0] + 1, 0] if level == 1 else [self.numbers[0], self.numbers[1] + 1]
        number = ".".join(map(str, self.numbers[:level])) + " " if numbered else ""
        self.blocks.append(Heading(number + self.say(title), level))

    def text(self, *sentences: Message | str, leads_on: bool = False) -> None:
        self.blocks.append(Paragraph((" ".join(map(self.say, sentences)),), leads_on))

    def value(self, quantity: Quantity) -> Row:
        return *symbol(quantity.symbol, self.lang), Word(
            " = " + with_unit(result_of(quantity), quantity.unit, self.lang)
        )

    def forget(self) -> None:
        """A new section or bearing is worked out afresh, even where its numbers repeat."""
        self.shown.clear()
        self.workings.clear()
        self.sources.clear()

    def explain(self, *workings: Quantity) -> None:
        """Each will stand in for a bare quantity of its symbol, if their values agree."""
        for quantity in workings:
            self.workings.setdefault(quantity.symbol, []).append(quantity)

    def explained(self, quantity: Quantity) -> Quantity:
        if quantity.formula or quantity.source == "job":
            return quantity
        for known in self.workings.get(quantity.symbol, ()):
            if isclose(known.value, quantity.value, rel_tol=1e-9):
                return replace(known, value=quantity.value)
        return quantity if quantity.source else replace(quantity, source=self.sources.get(quantity.symbol, ""))

    def work(self, lead: Message | None, *quantities: Quantity, against: tuple[str, Quantity] | None = None) -> None:
        """Each quantity after whatever it is worked out from, then the sources of the factors in them.

        `against` is a sign and the limit with which the last quantity is compared.
        """
        factors: list[Quantity] = []
        equations: list[Equation] = []
        sources: list[str] = []

        def visit(quantity: Quantity, comparison: Row = (), always: bool = False) -> None:
            quantity = self.explained(quantity)
            key = (quantity.symbol, quantity.value)
            if key in self.shown and not always:
                return
            self.shown.add(key)
            for given in quantity.inputs.values():
                visit(given)
            if quantity.formula or always:
                extra = _figures_to_tell(quantity, against[1].value) if comparison and against else 0
                equations.append(Equation(working(quantity, self.lang, extra), comparison))
            if quantity.formula:
                sources.append(quantity.source)
            elif quantity.source and (quantity.source != "job" or not quantity.unit):
                factors.append(quantity)

        for quantity in quantities:
            last = against and quantity is quantities[-1]
            visit(quantity, (Word(f" {against[0]} "), *self.value(against[1])) if against and last else (), always=True)
        if against and not against[1].formula and (source := self.sources.get(against[1].symbol)):
            factors.append(replace(against[1], source=source))
        if lead:
            source = cited_together(sources)
            self.text(
                msg("{lead} ({source}):", lead=lead, source=source) if source else msg("{lead}:", lead=lead),
                leads_on=True,
            )
        self.blocks += equations
        if factors:
            self.blocks.append(
                Paragraph((self.say(msg("Here")) + " ", *self._stated(factors, sharing=False), "."), explains=True)
            )

    def values(self, lead: Message, *quantities: Quantity) -> None:
        """Those that are only stated run on in the sentence; those that are worked out follow it."""
        quantities = tuple(map(self.explained, quantities))
        stated, worked = [q for q in quantities if not q.formula], [q for q in quantities if q.formula]
        if not stated:
            return self.work(lead, *worked)
        self.shown |= {(quantity.symbol, quantity.value) for quantity in stated}
        source = cited_together(quantity.source for quantity in worked)
        end = self.say(msg("; the rest is worked out ({source}):", source=source)) if source else ";" if worked else "."
        self.blocks.append(
            Paragraph((self.say(msg("{lead}:", lead=lead)), " ", *self._stated(stated), end), bool(worked))
        )
        return self.work(None, *worked)

    def _stated(self, quantities: list[Quantity], sharing: bool = True) -> Line:
        """Neighbours from one source may share its mention."""
        line: list[str | Row] = []
        for quantity, following in zip(quantities, [*quantities[1:], None], strict=True):
            shared = sharing and following and following.source == quantity.source
            source = None if shared else cited(quantity.source, numbered=True)
            line += [self.value(quantity), self._citation(source), "; "]
        return tuple(line[:-1])

    def assumed(self, symbols: str, *results: Quantity) -> None:
        """States those of the results' inputs, however deep, that nothing else explains. Spaces part the symbols."""
        found, pending = {}, list(results)
        while pending:
            quantity = pending.pop()
            found[quantity.symbol] = quantity
            pending += quantity.inputs.values()
        self.values(msg("Assumed"), *(found[name] for name in symbols.split()))

    def table(self, title: Message, shares: tuple[float, ...], rows: list[list[Cell]]) -> None:
        caption = self.say(msg("Table {number} – {title}", number=self.count(Table) + 1, title=title))
        self.blocks.append(Table(caption, [[self._cell(cell) for cell in row] for row in rows], shares))

    def figure(self, title: Message, view: View) -> None:
        self.blocks.append(
            Figure(self.say(msg("Figure {number} – {title}", number=self.count(Figure) + 1, title=title)), view)
        )

    def column(self, name: str, unit: str = "") -> Line:
        """A table's heading: a symbol and its unit."""
        return symbol(name, self.lang), f", {with_unit(0, unit, self.lang)[1:].strip()}" * bool(unit)

    def _citation(self, source: Message | None) -> str:
        text = self.say(source or "")
        return text and (f" {text}" if text.startswith("[") else f" ({text})")

    def _cell(self, cell: Cell) -> Line:
        if isinstance(cell, int | float):
            return (
                Figures(rounded(round(cell, 9), 4) if abs(cell) < 1000 else cell, 4).text(self.lang).replace("-", "−"),
            )
        return cell if isinstance(cell, tuple) else ("–" if cell is None else self.say(cell),)
