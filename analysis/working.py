"""A quantity's working as a line of plain text."""

import re

from ..geometry.messages import Figures, Language, Message, msg
from .quantity import UNITS, Quantity


def cited(source: str, *, numbered: bool = False) -> Message | None:
    """A source is a table of the manual ("3.3"), its formula ("(3.4)") or its section ("§3.1"), unless it says whose.

    Tables П are those of the text on gear forces and bearings. `numbered` adds the place in the note's bibliography.
    """
    if source in ("", "job", "solid"):
        return {"job": msg("given"), "solid": msg("measured on the model")}.get(source)
    if source.startswith("GOST "):
        return msg("GOST {number}", number=source.removeprefix("GOST "))
    if source.startswith("["):
        return msg("{value}", value=source)
    if numbered and not source.endswith("]"):
        source += " [2]" if source.startswith("П") else " [1]"
    if source.startswith("§"):
        return msg("section {number}", number=source[1:])
    return msg("formula {number}", number=source) if source.startswith("(") else msg("table {number}", number=source)


def plain_working(quantity: Quantity, lang: Language) -> str:
    def spelt(shown: dict[str, str]) -> str:
        formula = quantity.formula.replace(".", "," if lang == "ru" else ".")
        return re.sub(r"[A-Za-z]\w*", lambda name: shown.get(name[0], name[0]), formula).replace(" * ", "·")

    inputs = quantity.inputs
    steps = [
        spelt({n: q.symbol for n, q in inputs.items()}),
        spelt({n: Figures(q.value, 4).text(lang) for n, q in inputs.items()}),
    ]
    unit = UNITS[quantity.unit].text(lang) if quantity.unit else ""
    sources = dict.fromkeys(
        source.text(lang) for q in (quantity, *inputs.values()) if q.source != "job" and (source := cited(q.source))
    )
    result = f"{Figures(quantity.value).text(lang)} {unit}"
    return " = ".join((quantity.symbol, *filter(None, steps), result)) + f"; {', '.join(sources)}" * bool(sources)
