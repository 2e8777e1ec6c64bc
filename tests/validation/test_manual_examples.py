"""«Расчет и проектирование валов с использованием ЭВМ» (Novomoskovsk, 2009): example 4.1 and table 5.9.

The values are recomputed from the book's inputs, since its own results carry misprints.
"""

import pytest
from pytest import approx
from shafts import example, load, mount

from shaftcad.app import Job, check


def checked(**tables):
    return check(Job.model_validate(example() | tables), "en")


def section(result, at):
    [found] = [section for section in result.to_dict()["sections"] if section["at"] == at]
    return found


@pytest.fixture(scope="module")
def result():
    return checked()


def test_reactions(result):
    """Example 4.1."""
    left, right = result.to_dict()["supports"]
    assert [abs(force) for force in left["force"][1:]] == approx([64.3, 4106], rel=1e-3)
    assert [abs(force) for force in right["force"][1:]] == approx([1864.3, 2854], rel=1e-3)
    assert (left["radial"], right["radial"]) == approx((4107, 3409), rel=1e-3)


def test_bending_moments(result):
    """Example 4.1, table 4.2."""
    assert [section(result, x)["bending"] for x in (83, 113, 153)] == approx([315.6, 285.5, 259.8], rel=1e-3)
    assert [section(result, x)["torque"] for x in (13, 83, 153, 233)] == [0, 675, 675, 675]


def test_keys(result):
    """Example 4.1, by table 2.10."""
    keys = [
        (s["d"], s["key"]["b"], s["key"]["h"], s["key"]["t1"]) for s in result.to_dict()["shaft"]["steps"] if s["key"]
    ]
    assert keys == [(63, 18, 11, 7), (50, 14, 9, 5.5)]


def test_the_section_under_the_wheel(result):
    """Example 4.1, section А-А: exactly, and by the book's formulas."""
    assert [section(result, 83)[name] for name in ("area", "w", "wk")] == approx([2999.1, 21670, 45970], rel=2e-4)
    handbook = section(checked(check={"moduli": "handbook"}), 83)
    assert (handbook["w"], handbook["wk"]) == approx((21412, 45961), abs=1)


def test_safety_factors_with_the_books_own_ratios():
    """Example 4.1, sections А-А, Б-Б and В-В."""
    ratios = {83: (4.3, 3.07), 113: (2.273, 1.844), 153: (3.95, 2.88)}
    sections = [{"at": x, "k_sigma_ratio": s, "k_tau_ratio": t, "kf": 0.95} for x, (s, t) in ratios.items()]
    result = checked(section=sections, check={"moduli": "handbook"})
    assert section(result, 113)["d"] == 63
    assert [section(result, x)["s"] for x in ratios] == approx([5.36, 11.35, 6.33], rel=0.002)


def test_safety_factors_from_the_tables_alone(result):
    """Example 4.1, by tables 3.3 to 3.8."""
    assert [section(result, x)["s"] for x in (83, 153)] == approx([5.3, 5.8], rel=0.02)
    assert result.ok


def test_fits_and_roughness(result):
    """Example 4.1, by table 2.13."""
    surfaces = [(s["d"], s["fit"], s["ra"]) for s in result.to_dict()["shaft"]["steps"]]
    assert surfaces == [
        (60, "k6", 0.8),
        (63, "r6", 0.8),
        (71, None, 6.3),
        (60, "k6", 0.8),
        (60, "h10", 0.2),
        (50, "n6", 0.8),
    ]
    steps = result.shaft.steps
    assert [(s.keyway.fit, s.keyway.ra_side) for s in steps if s.keyway] == [("P9", 3.2)] * 2
    assert [(s.role, face.side, face.ra) for s in steps for face in s.shoulders] == [
        ("hub", "right", 3.2),
        ("bearing", "left", 2.5),
    ]


def test_geometric_tolerances(result):
    """Example 4.1, by table 5.3."""
    steps = result.shaft.steps
    seat = {"cylindricity": 0.006, "coaxiality": 0.04}
    assert [{t.kind: t.value for t in s.tolerances} for s in steps] == [
        seat,
        {"cylindricity": 0.006, "coaxiality": 0.06},
        {},
        seat,
        {},
        {"cylindricity": 0.005},
    ]
    assert [s.datum for s in steps] == [True, False, False, True, False, False]
    assert [face.tolerance and face.tolerance.value for s in steps for face in s.shoulders] == [None, 0.03]
    for keyway in (s.keyway for s in steps if s.keyway):
        assert {t.kind: t.value for t in keyway.tolerances} == {"parallelism": 0.025, "symmetry": 0.16}


def test_apm_shafts_reactions():
    """Table 5.9, a print-out of APM WinMachine."""
    loads = [load(84, (900, -1800, 4500), (675, 0, -270)), load(233, (0, 0, -3377), (-675, 0, 0))]
    left, right = checked(mount=[mount("bearing", 16), mount("bearing", 154)], load=loads).to_dict()["supports"]
    assert left["force"] == approx([0, -1043.48, -4215.82], abs=0.01)
    assert right["force"] == approx([-900, 2843.48, 3092.82], abs=0.01)
    assert (left["radial"], right["radial"]) == approx((4343.04, 4201.30), abs=0.01)
