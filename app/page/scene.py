"""What the viewer shows of a result, as JSON. Every text in it is plain text."""

from functools import lru_cache
from math import isfinite
from typing import Any

import cadquery as cq

from ...analysis.torque import GEARS
from ...analysis.verification import causes
from ...geometry.bearings import bearing_of
from ...geometry.findings import gravest_first
from ...geometry.mesh import half_of, mesh_of
from ...geometry.messages import Language
from ...geometry.model import Shaft
from ..result import Result, tidy
from ..verdict import figures, shown_factor, verdict


def scene(result: Result, svg: bytes, lang: Language, half: bool = True) -> dict[str, Any]:
    shaft, checked, data = result.shaft, result.verification, result.to_dict()
    beam = checked.loading and checked.loading.cases[0].beam
    least = result.job.check.s
    findings = gravest_first(result.findings)
    sections = [
        {
            "name": s.name,
            "at": s.place.at,
            "s": shown_factor(s.s.value, least),
            "causes": [c.text(lang) for c in causes(s)],
        }
        for s in checked.sections
        if isfinite(s.s.value)
    ]
    return tidy(
        {
            "name": shaft.part.name,
            "ok": result.ok,
            "verdict": verdict(result).text(lang),
            "figures": [line.text(lang) for line in figures(result)],
            "findings": [{"severity": f.severity, "text": f.message.text(lang), "at": f.at} for f in findings],
            "sections": sections,
            "required": least,
            "length": shaft.length,
            "steps": data["shaft"]["steps"],
            "mounts": data["mounts"],
            "diagram": data["diagram"],
            "loads": [{"at": load.at, "force": list(load.force)} for load in (beam.loads if beam else ())],
            "supports": [{"at": load.at, "force": list(load.force)} for load in (beam.reactions if beam else ())],
            "ghosts": _ghosts(result),
            "keywaysUp": shaft.keyways_up,
            "sheet": _sheet(result, svg),
        }
    ) | meshes(result.solid, shaft, half)


@lru_cache(maxsize=1)
def meshes(solid: cq.Solid, shaft: Shaft, half: bool) -> dict[str, Any]:
    return {"whole": mesh_of(solid, shaft), "half": mesh_of(half_of(solid, shaft), shaft) if half else None}


def _ghosts(result: Result) -> list[dict[str, Any]]:
    """Rings that stand for the mounted parts; where the job gives no size, a likely one."""
    ghosts = []
    for mount in result.job.mount:
        step, bearing = result.shaft.step_at(mount.at), bearing_of(mount)
        if step.gear:
            continue
        if mount.kind == "bearing":
            width, outer = (bearing.width, bearing.outer_d) if bearing else (0.4 * step.d, 1.8 * step.d)
        else:
            width = mount.hub_length or min(step.length, 2 * step.d)
            outer = mount.pitch_diameter or (3 if mount.kind in GEARS else 2) * step.d
        ghosts.append({"kind": mount.kind, "at": mount.at, "width": width, "inner": step.d, "outer": outer})
    return ghosts


def _sheet(result: Result, svg: bytes) -> dict[str, Any]:
    """`marks` pairs the shaft's x with the SVG's, at each place between which the two run in proportion."""
    sheet, length = result.sheet, result.shaft.length
    assert sheet
    left, axis_y = sheet.of_kind("main")[0].origin
    places = [0, *(x for span in sheet.axis.breaks for x in span), length]
    marks = sorted([length - x if sheet.flipped else x, left + sheet.axis(x)] for x in places)
    return {"svg": svg.decode("utf-8"), "marks": marks, "axisY": sheet.size[1] - axis_y, "scale": sheet.axis.scale}
