"""The assembly's files."""

from ..analysis.loading import Loading
from ..analysis.torque import GEARS
from ..drawing.assembly import assembly_name, assembly_sheet
from ..drawing.wording import Wording
from ..drawing.writers.dxf import dxf_bytes
from ..drawing.writers.pdf import pdf_bytes
from ..drawing.writers.svg import svg_bytes
from ..geometry.assembly import Assembly, assemble
from ..geometry.assembly.solids import assembly_step, named_solids
from ..geometry.assembly.wheels import Mesh
from ..geometry.findings import Finding
from ..geometry.messages import Language
from .result import Result


def meshes_of(loading: Loading | None) -> dict[int, Mesh]:
    """A bevel wheel is pushed away from its cone's apex."""
    forces = loading.cases[0].forces if loading else {}
    return {
        number: Mesh(2 * part.arm, part.mount.apex or ("left" if part.fa.value >= 0 else "right"))
        for number, part in forces.items()
        if part.mount.kind in GEARS and part.mount.kind != "worm"
    }


def assembly_of(result: Result) -> Assembly:
    return assemble(result.shaft, result.job.mount, meshes_of(result.verification.loading))


def assembly_files(result: Result, shaft_name: str, lang: Language) -> tuple[dict[str, bytes], list[Finding]]:
    assembly = assembly_of(result)
    sheet, faults = assembly_sheet(assembly, lang)
    name = assembly_name(assembly, Wording(lang))
    files = {
        "assembly.step": assembly_step(named_solids(assembly, result.solid, shaft_name, lang), name),
        "assembly.dxf": dxf_bytes(sheet, result.job.drawing.font),
        "assembly.svg": svg_bytes(sheet, name),
        "assembly.pdf": pdf_bytes(sheet, name),
    }
    return files, [*assembly.findings, *faults]
