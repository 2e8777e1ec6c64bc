"""The picture where two features meet: a hole and a bore, a groove and teeth, a cutter and a cone."""

from dataclasses import replace
from math import dist

import pytest
import shapely
from sheets import sample_sheet, sheet_of, words
from spoiling import codes, spoilt

from shaftcad.drawing.axis import Axis
from shaftcad.drawing.conventions import zone_lines
from shaftcad.drawing.cutouts import find_cutouts
from shaftcad.drawing.outline import Outline
from shaftcad.drawing.shapes import Hatch, Line
from shaftcad.drawing.writers.strokes import dashes
from shaftcad.geometry.profile import plain_span

AS_TYPED = {"flip": False, "scale": "1:1"}


def drawn(*steps, **tables):
    return sheet_of({"step": list(steps), "drawing": AS_TYPED} | tables)


def test_hole_wider_than_the_bore_meets_it_in_curves_that_cross_the_axis():
    """x² − y² = 5² − 3², so the curves have their vertices 4 from the hole's axis."""
    shaft = drawn({"d": 40, "length": 80, "holes": [{"d": 10, "offset": 40}]}, bore={"d": 6}).shaft
    curves = shapely.MultiLineString([seen.points for seen in find_cutouts(shaft, Axis(1)).lines])
    crossings = shapely.get_coordinates(curves & shapely.LineString([(30, 0), (50, 0)]))
    assert sorted(crossings[:, 0]) == pytest.approx([36, 44])


@pytest.mark.parametrize("flip", [False, True])
def test_cutters_radius_on_a_cone_lands_on_the_metal(flip):
    cone = {"role": "end", "d": 50, "taper": True, "key": {"cutter": "disc"}}
    sheet = sheet_of({"step": [{"d": 60, "length": 60}, cone], "drawing": {"flip": flip}})
    assert any(said.startswith("R") and said.endswith("*") for said in words(sheet.views[0])) and not codes(sheet)


def test_check_finds_a_radius_that_points_at_nothing():
    sheet = sample_sheet("woodruff")
    item = next(item for item in sheet.items if item.words == ["⌀19*"])
    centre, (x, y) = item.measure.points
    astray = replace(item, measure=replace(item.measure, points=(centre, (x, y + 1))))
    assert "leader-misses" in codes(spoilt(item, astray, sheet=sheet))


def test_cut_out_leaves_metal_under_a_seat_that_reaches_nearly_to_the_axis():
    shaft = drawn({"d": 20, "length": 40}, {"role": "end", "d": 15, "length": 30, "key": "woodruff"}).shaft
    floor = shapely.Point(shaft.steps[1].middle, shaft.steps[1].keyway_floor)
    assert floor.y < 3 and Outline(shaft, Axis(1)).wavy_edges.distance(floor) > 1.5


def test_detail_leaves_a_splines_teeth_unhatched():
    """The teeth of 8×36×40 are 2 deep."""
    splines = {"role": "spline", "d": 40, "length": 60, "left": {"kind": "lead-in", "c": 3}}
    (detail,) = drawn(splines, {"d": 48, "length": 40}).of_kind("detail")
    hatches = (shape for item in detail.items for shape in item.shapes if isinstance(shape, Hatch))
    depths = [(detail.origin[1] - y) * detail.signs[1] / detail.scale for hatch in hatches for _, y in hatch.rings[0]]
    assert min(depths) == pytest.approx(2)


def test_detail_of_a_groove_in_a_thread_has_the_root_on_both_sides():
    thread = {"role": "thread", "d": 56, "length": 50, "grooves": [{"kind": "relief"}]}
    details = drawn({"d": 64, "length": 40}, thread).of_kind("detail")
    (detail,) = (view for view in details if not any(said.startswith("45°") for said in words(view)))
    thin = [s for s in detail.items[0].shapes if isinstance(s, Line) and s.pen == "thin" and not s.points[2:]]
    assert sorted(shape.points[0][0] > detail.origin[0] for shape in thin) == [False, True]


