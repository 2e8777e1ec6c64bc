"""Changes the text of a job in place, so that its comments and its order stay."""

import re
from contextlib import suppress
from typing import Annotated, Any, Literal

import tomlkit
from pydantic import BaseModel, Field
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Bool

from ...geometry.findings import Place, refuse
from ...geometry.messages import msg
from ..job_file import toml_tables
from ..job_shape import Slot, slot_at
from ..job_text import toml_item, toml_table
from ..typed_values import understood
from .blocks import Block, blocks_of, comments_in, indices, text_of

DESIGNERS = "#>"  # begins a comment that Design wrote, and may therefore replace
SUPPLIED = f"  {DESIGNERS} auto"  # ends the line of a key that Design added


class Change(BaseModel):
    """`set` takes a value, or None to remove it. `insert` adds a list's entry; `swap` trades it with the next."""

    action: Literal["set", "insert", "swap"] = "set"
    place: Annotated[tuple[str | Annotated[int, Field(ge=0)], ...], Field(min_length=1, max_length=8)]
    value: Any = None


def _typed(value: Any, slot: Slot, place: Place) -> Any:
    """A list is typed with semicolons. Whatever is not understood is kept as typed, to be marked at its field."""
    if isinstance(value, str) and slot.item and slot.item.kind != "table":
        # A comma with a space after it is no decimal one.
        pieces = re.split(r";|,\s" if slot.item.kind == "number" else ";", value)
        value = [piece.strip() for piece in pieces if piece.strip()]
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


def _in_document(text: str, change: Change) -> str:
    document, place, slot = tomlkit.parse(text), change.place, slot_at(change.place)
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
    return tomlkit.dumps(document)


def line_of(key: str | int) -> re.Pattern[str]:
    return re.compile(rf"(?m)^[ \t]*{re.escape(str(key))}[ \t]*=.*$")


def _in_block(block: Block, change: Change) -> str:
    place = (change.place[0], 0, *change.place[2:]) if block.is_row else change.place
    own = line_of(place[1 + block.is_row])
    body = own.sub(lambda line: line[0].removesuffix(SUPPLIED), block.body)  # the key is the user's from now on
    line = own.search(body)
    if change.value is None and len(place) == 2 + block.is_row and line and comments_in(line[0]):
        return own.sub(r"# \g<0>", body, count=1)  # its comment outlives it
    return _in_document(body + "\n", change.model_copy(update={"place": place})).rstrip()


def _by_blocks(text: str, change: Change) -> str:
    """To tomlkit a comment over a header ends the table before, so on its own it would part the two."""
    blocks, (name, *inner) = blocks_of(text), change.place
    found = indices(blocks, str(name))
    row = inner.pop(0) if inner and isinstance(inner[0], int) else 0
    assert isinstance(row, int)
    if inner:
        blocks[found[row]].body = _in_block(blocks[found[row]], change)
    elif change.action == "swap":
        first, second = found[row], found[row + 1]
        blocks[first], blocks[second] = blocks[second], blocks[first]
    elif change.value is None:
        del blocks[found[row]]
    else:
        place = (name, 0) if change.action == "insert" else (name,)
        body = _in_document("", change.model_copy(update={"place": place})).strip()
        at = found[row] if row < len(found) else found[-1] + 1 if found else len(blocks)
        blocks.insert(at, Block(str(name), change.action == "insert", "", body))
    return text_of(blocks)


def _meaning(text: str) -> dict[str, Any]:
    return {name: table for name, table in toml_tables(text).items() if table != []}


def changed(text: str, change: Change) -> str:
    toml_tables(text)
    misplaced = (LookupError, TypeError, ValueError, AttributeError, AssertionError, TOMLKitError)
    try:
        edited = _in_document(text, change)
        meaning = _meaning(edited)
    except misplaced:
        message = msg("this cannot be changed here. Edit the job file in a text editor.")
        raise refuse(message, *change.place) from None
    with suppress(*misplaced):  # inline tables and dotted keys have no blocks
        if _meaning(tidier := _by_blocks(text, change)) == meaning:
            return tidier
    return edited
