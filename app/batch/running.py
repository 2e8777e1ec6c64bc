"""Builds the variants on all cores."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from importlib.metadata import version
from math import floor, isfinite
from os import PathLike
from os.path import realpath
from pathlib import Path

from ...geometry.findings import InputError, Problem
from ...geometry.messages import Language, msg
from ..decoding import read_bytes
from ..job_file import LARGEST_FILE
from ..job_text import job_text
from ..kernel import use_one_core
from ..outputs import write_all
from ..pipeline import build, chosen_formats
from ..verdict import shown_factor
from ..workers import cores, one_worker
from .journal import Journal
from .summary import Outcome, summary_csv, summary_xlsx
from .variants import Variant, read_variants

SUMMARIES = {"summary.csv": summary_csv, "summary.xlsx": summary_xlsx}


@dataclass(frozen=True)
class Order:
    folder: Path
    formats: tuple[str, ...]
    lang: Language | None


def build_variant(variant: Variant, order: Order) -> Outcome:
    lang = order.lang or "ru"
    try:
        job = variant.job()
        use_one_core()
        result = build(job, None, order.formats, order.lang)
        files = dict(result.files)
        if variant.line:  # so that the row can be worked on by itself
            files["job.toml"] = job_text(result.job, result.design.reasons if result.design else (), lang).encode(
                "utf-8"
            )
        write_all({order.folder / variant.name / name: data for name, data in files.items()})
    except InputError as error:
        problems = (p if p.file else replace(p, file=variant.file, line=variant.line) for p in error.problems)
        return Outcome(variant.name, "bad", remarks=" ".join(problem.text(lang) for problem in problems))
    weakest, life = result.verification.weakest, result.bearing_life
    remarks = (
        f.message.text(lang) for severity in ("error", "warning") for f in result.findings if f.severity == severity
    )
    return Outcome(
        variant.name,
        "fails" if not result.ok else "passes" if result.verification.loading else "unchecked",
        round(result.mass, 2),
        shown_factor(weakest.s.value, result.job.check.s) if weakest and isfinite(weakest.s.value) else None,
        life and floor(life),
        " ".join(remarks),
        tuple(files),
    )


def _digest(variant: Variant, order: Order, release: str) -> str:
    content: object = (variant.cells, variant.template, variant.comma_is_decimal)
    if variant.line is None:
        with suppress(InputError):
            content = read_bytes(variant.file, LARGEST_FILE)
    return sha256(ascii((content, order.formats, order.lang, release)).encode()).hexdigest()


def outcomes_of(
    variants: list[Variant], order: Order, count: int, work: Callable[[Variant, Order], Outcome] = build_variant
) -> Iterator[Outcome]:
    """As they finish. Each worker is a pool of its own with one variant at a time, so a crash costs only that one."""
    waiting = variants[::-1]
    idle = [one_worker() for _ in range(min(count, len(waiting)))]
    busy: dict[Future[Outcome], tuple[ProcessPoolExecutor, Variant]] = {}
    try:
        while waiting or busy:
            while waiting and idle:
                worker = idle.pop()
                try:
                    future = worker.submit(work, waiting[-1], order)
                    busy[future] = worker, waiting.pop()
                except BrokenExecutor:
                    worker.shutdown()
                    idle.append(one_worker())
            for future in wait(busy, 1, FIRST_COMPLETED).done:  # Windows notices Ctrl+C only between waits
                worker, variant = busy.pop(future)
                idle.append(worker)
                if error := future.exception():
                    message = msg(
                        "shaftcad failed on this variant ({reason}). Build it alone to see more.", reason=repr(error)
                    )
                    yield Outcome(variant.name, "bad", remarks=message.text(order.lang or "ru"))
                else:
                    yield future.result()
    finally:
        for worker in (*idle, *(worker for worker, _ in busy.values())):
            worker.shutdown(wait=False, cancel_futures=True)


def build_batch(
    inputs: Iterable[str | PathLike[str]],
    out: str | PathLike[str],
    formats: Iterable[str] | str | None = None,
    lang: Language | None = None,
    template: str | PathLike[str] | None = None,
    workers: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Outcome]:
    """Writes a folder for each variant, and the summary. A script must call this under `if __name__ == "__main__"`."""
    order = Order(Path(out), tuple(sorted(chosen_formats(formats))), lang)
    variants = read_variants(map(Path, inputs), Path(template) if template else None)
    summaries = {realpath(order.folder / name) for name in SUMMARIES}
    for file in {variant.file for variant in variants}:
        if realpath(file) in summaries:
            raise InputError(Problem(msg("the summary would replace this table. Name another folder."), file=file))
    journal, release = Journal(order.folder), version("shaftcad")
    digests = {variant.name: _digest(variant, order, release) for variant in variants}
    done = {name: found for name, digest in digests.items() if (found := journal.finished(name, digest))}

    def sum_up() -> list[Outcome]:
        outcomes = [done[name] for name in digests if name in done]
        write_all({order.folder / name: write(outcomes, lang or "ru") for name, write in SUMMARIES.items()})
        return outcomes

    sum_up()  # finds now, not at the end, a folder that cannot be written or a summary that Excel holds
    progress(len(done), len(variants))
    try:
        for outcome in outcomes_of([v for v in variants if v.name not in done], order, workers or cores()):
            done[outcome.name] = outcome
            journal.note(digests[outcome.name], outcome)
            progress(len(done), len(variants))
    finally:
        outcomes = sum_up()
    return outcomes
