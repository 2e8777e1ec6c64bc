"""The note as DOCX, with real headings, tables and equations."""

import io
from itertools import accumulate
from xml.sax.saxutils import escape

import docx
from docx.document import Document
from docx.enum.section import WD_SECTION
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT, WD_ROW_HEIGHT_RULE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.section import _Footer, _Header
from docx.shared import Mm, Pt, RGBColor
from docx.table import Table as WordTable
from docx.text.paragraph import Paragraph as WordParagraph
from PIL import Image, ImageDraw

from ..drawing.shapes import Fill
from ..drawing.sheet import View
from ..drawing.title_block import fitted
from ..drawing.writers.strokes import pen_strokes
from . import page
from .document import Equation, Figure, Heading, Line, Note, Paragraph, Table
from .docx_floats import floated
from .docx_math import omml
from .formula import Fraction, Row, Script, Word
from .pdf_math import lines_of, load_fonts

DOTS_PER_MM = 16
POINTS_PER_MM = 72 / 25.4
W = nsdecls("w")


def _styles(document: Document, note: Note) -> None:
    for name, size, bold in (
        ("Normal", 12, False),
        ("Heading 1", 14, True),
        ("Heading 2", 12, True),
        ("Caption", 12, False),
    ):
        style = document.styles[name]
        font, shape = style.font, style.paragraph_format  # pyright: ignore[reportAttributeAccessIssue]
        font.name, font.size, font.bold, font.italic, font.color.rgb = (
            "Times New Roman",
            Pt(size),
            bold,
            False,
            RGBColor(0, 0, 0),
        )
        for theme in ("asciiTheme", "hAnsiTheme", "eastAsiaTheme", "cstheme"):  # these would outrank the font's name
            style.element.rPr.rFonts.attrib.pop(qn(f"w:{theme}"), None)
        shape.space_before, shape.space_after = Pt(12 if bold else 6 * (name == "Caption")), Pt(4)
        shape.first_line_indent = Mm(12 * bold)
    for language in document.styles.element.iter(qn("w:lang")):
        language.set(qn("w:val"), "ru-RU" if note.lang == "ru" else "en-GB")


def _runs(paragraph: WordParagraph, row: Row, lowered: bool = False) -> None:
    for node in row:
        if isinstance(node, Word):
            run = paragraph.add_run(node.text.replace(" ", "\u00a0"))
            run.italic, run.font.subscript = node.italic or None, lowered or None
        elif isinstance(node, Script):
            _runs(paragraph, node.base)
            _runs(paragraph, node.script, True)
        elif isinstance(node, Fraction):
            _runs(paragraph, (*node.over, Word("/"), *node.under))


def _write(paragraph: WordParagraph, line: Line, alignment: WD_ALIGN_PARAGRAPH, size: float | None = None) -> None:
    paragraph.alignment = alignment
    for piece in line:
        paragraph.add_run(piece) if isinstance(piece, str) else _runs(paragraph, piece)
    for run in paragraph.runs if size else ():
        run.font.size = Pt(size or 0)
    if size:
        paragraph.paragraph_format.space_after, paragraph.paragraph_format.line_spacing = Pt(0), 1


def _ruled(table: WordTable, widths: list[float], indent: float = 0, margin: int = 40) -> None:
    """Fixed columns and plain borders. Word measures the indent in twentieths of a point."""
    table.autofit = False
    edges = "".join(
        f'<w:{edge} w:val="single" w:sz="6"/>' for edge in ("top", "left", "bottom", "right", "insideH", "insideV")
    )
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(parse_xml(f'<w:tblInd {W} w:w="{round(indent * POINTS_PER_MM * 20)}" w:type="dxa"/>'))
    layout.addprevious(parse_xml(f"<w:tblBorders {W}>{edges}</w:tblBorders>"))
    sides = "".join(f'<w:{side} w:w="{margin}" w:type="dxa"/>' for side in ("left", "right"))
    layout.addnext(parse_xml(f"<w:tblCellMar {W}>{sides}</w:tblCellMar>"))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    for row in table.rows:
        for cell, width in zip(row.cells, widths, strict=True):
            cell.width, cell.vertical_alignment = Mm(width), WD_CELL_VERTICAL_ALIGNMENT.CENTER


