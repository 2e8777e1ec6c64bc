"""A whole job, and the way from a mistake in it back to the line of its file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal

from pydantic import Field, PrivateAttr

from ..analysis.spec import LoadedSpec
from ..drawing.options import DrawingSpec
from ..geometry.findings import InputError, Place

HEADER = re.compile(r"""\s*+(\[\[?)([\w.\s"'-]++)\]""")
KEY = re.compile(r"""\s*+([\w. \t"'-]++)=\s*+(\[)?""")
BRACKET = re.compile(r"""[\[\]{}]|"(?:\\.|[^"\\])*+"?|'[^']*+'?|#.*""")  # strings and comments, to pass over them


@dataclass(frozen=True)
class Source:
    file: Path | None = None
    text: str = ""

    @cached_property
    def _lines(self) -> dict[Place, int]:
        """The first line that names each place."""
        lines: dict[Place, int] = {}
        counts: dict[Place, int] = {}
        table: Place = ()
        listing: Place = ()  # a list of inline tables that is still open
        depth = entry = 0
        for number, line in enumerate(self.text.split("\n"), 1):
            if not line:
                continue
            found: Place = ()
            if header := HEADER.match(line):
                table, depth = (), 0
                names = _names(header[2])
                for level, name in enumerate(names, 1):
                    table = (*table, name)
                    if level == len(names) and header[1] == "[[":
                        counts[table] = counts.get(table, -1) + 1
                    table = (*table, counts[table]) if table in counts else table
                found = table
            elif key := KEY.match(line):
                found = (*table, *_names(key[1]))
                listing, depth, entry = found if key[2] else (), 0, 0
            for size in range(len(found)):
                lines.setdefault(found[: size + 1], number)
            for mark in BRACKET.findall(line) if listing and not header else ():
                if mark == "{" and depth == 1:
                    lines.setdefault((*listing, entry), number)
                    entry += 1
                depth += (mark in "[{") - (mark in "]}")
        return lines

    def line_of(self, place: Place) -> int | None:
        """The line that names the most of this place."""
        return next(filter(None, (self._lines.get(place[:size]) for size in range(len(place), 0, -1))), None)

    @contextmanager
    def named(self) -> Iterator[None]:
        """Adds the file and the line to input errors raised inside."""
        try:
            yield
        except InputError as error:
            problems = (
                p if p.file else replace(p, file=self.file, line=p.line or self.line_of(p.place))
                for p in error.problems
            )
            raise InputError(*sorted(problems, key=lambda problem: problem.line or 0)) from None


def _names(dotted: str) -> list[str]:
    return [name.strip(" \t\"'")[:60] for name in dotted.split(".")[:10]]


class Job(LoadedSpec):
    format: Literal[1] = 1
    drawing: DrawingSpec = Field(default_factory=DrawingSpec.model_construct)
    _source: Source = PrivateAttr(default=Source())

    @property
    def source(self) -> Source:
        return self._source

    def read_from(self, source: Source) -> "Job":
        job = self.model_copy()
        job._source = source
        return job
