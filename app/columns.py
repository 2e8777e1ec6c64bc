"""Sets a table in plain characters. A narrow console wraps cells between words, and never splits a number."""

from itertools import zip_longest
from textwrap import wrap


def _widths(columns: list[tuple[str, ...]], room: int) -> list[int]:
    """Headings give way first, as they wrap only once; then the widest cells."""
    widths = [max(map(len, column)) for column in columns]
    words = [max((len(word) for cell in column for word in cell.split()), default=0) for column in columns]
    bodies = [max([word, *map(len, column[1:])]) for word, column in zip(words, columns, strict=True)]
    for floors in (bodies, words):
        while sum(widths) > room and (slack := [i for i, floor in enumerate(floors) if widths[i] > floor]):
            widths[max(slack, key=lambda i: widths[i])] -= 1
    return widths


def table_lines(rows: list[list[str]], numeric: list[bool], width: int) -> list[str]:
    """The first row holds the headings. Where even single words overrun `width`, so do the lines."""
    columns, gaps = list(zip(*rows, strict=True)), len(numeric) - 1
    gap = 2 if sum(_widths(columns, 0)) + 2 * gaps <= width else 1
    widths = _widths(columns, width - gap * gaps)
    lines: list[str] = []
    for row in rows:
        cells = (wrap(cell, max(size, 1), break_on_hyphens=False) for cell, size in zip(row, widths, strict=True))
        for pieces in zip_longest(*cells, fillvalue=""):
            fitted = zip(pieces, widths, numeric, strict=True)
            padded = (piece.rjust(size) if right else piece.ljust(size) for piece, size, right in fitted)
            lines.append((" " * gap).join(padded).rstrip())
        if row is rows[0]:
            lines.append("-" * (sum(widths) + gap * gaps))
    return lines
