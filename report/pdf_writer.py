"""The note as PDF."""

import io
import re
from itertools import accumulate
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_JUSTIFY, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from ..drawing.shapes import Shape, rectangle
from ..drawing.sheet import Item
from ..drawing.title_block import fitted
from ..drawing.writers.pdf import draw_items, font_for, ordinary_font
from . import page
from .document import Block, Equation, Figure, Heading, Line, Note, Paragraph, Table
from .formula import Fraction, Row, Script, Word
from .pdf_math import BOLD, ITALIC, SIZE, UPRIGHT, lines_of, load_fonts, set_row

BODY = ParagraphStyle(
    "body", fontName=UPRIGHT, fontSize=SIZE, leading=15, firstLineIndent=12 * mm, alignment=TA_JUSTIFY, spaceBefore=3
)
LEAD = ParagraphStyle("lead", BODY, keepWithNext=True)
LEGEND = ParagraphStyle("legend", BODY)
HEADINGS = {
    level: ParagraphStyle(
        f"h{level}",
        LEAD,
        fontName=BOLD,
        fontSize=size,
        leading=size + 4,
        alignment=0,
        spaceBefore=size + 2,
        spaceAfter=4,
    )
    for level, size in ((1, 13), (2, 11))
}
CELL = ParagraphStyle("cell", fontName=UPRIGHT, fontSize=9, leading=12, alignment=TA_CENTER)
CAPTION = ParagraphStyle("caption", BODY, firstLineIndent=0, alignment=0)
UNDER_FIGURE = ParagraphStyle("under", BODY, firstLineIndent=0, alignment=TA_CENTER, spaceAfter=8)


def _inline(row: Row) -> str:
    text = ""
    for node in row:
        if isinstance(node, Word):
            plain = escape(node.text).replace(" ", "&nbsp;")
            text += f'<font name="{ITALIC}">{plain}</font>' if node.italic else plain
        elif isinstance(node, Script):
            text += f'{_inline(node.base)}<sub rise="2.5" size="7.5">{_inline(node.script)}</sub>'
        elif isinstance(node, Fraction):
            text += f"{_inline(node.over)}/{_inline(node.under)}"
    return text


def _text(text: str) -> str:
    """A letter that the text's font lacks comes from another."""
    known = ordinary_font(UPRIGHT).face.charToGlyph  # pyright: ignore[reportAttributeAccessIssue]
    return "".join(escape(c) if ord(c) in known else f'<font name="{font_for(c)}">{c}</font>' for c in text)


def _paragraph(line: Line, style: ParagraphStyle) -> platypus.Paragraph:
    markup = "".join(_text(piece) if isinstance(piece, str) else _inline(piece) for piece in line)
    return platypus.Paragraph(markup or "&nbsp;", style)


class _Formula(platypus.Flowable):
    def __init__(self, equation: Equation) -> None:
        super().__init__()
        self.width = page.TEXT_WIDTH * mm
        rows = lines_of(equation, self.width)
        self.lines = [set_row(row, SIZE * min(1, self.width / set_row(row).width)) for row in rows]
        self.height = sum(line.ascent + line.descent + 7 for line in self.lines)

    def draw(self) -> None:
        y = self.height
        self.canv.setLineWidth(0.5)
        for line in self.lines:
            y -= line.ascent + 4
            line.draw(self.canv, (self.width - line.width) / 2, y)
            y -= line.descent + 3


class _Picture(platypus.Flowable):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self.view, (left, bottom, right, top) = figure.view, figure.view.box
        self.factor = mm * page.figure_size(figure.view)[0] / (right - left)
        self.width, self.height, self.hAlign = (right - left) * self.factor, (top - bottom) * self.factor + 8, "CENTER"

    def draw(self) -> None:
        self.canv.scale(self.factor, self.factor)
        self.canv.translate(-self.view.box[0], 0.5 - self.view.box[1])
        draw_items(self.canv, self.view.items)


class _Float(platypus.KeepTogether):
    """A figure with its caption."""

    def __init__(self, figure: Figure) -> None:
        picture, caption = _Picture(figure), _paragraph((figure.caption,), UNDER_FIGURE)
        super().__init__([picture, caption])
        self.needs = picture.height + caption.wrap(page.TEXT_WIDTH * mm, 0)[1] + UNDER_FIGURE.spaceBefore


def _flowables(block: Block) -> list[platypus.Flowable]:
    if isinstance(block, Heading):
        return [_paragraph((block.text,), HEADINGS[block.level])]
    if isinstance(block, Paragraph):
        return [_paragraph(block.line, LEAD if block.leads_on else LEGEND if block.explains else BODY)]
    if isinstance(block, Equation):
        return [_Formula(block)]
    if isinstance(block, Figure):
        return [_Float(block)]
    return [_table(block)]


def _is_number(cell: Line) -> bool:
    return len(cell) == 1 and isinstance(cell[0], str) and bool(re.fullmatch(r"−?[\d.,]{1,8}", cell[0]))


