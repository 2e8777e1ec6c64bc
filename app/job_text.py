"""Writes a job as TOML, with a comment on where each designed size came from."""

from typing import Any

import tomlkit
from tomlkit.items import Table

from ..analysis.design.parts import Reason
from ..analysis.working import plain_working
from ..geometry.messages import Language, Message, msg
from .job import Job

ORDER = (
    "part",
    "material",
    "duty",
    "bearings",
    "design",
    "check",
    "reliability",
    "drawing",
    "bore",
    "ends",
    "step",
    "mount",
)


def toml_item(value: Any, short: bool = True) -> Any:
    """Nested tables go inline, and whole numbers lose their point."""
    if isinstance(value, dict):
        if short and list(value) == ["kind"]:
            return value["kind"]
        table = tomlkit.inline_table()
        table.update({key: toml_item(item) for key, item in value.items()})
        return table
    if isinstance(value, list | tuple):
        array = tomlkit.array()
        array.extend(map(toml_item, value))
        return array
    return int(value) if isinstance(value, float) and value.is_integer() else value


def toml_table(keys: dict[str, Any], comments: tuple[str, ...] = ()) -> Table:
    table = tomlkit.table()
    for comment in comments:
        table.add(tomlkit.comment(comment))
    for key, value in keys.items():
        table.add(key, toml_item(value))
    return table


def job_text(
    job: Job, reasons: tuple[tuple[Reason, ...], ...] = (), lang: Language = "en", heading: tuple[Message, ...] = ()
) -> str:
    """Only what was given or designed is written, so that the rules go on supplying the rest after an edit."""
    tables = job.model_dump(exclude_unset=True, exclude_none=True)
    document = tomlkit.document()
    if reasons and not heading:
        heading = (msg("Laid out by shaftcad. Edit it freely; positions count from the shaft's left end."),)
    for line in heading:
        document.add(tomlkit.comment(line.text(lang)))
    document.add("format", job.format)
    for name in dict.fromkeys((*ORDER, *tables)):
        value = tables.get(name)
        if value and isinstance(value, dict):
            document.add(name, toml_table(value))
        elif value and isinstance(value, tuple):
            rows = tomlkit.aot()
            for index, keys in enumerate(value):
                why = reasons[index] if name == "step" and reasons else ()
                lines = [
                    text for r in why for text in (r.working and plain_working(r.working, lang), r.text.text(lang))
                ]
                rows.append(toml_table(keys, tuple(filter(None, lines))))
            document.add(name, rows)
    return tomlkit.dumps(document)
