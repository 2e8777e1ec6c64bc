"""The elastic line of the stepped shaft, and its first critical speed. mm, N, MPa."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from math import hypot, pi, sqrt

from ..geometry.model import DENSITY, Shaft
from .statics import Beam, Load, solve

E, G = 2.1e5, 8.1e4
SHEAR_FACTOR = 0.9  # of a round section, in Timoshenko's beam
PIECES = 40  # at least so many along the shaft


@dataclass(frozen=True)
class Piece:
    """A length of shaft with one section. Keyways and narrow grooves do not count."""

    left: float
    right: float
    area: float
    inertia: float


@dataclass(frozen=True)
class ElasticLine:
    """At the pieces' ends: deflections in mm, the sections' turns and the twist in radians."""

    xs: list[float]
    y: list[float]
    z: list[float]
    turn_y: list[float]
    turn_z: list[float]
    twist: list[float]

    def node(self, x: float) -> int:
        return min(bisect_left(self.xs, x - 1e-6), len(self.xs) - 1)

    def deflection(self, x: float) -> float:
        return hypot(self.y[self.node(x)], self.z[self.node(x)])

    def slope(self, x: float) -> float:
        return hypot(self.turn_y[self.node(x)], self.turn_z[self.node(x)])


@dataclass(frozen=True)
class Mode:
    """The lowest mode of bending: the deflections under forces of at most 1 N per kg, and Rayleigh's two sums."""

    xs: list[float]
    shape: list[float]
    work: float  # Σ F y, N·mm
    inertia: float  # Σ m y², kg·mm²

    @property
    def speed(self) -> float:
        return sqrt(1000 * self.work / self.inertia) * 30 / pi


def core(shaft: Shaft, x: float) -> tuple[float, float, float]:
    """The diameter that bends, the bore in it, and a worm's tip diameter or 0."""
    x = min(max(x, 0.0), shaft.length)
    step = shaft.step_at(x)
    d = step.spline.inner_d if step.spline else 2 * step.core_radius(x)
    return d, min(shaft.bore_at(x), 0.99 * d), step.d if step.role == "worm" else 0.0


def divided(shaft: Shaft, points: list[float]) -> list[Piece]:
    """With a node at each of `points`. A reaction may lie a little beyond an end; the end step then runs on to it."""
    marks = sorted({round(x, 6) for x in (0, *points, *(step.end for step in shaft.steps), *shaft.hole_changes())})
    pieces = []
    for low, high in pairwise(marks):
        count = int((high - low) / shaft.length * PIECES) + 1
        for index in range(count):
            left, right = (low + (high - low) * share / count for share in (index, index + 1))
            d, bore, tip = core(shaft, (left + right) / 2)
            # A worm's thread stiffens it (example 5.4 of the text on gear forces and bearings).
            thread = 0.375 + 0.625 * tip / d if tip else 1
            pieces.append(Piece(left, right, pi * (d**2 - bore**2) / 4, pi * (thread * d**4 - bore**4) / 64))
    return pieces


def elastic_line(pieces: list[Piece], beam: Beam, shear: bool = False) -> ElasticLine:
    """Exact for the pieces, since the moment is linear along each."""
    xs = [pieces[0].left, *(piece.right for piece in pieces)]
    loads = sorted((*beam.loads, *beam.reactions), key=lambda load: load.at)
    force, moment, torque, taken = [0.0, 0.0], [0.0, 0.0], 0.0, 0
    sags, turns, twist = ([0.0], [0.0]), ([0.0], [0.0]), [0.0]
    for piece in pieces:
        while taken < len(loads) and loads[taken].at <= piece.left + 1e-5:
            (_, fy, fz), (mx, my, mz) = loads[taken].force, loads[taken].moment
            force, moment = [force[0] + fy, force[1] + fz], [moment[0] - 1000 * mz, moment[1] + 1000 * my]
            torque, taken = torque + 1000 * mx, taken + 1
        h, rigidity = piece.right - piece.left, E * piece.inertia
        for plane, (sag, turn) in enumerate(zip(sags, turns, strict=True)):
            m, v = moment[plane], force[plane]
            slip = v * h / (SHEAR_FACTOR * G * piece.area) if shear else 0.0
            sag.append(sag[-1] + turn[-1] * h + (m * h * h / 2 + v * h**3 / 6) / rigidity - slip)
            turn.append(turn[-1] + (m * h + v * h * h / 2) / rigidity)
            moment[plane] = m + v * h
        twist.append(twist[-1] + torque * h / (2 * G * piece.inertia))
    line = ElasticLine(xs, *sags, *turns, twist)
    a, b = (line.node(reaction.at) for reaction in beam.reactions)
    for sag, turn in zip(sags, turns, strict=True):  # tilted back onto its supports
        tilt, start = (sag[b] - sag[a]) / (xs[b] - xs[a]), sag[a]
        sag[:] = [value - start - tilt * (x - xs[a]) for value, x in zip(sag, xs, strict=True)]
        turn[:] = [value - tilt for value in turn]
    return line


def critical_speed(
    pieces: list[Piece], supports: tuple[float, float], masses: list[tuple[float, float]], shear: bool = False
) -> float:
    """In rpm. `masses` are (x, kg)."""
    return lowest_mode(pieces, supports, masses, shear).speed


def lowest_mode(
    pieces: list[Piece], supports: tuple[float, float], masses: list[tuple[float, float]], shear: bool = False
) -> Mode:
    """On rigid supports and without gyroscopic effects.

    The shaft is loaded again and again by the inertia of its last shape, which converges on the lowest mode.
    """
    xs = [pieces[0].left, *(piece.right for piece in pieces)]
    lumps = [0.0] * len(xs)
    for index, piece in enumerate(pieces):
        for node in (index, index + 1):
            lumps[node] += DENSITY * piece.area * (piece.right - piece.left) / 2
    for x, mass in masses:
        lumps[min(bisect_left(xs, x - 1e-6), len(xs) - 1)] += mass
    shape = [(x - supports[0]) * (supports[1] - x) for x in xs]
    work = inertia = square = 0.0
    for _ in range(40):
        size = max(map(abs, shape))
        pushes = [lump * value / size for lump, value in zip(lumps, shape, strict=True)]
        loads = tuple(Load(x, (0.0, push, 0.0)) for x, push in zip(xs, pushes, strict=True))
        shape = elastic_line(pieces, solve(loads, *supports), shear).y
        work = sum(push * value for push, value in zip(pushes, shape, strict=True))
        inertia = sum(lump * value**2 for lump, value in zip(lumps, shape, strict=True))
        before, square = square, work / inertia
        if abs(square - before) < 1e-7 * square:
            break
    return Mode(xs, shape, work, inertia)
