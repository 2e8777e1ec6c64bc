"""The three files, read back by other programs."""

import io
import os
import re
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdf
import pytest
from PIL import Image, ImageFilter
from sheets import SAMPLE_NAMES, sample, sample_sheet, sheet_of

from shaftcad.drawing.annotate.linear import Span, linear
from shaftcad.drawing.figures import cleared
from shaftcad.drawing.shapes import Label, Text, line
from shaftcad.drawing.sheet import Item, View
from shaftcad.drawing.writers.dxf import dxf_bytes
from shaftcad.drawing.writers.pdf import pdf_bytes
from shaftcad.drawing.writers.svg import svg_bytes

AWKWARD = "<b>&{\\P%%c^J\x07 軸 ñ"


def read(sheet):
    return ezdxf.read(io.StringIO(dxf_bytes(sheet).decode("utf-8")))


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_dxf_is_sound_and_its_dimensions_measure_what_they_say(name):
    doc = read(sample_sheet(name))
    report = doc.audit()
    assert (report.errors, report.fixes, doc.dxfversion, doc.units) == ([], [], "AC1021", 4)
    assert not doc.modelspace().query("TOLERANCE MULTILEADER ATTRIB")
    linear = [d for d in doc.modelspace().query("DIMENSION") if d.dimtype == 0]
    assert len(linear) > 12
    for dimension in linear:
        (text,) = dimension.get_geometry_block().query("MTEXT")
        shown = re.search(r"\d+(,\d+)?", text.text.removeprefix("\\A1;"))[0].replace(",", ".")
        assert dimension.get_measurement() * dimension.override().get("dimlfac") == pytest.approx(
            float(shown), abs=0.001
        )


def test_dxf_numbers_follow_an_edit_at_full_size_only():
    texts = {dimension.dxf.text for dimension in read(sample_sheet()).modelspace().query("DIMENSION")}
    assert {"%%c<>k6", "<>P9", "<>{\\H0.7x;\\S+0,2^ ;}", "0,5"} <= texts  # the last is in the 4:1 detail
    assert "1227" in {
        dimension.dxf.text for dimension in read(sample_sheet("conveyor")).modelspace().query("DIMENSION")
    }


def test_dxf_keeps_the_deviations_of_a_one_arrow_diameter():
    blocks = read(sample_sheet("intermediate")).blocks
    assert any("%%c42,5{\\H0.7x;\\S^ -0,25;}" in text.text for block in blocks for text in block.query("MTEXT"))


def test_pdf_is_true_scale_and_searchable():
    (page,) = pypdf.PdfReader(io.BytesIO(pdf_bytes(sample_sheet(), "Вал"))).pages
    assert [float(size) * 25.4 / 72 for size in page.mediabox[2:]] == pytest.approx([420, 297], abs=0.01)
    assert all(text in page.extract_text() for text in ("Вал ведомый", "60k6", "Сталь 45 ГОСТ 1050-2013"))


def test_users_text_stays_text():
    sheet = sheet_of(sample("woodruff") | {"part": {"name": AWKWARD}, "drawing": {"requirements": [AWKWARD]}})
    root = ElementTree.fromstring(svg_bytes(sheet, "<script>"))
    assert (root.get("width"), root.get("height")) == ("420mm", "297mm")
    assert {element.tag.split("}")[1] for element in root.iter()} == {
        "svg",
        "defs",
        "title",
        "rect",
        "g",
        "path",
        "text",
    }
    assert "<b>&{\\P%%c^J" in "".join(root.itertext())
    visible = [element.text for element in root.iter() if element.get("fill-opacity") == "1"]
    assert set(visible) == {"軸", "ñ"}  # letters outside our alphabet fall back to an ordinary font
    assert any(text.dxf.text.startswith("<b>&{\\P%%%%%%c^ J") for text in read(sheet).modelspace().query("TEXT"))
    assert "%%c^J" in pypdf.PdfReader(io.BytesIO(pdf_bytes(sheet, "x"))).pages[0].extract_text()


def test_same_job_gives_the_same_bytes():
    first, second = (sheet_of(sample("splined")) for _ in range(2))
    assert dxf_bytes(first) == dxf_bytes(second)
    assert svg_bytes(first, "") == svg_bytes(second, "")


def test_librecad_draws_what_our_pdf_shows(program, tmp_path):
    sheet = sample_sheet("conical-output")
    (tmp_path / "ours.pdf").write_bytes(pdf_bytes(sheet, ""))
    (tmp_path / "theirs.dxf").write_bytes(dxf_bytes(sheet))
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    command = [program("librecad"), "dxf2pdf", "-a", "-k", "-p", "420x297", "theirs.dxf"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True, timeout=120)
    ink, near = {}, {}
    for name in ("ours", "theirs"):
        command = [program("pdftoppm"), "-gray", "-png", "-scale-to-x", "1680", "-scale-to-y", "1188", "-singlefile"]
        subprocess.run([*command, f"{name}.pdf", name], cwd=tmp_path, check=True)
        with Image.open(tmp_path / f"{name}.png") as picture:
            gray = picture.convert("L").crop((4, 4, 1676, 1184))  # the paper's edge is half off the page
        ink[name], near[name] = np.array(gray) < 200, np.array(gray.filter(ImageFilter.MinFilter(11))) < 200
    # Within 1.25 mm, since LibreCAD's letters are upright and its hatching is denser.
    assert (ink["ours"] & near["theirs"]).sum() > 0.99 * ink["ours"].sum()
    assert (ink["theirs"] & near["ours"]).sum() > 0.99 * ink["theirs"].sum()


def test_dimension_that_is_redrawn_keeps_clear_of_the_text_that_broke_its_extension_line():
    (size,) = linear(Span((100, 100), (140, 100), False, Label("40"), 40), 150, 120, 0).draw()
    items = cleared([size, Item("note", (Text(Label("across"), (100, 120)),))])
    space = read(replace(sample_sheet(), views=(View("main", tuple(items)),))).modelspace()
    (dimension,), (piece,) = space.query("DIMENSION"), space.query("LINE")
    assert dimension.get_measurement() == pytest.approx(40)
    assert dimension.dxf.defpoint2.y > 123.5 and dimension.dxf.defpoint3.y == 100
    assert sorted((piece.dxf.start.y, piece.dxf.end.y)) == pytest.approx([100, 119.4], abs=0.2)


def test_short_hardened_zone_is_still_dash_dot():
    zone = line((100, 100), (104, 100), pen="zone")
    space = read(replace(sample_sheet(), views=(View("main", (Item("outline", (zone,)),)),))).modelspace()
    assert [e.dxf.linetype for e in space.query("LINE")] == ["Continuous"] * 3
