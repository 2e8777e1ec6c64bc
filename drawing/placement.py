"""Chooses one place for each annotation of a view: the cheapest free one, then swaps that lower the total."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from typing import NamedTuple

import numpy as np

from .collisions import FORBIDDEN, Element, Elements, Floats
from .shapes import Box
from .sheet import Item

EVICTION = 3.0  # what it is thought to cost to move another annotation out of the way
WORTH_TRYING = 2.5  # the least gain for which others are disturbed
SHUFFLES = 3  # for each annotation
SHUFFLE_WORK = 2_000_000  # shuffles times candidate elements, which is what the time goes by
HOPELESS = 0.7 * FORBIDDEN
TRIES = 3  # options tried for an annotation in a round; more while it collides


class Piece(NamedTuple):
    """Something that could be drawn: its own cost, the room that it would take, and how to draw it."""

    cost: float
    elements: list[Element]
    draw: Callable[[], list[Item]]


Option = tuple[Sequence[Piece], ...]  # one piece of each; whichever are taken must not collide with one another
Annotation = list[Option]
Choice = tuple[int, ...]  # the numbers of the pieces taken


@dataclass(frozen=True)
class Placed:
    """One annotation where it stands, and what it costs there."""

    pieces: tuple[Piece, ...]
    cost: float


def drawn(placed: Iterable[Placed]) -> list[Item]:
    return [item for annotation in placed for piece in annotation.pieces for item in piece.draw()]


def elements_of(placed: Iterable[Placed]) -> list[Element]:
    return [element for annotation in placed for piece in annotation.pieces for element in piece.elements]


def alone(pieces: Sequence[Piece]) -> Annotation:
    return [(pieces,)]


class Fence(NamedTuple):
    """Every millimetre by which a piece leaves the box has a cost, one along x and one along y."""

    box: Box
    along_x: float
    along_y: float


def place(obstacles: list[Element], annotations: list[Annotation], *fences: Fence) -> list[Placed]:
    """Nothing is dropped: an annotation with no free place takes its least bad one."""
    if not annotations:
        return []
    search = _Search(obstacles, annotations, fences)
    for index in range(len(annotations)):
        search.put(index, search.best(index))
    search.improve()
    search.reshuffle()
    return [
        Placed(tuple(search.pieces[p] for p in choice), search.present(i)) for i, choice in enumerate(search.chosen)
    ]


def rescore(obstacles: list[Element], placed: list[Placed]) -> list[Placed]:
    """With each cost counted again among the others as they now stand."""
    ours = Elements(_table(elements_of(placed)))
    owner = np.repeat(np.arange(len(placed)), [sum(len(piece.elements) for piece in each.pieces) for each in placed])
    first, second, costs = ours.costs(Elements(_table(elements_of(placed) + obstacles)))
    foreign = (second >= len(owner)) | (owner[first] != owner[second.clip(max=len(owner) - 1)])
    totals = np.bincount(owner[first], costs * foreign, len(placed)).tolist()
    return [
        Placed(each.pieces, total + sum(p.cost for p in each.pieces))
        for each, total in zip(placed, totals, strict=True)
    ]


def _table(elements: "list[Element]") -> Floats:
    return np.fromiter(chain.from_iterable(elements), float, 5 * len(elements)).reshape(-1, 5)


class _Menu:
    """An annotation's options, as numbers of pieces. The slots of an option are filled independently."""

    def __init__(self, annotation: Annotation, pieces: list[Piece]) -> None:
        slots = {id(slot): slot for option in annotation if all(option) for slot in option}
        members = list(chain.from_iterable(slots.values()))
        ids, first = list(map(id, members)), len(pieces)
        distinct = dict(zip(ids, members, strict=True))
        numbers = dict(zip(distinct, count(first)))
        pieces += distinct.values()
        # A last slot holds -1, which reads a spare cost of nothing and pads the shorter options.
        self.members = np.array([*map(numbers.__getitem__, ids), -1])
        self.bounds = np.cumsum([0, *map(len, slots.values()), 1])
        order, width = {key: index for index, key in enumerate(slots)}, max(map(len, annotation))
        rows = ([order[id(slot)] for slot in option] for option in annotation if all(option))
        self.options = np.array([row + [len(slots)] * (width - len(row)) for row in rows])

    def totals(self, costs: Floats) -> Floats:
        """Of each option at its cheapest; `costs` are the members'."""
        return np.minimum.reduceat(costs, self.bounds[:-1])[self.options].sum(axis=1)

    def filled(self, option: int, costs: Floats) -> Choice:
        spans = ((self.bounds[slot], self.bounds[slot + 1]) for slot in self.options[option])
        return tuple(p for low, high in spans if (p := int(self.members[low + costs[low:high].argmin()])) >= 0)

    def ranked(self, costs: Floats) -> Iterator[tuple[float, Choice]]:
        """Promising choices, the cheapest first."""
        if len(self.options) == 1 and len(self.options[0]) == 1:
            return ((float(costs[m]), (int(self.members[m]),)) for m in np.argsort(costs[:-1], kind="stable"))
        totals = self.totals(costs)
        return ((float(totals[option]), self.filled(option, costs)) for option in np.argsort(totals, kind="stable"))


