"""The cells of a CSV or XLSX table, as text."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ...geometry.findings import refuse
from ...geometry.messages import msg
from ..decoding import decoded, read_bytes

MOST_VARIANTS = 10_000
MOST_ROWS = 3 * MOST_VARIANTS  # titles and empty rows included
MOST_COLUMNS = 200
LARGEST_TABLE, LARGEST_UNPACKED = 10_000_000, 100_000_000  # bytes
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Grid:
    rows: list[tuple[int, list[str]]]  # those that are not empty, each with its line
    comma_is_decimal: bool


def too_many() -> Exception:
    return refuse(msg("a batch takes {most} variants at most. Split it.", most=MOST_VARIANTS))


def _grid(rows: Iterator[tuple[int, list[str]]], comma_is_decimal: bool = False) -> Grid:
    tidy = (
        (line, [" ".join(re.sub("[\u200b\ufeff\x1a]", "", cell).split()) for cell in cells]) for line, cells in rows
    )
    kept = list(islice((row for row in tidy if any(row[1])), MOST_ROWS + 1))
    if len(kept) > MOST_ROWS:
        raise too_many()
    # One comma that cannot part thousands settles them all.
    plain = re.compile(r"-?\d+,(\d{1,2}|\d{4,})|-?0,\d+")
    return Grid(kept, comma_is_decimal or any(plain.fullmatch(cell) for _, cells in kept for cell in cells))


def _csv_grid(text: str, delimiter: str) -> Grid:
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        return _grid(((reader.line_num, cells[:MOST_COLUMNS]) for cells in reader), delimiter == ";")
    except csv.Error as error:
        message = msg(
            "line {line} is not CSV ({reason}). Save the table again.", line=reader.line_num, reason=str(error)
        )
        raise refuse(message) from None


def _xlsx_grids(data: bytes) -> Iterator[Grid]:
    from openpyxl import load_workbook

    def text(value: object, formula: object) -> str:
        # A formula that no program has worked out has no value; it is shown, to be refused as a number.
        value = formula if value is None else value
        return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_UNPACKED:
            raise OverflowError
        with warnings.catch_warnings(action="ignore"):
            books = [load_workbook(io.BytesIO(data), read_only=True, data_only=flag) for flag in (True, False)]
            sheets = [
                pair
                for pair in zip(*(book.worksheets for book in books), strict=True)
                if pair[0].sheet_state == "visible"
            ]
            tables = []
            for pair in sheets[:10]:
                for sheet in pair:
                    sheet.reset_dimensions()  # pyright: ignore[reportAttributeAccessIssue]
                rows = zip(*(sheet.iter_rows(values_only=True) for sheet in pair), strict=True)
                numbered = ((n, list(map(text, *row))[:MOST_COLUMNS]) for n, row in enumerate(rows, 1))
                tables.append(list(islice((row for row in numbered if any(row[1])), MOST_ROWS + 1)))
    except OverflowError:
        raise too_many() from None
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise refuse(msg("it cannot be read as a workbook. Save it as XLSX or CSV.")) from None
    return (_grid(iter(rows)) for rows in tables)


def readings(file: Path) -> Iterator[Grid]:
    """Each sheet of a workbook, or the text by each delimiter; the caller takes the one whose header it knows."""
    data = read_bytes(file, LARGEST_TABLE)
    if data.startswith((b"PK", OLD_EXCEL)):
        return _xlsx_grids(data)
    text = decoded(data)
    return (_csv_grid(text, delimiter) for delimiter in ";\t,|" if delimiter in text or delimiter == ";")
