"""Turns pydantic's errors into problems that name the place and the remedy."""

from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..geometry.findings import MOST_PROBLEMS, Place, Problem
from ..geometry.messages import Message, msg

MISSING = msg("this key is missing. Add it.")
EXPECTED = {
    "float_type": msg("a number, such as 52.5"),
    "int_type": msg("a whole number"),
    "bool_type": msg("true or false"),
    "string_type": msg("text in quotes"),
    "finite_number": msg("a finite number"),
    "model_type": msg("a table of keys"),
    "dict_type": msg("a table of keys"),
    "tuple_type": msg("a list; a table that may repeat takes double brackets, as [[step]]"),
}


def problems_of(error: ValidationError, root: type[BaseModel]) -> list[Problem]:
    found: dict[Place, ErrorDetails] = {}
    for details in error.errors(include_url=False):
        # pydantic names a dict's key, and each branch of a union of choices, as if they were keys of the job.
        place = tuple(part for part in details["loc"] if not str(part).startswith(("[key]", "literal[")))
        if place in found and found[place]["type"] == details["type"] == "literal_error":
            choices = (branch.get("ctx", {})["expected"] for branch in (found[place], details))
            found[place]["ctx"] = {"expected": ", ".join(choices)}
        elif details["type"] != "too_short" or not any(other[: len(place)] == place for other in found):
            found.setdefault(place, details)
        if len(found) > MOST_PROBLEMS:
            break
    return [
        Problem(_message(details, place, root), tuple(part[:60] if isinstance(part, str) else part for part in place))
        for place, details in islice(found.items(), MOST_PROBLEMS)
    ]


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models(inner)


def keys_at(root: type[BaseModel], place: Place) -> list[str]:
    model = root
    for name in (part for part in place if isinstance(part, str)):
        model = next(_models(model.model_fields[name].annotation))
    return list(model.model_fields)


def _shown(value: object) -> str | float:
    if isinstance(value, float):
        return value if abs(value) < 1e15 else repr(value)
    text = str(value).lower() if isinstance(value, bool) else repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 40 else text[:37] + "..."


def _message(details: ErrorDetails, place: Place, root: type[BaseModel]) -> Message:
    kind, context, value = details["type"], details.get("ctx", {}), _shown(details["input"])
    if kind == "extra_forbidden":
        keys = keys_at(root, place[:-1])
        name = str(place[-1]).lower()[:60]
        if close := get_close_matches(name, keys, 1) or [key for key in keys if name.startswith(key[:4])][-1:]:
            return msg("there is no such key. Did you mean {key}?", key=close[0])
        return msg("there is no such key. The keys here are: {keys}.", keys=tuple(keys))
    if kind == "missing":
        return MISSING
    if kind == "literal_error" and place == ("format",):
        return msg("the file is of format {value}, which this version cannot read. Update shaftcad.", value=value)
    if kind == "literal_error":
        choices = tuple(word.strip("'") for word in context["expected"].replace(" or ", ", ").split(", "))
        if close := get_close_matches(str(details["input"])[:60], choices, 1, 0.7):
            return msg('{value} is not known. Did you mean "{word}"?', value=value, word=close[0])
        return msg("{value} is not known. Choose from: {choices}.", value=value, choices=choices)
    if kind in ("greater_than", "greater_than_equal", "less_than", "less_than_equal"):
        limit = float(next(iter(context.values())))
        return {
            "greater_than": msg("{value} is too small. Give more than {limit}.", value=value, limit=limit),
            "greater_than_equal": msg("{value} is too small. Give {limit} or more.", value=value, limit=limit),
            "less_than": msg("{value} is too large. Give less than {limit}.", value=value, limit=limit),
            "less_than_equal": msg("{value} is too large. Give {limit} or less.", value=value, limit=limit),
        }[kind]
    if kind == "too_long" and place[-1] in ("force", "moment"):
        return msg("this list takes three numbers. With decimal commas, part them by semicolons: [0; 1,5; 0].")
    if kind in ("too_long", "string_too_long"):
        return msg("this is too long. Keep it to {limit} entries or letters.", limit=context["max_length"])
    if kind == "too_short":
        return msg("this list is too short. Give {limit} entries.", limit=context["min_length"])
    if kind == "value_error" and isinstance(reason := next(iter(context["error"].args), None), Message):
        return reason
    return msg("{value} does not fit here. Give {expected}.", value=value, expected=EXPECTED.get(kind, details["msg"]))
