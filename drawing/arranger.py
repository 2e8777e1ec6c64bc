"""Places the views of one shaft on a given sheet at a given scale."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import chain, islice
from typing import NamedTuple

from ..geometry.features import Gear
from ..geometry.messages import Language, msg
from ..geometry.model import Shaft, rise
from .axis import Axis
from .close_ups import Plan, close_up_plans, with_close_ups
from .detail_view import Room, detail_view
from .distinct import give_letters, sized_in_sections
from .footprint import Footprint
from .guesses import HIGH, LOW, Guess, likely_close_up, likely_main
from .notes import requirements, requirements_view, roughness_view, table_view
from .options import DrawingSpec
from .orientation import as_drawn, needs_flip
from .outline import Outline
from .packing import Packing, fit_in_rows, might_fit, pack
from .scales import axes
from .section_scales import ample_scales, section_scales
from .section_view import section_view
from .shapes import Box
from .sheet import Sheet, View
from .side_view import SideView
from .style import FORMATS
from .title_block import form_view, frame_box, reserved_boxes
from .titles import level_titles, titled
from .wording import Wording

UNEASY = 50.0  # a main view's strain at which it counts as crowded
CLOSE_UP = 30.0  # the strain that one counts as, since the reader must look in two places
MOST_PLANS = 2  # of close-ups, that are placed for one sheet
MOST_WORK = 12_000  # past this nothing is polished
SMALLER = 3.0  # the disorder that smaller sections count as
TIDY = 9.0  # a packing with narrower gaps is worth smaller sections


@dataclass(frozen=True)
class Layout:
    """Everything on the sheet but the title block, which waits for the solid's mass."""

    sheet: Sheet
    wording: Wording
    clean: bool
    strain: float
    packing: Packing

    def finished(self, mass: float) -> Sheet:
        form = form_view(self.sheet.format, self.sheet.shaft, self.wording, self.sheet.axis.scale, mass)
        return replace(self.sheet, views=(*self.sheet.views, form))


@dataclass(frozen=True)
class Draft(Layout):
    sides: list[SideView]  # the main view and its close-ups


class _Sizing(NamedTuple):
    sections: tuple[float, ...]  # their scales
    room: Room  # for the details
    narrow: bool = False  # sections have their diameters inside them


