"""Which sizes a sheet gives, and where, so that none can be taken for another."""

from itertools import combinations, pairwise
from math import cos, radians, sin

import pytest
import shapely
from sheets import sample, sample_sheet, sheet_of, words
from spoiling import codes, reworded, spoilt

from shaftcad.drawing.annotate.circular import angles
from shaftcad.drawing.annotate.lengths import turning_lengths
from shaftcad.drawing.annotate.scene import Scene
from shaftcad.drawing.axis import Axis
from shaftcad.drawing.distinct import give_letters
from shaftcad.drawing.outline import Outline
from shaftcad.drawing.section_scales import section_scales
from shaftcad.drawing.shapes import Arc, Fill, Label, Line
from shaftcad.drawing.wording import Wording
from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.spec import ShaftSpec

AS_TYPED = {"flip": False, "scale": "1:1"}
SEAT, HUB = {"role": "bearing", "d": 35, "length": 40}, {"role": "hub", "d": 40, "length": 60, "key": True}


def local(sheet, kind):
    main = sheet.views[0]
    return [item.moved(-main.origin[0], -main.origin[1]) for item in main.items if item.kind == kind]


def size(sheet, text):
    (item,) = (item for item in local(sheet, "dimension") if item.words[0] == text)
    return item


def twin_hubs(**second):
    return sheet_of({"step": [SEAT, HUB, {"d": 48, "length": 20}, HUB | second, SEAT], "drawing": AS_TYPED})


def test_identical_sections_share_a_letter_and_one_picture():
    sheet = twin_hubs(length=70)
    assert len(sheet.of_kind("section")) == 1
    assert [item.words for item in local(sheet, "cut")] == [["В"]] * 4
    assert not codes(sheet)


def test_sections_with_different_fits_stay_apart():
    assert len(twin_hubs(fit="k6").of_kind("section")) == 2


def test_shared_section_says_nothing_of_a_step_that_lacks_its_mark():
    sheet = twin_hubs()
    mark = next(item for item in sheet.items if item.kind == "cut")
    assert {"size-missing", "sign-missing"} <= codes(spoilt(mark, sheet=sheet))


def test_thin_step_has_no_larger_a_section_than_a_thick_one():
    for scales in section_scales([48, 42, 15], 1):
        assert 48 * scales[0] >= 42 * scales[1] >= 15 * scales[2]


@pytest.mark.parametrize("lengths", [(18, 30), (30, 18), (24, 60), (60, 24)])
def test_shared_detail_is_drawn_as_one_of_its_circles(lengths):
    first, second = (SEAT | {"length": length} for length in lengths)
    sheet = sheet_of({"step": [first, {"d": 44, "length": 9}, second], "drawing": AS_TYPED})
    (detail,) = sheet.of_kind("detail")
    circles = [item.shapes[0].centre for item in local(sheet, "detail") if isinstance(item.shapes[0], Arc)]
    assert detail.signs in [(1 if x > lengths[0] else -1, 1 if y > 0 else -1) for x, y in circles]


def chamfered(*sizes):
    steps = [{"d": 30 + 10 * n, "length": 50, "left": {"kind": "chamfer", "c": c}} for n, c in enumerate(sizes)]
    return [*steps, {"d": 100, "length": 30, "right": "none"}]


@pytest.mark.parametrize(
    ("scale", "common", "rare", "times"), [("1:1", 2.5, 1.6, 2), ("1:1", 2.5, 1, 1), ("1:2", 2, 0.6, 2)]
)
def test_two_chamfer_sizes_are_counted_only_if_one_is_drawn_twice_as_wide(scale, common, rare, times):
    said = words(sheet_of({"step": chamfered(*[common] * 3, rare, rare), "drawing": {"scale": scale}}).views[0])
    assert said.count(f"{rare}×45°".replace(".", ",")) == times


def test_small_chamfers_of_a_hollow_shaft_are_given_one_by_one():
    job = {"step": chamfered(2, 0.6, 0.6), "bore": {"d": 10}, "drawing": AS_TYPED}
    assert words(sheet_of(job).views[0]).count("0,6×45°") == 2


def bored(depth):
    steps = [{"d": 40, "length": 60}, {"d": 50, "length": 90}]
    return sheet_of({"step": steps, "bore": {"d": 12, "depth": depth}, "drawing": AS_TYPED})


