"""SVG: strokes for the eye, with real text laid invisibly over the lettering."""

import io
from functools import lru_cache

import svgwrite

from ...geometry.profile import Point
from .. import font
from ..shapes import Fill
from ..sheet import Sheet
from .strokes import CAP_HEIGHT, Letter, letter_pen, letters, pen_strokes, runs


@lru_cache(maxsize=2000)
def _spelt(letter: Letter) -> str:
    """In relative moves from its origin. They join rounded points, so that rounding does not add up."""
    words, x, y = [], 0, 0
    for line in letter.strokes():
        for index, point in enumerate(line):
            u, v = round(1000 * point[0]), round(-1000 * point[1])
            words.append(f"{' ' if index else 'm'}{(u - x) / 1000:g},{(v - y) / 1000:g}")
            x, y = u, v
    return "".join(words)


def svg_bytes(sheet: Sheet, title: str) -> bytes:
    width, height = sheet.size

    def path(lines: "list[tuple[Point, ...]]") -> str:
        return "".join(["M" + " ".join([f"{x:.3f},{height - y:.3f}" for x, y in points]) for points in lines])

    drawing = svgwrite.Drawing(size=(f"{width:g}mm", f"{height:g}mm"), viewBox=f"0 0 {width:g} {height:g}", debug=False)
    drawing.set_desc(title=title)
    drawing.add(drawing.rect((0, 0), (width, height), fill="white"))
    ink = drawing.add(drawing.g(fill="none", stroke="black", stroke_linecap="round", stroke_linejoin="round"))
    words = drawing.add(drawing.g(font_family="DejaVu Sans, Arial, sans-serif", font_style="italic"))
    for item in sheet.items:
        group = ink.add(drawing.g(class_=item.kind))
        for pen, lines in pen_strokes(item, lettering=False).items():
            group.add(drawing.path(path(lines), stroke_width=f"{pen:.3g}"))
        for shape in item.shapes:
            if isinstance(shape, Fill):
                group.add(drawing.path(path([shape.points]) + "Z", fill="black", stroke="none"))
        for text in item.texts:
            if drawn := "".join([f"M{x:.3f},{height - y:.3f}{_spelt(letter)}" for letter, x, y in letters(text)]):
                group.add(drawing.path(drawn, stroke_width=f"{letter_pen(text):.3g}"))
            for run, x, y, size in runs(text):
                left, up = text.point(x, y)
                element = drawing.text(
                    run,
                    transform=f"translate({left:.3f} {height - up:.3f}) rotate({-text.angle or 0:g})",
                    font_size=f"{size / CAP_HEIGHT:.2f}",
                    textLength=f"{font.text_width(run, size) * text.label.squeeze:.2f}",
                    lengthAdjust="spacingAndGlyphs",
                    fill_opacity=0 if font.has_glyph(run[0]) else 1,
                )
                words.add(element)
    stream = io.StringIO()
    drawing.write(stream)
    return stream.getvalue().encode("utf-8")
