"""Finds the lightest shaft in standard sizes that passes every check.

Candidates are tried in order of mass, so the first that passes is the lightest. A seat that fails by itself at some
diameter is not tried at that diameter again.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from heapq import heappop, heappush
from itertools import product
from math import pi
from typing import Generic

from ...geometry.bearings import catalogue
from ...geometry.features import SIDES, Fillet
from ...geometry.findings import Finding, InputError
from ...geometry.messages import msg
from ...geometry.model import rise
from ...geometry.rules import complete_shaft
from ...geometry.spec import CornerSpec, HardeningSpec, MaterialSpec
from ...geometry.standards import end_sizes, normal_sizes
from ..bearing_choice import AnySpec, choose_bearings, is_open, with_mounts
from ..spec import LoadedSpec
from ..verification import prepare, verify
from .designer import Design, design, lay_out
from .parts import Reason, Remedies, normal_from

LEAST_SHARE = 0.55  # of a starting diameter, down to which it is varied
MOST_CHECKS = 350  # keeps the search within seconds; the starting shaft stands if none of these passes
Sizes = tuple[float, ...]


@dataclass(frozen=True)
class Space(Generic[AnySpec]):
    """What may vary. Each variable is the diameter of the steps under some mounts."""

    mounts: list[list[int]]
    values: list[list[float]]  # ascending
    sketch: Callable[[AnySpec, Sizes], AnySpec]  # quick, for the mass
    make: Callable[[AnySpec, Sizes], Design[AnySpec]]


def bulk(job: LoadedSpec) -> float:
    """The volume of the plain steps. Teeth are the same in every candidate."""
    return sum(pi / 4 * (step.d or 0) ** 2 * (step.length or 0) for step in job.step)


def _variables(job: LoadedSpec, start: Design[AnySpec]) -> tuple[list[list[int]], list[list[float]]]:
    groups: dict[tuple[str, float], list[int]] = {}
    for number, mount in enumerate(job.mount):
        step = start.shaft.step_at(start.job.mount[number].at)
        pinned = mount.d or (mount.seat and mount.seat.d) or mount.bearing or (mount.designation and not job.step)
        if step.role in ("bearing", "hub", "end") and not pinned and not (job.step and step.cone):
            groups.setdefault((step.role, step.d if step.role == "bearing" else step.x), []).append(number)
    values = []
    for (role, _), numbers in groups.items():
        step = start.shaft.step_at(start.job.mount[numbers[0]].at)
        bores = sorted({bearing.d for bearing in catalogue().values()})
        series = {"bearing": bores, "end": end_sizes("cone" if step.cone else "cylinder")}.get(
            role, normal_sizes("any")
        )
        # A shaft that fails as it stands may have to grow.
        most = step.d * (1.6 if start.errors else 1)
        values.append(sorted({step.d, *(d for d in series if max(LEAST_SHARE * step.d, 14) <= d <= most)}))
    return list(groups.values()), values


def space_of(job: AnySpec, start: Design[AnySpec]) -> Space[AnySpec]:
    mounts, values = _variables(job, start)

    def pinned(brief: AnySpec, sizes: Sizes) -> AnySpec:
        return with_mounts(
            brief, {number: {"d": d} for numbers, d in zip(mounts, sizes, strict=True) for number in numbers}
        )

    def resized(typed: AnySpec, sizes: Sizes) -> AnySpec:
        """Lengths stay. A plain step keeps its height over the seat beside it, and a seal its bearing's diameter."""
        seats = {
            start.shaft.step_at(typed.mount[n].at).number: d
            for numbers, d in zip(mounts, sizes, strict=True)
            for n in numbers
        }
        steps = list(typed.step)
        for index, step in enumerate(typed.step):
            d = seats.get(index)
            beside = [
                (seats.get(i, old), old)
                for i in (index - 1, index + 1)
                if 0 <= i < len(steps)
                and (old := steps[i].d if i > index else typed.step[i].d)
                and typed.step[i].role in ("bearing", "hub", "end")
            ]
            if d is None and step.d and step.role in ("seal", "collar", "free"):
                same = [new for new, old in beside if old == step.d]
                over = [new + step.d - old for new, old in beside if old < step.d and new != old]
                d = (
                    same[0]
                    if same
                    else normal_from(max(over + [step.d for new, old in beside if new == old < step.d]))
                    if over
                    else None
                )
            steps[index] = step.model_copy(update={"d": d}) if d else step
        changed: dict[int, dict[str, object]] = {
            n: {"designation": None} for numbers in mounts for n in numbers if typed.mount[n].kind == "bearing"
        }
        return with_mounts(typed, changed).model_copy(update={"step": tuple(steps)})

    if job.step:
        return Space(mounts, values, resized, lambda typed, sizes: checked(resized(typed, sizes)))
    return Space(
        mounts,
        values,
        lambda brief, sizes: lay_out(pinned(brief, sizes), Remedies())[0],
        lambda brief, sizes: design(pinned(brief, sizes)),
    )


