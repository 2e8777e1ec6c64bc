import math
import string
from itertools import pairwise

import pytest

from shaftcad.drawing import font

RUSSIAN = "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
ALPHABETS = {
    "russian": RUSSIAN + RUSSIAN.lower(),
    "ukrainian-belarusian": "ІіЇїЄєЎў",
    "ascii": string.ascii_letters + string.digits + string.punctuation,
    "greek": "αβγδεθλμνπρστφψωΔΣ",
    "signs": "⌀Ø°±×≈№«»–—−…·′″²³≤≥",
}
HEIGHT = 10.0
PEN = HEIGHT / 10
EPS = 1e-6

each_alphabet = pytest.mark.parametrize("alphabet", ALPHABETS.values(), ids=list(ALPHABETS))


def upright_ink(text: str) -> tuple[float, float, float, float]:
    """Left, bottom, right and top of the ink with the slant taken out."""
    points = [point for line in font.strokes(text, HEIGHT) for point in line]
    xs = [x - y * font.SLANT for x, y in points]
    ys = [y for _, y in points]
    return min(xs) - PEN / 2, min(ys) - PEN / 2, max(xs) + PEN / 2, max(ys) + PEN / 2


@each_alphabet
def test_every_character_is_drawn(alphabet: str) -> None:
    assert [char for char in alphabet if not (font.has_glyph(char) and font.strokes(char, HEIGHT))] == []


@each_alphabet
def test_ink_stays_within_the_metrics(alphabet: str) -> None:
    for char in alphabet:
        left, bottom, right, top = upright_ink(char)
        assert left >= -EPS, char
        assert right <= font.text_width(char, HEIGHT) - PEN + EPS, char
        assert font.ascent(char, HEIGHT) == pytest.approx(max(top, HEIGHT)), char
        assert font.descent(char, HEIGHT) == pytest.approx(max(-bottom, 0), abs=EPS), char


@each_alphabet
def test_no_stroke_has_zero_length(alphabet: str) -> None:
    for char in alphabet:
        for line in font.strokes(char, HEIGHT):
            assert len(line) >= 2, char
            assert all(math.dist(a, b) > 0.01 for a, b in pairwise(line)), char


@each_alphabet
def test_no_stroke_doubles_back(alphabet: str) -> None:
    # That is what two round corners do when the side between them is too short for both.
    for char in alphabet:
        for line in font.strokes(char, HEIGHT):
            headings = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in pairwise(line)]
            assert all(abs(math.remainder(b - a, math.tau)) < math.radians(170) for a, b in pairwise(headings)), char


def test_width_of_a_material_designation() -> None:
    assert 54 <= font.text_width("Сталь 45 ГОСТ 1050-2013", 3.5) <= 56


@pytest.mark.parametrize(
    ("chars", "bottom", "top"),
    [(string.ascii_uppercase + string.digits + "БГЖЗИЛФЯбвд", 0, 10), ("агежзиклмнопстхчшъыьэюя", 0, 7), ("ру", -3, 7)],
)
def test_letter_heights_follow_the_standard(chars: str, bottom: float, top: float) -> None:
    for char in chars:
        assert upright_ink(char)[1::2] == pytest.approx((bottom, top), abs=0.05), char


def test_stems_lean_at_75_degrees() -> None:
    [[(x0, y0), (x1, y1)]] = font.strokes("I", HEIGHT)
    assert math.degrees(math.atan2(y1 - y0, x1 - x0)) == pytest.approx(75)


@pytest.mark.parametrize(("digit", "letter"), ["3З", "0О", "1I", "1l"])
def test_digits_differ_from_letters(digit: str, letter: str) -> None:
    assert font.strokes(digit, HEIGHT) != font.strokes(letter, HEIGHT)


def test_a_line_takes_the_extremes_of_its_letters() -> None:
    assert font.ascent("Йод", 5) == font.ascent("Й", 5) > 5
    assert font.descent("Шпур", 5) == pytest.approx(1.5)


def test_empty_text() -> None:
    assert (font.text_width("", 5), font.ascent("", 5), font.descent("", 5), font.strokes("", 5)) == (0, 5, 0, [])


@pytest.mark.parametrize(
    ("char", "known", "advance"), [(" ", True, 0.6), ("\u00a0", True, 0.6), ("ß", False, 0.85), ("軸", False, 1.0)]
)
def test_spaces_and_missing_characters_only_advance(char: str, known: bool, advance: float) -> None:
    assert font.has_glyph(char) is known
    assert font.strokes(char, HEIGHT) == []
    assert font.text_width(char, HEIGHT) == pytest.approx(advance * HEIGHT)
    assert upright_ink(char + "H")[0] == pytest.approx(advance * HEIGHT)
    assert (font.ascent(char, HEIGHT), font.descent(char, HEIGHT)) == (HEIGHT, 0)
