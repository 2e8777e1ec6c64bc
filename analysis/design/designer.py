"""Lays a shaft out, checks it, and mends what fails until it holds."""

from dataclasses import dataclass, replace
from typing import Generic

from pydantic import ValidationError

from ...geometry.bearings import bearing_of, catalogue
from ...geometry.findings import Finding, InputError, Problem, refuse
from ...geometry.messages import msg
from ...geometry.model import Shaft
from ...geometry.rules import complete_shaft
from ...geometry.rules.material import tabled_strength
from ...geometry.spec import StepSpec
from ..bearing_choice import AnySpec, choose_bearings, is_open, with_mounts
from ..bearing_life import rate_bearings
from ..joints import check_joints
from ..loading import load_shaft
from ..quantity import Quantity, derive
from ..spec import LoadedSpec
from ..torque import duty_torque
from ..verification import Verification, prepare, verify
from .diameters import Sizer
from .distances import place_parts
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
    parts, peak, assumed = Sizer(brief, *least_diameter(brief), remedies).size(parts_of(brief))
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
        changes[part.number] |= {"hub_length": part.width} if part.role == "hub" else {}
    moved = {
        name: tuple(item.model_copy(update={"at": round(item.at - origin, 6)}) for item in getattr(brief, name))
        for name in ("load", "section")
    }
    job = with_mounts(brief, changes).model_copy(update={"step": tuple(steps), **moved})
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
    return job, planned, findings


def design(brief: AnySpec) -> Design[AnySpec]:
    """What the user has pinned is kept even if it fails. A shaft that cannot be made to hold is refused."""
    remedies, last = Remedies(), None
    for _ in range(MOST_ROUNDS):
        try:
            made, parts, remedies, errors = _checked(brief, remedies)
        except InputError as error:
            if last is None:
                raise
            # The remedy did not fit between the given distances: take the next one.
            made, parts, errors, options = last
            if not options:
                cause = Problem(msg("the shaft had to grow. {cause}", cause=errors[0].message))
                raise InputError(*error.problems, cause) from None
        else:
            options = _remedies(brief, made, parts, remedies, errors[0]) if errors else []
        if not options:
            break
        remedies, last = options[0], (made, parts, errors, options[1:])
    else:
        raise refuse(msg("no shaft in standard sizes holds. {cause}", cause=errors[0].message))  # pyright: ignore
    if errors and not _is_users(brief, errors[0]):
        raise refuse(msg("no shaft in standard sizes holds. {cause}", cause=errors[0].message))
    return made if made.verification else _verified(made)


def _verified(made: Design[AnySpec]) -> Design[AnySpec]:
    return replace(made, verification=verify(made.shaft, made.job, prepare(made.shaft, made.job)))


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
        chosen = choose_bearings(shaft, job, within_seats=False)[0]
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
    seated = [
        p for p in parts if not p.is_cut and made.shaft.step_at(made.job.mount[p.number].at).number == step.number
    ]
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

    if not seated or seated[0].bearing or not error.code.startswith(("key", "fatigue", "yield")):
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
    return longer + (doubled + thicker([part]) if part.number in done.least_d else thicker([part]) + doubled)
