"""Text for people: written in English, translated when shown, through the gettext catalogues in locale/."""

from dataclasses import dataclass
from functools import cache
from math import floor, isfinite, log10
from pathlib import Path
from typing import Literal

import polib

Language = Literal["ru", "en"]
CATALOGUES = Path(__file__).with_name("locale")


def number(value: float, lang: Language = "ru", digits: int = 3) -> str:
    """A number without trailing zeros; Russian takes a decimal comma."""
    text = f"{value:.{digits}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    if text == "-0":
        text = "0"
    return text.replace(".", ",") if lang == "ru" else text


@dataclass(frozen=True)
class Figures:
    """A number to be shown to so many significant figures, however small; whole digits are never dropped."""

    value: float
    count: int = 3

    def text(self, lang: Language) -> str:
        if not isfinite(self.value):
            return "∞"
        return number(self.value, lang, max(self.count - 1 - floor(log10(abs(self.value) or 1)), 0))


@cache
def _catalogue(lang: Language) -> dict[str, str]:
    if lang == "en":
        return {}
    source = (CATALOGUES / f"{lang}.po").read_text(encoding="utf-8")
    return {entry.msgid: entry.msgstr for entry in polib.pofile(source) if entry.msgstr}


def _shown(value: object, lang: Language) -> str:
    if isinstance(value, Message | Figures):
        return value.text(lang)
    if isinstance(value, float):
        return number(value, lang)
    if isinstance(value, tuple):
        return ", ".join(_shown(item, lang) for item in value)
    return str(value)


@dataclass(frozen=True)
class Message:
    """A template with its values, in no language yet."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def text(self, lang: Language = "en") -> str:
        template = _catalogue(lang).get(self.template, self.template)
        return template.format_map({name: _shown(value, lang) for name, value in self.values})

    def __str__(self) -> str:
        return self.text()


def msg(template: str, /, **values: object) -> Message:
    """Marks a literal for the catalogues. Values may be numbers, text, messages, or tuples of those."""
    return Message(template, tuple(values.items()))
