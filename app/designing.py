"""The design command: a brief in, a commented job file out."""

from dataclasses import dataclass
from itertools import islice
from math import inf
from os import PathLike
from pathlib import Path

from ..analysis.design.designer import Design, checked, design
from ..analysis.design.optimiser import Search
from ..geometry.findings import Finding, InputError, Problem
from ..geometry.messages import Language, Message, msg
from .job import Job
from .job_file import load_job
from .job_text import job_text
from .language import system_language
from .outputs import write_all
from .pipeline import JobOrPath, check
from .result import Result

MOST_CONFIRMED = 8  # shafts built, when the handbook's moduli have flattered the lightest ones


@dataclass(frozen=True)
class Designed:
    job: Job
    text: str  # of the job file
    findings: tuple[Finding, ...]
    summary: tuple[Message, ...]
    before: Result | None = None  # on the solid; only when optimised
    after: Result | None = None

    @property
    def ok(self) -> bool:
        return not any(finding.severity == "error" for finding in self.findings)


def design_job(
    job: JobOrPath, out: str | PathLike[str] | None = None, optimise: bool = False, lang: Language | None = None
) -> Designed:
    """Lays out a job that has no steps, and keeps those of one that has. Only optimising loads the CAD kernel."""
    job, lang = job if isinstance(job, Job) else load_job(job), lang or system_language()
    if out and job.source.file and Path(out).resolve() == job.source.file.resolve():
        raise InputError(Problem(msg("this would replace the assignment itself. Name another file."), file=Path(out)))
    with job.source.named():
        made = checked(job) if job.step else design(job)
        before = after = search = None
        if optimise:
            search, before = Search(job, made), check(made.job, lang)
            made, after = _optimised(search, made, before)
    assert made.verification
    findings = (*made.findings, *(after.findings if after else (*made.rules, *made.verification.findings)))
    summary = [msg("Steps: {sizes}.", sizes=tuple(step.d for step in made.shaft.steps if step.main))]
    summary += [_weighed(name, result) for name, result in ((msg("Before"), before), (msg("After"), after)) if result]
    if after and after is before:
        summary.append(msg("No lighter shaft passes with the sizes that may change. Pinned parts and lengths stay."))
    if search and not search.is_complete:
        summary.append(msg("There were too many sizes to try them all, so a lighter shaft may exist. Pin some."))
    text = job_text(made.job, made.reasons, lang)
    if out:
        write_all({Path(out): text.encode("utf-8")})
    return Designed(made.job, text, findings, tuple(summary), before, after)


def _optimised(search: Search[Job], start: Design[Job], before: Result) -> tuple[Design[Job], Result]:
    for made in islice(search.lightest(), MOST_CONFIRMED) if before.verification.loading else ():
        if before.ok and search.volume(made) >= search.volume(start):
            break
        result = check(made.job, before.lang)
        if result.ok and (result.mass < before.mass or not before.ok):
            return made, result
    return start, before


def _weighed(name: Message, result: Result) -> Message:
    weakest, material = result.verification.weakest, result.shaft.material
    return msg(
        "{name}: {mass} kg, least S = {s}, steel {steel}.",
        name=name,
        mass=round(result.mass, 2),
        s=round(weakest.s.value if weakest else inf, 2),
        steel=tuple(filter(None, (material.grade, material.hardening and material.hardening.kind))),
    )
