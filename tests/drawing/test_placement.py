"""The costs of meeting, against shapely; and the search, against trying every combination."""

import random
from itertools import combinations, product

import pytest
import shapely

from shaftcad.drawing.candidates import Candidates, Piece, Shortlist, alone
from shaftcad.drawing.collisions import BODY, DIMENSION, EDGE, FORBIDDEN, LEADER, SIGN, Elements, shelf, table_of
from shaftcad.drawing.placement import Effort, place


def cost(ours, theirs):
    return float(Elements.of(table_of(ours)).costs(Elements.of(table_of(theirs)))[2].sum())


def box(dice, kind=SIGN):
    x, y = dice.uniform(0, 40), dice.uniform(0, 25)
    return x, y, x + dice.uniform(4, 15), y + dice.uniform(4, 7), kind


def segment(dice, kind):
    return dice.uniform(0, 50), dice.uniform(0, 30), dice.uniform(0, 50), dice.uniform(0, 30), kind


def test_line_through_a_sign_is_forbidden_and_no_other():
    dice, crossed = random.Random(1), 0
    for _ in range(400):
        sign, edge = box(dice), segment(dice, EDGE)
        meets = shapely.box(*sign[:4]).intersects(shapely.LineString([edge[:2], edge[2:4]]))
        assert cost([sign], [edge]) == cost([edge], [sign]) == FORBIDDEN * meets
        crossed += meets
    assert 50 < crossed < 350


def test_leaders_cost_in_full_where_they_cross_and_nothing_where_they_keep_apart():
    dice = random.Random(2)
    for _ in range(400):
        first, second = (shapely.LineString([s[:2], s[2:4]]) for s in (segment(dice, LEADER), segment(dice, LEADER)))
        ends = (shapely.Point(p).distance(b) for a, b in ((first, second), (second, first)) for p in a.coords)
        if min(ends) > 0.05:  # nearer than that they only touch
            lines = ([(*line.coords[0], *line.coords[1], LEADER)] for line in (first, second))
            price = cost(*lines)
            assert (price >= 30) == first.crosses(second)
            assert price == 0 or first.distance(second) < 2


@pytest.mark.parametrize(("apart", "crowded"), [(6.9, True), (7.0, False)])
def test_dimension_lines_stand_seven_apart(apart, crowded):
    assert (
        cost([(700, 50.3, 730, 50.3, DIMENSION)], [(710, 50.3 + apart, 760, 50.3 + apart, DIMENSION)]) > 0
    ) == crowded


def puzzle(seed, annotations, places):
    dice = random.Random(seed)
    return [
        [
            Piece(dice.uniform(0, 10), [box(dice), segment(dice, LEADER)][: dice.randint(1, 2)], list)
            for _ in range(places)
        ]
        for _ in range(annotations)
    ]


def test_table_of_costs_holds_every_two_pieces_of_different_annotations():
    offers = puzzle(3, 4, 9)
    shortlist = Shortlist(Candidates([], list(map(alone, offers)), ()), 1000)
    assert shortlist.pieces == [piece for offer in offers for piece in offer]
    for (i, first), (j, second) in product(enumerate(shortlist.pieces), repeat=2):
        assert shortlist.between[i, j] == (cost(first.elements, second.elements) if i // 9 != j // 9 else 0)


@pytest.mark.parametrize("seed", range(6))
def test_search_finds_the_cheapest_of_all_combinations(seed):
    offers, body = puzzle(seed, 4, 7), [(20, 12, 26, 16, BODY)]
    alone_costs = {id(p): p.cost + cost(p.elements, body) for offer in offers for p in offer}
    pairs = {
        (id(a), id(b)): cost(a.elements, b.elements)
        for one, other in combinations(offers, 2)
        for a in one
        for b in other
    }

    def total(pieces):
        return sum(alone_costs[id(p)] for p in pieces) + sum(pairs[id(a), id(b)] for a, b in combinations(pieces, 2))

    placed = place(body, list(map(alone, offers)), effort=Effort(50, 15, 5, 10))
    assert total([each.pieces[0] for each in placed]) == pytest.approx(min(map(total, product(*offers))))


@pytest.mark.parametrize("seed", range(5))
def test_best_choice_and_regrets_agree_with_trying_every_option(seed):
    dice = random.Random(seed)
    slots = puzzle(seed, 6, 3)
    options = [tuple(dice.sample(slots, dice.randint(1, 3))) for _ in range(8)]
    candidates = Candidates([], [options], ())
    totals = [(sum(piece.cost for piece in choice), choice) for option in options for choice in product(*option)]
    least, best = min(totals, key=lambda each: each[0])
    assert tuple(candidates.pieces[number] for number in candidates.menus[0].best(candidates.fixed)) == best
    regrets = [min(total for total, choice in totals if piece in choice) - least for piece in candidates.pieces]
    assert candidates.regrets == pytest.approx(regrets, abs=1e-4)


def test_many_elements_on_both_sides_of_the_axis_cost_what_they_do_one_by_one():
    dice = random.Random(4)
    shifts = (dice.uniform(-200, 200) for _ in range(1000))
    elements = [
        (a, b + dy, c, d + dy, kind) for dy in shifts for a, b, c, d, kind in [box(dice), segment(dice, LEADER)]
    ]
    ours, theirs = elements[:400], Elements.of(table_of(elements[400:]))
    one_by_one = sum(float(theirs.costs(Elements.of(table_of([each])))[2].sum()) for each in ours)
    assert cost(elements[400:], ours) == pytest.approx(one_by_one) and one_by_one > FORBIDDEN


def test_option_is_taken_whole():
    def at(x, price):
        return Piece(price, [(x, 0, x + 5, 5, SIGN)], list)

    cheap, blocked, first, second = at(0, 0), at(20, 0), at(40, 2), at(60, 2)
    (placed,) = place([(18, -1, 27, 6, BODY)], [[([cheap], [blocked]), ([first], [second])]])
    assert (placed.pieces, placed.cost) == ((first, second), 4)


@pytest.mark.parametrize(("gap", "off", "joined"), [(2, 0, True), (2, 1, True), (2, 2, False), (6, 0, False)])
def test_shelf_keeps_out_of_line_with_an_edge_beside_it(gap, off, joined):
    assert (cost([shelf(10, 20, 5)], [(20 + gap, 5 + off, 50, 5 + off, EDGE)]) > 0) == joined
    assert cost([shelf(10, 20, 5)], [(20 + gap, 0, 20 + gap, 30, EDGE)]) == 0
