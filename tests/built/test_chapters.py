"""Each chapter in a browser, against the rules of the page in contributing.md."""

import json
import re

import pytest
from built_book import CHAPTERS, DESKTOP, HTML, PHONE
from page_checks import check_accessibility, check_typeset_and_fitting, resize
from playwright.sync_api import expect

# Formulas are most of a page's elements, and would make axe several times slower.
PLAIN_FORMULAS = "formulas => formulas.forEach(formula => formula.replaceWith('x'))"
SCROLLING = """boxes => boxes.filter(box => box.scrollWidth > box.clientWidth + 2)
    .map(box => box.textContent.slice(0, 80))"""
BARS_IN_A_ROW = """bars => bars.filter(bar => !bar.nextElementSibling
    && bar.parentElement.nextElementSibling?.querySelector(":scope > details.hide")).length"""


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_chapter(open_page, name):
    """Typesetting a chapter takes seconds, so it is opened once for all the checks."""
    page = open_page(name)
    assert page.locator("article mjx-container").count() > 20
    check_numbering(page, int(name[5:7]))
    check_code(page)
    check_parts(page)
    check_download(page, name)
    page.locator(".relib-further").evaluate_all("folds => folds.forEach(f => f.open = true)")
    for width in (DESKTOP, PHONE):
        check_typeset_and_fitting(page, width)
        use_sliders(page)
    unfold_solutions(page)
    for width in (390, DESKTOP):
        check_sideways_scrolling(page, width)
    try_new_numbers(page)
    page.locator("article mjx-container").evaluate_all(PLAIN_FORMULAS)
    check_accessibility(page)


def check_code(page):
    """Visible code is narrow, and holds no assertion."""
    code = page.locator("article div.cell > .cell_input pre").all_text_contents()
    lines = "\n".join(code).splitlines()
    assert lines
    assert [line for line in lines if len(line) > 72] == []
    assert [line for line in lines if re.match(r"\s*assert\b|.*\bassert_\w+\(", line)] == []
    assert page.locator("article details.hide").evaluate_all(BARS_IN_A_ROW) == 0


def check_sideways_scrolling(page, width):
    """Nothing scrolls but code and tables on a phone."""
    resize(page, width)
    boxes = "div.math, div.math mjx-container"
    if width == DESKTOP:
        boxes += ", div.cell > .cell_input pre, .relib-table, .pst-scrollable-table-container"
    assert page.locator(f"article :is({boxes})").evaluate_all(SCROLLING) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def check_parts(page):
    for part in (".relib-example", ".relib-algorithm", ".eqno", ".exercise .relib-answer"):
        assert page.locator(f"article {part}").count(), part
    assert page.locator("article div.exercise").count() >= 6
    assert page.locator("article .relib-figure:not(:has(figcaption))").count() == 0


def check_numbering(page, chapter):
    expect(page.locator(".bd-sidebar-primary a.current")).to_have_text(
        re.compile(rf"^\s*{chapter}\. ")
    )
    expect(page.locator("article h1 .section-number")).to_have_text(f"{chapter}.")
    shown = page.locator("article :is(h2 .section-number, .caption-number, .eqno)")
    counts = {}
    for text in shown.all_text_contents():
        kind, number = re.match(r"(\D*)(\d+\.\d+)", text).groups()
        counts.setdefault(kind.strip(), []).append(number)
    assert {"", "Figure", "Exercise"} <= set(counts)
    for kind, numbers in counts.items():
        assert numbers == [f"{chapter}.{i + 1}" for i in range(len(numbers))], kind


def check_download(page, name):
    target = page.locator("a.btn-download-source-button").get_attribute("href")
    assert json.loads((HTML / "book" / target).read_bytes()) == json.loads(
        (HTML.parent / "notebooks" / "student" / f"{name[5:]}.ipynb").read_bytes()
    )


def use_sliders(page):
    explorers = page.locator(".relib-explorer").all()
    assert len(explorers) >= 2
    for explorer in explorers:
        image = explorer.locator("img")
        for slider in explorer.locator("input[type=range]").all():
            before = image.get_attribute("src"), slider.get_attribute("aria-valuetext")
            slider.press("ArrowRight" if slider.input_value() == "0" else "ArrowLeft")
            assert image.get_attribute("src") != before[0]
            assert slider.get_attribute("aria-valuetext") != before[1]
        assert image.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0


def unfold_solutions(page):
    solutions = page.locator("div.solution").all()
    assert len(solutions) >= 4
    for solution in solutions:
        folded = solution.bounding_box()["height"]
        solution.locator(".admonition-title").click()
        expect(solution).not_to_have_class(re.compile("toggle-hidden"))
        for part in solution.locator(":scope > section, .cell_output").all():
            expect(part).to_be_visible()
        assert solution.bounding_box()["height"] > folded + 20


def try_new_numbers(page):
    """Every variant is typeset, and fits a phone."""
    resize(page, 390)
    buttons = page.get_by_role("button", name="New numbers")
    for _ in range(8 if buttons.count() else 0):
        buttons.evaluate_all("all => all.forEach(button => button.click())")
        expect(page.locator("article .math:not(:has(mjx-container)), mjx-merror")).to_have_count(0)
        page.locator("div.solution.toggle-hidden .toggle-button").evaluate_all(
            "all => all.forEach(button => button.click())"
        )
        assert page.locator("div.solution mjx-container[display]").evaluate_all(SCROLLING) == []