def test_bores_depth_stands_inside_the_length_that_holds_it():
    inner, outer = (size(bored(45), text).measure.points[2][1] for text in ("45", "60"))
    assert outer < inner < -20


def test_bore_that_ends_in_line_with_a_shoulder_has_its_depth_in_words():
    sheet = bored(60)
    (note,) = (item for item in sheet.items if item.words == ["⌀12", "глубина 60"])
    assert not codes(sheet)
    assert "size-wrong" in codes(spoilt(note, reworded(note, "глубина 60", "глубина 50"), sheet=sheet))


def test_tapped_holes_chamfer_is_measured_within_the_end_face():
    """Table 2.2: the cone of 50 is 82 long, so its end is 41.8 across, and its hole is M16 with a pitch of 2."""
    cone = {"role": "end", "d": 50, "taper": True, "fastening": "hole"}
    sheet = sheet_of({"step": [{"d": 60, "length": 80, "left": "none"}, cone], "drawing": AS_TYPED})
    assert 8 < abs(size(sheet, "2×45°").measure.points[2][1]) < 41.8 / 2


@pytest.mark.parametrize("length", [110, 118])
@pytest.mark.parametrize(("fit", "text"), [({}, "⌀45h9"), ({"fit": "js8"}, "⌀45js8"), ({"fit": "none"}, "⌀45")])
def test_conical_end_has_limits_with_or_without_a_land(length, fit, text):
    cone = {"role": "end", "d": 45, "length": length, "taper": True} | fit
    sheet = sheet_of({"step": [{"d": 55, "length": 80}, cone], "drawing": {"limits": "field"}})
    assert text in words(sheet.views[0]) and not codes(sheet)


def test_bevel_pinions_crown_and_apex_are_measured_from_its_bearings_shoulder():
    """m = 3, z = 24, δ = 17.6°. The collar behind the teeth is 8 long, and the crown 2.7 from their back face."""
    assert sample("bevel-pinion")["step"][0]["gear"]["cone_angle"] == 17.6
    apex = 10.7 + 36 * cos(radians(17.6)) / sin(radians(17.6)) - 3 * sin(radians(17.6))
    sheet, text = sample_sheet("bevel-pinion"), f"{apex:.2f}**".replace(".", ",")
    assert size(sheet, "10,7").measure.points[1][0] == size(sheet, text).measure.points[1][0] == pytest.approx(44)
    item = next(item for item in sheet.items if text in item.words)
    assert "size-wrong" in codes(spoilt(item, reworded(item, text, "120**"), sheet=sheet))


def test_lengths_leave_no_row_empty():
    levels = [size(sample_sheet(), text).measure.points[2][1] for text in ("274", "113", "132", "55", "24", "82")]
    assert [level - levels[0] for level in levels] == pytest.approx([0, 7.5, 7.5, 15, 15, 15])


def test_no_number_stands_under_the_end_of_an_extension_line():
    steps = [{"d": 30, "length": 40}, {"d": 36, "length": 40}, {"d": 44, "length": 70}]
    text = size(sheet_of({"step": steps, "drawing": AS_TYPED}), "80").texts[0]
    assert shapely.Polygon(text.points).distance(shapely.LineString([(40, 0), (40, -200)])) > 1


def test_flank_roughness_is_outside_shallow_teeth():
    sheet = sample_sheet("input-pinion")
    (sign,) = (item for item in local(sheet, "roughness") if item.target.surface == "pitch")
    assert 3 < max(33 - sign.tip[0], sign.tip[0] - 89) < 16
    assert any(isinstance(shape, Line) and shape.pen == "extension" for shape in sign.shapes)


def test_keyways_offset_does_not_stand_over_a_collar():
    """The collar of the intermediate shaft runs from 74 to 84, and a 4 over it would be read as its width."""
    assert not 74 < size(sample_sheet("intermediate"), "4").texts[0].at[0] < 84


def test_seats_marks_stay_on_its_side_of_the_ring_groove():
    """The seat of the intermediate shaft runs from 162 to the groove at 195.5."""
    sheet = sample_sheet("intermediate")
    frames = [item for item in local(sheet, "frame") if item.target.step == len(sheet.shaft.steps) - 1]
    assert len(frames) == 2 and all(162 < frame.tip[0] < 195.5 for frame in frames)


