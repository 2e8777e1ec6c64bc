"""Faults that collide with nothing, yet would mislead a reader."""

from itertools import pairwise

import pytest
import shapely
from misreadings import misreadings
from random_shafts import random_job
from sheets import SAMPLE_NAMES, sample_sheet, sheet_of, words

from shaftcad.app.job import Job
from shaftcad.drawing.axis import Axis
from shaftcad.drawing.check import check_sheet
from shaftcad.drawing.conventions import root_lines
from shaftcad.drawing.cutouts import find_cutouts
from shaftcad.drawing.figures import cleared
from shaftcad.drawing.notes import wrapped
from shaftcad.drawing.outline import Outline
from shaftcad.drawing.shapes import Arc, Label, Line, Text, arrowhead, line
from shaftcad.drawing.sheet import Item
from shaftcad.geometry.rules import complete_shaft


def main_items(sheet, kind):
    main = sheet.views[0]
    return [item.moved(-main.origin[0], -main.origin[1]) for item in main.items if item.kind == kind]


def diameter_x(sheet, text):
    (item,) = (item for item in main_items(sheet, "dimension") if item.words[0].startswith(text))
    return item.measure.points[2][0]


@pytest.mark.parametrize("end", [0, -1])
def test_far_wall_of_an_open_disc_milled_keyway_runs_level_to_the_end_face(end):
    keyed = {"role": "end", "d": 30, "length": 58, "key": {"open": True, "cutter": "disc"}}
    steps = [keyed, {"d": 40, "length": 80}][:: 1 if end == 0 else -1]
    shaft = sheet_of({"step": steps, "drawing": {"flip": False}}).shaft
    x, y = find_cutouts(shaft, Axis(1)).lines[-1].points[end]
    assert x == (0 if end == 0 else 138)
    assert 12 < y < 15  # under the surface, and over the floor at 11


def test_slots_of_neighbouring_threads_have_local_views_apart():
    sheet = sheet_of(random_job(53))
    outline, slotted = Outline(sheet.shaft, sheet.axis), sheet.shaft.steps[-2:]
    assert sheet.shaft.keyways_up and all(step.keyway.kind == "washer" for step in slotted)
    first, second = map(outline.plan_level, slotted)
    assert abs(first - second) > sum(step.keyway.b for step in slotted) / 2 * sheet.axis.scale


def test_undercut_is_circled_on_the_side_that_the_slot_leaves():
    sheet = sheet_of(random_job(53))
    circles = [item.shapes[0] for item in main_items(sheet, "detail") if isinstance(item.shapes[0], Arc)]
    assert [y < 0 for _, y in sorted(circle.centre for circle in circles)[-2:]] == [True, True]


def test_cone_diameter_stands_at_its_large_end_on_slanted_extension_lines():
    (item,) = (item for item in main_items(sample_sheet("conical-output"), "dimension") if item.words == ["⌀45h9"])
    lines = [shape.points for shape in item.shapes if isinstance(shape, Line) and shape.pen == "extension"]
    assert [start for start, _ in lines] == [pytest.approx((293 - 110, y)) for y in (-22.5, 22.5)]
    assert all(3 < end[0] - start[0] < 6 and abs(end[1] - start[1]) > 4 for start, end in lines)  # before the keyway


def test_keyed_end_has_its_diameter_outside():
    assert diameter_x(sample_sheet(), "⌀50n6") >= 274 + 10


@pytest.mark.parametrize("seed", [92, 175, 214])
def test_collars_diameter_is_not_carried_to_the_end_close_along_a_seat(seed):
    for view in sheet_of(random_job(seed)).side_views:
        across = (item.measure.points for item in view.items if item.measure and item.measure.kind == "vertical")
        assert all(abs(line[0] - first[0]) < 30 for first, _, line in across)


def test_bar_of_a_bevel_flanks_sign_does_not_merge_with_an_extension_line():
    sheet = sheet_of(random_job(283))
    (sign,) = (item for item in main_items(sheet, "roughness") if item.target.surface == "pitch")
    assert abs(sign.box[3] - sheet.shaft.largest_d / 2 * sheet.axis.scale) > 1.5


def test_radius_does_not_run_through_a_keyways_local_view():
    assert not misreadings(sheet_of(random_job(253)))