class Arranger:
    """Keeps the main views that it has placed, since most are the same on any sheet."""

    def __init__(self, shaft: Shaft, options: DrawingSpec, lang: Language) -> None:
        self.options, self.wording = options, Wording(lang, options.limits)
        self.flipped = needs_flip(shaft) if options.flip is None else options.flip
        self.shaft = as_drawn(shaft, self.flipped)
        self.letters = give_letters(self.shaft, self.wording)
        self.written = cache(partial(_written, self.shaft, self.wording, options.requirements))
        self.likely = cache(partial(likely_main, self.shaft, self.wording, self.letters))
        self.planned: dict[tuple[SideView, str], dict[Plan, float]] = {}
        self.layouts: dict[tuple[Axis, str, bool], Draft | None] = {}
        self.plain: dict[tuple[Axis, str, bool], Draft | None] = {}  # with no close-ups
        self.mains: dict[tuple[Axis, int], SideView] = {}
        self.sides: dict[tuple[SideView, Plan], list[SideView]] = {}

    def main(self, axis: Axis, name: str, squat: bool = False) -> SideView:
        """A crowded one that was placed for A3 serves a larger sheet too, which saves much time."""
        crowded = (axis, 1) in self.mains and self.mains[axis, 1].rough_strain > UNEASY
        low = 2 if squat else int(name == "A3" or crowded)
        if (axis, low) not in self.mains:
            room, twin = room_on(name), next((view for (at, _), view in self.mains.items() if at == axis), None)
            outline, offers = (twin.outline, twin.offers) if twin else (Outline(self.shaft, axis), None)
            sized = sized_in_sections(self.shaft, self.letters, axis.scale, room - axis(self.shaft.length))
            self.mains[axis, low] = SideView(outline, self.wording, self.letters, sized, room, low, offers=offers)
        return self.mains[axis, low]

    def _fixed(self, name: str) -> list[Box]:
        notes, *others = self.written(name)
        # A view may stand beside the short lines of the requirements, well clear of them.
        lines = [(a, b, max(c, min(c + 8, notes.box[2])), d) for a, b, c, d in (item.box for item in notes.items)]
        return [*reserved_boxes(FORMATS[name]), *lines, *(view.box for view in others)]

    def _sizings(self, axis: Axis, name: str, close_ups: float = 0) -> list[_Sizing]:
        """Those that may fit, the largest first. Views are enlarged only where the sheet has room to spare.

        `close_ups` is the area that those take.
        """
        taken = (self.likely(axis).box, *self._fixed(name))
        free = _area(frame_box(FORMATS[name])) - sum(map(_area, taken)) - close_ups
        diameters = [self.shaft.steps[index].d for index in self.letters.drawn_sections]
        *larger, least = (
            _Sizing(scales, "enough", narrow=name == "A3" and len(diameters) > 1)
            for scales in section_scales(diameters, axis.scale)
        )
        if name in ("A2", "A1"):
            larger.insert(0, _Sizing(ample_scales(diameters, axis.scale, self.shaft.largest_d * axis.scale), "ample"))
        shares = [*((each, 0.3) for each in larger), (least, 0.7)]
        shares += [(least._replace(room="scant"), 0.7)] * (name == "A3" and len(self.letters.details) > 1)
        return [sizing for sizing, share in shares if self._area_of_others(sizing) <= share * free]

    def promising(self, scale: float, name: str) -> Iterator[Axis]:
        """The axes with which the views might fit; that is quicker to find than a main view is to place."""
        frame, fixed = frame_box(FORMATS[name]), self._fixed(name)
        placed = [axis for axis, _ in self.mains if axis.scale == scale]  # already, for a smaller sheet

        def holds(main: Footprint, sizing: _Sizing, sized: frozenset[int]) -> bool:
            if fit_in_rows(frame, fixed, [main, *self._guessed(HIGH, sizing)]):
                return True
            if not might_fit(frame, fixed, [main, *self._guessed(LOW, sizing)]):
                return False
            return might_fit(frame, fixed, [main, *map(Footprint.of, self._others(scale, sizing, sized, []))])

        for axis in dict.fromkeys([*placed, *axes(self.shaft, self.options, scale, room_on(name))]):
            likely, sets = self.likely(axis), self._sizings(axis, name)
            sized = sized_in_sections(self.shaft, self.letters, scale, room_on(name) - axis(self.shaft.length))
            if sets and might_fit(frame, fixed, [likely]) and any(holds(likely, sizing, sized) for sizing in sets):
                yield axis

    def _guessed(self, guess: Guess, sizing: _Sizing) -> list[Footprint]:
        return guess.footprints(self._section_diameters(sizing), len(self.letters.details))

    def _section_diameters(self, sizing: _Sizing) -> list[float]:
        """On paper."""
        scales = zip(self.letters.drawn_sections, sizing.sections, strict=True)
        return [self.shaft.steps[index].d * scale for index, scale in scales]

    def packed(self, axis: Axis, name: str, squat: bool = False) -> Draft | None:
        if layout := self.relieved(axis, name, squat):
            return layout
        if (axis, name, squat) not in self.plain:
            self.plain[axis, name, squat] = self._laid_out([self.main(axis, name, squat)], name)
        return self.plain[axis, name, squat]

    def relieved(self, axis: Axis, name: str, squat: bool = False) -> Draft | None:
        """With close-ups of the main view's knots, if it has any and the sheet holds them."""
        if (axis, name, squat) not in self.layouts:
            self.layouts[axis, name, squat] = self._relieve(self.main(axis, name, squat), name)
        return self.layouts[axis, name, squat]

    def _relieve(self, main: SideView, name: str) -> Draft | None:
        for runs in self.plans(main, name):
            sides = self.sides[main, runs] = self.sides.get((main, runs)) or with_close_ups(main, runs)
            eases = _strain(sides) < main.surveyed_strain and all(side.clean for side in sides[1:])
            if eases and (layout := self._laid_out(sides, name)):
                return layout
            if self.spare_work < 0:
                break
        return None

    def plans(self, main: SideView, name: str) -> dict[Plan, float]:
        # A cache of the bound method would be a cycle, and keep every candidate alive until Python looks for those.
        if (main, name) not in self.planned:
            offered = close_up_plans(main)
            held = islice(self._held(main, offered, name), MOST_PLANS)
            self.planned[main, name] = {runs: offered[runs] for runs in held}
        return self.planned[main, name]

    def likely_strain(self, axis: Axis, name: str) -> float:
        """What would be left with close-ups; that is quicker to guess than they are to place."""
        main = self.main(axis, name)
        gains = (relief - CLOSE_UP * len(runs) for runs, relief in self.plans(main, name).items())
        return main.surveyed_strain - max(gains, default=0)

    @property
    def spare_work(self) -> int:
        return MOST_WORK - sum(view.work for view in chain(self.mains.values(), *self.sides.values()))

    def polished(self, draft: Draft) -> Layout:
        """Spends what is left of the work on the views that were chosen."""
        sides = [side.polished(self.spare_work) for side in draft.sides]
        better = self._laid_out(sides, draft.sheet.format) if sides != draft.sides else None
        if better and better.packing.disorder < draft.packing.disorder + SMALLER:
            draft = better
        return Layout(draft.sheet, draft.wording, draft.clean, draft.strain, draft.packing)

    def _held(self, main: SideView, plans: Collection[Plan], name: str) -> Iterator[Plan]:
        """Those that the sheet is likely to hold."""
        if not plans:
            return
        axis, frame, fixed = main.outline.x, frame_box(FORMATS[name]), self._fixed(name)
        sizing, split = self._sizings(axis, name)[-1], len(self.letters.drawn_sections)
        top = Footprint.of(main.surveyed_view)

        def fits(runs: Plan, others: list[Footprint]) -> bool:
            close_ups = [likely_close_up(self.shaft, run) for run in sorted(runs, key=lambda run: run.low)]
            return fit_in_rows(frame, fixed, [top, *others[:split], *close_ups, *others[split:]])

        others = self._guessed(HIGH, sizing)
        if not fits(next(iter(plans)), others):  # the first plan is the largest
            others = list(map(Footprint.of, self._others(axis.scale, sizing, main.in_sections, [])))
        holds = cache(partial(fits, others=others))
        yield from (runs for runs in plans if all(holds((run,)) for run in runs) and holds(runs))

    def _laid_out(self, sides: list[SideView], name: str) -> Draft | None:
        main, found = sides[0], list[tuple[Packing, list[View]]]()
        axis = main.outline.x
        sizings = self._sizings(axis, name, sum(_area(side.view.box) for side in sides[1:]))
        for rank, sizing in enumerate(sizings):
            views = [main.view, *self._others(axis.scale, sizing, main.in_sections, sides)]
            frame, shapes = frame_box(FORMATS[name]), list(map(Footprint.of, views))
            tightly = not sides[1:] and (name == "A3" or sizing is sizings[-1])
            if packing := pack(frame, self._fixed(name), shapes, tightly=tightly):
                found.append((packing._replace(disorder=packing.disorder + SMALLER * rank), views))
                if packing.gap >= TIDY:
                    break
        if not found:
            return None
        packing, views = min(found, key=lambda each: each[0].disorder)
        views = [view.moved(*offset) for view, offset in zip(views, packing.offsets, strict=True)]
        for row in packing.rows:
            views[row] = level_titles(views[row])
        views += self.written(name)
        sheet = Sheet(name, FORMATS[name], self.wording.lang, self.shaft, self.flipped, axis, tuple(views))
        return Draft(sheet, self.wording, all(side.clean for side in sides), _strain(sides), packing, sides)

    def _area_of_others(self, sizing: _Sizing) -> float:
        """A low guess."""
        sizes = self._section_diameters(sizing)
        detail = 80 * 60 if sizing.room == "ample" else 55 * 45
        return sum((size + LOW.around_section) ** 2 for size in sizes) + detail * len(self.letters.details)

    def _others(self, main_scale: float, sizing: _Sizing, sized: frozenset[int], sides: list[SideView]) -> list[View]:
        """In letter order. Until the side views are placed, as if every detail's circle were on the upper side."""
        letters, views = sides[0].scene.letters if sides else self.letters, []
        for (index, letter), scale in zip(letters.drawn_sections.items(), sizing.sections, strict=True):
            section = section_view(self.shaft, index, scale, self.wording, letters, index in sized, sizing.narrow)
            views.append(titled(section, f"{letter}–{letter}", self.wording, main_scale))
        for letter, side in zip(letters.close_ups, sides[1:], strict=True):
            views.append(titled(side.view, letter, self.wording, main_scale))
        for letter, spots in letters.details.items():
            spot = max(spots, key=lambda spot: abs(rise(self.shaft.steps, spot.step, spot.side)) if spot.side else 0)
            upper = all(side.circled_above(letter, spot) for side in sides)
            holders = filter(None, (letters.holder(*each.span(self.shaft)) for each in spots))
            seen_at = max(main_scale, 1, *(close_up.scale for close_up in holders))
            detail = detail_view(self.shaft, spot, self.wording, upper, seen_at, sizing.room)
            views.append(titled(detail, letter, self.wording, main_scale))
        return views


