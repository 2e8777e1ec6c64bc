"""Chooses the sheet, the scale and the breaks, and puts the views on it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache

from ..geometry.features import Gear
from ..geometry.findings import refuse
from ..geometry.messages import Language, msg
from ..geometry.model import Shaft, Step
from .annotate.lengths import step_lengths
from .annotate.scene import Scene
from .axis import Axis, shortened
from .detail_view import detail_view
from .distinct import give_letters
from .footprint import Footprint
from .main_view import MainView
from .notes import requirements, requirements_view, roughness_view, table_view
from .options import DrawingSpec
from .orientation import as_drawn, needs_flip
from .outline import Outline
from .packing import Packing, might_fit, pack
from .section_scales import section_scales
from .section_view import section_view, titled
from .shapes import Arc, Box
from .sheet import Sheet, View
from .style import FORMATS, STYLE
from .title_block import form_view, frame_box, reserved_boxes
from .wording import Wording

# Full size up to A2 comes before any reduction. The last figure is how much crowding a choice must save to come first.
LADDER = (
    (1.0, ("A4", "A3", "A2"), 0),
    (0.5, ("A3", "A2"), 0),
    (1.0, ("A1",), 3),
    (0.4, ("A2",), 3),
    (0.5, ("A1",), 3),
    (0.4, ("A1",), 3),
    (0.25, ("A2", "A1"), 3),
    (0.2, ("A1",), 3),
    (0.1, ("A1",), 3),
    (2.0, ("A3", "A2"), 1.5),
    (2.0, ("A1",), 9),
    (4.0, ("A2", "A1"), 16),
)
ENLARGED = (4.0, 2.5, 2.0)
SMALL, THIN = 125.0, 25.0  # mm: a shorter or thinner shaft is enlarged if its sheet has the room
STRAINED, BEYOND_MENDING, EASED = 130.0, 900.0, 80.0  # of a main view; the last is what a larger scale must save
TIDY = 3.5  # a packing with more disorder is worth smaller sections
PER_MM, SPILL = 0.2, 5.0  # annotations that a millimetre of the view holds, and that can stand beside a run
AMPLE_ENDS, LEAST_ENDS = 100.0, 76.0  # beyond the two ends together: the centre holes' note, and a diameter


@dataclass(frozen=True)
class Layout:
    """Everything on the sheet but the title block, which waits for the solid's mass."""

    sheet: Sheet
    wording: Wording
    clean: bool
    strain: float

    def finished(self, mass: float) -> Sheet:
        form = form_view(self.sheet.format, self.sheet.shaft, self.wording, self.sheet.axis.scale, mass)
        return replace(self.sheet, views=(*self.sheet.views, form))


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Candidates are many and hold no cycles; Python's search for cycles would take a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def lay_out_sheet(shaft: Shaft, options: DrawingSpec, lang: Language = "ru") -> Layout:
    composer = _Composer(shaft, options, lang)
    form_view("A4", composer.shaft, composer.wording, 1, 1)  # refuses a text that no cell can hold
    choices = sorted(_choices(shaft, options), key=lambda each: composer.overcrowding(each[0]) + each[2])
    if layout := composer.best([(scale, name) for scale, name, _ in choices]):
        return layout
    if options.sheet or options.scale:
        message = msg("the drawing does not fit this sheet at this scale. Change them, or leave them out.")
        raise refuse(message, "drawing", "sheet" if options.sheet else "scale")
    raise refuse(msg("the drawing does not fit even A1 at 1:10. Simplify the shaft, or build without the drawing."))


def _choices(shaft: Shaft, options: DrawingSpec) -> list[tuple[float, str, float]]:
    """Scales and sheets, the most wanted first, as in LADDER."""
    if options.scale_factor:
        return [(options.scale_factor, name, 0) for name in FORMATS if options.sheet in (None, name)]
    choices = [(scale, name, toll) for scale, names, toll in LADDER for name in names]
    if options.sheet:
        choices = [(scale, options.sheet, 3.0 * (scale > 1)) for scale in (1.0, 0.5, 0.4, 0.25, 0.2, 0.1, 2.0, 4.0)]
    # A small shaft would be lost on a lying sheet at full size.
    most = 300 if shaft.largest_d <= THIN else 260 * (shaft.length < SMALL)
    enlarged = [(scale, options.sheet or "A3", 0) for scale in ENLARGED if shaft.length * scale <= most]
    return choices[: choices[0][1] == "A4"] + enlarged + choices


