"""What the optimiser may vary: the seats' diameters, the material and the transitions."""

from dataclasses import dataclass
from itertools import product
from math import pi
from typing import Generic

from ...geometry.bearings import catalogue
from ...geometry.findings import InputError, Problem
from ...geometry.model import Step
from ...geometry.rules import complete_shaft
from ...geometry.spec import HardeningSpec, MaterialSpec, StepSpec
from ...geometry.standards import end_sizes, normal_sizes
from ..bearing_choice import AnySpec, with_mounts
from .designer import Design, checked, lay_out, mended, with_other_transitions
from .parts import Remedies, normal_from

SEATS = ("bearing", "hub", "end")
LEAST_SHARE = 0.55  # of a starting diameter, down to which it is varied
MOST_SHARE = 1.6  # up to which it is varied, if the starting shaft fails
LEAST_D = 14.0  # mm
Sizes = tuple[float, ...]


@dataclass(frozen=True)
class Variable:
    """One diameter: that of a seat, or of both bearings' seats where they begin equal."""

    seat: Step  # of the starting shaft
    mounts: tuple[int, ...]
    values: tuple[float, ...]  # ascending


class Space(Generic[AnySpec]):
    """A brief is laid out afresh for each set of sizes; a job with steps keeps its lengths."""

    def __init__(self, job: AnySpec, start: Design[AnySpec]) -> None:
        self.job, self.start = job, start
        groups: dict[tuple[str, float], list[int]] = {}
        for number in filter(self._is_free, range(len(job.mount))):
            seat = start.seat(number)
            groups.setdefault((seat.role, seat.d if seat.role == "bearing" else seat.x), []).append(number)
        self.variables = [self._variable(numbers) for numbers in groups.values()]

    def _is_free(self, number: int) -> bool:
        mount, seat = self.job.mount[number], self.start.seat(number)
        # A typed cone's length belongs to its diameter.
        kept = seat.cone if self.job.step else mount.d or mount.designation or (mount.seat and mount.seat.d)
        return seat.role in SEATS and not (kept or mount.bearing)

    def _variable(self, numbers: list[int]) -> Variable:
        seat = self.start.seat(numbers[0])
        if seat.role == "bearing":
            series = tuple(bearing.d for bearing in catalogue().values())
        elif seat.cone or seat.role == "end":
            series = end_sizes("cone" if seat.cone else "cylinder")
        else:
            series = normal_sizes("any")
        low, high = max(LEAST_SHARE * seat.d, LEAST_D), seat.d * (MOST_SHARE if self.start.errors else 1)
        return Variable(seat, tuple(numbers), tuple(sorted({seat.d, *(d for d in series if low <= d <= high)})))

    def keeps_order(self, sizes: Sizes) -> bool:
        """An end stays thinner than the bearings, and a hub on that side of them where it began."""
        pairs = product(zip((variable.seat for variable in self.variables), sizes, strict=True), repeat=2)
        return all(
            seat.d == bearing.d or (seat.d - bearing.d) * (d - bore) > 0
            for (seat, d), (bearing, bore) in pairs
            if bearing.role == "bearing" and seat.role != "bearing"
        )

    def volume(self, job: AnySpec) -> float:
        """Of the plain steps, which ranks the candidates without a solid. Teeth keep their diameters."""
        teeth = (step.d for step in self.start.shaft.steps if step.gear)
        diameters = (next(teeth) if step.role in ("pinion", "worm") else step.d or 0 for step in job.step)
        # Only a typed end can leave its length to the table.
        lengths = (step.length or self._typed_length(number) for number, step in enumerate(job.step))
        return sum(pi / 4 * d**2 * length for d, length in zip(diameters, lengths, strict=True))

    def _typed_length(self, number: int) -> float:
        return sum(step.length for step in self.start.shaft.steps if step.number == number)

    def sketch(self, sizes: Sizes) -> AnySpec:
        """The steps alone: quick, unchecked, and with the narrowest bearings and the shortest keys."""
        return self._resized(sizes) if self.job.step else lay_out(self._pinned(sizes), Remedies())[0]

    def make(self, sizes: Sizes, material: MaterialSpec) -> Design[AnySpec]:
        if self.job.step:
            job = self._resized(sizes).model_copy(update={"material": material})
            return with_other_transitions(checked(job, always=self._rated))
        return mended(self._pinned(sizes).model_copy(update={"material": material}))

    @property
    def _rated(self) -> bool:
        return any(mount.designation for mount in self.start.job.mount)

    def _by_mount(self, sizes: Sizes) -> dict[int, float]:
        return {number: d for variable, d in zip(self.variables, sizes, strict=True) for number in variable.mounts}

    def _pinned(self, sizes: Sizes) -> AnySpec:
        """Teeth cut on the shaft stay so: a keyed pinion would only move the mass to another part."""
        cut = [number for number in range(len(self.job.mount)) if self.start.seat(number).gear]
        changes: dict[int, dict[str, object]] = {number: {"integral": True} for number in cut}
        for number, d in self._by_mount(sizes).items():
            changes[number] = {"d": d}
        return with_mounts(self.job, changes)

    def _resized(self, sizes: Sizes) -> AnySpec:
        by_mount, steps = self._by_mount(sizes), self.job.step
        seats = {self.start.seat(number).number: d for number, d in by_mount.items()}
        diameters = (seats.get(index) or _following(steps, index, seats) for index in range(len(steps)))
        resized = tuple(
            step.model_copy(update={"d": d, "length": step.length or self._typed_length(number)})
            for number, (step, d) in enumerate(zip(steps, diameters, strict=True))
        )
        opened: dict[int, dict[str, object]] = {number: {"designation": None} for number in by_mount}
        return with_mounts(self.job, opened).model_copy(update={"step": resized})

    def materials(self) -> list[MaterialSpec]:
        """The job's own first; any steel before any hardening, which costs more."""
        own, allowed = self.job.material, self.job.design
        kept = own.model_dump(include={"hardening"}, exclude_unset=True)
        steels = [own, *(MaterialSpec(grade=grade, **kept) for grade in allowed.steels if grade != own.grade)]
        for steel in steels[1:]:
            try:
                complete_shaft(self.start.job.model_copy(update={"material": steel}))
            except InputError as error:
                raise InputError(Problem(error.problems[0].message, ("design", "steels"))) from None
        hardened = product(allowed.hardening, steels)
        return steels + [steel.model_copy(update={"hardening": HardeningSpec(kind=kind)}) for kind, steel in hardened]


def _following(steps: tuple[StepSpec, ...], index: int, seats: dict[int, float]) -> float | None:
    """A plain step stays level with the seat beside it, or keeps its height over it."""
    d = steps[index].d
    if d is None or steps[index].role not in ("seal", "collar", "free"):
        return d
    places = [place for place in (index - 1, index + 1) if 0 <= place < len(steps) and steps[place].role in SEATS]
    beside = [(old, seats.get(place, old)) for place in places if (old := steps[place].d)]
    if level := [new for old, new in beside if old == d]:
        return level[0]
    under = [(old, new) for old, new in beside if old < d]
    if all(old == new for old, new in under):
        return d
    return normal_from(max(new + d - old for old, new in under))
