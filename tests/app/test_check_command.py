import json
import locale
import re

import pytest

from shaftcad.app import check
from shaftcad.app.columns import table_lines
from shaftcad.app.language import system_language
from shaftcad.app.spelling import spelt

NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")


def is_russian(text):
    return bool(re.search("[а-я]{4}", text))


def test_check_prints_the_manuals_values_and_writes_nothing(shaftcad, job, snapshot):
    path = job()
    before = snapshot()
    done = shaftcad("check", path)
    assert (done.status, done.err, snapshot()) == (0, "", before)
    assert re.search(r"hub +55 +63 +58 +r6 +0.8 +18 x 11 x", done.out)
    assert re.search(r"B +153 +-900.0 +1864.3 +2854.0 ", done.out)
    assert re.search(r"153 +60 +fit +259.8 +675.0 ", done.out)
    assert done.out.rstrip().endswith("the shaft passes every check.")


def test_the_verdict_names_the_weakest_section(shaftcad, job):
    done = shaftcad("check", job(more='[[section]]\nat = 130\nname = "Scratch"\nk_sigma_ratio = 50\n'))
    assert done.status == 1
    assert "The weakest section is Scratch at x = 130 mm" in done.out


def test_a_factor_that_just_fails_never_prints_as_the_required_one(shaftcad, job):
    # Pure bending: 10 kN on a 200 mm span is 500 N·m, so σ = 500 000 / (π 40³ / 32) = 79.58 MPa on the plain step,
    # and S = 410 / (3.036 × 79.58) = 1.697.
    path = job()
    path.write_text(
        "step = [{d = 40, length = 220}]\n"
        'mount = [{kind = "bearing", at = 10}, {kind = "bearing", at = 210}]\n'
        "load = [{at = 110, force = [0, 10000, 0]}]\n"
        "section = [{at = 110, k_sigma_ratio = 3.036, kf = 1}]\n"
    )
    done = shaftcad("check", path)
    assert done.status == 1
    assert "S = 1.69, and 1.7 is required" in done.out
    assert re.search(r" - +1.69 ", done.out)


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("encoding", ["utf-8", "cp866", "cp1251", "ascii"])
def test_tables_fit_80_columns_and_keep_every_word_and_number(shaftcad, job, lang, encoding):
    path = job(more='[[section]]\nat = 100.25\nname = "А-А"\n')
    wide = shaftcad("check", path, "--lang", lang).out
    narrow = shaftcad("check", path, "--lang", lang, encoding=encoding, columns=80).out
    tables = narrow.rpartition("\n\n")[0]
    assert tables.count("-" * 20 + "\n") == wide.rpartition("\n\n")[0].count("-" * 20 + "\n") >= 6
    assert max(map(len, tables.splitlines())) <= 80
    assert not re.search(r"[?\\\ufffd]", narrow)
    assert sorted(NUMBER.findall(narrow)) == sorted(NUMBER.findall(wide))
    assert {word for word in spelt(wide, encoding).split() if word.strip("-")} <= set(narrow.split())
    assert is_russian(narrow) == (lang == "ru" and encoding != "ascii")
    assert ("1864,3" if lang == "ru" else "1864.3") in narrow


def test_a_console_too_narrow_for_the_numbers_gets_them_whole():
    lines = table_lines([["M, N·m", "Cause"], ["123456.7", "keyway, fit"]], [True, False], 5)
    assert lines == ["  M, N·m Cause", "----------------", "123456.7 keyway,", "         fit"]


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        ("Сталь 40Х, Н·м", "ascii", "Stal' 40Kh, N*m"),
        ("«вал» ±0,1 мм² — σ ≥ 2", "cp866", '"вал" +/-0,1 мм2 - sigma >= 2'),
        ("⌀60 × 2", "cp1251", "dia 60 x 2"),
        ("軸", "cp1251", r"\u8ef8"),
    ],
)
def test_signs_that_a_code_page_lacks_are_spelt_out(text, encoding, expected):
    assert spelt(text, encoding) == expected


def test_a_mistake_stays_readable_on_an_ascii_console(shaftcad, job):
    done = shaftcad("check", job('"45"', '"45Г"', name="вал.toml"), encoding="ascii")
    assert done.err.startswith("val.toml, line")
    assert "40Kh" in done.err


def test_json_is_utf8_on_any_console_and_nothing_else_is_printed(shaftcad, job):
    path = job(more='[[section]]\nat = 100\nname = "Б-Б"\n')
    done = shaftcad("check", path, "--json", encoding="cp866")
    result = json.loads(done.data.decode("utf-8"), parse_constant=pytest.fail)
    assert done.status == 0
    assert "Б-Б" in [section["name"] for section in result["sections"]]
    assert result == check(path).to_dict()


@pytest.mark.parametrize(
    ("system", "arguments", "russian"),
    [
        ("ru_RU.UTF-8", ["check", "absent.toml"], True),
        ("de_DE.UTF-8", ["check", "absent.toml"], False),
        ("ru_RU.UTF-8", ["check", "absent.toml", "--lang", "en"], False),
        ("C", ["--lang", "ru", "check", "absent.toml"], True),
        ("C", ["build", "--lang=ru", "absent.toml"], True),
        ("C", ["--lang", "ru", "--help"], True),
        ("ru_RU.UTF-8", ["build", "-h"], True),
    ],
)
def test_messages_follow_lang_or_else_the_system(shaftcad, monkeypatch, system, arguments, russian):
    monkeypatch.setenv("LANG", system)
    done = shaftcad(*arguments)
    assert is_russian(done.out + done.err) == russian


@pytest.mark.parametrize(("name", "expected"), [("Russian_Russia", "ru"), ("English_Canada", "en"), (None, "en")])
def test_without_variables_the_language_is_the_locales_as_windows_names_it(monkeypatch, name, expected):
    monkeypatch.delenv("LANG")
    monkeypatch.setattr(locale, "getlocale", lambda: (name, "1251"))
    assert system_language() == expected
