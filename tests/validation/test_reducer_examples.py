"""The five examples of the text on gear forces and bearings, and lessons 3 and 4 of the practicum."""

from math import hypot

import pytest
from briefs import designed, diameters, manual_brief, on_bar
from pytest import approx
from shafts import mount, spec_of

from shaftcad.analysis.torque import duty_speed, duty_torque

# Of the reaction from the bearing's middle: a - T/2 = (d + D) e / 6 by the manual's 3.1.
SHIFTS = {"7207А": 6.598, "7209А": 8.667, "7210А": 10.033, "7211А": 10.333, "7308А": 7.583}


def pair(name, left, right, shift=False):
    """Face to face, with the reactions at left and right."""
    moved = SHIFTS[name] if shift else 0
    return mount("bearing", left - moved, designation=name), mount("bearing", right + moved, designation=name)


def radials(loading):
    """With the coupling's force along Ft, as the text takes it for the bearings."""
    return [hypot(*reaction.force[1:]) for reaction in loading.cases[-1].beam.reactions]


def forces(loading, number):
    part = loading.cases[0].forces[number]
    return part.ft.value, part.fr.value, part.fa.value


def force(*values):
    return approx(values, rel=1e-3, abs=0.6)


def life(hours):
    return approx(hours, rel=0.005)


@pytest.fixture(params=[False, True], ids=["at the stated point", "shifted onto it"])
def shift(request):
    return request.param


def test_example_5_1_spur_input():
    parts = mount("coupling", 0, force=300), mount("spur", 134, pitch_diameter=51)
    loading, rated = on_bar(*parts, *pair("307", 67.5, 200.5), duty={"torque": 33.283, "speed": 707})
    assert forces(loading, 1) == force(1305, 475, 0)
    assert radials(loading) == force(1130, 554)
    assert rated[0].life.value == life(217_709)


def test_example_5_1_spur_output():
    parts = mount("spur", 66.5, ft=1305), mount("sprocket", 206.5, force=1749, mesh_angle=180)
    loading, rated = on_bar(*parts, *pair("308", 0, 133), duty={"torque": 127.801, "speed": 176.8})
    assert radials(loading) == force(978, 3024)
    assert rated[1].life.value == life(85_596)


def test_example_5_2_herringbone_input():
    parts = mount("pulley", 0, force=1607), mount("herringbone", 196, pitch_diameter=72.7, helix_angle=30)
    loading, rated = on_bar(*parts, *pair("2208", 95.5, 296.5), duty={"torque": 149.617, "speed": 426})
    assert forces(loading, 1) == force(4116, 1730, 0)
    assert radials(loading) == force(2550, 2624)
    assert rated[1].life.value == life(99_601)


def test_example_5_2_herringbone_output():
    parts = mount("herringbone", 100.5, ft=4116, helix_angle=30), mount("coupling", 302, force=2500)
    duty = {"torque": 431.028, "speed": 142}
    loading, rated = on_bar(*parts, *pair("312", 0, 201), duty=duty, bearings={"a23": 0.6})
    assert radials(loading) == force(1179, 5878)
    assert loading.cases[0].beam.internal(100.5, "left").bending == approx(344.235, rel=1e-3)
    assert rated[1].life.value == life(86_690)


def test_example_5_3_spiral_bevel_forces():
    """The text prints Fa = 455 N: its (2.9) lacks the ratio on the second term."""
    gear = {"pitch_diameter": 74.8, "cone_angle": 14.036, "helix_angle": 27, "hand": "left"}
    parts = mount("coupling", 0), mount("bevel", 336.5, **gear)
    loading, _ = on_bar(*parts, *pair("7209А", 107.5, 257.5), duty={"torque": 76.41})
    assert forces(loading, 1) == force(2043, 557, -1212)


def test_example_5_3_input_with_the_printed_forces(shift):
    parts = mount("coupling", 0, force=670), mount("bevel", 336.5, pitch_diameter=74.8, fr=557, fa=-455)
    duty = {"torque": 76.41, "speed": 968}
    loading, rated = on_bar(*parts, *pair("7209А", 107.5, 257.5, shift), duty=duty, bearings={"shift": shift})
    assert radials(loading) == force(195, 2740)
    # The text takes the coupling's force along Ft, which eases the bearing of an overhung pinion. Against Ft it has
    # hypot(2638.8 + 2 * 670 * 107.5 / 150, 736.9) = 3674 N, and the life falls by (2740 / 3674)^(10/3).
    assert rated[1].radial.value == approx(3674, rel=1e-3)
    assert rated[1].life.value == life(170_999 * (2740 / 3674) ** (10 / 3))


def test_example_5_3_input_life_with_the_coupling_force_as_printed(shift):
    parts = mount("pulley", 0, force=670, mesh_angle=270), mount("bevel", 336.5, pitch_diameter=74.8, fr=557, fa=-455)
    duty = {"torque": 76.41, "speed": 968}
    loading, rated = on_bar(*parts, *pair("7209А", 107.5, 257.5, shift), duty=duty, bearings={"shift": shift})
    assert radials(loading) == force(195, 2740)
    assert rated[1].life.value == life(170_999)


