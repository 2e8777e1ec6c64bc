"""The geometry tables: the laws that their cells obey, and each misprint of the manual that they correct."""

import csv
from itertools import pairwise
from math import radians, sqrt, tan
from pathlib import Path

import pytest
from pytest import approx

from shaftcad.analysis import factors
from shaftcad.geometry import standards as std
from shaftcad.geometry.bearings import find_bearing
from shaftcad.geometry.findings import InputError
from shaftcad.geometry.table import FOLDER, series


def rises(values):
    return all(a <= b for a, b in pairwise(values))


@pytest.mark.parametrize("path", sorted((*FOLDER.glob("*.csv"), *factors.FOLDER.glob("*.csv"))), ids=lambda p: p.stem)
def test_a_table_names_its_source_and_has_whole_rows_and_gapless_bands(path: Path):
    lines = path.read_text(encoding="utf-8").splitlines()
    head, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    assert lines[0].startswith("#")
    assert {len(row) for row in rows} == {len(head)}
    if "d_to" in head:
        tops = [float(row[head.index("d_to")]) for row in rows]
        assert tops == sorted(set(tops))
        if "d_over" in head:
            assert [float(row[head.index("d_over")]) for row in rows[1:]] == tops[:-1]


def test_normal_sizes_follow_the_forty_step_series():
    sizes = [row["size"] for row in std.NORMAL_SIZES if row.text("use") == "any"]
    expected = [12 if n == 44 else 10 ** (n / 40) for n in range(20, 120)]  # GOST 6636 rounds 12.5 down
    assert sizes == approx(expected, rel=0.035)
    assert [row["size"] for row in std.NORMAL_SIZES if row.text("use") == "bore"] == [35, 55, 65, 70]


def test_a_conical_end_tapers_one_in_ten_and_its_threads_fit():
    for row in std.CONICAL_ENDS:
        assert row["d_mean"] == approx(row["d"] - 0.05 * row["l2"])
        assert row["hole_d"] < row["thread_d"] < row["d"] - 0.1 * row["l2"]
        assert row["l3"] < row["l4"] < row["l2"] < row["l1"]
        key, end = std.PARALLEL_KEYS.exact("b", row["b"]), std.CYLINDRICAL_ENDS.exact("d", row["d"])
        assert [row[name] for name in ("h", "t1", "t2")] == [key[name] for name in ("h", "t1", "t2")]
        assert (row["l1"], row["l2"]) == (end["length_long"], end["length_short"])


def test_a_key_goes_under_its_hub_with_a_little_clearance():
    for row in (*std.PARALLEL_KEYS, *std.WOODRUFF_KEYS):
        assert 0.19 < row["t1"] + row["t2"] - row["h"] < 0.41


def test_a_woodruff_keys_working_length_is_within_its_chord():
    for row in std.WOODRUFF_KEYS:
        assert row["l"] == approx(0.95 * row["disc"], abs=0.051)
        assert row["l"] < 2 * sqrt(row["h"] * (row["disc"] - row["h"]))


def test_sizes_grow_with_the_diameter():
    growing = (std.SHOULDERS, std.FILLETS, std.LEAD_INS, std.GRINDING_GROOVES, std.PARALLEL_KEYS, std.CONICAL_ENDS)
    for table in (*growing, std.COAXIALITY, std.PERPENDICULARITY, std.GRADES, std.UNDERCUTS):
        assert all(rises(table.column(name)) for name in table.rows[0].cells), table.title


@pytest.mark.parametrize(("table", "first"), [(std.COAXIALITY, 8), (std.PERPENDICULARITY, 3)])
def test_geometric_tolerances_climb_the_preferred_series(table, first):
    """GOST 24643: one place for each band of size, two for each degree."""
    ladder = [3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 40, 50, 60, 80, 100, 120, 160]
    for band, row in enumerate(table):
        for degree in (name for name in row.cells if name.isdigit()):
            assert row[degree] == ladder[ladder.index(first) + band + 2 * (int(degree) - 5)]


def test_a_centre_holes_depths_follow_from_its_cones():
    for row in std.CENTRE_HOLES:
        assert row["depth_A"] == approx((row["cone_d"] - row["pilot_d"]) / 2 / tan(radians(30)), abs=0.011)
        guard = (row["guard_d"] - row["cone_d"]) / 2 * tan(radians(30))
        assert row["depth_B"] == approx(row["depth_A"] + guard, abs=0.011)


def test_a_steels_strengths_stand_in_their_usual_ratios():
    for row in std.STEELS:
        assert 0.42 < row["sigma_1"] / row["sigma_b"] < 0.48
        assert 0.54 < row["tau_1"] / row["sigma_1"] < 0.6
        assert row["psi_tau"] == approx(row["psi_sigma"] - 0.05)
        assert row["psi_sigma"] == approx((0.02 + 2e-4 * row["sigma_b"]) / 2, abs=0.0051)


def test_a_bearings_designation_gives_its_bore():
    for row in std.BEARINGS:
        code = int(row.text("gost").rstrip("А")[-2:])
        assert row["d"] == {2: 15, 3: 17}.get(code, 5 * code)
    assert find_bearing("7208A") == find_bearing("7208А")


def test_a_band_takes_its_upper_bound_and_refuses_what_lies_outside():
    assert (std.PARALLEL_KEYS.band(50)["b"], std.PARALLEL_KEYS.band(50.1)["b"]) == (14, 16)
    assert std.GRINDING_GROOVES.band(50)["b"] == 3
    for size in (10, 130.5):
        with pytest.raises(InputError, match="over 10 up to 130"):
            std.PARALLEL_KEYS.band(size)


def test_the_manuals_misprints_are_corrected():
    assert [std.CONICAL_ENDS.exact("d", 36)[name] for name in ("hole_d", "l3", "l4")] == [12, 20, 22.3]
    assert [std.CONICAL_ENDS.exact("d", 90)[name] for name in ("hole_d", "l3", "l4")] == [30, 44, 47.9]
    assert std.SHOULDERS.band(85)["r"] == 4
    assert {22, 220} < set(series("key_length"))
    assert std.WOODRUFF_KEYS.band(20)["t1"] == 5.5
    assert std.SURFACES.named("surface", "seal").text("field") == "h10"
    assert std.SURFACES.named("surface", "hub_bevel").text("field_reversing") == "t6"
    assert std.KEYWAY_DEPTHS.column("deviation") == [0.1, 0.2, 0.3]
    assert (std.COAXIALITY.band(18)["7"], std.COAXIALITY.band(19)["7"]) == (20, 25)
    assert (std.PERPENDICULARITY.band(25)["8"], std.PERPENDICULARITY.band(26)["8"]) == (16, 20)
