"""Finds the lightest shaft in standard sizes that passes every check.

Candidates are checked in the order of their sketches' volume. Checking adds to a sketch as a rule (a wider bearing, a
longer key), so a shaft that passes is taken as the lightest once no unchecked sketch is lighter than it.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from heapq import heappop, heappush
from math import inf
from operator import gt
from typing import Generic

from ...geometry.findings import InputError
from ...geometry.messages import msg
from ...geometry.rules import complete_shaft
from ..bearing_choice import AnySpec
from .designer import Design
from .parts import Reason
from .variants import Sizes, Space

# Work is counted, not timed, so that the result is the same on any machine. A unit is about a millisecond.
SKETCH, RULES, CHECK = 1, 4, 25
MOST_WORK, MOST_DESCENT = 2200, 700
MOST_OTHER_CHECKS = 40  # in other materials; counted apart, so that they do not use up the search in the job's own
# A seat is given up only if it misses by more than its neighbours can change: these shares of what is required.
HOPELESS_S, HOPELESS_KEY, HOPELESS_LIFE = 0.85, 0.85, 0.5
STRENGTH = ("fatigue", "yield")  # the findings that another steel can mend
Indexes = tuple[int, ...]


class Search(Generic[AnySpec]):
    def __init__(self, job: AnySpec, start: Design[AnySpec]) -> None:
        self.space = Space(job, start)
        self.materials = self.space.materials()
        self.allowed = _warnings(start)
        # By material and variable: the diameter up to which a seat is hopeless.
        self.too_thin = [[0.0] * len(self.space.variables) for _ in self.materials]
        self.work = self.other_checks = 0
        self.is_complete = True  # False once the work has run out

    def lightest(self) -> Iterator[Design[AnySpec]]:
        """Shafts that pass by the handbook's moduli, lightest first, for the caller to confirm on the solid."""
        passed: list[Design[AnySpec]] = []
        for floor, indexes in self._by_volume():
            passed.sort(key=self.volume)
            while passed and self.volume(passed[0]) <= floor:
                yield passed.pop(0)
            if self.work >= MOST_WORK:
                self.is_complete = False
                passed += [] if passed else self._descent(indexes)
                break
            if made := self._passing(indexes):
                passed.append(made)
        yield from sorted(passed, key=self.volume)

    def volume(self, made: Design[AnySpec]) -> float:
        return self.space.volume(made.job)

    def _sizes(self, indexes: Indexes) -> Sizes:
        return tuple(variable.values[index] for variable, index in zip(self.space.variables, indexes, strict=True))

    def _open_materials(self, sizes: Sizes) -> Iterator[int]:
        """Lazily, as trying one may rule out the next."""
        return (place for place, bounds in enumerate(self.too_thin) if all(map(gt, sizes, bounds)))

    def _is_worth_trying(self, sizes: Sizes) -> bool:
        return bool(list(self._open_materials(sizes))) and self.space.keeps_order(sizes)

    def _by_volume(self) -> Iterator[tuple[float, Indexes]]:
        """Every set of sizes, with its sketch's volume. That does not fall as a diameter grows."""
        variables = self.space.variables
        first: Indexes = (0,) * len(variables)
        # Until it is weighed, an entry has the volume of a thinner one.
        queue: list[tuple[float, bool, Indexes]] = [(0.0, False, first)]
        seen: set[Indexes] = {first}
        while queue:
            floor, weighed, indexes = heappop(queue)
            if weighed or self.work >= MOST_WORK:
                yield floor, indexes
            elif sketch := self._sketch(self._sizes(indexes)):
                heappush(queue, (self.space.volume(sketch), True, indexes))
                continue
            for place, variable in enumerate(variables):
                thicker = _moved(indexes, place, 1)
                if thicker[place] < len(variable.values) and thicker not in seen:
                    seen.add(thicker)
                    heappush(queue, (floor, False, thicker))

    def _descent(self, reached: Indexes) -> list[Design[AnySpec]]:
        """For a space too large to finish: up from where the search stopped until a shaft holds, then down."""
        starts = [variable.values.index(variable.seat.d) for variable in self.space.variables]
        ladder = (
            tuple(min(i + up, top) for i, top in zip(reached, starts, strict=True)) for up in range(max(starts) + 1)
        )
        found = next(((indexes, made) for indexes in ladder if (made := self._passing(indexes))), None)
        if found is None:
            return []
        indexes, passed, places = found[0], [found[1]], list(range(len(starts)))
        while places and self.work < MOST_WORK + MOST_DESCENT:
            place = places.pop(0)
            if indexes[place] and (made := self._passing(_moved(indexes, place, -1))):
                indexes, places = _moved(indexes, place, -1), [*(p for p in range(len(starts)) if p != place), place]
                passed.append(made)
        return passed

    def _sketch(self, sizes: Sizes) -> AnySpec | None:
        if not self._is_worth_trying(sizes):
            return None
        self.work += SKETCH
        try:
            return self.space.sketch(sizes)
        except InputError:
            return None

    def _can_be_assembled(self, sizes: Sizes) -> bool:
        if not (sketch := self._sketch(sizes)):
            return False
        self.work += RULES
        try:
            rules = complete_shaft(sketch)[1]
        except InputError:
            return False
        # These two depend on the bearing or the steel, which the sketch has not settled.
        tolerated = {*self.allowed, "teeth-cut-in", "blank-too-large"}
        return all(finding.severity == "note" or finding.code in tolerated for finding in rules)

    def _count(self, option: int) -> None:
        self.work += 0 if option else CHECK
        self.other_checks += bool(option)
        if self.other_checks >= MOST_OTHER_CHECKS:
            self.is_complete = False
            for bounds in self.too_thin[1:]:
                bounds[:] = [inf] * len(bounds)

    def _passing(self, indexes: Indexes) -> Design[AnySpec] | None:
        """In the first material in which these sizes pass."""
        sizes = self._sizes(indexes)
        for option in self._open_materials(sizes) if self._can_be_assembled(sizes) else ():
            self._count(option)
            try:
                made = self.space.make(sizes, self.materials[option])
            except InputError:
                return None
            if not made.errors and not _warnings(made) - self.allowed:
                return self._credited(made)
            for place, variable in enumerate(self.space.variables):
                for step in {made.seat(number).number for number in variable.mounts}:
                    in_this_steel = [self.too_thin[option]] * _is_too_weak(made, step)
                    for bounds in self.too_thin if _is_too_small(made, step) else in_this_steel:
                        bounds[place] = max(bounds[place], sizes[place])
            if any(error.code not in STRENGTH for error in made.errors):
                return None  # no steel mends that
        return None

    def _credited(self, made: Design[AnySpec]) -> Design[AnySpec]:
        varied = {made.seat(number).number for variable in self.space.variables for number in variable.mounts}
        found = Reason(msg("The size of the lightest shaft that passes every check."))
        # The first reason of a varied seat says that it was pinned; the others still hold.
        reasons = tuple((found, *old[1:]) if index in varied else old for index, old in enumerate(made.reasons))
        return replace(made, reasons=reasons)


