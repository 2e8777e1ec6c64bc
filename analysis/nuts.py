"""How hard the nut or screw on a shaft's end may be tightened: lesson 2 of the practicum."""

from dataclasses import dataclass

from ..geometry.features import SIDES, Side, TappedHole, Thread
from ..geometry.findings import Finding
from ..geometry.messages import msg
from ..geometry.model import Shaft
from ..geometry.table import Table
from .factors import FOLDER, between
from .quantity import Quantity, derive
from .spec import CheckSpec

NUTS = Table("nuts", "1 [3]", FOLDER)


@dataclass(frozen=True)
class Tightening:
    side: Side
    d: float
    thread: Thread
    force: Quantity
    torque: Quantity
    crushing: Quantity
    shear: Quantity
    findings: tuple[Finding, ...] = ()


def _proportional(d: float, column: str) -> float:
    return d * between(d, NUTS.column("d"), [row[column] / row["d"] for row in NUTS])


def tightening(
    d: float, thread: Thread, stress: float, friction: float
) -> tuple[Quantity, Quantity, Quantity, Quantity]:
    """The force that brings the core to `stress`, the torque for it, and the thread's crushing and shear stresses."""
    size, pitch, f = Quantity("d", d, "mm"), Quantity("P", thread.pitch, "mm"), Quantity("f", friction)
    minor = derive("d_1", "d - 1.0825 * P", "mm", d=size, P=pitch)
    mean = derive("d_2", "d - 0.6495 * P", "mm", d=size, P=pitch)
    force = derive("F_зат", "pi * d1**2 * s / (4 * 1.3)", "N", d1=minor, s=Quantity("σ_эк", stress, "MPa"))
    face = derive(
        "D_ср", "0.5 * (D + d + 0.5)", "mm", D=Quantity("D_1", _proportional(d, "face"), "mm", NUTS.title), d=size
    )
    lead, rub = derive("ψ", "atan(P / (pi * d2))", "°", P=pitch, d2=mean), derive("φ", "atan(f / cos(30))", "°", f=f)
    formula = "0.0005 * F * d2 * (D / d2 * f + tan(psi + phi))"
    torque = derive("T_зав", formula, "N·m", F=force, d2=mean, D=face, f=f, psi=lead, phi=rub)
    height = Quantity("H", _proportional(d, "height"), "mm", NUTS.title)
    crushing = derive("σ_см", "F / (pi * d2 * 0.541 * H)", "MPa", F=force, d2=mean, H=height)
    return force, torque, crushing, derive("τ", "F / (pi * d1 * H * 0.87 * 0.6)", "MPa", F=force, d1=minor, H=height)


def tighten_ends(shaft: Shaft, asked: CheckSpec) -> tuple[Tightening, ...]:
    found = []
    for side, step in zip(SIDES, (shaft.steps[0], shaft.steps[-1]), strict=True):
        hole = shaft.hole(side)
        d, thread = (hole.d, hole.thread) if isinstance(hole, TappedHole) else (step.d, step.thread)
        if thread is None:
            continue
        findings = []
        if step.thread and asked.nut_stress > shaft.material.sigma_y:
            message = msg(
                "Tightening to {stress} MPa would stretch the thread, which yields at {limit}. Lower nut_stress.",
                stress=asked.nut_stress,
                limit=shaft.material.sigma_y,
            )
            findings.append(Finding("nut", "error", message, step.middle))
        found.append(
            Tightening(side, d, thread, *tightening(d, thread, asked.nut_stress, asked.nut_friction), tuple(findings))
        )
    return tuple(found)
