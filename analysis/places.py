"""Finds the dangerous sections, and what weakens the shaft at each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ..geometry.bearings import bearing_of
from ..geometry.features import SIDES, Fillet, Groove, Hardening, RingGroove, Side
from ..geometry.fits import split_field
from ..geometry.model import TOUCH, Shaft, Step, neighbour, rise
from ..geometry.profile import placed_corner, plain_span, reach
from ..geometry.spec import MountSpec
from .spec import LoadedSpec

Cause = Literal["keyway", "fit", "fillet", "shoulder", "groove", "thread", "spline", "teeth", "hole", "plain"]
FitClass = Literal["I", "II", "III"]  # interference, transition, clearance
BESIDE = 0.01  # mm from a change of section, to stand on one side of it
CONE_PARTS = 8


@dataclass(frozen=True)
class Notch:
    """A stress concentrator, with the surface that it has."""

    cause: Cause
    ra: float
    hardening: Hardening | None
    t: float = 0.0  # a shoulder's height, or a hole's diameter
    r: float = 0.0  # the radius at its root; 0 is sharp
    fit_class: FitClass | None = None


@dataclass(frozen=True)
class Place:
    at: float  # where the loads are taken
    cut_at: float  # where the solid is cut: beside a shoulder, at the foot of its fillet
    step: Step
    d: float  # the diameter that bears the load
    bore: float
    notches: tuple[Notch, ...]
    keyed: Step | None = None  # whose keyway the section cuts

    def has(self, cause: Cause) -> bool:
        return any(notch.cause == cause for notch in self.notches)


class Finder:
    def __init__(self, shaft: Shaft, spec: LoadedSpec) -> None:
        self.shaft, self.spec = shaft, spec

    def groups(self, load_points: list[float]) -> Iterator[tuple[list[Place], list[Place]]]:
        """For each step and feature: the sections that are always reported, and rivals reported only if weaker."""
        for index, step in enumerate(self.shaft.steps):
            points = [x for x in load_points if self.shaft.step_at(x) is step]
            always = points + [hole.x for hole in step.holes]
            always += [sum(step.groove_span(groove)) / 2 for groove in step.grooves]
            always += [step.edge(side) for side in SIDES if self._has_root(index, side)]
            yield [self.place(index, x) for x in always], []
            spans = self._fits(index) + ([step.keyway.full_section] if step.keyway else [])
            if step.spline or step.thread or step.gear:
                spans.append(step.spline_span if step.spline else plain_span(step))
            first, last = plain_span(step)
            for low, high in spans:
                low, high = max(low, first), min(high, last)
                inside = [x for x in points if low <= x <= high] or [round((low + high) / 2, 3)]
                yield [self.place(index, x) for x in inside], [self.place(index, x) for x in (low, high)]
            yield [], [place for x in self._changes(index) for place in self._around(index, x)]

    def _changes(self, index: int) -> list[float]:
        """Wherever the section or its surface changes. Between two of these the moment peaks at an end or a load."""
        step = self.shaft.steps[index]
        spans = [plain_span(step), (step.x, step.end), *self._fits(index)]
        spans += [other.keyway_span for other in self._near(index) if other.keyway]
        if step.zone:
            spans.append((step.zone.x, step.zone.x + step.zone.length))
        if step.spline:
            spans.append(_marked_span(step))
        found = [x for span in spans for x in span] + self.shaft.hole_changes()
        if step.cone:  # the diameter changes all along
            found += [step.x + step.length * part / CONE_PARTS for part in range(1, CONE_PARTS)]
        # A groove or a hole has its own section, in its middle; what counts here is the surface beside it.
        for low, high in (*map(step.groove_span, step.grooves), *((h.x - h.d / 2, h.x + h.d / 2) for h in step.holes)):
            found = [x for x in found if not low - BESIDE < x < high + BESIDE] + [low - 2 * BESIDE, high + 2 * BESIDE]
        return [x for x in dict.fromkeys(round(x, 6) for x in found) if step.x - TOUCH <= x <= step.end + TOUCH]

    def _around(self, index: int, x: float) -> list[Place]:
        """The section at x, and those just beside it that differ from it."""
        here = self.place(index, x)
        beside = (round(x + shift, 6) for shift in (-BESIDE, BESIDE))
        others = (self.place(index, near) for near in beside if here.step.x < near < here.step.end)
        return [here, *(other for other in others if other.notches != here.notches)]

    def _near(self, index: int) -> tuple[Step, ...]:
        return self.shaft.steps[max(index - 1, 0) : index + 2]

    def at(self, x: float) -> Place:
        return self.place(self.shaft.steps.index(self.shaft.step_at(x)), x)

    def _has_root(self, index: int, side: Side) -> bool:
        step = self.shaft.steps[index]
        return not step.gear and (rise(self.shaft.steps, index, side) > 0 or isinstance(step.corner(side), Groove))

    def _mounts(self, step: Step) -> list[MountSpec]:
        return [mount for mount in self.spec.mount if step.x <= mount.at <= step.end]

    def _fits(self, index: int) -> list[tuple[float, float]]:
        """Where mounted parts grip the step."""
        step = self.shaft.steps[index]
        mounts = self._mounts(step)
        if step.gear or step.spline or step.thread or not (mounts or step.role in ("bearing", "hub", "end")):
            return []
        # A bearing's ring grips whatever step it is put on.
        ringed = any(mount.kind == "bearing" and step.x < mount.at < step.end for mount in mounts)
        if not (step.fit or step.cone or step.role == "bearing" or ringed):
            return []
        spans = []
        for mount in mounts:
            width = bearing.width if (bearing := bearing_of(mount)) else None
            half = (width or mount.hub_length or 2 * step.length) / 2
            spans.append((max(step.x, mount.at - half), min(step.end, mount.at + half)))
        return spans or [(step.x, step.end)]

    def _hardening(self, step: Step, x: float) -> Hardening | None:
        if step.zone and step.zone.x - TOUCH <= x <= step.zone.x + step.zone.length + TOUCH:
            return step.zone.hardening
        return self.shaft.material.hardening

    def place(self, index: int, x: float) -> Place:
        step, shaft = self.shaft.steps[index], self.shaft
        cut_at = min(max(x, plain_span(step)[0] + 0.001), plain_span(step)[1] - 0.001)
        surface = Notch("plain", step.ra or shaft.ra, self._hardening(step, x))
        notches, d, gripped = [], 2 * step.core_radius(cut_at), True
        for side in SIDES:
            corner = step.corner(side)
            if self._has_root(index, side) and abs(x - step.edge(side)) < max(reach(corner), 2 * TOUCH) - TOUCH:
                notches.append(self._root(index, side))
                if isinstance(corner, Groove) and corner.kind != "face-groove":
                    cut_at = min(
                        (p for edge in placed_corner(step, side) for p in edge.points(96)), key=lambda p: p[1]
                    )[0]
                    d, gripped = step.d - 2 * corner.depth, False
        for groove in step.grooves:
            low, high = step.groove_span(groove)
            if low + TOUCH < x < high - TOUCH:
                r = 0.0 if isinstance(groove, RingGroove) else groove.r
                notches.append(Notch("groove", shaft.ra, surface.hardening, (step.d - groove.d) / 2, r))
                cut_at, d, gripped = (low + high) / 2, groove.d, False
        for hole in step.holes:
            if abs(x - hole.x) < hole.d / 2:
                notches.append(replace(surface, cause="hole", t=hole.d))
                cut_at = hole.x
        if keyed := self._keyed(index, cut_at):
            notches.append(replace(surface, cause="keyway"))
        if gripped:
            notches += self._of_surface(index, x, surface)
        return Place(x, cut_at, step, d, shaft.bore_at(cut_at), tuple(notches or [surface]), keyed)

    def _keyed(self, index: int, x: float) -> Step | None:
        """The step with the deepest keyway at x: a lock washer's slot runs on under the next step."""
        cut = (step for step in self._near(index) if step.keyway and step.keyway_span[0] < x < step.keyway_span[1])
        return min(cut, key=lambda step: step.keyway_floor, default=None)

    def _root(self, index: int, side: Side) -> Notch:
        step, other = self.shaft.steps[index], neighbour(self.shaft.steps, index, side)
        corner, height, x = step.corner(side), rise(self.shaft.steps, index, side), step.edge(side)
        # A hardened zone that stops at the root does it no good.
        hardening = self._hardening(step, x)
        if not (other and self._hardening(other, x) == hardening):
            hardening = self.shaft.material.hardening
        if isinstance(corner, Groove):
            return Notch("groove", self.shaft.ra, hardening, height + corner.depth, corner.r)
        if isinstance(corner, Fillet):
            return Notch("fillet", self.shaft.ra, hardening, height, corner.r)
        return Notch("shoulder", self.shaft.ra, hardening, height)

    def _of_surface(self, index: int, x: float, surface: Notch) -> list[Notch]:
        step = self.shaft.steps[index]
        if step.gear:
            return [replace(surface, cause="teeth", ra=step.gear.ra)]
        if step.thread:
            return [replace(surface, cause="thread")]
        if step.spline:
            low, high = _marked_span(step)
            return [replace(surface, cause="spline", ra=step.spline.ra_side)] * (low <= x <= high)
        if any(low - TOUCH <= x <= high + TOUCH for low, high in self._fits(index)):
            return [replace(surface, cause="fit", fit_class=_fit_class(step))]
        return []


def _marked_span(step: Step) -> tuple[float, float]:
    """The splines with their run-out."""
    assert step.spline
    (low, high), run_out = step.spline_span, step.spline.run_out(step.d)
    return low - run_out, high + run_out


def _fit_class(step: Step) -> FitClass:
    """A bearing's ring grips a k6 seat, and a drawn-up cone its hub, as an interference fit does."""
    letter = split_field(step.fit)[0] if step.fit and not step.cone else "u"
    if letter <= "h":
        return "III"
    return "I" if step.role == "bearing" or letter >= "p" else "II"
