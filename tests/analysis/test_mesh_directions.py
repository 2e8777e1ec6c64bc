"""Which way each part pushes the shaft."""

from itertools import product
from math import atan, cos, radians, sin, tan

import numpy as np
import pytest
from briefs import on_bar
from pytest import approx
from shafts import codes, mount, spec_of, step

from shaftcad.analysis.loading import load_shaft
from shaftcad.geometry.rules import complete_shaft

X = np.array([1.0, 0, 0])
SUPPORTS = mount("bearing", 0), mount("bearing", 200)
WAYS = list(product(("left", "right"), ("ccw", "cw"), ("in", "out"), (0, 90, 215)))


def gear_load(gear, case=0, **duty):
    loading, _ = on_bar(gear, mount("coupling", 300, force=0), *SUPPORTS, duty={"torque": 100} | duty)
    return loading.cases[case].forces[0].load()


def flank_force(torque, radius, mesh_angle, helix, hand, cone=0.0, apex=1):
    """Along the normal of the loaded flank, built from the tooth's line and profile. apex is +1 toward +x."""
    out = np.array([0, cos(radians(mesh_angle)), sin(radians(mesh_angle))])
    around = np.cross(X, out)
    generator = cos(radians(cone)) * X - apex * sin(radians(cone)) * out
    up = np.cross(around, generator)
    # A right-hand line turns about +x as it advances along +x.
    line = cos(radians(helix)) * generator + (1 if hand == "right" else -1) * sin(radians(helix)) * around
    across = np.cross(up, line)
    across *= np.sign(across @ around * torque)
    profile = cos(radians(20)) * up + sin(radians(20)) * across
    normal = np.cross(line, profile)
    force = normal * 1000 * torque / radius / (normal @ around)
    return force, np.cross(radius * out, force) / 1000


def signed(rotation, drive):
    return 100 * (1 if rotation == "ccw" else -1) * (1 if drive == "in" else -1)


@pytest.mark.parametrize(
    ("kind", "helix", "cone", "apex"),
    [("spur", 0, 0, 1), ("helical", 15, 0, 1), *product(["bevel"], (0, 35), (18, 72), (1, -1))],
)
def test_the_force_lies_along_the_flank_normal(kind, helix, cone, apex):
    shape = {"cone_angle": cone, "apex": "right" if apex > 0 else "left"} if cone else {}
    for hand, rotation, drive, angle in WAYS:
        gear = mount(kind, 80, pitch_diameter=120, helix_angle=helix, hand=hand, drive=drive, mesh_angle=angle, **shape)
        for case, way in ((0, 1), (2, -1)):
            load = gear_load(gear, case, rotation=rotation, reversing=True)
            force, moment = flank_force(way * signed(rotation, drive), 60, angle, helix, hand, cone, apex)
            assert (*load.force, *load.moment) == approx((*force, *moment), abs=1e-6)


def test_a_herringbone_is_two_helical_halves():
    for hand, rotation, drive, angle in WAYS:
        gear = mount("herringbone", 80, pitch_diameter=120, helix_angle=30, hand=hand, drive=drive, mesh_angle=angle)
        halves = [flank_force(signed(rotation, drive) / 2, 60, angle, 30, side)[0] for side in ("left", "right")]
        assert gear_load(gear, rotation=rotation).force == approx(sum(halves), abs=1e-6)


@pytest.mark.parametrize(("kind", "thrust"), [("worm", 8000), ("wormwheel", 400)])
def test_a_worm_pair_pushes_as_teeth_of_that_hand_do(kind, thrust):
    for hand, rotation, drive, angle in WAYS:
        mate = {"mate_torque": thrust / 10, "mate_diameter": 200}
        gear = mount(kind, 80, pitch_diameter=100, hand=hand, drive=drive, mesh_angle=angle, **mate)
        force = np.array(gear_load(gear, rotation=rotation).force)
        helical = flank_force(signed(rotation, drive), 50, angle, np.degrees(atan(thrust / 2000)), hand)[0]
        out = np.array([0, cos(radians(angle)), sin(radians(angle))])
        assert force - (force @ out) * out == approx(helical - (helical @ out) * out, abs=1e-6)
        assert force @ out == approx(-max(thrust, 2000) * tan(radians(20)))  # (2.12), by the wheel's Ft


