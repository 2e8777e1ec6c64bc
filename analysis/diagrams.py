"""Forces, stress, safety factor and deflection along the whole shaft."""

from dataclasses import dataclass
from math import hypot, sqrt

from ..geometry.model import Shaft
from .factors import between
from .moduli import handbook
from .places import Finder
from .spec import LoadedSpec
from .strength import SectionCheck, check_section
from .verification import Verification

POINTS = 90  # evenly along the shaft, besides those at the loads and the checked sections


@dataclass(frozen=True)
class Station:
    """Forces are those of the reported load case; stress and S, of the worst. An x at a load comes twice."""

    x: float
    shear_y: float
    shear_z: float
    moment_y: float
    moment_z: float
    bending: float
    torque: float
    equivalent_moment: float  # by the manual's (3.7)
    deflection: float
    stress: float  # equivalent, at the nominal load
    s: float


def along_shaft(shaft: Shaft, spec: LoadedSpec, checked: Verification) -> list[Station]:
    """Between the checked sections the moduli are the handbook's."""
    if not (checked.loading and checked.stiffness):
        return []
    cases, line = checked.loading.cases, checked.stiffness.line
    beam, finder, measure = cases[0].beam, Finder(shaft, spec), handbook(spec)
    known: dict[float, SectionCheck] = {}
    for section in sorted(checked.sections, key=lambda section: -section.s.value):
        known[section.place.at] = section
    loaded = {load.at for load in (*beam.loads, *beam.reactions)}
    edges = {x + side for step in shaft.steps[1:] for x in (step.x,) for side in (-0.02, 0.02)}
    stations = []
    for x in sorted(
        {*(round(shaft.length * i / POINTS, 2) for i in range(POINTS)), shaft.length, *loaded, *edges, *known}
    ):
        place = finder.at(min(max(x, 0), shaft.length))
        section = known.get(x) or check_section(place, measure(place), cases, shaft.material, spec)
        sag = hypot(between(x, line.xs, line.y), between(x, line.xs, line.z))
        stress = section.peak_stress.value / spec.duty.overload
        for side in ("left", "right") if x in loaded else ("left",):
            f = beam.internal(x, side)
            forces = (f.shear_y, f.shear_z, f.moment_y, f.moment_z, f.bending, f.torque)
            stations.append(Station(x, *forces, sqrt(f.bending**2 + 0.75 * f.torque**2), sag, stress, section.s.value))
    return stations
