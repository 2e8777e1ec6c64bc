"""The main view with all its annotations placed."""

from collections.abc import Callable
from functools import cache, partial

from ..geometry.features import SIDES, CentreHole
from ..geometry.model import Shaft
from .annotate.diameters import continues_neighbour, diameter
from .annotate.features import chamfer_size, end_hole_sizes, fillet_sizes, keyway_sizes, short_lengths, step_features
from .annotate.lengths import bore_depths, step_lengths
from .annotate.marks import centre_holes, cutting_marks, designations, detail_circle
from .annotate.scene import Scene
from .annotate.surfaces import face_marks, round_marks
from .axis import Axis
from .candidates import Annotation, Fence
from .collisions import FORBIDDEN, Element
from .distinct import Lettering, told_apart
from .figures import cleared
from .outline import Outline
from .placement import Effort, Placed, drawn, elements_of, place, rescore
from .sheet import View
from .wording import Wording

UGLY = 40.0  # an annotation that costs this much is worth a wider search
COMPANY = (4, 8, 13, 6, 18, 10)  # how many neighbours move with it, round by round; later ones mend only collisions
MOST_SPOTS = 3  # tried in a round
WHOLE, SPOT = Effort(100, 80, 6), Effort(150, 30, 15)
CENTRE_NOTE = 52.0  # its width, with the leader


def main_view(
    shaft: Shaft, axis: Axis, wording: Wording, letters: Lettering, room: float, low: bool
) -> tuple[View, bool]:
    """The view, and whether it is free of collisions. `room` is the sheet's width; `low` asks to spare its height."""
    outline = Outline(shaft, axis)
    length, top = axis(shaft.length), shaft.largest_d / 2 * axis.scale
    left, right = _end_room(shaft, room - length - 9)
    fences = [
        Fence((-12.0, -top - 13, length + 12, top + 24), 0.05, 0.08),
        Fence((-left, -top - 12.5, length + right, top + 32), 3.0, 1.0 * low),
    ]

    near, wide = (Scene(outline, wording, letters, flag) for flag in (False, True))
    stacks = (step_lengths(near), bore_depths(near))
    obstacles = outline.obstacles + [ray for stack in stacks for ray in stack.rays]
    makers = _makers(near)
    placed: dict[int, list[Placed]] = {}

    @cache
    def offered(number: int, widened: bool) -> list[Annotation]:
        return makers[number](wide if widened else near)

    def solve(numbers: list[int], widened: set[int]) -> dict[int, list[Placed]]:
        """Places these groups anew among the others."""
        groups = [offered(number, number in widened) for number in numbers]
        others = elements_of(each for number, group in placed.items() if number not in numbers for each in group)
        annotations = [annotation for group in groups for annotation in group]
        found = iter(place(obstacles + others, annotations, *fences, effort=SPOT if widened else WHOLE))
        return placed | {number: [next(found) for _ in group] for number, group in zip(numbers, groups, strict=True)}

    placed = solve(list(range(len(makers))), set())
    # Only a crowded spot is offered the farther places, which keeps the search small.
    for company in COMPANY:
        for number in sorted(placed, key=lambda number: -_worst(placed[number]))[:MOST_SPOTS]:
            if _worst(placed[number]) >= (FORBIDDEN if company != COMPANY[0] else UGLY):
                spot = _nearest(placed, number, company)
                before, after = (
                    _rescored(each, obstacles) for each in (placed, solve(spot, set(spot[: company // 2])))
                )
                placed = min(
                    before, after, key=lambda result: sum(each.cost for group in result.values() for each in group)
                )
    everything = [each for group in placed.values() for each in group]
    stacked = [item for stack in stacks for item in stack.draw(near, elements_of(everything))]
    items = cleared([*outline.items, *drawn(everything), *stacked])
    return View("main", tuple(items), axis.scale), _worst(everything) < FORBIDDEN


def _end_room(shaft: Shaft, spare: float) -> tuple[float, float]:
    """Shares the sheet's spare width between the ends; one end must hold the centre holes' note."""
    noted = [side for side in SIDES if isinstance(shaft.hole(side), CentreHole)]
    more = max(spare / 2, min(CENTRE_NOTE, spare - 10)) if noted else spare / 2
    return (spare - more, more) if noted == ["right"] else (more, spare - more)


def _worst(placed: list[Placed]) -> float:
    return max((each.cost for each in placed), default=0)


def _nearest(placed: dict[int, list[Placed]], number: int, count: int) -> list[int]:
    """The group, then its neighbours along the shaft: first those that are themselves in trouble."""

    def middle(group: list[Placed]) -> float:
        left, _, right, _, _ = max(group, key=lambda each: each.cost).pieces[-1].elements[1]
        return (left + right) / 2

    x = middle(placed[number])
    others = (other for other, group in placed.items() if group and other != number)
    return [
        number,
        *sorted(others, key=lambda n: abs(middle(placed[n]) - x) - 25 * (_worst(placed[n]) >= UGLY))[:count],
    ]


def _rescored(placed: dict[int, list[Placed]], obstacles: list[Element]) -> dict[int, list[Placed]]:
    costs = iter(rescore(obstacles, [each for group in placed.values() for each in group]))
    return {number: [next(costs) for _ in group] for number, group in placed.items()}


def _makers(scene: Scene) -> list[Callable[[Scene], list[Annotation]]]:
    """What makes each group of annotations; those with the least freedom come first."""
    steps = scene.shaft.steps
    order = sorted(range(len(steps)), key=lambda index: (not steps[index].datum, steps[index].length))
    return [
        *(partial(keyway_sizes, index=index) for index in order if steps[index].keyway),
        *(partial(cutting_marks, index=index) for index in scene.letters.sections),
        *(partial(diameter, index=index) for index in order if not continues_neighbour(scene, index)),
        *(partial(kind, index=index) for kind in (round_marks, face_marks) for index in order),
        *(partial(step_features, index=index) for index in order),
        short_lengths,
        *(partial(end_hole_sizes, side=side) for side in SIDES),
        *(partial(chamfer_size, members=members) for members in told_apart(scene.shaft, scene.outline.scale)),
        *(partial(fillet_sizes, index=index) for index in order),
        *(
            partial(detail_circle, letter=name, spot=spot)
            for name, spots in scene.letters.details.items()
            for spot in spots
        ),
        *(partial(designations, index=index) for index in order),
        centre_holes,
    ]
