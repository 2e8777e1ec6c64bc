"""From sized and placed parts to steps: seats, spacer rings, seal seats, shoulders and collars."""

from dataclasses import dataclass
from itertools import pairwise
from math import ceil, floor, inf
from typing import Any

from ...geometry.findings import refuse
from ...geometry.messages import msg
from ...geometry.standards import CONICAL_ENDS, WASHER_SLOTS
from ..spec import LoadedSpec
from .diameters import has_spacer, shoulder_for
from .distances import SEAL_AND_BEARING, nut_length, sealed_bearing
from .parts import BEARING_MARGIN, HUB_OVERHANG, Part, Reason, Remedies, normal_from, normal_under

COLLAR = 10.0  # mm, where the gap is too long for one step
LONG_GAP = 45.0


@dataclass(frozen=True)
class Planned:
    keys: dict[str, Any]  # of the step, without its length
    low: float
    high: float
    reasons: tuple[Reason, ...]
    part: Part | None = None  # that sits on it


class _Flank:
    """Lays steps from one end of the shaft inward; u is x on the left flank and -x on the right."""

    def __init__(self, parts: list[Part], sign: int, spec: LoadedSpec, remedies: Remedies) -> None:
        self.parts, self.sign, self.spec, self.remedies = parts, sign, spec, remedies
        self.steps: list[Planned] = []
        self.spaced: dict[Part, Part] = {}  # by bearing: the hub whose spacer ring its seat carries
        self.u = 0.0

    def rest(self, part: Part) -> float:
        """The shoulder behind the part, on a half-millimetre grid."""
        return ceil(2 * (self.sign * part.at + part.width / 2) - 1e-6) / 2

    def entry(self, part: Part) -> float:
        """Where the part's seat begins."""
        if part.pins.length and (hub := self.spaced.get(part)):
            return self.entry(hub) - part.pins.length
        if part.pins.length:
            return self.rest(part) - part.pins.length
        if part.bearing:
            return self.rest(part) - ceil(part.width + BEARING_MARGIN)
        shorter = not (part.is_cut or part.pins.taper) and (part.role == "hub" or part.mount.hub_length)
        return self.rest(part) - part.width + HUB_OVERHANG * bool(shorter)

    def add(self, to: float, keys: dict[str, Any], *reasons: Reason, part: Part | None = None) -> None:
        if to > self.u + 0.01:
            low, high = sorted((self.sign * self.u, self.sign * to))
            self.steps.append(Planned(keys, low, high, reasons, part))
            self.u = to

    def seat(self, part: Part, to: float, *more: Reason, **keys: Any) -> None:
        if part.pinned_d or not part.is_cut:
            keys["d"] = part.pinned_d or part.d
        if part.role in ("hub", "end") and part.pins.role != "spline":
            keys["key"] = {"count": 2} if part.number in self.remedies.two_keys else "parallel"
        reasons = ()
        if part.is_cut and (part.mount.integral or part.role == "worm"):
            reasons = (Reason(msg("Given in the assignment.")),)
        elif part.is_cut:
            reasons = (Reason(msg("Teeth cut on the shaft: a keyed hub would leave too thin a rim.")),)
        if part.pins.length and not self._suits(part, to):
            message = msg("a seat of this length does not fit its part and the given distances. Change it or them.")
            raise refuse(message, "mount", part.number, "seat", "length")
        pins = part.pins.model_dump(exclude_unset=True, exclude={"length", "d", "series"} | set(part.keys))
        self.add(to, {"role": part.role} | part.keys | keys | pins, *reasons, *part.reasons, *more, part=part)

    def _suits(self, part: Part, to: float) -> bool:
        """Whether a pinned length has come out as pinned, and holds the whole of a bearing."""
        holds = not part.bearing or self.u <= self.sign * part.at - part.width / 2 + 0.5
        return holds and abs(to - self.u - (part.pins.length or 0)) < 0.01

    def lay(self, flank: list[Part]) -> None:
        self.spaced = {part: inner for part, inner in pairwise(flank) if has_spacer(part, inner)}
        self.u = self.entry(flank[0])
        if flank[0].pins.taper and not flank[0].pins.length and flank[0].pins.fastening in (None, "thread"):
            row = CONICAL_ENDS.exact("d", flank[0].d)
            self.u -= row["l1"] - row["l2"]
        for part, inner in pairwise(flank):
            gap = min(self.parts.index(part), self.parts.index(inner))
            if part in self.spaced:
                self.seat(part, self.entry(inner), self._spacer(part, inner))
            elif part.bearing and inner.bearing:
                self.seat(
                    part, self.rest(part), Reason(msg("A sliding fit, for the nut to adjust the bearings.")), fit="h6"
                )
                self.add(
                    self.entry(inner),
                    {"role": "free", "d": normal_under(part.d - 2)},
                    Reason(msg("Relieved, so that the far bearing passes.")),
                )
            else:
                self.seat(part, self.rest(part))
                if inner.bearing and sealed_bearing(self.parts, gap) is inner:
                    self._seal(inner)
                elif inner.bearing:
                    self.add(
                        self.entry(inner),
                        {"role": "free", "d": inner.d},
                        Reason(msg("A shoulder that the bearing passes over.")),
                    )
                else:
                    self.bridge(part, inner, self.entry(inner), mounted_over=not inner.is_cut)
        self.seat(flank[-1], self.rest(flank[-1]))

    def _spacer(self, bearing: Part, hub: Part) -> Reason:
        message = msg(
            "It also carries the spacer ring that holds the hub: {d} mm outside and {length} mm long.",
            d=normal_from(max(shoulder_for(bearing).value, shoulder_for(hub).value)),
            length=round(self.rest(hub) - hub.width - self.sign * bearing.at - bearing.width / 2, 2),
        )
        return Reason(message)

    def _seal(self, bearing: Part) -> None:
        d, end = bearing.seal_d or bearing.d, self.entry(bearing) - nut_length(bearing)
        length = self.spec.design.seal_length or max(floor(SEAL_AND_BEARING * d), 40)
        if end - self.u >= length + (1 if self.spec.design.seal_length else 15):
            self.add(end - length, {"role": "free", "d": d}, Reason(msg("It makes up the given distance.")))
        self.add(
            end, {"role": "seal", "d": d}, Reason(msg("The lip seal's seat, and the shoulder of the part outside it."))
        )
        if bearing.nut_d:
            slot = {"slot": True} if bearing.nut_d in WASHER_SLOTS.column("thread_d") else {}
            self.add(
                self.entry(bearing),
                {"role": "thread", "d": bearing.nut_d} | slot,
                Reason(msg("For the nut that adjusts the bearings.")),
            )

    def bridge(self, near: Part, far: Part, to: float, mounted_over: bool = False) -> None:
        """Fills the gap between two seats with the shoulders that they need; a far part that passes needs none."""
        resting = [part for part in (near, far) if not part.is_cut and not (part is far and mounted_over)]
        roots = [part.root_d for part in (near, far) if part.is_cut]
        neck = {"role": "free", "d": normal_under(min(roots, default=0) - 1)}
        under_teeth = Reason(msg("Under the teeth's roots, so that the cutter runs out."))
        if not resting:
            return self.add(to, neck, under_teeth)
        shoulders = [self._collar(part, far.d - 1 if mounted_over else inf) for part in resting]
        (keys, reason), length = max(shoulders, key=lambda entry: entry[0]["d"]), to - self.u
        pieces: list[tuple[dict[str, Any], Reason]]
        if roots and keys["d"] > min(roots) and length >= COLLAR + 6 and neck["d"] >= 0.8 * resting[0].d:
            pieces = [(keys, reason), (neck, under_teeth)][:: 1 if resting[0] is near else -1]
        elif len(shoulders) == 2 and length > LONG_GAP and shoulders[0][0]["d"] != shoulders[1][0]["d"]:
            pieces = [(k if k is keys else k | {"role": "free"}, why) for k, why in shoulders]
        else:
            return self.add(to, keys | ({"role": "free"} if length > LONG_GAP else {}), reason)
        self.add(self.u + COLLAR if pieces[0][0] is keys else to - COLLAR, *pieces[0])
        return self.add(to, *pieces[1])

    def _collar(self, part: Part, most: float) -> tuple[dict[str, Any], Reason]:
        least = shoulder_for(part)
        pinned = self.spec.design.collar_d if most == inf else None
        d = pinned or normal_from(least.value)
        why = msg("Given in the assignment.") if pinned else msg("A shoulder: the next normal size (table 2.1).")
        if d > most and normal_under(most) <= part.d:
            why = msg("It carries a spacer ring: the next part passes here, so there is no room for a shoulder.")
            return {"role": "free", "d": part.d}, Reason(why)
        return {"role": "collar", "d": d if d <= most else normal_under(most)}, Reason(why, least)


def plan_steps(parts: list[Part], peak: int, spec: LoadedSpec, remedies: Remedies) -> list[Planned]:
    """Left to right. Each flank rises toward the gap after parts[peak], so that its parts come on from its end."""
    left, right = (_Flank(parts, sign, spec, remedies) for sign in (1, -1))
    left.lay(parts[: peak + 1])
    right.lay(parts[:peak:-1])
    left.bridge(parts[peak], parts[peak + 1], -right.u)
    return left.steps + right.steps[::-1]
