"""Single-stroke lettering of GOST 2.304, type B, slanted. The shapes are in glyphs.txt."""

import math
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

Point = tuple[float, float]

SLANT: float = math.tan(math.radians(15))
FALLBACK_ADVANCE = 0.85  # in capital heights, for a character that an ordinary font has to draw
FALLBACK_ADVANCE_WIDE = 1.0

_GRID = 10  # cells in a capital height; the pen is one cell wide
_DOT = 0.1  # in cells; some renderers drop a stroke of zero length
_SAG = 0.01  # in cells, the most that a chord may stray from its arc: 0.01 mm at height 10


class _Glyph(NamedTuple):
    """Slanted, and measured in capital heights."""

    advance: float
    ascent: float
    descent: float
    lines: list[list[Point]]


def has_glyph(char: str) -> bool:
    return char in _glyphs()


@lru_cache(maxsize=4000)
def text_width(text: str, height: float) -> float:
    """Sum of the advances. The slant can carry the top of the last letter slightly past it."""
    return height * sum(_glyph(char).advance for char in text)


def ascent(text: str, height: float) -> float:
    """How far the ink rises above the baseline; never less than the capital height."""
    return height * max((_glyph(char).ascent for char in text), default=1.0)


def descent(text: str, height: float) -> float:
    """How far the ink sinks below the baseline, as a positive number or zero."""
    return height * max((_glyph(char).descent for char in text), default=0.0)


def strokes(text: str, height: float) -> list[list[Point]]:
    """Centre lines for a round pen of height / 10, from the left end of the baseline, y up."""
    result: list[list[Point]] = []
    left = 0.0
    for char in text:
        glyph = _glyph(char)
        result += [[((left + x) * height, y * height) for x, y in line] for line in glyph.lines]
        left += glyph.advance
    return result


@cache
def _glyph(char: str) -> _Glyph:
    if char not in _glyphs():
        wide = unicodedata.east_asian_width(char) in ("W", "F")
        return _Glyph(FALLBACK_ADVANCE_WIDE if wide else FALLBACK_ADVANCE, 1.0, 0.0, [])
    advance, lines = _glyphs()[char]
    rows = [y for line in lines for _, y in line]
    # The data names cells, and the pen runs through their middles.
    slanted = [[((x + 0.5 + (y + 0.5) * SLANT) / _GRID, (y + 0.5) / _GRID) for x, y in line] for line in lines]
    top, bottom = max(rows, default=0.0) + 1, min(rows, default=0.0)
    return _Glyph(advance / _GRID, max(1.0, top / _GRID), max(0.0, -bottom / _GRID), slanted)


@cache
def _glyphs() -> dict[str, tuple[float, list[list[Point]]]]:
    """The advance and the upright polylines of every character, in cells."""
    table: dict[str, tuple[float, list[list[Point]]]] = {}
    for row in Path(__file__).with_name("glyphs.txt").read_text(encoding="utf-8").splitlines():
        if not row or row.startswith("#"):
            continue
        name, advance, *shape = row.split(maxsplit=2)
        lines: list[list[Point]] = []
        for stroke in shape[0].split(";") if shape else ():
            words = stroke.split()
            if words[0].startswith("="):
                dx, dy = _point(words[1]) if len(words) > 1 else (0.0, 0.0)
                lines += [[(x + dx, y + dy) for x, y in line] for line in table[words[0][1:]][1]]
            else:
                lines.append(_polyline(words))
        table[chr(int(name[2:], 16)) if name.startswith("U+") else name] = float(advance), lines
    return table


def _point(word: str) -> Point:
    x, y = word.partition("~")[0].split(",")
    return float(x), float(y)


def _polyline(words: list[str]) -> list[Point]:
    corners = [_point(word) for word in words]
    line = [corners[0]]
    if len(corners) == 1:
        return [*line, (line[0][0], line[0][1] + _DOT)]
    for i in range(1, len(corners)):
        reach = words[i].partition("~")[2]
        for point in _arc(corners[i - 1], corners[i], corners[i + 1], float(reach)) if reach else [corners[i]]:
            # Arcs that meet share an end, to within the rounding of the data.
            if math.dist(point, line[-1]) > _DOT / 2:
                line.append(point)
    return line


def _arc(before: Point, corner: Point, after: Point, reach: float) -> list[Point]:
    """The arc that touches both sides of a corner at `reach` from it."""
    x, y = corner
    heading = math.atan2(y - before[1], x - before[0])
    turn = math.remainder(math.atan2(after[1] - y, after[0] - x) - heading, math.tau)
    radius = reach / math.tan(turn / 2)  # negative in a right turn, which puts the centre on the right
    cx = x - reach * math.cos(heading) - radius * math.sin(heading)
    cy = y - reach * math.sin(heading) + radius * math.cos(heading)
    count = math.ceil(abs(turn) / (2 * math.acos(1 - _SAG / abs(radius))))
    angles = (heading + turn * i / count for i in range(count + 1))
    return [(cx + radius * math.sin(angle), cy - radius * math.cos(angle)) for angle in angles]
