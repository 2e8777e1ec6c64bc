"""Recovers a job from a solid that was modelled elsewhere."""

from dataclasses import dataclass
from typing import Any

import cadquery as cq
import numpy as np
from pydantic import ValidationError

from ..features import SIDES
from ..findings import Finding, InputError, Place, refuse
from ..messages import Message, msg
from ..model import Shaft
from ..rules import complete_shaft
from ..solid import build_solid
from ..spec import ShaftSpec
from .comparing import lost_faces
from .contour import contour_of
from .cutting import add_cuts
from .drilling import hole_tables
from .patches import Patch, patches_on_axis
from .roles import guess_roles
from .turning import steps_of

DROPPABLE = ("key", "slot", "grooves", "holes", "spline")


@dataclass(frozen=True)
class Recognised:
    tables: dict[str, Any]  # of a job
    shaft: Shaft
    volume: float  # of the model, mm³
    rebuilt_volume: float
    lost: tuple[Message, ...]  # one for each face that the rebuilt solid lacks
    findings: tuple[Finding, ...]


def _dropped(tables: dict[str, Any], place: Place) -> bool:
    """Takes out a feature that the rules refuse. Its faces are then named as lost."""
    match place:
        case ("step", int(index), str(key), *rest) if key in tables["step"][index]:
            step = tables["step"][index]
            if key in SIDES and step[key] != "none":
                step[key] = "none"
            elif key in ("grooves", "holes") and rest and len(step[key]) > 1:
                del step[key][rest[0]]
            elif key in DROPPABLE:
                del step[key]
                step.pop(f"{key}_length", None)
                step["role"] = "free" if key == "spline" else step["role"]
            else:
                return False
        case ("ends", str(side), *_) if tables["ends"][side] != "none":
            tables["ends"][side] = "none"
        case ("bore", *_) if tables.pop("bore", None):
            tables["ends"] = dict.fromkeys(SIDES, "none")
        case _:
            return False
    return True


def _completed(tables: dict[str, Any]) -> tuple[Shaft, list[Finding]]:
    while True:
        try:
            return complete_shaft(ShaftSpec.model_validate(tables))
        except ValidationError as error:
            place, reason = (
                error.errors()[0]["loc"],
                msg("a job takes up to 200 steps, of ⌀6 to ⌀500 and 0.5 mm or longer. Is the file's unit right?"),
            )
        except InputError as error:
            place, reason = error.problems[0].place, error.problems[0].message
        if not _dropped(tables, place):
            step = place[1] + 1 if len(place) > 1 and isinstance(place[1], int) else 1
            raise refuse(msg("a job cannot describe this shaft. Step {n}: {reason}", n=step, reason=reason))


def _named(patch: Patch) -> Message:
    (low, high), radii = patch.span, np.hypot(*patch.nodes.T[1:])
    return msg(
        "face {number}, {kind}: x {low} to {high}, {near} to {far} mm from the axis",
        number=patch.number,
        kind=msg("flat") if patch.flat_normal is not None else msg("turned") if patch.is_turned else msg("curved"),
        low=round(low, 1),
        high=round(high, 1),
        near=round(float(radii.min()), 1),
        far=round(float(radii.max()), 1),
    )


def recognise(solid: cq.Solid) -> Recognised:
    patches, unsampled = patches_on_axis(solid.copy())
    contour = contour_of(patches)
    steps = steps_of(contour.outline)
    if not steps:
        raise refuse(msg("this part is not a shaft: it has no cylinder or cone."))
    turns, in_plane = add_cuts(steps, patches)
    guess_roles(steps)
    tables = hole_tables(contour) | {"step": steps}
    shaft, findings = _completed(tables)
    rebuilt = build_solid(shaft)
    lost = [_named(patch) for patch in sorted(lost_faces(patches, turns, shaft, rebuilt), key=lambda p: p.span)]
    lost += [msg("face {number}, which could not be measured", number=number) for number in unsampled]
    if not in_plane:
        message = msg("The model's keyways lie at different angles; the job puts them on one line.")
        findings.append(Finding("keyways-turned", "warning", message))
    return Recognised(tables, shaft, solid.Volume(), rebuilt.Volume(), tuple(lost), tuple(findings))
