"""Lays a shaft out, checks it, and mends what fails until it holds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product
from math import inf
from typing import Generic

from pydantic import ValidationError

from ...geometry.bearings import bearing_of, catalogue
from ...geometry.features import SIDES, Fillet
from ...geometry.findings import Finding, InputError, Problem, refuse
from ...geometry.messages import msg
from ...geometry.model import TOUCH, Shaft, Step, rise
from ...geometry.rules import complete_shaft
from ...geometry.rules.material import tabled_strength
from ...geometry.spec import CornerSpec, StepSpec
from ..bearing_choice import AnySpec, choose_bearings, is_open, with_mounts
from ..bearing_life import rate_bearings
from ..joints import check_joints
from ..loading import load_shaft
from ..quantity import Quantity, derive
from ..spec import LoadedSpec
from ..torque import duty_torque
from ..verification import Verification, prepare, verify
from .diameters import Sizer
from .distances import CrowdedError, Shortfall, place_parts
from .parts import Part, Reason, Remedies, parts_of
from .steps import Planned, plan_steps

TAU_SHARES, TAU_LIMITS = (0.025, 0.03), (15.0, 25.0)  # the manual's 2.3, item 2
FAST = 700.0  # rpm from which a shaft takes the lower [τ]
MOST_ROUNDS = 40
MOST_GROWTH = 2.5  # of the diameter by (2.1); a bearing may reach 50 mm whatever that is


@dataclass(frozen=True)
class Design(Generic[AnySpec]):
    job: AnySpec  # with steps; positions count from the shaft's left end
    shaft: Shaft
    reasons: tuple[tuple[Reason, ...], ...]  # by step
    findings: tuple[Finding, ...]  # the designer's own
    rules: tuple[Finding, ...]
    verification: Verification | None = None  # by the handbook's moduli

    @property
    def errors(self) -> list[Finding]:
        found = (*self.rules, *(self.verification.findings if self.verification else ()))
        return [finding for finding in found if finding.severity == "error"]

    def seat(self, mount: int) -> Step:
        return self.shaft.step_at(self.job.mount[mount].at)


def least_diameter(spec: LoadedSpec) -> tuple[Quantity, float]:
    """By (2.1), and the torque."""
    torque = duty_torque(spec.duty)
    if torque is None:
        known = [m.torque or (m.ft or 0) * (m.pitch_diameter or 0) / 2000 for m in spec.mount]
        if not any(known):
            raise refuse(msg("the torque is unknown. Give torque, or power and speed, under [duty]."), "duty")
        torque = Quantity("T", max(known), "N·m")
    share = TAU_SHARES[(spec.duty.shaft_speed or 0) < FAST]
    tau = spec.design.tau or min(max(share * tabled_strength(spec.material), TAU_LIMITS[0]), TAU_LIMITS[1])
    allowed = Quantity("[τ]", tau, "MPa", "job" if spec.design.tau else "§2.3")
    return derive("d", "cbrt(1000 * T / (0.2 * tau))", "mm", "(2.1)", T=torque, tau=allowed), torque.value


def lay_out(brief: AnySpec, remedies: Remedies) -> tuple[AnySpec, list[Planned], list[Finding]]:
    """One layout, unchecked."""
    parts = parts_of(brief)
    parts, peak, assumed = Sizer(brief, *least_diameter(brief), remedies).size(parts)
    place_parts(parts, brief, remedies)
    planned = plan_steps(parts, peak, brief, remedies)
    origin = planned[0].low
    steps = []
    for step in planned:
        try:
            steps.append(StepSpec.model_validate(step.keys | {"length": round(step.high - step.low, 6)}))
        except ValidationError:
            message = msg("no step within the limits of a job suits this part. Check its sizes and its distances.")
            raise refuse(message, *(("mount", step.part.number) if step.part else ())) from None
    changes: dict[int, dict[str, object]] = {}
    for part in parts:
        changes[part.number] = {"at": round(part.at - origin, 6), "d": None, "seat": None, "integral": None}
        changes[part.number] |= {"hub_length": part.mount.hub_length or part.width} if part.role == "hub" else {}
    job = _with_loads_moved(with_mounts(brief, changes), lambda at: at - origin)
    job = job.model_copy(update={"step": tuple(steps)})
    if any(part.nut_d for part in parts) and not brief.bearings.arrangement:
        job = job.model_copy(update={"bearings": brief.bearings.model_copy(update={"arrangement": "back-to-back"})})
    findings = []
    for part in assumed:
        gear = part.keys["gear"]
        message = msg(
            "The module of the teeth at x = {x} is not given, so m = {module} and z = {teeth} are assumed and drawn. "
            "Add module and teeth from your gear calculation.",
            x=round(next(p.at for p in parts if p.number == part.number) - origin, 2),
            module=gear["module"],
            teeth=gear["teeth"],
        )
        findings.append(Finding("teeth-assumed", "warning", message))
    for part in (part for part in parts if part.capped):
        message = msg(
            "The end is {d} mm, the largest that the catalogue's bearings go over, though (2.1) asks for {least} mm. "
            "Give larger bearings of your own to follow it.",
            d=part.d,
            least=round(least_diameter(brief)[0].value, 1),
        )
        findings.append(Finding("end-under-formula", "warning", message))
    return job, planned, findings


def design(brief: AnySpec) -> Design[AnySpec]:
    """What the user has pinned is kept even if it fails. A shaft that cannot be made to hold is refused."""
    try:
        return mended(brief)
    except CrowdedError as error:
        raise _with_enough_room(brief, error) from None


def _with_enough_room(brief: LoadedSpec, error: CrowdedError) -> CrowdedError:
    """A longer shaft bends more and may need wider parts, so the distances are tried before they are advised."""
    needed, causes = {(short.first, short.second): short for short in error.shortfalls}, error.causes
    for _ in range(MOST_ROUNDS):
        try:
            mended(_widened(brief, list(needed.values())))
        except CrowdedError as again:
            needed |= {(short.first, short.second): short for short in again.shortfalls}
            continue
        except InputError as other:
            causes = other.problems
        break
    return CrowdedError(brief, sorted(needed.values(), key=lambda short: brief.mount[short.first].at), *causes)


def _widened(brief: AnySpec, shortfalls: list[Shortfall]) -> AnySpec:
    """Everything from each crowded mount onward moves to the right."""

    def moved(at: float, number: float = inf) -> float:
        mounts = brief.mount
        behind = (short for short in shortfalls if (mounts[short.second].at, short.second) <= (at, number))
        return at + sum(short.least - mounts[short.second].at + mounts[short.first].at for short in behind)

    mounts: dict[int, dict[str, object]] = {n: {"at": moved(m.at, n)} for n, m in enumerate(brief.mount) if m.placed}
    return _with_loads_moved(with_mounts(brief, mounts), moved)


def _with_loads_moved(job: AnySpec, moved: Callable[[float], float]) -> AnySpec:
    tables = {
        name: tuple(item.model_copy(update={"at": round(moved(item.at), 6)}) for item in getattr(job, name))
        for name in ("load", "section")
    }
    return job.model_copy(update=tables)


def mended(brief: AnySpec) -> Design[AnySpec]:
    """Applies one remedy after another until the checks hold or the remedies run out."""
    options, tried = [Remedies()], []
    errors: list[Finding] = []
    while options and len(tried) < MOST_ROUNDS:
        try:
            made, parts, remedies, errors = _checked(brief, options.pop(0))
        except InputError as error:
            if options:  # this remedy did not fit between the given distances, and the next may
                continue
            if not tried:
                raise
            cause = Problem(msg("the shaft had to grow. {cause}", cause=errors[0].message))
            if isinstance(error, CrowdedError):
                raise CrowdedError(brief, error.shortfalls, cause) from None
            raise InputError(*error.problems, cause) from None
        if not errors:
            return made
        options = _first_remedies(brief, made, parts, remedies, errors)
        if not (options or made.verification):  # a pinned key or bearing fails; the rest must still hold
            made = _verified(made)
            options = _first_remedies(brief, made, parts, remedies, made.errors)
        if not options and not (made := with_other_transitions(made)).errors:
            return made
        tried.append(made)
    if not _is_users(brief, errors[0]):
        raise refuse(msg("no shaft in standard sizes holds. {cause}", cause=errors[0].message))
    # Growth that mended nothing is taken back.
    return min((made if made.verification else _verified(made) for made in tried), key=lambda made: len(made.errors))


def _first_remedies(
    brief: LoadedSpec, made: Design[AnySpec], parts: list[Part], done: Remedies, errors: list[Finding]
) -> list[Remedies]:
    return next(filter(None, (_remedies(brief, made, parts, done, error) for error in errors)), [])


def checked(job: AnySpec, *, always: bool = False) -> Design[AnySpec]:
    """A job with steps, as the designer would hand it over. `always` is that of choose_bearings."""
    shaft, rules = complete_shaft(job)
    job, chosen = choose_bearings(shaft, job, always=always)
    if chosen:
        shaft, rules = complete_shaft(job)
    return _verified(Design(job, shaft, ((),) * len(job.step), (), tuple(rules)))


def _verified(made: Design[AnySpec]) -> Design[AnySpec]:
    return replace(made, verification=verify(made.shaft, made.job, prepare(made.shaft, made.job)))


def with_other_transitions(made: Design[AnySpec]) -> Design[AnySpec]:
    """With a fillet for each failing groove and a groove for each failing fillet, if the shaft then holds."""
    if {error.code for error in made.errors} != {"fatigue"}:
        return made
    steps, reasons, shaft = list(made.job.step), list(made.reasons), made.shaft
    for error, (index, step), side in product(made.errors, enumerate(shaft.steps), SIDES):
        is_root = rise(shaft.steps, index, side) > 0 and abs(step.edge(side) - (error.at or 0)) < TOUCH
        if is_root and step.main and not (getattr(steps[step.number], side) or step.thread or step.cone):
            kind = "groove" if isinstance(step.corner(side), Fillet) else "fillet"
            steps[step.number] = steps[step.number].model_copy(update={side: CornerSpec(kind=kind)})
            reasons[step.number] += (Reason(msg("With the usual transition the shaft would fail in fatigue.")),)
    if steps == list(made.job.step):
        return made
    try:
        other = checked(made.job.model_copy(update={"step": tuple(steps)}))
    except InputError:  # no room for them
        return made
    return made if other.errors else replace(other, reasons=tuple(reasons), findings=made.findings)


def _is_users(brief: LoadedSpec, error: Finding) -> bool:
    pinned = any(m.d or m.seat or m.integral is not None or bearing_of(m) for m in brief.mount)
    return pinned or bool(brief.design.collar_d or brief.design.seal_d) or error.code == "torque-unbalanced"


def _checked(brief: AnySpec, remedies: Remedies) -> tuple[Design[AnySpec], list[Part], Remedies, list[Finding]]:
    """Bearings and keys are judged first, as they are quick and they change the layout most."""
    while True:
        job, planned, findings = lay_out(brief, remedies)
        parts = [step.part for step in planned if step.part]
        assumed = {p.number: p.bearing for p in parts if p.bearing and is_open(brief.mount[p.number])}
        named = with_mounts(job, {number: {"designation": bearing.designation} for number, bearing in assumed.items()})
        shaft, rules = _completed(named, planned)
        chosen = choose_bearings(shaft, job, within_seats=False, always=True)[0]
        wanted = {number: bearing_of(chosen.mount[number]) or bearing for number, bearing in assumed.items()}
        # Only ever heavier at one bore, so that this ends.
        if all(
            wanted[n] == bearing or (bearing == remedies.bearings.get(n) and wanted[n].bulk <= bearing.bulk)
            for n, bearing in assumed.items()
        ):
            break
        remedies = replace(remedies, bearings=wanted)
    made = Design(named, shaft, tuple(step.reasons for step in planned), tuple(findings), tuple(rules))
    loading = load_shaft(shaft, named)
    quick = (*rate_bearings(loading, named), *check_joints(shaft, named, loading))
    errors = [finding for check in quick if check for finding in check.findings]
    if not errors:
        made = _verified(made)
        errors = sorted(made.errors, key=lambda finding: finding.at is None)
    return made, parts, remedies, errors


def _completed(job: LoadedSpec, planned: list[Planned]) -> tuple[Shaft, list[Finding]]:
    """The brief has no steps, so a step's fault is laid at its mount."""

    def placed(problem: Problem) -> Problem:
        if problem.place[:1] != ("step",):
            return problem
        part = planned[int(problem.place[1])].part
        return replace(problem, place=("mount", part.number) if part else ())

    try:
        return complete_shaft(job)
    except InputError as error:
        raise InputError(*map(placed, error.problems)) from None


