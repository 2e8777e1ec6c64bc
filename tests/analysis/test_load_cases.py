"""Torque flow and the forces of mounted parts, on a span of 200 mm with an overhang of 100."""

from math import radians, sin, sqrt

import pytest
from pytest import approx
from shafts import codes, load, mount, step, verified

PLAIN = [step("free", 50, 300)]
PINION = [step("free", 40, 80), step("pinion", None, 40, gear={"module": 2, "teeth": 25}), step("free", 40, 180)]


def run(*mounts, steps=PLAIN, **tables):
    return verified({"step": steps, "mount": [*mounts, mount("bearing", 0), mount("bearing", 200)], **tables})


def gear(at, pitch_d, kind="spur", **more):
    return mount(kind, at, **{"pitch_diameter": pitch_d, "fr": 0} | more)


def torques(result):
    return [part.torque for _, part in sorted(result.loading.cases[0].forces.items())]


def reactions(case):
    return [force for reaction in case.beam.reactions for force in reaction.force]


def test_an_output_shaft_is_driven_by_its_wheel():
    result = run(gear(100, 200), mount("coupling", 300), duty={"power": 10, "speed": 955})
    assert torques(result) == approx([100, -100], rel=1e-4)
    assert result.loading.cases[0].forces[0].ft.value == approx(1000, rel=1e-4)
    assert result.loading.cases[0].forces[1].fr.value == approx(125 * sqrt(100), rel=1e-4)


def test_an_input_shaft_drives_its_own_pinion():
    result = run(mount("spur", 100, fr=0), mount("coupling", 300), steps=PINION, duty={"torque": 100})
    assert torques(result) == [-100, 100]
    assert result.loading.cases[0].forces[0].ft.value == 4000


def test_an_intermediate_shaft_carries_torque_between_its_gears_only():
    result = run(gear(50, 80), gear(150, 240), duty={"torque": 120})
    assert torques(result) == [-120, 120]
    assert [abs(result.loading.cases[0].beam.internal(x, "left").torque) for x in (40, 100, 160)] == [0, 120, 0]


def test_a_split_stage_shares_the_torque():
    assert torques(run(gear(30, 240), gear(100, 80), gear(170, 240), duty={"torque": 120})) == [60, -120, 60]


def test_the_job_may_say_what_drives_and_how_much_each_takes():
    parts = gear(50, 240, torque=30), gear(150, 80), mount("coupling", 300, drive="in")
    assert torques(run(*parts, duty={"torque": 100})) == [-30, -70, 100]


def test_an_imbalance_is_an_error_and_the_larger_torque_is_checked():
    result = run(gear(100, 200, ft=800), mount("coupling", 300), duty={"torque": 100})
    assert "torque-unbalanced" in codes(result.findings)
    assert torques(result) == approx([100, -100])


@pytest.mark.parametrize("pair", [(100, -96), (-96, 100), (-100, 96), (100, 0)])
def test_unbalanced_raw_torques_are_checked_at_the_larger(pair):
    result = run(load=[load(x, moment=(torque, 0, 0)) for x, torque in zip((50, 250), pair, strict=True)])
    assert "torque-unbalanced" in codes(result.findings)
    assert abs(result.loading.cases[0].beam.internal(150, "left").torque) == 100


def test_the_message_names_the_torque_that_was_checked():
    result = run(load=[load(50, moment=(80, 0, 0)), load(250, moment=(-80, 0, 0))], duty={"torque": 100})
    assert "assume 80 N·m" in str(result.findings[0].message)


def test_torque_that_nothing_carries_is_reported():
    assert "torque-unused" in codes(run(load=[load(100, (0, 10, 0))], duty={"torque": 100}).findings)


def test_a_coupling_pushes_both_ways_and_each_section_takes_the_worse():
    """Ft = 1000 along +z at midspan; 300 at the overhang takes 15 N·m from the 50 there, or adds it."""
    result = run(gear(100, 200), mount("coupling", 300, force=300), duty={"torque": 100})
    against, along = result.loading.cases
    assert reactions(against) == approx([0, 0, -650, 0, 0, -50])
    assert reactions(along) == approx([0, 0, -350, 0, 0, -950])
    assert next(s for s in result.sections if s.place.at == 100).bending.value == approx(65)


@pytest.mark.parametrize(
    ("angle", "rotation", "expected"),
    [
        (0, "ccw", [0, 100, -500, -200, 300, -500]),
        (0, "cw", [0, 100, 500, -200, 300, 500]),
        (90, "ccw", [0, 500, 100, -200, 500, 300]),
        (180, "ccw", [0, -100, 500, -200, -300, 500]),
    ],
)
def test_gear_forces_turn_with_the_mesh(angle, rotation, expected):
    wheel = gear(100, 200, "helical", fr=400, fa=200, mesh_angle=angle)
    result = run(wheel, mount("coupling", 300, force=0), duty={"torque": 100, "rotation": rotation})
    assert reactions(result.loading.cases[0]) == approx(expected, abs=1e-9)


@pytest.mark.parametrize(("kind", "thrust"), [("helical", -200), ("bevel", 200)])
def test_reversing_turns_the_torque_and_a_helical_thrust(kind, thrust):
    result = run(gear(100, 200, kind, fa=200), mount("coupling", 300), duty={"torque": 100, "reversing": True})
    wheel = result.loading.cases[-1].forces[0]
    assert (wheel.torque, wheel.fa.value) == (-100, thrust)


def test_a_belt_pulls_toward_its_mate_and_a_missing_pull_is_reported():
    result = run(gear(100, 200, ft=0), mount("pulley", 300, force=1000))
    assert reactions(result.loading.cases[0]) == approx([0, 500, 0, 0, -1500, 0])
    assert "pull-assumed" not in codes(result.findings)
    assert "pull-assumed" in codes(run(gear(100, 200), mount("sprocket", 300), duty={"torque": 100}).findings)


def test_a_bevel_pinions_force_acts_at_the_middle_of_its_face():
    """m = 3, z = 30, δ = 30°: R = 90. The tips run 20.5 along the axis at 32°17', so the face is 24.23 wide."""
    steps = [step("free", 40, 275), step("pinion", None, 25, gear={"module": 3, "teeth": 30, "cone_angle": 30})]
    result = run(mount("bevel", 290, fr=0, fa=0), mount("coupling", 10), steps=steps, duty={"torque": 100})
    assert 2 * result.loading.cases[0].forces[0].arm == approx(90 - 24.23 * sin(radians(30)), abs=0.06)