def _strain(sides: list[SideView]) -> float:
    return sum(side.strain for side in sides) + CLOSE_UP * (len(sides) - 1)


def _written(shaft: Shaft, wording: Wording, own: tuple[str, ...], name: str) -> list[View]:
    """Requirements, tables and general roughness, where they stand on this sheet."""
    (_, _, right, top), (block, _) = frame_box(FORMATS[name]), reserved_boxes(FORMATS[name])
    notes = requirements_view(requirements(shaft, wording, own))
    marked = any(shaft.own_ra(step) or step.keyway or step.gear or step.shoulders for step in shaft.steps)
    views = [
        notes.moved(block[0] + 3, block[3] + 4),
        roughness_view(shaft, wording, marked).moved(right - 6, top - 6),
    ]
    gears: dict[Gear, list[int]] = {}
    for number, gear in enumerate((step.gear for step in shaft.steps if step.gear), 1):
        gears.setdefault(gear, []).append(number)
    y = top - 20
    for gear, numbers in gears.items():
        heading = wording.say(msg("Teeth {numbers}, from the left", numbers=tuple(numbers))) if len(gears) > 1 else ""
        views.append(table_view(gear, wording, heading).moved(right, y))
        y = views[-1].box[1] - 5
    return views


def room_on(name: str) -> float:
    """The frame's width."""
    left, _, right, _ = frame_box(FORMATS[name])
    return right - left


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])