@pytest.mark.parametrize(
    ("clockwise", "hand", "sign"), [(True, "right", 1), (True, "left", -1), (False, "right", -1), (False, "left", 1)]
)
def test_spiral_pinion_signs_follow_table_2_1(clockwise, hand, sign):
    """The table looks from the base toward the apex, here along +x; the job looks from the right end."""
    gear = mount("bevel", 250, pitch_diameter=50, cone_angle=20, helix_angle=35, hand=hand)
    fa, fy, _ = gear_load(gear, rotation="ccw" if clockwise else "cw").force
    scale, ratio = 4000 * sin(radians(20)) / cos(radians(35)), 1 / tan(radians(20))
    assert -fy == approx(scale * (ratio * tan(radians(20)) + sign * sin(radians(35))))
    assert -fa == approx(scale * (tan(radians(20)) - sign * ratio * sin(radians(35))))


@pytest.mark.parametrize("apex", [1, -1])
def test_given_spiral_forces_change_when_the_drive_reverses(apex):
    (fa, fy, _), backward = (flank_force(torque, 25, 0, 35, "right", 20, apex)[0] for torque in (-100, 100))
    shape = {"cone_angle": 20, "helix_angle": 35, "apex": "right" if apex > 0 else "left"}
    gear = mount("bevel", 250, pitch_diameter=50, fr=float(-fy), fa=float(fa), **shape)
    assert gear_load(gear, 2, reversing=True).force == approx(backward)


@pytest.mark.parametrize(
    ("gear", "drives"),
    [
        (mount("spur", 80, pitch_diameter=65), False),
        (mount("spur", 80, pitch_diameter=180), True),
        (mount("bevel", 80, pitch_diameter=110, cone_angle=25), False),
        (mount("bevel", 80, pitch_diameter=180, cone_angle=70), True),
    ],
)
def test_a_keyed_pinion_is_driven_by_its_shaft_and_a_wheel_drives_it(gear, drives):
    assert gear_load(gear).moment[0] == (100 if drives else -100)


@pytest.mark.parametrize(("kind", "angle"), [("pulley", 30), ("sprocket", 200)])
def test_a_belt_or_chain_pulls_toward_its_mate_both_ways(kind, angle):
    for case in (0, 2):
        load = gear_load(mount(kind, 80, force=1000, mesh_angle=angle), case, reversing=True)
        assert load.force == approx((0, 1000 * cos(radians(angle)), 1000 * sin(radians(angle))))


@pytest.mark.parametrize(("factor", "pull"), [(125, 2500), (250, 5000)])
def test_a_coupling_pushes_with_the_root_of_the_torque(factor, pull):
    parts = mount("coupling", 300, force_factor=factor), mount("spur", 80, pitch_diameter=300)
    assert on_bar(*parts, *SUPPORTS, duty={"torque": 400})[0].cases[0].forces[0].fr.value == approx(pull)


@pytest.mark.parametrize(("pitch_d", "warned"), [(48, False), (60, True)])
def test_forces_for_other_teeth_than_those_drawn_are_pointed_out(pitch_d, warned):
    steps = [
        step("bearing", 30, 40),
        step("pinion", length=50, gear={"module": 2, "teeth": 24}),
        step("bearing", 30, 80),
    ]
    mounts = [mount("spur", 65, pitch_diameter=pitch_d), mount("coupling", 165)]
    spec = spec_of({"step": steps, "mount": mounts, "duty": {"torque": 40}})
    assert ("pitch-mismatch" in codes(load_shaft(complete_shaft(spec)[0], spec).findings)) == warned
