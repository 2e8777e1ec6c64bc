"""The parts' sizes. The wheel is that of part II of the reliability coursework."""

import pytest
import shapely
from shafts import mount, step

from shaftcad.app import InputError, Job, build
from shaftcad.geometry.assembly.wheels import rim_and_web


def one_wheel(seat=None, **wheel):
    steps = [step("bearing", 40, 40), seat or step("hub", 45, 90, key="parallel"), step("collar", 53, 10)]
    gear = mount("spur", 85, **({"pitch_diameter": 150, "module": 2.5, "ft": 4400, "fr": 1600} | wheel))
    bearings = [mount("bearing", at, designation="208") for at in (11, 149)]
    return {
        "duty": {"torque": 330, "speed": 300},
        "step": [*steps, step("bearing", 40, 20), step("end", 36, 58, key="parallel")],
        "mount": [bearings[0], gear, bearings[1], mount("coupling", 190)],
    }


def ring_of(assembly, kind):
    return next(ring for ring in assembly.rings if ring.kind == kind)


def width_at(ring, d):
    return (ring.section & shapely.LineString([(-1000, d / 2), (1000, d / 2)])).length


def test_the_rim_and_the_web_of_the_coursework():
    assert rim_and_web(45, 81, 2.5, 52.5) == pytest.approx((8.125, 35.56), abs=0.005)


@pytest.mark.parametrize("seat", [step("hub", 45, 90, key="parallel"), step("free", 45, 100)])
def test_the_wheel_of_the_coursework(assembled, seat):
    job = one_wheel(seat)
    job["step"][0]["length"] = 130 - seat["length"]
    wheel = ring_of(assembled(job), "wheel")
    under_rim = 150 - 2.5 * 2.5 - 2 * 8.125
    widths = [width_at(wheel, d) for d in (80.99, 81.01, under_rim - 0.01, under_rim + 0.01, 154.99, 155.01)]
    assert widths == pytest.approx([90, 35.56, 35.56, 52.5, 52.5, 0], abs=0.005)


def test_a_small_pinion_is_as_wide_as_its_hub(assembled):
    wheel = ring_of(assembled(one_wheel(pitch_diameter=90)), "wheel")
    assert [width_at(wheel, d) for d in (60, 82, 94)] == pytest.approx([90] * 3)


def test_the_number_of_teeth_gives_the_module(assembled):
    wheel = ring_of(assembled(one_wheel(module=None, teeth=30)), "wheel")
    assert 2 * wheel.section.bounds[3] == pytest.approx(150 + 2 * 5)


def test_the_bearing_the_spacer_and_the_key_have_their_standard_sizes(assembled):
    assembly = assembled(one_wheel())
    assert not assembly.findings
    assert ring_of(assembly, "bearing").section.bounds == pytest.approx((2, 20, 20, 40))  # 208 is 40×80×18
    assert ring_of(assembly, "spacer").span == pytest.approx((20, 40))
    key = assembly.keys[0]  # 14×9, t1 = 5.5, t2 = 3.8
    assert (key.top, key.slot_top) == pytest.approx((22.5 - 5.5 + 9, 22.5 + 3.8))


def test_a_hub_that_runs_into_the_collar_is_reported(assembled):
    [finding] = assembled(one_wheel(hub_length=100)).findings
    assert (finding.code, finding.severity) == ("assembly-clash", "error")
    assert "x = 85" in finding.message.text("en")


def test_a_wheel_whose_keyway_reaches_its_teeth_is_reported(assembled):
    assembly = assembled(one_wheel(pitch_diameter=55))  # roots ⌀48.75, the keyway's top ⌀52.6
    assert [finding.code for finding in assembly.findings] == ["assembly-clash"]
    assert "wheel" not in [ring.kind for ring in assembly.rings]


def test_a_job_without_mounts_is_refused(tmp_path):
    with pytest.raises(InputError, match="mount"):
        build(Job.model_validate({"step": [step("free", 40, 100)]}), tmp_path / "out", "assembly")
    assert not (tmp_path / "out").exists()