class _Composer:
    """Keeps the main views that it has placed, since most are the same on any sheet."""

    def __init__(self, shaft: Shaft, options: DrawingSpec, lang: Language) -> None:
        self.options, self.wording = options, Wording(lang, options.limits)
        self.flipped = needs_flip(shaft) if options.flip is None else options.flip
        self.shaft = as_drawn(shaft, self.flipped)
        self.letters = give_letters(self.shaft, self.wording)
        self._written, self._likely_footprint = cache(self._written), cache(self._likely_footprint)
        self.mains: dict[Axis, MainView] = {}

    def crowding(self, scale: float) -> float:
        """By how many the annotations of the busiest run of steps outnumber the room along it."""
        excess = most = 0.0
        for step in self.shaft.steps:
            excess = max(excess, 0) + _annotation_count(step, scale) - PER_MM * step.length * scale
            most = max(most, excess)
        return most

    def overcrowding(self, scale: float) -> float:
        return max(self.crowding(scale) - SPILL, 0)

    def best(self, choices: list[tuple[float, str]]) -> Layout | None:
        """The first choice that holds the drawing, unless it is strained there and a larger scale eases it."""
        for place, (scale, name) in enumerate(choices):
            for axis in self._promising(scale, name):
                main = self._main(axis, name)
                larger = [each for each in choices[place:] if each[0] > scale]
                # No mending is tried on a view that is beyond it.
                if main.strain > BEYOND_MENDING and (eased := self._eased(larger, scale)) and eased.clean:
                    return eased
                if layout := self._packed(axis, name):
                    if not layout.clean:
                        return self.best(larger) or layout
                    eased = self._eased(larger, scale) if layout.strain > STRAINED else None
                    return eased if eased and eased.clean and eased.strain < layout.strain - EASED else layout
        return None

    def _eased(self, choices: list[tuple[float, str]], scale: float) -> Layout | None:
        """At the next larger scale."""
        nearest = [(larger, name) for larger, name in choices if larger <= 2.5 * scale]
        layouts = (self._packed(axis, name) for larger, name in nearest for axis in self._promising(larger, name))
        return next(filter(None, layouts), None)

    def _main(self, axis: Axis, name: str) -> MainView:
        if axis not in self.mains:
            self.mains[axis] = MainView(self.shaft, axis, self.wording, self.letters, _width(name), low=name == "A3")
        return self.mains[axis]

    def _fixed(self, name: str) -> list[Box]:
        return [*reserved_boxes(FORMATS[name]), *(view.box for view in self._written(name))]

    def _section_scales(self, axis: Axis, name: str) -> list[tuple[float, ...]]:
        """Those that may fit. Sections are enlarged only where the sheet has room to spare."""
        taken = (self._likely_footprint(axis).box, *self._fixed(name))
        free = _area(frame_box(FORMATS[name])) - sum(map(_area, taken))
        *larger, least = section_scales([self.shaft.steps[index].d for index in self.letters.sections], axis.scale)
        shares = [*((each, 0.3) for each in larger), (least, 0.7)]
        return [scales for scales, share in shares if self._area_of_others(scales) <= share * free]

    def _promising(self, scale: float, name: str) -> Iterator[Axis]:
        """The axes with which the views might fit; that is quicker to find than a main view is to place."""
        frame, fixed = frame_box(FORMATS[name]), self._fixed(name)
        for axis in self._axes(scale, _width(name)):
            likely, sets = self._likely_footprint(axis), self._section_scales(axis, name)
            others = (list(map(Footprint.of, self._others(scale, scales))) for scales in sets)
            if sets and might_fit(frame, fixed, likely, []) and any(might_fit(frame, fixed, likely, o) for o in others):
                yield axis

    def _packed(self, axis: Axis, name: str) -> Layout | None:
        main, found = self._main(axis, name), list[tuple[Packing, list[View]]]()
        for scales in self._section_scales(axis, name):
            views = [main.view, *self._others(axis.scale, scales, main.view)]
            if packing := pack(frame_box(FORMATS[name]), self._fixed(name), list(map(Footprint.of, views))):
                found.append((packing, views))
                if packing.disorder <= TIDY:
                    break
        if not found:
            return None
        packing, views = min(found, key=lambda each: each[0].disorder)
        views = [view.moved(*offset) for view, offset in zip(views, packing.offsets, strict=True)] + self._written(name)
        sheet = Sheet(name, FORMATS[name], self.wording.lang, self.shaft, self.flipped, axis, tuple(views))
        return Layout(sheet, self.wording, main.clean, main.strain)

    def _axes(self, scale: float, room: float) -> Iterator[Axis]:
        """Whole if it has the room, else broken."""
        shaft = self.shaft
        yield from [axis for axis in self.mains if axis.scale == scale]  # placed already, for a smaller sheet
        # On A3 it is worth trying to do with less; a large view that then fails to fit has cost too much.
        ends = 50 if room < 500 else LEAST_ENDS - 6 if scale <= 1 else AMPLE_ENDS
        if shaft.length * scale <= room - (ends if self.options.breaks else 20):
            yield Axis(scale)
        busy = [(x - 8, x + 8) for x in shaft.hole_changes()]
        if self.options.breaks and room > 200 and (scale <= 1 or self.options.scale or room > 500):
            ways = [(AMPLE_ENDS, False), (LEAST_ENDS, False)]
            ways += [(LEAST_ENDS, True)] * (scale >= 1 and room > 500)  # before reducing
            for spare, tight in ways:
                if (axis := shortened(shaft, scale, room - spare, busy, tight)) and axis.breaks:
                    yield axis
                    return

    def _likely_footprint(self, axis: Axis) -> Footprint:
        """A low guess at the room that the main view takes; it spares placing one that will not fit."""
        spans = step_lengths(Scene(Outline(self.shaft, axis), self.wording, self.letters, False)).spans
        tiers = max(
            sum(span.ends[0][0] <= x <= span.ends[1][0] for span in spans)
            for x in (0.01, axis(self.shaft.length) - 0.01)
        )
        spill = 1.5 * max(self.crowding(axis.scale) - 8, 0)
        r, length = self.shaft.largest_d / 2 * axis.scale + spill, axis(self.shaft.length)
        bottom = -r - 16 - STYLE.line_pitch * (tiers - 1)
        # The top follows the steps, so that a thin end may pass under a table.
        parts = [(axis(s.x), bottom, axis(s.end), s.d / 2 * axis.scale + spill + 20) for s in self.shaft.steps]
        return Footprint((-10.0, bottom, length + 10, r + 24), tuple(parts))

    def _area_of_others(self, scales: tuple[float, ...]) -> float:
        """A low guess."""
        sizes = [self.shaft.steps[i].d * scale for i, scale in zip(self.letters.sections, scales, strict=True)]
        return sum((size + 30) ** 2 for size in sizes) + 55 * 45 * len(self.letters.details)

    def _others(self, main_scale: float, scales: tuple[float, ...], main: View | None = None) -> list[View]:
        """The sections and the details; until the main view is placed, as if every circle were on its upper side."""
        views = []
        for (index, letter), scale in zip(self.letters.sections.items(), scales, strict=True):
            section = section_view(self.shaft, index, scale, self.wording, self.letters)
            views.append(titled(section, f"{letter}–{letter}", self.wording, main_scale))
        circles = [item for item in (main.items if main else ()) if item.kind == "detail"]
        for letter, spots in self.letters.details.items():
            # Each circle is followed by its lettered leader.
            shapes = (
                circle.shapes[0]
                for circle, tag in zip(circles[::2], circles[1::2], strict=True)
                if tag.words == [letter]
            )
            upper = not main or any(isinstance(arc, Arc) and arc.centre[1] > 0 for arc in shapes)
            detail = detail_view(self.shaft, spots, self.wording, upper, max(main_scale, 1))  # all reductions alike
            views.append(titled(detail, letter, self.wording, main_scale))
        return views

    def _written(self, name: str) -> list[View]:
        """Requirements, tables and general roughness, where they stand on this sheet."""
        shaft, wording = self.shaft, self.wording
        (_, _, right, top), (block, _) = frame_box(FORMATS[name]), reserved_boxes(FORMATS[name])
        notes = requirements_view(requirements(shaft, wording, self.options.requirements))
        marked = any(shaft.own_ra(step) or step.keyway or step.gear or step.shoulders for step in shaft.steps)
        views = [
            notes.moved(block[0] + 3, block[3] + 5),
            roughness_view(shaft, wording, marked).moved(right - 6, top - 6),
        ]
        gears: dict[Gear, list[int]] = {}
        for number, gear in enumerate((step.gear for step in shaft.steps if step.gear), 1):
            gears.setdefault(gear, []).append(number)
        y = top - 20
        for gear, numbers in gears.items():
            heading = (
                wording.say(msg("Teeth {numbers}, from the left", numbers=tuple(numbers))) if len(gears) > 1 else ""
            )
            views.append(table_view(gear, wording, heading).moved(right, y))
            y = views[-1].box[1] - 5
        return views


def _annotation_count(step: Step, scale: float) -> float:
    """Roughly how many signs and sizes stand outside the outline at this step."""
    of_surface = bool(step.ra) + len(step.tolerances) + step.datum + (step.d * scale < 18) + 2 * bool(step.cone)
    of_ends = sum(1 + bool(face.tolerance) for face in step.shoulders) + 0.7 * (bool(step.left) + bool(step.right))
    of_cuts = 3 * bool(step.keyway or step.spline) + 2 * (len(step.grooves + step.holes) + bool(step.zone))
    return of_surface + of_ends + of_cuts


def _width(name: str) -> float:
    left, _, right, _ = frame_box(FORMATS[name])
    return right - left


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
