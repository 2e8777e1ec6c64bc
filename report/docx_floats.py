"""Word cannot hold a picture over to the next page while the text runs on, so the DOCX is ordered by an estimate."""

from collections.abc import Iterator
from math import ceil

from . import page
from .document import Block, Equation, Figure, Heading, Line, Paragraph, Table
from .pdf_math import lines_of, set_row

# Millimetres, at 12 points. A letter is between Times New Roman's and the wider fonts' that stand in for it.
FIRST_PAGE, PAGE = 232.0, 254.0
LINE, GAP, TABLE_LINE, LETTER = 5.6, 1.4, 4.6, 2.2
DOUBT = 20.0  # of the estimate: a figure that fits by less than this is held over
TRUSTED_PAGES = 10


def _lines(line: Line, width: float) -> int:
    """A symbol, or its value, takes about four letters."""
    return max(
        ceil(LETTER * sum(len(piece) if isinstance(piece, str) else 4 * len(piece) for piece in line) / width), 1
    )


def _height(block: Block) -> float:
    if isinstance(block, Heading):
        return LINE + 4 * GAP
    if isinstance(block, Paragraph):
        return LINE * _lines((" " * 6, *block.line), page.TEXT_WIDTH) + GAP
    if isinstance(block, Equation):
        rows = map(set_row, lines_of(block, page.TEXT_WIDTH * 72 / 25.4))
        return sum(max(0.45 * (row.ascent + row.descent), LINE) + GAP for row in rows)
    if isinstance(block, Table):
        widths = [page.TEXT_WIDTH * share / sum(block.shares) for share in block.shares]
        return 2 * LINE + 2 * GAP + TABLE_LINE * sum(max(map(_lines, row, widths)) for row in block.rows)
    return page.figure_size(block.view)[1] + LINE + 4 * GAP


def _kept_together(blocks: list[Block]) -> Iterator[list[Block]]:
    """No figure may come between a lead and the last of its equations."""
    group: list[Block] = []
    for block, following in zip(blocks, [*blocks[1:], None], strict=True):
        group.append(block)
        leads_on = isinstance(block, Heading) or (isinstance(block, Paragraph) and block.leads_on)
        goes_on = isinstance(following, Equation) or (isinstance(following, Paragraph) and following.explains)
        if not (following and (leads_on or goes_on)):
            yield group
            group = []


def _after(used: float, group: list[Block]) -> float:
    """How far down the pages, laid end to end, the group ends."""
    height, room, last = sum(map(_height, group)), PAGE - used % PAGE, group[-1]
    breaks = isinstance(last, Equation | Paragraph) or (isinstance(last, Table) and len(last.rows) > page.WHOLE_TABLE)
    return used + height + room * (height > room and not breaks)


def floated(blocks: list[Block]) -> list[Block]:
    """Text moves ahead of a figure that would leave a gap, on those pages where the estimate has not yet drifted."""
    placed: list[Block] = []
    held: list[Block] = []
    used, due = PAGE - FIRST_PAGE, 0.0  # `due` is the top of the page that the first held figure waits for
    for group in _kept_together(blocks):
        while held and _is_due(held[0], group, used, due):
            used = max(used, due) + _height(held[0])
            placed.append(held.pop(0))
            due = 0.0 if held and _fits(held[0], used) else PAGE * ceil(used / PAGE)
        if used > TRUSTED_PAGES * PAGE and not held:
            break
        if isinstance(group[0], Figure) and (held or not _fits(group[0], used)):
            due = due if held else PAGE * ceil(used / PAGE)
            held += group
        else:
            placed += group
            used = _after(used, group)
    return [*placed, *held, *blocks[len(placed) + len(held) :]]


def _is_due(figure: Block, group: list[Block], used: float, due: float) -> bool:
    """Whether a held figure goes before this group."""
    if isinstance(group[0], Figure):
        return used >= due
    if isinstance(group[0], Heading) and due - used < page.SMALL_GAP:
        return True
    # It had better come late than early, so long as its page has room for it under that text.
    return _after(used, group) > due + min(PAGE - _height(figure) - 2 * DOUBT, 2 * DOUBT)


def _fits(figure: Block, used: float) -> bool:
    return used % PAGE + _height(figure) <= PAGE - DOUBT
