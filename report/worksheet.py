"""Tables of terms. Each term comes from the numbers printed beside it, and each sum from the printed terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import floor, fsum, log10

from ..analysis.quantity import Quantity
from ..geometry.messages import Message, msg
from .document import Cell, Note
from .formula import Fixed, spelt
from .loads import NUMERO


def fixed(quantity: Quantity, decimals: int) -> Fixed:
    value = round(quantity.value * (1 + 1e-14), decimals) + 0.0
    return Fixed(quantity.symbol, value, quantity.unit, quantity.source, quantity.formula, quantity.inputs)


def column(quantities: Sequence[Quantity], figures: int) -> list[Fixed]:
    """Rounded alike, to so many figures of the largest."""
    largest = max(abs(quantity.value) for quantity in quantities)
    decimals = min(max(figures - 1 - floor(log10(largest)), 0), 10) if largest else 0
    return [fixed(quantity, decimals) for quantity in quantities]


def total(terms: Sequence[Fixed], symbol: str = "") -> Fixed:
    return Fixed(symbol or f"Σ{terms[0].symbol}", round(fsum(term.value for term in terms), 10), terms[0].unit)


@dataclass(frozen=True)
class Worksheet:
    labels: Sequence[str]
    given: list[list[Fixed]]  # by column
    terms: list[list[Fixed]]
    summed: bool = True

    def sample(self, note: Note) -> None:
        """Works out the row with the largest term: that term alone, if the others are by the same formula."""
        row = max(range(len(self.labels)), key=lambda index: max(abs(terms[index].value) for terms in self.terms))
        by_size = sorted((terms[row] for terms in self.terms), key=lambda term: abs(term.value))
        shown = sorted({term.formula: term for term in by_size}.values(), key=lambda term: term.symbol)
        note.work(msg("For example, in row {number}", number=self.labels[row]), *shown)

    def table(self, note: Note, title: Message) -> None:
        columns = [*self.given, *self.terms]
        rows = [
            [label, *(spelt(cells[i].value, note.lang) for cells in columns)] for i, label in enumerate(self.labels)
        ]
        if self.summed:
            rows.append(["Σ", *[""] * len(self.given), *(spelt(total(t).value, note.lang) for t in self.terms)])
        # A column is as wide as its longest number, and its heading may break after the comma.
        shares = [max(7 if index else 3, *map(len, cells)) + 1 for index, cells in enumerate(zip(*rows, strict=True))]
        head: list[Cell] = [NUMERO[note.lang], *(note.column(cells[0].symbol, cells[0].unit) for cells in columns)]
        note.table(title, tuple(shares), [head, *([(cell,) for cell in row] for row in rows)])
