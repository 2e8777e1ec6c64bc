"""Finds a cheap choice for every annotation. It is bounded by counts, so a job always gives the same sheet."""

import random
from collections.abc import Sequence
from math import log

import numpy as np

from .candidates import Choice, Shortlist
from .collisions import FORBIDDEN, Floats

RIVALS, LOCAL_SWEEPS, SHARP_SWEEPS = 8, 8, 2
HOT, COLD = 4.0, 1.0  # the scale of the chance that is added to each cost
SOFT, HARD = 18.0, 90.0  # the most that a collision costs while annotations still slip past one another
EVICTION = 3.0  # what it is thought to cost to move another annotation out of the way
# Gumbel noise: with it added, the cheapest place is drawn as annealing would draw it.
NOISE = np.array([log(-log(n / 998)) for n in random.Random(1).sample(range(1, 998), 997)], np.float32)


class Search:
    def __init__(self, shortlist: Shortlist) -> None:
        self.menus, self.fixed, self.between = shortlist.menus, shortlist.fixed, shortlist.between
        self.rivalry = shortlist.rivalry
        self.chosen: list[Choice] = [()] * len(self.menus)
        self.ideal = [sum(map(self.fixed.item, menu.best(self.fixed))) for menu in self.menus]
        self.chance = random.Random(3)
        self.noise = np.resize(NOISE, len(self.fixed) + len(NOISE))

    def _noise(self, scale: float) -> Floats:
        start = self.chance.randrange(len(NOISE))
        return scale * self.noise[start : start + len(self.fixed)]

    def _effect(self, choice: Choice) -> Floats:
        """What it adds to the cost of every piece."""
        effect = self.between[choice[0]]
        for piece in choice[1:]:
            effect = effect + self.between[piece]
        return effect

    def anneal(self, group: Sequence[int], sweeps: int) -> None:
        """Each of the group in turn takes its cheapest place, by costs that are blurred less and less."""
        for index in group:
            self.chosen[index] = ()
        costs, blur = self._costs(), np.zeros_like(self.fixed)
        effects = dict.fromkeys(group, blur)
        for sweep in range(sweeps + SHARP_SWEEPS):
            done, sharp = sweep / max(sweeps, 1), sweep >= sweeps
            costs -= blur
            blur = self._noise(0 if sharp else HOT * (COLD / HOT) ** done)
            most = np.float32(2 * FORBIDDEN if sharp else SOFT * (HARD / SOFT) ** done)
            costs += blur
            for index in group:
                if (choice := self.menus[index].best(costs)) != self.chosen[index] or sweep == sweeps:
                    costs -= effects[index]
                    self.chosen[index], effects[index] = choice, np.minimum(self._effect(choice), most)
                    costs += effects[index]

    def reheat(self, rounds: int) -> None:
        """Anneals a badly placed annotation anew with its rivals, and keeps the result if it is cheaper."""
        prices = self.prices()
        for _ in range(rounds):
            before, least = self.chosen.copy(), self._total(prices)
            (index,) = self.chance.choices(range(len(prices)), [weight**2 for weight in self._troubles(prices)])
            rivalry = [share * self.chance.uniform(0.5, 1) for share in self.rivalry[index].tolist()]
            rivals = sorted((other for other, share in enumerate(rivalry) if share), key=lambda other: -rivalry[other])
            self.anneal([index, *rivals[:RIVALS]], LOCAL_SWEEPS)
            if self.chosen != before and self._total(after := self.prices()) < least - 0.01:
                prices = after
            else:
                self.chosen = before

    def _total(self, prices: list[float]) -> float:
        """Each meeting is in two prices."""
        return (sum(prices) + sum(self.fixed.item(piece) for choice in self.chosen for piece in choice)) / 2

    def _troubles(self, prices: list[float]) -> list[float]:
        return [min(max(price - ideal, 0.1), 30) for price, ideal in zip(prices, self.ideal, strict=True)]

    def _costs(self) -> Floats:
        return self.fixed + self.between[[piece for choice in self.chosen for piece in choice]].sum(axis=0)

    def settle(self) -> None:
        """Until none can better itself alone."""
        costs = self._costs()
        for _ in range(4):
            before = self.chosen.copy()
            for index, menu in enumerate(self.menus):
                if (choice := menu.best(costs)) != (old := self.chosen[index]):
                    self.chosen[index] = choice
                    costs += self._effect(choice) - (self._effect(old) if old else 0)
            if self.chosen == before:
                return

    def push(self, tries: int) -> None:
        """Gives a badly placed annotation a place that is good but taken, and moves those that stood there."""
        costs, weights, hopes = self._costs(), [], self.fixed
        for _ in range(tries):
            if not weights:
                weights = self._troubles(self.prices(costs))
                blocked = costs - self.fixed
                hopes = self.fixed + np.minimum(blocked, EVICTION + blocked / 700)
            (index,) = self.chance.choices(range(len(weights)), weights)
            choice = self.menus[index].best(hopes + self._noise(1.5))
            if choice != self.chosen[index] and (after := self._pushed(index, choice, costs)) is not None:
                costs, weights = after, []

    def _pushed(self, index: int, choice: Choice, costs: Floats) -> Floats | None:
        """The new costs, if the move is made."""
        effect, moves = self._effect(choice).item, {index: choice}
        others = [other for other, theirs in enumerate(self.chosen) if sum(map(effect, theirs)) > EVICTION - 1]
        self.chance.shuffle(others)
        costs, gain = costs.copy(), 0.0
        for member in (index, *others):
            costs -= self._effect(self.chosen[member])
            gain += sum(map(costs.item, self.chosen[member])) - self.ideal[member]
        for member in (index, *others):
            taken = moves[member] = moves.get(member) or self.menus[member].best(costs)
            gain -= sum(map(costs.item, taken)) - self.ideal[member]
            if gain <= 0.01:
                return None
            costs += self._effect(taken)
        for member, taken in moves.items():
            self.chosen[member] = taken
        return costs

    def prices(self, costs: Floats | None = None) -> list[float]:
        """Of each annotation where it stands."""
        if costs is None:  # only those of the chosen pieces are needed
            chosen, costs = np.array([piece for choice in self.chosen for piece in choice]), self.fixed.copy()
            costs[chosen] += self.between[chosen[:, None], chosen].sum(axis=0)
        of_piece = costs.item
        return [sum(map(of_piece, choice)) for choice in self.chosen]