def test_detail_of_an_undercut_has_the_root_of_the_thread_that_is_its_shoulder():
    """d1 of a 1.5 mm pitch is d − 1.624 (GOST 24705), so M27's root is 0.688 over M24 and M24's 0.812 under it."""
    threads = ({"role": "thread", "d": d, "length": 20, "pitch": 1.5} for d in (27, 24))
    heights = set()
    for detail in drawn({"d": 36, "length": 40}, *threads).of_kind("detail"):
        thin = [s for s in detail.items[0].shapes if isinstance(s, Line) and s.pen == "thin" and not s.points[2:]]
        heights |= {round((s.points[0][1] - detail.origin[1]) * detail.signs[1] / detail.scale, 3) for s in thin}
    assert heights == {0.688, -0.812}


def test_bearings_zone_has_its_length_before_a_hardened_one_of_the_same_diameter():
    seat, seal = {"role": "bearing", "d": 40, "length": 23}, {"role": "seal", "d": 40, "length": 108}
    sheet = drawn({"d": 56, "length": 30}, seat, seal | {"hardening": "rolling"}, {"d": 30, "length": 60})
    assert "23" in words(sheet.views[0]) and not codes(sheet)


@pytest.mark.parametrize("corner", ["groove", "relief"])
def test_detail_leaves_the_teeth_of_its_shoulder_unhatched(corner):
    """m = 2 and z = 21 put the root at ⌀37, 1 over the seat."""
    pinion = {"role": "pinion", "length": 40, "gear": {"module": 2, "teeth": 21}}
    (detail,) = drawn({"role": "bearing", "d": 35, "length": 30, "right": corner}, pinion).of_kind("detail")
    hatches = (shape for item in detail.items for shape in item.shapes if isinstance(shape, Hatch))
    heights = [(y - detail.origin[1]) * detail.signs[1] / detail.scale for each in hatches for _, y in each.rings[0]]
    assert max(heights) == pytest.approx(1)


@pytest.mark.parametrize("length", [60, 60.1234567])
def test_open_keyway_takes_the_top_off_the_end_face(length):
    """The floor of the keyway in ⌀40 is 15 from the axis, and its far wall lower than the face's rim."""
    end = {"role": "end", "d": 40, "length": 82, "key": {"open": True, "cutter": "disc"}}
    shapes = Outline(drawn({"d": 48, "length": length}, end).shaft, Axis(1)).items[1].shapes
    faces = [s.points for s in shapes if all(x == pytest.approx(length + 82) for x, _ in s.points)]
    assert [max(y for _, y in face) for face in faces if face[0][1] < 0] == [15]


def test_face_groove_is_circled_on_the_side_that_an_open_keyway_leaves():
    hub = {"role": "hub", "d": 38, "length": 36, "key": {"open": True}}
    woodruff = {"role": "end", "d": 20, "length": 40, "key": "woodruff"}
    seat = {"role": "bearing", "d": 25, "length": 18, "right": "face-groove"}
    sheet = drawn(woodruff, seat, hub, {"d": 46, "length": 20})
    assert sheet.shaft.steps[2].keyway.open == "left" and sheet.of_kind("detail")[0].signs[1] == -1


def test_end_whose_top_an_open_keyway_takes_has_its_diameter_on_the_section():
    end = {"role": "end", "d": 50, "length": 60, "key": {"open": True, "cutter": "disc", "length": 40}}
    sheet = drawn({"role": "bearing", "d": 60, "length": 60}, end)
    assert "⌀50n6" in words(*sheet.of_kind("section"))


