"""Chooses one place for each annotation of a view: the cheapest free one, then swaps that lower the total."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .collisions import FORBIDDEN, Element, Elements, Floats
from .shapes import Box
from .sheet import Item

EVICTION = 3.0  # what it is thought to cost to move another annotation out of the way
WORTH_TRYING = 2.5  # the least gain for which others are disturbed
SHUFFLES = 4  # for each annotation
SHUFFLE_WORK = 2_000_000  # shuffles times candidate elements, which is what the time goes by
TRIES = 3  # options tried for an annotation in a round; more while it collides


class Piece(NamedTuple):
    """Something that could be drawn: its own cost, the room that it would take, and how to draw it."""

    cost: float
    elements: list[Element]
    draw: Callable[[], list[Item]]


Option = tuple[Sequence[Piece], ...]  # one piece of each; whichever are taken must not collide with one another
Annotation = list[Option]


@dataclass(frozen=True)
class Placed:
    items: list[Item]
    elements: list[Element]
    costs: list[float]  # of each annotation, where it stands


def alone(pieces: Sequence[Piece]) -> Annotation:
    return [(pieces,)]


class Fence(NamedTuple):
    """Every millimetre by which a piece leaves the box has a cost, one along x and one along y."""

    box: Box
    along_x: float
    along_y: float


def place(obstacles: list[Element], annotations: list[Annotation], *fences: Fence) -> Placed:
    """Nothing is dropped: an annotation with no free place takes its least bad one."""
    if not annotations:
        return Placed([], [], [])
    search = _Search(obstacles, annotations, fences)
    for index in range(len(annotations)):
        search.put(index, search.best(index))
    search.improve()
    search.reshuffle()
    pieces = [search.pieces[p] for rows, row in zip(search.options, search.chosen, strict=True) for p in rows[row] if p >= 0]
    items = [item for piece in pieces for item in piece.draw()]
    return Placed(items, [element for piece in pieces for element in piece.elements], [search.present(i) for i in range(len(annotations))])


def _table(elements: "list[Element]") -> Floats:
    return np.fromiter(chain.from_iterable(elements), float, 5 * len(elements)).reshape(-1, 5)


class _Search:
    """Keeps, for every candidate piece, what it would cost among those placed now; a choice is then one argmin."""

    def __init__(self, obstacles: list[Element], annotations: list[Annotation], fences: tuple[Fence, ...]) -> None:
        self.pieces: list[Piece] = []
        self.options = [self._rows(annotation) for annotation in annotations]
        pieces = self.pieces
        counts = [len(piece.elements) for piece in pieces]
        self.size = len(pieces) + 1
        self.starts = np.concatenate([[0], np.cumsum(counts)])
        self.owner = np.repeat(np.arange(len(pieces)), counts)
        self.all = Elements(_table([element for piece in pieces for element in piece.elements]))
        self.fixed = np.array([piece.cost for piece in pieces] + [0.0])
        extents = (-self.all.left, -self.all.bottom, self.all.right, self.all.top)
        for side, extent in enumerate(np.maximum.reduceat(values - self.all.reach, self.starts[:-1]) for values in extents):
            for fence in fences:
                limit = fence.box[side] if side > 1 else -fence.box[side]
                self.fixed[:-1] += (fence.along_y if side % 2 else fence.along_x) * (extent - limit).clip(0)
        table = _table(sorted(obstacles))
        for start in range(0, len(table), 24):
            self.fixed += self._against(table[start : start + 24])
        self.moving = np.zeros(self.size)
        self.chosen = [0] * len(annotations)
        self.effects: dict[tuple[int, int], Floats] = {}

    def _rows(self, annotation: Annotation) -> NDArray[np.intp]:
        """Every way to draw the annotation, as numbers of pieces; -1 reads a spare slot that costs nothing."""
        numbers: dict[int, int] = {}
        for piece in chain.from_iterable({id(pieces): pieces for option in annotation for pieces in option}.values()):
            if numbers.setdefault(id(piece), len(self.pieces)) == len(self.pieces):
                self.pieces.append(piece)
        width, blocks = max(map(len, annotation)), []
        for option in annotation:
            block = np.full((*map(len, option), width), -1, np.intp)
            for slot, pieces in enumerate(option):
                shape = (-1,) + (1,) * (len(option) - slot - 1)
                block[..., slot] = np.array([numbers[id(piece)] for piece in pieces], np.intp).reshape(shape)
            blocks.append(block.reshape(-1, width))
        return np.asfortranarray(np.concatenate(blocks))

    def _against(self, table: Floats) -> Floats:
        ours, costs = self.all.costs(Elements(table))
        return np.bincount(self.owner[ours], costs, self.size)

    def effect(self, index: int, option: int) -> Floats:
        """What this option adds to the cost of every piece."""
        if (index, option) not in self.effects:
            rows = [self.all.table[self.starts[p] : self.starts[p + 1]] for p in self.options[index][option] if p >= 0]
            self.effects[index, option] = self._against(np.concatenate(rows))
        return self.effects[index, option]

    def cost(self, index: int, option: int) -> float:
        pieces = self.options[index][option]
        return float((self.fixed[pieces] + self.moving[pieces]).sum())

    def best(self, index: int) -> int:
        return int((self.fixed + self.moving)[self.options[index]].sum(axis=1).round(6).argmin())

    def put(self, index: int, option: int) -> float:
        cost = self.cost(index, option)
        self.chosen[index] = option
        self.moving += self.effect(index, option)
        return cost

    def lift(self, index: int) -> float:
        self.moving -= self.effect(index, self.chosen[index])
        return self.cost(index, self.chosen[index])

    def present(self, index: int) -> float:
        option = self.chosen[index]
        return self.cost(index, option) - float(self.effect(index, option)[self.options[index][option]].sum())

    def improve(self) -> None:
        """Bounded by counts, never by time, so that a job always gives the same sheet."""
        ideal = [float(self.fixed[options].sum(axis=1).min()) for options in self.options]
        tried: set[tuple[int, int]] = set()
        for turn in range(6):
            regrets = sorted(((ideal[i] - self.present(i), i) for i in range(len(ideal))))
            # After two rounds only real trouble is worth the time.
            troubled = [i for regret, i in regrets if -regret > (WORTH_TRYING if turn < 2 else 25)]
            for index in troubled[:16]:
                self._relieve(index, tried)
            for index in range(len(ideal)):
                self.lift(index)
                self.put(index, self.best(index))

    def reshuffle(self) -> None:
        """Takes out a badly placed annotation with some of its neighbours, and puts them back in another order."""
        count, chance = len(self.chosen), random.Random(0)
        ideal = [float(self.fixed[options].sum(axis=1).min()) for options in self.options]
        stale, regrets, spots = True, [], np.zeros((count, 2))
        for _ in range(min(SHUFFLES * count, SHUFFLE_WORK // len(self.owner))):
            if stale:
                regrets = [min(max(self.present(i) - ideal[i] - 1, 0), 30) for i in range(count)]
                spots = self.all.shape[:2, self.starts[[rows[row, 0] for rows, row in zip(self.options, self.chosen, strict=True)]]].T
            if not any(regrets):
                return
            first = chance.choices(range(count), regrets)[0]
            away = np.abs(spots - spots[first]) @ (1, 0.15)
            near = [int(i) for i in np.argsort(away, kind="stable")[:7] if i != first]
            group = [first, *chance.sample(near, min(len(near), chance.randint(2, 4)))]
            stale = self._replace(group, None)

    def _relieve(self, index: int, tried: set[tuple[int, int]]) -> None:
        now = self.lift(index)
        options = self.options[index]
        blocked = self.moving[options].sum(axis=1).round(6)
        hope = self.fixed[options].sum(axis=1) + np.minimum(blocked, EVICTION + blocked / FORBIDDEN * EVICTION / 2)
        self.put(index, self.chosen[index])
        left = TRIES * (3 if now >= FORBIDDEN else 1)
        seen: set[tuple[int, ...]] = set()
        for option in map(int, np.argsort(hope, kind="stable")[:40]):
            if not left or hope[option] > now - 1:
                return
            if (index, option) in tried or option == self.chosen[index]:
                continue
            pieces = options[option]
            others = tuple(
                other
                for other, chosen in enumerate(self.chosen)
                if other != index and self.effects[other, chosen][pieces].sum() >= EVICTION - 1
            )
            if others in seen or len(others) > 4:
                continue
            seen.add(others)
            tried.add((index, option))
            left -= 1
            if self._replace([index, *others], option):
                return

    def _replace(self, group: list[int], first: int | None) -> bool:
        """Places the group anew, its first member on `first` if that is given; keeps the result if it is cheaper."""
        before, moving = {index: self.chosen[index] for index in group}, self.moving.copy()
        gain = sum(self.lift(index) for index in group)
        for index in group:
            choice = first if first is not None and index == group[0] else self.best(index)
            if gain - self.cost(index, choice) <= 0.01:
                self.moving = moving
                for member, chosen in before.items():
                    self.chosen[member] = chosen
                return False
            gain -= self.put(index, choice)
        return True
