"""What shaftcad has to say about a job: findings on a shaft that was built, errors on input that cannot be."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, get_args

from .messages import Language, Message, msg

MOST_PROBLEMS = 30  # reported at once
Severity = Literal["error", "warning", "note"]
Place = tuple[str | int, ...]  # the way to a key of the job: ("step", 1, "key", "length"); indexes count from 0


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    message: Message
    at: float | None = None  # where along the shaft, if anywhere


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: get_args(Severity).index(finding.severity))


@dataclass(frozen=True)
class Problem:
    """One mistake in the input. The message ends with the remedy."""

    message: Message
    place: Place = ()
    file: Path | None = None
    line: int | None = None

    def text(self, lang: Language = "en") -> str:
        where = [str(self.file)] if self.file else []
        if self.line:
            where.append(msg("line {line}", line=self.line).text(lang))
        if self.place:
            where.append(_place_text(self.place))
        return ": ".join(filter(None, [", ".join(where), self.message.text(lang)]))


def _place_text(place: Place) -> str:
    table, *rest = place
    if rest and isinstance(rest[0], int):
        head = f"[[{table}]] {rest[0] + 1}"
        rest = rest[1:]
    else:
        head = f"[{table}]"
    keys = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in rest)
    return f"{head}, {keys.lstrip('.')}" if keys else head


class InputError(ValueError):
    """Input that shaftcad cannot use. Nothing has been written."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def text(self, lang: Language = "en") -> str:
        return "\n".join(problem.text(lang) for problem in self.problems)

    def __str__(self) -> str:
        return self.text()


def refuse(message: Message, *place: str | int) -> InputError:
    return InputError(Problem(message, place))


@contextmanager
def within(*place: str | int) -> Iterator[None]:
    """Puts `place` in front of the place of any input error raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(*(replace(p, place=place + p.place) for p in error.problems)) from None


class Mistakes:
    """Gathers the input errors of parts that do not depend on one another, to report them together."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    @contextmanager
    def noted(self, *place: str | int) -> Iterator[None]:
        """Like `within`, but an error ends only this block."""
        try:
            with within(*place):
                yield
        except InputError as error:
            self.problems += [problem for problem in error.problems if problem not in self.problems]

    def concern(self, *place: str | int) -> bool:
        return any(problem.place[: len(place)] == place for problem in self.problems)

    def raise_any(self) -> None:
        if self.problems:
            raise InputError(*self.problems[:MOST_PROBLEMS])
