"""The editor and view.html, used in headless Chromium."""

import re
import tomllib
import zipfile
from contextlib import contextmanager
from pathlib import Path

import ezdxf
import pytest
from playwright.sync_api import expect

from shaftcad.app.job_file import parse_job
from shaftcad.app.pipeline import FILES, build

SAMPLES = Path(__file__).parents[2] / "samples"
MARKUP = "<script>window.ran=1</script>"
SHEET_MARK = "#sheet rect.picked"


def at(page, name):
    return page.locator(f'[id="{name}"]')


def enter(page, name, value):
    at(page, name).fill(value)
    at(page, name).press("Enter")


@contextmanager
def new_picture(page):
    shown = page.get_attribute("body", "data-shown")
    yield
    page.wait_for_selector(f'body:not([data-shown="{shown}"])')


def downloaded(page, name):
    with page.expect_download() as download:
        page.select_option("#download", name)
    return download.value.path()


def saved(page, served):
    page.keyboard.press("Control+s")
    expect(at(page, "name")).to_have_text("job.toml")
    expect(at(page, "status")).to_have_text("Saved.")
    return served.job.read_text(encoding="utf-8")


def diameters_in(dxf):
    sizes = ezdxf.readfile(dxf).modelspace().query("DIMENSION")
    return {round(size.get_measurement(), 2) for size in sizes if re.search("%%c|[⌀Ø∅]", size.dxf.text, re.I)}


def test_from_a_template_to_a_dxf_with_the_new_size(editor):
    with new_picture(editor):
        editor.select_option("#template", "output")
    with new_picture(editor):
        editor.click("#design")
    expect(at(editor, "verdict")).not_to_have_class("fails")
    sheet = editor.inner_html("#sheet")
    assert 22 not in diameters_in(downloaded(editor, "drawing.dxf"))
    editor.locator("#results .chip").last.click()
    with new_picture(editor):
        enter(editor, f"step.{editor.locator('#results .chip').count() - 1}.d", "2,2 cm")
    expect(at(editor, "verdict")).to_have_class("fails")
    assert editor.inner_html("#sheet") != sheet
    assert 22 in diameters_in(downloaded(editor, "drawing.dxf"))
    with zipfile.ZipFile(downloaded(editor, "shaft.zip")) as archive:
        assert set(archive.namelist()) == {"job.toml", *(name for names in FILES.values() for name in names)}
    editor.click("#undo")
    expect(at(editor, "verdict")).not_to_have_class("fails")
    editor.click("#redo")
    expect(at(editor, "verdict")).to_have_class("fails")


def test_a_bad_value_is_marked_and_the_last_result_stays(editor):
    sheet = editor.inner_html("#sheet")
    enter(editor, "duty.torque", "much")
    expect(at(editor, "duty.torque")).to_have_attribute("aria-invalid", "true")
    expect(editor.locator('[data-place="duty.torque"] .mistake')).to_contain_text("much")
    expect(at(editor, "problems")).to_contain_text("last good result")
    assert editor.inner_html("#sheet") == sheet
    enter(editor, "duty.torque", "675")
    expect(editor.locator(".mistake")).to_have_count(0)


def test_a_slow_older_answer_is_never_shown(editor):
    held = []
    editor.route("**/api/view*", lambda route: held.append(route))
    editor.click("text=3. collar")
    shown = int(editor.get_attribute("body", "data-shown"))
    with editor.expect_request("**/api/view*"):
        enter(editor, "step.2.d", "75")
    enter(editor, "step.2.d", "80")
    expect(at(editor, "group.step.2")).to_contain_text("⌀80")
    editor.route("**/api/view*", lambda route: route.continue_())
    held[0].continue_()
    expect(editor.locator("#results .chip").nth(2)).to_contain_text("⌀80")
    expect(editor.locator("body")).to_have_attribute("data-shown", str(shown + 1))


def test_a_redrawn_form_keeps_the_focus_and_a_click_that_has_begun(editor, served):
    at(editor, "duty.torque").fill("600")
    with new_picture(editor):
        editor.keyboard.press("Tab")
    expect(at(editor, "duty.power")).to_be_focused()
    at(editor, "group.step.2").click()
    at(editor, "up.step.1").scroll_into_view_if_needed()
    at(editor, "up.step.1").hover()
    at(editor, "step.2.d").fill("72")
    with new_picture(editor):
        editor.mouse.down()
    editor.mouse.up()
    expect(at(editor, "group.step.1")).to_contain_text("collar, ⌀72")
    expect(at(editor, "step.1.d")).to_have_value("72")
    expect(at(editor, "up.step.0")).to_be_focused()
    text = saved(editor, served)
    assert text.startswith("# The output shaft")
    assert tomllib.loads(text)["duty"]["torque"] == 600


