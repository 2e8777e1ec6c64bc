"""Tries sheets and scales in turn, and takes the first that holds the drawing well."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from ..geometry.findings import refuse
from ..geometry.messages import Language, msg
from ..geometry.model import Shaft
from .arranger import UNEASY, Arranger, Draft, Layout, room_on
from .axis import Axis
from .options import DrawingSpec
from .scales import LEAST_ENDS, ORDINARY, choices, crowding
from .side_view import SLIVER
from .style import STYLE
from .title_block import form_view

Choice = tuple[float, str]  # a scale and a sheet
# The strain of a main view that is worth a larger scale; UNEASY is worth one on the same sheet.
STRAINED = 130.0  # with a larger sheet or a break
WORTH_A1, ORDINARY_ON_A1 = 190.0, 300.0  # the second for a shaft of ordinary length
BEYOND_MENDING = 650.0  # at once
OVERCROWDED = 7.1  # crowding and slivers together, past which every long shaft tried was hopeless
EASED = 0.6  # a larger scale must leave no more of the strain
LOST_ON_A2 = 190.0  # paper mm: a shaft so short would take a third of the sheet's width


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
    arranger = Arranger(shaft, options, lang)
    form_view("A4", arranger.shaft, arranger.wording, 1, 1)  # refuses a text that no cell can hold
    holds_diameters = len(shaft.steps) * STYLE.line_pitch <= room_on("A1")  # their lines stand a pitch apart
    if holds_diameters and (layout := _Chooser(arranger).best(choices(arranger.shaft, options))):
        return arranger.polished(layout)
    if options.sheet or options.scale:
        message = msg("the drawing does not fit this sheet at this scale. Change them, or leave them out.")
        raise refuse(message, "drawing", "sheet" if options.sheet else "scale")
    raise refuse(msg("the drawing does not fit even A1 at 1:10. Simplify the shaft, or build without the drawing."))


@dataclass(frozen=True)
class _Chooser:
    arranger: Arranger

    def best(self, offered: list[Choice]) -> Draft | None:
        """The first choice that holds the drawing, unless it is strained there and a larger scale eases it."""
        for place, (scale, name) in enumerate(offered):
            for axis in self.arranger.promising(scale, name):
                larger = [each for each in offered[place:] if each[0] > scale]
                sheets = [each for each in offered[place + 1 :] if each[0] == scale][:1]
                if self._is_foregone(scale) and (eased := self._eased(larger, scale)) and eased.clean:
                    return eased
                if self._is_hopeless(axis, name):
                    if (eased := self._eased(larger, scale)) and eased.clean:
                        return eased
                    if roomier := self._roomier(axis, self.arranger.likely_strain(axis, name), sheets):
                        return roomier
                layout = self._lowered(axis, name)
                if layout and not layout.clean:
                    return self.best(larger) or layout
                if layout and layout.packing.jumbled and name in ("A4", "A3"):
                    return (self.best(sheets + larger) if sheets else self._enlarged(layout, larger)) or layout
                if layout:
                    return self._enlarged(layout, larger) or self._roomier(axis, layout.strain, sheets) or layout
        return None

    @property
    def _worth_a1(self) -> float:
        return WORTH_A1 if self.arranger.shaft.length > ORDINARY else ORDINARY_ON_A1

    def _is_foregone(self, scale: float) -> bool:
        """Whether a long shaft's main view is so crowded that it need not be placed to prove hopeless."""
        shaft = self.arranger.shaft
        slivers = sum(step.length * scale < SLIVER for step in shaft.steps)
        return shaft.length > ORDINARY and crowding(shaft, scale) + slivers > OVERCROWDED

    def _is_hopeless(self, axis: Axis, name: str) -> bool:
        """Whether neither mending nor close-ups are worth their time."""
        main = self.arranger.main(axis, name)
        if main.rough_strain > BEYOND_MENDING:
            return True
        if self.arranger.shaft.length > ORDINARY and self.arranger.likely_strain(axis, name) > WORTH_A1:
            return True
        return main.is_tangled and name != "A3" and not self.arranger.relieved(axis, name)

    def _enlarged(self, layout: Draft, larger: list[Choice]) -> Draft | None:
        """If the main view is strained and a larger scale eases it, or if it is lost on A2."""
        name, axis, length = layout.sheet.format, layout.sheet.axis, self.arranger.shaft.length
        lost = name == "A2" and axis(length) <= LOST_ON_A2
        if self.arranger.spare_work < 0 and layout.strain < self._worth_a1:
            return None

        def is_worth(scale: float, sheet: str) -> bool:
            if sheet == name and (axis.breaks or length * scale <= room_on(name) - LEAST_ENDS):
                return lost or layout.strain > UNEASY
            if sheet == "A1" != name:
                return layout.strain > self._worth_a1
            return layout.strain > STRAINED

        eased = self._eased([each for each in larger if is_worth(*each)], axis.scale)
        enough = max(layout.strain, UNEASY) if lost else EASED * layout.strain
        return eased if eased and eased.clean and eased.strain <= enough else None

    def _roomier(self, axis: Axis, strain: float, sheets: list[Choice]) -> Draft | None:
        """On the next sheet, if that has the room for close-ups which this one lacks."""
        for _, name in sheets:
            if strain > (self._worth_a1 if name == "A1" else STRAINED):
                eased = self.arranger.packed(axis, name)
                enough = max(EASED * strain, strain - STRAINED)
                return eased if eased and eased.clean and eased.strain <= enough else None
        return None

    def _eased(self, offered: list[Choice], scale: float) -> Draft | None:
        """At the next larger scale."""
        nearest = [(larger, name) for larger, name in offered if larger <= 2.5 * scale]
        layouts = (
            self.arranger.packed(axis, name)
            for larger, name in nearest
            for axis in self.arranger.promising(larger, name)
        )
        return next(filter(None, layouts), None)

    def _lowered(self, axis: Axis, name: str) -> Draft | None:
        """Where the views will not stand in order on A3, a squatter main view may let them, if it is at ease."""
        layout, main = self.arranger.packed(axis, name), self.arranger.main(axis, name)
        if name != "A3" or (layout and layout.packing.in_order) or main.surveyed_strain > UNEASY:
            return layout
        squat = self.arranger.packed(axis, name, squat=True)
        if not squat or squat.strain > UNEASY:
            return layout
        found = filter(None, (layout, squat))
        return min(found, key=lambda each: each.packing.disorder + 9 * each.packing.jumbled + 0.1 * each.strain)