class _Search:
    """Keeps, for every candidate piece, what it would cost among those placed now; a choice is then one argmin."""

    def __init__(self, obstacles: list[Element], annotations: list[Annotation], fences: tuple[Fence, ...]) -> None:
        self.pieces: list[Piece] = []
        self.menus: list[_Menu] = []
        rows: list[Element] = []
        numbers: list[int] = []
        self.firsts = [0]  # where each annotation's elements start
        for annotation in annotations:
            first = len(self.pieces)
            self.menus.append(_Menu(annotation, self.pieces))
            # Its pieces share many elements, such as the point that they touch, and each is tested once.
            own = [element for piece in self.pieces[first:] for element in piece.elements]
            distinct = dict(zip(dict.fromkeys(own), count(len(rows))))
            numbers += map(distinct.__getitem__, own)
            rows += distinct
            self.firsts.append(len(rows))
        self.table, self.numbers = _table(rows), np.array(numbers)
        self.starts = np.cumsum([0, *(len(piece.elements) for piece in self.pieces)])
        self.all, self.tested = Elements(self.table), np.arange(len(rows))
        self.fixed = np.array([*(piece.cost for piece in self.pieces), 0.0])
        for side, values in enumerate((-self.all.left, -self.all.bottom, self.all.right, self.all.top)):
            extent = np.maximum.reduceat((values - self.all.reach)[self.numbers], self.starts[:-1])
            for fence in fences:
                limit = fence.box[side] if side > 1 else -fence.box[side]
                self.fixed[:-1] += (fence.along_y if side % 2 else fence.along_x) * (extent - limit).clip(0)
        table = _table(sorted(obstacles, key=lambda e: (e[1] + e[3] > 0, e[0] + e[2])))
        # Neighbours together, so that few candidates are near them.
        met = sum((self._met(table[at : at + 16]) for at in range(0, len(table), 16)), np.zeros(len(rows)))
        self.fixed += self._by_piece(met)
        self.ideal = [float(menu.totals(self.fixed[menu.members]).min()) for menu in self.menus]
        self._drop_hopeless()
        self.costs = self.fixed.copy()
        self.chosen: list[Choice] = [()] * len(annotations)
        self.effects: dict[Choice, Floats] = {}

    def _drop_hopeless(self) -> None:
        """Pieces that what cannot move rules out are tested against nothing more, where there are others."""
        hopeless = np.zeros(len(self.fixed), bool)
        for menu, ideal in zip(self.menus, self.ideal, strict=True):
            hopeless[menu.members] = self.fixed[menu.members] > ideal + HOPELESS
        self.fixed[hopeless] += 100 * FORBIDDEN
        self.tested = np.flatnonzero(np.bincount(self.numbers[~np.repeat(hopeless[:-1], np.diff(self.starts))]))
        self.all, self.firsts = Elements(self.table[self.tested]), np.searchsorted(self.tested, self.firsts).tolist()

    def _met(self, table: Floats, spared: slice = slice(0)) -> Floats:
        ours, _, costs = self.all.costs(Elements(table), spared)
        return np.bincount(self.tested[ours], costs, len(self.table)).astype(float, copy=False)

    def _by_piece(self, by_element: Floats) -> Floats:
        return np.append(np.add.reduceat(by_element[self.numbers], self.starts[:-1]), 0.0)

    def effect(self, index: int, choice: Choice) -> Floats:
        """What this choice adds to the cost of every piece of the other annotations."""
        if choice not in self.effects:
            rows = np.concatenate([self.numbers[self.starts[piece] : self.starts[piece + 1]] for piece in choice])
            self.effects[choice] = self._by_piece(self._met(self.table[rows], slice(*self.firsts[index : index + 2])))
        return self.effects[choice]

    def cost(self, choice: Choice) -> float:
        return sum(map(self.costs.item, choice))

    def best(self, index: int) -> Choice:
        menu = self.menus[index]
        costs = self.costs[menu.members].round(6)  # so that rounding errors break no ties
        return menu.filled(int(menu.totals(costs).argmin()), costs)

    def put(self, index: int, choice: Choice) -> float:
        cost = self.cost(choice)
        self.chosen[index] = choice
        self.costs += self.effect(index, choice)
        return cost

    def lift(self, index: int) -> float:
        self.costs -= self.effects[self.chosen[index]]
        return self.cost(self.chosen[index])

    def present(self, index: int) -> float:
        return self.cost(self.chosen[index])

    def regrets(self) -> list[float]:
        return [round(self.present(index) - ideal, 6) for index, ideal in enumerate(self.ideal)]

    def improve(self) -> None:
        """Bounded by counts, never by time, so that a job always gives the same sheet."""
        tried: set[Choice] = set()
        for turn in range(4):
            # After two rounds only real trouble is worth the time.
            troubled = sorted(
                (-regret, i) for i, regret in enumerate(self.regrets()) if regret > (WORTH_TRYING if turn < 2 else 25)
            )
            if not troubled:
                return
            for _, index in troubled[:14]:
                self._relieve(index, tried)
            for index in range(len(self.menus)):
                self._replace([index], None)

    def reshuffle(self) -> None:
        """Takes out a badly placed annotation with some of its neighbours, and puts them back in another order."""
        size, chance = len(self.menus), random.Random(3)
        stale, weights, spots = True, [], np.zeros((size, 2))
        for _ in range(min(SHUFFLES * size, SHUFFLE_WORK // len(self.numbers))):
            if stale:
                weights = [min(max(regret - 1, 0), 30) for regret in self.regrets()]
                firsts = self.table[self.numbers[self.starts[[choice[0] for choice in self.chosen]]]]
                spots = (firsts[:, :2] + firsts[:, 2:4]) / 2
            if not any(weights):
                return
            first = chance.choices(range(size), weights)[0]
            away = (np.abs(spots - spots[first]) * (1, 0.15)).sum(axis=1)
            near = [int(i) for i in np.argsort(away, kind="stable")[:9] if i != first]
            stale = self._replace([first, *chance.sample(near, min(len(near), chance.randint(3, 6)))], None)

    def _relieve(self, index: int, tried: set[Choice]) -> None:
        """Gives the annotation a place that is good but taken, and finds others for those that stood there."""
        now, members = self.present(index), self.menus[index].members
        blocked = (self.costs[members] - self.fixed[members]).round(6)
        hopes = self.fixed[members] + np.minimum(blocked, EVICTION + blocked / FORBIDDEN * EVICTION / 2)
        seen: set[tuple[int, ...]] = set()
        for hope, choice in islice(self.menus[index].ranked(hopes), 24):
            if len(seen) >= TRIES * (3 if now >= FORBIDDEN else 1) or hope > now - 1:
                return
            if choice in tried or choice == self.chosen[index]:
                continue
            others = tuple(
                other
                for other, theirs in enumerate(self.chosen)
                if other != index and sum(map(self.effects[theirs].item, choice)) >= EVICTION - 1
            )
            if others not in seen and len(others) <= 4:
                seen.add(others)
                tried.add(choice)
                if self._replace([index, *others], choice):
                    return

    def _replace(self, group: list[int], first: Choice | None) -> bool:
        """Places the group anew, its first member on `first` if that is given; keeps the result if it is cheaper."""
        before, costs = {index: self.chosen[index] for index in group}, self.costs.copy()
        gain = sum(self.lift(index) for index in group)
        for place, index in enumerate(group):
            choice = first if first and not place else self.best(index)
            # Those still to be placed will cost at least their ideal.
            if gain - self.cost(choice) - sum(self.ideal[other] for other in group[place + 1 :]) <= 0.01:
                self.costs = costs
                for member, chosen in before.items():
                    self.chosen[member] = chosen
                return False
            gain -= self.put(index, choice)
        return True
