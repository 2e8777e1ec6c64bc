"""The geometry tables, each with the name by which it is cited. Bare numbers are tables of the manual."""

from functools import cache

from .table import Table

NORMAL_SIZES = Table("normal_sizes", "2.1")
CONICAL_ENDS = Table("shaft_ends_conical", "2.2")
CYLINDRICAL_ENDS = Table("shaft_ends_cylindrical", "2.3")
SHOULDERS = Table("shoulders", "2.4")
GRINDING_GROOVES = Table("grinding_grooves", "2.6")
FILLETS = Table("fillets", "2.7")
BEARING_SEATS = Table("bearing_seats", "2.8")
LEAD_INS = Table("lead_ins", "2.9")
PARALLEL_KEYS = Table("parallel_keys", "2.10")
WOODRUFF_KEYS = Table("woodruff_keys", "2.11")
STEELS = Table("steels", "2.12")
SURFACES = Table("surfaces", "2.13")
KEYWAY_DEPTHS = Table("keyway_depths", "5.2.1")
HARDENING = Table("hardening", "5.2.5")
BEARING_DEGREES = Table("bearing_degrees", "5.3")
COAXIALITY = Table("coaxiality", "5.5")
COAXIALITY_DEGREES = Table("coaxiality_degrees", "5.6")
PERPENDICULARITY = Table("perpendicularity", "5.7")
PERPENDICULARITY_DEGREES = Table("perpendicularity_degrees", "5.8")
BEARINGS = Table("bearings", "bearings")
CENTRE_HOLES = Table("centre_holes", "GOST 14034")
LIP_SEALS = Table("lip_seals", "GOST 8752")
WASHER_SLOTS = Table("lock_washer_slots", "GOST 11872")
RING_GROOVES = {"gost": Table("ring_grooves_gost13942", "GOST 13942"), "din": Table("ring_grooves_din471", "DIN 471")}
SPLINES = Table("splines", "GOST 1139")
THREADS = Table("metric_threads", "GOST 8724")
UNDERCUTS = Table("thread_undercuts", "GOST 10549")
GRADES = Table("iso286_grades", "ISO 286")
SHAFT_DEVIATIONS = Table("iso286_shafts", "ISO 286")


def is_normal_size(size: float) -> bool:
    return size in normal_sizes("any", "bore", "housing")


@cache
def normal_sizes(*uses: str) -> tuple[float, ...]:
    return tuple(row["size"] for row in NORMAL_SIZES if row.text("use") in uses)


@cache
def end_sizes(shape: str) -> tuple[float, ...]:
    """Of a "cylinder" or a "cone", by the note to table 2.1; cylinders go on by GOST 12080."""
    noted = [row["size"] for row in NORMAL_SIZES if row.text("end") in (shape, "both")]
    return (*noted, *(d for d in CYLINDRICAL_ENDS.column("d") if d > noted[-1] and shape == "cylinder"))
