"""The rules of the manual's 2.1, each on a sound shaft with one thing changed."""

import pytest
from shafts import mount, ruled, step

STEPS = (
    step("bearing", 60, 46),
    step("hub", 63, 58, key="parallel"),
    step("collar", 71, 20),
    step("bearing", 60, 24),
    step("seal", 60, 40),
    step("end", 50, 82, key="parallel"),
)
MOUNTS = (
    mount("bearing", 12, designation="212"),
    mount("spur", 74, hub_length=60),
    mount("bearing", 135, designation="212"),
    mount("coupling", 229),
)


def found(steps=None, mounts=None, **tables):
    """Changes are given by the step's or the mount's index."""
    changed = [
        [keys | (by or {}).get(n, {}) for n, keys in enumerate(rows)] for rows, by in ((STEPS, steps), (MOUNTS, mounts))
    ]
    findings = ruled(*changed[0], mount=changed[1], **tables)[1]
    return {(finding.code, finding.severity) for finding in findings if finding.severity != "note"}


def fillet(r):
    return {"kind": "fillet", "r": r}


@pytest.mark.parametrize(
    ("steps", "mounts"),
    [
        ({}, {}),
        ({4: {"fit": "h6"}}, {}),
        ({3: {"left": fillet(1.5)}}, {}),  # table 2.8 at r = 2.5
        ({1: {"right": fillet(2.5)}}, {1: {"chamfer": 3}}),
        ({1: {"key": {"length": 45}}}, {}),
        ({}, {1: {"hub_length": 59, "at": 74.5}}),
    ],
)
def test_a_sound_shaft_draws_no_finding(steps, mounts):
    assert found(steps, mounts) == set()


@pytest.mark.parametrize(
    ("steps", "mounts", "code", "severity"),
    [
        ({4: {"d": 63}}, {}, "seat-unreachable", "error"),
        ({4: {"fit": "k6"}}, {}, "crosses-tight-seat", "warning"),
        ({2: {"d": 67}}, {}, "low-shoulder", "warning"),
        ({4: {"d": 56}}, {}, "low-shoulder", "warning"),
        ({3: {"left": fillet(2)}}, {}, "fillet-under-part", "warning"),
        ({3: {"left": fillet(2.5)}}, {}, "fillet-under-part", "error"),
        ({1: {"right": fillet(3)}}, {}, "fillet-under-part", "warning"),
        ({1: {"right": fillet(2.5)}}, {1: {"chamfer": 2}}, "fillet-under-part", "error"),
        ({}, {1: {"hub_length": 58, "at": 75}}, "seat-not-shorter", "warning"),
        ({2: {"d": 73}}, {}, "size-not-standard", "warning"),
        ({5: {"d": 49}}, {}, "size-not-standard", "warning"),
        ({1: {"key": {"length": 47}}}, {}, "size-not-standard", "warning"),
        ({}, {2: {"at": 132}}, "part-in-shoulder", "warning"),
        ({}, {0: {"designation": "211"}}, "bearing-bore", "error"),
    ],
)
def test_one_fault_draws_its_one_finding(steps, mounts, code, severity):
    assert found(steps, mounts) == {(code, severity)}


def test_parts_that_overlap_are_an_error():
    assert ("parts-overlap", "error") in found(mounts={0: {"at": 35}})


@pytest.mark.parametrize(("d", "key", "warned"), [(50, "parallel", False), (55, "parallel", True), (55, "none", False)])
def test_a_bearing_passes_over_the_key_by_formula_2_3(d, key, warned):
    """50 + 2 * 3.8 + 0.5 = 58.1, and 55 + 2 * 4.3 + 0.5 = 64.1."""
    assert (("bearing-over-key", "warning") in found({5: {"d": d, "key": key}})) == warned


@pytest.mark.parametrize(("grade", "findings"), [("45", set()), ("18ХГТ", {("blank-too-large", "warning")})])
def test_the_blank_suits_the_steel(grade, findings):
    """Table 2.12 has 18ХГТ up to 60 mm."""
    assert found(material={"grade": grade}) == findings