def test_flanks_sign_is_not_at_the_end_of_another_extension_line():
    sheet = sheet_of(random_job(256))
    (sign,) = (item for item in main_items(sheet, "roughness") if item.target.surface == "pitch")
    shapes = (shape for item in main_items(sheet, "dimension") for shape in item.shapes)
    lines = [shape.points for shape in shapes if isinstance(shape, Line) and shape.pen == "extension"]
    assert shapely.MultiLineString(lines).distance(shapely.Point(sign.tip)) > 5


def test_diameter_does_not_end_on_a_keyways_local_view():
    sheet = sheet_of(random_job(44))
    key = sheet.shaft.steps[-1].keyway
    assert not key.x < diameter_x(sheet, "⌀25k6") < key.x + key.length


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_number_of_a_long_size_stands_between_its_arrows(name):
    for item in main_items(sample_sheet(name), "dimension"):
        (left, _), (right, _) = item.measure.points[:2]
        if item.measure.kind == "horizontal" and right - left > 25:
            assert left < item.texts[0].at[0] < right


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_halves_of_a_cutting_mark_stand_about_evenly(name):
    marks = main_items(sample_sheet(name), "cut")
    for upper, lower in zip(marks[::2], marks[1::2], strict=True):
        assert abs(upper.shapes[0].points[0][1] + lower.shapes[0].points[0][1]) <= 20


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_sample_has_nothing_that_could_be_misread(name):
    assert not misreadings(sample_sheet(name))


def test_thread_runs_on_past_a_groove():
    steps = [{"role": "thread", "d": 56, "length": 60, "grooves": [{"kind": "relief"}]}, {"d": 70, "length": 80}]
    sheet = sheet_of({"step": steps, "drawing": {"flip": False, "scale": "1:1"}})
    lines = [s for item in main_items(sheet, "outline") for s in item.shapes if isinstance(s, Line) and s.pen == "thin"]
    roots = shapely.MultiLineString([s.points for s in lines if s.points[0][1] == s.points[-1][1] > 0])
    assert [roots.intersects(shapely.box(x, 24, x + 1, 28)) for x in (8, 29.5, 45)] == [True, False, True]


@pytest.mark.parametrize("side", ["left", "right"])
def test_detail_shows_the_chamfer_on_a_low_shoulder(side):
    other = "right" if side == "left" else "left"
    steps = [{"d": 46, "length": 60, other: {"kind": "chamfer", "c": 2}}, {"d": 40, "length": 60, side: "groove"}]
    sheet = sheet_of({"step": steps[:: 1 if side == "left" else -1]})
    (view,) = sheet.of_kind("detail")
    lines = [s.points for s in view.items[0].shapes if isinstance(s, Line) and s.pen == "outline"]
    sizes = [(abs(b[0] - a[0]) / view.scale, abs(b[1] - a[1]) / view.scale) for a, *_, b in lines]
    assert pytest.approx((2, 2)) in sizes


def test_sizes_that_a_spline_designation_gives_are_for_reference():
    said = words(*sample_sheet("splined").views)
    assert {"D-8×42×46f7×8f7", "⌀46f7**", "⌀42**", "8f7**", "**Размеры для справок."} <= set(said)


def test_ring_grooves_do_not_fall_under_the_note_on_radii():
    assert "Радиусы в углах канавок под кольца не более 0,1 мм." in words(*sample_sheet("intermediate").views)


def test_way_of_machining_is_shown_on_a_step_with_the_general_roughness():
    sheet = sheet_of({"step": [{"d": 30, "length": 60, "finish": "cut"}, {"d": 40, "length": 80}]})
    assert [item.words for item in main_items(sheet, "roughness")] == [["Ra 6,3"]]
    assert words(*sheet.of_kind("roughness")) == ["Ra 6,3", "(", ")"]


def test_seat_beside_a_pinion_is_not_the_open_link():
    pinion = {"role": "pinion", "length": 50, "gear": {"kind": "spur", "module": 3, "teeth": 18}}
    seat, free, end = {"role": "bearing", "d": 30, "length": 24}, {"d": 25, "length": 33}, {"d": 20, "length": 41}
    sheet = sheet_of({"step": [seat | {"length": 17}, pinion, seat, free, end]})
    assert {"17", "50", "24", "41", "165"} <= set(words(sheet.views[0]))


