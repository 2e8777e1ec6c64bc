"""The design rules: from each step's role, diameter and length to a complete shaft."""

from ..findings import Finding, refuse
from ..messages import msg
from ..model import Part, Shaft
from ..spec import ShaftSpec
from ..standards import SURFACES
from .corners import add_corners
from .cuts import add_cuts
from .draft import Draft
from .end_holes import end_holes, needs_keyways_up
from .judge import judge
from .keyways import add_keyways
from .material import add_zones, choose_material
from .steps import lay_out
from .surfaces import add_surfaces
from .tolerances import add_tolerances


def complete_shaft(spec: ShaftSpec) -> tuple[Shaft, list[Finding]]:
    """The shaft with every detail filled in, and what the rules have to say about it."""
    if not spec.step:
        raise refuse(msg("the job has no steps. List them from left to right, each as a [[step]] table."))
    draft = Draft(spec)
    for rule in (lay_out, Draft.seat_mounts, add_surfaces, add_corners, add_keyways, add_cuts, add_zones):
        rule(draft)
    add_tolerances(draft)
    judge(draft)
    left, right = end_holes(draft)
    part = spec.part
    shaft = Shaft(
        Part(part.name, part.designation, part.author, part.checker, part.organisation),
        choose_material(draft),
        tuple(draft.steps),
        left,
        right,
        part.ra or SURFACES.named("surface", "general")["ra"],
        needs_keyways_up(draft, left, right),
    )
    return shaft, list(dict.fromkeys(draft.findings))
