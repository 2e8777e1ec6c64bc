"""Chooses an elastic coupling for each shaft end that has one, from the practicum's tables 7 and 8."""

from dataclasses import dataclass
from math import pi

from ..geometry.findings import Finding
from ..geometry.messages import Message, msg
from ..geometry.model import Shaft
from ..geometry.table import Table
from .factors import FOLDER
from .loading import Loading
from .quantity import Quantity, derive
from .spec import LoadedSpec

COUPLINGS = Table("couplings", "", FOLDER)


@dataclass(frozen=True)
class Coupling:
    mount: int  # its number in the job
    torque: Quantity  # that it must carry
    type: str | None = None  # None: the tables have none
    rating: float | None = None  # N·m
    name: Message | None = None
    findings: tuple[Finding, ...] = ()


def choose_couplings(shaft: Shaft, spec: LoadedSpec, loading: Loading) -> tuple[Coupling, ...]:
    """The weakest that carries the torque, takes the end's diameter and stands the speed; pin couplings first."""
    chosen, speed = [], (spec.duty.shaft_speed or 0) * pi / 30
    for number, forces in sorted(loading.cases[0].forces.items()):
        mount, step = forces.mount, shaft.step_at(forces.mount.at)
        if mount.kind != "coupling" or mount.coupling == "none" or step.spline:
            continue
        factor, carried = Quantity("K_р", mount.service_factor), Quantity("T", abs(forces.torque), "N·m")
        torque = derive("T_р", "K * T", "N·m", K=factor, T=carried)
        strong = [
            r
            for r in COUPLINGS
            if mount.coupling in (None, r.text("type")) and r["torque"] >= torque.value and r["speed"] >= speed
        ]
        row = next((row for row in strong if step.d in map(float, row.text("bores").split())), None)
        if row is None:
            message = msg(
                "The tables have no elastic coupling for {torque} N·m on {d} mm at this speed. "
                "Change the end's diameter, or choose a coupling of another kind.",
                torque=round(torque.value),
                d=step.d,
            )
            finding = Finding("no-coupling", "warning" if mount.coupling else "note", message, mount.at)
            chosen.append(Coupling(number, torque, findings=(finding,)))
            continue
        if row.text("type") == "pin":
            name = msg("pin-and-bush coupling {torque}-{d} GOST 21424-93", torque=row["torque"], d=step.d)
        else:
            name = msg("toroidal coupling {torque}-{d} GOST 20884-93", torque=row["torque"], d=step.d)
        chosen.append(Coupling(number, torque, row.text("type"), row["torque"], name))
    return tuple(chosen)
