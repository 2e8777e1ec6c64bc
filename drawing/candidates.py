"""The places that annotations offer, and what each would cost alone and beside every other."""

from collections.abc import Callable, Sequence
from itertools import chain, count, zip_longest
from typing import NamedTuple

import numpy as np

from .collisions import FORBIDDEN, ONWARD, Element, Elements, Floats, Numbers, table_of
from .shapes import Box
from .sheet import Item

MOST_SHARE = 1.5  # of a shortlist, against an even one
HOPELESS = 0.7 * FORBIDDEN
SCRAMBLE = np.array([0x9E3779B1, 0x85EBCA77, 0xC2B2AE3D, 0x27D4EB2F, 0x165667B1], np.uint64)  # any large odd numbers


class Piece(NamedTuple):
    """Something that could be drawn: its own cost, the room that it would take, and how to draw it."""

    cost: float
    elements: list[Element]
    draw: Callable[[], list[Item]]


Option = tuple[Sequence[Piece], ...]  # one piece of each; whichever are taken must not collide with one another
Annotation = list[Option]
Choice = tuple[int, ...]  # the numbers of the pieces taken


def alone(pieces: Sequence[Piece]) -> Annotation:
    return [(pieces,)]


class Fence(NamedTuple):
    """Every millimetre by which a piece leaves the box has a cost, one along x and one along y."""

    box: Box
    along_x: float
    along_y: float


def beyond(fences: tuple[Fence, ...], elements: Elements, numbers: Numbers, starts: Numbers) -> Floats:
    """The cost of each piece at the fences. `numbers` are the pieces' elements, and `starts` where each begins."""
    middle, half = elements.shape[:2], np.abs(elements.shape[2:]) * (elements.kind != ONWARD)
    totals = np.zeros(len(starts), np.float32)
    for side, values in enumerate((*(half - middle), *(half + middle))):
        extent = np.maximum.reduceat(values[numbers], starts)
        for fence in fences:
            limit = fence.box[side] if side > 1 else -fence.box[side]
            totals += (fence.along_y if side % 2 else fence.along_x) * (extent - limit).clip(0)
    return totals


class Menu:
    """An annotation's options, as numbers of pieces. The slots of an option are filled independently."""

    def __init__(self, members: Numbers, sizes: Numbers, options: Numbers, simple: bool = False) -> None:
        """`members` are those of all slots, one after another. A `simple` menu was offered as a single slot.

        Each column of `options` holds one option's slots, padded with -1.
        """
        self.members, self.sizes, self.options, self.simple = members, sizes, options, simple
        self.starts = np.cumsum(sizes) - sizes
        self.span = slice(int(members.min()), int(members.max()) + 1)
        self.least = np.zeros(len(sizes) + 1, np.float32)  # of each slot; the last one is the padding's

    @staticmethod
    def of(annotation: Annotation, pieces: list[Piece]) -> "Menu":
        """Adds the annotation's pieces to `pieces`."""
        options = [option for option in annotation if all(option)]
        simple = len(options) == 1 == len(options[0])
        if max(map(len, options)) == 1:  # one slot is quicker to search
            options = [(list(chain.from_iterable(slot for (slot,) in options)),)]
        slots = {id(slot): slot for option in options for slot in option}
        members = list(chain.from_iterable(slots.values()))
        ids, order = list(map(id, members)), dict(zip(slots, count()))
        distinct = dict(zip(ids, members, strict=True))
        numbers = dict(zip(distinct, count(len(pieces))))
        pieces += distinct.values()
        columns = [[order.get(id(slot), -1) for slot in row] for row in zip_longest(*options)]
        sizes = np.array([*map(len, slots.values())])
        return Menu(np.array([*map(numbers.__getitem__, ids)]), sizes, np.array(columns), simple)

    def _totals(self, ours: Floats) -> Floats:
        """The least cost of each option, from the members' costs."""
        np.minimum.reduceat(ours, self.starts, out=self.least[:-1])
        return np.add.reduce(self.least.take(self.options))

    def best(self, costs: Floats) -> Choice:
        """`costs` are every piece's."""
        if len(self.sizes) == 1:
            return (self.span.start + int(costs[self.span].argmin()),)
        ours = costs.take(self.members)
        slots = self.options[:, self._totals(ours).argmin()].tolist()
        ranges = [(self.starts.item(slot), self.sizes.item(slot)) for slot in slots if slot >= 0]
        return tuple([self.members.item(at + ours[at : at + size].argmin() if size > 1 else at) for at, size in ranges])

    def regrets(self, costs: Floats) -> Floats:
        """For each member, how much more than the best choice the best one with it costs."""
        ours = costs[self.members]
        if len(self.sizes) == 1:
            return ours - ours.min()
        totals, with_slot = self._totals(ours), np.full_like(self.least, np.inf)
        for slots in self.options:
            np.minimum.at(with_slot, slots, totals)
        return ours + np.repeat((with_slot - self.least)[:-1], self.sizes) - totals.min()

    def only(self, numbers: Numbers) -> "Menu":
        """With the pieces numbered anew; -1 drops one."""
        members = numbers[self.members]
        sizes = np.add.reduceat(members >= 0, self.starts, dtype=np.intp)
        whole = np.append(sizes > 0, True)[self.options].all(axis=0)
        places = np.append(np.cumsum(sizes > 0) - 1, -1)
        return Menu(members[members >= 0], sizes[sizes > 0], places[self.options[:, whole]])