def test_teeth_cut_deeper_than_the_groove_end_on_a_line_in_its_detail():
    """m = 3 and z = 17 put the root at ⌀43.5, 0.75 under the seat; the groove is 0.25 deep."""
    pinion = {"role": "pinion", "length": 56, "gear": {"module": 3, "teeth": 17}}
    (detail,) = drawn({"role": "bearing", "d": 45, "length": 28, "right": "groove"}, pinion).of_kind("detail")
    shapes = detail.items[0].moved(-detail.origin[0], -detail.origin[1]).shapes
    contour = shapely.MultiLineString([shape.points for shape in shapes if shape.pen == "outline"])
    assert contour.distance(shapely.Point(0, -0.5 * detail.scale * detail.signs[1])) < 0.01


def test_wider_slot_takes_the_wall_of_the_next_threads_slot_away():
    """The slot in M42 is 8 wide with its floor 17.5 from the axis; the 6 mm one in M33 runs on 3 under it."""
    threads = [{"role": "thread", "d": d, "length": length, "slot": True} for d, length in ((42, 37), (33, 20))]
    shaft = drawn({"role": "hub", "d": 50, "length": 60, "key": {"cutter": "disc"}}, *threads).shaft
    wall = find_cutouts(shaft, Axis(1)).lines[-1].points
    assert wall[0][0] == pytest.approx(94) and max(y for _, y in wall) == pytest.approx(17.5)


@pytest.mark.parametrize("length", [4, 5, 6, 7])
def test_cut_outs_edge_keeps_off_a_short_steps_diameter(length):
    end = {"role": "end", "d": 25, "length": 42, "key": {"length": 36, "offset": 2}}
    shaft = drawn(
        {"d": 40, "length": 60}, {"d": 32, "length": length}, end, bore={"d": 6, "side": "right", "depth": 20}
    ).shaft
    x = sum(plain_span(shaft.steps[1])) / 2
    assert shapely.clip_by_rect(Outline(shaft, Axis(1)).wavy_edges, x - 1, -50, x + 1, 50).length < 3


def test_seat_that_two_keyways_cut_open_has_its_signs_on_the_section():
    hub = {"role": "hub", "d": 63, "length": 86, "key": {"count": 2}}
    seat = {"role": "bearing", "d": 60, "length": 40}
    sheet = drawn(seat, hub, {"d": 71, "length": 20}, seat, bore={"d": 12})
    (section,) = sheet.of_kind("section")
    marks = [item for item in sheet.items if item.target == (1, "round")]
    assert {item.kind for item in marks} == {"roughness", "frame"} and set(marks) <= set(section.items)
    assert not codes(sheet)
    assert all("leader-misses" in codes(spoilt(item, item.moved(2, 0), sheet=sheet)) for item in marks)


def zone_paths(*steps, scale=1):
    shaft = drawn(*steps).shaft
    return [each.points for each in zone_lines(shaft, Axis(scale)) if each.points[0][1] > 0]


@pytest.mark.parametrize(("second", "ticks"), [("induction", 2), ("rolling", 0)])
def test_two_treatments_in_line_are_parted_by_ticks(second, ticks):
    steps = [{"d": 30, "length": 40, "hardening": "rolling"}, {"d": 30, "length": 40, "hardening": second, "fit": "h9"}]
    xs = [path[0][0] for path in zone_paths(*steps) if path[0][0] == path[-1][0]]
    assert len(xs) == ticks and all(0.8 < abs(x - 40) < 1.5 for x in xs)


def test_zone_that_is_mostly_a_fillet_follows_it_outside_the_metal():
    """At 5:1 the fillet's centre is at (210, 160), and the line runs 1 inside its radius of 10."""
    zoned = {"d": 60, "length": 30, "left": {"r": 2}, "hardening": {"kind": "induction", "length": 3, "offset": 0}}
    curve, straight = zone_paths({"d": 90, "length": 40}, zoned, scale=5)
    assert curve[0] == pytest.approx((201, 160)) and straight == (curve[-1], pytest.approx((215, 151)))
    assert [dist(point, (210, 160)) for point in curve] == pytest.approx([9] * len(curve))
    assert dashes(Line(curve, "zone")) == [curve]
