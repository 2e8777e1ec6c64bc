"""Solids that are modelled here by hand, as another program's user would, and then imported."""

import math
import tomllib

import cadquery as cq
import pytest
from OCP.BRepBuilderAPI import BRepBuilderAPI_NurbsConvert
from OCP.ShapeCustom import ShapeCustom
from OCP.ShapeUpgrade import ShapeUpgrade_ShapeDivideClosed
from round_trips import moved, round_trip

from shaftcad.app import InputError, build, parse_job
from shaftcad.app.importing import imported
from shaftcad.geometry.step_file import step_bytes


def turned(*points):
    return cq.Workplane().polyline(points).close().revolve(360, (0, 0, 0), (1, 0, 0))


def slot(x, length, b, floor, turn=0):
    cutter = cq.Workplane(origin=(x + length / 2, 0, floor)).slot2D(length, b).extrude(50)
    return cutter.rotate((0, 0, 0), (1, 0, 0), turn)


def plain():
    """⌀30×40, ⌀41.5×60, ⌀30×50."""
    return turned((0, 0), (0, 15), (40, 15), (40, 20.75), (100, 20.75), (100, 15), (150, 15), (150, 0))


@pytest.fixture(scope="module")
def model():
    """Chamfer 2, ⌀30×40, R1.5, ⌀41.5×60 with a keyway, a cone to ⌀32, ⌀28×50 with a ring groove and a cross hole."""
    rest = [(40, 20.75), (100, 20.75), (120, 16), (120, 14), (160, 14), (160, 13.3), (161.6, 13.3), (161.6, 14)]
    body = turned((0, 0), (0, 13), (2, 15), (40, 15), *rest, (170, 14), (170, 4), (150, 4), (150, 0))
    body = body.edges(cq.selectors.BoxSelector((39, -16, -16), (41, 16, 16), boundingbox=True)).fillet(1.5)
    drill = cq.Workplane("XZ", origin=(135, 30, 0)).circle(2.5).extrude(60)
    return body.cut(slot(50, 40, 12, 15.75)).cut(drill).findSolid().Solids()[0]


def tables_of(data):
    made = imported(data if isinstance(data, bytes) else step_bytes(data, "part"), "part", "en")
    return made, tomllib.loads(made.text)


def in_halves(solid):
    divider = ShapeUpgrade_ShapeDivideClosed(solid.wrapped)
    divider.SetNbSplitPoints(1)
    divider.Perform()
    return cq.Shape.cast(divider.Result())


def in_unit(solid, factor, unit):
    text = step_bytes(solid.scale(1 / factor), "part")
    assert b"SI_UNIT(.MILLI.,.METRE.)" in text
    return text.replace(b"SI_UNIT(.MILLI.,.METRE.)", unit)


def in_inches(solid):
    text = in_unit(solid, 25.4, b"@").replace(b"LENGTH_UNIT() NAMED_UNIT(*) @", b"@")
    text = text.replace(b"@", b"CONVERSION_BASED_UNIT('INCH',#900001) LENGTH_UNIT() NAMED_UNIT(#900003)")
    head, end, tail = text.rpartition(b"ENDSEC;")
    inch = (
        b"#900001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#900002);\n"
        b"#900002 = ( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) );\n"
        b"#900003 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n"
    )
    return head + inch + end + tail


def in_assembly(solid, folder):
    whole = cq.Assembly(name="unit").add(solid, name="shaft", loc=cq.Location((5, 70, -20), (0, 0, 1), 30))
    whole.export(str(folder / "unit.step"))
    return (folder / "unit.step").read_bytes()


EXPORTERS = {
    "as it is": lambda solid, _: solid,
    "in halves": lambda solid, _: in_halves(solid),
    "splines": lambda solid, _: cq.Shape.cast(BRepBuilderAPI_NurbsConvert(solid.wrapped, True).Shape()),
    "revolutions": lambda solid, _: cq.Shape.cast(ShapeCustom.ConvertToRevolution_s(solid.wrapped)),
    "metres": lambda solid, _: in_unit(solid, 1000, b"SI_UNIT($,.METRE.)"),
    "inches": lambda solid, _: in_inches(solid),
    "in an assembly": in_assembly,
}


@pytest.mark.parametrize("exporter", EXPORTERS)
def test_any_exporter_gives_the_sizes_that_were_modelled(model, exporter, tmp_path):
    placed = model.rotate((0, 0, 0), (1, 2, 3), 25).translate((100, -40, 7))
    made, tables = tables_of(EXPORTERS[exporter](placed, tmp_path))
    first, hub, cone, last = tables["step"]
    assert [(step["d"], step["length"]) for step in tables["step"]] == [(30, 40), (41.5, 60), (41.5, 20), (28, 50)]
    assert first["left"] == {"kind": "chamfer", "c": 2, "angle": 45}
    assert first["right"] == {"kind": "fillet", "r": 1.5}
    assert (hub["left"], hub["right"], last["left"], last["right"]) == ("none",) * 4
    assert hub["key"] == {"b": 12, "h": 8, "t1": 5, "length": 40, "offset": 10}
    assert cone["cone"] == {"small_d": 32, "apex": "right"}
    assert last["grooves"] == [{"kind": "ring", "offset": 40, "d": 26.6, "b": 1.6}]
    assert last["holes"] == [{"d": 5, "offset": 15}]
    assert tables["ends"] == {"left": "none", "right": {"kind": "bore", "d": 8, "depth": 20, "flat": True}}
    assert made.lost == ()
    assert made.rebuilt_volume == pytest.approx(model.Volume(), rel=1e-4)


