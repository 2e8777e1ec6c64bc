"""The catalogue of rolling bearings."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from math import radians, tan

from .findings import refuse
from .messages import msg
from .spec import MountSpec
from .standards import BEARING_SEATS, BEARINGS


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
    angle: float = 0.0  # of contact, degrees; ball bearings only
    e: float = 0.0  # 0 where e and Y depend on the load
    y: float = 0.0

    @property
    def is_angular(self) -> bool:
        return self.type in ("angular_ball", "tapered")

    @property
    def bulk(self) -> float:
        """Stands for the mass, which the catalogue does not give."""
        return (self.outer_d**2 - self.d**2) * self.width


def _tapered_factors(e: float | None, y: float | None, angle: float | None) -> tuple[float, float]:
    """Table П2: e = 1.5 tg α and Y = 0.4 ctg α."""
    e = e or 1.5 * tan(radians(angle or 0))
    return e, y or 0.6 / e


@cache
def catalogue() -> dict[str, Bearing]:
    found = {}
    for row in BEARINGS:
        sizes = (row[column] for column in ("d", "D", "width", "r"))
        angle, e, y = (float(row.text(column) or 0) for column in ("contact_angle", "e", "Y"))
        name = row.text("gost")
        found[name] = Bearing(
            name, row.text("type"), *sizes, c=row["C"] * 1000, c0=row["C0"] * 1000, angle=angle, e=e, y=y
        )
    return found


def bearing_of(mount: MountSpec | None) -> Bearing | None:
    """The user's own, or the catalogue's; None while there is neither."""
    if mount is None or mount.kind != "bearing":
        return None
    if not (own := mount.bearing):
        return find_bearing(mount.designation) if mount.designation else None
    e, y = _tapered_factors(own.e, own.y, own.contact_angle) if own.type == "tapered" else (own.e or 0, own.y or 0)
    name = mount.designation or f"{own.d:g}×{own.outer_d:g}×{own.width:g}"
    angle = (own.contact_angle or 0) if own.type == "angular_ball" else 0
    return Bearing(name, own.type, own.d, own.outer_d, own.width, own.r, own.c, own.c0, angle, e, y)


def shoulder_height(r: float) -> float:
    """For a bearing with chamfer r: the largest of tables 2.5 and 2.8 and of (2.4)."""
    row = next((row for row in BEARING_SEATS if r <= row["r"]), BEARING_SEATS.rows[-1])
    return max(float(row.text("shoulder") or 0), row["height_min"], 1.5 * r)


def find_bearing(designation: str) -> Bearing:
    """By its GOST designation or its ISO twin; a Latin A may stand for the Cyrillic one."""
    plain = re.sub(r"^(ISO|ПОДШИПНИК)|№|ГОСТ.*|GOST.*", "", "".join(designation.upper().split()))
    wanted = plain.replace("A", "А")
    if wanted in catalogue():
        return catalogue()[wanted]
    known = list(catalogue())
    twins = [row.text("gost") for row in BEARINGS if row.text("iso") == plain]
    if twins and catalogue()[twins[0]].type != "angular_ball":  # those differ in their contact angle
        return catalogue()[twins[0]]
    if wanted + "А" in catalogue():
        message = msg(
            "{designation} is a tapered bearing by GOST, but a ball bearing by ISO. Write {tapered}, or {ball}.",
            designation=wanted,
            tapered=wanted + "А",
            ball="46" + wanted[1:],
        )
        raise refuse(message)
    close = twins or get_close_matches(wanted, known, 3, 0.5) or ["208", "308", "36208", "2208", "7208А"]
    raise refuse(
        msg(
            "the catalogue has no bearing {designation}. Give a GOST designation such as {close}, or leave it out.",
            designation=repr(designation),
            close=tuple(close),
        )
    )
