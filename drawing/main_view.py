"""The main view with all its annotations placed."""

from collections.abc import Callable
from functools import cached_property, partial

from ..geometry.features import SIDES, CentreHole
from ..geometry.model import Shaft
from .annotate.corners import chamfer_size, end_hole_sizes, fillet_sizes
from .annotate.diameters import continues_neighbour, diameter
from .annotate.features import keyway_sizes, long_places, short_lengths, step_features
from .annotate.lengths import bore_depths, step_lengths
from .annotate.marks import centre_holes, cutting_marks, designations, detail_circle
from .annotate.scene import Scene
from .annotate.surfaces import face_marks, round_marks
from .axis import Axis
from .candidates import Annotation, Fence
from .collisions import FORBIDDEN
from .distinct import Lettering, sized_in_sections, told_apart
from .figures import cleared
from .outline import Outline
from .placement import Effort, Placed, drawn, elements_of, place, rescore
from .sheet import View
from .wording import Wording

Groups = dict[int, list[Placed]]  # by the number of what makes them
AT_EASE = 25.0  # the most that an annotation costs where nothing is really in its way
MOST_STRAIN = 100.0
UGLY = 40.0  # an annotation that costs this much is worth a wider search
COMPANY = (4, 8, 13, 6, 18, 10)  # how many neighbours move with it, round by round; later ones mend only collisions
MOST_SPOTS = 3  # tried in a round
WHOLE, SPOT, CLASH = Effort(95, 15, 1, 4), Effort(150, 15, 0.7, 15), Effort(250, 10, 0.5, 25)
CENTRE_NOTE = 52.0  # its width, with the leader


class MainView:
    """`room` is the sheet's width; `low` is how hard to spare its height: 0, 1 or 2."""

    def __init__(self, shaft: Shaft, axis: Axis, wording: Wording, letters: Lettering, room: float, low: int) -> None:
        self.outline = outline = Outline(shaft, axis)
        length, top = axis(shaft.length), shaft.largest_d / 2 * axis.scale
        left, right = _end_room(shaft, room - length - 9)
        self.fences = (
            Fence((-12.0, -top - 13, length + 12, top + 24), 0.05, 0.08),
            Fence((-left, -top - 32, length + right, top + 36 - 7 * low), 10.0, 1.0 * low),
        )
        self.near, self.wide = (Scene(outline, wording, letters, flag) for flag in (False, True))
        self.stacks = (step_lengths(self.near, long_places(self.near)), bore_depths(self.near))
        self.obstacles = outline.obstacles + [ray for stack in self.stacks for ray in stack.rays]
        self.obstacles += self.stacks[0].reserved(self.near) * low
        self.in_sections = sized_in_sections(shaft, axis.scale, room - length)
        self.makers = _makers(self.near, self.in_sections)
        self.offers: dict[tuple[int, bool], list[Annotation]] = {}
        self.placed: Groups = {}
        self.placed = self._solved(list(range(len(self.makers))), set(), WHOLE)

    @property
    def strain(self) -> float:
        """How much the annotations are in one another's way. No single one counts for much."""
        return sum(min(max(each.cost - AT_EASE, 0), MOST_STRAIN) for each in _all(self.placed))

    @property
    def clean(self) -> bool:
        return _worst(_all(self.placed)) < FORBIDDEN

    @cached_property
    def view(self) -> View:
        self._mend()
        everything = _all(self.placed)
        stacked = [item for stack in self.stacks for item in stack.draw(self.near, elements_of(everything))]
        return View("main", tuple(cleared([*self.outline.items, *drawn(everything), *stacked])), self.outline.scale)

    def _offered(self, number: int, widened: bool) -> list[Annotation]:
        if (number, widened) not in self.offers:
            self.offers[number, widened] = self.makers[number](self.wide if widened else self.near)
        return self.offers[number, widened]

    def _solved(self, numbers: list[int], widened: set[int], effort: Effort) -> Groups:
        """With these groups placed anew among the others."""
        groups = {number: self._offered(number, number in widened) for number in numbers}
        others = elements_of(each for number, group in self.placed.items() if number not in groups for each in group)
        annotations = [annotation for group in groups.values() for annotation in group]
        found = iter(place(self.obstacles + others, annotations, *self.fences, effort=effort))
        return self.placed | {number: [next(found) for _ in group] for number, group in groups.items()}

    def _rescored(self, placed: Groups) -> Groups:
        costs = iter(rescore(self.obstacles, _all(placed)))
        return {number: [next(costs) for _ in group] for number, group in placed.items()}

    def _mend(self) -> None:
        """Only a crowded spot is offered the farther places, which keeps the search small."""
        for company in COMPANY:
            for number in sorted(self.placed, key=lambda number: -_worst(self.placed[number]))[:MOST_SPOTS]:
                if _worst(self.placed[number]) >= (FORBIDDEN if company != COMPANY[0] else UGLY):
                    spot = _nearest(self.placed, number, company)
                    solved = self._solved(spot, set(spot[: company // 2]), SPOT if company == COMPANY[0] else CLASH)
                    results = map(self._rescored, (self.placed, solved))
                    self.placed = min(results, key=lambda result: sum(each.cost for each in _all(result)))


def _all(placed: Groups) -> list[Placed]:
    return [each for group in placed.values() for each in group]


def _end_room(shaft: Shaft, spare: float) -> tuple[float, float]:
    """Shares the sheet's spare width between the ends; one end must hold the centre holes' note."""
    noted = [side for side in SIDES if isinstance(shaft.hole(side), CentreHole)]
    more = max(spare / 2, min(CENTRE_NOTE, spare - 10)) if noted else spare / 2
    return (spare - more, more) if noted == ["right"] else (more, spare - more)


def _worst(placed: list[Placed]) -> float:
    return max((each.cost for each in placed), default=0)


def _nearest(placed: Groups, number: int, count: int) -> list[int]:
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


def _makers(scene: Scene, in_sections: frozenset[int]) -> list[Callable[[Scene], list[Annotation]]]:
    """What makes each group of annotations; those with the least freedom come first."""
    steps = scene.shaft.steps
    order = sorted(range(len(steps)), key=lambda index: (not steps[index].datum, steps[index].length))
    elsewhere = in_sections | {index for index in order if continues_neighbour(scene, index)}
    return [
        *(partial(keyway_sizes, index=index) for index in order if steps[index].keyway),
        *(partial(cutting_marks, index=index) for index in scene.letters.sections),
        *(partial(diameter, index=index) for index in order if index not in elsewhere),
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
