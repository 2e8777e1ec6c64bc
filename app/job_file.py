"""Reads a job file."""

import os
import re
import tomllib
from pathlib import Path

from pydantic import ValidationError

from ..geometry.findings import InputError, Problem
from ..geometry.messages import msg
from .job import Job, Source
from .mistakes import problems_of

LARGEST_FILE = 1_000_000  # bytes


def load_job(path: str | os.PathLike[str]) -> Job:
    """Raises InputError, naming the file, the line and the remedy."""
    file = Path(path)
    with Source(file).named():
        return parse_job(_decoded(read_bytes(file, LARGEST_FILE)), file)


def parse_job(text: str, file: Path | None = None) -> Job:
    """From the text of a job file; `file` is only for messages."""
    source = Source(file, text)
    with source.named():
        try:
            return Job.model_validate(tomllib.loads(text)).read_from(source)
        except ValidationError as error:
            raise InputError(*problems_of(error, Job)) from None
        except (ValueError, RecursionError) as error:  # a number of thousands of digits is a plain ValueError
            message = msg(
                'this is not valid TOML ({reason}). Write each key once, as d = 52.5 or name = "text".',
                reason=re.sub(r" \(at .*", "", str(error)),
            )
            raise InputError(Problem(message, line=_line_named(str(error), text))) from None


def _line_named(reason: str, text: str) -> int | None:
    if reason.endswith("(at end of document)"):
        return text.rstrip().count("\n") + 1
    line = re.search(r"\(at line (\d+)", reason)
    return int(line[1]) if line else None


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


def _decoded(data: bytes) -> str:
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError(Problem(msg("it is not UTF-8 text. Save it as UTF-8."))) from None
