"""From an assignment to steps."""

import re
from itertools import pairwise
from pathlib import Path

import pytest
from briefs import designed, diameters, manual_brief
from pytest import approx
from random_briefs import SCHEMES, random_brief
from shafts import codes, load, mount

from shaftcad.analysis.design.designer import design
from shaftcad.app import InputError, parse_job

BEARING, COUPLING = {"kind": "bearing"}, {"kind": "coupling"}
WHEEL, PINION = {"kind": "spur", "pitch_diameter": 250}, {"kind": "spur", "pitch_diameter": 110}
GROWTH = re.compile(r"at (\S+) and the \w+ at (\S+)\. That distance must grow from \S+ to (\d+) mm")


def without_positions(brief, kept=()):
    mounts = [{k: v for k, v in keys.items() if k != "at" or n in kept} for n, keys in enumerate(brief["mount"])]
    return brief | {"mount": mounts}


def refusal(brief):
    with pytest.raises(InputError) as caught:
        designed(brief)
    return str(caught.value)


def seat_length(made, number):
    return made.job.step[made.seat(number).number].length


@pytest.mark.parametrize("seed", [*range(15), *range(16, 32), 47])
def test_a_seeded_assignment_gives_a_sound_shaft_at_its_distances(seed):
    brief = random_brief(seed)
    made = designed(brief)
    assert not made.errors
    assert {f.code for f in made.rules if f.severity == "warning"} <= {"blank-too-large", "teeth-cut-in"}
    if "at" in brief["mount"][0]:
        given = [b["at"] - a["at"] for a, b in pairwise(brief["mount"])]
        assert [b.at - a.at for a, b in pairwise(made.job.mount)] == approx(given, abs=1e-9)


def test_a_shaft_that_outgrows_the_catalogue_is_refused_with_the_failing_check():
    assert "the fatigue factor" in refusal(random_brief(15))


@pytest.mark.parametrize("seed", range(len(SCHEMES)), ids=SCHEMES)
def test_every_scheme_is_laid_out_both_ways_round_with_no_distances(seed):
    brief = without_positions(random_brief(seed + 32))
    for mounts in (brief["mount"], brief["mount"][::-1]):
        made = designed(brief | {"mount": mounts})
        assert not made.errors
        assert all(a.at < b.at for a, b in pairwise(made.job.mount))


def test_odd_distances_from_any_origin_are_kept_and_loads_move_with_them():
    places = (-500.3, -429.15, -351.7, -260.05)
    made = designed(manual_brief(*({"at": at} for at in places), load=[load(-400, (0, 100, 0))]))
    origin = places[0] - made.job.mount[0].at
    assert [item.at + origin for item in (*made.job.mount, *made.job.load)] == approx([*places, -400], abs=1e-6)


@pytest.mark.parametrize(("first", "second", "distance"), [(0, 2, 140), (1, 3, 150), (2, 3, 80), (0, 3, 220)])
def test_one_given_distance_is_kept_and_the_rest_come_from_the_widths(first, second, distance):
    made = designed(without_positions(manual_brief(), (first, second)))
    assert made.job.mount[second].at - made.job.mount[first].at == approx(distance)
    assert not made.errors


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 9, 10, 12, 15, 17, 28])
def test_the_distances_that_a_refusal_names_suffice(seed):
    brief = without_positions(random_brief(seed))
    places = [20 * number for number in range(len(brief["mount"]))]

    def placed(places):
        return brief | {"mount": [keys | {"at": at} for keys, at in zip(brief["mount"], places, strict=True)]}

    needs = [tuple(map(float, need)) for need in GROWTH.findall(refusal(placed(places)))]
    assert needs
    grown = [at + sum(least - (b - a) for a, b, least in needs if b <= at) for at in places]
    assert not designed(placed(grown)).errors


def test_the_named_distance_is_the_sum_of_the_half_widths_and_the_gap():
    """Bearing 213 is 23 wide and the hub 60: 11.5 + 30 + 5."""
    assert "must grow from 40 to 47 mm" in refusal(manual_brief(left={"at": 30}))


