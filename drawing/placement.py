"""Chooses one place for each annotation of a view: the cheapest free one, then swaps that lower the total."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from .collisions import FORBIDDEN, Element, Elements, Floats
from .shapes import Box
from .sheet import Item

MOST_PIECES = 4  # in one option
EVICTION = 3.0  # what it is thought to cost to move another annotation out of the way
WORTH_TRYING = 2.5  # the least gain for which others are disturbed
TRIES = 3  # options tried for an annotation in a round; more while it collides


class Piece(NamedTuple):
    """Something that could be drawn: its own cost, the room that it would take, and how to draw it."""

    cost: float
    elements: list[Element]
    draw: Callable[[], list[Item]]


Option = tuple[Piece, ...]  # pieces that go together; they must not collide with one another
Annotation = list[Option]


@dataclass(frozen=True)
class Placed:
    items: list[Item]
    elements: list[Element]
    clean: bool  # nothing forbidden remains


def alone(pieces: Sequence[Piece]) -> Annotation:
    return [(piece,) for piece in pieces]


def place(obstacles: list[Element], annotations: list[Annotation], home: Box, sprawl: tuple[float, float]) -> Placed:
    """Every millimetre by which a piece leaves `home` costs `sprawl`, along x and along y. Nothing is dropped."""
    if not annotations:
        return Placed([], [], True)
    search = _Search(obstacles, annotations, home, sprawl)
    for index in range(len(annotations)):
        search.put(index, search.best(index))
    search.improve()
    pieces = [piece for index, options in enumerate(annotations) for piece in options[search.chosen[index]]]
    items = [item for piece in pieces for item in piece.draw()]
    return Placed(items, [element for piece in pieces for element in piece.elements], search.worst() < FORBIDDEN)


def _table(elements: "list[Element]") -> Floats:
    return np.fromiter(chain.from_iterable(elements), float, 5 * len(elements)).reshape(-1, 5)


class _Search:
    """Keeps, for every candidate piece, what it would cost among those placed now; a choice is then one argmin."""

    def __init__(self, obstacles: list[Element], annotations: list[Annotation], home: Box, sprawl: tuple[float, float]) -> None:
        numbers: dict[int, int] = {}
        pieces: list[Piece] = []
        self.options = []
        for annotation in annotations:
            rows = []
            for option in annotation:
                row = [-1] * MOST_PIECES  # -1 reads the spare slot, which costs nothing
                for slot, piece in enumerate(option):
                    row[slot] = numbers.setdefault(id(piece), len(pieces))
                    if row[slot] == len(pieces):
                        pieces.append(piece)
                rows.append(row)
            self.options.append(np.array(rows)[:, : max(map(len, annotation))])
        counts = [len(piece.elements) for piece in pieces]
        self.size = len(pieces) + 1
        self.starts = np.concatenate([[0], np.cumsum(counts)])
        self.owner = np.repeat(np.arange(len(pieces)), counts)
        self.all = Elements(_table([element for piece in pieces for element in piece.elements]))
        self.fixed = np.array([piece.cost for piece in pieces] + [0.0])
        beyond = (home[0] - self.all.left, self.all.right - home[2], home[1] - self.all.bottom, self.all.top - home[3])
        for side, distance in enumerate(beyond):
            self.fixed[:-1] += sprawl[side // 2] * np.maximum.reduceat(distance, self.starts[:-1]).clip(0)
        table = _table(sorted(obstacles))
        for start in range(0, len(table), 24):
            self.fixed += self._against(table[start : start + 24])
        self.moving = np.zeros(self.size)
        self.chosen = [0] * len(annotations)
        self.effects: dict[tuple[int, int], Floats] = {}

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

    def worst(self) -> float:
        return max(map(self.present, range(len(self.chosen))))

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
            if self._swap(index, option, others):
                return

    def _swap(self, index: int, option: int, others: tuple[int, ...]) -> bool:
        before = {i: self.chosen[i] for i in (index, *others)}
        moving = self.moving.copy()
        gain = sum(self.lift(i) for i in before) - self.put(index, option)
        for other in others:
            choice = self.best(other)
            if gain - self.cost(other, choice) <= 0.01:
                break
            gain -= self.put(other, choice)
        else:
            if gain > 0.01:
                return True
        self.moving = moving
        for i, chosen in before.items():
            self.chosen[i] = chosen
        return False
