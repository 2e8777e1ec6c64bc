"""The sheet and its files. None of it needs the CAD kernel, so another process can do it while the kernel works."""

from dataclasses import dataclass, field
from functools import lru_cache
from importlib import import_module
from typing import TYPE_CHECKING

from ..drawing.options import DrawingSpec
from ..geometry.findings import Finding
from ..geometry.messages import Language
from ..geometry.model import Shaft

if TYPE_CHECKING:
    from ..drawing.arranger import Layout
    from ..drawing.sheet import Sheet

SHEET_FORMATS = frozenset({"dxf", "svg", "pdf"})


@dataclass(frozen=True)
class SheetOrder:
    shaft: Shaft
    options: DrawingSpec
    lang: Language
    title: str
    formats: frozenset[str] = field(compare=False)


@dataclass(frozen=True)
class Drawn:
    sheet: "Sheet"
    findings: tuple[Finding, ...]
    files: dict[str, bytes]


@lru_cache(maxsize=2)
def _layout(order: SheetOrder) -> "Layout":
    from ..drawing.compose import lay_out_sheet

    return lay_out_sheet(order.shaft, order.options, order.lang)


def prepare_sheet(order: SheetOrder) -> None:
    """All that can be done before the mass is known, and all that can refuse the job."""
    _layout(order)
    for name in ("check", *(f"writers.{name}" for name in order.formats)):
        import_module(f"..drawing.{name}", __package__)


def draw_sheet(order: SheetOrder, mass: float) -> Drawn:
    from ..drawing.check import check_sheet

    sheet = _layout(order).finished(mass)
    files: dict[str, bytes] = {}
    if "dxf" in order.formats:
        from ..drawing.writers.dxf import dxf_bytes

        files["drawing.dxf"] = dxf_bytes(sheet, order.options.font)
    if "svg" in order.formats:
        from ..drawing.writers.svg import svg_bytes

        files["drawing.svg"] = svg_bytes(sheet, order.title)
    if "pdf" in order.formats:
        from ..drawing.writers.pdf import pdf_bytes

        files["drawing.pdf"] = pdf_bytes(sheet, order.title)
    return Drawn(sheet, tuple(check_sheet(sheet)), files)