def checked(job: AnySpec) -> Design[AnySpec]:
    """A job with steps, as the designer would hand it over."""
    shaft, rules = complete_shaft(job)
    if any(map(is_open, job.mount)):
        job = choose_bearings(shaft, job)[0]
        shaft, rules = complete_shaft(job)
    return Design(job, shaft, ((),) * len(job.step), (), tuple(rules), verify(shaft, job, prepare(shaft, job)))


def materials(job: LoadedSpec) -> list[MaterialSpec]:
    """The job's own first; any steel before any hardening, which costs more."""
    kept = job.material.model_dump(include={"hardening"}, exclude_unset=True)
    others = (MaterialSpec.model_validate(kept | {"grade": grade}) for grade in job.design.steels)
    steels = [job.material, *(steel for steel in others if steel.grade != job.material.grade)]
    return steels + [
        steel.model_copy(update={"hardening": HardeningSpec(kind=kind)})
        for kind in job.design.hardening
        for steel in steels
    ]


def _other_transitions(made: Design[AnySpec]) -> Design[AnySpec] | None:
    """With a fillet for each failing groove and a groove for each failing fillet."""
    steps, shaft = list(made.job.step), made.shaft
    for error, (index, step), side in product(made.errors, enumerate(shaft.steps), SIDES):
        root = step.edge(side) == error.at and rise(shaft.steps, index, side) > 0
        if root and step.main and not (getattr(steps[step.number], side) or step.thread or step.cone):
            kind = "groove" if isinstance(step.corner(side), Fillet) else "fillet"
            steps[step.number] = steps[step.number].model_copy(update={side: CornerSpec(kind=kind)})
    if steps == list(made.job.step):
        return None
    other = checked(made.job.model_copy(update={"step": tuple(steps)}))
    return replace(other, reasons=made.reasons, findings=made.findings)


def _warnings(made: Design[AnySpec]) -> Counter[str]:
    found = (*made.rules, *(made.verification.findings if made.verification else ()))
    return Counter(finding.code for finding in found if finding.severity == "warning")


def attempt(
    space: Space[AnySpec], job: AnySpec, sizes: Sizes, start: Design[AnySpec]
) -> tuple[bool, Design[AnySpec] | None]:
    """Whether this candidate passes: with no error, and no warning that the starting shaft has not."""
    try:
        made = space.make(job, sizes)
    except InputError:
        return False, None
    if made.errors and all(error.code == "fatigue" for error in made.errors):
        try:
            other = _other_transitions(made)
        except InputError:
            other = None
        made = other if other and not other.errors else made
    return not made.errors and not _warnings(made) - _warnings(start), made