def test_crowded_short_shaft_is_enlarged_on_a2():
    sheet = sheet_of(random_job(0))
    assert (sheet.format, sheet.axis.scale) == ("A2", 2)


def test_narrow_hardened_collar_has_its_own_length():
    steps = [{"d": 40, "length": 70}, {"d": 50, "length": 6, "hardening": "rolling"}, {"d": 40, "length": 55}]
    sheet = sheet_of({"step": steps, "drawing": {"scale": "1:1"}})
    assert any("6" in words(view) for view in sheet.side_views) and not check_sheet(sheet)


def test_long_shaft_is_broken_harder_before_it_is_reduced():
    assert (sample_sheet("conveyor").format, sample_sheet("conveyor").axis.scale) == ("A2", 1)


def test_keyways_of_different_widths_keep_their_own_corner_radii():
    """GOST 23360: up to 0.25 mm for a key 8 wide, and up to 0.6 mm for one 20 wide."""
    steps = [{"role": "end", "d": 25, "length": 42, "key": True}, {"role": "hub", "d": 70, "length": 80, "key": True}]
    said = " ".join(words(*sheet_of({"step": steps}).of_kind("requirements")))
    assert "0,25 мм (b=8)" in said and "0,6 мм (b=20)" in said


def test_rolled_zone_makes_no_exception_to_the_hardness():
    sheet = sheet_of({"step": [{"d": 40, "length": 70, "hardening": "rolling"}, {"d": 50, "length": 60}]})
    assert "кроме" not in " ".join(words(*sheet.of_kind("requirements")))


def test_short_seat_has_its_roughness_on_its_frame_and_no_long_leader():
    sheet = sample_sheet()
    (sign,) = (item for item in main_items(sheet, "roughness") if item.target == (3, "round"))
    (frame,) = (item for item in main_items(sheet, "frame") if item.target == (3, "round"))
    box = shapely.MultiPoint([p for s in frame.shapes if isinstance(s, Line) and s.points[3:] for p in s.points]).bounds
    assert sign.words == ["Ra 0,8"] and box[0] < sign.tip[0] < box[2] and sign.tip[1] == pytest.approx(box[3])


def test_narrow_guide_has_its_roughness_on_its_diameters_line():
    steps = [{"d": 60, "length": 50}, {"role": "hub", "d": 45, "length": 70, "guide": True}, {"d": 40, "length": 50}]
    sheet = sheet_of({"step": steps, "drawing": {"scale": "1:1", "flip": False}})
    guide = next(step for step in sheet.shaft.steps if step.role == "guide")
    (sign,) = (item for item in main_items(sheet, "roughness") if guide.x < item.tip[0] < guide.end)
    assert sign.tip[0] == pytest.approx(diameter_x(sheet, f"⌀45{guide.fit}"))
    assert check_sheet(sheet) == []


def test_faces_are_measured_from_the_ends_and_not_through_lines_where_only_the_fit_changes():
    seat, seal = {"role": "bearing", "d": 40, "length": 23}, {"role": "seal", "d": 40, "length": 34}
    steps = [{"d": 36, "length": 51}, seal, seat, {"d": 50, "length": 90}]
    said = set(words(sheet_of({"step": steps, "drawing": {"flip": False}}).views[0]))
    assert {"51", "108", "23"} <= said and not {"85", "34"} & said


@pytest.mark.parametrize("seed", range(8))
def test_no_keyway_is_located_from_a_line_where_only_the_fit_changes(seed):
    sheet = sheet_of(random_job(seed))
    steps = sheet.shaft.steps
    lines = {round(sheet.axis(b.x), 2) for a, b in pairwise(steps) if a.d == b.d and not (a.cone or b.cone)}
    ends = {round(sheet.axis(x), 2) for s in steps if s.keyway for x in (*s.keyway_span, *s.keyway.full_section)}
    for item in (item for item in main_items(sheet, "dimension") if item.measure.kind == "horizontal"):
        first, second = (round(x, 2) for x, _ in item.measure.points[:2])
        assert not ({first, second} & lines and {first, second} & (ends - lines))


def test_seat_under_a_cut_out_has_its_diameter_and_coaxiality_on_its_section():
    sheet = sample_sheet("woodruff")
    assert "⌀20p6" not in words(sheet.views[0])
    assert {"⌀20p6", "⌀0,025"} <= set(words(sheet.of_kind("section")[0]))


