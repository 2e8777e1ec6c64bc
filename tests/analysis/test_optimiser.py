"""The search against one that tries every size, and skips none."""

from itertools import product

import pytest
from briefs import designed, manual_brief
from pytest import approx
from random_briefs import random_brief
from shafts import example, mount, step

from shaftcad.analysis.design import optimiser
from shaftcad.analysis.design.designer import checked
from shaftcad.analysis.design.optimiser import Search
from shaftcad.analysis.design.variants import Space
from shaftcad.app import InputError, Job

ALLOWED = {"steels": ["40ХН"], "hardening": ["rolling"]}


def bulk(shaft):
    return sum(step.d**2 * step.length for step in shaft.steps)


def warnings(made):
    return {f.code for f in (*made.rules, *made.verification.findings) if f.severity == "warning"}


def lightest_of(attempts, start):
    volumes = []
    for attempt in attempts:
        try:
            made = attempt()
        except InputError:
            continue
        if not made.errors and warnings(made) <= warnings(start):
            volumes.append(bulk(made.shaft))
    return min(volumes)


def best(job, start):
    return next(Search(Job.model_validate(job), start).lightest())


@pytest.mark.parametrize("allowed", [{}, {"hardening": ["rolling"]}], ids=["plain", "with hardening"])
def test_an_assignment_is_as_light_as_the_best_of_all_pinned_ones(allowed):
    tables = {"check": {"s": 3}, "design": allowed}
    materials = [{}, *({"hardening": "rolling"},) * bool(allowed)]
    sizes = product((32, 36, 40, 45, 50), (40, 45, 50, 55, 60), (42, 45, 48, 50, 53, 56, 60, 63), materials)
    attempts = (
        lambda end=end, bore=bore, hub=hub, steel=steel: designed(
            manual_brief({"d": bore}, {"d": hub}, {"d": bore}, {"d": end}, material=steel, **tables)
        )
        for end, bore, hub, steel in sizes
        if end < bore < hub <= bore + 8 and bore <= end + 20
    )
    start = designed(manual_brief(**tables))
    found = best(manual_brief(**tables), start)
    assert bulk(found.shaft) == approx(lightest_of(attempts, start))
    assert bulk(found.shaft) < 0.9 * bulk(start.shaft)


def test_typed_steps_are_as_light_as_the_best_of_all_their_sizes():
    data = example() | {"design": {"steels": ["40ХН"]}}
    job = Job.model_validate(data)
    start = checked(job)
    space = Space(job, start)
    sizes = product(*(variable.values for variable in space.variables))
    attempts = (
        lambda each=each, steel=steel: space.make(each, steel)
        for each, steel in product(sizes, space.materials())
        if each[2] < each[0] < each[1]  # the end, the bearings, the hub
    )
    found = best(data, start)
    assert bulk(found.shaft) == approx(lightest_of(attempts, start))
    assert [step.length for step in found.job.step] == [step.length for step in job.step]


def test_a_stronger_steel_is_taken_only_where_it_saves_mass():
    brief = manual_brief(check={"s": 1.1, "s_yield": 1, "crushing": 120}, design=ALLOWED)
    material = best(brief, designed(brief)).shaft.material
    assert (material.grade, material.hardening) == ("45", None)


def test_an_unknown_steel_among_the_allowed_is_refused():
    brief = manual_brief(design={"steels": ["4OX"]})
    with pytest.raises(InputError, match=r"\[design\], steels"):
        best(brief, designed(brief))


def test_a_seat_that_fails_narrowly_is_tried_again_with_other_bearings():
    """On wider bearings the span is longer, and a wheel's seat of 20 mm just fails."""
    brief = random_brief(4)
    start = designed(brief)
    space = Space(Job.model_validate(brief), start)
    sizes = product(*(variable.values[-4:] for variable in space.variables))
    attempts = (lambda each=each: space.make(each, start.job.material) for each in sizes)
    assert bulk(best(brief, start).shaft) == approx(lightest_of(attempts, start))


def test_a_search_that_runs_out_of_work_still_lightens_the_shaft(monkeypatch):
    monkeypatch.setattr(optimiser, "MOST_WORK", 20)
    start = designed(manual_brief())
    search = Search(Job.model_validate(manual_brief()), start)
    found = next(search.lightest())
    assert not (search.is_complete or found.errors)
    assert bulk(found.shaft) < 0.8 * bulk(start.shaft)


def test_pins_stay():
    brief = manual_brief(end={"d": 50})
    assert best(brief, designed(brief)).seat(3).d == 50


def axle(d, s, corner=None):
    """Loose seats, so that the transitions are the weakest places."""
    seat = {"fit": "g6", "role": "bearing", "d": d, "length": 60}
    steps = [seat | {"right": corner}, step("collar", d + 20, 40), seat | {"left": corner}]
    mounts = [mount("bearing", 15), mount("bearing", 145)]
    return {"step": steps, "mount": mounts, "load": [{"at": 80, "force": [0, 8000, 0]}], "check": {"s": s}}


def test_a_change_of_transition_can_decide():
    grooved, filleted = (checked(Job.model_validate(axle(30, 1, kind))) for kind in ("groove", "fillet"))
    factors = [made.verification.weakest.s.value for made in (grooved, filleted)]
    assert factors[0] < factors[1]
    free, fixed = (axle(40, sum(factors) / 2, kind) for kind in (None, "groove"))
    found = [best(job, checked(Job.model_validate(job))).job.step[0] for job in (free, fixed)]
    assert [(seat.d, seat.right.kind) for seat in found] == [(30, "fillet"), (35, "groove")]
