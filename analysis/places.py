"""Finds the dangerous sections, and what weakens the shaft at each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from ..geometry.bearings import find_bearing
from ..geometry.features import SIDES, Fillet, Groove, Hardening, RingGroove, Side
from ..geometry.fits import split_field
from ..geometry.model import TOUCH, Shaft, Step, neighbour, rise
from ..geometry.profile import placed_corner, plain_span, reach
from ..geometry.spec import MountSpec
from .spec import LoadedSpec

Cause = Literal["keyway", "fit", "fillet", "shoulder", "groove", "thread", "spline", "teeth", "hole", "plain"]
FitClass = Literal["I", "II", "III"]  # interference, transition, clearance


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
            # Where a bore or a zone begins, a plain step can be weakest.
            edges = [x for x in (first, last, *self._changes(step)) if first <= x <= last]
            yield [], [self.place(index, x) for x in edges]

    def _changes(self, step: Step) -> list[float]:
        found = [step.zone.x - 0.01, step.zone.x + step.zone.length + 0.01] if step.zone else []
        return found + self.shaft.hole_changes()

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
        if not (step.fit or step.cone or step.role == "bearing"):
            return []
        spans = []
        for mount in mounts:
            width = find_bearing(mount.designation).width if mount.kind == "bearing" and mount.designation else None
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
        if self._in_keyway(index, cut_at):
            notches.append(replace(surface, cause="keyway"))
        if gripped:
            notches += self._of_surface(index, x, surface)
        return Place(x, cut_at, step, d, shaft.bore_at(cut_at), tuple(notches or [surface]))

    def _in_keyway(self, index: int, x: float) -> bool:
        """A lock washer's slot runs on under the next step."""
        near = self.shaft.steps[max(index - 1, 0) : index + 2]
        return any(step.keyway and step.keyway_span[0] < x < step.keyway_span[1] for step in near)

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
            low, high = step.spline_span
            run_out = step.spline.run_out(step.d)
            return [replace(surface, cause="spline", ra=step.spline.ra_side)] * (low - run_out <= x <= high + run_out)
        if any(low - TOUCH <= x <= high + TOUCH for low, high in self._fits(index)):
            return [replace(surface, cause="fit", fit_class=_fit_class(step))]
        return []


def _fit_class(step: Step) -> FitClass:
    """A bearing's ring grips a k6 seat, and a drawn-up cone its hub, as an interference fit does."""
    letter = split_field(step.fit)[0] if step.fit else "u"
    if letter <= "h":
        return "III"
    return "I" if step.role == "bearing" or letter >= "p" else "II"