def test_cones_diameter_ends_clear_of_the_next_steps_level():
    """The cone of 45 starts at a step of 55, from a fillet across which it is prolonged."""
    item = size(sample_sheet("conical-output"), "⌀45h9")
    heads = [shape.points[0][1] for shape in item.shapes if isinstance(shape, Fill)]
    assert abs(max(map(abs, heads)) - 27.5) > 1.5
    corners = [shape.points[-1] for shape in item.shapes if isinstance(shape, Line) and shape.pen == "thin"]
    assert all(pytest.approx((183, y)) in corners for y in (22.5, -22.5))


@pytest.mark.parametrize("start", [205, 250, 290])
def test_angle_that_opens_downward_has_its_number_on_a_shelf(start):
    """Along the arc it would hang under its dimension line."""
    pieces = angles((0, 0), start, 45, (0, 0), Label("45°"), (15, 30))
    assert pieces and all(piece.draw()[0].texts[0].angle == 0 for piece in pieces)


@pytest.mark.parametrize("start", [0, 170, 180, 350])
def test_narrow_angles_leader_cuts_neither_side(start):
    for (item,) in (piece.draw() for piece in angles((0, 0), start, 10, (0, 0), Label("10°"), (20, 30))):
        *sides, leader = (shapely.LineString(shape.points) for shape in item.shapes if isinstance(shape, Line))
        assert len(sides) == 2 and not any(leader.intersects(side) for side in sides)


@pytest.mark.parametrize(("length", "own"), [(40, False), (450, True)])
def test_thin_collar_is_not_left_as_the_difference_of_long_sizes(length, own):
    """By IT14 the collar would be 4 ± 1.05 between the short steps, and 4 ± 2.3 or worse between the long ones."""
    steps = [{"d": 40, "length": length}, {"role": "collar", "d": 52, "length": 4}, {"d": 42, "length": length}]
    sheet = sheet_of({"step": steps})
    assert ("4" in words(*sheet.side_views)) == own and not codes(sheet)


def test_undercuts_detail_shows_the_threads_root():
    """M30×2 is 1.083 deep."""
    detail = sample_sheet("conical-output").of_kind("detail")[1]
    thin = (s.points for s in detail.items[0].shapes if isinstance(s, Line) and s.pen == "thin" and not s.points[2:])
    assert [abs(a[1] - detail.origin[1]) / detail.scale for a, _ in thin] == pytest.approx([1.083], abs=0.001)


def test_short_seat_of_a_long_shaft_is_not_the_open_link():
    collar = {"role": "collar", "d": 44, "length": 15, "hardening": "induction"}
    steps = [SEAT | {"length": 14}, collar, SEAT | {"length": 16}, {"role": "seal", "d": 26, "length": 900}]
    sheet = sheet_of({"step": [*steps, {"role": "end", "d": 20, "length": 36}]})
    assert {"14", "15", "16"} <= set(words(*sheet.side_views)) and not codes(sheet)


def test_collar_to_which_a_pinion_passes_the_open_link_has_its_own_length():
    """As 556 − 199 − 130 − 223 it would be 4 ± 2.5."""
    pinion = {"role": "pinion", "length": 130, "gear": {"module": 4, "teeth": 21}}
    steps = [{"role": "hub", "d": 56, "length": 199}, {"role": "collar", "d": 67, "length": 4}, pinion]
    steps.append({"role": "hub", "d": 60, "length": 223})
    sheet = sheet_of({"step": steps, "drawing": {"flip": False}})
    assert {"4", "130", "556"} <= set(words(*sheet.side_views)) and not codes(sheet)


def test_seat_is_not_left_to_three_long_sizes():
    """As 446 − 24 − 407 it would be 15 ± 1.8."""
    rolled, seat = {"d": 22, "length": 407, "hardening": "rolling"}, {"role": "bearing", "d": 25, "length": 15}
    steps = [{"d": 15, "length": 24}, rolled, seat, {"d": 50, "length": 51}, {"d": 20, "length": 100}]
    assert "15" in words(*sheet_of({"step": steps, "drawing": {"flip": False}}).side_views)


