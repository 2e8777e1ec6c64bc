"""Each feature in the solid, against a volume or probe points worked out by hand, on either end of the shaft."""

from math import acos, asin, cos, pi, radians, sin, sqrt, tan

import numpy as np
import pytest
from pytest import approx
from random_shafts import random_job
from shafts import shaft_of, spec_of, step

from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.solid import build_solid

NO_CENTRES = {"centre_holes": "none"}


def bare(role, d=None, length=None, **more):
    return step(role, d, length, **{"left": "none", "right": "none"} | more)


def cylinder(d, length):
    return pi * d * d / 4 * length


def frustum(d1, d2, length):
    return pi * length * (d1 * d1 + d1 * d2 + d2 * d2) / 12


def strip(r, b):
    """The area of half a circle between two chords that lie b apart, evenly about its centre."""
    return b / 2 * sqrt(r * r - b * b / 4) + r * r * asin(b / 2 / r)


def milled(d, b, length_at, floor):
    """The volume of a slot whose length depends on the place across it and on the height."""
    z = (np.arange(600)[:, None] + 0.5) / 600 * b - b / 2
    depth = np.sqrt(d * d / 4 - z * z) - floor
    height = (np.arange(600)[None, :] + 0.5) / 600 * depth
    return float(((length_at(z, height) + 0 * height) * depth).mean() * b)


def end_milled(d, b, t1, length, ends=2):
    return milled(d, b, lambda z, _: length - ends * (b / 2 - np.sqrt(b * b / 4 - z * z)), d / 2 - t1)


def disc_milled(d, b, t1, flat, cutter_d, ends=2):
    return milled(d, b, lambda _, h: flat + ends * np.sqrt(h * (cutter_d - h)), d / 2 - t1)


def turned(step_):
    swapped = {"left": "right", "right": "left"}
    return {swapped.get(key, key): value for key, value in step_.items()}


class Made:
    """The solid of a job, or of the job written end for end; x always counts as in the job."""

    def __init__(self, mirrored, steps, **tables):
        self.mirrored = mirrored
        steps = [turned(given) for given in reversed(steps)] if mirrored else steps
        self.shaft = shaft_of(*steps, **{"part": NO_CENTRES} | tables)
        self.solid = build_solid(self.shaft)
        assert self.solid.isValid() and len(self.solid.Solids()) == 1
        self.volume = self.solid.Volume(1e-9)

    def metal(self, x, y, z=0.0):
        return self.solid.isInside((self.shaft.length - x if self.mirrored else x, y, z))

    def surface_at(self, x, r):
        return self.metal(x, -r + 0.02) and not self.metal(x, -r - 0.02)


@pytest.fixture(params=[False, True], ids=["as written", "end for end"])
def make(request):
    return lambda *steps, **tables: Made(request.param, steps, **tables)


COLLAR = bare("collar", 80, 20)
BLANK = cylinder(60, 50) + cylinder(80, 20)


def test_a_fillet_adds_its_spandrel(make):
    area, centroid = (1 - pi / 4) * 9, 3 * (10 - 3 * pi) / (12 - 3 * pi)
    made = make(bare("free", 60, 50, right={"r": 3}), COLLAR)
    assert made.volume - BLANK == approx(2 * pi * (30 + centroid) * area)


def test_a_fillet_as_high_as_its_shoulder(make):
    assert make(bare("free", 60, 50, right={"r": 10}), COLLAR).surface_at(44, 40 - sqrt(100 - 16))


@pytest.mark.parametrize(("corner", "length", "drop"), [("chamfer", 2.5, 2.5), ("lead-in", 5, 5 * tan(radians(10)))])
def test_a_chamfer_or_lead_in_takes_off_its_triangle(make, corner, length, drop):
    made = make(bare("hub", 60, 50, left=corner), COLLAR)
    assert BLANK - made.volume == approx(2 * pi * (30 - drop / 3) * length * drop / 2)


def test_a_grinding_groove_sinks_into_the_cylinder(make):
    made = make(bare("free", 60, 50, right="groove"), COLLAR)
    assert all(made.surface_at(x, r) for x, r in [(44.9, 30), (45.2, 29.8), (46, 29.5), (48.4, 29.5)])
    assert made.surface_at(49.2, 31.1 - sqrt(1.6**2 - 0.8**2))
    assert made.metal(50.02, 31)


def test_a_face_groove_sinks_into_the_shoulder(make):
    made = make(bare("free", 60, 50, right="face-groove"), COLLAR)
    assert made.surface_at(48, 30)
    assert not made.metal(50.48, 33) and made.metal(50.52, 33) and made.metal(50.02, 35.1)


def test_a_corner_groove_sinks_into_both(make):
    made = make(bare("free", 60, 50, right="corner-groove"), COLLAR)
    assert made.surface_at(47, 29.5) and made.surface_at(44.9, 30)
    assert not made.metal(50.48, 31.1) and made.metal(50.52, 31.1) and made.metal(50.02, 32.4)


