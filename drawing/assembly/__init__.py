"""The assembly sheet: the shaft with its parts in section, their fits and numbers, and the parts list."""

from collections.abc import Iterator
from dataclasses import astuple, replace

import numpy as np
import shapely

from ...geometry.assembly import Assembly, Ring
from ...geometry.findings import Finding, refuse
from ...geometry.messages import Language, msg
from ..axis import Axis
from ..check.clashes import Fault, clashes, named
from ..figures import cleared
from ..notes import requirements_view
from ..shapes import Box, bounds
from ..sheet import Sheet, View
from ..style import FORMATS
from ..title_block import form_view, frame_box, reserved_boxes
from ..wording import Wording, clean
from .annotations import dimensions, item_numbers, pointed_area
from .parts_list import Entry, entries, list_view, numbered
from .section import section_items

# The coursework asks for A3.
LADDER = (
    (2.0, ("A3",)),
    (1.0, ("A3",)),
    (0.5, ("A3",)),
    (0.4, ("A3",)),
    (1.0, ("A2",)),
    (0.5, ("A2",)),
    (0.4, ("A2",)),
    (0.5, ("A1",)),
    (0.25, ("A2", "A1")),
    (0.2, ("A1",)),
    (0.1, ("A1",)),
)
CLEAR = 5.0  # mm around the view


def assembly_name(assembly: Assembly, wording: Wording) -> str:
    return wording.say(msg("{name}, assembled", name=clean(assembly.shaft.part.name) or msg("Shaft")))


def _notes(listed: list[Entry], wording: Wording) -> Iterator[str]:
    """The coursework wants the wheel's proportions stated; as dimensions they would bury the fits."""
    yield wording.say(msg("Sizes for reference."))
    for entry in listed:
        if isinstance(entry.part, Ring) and (sizes := entry.part.proportions):
            d, length, width, rim, web = (round(size, 1) for size in astuple(sizes))
            yield wording.say(
                msg(
                    "Wheel, item {item}: hub ⌀{d}×{length}, face width {width}, rim {rim}, web {web} mm.",
                    item=entry.number,
                    d=d,
                    length=length,
                    width=width,
                    rim=rim,
                    web=web,
                )
            )


def _view(assembly: Assembly, listed: list[Entry], scale: float, wording: Wording) -> View:
    items = section_items(assembly, scale)
    items += item_numbers(assembly, listed, scale, max(item.box[3] for item in items))
    return View("main", tuple(cleared(dimensions(assembly, items, scale, wording))), scale)


def _placed(view: View, frame: Box, taken: list[Box]) -> View | None:
    """Where it stands farthest from the frame and from what is taken; it may reach over the parts list."""
    boxes = np.array([bounds(shape.points) for item in view.items for shape in item.shapes])
    low, high = np.subtract(frame[:2], view.box[:2]), np.subtract(frame[2:], view.box[2:])
    if min(high - low) < 2 * CLEAR:
        return None
    shifts = np.stack(np.meshgrid(*np.linspace(low + CLEAR, high - CLEAR, 31).T), axis=-1).reshape(-1, 2)
    gaps = [*(shifts - low).T, *(high - shifts).T]
    for box in taken:
        apart = np.maximum(box[:2] - (boxes[:, 2:] + shifts[:, None]), boxes[:, :2] + shifts[:, None] - box[2:])
        gaps.append(apart.max(axis=2).min(axis=1))
    # Of the places with ample room, the one nearest the middle.
    room = np.minimum(np.min(gaps, axis=0), 5 * CLEAR)
    best = np.argmax(room - 0.01 * np.hypot(*(shifts - (low + high) / 2).T))
    return view.moved(*shifts[best].tolist()) if room[best] > CLEAR - 0.01 else None


def sheet_faults(sheet: Sheet, assembly: Assembly, listed: list[Entry]) -> Iterator[Fault]:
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
    notes = requirements_view(list(_notes(listed, wording)))
    for scale, names in LADDER:
        if shaft.length * scale > FORMATS[names[-1]][0]:
            continue
        view = _view(assembly, listed, scale, wording)
        for name in names:
            frame, (block, corner) = frame_box(FORMATS[name]), reserved_boxes(FORMATS[name])
            beside = [table.moved(block[0], block[3]), notes.moved(block[0] + 3, block[3] + table.box[3] + 6)]
            column = (*block[:3], beside[1].box[3])
            if column[3] < frame[3] and (placed := _placed(view, frame, [column, corner])):
                views = (placed, *beside, form_view(name, titled, wording, scale, None))
                sheet = Sheet(name, FORMATS[name], lang, titled, False, Axis(scale), views)
                faults = dict.fromkeys(sheet_faults(sheet, assembly, listed))
                spoilt.append((sheet, [Finding(f"sheet-{code}", "error", message) for code, message in faults]))
                if not faults:
                    return spoilt[-1]
    if not spoilt:
        raise refuse(msg("the assembly does not fit even A1 at 1:10. Build without it."))
    return spoilt[0]
