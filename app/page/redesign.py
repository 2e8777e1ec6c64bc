"""Design and Optimise, written into the user's own text."""

import re
from contextlib import suppress
from typing import Any

from ...geometry.findings import InputError, Place
from ...geometry.messages import Language, Message
from ..designing import design_job
from ..job_file import parse_job, toml_tables
from ..job_shape import job_shape
from ..toml_repair import repaired
from ..typed_values import understood
from .blocks import Block, blocks_of, comments_in, indices, text_of
from .editing import DESIGNERS, SUPPLIED, Change, changed, line_of

SET_ASIDE = f"{DESIGNERS} for Design: "  # a key that only a job without steps may have


def _tables(text: str) -> dict[str, Any]:
    return understood(toml_tables(text), job_shape(), (), [])


def _as_assigned(text: str) -> str:
    """Takes back what an earlier Design did outside the steps, which would otherwise pin the next one."""
    if DESIGNERS not in text:  # steps by hand: their bearings go with them
        for number, mount in enumerate(parse_job(text).mount if parse_job(text).step else ()):
            if mount.designation and not mount.bearing:
                text = changed(text, Change(place=("mount", number, "designation")))
    return re.sub(rf"(?m)^.*{SUPPLIED}$\n?|^{SET_ASIDE}", "", text)


def _marked(text: str, place: Place, form: str) -> str:
    """Rewrites the key's line, if it has one of its own."""
    blocks = blocks_of(text)
    with suppress(IndexError):
        block = blocks[indices(blocks, str(place[0]))[int(place[1]) if len(place) == 3 else 0]]
        block.body = line_of(place[-1]).sub(form, block.body, count=1)
    return text_of(blocks)


def _followed(text: str, place: Place, old: dict[str, Any], new: dict[str, Any]) -> str:
    """Touches only the keys that differ."""
    for key in old | new:
        here, assigned = (*place, key), place[0] != "step"
        if old.get(key) == new.get(key):
            continue
        if key not in new and assigned:
            text = _marked(text, here, rf"{SET_ASIDE}\g<0>")
        was_supplied = _marked(text, here, "").count(SUPPLIED) < text.count(SUPPLIED)
        text = changed(text, Change(place=here, value=new.get(key)))
        if key in new and assigned and (key not in old or was_supplied):
            text = _marked(text, here, rf"\g<0>{SUPPLIED}")
    return text


def _reasons(block: Block) -> str:
    return "".join(f"\n{DESIGNERS}{comment[1:]}" for comment in comments_in(block.body))


def _with_reasons(text: str, designed: str) -> str:
    blocks, made = blocks_of(text), [block for block in blocks_of(designed) if block.name == "step"]
    for index, new in zip(indices(blocks, "step"), made, strict=False):
        header, _, keys = re.sub(rf"\n{DESIGNERS}.*", "", blocks[index].body).partition("\n")
        blocks[index].body = f"{header}{_reasons(new)}\n{keys}"
    return text_of(blocks)


def _without_steps(text: str) -> tuple[str, list[str]]:
    """And the user's comments that stood among them."""
    blocks = blocks_of(text)
    bare = text_of([block for block in blocks if block.name != "step"])
    bare = changed(bare, Change(place=("step",)))
    kept = comments_in(bare)
    return bare, [line for line in comments_in(text) if line not in kept and not line.startswith(DESIGNERS)]


def _merged(text: str, designed: str) -> str:
    old, new = _tables(text), _tables(designed)
    if len(old.get("step", ())) != len(new["step"]):
        text, orphans = _without_steps(text)
        old.pop("step", None)
        text += "".join(f"\n{line}" for line in orphans) + "\n"
    for name, table in new.items():
        own = old.get(name)
        if isinstance(table, dict):
            text = _followed(text, (name,), own or {}, table)
        elif isinstance(table, list):
            for number, row in enumerate(table):
                if own and number < len(own):
                    text = _followed(text, (name, number), own[number], row)
                else:
                    text = changed(text, Change(action="insert", place=(name, number), value=row))
    return _with_reasons(text, designed)


def designed(text: str, optimise: bool, lang: Language) -> tuple[str, tuple[Message, ...]]:
    """Design starts from the assignment alone; Optimise starts from the steps, if there are any."""
    text = brief = repaired(text)
    if not optimise:
        with suppress(InputError):  # a mistake in the steps does not matter, as they are laid out afresh
            text = _as_assigned(text)
        brief = _without_steps(text)[0]
    made = design_job(parse_job(brief), None, optimise, lang)
    with suppress(InputError):
        merged = _merged(text, made.text)
        if parse_job(merged).model_dump() == made.job.model_dump():
            return merged, made.summary
    own = [line for line in comments_in(text) if not line.startswith(DESIGNERS)]
    return "".join(f"{line}\n" for line in own) + made.text, made.summary
