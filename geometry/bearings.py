"""The catalogue of rolling bearings."""

from dataclasses import dataclass
from difflib import get_close_matches

from .findings import refuse
from .messages import msg
from .standards import BEARINGS


@dataclass(frozen=True)
class Bearing:
    designation: str
    type: str  # deep_groove, angular_ball, cylindrical or tapered
    d: float  # bore, mm
    outer_d: float
    width: float
    r: float  # chamfer coordinate, mm
    c: float  # dynamic rating, N
    c0: float  # static rating, N


def find_bearing(designation: str) -> Bearing:
    """By its GOST designation; a Latin A may stand for the Cyrillic one."""
    wanted = designation.strip().upper().replace("A", "А")
    for row in BEARINGS:
        if row.text("gost") == wanted:
            sizes = (row[column] for column in ("d", "D", "width", "r"))
            return Bearing(wanted, row.text("type"), *sizes, c=row["C"] * 1000, c0=row["C0"] * 1000)
    known = [row.text("gost") for row in BEARINGS]
    twins = [row.text("gost") for row in BEARINGS if row.text("iso") == designation.strip().upper()]
    close = twins or get_close_matches(wanted, known, 3, 0.5) or ["208", "308", "36208", "2208", "7208А"]
    raise refuse(
        msg(
            "the catalogue has no bearing {designation}. Give a GOST designation such as {close}, or leave it out.",
            designation=repr(designation),
            close=tuple(close),
        )
    )
