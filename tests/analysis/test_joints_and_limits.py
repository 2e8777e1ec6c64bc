"""Keys and splines by hand, the keys of [check], and the comparison of methods."""

import pytest
from pytest import approx
from shafts import example, mount, spec_of, step, verified

from shaftcad.analysis.methods import METHODS
from shaftcad.analysis.verification import compare_methods
from shaftcad.geometry.rules import complete_shaft


def on_seat(seat, hub_length=None):
    """200 N·m come in on the seat."""
    wheel = mount("spur", 70, pitch_diameter=200, hub_length=hub_length)
    job = {
        "duty": {"torque": 200},
        "step": [step("bearing", 25, 30), seat, step("bearing", 25, 30), step("free", 24, 40)],
        "mount": [wheel, mount("coupling", 160)],
    }
    [joint] = verified(job).joints
    return joint


@pytest.mark.parametrize(
    ("key", "hub", "length"),
    [({}, None, 63 - 10), ({"count": 2}, None, 1.5 * (63 - 10)), ({}, 30, 30)],
    ids=["one", "two", "under a short hub"],
)
def test_a_parallel_key(key, hub, length):
    """⌀36 takes 10×8, sunk by 5."""
    joint, force = on_seat(step("hub", 36, 80, key={"length": 63} | key), hub), 200_000 / 18
    assert (joint.crushing.value, joint.shear.value) == approx((force / (3 * length), force / (10 * length)))


def test_a_woodruff_key():
    """⌀30 takes 8×11×28, sunk by 8; table 2.11 gives it a length of 26.6."""
    joint, force = on_seat(step("hub", 30, 80, key="woodruff", fit="k6")), 200_000 / 15
    assert (joint.crushing.value, joint.shear.value) == approx((force / (3 * 26.6), force / (8 * 26.6)))
    assert [finding.code for finding in joint.findings] == ["key-crushing"]


def test_splines():
    """8×32×36 with teeth 6 wide and chamfers of 0.4; six of the eight bear."""
    joint = on_seat(step("spline", 36, 80, spline={"series": "light"}), 40)
    assert (joint.crushing.value, joint.shear.value) == approx((2e5 / 17 / (6 * 1.2 * 40), 2e5 / 16 / (6 * 6 * 40)))


@pytest.mark.parametrize(("fit", "allowed"), [("k6", 150), ("n6", 150), ("p6", 200), ("s6", 200)])
def test_the_allowed_crushing_follows_the_fit(fit, allowed):
    assert on_seat(step("hub", 36, 80, key="parallel", fit=fit)).allowed_crushing == allowed


def errors(job, **check):
    return {finding.code for finding in verified(job | {"check": check}).findings if finding.severity == "error"}


@pytest.mark.parametrize(
    ("check", "expected"),
    [
        ({}, set()),
        ({"s": 6}, {"fatigue"}),
        ({"s_yield": 9}, {"yield"}),
        ({"crushing": 100}, {"key-crushing"}),
        ({"key_shear": 20}, {"key-shear"}),
        ({"deflection": 0.001}, {"deflection", "span-deflection"}),
        ({"slope": 1e-6}, {"slope"}),
        ({"twist": 0.1}, {"twist"}),
    ],
)
def test_each_limit_can_fail_the_shaft(check, expected):
    assert errors(example(), **check) == expected


def test_the_keys_of_the_end_nut():
    job = example()
    job["step"][-1] = step("end", 50, 110, taper=True, key="parallel")
    usual, harder, oiled = (
        verified(job | {"check": check}).nuts[0] for check in ({}, {"nut_stress": 400}, {"nut_friction": 0.08})
    )
    assert harder.force.value == approx(2 * usual.force.value)
    assert oiled.force == usual.force and oiled.torque.value < 0.65 * usual.torque.value
    assert "nut" in errors(job, nut_stress=700) - errors(job)


def test_the_practicum_brings_its_own_required_factors():
    asked, own = (spec_of({"check": {"method": "ivanov"} | more}).check for more in ({}, {"s": 2}))
    assert (asked.s, asked.s_yield, own.s) == (1.5, 1.25, 2)


def test_gost_25_504_by_hand():
    """The end's keyway: σB 900, ⌀50, Ra 0.8. ντ = 0.1235, so Kdτ = 0.813; KFτ = 0.958; Kτ = 2.05; ψτ = 0.1."""
    [end] = [s for s in verified(example() | {"check": {"method": "gost-25.504"}}).sections if s.place.at == 233]
    amplitude = 675_000 / 23_019 / 2
    assert end.s.value == approx(230 / ((2.05 / 0.813 + 1 / 0.958 - 1 + 0.1) * amplitude), rel=2e-3)


@pytest.mark.parametrize("method", METHODS)
def test_the_comparison_gives_what_each_method_gives_alone(method):
    def job(name):
        return example() | {"check": {"method": name, "moduli": "handbook"}}

    spec, alone = spec_of(job(method)), {name: verified(job(name)) for name in METHODS}
    compared = compare_methods(complete_shaft(spec)[0], spec, alone[method])
    for x in (83, 153, 233):
        side_by_side = [next(s.s.value for s in compared[name] if s.place.at == x) for name in METHODS]
        assert side_by_side == [next(s.s.value for s in alone[name].sections if s.place.at == x) for name in METHODS]
        assert len(set(side_by_side)) == 4
