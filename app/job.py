"""A whole job, and the way from a mistake in it back to the line of its file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from pydantic import Field, PrivateAttr

from ..analysis.spec import LoadedSpec
from ..drawing.options import DrawingSpec
from ..geometry.findings import InputError, Place

HEADER = re.compile(r"\s*(\[\[?)\s*([\w.\s\"'-]+?)\s*\]")
KEY = re.compile(r"\s*([\w.\"'-]+)\s*=")


@dataclass(frozen=True)
class Source:
    file: Path | None = None
    text: str = ""

    def line_of(self, place: Place) -> int | None:
        """The line that names the most of this place."""
        counts: dict[Place, int] = {}
        table: Place = ()
        best: tuple[int, int | None] = (0, None)
        for number, line in enumerate(self.text.split("\n"), 1):
            if header := HEADER.match(line):
                table = ()
                names = _names(header[2])
                for depth, name in enumerate(names, 1):
                    table = (*table, name)
                    if depth == len(names) and header[1] == "[[":
                        counts[table] = counts.get(table, -1) + 1
                    table = (*table, counts[table]) if table in counts else table
                found = table
            elif key := KEY.match(line):
                found = (*table, *_names(key[1]))
            else:
                continue
            shared = min(len(found), len(place))
            if found[:shared] == place[:shared] and shared > best[0]:
                best = (shared, number)
        return best[1]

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
            raise InputError(*problems) from None


def _names(dotted: str) -> list[str]:
    return [name.strip(" \t\"'") for name in dotted.split(".")]


class Job(LoadedSpec):
    format: Literal[1] = 1
    drawing: DrawingSpec = Field(default_factory=DrawingSpec)
    _source: Source = PrivateAttr(default=Source())

    @property
    def source(self) -> Source:
        return self._source

    def read_from(self, source: Source) -> "Job":
        job = self.model_copy()
        job._source = source
        return job
