"""The note, read back from its DOCX and its PDF."""

import json
import re
import subprocess
from itertools import takewhile

import pytest
from notes import JOBS, NUMBER, RAW, SAMPLES, built, equations, opened, redo, words
from shafts import example

from shaftcad.app import InputError, Job, build
from shaftcad.app.cli import run


@pytest.mark.parametrize("name", [name for name in JOBS if name != "unloaded"])
def test_every_substitution_gives_its_printed_result(name):
    assert redo(built(name)) > 50


@pytest.mark.parametrize("name", ["example", "worm", "weak", "raw", "random"])
def test_the_moments_worked_out_are_those_that_the_stresses_use(name):
    lines = takewhile(lambda line: not line.startswith("J="), equations(built(name)))  # up to the stiffness
    worked = [float(NUMBER.match(line.split("=")[-1])[1]) for line in lines if line.startswith("M=")]
    used = [section.bending.value for section in built(name).verification.sections if section.bending.value]
    assert worked[-len(used) :] == pytest.approx(used, rel=1e-3, abs=0.006)


FACTOR = re.compile(r"K_?\w*|k_F|ψ_[στ]|[στ]_-1|a_23|[XY](_0)?|e|ν_\w+|η_\d|u_\d")


@pytest.mark.parametrize("name", [name for name in JOBS if name != "unloaded"])
def test_every_factor_is_worked_out_or_names_its_source(name):
    lines, text = equations(built(name)), words(built(name)).replace("−", "-")
    worked = {line.split("=")[0] for line in lines}
    used = {symbol for line in lines for symbol in re.findall(r"[^\W\d]\w*(?:(?<=_)-1\w*)?", line.split("=")[1])}
    factors = set(filter(FACTOR.fullmatch, used)) - worked
    assert len(factors) > 4
    for symbol in factors:
        # A list of values ends in their source, in brackets.
        cited = rf"\b{symbol.replace('_', '')}(/\w+)? = [^()\n]* \(\D"
        assert re.search(cited, text) or f"({symbol})" in "".join(worked), symbol


def test_a_factor_names_the_job_where_the_job_gives_it():
    assert "a23 = 0.8 (section 3 [2])" in words(built("designed"))
    assert "a23 = 0.9 (given)" in words(built("geared")) and "Ks = 1.5 (given)" in words(built("geared"))


def test_what_is_from_recall_says_so():
    assert "[θ] = 0.005 rad (a usual value, not checked against a source)" in words(built("designed"))
    assert "GOST 25.504, not checked against its text" in words(built("geared"))


@pytest.mark.parametrize(
    ("name", "symbols"),
    [
        ("geared", "u_1 d F_y1 F_z1 F_y2 F_z2 M_y1 M_z1 K_Fσ K_Fτ K_dσ K_dτ R_A R_B m"),
        ("worm", "d x_A x_B Y_0 [f] [τ]_ср"),
        ("crowded", "e Y F_a"),
        ("conical", "K_Fσ P_c P_y D Rz"),
        ("splined", "((K_τ)/(K_dτ))"),
    ],
)
def test_these_are_worked_out_and_not_only_stated(name, symbols):
    assert set(symbols.split()) <= {line.split("=")[0] for line in equations(built(name)) if line.count("=") >= 3}


@pytest.mark.parametrize("name", ["geared", "bevel"])
def test_the_loads_worked_out_are_those_on_the_beam(name):
    cases = built(name).verification.loading.cases
    found = [re.fullmatch(r"([FM])_([yz])(\d)=.*=(\S+) \S+", line) for line in equations(built(name))]
    assert any(found)
    for kind, axis, number, value in (match.groups() for match in found if match):
        loads = (case.beam.loads[int(number) - 1] for case in cases)
        parts = [(load.force if kind == "F" else load.moment)["xyz".index(axis)] for load in loads]
        assert any(float(value) == pytest.approx(part, rel=1e-3, abs=0.06) for part in parts)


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


@pytest.mark.parametrize("name", [name for name, (_, lang) in JOBS.items() if lang == "en"])
def test_english_formulas_have_no_russian_letters(name):
    assert not re.findall(".*[а-яё].*", "\n".join(equations(built(name))))


def test_the_docx_is_made_of_words_own_parts():
    document = opened(built("example"))
    assert (len(document.tables), len(document.inline_shapes)) == (16, 4)
    assert [round(size.mm) for size in (document.sections[1].page_width, document.sections[1].page_height)] == [
        210,
        297,
    ]
    assert 'w:instr="PAGE"' in document.sections[1].footer._element.xml
    summary = [[cell.text for cell in row.cells] for row in document.tables[-1].rows]
    assert [(row[3], row[4], row[-1]) for row in summary if row[1] == "83"] == [("315,7", "675", "да")]


def test_a_failing_shaft_is_called_so():
    failed = {line.split("=")[0] for line in equations(built("weak")) if re.search("[<>]", line)}
    assert failed == {"S", "S_y", "L_h", "σ_cr", "θ"}
    assert "fails the checks" in words(built("weak")) and "passes" not in words(built("weak"))
    judged = [table for table in opened(built("weak")).tables if table.rows[0].cells[-1].text == "Holds"]
    assert len(judged) == 2
    for table in judged:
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


def lowest_words(program, data):
    """Of each page, how far down its text reaches over the frame's block, in mm."""
    boxes = subprocess.run([program("pdftotext"), "-bbox", "-", "-"], input=data, capture_output=True, check=True)
    pages = boxes.stdout.decode().split("<page ")[1:]
    ends = ([float(y) * 25.4 / 72 for y in re.findall(r'yMax="([\d.]+)"', page)] for page in pages)
    return [max(y for y in page if y < 274) for page in ends]


@pytest.mark.parametrize("name", ["example", "conical"])
def test_libreoffice_opens_the_docx_and_no_page_is_left_a_third_empty(name, program, tmp_path):
    (tmp_path / "note.docx").write_bytes(built(name).files["note.docx"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "note.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    printed = pdf_text(program, (tmp_path / "note.pdf").read_bytes())
    assert chapters(built(name))[-1] in printed
    for data in ((tmp_path / "note.pdf").read_bytes(), built(name).files["note.pdf"]):
        assert min(lowest_words(program, data)[1:-1]) > 185
    assert "¿" not in printed  # its mark for a formula that it cannot read


def test_check_compare_lists_every_method(capsys):
    job = str(SAMPLES / "output-shaft.toml")
    assert run(["check", job, "--compare", "--lang", "en"]) == 0
    assert re.search(r"manual\W+gost-25\.504\W+chernavsky\W+ivanov", capsys.readouterr().out)
    assert run(["check", job, "--compare", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["compare"]["manual"] == [section["s"] for section in found["sections"]]