def _by_mass(
    space: Space[AnySpec], job: AnySpec, start: Design[AnySpec], hopeless: Callable[[Sizes], bool]
) -> Iterator[Sizes]:
    """Every candidate that can be assembled, lightest first. Mass never falls as a diameter grows."""
    first: tuple[int, ...] = (0,) * len(space.values)
    queue: list[tuple[float, bool, tuple[int, ...]]] = [(0.0, False, first)]
    seen: set[tuple[int, ...]] = {first}
    allowed = _warnings(start)
    while queue:
        floor, weighed, indexes = heappop(queue)
        sizes = tuple(values[index] for values, index in zip(space.values, indexes, strict=True))
        if weighed:
            yield from () if hopeless(sizes) else (sizes,)
        elif not hopeless(sizes) and _in_order(space, start, sizes):
            try:
                sketch = space.sketch(job, sizes)
                rules = complete_shaft(sketch)[1]
            except InputError:
                pass
            else:
                if all(f.severity == "note" or f.code in allowed or f.code == "teeth-cut-in" for f in rules):
                    heappush(queue, (bulk(sketch), True, indexes))
                    continue
        for place in range(len(indexes)):
            following = (*indexes[:place], indexes[place] + 1, *indexes[place + 1 :])
            if following[place] < len(space.values[place]) and following not in seen:
                seen.add(following)
                heappush(queue, (floor, False, following))


def _in_order(space: Space[AnySpec], start: Design[AnySpec], sizes: Sizes) -> bool:
    """An end stays thinner than the bearings, and a hub on the side of them where it began."""
    before = [start.shaft.step_at(start.job.mount[numbers[0]].at) for numbers in space.mounts]
    pairs = [
        (a.d - b.d, x - y)
        for (a, x), (b, y) in product(zip(before, sizes, strict=True), repeat=2)
        if b.role == "bearing"
    ]
    return all(was * now > 0 or was == 0 for was, now in pairs)


def lightest(job: AnySpec, start: Design[AnySpec]) -> Iterator[Design[AnySpec]]:
    """Shafts that pass by the handbook's moduli, lightest first, for the caller to confirm on the solid."""
    space, options = (
        space_of(job, start),
        [job.model_copy(update={"material": material}) for material in materials(job)],
    )
    failed: list[set[tuple[int, float]]] = [set() for _ in options]  # by material: (variable, diameter)

    def fails(option: int, sizes: Sizes) -> bool:
        return any(entry in failed[option] for entry in enumerate(sizes))

    checks = 0
    for sizes in _by_mass(space, job, start, lambda sizes: all(fails(option, sizes) for option in range(len(options)))):
        for option, variant in enumerate(options):
            if fails(option, sizes):
                continue
            if (checks := checks + 1) > MOST_CHECKS:
                return
            passes, made = attempt(space, variant, sizes, start)
            if made and passes:
                yield _credited(made, space)
            for variable, any_steel in _own_failures(space, made) if made else ():
                for each in failed if any_steel else (failed[option],):
                    each.add((variable, sizes[variable]))


def _own_failures(space: Space[AnySpec], made: Design[AnySpec]) -> Iterator[tuple[int, bool]]:
    """The variables whose seats fail whatever their neighbours are, and whether another steel would not help."""
    assert made.verification
    under_parts = {
        section.place.at for section in made.verification.sections if section.place.at in {m.at for m in made.job.mount}
    }

    def is_own(error: Finding) -> bool:
        return error.code.startswith(("key", "bearing-life", "bearing-static")) or (
            error.code in ("fatigue", "yield") and error.at in under_parts
        )

    for error in filter(is_own, made.errors):
        step = made.shaft.step_at(error.at or 0)
        for variable, numbers in enumerate(space.mounts):
            if any(made.shaft.step_at(made.job.mount[number].at).number == step.number for number in numbers):
                yield variable, error.code not in ("fatigue", "yield")


def _credited(made: Design[AnySpec], space: Space[AnySpec]) -> Design[AnySpec]:
    varied = {made.shaft.step_at(made.job.mount[number].at).number for numbers in space.mounts for number in numbers}
    found = (Reason(msg("The size of the lightest shaft that passes every check.")),)
    reasons = tuple(found if index in varied else old for index, old in enumerate(made.reasons))
    return replace(made, reasons=reasons)
