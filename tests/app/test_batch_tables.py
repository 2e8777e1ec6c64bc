"""From a table to its jobs."""

import csv
from pathlib import Path

import pytest
from openpyxl import Workbook

from shaftcad.app import InputError
from shaftcad.app.batch.variants import read_variants
from shaftcad.app.pipeline import resolved

SAMPLES = Path(__file__).parents[2] / "samples"
TABLE = SAMPLES / "batch" / "output-shafts.csv"
TEXT = TABLE.read_text(encoding="utf-8-sig")
# The coursework's table: F1k, F1R, F2k, F2R in kN; R1 in m; R2, l1, l2 in mm; the steel; ν1, ν2, ν3, νa.
# It prints 12ХНЗ and 20ХНЗА with the letter З, and gives ν2 in merged cells.
COURSEWORK = [
    (3.1, 1.155, 6.2, 2.26, 0.1, 50, 75, 140, "45", 0.04, 0.07, 0.009, 0.10),
    (3.0, 1.12, 6.0, 2.18, 0.11, 55, 80, 145, "40Х", 0.05, 0.07, 0.013, 0.12),
    (2.8, 1.045, 5.6, 2.04, 0.12, 60, 85, 150, "40ХН", 0.06, 0.07, 0.017, 0.14),
    (2.6, 0.97, 5.2, 1.9, 0.13, 65, 90, 155, "20", 0.07, 0.08, 0.021, 0.16),
    (2.2, 0.82, 4.4, 1.6, 0.14, 70, 95, 160, "20Х", 0.08, 0.08, 0.025, 0.18),
    (1.6, 0.6, 3.2, 1.165, 0.15, 75, 100, 165, "12ХН3А", 0.09, 0.08, 0.029, 0.20),
    (1.5, 0.56, 3.0, 1.09, 0.16, 80, 105, 170, "18ХГТ", 0.10, 0.08, 0.033, 0.22),
    (1.4, 0.525, 2.8, 1.02, 0.17, 85, 110, 175, "30ХГТ", 0.04, 0.09, 0.037, 0.24),
    (1.2, 0.45, 2.4, 0.874, 0.18, 90, 115, 180, "18ХНВА", 0.05, 0.09, 0.041, 0.26),
    (2.6, 0.97, 5.2, 1.9, 0.13, 65, 120, 165, "20ХН3А", 0.06, 0.09, 0.045, 0.30),
]


def variants_of(text, encoding="utf-8", template=None):
    Path("table.csv").write_bytes(text.encode(encoding))
    return read_variants([Path("table.csv")], template)


def jobs(variants):
    return [(variant.name, variant.job().model_dump()) for variant in variants]


def test_the_first_row_is_the_manuals_example():
    job = read_variants([TABLE])[0].job()
    assert (job.duty.torque, job.duty.speed, job.material.grade) == (675, 120, "45")
    assert [(m.kind, m.at) for m in job.mount] == [("bearing", 0), ("helical", 70), ("bearing", 140), ("coupling", 220)]
    wheel = job.mount[1]
    assert (wheel.ft, wheel.fr, wheel.fa, wheel.pitch_diameter, job.mount[3].force) == (4500, 1800, 900, 300, 3248)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (TEXT.replace("\n", "\r\n;;;;\r\n"), "cp1251"),
        (TEXT.replace(";", "\t"), "utf-16"),
        (TEXT.replace(", ", " ").replace(",", ".").replace(";", ","), "utf-8"),
        (TEXT.replace("Вариант;", "N;"), "utf-8"),
    ],
    ids=["russian excel", "unicode text", "english excel", "N for the number"],
)
def test_a_table_as_excel_saves_it(text, encoding):
    assert jobs(variants_of(text, encoding)) == jobs(read_variants([TABLE]))


