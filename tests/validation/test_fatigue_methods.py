"""Safety factors of examples 5.1 to 5.5 of the text on gear forces and bearings, and of the practicum's lesson 4."""

import pytest
from pytest import approx
from shafts import load, mount, step, verified

# The seat (x, d, b, t1) and the bearing (x, d) that are checked, each with the text's ratios and S.
EXAMPLES = {
    "5.1": {
        "mounts": [mount("spur", 96.5, ft=1305), mount("sprocket", 236.5, force=1749, mesh_angle=180)],
        "supports": (30, 163),
        "torque": 127.801,
        "wheel": ((96.5, 48, 14, 5.5), (1.59 / 0.832, 1.49 / 0.712), 13.8),
        "bearing": ((163, 40), (2.6, 1.96), 4.36),
    },
    "5.2": {
        "mounts": [mount("herringbone", 130.5, ft=4116, helix_angle=30), mount("coupling", 332, force=2500)],
        "supports": (30, 231),
        "torque": 431.028,
        "wheel": ((130.5, 72, 20, 7.5), (1.59 / 0.759, 1.49 / 0.649), 9.5),
        "bearing": ((231, 60), (3.3, 2.38), 5.46),
    },
    "5.3": {
        # Raw loads: its torque allows for losses, and so is less than Ft d / 2.
        "mounts": [],
        "loads": [load(10, (0, -2945, 0), (-290.486, 0, 0)), load(268, (557, -455, 2043), (290.486, 0, -83.299))],
        "supports": (107, 353),
        "torque": 290.486,
        "wheel": ((268, 60, 18, 7), (1.59 / 0.79, 1.49 / 0.675), 10.3),
        "bearing": ((107, 50), (3.2, 2.32), 3.12),
    },
    "5.4": {
        "mounts": [
            mount("wormwheel", 86, pitch_diameter=300, mate_torque=36.244, mate_diameter=80, hand="left"),
            mount("sprocket", 256, force=3595, mesh_angle=270),
        ],
        "supports": (20, 152),
        "torque": 419.981,
        "wheel": ((86, 65, 18, 7), (1.59 / 0.775, 1.49 / 0.663), 7.97),
        "bearing": ((152, 55), (3.3, 2.38), 3.05),
    },
    "5.5": {
        "mounts": [mount("spur", 115.5, ft=2806), mount("sprocket", 346.5, force=3426)],
        "supports": (30, 246),
        "torque": 395.891,
        "wheel": ((115.5, 72, 20, 7.5), (1.59 / 0.756, 1.49 / 0.646), 12.5),
        "bearing": ((246, 60), (3.4, 2.44), 4.16),
    },
}


def ratios_at(x, ratios):
    return {"at": x, "k_sigma_ratio": ratios[0], "k_tau_ratio": ratios[1], "kf": 1}


def example_factors(name, own_ratios):
    case = EXAMPLES[name]
    (x, d, b, t1), (seat, bore) = case["wheel"][0], case["bearing"][0]
    key = {"b": b, "h": t1 + 4, "t1": t1, "length": 50}
    job = {
        "material": {"grade": "45", "sigma_b": 570, "sigma_y": 290},
        "duty": {"torque": case["torque"]},
        "step": [step("bearing", bore, x - 30), step("hub", d, 60, key=key), step("bearing", bore, 370 - x)],
        "mount": [*case["mounts"], *(mount("bearing", at) for at in case["supports"])],
        "load": case.get("loads", []),
        "section": [ratios_at(case[part][0][0], case[part][1]) for part in ("wheel", "bearing")] * own_ratios,
        "check": {"method": "chernavsky", "moduli": "handbook"},
    }
    factors = {section.place.at: section.s.value for section in verified(job).sections}
    return [factors[x], factors[seat]]


@pytest.mark.parametrize(("own_ratios", "tolerance"), [(True, 0.02), (False, 0.08)], ids=["own ratios", "tables"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_the_reducer_examples(name, own_ratios, tolerance):
    expected = [EXAMPLES[name][part][2] for part in ("wheel", "bearing")]
    assert example_factors(name, own_ratios) == approx(expected, rel=tolerance)


def lesson_4():
    """The lesson takes the bearing's moment on the ⌀55 beside it, so the support stands at that shoulder."""
    gear = mount("helical", 100, pitch_diameter=200, fr=2400, fa=-900)
    steps = [step("bearing", 60, 60), step("hub", 65, 80, key="parallel"), step("bearing", 60, 40)]
    job = {
        "material": {"grade": "45", "sigma_b": 750, "sigma_y": 450, "psi_sigma": 0.1, "psi_tau": 0.05},
        "duty": {"torque": 645},
        "step": [*steps, step("end", 55, 200, left={"kind": "fillet", "r": 2})],
        "mount": [mount("bearing", 20), gear, mount("bearing", 180), mount("coupling", 350, force_factor=250)],
        "section": [ratios_at(100, (1.7 / 0.72, 1.4 / 0.72)), ratios_at(180.01, (2 / 0.72, 1.6 / 0.72))],
        "check": {"method": "ivanov", "moduli": "handbook"},
    }
    return [section for section in verified(job).sections if section.given]


def test_practicum_lesson_4_with_its_own_factors():
    pinion, fillet = lesson_4()
    assert (pinion.moduli.w.value, fillet.moduli.wk.value) == approx((0.1 * 65**3, 0.2 * 55**3))
    assert (pinion.s.value, fillet.s.value) == approx((4.08, 1.62), rel=0.02)
    assert fillet.peak_stress.value == approx(146, rel=0.005)
