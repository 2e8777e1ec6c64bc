"""The main view or a close-up, with all its annotations placed."""

from copy import copy
from functools import cached_property
from itertools import combinations, islice
from math import inf

from ..geometry.features import SIDES, CentreHole, Side
from .annotate.diameter_lines import INSIDE_ANOTHER
from .annotate.features import long_places
from .annotate.lengths import step_lengths
from .annotate.marks import CENTRE_NOTE
from .annotate.rings import ring_obstacles
from .annotate.scene import Scene
from .annotate.tasks import tasks_of
from .axis import Stretch, longest_free
from .candidates import Annotation, Fence
from .collisions import FORBIDDEN, SIGN
from .distinct import LEAST_PLAIN, Lettering, Spot
from .figures import cleared
from .outline import Outline
from .placement import Effort, Placed, drawn, elements_of, meeting_cost, place, rescore
from .shapes import bounds
from .sheet import View
from .wording import Wording

Groups = dict[str, list[Placed]]  # by their tasks' keys
Offers = dict[tuple[str, bool], list[Annotation]]  # by a task's key, and whether its farther places are among them
AT_EASE = 25.0  # the most that an annotation costs where nothing is really in its way
MOST_STRAIN = 100.0
SLIVER, SHORT_ZONE = 3.5, 5.0  # paper mm of a step, and of a treated zone
SLIVER_STRAIN = 120.0  # what a shorter one adds, wherever its annotations stand
TANGLED = 350.0  # mending would leave such a strain too great
UGLY = 40.0  # an annotation that costs this much is worth a wider search
COMPANY = (4, 8, 13, 6, 18, 10)  # how many neighbours move with it, round by round; later ones mend only collisions
CROSSED, MOST_PAIRS = 45.0, 2  # what two annotations cost each other that cross; and how many such are parted
BESIDE = 12.0  # paper mm from them, within which others may stand in the way of their parting
MOST_SPOTS = 3  # tried in a round
WHOLE, SPOT, CLASH = Effort(95, 15, 1, 4), Effort(150, 15, 0.7, 15), Effort(250, 10, 0.5, 25)
FAR = 1000.0
PLAIN, POLISHED, POLISH = 33.0, 7, Effort(300, 15, 1.5, 15)  # the cost, company and effort of a spot that is polished


