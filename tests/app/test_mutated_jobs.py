"""Whatever is done to a job file, the answer is a result or an InputError."""

import random
import re
from pathlib import Path

import pytest

from shaftcad.analysis.verification import prepare
from shaftcad.app import InputError
from shaftcad.app.job_file import parse_job
from shaftcad.app.job_shape import job_shape
from shaftcad.app.pipeline import build, resolved

FILES = sorted((Path(__file__).parents[2] / "samples").glob("*.toml"))
NUMBERS = ["0", "-1", "0.05", "0.5", "1", "2", "6", "45", "500", "1e4", "1e9", "-1e9", "1e-9", "1e-320", "52,5"]
ODD = ["nan", "inf", "1e999", '""', "[]", "{}", "[[1]]", "[{}]", "true", "false", "2020-01-01", "«", "2 кН", "\x00"]


def new_key(chance, header):
    """A key that this table may have, with a value of about the right kind."""
    slot = job_shape().keys.get(header, job_shape())
    names = []
    while keys := (slot.item or slot).keys:
        names.append(chance.choice(list(keys)))
        slot = keys[names[-1]]
    values = slot.choices or (("true", "false") if slot.kind == "flag" else NUMBERS)
    return f"{'.'.join(names)} = {chance.choice(values)}"


def mutant(text, chance):
    lines = text.split("\n")
    for _ in range(chance.choice((1, 1, 2, 3, 6))):
        n, way = chance.randrange(len(lines)), chance.randrange(10)
        line = lines[n]
        if way < 3 and (numbers := list(re.finditer(r"(?<== )-?[\d.]+", line))):
            old = chance.choice(numbers)
            scaled = f"{float(old[0].strip('.') or 0) * chance.uniform(0.3, 2):.1f}" if old[0].count(".") < 2 else "1"
            lines[n] = line[: old.start()] + chance.choice((scaled, chance.choice(NUMBERS))) + line[old.end() :]
        elif way == 3:
            lines[n] = f"{line.partition('=')[0]}= {chance.choice(ODD)}"
        elif way == 4:
            del lines[n]
        elif way == 5:
            at = chance.randint(0, len(line))
            lines[n] = line[:at] + chance.choice("\"'[]{},.=#\\;«\u00a0я9") + line[at + 1 :]
        elif way == 6:
            lines.insert(chance.randrange(len(lines)), line)
        else:
            headers = re.findall(r"(?m)^\[+(\w+)", "\n".join(lines[:n]))
            lines.insert(n, new_key(chance, headers[-1] if headers else ""))
    return "\n".join(lines)


def survives(text, work):
    try:
        work(parse_job(text))
    except InputError as error:
        assert error.text("en")
        assert error.text("ru")
        return False
    except Exception as error:
        error.add_note(text)
        raise
    return True


def up_to_the_kernel(job):
    job, shaft, *_ = resolved(job)
    prepare(shaft, job)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_mutant_is_resolved_or_refused(file):
    chance, text = random.Random(file.stem), file.read_text(encoding="utf-8")
    assert {survives(mutant(text, chance), up_to_the_kernel) for _ in range(80)} == {True, False}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_mutant_is_built_or_refused(file):
    chance, text = random.Random(file.name), file.read_text(encoding="utf-8")
    assert any(survives(mutant(text, chance), lambda job: build(job, None, "svg,json")) for _ in range(50))
