"""Reads the CSV tables of standards. A look-up outside a table is refused, never extrapolated."""

import csv
from collections.abc import Iterator
from functools import cache, cached_property
from pathlib import Path

from .findings import refuse
from .messages import msg

FOLDER = Path(__file__).with_name("tables")


class Row:
    def __init__(self, cells: dict[str, str]) -> None:
        self.cells = cells

    def __getitem__(self, column: str) -> float:
        return float(self.cells[column])

    def text(self, column: str) -> str:
        return self.cells[column]


class Table:
    def __init__(self, name: str, title: str, folder: Path = FOLDER) -> None:
        self.path = folder / f"{name}.csv"
        self._columns: dict[str, list[float]] = {}
        self.title = title  # how messages and sources cite it: a table of the manual, or a standard

    @cached_property
    def rows(self) -> list[Row]:
        lines = self.path.read_text(encoding="utf-8").splitlines()
        return [Row(cells) for cells in csv.DictReader(line for line in lines if not line.startswith("#"))]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def column(self, name: str) -> list[float]:
        if name not in self._columns:
            self._columns[name] = [row[name] for row in self]
        return self._columns[name]

    def named(self, column: str, name: str) -> Row:
        return next(row for row in self if row.text(column) == name)

    def covers(self, size: float) -> bool:
        return float(self.rows[0].cells.get("d_over", 0)) < size <= self.rows[-1]["d_to"]

    def nearest_band(self, size: float) -> Row:
        """The band a < size <= b, or the end row; for callers that have their own rule outside the table."""
        return next((row for row in self if size <= row["d_to"]), self.rows[-1])

    def band(self, size: float) -> Row:
        if not self.covers(size):
            raise refuse(
                msg(
                    "table {table} covers sizes over {low} up to {high} mm, not {size}. "
                    "Change the size, or give this feature's own sizes in the job.",
                    table=self.title,
                    low=float(self.rows[0].cells.get("d_over", 0)),
                    high=self.rows[-1]["d_to"],
                    size=float(size),
                )
            )
        return self.nearest_band(size)

    def exact(self, column: str, size: float) -> Row:
        for row in self:
            if row[column] == size:
                return row
        nearest = sorted(sorted(set(self.column(column)), key=lambda value: abs(value - size))[:2])
        raise refuse(
            msg(
                "table {table} has no size {size}. Take {lower} or {upper}, "
                "or give this feature's own sizes in the job.",
                table=self.title,
                size=float(size),
                lower=nearest[0],
                upper=nearest[1],
            )
        )


@cache
def series(name: str) -> tuple[float, ...]:
    return tuple(map(float, Table("series", "").named("name", name).text("values").split()))


def largest_within(name: str, limit: float) -> float | None:
    """The largest value of a preferred series that does not exceed `limit`."""
    return max((value for value in series(name) if value <= limit + 1e-9), default=None)