def test_collars_diameter_keeps_out_of_its_neighbours_cross_hole():
    sheet = sheet_of(random_job(10))
    collar = next(step for step in sheet.shaft.steps if step.d == 67)
    ((view, item),) = ((view, item) for view in sheet.side_views for item in view.items if item.words == ["⌀67"])
    axis = sheet.axis_of(view)
    assert axis(collar.x) < item.measure.points[2][0] - view.origin[0] < axis(collar.end)


def test_hardened_zones_line_stops_short_of_the_datums_triangle():
    seat = {"role": "bearing", "d": 40, "length": 40}
    sheet = sheet_of(
        {"step": [{"d": 36, "length": 40}, seat | {"hardening": "induction"}, {"d": 50, "length": 60}, seat]}
    )
    zones = [s.points for item in main_items(sheet, "outline") for s in item.shapes if getattr(s, "pen", "") == "zone"]
    triangles = [shapely.Polygon(item.shapes[1].points) for item in main_items(sheet, "datum")]
    assert len(zones) >= 3 and shapely.MultiLineString(zones).distance(shapely.MultiPolygon(triangles)) > 0.5


def test_splines_centre_lines_overrun_the_outline_by_two_to_five():
    """Six teeth: the level axis leaves through a gap, the upright one through a tooth."""
    view = sheet_of(random_job(0)).of_kind("section")[0]
    (axes,) = (item.moved(-view.origin[0], -view.origin[1]) for item in view.items if item.kind == "axis")
    assert 2 <= axes.box[2] - 9 * view.scale <= 5 and 2 <= -axes.box[1] - 11 * view.scale <= 5


def test_requirement_is_not_broken_within_a_bracket():
    width = Label("не более 0,4 мм (b=12,").width + 1
    assert wrapped("не более 0,4 мм (b=12, 14).", width, 3.5) == ["не более", "0,4 мм (b=12, 14)."]


def test_worms_table_gives_its_lead():
    assert "31,416" in words(*sample_sheet("worm").of_kind("table"))  # π · 5 · 2


@pytest.mark.parametrize(("grade", "latin"), [("Ст5", "St5"), ("40ХН", "40KhN"), ("18ХГТ", "18KhGT")])
def test_english_sheet_spells_the_grade_in_latin_and_a_job_may_too(grade, latin):
    job = {"step": [{"d": 40, "length": 90}], "drawing": {"lang": "en"}}
    sheets = [sheet_of(job | {"material": {"grade": spelt}}) for spelt in (grade, latin)]
    assert all(any(said.startswith(f"Steel {latin} ") for said in words(*sheet.of_kind("form"))) for sheet in sheets)
    assert sheets[0].shaft.material.sigma_b == sheets[1].shaft.material.sigma_b


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_no_diameter_runs_through_a_cylinders_keyway(name):
    sheet = sample_sheet(name)
    keyways = [list(map(sheet.axis, step.keyway_span)) for step in sheet.shaft.steps if step.keyway and not step.cone]
    for item in main_items(sheet, "dimension"):
        if item.measure.kind == "vertical":
            assert not any(left < item.measure.points[2][0] < right for left, right in keyways), item.words


def test_thread_with_a_slot_has_its_designation_on_its_section():
    assert "M39×1,5-6g" in words(sample_sheet("bevel-pinion").of_kind("section")[0])


def test_outline_is_closed_where_a_face_groove_takes_the_whole_shoulder():
    steps = [{"d": 90, "length": 60}, {"d": 80, "length": 60, "left": "face-groove"}]
    sheet = sheet_of({"step": steps, "drawing": {"flip": False, "scale": "1:1"}})
    assert sheet.shaft.steps[1].left.b == 5
    drawn = shapely.MultiLineString([s.points for item in main_items(sheet, "outline") for s in item.shapes])
    assert drawn.buffer(0.01).contains(shapely.LineString([(50, 45), (60, 45), (60, 40)]))


def test_sheet_says_where_a_cones_keyway_has_its_depth():
    assert "Глубина паза на конусе дана в его среднем сечении." in words(*sample_sheet("conical-output").views)


def zone_pieces(sheet, sign):
    shapes = (shape for item in main_items(sheet, "outline") for shape in item.shapes)
    return [s.points for s in shapes if isinstance(s, Line) and s.pen == "zone" and sign * s.points[0][1] > 0]


