"""The automatic sections against a dense scan, and odd but legal jobs."""

from math import inf, isnan

import numpy as np
import pytest
from pytest import approx
from shafts import codes, example, load, loaded_job, mount, spec_of, step, verified

from shaftcad.analysis.moduli import by_handbook, on_solid
from shaftcad.analysis.places import Finder
from shaftcad.analysis.strength import check_section
from shaftcad.analysis.verification import prepare, verify
from shaftcad.geometry.findings import InputError
from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.solid import build_solid


def scan(job, count=500):
    """Grooves and holes are judged at their middles, so the scan steps over their flanks."""
    spec = spec_of(job)
    shaft = complete_shaft(spec)[0]
    finder, cases = Finder(shaft, spec), prepare(shaft, spec).cases
    flanks = [s.groove_span(groove) for s in shaft.steps for groove in s.grooves]
    flanks += [(hole.x - hole.d / 2, hole.x + hole.d / 2) for s in shaft.steps for hole in s.holes]
    xs = [x for s in shaft.steps for x in np.linspace(s.x, s.end, count // len(shaft.steps)).tolist()]
    places = [finder.at(x) for x in xs if not any(low < x < high for low, high in flanks)]
    return [check_section(place, by_handbook(place), cases, shaft.material, spec) for place in places]


@pytest.mark.parametrize("seed", range(24))
def test_no_place_is_weaker_than_the_weakest_section(seed):
    job = loaded_job(seed)
    found, scanned = verified(job).sections, scan(job)
    for factor in ("s", "s_yield"):
        least = min(getattr(section, factor).value for section in scanned)
        assert min(getattr(section, factor).value for section in found) <= 1.003 * least


@pytest.mark.parametrize("seed", range(4))
def test_measured_moduli_stay_near_the_handbooks(seed):
    spec = spec_of(loaded_job(seed))
    shaft = complete_shaft(spec)[0]
    for section in verify(shaft, spec, prepare(shaft, spec), on_solid(build_solid(shaft))).sections:
        handbook = by_handbook(section.place)
        if any(section.place.has(cause) for cause in ("keyway", "spline", "hole")):
            # Where a cutter runs out, the handbook still takes its whole depth off.
            assert 0.9 * handbook.w.value < section.moduli.w.value <= np.pi * section.place.d**3 / 32 + 1e-6
        else:
            assert section.moduli.w.value == approx(handbook.w.value, rel=1e-3)


def test_every_keyway_shoulder_and_fit_of_the_example_is_a_section():
    found = {s.place.at: {notch.cause for notch in s.place.notches} for s in verified(example()).sections}
    assert found[83] == found[233] == {"keyway", "fit"}
    assert found[13] == found[153] == {"fit"}
    assert "fillet" in found[113] & found[192]
    assert found[142] == {"groove"}


def test_a_bearing_grips_a_step_of_any_role():
    job = {"step": [step("free", 40, 200)], "mount": [mount("bearing", 20), mount("bearing", 120)]}
    weakest = verified(job | {"load": [load(200, (0, 1000, 0))]}).weakest
    assert (weakest.place.at, weakest.place.notches[0].fit_class) == (120, "I")


def test_a_washer_slot_weakens_the_seat_that_it_runs_under():
    steps = [step("thread", 30, 20, slot=True), step("bearing", 35, 30), step("free", 40, 80), step("bearing", 35, 30)]
    job = {"step": steps, "load": [load(0, (0, 1000, 0))], "section": [{"at": 22, "name": "slot"}]}
    [section] = [section for section in verified(job).sections if section.name == "slot"]
    # The floor lies 26.5 - 15 = 11.5 from the axis, 6 under the seat.
    assert section.moduli.w.value == approx(4209.2 - 6 * 6 * 29**2 / 70, abs=0.1)


ENDS = [mount("bearing", 0), mount("bearing", 100)]
ODD = {
    "one step": {"step": [step("free", 20, 100)], "mount": ENDS, "load": [load(50, (0, 100, 0))]},
    "loads on the supports": {"step": [step("hub", 20, 100)], "mount": ENDS, "load": [load(100, (5, 100, 0))]},
    "a load of nothing": {"step": [step("free", 20, 100)], "mount": ENDS, "load": [load(50)]},
    "equal diameters": {
        "step": [step(role, 30, 25) for role in ("bearing", "thread", "hub", "bearing")],
        "load": [load(0, (0, 100, 0), (10, 0, 0)), load(100, moment=(-10, 5, 0))],
    },
    "tiny steps": {
        "step": [step("bearing", 6, 0.5), step("collar", 500, 0.5), step("free", 6.1, 98.5), step("bearing", 6, 0.5)],
        "load": [load(0.5, (0, 100, 0)), load(99.5, (0, 0, 100))],
    },
    "a thin wall": {
        "step": [step("hub", 40, 100, key={"count": 2})],
        "bore": {"d": 28},
        "mount": ENDS,
        "load": [load(50, (0, 100, 0))],
    },
    "a lone cone": {"step": [step("end", 40, 120, taper=True)], "mount": ENDS, "load": [load(120, (0, 100, 0))]},
    "a bevel pinion": {
        "step": [step("pinion", None, 25, gear={"module": 3, "teeth": 20, "cone_angle": 20}), step("free", 35, 75)],
        "mount": ENDS,
        "load": [load(25, (0, 100, 0))],
        "section": [{"at": 24.9}],
    },
}


@pytest.mark.parametrize("name", ODD)
def test_odd_jobs_give_sound_numbers(name):
    spec = spec_of(ODD[name])
    shaft = complete_shaft(spec)[0]
    for section in verify(shaft, spec, prepare(shaft, spec), on_solid(build_solid(shaft))).sections:
        assert 0 < section.moduli.w.value <= 1.001 * np.pi * section.place.d**3 / 32
        assert section.moduli.w.value > 0.3 * np.pi * section.place.d**3 / 32
        assert section.s.value > 0 and not isnan(section.s_yield.value)


def test_an_unstressed_shaft_is_unboundedly_safe():
    assert verified(ODD["a load of nothing"]).weakest.s.value == inf


def test_without_loads_the_checks_say_that_they_did_not_run():
    assert codes(verified({"step": [step("free", 20, 100)]}).findings) == {"not-checked"}


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        ({"mount": []}, ("mount",)),
        ({"mount": [*ENDS, mount("bearing", 50)]}, ("mount",)),
        ({"load": [load(101)]}, ("load", 0, "at")),
        ({"section": [{"at": -1}]}, ("section", 0, "at")),
        ({"mount": [*ENDS, mount("coupling", 50)]}, ("mount", 2)),
        ({"duty": {"power": 5}}, ("duty", "power")),
        ({"duty": {"power": 5, "speed": 100, "torque": 9}}, ("duty", "power")),
    ],
)
def test_impossible_loading_is_refused_at_its_place(tables, place):
    with pytest.raises(InputError) as caught:
        verified(ODD["one step"] | tables)
    assert caught.value.problems[0].place == place


def test_cone_grips_as_an_interference_fit_whatever_limits_its_diameter_has():
    spec = spec_of({"step": [step("end", 45, taper=True, fit="h8"), step("free", 60, 80)]})
    shaft = complete_shaft(spec)[0]
    cone = next(each for each in shaft.steps if each.cone)
    assert [notch.fit_class for notch in Finder(shaft, spec).at(cone.middle).notches] == ["I"]
