"""The assembly sheet: the shaft with its parts in section, their fits and numbers, and the parts list."""

from collections.abc import Iterator
from dataclasses import replace

import shapely

from ...geometry.assembly import Assembly
from ...geometry.findings import Finding, refuse
from ...geometry.messages import Language, msg
from ..axis import Axis
from ..check.clashes import Fault, clashes, named
from ..figures import cleared
from ..notes import requirements_view
from ..shapes import Box
from ..sheet import Sheet, View
from ..style import FORMATS
from ..title_block import form_view, frame_box, reserved_boxes
from ..wording import Wording, clean
from .annotations import dimensions, item_numbers, pointed_area
from .parts_list import Entry, entries, list_view, numbered
from .section import section_items

# The coursework asks for A3.
LADDER = (
    (1.0, ("A3",)),
    (0.5, ("A3",)),
    (1.0, ("A2",)),
    (0.5, ("A2",)),
    (0.4, ("A3", "A2")),
    (0.5, ("A1",)),
    (0.25, ("A2", "A1")),
    (0.2, ("A1",)),
    (0.1, ("A1",)),
)
CLEAR = 5.0  # mm around the view


def assembly_name(assembly: Assembly, wording: Wording) -> str:
    return wording.say(msg("{name}, assembled", name=clean(assembly.shaft.part.name) or msg("Shaft")))


def _view(assembly: Assembly, listed: list[Entry], scale: float, wording: Wording) -> View:
    items = section_items(assembly, scale)
    items += item_numbers(assembly, listed, scale, max(item.box[3] for item in items))
    return View("main", tuple(cleared(dimensions(assembly, items, scale, wording))), scale)


def _centred(view: View, rooms: list[Box]) -> View | None:
    left, bottom, right, top = view.box
    for room in rooms:
        if right - left + 2 * CLEAR <= room[2] - room[0] and top - bottom + 2 * CLEAR <= room[3] - room[1]:
            return view.moved((room[0] + room[2] - left - right) / 2, (room[1] + room[3] - bottom - top) / 2)
    return None


def _faults(sheet: Sheet, assembly: Assembly, listed: list[Entry]) -> Iterator[Fault]:
    """Besides the clashes of any sheet: each number is what its arrows span, and each part has its leader."""
    yield from clashes(sheet)
    [view] = sheet.of_kind("main")
    for item in view.items:
        if not (size := item.measure):
            continue
        first, second = (point[size.kind != "horizontal"] for point in size.points[:2])
        if size.kind == "half":
            first = 2 * view.origin[1] - second
        if abs(abs(second - first) / view.scale - size.value) > 0.01:
            yield "leader-misses", msg("The sheet: {item} misses its surface.", item=named(item))
    tips = {item.words[0]: item for item in view.items if item.tip}
    for entry in listed:
        item = tips[str(entry.number)]
        tip = shapely.Point(
            [(at - origin) / view.scale for at, origin in zip(item.tip or (), view.origin, strict=True)]
        )
        if not pointed_area(assembly, entry).contains(tip):
            yield "leader-misses", msg("The sheet: {item} misses its surface.", item=named(item))


def assembly_sheet(assembly: Assembly, lang: Language) -> tuple[Sheet, list[Finding]]:
    """The first clean sheet of the ladder, or else the first that fits, with its faults."""
    wording, shaft = Wording(lang, "field"), assembly.shaft
    listed, own = entries(assembly, wording), clean(shaft.part.designation)
    designation = wording.say(msg("{designation} ASSY", designation=numbered(own, None))) * bool(own)
    titled = replace(shaft, part=replace(shaft.part, name=assembly_name(assembly, wording), designation=designation))
    table, spoilt = list_view(listed, wording), []
    notes = requirements_view([wording.say(msg("Sizes for reference."))])
    for scale, names in LADDER:
        if shaft.length * scale > FORMATS[names[-1]][0]:
            continue
        view = _view(assembly, listed, scale, wording)
        for name in names:
            (left, bottom, right, top), (block, corner) = frame_box(FORMATS[name]), reserved_boxes(FORMATS[name])
            beside = [table.moved(block[0], block[3]), notes.moved(block[0] + 3, block[3] + table.box[3] + 6)]
            rooms = [(left, beside[1].box[3], right, corner[1]), (left, bottom, block[0], corner[1])]
            if beside[1].box[3] < top and (placed := _centred(view, rooms)):
                views = (placed, *beside, form_view(name, titled, wording, scale, None))
                sheet = Sheet(name, FORMATS[name], lang, titled, False, Axis(scale), views)
                faults = dict.fromkeys(_faults(sheet, assembly, listed))
                spoilt.append((sheet, [Finding(f"sheet-{code}", "error", message) for code, message in faults]))
                if not faults:
                    return spoilt[-1]
    if not spoilt:
        raise refuse(msg("the assembly does not fit even A1 at 1:10. Build without it."))
    return spoilt[0]
