"""Turns the inputs of a batch into variants. A mistake in a row costs that row; one in a header, the whole run."""

import os
import re
import unicodedata
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from ...geometry.findings import InputError, Place, Problem, refuse
from ...geometry.messages import msg
from ..decoding import decoded, read_bytes
from ..job import Job, Source
from ..job_file import LARGEST_FILE, job_from, load_job, toml_tables
from ..toml_repair import repaired
from ..typed_values import number_in
from .cells import MOST_VARIANTS, readings, too_many
from .headings import NAME, SCHEME, SKIPPED, Column, column_of, is_unit, known_count
from .scheme import scheme_mounts

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
HEADER_WITHIN = 30  # rows that are not empty
BLANKS = ("", "-", "–", "—")
LONGEST_NAME = 60
DEVICES = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\.|$)|summary\.", re.IGNORECASE)


@dataclass(frozen=True)
class Variant:
    """A job file, or a row of a table; then `cells` are laid over the template's tables."""

    name: str
    file: Path
    line: int | None = None
    cells: tuple[tuple[Column, str], ...] = ()
    template: dict[str, Any] = field(default_factory=dict)
    comma_is_decimal: bool = False

    def job(self) -> Job:
        if self.line is None:
            return load_job(self.file)
        values: dict[str | Place, Any] = {}
        problems = []
        for column, text in self.cells:
            try:
                values[column.means] = self._value(column, text)
            except InputError as error:
                message = msg(
                    "column {heading}: {problem}", heading=repr(column.heading), problem=error.problems[0].message
                )
                problems.append(Problem(message))
        if problems:
            raise InputError(*problems)
        tables = deepcopy(self.template)
        if sizes := {name: value for name, value in values.items() if isinstance(name, str)}:
            tables.pop("step", None)
            tables["mount"] = scheme_mounts(sizes, values.get(("duty", "torque")))
        for place, value in values.items():
            if isinstance(place, tuple):
                _put(tables, place, value)
        return job_from(tables, self.comma_is_decimal)

    def _value(self, column: Column, text: str) -> Any:
        slot = column.slot
        if column.means == SKIPPED:
            raise refuse(msg("{value} stands under no heading. Is a delimiter astray?", value=repr(text[:40])))
        if slot.item:
            return [piece.strip() for piece in text.split(";")]
        if slot.kind != "number":
            return text
        if (value := number_in(text, slot.unit, self.comma_is_decimal)) is None:
            raise refuse(msg("{value} is not a number. Correct the cell.", value=repr(text[:40])))
        has_own_unit = not re.search(r"\d[.,]?$", text) or re.search(r"[^\d\s.,eE+−–⌀Øø∅-]", text)
        return value if has_own_unit else float(f"{value * column.factor:.12g}")


def _put(tables: dict[str, Any], place: Place, value: Any) -> None:
    """Makes the tables on the way, and a list's next entry."""
    parent: Any = tables
    for key, following in zip(place, (*place[1:], None), strict=True):
        fresh: Any = [] if isinstance(following, int) else {}
        if isinstance(key, int) and key >= len(parent):
            if key > len(parent):
                raise refuse(msg("the template has no such entry. Add it there."), *place)
            parent.append(fresh)
        old = parent[key] if isinstance(key, int) else parent.get(key)
        if following is None:
            parent[key] = value
        elif not isinstance(old, type(fresh)):
            parent[key] = {"kind": old} if isinstance(old, str) and fresh == {} else fresh
        parent = parent[key]


def _columns(headings: list[str]) -> list[Column]:
    columns, problems = [], []
    for index, heading in enumerate(headings):
        try:
            column = column_of(heading, index)
            if column.means not in (NAME, SKIPPED) and any(other.means == column.means for other in columns):
                raise refuse(msg("column {heading} is there twice. Remove one.", heading=repr(heading)))
            columns.append(column)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return columns


def _rows(file: Path, template: dict[str, Any]) -> list[Variant]:
    headers = (
        (known_count(cells), -n, grid)
        for grid in readings(file)
        for n, (_, cells) in enumerate(grid.rows[:HEADER_WITHIN])
    )
    known, place, grid = max(headers, key=lambda header: header[:2], default=(0, 0, None))
    if not (known and grid):
        raise refuse(msg("it has no header. Begin it with a row such as: name;T;Ft;Fr;Fa;Fк;l1;l3;lк;d;steel."))
    (line, headings), *rows = grid.rows[-place:]
    try:
        columns = _columns(headings)
        if rows and all(is_unit(cell) or cell in BLANKS for cell in rows[0][1]):
            line, units = rows.pop(0)
            units += [""] * len(columns)
            columns = [c if unit in BLANKS else c.in_unit(unit) for c, unit in zip(columns, units, strict=False)]
    except InputError as error:
        raise InputError(*(replace(problem, line=line) for problem in error.problems)) from None
    if not template and not any(c.means in SCHEME or c.means[0] in ("mount", "step") for c in columns):
        raise refuse(msg("its columns describe no shaft. Add l1 and l3, or name a job with --template."))
    variants = []
    for number, (line, cells) in enumerate((row for row in rows if row[1] != headings), 1):
        filled = [
            (columns[n] if n < len(columns) else Column("", SKIPPED), text)
            for n, text in enumerate(cells)
            if text not in BLANKS
        ]
        name = next((text for column, text in filled if column.means == NAME), str(number))
        used = tuple((c, text) for c, text in filled if c.means != NAME and not (c.means == SKIPPED and c.heading))
        variants.append(Variant(name, file, line, used, template, grid.comma_is_decimal))
    return variants


def folder_name(name: str) -> str:
    """One harmless part of a path, on Windows too."""
    kept = ("_" if char in '<>:"/\\|?*' or unicodedata.category(char)[0] == "C" else char for char in name)
    plain = unicodedata.normalize("NFC", "".join(kept))[:LONGEST_NAME].strip(". ")
    return "_" + plain if not plain or DEVICES.match(plain) else plain


def _apart(variants: list[Variant]) -> list[Variant]:
    taken: set[str] = set()
    counts: dict[str, int] = {}
    named = []
    for variant in variants:
        name = base = folder_name(variant.name)
        while name.casefold() in taken:
            counts[base.casefold()] = counts.get(base.casefold(), 1) + 1
            name = f"{base} ({counts[base.casefold()]})"
        taken.add(name.casefold())
        named.append(replace(variant, name=name))
    return named


def read_variants(inputs: Iterable[Path], template: Path | None = None) -> list[Variant]:
    """A folder stands for its job files. Each variant's name is that of a folder of its own."""
    tables: dict[str, Any] = {}
    if template:
        load_job(template)
        tables = toml_tables(repaired(decoded(read_bytes(template, LARGEST_FILE))))
    variants: list[Variant] = []
    for path in inputs:
        with Source(path).named():
            if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir may itself raise)
                found = [Variant(file.stem, file) for file in sorted(path.iterdir()) if file.suffix.lower() == ".toml"]
            elif path.suffix.lower() in TABLE_SUFFIXES:
                found = _rows(path, tables)
            elif os.path.lexists(path):
                found = [Variant(path.stem, path)]
            else:
                raise refuse(msg("there is no such file. Check its name and folder."))
            if not found:
                raise refuse(msg("it holds no variants. Add some."))
            variants += found
            if len(variants) > MOST_VARIANTS:
                raise too_many()
    return _apart(variants)
