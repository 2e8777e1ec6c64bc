"""assembly.step as another program would read it."""

from itertools import combinations
from math import pi

import cadquery as cq
import pytest
from random_briefs import random_brief

from shaftcad.app import Job, build
from shaftcad.app.kernel import solid_of
from shaftcad.geometry.assembly.solids import assembly_step, named_solids


def read_back(data, folder):
    """Each part's solid and colour, by its name."""
    (folder / "read.step").write_bytes(data)
    whole = cq.Assembly.importStep(str(folder / "read.step"))
    return {part.name: (part.obj.moved(part.loc), part.color) for part in whole.children}


def assert_sound(parts):
    for name, (solid, colour) in parts.items():
        assert solid.isValid() and len(solid.Solids()) == 1 and solid.Volume() > 0 and colour, name
    boxes = {name: solid.BoundingBox() for name, (solid, _) in parts.items()}
    for first, second in combinations(parts, 2):
        if min(boxes[first].xmax, boxes[second].xmax) - max(boxes[first].xmin, boxes[second].xmin) > 1e-4:
            assert parts[first][0].intersect(parts[second][0]).Volume() < 1e-3, (first, second)


def test_the_command_writes_named_coloured_parts(tables, tmp_path):
    result = build(Job.model_validate(tables("output-shaft")), tmp_path, "assembly,json", "ru")
    assert not [finding for finding in result.findings if finding.code.startswith(("sheet", "assembly"))]
    assert all((tmp_path / f"assembly.{kind}").stat().st_size for kind in ("dxf", "svg", "pdf"))
    parts = read_back((tmp_path / "assembly.step").read_bytes(), tmp_path)
    assert_sound(parts)
    assert set(parts) == {
        "Вал ведомый",
        "Колесо зубчатое",
        "Кольцо распорное",
        "Подшипник 212 ГОСТ 8338-75 (1)",
        "Подшипник 212 ГОСТ 8338-75 (2)",
        "Шпонка 18×11×50 ГОСТ 23360-78",
        "Шпонка 14×9×70 ГОСТ 23360-78",
    }
    assert len({colour.toTuple() for _, colour in parts.values()}) == 5
    assert parts["Шпонка 18×11×50 ГОСТ 23360-78"][0].Volume() == pytest.approx((32 * 18 + pi * 81) * 11)


def keyed(job, steps, **key):
    for number in steps:
        job["step"][number]["key"] = key
    return job


CASES = {
    "woodruff": lambda read: read("woodruff"),
    "cone": lambda read: read("conical-output"),
    "open": lambda read: keyed(read("output-shaft"), [5], open=True),
    "double": lambda read: keyed(read("output-shaft"), [1, 5], count=2),
    "disc": lambda read: keyed(read("output-shaft"), [5], cutter="disc", open=True),
    "up": lambda read: read("output-shaft") | {"bore": {"d": 12}},
    "bevel": lambda read: random_brief(11),
    "worm": lambda read: random_brief(14),
}


@pytest.mark.parametrize("case", CASES)
def test_no_two_parts_interfere(tables, assembled, tmp_path, case):
    assembly = assembled(CASES[case](tables))
    assert not assembly.findings
    assert assembly.shaft.keyways_up or case != "up"
    parts = read_back(assembly_step(named_solids(assembly, solid_of(assembly.shaft), "Shaft", "en"), "Unit"), tmp_path)
    assert len(parts) == 1 + len(assembly.rings) + sum(key.step.keyway.count for key in assembly.keys)
    assert_sound(parts)


def test_an_odd_name_stays_a_name(tmp_path):
    name = "it's @1@ \\X2\\ '); Вал"
    assert list(read_back(assembly_step([("shaft", name, cq.Solid.makeBox(1, 1, 1))], "@1@'"), tmp_path)) == [name]
