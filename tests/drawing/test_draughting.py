"""Faults that collide with nothing, yet would mislead a reader."""

import pytest
from random_shafts import random_job
from sheets import SAMPLE_NAMES, sample_sheet, sheet_of

from shaftcad.drawing.axis import Axis
from shaftcad.drawing.cutouts import find_cutouts
from shaftcad.drawing.outline import Outline
from shaftcad.drawing.shapes import Arc


def main_items(sheet, kind):
    main = sheet.views[0]
    return [item.moved(-main.origin[0], -main.origin[1]) for item in main.items if item.kind == kind]


def diameter_x(sheet, text):
    (item,) = (item for item in main_items(sheet, "dimension") if item.words[0].startswith(text))
    return item.measure.points[2][0]


@pytest.mark.parametrize("end", [0, -1])
def test_far_wall_of_an_open_disc_milled_keyway_runs_level_to_the_end_face(end):
    keyed = {"role": "end", "d": 30, "length": 58, "key": {"open": True, "cutter": "disc"}}
    steps = [keyed, {"d": 40, "length": 80}][:: 1 if end == 0 else -1]
    shaft = sheet_of({"step": steps, "drawing": {"flip": False}}).shaft
    x, y = find_cutouts(shaft, Axis(1)).lines[-1].points[end]
    assert x == (0 if end == 0 else 138)
    assert 12 < y < 15  # under the surface, and over the floor at 11


def test_slots_of_neighbouring_threads_have_local_views_apart():
    sheet = sheet_of(random_job(53))
    outline, slotted = Outline(sheet.shaft, sheet.axis), sheet.shaft.steps[-2:]
    assert sheet.shaft.keyways_up and all(step.keyway.kind == "washer" for step in slotted)
    first, second = map(outline.plan_level, slotted)
    assert abs(first - second) > sum(step.keyway.b for step in slotted) / 2 * sheet.axis.scale


def test_undercut_is_circled_on_the_side_that_the_slot_leaves():
    sheet = sheet_of(random_job(53))
    circles = [item.shapes[0] for item in main_items(sheet, "detail") if isinstance(item.shapes[0], Arc)]
    assert [y < 0 for _, y in sorted(circle.centre for circle in circles)[-2:]] == [True, True]


def test_cone_diameter_stands_past_the_end_rather_than_over_the_thread():
    assert diameter_x(sample_sheet("conical-output"), "⌀45") >= 293 + 10


def test_keyed_end_has_its_diameter_outside():
    assert diameter_x(sample_sheet(), "⌀50n6") >= 274 + 10


def test_diameter_does_not_end_on_a_keyways_local_view():
    sheet = sheet_of(random_job(44))
    key = sheet.shaft.steps[-1].keyway
    assert not key.x < diameter_x(sheet, "⌀25k6") < key.x + key.length


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_number_of_a_long_size_stands_between_its_arrows(name):
    for item in main_items(sample_sheet(name), "dimension"):
        (left, _), (right, _) = item.measure.points[:2]
        if item.measure.kind == "horizontal" and right - left > 25:
            assert left < item.texts[0].at[0] < right


UNEVEN = pytest.param("woodruff", marks=pytest.mark.xfail(reason="the upper half must clear the seat's sizes"))


@pytest.mark.parametrize("name", [UNEVEN if name == "woodruff" else name for name in SAMPLE_NAMES])
def test_halves_of_a_cutting_mark_stand_about_evenly(name):
    marks = main_items(sample_sheet(name), "cut")
    for upper, lower in zip(marks[::2], marks[1::2], strict=True):
        assert abs(upper.shapes[0].points[0][1] + lower.shapes[0].points[0][1]) <= 20