def _run_xml(piece: str | Row, lowered: bool = False) -> str:
    if isinstance(piece, str):
        return _run_xml((Word(piece),))
    xml = ""
    for node in piece:
        if isinstance(node, Word):
            style = "<w:i/>" * node.italic + '<w:sz w:val="22"/>' + '<w:vertAlign w:val="subscript"/>' * lowered
            xml += f'<w:r><w:rPr>{style}</w:rPr><w:t xml:space="preserve">{escape(node.text)}</w:t></w:r>'
        elif isinstance(node, Script):
            xml += _run_xml(node.base) + _run_xml(node.script, True)
    return xml


def _table(document: Document, block: Table) -> None:
    """The rows are written as XML: python-docx takes a millisecond over each cell."""
    document.add_paragraph(block.caption, "Caption").paragraph_format.keep_with_next = True
    table, widths = (
        document.add_table(0, len(block.shares)),
        [page.TEXT_WIDTH * s / sum(block.shares) for s in block.shares],
    )
    _ruled(table, widths)
    last = len(block.rows) - 1
    for index, lines in enumerate(block.rows):
        kept = index < last and (len(block.rows) <= page.WHOLE_TABLE or index in (0, 1, last - 1))
        shape = "<w:keepNext/>" * kept + '<w:spacing w:after="0" w:line="240" w:lineRule="auto"/><w:jc w:val="center"/>'
        cells = "".join(
            f'<w:tc><w:tcPr><w:tcW w:w="{Mm(width).twips}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'
            f"<w:p><w:pPr>{shape}</w:pPr>{''.join(map(_run_xml, line))}</w:p></w:tc>"
            for line, width in zip(lines, widths, strict=True)
        )
        table._tbl.append(
            parse_xml(f"<w:tr {W}><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * (not index)}</w:trPr>{cells}</w:tr>")
        )
    document.add_paragraph().paragraph_format.space_after = Pt(0)


def _png(view: View) -> io.BytesIO:
    left, bottom, right, top = view.box
    image = Image.new("1", (round((right - left + 2) * DOTS_PER_MM), round((top - bottom + 2) * DOTS_PER_MM)), 1)
    pen = ImageDraw.Draw(image)

    def dots(points: tuple[tuple[float, float], ...]) -> list[tuple[float, float]]:
        return [((x - left + 1) * DOTS_PER_MM, (top + 1 - y) * DOTS_PER_MM) for x, y in points]

    for item in view.items:
        for width, lines in pen_strokes(item).items():
            r = width * DOTS_PER_MM / 2
            for points in map(dots, lines):
                pen.line(points, 0, round(2 * r))
                for x, y in points:
                    pen.ellipse((x - r + 0.5, y - r + 0.5, x + r - 0.5, y + r - 0.5), 0)
        for fill in (shape for shape in item.shapes if isinstance(shape, Fill)):
            pen.polygon(dots(fill.points), 0)
    stream = io.BytesIO()
    image.save(stream, "PNG")
    return stream


def _figure(document: Document, block: Figure) -> None:
    paragraph = document.add_paragraph()
    paragraph.alignment, paragraph.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
    paragraph.add_run().add_picture(_png(block.view), Mm(page.figure_size(block.view)[0]))
    caption = document.add_paragraph(block.caption, "Caption")
    caption.alignment, caption.paragraph_format.space_after = WD_ALIGN_PARAGRAPH.CENTER, Pt(10)


def _frame(header: _Header) -> None:
    left, bottom, right, top = (value * POINTS_PER_MM for value in page.FRAME)
    place = (
        f"position:absolute;margin-left:{left:.1f}pt;margin-top:{bottom:.1f}pt;width:{right - left:.1f}pt;"
        f"height:{top - bottom:.1f}pt;z-index:-1;"
        "mso-position-horizontal-relative:page;mso-position-vertical-relative:page"
    )
    shape = f'<v:rect xmlns:v="urn:schemas-microsoft-com:vml" style="{place}" filled="f" strokeweight="1.5pt"/>'
    header.is_linked_to_previous = False
    header.paragraphs[0].add_run()._r.append(parse_xml(f"<w:pict {W}>{shape}</w:pict>"))


