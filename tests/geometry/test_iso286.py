"""ISO 286 limits against two independent packages and the standard's own formulas."""

import json
import subprocess
import sys
from itertools import pairwise
from math import sqrt

import pytest
from pressfit.tables import GRADES, SHAFT_LETTERS, it_value, shaft_deviation

from shaftcad.geometry.findings import InputError
from shaftcad.geometry.fits import limits

BOUNDS = (1, 3, 6, 10, 14, 18, 24, 30, 40, 50, 65, 80, 100, 120, 140, 160, 180, 200, 225, 250, 280, 315, 355, 400)
BOUNDS += (450, 500)
SIZES = [size for low, high in pairwise(BOUNDS) for size in (low + 0.01, high)]  # both edges of every band
# isofits installs modules named data, module and test, so it gets a process of its own.
ASK_ISOFITS = """
import json, sys
from isofits import hole_data, isotol, shaft_data
fields = [("shaft", f) for f in shaft_data if f[0] in "defghjkmnpr" and f[-1].isdigit()]
fields += [("hole", f) for f in hole_data if f[0] == "H" or f[:2] == "JS"]
print(json.dumps([[f, size, *isotol(body, size, f, "both")] for body, f in fields for size in json.loads(sys.argv[1])]))
"""


@pytest.mark.parametrize("letter", [letter for letter in SHAFT_LETTERS if letter >= "d" and letter != "js"])
def test_shaft_fields_match_pressfit(letter):
    for size in SIZES:
        for grade in GRADES:
            base, width = shaft_deviation(size, letter, grade), it_value(size, grade)
            expected = (base, base - width) if letter <= "h" else (base + width, base)
            assert limits(size, f"{letter}{grade}") == expected, (size, grade)


def test_holes_keyways_and_symmetric_fields_follow_from_pressfit():
    for size in SIZES:
        p, it9, n = shaft_deviation(size, "p", 6), it_value(size, 9), -4 if size <= 3 else 0
        assert limits(size, "P9") == (-p, -p - it9)
        assert limits(size, "N9") == (n, n - it9)
        for grade in GRADES:
            width = it_value(size, grade)
            half = (width - width % 2 * (grade >= 7)) / 2
            assert limits(size, f"H{grade}") == (width, 0)
            assert limits(size, f"js{grade}") == (half, -half)


def test_fields_match_isofits():
    sizes = json.dumps([size for size in SIZES if 3 < size <= 400])
    answer = subprocess.run([sys.executable, "-c", ASK_ISOFITS, sizes], capture_output=True, check=True, text=True)
    compared = set()
    for field, size, upper, lower in json.loads(answer.stdout):
        if field in ("h4", "j7") or (field == "f6" and 120 < size <= 180):  # not ours; isofits' width is not IT6
            continue
        if field in ("js7", "JS7", "JS8"):  # GOST 25346 rounds an odd tolerance down
            upper, lower = int(upper), int(lower)
        assert limits(size, field) == (upper, lower), (field, size)
        compared.add(field)
    assert compared >= {"r6", "h12", "j5", "j6", "js6", "H7"}


def test_coarse_grades_are_ten_times_the_grade_five_finer():
    for size in SIZES:
        for grade in (12, 13, 14):
            assert limits(size, f"h{grade}") == (0, -10 * it_value(size, grade - 5))
            assert limits(size, f"H{grade}") == (10 * it_value(size, grade - 5), 0)


def test_t_follows_the_standards_formula():
    assert limits(28, "t6") == (54, 41)  # the standard's table stands 3 above its formula in this first band
    for low, high in pairwise(bound for bound in BOUNDS if bound >= 30):
        formula = it_value(high, 7) + 0.63 * sqrt(low * high)
        assert limits(high, "t6").lower == pytest.approx(formula, abs=max(2, 0.01 * formula)), high


def test_r_lies_between_p_and_s_beyond_isofits():
    assert [limits(size, "r6").lower for size in (450, 500)] == [126, 132]
    for size in (450, 500):
        mean = sqrt(shaft_deviation(size, "p", 6) * shaft_deviation(size, "s", 6))
        assert limits(size, "r6").lower == pytest.approx(mean, abs=1.5)


@pytest.mark.parametrize(("size", "field"), [(20, "t6"), (50, "j7"), (50, "P8"), (50, "k"), (50, "z6"), (501, "h6")])
def test_what_the_table_lacks_is_refused(size, field):
    with pytest.raises(InputError):
        limits(size, field)
