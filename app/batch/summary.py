"""A batch's outcomes, and their summary for Excel."""

import csv
import io
import re
from dataclasses import dataclass
from typing import Literal

from ...geometry.messages import Language, msg, number

Verdict = Literal["passes", "fails", "bad", "unchecked"]
VERDICTS = {"passes": msg("passes"), "fails": msg("fails"), "bad": msg("not built"), "unchecked": msg("not checked")}
HEADINGS = (msg("Variant"), msg("Mass, kg"), msg("Least S"), msg("Bearing life, h"), msg("Verdict"), msg("Remarks"))
WIDTHS = (22, 11, 14, 22, 14, 100)
LONGEST_REMARK = 2000


@dataclass(frozen=True)
class Outcome:
    name: str
    verdict: Verdict
    mass: float | None = None
    least_s: float | None = None
    life: float | None = None
    remarks: str = ""
    files: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return self.verdict in ("passes", "unchecked")


def _rows(outcomes: list[Outcome], lang: Language) -> list[list[str | float | None]]:
    def one_line(text: str) -> str:
        return re.sub(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]+", " ", text)[:LONGEST_REMARK]

    rows = [[o.name, o.mass, o.least_s, o.life, VERDICTS[o.verdict].text(lang), one_line(o.remarks)] for o in outcomes]
    return [[heading.text(lang) for heading in HEADINGS], *rows]


def summary_csv(outcomes: list[Outcome], lang: Language) -> bytes:
    """As that language's Excel saves it. An apostrophe keeps text from running as a formula."""

    def cell(value: str | float | None) -> str:
        if isinstance(value, str):
            return "'" + value if value.lstrip().startswith(tuple("=+-@＝＋－＠")) else value
        return "" if value is None else number(value, lang)

    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if lang == "ru" else ",").writerows(
        map(cell, row) for row in _rows(outcomes, lang)
    )
    return stream.getvalue().encode("utf-8-sig")


def summary_xlsx(outcomes: list[Outcome], lang: Language) -> bytes:
    """The same, for an Excel of any language; and a name such as 1-2 stays a name."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.worksheets[0]
    for row in _rows(outcomes, lang):
        sheet.append(row)
    for cell in (cell for row in sheet.iter_rows() for cell in row if isinstance(cell.value, str)):
        cell.data_type = "s"
    for cell, letter, width in zip(sheet[1], "ABCDEF", WIDTHS, strict=True):
        cell.font, sheet.column_dimensions[letter].width = Font(bold=True), width
    sheet.freeze_panes = "A2"
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
