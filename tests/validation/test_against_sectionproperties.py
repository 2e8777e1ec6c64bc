"""Sections cut from the solid against sectionproperties, on outlines drawn here from the standards' sizes."""

import pytest
from pytest import approx
from sectionproperties.analysis import Section
from sectionproperties.pre.geometry import CompoundGeometry, Geometry
from shafts import shaft_of, step
from shapely import Point, box, union_all
from shapely.affinity import rotate

from shaftcad.geometry.sections import measure_section
from shaftcad.geometry.solid import build_solid


def disc(d):
    return Point(0, 0).buffer(d / 2, quad_segs=90)


def splines(teeth, inner_d, d, b):
    ribs = [rotate(box(-b / 2, 0, b / 2, d), 360 * n / teeth, origin=(0, 0)) for n in range(teeth)]
    return union_all([disc(inner_d), *ribs]) & disc(d)


KEYWAY = box(-7, 25 - 5.5, 7, 30)
CASES = {
    "keyway": (step("hub", 50, 80, key="parallel"), {}, disc(50) - KEYWAY),
    "two keyways": (step("hub", 50, 80, key={"count": 2}), {}, disc(50) - KEYWAY - rotate(KEYWAY, 180, origin=(0, 0))),
    "woodruff": (step("hub", 30, 80, key="woodruff"), {}, disc(30) - box(-4, 15 - 8, 4, 20)),
    "six splines": (step("spline", 34, 80), {}, splines(6, 28, 34, 7)),
    "eight splines": (step("spline", 50, 80), {}, splines(8, 46, 50, 9)),
    "cross hole": (step("free", 50, 80, holes=[{"d": 10}]), {}, disc(50) - box(-5, -30, 5, 30)),
    "bore": (step("free", 50, 80), {"bore": {"d": 30}}, disc(50) - disc(30)),
    "keyway and bore": (step("hub", 50, 80, key="parallel"), {"bore": {"d": 20}}, disc(50) - KEYWAY - disc(20)),
}


@pytest.mark.parametrize("name", CASES)
def test_area_and_moduli(name):
    given, tables, outline = CASES[name]
    pieces = [Geometry(piece) for piece in getattr(outline, "geoms", [outline])]
    section = Section((CompoundGeometry(pieces) if len(pieces) > 1 else pieces[0]).create_mesh(0, coarse=True))
    section.calculate_geometric_properties()
    ours = measure_section(build_solid(shaft_of(given, **tables)), 40, given["d"] / 2)
    assert ours.area == approx(section.get_area(), rel=2e-4)
    assert ours.w == approx(min(section.get_z()), rel=2e-4)
    assert ours.wk == approx(sum(section.get_ic()[:2]) / (given["d"] / 2), rel=2e-4)
