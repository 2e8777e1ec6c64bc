"""What each key of a job holds, read from the models, for the lenient reader and for the page's forms."""

from dataclasses import dataclass, field, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic_core import PydanticUndefined

from ..geometry.findings import Place
from .job import Job
from .keys import unit_of

PLAIN: dict[Any, Literal["number", "whole", "flag", "text"]] = {
    float: "number",
    int: "whole",
    bool: "flag",
    str: "text",
}


@dataclass(frozen=True)
class Slot:
    kind: Literal["number", "whole", "flag", "text", "choice", "table", "list"]
    unit: str = ""
    choices: tuple[Any, ...] = ()
    keys: "dict[str, Slot]" = field(default_factory=dict)  # of a table
    item: "Slot | None" = None  # of a list
    model: type[BaseModel] = Job  # that has this key
    default: Any = None
    optional: bool = False  # may be absent altogether


def _slot(annotation: Any, model: type[BaseModel], unit: str) -> Slot:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _slot(inner[0], model, unit)
    if origin in (Union, UnionType):
        slots = [_slot(branch, model, unit) for branch in inner if branch is not NoneType]
        choices = tuple(choice for slot in slots for choice in slot.choices)
        return replace(slots[0], choices=choices, optional=NoneType in inner)
    if origin is Literal:
        return Slot("choice", choices=inner, model=model)
    if origin is tuple:
        return Slot("list", unit, item=_slot(inner[0], model, unit), model=model)
    if origin is dict:
        return Slot("table", keys=dict.fromkeys(get_args(inner[0]), _slot(inner[1], model, unit)), model=model)
    if annotation in PLAIN:
        return Slot(PLAIN[annotation], unit * (annotation is float), model=model)
    keys = {}
    for name, about in annotation.model_fields.items():
        default = None if about.default is PydanticUndefined else about.default
        keys[name] = replace(_slot(about.annotation, annotation, unit_of(annotation, name)), default=default)
    return Slot("table", keys=keys, model=model)


@cache
def job_shape() -> Slot:
    return _slot(Job, Job, "")


def slot_at(place: Place) -> Slot | None:
    slot: Slot | None = job_shape()
    for part in place:
        slot = slot and (slot.item if isinstance(part, int) else slot.keys.get(part))
    return slot
