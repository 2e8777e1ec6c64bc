"""The note, read back from its DOCX and its PDF."""

import io
import json
import math
import re
import subprocess
import tomllib
from functools import cache
from pathlib import Path

import docx
import pytest
from docx.oxml.ns import qn
from shafts import example, load, loaded_job, mount, step

from shaftcad.app import InputError, Job, build
from shaftcad.app.cli import run

SAMPLES = Path(__file__).parents[2] / "samples"


def sample(name, **tables):
    return tomllib.loads((SAMPLES / f"{name}.toml").read_text(encoding="utf-8")) | tables


def weak():
    job = example() | {"check": {"s": 6, "s_yield": 8, "crushing": 100, "slope": 1e-5}}
    job["duty"] |= {"life": 1e7, "reversing": True}
    return job


RAW = {
    "step": [step("bearing", 40, 20), step("free", 48, 160, holes=[{"d": 6}]), step("bearing", 40, 20)],
    "load": [load(60, (500, -3000, 0), (200, 30, -40)), load(140, (0, 0, 1500), (-200, -10, 25))],
}
JOBS = {
    "example": (example() | {"reliability": {}}, "ru"),
    "worm": (sample("worm", check={"method": "gost-25.504", "shear": True}), "ru"),
    "splined": (sample("splined", check={"method": "chernavsky", "moduli": "handbook"}), "en"),
    "conical": (sample("conical-output", check={"method": "ivanov", "moduli": "handbook"}, reliability={}), "en"),
    "designed": (sample("output-shaft-brief"), "en"),
    "weak": (weak(), "en"),
    "raw": (RAW, "en"),
    "random": (loaded_job(3), "en"),
    "unloaded": ({"step": RAW["step"], "mount": [mount("bearing", 10)]}, "en"),
}


@cache
def built(name):
    job, lang = JOBS[name]
    return build(Job.model_validate(job), None, ["note"], lang)


def opened(result):
    return docx.Document(io.BytesIO(result.files["note.docx"]))


def words(result):
    return "\n".join(paragraph.text for paragraph in opened(result).paragraphs).replace("\u00a0", " ")


def linear(element):
    """OMML as a line that a calculator would take, wherever it holds only numbers."""

    def part(name):
        return linear(element.find(qn(f"m:{name}")))

    match element.tag.rpartition("}")[2]:
        case "t":
            return element.text.replace("\u200b", "")
        case "f":
            return f"(({part('num')})/({part('den')}))"
        case "sSup":
            return f"({part('e')})**({part('sup')})"
        case "sSub":
            return f"{part('e')}_{part('sub')}"
        case "rad":
            return f"({part('e')})**(1/{part('deg') or 2})"
        case "d":
            return "abs" * (element.find(f".//{qn('m:begChr')}").get(qn("m:val")) == "|") + f"({part('e')})"
    return "".join(map(linear, element))


def equations(result):
    """A broken equation repeats its equals sign, which joins it up again."""
    lines = "\n".join(map(linear, opened(result).element.body.iter(qn("m:oMath")))).replace("=\n=", "=")
    return lines.translate(str.maketrans({"−": "-", "·": "*", ",": ".", "\u00a0": " "})).splitlines()


CALCULATOR = {
    "π": math.pi,
    "abs": abs,
    "lg": math.log10,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    **dict.fromkeys(("tg", "tan"), lambda angle: math.tan(math.radians(angle))),
    **dict.fromkeys(("arctg", "arctan"), lambda ratio: math.degrees(math.atan(ratio))),
}
NUMBER = re.compile(r"\s*(-?\d+(?:\.\d+)?)")


def last_place(printed):
    """Zeros that end a whole number may stand for dropped figures; those after the point are never printed."""
    whole, _, decimals = printed.lstrip("-").partition(".")
    if not float(printed):
        return 0.1
    leading = math.floor(math.log10(abs(float(printed))))
    return min(10.0 ** (-len(decimals) if decimals else len(whole) - len(whole.rstrip("0"))), 10.0 ** (leading - 2))


def redo(result):
    """Redoes every substitution and every comparison, and counts the former."""
    count = 0
    for line in equations(result):
        chain, sign, limit = [*re.split("([≥≤<>])", line), "", ""][:3]
        sides = chain.split("=")
        if len(sides) == 4 and "∞" not in chain:
            value, printed = eval(sides[2].replace("°", ""), dict(CALCULATOR)), NUMBER.match(sides[3])[1]
            capped = {"N": 0.1, "Н": 0.1, "N*m": 0.01, "Н*м": 0.01, "h": 1, "ч": 1}.get(sides[3].split()[-1], 0)
            assert abs(value - float(printed)) <= 0.50001 * max(last_place(printed), capped), line
            count += 1
        if sign and "∞" not in sides[-1]:
            a, b = (float(NUMBER.match(side)[1]) for side in (sides[-1], limit.split("=")[1]))
            assert {"≥": a >= b, "≤": a <= b, "<": a < b, ">": a > b}[sign], line
    return count


@pytest.mark.parametrize("name", [name for name in JOBS if name != "unloaded"])
def test_every_substitution_gives_its_printed_result(name):
    assert redo(built(name)) > 50


@pytest.mark.parametrize("name", ["example", "worm", "weak", "raw", "random"])
def test_the_moments_worked_out_are_those_that_the_stresses_use(name):
    worked = [float(NUMBER.match(line.split("=")[-1])[1]) for line in equations(built(name)) if line.startswith("M=")]
    used = [section.bending.value for section in built(name).verification.sections if section.bending.value]
    assert worked[-len(used) :] == pytest.approx(used, rel=1e-3, abs=0.006)


