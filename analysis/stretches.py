"""The shaft as a textbook divides it for Mohr's integral. Only a note needs this: the checks use elastic.py."""

from dataclasses import dataclass, replace

from ..geometry.model import Shaft
from .elastic import Piece, core
from .statics import Beam, Load, solve

NEAR = 1e-5  # mm: the pieces' ends are rounded more finely


@dataclass(frozen=True)
class Stretch:
    """A length with one section and no load inside it."""

    left: float
    right: float
    d: float
    bore: float
    tip: float  # of a worm's thread, else 0


def stretches(shaft: Shaft, pieces: list[Piece], marks: list[float]) -> list[Stretch]:
    """From the first mark to the last, and parted at each. The marks are ends of pieces."""
    found: list[Stretch] = []
    for piece in pieces:
        if min(marks) - NEAR <= piece.left and piece.right <= max(marks) + NEAR:
            stretch = Stretch(piece.left, piece.right, *core(shaft, (piece.left + piece.right) / 2))
            alike = found and (found[-1].d, found[-1].bore, found[-1].tip) == (stretch.d, stretch.bore, stretch.tip)
            if alike and not is_marked(piece.left, marks):
                found[-1] = replace(found[-1], right=piece.right)
            else:
                found.append(stretch)
    return found


def is_marked(x: float, marks: list[float]) -> bool:
    return any(abs(x - mark) < NEAR for mark in marks)


def unit_beam(x: float, supports: tuple[float, float], couple: bool) -> Beam:
    """Under 1 N against y, or 1 N·m clockwise: so the moments between the supports are mostly positive."""
    return solve((Load(x, moment=(0.0, 0.0, -1.0)) if couple else Load(x, (0.0, -1.0, 0.0)),), *supports)


def end_moments(beam: Beam, left: float, right: float) -> tuple[float, float, float, float]:
    """In the x-y plane at both ends of a length that has no load inside it, then in the x-z plane."""
    # From the middle, where no load's side is in doubt.
    middle, half = beam.internal((left + right) / 2, "left"), (right - left) / 2000
    y, z = middle.shear_y * half, middle.shear_z * half
    return middle.moment_y - y, middle.moment_y + y, middle.moment_z - z, middle.moment_z + z
