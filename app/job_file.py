"""Reads a job file."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..geometry.findings import MOST_PROBLEMS, InputError, Problem, refuse
from ..geometry.messages import msg
from .decoding import decoded, read_bytes
from .job import Job, Source
from .job_shape import job_shape
from .lookups import unknown_names
from .mistakes import MISSING, problems_of
from .toml_repair import is_overgrown, repaired
from .typed_values import understood, with_standard_apart

LARGEST_FILE = 1_000_000  # bytes


def load_job(path: str | os.PathLike[str]) -> Job:
    """Raises InputError, naming the file, the line and the remedy."""
    file = Path(path)
    with Source(file).named():
        return parse_job(decoded(read_bytes(file, LARGEST_FILE)), file)


def parse_job(text: str, file: Path | None = None) -> Job:
    """From the text of a job file; `file` is only for messages."""
    source = Source(file, repaired(text))
    with source.named():
        return job_from(toml_tables(source.text)).read_from(source)


def toml_tables(text: str) -> dict[str, Any]:
    """Each faulty line is named and then left out, so that the mistakes after it are found too."""
    if is_overgrown(text):
        raise refuse(msg("it holds far more keys and values than a job can. Is it the right file?"))
    lines, problems = text.split("\n"), []
    while len(problems) < MOST_PROBLEMS:
        try:
            tables = tomllib.loads("\n".join(lines))
        except (ValueError, RecursionError) as error:  # a number of thousands of digits is a plain ValueError
            line = _line_named(str(error), text)
            message = msg(
                'this is not valid TOML ({reason}). Write each key once, as d = 52.5 or name = "text".',
                reason=re.sub(r" \(at .*", "", str(error)),
            )
            problems.append(Problem(message, line=line))
            # Without a header or a bracket, the lines that follow would only show false mistakes.
            if not line or len(text) > LARGEST_FILE / 10 or not re.fullmatch(r"[^\[\]{}]+", lines[line - 1]):
                break
            lines[line - 1] = ""
        else:
            if not problems:
                return tables
            try:
                job_from(tables, on_shaft=False)  # the line left out may have given a step its size
            except InputError as error:
                problems += [problem for problem in error.problems if problem.message != MISSING]
            break
    raise InputError(*problems)


def job_from(tables: dict[str, Any], comma_is_decimal: bool = False, *, on_shaft: bool = True) -> Job:
    """With `on_shaft`, a job that is refused is also searched for the mistakes that show only on the shaft."""
    problems: list[Problem] = []
    tables = with_standard_apart(understood(tables, job_shape(), (), problems, comma_is_decimal))
    unknown = unknown_names(tables)
    try:
        job = Job.model_validate(tables)
    except ValidationError as error:
        better = {problem.place: problem for problem in problems}
        found = {problem.place: better.get(problem.place, problem) for problem in (*unknown, *problems_of(error, Job))}
        raise _with_the_rest(tables, list(found.values()), on_shaft) from None
    if len(unknown) > 1:  # one alone is left to the rules, which find it in its turn
        raise _with_the_rest(tables, unknown, on_shaft)
    return job


def _with_the_rest(tables: dict[str, Any], problems: list[Problem], on_shaft: bool) -> InputError:
    if on_shaft and len(problems) < MOST_PROBLEMS:
        from .vetting import hidden_mistakes

        problems = problems + hidden_mistakes(tables, (problem.place for problem in problems))
    return InputError(*problems[:MOST_PROBLEMS])


def _line_named(reason: str, text: str) -> int | None:
    if reason.endswith("(at end of document)"):
        return text.rstrip().count("\n") + 1
    line = re.search(r"\(at line (\d+)", reason)
    return int(line[1]) if line else None