def _distinct(table: Floats, sizes: Numbers) -> tuple[Floats, Numbers]:
    """Each run of so many rows without its repeats, and the new number of every row."""
    runs = np.repeat(np.arange(len(sizes), dtype=np.uint64), sizes)
    # Sorting by a hash brings equal rows together; they are then compared, so a chance match does no harm.
    order = np.argsort(runs << 52 | (table.view(np.uint32) @ SCRAMBLE) >> 12)
    rows = table.take(order, axis=0)
    is_new = np.ones(len(table), bool)
    is_new[1:] = np.logical_or.reduce([column[1:] != column[:-1] for column in (*rows.T, runs)])
    numbers = np.empty_like(order)
    numbers[order] = np.cumsum(is_new) - 1
    return rows.compress(is_new, axis=0), numbers


class Candidates:
    """Every piece, and its cost among what cannot move."""

    def __init__(self, obstacles: list[Element], annotations: list[Annotation], fences: tuple[Fence, ...]) -> None:
        self.pieces: list[Piece] = []
        self.menus = [Menu.of(annotation, self.pieces) for annotation in annotations]
        costs, elements, _ = zip(*self.pieces, strict=True)
        self.counts = np.fromiter(map(len, elements), np.intp, len(elements))
        sizes = np.add.reduceat(self.counts, [menu.span.start for menu in self.menus])
        # An annotation's pieces share many elements, such as the point that they touch, and each is tested once.
        self.table, self.numbers = _distinct(table_of(list(chain.from_iterable(elements))), sizes)
        self.fixed = (np.array(costs) + self._among(obstacles, fences)).astype(np.float32)
        self.regrets = np.full(len(costs), np.inf, np.float32)
        for menu in self.menus:
            np.minimum.at(self.regrets, menu.members, menu.regrets(self.fixed))

    def _among(self, obstacles: list[Element], fences: tuple[Fence, ...]) -> Floats:
        ours, starts, met = Elements.of(self.table), np.cumsum(self.counts) - self.counts, np.zeros(len(self.table))
        theirs = Elements.of(table_of(sorted(obstacles, key=lambda e: (e[1] + e[3] > 0, e[0] + e[2]))))
        for at in range(0, len(obstacles), 24):  # neighbours together, so that few candidates are near them
            hit, _, costs = ours.costs(theirs.part(slice(at, at + 24)))
            met += np.bincount(hit, costs, len(met))
        return np.add.reduceat(met[self.numbers], starts) + beyond(fences, ours, self.numbers, starts)

    @property
    def hopeful(self) -> int:
        return int((self.regrets < HOPELESS).sum())


class Shortlist:
    """The most promising pieces, with what every two of them cost each other."""

    def __init__(self, candidates: Candidates, most: int) -> None:
        limit = np.sort(candidates.regrets)[min(most, candidates.hopeful) - 1]
        kept = candidates.regrets <= limit + 0.01
        for menu in (menu for menu in candidates.menus if menu.simple):  # one with room needs few places
            regrets, share = candidates.regrets[menu.span], int(MOST_SHARE * most / len(candidates.menus))
            kept[menu.span] &= regrets <= np.sort(regrets)[:share][-1]
        numbers = np.where(kept, np.cumsum(kept) - 1, -1)
        self.pieces = [candidates.pieces[number] for number in np.flatnonzero(kept).tolist()]
        self.menus, self.fixed = [menu.only(numbers) for menu in candidates.menus], candidates.fixed[kept]
        used, numbers = np.unique(candidates.numbers[np.repeat(kept, candidates.counts)], return_inverse=True)
        self.rivalry = np.zeros((len(self.menus), len(self.menus)))  # how much each annotation is in each one's way
        self.between = self._between(candidates.table[used], numbers, candidates.counts[kept])

    def _between(self, table: Floats, numbers: Numbers, counts: Numbers) -> Floats:
        """Each annotation is tested against the later ones."""
        elements, between = Elements.of(table), np.zeros((len(counts), len(counts)), np.float32)
        owners, starts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
        # Each piece's elements in a column, padded with one that meets nothing.
        columns = np.full((counts.max(), len(counts)), len(table))
        columns[np.arange(len(numbers)) - starts[owners], owners] = numbers
        sizes = np.array([menu.span.stop - menu.span.start for menu in self.menus])
        whose = np.repeat(np.arange(len(sizes)), sizes)
        for index, menu in enumerate(self.menus[:-1]):
            own = columns[:, menu.span]
            first, last = own.min(), own[own < len(table)].max() + 1
            theirs, ours, costs = elements.part(slice(last, None)).costs(elements.part(slice(first, last)))
            met = np.bincount(theirs, costs).nonzero()[0]
            places = np.zeros(len(table) + 1, np.intp)  # 0 for those that meet nothing
            places[met + last] = np.arange(1, len(met) + 1)
            by_elements = np.zeros((last - first + 1, len(met) + 1), np.float32)
            by_elements.ravel()[(ours + 1) * (len(met) + 1) + places[last:].take(theirs)] = costs
            by_ours = _summed(by_elements, (own - first + 1) * (own < last))
            later = places.take(columns[:, menu.span.stop :])
            near = np.flatnonzero(later.any(axis=0))
            block = _summed(np.ascontiguousarray(by_ours.T), later.take(near, axis=1))
            near += menu.span.stop
            between[near, menu.span], between[menu.span, near] = block, block.T
            self.rivalry[index] = (
                np.bincount(whose[near], np.minimum(block[:, ::4], 20).mean(axis=1), len(sizes)) / sizes
            )
        self.rivalry += self.rivalry.T
        return between


def _summed(table: Floats, columns: Numbers) -> Floats:
    """For each column of numbers, the sum of those rows of the table. Row 0 holds nothing."""
    total = table.take(columns[0], axis=0)
    for numbers in columns[1:]:
        filled = numbers.nonzero()[0]
        if 3 * len(filled) > len(numbers):
            total += table.take(numbers, axis=0)
        elif len(filled):
            total[filled] += table.take(numbers.take(filled), axis=0)
    return total
