"""Sorts the small features of a shaft into those that are dimensioned together, and gives out the letters."""

from collections import Counter
from dataclasses import dataclass, replace

from ..geometry.features import SIDES, Chamfer, Fillet, Groove, ReliefGroove, RingGroove, Side
from ..geometry.model import Shaft
from .axis import free_spans
from .wording import Wording

Detailed = Groove | Chamfer | RingGroove | ReliefGroove
LEAST_PLAIN = 9.0  # paper mm beside a keyway that hold a diameter
LEAST_DIFFERENCE = 0.55  # paper mm between two chamfers that the eye can tell apart


@dataclass(frozen=True)
class Spot:
    """A feature that is shown enlarged: a corner on `side` of a step, or a groove within it."""

    step: int
    feature: Detailed
    side: Side | None


@dataclass(frozen=True)
class Lettering:
    datums: dict[int, str]  # by step
    sections: dict[int, str]
    details: dict[str, list[Spot]]

    @property
    def axis(self) -> str:
        return "".join(self.datums.values())


def chamfer_groups(shaft: Shaft) -> dict[float, list[tuple[int, Side]]]:
    groups: dict[float, list[tuple[int, Side]]] = {}
    for index, step in enumerate(shaft.steps):
        for side in SIDES:
            if isinstance(corner := step.corner(side), Chamfer) and corner.angle == 45:
                groups.setdefault(corner.length, []).append((index, side))
    return groups


def told_apart(shaft: Shaft, scale: float) -> list[list[tuple[int, Side]]]:
    """The chamfers that share one dimension. Of two counted sizes that look alike, the rarer is given one by one."""
    counted: list[float] = []
    found: dict[float, list[list[tuple[int, Side]]]] = {}
    groups = chamfer_groups(shaft)
    for size, members in sorted(groups.items(), key=lambda group: -len(group[1])):
        alike = any(abs(size - other) * scale < LEAST_DIFFERENCE for other in counted)
        found[size] = [[member] for member in members] if alike else [members]
        counted += [size] * (not alike and len(members) > 1)
    return [members for size in groups for members in found[size]]


def general_radius(shaft: Shaft) -> float | None:
    """The commonest fillet, which the technical requirements give; on a tie the smallest, being hard to point at."""
    counts = Counter(c.r for step in shaft.steps for side in SIDES if isinstance(c := step.corner(side), Fillet))
    return max(counts, key=lambda r: (counts[r], -r), default=None)


def sized_in_section(shaft: Shaft, index: int, scale: float) -> bool:
    """Whether a keyed seat's diameter goes on its section, because the main view has no good place for it."""
    step = shaft.steps[index]
    if not step.keyway or step.cone or step.thread or step.datum or index in (0, len(shaft.steps) - 1):
        return False
    plain = max((high - low for low, high in free_spans(shaft, step)), default=0) * scale
    crowded = shaft.keyways_up or step.length * scale < 45 or sum(bool(each.keyway) for each in shaft.steps) > 2
    return crowded and plain < LEAST_PLAIN


def give_letters(shaft: Shaft, wording: Wording) -> Lettering:
    """One alphabetical run over datums, sections and details, each from left to right."""
    alike: dict[object, list[Spot]] = {}
    for index, step in enumerate(shaft.steps):
        for side, feature in (("left", step.left), *((None, groove) for groove in step.grooves), ("right", step.right)):
            if isinstance(feature, RingGroove | ReliefGroove):
                key = (replace(feature, x=0), step.d)
            elif isinstance(feature, Groove):
                key = (feature, step.d if feature.kind in ("undercut", "relief") else 0)  # those give a diameter
            elif isinstance(feature, Chamfer) and feature.angle != 45:
                key = (feature, 0)
            else:
                continue
            assert side in ("left", "right", None)
            alike.setdefault(key, []).append(Spot(index, feature, side))
    letters = map(wording.letter, range(10_000))
    return Lettering(
        {index: next(letters) for index, step in enumerate(shaft.steps) if step.datum},
        {index: next(letters) for index, step in enumerate(shaft.steps) if step.keyway or step.spline},
        {next(letters): spots for spots in alike.values()},
    )
