"""Values as people type them: decimal commas, units, any letter case."""

import re
from typing import Any

from ..geometry.findings import InputError, Place, Problem, refuse
from ..geometry.messages import msg
from .job_shape import Slot

# Each unit's spellings, in lower case and without signs between their parts, and what each is worth in it.
SPELLINGS: dict[str, dict[str, float]] = {
    "mm": {"mm мм": 1, "cm см": 10, "m м": 1000, "µm μm um мкм": 0.001},
    "µm": {"µm μm um мкм": 1},
    "N": {"n н h": 1, "kn кн kh kн кh": 1000, "kgf кгс": 9.80665},
    "N·m": {"nm нм hм hm": 1, "knm кнм kнм кhм": 1000, "nmm нмм hмм": 0.001, "kgfm кгсм": 9.80665},
    "MPa": {"mpa мпа n/mm2 н/мм2 n/mm² н/мм²": 1, "gpa гпа": 1000},
    "kW": {"kw квт": 1, "w вт": 0.001},
    "rpm": {"rpm об/мин 1/min 1/мин min-1 мин-1 min⁻¹ мин⁻¹": 1},
    "h": {"h hours ч час часа часов": 1},
    "°": {"° deg град": 1},
    "rad": {"rad рад": 1},
    "°/m": {"°/m °/м град/м": 1},
    "kg": {"kg кг": 1, "g г": 0.001},
    "°C": {"°c °с": 1},
}
FLAGS = dict.fromkeys(("true", "yes", "да", "истина"), True) | dict.fromkeys(("false", "no", "нет", "ложь"), False)
QUANTITY = re.compile(r"[⌀Øø∅]? ?([-+]?(?:(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d{1,3})?) ?(.*)")
THOUSANDS_OR_FRACTION = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
LATIN_TWINS = str.maketrans("авсекмнорх", "abcekmhopx")
STEEL_WORD = re.compile(r"^(?:[сc]таль|steel) *(?=\S)", re.IGNORECASE)


def unit_factor(spelt: str, unit: str) -> float | None:
    """What one `spelt` is worth in `unit`, or None if it measures something else."""
    plain = re.sub(r"[\s·•∙⋅*×.^]|-(?!1)", "", spelt.lower().replace("−", "-"))
    return next((factor for names, factor in SPELLINGS.get(unit, {}).items() if plain in names.split()), None)


def number_in(text: str, unit: str, comma_is_decimal: bool = False) -> float | None:
    """None if the text is no number. A number that could be read in two ways is refused."""
    found = QUANTITY.fullmatch(" ".join(re.sub("[−–]", "-", text).split())) if len(text) < 100 else None
    if not found:
        return None
    digits, spelt = found.groups()
    factor = unit_factor(spelt, unit) if spelt else 1
    if factor is None:
        if not re.match(r"[^\W\d]|[°%]", spelt):
            return None
        if unit:
            raise refuse(msg("{unit} is not a unit of this value. Give it in {own}.", unit=repr(spelt), own=unit))
        raise refuse(msg("this value has no unit. Remove {unit}.", unit=repr(spelt)))
    if THOUSANDS_OR_FRACTION.fullmatch(digits) and not comma_is_decimal:
        message = msg(
            "the comma in {value} may part thousands or decimals. Write {whole} or {fraction}.",
            value=digits,
            whole=digits.replace(",", ""),
            fraction=digits.replace(",", "."),
        )
        raise refuse(message)
    return float(f"{float(digits.replace(' ', '').replace(',', '.')) * factor:.12g}")


def _from_text(text: str, slot: Slot, comma_is_decimal: bool) -> Any:
    word = text.strip().lower()
    if slot.kind in ("number", "whole"):
        value = number_in(text, slot.unit, comma_is_decimal)
        return text if value is None else int(value) if value.is_integer() and abs(value) < 1e15 else value
    if slot.kind == "choice":
        spelt = {str(choice).lower(): choice for choice in slot.choices}
        return spelt.get(word.translate(LATIN_TWINS), text)
    if slot.kind in ("flag", "table") and word in FLAGS:
        return FLAGS[word]
    if slot.kind == "table" or (slot.item and slot.item.kind == "table"):  # a short form, which names a kind
        return word
    return text


def _fit(text: str, of_keyway: bool) -> str:
    """A shaft's field is in small letters, a keyway's in capitals. H7 on a shaft may be the hub's, so it stays."""
    field = text.replace(" ", "").lower().translate(str.maketrans("кмер", "kmep"))
    if not re.fullmatch(r"none|[a-z]{1,2}\d\d?|\d[a-z]", field):
        return text
    return field.upper() if of_keyway or "H" in text else field


def _text(text: str, place: Place) -> str:
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", text)
    if place[-1:] == ("fit",):
        return _fit(text, "key" in place)
    if place == ("material", "grade") or place[:2] == ("design", "steels"):
        return re.sub(r"(?i)^st[. ]*(?=\d$)", "Ст", STEEL_WORD.sub("", text.strip()))
    return text


def with_standard_apart(tables: dict[str, Any]) -> dict[str, Any]:
    """A steel may be named as on a sheet: Сталь 45 ГОСТ 1050-2013."""
    material = tables.get("material")
    grade = material.get("grade") if isinstance(material, dict) else None
    if not (isinstance(grade, str) and (found := re.fullmatch(r"(?i)(.{1,30}?) *(?:ГОСТ|GOST) *(\S+)", grade[:200]))):
        return tables
    return tables | {"material": {"standard": found[2]} | tables["material"] | {"grade": found[1]}}


def understood(value: Any, slot: Slot, place: Place, problems: list[Problem], comma_is_decimal: bool = False) -> Any:
    """The value as the models want it. What cannot be understood is left for them to name."""
    if isinstance(value, dict):
        keys = (slot.item or slot).keys
        return {
            key: understood(item, keys[key], (*place, key), problems, comma_is_decimal) if key in keys else item
            for key, item in value.items()
        }
    if isinstance(value, list) and slot.item:
        return [understood(item, slot.item, (*place, n), problems, comma_is_decimal) for n, item in enumerate(value)]
    if isinstance(value, float) and slot.kind in ("whole", "choice") and value.is_integer() and abs(value) < 1e9:
        return int(value)
    if not isinstance(value, str):
        return value
    if slot.kind == "text":
        return _text(value, place)
    try:
        return _from_text(value, slot, comma_is_decimal)
    except InputError as error:
        problems.append(Problem(error.problems[0].message, place))
        return value
