"""The sheet's check of itself. It reads the placed shapes, and trusts nothing that placed them."""

from ...geometry.findings import Finding
from ..sheet import Sheet
from .clashes import clashes
from .completeness import incompleteness
from .leaders import leader_faults


def check_sheet(sheet: Sheet) -> list[Finding]:
    faults = [*clashes(sheet), *leader_faults(sheet), *incompleteness(sheet)]
    return [Finding(f"sheet-{code}", "error", message) for code, message in dict.fromkeys(faults)]
