"""The note's tables of stiffness, redone from their printed numbers and held against result.json."""

import json
import re
from math import pi

import pytest
from notes import JOBS, NUMBER, built, equations, opened, redo, stepped, words
from pytest import approx
from shafts import load, loaded_job, mount, step

from shaftcad.app import Job, build

E, G, K = 2.1e5, 8.1e4, 0.9
LOADED = [name for name in JOBS if name != "unloaded"]
ENGLISH = {"Mв1": "Mv1", "Mв2": "Mv2", "Mг1": "Mh1", "Mг2": "Mh2"}


def sheets(result, heading):
    """The tables with that column: each as its rows by label, and each row as printed text by symbol."""
    for table in opened(result).tables:
        head, *rows = ([cell.text for cell in row.cells] for row in table.rows)
        head = [ENGLISH.get(name, name) for name in (text.split(",")[0] for text in head)]
        if heading in head:
            plain = ([text.replace(",", ".").replace("−", "-") for text in row] for row in rows)
            yield {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in plain}


def numbers(row):
    return {name: float(text) for name, text in row.items() if text}


def redo_column(sheet, name, term):
    """Each term to its column's last place, and the sum exactly."""
    rows = {label: row for label, row in sheet.items() if label != "Σ"}
    place = 10.0 ** -max(len(row[name].partition(".")[2]) for row in rows.values())
    for label, row in rows.items():
        assert term(label, numbers(row)) == approx(float(row[name]), abs=0.50001 * place), (name, label)
    assert sum(float(row[name]) for row in rows.values()) == approx(float(sheet["Σ"][name]), abs=1e-9)


def redo_tables(result):
    shear, [stretches] = result.job.check.shear, sheets(result, "d")
    stretches, runs = {label: numbers(row) for label, row in stretches.items()}, {}
    for s in stretches.values():
        thread = 0.375 + 0.625 * s["da"] / s["d"] if s.get("da") else 1
        assert s["J"] == approx(pi * (thread * s["d"] ** 4 - s.get("d0", 0) ** 4) / 64, rel=1e-5)
        assert not shear or s["A"] == approx(pi * (s["d"] ** 2 - s.get("d0", 0) ** 2) / 4, rel=1e-4)
    for sheet in sheets(result, "u"):
        labels = list(sheet)[:-1]
        length = sum(stretches[label]["l"] for label in labels)

        def weight(label, row, power, length=length):
            s = stretches[label]
            slip = 1e9 * s["l"] / (K * G * s["A"]) if shear else 0
            w = 1e9 * s["l"] / (E * s["J"])
            return (w, w * row["u"] / length, (w * (row["u"] ** 2 + s["l"] ** 2 / 12) + slip) / length**2)[power]

        for power in range(3):
            redo_column(sheet, f"w{power}", lambda label, row, power=power: weight(label, row, power))
        runs["–".join(dict.fromkeys((labels[0], labels[-1])))] = numbers(sheet["Σ"])

    def mohr(label, row, plane):
        a, b, m, n = row[f"M{plane}1"], row[f"M{plane}2"], row["m1"], row["m2"]
        if runs:
            w = runs[label]
            return w["w0"] * a * m + w["w1"] * (a * n + b * m - 2 * a * m) + w["w2"] * (b - a) * (n - m)
        s = stretches[label]
        slip = (b - a) * (n - m) / (K * G * s["A"] * s["l"]) if shear else 0
        return 1e9 * (s["l"] / (6 * E * s["J"]) * (a * m + (a + b) * (m + n) + b * n) + slip)  # Simpson's rule

    for sheet in sheets(result, "Δy"):
        redo_column(sheet, "Δy", lambda label, row: mohr(label, row, "v"))
        redo_column(sheet, "Δz", lambda label, row: mohr(label, row, "h"))
    for sheet in sheets(result, "φ"):
        redo_column(sheet, "φ", lambda _, r: r["T"] * (E * r["Σw0"] if runs else 1e9 * r["l"] / r["J"]) / (2 * G))
    [masses] = sheets(result, "my")
    redo_column(masses, "my", lambda _, row: row["m"] * row["y"])
    redo_column(masses, "my²", lambda _, row: row["m"] * row["y"] ** 2)