def test_pinned_diameters_are_kept():
    made = designed(
        manual_brief({"d": 70}, {"seat": {"d": 75}}, None, {"d": 56}, design={"collar_d": 90, "seal_d": 67})
    )
    assert [step.d for step in made.job.step] == [70, 75, 90, 70, 67, 56]


def test_pinned_wheels_come_on_from_their_own_sides_of_the_pinion():
    wheel = WHEEL | {"d": 42}
    mounts = [BEARING, wheel, {"kind": "spur", "module": 3, "teeth": 20}, wheel, BEARING]
    assert not designed({"duty": {"torque": 200, "speed": 200}, "mount": mounts}).errors


def test_a_given_bearing_sets_both_seats():
    made = designed(manual_brief(right={"designation": "314"}, end={"at": 240}))
    assert (diameters(made, "bearing"), made.job.mount[2].designation) == ([70, 70], "314")


@pytest.mark.parametrize(
    ("part", "number", "length"), [("left", 0, 24), ("left", 0, 60), ("wheel", 1, 55), ("right", 2, 30), ("end", 3, 70)]
)
@pytest.mark.parametrize("kept", [(0, 1, 2, 3), ()])
def test_a_pinned_length_is_kept_and_so_is_the_hub(part, number, length, kept):
    made = designed(without_positions(manual_brief(**{part: {"seat": {"length": length}}}), kept))
    assert (seat_length(made, number), made.job.mount[1].hub_length) == (length, 60)
    assert not made.errors


@pytest.mark.parametrize("part", [{"left": {"seat": {"length": 12}}}, {"right": {"seat": {"length": 90}}}])
def test_a_pinned_length_that_cannot_be_kept_is_refused(part):
    assert "seat.length" in refusal(manual_brief(**part))


def test_a_seat_passes_its_other_keys_to_the_step():
    made = designed(manual_brief(wheel={"seat": {"fit": "s6", "ra": 1.6}}, end={"at": 240, "seat": {"series": "long"}}))
    assert (made.seat(1).fit, made.seat(1).ra, seat_length(made, 3)) == ("s6", 1.6, 110)


def test_a_conical_end_follows_table_2_2():
    made = designed(manual_brief(end={"seat": {"taper": True}}))
    assert (made.seat(3).d, made.seat(3).length, seat_length(made, 3)) == (56, 82, 110)
    assert not made.errors


def test_an_end_may_be_splined():
    assert designed(manual_brief(end={"seat": {"role": "spline", "d": 50}})).seat(3).spline


def test_the_design_table_sets_the_stress_the_gap_and_the_seal():
    made = designed(without_positions(manual_brief(design={"tau": 15, "gap": 20, "seal_length": 44})))
    assert diameters(made, "end") == [70]  # the cube root of 675000 / 3 is 60.8
    assert [step.length for step in made.job.step if step.role == "seal"] == [approx(44, abs=1)]
    assert [step.length for step in made.job.step if step.role == "collar"] == [approx(20, abs=1)]


def input_shaft(**gear):
    pinion = mount("helical", 150, helix_angle=12) | gear
    mounts = [mount("coupling", 0), mount("bearing", 80), pinion, mount("bearing", 220)]
    return {"duty": {"torque": 60, "speed": 950}, "mount": mounts}


@pytest.mark.parametrize(
    ("gear", "role"),
    [
        ({"pitch_diameter": 55}, "pinion"),
        ({"pitch_diameter": 80}, "hub"),
        ({"pitch_diameter": 80, "integral": True}, "pinion"),
        ({"pitch_diameter": 55, "integral": False}, "hub"),
        ({"module": 5, "teeth": 15}, "pinion"),  # 76.7 mm, but under 2.5 modules of rim
    ],
)
def test_a_pinion_too_small_for_a_hub_is_cut_on_the_shaft(gear, role):
    assert designed(input_shaft(**gear)).seat(2).role == role


