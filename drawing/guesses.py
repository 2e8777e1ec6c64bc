"""The room that views are likely to take. A guess spares placing a view only to learn whether it fits."""

from collections.abc import Iterable
from typing import NamedTuple

from ..geometry.model import Shaft
from .annotate.lengths import step_lengths
from .annotate.scene import Scene
from .axis import Axis, CloseUp
from .distinct import Lettering
from .footprint import UNDER_TITLE, Footprint
from .outline import Outline
from .runs import metal_size
from .scales import crowding
from .shapes import Box
from .style import STYLE
from .wording import Wording


class Guess(NamedTuple):
    """On paper: what a section takes beyond its diameter, and a detail's size."""

    around_section: float
    detail_width: float
    detail_height: float

    def footprints(self, diameters: Iterable[float], details: int) -> list[Footprint]:
        """Of the sections, and then the details."""
        halves = ((d + self.around_section) / 2 for d in diameters)
        sections = (_boxed((-half, -half, half, half), "section") for half in halves)
        detail = _boxed((0, UNDER_TITLE - self.detail_height, self.detail_width, UNDER_TITLE), "detail")
        return [*sections, *[detail] * details]


LOW, HIGH = Guess(30, 48, 42), Guess(60, 90, 70)  # nearly every such view is larger; nine in ten are smaller


def _boxed(box: Box, kind: str) -> Footprint:
    return Footprint(box, (box,), kind=kind)


def likely_main(shaft: Shaft, wording: Wording, letters: Lettering, axis: Axis) -> Footprint:
    """A low guess."""
    spans = step_lengths(Scene(Outline(shaft, axis), wording, letters, False)).spans
    tiers = max(
        sum(span.ends[0][0] <= x <= span.ends[1][0] for span in spans) for x in (0.01, axis(shaft.length) - 0.01)
    )
    spill = 1.5 * max(crowding(shaft, axis.scale) - 8, 0)
    r, length = shaft.largest_d / 2 * axis.scale + spill, axis(shaft.length)
    bottom = -r - 16 - STYLE.line_pitch * (tiers - 1)
    # The top follows the steps, so that a thin end may pass under a table.
    parts = [(axis(s.x), bottom, axis(s.end), s.d / 2 * axis.scale + spill + 20) for s in shaft.steps]
    return Footprint((-10.0, bottom, length + 10, r + 24), tuple(parts))


def likely_close_up(shaft: Shaft, run: CloseUp) -> Footprint:
    width, height = metal_size(shaft, run)
    box = (-12.0, -height / 2 - 16, width + 12, height / 2 + 30)
    if run.top_only:
        box = (-12.0, -height - 5, width + 12, UNDER_TITLE)
    return _boxed(box, "close-up")