def test_equilibrium_is_shown_in_both_planes():
    assert [line.split("=")[-1] for line in equations(built("raw")) if line.startswith("ΣF")] == ["0 N"] * 2


def chapters(result):
    return [p.text.lstrip("0123456789 ") for p in opened(result).paragraphs if p.style.name == "Heading 1"]


def test_the_chapters_in_english():
    assert chapters(built("conical")) == [
        *("Input data", "Design of the shaft", "Loads and reactions", "Strength", "Bearings", "Joints"),
        *("Stiffness", "Reliability", "Summary and conclusion", "Sources"),
    ]
    assert "Reliability" not in chapters(built("splined"))
    assert "Tightening the thread M30" in words(built("conical")) and "Splines D-8×42×46" in words(built("splined"))


def test_the_chapters_in_russian():
    assert chapters(built("example")) == [
        *("Исходные данные", "Конструирование вала", "Нагрузки и реакции опор", "Расчет на прочность", "Подшипники"),
        *("Расчет соединений", "Жесткость", "Расчет надежности", "Сводка результатов и заключение"),
        "Список использованных источников",
    ]


@pytest.mark.parametrize("name", ["splined", "conical", "designed", "weak"])
def test_english_formulas_have_no_russian_letters(name):
    assert not re.findall(".*[а-яё].*", "\n".join(equations(built(name))))


def test_the_docx_is_made_of_words_own_parts():
    document = opened(built("example"))
    assert (len(document.tables), len(document.inline_shapes)) == (7, 4)
    assert [round(size.mm) for size in (document.sections[1].page_width, document.sections[1].page_height)] == [
        210,
        297,
    ]
    assert 'w:instr="PAGE"' in document.sections[1].footer._element.xml
    summary = [[cell.text for cell in row.cells] for row in document.tables[-1].rows]
    assert [(row[3], row[4], row[-1]) for row in summary if row[1] == "83"] == [("315,7", "675", "да")]


def test_a_failing_shaft_is_called_so():
    failed = {line.split("=")[0] for line in equations(built("weak")) if re.search("[<>]", line)}
    assert failed == {"S", "S_y", "L_h", "σ_cr"}
    assert "fails the checks" in words(built("weak")) and "passes" not in words(built("weak"))
    for table in opened(built("weak")).tables[-2:]:
        assert {row.cells[-1].text for row in table.rows[1:]} == {"yes", "no"}


def test_a_warning_qualifies_the_verdict():
    assert "passes every check" in words(built("splined"))
    assert "with the remarks below" in words(built("conical"))


def test_a_near_miss_is_not_rounded_onto_its_limit():
    least = built("example").verification.weakest.s.value
    for required in (round(least - 0.0001, 4), round(least + 0.0001, 4)):
        assert redo(build(Job.model_validate(example() | {"check": {"s": required}}), None, ["note"], "en"))


def test_a_job_without_loads_claims_nothing():
    assert chapters(built("unloaded")) == ["Input data", "Design of the shaft", "Summary and conclusion", "Sources"]
    assert "did not run" in words(built("unloaded")) and "passes" not in words(built("unloaded"))


def test_a_designed_shaft_shows_its_first_formula():
    assert any(line.startswith("d") and re.search(r"=51\.3\d? mm$", line) for line in equations(built("designed")))


def pdf_text(program, data):
    return subprocess.run([program("pdftotext"), "-", "-"], input=data, capture_output=True, check=True).stdout.decode()


@pytest.mark.parametrize("text", ["<b>R&D</b> {x} %s", "a\x00b\x01c\x02\nd", "轴 🔧"], ids=range(3))
def test_a_users_text_stays_text(text, program):
    part = dict.fromkeys(("name", "designation", "author", "checker", "organisation"), text)
    result = build(
        Job.model_validate(RAW | {"part": part, "section": [{"at": 70, "name": text}]}), None, ["note"], "en"
    )
    shown = " ".join(re.sub("[\x00-\x02]", " ", text).split())
    assert f"Section {shown}" in words(result) and f"Made by: {shown}" in words(result)
    printed = "".join(pdf_text(program, result.files["note.pdf"]).split())
    assert "Summaryandconclusion" in printed
    assert text == "轴 🔧" or "Madeby:" + shown.replace(" ", "") in printed


@pytest.mark.parametrize("text", ["Ш" * 200, "word " * 40], ids=range(2))
def test_a_long_name_fits_a_section_and_is_refused_for_the_title_block(text):
    job = RAW | {"section": [{"at": 70, "name": text}]}
    assert text.strip() in words(build(Job.model_validate(job), None, ["note"], "en"))
    with pytest.raises(InputError, match="too long"):
        build(Job.model_validate(RAW | {"part": {"author": text}}), None, ["note"], "en")


def test_the_pdf_holds_what_the_docx_holds(program):
    printed = " ".join(pdf_text(program, built("example").files["note.pdf"]).split())
    assert all(chapter in printed for chapter in chapters(built("example")))
    assert "315,7 Н·м" in printed


def test_libreoffice_opens_the_docx(program, tmp_path):
    (tmp_path / "note.docx").write_bytes(built("conical").files["note.docx"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "note.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    printed = pdf_text(program, (tmp_path / "note.pdf").read_bytes())
    assert "Summary and conclusion" in printed
    assert "¿" not in printed  # its mark for a formula that it cannot read


def test_check_compare_lists_every_method(capsys):
    job = str(SAMPLES / "output-shaft.toml")
    assert run(["check", job, "--compare", "--lang", "en"]) == 0
    assert re.search(r"manual\W+gost-25\.504\W+chernavsky\W+ivanov", capsys.readouterr().out)
    assert run(["check", job, "--compare", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["compare"]["manual"] == [section["s"] for section in found["sections"]]