def test_a_relief_at_a_shoulder_is_one_arc(make):
    made = make(bare("free", 60, 50, right={"kind": "relief", "r": 5, "depth": 2}), COLLAR)
    assert all(made.surface_at(x, r) for x, r in [(45, 28), (42, 29), (48, 29), (40.9, 30)])


def test_a_thread_has_its_undercut(make):
    made = make(step("thread", 30, 20), COLLAR)
    assert all(made.surface_at(x, r) for x, r in [(0.6, 14), (10, 15), (18, 13.9)])


def test_a_guide_land_keeps_the_seats_size(make):
    made = make(bare("hub", 60, 50, guide=True), COLLAR)
    assert made.volume == approx(BLANK)
    assert (made.shaft.steps[-1 if made.mirrored else 0].role, len(made.shaft.steps)) == ("guide", 3)


def test_a_conical_end_with_a_thread(make):
    """Table 2.2, d = 50: M36×3 over 28 mm, a cone of 82, then a land."""
    made = make(step("end", 50, 118, taper=True), COLLAR)
    assert all(made.surface_at(x, r) for x, r in [(10, 18), (25, 15.75), (28.2, 20.91), (69, 22.95), (112, 25)])


def test_a_conical_end_with_a_tapped_hole(make):
    """M16×2 has a minor diameter of 13.835, and is drilled to 28.5."""
    made = make(bare("end", 50, 82, taper=True, fastening="hole"), COLLAR)
    hole = frustum(17.835, 13.835, 2) + cylinder(13.835, 26.5) + frustum(13.835, 0, 13.835 / 2 * tan(radians(30)))
    assert made.volume == approx(frustum(41.8, 50, 82) + cylinder(80, 20) - hole, abs=0.1)


def test_a_cones_keyway_is_measured_at_its_middle(make):
    made = make(bare("end", 50, 82, taper=True, fastening="none", key="parallel"), COLLAR)
    for x in (15, 41, 68):
        assert made.metal(x, 0, 17.93) and not made.metal(x, 0, 17.97)
    assert made.metal(41, 6.02, 19) and not made.metal(41, 5.98, 19)


def test_a_woodruff_seat_on_a_cone_is_the_whole_arc(make):
    """A 32 mm cutter sunk 10 at d = 35.9. On the thick side it leaves the metal farther out than on a cylinder."""
    made = make(bare("end", 40, 82, taper=True, fastening="none", key="woodruff"), COLLAR)
    assert made.metal(41, 7.93) and not made.metal(41, 7.97)
    rim = sqrt(16**2 - (23.95 - 18.65) ** 2)
    assert not made.metal(41 + rim - 0.02, 18.65) and made.metal(41 + rim + 0.02, 18.65)


@pytest.mark.parametrize("form", "AB")
def test_centre_holes(make, form):
    """GOST 14034, d = 6.3: a 60° cone to 13.2, a 120° guard to 18, a pilot 8 long."""
    hole = frustum(13.2, 6.3, 5.976) + cylinder(6.3, 8) + frustum(6.3, 0, 1.819)
    hole += frustum(18, 13.2, 1.386) if form == "B" else 0
    made = make(bare("free", 60, 50), COLLAR, part={"centre_holes": form})
    assert BLANK - made.volume == approx(2 * hole, rel=1e-3)


KEYWAYS = {
    "closed": ({"length": 50}, end_milled(60, 18, 7, 50)),
    "double": ({"length": 50, "count": 2}, 2 * end_milled(60, 18, 7, 50)),
    "open": ({"length": 50, "open": True}, end_milled(60, 18, 7, 50, ends=1)),
    "disc": ({"length": 40, "cutter": "disc", "cutter_d": 63}, disc_milled(60, 18, 7, 40, 63)),
    "open disc": ({"length": 40, "cutter": "disc", "cutter_d": 63, "open": True}, disc_milled(60, 18, 7, 40, 63, 1)),
}


@pytest.mark.parametrize("name", KEYWAYS)
def test_a_keyway_removes_its_volume(make, name):
    key, removed = KEYWAYS[name]
    made = make(bare("hub", 60, 100, key=key), COLLAR)
    assert cylinder(60, 100) + cylinder(80, 20) - made.volume == approx(removed, rel=2e-4)
    toward = (25, 0) if "disc" in name else (0, 25)
    assert made.metal(0.5, *toward) != ("open" in name)
    assert not made.metal(35, *toward)


def test_a_woodruff_seat_removes_its_volume(make):
    made = make(bare("hub", 30, 50, key="woodruff"), COLLAR)
    assert cylinder(30, 50) + cylinder(80, 20) - made.volume == approx(disc_milled(30, 8, 8, 0, 28), rel=2e-4)


def test_a_washer_slot_runs_through_the_thread_and_under_the_seat(make):
    made = make(step("thread", 30, 20, slot=True), bare("bearing", 35, 30), COLLAR)
    assert not any(made.metal(x, 0, 11.52) for x in (0.1, 10, 22.9))
    assert made.metal(10, 0, 11.48) and made.metal(23.1, 0, 12) and made.metal(10, 3.02, 12)


