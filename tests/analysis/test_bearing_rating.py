"""Bearings and couplings, by hand from tables П1 to П6 of the text on gear forces and bearings."""

import pytest
from briefs import on_bar
from pytest import approx
from shafts import codes, load, mount, spec_of, step, verified

from shaftcad.analysis.bearing_choice import choose_bearings
from shaftcad.geometry.bearings import catalogue
from shaftcad.geometry.findings import InputError
from shaftcad.geometry.rules import complete_shaft


def rated(name, radial=(2000, 2000), thrust=0, speed=1000, left=None, duty=None, **bearings):
    """The radial loads stand right over the supports."""
    mounts = mount("bearing", 100, designation=name) | (left or {}), mount("bearing", 300, designation=name)
    loads = [load(100, (thrust, -radial[0], 0)), load(300, (0, 0, radial[1]))]
    settings = {"shift": False, "load_factor": 1} | bearings
    return on_bar(*mounts, load=loads, duty={"speed": speed} | (duty or {}), bearings=settings)[1]


@pytest.mark.parametrize(
    ("name", "thrust", "equivalent", "hours"),
    [
        ("208", 0, 2000, 0.8 * 16**3 / 0.06),
        ("208", 400, 2000, 0.8 * 16**3 / 0.06),  # Fa/C0 = 0.022: e = 0.208 > 0.2
        ("208", 996.8, 2824.5, 0.8 * (32 / 2.8245) ** 3 / 0.06),  # Fa/C0 = 0.056: X = 0.56, Y = 1.71
        ("46208", 1000, 2873, 0.8 * (36.8 / 2.873) ** 3 / 0.06),  # 0.41 * 2000 + 0.87 * (0.68 * 2000 + 1000)
        ("2208", 0, 2000, 0.6 * 20.9 ** (10 / 3) / 0.06),
        ("7209А", 1000, 3296, 0.7 * (62.7 / 3.296) ** (10 / 3) / 0.06),  # 0.4 * 2000 + 1.5 * (664 + 1000)
    ],
)
def test_each_type_has_its_load_and_life(name, thrust, equivalent, hours):
    check = rated(name, thrust=thrust)[1]
    assert check.load.value == approx(equivalent, rel=0.003)
    assert check.life.value == approx(hours, rel=0.01)


def test_at_12_degrees_e_follows_the_axial_load():
    """By hand: the free bearing has Fa = 0.364 * 2500 = 910 N, the other 2008 N, which is 0.086 C0."""
    free, held = rated("36208", (2500, 2000), thrust=1098)
    assert (free.axial.value, free.load.value) == approx((910, 2500), rel=0.005)
    assert held.load.value == approx(0.45 * 2000 + 1.34 * 2008, rel=0.005)


@pytest.mark.parametrize(
    ("radial", "thrust", "axial"),
    [((3000, 1000), 500, (996, 1496)), ((1000, 3000), 800, (332, 1132)), ((1000, 3000), 500, (496, 996))],
)
@pytest.mark.parametrize(
    ("arrangement", "sign", "holder"),
    [("face-to-face", 1, 1), ("face-to-face", -1, 0), ("back-to-back", 1, 0), ("back-to-back", -1, 1)],
)
def test_axial_loads_follow_table_p6(radial, thrust, axial, arrangement, sign, holder):
    """Support II holds the thrust. Fs = 0.83 * 0.4 * R."""
    order = 1 if holder else -1
    checks = rated("7209А", radial[::order], sign * thrust, arrangement=arrangement)
    assert [check.axial.value for check in checks][::order] == approx(axial)


@pytest.mark.parametrize(
    ("arrangement", "span"), [("face-to-face", (108.67, 291.33)), ("back-to-back", (91.33, 308.67))]
)
def test_reactions_shift_inward_face_to_face_and_outward_back_to_back(arrangement, span):
    mounts = (mount("bearing", at, designation="7209А") for at in (100, 300))
    loading, _ = on_bar(*mounts, load=[load(200, (0, 1000, 0))], bearings={"arrangement": arrangement})
    assert tuple(support.at for support in loading.supports) == span


def test_a_reaction_beyond_the_end_of_the_shaft_is_refused():
    mounts = (mount("bearing", at, designation="46208") for at in (10, 300))
    with pytest.raises(InputError, match="off the shaft"):
        on_bar(*mounts, load=[load(200, (0, 1000, 0))], bearings={"arrangement": "back-to-back"})


def test_a_fixed_ball_bearing_takes_the_thrust_both_ways():
    for thrust in (900, -900):
        assert [check.axial.value for check in rated("208", thrust=thrust, left={"fixed": True})] == [900, 0]


def test_fixing_one_of_two_tapered_bearings_does_not_spare_the_other():
    checks = rated("7209А", (3000, 1000), 500, left={"fixed": True})
    assert [check.axial.value for check in checks] == approx((996, 1496))


