"""The parts list, by form 1 of GOST 2.106."""

import re
from dataclasses import dataclass
from itertools import accumulate

from ...geometry.assembly import Assembly, Key, Ring
from ...geometry.messages import msg
from ..notes import wrapped
from ..shapes import Shape, line, rectangle
from ..sheet import Item, View
from ..style import STYLE
from ..title_block import fitted, turned_texts
from ..wording import Wording, clean

COLUMNS = (6, 6, 8, 70, 63, 10, 22)
HEADINGS = (msg("Size"), msg("Zone"), msg("Item"), msg("Designation"), msg("Name"), msg("Qty"), msg("Note"))
HEAD, ROW = 15.0, 8.0


@dataclass(frozen=True)
class Entry:
    number: int
    designation: str
    name: str
    count: int
    part: Ring | Key | None  # the one that its leader points at; None is the shaft

    @property
    def is_bought(self) -> bool:
        return isinstance(self.part, Key) or (self.part is not None and self.part.kind == "bearing")


def numbered(designation: str, offset: int | None) -> str:
    """A designation that ends in a part's three digits gives the next parts theirs, and the unit 000."""
    found = re.fullmatch(r"(.*\D)(\d{3})", designation)
    if not found or int(found[2]) + (offset or 0) > 999:
        return designation if not offset else ""
    return f"{found[1]}{0 if offset is None else int(found[2]) + offset:03}"


def entries(assembly: Assembly, wording: Wording) -> list[Entry]:
    """The made parts, then the standard ones by name. Equal parts share a number."""
    part = assembly.shaft.part
    designation = clean(part.designation)
    made = [Entry(1, designation, clean(part.name) or wording.say(msg("Shaft")), 1, None)]
    alike: dict[object, list[Ring]] = {}
    for ring in assembly.rings:
        if ring.kind == "wheel":  # two of one size may still differ in their teeth
            alike[ring.span] = [ring]
    for ring in assembly.rings:
        if ring.kind == "spacer":
            left, low, right, high = ring.section.bounds
            sizes = (right - left, low, high, ring.section.area)
            alike.setdefault(tuple(round(size, 2) for size in sizes), []).append(ring)
    for rings in alike.values():
        name = wording.say(rings[0].name)
        made.append(Entry(len(made) + 1, numbered(designation, len(made)), name, len(rings), rings[0]))
    bought: dict[str, list[Ring | Key]] = {}
    for each in (*(ring for ring in assembly.rings if ring.kind == "bearing"), *assembly.keys):
        standard = wording.say(msg("GOST {number}", number=each.standard)) * bool(each.standard)
        count = each.step.keyway.count if isinstance(each, Key) and each.step.keyway else 1
        bought.setdefault(clean(f"{wording.say(each.name)} {standard}"), []).extend([each] * count)
    names = sorted(
        bought, key=lambda name: [piece.zfill(6) if piece.isdigit() else piece for piece in re.split(r"(\d+)", name)]
    )
    return made + [
        Entry(n, "", name, len(bought[name]), bought[name][0]) for n, name in enumerate(names, len(made) + 1)
    ]


def list_view(listed: list[Entry], wording: Wording) -> View:
    """With its lower left corner at the origin."""
    rows: list[tuple[str, ...]] = []
    titles = {}
    for title, is_bought in ((msg("Components"), False), (msg("Standard parts"), True)):
        if section := [entry for entry in listed if entry.is_bought == is_bought]:
            titles[len(rows) + 1] = wording.say(title)
            rows += [()] * 3
        for entry in section:
            name, *more = wrapped(entry.name.replace("ГОСТ ", "ГОСТ_"), (COLUMNS[4] - 2) / 0.85, STYLE.text)
            lines = [text.replace("ГОСТ_", "ГОСТ ") for text in (name, *more)]
            for n, text in enumerate(lines):  # the count stands on a name's last line
                first = (str(entry.number), entry.designation) if n == 0 else ("", "")
                rows.append(("", "", *first, text, str(entry.count) * (n == len(lines) - 1)))
    xs, body = list(accumulate(COLUMNS, initial=0.0)), ROW * len(rows)
    grid: list[Shape] = [
        rectangle((0, 0, xs[-1], body + HEAD), "outline"),
        line((0, body), (xs[-1], body), pen="outline"),
    ]
    grid += [line((x, 0), (x, body + HEAD), pen="outline") for x in xs[1:-1]]
    grid += [line((0, ROW * n), (xs[-1], ROW * n)) for n in range(1, len(rows))]
    texts: list[Shape] = []
    for column, (heading, width) in enumerate(zip(HEADINGS, COLUMNS, strict=True)):
        if width <= 10:
            texts += turned_texts(
                fitted(wording.say(heading), (0, 0, HEAD, width), STYLE.small_text), 90, xs[column + 1], body
            )
        else:
            texts += fitted(wording.say(heading), (xs[column], body, xs[column + 1], body + HEAD), STYLE.text)
    for n, cells in enumerate(rows):
        y = body - ROW * (n + 1)
        for column, text in enumerate(cells):
            texts += fitted(text, (xs[column], y, xs[column + 1], y + ROW), STYLE.text, centred=column not in (3, 4))
        if n in titles:
            [title] = fitted(titles[n], (xs[4], y + 0.8, xs[5], y + ROW + 0.8), STYLE.text)
            texts += [title, line(*((title.at[0] + sign * title.label.advance / 2, y + 1.2) for sign in (-1, 1)))]
    return View("table", (Item("form", (*grid, *texts)),))