def test_a_workbook():
    book = Workbook()
    book.active.append(["Only a title"])
    sheet = book.create_sheet()
    for row in csv.reader(TEXT.splitlines(), delimiter=";"):
        sheet.append([float(cell.replace(",", ".")) if cell.replace(",", "").isdigit() else cell for cell in row])
    book.save("table.xlsx")
    assert jobs(read_variants([Path("table.xlsx")])) == jobs(read_variants([TABLE]))


def test_units_in_a_row_of_their_own_and_in_a_cell():
    job = variants_of("Ft;Fr;l1;l3\nкН;кН;м;мм\n4,5;1800 Н;0,07;140")[0].job()
    assert (job.mount[1].ft, job.mount[1].fr, job.mount[1].at) == (4500, 1800, 70)


def test_n_in_kilowatts_is_power():
    duty = variants_of("N, кВт;n, об/мин;l1;l3\n4;300;70;140")[0].job().duty
    assert (duty.power, duty.speed) == (4, 300)


def test_columns_alter_a_template_and_an_empty_cell_keeps_it():
    text = "name;T;step.2.key.length;mount[2].fr, kN\na;500;45;2\nb;;;"
    a, b = (variant.job() for variant in variants_of(text, template=SAMPLES / "output-shaft.toml"))
    assert (a.duty.torque, a.step[1].key.length, a.mount[1].fr) == (500, 45, 2000)
    assert (b.duty.torque, b.step[1].key.length, b.mount[1].fr) == (675, None, 1800)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("l1;l3;torqe\n1;2;3", r"line 1: .*like torque"),
        ("l1;l3;Ft, мм\n1;2;3", "not its unit"),
        ("l1;l3;l3\n1;2;3", "twice"),
        ("l1;l3", "no variants"),
        ("1;2", "no header"),
        ("l1;l3\n" + "1;2\n" * 10_001, "at most"),
    ],
    ids=range(6),
)
def test_a_table_that_cannot_be_used(text, said):
    with pytest.raises(InputError, match=said):
        variants_of(text)


@pytest.mark.parametrize(
    ("row", "said"),
    [('"4,500",70,140', "thousands"), ("4,5,70,140", "no heading"), ("nan,70,140", "not a number"), ("1,70,", "l3")],
)
def test_a_row_that_cannot_be_used(row, said):
    with pytest.raises(InputError, match=said):
        variants_of(f"Ft,l1,l3\n{row}")[0].job()


def test_names_are_harmless_and_differ_on_any_file_system():
    names = ["../up", "/abs", "C:\\x", "..", ".", "NUL", "con.txt", "summary.csv", ".finished.jsonl", "я" * 300]
    names += ["a", "A", "a.", "a (2)", "й", "и\u0306"]
    made = [variant.name for variant in variants_of("name;l1;l3\n" + "".join(f"{name};1;2\n" for name in names))]
    assert len({name.casefold() for name in made}) == len(names)
    for name in made:
        assert not set(name) & set("/\\:")
        assert name == name.strip(". ")
        assert 0 < len(name.encode()) < 255
        assert name.lower() not in ("nul", "con.txt", "summary.csv")


@pytest.mark.parametrize("index", range(10))
def test_the_courseworks_variants(index):
    variants = read_variants([SAMPLES / "batch" / "reliability.csv"], SAMPLES / "batch" / "reliability.toml")
    assert [variant.name for variant in variants] == [str(n) for n in range(1, 11)]
    job = variants[index].job()
    wheel, left, pinion, right = job.mount
    forces = (force / 1000 for force in (wheel.ft, wheel.fr, pinion.ft, pinion.fr))
    sizes = (wheel.pitch_diameter / 2000, pinion.pitch_diameter / 2, left.at - wheel.at, pinion.at - left.at)
    scatter = (getattr(job.reliability, name) for name in ("v1", "v2", "v3", "va"))
    assert (*forces, *sizes, job.material.grade, *scatter) == pytest.approx(COURSEWORK[index])
    assert right.at == 2 * pinion.at
    assert resolved(job)[1].steps
