"""The design rules: from each step's role, diameter and length to a complete shaft."""

from collections.abc import Callable

from ..findings import Finding, Mistakes, refuse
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


def complete_shaft(
    spec: ShaftSpec, more: Callable[[Shaft, Mistakes], None] | None = None
) -> tuple[Shaft, list[Finding]]:
    """The shaft with every detail filled in, and what the rules have to say about it.

    An InputError lists all that the rules refuse. `more` may add to it; it gets the shaft less the refused features.
    """
    if not spec.step:
        raise refuse(msg("the job has no steps. List them from left to right, each as a [[step]] table."))
    draft, material, left, right = Draft(spec), None, None, None
    mistakes = draft.mistakes
    lay_out(draft)
    whole = not mistakes.problems  # without one of its steps, nothing on the shaft has a place
    if whole:
        for rule in (Draft.seat_mounts, add_surfaces, add_corners, add_keyways, add_cuts, add_zones, add_tolerances):
            rule(draft)
        if not mistakes.problems:
            judge(draft)
        with mistakes.noted():
            left, right = end_holes(draft)
    with mistakes.noted():
        material = choose_material(draft)
    if not whole:
        mistakes.raise_any()
    part = spec.part
    shaft = Shaft(
        Part(part.name, part.designation, part.author, part.checker, part.organisation),
        material or choose_material(Draft(ShaftSpec())),  # any will do for `more`
        tuple(draft.steps),
        left,
        right,
        part.ra or SURFACES.named("surface", "general")["ra"],
        needs_keyways_up(draft, left, right),
    )
    if more:
        more(shaft, mistakes)
    mistakes.raise_any()
    return shaft, list(dict.fromkeys(draft.findings))
