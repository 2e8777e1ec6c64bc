"""The main view with all its annotations placed."""

from ..geometry.features import SIDES
from ..geometry.model import Shaft
from .annotate.diameters import continues_neighbour, diameter
from .annotate.features import corner_sizes, end_hole_sizes, keyway_sizes, step_features
from .annotate.lengths import bore_depths, step_lengths
from .annotate.marks import centre_holes, cutting_marks, designations, detail_circle, roughness_signs, surface_frames
from .annotate.scene import Scene
from .axis import Axis
from .distinct import Lettering
from .figures import cleared
from .outline import Outline
from .placement import Annotation, place
from .sheet import View
from .wording import Wording

SPRAWL = (0.04, 0.05)  # the cost of a millimetre beyond the part, along it and across


def main_view(shaft: Shaft, axis: Axis, wording: Wording, letters: Lettering, room: float) -> tuple[View, bool]:
    """The view, and whether it is free of collisions. `room` is the width that the sheet has for it."""
    outline = Outline(shaft, axis)
    length, top = axis(shaft.length), shaft.largest_d / 2 * axis.scale
    for wide in (False, True):
        scene = Scene(outline, wording, letters, wide)
        stacks = (step_lengths(scene), bore_depths(scene))
        obstacles = outline.obstacles + [ray for stack in stacks for ray in stack.rays]
        tight = (room - length) / 2 < 55  # then notes must not spread past the ends
        home = (-12.0, -top - 14, length + 12, top + 30)
        placed = place(obstacles, _annotations(scene), home, (0.3, SPRAWL[1]) if tight else SPRAWL)
        if placed.clean or wide:
            stacked = [item for stack in stacks for item in stack.draw(scene, placed.elements)]
            return View("main", tuple(cleared([*outline.items, *placed.items, *stacked])), axis.scale), placed.clean
    raise AssertionError


def _annotations(scene: Scene) -> list[Annotation]:
    """Those with the least freedom come first."""
    steps = list(enumerate(scene.shaft.steps))
    found = [annotation for index, step in steps if step.keyway for annotation in keyway_sizes(scene, index)]
    found += [cutting_marks(scene, index) for index in scene.letters.sections]
    by_length = sorted(steps, key=lambda entry: (not entry[1].datum, entry[1].length))
    found += [diameter(scene, index) for index, _ in by_length if not continues_neighbour(scene, index)]
    found += [annotation for index, _ in steps for annotation in step_features(scene, index)]
    found += [annotation for side in SIDES for annotation in end_hole_sizes(scene, side)]
    found += corner_sizes(scene)
    found += [detail_circle(scene, letter, spot) for letter, spots in scene.letters.details.items() for spot in spots]
    for kind in (roughness_signs, surface_frames, designations):
        found += [annotation for index, _ in by_length for annotation in kind(scene, index)]
    return found + centre_holes(scene)
