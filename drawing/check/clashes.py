"""Text that is crossed or overlapped, crossed dimension lines, and anything where it must not be."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray

from ...geometry.messages import Message, msg
from ..shapes import Hatch, Shape, Text, corners
from ..sheet import Item, Sheet
from ..style import STYLE
from ..title_block import frame_box, reserved_boxes

Fault = tuple[str, Message]  # a code, and what to tell the user
GRAZE = 0.15  # how far a line may reach into a text's box, which is drawn generously


def named(item: Item) -> Message:
    left, bottom, right, top = item.box
    words = " ".join(item.words) or item.kind
    return msg('"{words}" at ({x}, {y})', words=words, x=round((left + right) / 2), y=round((bottom + top) / 2))


def clashes(sheet: Sheet) -> Iterator[Fault]:
    items = list(sheet.items)
    texts = [(item, text) for item in items for text in item.texts]
    boxes = shapely.buffer(shapely.polygons([text.points for _, text in texts]), -GRAZE, join_style="mitre")
    shapes = [shape for item in items for shape in item.shapes]
    ink = [shapely.Polygon(shape.rings[0], shape.rings[1:]) for shape in shapes if isinstance(shape, Hatch)]
    ink += list(_lines([shape for shape in shapes if not isinstance(shape, Hatch | Text)]))

    def at(index: int) -> Message:
        return named(Item("note", (texts[index][1],)))

    for index in sorted(set(shapely.STRtree(ink).query(boxes, predicate="intersects")[0].tolist())):
        yield "text-crossed", msg("The sheet: a line crosses the text {text}.", text=at(index))
    for first, second in sorted(shapely.STRtree(boxes).query(boxes, predicate="intersects").T.tolist()):
        if first < second:
            yield (
                "text-overlap",
                msg("The sheet: the texts {first} and {second} overlap.", first=at(first), second=at(second)),
            )
    for index, (_, text) in enumerate(texts):
        if text.label.height < STYLE.small_text:
            yield "text-small", msg("The sheet: the text {text} is under 2.5 mm high.", text=at(index))
    dimensions = [item for item in items if item.measure]
    lines = [shapely.LineString(item.shapes[0].points) for item in dimensions]
    for first, second in sorted(shapely.STRtree(lines).query(lines, predicate="crosses").T.tolist()) if lines else ():
        if first < second:
            message = msg(
                "The sheet: the dimension lines of {first} and {second} cross.",
                first=named(dimensions[first]),
                second=named(dimensions[second]),
            )
            yield "dimensions-cross", message
    yield from _strays(sheet)


def _strays(sheet: Sheet) -> Iterator[Fault]:
    frame = shapely.box(*frame_box(sheet.size)).buffer(0.01)
    reserved = shapely.union_all([shapely.box(*box) for box in reserved_boxes(sheet.size)]).buffer(-0.01)
    views = [view for view in sheet.views if view.kind != "form"]
    items = [item for view in views for item in view.items]
    boxes = shapely.polygons([corners(item.box) for item in items])
    for item, inside, near in zip(
        items, shapely.contains(frame, boxes), shapely.intersects(reserved, boxes), strict=True
    ):
        if not inside:
            yield "outside-frame", msg("The sheet: {item} leaves the frame.", item=named(item))
        elif near and shapely.intersects(reserved, _lines(item.shapes)).any():
            yield "on-title-block", msg("The sheet: {item} lies on the title block.", item=named(item))
    extents = shapely.polygons([corners(view.box) for view in views])
    for first, second in sorted(shapely.STRtree(extents).query(extents).T.tolist()):
        if first < second:
            ours, theirs = (
                _lines([s for item in views[index].items for s in item.shapes]) for index in (first, second)
            )
            if shapely.STRtree(ours).query(theirs, "intersects").size:
                message = msg(
                    "The sheet: two views run into each other near {item}.", item=named(views[second].items[0])
                )
                yield "views-overlap", message


def _lines(shapes: Sequence[Shape]) -> NDArray[np.object_]:
    """Made all at once, which is several times quicker."""
    paths = [shape.points for shape in shapes]
    owners = np.repeat(np.arange(len(paths)), list(map(len, paths)))
    return np.asarray(shapely.linestrings(list(chain.from_iterable(paths)), indices=owners))