def test_service_and_temperature_factors_multiply_the_load_and_a23_the_life():
    check = rated("208", load_factor=1.5, temperature=150, a23=1)[0]
    assert (check.load.value, check.life.value) == approx((3300, (32 / 3.3) ** 3 / 0.06))


def test_a_very_slow_bearing_is_rated_at_10_rpm():
    assert rated("208", speed=2)[0].life.value == approx(0.8 * 16**3 * 1e6 / 600)


@pytest.mark.parametrize(("radial", "thrust", "static"), [(8800, 0, 17600), (9000, 0, 18000), (2000, 4000, 6400)])
def test_the_static_load_is_taken_at_overload(radial, thrust, static):
    check = rated("208", (0, radial), thrust)[1]
    assert check.static_load.value == approx(static)
    assert ("bearing-static" in codes(check.findings)) == (static > 17800)


@pytest.mark.parametrize(("hours", "found"), [(54_000, set()), (55_000, {"bearing-life"})])
def test_a_short_life_is_an_error(hours, found):
    assert codes(rated("208", duty={"life": hours})[0].findings) == found


def test_plain_rollers_take_no_thrust():
    assert codes(rated("2208", thrust=100)[1].findings) == {"bearing-thrust"}


def test_an_own_tapered_bearing_takes_e_and_y_from_its_angle():
    own = {"type": "tapered", "d": 40, "outer_d": 80, "width": 20, "r": 2, "c": 60000, "c0": 50000, "contact_angle": 15}
    check = rated("7209А", thrust=-1000, left={"bearing": own, "designation": "X"})[0]
    assert (check.bearing.designation, check.e.value) == ("X", approx(0.402, abs=1e-3))
    assert check.load.value == approx(0.4 * 2000 + 1.493 * 1664, rel=1e-3)


def two_seats(radial, thrust=0, names=(None, None), **tables):
    steps = [step("bearing", 40, 40), step("free", 50, 150), step("bearing", 40, 40)]
    mounts = [mount("bearing", at, designation=name) for at, name in zip((20, 210), names, strict=True)]
    duty = {"speed": 900, "life": 12000}
    return {"step": steps, "mount": mounts, "load": [load(90, (thrust, radial, 0))], "duty": duty} | tables


def chosen(job):
    spec = spec_of(job)
    return [mount.designation for mount in choose_bearings(complete_shaft(spec)[0], spec)[0].mount]


@pytest.mark.parametrize(("radial", "thrust"), [(2000, 0), (4500, 0), (3000, 1500), (9000, 0), (5000, 2000)])
def test_the_choice_is_the_lightest_that_lasts(radial, thrust):
    def lasts(bearing):
        checks = verified(two_seats(radial, thrust, (bearing.designation,) * 2)).bearings
        return not any(check.findings for check in checks)

    holding = [b for b in catalogue().values() if b.d == 40 and b.type != "cylindrical" and lasts(b)]
    left, right = (catalogue()[name] for name in chosen(two_seats(radial, thrust)))
    assert left == right
    assert left in holding
    assert left.bulk == min(bearing.bulk for bearing in holding)


def test_plain_rollers_are_chosen_only_when_asked_for():
    """The left one bears 3790 N: 0.6 * (41.8 / 4.93)^(10/3) million revolutions last 13 800 h."""
    assert chosen(two_seats(6000, bearings={"type": "cylindrical"})) == ["2208", "2208"]
    assert catalogue()[chosen(two_seats(6000))[0]].type != "cylindrical"


def test_the_partner_of_a_given_tapered_bearing_is_tapered():
    assert chosen(two_seats(1000, names=("7208А", None))) == ["7208А", "7208А"]


@pytest.mark.parametrize(
    ("torque", "d", "speed", "keys", "coupling"),
    [
        (675, 50, 120, {}, ("pin", 1000)),  # 844 N·m
        (560, 50, 120, {}, ("pin", 710)),  # 700 N·m
        (560, 50, 120, {"service_factor": 2}, (None, None)),  # the 2000 N·m one starts at 63 mm
        (300, 50, 120, {"coupling": "toroidal"}, ("toroidal", 500)),
        (300, 53, 120, {}, ("toroidal", 500)),  # no pin coupling has this bore
        (300, 53, 1700, {}, (None, None)),  # 178 rad/s, over 170
    ],
)
def test_the_coupling_is_the_weakest_of_the_practicum_tables_that_suits(torque, d, speed, keys, coupling):
    steps = [step("bearing", 60, 40), step("hub", 63, 80), step("bearing", 60, 40), step("end", d, 82)]
    mounts = [mount("spur", 80, pitch_diameter=300), mount("coupling", 200, **keys)]
    [found] = verified({"step": steps, "mount": mounts, "duty": {"torque": torque, "speed": speed}}).couplings
    assert (found.type, found.rating) == coupling
    assert codes(found.findings) == (set() if found.type else {"no-coupling"})
