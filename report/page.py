"""What both writers put around the text: the title page and the GOST 2.104 blocks. Millimetres."""

from dataclasses import dataclass

from ..drawing.sheet import View
from ..geometry.messages import msg
from .document import Note

PAGE = (210.0, 297.0)
FRAME = (20.0, 5.0, 205.0, 292.0)
TEXT_LEFT, TEXT_WIDTH, TEXT_TOP = 25.0, 175.0, 15.0
TALLEST_FIGURE = 232.0
WHOLE_TABLE = 8  # rows: a longer table may break across pages
SMALL_GAP = 55.0  # at the foot of a page: not worth carrying a figure past a heading
ROW = 5.0
FIRST_COLUMNS = (7, 10, 23, 15, 10, 70, 5, 5, 5, 15, 20)  # form 2, on the first page of text
LATER_COLUMNS = (7, 10, 23, 15, 10, 110, 10)  # form 2a
PAGE_NUMBER, PAGE_COUNT = "\x01", "\x02"  # stand for the numbers, which each writer knows in its own way


@dataclass(frozen=True)
class Box:
    """A cell of a block, by rows from the top and columns from the left."""

    row: int
    column: int
    text: str = ""
    rows: int = 1
    columns: int = 1
    height: float = 2.5  # of its letters
    centred: bool = True


def figure_size(view: View) -> tuple[float, float]:
    left, bottom, right, top = view.box
    scale = min(1, TEXT_WIDTH / (right - left), TALLEST_FIGURE / (top - bottom))
    return scale * (right - left), scale * (top - bottom)


def _changes(note: Note, row: int) -> list[Box]:
    captions = (msg("Rev."), msg("Sheet"), msg("Document no."), msg("Signed"), msg("Date"))
    boxes = [Box(row, column, note.say(caption)) for column, caption in enumerate(captions)]
    return boxes + [Box(above, column) for above in range(row) for column in range(5)]


def designation(note: Note) -> str:
    """The part's, with the code of a calculation (GOST 2.102)."""
    return (
        note.say(msg("{designation} CALC", designation=note.part.designation)) if note.part.designation.strip() else ""
    )


def name(note: Note) -> str:
    return note.say(note.part.name) or note.say(msg("Shaft"))


def first_block(note: Note) -> list[Box]:
    part = note.part
    boxes = [*_changes(note, 2), Box(0, 5, designation(note), 3, 6, 5)]
    roles = (
        (msg("Drawn"), part.author),
        (msg("Checked"), part.checker),
        ("", ""),
        (msg("Standards"), ""),
        (msg("Approved"), ""),
    )
    for row, (role, person) in enumerate(roles, 3):
        boxes += [
            Box(row, 0, note.say(role), 1, 2, centred=False),
            Box(row, 2, note.say(person), centred=False),
            Box(row, 3),
            Box(row, 4),
        ]
    boxes.append(Box(3, 5, f"{name(note)}. {note.say(msg('Calculation'))}", 5, 1, 3.5))
    boxes += [
        Box(3, 6, note.say(msg("Stage")), 1, 3),
        Box(3, 9, note.say(msg("Sheet"))),
        Box(3, 10, note.say(msg("Sheets"))),
    ]
    boxes += [Box(4, 6), Box(4, 7), Box(4, 8), Box(4, 9, PAGE_NUMBER), Box(4, 10, PAGE_COUNT)]
    return [*boxes, Box(5, 6, note.say(part.organisation), 3, 5, 3.5)]


def later_block(note: Note) -> list[Box]:
    return [
        *_changes(note, 2),
        Box(0, 5, designation(note), 3, 1, 5),
        Box(0, 6, note.say(msg("Sheet"))),
        Box(1, 6, PAGE_NUMBER, 2, 1, 3.5),
    ]


def title_page(note: Note) -> list[tuple[str, float, float, bool]]:
    """(text, space over it in mm, size in points, whether it is centred)."""
    part, blank = note.part, "_" * 18
    return [
        (note.say(part.organisation), 5, 14, True),
        (name(note), 70, 22, True),
        (note.say(msg("Calculation note")), 8, 16, True),
        (designation(note), 6, 14, True),
        (note.say(msg("Made by: {name}", name=part.author or blank)), 55, 12, False),
        (note.say(msg("Checked by: {name}", name=part.checker or blank)), 5, 12, False),
    ]
