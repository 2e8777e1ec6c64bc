"""Deflection, slopes and twist against Pynite, and critical speeds against closed forms."""

import random
from itertools import accumulate, pairwise
from math import hypot, pi, sqrt

import pytest
from Pynite import FEModel3D
from pytest import approx
from shafts import example, load, mount, step, verified

E, G, DENSITY = 2.1e5, 8.1e4, 7.85e-9  # MPa, and tonnes per mm³
UNDRILLED = {"part": {"centre_holes": "none"}}


def stepped_frame(sizes, supports, loads):
    edges = list(accumulate((length for _, length in sizes), initial=0))
    points = sorted({*edges, *supports, *(given["at"] for given in loads)})
    model = FEModel3D()
    model.add_material("steel", E, G, 0.3, 0)
    for x in points:
        model.add_node(str(x), x, 0, 0)
    for a, b in pairwise(points):
        d = next(d for (d, _), end in zip(sizes, edges[1:], strict=True) if b <= end)
        model.add_section(str(a), pi * d**2 / 4, pi * d**4 / 64, pi * d**4 / 64, pi * d**4 / 32)
        model.add_member(str(a), str(a), str(b), "steel", str(a))
    for index, x in enumerate(supports):
        model.def_support(str(x), index == 0, True, True, index == 0)
    for given in loads:
        for axis, force, moment in zip("XYZ", given["force"], given["moment"], strict=True):
            model.add_node_load(str(given["at"]), f"F{axis}", force)
            model.add_node_load(str(given["at"]), f"M{axis}", 1000 * moment)
    model.analyze_linear(sparse=False)
    names = ("DY", "DZ", "RZ", "RY", "RX")
    return {x: [getattr(model.nodes[str(x)], name)["Combo 1"] for name in names] for x in points}


@pytest.mark.parametrize("seed", range(12))
def test_a_stepped_shaft_against_pynite(seed):
    rng = random.Random(seed)
    sizes = [(d + rng.randint(0, 4), 100) for d in (30, 40, 60, 45, 35)]
    supports, torque = (rng.randint(40, 150), rng.randint(300, 460)), rng.uniform(50, 500)
    loads = [
        load(x, [rng.uniform(-9000, 9000) for _ in "xyz"], [turn, rng.uniform(-300, 300), rng.uniform(-300, 300)])
        for x, turn in ((rng.randint(0, 30), torque), (rng.randint(160, 290), -torque), (rng.randint(470, 500), 0))
    ]
    job = {"step": [step("free", *size) for size in sizes], "mount": [mount("bearing", x) for x in supports]}
    found, theirs = verified(job | UNDRILLED | {"load": loads}).stiffness, stepped_frame(sizes, supports, loads)
    line = found.line
    for x, (y, z, about_z, about_y, _) in theirs.items():
        ours = [values[line.node(x)] for values in (line.y, line.z, line.turn_y, line.turn_z)]
        assert ours == approx([y, z, about_z, -about_y], rel=1e-4, abs=1e-9)
    assert found.slopes == approx([hypot(*theirs[x][2:4]) for x in supports], rel=1e-4)
    turns = [node[4] for node in theirs.values()]
    assert found.twist == approx(max(turns) - min(turns), rel=1e-4)


def worm_limit():
    """Example 5.4 of the text on gear forces and bearings, whose formula takes the worm's section all along."""
    worm = mount("worm", 167, ft=906, fr=1019, fa=0)
    job = {
        "step": [step("worm", None, 334, gear={"module": 10, "teeth": 2, "q": 8})],
        "mount": [mount("bearing", 0), worm, mount("bearing", 334)],
    }
    return next(limit for limit in verified(job).stiffness.limits if limit.code == "deflection")


def test_the_worm_of_example_5_4():
    assert (worm_limit().value, worm_limit().allowed) == approx((0.0070, 0.1), rel=0.005)


def bar(*mounts, length=1000, **tables):
    supports = [mount("bearing", 0), mount("bearing", 1000)]
    job = {"step": [step("free", 30, length)], "mount": [*supports, *mounts], "load": [load(500, (0, -100, 0))]}
    return verified(job | UNDRILLED | tables)


AREA, INERTIA = pi * 30**2 / 4, pi * 30**4 / 64


def test_shear_adds_timoshenkos_term():
    bent, sheared = (bar(check={"shear": shear}).stiffness.deflection_max for shear in (False, True))
    assert bent == approx(100 * 1000**3 / (48 * E * INERTIA), rel=1e-6)
    assert sheared - bent == approx(100 * 1000 / (4 * 0.9 * G * AREA), rel=1e-6)


def at_the_wheel(shear):
    return verified(example() | {"check": {"shear": shear}}).stiffness.line.deflection(83)


def test_shear_adds_about_a_fifth_at_the_wheel_of_the_manuals_example():
    assert at_the_wheel(True) / at_the_wheel(False) == approx(1.2, abs=0.05)


def rpm(square):
    return sqrt(square) * 30 / pi


BARE = rpm((pi / 1000) ** 4 * E * INERTIA / (DENSITY * AREA))


def test_the_critical_speed_of_a_bare_bar():
    assert bar().stiffness.critical_speed == approx(BARE, rel=1e-3)


def disc(at, kg):
    return mount("pulley", at, force=0, mass=kg, torque=1)


def test_the_critical_speed_with_a_disc_in_the_middle():
    """Rayleigh's: 17/35 of the bar moves with the disc."""
    mass = 0.04 + 17 / 35 * DENSITY * AREA * 1000
    assert bar(disc(500, 40)).stiffness.critical_speed == approx(rpm(48 * E * INERTIA / 1000**3 / mass), rel=1e-3)


def test_the_critical_speed_with_a_heavy_overhung_disc():
    stiffness = 3 * E * INERTIA / (200**2 * 1200)
    assert bar(disc(1200, 5000), length=1200).stiffness.critical_speed == approx(rpm(stiffness / 5), rel=2e-3)


@pytest.mark.parametrize(
    ("share", "severities"), [(0.69, []), (0.71, ["error"]), (1.29, ["error"]), (1.31, ["warning"])]
)
def test_running_near_the_critical_speed(share, severities):
    findings = bar(duty={"speed": share * BARE}).findings
    assert [finding.severity for finding in findings if finding.code == "critical-speed"] == severities


@pytest.mark.parametrize(("hub", "kg"), [({}, 5.504), ({"hub_diameter": 80}, 6.041), ({"hub_diameter": 20}, 5.194)])
def test_a_parts_mass_follows_its_hub(hub, kg):
    """By hand, 50 wide on ⌀30 with a disc 25 wide to ⌀186: a hub of 54, of 80, and none where it is under the bore."""
    pulley = mount("pulley", 500, force=0, torque=1, hub_length=50, pitch_diameter=186, **hub)
    assert bar(pulley).stiffness.masses == ((500, approx(kg, abs=0.001)),)