def test_ring_groove_far_from_the_shoulder_is_placed_from_the_near_face():
    """From the far one, the 3 mm of metal beyond it would take a play of 3.3."""
    grooved = {"d": 32, "length": 888, "grooves": [{"d": 30, "b": 2, "offset": 883}]}
    sheet = sheet_of({"step": [{"d": 42, "length": 75}, grooved, {"d": 20, "length": 50}], "drawing": {"flip": False}})
    said = set(words(*sheet.side_views))
    assert "5" in said and "885" not in said and not codes(sheet)


def test_step_whose_ring_groove_leaves_a_thin_land_has_its_own_length():
    """As 660 − 620 the step would be 40 ± 1.9, and the land beyond the groove is 2."""
    grooved = {"d": 35, "length": 40, "grooves": [{"d": 33, "b": 2, "offset": 2}]}
    steps = [{"d": 30, "length": 620}, grooved, {"d": 50, "length": 60}]
    sheet = sheet_of({"step": steps, "drawing": {"flip": False}})
    assert {"38", "40"} <= set(words(*sheet.side_views)) and not codes(sheet)


def test_short_zone_and_its_short_offset_do_not_share_a_line():
    zoned = {"d": 50, "length": 60, "hardening": {"kind": "induction", "length": 4, "offset": 1}}
    sheet = sheet_of({"step": [zoned, {"d": 40, "length": 60}], "drawing": AS_TYPED})
    first, second = (size(sheet, text).measure.points[2][1] for text in ("≈4", "≈1"))
    assert abs(first - second) >= 7 and not codes(sheet)


@pytest.mark.parametrize(("before", "own"), [(440, False), (700, True)])
def test_play_grows_on_past_500_mm(before, own):
    """IT14 is 1.55 up to 500 and 2 from 630 to 800, so the collar would be 6 ± 1.55 or 6 ± 2."""
    steps = [{"d": 40, "length": before}, {"role": "collar", "d": 50, "length": 6}, {"d": 70, "length": 100}]
    assert ("6" in words(*sheet_of({"step": steps, "drawing": {"flip": False}}).side_views)) == own


def test_play_is_not_passed_on_where_no_step_can_take_it():
    """Were each 12 given, the last step would follow from all the others, as 12 ± 30."""
    shaft = complete_shaft(ShaftSpec.model_validate({"step": [{"d": 40 + i % 3, "length": 12} for i in range(140)]}))[0]
    wording = Wording("ru", "auto")
    stacked, short = turning_lengths(Scene(Outline(shaft, Axis(1)), wording, give_letters(shaft, wording), False))
    assert sum(high - low == 12 for low, high in stacked + short) < 10


def test_bore_as_deep_as_the_splines_are_long_has_its_depth_in_a_note():
    splines = {"role": "spline", "d": 36, "length": 77, "spline": {"length": 60}}
    bore = {"d": 5, "depth": 60, "side": "right"}
    sheet = sheet_of({"step": [{"d": 45, "length": 90}, splines], "bore": bore, "drawing": AS_TYPED})
    said = words(*sheet.side_views)
    assert said.count("60") == 1 and "глубина 60" in said and not codes(sheet)
    # The cut-out has taken the line across the splines' end, so their length starts at the root of 8×32×36.
    assert size(sheet, "60").measure.points[0] == pytest.approx((107, -16))


@pytest.mark.parametrize("scale", [0.5, 1, 2, 4])
def test_no_section_of_a_thinner_step_dwarfs_a_thicker_ones(scale):
    for diameters in combinations((15, 22, 24, 30, 45, 48, 90, 125), 3):
        for scales in section_scales(list(diameters), scale):
            on_paper = [d * each for d, each in zip(diameters, scales, strict=True)]
            assert all(thin <= 1.3 * thick for thin, thick in pairwise(on_paper))


def test_long_treated_step_gives_up_its_own_length_to_a_fitted_end():
    """As 1035 − 100 − 16 − 897 the end would be 22 ± 3.1."""
    rolled, seat = {"d": 18, "length": 897, "hardening": "rolling"}, {"role": "bearing", "d": 20, "length": 16}
    pinion = {"role": "pinion", "length": 100, "gear": {"module": 2, "teeth": 21}}
    sheet = sheet_of({"step": [pinion, seat, rolled, {"role": "end", "d": 15, "length": 22}]})
    said = set(words(*sheet.side_views))
    assert {"100", "16", "22"} <= said and "897" not in said and not codes(sheet)
