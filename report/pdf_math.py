"""Sets formulas for the PDF, in points. matplotlib's mathtext would take seconds over a note's few hundred."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from ..drawing.writers.pdf import ordinary_font
from .document import Equation
from .formula import Brackets, Fraction, Node, Root, Row, Script, Word

UPRIGHT, ITALIC, BOLD = "DejaVuSerif", "DejaVuSerif-Italic", "DejaVuSerif-Bold"
SIZE = 10.5
SCRIPT = 0.72  # of the size
BAR = 0.32  # a fraction's bar over the baseline
EQUALS, TIMES, SUM_SIGNS = Word(" = "), Word(" × "), (Word(" + "), Word(" − "))


@dataclass(frozen=True)
class Set:
    width: float
    ascent: float
    descent: float
    draw: Callable[[Canvas, float, float], None]  # from the left end of the baseline


def load_fonts() -> None:
    for name in (UPRIGHT, ITALIC, BOLD):
        ordinary_font(name)


def set_row(row: Row, size: float = SIZE) -> Set:
    parts = [_set(node, size) for node in row]

    def draw(canvas: Canvas, x: float, y: float) -> None:
        for part in parts:
            part.draw(canvas, x, y)
            x += part.width

    return Set(sum(p.width for p in parts), max(p.ascent for p in parts), max(p.descent for p in parts), draw)


def lines_of(equation: Equation, width: float) -> list[Row]:
    """Broken at its equals signs, and a long side at its other signs; GOST 2.105 repeats each on the next line."""
    *sides, result = equation.sides
    lines = [sides[0]]
    for side in (*sides[1:], result + equation.comparison):
        longer = (*lines[-1], EQUALS, *side)
        if lines[-1] is sides[0] or set_row((*longer, EQUALS)).width <= width:
            lines[-1] = longer
        else:
            lines[-1:] = [(*lines[-1], EQUALS), (EQUALS, *side)]
    return [part for line in lines for part in _wrapped(line, width)]


def _wrapped(row: Row, width: float) -> list[Row]:
    ends = list(accumulate(_set(node, SIZE).width for node in row))
    if ends[-1] <= width:
        return [row]
    fitting = [index for index in range(2, len(row) - 1) if ends[index] <= width]
    sums, products = ([index for index in fitting if row[index] in signs] for signs in (SUM_SIGNS, (Word("·"),)))
    if not (places := sums or products):
        return [row]
    index, sign = places[-1], row[places[-1]] if sums else TIMES
    return [(*row[:index], sign), *_wrapped((sign, *row[index + 1 :]), width)]


@lru_cache(maxsize=4096)  # a formula is measured several times, and every section repeats it
def _set(node: Node, size: float) -> Set:
    if isinstance(node, Word):
        font, text = ITALIC if node.italic else UPRIGHT, node.text
        pad = 0.1 * size * (text == "·")

        def write(canvas: Canvas, x: float, y: float) -> None:
            canvas.setFont(font, size)
            canvas.drawString(x + pad, y, text)

        return Set(stringWidth(text, font, size) + 2 * pad + 0.06 * size * node.italic, 0.78 * size, 0.2 * size, write)
    if isinstance(node, Script):
        return _script(set_row(node.base, size), set_row(node.script, SCRIPT * size), node.raised, size)
    if isinstance(node, Fraction):
        return _fraction(set_row(node.over, size), set_row(node.under, size), size)
    return _root(node, size) if isinstance(node, Root) else _brackets(node, size)


def _script(base: Set, script: Set, raised: bool, size: float) -> Set:
    lift = base.ascent - 0.4 * size if raised else -0.22 * size

    def draw(canvas: Canvas, x: float, y: float) -> None:
        base.draw(canvas, x, y)
        script.draw(canvas, x + base.width, y + lift)

    return Set(
        base.width + script.width,
        max(base.ascent, lift + script.ascent),
        max(base.descent, script.descent - lift),
        draw,
    )


def _fraction(over: Set, under: Set, size: float) -> Set:
    width, gap = max(over.width, under.width) + 0.5 * size, 0.14 * size
    up, down = BAR * size + gap + over.descent, BAR * size - gap - under.ascent

    def draw(canvas: Canvas, x: float, y: float) -> None:
        over.draw(canvas, x + (width - over.width) / 2, y + up)
        under.draw(canvas, x + (width - under.width) / 2, y + down)
        canvas.line(x + 0.12 * size, y + BAR * size, x + width - 0.12 * size, y + BAR * size)

    return Set(width, up + over.ascent, under.descent - down, draw)


def _root(node: Root, size: float) -> Set:
    body, sign = set_row(node.body, size), 0.85 * size
    top = body.ascent + 0.15 * size
    hook = min((top + body.descent) / 2, size) - body.descent

    def draw(canvas: Canvas, x: float, y: float) -> None:
        points = (
            (0.1 * size, hook - 1),
            (0.25 * size, hook),
            (0.48 * size, -body.descent),
            (sign - 1, top),
            (sign + body.width + 1, top),
        )
        canvas.lines([(x + a, y + b, x + c, y + d) for (a, b), (c, d) in pairwise(points)])
        if node.degree:
            _set(Word(node.degree), 0.6 * size).draw(canvas, x + 0.1 * size, y + hook + 2)
        body.draw(canvas, x + sign, y)

    return Set(sign + body.width + 2, top + 1, body.descent, draw)


def _brackets(node: Brackets, size: float) -> Set:
    body = set_row(node.body, size)
    stretch, side = max((body.ascent + body.descent) / size / 0.98, 1), stringWidth(node.signs[0], UPRIGHT, size)

    def draw(canvas: Canvas, x: float, y: float) -> None:
        body.draw(canvas, x + side, y)
        for sign, left in zip(node.signs, (x, x + side + body.width), strict=True):
            canvas.saveState()
            canvas.translate(left, y + 0.2 * size * stretch - body.descent)
            canvas.scale(1, stretch)
            _set(Word(sign), size).draw(canvas, 0, 0)
            canvas.restoreState()

    return Set(body.width + 2 * side, body.ascent, body.descent, draw)
