"""Edits and designs keep the user's text."""

import tomllib

import pytest

from shaftcad.app.job_file import parse_job
from shaftcad.app.page.blocks import comments_in
from shaftcad.app.page.editing import Change, changed
from shaftcad.app.page.form import form
from shaftcad.app.page.redesign import designed
from shaftcad.app.starters import TEMPLATES, template_text
from shaftcad.geometry.findings import InputError

HEAD = "# heading\n"
FIRST = "# over the first\n[[step]]\nd = 40  # forty\nlength = 20\n"
SECOND = '# over the second\n[[step]]\nd = 50\nlength = 30\nkey = "woodruff"\n[step.left]\nc = 1\n'
DUTY = "# over the duty\n[duty]\ntorque = 5  # N·m\n"
JOB = "\n".join((HEAD, FIRST, SECOND, DUTY))
INLINE = "step = [{d = 40, length = 60}, {d = 32}]\nduty.torque = 5\nload = [{at = 1, force = [0, 1, 2]}]\n"
BRIEF = """duty = {torque = 200, speed = 300, life = 10000}

[[mount]]
kind = "bearing"

[[mount]]
kind = "spur"
pitch_diameter = 200
d = 75  # pinned

[[mount]]
kind = "bearing"

[[mount]]
kind = "coupling"
"""


def edit(text, *place, value=None, action="set"):
    return changed(text, Change(action=action, place=place, value=value))


def design(text, optimise=False):
    return designed(text, optimise, "en")[0]


def test_comments_move_and_go_with_their_step():
    assert edit(JOB, "step", 0, action="swap") == "\n".join((HEAD, SECOND, FIRST, DUTY))
    assert edit(JOB, "step", 1) == "\n".join((HEAD, FIRST, DUTY))
    added = edit(JOB, "step", 1, action="insert", value={"d": 45})
    assert added == "\n".join((HEAD, FIRST, "[[step]]\nd = 45\n", SECOND, DUTY))


def test_only_the_edited_line_changes():
    assert edit(JOB, "step", 0, "d", value="4,25 см") == JOB.replace("d = 40", "d = 42.5")
    assert edit(JOB, "step", 0, "fit", value="k6") == JOB.replace("20\n", '20\nfit = "k6"\n')
    assert edit(JOB, "duty", "torque") == JOB.replace("torque", "# torque")


@pytest.mark.parametrize(
    ("text", "place", "typed", "stored"),
    [
        (JOB, ("step", 1, "key", "length"), "20", 20),
        (JOB, ("step", 1, "left", "c"), "1,6", 1.6),
        (JOB, ("material", "grade"), "45", "45"),
        (JOB, ("step", 0, "taper"), "true", True),
        (JOB, ("step", 0, "d"), "thick", "thick"),
        (JOB, ("part", "name"), 'a "#" \\1', 'a "#" \\1'),
        (INLINE, ("step", 1, "length"), "1,250", 1.25),
        (INLINE, ("duty", "speed"), "1 450", 1450),
        (INLINE, ("load", 0, "force"), "0; -1,5 кН; 3", [0, -1500, 3]),
        (INLINE, ("load", 0, "force"), "0, 1,5, 3", [0, 1.5, 3]),
        ('[part]\nname = """\n[duty]\n"""\n', ("duty", "life"), "5", 5),
    ],
)
def test_a_typed_value_is_stored(text, place, typed, stored):
    value = tomllib.loads(edit(text, *place, value=typed))
    for key in place:
        value = value[key]
    assert value == stored


def test_a_short_form_keeps_its_kind():
    key = tomllib.loads(edit(JOB, "step", 1, "key", "count", value="2"))["step"][1]["key"]
    assert key == {"kind": "woodruff", "count": 2}


@pytest.mark.parametrize("place", [("step", 7, "d"), ("step", 0, "colour"), ("duty", 0), ("step", "d")])
def test_a_place_that_does_not_exist_is_refused(place):
    with pytest.raises(InputError):
        edit(JOB, *place, value="1")


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_second_design_is_not_pinned_by_the_first(name):
    template = template_text(name)
    lighter = str(parse_job(template).duty.torque / 3)
    again, afresh = (design(edit(text, "duty", "torque", value=lighter)) for text in (design(template), template))
    assert parse_job(again).model_dump() == parse_job(afresh).model_dump()
    assert all(comment in again for comment in comments_in(template))


def test_design_keeps_what_the_user_pinned_and_wrote():
    first = design(BRIEF).replace('role = "hub"', 'role = "hub"  # mine')
    second = design(edit(first, "duty", "torque", value="600"))
    assert 'role = "hub"  # mine' in second
    assert "# pinned" in second
    assert 75 in [step.d for step in parse_job(second).step]
    assert parse_job(second).mount[0].designation != parse_job(first).mount[0].designation
    assert "200 /" not in second  # the first design's working


def test_a_key_that_the_user_edits_is_no_longer_the_designers():
    text = edit(design(BRIEF), "mount", 0, "designation", value="310")
    assert 'designation = "310"\n' in text


def test_comments_among_dropped_steps_stay():
    text = design(BRIEF + "\n# over\n[[step]]\nd = -1  # beside\n")
    assert {"# over", "# beside"} <= set(comments_in(text))


@pytest.mark.parametrize("lang", ["ru", "en"])
def test_every_key_has_a_label_and_every_table_a_form(lang):
    assert set(form(lang)["tables"]) == set(type(parse_job(BRIEF)).model_fields) - {"format"}
