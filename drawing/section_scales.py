"""The scales at which a sheet's sections may be drawn."""

from itertools import pairwise
from math import inf

SCALES = (5.0, 4.0, 2.5, 2.0, 1.0, 0.5, 0.4, 0.25, 0.2, 0.1)
LEAST, ROOMY, LARGEST = 24.0, 40.0, 90.0  # diameters on paper
AMPLE = 55.0
OUTGROWN = 1.3  # a thin step that must be enlarged may look so much thicker than a thick one, to save room


def section_scales(diameters: list[float], sheet_scale: float) -> list[tuple[float, ...]]:
    """Sets of one scale for each section: the most wanted first, the smallest last."""
    sets = [_shared(diameters, sheet_scale, least, LARGEST) for least in (ROOMY, LEAST)]
    smallest = _in_proportion(diameters, sheet_scale, LEAST, LARGEST)
    if sheet_scale > 1 and sum(full_size := _shared(diameters, 1, ROOMY, LARGEST)) < sum(smallest):
        sets, smallest = [*sets, smallest], full_size
    return [*dict.fromkeys(each for each in sets if each != smallest), smallest]


def ample_scales(diameters: list[float], sheet_scale: float, thickest: float) -> tuple[float, ...]:
    """For a sheet that would be sparse; yet a section should not dwarf the `thickest` step of the main view."""
    return _shared(diameters, sheet_scale, AMPLE, min(max(thickest, LARGEST), 135))


def _shared(diameters: list[float], sheet_scale: float, least: float, largest: float) -> tuple[float, ...]:
    """One scale for all if there is one."""
    own = tuple(_scale(d, sheet_scale, least, largest) for d in diameters)
    if shared := [s for s in sorted(own, reverse=True) if all(LEAST <= d * s <= largest for d in diameters)]:
        return (shared[0],) * len(own)
    return _in_proportion(diameters, sheet_scale, least, largest)


def _in_proportion(diameters: list[float], sheet_scale: float, least: float, largest: float) -> tuple[float, ...]:
    """Each at its own scale, yet a thin step does not dwarf a thick one."""
    scales, most = dict[float, float](), inf
    for d in sorted(diameters, reverse=True):
        scale = _scale(d, sheet_scale, least, largest)
        scales[d] = next(
            (s for s in SCALES if s <= scale and LEAST <= d * s <= most),
            min(scale, _scale(d, sheet_scale, LEAST, largest)),
        )
        most = d * scales[d]
    for thin, thick in pairwise(sorted(scales)):  # where a thin one had to be enlarged after all
        enough = (s for s in reversed(SCALES) if OUTGROWN * thick * s >= thin * scales[thin])
        scales[thick] = max(scales[thick], next(enough))
    return tuple(scales[d] for d in diameters)


def _scale(d: float, scale: float, least: float, largest: float) -> float:
    """The sheet's scale, unless the section would then be under `least` across, or huge."""
    if d * scale < least:
        fitting = [s for s in reversed(SCALES) if d * s <= largest]
        return next((s for s in fitting if d * s >= least), fitting[-1])
    return next(s for s in SCALES if s <= scale and (d * s <= largest or s == SCALES[-1]))
