"""The first critical speed in the note: Rayleigh's estimate from static deflections, then the check's own value."""

from itertools import pairwise

from ..analysis.elastic import Mode, divided, elastic_line, lowest_mode
from ..analysis.factors import between
from ..analysis.loading import Loading
from ..analysis.quantity import Quantity, derive
from ..analysis.spec import LoadedSpec
from ..analysis.statics import Load, solve
from ..analysis.stiffness import DISC_DIAMETER, RESONANCE, Stiffness, mass_working, pieces_of
from ..geometry.messages import Figures, msg
from ..geometry.model import DENSITY, Shaft
from ..geometry.spec import HUB_DIAMETER
from .document import Note, at_most
from .formula import Fixed, rounded
from .loads import KINDS
from .worksheet import Worksheet, column, fixed, total

GRAVITY = Fixed("g", 9.81, "m/s²")
LUMPS = 8  # equal lengths of the shaft, each with its mass at its middle
RAYLEIGH = "30 / pi * sqrt(10**6 * g * work / inertia)"  # with deflections in µm


def _static(shaft: Shaft, found: Stiffness, mode: Mode, supports: tuple[float, float], shear: bool) -> Worksheet:
    """Each weight acts the way that its place moves in the lowest mode, so an overhang's acts upward."""
    edges = [shaft.length * index / LUMPS for index in range(LUMPS + 1)]
    middles = [round((low + high) / 2, 1) for low, high in pairwise(edges)]
    pieces = divided(shaft, [*supports, *edges, *middles, *(x for x, _ in found.masses)])
    lumps = [
        (x, DENSITY * sum(p.area * (p.right - p.left) for p in pieces if low <= (p.left + p.right) / 2 < high))
        for x, (low, high) in zip(middles, pairwise(edges), strict=True)
    ]
    lumps = sorted((x, rounded(mass, 4)) for x, mass in (*lumps, *found.masses) if mass)
    ways = [1 if between(x, mode.xs, mode.shape) >= 0 else -1 for x, _ in lumps]
    loads = tuple(Load(x, (0.0, way * mass * GRAVITY.value, 0.0)) for (x, mass), way in zip(lumps, ways, strict=True))
    line = elastic_line(pieces, solve(loads, *supports), shear)
    masses = [Fixed("m", mass, "kg") for _, mass in lumps]
    sags = [Quantity("y", 1000 * way * line.y[line.node(x)], "µm") for (x, _), way in zip(lumps, ways, strict=True)]
    pairs = list(zip(masses, column(sags, 4), strict=True))
    terms = [
        column([derive(symbol, formula, unit, m=m, y=y) for m, y in pairs], 4)
        for symbol, formula, unit in (("my", "m * y", "kg·µm"), ("my²", "m * y**2", "kg·µm²"))
    ]
    given = [[fixed(Quantity("x", x, "mm"), 3) for x, _ in lumps], masses, [y for _, y in pairs]]
    return Worksheet([str(number) for number in range(1, len(lumps) + 1)], given, terms)


def _masses(note: Note, shaft: Shaft, loading: Loading) -> None:
    mounts = [forces.mount for _, forces in sorted(loading.cases[0].forces.items())]
    masses = [(mount, mass) for mount in mounts if (mass := mass_working(shaft, mount)).value]
    if any(mass.formula for _, mass in masses):
        note.text(
            msg(
                "A part whose mass is not given is taken as a steel hub of width b and diameter D₁, with a disc half "
                "as wide out to D₂. Unless the part's sizes say otherwise, D₁ = {hub}d and D₂ = {disc}d.",
                hub=HUB_DIAMETER,
                disc=DISC_DIAMETER,
            )
        )
    for mount, mass in masses:
        note.values(msg("Mass of the {kind} at x = {x} mm", kind=KINDS[mount.kind], x=mount.at), mass)


def critical_speed(note: Note, shaft: Shaft, spec: LoadedSpec, loading: Loading, found: Stiffness) -> None:
    note.forget()
    note.heading(msg("Critical speed"), 2)
    _masses(note, shaft, loading)
    supports, shear = (loading.supports[0].at, loading.supports[1].at), spec.check.shear
    mode = lowest_mode(pieces_of(shaft, loading), supports, list(found.masses), shear)
    sheet = _static(shaft, found, mode, supports, shear)
    note.text(
        msg(
            "The supports are rigid. The shaft's own mass is gathered at the middles of {count} equal lengths. Each "
            "weight acts the way that its place moves in the lowest mode, and y is the deflection that way under all "
            "the weights, found as above.",
            count=LUMPS,
        )
    )
    sheet.table(note, msg("Masses and static deflections"))
    work, inertia = map(total, sheet.terms)
    estimate = derive("n_R", RAYLEIGH, "rpm", g=GRAVITY, work=work, inertia=inertia)
    note.work(msg("Rayleigh's estimate"), estimate)
    # The mode's deflections are in mm under 1 N per kg; the note's, in µm under g.
    scale = 1000 * GRAVITY.value
    work, inertia = Quantity("Σmuy", scale * mode.work, "kg·µm"), Quantity("Σmy²", scale**2 * mode.inertia, "kg·µm²")
    critical = derive("n_кр", RAYLEIGH, "rpm", g=GRAVITY, work=work, inertia=inertia)
    note.work(
        msg(
            "The check refines it with {count} masses. Each weight is multiplied by u, its last deflection over the "
            "largest, and the deflections are found again until the result settles. The last round gives",
            count=len(mode.xs),
        ),
        critical,
    )
    off = Figures(round(100 * abs(estimate.value / critical.value - 1), 1))
    note.text(msg("The estimate differs from this by {share} %.", share=off))
    if speed := spec.duty.shaft_speed:
        share = derive("k", "n / critical", n=Quantity("n", speed, "rpm"), critical=critical)
        note.sources["[k]"] = "?"
        note.work(msg("Margin from resonance"), share, against=at_most(share, "[k]", RESONANCE[0]))
