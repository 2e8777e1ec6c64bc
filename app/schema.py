"""The JSON Schema of a job file, for editors that complete and check TOML."""

import json
from typing import Any

from pydantic import BaseModel

from .job import Job
from .job_shape import Slot, job_shape
from .keys import label_of

SHORT_FORMS = {"key", "left", "right", "guide", "hardening", "grooves", "holes"}
QUANTITY = {"type": "string", "pattern": r"^\D{0,3}\d"}  # "2,2 кН"


def _as_typed(schema: dict[str, Any], name: str, slot: Slot) -> dict[str, Any]:
    """Adds the other ways in which a value may be written. TOML has no null."""
    ways = [way for way in schema.pop("anyOf", []) if way != {"type": "null"}]
    about = {key: value for key in ("default", "title") if (value := schema.pop(key, None)) is not None}
    ways = ways or [schema]
    if slot.kind in ("number", "whole"):
        ways.append(QUANTITY)
    elif slot.kind == "text":
        ways.append({"type": "integer"})
    elif slot.item and slot.item.kind == "number":
        schema["items"] = {"anyOf": [schema["items"], QUANTITY]}
    elif name in SHORT_FORMS and (table := slot.item or slot).kind == "table":
        kinds = table.keys["kind"].choices if "kind" in table.keys else ()
        short = [{"enum": [True, False, *kinds]}, *([schema["items"]] if slot.item else [])]
        ways += short
        if slot.item:
            schema["items"] = {"anyOf": short}
    if name != "format":
        label = label_of(slot.model, name)
        about["title"] = f"{label.text('en')} / {label.text('ru')}" + f", {slot.unit}" * bool(slot.unit)
    return about | (ways[0] if len(ways) == 1 else {"anyOf": ways})


def _slots(table: Slot) -> dict[type[BaseModel], dict[str, Slot]]:
    found: dict[type[BaseModel], dict[str, Slot]] = {}
    for name, slot in table.keys.items():
        found.setdefault(slot.model, {})[name] = slot
        if name != "tolerances":
            found = _slots(slot.item or slot) | found
    return found


def schema_text() -> str:
    schema = Job.model_json_schema()
    for model, slots in _slots(job_shape()).items():
        properties = schema["$defs"].get(model.__name__, schema)["properties"]
        properties |= {name: _as_typed(properties[name], name, slot) for name, slot in slots.items()}
    schema |= {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A shaftcad job"}
    return json.dumps(schema, ensure_ascii=False, indent=1) + "\n"
