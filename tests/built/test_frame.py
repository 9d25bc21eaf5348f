"""What every chapter relies on, tried on one small page that uses it all."""

import math
import os
import re
import shutil
import subprocess
import sys

import pytest
from built_book import PHONE, ROOT
from playwright.sync_api import expect
from typed_answers import BOXES

SPECIMEN = (ROOT / "tests" / "built" / "specimen.md").read_text(encoding="utf-8")


def preview(folder, text, name="42"):
    """Previews `text` as chapter 42 of a copy of the project, which has no other chapter."""
    shutil.copytree(ROOT / "book", folder / "book", ignore=shutil.ignore_patterns("*.ipynb"))
    shutil.copy(ROOT / "_config.yml", folder)
    (folder / "book" / "42-specimen.md").write_text(text, encoding="utf-8")
    return subprocess.run(
        [sys.executable, folder / "book" / "_ext" / "preview.py", name],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, (ROOT, ROOT / "tests")))},
        capture_output=True,
        text=True,
    )


@pytest.fixture(scope="module")
def specimen(tmp_path_factory):
    done = preview(tmp_path_factory.mktemp("project"), SPECIMEN)
    assert done.returncode == 0, done.stderr
    assert "eq-elsewhere" in done.stdout
    return done.stdout.rpartition("Open ")[2].strip().removesuffix(".html")


def texts(page, selector):
    return [" ".join(text.split()) for text in page.locator(selector).all_text_contents()]


def test_a_failed_check_fails_the_build(tmp_path):
    done = preview(tmp_path, SPECIMEN.replace("mean / std == 3", "mean / std == 4"))
    assert done.returncode == 1 and "AssertionError" in done.stderr


def test_a_preview_of_no_page_lists_the_pages(tmp_path):
    done = preview(tmp_path, SPECIMEN, name="41")
    assert done.returncode == 1 and "42-specimen" in done.stderr


def test_each_link_gives_the_number_that_its_target_shows(open_page, specimen):
    page = open_page(specimen)
    links = page.locator("article p:has-text('See') a").all()
    names = [" ".join(link.inner_text().split()) for link in links]
    assert names[:9] == [
        *("Figure 42.1", "Figure 42.2", "Table 42.1", "Table 42.2", "equation (42.1)", "(42.2)"),
        *("Algorithm 42.1", "Example 42.1", "Exercise 42.1"),
    ]
    for link, name in zip(links[:9], names, strict=False):
        target = page.locator("#" + link.get_attribute("href").partition("#")[2])
        expect(target).to_contain_text(name.removeprefix("equation "))
    assert texts(page, "article .section-number") == ["42.", "42.1.", "42.2."]
    expect(page.locator("#fig-rod")).to_contain_text("A <b>rod</b>.")


def test_boxes_hold_computed_numbers_and_outputs(open_page, specimen):
    page = open_page(specimen)
    expect(page.locator("#tab-typed td")).to_have_text("150")
    assert texts(page, "#eg-rod div.math mn") == ["150", "50", "3.00"]
    expect(page.locator("#eg-rod")).to_contain_text("inside the box")


def test_checks_leave_the_page_and_neighbouring_folds_are_one(open_page, specimen):
    page = open_page(specimen)
    assert "assert" not in page.locator("article").text_content()
    page.locator("details.hide summary").click()  # fails if there are two
    expect(page.locator("details.hide pre")).to_contain_text(["import Slider", "def draw"])


def test_a_number_keeps_its_unit_in_the_narrowest_column(open_page, specimen):
    page = open_page(specimen)
    line = page.locator("#alg-index p").last
    line.evaluate("line => { line.style.width = '1px'; line.style.overflowWrap = 'normal' }")
    assert "12\xa0kN or 5\xa0% of" in line.text_content()
    quantities = line.locator(".relib-quantity").all()
    tails = [each.evaluate("span => span.lastChild.textContent.trim()") for each in quantities]
    assert tails == ["mm", "kN/m²", "MPa", "."]
    assert all(each.bounding_box()["height"] < 30 for each in quantities)


def test_the_switch_hides_code_keeps_outputs_and_is_remembered(open_page, specimen):
    page = open_page(specimen, PHONE)
    code, switch = (
        page.locator(".cell_input:visible, details.hide:visible"),
        page.get_by_role("switch"),
    )
    outputs = page.locator(".cell_output:visible").count()
    expect(code).to_have_count(2)
    expect(switch).to_be_in_viewport(ratio=1)
    switch.press("Space")
    expect(code).to_have_count(0)
    expect(page.locator(".cell_output:visible")).to_have_count(outputs)
    page.reload()
    expect(switch).to_be_checked()
    expect(code).to_have_count(0)
    switch.press("Space")
    expect(code).to_have_count(2)


def test_typed_answers_are_judged_offline(open_page, specimen):
    forms = open_page(specimen).locator("#ex-tie form").all()
    for form, (_, cases) in zip(forms, BOXES, strict=True):
        for expected, typed in cases.items():
            for text in typed:
                form.get_by_role("textbox").fill(text)
                form.get_by_role("textbox").press("Enter")
                assert expected in form.locator("output").inner_text(), text


def test_new_numbers_bring_their_own_answer_hint_and_solution(open_page, specimen):
    page = open_page(specimen, PHONE)
    box, solution, sides = page.locator("#ex-diagonal"), page.locator("#ex-diagonal + div"), []
    for _ in range(9):
        side = int(re.search(r"= (\d+)\sm\.", box.inner_text())[1])
        sides.append(side)
        diagonal = f"{math.hypot(side, 4):.2f}"
        for typed, reply in ((side**2 + 16, "Take the root"), (f"c = {diagonal} m", "Right")):
            box.get_by_role("textbox").fill(str(typed))
            box.get_by_role("button", name="Check").click()
            expect(box.locator("output")).to_contain_text(reply)
        expect(solution).to_have_class(re.compile("toggle-hidden"))
        solution.locator(".admonition-title").click()
        expect(solution).to_contain_text(re.compile(rf"Algorithm\s42.1, with a side of {side}\sm"))
        expect(solution.locator("mjx-container")).to_contain_text(diagonal)
        box.get_by_role("button", name="New numbers").click()
    assert sides[0] == 3 and len(set(sides)) == 9
    expect(box).to_contain_text("Set 1 of 9")


def test_going_further_is_folded_until_it_is_asked_for(open_page, specimen):
    page = open_page(specimen)
    words = page.get_by_text("Nobody needs this")
    expect(words).to_be_hidden()
    page.locator(".relib-further > summary").click()
    expect(words).to_be_visible()


def test_a_printed_answer_is_a_line_to_write_on(open_page, specimen):
    page = open_page(specimen)
    page.emulate_media(media="print")
    form = page.locator("#ex-tie form").first
    expect(form.locator("button")).to_be_hidden()
    expect(form.locator("input")).to_be_visible()
    expect(form).to_contain_text("within 1 %")
