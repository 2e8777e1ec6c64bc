"""Changes the text of a job in place, so that its comments and its order stay."""

import re
from typing import Annotated, Any, Literal

import tomlkit
from pydantic import BaseModel, Field
from tomlkit.items import AoT, Bool

from ...geometry.findings import Place, refuse
from ...geometry.messages import Language, Message, msg
from ..designing import design_job
from ..job_file import parse_job, toml_tables
from ..job_shape import Slot, slot_at
from ..job_text import toml_item, toml_table
from ..typed_values import understood


class Change(BaseModel):
    """`set` takes a value, or None to remove it. `insert` adds a list's entry; `swap` trades it with the next."""

    action: Literal["set", "insert", "swap"] = "set"
    place: Annotated[tuple[str | Annotated[int, Field(ge=0)], ...], Field(min_length=1, max_length=8)]
    value: Any = None


def _typed(value: Any, slot: Slot, place: Place) -> Any:
    """A list is typed with semicolons. Whatever is not understood is kept as typed, to be marked at its field."""
    if isinstance(value, str) and slot.item and slot.item.kind != "table":
        value = [piece.strip() for piece in value.split(";") if piece.strip()]
    return understood(value, slot, place, [], comma_is_decimal=True)


def _opened(parent: Any, place: Place) -> Any:
    """The table or list at the end of `place`; made if it is absent, and spelt out if it is in a short form."""
    key, slot, top = place[-1], slot_at(place), len(place) == 1
    assert slot
    value = parent[key] if isinstance(key, int) else parent.get(key)
    value = value.value if isinstance(value, Bool) else value
    if isinstance(value, list if slot.item else dict):
        return value
    if slot.item:
        parent[key] = tomlkit.aot() if top and value is None else toml_item([] if value is None else [value])
    else:
        parent[key] = table = tomlkit.table() if top else tomlkit.inline_table()
        if isinstance(value, str) or value is False:
            table["kind"] = value or "none"
    return parent[key]


def _rows_changed(rows: Any, change: Change, value: Any) -> None:
    index = int(change.place[-1])
    if change.action == "insert":
        rows.insert(index, toml_table(value) if isinstance(rows, AoT) else toml_item(value, short=False))
    elif change.action == "swap":
        first, second = (
            rows[index + n].copy() if isinstance(rows[index + n], dict) else rows[index + n] for n in (0, 1)
        )
        del rows[index + 1], rows[index]
        rows.insert(index, first)
        rows.insert(index, second)
    elif value is None:
        del rows[index]
    else:
        rows[index] = toml_item(value)


def changed(text: str, change: Change) -> str:
    toml_tables(text)
    document, place, slot = tomlkit.parse(text), change.place, slot_at(change.place)
    try:
        if slot is None and change.value is not None:
            raise KeyError(place)
        value = slot and _typed(change.value, slot, place)
        parent: Any = document
        for depth in range(1, len(place)):
            parent = _opened(parent, place[:depth])
        if isinstance(place[-1], int):
            _rows_changed(parent, change, value)
        elif value is None or value == "":
            parent.pop(place[-1], None)
        else:
            parent[place[-1]] = toml_table(value) if len(place) == 1 else toml_item(value, short=False)
        edited = tomlkit.dumps(document)
    except (LookupError, TypeError, ValueError, AttributeError, AssertionError):
        raise refuse(msg("this cannot be changed here. Edit the job file in a text editor."), *place) from None
    toml_tables(edited)
    return re.sub(r"(?m)^([^#\n].*)\n(\[\[?[a-z]+\]\]?)$", r"\1\n\n\2", edited) if change.action != "set" else edited


def _follow(old: Any, new: Any) -> None:
    """Gives `old` the keys of `new`, touching only those that differ."""
    for key in [key for key in old if key not in new]:
        del old[key]
    for key, value in new.items():
        if key not in old or old[key] != value:
            old[key] = value


def _merged(text: str, designed: str) -> str:
    """The designed job, written into the user's own text."""
    old, new = tomlkit.parse(text), tomlkit.parse(designed)
    for name, table in new.items():
        own = old.get(name)
        if isinstance(own, dict):
            _follow(own, table)
        elif isinstance(own, list) and len(own) == len(table):
            for pair in zip(own, table, strict=True):
                _follow(*pair)
        elif name != "format":
            old.pop(name, None)
            old[name] = table
    return tomlkit.dumps(old)


def designed(text: str, optimise: bool, lang: Language) -> tuple[str, tuple[Message, ...]]:
    """Design starts from the assignment alone, so it drops the steps and the bearings of an earlier design."""
    if parse_job(text).step and not optimise:
        document = tomlkit.parse(text)
        del document["step"]
        for mount in document.get("mount", ()):
            if "bearing" not in mount:
                mount.pop("designation", None)
        text = tomlkit.dumps(document)
    made = design_job(parse_job(text), None, optimise, lang)
    merged = _merged(text, made.text)
    same = parse_job(merged).model_dump() == made.job.model_dump()
    return merged if same else made.text, made.summary
