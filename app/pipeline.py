"""From a job to its result and its files. The commands are thin wrappers over these two functions."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..analysis.bearing_choice import choose_bearings
from ..analysis.design.designer import Design, design
from ..analysis.loading import Loading
from ..analysis.moduli import on_solid
from ..analysis.verification import prepare, verify
from ..geometry.findings import Finding, refuse, within
from ..geometry.messages import Language, msg
from ..geometry.model import Shaft
from ..geometry.rules import complete_shaft
from .job import Job
from .job_file import load_job
from .kernel import load_kernel, solid_of
from .language import system_language
from .outputs import write_all
from .result import Result

FORMATS = ("step", "dxf", "svg", "pdf", "json", "note")
SHEET_FORMATS = {"dxf", "svg", "pdf"}
JobOrPath = Job | str | PathLike[str]


def check(job: JobOrPath, lang: Language | None = None) -> Result:
    """Builds the solid and checks it. Draws and writes nothing."""
    return build(job, None, (), lang)


def build(
    job: JobOrPath,
    out: str | PathLike[str] | None = None,
    formats: Iterable[str] | str | None = None,
    lang: Language | None = None,
) -> Result:
    """Makes the files, and writes them into `out` if that is given. On an InputError nothing is touched.

    `lang` sets both the messages and the sheet. Without it messages follow the system, and the sheet the job.
    """
    wanted = chosen_formats(formats)
    job = job if isinstance(job, Job) else load_job(job)
    sheet_lang = lang or job.drawing.lang or "ru"
    # All that can refuse the job comes before the kernel, which is slow to load.
    with job.source.named():
        job, shaft, findings, designed = resolved(job)
        loading = prepare(shaft, job)
        layout = None
        if wanted & SHEET_FORMATS:
            from ..drawing.compose import lay_out_sheet

            layout = lay_out_sheet(shaft, job.drawing, sheet_lang)
    result = replace(_checked(job, shaft, loading, findings, lang or system_language()), design=designed)
    if layout:
        from ..drawing.check import check_sheet

        sheet = layout.finished(result.mass)
        result = replace(result, sheet=sheet, findings=(*result.findings, *check_sheet(sheet)))
    result = replace(result, files=_files(result, wanted, sheet_lang))
    if out is None:
        return result
    write_all({Path(out) / name: data for name, data in result.files.items()})
    return replace(result, folder=Path(out))


def resolved(job: Job) -> tuple[Job, Shaft, list[Finding], "Design[Job] | None"]:
    """The job with its steps designed and its bearings chosen where it leaves them out, and its shaft."""
    if not job.step:
        made = design(job)
        return made.job, made.shaft, [*made.findings, *made.rules], made
    shaft, findings = complete_shaft(job)
    job, notes = choose_bearings(shaft, job)
    if notes:  # a bearing's type and chamfer decide its seat's tolerances and fillet
        shaft, findings = complete_shaft(job)
    return job, shaft, [*notes, *findings], None


def chosen_formats(formats: Iterable[str] | str | None) -> set[str]:
    if formats is None:
        return set(FORMATS)
    words = formats.replace(",", " ").split() or [""] if isinstance(formats, str) else formats
    wanted = {word.lower() for word in words}
    if unknown := sorted(wanted - set(FORMATS)):
        raise refuse(msg("There is no format {name}. Choose from: {known}.", name=repr(unknown[0]), known=FORMATS))
    return wanted


def _checked(job: Job, shaft: Shaft, loading: Loading | None, findings: list[Finding], lang: Language) -> Result:
    load_kernel()
    with job.source.named():
        solid = solid_of(shaft)
    verification = verify(shaft, job, loading, on_solid(solid))
    return Result(job, shaft, solid, solid.Volume(), verification, (*findings, *verification.findings), lang)


def _files(result: Result, wanted: set[str], lang: Language) -> dict[str, bytes]:
    """Each writer is imported only if it is wanted."""
    from ..drawing.wording import clean

    files: dict[str, bytes] = {}
    name, sheet = clean(result.shaft.part.name) or msg("Shaft").text(lang), result.sheet
    if "step" in wanted:
        from ..geometry.step_file import step_bytes

        files["shaft.step"] = step_bytes(result.solid, name)
    if sheet and "dxf" in wanted:
        from ..drawing.writers.dxf import dxf_bytes

        files["drawing.dxf"] = dxf_bytes(sheet, result.job.drawing.font)
    if sheet and "svg" in wanted:
        from ..drawing.writers.svg import svg_bytes

        files["drawing.svg"] = svg_bytes(sheet, name)
    if sheet and "pdf" in wanted:
        from ..drawing.writers.pdf import pdf_bytes

        files["drawing.pdf"] = pdf_bytes(sheet, name)
    if "note" in wanted:
        from ..report.docx_writer import note_docx
        from ..report.note import compose_note
        from ..report.pdf_writer import note_pdf

        reasons = result.design.reasons if result.design else ()
        note = compose_note(
            result.shaft, result.job, result.verification, result.diagram, reasons, result.mass, result.findings, lang
        )
        with result.job.source.named(), within("part"):
            files["note.docx"], files["note.pdf"] = note_docx(note), note_pdf(note)
    if "json" in wanted:
        files["result.json"] = result.to_json().encode("utf-8")
    return files