class SideView:
    """It is placed roughly at once, and mended when `placed` is first asked for.

    `room` is the width that it may take; `low` is how hard to spare its height: 0, 1 or 2. What is `kept` stays put.
    Views with the same outline and letters may share their `offers`.
    """

    def __init__(
        self,
        outline: Outline,
        wording: Wording,
        letters: Lettering,
        in_sections: frozenset[int],
        room: float,
        low: int,
        kept: Groups | None = None,
        offers: Offers | None = None,
    ) -> None:
        self.outline, self.in_sections, self.room, self.low = outline, in_sections, room, low
        length = outline.x(outline.shown[1])
        top, (left, right) = outline.height(0, length), _end_room(outline, in_sections, room - length - 9)
        self.fences = (
            Fence((-12.0, -top - 13, length + 12, top + 24), 0.05, 0.08),
            Fence((-left, -top - 32, length + right, top + 36 - 7 * low), 10.0, 1.0 * low),
            *[Fence((-FAR, outline.floor, FAR, FAR), 0.0, FORBIDDEN)] * outline.top_only,
        )
        self.scene, self.wide = (Scene(outline, wording, letters, flag) for flag in (False, True))
        self.stack = step_lengths(self.scene, long_places(self.scene))
        self.obstacles = [*outline.obstacles, *self.stack.rays, *ring_obstacles(self.scene)]
        self.obstacles += self.stack.reserved(self.scene) * low
        self.tasks = {task.key: task for task in tasks_of(self.scene, in_sections)}
        self.offers: Offers = offers or {}
        self.work = 0  # the pieces that searches have weighed, which stands in for time
        kept = {key: group for key, group in (kept or {}).items() if key in self.tasks}
        self.rough = self._solved(kept, [key for key in self.tasks if key not in kept], set(), WHOLE)
        if kept:
            self.rough = self._rescored(self.rough)

    @cached_property
    def placed(self) -> Groups:
        """Only a crowded spot is offered the farther places, which keeps the search small."""
        placed = self.rough
        for company in COMPANY:
            for key in sorted(placed, key=lambda key: -_worst(placed[key]))[:MOST_SPOTS]:
                if _worst(placed[key]) >= (FORBIDDEN if company != COMPANY[0] else UGLY):
                    spot, effort = _nearest(placed, key, company), SPOT if company == COMPANY[0] else CLASH
                    solved = self._rescored(self._solved(placed, spot, set(spot[: company // 2]), effort))
                    placed = _cheaper(placed, solved)
        return placed

    def polished(self, work: int) -> "SideView":
        """With its worst spots searched more widely, with at most so much more work."""
        limit, placed, seen = self.work + work, self._parted(self.placed), set[str]()
        tried: list[set[str]] = [set()]
        for key in sorted(placed, key=lambda key: -_worst(placed[key])):
            spot = _nearest(placed, key, POLISHED) if key not in seen and any(map(_is_awkward, placed[key])) else []
            if set(spot) not in tried and self.work + POLISH.pieces * sum(len(placed[each]) for each in spot) <= limit:
                seen.update(spot[: POLISHED // 2])
                tried.append(set(spot))
                placed = _cheaper(placed, self._rescored(self._solved(placed, spot, set(spot), POLISH)))
        if placed is self.placed:
            return self
        better = copy(self)
        better.placed = placed
        vars(better).pop("view", None)
        return better

    def _parted(self, placed: Groups) -> Groups:
        """Annotations that still cross are placed anew together, with the neighbours of both."""
        troubled = sorted((key for key in placed if _worst(placed[key]) >= CROSSED), key=lambda k: -_worst(placed[k]))
        pairs = (pair for pair in combinations(troubled, 2) if meeting_cost(*map(placed.__getitem__, pair)) >= CROSSED)
        for pair in list(islice(pairs, MOST_PAIRS)):
            spot = [*pair, *_around(placed, pair)[:POLISHED]]
            placed = _cheaper(placed, self._rescored(self._solved(placed, spot, set(pair), SPOT)))
        return placed

    @cached_property
    def slivers(self) -> list[Stretch]:
        """The view's own steps that are too narrow for an arrow, or whose hardened zone is too short to be read."""
        least, least_zone = SLIVER / self.outline.scale, SHORT_ZONE / self.outline.scale
        steps = (s for s in self.scene.shaft.steps if s.length < least or (s.zone and s.zone.length < least_zone))
        return [(step.x, step.end) for step in steps if self.scene.owns(step.x, step.end)]

    @property
    def is_tangled(self) -> bool:
        return self.rough_strain > TANGLED

    @property
    def surveyed(self) -> Groups:
        """What close-ups are planned on. A tangled view is not mended first, since they will take its knots away."""
        return self.rough if self.is_tangled else self.placed

    def _strain(self, placed: Groups) -> float:
        return strain_of(_all(placed)) + SLIVER_STRAIN * len(self.slivers)

    @cached_property
    def rough_strain(self) -> float:
        return self._strain(self.rough)

    @property
    def surveyed_strain(self) -> float:
        return self._strain(self.surveyed)

    @property
    def strain(self) -> float:
        return self._strain(self.placed)

    @property
    def clean(self) -> bool:
        return _worst(_all(self.placed)) < FORBIDDEN

    @cached_property
    def view(self) -> View:
        return self._drawn(self.placed)

    @cached_property
    def surveyed_view(self) -> View:
        return self._drawn(self.rough) if self.is_tangled else self.view

    def _drawn(self, placed: Groups) -> View:
        everything, outline = _all(placed), self.outline
        taken = [*elements_of(everything), *ring_obstacles(self.scene)]
        stacked = self.stack.draw(self.scene, taken)
        items = tuple(cleared([*outline.items, *drawn(everything), *stacked]))
        return View("close-up" if outline.close_up else "main", items, outline.scale, start=outline.x.start)

    def circled_above(self, letter: str, spot: Spot) -> bool:
        """True also if the spot is circled on another view."""
        keys = (key for key, task in self.tasks.items() if task.make.keywords == {"letter": letter, "spot": spot})
        return all(sum(drawn(self.placed[key])[0].box[1::2]) > 0 for key in keys)

    def _offered(self, key: str, widened: bool) -> list[Annotation]:
        if (key, widened) not in self.offers:
            self.offers[key, widened] = self.tasks[key].make(self.wide if widened else self.scene)
        return self.offers[key, widened]

    def _solved(self, placed: Groups, keys: list[str], widened: set[str], effort: Effort) -> Groups:
        """With these groups placed anew among the others."""
        groups = {key: self._offered(key, key in widened) for key in keys}
        others = elements_of(each for key, group in placed.items() if key not in groups for each in group)
        annotations = [annotation for group in groups.values() for annotation in group]
        self.work += effort.pieces * len(annotations)
        found = iter(place(self.obstacles + others, annotations, *self.fences, effort=effort))
        return placed | {key: [next(found) for _ in group] for key, group in groups.items()}

    def _rescored(self, placed: Groups) -> Groups:
        costs = iter(rescore(self.obstacles, _all(placed), self.fences))
        return {key: [next(costs) for _ in group] for key, group in placed.items()}


def strain_of(placed: list[Placed]) -> float:
    """How much the annotations are in one another's way. One counts for much only if its very place misleads."""
    misleading = sum(sum(piece.cost for piece in each.pieces) >= INSIDE_ANOTHER for each in placed)
    return sum(min(max(each.cost - AT_EASE, 0), MOST_STRAIN) for each in placed) + MOST_STRAIN * misleading


def _all(placed: Groups) -> list[Placed]:
    return [each for group in placed.values() for each in group]


def _cheaper(old: Groups, new: Groups) -> Groups:
    before, after = (sum(each.cost for each in _all(placed)) for placed in (old, new))
    return new if after < before - 0.5 else old


def _end_room(outline: Outline, in_sections: frozenset[int], spare: float) -> tuple[float, float]:
    """Shares the sheet's spare width between the ends. One holds the centre holes' note, if it can with no diameter."""
    shaft = outline.shaft

    def has_diameter_outside(side: Side) -> bool:
        index = 0 if side == "left" else len(shaft.steps) - 1
        return index not in in_sections and longest_free(shaft, shaft.steps[index]) * outline.scale < LEAST_PLAIN

    noted: list[Side] = [side for side in SIDES if isinstance(shaft.hole(side), CentreHole)]
    more = max(spare / 2, min(CENTRE_NOTE, spare - 10)) if noted else spare / 2
    side = min(noted, key=has_diameter_outside, default="left")
    return (more, spare - more) if side == "left" else (spare - more, more)


def _worst(placed: list[Placed]) -> float:
    return max((each.cost for each in placed), default=0)


def _is_awkward(placed: Placed) -> bool:
    """One of several pieces, such as a diameter with its datum and its frame, costs more wherever it stands."""
    return placed.cost >= PLAIN + 3 * (len(placed.pieces) - 1)


def _around(placed: Groups, keys: tuple[str, ...]) -> list[str]:
    """The other groups by the distance of their texts from the room that these take together."""
    ours = elements_of(each for key in keys for each in placed[key])
    left, bottom, right, top = bounds([point for a, b, c, d, _ in ours for point in ((a, b), (c, d))])

    def distance(key: str) -> float:
        boxes = (bounds([(a, b), (c, d)]) for a, b, c, d, kind in elements_of(placed[key]) if kind == SIGN)
        return min((max(left - c, a - right, bottom - d, b - top) for a, b, c, d in boxes), default=inf)

    return sorted((key for key in placed if key not in keys and distance(key) < BESIDE), key=distance)


def _nearest(placed: Groups, key: str, count: int) -> list[str]:
    """The group, then its neighbours along the shaft: first those that are themselves in trouble."""

    def middle(group: list[Placed]) -> float:
        left, _, right, _, _ = max(group, key=lambda each: each.cost).pieces[-1].elements[1]
        return (left + right) / 2

    x = middle(placed[key])
    others = (other for other, group in placed.items() if group and other != key)
    return [key, *sorted(others, key=lambda n: abs(middle(placed[n]) - x) - 25 * (_worst(placed[n]) >= UGLY))[:count]]
