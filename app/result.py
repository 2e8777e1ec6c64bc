"""What a run gives back, and result.json."""

import json
from dataclasses import dataclass, field, fields
from itertools import groupby
from math import hypot, isfinite
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis.bearing_life import BearingCheck
from ..analysis.design.designer import Design
from ..analysis.diagrams import Station
from ..analysis.joints import JointCheck
from ..analysis.reliability import Reliability
from ..analysis.strength import SectionCheck
from ..analysis.verification import Verification, compare_methods
from ..geometry.findings import Finding
from ..geometry.messages import Language
from ..geometry.model import DENSITY, Shaft, Step
from .job import Job

if TYPE_CHECKING:
    import cadquery as cq

    from ..drawing.sheet import Sheet

RESULT_FORMAT = 1


@dataclass(frozen=True)
class Result:
    job: Job
    shaft: Shaft
    solid: "cq.Solid" = field(repr=False)
    volume: float  # mm³
    verification: Verification
    findings: tuple[Finding, ...]
    lang: Language  # of the messages
    sheet: "Sheet | None" = None
    files: dict[str, bytes] = field(default_factory=dict, repr=False)  # by name
    folder: Path | None = None  # where they were written
    design: Design[Job] | None = field(default=None, repr=False)  # if the job had no steps
    diagram: list[Station] = field(default_factory=list, repr=False)

    @property
    def ok(self) -> bool:
        return not any(finding.severity == "error" for finding in self.findings)

    @property
    def mass(self) -> float:
        """In kg."""
        return self.volume * DENSITY

    @property
    def bearing_life(self) -> float | None:
        """The shortest, in hours."""
        lives = (rated.life.value for rated in self.verification.bearings if rated and rated.life)
        return min(filter(isfinite, lives), default=None)

    def compare(self) -> dict[str, list[float | None]]:
        """S of each section, by each method."""
        compared = compare_methods(self.shaft, self.job, self.verification)
        return tidy({name: [section.s.value for section in sections] for name, sections in compared.items()})

    def to_dict(self) -> dict[str, Any]:
        """The contents of result.json."""
        shaft, checked = self.shaft, self.verification
        steps = [_step(list(pieces), shaft.ra) for _, pieces in groupby(shaft.steps, lambda step: step.number)]
        whole = {
            "format": RESULT_FORMAT,
            "ok": self.ok,
            "shaft": {"length": shaft.length, "volume": self.volume, "mass": self.mass, "steps": steps},
            "mounts": self._mounts(),
            "supports": self._supports(),
            "sections": [_section(section) for section in checked.sections],
            "stiffness": self._stiffness(),
            "nuts": [
                {"side": nut.side, "d": nut.d, "force": nut.force.value, "torque": nut.torque.value}
                for nut in checked.nuts
            ],
            "reliability": checked.reliability and _reliability(checked.reliability),
            "diagram": {f.name: [getattr(station, f.name) for station in self.diagram] for f in fields(Station)},
            "joints": [_joint(joint) for joint in checked.joints],
            "findings": [
                {"code": finding.code, "severity": finding.severity, "message": finding.message.text(self.lang)}
                for finding in self.findings
            ],
        }
        return tidy(whole)

    def to_json(self, compare: bool = False) -> str:
        return (
            json.dumps(self.to_dict() | ({"compare": self.compare()} if compare else {}), ensure_ascii=False, indent=2)
            + "\n"
        )

    def _mounts(self) -> list[dict[str, Any]]:
        forces = self.verification.loading.cases[0].forces if self.verification.loading else {}
        couplings = {
            chosen.mount: {
                "coupling": {"type": chosen.type, "torque": chosen.rating, "name": chosen.name.text(self.lang)}
            }
            for chosen in self.verification.couplings
            if chosen.name
        }
        return [
            {"kind": mount.kind, "at": mount.at}
            | {name: getattr(forces[number], name).value if number in forces else 0.0 for name in ("ft", "fr", "fa")}
            | couplings.get(number, {})
            for number, mount in enumerate(self.job.mount)
        ]

    def _supports(self) -> list[dict[str, Any]]:
        checked = self.verification
        if not (checked.loading and checked.stiffness):
            return []
        reactions = checked.loading.cases[0].beam.reactions
        return [
            {
                "at": load.at,
                "force": list(load.force),
                "radial": hypot(*load.force[1:]),
                "slope": slope,
                "bearing": rated and _bearing(rated),
            }
            for load, slope, rated in zip(reactions, checked.stiffness.slopes, checked.bearings, strict=True)
        ]

    def _stiffness(self) -> dict[str, Any] | None:
        stiffness = self.verification.stiffness
        return stiffness and {
            **{
                name: getattr(stiffness, name)
                for name in ("deflection_max", "deflection_at", "twist", "critical_speed")
            },
            "limits": [
                {name: getattr(limit, name) for name in ("code", "at", "value", "allowed", "unit")}
                for limit in stiffness.limits
            ],
        }


