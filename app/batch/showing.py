"""A batch on the console."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

from ...geometry.messages import Language, msg
from .summary import VERDICTS, Outcome

MOST_LISTED = 20


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """On the error stream, and only once there is something to count."""
    bar = Progress(BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), console=Console(stderr=True))
    task = bar.add_task("")

    def show(done: int, total: int) -> None:
        bar.update(task, completed=done, total=total)
        bar.start()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()


def print_outcomes(outcomes: list[Outcome], folder: Path, lang: Language) -> None:
    for outcome in [outcome for outcome in outcomes if not outcome.ok][:MOST_LISTED]:
        print(f"{outcome.name}: {VERDICTS[outcome.verdict].text(lang)}. {outcome.remarks}")
    counts = Counter(outcome.verdict for outcome in outcomes)
    print(", ".join(f"{word.text(lang)}: {counts[name]}" for name, word in VERDICTS.items() if counts[name]))
    print(msg("Written to {file}.", file=folder / "summary.csv").text(lang))
