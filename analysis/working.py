"""A quantity's working as a line of plain text."""

import re
from collections.abc import Iterable
from functools import reduce

from ..geometry.messages import Figures, Language, Message, msg
from .quantity import UNITS, Quantity

NAMED = {
    "job": msg("given"),
    "solid": msg("measured on the model"),
    "catalogue": msg("from the catalogue"),
    "above": msg("worked out above"),
    "plain": msg("no concentrator"),
    "omitted": msg("this method leaves it out"),
    "example": msg("as in the example of [4]"),
    "?": msg("a usual value, not checked against a source"),
}


def cited(source: str, *, numbered: bool = False) -> Message | None:
    """A source is a table of the manual ("3.3"), its formula ("(3.4)") or its section ("§3.1"), unless it says whose.

    Tables П are those of the text on gear forces and bearings. `numbered` adds the place in the note's bibliography.
    A closing question mark means that the source was not at hand.
    """
    if not source or source in NAMED:
        return NAMED.get(source)
    if source.endswith("?"):
        return msg("{source}, not checked against its text", source=cited(source[:-1], numbered=numbered))
    if source.startswith("lesson "):
        return msg("lesson {number}", number=source.removeprefix("lesson "))
    if source.startswith("GOST "):
        return msg("GOST {number}", number=source.removeprefix("GOST "))
    if source.startswith("["):
        return msg("{value}", value=source)
    if numbered and not source.endswith("]"):
        source += " [2]" if source.startswith("П") else " [1]"
    if source.startswith("§"):
        return msg("section {number}", number=source[1:])
    return msg("formula {number}", number=source) if source.startswith("(") else msg("table {number}", number=source)


def cited_together(sources: Iterable[str]) -> Message | None:
    """For the note: the formulas of one book share their mention of it."""
    formulas: dict[str, list[str]] = {}
    others = []
    for source in dict.fromkeys(sources):
        if found := re.fullmatch(r"(\([\d.]+\))(?: (\[\d\]))?", source):
            formulas.setdefault(found[2] or "[1]", []).append(found[1])
        else:
            others.append(cited(source, numbered=True))
    books = (
        msg("formulas {numbers} {book}", numbers=tuple(sorted(numbers)), book=book)
        if numbers[1:]
        else cited(f"{numbers[0]} {book}")
        for book, numbers in formulas.items()
    )
    cites = list(filter(None, (*books, *others)))
    return reduce(lambda first, second: msg("{first}; {second}", first=first, second=second), cites) if cites else None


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
