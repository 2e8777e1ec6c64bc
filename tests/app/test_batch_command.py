import csv
import os
from pathlib import Path

import pytest
from openpyxl import load_workbook

from shaftcad.app import load_job
from shaftcad.app.batch import running
from shaftcad.app.batch.running import Order, build_batch, outcomes_of
from shaftcad.app.batch.summary import Outcome, summary_csv, summary_xlsx
from shaftcad.app.batch.variants import Variant

HEADER = "Вариант;T;n;Ft;Fr;l1;l3;lк;d\n"
ROW = "400;150;3200;1200;60;120;90;250\n"


def table(*names, more=""):
    Path("table.csv").write_text(HEADER + "".join(f"{name};{ROW}" for name in names) + more, encoding="cp1251")
    return "table.csv"


def summary():
    return list(csv.reader(Path("out/summary.csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";"))


@pytest.fixture
def built(monkeypatch):
    """Builds in this process, to load the kernel only once; lists the names that were built."""
    names = []

    def here(variants, order, count):
        for variant in variants:
            names.append(variant.name)
            yield running.build_variant(variant, order)

    monkeypatch.setattr(running, "outcomes_of", here)
    return names


def test_a_bad_row_costs_only_itself_and_all_stays_in_the_folder(shaftcad):
    done = shaftcad("batch", table("../a", "../A", more="bad;x;" + ROW[4:]), "--formats", "json", "--workers", 2)
    assert done.status == 1
    assert {path.name for path in Path().iterdir()} == {"table.csv", "out"}
    _, first, second, bad = summary()
    assert first[1:] == second[1:]
    assert all(float(cell.replace(",", ".")) > 1 for cell in first[1:4])
    assert all(Path("out", row[0], "result.json").is_file() for row in (first, second))
    assert load_job(Path("out", first[0], "job.toml")).step
    assert bad[:4] == ["bad", "", "", ""]
    assert "table.csv, строка 4" in bad[5]


def crashing(variant, order):
    if variant.name == "dies":
        os._exit(1)
    if variant.name == "raises":
        raise ZeroDivisionError
    return Outcome(variant.name, "passes")


def test_a_crashed_worker_costs_one_row(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[len(__name__.split(".")) - 1])  # for the workers to find this
    names = ["a", "dies", "b", "raises", "c", "d"]
    outcomes = list(outcomes_of([Variant(name, Path()) for name in names], Order(Path(), (), "en"), 1, crashing))
    assert [(o.name, o.ok) for o in outcomes] == [(name, len(name) == 1) for name in names]


def test_an_interrupted_run_resumes_and_a_changed_row_is_rebuilt(built):
    def interrupt(done, total):
        if done == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        build_batch([table("a", "b")], "out", "json", progress=interrupt)
    assert [row[0] for row in summary()[1:]] == ["a"]
    with Path("out/.finished.jsonl").open("a") as journal:
        journal.write('\n["cut sh')
    first = build_batch(["table.csv"], "out", "json")
    assert build_batch(["table.csv"], "out", "json") == first
    assert built == ["a", "b"]
    build_batch([table("a", more="b;" + ROW.replace("150", "200"))], "out", "json")
    Path("out/a/result.json").unlink()
    build_batch(["table.csv"], "out", "json")
    assert built == ["a", "b", "b", "a"]


def test_exit_statuses(shaftcad, job, built, snapshot):
    good, weak = job(name="jobs/good.toml"), job(more="[check]\ns = 20\n", name="jobs/weak.toml")
    before = snapshot()
    assert shaftcad("batch", good, "absent.toml").status == 2
    assert snapshot() == before
    assert shaftcad("batch", good, "--formats", "json").status == 0
    done = shaftcad("batch", weak.parent, "--formats", "json")
    assert done.status == 1
    assert "weak: fails" in done.out


def test_the_summary_does_not_replace_its_table(shaftcad, snapshot):
    Path(table("a")).rename("summary.csv")
    before = snapshot()
    assert shaftcad("batch", "summary.csv", "-o", ".").status == 2
    assert snapshot() == before


@pytest.mark.parametrize(("lang", "delimiter", "mass"), [("ru", ";", "5,25"), ("en", ",", "5.25")])
def test_no_cell_is_a_formula(lang, delimiter, mass):
    texts = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", 'a";=1']
    outcomes = [Outcome(text.strip(), "passes", 5.25, remarks=text) for text in texts]
    data = summary_csv(outcomes, lang)
    assert data.startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader(data.decode("utf-8-sig").splitlines(), delimiter=delimiter))
    assert {(len(row), row[1]) for row in rows[1:]} == {(6, mass)}
    assert not any(cell.strip().startswith(tuple("=+-@")) for row in rows for cell in row)
    Path("summary.xlsx").write_bytes(summary_xlsx(outcomes, lang))
    sheet = load_workbook("summary.xlsx").active
    assert (sheet["A2"].value, sheet["B2"].value) == ("=1+1", 5.25)
    assert not any(cell.data_type == "f" for row in sheet for cell in row)