def results(result, symbols):
    lines = (re.split("[≤>]", line)[0].split("=") for line in equations(result))
    return [float(NUMBER.match(sides[-1])[1]) for sides in lines if sides[0] in symbols]


def agrees_with_the_json(result):
    found = json.loads(result.to_json())["stiffness"]
    limits = [limit for limit in found["limits"] if limit["value"] > 1e-10]
    values = [limit["value"] for limit in limits]
    assert results(result, ("f", "θ", "φ_0")) == approx(values, rel=5e-4, abs=1e-10)
    # The tables' own sums, whatever the last line puts in.
    bent = [limit for limit in limits if limit["code"] != "twist"]
    for sheet, limit in zip(sheets(result, "Δy"), bent, strict=True):
        sums, scale = numbers(sheet["Σ"]), 1e3 if limit["unit"] == "mm" else 1e6
        assert abs(complex(sums["Δy"], sums["Δz"])) / scale == approx(limit["value"], rel=1e-3)
    for sheet in sheets(result, "φ"):
        assert float(sheet["Σ"]["φ"]) / 1e6 == approx(found["twist"], rel=1e-3)
    assert results(result, ("n_cr", "n_кр")) == approx([found["critical_speed"]], rel=5e-4)
    # Rayleigh's quotient is an upper bound, but for the lumping of the masses.
    assert results(result, ("n_R",))[0] > 0.98 * found["critical_speed"]


@pytest.mark.parametrize("name", LOADED)
def test_every_term_and_sum_can_be_redone(name):
    redo_tables(built(name))


@pytest.mark.parametrize("name", LOADED)
def test_the_working_gives_what_result_json_has(name):
    agrees_with_the_json(built(name))


@pytest.mark.parametrize("name", ["example", "worm", "splined", "conical", "designed", "bevel", "intermediate"])
def test_rayleighs_estimate_is_near_on_a_reducers_shaft(name):
    estimate, refined = results(built(name), ("n_R", "n_cr", "n_кр"))
    assert estimate == approx(refined, rel=0.05)


def noted(job):
    return build(Job.model_validate(job), None, ["note"], "en")


@pytest.mark.parametrize("seed", [0, 1, 8, 11])  # the last two are very stiff and very slender
def test_random_shafts(seed):
    result = noted(loaded_job(seed) | {"check": {"shear": seed == 1}})
    redo(result)
    redo_tables(result)
    agrees_with_the_json(result)


def bar(*mounts):
    supports = [mount("bearing", 0), mount("bearing", 1000)]
    job = {"step": [step("free", 30, 1000)], "mount": [*supports, *mounts], "load": [load(500, (0, -100, 0))]}
    return noted(job | {"part": {"centre_holes": "none"}})


def test_a_plain_bar_by_hand():
    """F l³ / 48 E J and F l² / 16 E J, with J = 39 760.8; and Rayleigh's within 1 % of π² √(E J / ρ A) / l²."""
    result = bar()
    assert results(result, ("f", "θ")) == [0.2495, 0.0007485, 0.0007485]
    assert results(result, ("n_R",)) == approx([3656], rel=0.01)


def test_a_gear_over_a_support_has_no_deflection_to_work_out():
    result = bar(mount("spur", 0, pitch_diameter=100, ft=10))
    assert "Zero: deflection at the gear" in words(result)
    agrees_with_the_json(result)


def test_a_shaft_of_many_steps_keeps_its_integrals_short():
    assert max(len(sheet) for name in ("Δy", "φ") for sheet in sheets(built("long"), name)) <= 5
    assert (
        max(map(len, sheets(noted(stepped(14)), "Δy"))) <= 16
    )  # the steps, parted at the wheel, the peak and a hole's tip
