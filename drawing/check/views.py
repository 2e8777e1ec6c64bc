"""Which step each section shows, and which features each detail: read from the letters, as a person would."""

import re

from ...geometry.features import SIDES, Chamfer, Groove
from ...geometry.profile import reach
from ..distinct import Spot
from ..shapes import Arc
from ..sheet import Sheet, View


def title(view: View, sheet: Sheet) -> tuple[str, float]:
    """The view's letter, and the scale that its title states."""
    words = next((item.words[0] for item in view.items if item.kind == "title"), "")
    scale = re.search(r"\(([\d.,]+):([\d.,]+)\)", words.replace(",", "."))
    return re.split(r"[– ]", words)[0], float(scale[1]) / float(scale[2]) if scale else sheet.axis.scale


def sectioned_step(view: View, sheet: Sheet) -> int | None:
    """The step on which both cutting marks with the section's letter stand."""
    main, letter = sheet.of_kind("main")[0], title(view, sheet)[0]
    strokes = [item.shapes[0].points[0] for item in main.items if item.kind == "cut" and item.words == [letter]]
    if len(strokes) != 2 or abs(strokes[0][0] - strokes[1][0]) > 0.01:
        return None
    x = strokes[0][0] - main.origin[0]
    for index, step in enumerate(sheet.shaft.steps):
        if step.keyway or step.spline:
            low, high = step.keyway.full_section if step.keyway else step.spline_span
            if sheet.axis(low) - 0.01 <= x <= sheet.axis(high) + 0.01:
                return index
    return None


def detailed_spots(view: View, sheet: Sheet) -> list[Spot]:
    """The features that lie in a circle with the detail's letter."""
    main, letter = sheet.of_kind("main")[0], title(view, sheet)[0]
    marks = [item for item in main.items if item.kind == "detail"]
    starts = [item.tip for item in marks if item.tip and item.words == [letter]]
    circles = [
        arc
        for item in marks
        if isinstance(arc := item.shapes[0], Arc)
        and any(abs(abs(complex(*start) - complex(*arc.centre)) - arc.r) < 0.01 for start in starts)
    ]
    spots = []
    for index, step in enumerate(sheet.shaft.steps):
        places = [(Spot(index, groove, None), sum(step.groove_span(groove)) / 2) for groove in step.grooves]
        for side in SIDES:
            corner = step.corner(side)
            if isinstance(corner, Groove) or (isinstance(corner, Chamfer) and corner.angle != 45):
                places.append((Spot(index, corner, side), step.inward(side, reach(corner) / 2)))
        for spot, x in places:
            at = main.origin[0] + sheet.axis(x), step.d / 2 * sheet.axis.scale
            if any(
                abs(c.centre[0] - at[0]) < 0.1 and abs(abs(c.centre[1] - main.origin[1]) - at[1]) < 0.1 for c in circles
            ):
                spots.append(spot)
    return spots
