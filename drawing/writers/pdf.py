"""PDF at true scale: strokes for the eye, with real text laid invisibly over the lettering."""

import io
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from ...geometry.profile import Point
from .. import font
from ..shapes import Fill, Text
from ..sheet import Item, Sheet
from .strokes import CAP_HEIGHT, Letter, letter_pen, letters, pen_strokes, runs

rl_config.useA85 = 0  # its encoder, in pure Python, takes longer than the drawing
INVISIBLE = 3  # PDF's text rendering mode


@cache
def ordinary_font(name: str = "DejaVuSans-Oblique") -> TTFont:
    """One of the fonts that matplotlib ships, found without the cost of importing it."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    face = TTFont(name, str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"))
    pdfmetrics.registerFont(face)
    return face


@cache
def font_for(char: str) -> str:
    for name in ("DejaVuSans-Oblique", "DejaVuSans", "STIXGeneral"):
        if ord(char) in ordinary_font(name).face.charToGlyph:  # pyright: ignore[reportAttributeAccessIssue]
            return name
    # East Asian letters come from the reader's own fonts.
    name = "HYSMyeongJo-Medium" if "\uac00" <= char <= "\ud7af" else "STSong-Light"
    pdfmetrics.registerFont(UnicodeCIDFont(name))
    return name


def _path(points: "tuple[Point, ...]") -> str:
    return "".join([f"{x:.3f} {y:.3f} l " for x, y in points]).replace("l", "m", 1)


@lru_cache(maxsize=2000)
def _spelt(letter: Letter) -> str:
    return " ".join(_path(tuple(line)) for line in letter.strokes())


def _write(canvas: Canvas, text: Text) -> None:
    for run, x, y, size in runs(text):
        drawn = font.has_glyph(run[0])
        # DejaVu has no diameter sign in italics, and a reader searches for Ø anyway.
        pieces = [run.replace("⌀", "Ø")] if drawn else list(run)
        for piece in pieces:
            name = ordinary_font().fontName if drawn else font_for(piece)
            width = font.text_width(run if drawn else piece, size) * text.label.squeeze
            natural = pdfmetrics.stringWidth(piece, name, size / CAP_HEIGHT)
            canvas.saveState()
            canvas.translate(*text.point(x, y))
            canvas.rotate(text.angle)
            writer = canvas.beginText()
            writer.setFont(name, size / CAP_HEIGHT)
            writer.setTextRenderMode(INVISIBLE if drawn else 0)
            writer.setHorizScale(min(100 * width / natural, 1000 if drawn else 100) if natural else 100)
            writer.textOut(piece)
            canvas.drawText(writer)
            canvas.restoreState()
            x += width


def pdf_bytes(sheet: Sheet, title: str) -> bytes:
    stream = io.BytesIO()
    size = (sheet.size[0] * mm, sheet.size[1] * mm)
    canvas = Canvas(stream, size, invariant=True, initialFontName=ordinary_font().fontName)  # pyright: ignore
    canvas.setTitle(title)
    canvas.setAuthor(sheet.shaft.part.author)
    canvas.setCreator("shaftcad")
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.scale(mm, mm)
    draw_items(canvas, sheet.items)
    canvas.save()
    return stream.getvalue()


def draw_items(canvas: Canvas, items: Iterable[Item]) -> None:
    """On a canvas whose unit is the millimetre."""
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    for item in items:
        for pen, lines in pen_strokes(item, lettering=False).items():
            canvas.addLiteral(f"{pen:.3g} w {' '.join(map(_path, lines))} S")
        for shape in item.shapes:
            if isinstance(shape, Fill):
                canvas.addLiteral(f"{_path(shape.points)} h f")
        for text in item.texts:
            drawn = [f"q 1 0 0 1 {x:.3f} {y:.3f} cm {_spelt(letter)} S Q" for letter, x, y in letters(text)]
            canvas.addLiteral(f"{letter_pen(text):.3g} w {' '.join(drawn)}")
            _write(canvas, text)