@pytest.mark.parametrize("sign", [1, -1])
def test_hardened_zones_line_runs_from_the_face_to_the_fillet_on_both_sides(sign):
    """The splines run from 24 to 129, and end in a fillet of 2."""
    xs = [x for piece in zone_pieces(sample_sheet("splined"), sign) for x, _ in piece]
    assert (min(xs), max(xs)) == pytest.approx((24, 127), abs=2.1) and max(xs) < 127.01


@pytest.mark.parametrize(("at", "pieces"), [((3.5,), 2), ((20,), 2), ((20, 23), 2), ((20, 30), 3)])
def test_arrows_leave_a_zones_line_its_ends_and_no_crumb_between(at, pieces):
    arrows = [Item("frame", (arrowhead((x, 0), (x, 9)),), tip=(x, 0)) for x in at]
    zone = cleared([Item("outline", (line((0, 1), (50, 1), pen="zone"), Text(Label("1"), (0, 40)))), *arrows])[0]
    paths = [shape.points for shape in zone.shapes if isinstance(shape, Line)]
    assert len(paths) == pieces and {(0, 1), (50, 1)} <= {point for path in paths for point in path}


def test_threads_root_line_does_not_come_back_in_the_undercuts_fillet():
    """The root of M16×1.5 is 0.81 deep, and the undercut 1.15 with a fillet of 1."""
    steps = [{"d": 30, "length": 40}, {"role": "thread", "d": 16, "length": 30}]
    roots, _ = root_lines(sheet_of({"step": steps, "drawing": {"flip": False}}).shaft, Axis(4))
    assert len(roots) == 2 and all(root.points[0][0] > 4 * 42 for root in roots)


def test_detail_shows_no_more_of_a_land_than_the_step_has():
    """A lead-in of 5 leaves 1.5 of a collar of 6.5."""
    collar = {"d": 52, "length": 6.5, "left": "none", "right": {"kind": "lead-in", "c": 5}}
    steps = [{"d": 40, "length": 60, "right": "none"}, collar, {"d": 40, "length": 60, "left": "none"}]
    (detail,) = sheet_of({"step": steps, "drawing": {"flip": False}}).of_kind("detail")
    assert 5 < (detail.origin[0] - detail.outline_box[0]) / detail.scale < 6.5


@pytest.mark.parametrize("at", [10 + 0.5 * n for n in range(10)])
def test_cut_outs_wavy_edge_keeps_off_the_edge_of_a_groove(at):
    """The groove's edge is at 45."""
    seat = {
        "role": "bearing",
        "d": 50,
        "length": 50,
        "left": {"kind": "groove", "b": 5},
        "holes": [{"d": 4, "offset": at}],
    }
    shaft = complete_shaft(Job.model_validate({"step": [{"d": 60, "length": 40}, seat]}))[0]
    assert Outline(shaft, Axis(1)).wavy_edges.distance(shapely.LineString([(45, -25), (45, 25)])) > 0.5


def hollow(*steps, **bore):
    return sheet_of({"step": list(steps), "bore": {"d": 12} | bore, "drawing": {"flip": False, "scale": "1:1"}})


def test_outer_diameter_is_not_written_in_the_bore():
    sheet = hollow({"d": 36, "length": 50}, {"d": 42, "length": 40}, {"d": 36, "length": 50})
    (size,) = (item for item in main_items(sheet, "dimension") if item.words == ["⌀42"])
    assert min(abs(y) for _, y in size.texts[0].points) > 6


def test_boundary_between_fits_is_marked_outside_the_hatching():
    sheet = hollow({"d": 40, "length": 50, "fit": "k6"}, {"d": 40, "length": 50, "fit": "h10"})
    shapes = (shape for item in main_items(sheet, "outline") for shape in item.shapes if isinstance(shape, Line))
    marks = [s.points for s in shapes if all(x == pytest.approx(50) for x, _ in s.points)]
    assert len(marks) == 2 and all(abs(y) >= 20 - 1e-6 for mark in marks for _, y in mark)


def test_bores_depth_does_not_run_through_a_keyway():
    hub = {"role": "hub", "d": 45, "length": 60, "key": True}
    sheet = hollow({"d": 52, "length": 30}, hub, {"d": 40, "length": 60}, depth=60, side="left")
    assert "глубина 60" in words(sheet.views[0])
