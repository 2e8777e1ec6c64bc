"""The main view with all its annotations placed."""

from collections.abc import Callable
from functools import partial

from ..geometry.features import SIDES
from ..geometry.model import Shaft
from .annotate.diameters import continues_neighbour, diameter
from .annotate.features import chamfer_size, fillet_sizes, end_hole_sizes, keyway_sizes, step_features
from .annotate.lengths import bore_depths, step_lengths
from .annotate.marks import centre_holes, cutting_marks, designations, detail_circle, roughness_signs, surface_frames
from .annotate.scene import Scene
from .axis import Axis
from .collisions import FORBIDDEN
from .distinct import Lettering, chamfer_groups
from .figures import cleared
from .outline import Outline
from .placement import Annotation, Fence, place
from .sheet import View
from .wording import Wording


def main_view(shaft: Shaft, axis: Axis, wording: Wording, letters: Lettering, room: float, low: bool) -> tuple[View, bool]:
    """The view, and whether it is free of collisions. `room` is the sheet's width; `low` asks to spare its height."""
    outline = Outline(shaft, axis)
    length, top = axis(shaft.length), shaft.largest_d / 2 * axis.scale
    spare = (room - length) / 2 - 5
    fences = [
        Fence((-12.0, -top - 13, length + 12, top + 24), 0.05, 0.08),
        Fence((-spare, -top - 12.5, length + spare, top + 32), 1.0, 1.0 * low),
    ]

    near, wide = (Scene(outline, wording, letters, flag) for flag in (False, True))
    stacks = (step_lengths(near), bore_depths(near))
    obstacles = outline.obstacles + [ray for stack in stacks for ray in stack.rays]
    makers = _makers(near)
    groups, widened = [make(near) for make in makers], set()
    while True:
        placed = place(obstacles, [annotation for group in groups for annotation in group], *fences)
        owners = [number for number, group in enumerate(groups) for _ in group]
        # Only those that still collide are offered the farther places, which keeps the search small.
        colliding = {owner for owner, cost in zip(owners, placed.costs, strict=True) if cost >= FORBIDDEN}
        if colliding <= widened:
            break
        for number in colliding - widened:
            groups[number] = makers[number](wide)
        widened |= colliding
    stacked = [item for stack in stacks for item in stack.draw(near, placed.elements)]
    return View("main", tuple(cleared([*outline.items, *placed.items, *stacked])), axis.scale), not colliding


def _makers(scene: Scene) -> list[Callable[[Scene], list[Annotation]]]:
    """What makes each group of annotations; those with the least freedom come first."""
    steps = scene.shaft.steps
    order = sorted(range(len(steps)), key=lambda index: (not steps[index].datum, steps[index].length))
    return [
        *(partial(keyway_sizes, index=index) for index in order if steps[index].keyway),
        *(partial(cutting_marks, index=index) for index in scene.letters.sections),
        *(partial(diameter, index=index) for index in order if not continues_neighbour(scene, index)),
        *(partial(step_features, index=index) for index in order),
        *(partial(end_hole_sizes, side=side) for side in SIDES),
        *(partial(chamfer_size, members=members) for members in chamfer_groups(scene.shaft).values()),
        *(partial(fillet_sizes, index=index) for index in order),
        *(partial(detail_circle, letter=name, spot=spot) for name, spots in scene.letters.details.items() for spot in spots),
        *(partial(kind, index=index) for kind in (roughness_signs, surface_frames, designations) for index in order),
        centre_holes,
    ]