def test_assumed_teeth_keep_the_given_helix_and_are_pointed_out():
    made = designed(input_shaft(pitch_diameter=55))
    assert (made.seat(2).gear.helix_angle, made.seat(2).gear.pitch_d) == (12, approx(55, rel=0.02))
    assert codes(made.findings) == {"teeth-assumed"}


def test_a_helix_is_never_guessed():
    assert "helix_angle" in refusal(input_shaft(pitch_diameter=55, helix_angle=None))
    assert "helix_angle" in refusal(input_shaft(module=2, teeth=24, helix_angle=None))


def test_a_failing_pin_is_kept_and_the_rest_is_still_mended():
    brief = manual_brief(end={"d": 28}, duty={"torque": 675, "speed": 1400, "life": 40000})
    made = designed(without_positions(brief))
    assert diameters(made, "end") == [28]
    assert made.errors
    assert "bearing-life" not in codes(made.errors)


def test_an_end_under_formula_2_1_is_pointed_out():
    assert "end-under-formula" in codes(designed(random_brief(2)).findings)


@pytest.mark.parametrize(
    ("duty", "mounts"),
    [
        ({"torque": 300}, [BEARING, WHEEL, BEARING, COUPLING]),
        ({}, [BEARING, WHEEL | {"ft": 2400}, BEARING, COUPLING]),
        ({"torque": 300, "speed": 100}, [WHEEL, BEARING, BEARING, PINION]),
        ({"torque": 300, "speed": 100}, [COUPLING, BEARING, BEARING, COUPLING]),
        ({"torque": 300, "speed": 100}, [COUPLING, BEARING, WHEEL, BEARING, COUPLING]),
        ({"torque": 300, "speed": 100}, [BEARING, BEARING, WHEEL, COUPLING]),
        ({"torque": 0.01, "speed": 100}, [BEARING, WHEEL, BEARING, COUPLING]),
        ({"motor": {"power": 4, "speed": 1440}, "stage": [{"ratio": 10}]}, [BEARING, WHEEL, BEARING, COUPLING]),
    ],
)
def test_an_unusual_assignment_gives_a_shaft(duty, mounts):
    assert not designed({"duty": duty, "mount": mounts}).errors


@pytest.mark.parametrize(
    ("duty", "mounts", "cause"),
    [
        ({"torque": 1e9}, [BEARING, WHEEL, BEARING, COUPLING], "Check the torque"),
        ({"torque": 60000}, [BEARING, WHEEL | {"pitch_diameter": 1200}, BEARING, COUPLING], "table 2.10"),
        ({}, [BEARING, WHEEL, BEARING, COUPLING], "the torque is unknown"),
        ({}, [], "[[step]]"),
        ({"torque": 300}, [BEARING, WHEEL, COUPLING], "two bearings"),
        ({"torque": 300}, [BEARING, {"kind": "spur"}, BEARING, COUPLING], "pitch_diameter"),
        ({"torque": 300}, [BEARING | {"at": 200}, WHEEL, BEARING | {"at": 0}, COUPLING], "left to right"),
        ({"torque": 300}, [BEARING | {"d": 43}, WHEEL, BEARING, COUPLING], "bore of 43"),
    ],
)
def test_an_impossible_assignment_is_refused_with_its_cause(duty, mounts, cause):
    assert cause in refusal({"duty": duty, "mount": mounts})


def test_a_required_reliability_thickens_the_seat_that_spoils_it():
    text = (Path(__file__).parents[2] / "samples/output-shaft-brief.toml").read_text(encoding="utf-8")
    text += '\n[check]\nmethod = "ivanov"\n'
    plain = design(parse_job(text))
    surer = design(parse_job(text + "[reliability]\nrequired = 0.99999\nv2 = 0.15\n"))
    assert surer.verification.reliability.probability >= 0.99999
    assert sum(step.d for step in surer.job.step) > sum(step.d for step in plain.job.step)
