"""What sits on the shaft, while the designer gives it a diameter, a width and a place."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ...geometry.bearings import Bearing
from ...geometry.findings import refuse
from ...geometry.messages import Message, msg
from ...geometry.spec import MountSpec, StepSpec
from ...geometry.standards import normal_sizes
from ..quantity import Quantity
from ..spec import LoadedSpec
from ..torque import GEARS

HUB_OVERHANG = 2.0  # mm by which a seat is shorter than its hub
BEARING_MARGIN = 2.0  # mm by which a seat runs on past its bearing
LEAST_GAP = 5.0  # mm between two parts: a collar or a ring
NO_PINS = StepSpec.model_construct()


@dataclass(frozen=True)
class Reason:
    """Why a size is what it is, with the working if there is any."""

    text: Message
    working: Quantity | None = None


@dataclass(frozen=True)
class Remedies:
    """What the designer has done so far to pass the checks, by mount number."""

    least_d: dict[int, float] = field(default_factory=dict)
    long: frozenset[int] = frozenset()
    whole: frozenset[int] = frozenset()  # not to be narrowed
    two_keys: frozenset[int] = frozenset()
    bearings: dict[int, Bearing] = field(default_factory=dict)


@dataclass(eq=False)
class Part:
    number: int  # of its mount
    mount: MountSpec
    role: str  # of its step
    at: float = 0.0
    d: float = 0.0  # the seat, or the tips of teeth cut on the shaft
    width: float = 0.0
    least_width: float = 0.0  # to which the designer may narrow it
    root_d: float = 0.0  # of teeth cut on the shaft
    bearing: Bearing | None = None
    keys: dict[str, Any] = field(default_factory=dict)  # of its step
    seal_d: float = 0.0  # of the seal between a bearing and the part outside it
    nut_d: float = 0.0  # of the thread beside a bearing
    shortfall: float = 0.0  # by which a pinned seat is too thin for what its part passes over
    capped: bool = False  # thinner than (2.1) asks, so that a bearing of the catalogue passes
    reasons: list[Reason] = field(default_factory=list)

    @property
    def pins(self) -> StepSpec:
        return self.mount.seat or NO_PINS

    @property
    def pinned_d(self) -> float | None:
        return self.mount.d or self.pins.d

    @property
    def is_cut(self) -> bool:
        return self.role in ("pinion", "worm")

    def because(self, text: Message, working: Quantity | None = None) -> None:
        self.reasons.append(Reason(text, working))


def normal_from(least: float) -> float:
    """The next normal size of table 2.1."""
    size = next((size for size in normal_sizes("any") if size >= least - 1e-9), None)
    if size is None or size > 500:
        raise refuse(msg("this load needs a shaft beyond the tables. Check the torque and its unit."), "duty")
    return size


def normal_under(most: float) -> float:
    return max((size for size in normal_sizes("any", "bore") if 6 <= size <= most + 1e-9), default=6.0)


def parts_of(spec: LoadedSpec) -> list[Part]:
    """Left to right: by position if all have one, else as they are listed."""
    numbered = list(enumerate(spec.mount))
    if all(mount.placed for mount in spec.mount):
        numbered.sort(key=lambda entry: entry[1].at)
    for (_, first), (number, second) in pairwise(entry for entry in numbered if entry[1].placed):
        if second.at < first.at:
            message = msg("where some mounts have no position, list them all from left to right.")
            raise refuse(message, "mount", number, "at")
    bearings = [place for place, (_, mount) in enumerate(numbered) if mount.kind == "bearing"]
    if len(bearings) != 2 or len(numbered) < 3:
        message = msg(
            "the job has no steps, so the shaft is designed, and that needs two bearings and a part that carries "
            "torque. Add them as [[mount]] tables, or list the steps as [[step]] tables."
        )
        raise refuse(message)
    parts = []
    for place, (number, mount) in enumerate(numbered):
        outermost = place in (0, len(numbered) - 1)
        role = "bearing" if mount.kind == "bearing" else "end" if outermost and mount.kind not in GEARS else "hub"
        if mount.kind == "worm" or (mount.integral and mount.kind in GEARS[:4]):
            role = "worm" if mount.kind == "worm" else "pinion"
        parts.append(Part(number, mount, role, mount.at))
    return parts
