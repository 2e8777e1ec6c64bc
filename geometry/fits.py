"""ISO 286 limits of size, to 500 mm: the shaft fields d to u, and the hole fields H, JS, N9 and P9."""

import re
from typing import NamedTuple

from .findings import refuse
from .messages import msg
from .standards import GRADES, SHAFT_DEVIATIONS, SURFACES

# GOST 25347's preferred shaft fields; those of the manual's table 2.13 count as recommended too.
PREFERRED = frozenset(
    {"g6", "h6", "js6", "k6", "n6", "p6", "r6", "s6", "f7", "h7", "e8", "h8", "d9", "h9", "d11", "h11"}
)


class Limits(NamedTuple):
    """Deviations from the nominal size, in micrometres."""

    upper: float
    lower: float

    @property
    def width(self) -> float:
        return self.upper - self.lower


def standard_tolerance(size: float, grade: int) -> float:
    return GRADES.band(size)[str(grade)]


def split_field(field: str) -> tuple[str, int]:
    match = re.fullmatch(r"(js|JS|Js|[d-hjkmnpr-uH]|[NP](?=9$))([5-9]|1[0-4])", field)
    if not match:
        raise refuse(
            msg(
                "{field} is not a known tolerance field. Write a letter from d to u and a grade from 5 to 14, "
                "such as k6; a keyway takes P9, N9 or H9.",
                field=repr(field),
            )
        )
    return match[1], int(match[2])


def limits(size: float, field: str) -> Limits:
    letter, grade = split_field(field)
    tolerance = standard_tolerance(size, grade)
    row = SHAFT_DEVIATIONS.band(size)
    if letter.lower() == "js":
        # GOST 25346 rounds an odd IT7 to IT11 down, so that the deviations are whole micrometres.
        half = tolerance // 2 if 7 <= grade <= 11 else tolerance / 2
        return Limits(half, -half)
    if letter == "H":
        return Limits(tolerance, 0)
    if letter in "NP":
        upper = -row["p"] if letter == "P" else -4 if size <= 3 else 0
        return Limits(upper, upper - tolerance)
    if not row.text(letter) or (letter == "j" and grade > 6):
        raise refuse(msg("ISO 286 has no field {field} at {size} mm. Choose another fit.", field=field, size=size))
    deviation = 0 if letter == "k" and grade > 7 else row[letter]
    return Limits(deviation, deviation - tolerance) if letter <= "h" else Limits(deviation + tolerance, deviation)


def is_recommended(field: str) -> bool:
    return field in PREFERRED or any(field in (row.text("field"), row.text("field_reversing")) for row in SURFACES)
