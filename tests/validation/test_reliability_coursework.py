"""The worked example of the reliability coursework, and the tightening of the practicum's lesson 2."""

import pytest
from pytest import approx
from shafts import codes, load, mount, step, verified

from shaftcad.analysis.nuts import tightening
from shaftcad.geometry.features import Thread


def coursework(fit="r6", key="none", **reliability):
    """Its point A is at x = 36. Section I-I lies 36 mm from there, and counts the keyway."""
    steps = [
        step("end", 35, 80, key={"b": 10, "h": 8, "t1": 4.5, "length": 76, "offset": 2}),
        step("bearing", 40, 126),
        step("hub", 45, 90, fit=fit, ra=0.8, key=key),
        step("bearing", 40, 110),
    ]
    wheel = mount("spur", 251, pitch_diameter=150, fr=1600, hub_length=90)
    return verified(
        {
            "material": {"grade": "45", "sigma_1": 380, "tau_1": 230, "psi_sigma": 0.1, "psi_tau": 0.1},
            "duty": {"torque": 330},
            "step": steps,
            "mount": [mount("bearing", 111), wheel | {"drive": "in"}, mount("bearing", 391)],
            "load": [load(36, (0, -820, -2200), (-330, 0, 0))],
            "section": [{"at": 72, "name": "I-I", "k_sigma_ratio": 2.773, "k_tau_ratio": 2.09, "kf": 0.81}],
            "reliability": reliability,
        }
    )


def test_reactions_and_the_least_diameter():
    checked = coursework()
    left, right = (reaction.force for reaction in checked.loading.cases[0].beam.reactions)
    assert (left[1], right[1], abs(left[2]), abs(right[2])) == approx((1839.6, 580.4, 589.3, 2789.3), rel=1e-3)
    assert checked.reliability.least_d.value == approx(42.2, abs=0.05)


def test_section_one():
    [(section, chance)] = [pair for pair in coursework().reliability.sections if pair[0].name == "I-I"]
    assert (section.s.value, chance.quantile.value) == approx((3.45, -5.468), rel=0.002)


def test_the_interference_joint():
    [joint] = coursework().reliability.joints
    found = [part.value for part in (joint.interference, joint.pressure, joint.torque, joint.hub_stress)]
    assert found == approx([29.5, 32.1, 734.84, 92.867], rel=1e-3)
    # The text leaves the tolerances unsquared. With νN = 0.1677, νp = 0.2486 and νlim = 0.2661,
    # Up = -1.228 / sqrt(2.228² · 0.2661² + 0.2²) = -1.962, and the hub's is -2.230 / sqrt(0.323² + 0.2486²) = -5.471.
    assert (joint.holding.quantile.value, joint.hub.quantile.value) == approx((-1.962, -5.471), rel=2e-3)
    assert joint.probability == approx(0.9751, abs=2e-4)


def test_the_loosest_fit_that_holds_is_suggested_and_does_hold():
    checked = coursework()
    [finding] = [finding for finding in checked.findings if finding.code == "press-fit"]
    assert finding.severity == "error" and "H7/s6 would hold" in finding.message.text()
    assert "press-fit" not in codes(coursework("s6").findings)


def test_a_keyed_joint_only_warns_and_a_loose_fit_holds_nothing():
    [finding] = [finding for finding in coursework("k6", "parallel").findings if finding.code == "press-fit"]
    assert finding.severity == "warning" and "probability of 0," in finding.message.text()


def test_no_fit_is_suggested_that_would_burst_the_hub():
    assert any("No fit holds" in finding.message.text() for finding in coursework(hub_yield=110).findings)


def test_the_shaft_is_less_reliable_than_any_section_and_scatter_can_fail_it():
    checked = coursework("s6", required=0.95, va=1, v2=0.3)
    assert checked.reliability.probability < min(chance.probability for _, chance in checked.reliability.sections)
    assert "reliability" in codes(checked.findings) - codes(coursework("s6", required=0.95).findings)


def test_without_scatter_a_strong_shaft_is_certain():
    assert coursework("s6", v1=0, v2=0, v3=0, va=0).reliability.probability == 1


@pytest.mark.parametrize(
    ("d", "pitch", "expected"), [(6, 1, (2900, 3.564, 64, 72)), (24, 3, (52_035, 239, 72.8, 80.5))], ids=["M6", "M24"]
)
def test_practicum_lesson_2(d, pitch, expected):
    """Where the lesson's arithmetic slips, its own substitution is redone.

    M6: 0.5 · 2900 · 5.35 · (8 / 5.35 · 0.15 + tg 13°14') is 3564 N·mm, printed 3500.
    M24: π · 20.752² · 200 / (4 · 1.3) is 52 035 N, printed 51 425; the stresses follow from it.
    """
    found = [quantity.value for quantity in tightening(d, Thread(pitch, True, "6g"), 200, 0.15)]
    assert found == approx(expected, rel=0.01)