def _moved(indexes: Indexes, place: int, by: int) -> Indexes:
    return (*indexes[:place], indexes[place] + by, *indexes[place + 1 :])


def _is_too_weak(made: Design[AnySpec], step: int) -> bool:
    """Whether the seat is hopeless under the middle of its part, where no transition matters."""
    assert made.verification
    middles, asked = {mount.at for mount in made.job.mount}, made.job.check
    return any(
        min(section.s.value / asked.s, section.s_yield.value / asked.s_yield) < HOPELESS_S
        for section in made.verification.sections
        if section.place.at in middles and section.place.step.number == step
    )


def _is_too_small(made: Design[AnySpec], step: int) -> bool:
    """Whether the seat's key or the best of its bearings is hopeless, which no steel changes."""
    assert made.verification
    joints = [joint for joint in made.verification.joints if joint.step.number == step]
    bearings = [check for check in made.verification.bearings if check and made.shaft.step_at(check.at).number == step]
    return any(joint.allowed_crushing < HOPELESS_KEY * joint.crushing.value for joint in joints) or any(
        check.life and check.life.value < HOPELESS_LIFE * (made.job.duty.life or 0) for check in bearings
    )


def _warnings(made: Design[AnySpec]) -> Counter[str]:
    """A candidate may have no warning that the starting shaft has not."""
    found = (*made.rules, *(made.verification.findings if made.verification else ()))
    return Counter(finding.code for finding in found if finding.severity == "warning")
