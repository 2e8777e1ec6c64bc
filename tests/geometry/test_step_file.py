"""The STEP file, read back by the kernel and by an independent parser."""

import cadquery as cq
import pytest
from shafts import example, spec_of
from steputils import p21

from shaftcad.geometry.rules import complete_shaft
from shaftcad.geometry.solid import build_solid
from shaftcad.geometry.step_file import step_bytes, step_string


@pytest.fixture(scope="module")
def solid():
    return build_solid(complete_shaft(spec_of(example()))[0])


def test_it_reads_back_as_the_same_solid(solid, tmp_path):
    (tmp_path / "shaft.step").write_bytes(step_bytes(solid, "Вал ведомый"))
    [read] = cq.importers.importStep(str(tmp_path / "shaft.step")).solids().vals()
    assert read.isValid()
    assert read.Volume() == pytest.approx(solid.Volume(), rel=1e-7)


@pytest.mark.parametrize("name", ["Вал ведомый", "O'Neil's shaft (2); /* #1 */", "⌀50 × 2", "Вал " * 49 + "1"])
def test_the_name_survives(solid, name):
    parsed = p21.loads(step_bytes(solid, name).decode("ascii"))
    entities = [instance.entity for instance in parsed if p21.is_simple_entity_instance(instance)]
    assert [entity.params[:2] for entity in entities if entity.name == "PRODUCT"] == [(name, name)]
    assert parsed.header["FILE_NAME"].params[0] == name


def test_text_is_spelt_as_iso_10303_21_asks():
    assert step_string("a\\b'c\n Я 😀") == r"a\\b\X2\0027\X0\c \X2\042F\X0\ \X4\0001F600\X0" + "\\"
