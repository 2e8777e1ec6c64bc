"""Chooses the lightest bearings that last, for the supports that name none."""

from typing import TypeVar

from ..geometry.bearings import Bearing, bearing_of, catalogue
from ..geometry.findings import Finding, InputError
from ..geometry.messages import msg
from ..geometry.model import Shaft
from ..geometry.spec import MountSpec
from .bearing_life import rate_bearings
from .loading import is_loaded, load_shaft
from .spec import LoadedSpec

AnySpec = TypeVar("AnySpec", bound=LoadedSpec)
DEFAULT_LIFE = 10_000.0  # h, as in the examples of the text on gear forces and bearings
PREFERENCE = ("deep_groove", "angular_ball", "tapered", "cylindrical")  # between bearings of one size
ANGULAR = ("angular_ball", "tapered")


def _types(spec: LoadedSpec) -> tuple[str, ...]:
    if spec.bearings.type:
        return (spec.bearings.type,)
    kinds = {mount.kind for mount in spec.mount}
    # Plain rollers on both supports let the shaft float, which only herringbone teeth then hold.
    floating = ("cylindrical",) * ("herringbone" in kinds)
    if given := next(filter(None, map(bearing_of, spec.mount)), None):
        return ("deep_groove", *floating) if given.type == "cylindrical" else (given.type,)
    if kinds & {"bevel", "worm", "wormwheel"} or spec.bearings.arrangement:  # their mesh is adjusted along the axis
        return ANGULAR
    return ("deep_groove",) if any(mount.fixed for mount in spec.mount) else ("deep_groove", *ANGULAR, *floating)


def candidates(spec: LoadedSpec, d: float) -> list[Bearing]:
    """Lightest first."""
    types = _types(spec)
    found = [bearing for bearing in catalogue().values() if bearing.d == d and bearing.type in types]
    return sorted(found, key=lambda bearing: (bearing.bulk, PREFERENCE.index(bearing.type), bearing.angle))


def with_mounts(spec: AnySpec, changes: dict[int, dict[str, object]]) -> AnySpec:
    mounts = (mount.model_copy(update=changes[n]) if n in changes else mount for n, mount in enumerate(spec.mount))
    return spec.model_copy(update={"mount": tuple(mounts)})


def is_open(mount: MountSpec) -> bool:
    return mount.kind == "bearing" and bearing_of(mount) is None


def _fits(shaft: Shaft, mount: MountSpec, bearing: Bearing) -> bool:
    low, high = mount.at - bearing.width / 2 + 0.5, mount.at + bearing.width / 2 - 0.5
    return not any(step.d > bearing.d and step.x < high and step.end > low for step in shaft.steps)


def choose_bearings(
    shaft: Shaft, spec: AnySpec, *, within_seats: bool = True, always: bool = False
) -> tuple[AnySpec, list[Finding]]:
    """Seats of one diameter get one bearing. If none lasts, the one that comes nearest, for the check to report.

    A job with no speed is left alone, unless `always`: then the static rating decides.
    """
    options: dict[int, list[Bearing]] = {}
    for number, mount in enumerate(spec.mount):
        if is_open(mount) and (seat := shaft.step_at(mount.at)).role == "bearing":
            options[number] = candidates(spec, seat.d)
    if not (is_loaded(spec) and (always or spec.duty.shaft_speed) and options and all(options.values())):
        return spec, []
    first, *other = options.values()
    pairs = [(a, *(b,) * len(other)) for a in first for b in (other[0] if other else [a])]
    pairs = [
        pair for pair in pairs if pair[0].type == pair[-1].type and (pair[0].d != pair[-1].d or pair[0] == pair[-1])
    ]
    fitting = [
        pair for pair in pairs if all(_fits(shaft, spec.mount[n], b) for n, b in zip(options, pair, strict=True))
    ]
    best: tuple[float, AnySpec] | None = None
    for pair in sorted((within_seats and fitting) or pairs, key=lambda pair: sum(bearing.bulk for bearing in pair)):
        trial = with_mounts(spec, {n: {"designation": b.designation} for n, b in zip(options, pair, strict=True)})
        margin = _margin(shaft, trial)
        if best is None or margin > best[0]:
            best = (margin, trial)
        if margin >= 1:
            break
    if best is None:
        return spec, []
    names = tuple(dict.fromkeys(best[1].mount[number].designation for number in options))
    return best[1], [
        Finding("bearing-chosen", "note", msg("Bearings chosen from the catalogue: {names}.", names=names))
    ]


def _margin(shaft: Shaft, spec: LoadedSpec) -> float:
    """The least ratio of what the bearings give to what is asked."""
    try:
        checks = [check for check in rate_bearings(load_shaft(shaft, spec), spec) if check]
    except InputError:
        return -1.0  # if the fault is the job's and not these bearings', the check will name it
    if any(finding.code == "bearing-thrust" for check in checks for finding in check.findings):
        return 0.0
    ratios = [check.life.value / (spec.duty.life or DEFAULT_LIFE) for check in checks if check.life]
    return min(ratios + [check.bearing.c0 / max(check.static_load.value, 1) for check in checks])