def test_a_change_on_disk_is_taken_but_never_over_unsaved_edits(editor, served):
    text = served.job.read_text(encoding="utf-8")
    served.job.write_text(text.replace("675", "500"), encoding="utf-8")
    expect(at(editor, "duty.torque")).to_have_value("500")
    enter(editor, "duty.torque", "510")
    expect(at(editor, "name")).to_contain_text("Not saved")
    served.job.write_text(text.replace("675", "520"), encoding="utf-8")
    expect(at(editor, "conflict")).to_be_visible()
    expect(at(editor, "duty.torque")).to_have_value("510")
    editor.click("#take-disk")
    expect(at(editor, "duty.torque")).to_have_value("520")
    editor.click("#undo")
    expect(at(editor, "duty.torque")).to_have_value("510")
    assert "torque = 510" in saved(editor, served)
    served.job.write_text("[duty\n", encoding="utf-8")
    expect(at(editor, "problems")).to_contain_text("line 1")


def test_an_edit_waits_for_a_server_that_is_away(editor, served):
    editor.route("**/api/**", lambda route: route.abort())
    enter(editor, "duty.torque", "555")
    expect(at(editor, "offline")).to_be_visible()
    with new_picture(editor):
        editor.unroute("**/api/**")
    expect(at(editor, "offline")).to_be_hidden()
    assert "torque = 555" in saved(editor, served)


def test_markup_in_a_name_stays_text_in_the_editor(editor):
    at(editor, "group.part").click()
    with new_picture(editor):
        enter(editor, "part.name", MARKUP)
    expect(editor).to_have_title(MARKUP)
    enter(editor, "material.grade", MARKUP)
    expect(at(editor, "problems")).to_contain_text("<script>", ignore_case=True)
    assert editor.locator("script:not([src])").count() == 0
    assert editor.evaluate("window.ran") is None


@pytest.fixture
def view(page, tmp_path):
    def opened(text):
        build(parse_job(text), tmp_path, "html", "en")
        page.goto((tmp_path / "view.html").as_uri())
        page.wait_for_selector("body[data-shown]")
        return page

    return opened


def traces(page):
    return page.evaluate("document.getElementById('model').data.map((trace) => trace.name)")


def test_view_html_works_from_disk_and_keeps_markup_as_text(page, view):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    view((SAMPLES / "output-shaft.toml").read_text(encoding="utf-8").replace("Вал ведомый", f"</title>{MARKUP}"))
    assert page.title() == f"</title>{MARKUP}"
    assert page.evaluate("window.ran") is None
    assert {"steel", "edges", "loads", "supports", "ghosts"} <= set(traces(page))
    page.click("#model")  # the middle of the shaft is on its collar
    expect(page.locator("#results .chip.picked")).to_contain_text(re.compile("⌀71|⌀63"))
    expect(page.locator(SHEET_MARK)).to_have_count(1)
    for box in ("half", "colour", "loads", "ghosts"):
        page.click(f"#{box}")
    assert set(traces(page)) == {"plain", "edges", "hatch", "picked", "bounds"}
    page.hover("#diagrams")
    expect(page.locator("#diagrams .hoverlayer")).to_contain_text("675 N·m")
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [page.url]


def test_a_step_is_found_on_a_flipped_and_broken_sheet(view):
    text = (SAMPLES / "conveyor.toml").read_text(encoding="utf-8")
    page = view(re.sub(r"(?ms)^\[drawing\].*?(?=^\[|\Z)", "", text) + "\n[drawing]\nflip = true\n")
    chips, middles = page.locator("#results .chip"), []
    page.uncheck("#ghosts")
    for index in (0, chips.count() // 2, chips.count() - 1):
        chips.nth(index).click()
        box = page.locator(SHEET_MARK).bounding_box()
        middles.append(box["x"] + box["width"] / 2)
        page.keyboard.press("Escape")
        page.mouse.click(middles[-1], box["y"] + box["height"] / 2)
        expect(chips.nth(index)).to_have_class("chip picked")
    assert middles == sorted(middles, reverse=True)


def test_a_step_file_opens_as_a_job(editor, tmp_path):
    (model := tmp_path / "вал.step").write_bytes(build(SAMPLES / "woodruff.toml", formats="step").files["shaft.step"])
    with new_picture(editor):
        editor.set_input_files("#file", model)
    expect(at(editor, "results")).to_contain_text("Length 102 mm")


def test_optimise_makes_the_shaft_lighter_and_the_page_speaks_russian(editor):
    def mass():
        return float(re.search(r"mass ([\d.]+) kg", at(editor, "results").inner_text())[1])

    with new_picture(editor):  # the sample names its bearings, which leaves nothing to lighten
        editor.select_option("#template", "output")
    before = mass()
    with new_picture(editor):
        editor.click("#optimise")
    assert mass() < before
    expect(at(editor, "verdict")).not_to_have_class("fails")
    editor.select_option("#language", "ru")
    expect(at(editor, "verdict")).to_contain_text("Заключение")
