"""From a job to its result and its files. The commands are thin wrappers over these two functions."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from dataclasses import replace
from os import PathLike
from pathlib import Path

from ..analysis.bearing_choice import choose_bearings
from ..analysis.design.designer import Design, design
from ..analysis.diagrams import along_shaft
from ..analysis.moduli import on_solid
from ..analysis.verification import prepare, verify
from ..geometry.findings import Finding, refuse, within
from ..geometry.messages import Language, msg
from ..geometry.model import DENSITY, Shaft
from ..geometry.rules import complete_shaft
from .job import Job
from .job_file import load_job
from .kernel import load_kernel, solid_of, volume_of
from .language import system_language
from .outputs import write_all
from .result import Result
from .sheet_files import SHEET_FORMATS, SheetOrder, draw_sheet, prepare_sheet
from .vetting import vetted_shaft

FILES = {
    "step": ("shaft.step",),
    "dxf": ("drawing.dxf",),
    "svg": ("drawing.svg",),
    "pdf": ("drawing.pdf",),
    "json": ("result.json",),
    "note": ("note.docx", "note.pdf"),
    "html": ("view.html",),
    "assembly": ("assembly.step", "assembly.dxf", "assembly.svg", "assembly.pdf"),
}
FORMATS = tuple(FILES)
USUAL_FORMATS = frozenset(FORMATS) - {"assembly"}
JobOrPath = Job | str | PathLike[str]


def check(job: JobOrPath, lang: Language | None = None) -> Result:
    """Builds the solid and checks it. Draws and writes nothing."""
    return build(job, None, (), lang)


def build(
    job: JobOrPath,
    out: str | PathLike[str] | None = None,
    formats: Iterable[str] | str | None = None,
    lang: Language | None = None,
    *,
    draughtsman: Executor | None = None,
    meanwhile: Callable[[Result], None] | None = None,
) -> Result:
    """Makes the files, and writes them into `out` if that is given. On an InputError nothing is touched.

    `lang` sets both the messages and the sheet. Without it messages follow the system, and the sheet the job.
    A `draughtsman`, an executor of one process, draws the sheet while this process works on the solid.
    `meanwhile` is given the result as it is without the sheet, before the draughtsman is waited for.
    """
    wanted = chosen_formats(formats)
    job = job if isinstance(job, Job) else load_job(job)
    sheet_lang = lang or job.drawing.lang or "ru"
    with job.source.named():
        # What can refuse the job comes before the kernel, which is slow to load.
        job, shaft, findings, designed = resolved(job)
        loading = prepare(shaft, job)
        if "assembly" in wanted and not job.mount:
            raise refuse(msg("an assembly needs the parts on the shaft. Add them as [[mount]] tables."))
        order = _sheet_order(shaft, job, sheet_lang, wanted)
        if order:
            draughtsman.submit(prepare_sheet, order) if draughtsman else prepare_sheet(order)
        load_kernel()
        solid = solid_of(shaft)
        volume = volume_of(solid)
        drawing = draughtsman.submit(draw_sheet, order, volume * DENSITY) if order and draughtsman else None
        checked = verify(shaft, job, loading, on_solid(solid), designed and designed.verification)
        findings = (*findings, *checked.findings)
        result = Result(job, shaft, solid, volume, checked, findings, lang or system_language(), design=designed)
        result = replace(result, diagram=along_shaft(shaft, job, checked))
        files = _solid_files(result, wanted, sheet_lang)
        if meanwhile:
            meanwhile(result)
        if order:
            drawn = drawing.result() if drawing else draw_sheet(order, result.mass)
            result = replace(result, sheet=drawn.sheet, findings=(*findings, *drawn.findings))
            files |= drawn.files
        if "assembly" in wanted:
            from .assembling import assembly_files

            more, faults = assembly_files(result, _title(shaft, sheet_lang), sheet_lang)
            result, files = replace(result, findings=(*result.findings, *faults)), files | more
    if "html" in wanted:
        from .page.html import view_html

        files["view.html"] = view_html(result, files["drawing.svg"], sheet_lang)
    if "json" in wanted:
        files["result.json"] = result.to_json().encode("utf-8")
    files = {name: files[name] for kind in FORMATS if kind in wanted for name in FILES[kind]}
    if out is not None:
        write_all({Path(out) / name: data for name, data in files.items()})
    return replace(result, files=files, folder=None if out is None else Path(out))


def resolved(job: Job) -> tuple[Job, Shaft, list[Finding], "Design[Job] | None"]:
    """The job with its steps designed and its bearings chosen where it leaves them out, and its shaft."""
    if not job.step:
        made = design(job)
        return made.job, made.shaft, [*made.findings, *made.rules], made
    shaft, findings = vetted_shaft(job)
    job, notes = choose_bearings(shaft, job)
    if notes:  # a bearing's type and chamfer decide its seat's tolerances and fillet
        shaft, findings = complete_shaft(job)
    return job, shaft, [*notes, *findings], None


def chosen_formats(formats: Iterable[str] | str | None) -> set[str]:
    if formats is None:
        return set(USUAL_FORMATS)
    words = formats.replace(",", " ").split() or [""] if isinstance(formats, str) else formats
    wanted = {word.lower() for word in words}
    if unknown := sorted(wanted - set(FORMATS)):
        raise refuse(msg("There is no format {name}. Choose from: {known}.", name=repr(unknown[0]), known=FORMATS))
    return wanted | USUAL_FORMATS if wanted == {"assembly"} else wanted


def _title(shaft: Shaft, lang: Language) -> str:
    from ..drawing.wording import clean

    return clean(shaft.part.name) or msg("Shaft").text(lang)


def _sheet_order(shaft: Shaft, job: Job, lang: Language, wanted: set[str]) -> SheetOrder | None:
    formats = SHEET_FORMATS & (wanted | {"svg"} if "html" in wanted else wanted)
    return SheetOrder(shaft, job.drawing, lang, _title(shaft, lang), formats) if formats else None


def _solid_files(result: Result, wanted: set[str], lang: Language) -> dict[str, bytes]:
    """Each writer is imported only if it is wanted."""
    files: dict[str, bytes] = {}
    if "step" in wanted:
        from ..geometry.step_file import step_bytes

        files["shaft.step"] = step_bytes(result.solid, _title(result.shaft, lang))
    if "note" in wanted:
        from ..report.docx_writer import note_docx
        from ..report.note import compose_note
        from ..report.pdf_writer import note_pdf

        reasons = result.design.reasons if result.design else ()
        parts = result.shaft, result.job, result.verification, result.diagram, reasons, result.mass, result.findings
        note = compose_note(*parts, lang)
        with within("part"):
            files["note.docx"], files["note.pdf"] = note_docx(note), note_pdf(note)
    return files