def _bearing(rated: BearingCheck) -> dict[str, Any]:
    loads = {name: getattr(rated, name).value for name in ("radial", "axial", "load", "revolutions", "static_load")}
    bearing = rated.bearing
    return {
        "designation": bearing.designation,
        "life": rated.life and rated.life.value,
        "type": bearing.type,
        "c": bearing.c,
        "c0": bearing.c0,
    } | loads


def _reliability(found: Reliability) -> dict[str, Any]:
    return {
        "probability": found.probability,
        "least_d": found.least_d.value,
        "sections": [
            {
                "name": section.name,
                "at": section.place.at,
                "quantile": chance.quantile.value,
                "probability": chance.probability,
            }
            for section, chance in found.sections
        ],
        "joints": [
            {"step": joint.step.number + 1, "fit": joint.fit, "probability": joint.probability}
            | {name: getattr(joint, name).value for name in ("interference", "pressure", "torque", "hub_stress")}
            | {"better_fit": joint.better and joint.better.fit}
            for joint in found.joints
        ],
    }


def _joint(joint: JointCheck) -> dict[str, Any]:
    return {
        "step": joint.step.number + 1,
        "kind": "spline" if joint.step.spline else "key",
        "crushing": joint.crushing.value,
        "allowed_crushing": joint.allowed_crushing,
        "shear": joint.shear.value,
        "allowed_shear": joint.allowed_shear,
    }


def _step(pieces: list[Step], general_ra: float) -> dict[str, Any]:
    """One step of the job, whatever surfaces it became."""
    step = next(piece for piece in pieces if piece.main)
    key = step.keyway if step.keyway and step.keyway.kind != "washer" else None
    return {
        "role": step.role,
        "x": pieces[0].x,
        "d": step.d,
        "length": sum(piece.length for piece in pieces),
        "fit": step.thread.fit if step.thread else step.fit,
        "ra": step.ra or general_ra,
        "key": key and {name: getattr(key, name) for name in ("kind", "b", "h", "t1", "length", "x")},
    }


def _section(section: SectionCheck) -> dict[str, Any]:
    place, moduli = section.place, section.moduli
    return {
        "name": section.name,
        "at": place.at,
        "d": place.d,
        "causes": list(dict.fromkeys(notch.cause for notch in place.notches)),
        "bending": section.bending.value,
        "torque": section.torque.value,
        "area": moduli.area.value,
        "w": moduli.w.value,
        "wk": moduli.wk.value,
    } | {name: getattr(section, name).value for name in ("s_sigma", "s_tau", "s", "s_yield", "peak_stress")}


def tidy(value: Any) -> Any:
    """Nine figures, so that no rounding noise shows; an unbounded number is null."""
    if isinstance(value, dict):
        return {key: tidy(item) for key, item in value.items()}
    if isinstance(value, list):
        return [tidy(item) for item in value]
    if isinstance(value, float):
        return float(f"{round(value, 10):.9g}") + 0.0 if isfinite(value) else None
    return value
