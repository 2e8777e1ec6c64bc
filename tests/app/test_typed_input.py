"""A job as people type and save it."""

import tomllib
from pathlib import Path

import pytest

from shaftcad.app import InputError, load_job
from shaftcad.app.job_file import parse_job
from shaftcad.app.pipeline import resolved
from shaftcad.app.toml_repair import repaired
from shaftcad.geometry.bearings import find_bearing

SAMPLES = Path(__file__).parents[2] / "samples"
TEXT = (SAMPLES / "output-shaft.toml").read_text(encoding="utf-8")


def changed(old, new):
    assert old in TEXT
    return parse_job(TEXT.replace(old, new, 1))


def problems(text):
    with pytest.raises(InputError) as caught:
        parse_job(text)
    return caught.value.problems


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings_and_line_ends(encoding, end):
    Path("job.toml").write_bytes(TEXT.replace("\n", end).encode(encoding))
    assert load_job("job.toml").model_dump() == parse_job(TEXT).model_dump()


@pytest.mark.parametrize(
    "data", [TEXT.encode("cp866"), TEXT.encode("koi8-r"), TEXT.encode().replace("Вал".encode(), b"\xff")]
)
def test_another_encoding_is_refused_at_its_line(data):
    Path("job.toml").write_bytes(data)
    with pytest.raises(InputError, match=r"line 3: .*Save it as UTF-8"):
        load_job("job.toml")


@pytest.mark.parametrize("quotes", ["«»", "“”", "„“", "‘’", ("", "")])
def test_typographic_quotes_or_none_and_non_breaking_spaces(quotes):
    pieces = TEXT.replace(" ", "\u00a0").split('"')
    text = "".join(quotes[0] + piece + quotes[1] if n % 2 else piece for n, piece in enumerate(pieces))
    assert parse_job(text).model_dump() == parse_job(TEXT).model_dump()


def test_capitals():
    text = TEXT.replace('key = "parallel"', 'fit = "k6"\nkey = {fit = "N9", open = false}')
    for cased in (text.upper(), text.lower(), text.title()):
        assert parse_job(cased).model_dump(exclude={"part"}) == parse_job(text).model_dump(exclude={"part"})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        *(("ft = 4500", f"ft = {ft}") for ft in ('"4,5 кН"', "4.5kN", "4 500", "4,5E+03", '"4500"', "4500,0 Н")),
        *(("= 675", f"= {torque}") for torque in ('"0.675 kN·m"', "0,675 кН*м", "675000 Н·мм", "675 Nm")),
        ("d = 63", "d = Ø63 мм"),
        ("d = 63", "d = 0,063 м"),
        ("speed = 120", "speed = 120 об/мин"),
        ('role = "hub"', "rоlе = hub"),  # with Cyrillic letters
        ('grade = "45"', "grade = 45"),
        ('"212"', "212"),
    ],
)
def test_other_spellings_of_a_value(old, new):
    assert changed(old, new).model_dump() == parse_job(TEXT).model_dump()


def test_decimal_commas():
    assert changed("d = 63", "d = 52,5").step[1].d == 52.5
    key = changed('"parallel"', "{length = 50,offset = 4,5}").step[1].key
    assert (key.length, key.offset) == (50, 4.5)
    for typed, force in {"[0; 1,5 кН; −2]": (0, 1500, -2), "[0,1,5]": (0, 1, 5)}.items():
        assert parse_job(f"[[load]]\nat = 1\nforce = {typed}").load[0].force == force


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("«А» и «Б»", "«А» и «Б»"),
        ("«ООО «Вал»»", "ООО «Вал»"),
        ('«Вал "А", ведомый»', 'Вал "А", ведомый'),
        ('"«Вал» # 1,5"', "«Вал» # 1,5"),
    ],
)
def test_quotes_within_a_name_stay(typed, name):
    assert changed('"Вал ведомый"', typed).part.name == name


@pytest.mark.parametrize(
    ("typed", "grade"),
    [('"Сталь 40Х"', "40Х"), ("40X", "40Х"), ("«40хн»", "40ХН"), ("St5", "Ст5"), ("сталь 45 ГОСТ 1050-88", "45")],
)
def test_steels(typed, grade):
    material = resolved(changed('"45"', typed))[1].material
    assert material.grade == grade
    assert ("1050-88" in material.standard) == ("ГОСТ" in typed)


@pytest.mark.parametrize(
    ("typed", "name"),
    [("7208А", "7208А"), ("7208a", "7208А"), ("ISO 6212", "212"), ("6212", "212"), ("№ 212 ГОСТ 8338-75", "212")],
)
def test_bearings(typed, name):
    assert find_bearing(changed('"212"', typed).mount[0].designation).designation == name


@pytest.mark.parametrize(("typed", "fit"), [("K6", "k6"), ("к6", "k6"), ("Js6", "js6"), ("None", "none")])
def test_fits(typed, fit):
    assert changed("d = 63", f"d = 63\nfit = {typed}").step[1].fit == fit


@pytest.mark.parametrize("value", ["nan", "-inf", "1e999", '"1e999"', '"NaN"', "1e12", "9" * 400, "4.500,0", "1 кг"])
def test_what_is_no_size_is_refused(value):
    assert [problem.place for problem in problems(TEXT.replace("d = 63", f"d = {value}"))] == [("step", 1, "d")]


def test_mistakes_of_every_kind_come_at_once_in_the_order_of_their_lines():
    text = TEXT
    mistakes = {
        '"212"': "999",
        '"45"': "54",
        "d = 63": "fit = zz",
        "speed =": "sped =",
        "life =": "life",
        "4500": "4,500",
    }
    for count, (old, new) in enumerate(mistakes.items(), 1):
        text = text.replace(old, new, 1)
        lines = [n for n, (a, b) in enumerate(zip(text.split("\n"), TEXT.split("\n"), strict=True), 1) if a != b]
        assert count == 1 or [problem.line for problem in problems(text)] == lines


def test_an_entry_of_an_inline_list_has_its_own_line():
    text = 'step = [\n  {d = 40, key = {fit = "}"}},  # {\n  {d = 40}, {d = 4},\n  {dd = 40},\n]'
    assert [(problem.line, problem.place[1]) for problem in problems(text)] == [(3, 2), (4, 3)]


@pytest.mark.parametrize("file", sorted(SAMPLES.rglob("*.toml")), ids=lambda file: file.stem)
def test_valid_toml_keeps_its_meaning(file):
    text = file.read_text(encoding="utf-8")
    assert tomllib.loads(repaired(text)) == tomllib.loads(text)


HUGE = {
    "steps": "[[step]]\nd = 40\nlength = 9\n" * 201,
    "keys": "".join(f"k{n}=1\n" for n in range(100_000)),
    "deep key": "a." * 40_000 + "a=1",
    "long key": "a" * 900_000 + "=1",
    "spaces": '["' + " " * 900_000 + '"]',
    "open quotes": "a=[" + "«a," * 40_000,
    "wrong entries": "[[load]]\nforce=[" + '"a",' * 40_000 + "]",
}


@pytest.mark.parametrize("name", HUGE)
def test_what_is_past_the_limits_gets_a_short_answer(name):
    assert len(InputError(*problems(HUGE[name])).text()) < 5000