def _block(footer: _Footer, boxes: list[page.Box], columns: tuple[int, ...]) -> None:
    footer.is_linked_to_previous = False
    gap = footer.add_paragraph().paragraph_format  # keeps the text off the block
    gap.space_after, gap.line_spacing = Pt(0), Pt(12)
    table = footer.add_table(max(box.row + box.rows for box in boxes), len(columns), Mm(sum(columns)))
    _ruled(table, list(columns), page.FRAME[0] - page.TEXT_LEFT, 0)
    for row in table.rows:
        row.height, row.height_rule = Mm(page.ROW), WD_ROW_HEIGHT_RULE.EXACTLY
    cells, xs = [row.cells for row in table.rows], list(accumulate(columns, initial=0))
    for box in boxes:
        cell = cells[box.row][box.column]
        if box.rows * box.columns > 1:
            cell = cell.merge(cells[box.row + box.rows - 1][box.column + box.columns - 1])
        field = {page.PAGE_NUMBER: "PAGE", page.PAGE_COUNT: "NUMPAGES"}.get(box.text)
        # As large as the lettering of the PDF, which has been fitted to the cell.
        lettered = fitted(box.text, (xs[box.column], 0, xs[box.column + box.columns], page.ROW * box.rows), box.height)
        size = round(3.3 * min((text.label.height * text.label.squeeze for text in lettered), default=box.height))
        text = "2" if field else box.text if box.centred else f" {box.text}"
        _write(cell.paragraphs[0], (text,), WD_ALIGN_PARAGRAPH.CENTER if box.centred else WD_ALIGN_PARAGRAPH.LEFT, size)
        if field:
            run, holder = cell.paragraphs[0].runs[0]._r, parse_xml(f'<w:fldSimple {W} w:instr="{field}"/>')
            run.addprevious(holder)
            holder.append(run)
    # A footer must end in a paragraph; this one takes no room.
    last = footer.paragraphs[0]
    last.paragraph_format.space_after, last.paragraph_format.line_spacing = Pt(0), Pt(1)
    table._tbl.addnext(last._p)


def note_docx(note: Note) -> bytes:
    load_fonts()  # to measure where a long formula breaks
    document = docx.Document()
    _styles(document, note)
    properties = document.core_properties
    properties.title, properties.author, properties.comments = page.name(note), note.say(note.part.author), ""
    title = document.sections[0]
    title.page_width, title.page_height = map(Mm, page.PAGE)
    title.left_margin, title.right_margin = Mm(page.TEXT_LEFT), Mm(page.PAGE[0] - page.TEXT_LEFT - page.TEXT_WIDTH)
    title.top_margin, title.bottom_margin = Mm(page.TEXT_TOP), Mm(28)
    title.header_distance, title.footer_distance = Mm(7), Mm(page.FRAME[1] - 0.35)
    _frame(title.header)
    for text, space, size, centred in page.title_page(note):
        paragraph = document.add_paragraph()
        _write(paragraph, (text,), WD_ALIGN_PARAGRAPH.CENTER if centred else WD_ALIGN_PARAGRAPH.RIGHT, size + 2)
        paragraph.paragraph_format.space_before, paragraph.runs[0].bold = Mm(space), size > 20
    body = document.add_section(WD_SECTION.NEW_PAGE)
    body.different_first_page_header_footer = True
    _frame(body.first_page_header)
    _block(body.first_page_footer, page.first_block(note), page.FIRST_COLUMNS)
    _block(body.footer, page.later_block(note), page.LATER_COLUMNS)
    for block in floated(note.blocks):
        if isinstance(block, Heading):
            document.add_heading(block.text, block.level)
        elif isinstance(block, Paragraph):
            paragraph = document.add_paragraph()
            _write(paragraph, block.line, WD_ALIGN_PARAGRAPH.JUSTIFY)
            paragraph.paragraph_format.first_line_indent, paragraph.paragraph_format.keep_with_next = (
                Mm(12),
                block.leads_on,
            )
        elif isinstance(block, Equation):
            for row in lines_of(block, 0.97 * page.TEXT_WIDTH * POINTS_PER_MM):
                document.add_paragraph()._p.append(parse_xml(omml(row)))
        else:
            _table(document, block) if isinstance(block, Table) else _figure(document, block)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()
