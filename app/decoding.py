"""Reads a user's file, in whichever encoding Windows saved it."""

import codecs
import os
import re
from pathlib import Path

from ..geometry.findings import InputError, Problem
from ..geometry.messages import msg

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What other code pages turn into when read as Windows-1251: letters of other languages (DOS), a Cyrillic letter
# inside a Latin word (Western), and capitals after a small letter (KOI8).
NOT_RUSSIAN = re.compile(r"[\x00-\x08ЂЃѓЉЊЌЋЏђљњќћџЎўЈҐЄЇІіґєјЅѕї¤¦¬®]|[a-z]{2}[а-я]|[а-я][a-z]{2}|\b[а-я][А-Я]{2,}\b")


def read_bytes(file: Path, most: int) -> bytes:
    try:
        with file.open("rb") as stream:
            data = stream.read(most + 1)
    except FileNotFoundError:
        raise InputError(Problem(msg("there is no such file. Check its name and folder."), file=file)) from None
    except (OSError, ValueError) as error:
        if os.path.isdir(file):  # noqa: PTH112 (Path.is_dir may itself raise); Windows reports only "Permission denied"
            raise InputError(Problem(msg("this is a folder. Name a file in it."), file=file)) from None
        reason = getattr(error, "strerror", None) or str(error)
        message = msg("it cannot be read ({reason}). Name a file that you may read.", reason=reason)
        raise InputError(Problem(message, file=file)) from None
    if len(data) > most:
        raise InputError(Problem(msg("it is larger than {size} MB. Is it the right file?", size=most / 1e6), file=file))
    return data


def decoded(data: bytes) -> str:
    """UTF-8, UTF-16 with or without its mark, or Windows-1251 if that reads as Russian."""
    marked = next((name for mark, name in MARKS if data.startswith(mark)), None)
    if not marked and data.count(0) > len(data) / 5:
        marked = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(marked or "utf-8", "replace").count("\n") + 1
        # Pairs of bytes that are UTF-8's Cyrillic letters betray a file of mixed encodings.
        if not marked and not re.search(rb"(?:[\xd0\xd1][\x80-\xbf]){2}", data):
            text = data.decode("cp1251", "replace")
            if not (odd := NOT_RUSSIAN.search(text) or re.search("\ufffd", text)):
                return text
            line = text.count("\n", 0, odd.start()) + 1
    raise InputError(Problem(msg("it is not text in UTF-8, UTF-16 or Windows-1251. Save it as UTF-8."), line=line))