def test_example_5_3_output_with_the_printed_forces(shift):
    wheel = mount("bevel", 258, pitch_diameter=299.1, ft=2043, fr=455, fa=557)
    parts = mount("sprocket", 0, force=2945, mesh_angle=180), wheel
    loading, rated = on_bar(*parts, *pair("7210А", 97, 343, shift), duty={"speed": 242}, bearings={"shift": shift})
    assert radials(loading) == force(3988, 1436)
    assert [check.axial.value for check in rated] == force(1423, 1980)
    assert rated[0].life.value == life(288_051)


def test_example_5_4_worm(shift):
    worm = mount("worm", 261.5, pitch_diameter=80, mate_torque=419.981, mate_diameter=300)
    parts, duty = (mount("coupling", 0, force=320), worm), {"torque": 36.244, "speed": 1445}
    loading, rated = on_bar(*parts, *pair("7308А", 94.5, 428.5, shift), duty=duty, bearings={"shift": shift})
    assert forces(loading, 1) == force(906, 1019, 2800)
    assert radials(loading) == force(881, 919)
    assert [rated[1].axial.value, rated[1].load.value] == force(3056, 7232)
    assert rated[1].life.value == life(25_279)


def test_example_5_4_worm_wheel(shift):
    wheel = mount("wormwheel", 86, pitch_diameter=300, mate_torque=36.244, mate_diameter=80, hand="left")
    parts, duty = (wheel, mount("sprocket", 256, force=3595, mesh_angle=270)), {"torque": 419.981, "speed": 96.3}
    loading, rated = on_bar(*parts, *pair("7211А", 20, 152, shift), duty=duty, bearings={"shift": shift})
    assert forces(loading, 0) == force(2800, 1019, 906)
    assert radials(loading) == force(4264, 5258)
    assert [check.axial.value for check in rated] == force(1416, 2322)
    assert rated[1].life.value == life(427_414)


def test_example_5_5_input_with_the_printed_forces(shift):
    pinion = mount("bevel", 278, pitch_diameter=57.7, ft=1145, fr=281, fa=-294)
    parts = mount("pulley", 0, force=290, mesh_angle=270), pinion  # the coupling's force, along Ft
    bearings = pair("7209А", 107.5, 217.5, shift)
    loading, rated = on_bar(*parts, *bearings, duty={"speed": 1445}, bearings={"shift": shift})
    assert radials(loading) == force(96, 1534)
    assert rated[1].life.value == life(792_284)


def test_example_5_5_intermediate_with_the_printed_forces(shift):
    wheel = mount("bevel", 164.5, pitch_diameter=186.3, ft=1145, fr=294, fa=281, mesh_angle=180)
    parts = mount("spur", 105.5, pitch_diameter=72.5, ft=2806), wheel
    loading, rated = on_bar(*parts, *pair("7207А", 20, 236, shift), duty={"speed": 445.7}, bearings={"shift": shift})
    assert forces(loading, 0) == force(2806, 1021, 0)
    assert radials(loading) == force(2171, 1879)
    assert [check.axial.value for check in rated] == force(667, 948)
    assert rated[0].life.value == life(340_551)


def test_example_5_5_output():
    """The text prints 5532 million revolutions: it takes a roller bearing's exponent for a ball bearing."""
    parts = mount("spur", 85.5, ft=2806), mount("sprocket", 316.5, force=3426)
    loading, rated = on_bar(*parts, *pair("312", 0, 216), duty={"torque": 395.891, "speed": 110})
    assert radials(loading) == force(2786, 4748)
    assert rated[1].revolutions.value == life(2337)


@pytest.mark.parametrize(("block", "speed"), [((22, 91), 71), ((46, 67), 201)])
def test_practicum_lesson_3_chain(block, speed):
    stages = [{"driver": a, "driven": b, "efficiency": 0.96} for a, b in ((90, 165), block, (16, 43))]
    duty = spec_of({"duty": {"motor": {"power": 4, "speed": 1440}, "stage": stages}}).duty
    assert round(duty_speed(duty).value) == round(duty.shaft_speed) == speed
    assert duty_torque(duty).value == approx(9550 * 4 * 0.96**3 / speed, rel=0.006)


def test_practicum_lesson_4():
    """It prints Fr = 4200 N for 2400, and rounds tg 8° to 0.14."""
    gear = mount("helical", 80, pitch_diameter=200, helix_angle=8)
    ends = mount("coupling", 330, force_factor=250), mount("bearing", 0), mount("bearing", 160)
    loading, _ = on_bar(gear, *ends, duty={"torque": 645})
    assert (*forces(loading, 0), forces(loading, 1)[1]) == force(6450, 2371, -906.5, 6350)
    assert [abs(reaction.force[2]) for reaction in loading.cases[0].beam.reactions] == force(9972, 9872)
    loading, _ = on_bar(gear | {"fr": 2400, "fa": -900}, *ends, duty={"torque": 645})
    assert loading.cases[0].beam.reactions[1].force[1] == approx(637.5)


def test_the_manual_assignment_takes_the_next_end_over_formula_2_1():
    made = designed(manual_brief())
    assert made.reasons[-1][0].working.value == approx(51.3, abs=0.05)
    assert (diameters(made, "end"), diameters(made, "bearing")) == ([55], [65, 65])


def test_the_manual_end_of_50_gives_the_manual_diameters():
    made = designed(manual_brief(end={"d": 50}))
    assert [diameters(made, role) for role in ("end", "bearing", "hub", "collar")] == [[50], [60, 60], [63], [71]]
    assert not made.errors