def test_an_imported_shaft_gets_a_clean_sheet_and_warnings_for_odd_sizes(model):
    made, _ = tables_of(model)
    result = build(parse_job(made.text), None, "svg")
    assert [finding.code for finding in result.findings if finding.severity == "error"] == []
    assert "size-not-standard" in [finding.code for finding in made.findings]
    assert "1:2,105" in [word for item in result.sheet.items for word in item.words]  # 20 / (41.5 - 32)
    assert made.text.count("# The role is a guess.") == 4


def test_the_rules_add_nothing_to_a_plain_model():
    made, tables = tables_of(plain().findSolid())
    assert build(parse_job(made.text), None, ()).volume == pytest.approx(math.pi * (15**2 * 90 + 20.75**2 * 60))
    assert [step["role"] for step in tables["step"]] == ["bearing", "free", "bearing"]


def test_two_keyways_on_one_cylinder_part_it_and_their_angle_is_reported():
    solid = turned((0, 0), (0, 20), (150, 20), (150, 0)).cut(slot(10, 40, 12, 15)).cut(slot(90, 50, 12, 15, 90))
    made, tables = tables_of(solid.findSolid())
    found = [(step["length"], step["key"]["offset"], step["key"]["length"]) for step in tables["step"]]
    assert found == [(70, 10, 40), (80, 20, 50)]
    assert "keyways-turned" in [finding.code for finding in made.findings]


def test_a_milled_flat_is_named_face_by_face_and_its_volume_is_reported():
    made, tables = tables_of(plain().cut(cq.Workplane(origin=(70, 0, 28)).box(20, 50, 20)).findSolid())
    assert len(tables["step"]) == 3
    assert sorted(str(face).split(": ")[1].split(",")[0] for face in made.lost) == [
        "x 60 to 60",
        "x 60 to 80",
        "x 80 to 80",
    ]
    segment = 20.75**2 * math.acos(18 / 20.75) - 18 * math.sqrt(20.75**2 - 18**2)
    assert made.rebuilt_volume - made.volume == pytest.approx(20 * segment, rel=1e-3)
    assert not made.ok
    assert all(str(face) in made.text for face in made.lost)


def test_a_rounded_edge_is_named_and_left_sharp():
    made, tables = tables_of(plain().faces(">X").edges().fillet(2).findSolid())
    [face] = made.lost
    assert "turned: x 148 to 150" in str(face)
    assert (tables["step"][2]["length"], tables["step"][2]["right"]) == (50, "none")


def test_modelled_teeth_are_named_and_their_blank_is_kept():
    gaps = cq.Workplane("YZ", origin=(40, 0, 0)).polarArray(20.75, 0, 360, 12).circle(3).extrude(60)
    made, tables = tables_of(plain().cut(gaps).findSolid())
    assert [step["d"] for step in tables["step"]] == [30, 41.5, 30]
    assert len(made.lost) >= 12


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda good: b"solid shaft\nendsolid", "not a STEP file"),
        (lambda good: b"", "not a STEP file"),
        (lambda good: good[: len(good) // 2], "damaged"),
        (lambda good: b"\n".join(row for row in good.split(b"\n") if not row.startswith(b"#22 ")), "damaged"),
        (lambda good: step_bytes(cq.Solid.makeBox(10, 20, 30), "box"), "not a shaft"),
        (
            lambda good: step_bytes(cq.Workplane().box(80, 60, 10).faces(">Z").hole(12).findSolid(), "plate"),
            "not a shaft",
        ),
        (lambda good: step_bytes(cq.Solid.makeSphere(20, angleDegrees1=-90), "ball"), "not a shaft"),
        (lambda good: step_bytes(plain().union(plain().translate((0, 90, 0))).val(), "two"), "2 solids"),
        (lambda good: step_bytes(plain().findSolid().scale(0.1), "tiny"), "unit"),
    ],
)
def test_what_is_not_one_sound_shaft_is_refused(spoil, words):
    with pytest.raises(InputError, match=words):
        imported(spoil(step_bytes(plain().findSolid(), "part")), "part", "en")


# Between them: splines, a Woodruff seat, slots for washers, open keyways, cones, a bevel blank, a bore.
@pytest.mark.parametrize("seed", [1, 3, 6, 17, 29, 45, 53, 98])
def test_a_seeded_shaft_comes_back_with_its_steps_and_keyways(seed):
    faults, difference = round_trip(seed)
    assert (faults, difference < 0.05) == ([], True)


def test_the_axis_is_found_in_any_position():
    for seed in range(5):
        _, tables = tables_of(moved(plain().findSolid(), seed))
        assert [step["length"] for step in tables["step"]] in ([40, 60, 50], [50, 60, 40])