def test_a_ring_groove(make):
    """DIN 471, d = 60: 57 by 2.15."""
    made = make(bare("free", 60, 50, grooves=[{"standard": "din"}]), COLLAR)
    assert BLANK - made.volume == approx(cylinder(60, 2.15) - cylinder(57, 2.15))
    assert made.surface_at(6, 28.5)


def test_a_relief_groove_removes_a_ring_of_circular_segment(make):
    area, chord = 25 * acos(3 / 5) - 3 * 4, 8
    made = make(bare("free", 60, 50, grooves=[{"kind": "relief", "d": 56, "r": 5}]), COLLAR)
    assert BLANK - made.volume == approx(2 * pi * (33 - chord**3 / 12 / area) * area)


SPLINED_AREA = pi * 23**2 + 8 * (strip(25, 9) - strip(23, 9))  # 8×46×50, teeth 9 wide


def test_splines_that_run_through(make):
    made = make(bare("spline", 50, 60), bare("free", 40, 20))
    assert made.volume == approx(SPLINED_AREA * 60 + cylinder(40, 20))
    assert made.metal(30, 24.9)


def test_splines_run_out_along_the_cutters_arc(make):
    made = make(bare("spline", 50, 60, spline={"length": 40}), COLLAR)
    for past in (-39.9, -1, 4, 8, 10.5):
        r = 23 + 31.5 - sqrt(31.5**2 - max(past, 0) ** 2)
        inside, outside = ((near * cos(pi / 8), near * sin(pi / 8)) for near in (r - 0.02, r + 0.02))
        assert made.metal(40 + past, *inside) and not made.metal(40 + past, *outside)
    gaps = cylinder(50, 1) - SPLINED_AREA
    assert 40 + 11 / 2 < (cylinder(50, 60) + cylinder(80, 20) - made.volume) / gaps < 40 + 11


def test_a_cross_hole(make):
    made = make(bare("free", 60, 50, holes=[{"d": 10}]), COLLAR)
    k = (5 / 30) ** 2  # the series for two crossing cylinders
    assert BLANK - made.volume == approx(cylinder(10, 60) * (1 - k / 8 - k * k / 64), rel=2e-4)
    assert not made.metal(25, 29) and made.metal(25, 0, 5.1)


def test_bores(make):
    steps = bare("free", 60, 50), COLLAR
    assert BLANK - make(*steps, bore={"d": 20}).volume == approx(cylinder(20, 70))
    for side, x in (("left", 29), ("right", 41)):
        made = make(*steps, bore={"d": 20, "depth": 30, "side": side})
        assert BLANK - made.volume == approx(cylinder(20, 30) + frustum(20, 0, 10 * tan(radians(30))))
        assert not made.solid.isInside((x, 9, 0))


@pytest.mark.parametrize(
    ("role", "gear", "tip", "root"),
    [
        ("pinion", {"module": 2, "teeth": 24}, 52, 43),
        ("pinion", {"module": 2, "teeth": 24, "shift": 0.5}, 54, 45),
        ("pinion", {"module": 2, "teeth": 24, "helix_angle": 12}, 53.07, 44.07),
        ("worm", {"module": 5, "teeth": 2, "q": 10}, 60, 38),
    ],
)
def test_a_blank_has_the_tip_diameter(make, role, gear, tip, root):
    made = make(bare(role, None, 50, gear=gear), bare("free", 30, 20))
    assert made.volume == approx(cylinder(tip, 50) + cylinder(30, 20))
    [toothed] = [s for s in made.shaft.steps if s.gear]
    assert 2 * toothed.core_radius(toothed.middle) == approx(root, abs=0.005)


def test_a_bevel_blank_has_its_tip_back_and_root_cones(make):
    """m = 3, z = 20, δ = 20°: R = 87.714, tip 65.64, tips at 22°21', back cone 3 long, roots at 17.650°."""
    made = make(bare("pinion", None, 25, gear={"module": 3, "teeth": 20, "cone_angle": 20}), bare("free", 35, 40))
    assert made.surface_at(2, 32.82 - 20 * tan(radians(22.35))) and made.surface_at(23, 32.82 - 1 / tan(radians(20)))
    [toothed] = [s for s in made.shaft.steps if s.gear]
    apex = 22 - (87.714 * cos(radians(20)) - 3 * sin(radians(20)))
    for x in (0, 12, 23):
        at = 65 - x if made.mirrored else x
        assert toothed.core_radius(at) == approx((x - apex) * tan(radians(17.650)), abs=0.005)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_shaft_is_one_solid_of_its_size_either_way_round(seed):
    shaft = complete_shaft(spec_of(random_job(seed)))[0]
    solid, mirrored = build_solid(shaft), build_solid(shaft.mirrored())
    assert solid.isValid() and solid.BoundingBox().xlen == approx(shaft.length, abs=0.01)
    assert mirrored.Volume() == approx(solid.Volume(), rel=1e-5)
    assert mirrored.Center().x == approx(shaft.length - solid.Center().x, abs=0.01)