def _table(table: Table) -> platypus.Table:
    """The caption is its first row, and so stays with the heading while a long table breaks."""
    widths = [page.TEXT_WIDTH * mm * share / sum(table.shares) for share in table.shares]
    whole = ((0, 1), (-1, -1))
    style = [
        ("GRID", *whole, 0.5, "black"),
        ("VALIGN", *whole, "MIDDLE"),
        ("LEFTPADDING", *whole, 2),
        ("RIGHTPADDING", *whole, 2),
        ("FONT", *whole, UPRIGHT, CELL.fontSize, CELL.leading),
        ("ALIGN", *whole, "CENTER"),
        ("FONTNAME", (0, 0), (-1, 0), UPRIGHT),
        ("SPAN", (0, 0), (-1, 0)),
        ("LEFTPADDING", (0, 0), (-1, 0), 0),
        ("NOSPLIT", (0, 0), (-1, -1 if len(table.rows) <= page.WHOLE_TABLE else 3)),
        ("NOSPLIT", (0, -2), (-1, -1)),
    ]
    # A number needs no paragraph, which is slow to set.
    cells = [[cell[0] if _is_number(cell) else _paragraph(cell, CELL) for cell in row] for row in table.rows]
    caption = [_paragraph((table.caption,), CAPTION), *[""] * (len(widths) - 1)]
    return platypus.Table([caption, *cells], widths, style=style, repeatRows=(1,), spaceBefore=5, spaceAfter=8)


def _block(boxes: list[page.Box], columns: tuple[int, ...], number: int, count: int) -> list[Shape]:
    xs = list(accumulate(columns, initial=page.FRAME[0]))
    top = page.FRAME[1] + page.ROW * max(box.row + box.rows for box in boxes)
    shapes: list[Shape] = [rectangle((xs[0], page.FRAME[1], xs[-1], top), "outline")]
    for box in boxes:
        cell = (
            xs[box.column],
            top - page.ROW * (box.row + box.rows),
            xs[box.column + box.columns],
            top - page.ROW * box.row,
        )
        text = {page.PAGE_NUMBER: str(number), page.PAGE_COUNT: str(count)}.get(box.text, box.text)
        # The rows for changes and signatures are parted by thin lines.
        thin = box.column < 5 and box.row != 2
        shapes += [rectangle(cell, "thin" if thin else "outline"), *fitted(text, cell, box.height, box.centred)]
        shapes += [rectangle((cell[2], cell[1], cell[2], cell[3]), "outline")] * thin
    return shapes


def _goes_on(flowable: platypus.Flowable) -> bool:
    return isinstance(flowable, _Formula) or getattr(flowable, "style", None) is LEGEND


class _Pages(platypus.BaseDocTemplate):
    def filterFlowables(self, flowables: list[platypus.Flowable]) -> None:
        """A figure that does not fit waits for the next page, and what follows it fills this one."""
        if not isinstance(flowables[0], _Float):
            return
        frame: Any = self.frame
        if flowables[0].needs <= (room := frame._y - frame._y1p):
            return
        start = next((i for i, f in enumerate(flowables) if not isinstance(f, _Float)), len(flowables))
        end = start + 1
        while end < len(flowables) and (flowables[end - 1].getKeepWithNext() or _goes_on(flowables[end])):
            end += 1
        text = flowables[start:end]
        if room < page.SMALL_GAP * mm and any(getattr(f, "style", None) in HEADINGS.values() for f in text):
            return
        if sum(f.wrap(frame._aW, room)[1] + f.getSpaceBefore() + f.getSpaceAfter() for f in text) <= room:
            flowables[:end] = [*text, *flowables[:start]]

    def afterFlowable(self, flowable: platypus.Flowable) -> None:
        """Headings become bookmarks."""
        if isinstance(flowable, platypus.Paragraph) and flowable.style in HEADINGS.values():
            key = flowable.getPlainText()
            self.canv.bookmarkPage(key)
            self.canv.addOutlineEntry(flowable.getPlainText(), key, int(flowable.style.name[1]) - 1)


def note_pdf(note: Note) -> bytes:
    load_fonts()

    def stamp(canvas: Canvas, shapes: list[Shape]) -> None:
        canvas.saveState()
        canvas.scale(mm, mm)
        draw_items(canvas, [Item("form", tuple(shapes))])
        canvas.restoreState()

    def frame(canvas: Canvas, _: Any) -> None:
        number = canvas.getPageNumber()
        stamp(
            canvas,
            [
                rectangle(page.FRAME, "outline"),
                *(_block(page.later_block(note), page.LATER_COLUMNS, number, 0) if number > 2 else ()),
            ],
        )
        if number == 2:
            canvas.doForm("first")  # defined at the end, when the pages have been counted

    class Counting(Canvas):
        def save(self) -> None:
            self.beginForm("first")
            stamp(self, _block(page.first_block(note), page.FIRST_COLUMNS, 2, self.getPageNumber() - 1))
            self.endForm()
            super().save()

    def template(name: str, bottom: float) -> platypus.PageTemplate:
        height = page.PAGE[1] - page.TEXT_TOP - bottom
        text = platypus.Frame(page.TEXT_LEFT * mm, bottom * mm, page.TEXT_WIDTH * mm, height * mm, 0, 0, 0, 0)
        return platypus.PageTemplate(name, [text], frame)

    stream = io.BytesIO()
    templates = [template("title", 15), template("first", 53), template("later", 28)]
    document = _Pages(
        stream,
        pageTemplates=templates,
        title=page.name(note),
        author=note.say(note.part.author),
        creator="shaftcad",
        invariant=True,
        initialFontName=UPRIGHT,
    )
    story: list[platypus.Flowable] = []
    for text, space, size, centred in page.title_page(note):
        style = ParagraphStyle(
            "title",
            fontName=BOLD if size > 20 else UPRIGHT,
            fontSize=size,
            leading=1.3 * size,
            alignment=TA_CENTER if centred else TA_RIGHT,
        )
        story += [platypus.Spacer(0, space * mm), _paragraph((text,), style)]
    # What follows the star repeats.
    story += [platypus.NextPageTemplate(["first", "*", "later"]), platypus.PageBreak()]
    story += [flowable for block in note.blocks for flowable in _flowables(block)]
    document.build(story, canvasmaker=Counting)
    return stream.getvalue()
