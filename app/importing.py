"""The import command: a STEP file in, a commented job file out."""

from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from ..analysis.design.parts import Reason
from ..geometry.findings import Finding, InputError, Problem, refuse
from ..geometry.messages import Figures, Language, Message, msg
from .decoding import read_bytes
from .job import Job, Source
from .job_text import job_text
from .kernel import load_kernel
from .language import system_language
from .outputs import write_all
from .workers import one_worker

LARGEST_STEP_FILE = 20_000_000  # bytes
SAME_VOLUME = 0.05  # per cent


@dataclass(frozen=True)
class Imported:
    text: str  # of the job file
    volume: float  # of the model, mm³
    rebuilt_volume: float
    lost: tuple[Message, ...]  # the faces that the job does not describe
    findings: tuple[Finding, ...]

    @property
    def difference(self) -> float:
        """In per cent of the model's volume."""
        return 100 * (self.rebuilt_volume / self.volume - 1)

    @property
    def ok(self) -> bool:
        return not self.lost and abs(self.difference) <= SAME_VOLUME

    @property
    def summary(self) -> tuple[Message, ...]:
        more, share = round(self.rebuilt_volume - self.volume, 1), Figures(round(self.difference, 4), 2)
        volume = msg(
            "The rebuilt solid differs from the model by {volume} mm³, or {share} %.", volume=more, share=share
        )
        faces = (
            msg("Faces not understood, and so not in the job: {count}.", count=len(self.lost))
            if self.lost
            else msg("Every face was understood.")
        )
        return volume, faces, *self.lost


def imported(data: bytes, name: str, lang: Language) -> Imported:
    load_kernel()
    from ..geometry.recognition import recognise
    from ..geometry.recognition.reading import read_solid

    found = recognise(read_solid(data))
    job = Job.model_validate({"part": {"name": name[:40]}, "material": {"grade": "45"}} | found.tables)
    # A rule that is broken by a guessed role is no error yet.
    findings = tuple(replace(f, severity="warning") if f.severity == "error" else f for f in found.findings)
    made = Imported("", found.volume, found.rebuilt_volume, found.lost, findings)
    heading = (
        msg("Recovered from a STEP file. The sizes are the model's; the steel is not in it, so check the grade."),
        msg("Fits and roughness follow from the roles. For the strength check, add [duty] and the [[mount]] tables."),
        *made.summary,
    )
    guess = Reason(msg("The role is a guess."))
    return replace(made, text=job_text(job, ((guess,),) * len(job.step), lang, heading))


def imported_apart(data: bytes, name: str, lang: Language) -> Imported:
    """In a process of its own, since a damaged file can bring the kernel down."""
    with one_worker() as worker:
        try:
            return worker.submit(imported, data, name, lang).result()
        except BrokenExecutor:
            raise refuse(msg("the STEP file is damaged or cut short. Export the part again.")) from None


def import_step(
    file: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    lang: Language | None = None,
    *,
    apart: bool = False,
) -> Imported:
    """Never replaces a file. With `apart`, a script must call this under `if __name__ == "__main__"`."""
    path = Path(file)
    if out and Path(out).exists():
        raise InputError(Problem(msg("this file exists already. Name another with -o."), file=Path(out)))
    with Source(path).named():
        made = (imported_apart if apart else imported)(
            read_bytes(path, LARGEST_STEP_FILE), path.stem, lang or system_language()
        )
    if out:
        write_all({Path(out): made.text.encode("utf-8")})
    return made
