"""What a table's headings mean: a size of the manual's table 3.1, or a key of the job."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches

from ...geometry.findings import Place, refuse
from ...geometry.messages import msg
from ..job_shape import Slot, job_shape, slot_at
from ..typed_values import SPELLINGS, unit_factor

NAME, SKIPPED = "name", "skipped"
FORCES: tuple[str, ...] = ("ft", "fr", "fa", "ft2", "fr2", "fa2", "fk", "fm")
SIZES: tuple[str, ...] = ("l1", "l2", "l3", "lk", "lm", "d", "d2")
SCHEME: dict[str, Slot] = {name: Slot("number", "N" if name in FORCES else "mm") for name in (*FORCES, *SIZES)}
# Each meaning's other headings, in lower case and without spaces.
ALIASES: dict[str | Place, str] = {
    NAME: "name variant id no nr № n° # №п/п nп/п вариант вар №варианта номерварианта номер имя название",
    SKIPPED: "group note notes comment comments remark remarks группа примечание примечания комментарий схема",
    "ft": "ft1", "fr": "fr1", "fa": "fa1", "d": "d1",
    ("duty", "torque"): "t torque момент крутящиймомент вращающиймомент",
    ("duty", "power"): "p power мощность",
    ("duty", "speed"): "n speed частота частотавращения",
    ("duty", "life"): "lh life ресурс долговечность",
    ("material", "grade"): "steel grade material сталь материал марка маркастали маркасталивала",
    ("part", "author"): "student author студент фио автор",
    ("part", "designation"): "designation обозначение",
}  # fmt: skip
MEANINGS = {symbol: symbol for symbol in SCHEME} | {
    name: key for key, names in ALIASES.items() for name in names.split()
}
LATIN_TWINS = str.maketrans("ктмарп", "ktmapn")
WITH_UNIT = re.compile(r"(.+?)\s*(?:,\s*(.+)|\((.+)\)|\[([^\d].*)\])")


@dataclass(frozen=True)
class Column:
    heading: str
    means: str | Place
    factor: float = 1.0  # from the heading's unit to the job's

    @property
    def slot(self) -> Slot:
        return (SCHEME.get(self.means) if isinstance(self.means, str) else slot_at(self.means)) or Slot("text")

    def in_unit(self, unit: str) -> "Column":
        if (factor := unit_factor(unit, self.slot.unit)) is None:
            message = msg(
                "column {heading}: {unit} is not its unit. Correct or remove it.",
                heading=repr(self.heading),
                unit=repr(unit),
            )
            raise refuse(message)
        return Column(self.heading, self.means, factor)


def is_unit(text: str) -> bool:
    return any(unit_factor(text, unit) for unit in SPELLINGS)


def _meaning(words: str) -> str | Place | None:
    parts = re.findall(r"[^.\[\]\s]+", words.lower())
    place = tuple(int(part) - 1 if re.fullmatch(r"[1-9]\d{0,2}", part, re.ASCII) else part for part in parts)
    if len(place) > 1 and (slot := slot_at(place)) and not (slot.item and slot.item.kind == "table"):
        return place
    plain = re.sub(r"[\s_.:]", "", words.lower())
    short = unicodedata.normalize("NFKC", plain).translate(LATIN_TWINS)
    return MEANINGS.get(plain) or MEANINGS.get(short)


def _split(heading: str) -> tuple[str | Place | None, str]:
    """The meaning and the unit of "Ft", "Ft, кН", "Ft (kN)", "Ft кН" or "Окружная сила Ft, кН"."""
    if meaning := _meaning(heading):
        return meaning, ""
    if not heading or heading.startswith("#"):
        return SKIPPED if heading else None, ""
    words, _, unit = heading.rpartition(" ")
    if found := WITH_UNIT.fullmatch(heading[:200]):
        words, unit = found[1], next(filter(None, found.groups()[1:]))
    elif not is_unit(unit):
        words, unit = heading, ""
    return _meaning(words) or _meaning(words.rpartition(" ")[2]), unit


def known_count(headings: list[str]) -> int:
    return sum(_split(heading)[0] not in (None, NAME, SKIPPED) for heading in headings)


def _all_keys(slot: Slot, prefix: str = "") -> list[str]:
    if slot.item and slot.item.kind == "table":
        return _all_keys(slot.item, f"{prefix}1.")
    return [name for key, inner in slot.keys.items() for name in _all_keys(inner, f"{prefix}{key}.")] or [prefix[:-1]]


def column_of(heading: str, index: int) -> Column:
    meaning, unit = _split(heading)
    if not heading:
        return Column(heading, SKIPPED if index else NAME)
    if heading == "N" and not index:  # typed for №; read as n, the rows' numbers would become speeds
        return Column(heading, NAME)
    if meaning == ("duty", "speed") and unit_factor(unit, "kW"):  # older books write N for power
        meaning = ("duty", "power")
    if meaning is None:
        close = get_close_matches(heading.lower().split(",")[0], [*MEANINGS, *_all_keys(job_shape())], 1)
        message = msg(
            "column {heading} is not known. Name it like {example}, or begin its heading with # to have it skipped.",
            heading=repr(heading[:60]),
            example=close[0] if close else "Ft, duty.torque, mount.2.fr",
        )
        raise refuse(message)
    column = Column(heading, meaning)
    return column.in_unit(unit) if unit and column.slot.kind != "text" else column