def _remedies(
    brief: LoadedSpec, made: Design[AnySpec], parts: list[Part], done: Remedies, error: Finding
) -> list[Remedies]:
    """Ways to mend one failure, the mildest first."""
    if error.at is None or error in made.rules:
        return []
    step = made.shaft.step_at(min(max(error.at, 0), made.shaft.length))
    seated = [part for part in parts if not part.is_cut and made.seat(part.number).number == step.number]
    bearings = [part for part in parts if part.bearing]
    most = MOST_GROWTH * least_diameter(brief)[0].value

    def thicker(group: list[Part]) -> list[Remedies]:
        limit = min(max(most, 50), max(b.d for b in catalogue().values())) if group[0].bearing else max(most, 50)
        if any(
            part.pinned_d or bearing_of(part.mount) or part.d >= limit or part.d < done.least_d.get(part.number, 0)
            for part in group
        ):
            return []
        return [replace(done, least_d=done.least_d | {part.number: part.d + 0.1 for part in group})]

    if not seated or seated[0].bearing or not error.code.startswith(("key", "fatigue", "yield", "reliability")):
        return thicker(bearings)
    part = seated[0]
    if not error.code.startswith("key"):
        return thicker([part])
    free_length = not (part.mount.hub_length or part.pins.length or part.pins.taper)
    longer = [replace(done, long=done.long | {part.number})] * (free_length and part.number not in done.long)
    doubled = [replace(done, two_keys=done.two_keys | {part.number})] * (
        part.number not in done.two_keys and not part.pins.key
    )
    # One size up is milder than a second key; after that the second key comes first.
    stronger = doubled + thicker([part]) if part.number in done.least_d else thicker([part]) + doubled
    # Last, a hub that was narrowed to fit gets its width back; the refusal then names the distance that it needs.
    return longer + stronger + [replace(done, whole=done.whole | {part.number})] * (part.number not in done.whole)
