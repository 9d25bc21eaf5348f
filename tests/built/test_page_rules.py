"""The rules of the page in contributing.md."""

import re

import pytest
from built_book import CHAPTERS, DESKTOP

pytestmark = pytest.mark.parametrize("name", CHAPTERS)

UNFOLD = (
    "document.querySelectorAll('.toggle-hidden').forEach(e => e.classList.remove('toggle-hidden'))"
)
SCROLLING = """boxes => boxes.filter(box => box.scrollWidth > box.clientWidth + 2)
    .map(box => box.textContent.slice(0, 80))"""
BARS_IN_A_ROW = """bars => bars.filter(bar => !bar.nextElementSibling
    && bar.parentElement.nextElementSibling?.querySelector(":scope > details.hide")).length"""


def test_visible_code_is_narrow_and_holds_no_checks(open_page, name):
    page = open_page(name)
    code = page.locator("article div.cell > .cell_input pre").all_text_contents()
    lines = "\n".join(code).splitlines()
    assert lines
    assert [line for line in lines if len(line) > 72] == []
    assert [line for line in lines if re.match(r"\s*assert\b|.*\bassert_\w+\(", line)] == []
    assert page.locator("article details.hide").evaluate_all(BARS_IN_A_ROW) == 0


@pytest.mark.parametrize("width", [390, DESKTOP])
def test_nothing_scrolls_sideways_but_code_and_tables_on_a_phone(open_page, name, width):
    page = open_page(name, width)
    page.evaluate(UNFOLD)
    boxes = "div.math, div.math mjx-container"
    if width == DESKTOP:
        boxes += ", div.cell > .cell_input pre, .relib-table, .pst-scrollable-table-container"
    assert page.locator(f"article :is({boxes})").evaluate_all(SCROLLING) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_chapter_has_its_boxes_captions_and_answers(open_page, name):
    page = open_page(name)
    for part in (".relib-example", ".relib-algorithm", ".eqno", ".exercise .relib-answer"):
        assert page.locator(f"article {part}").count(), part
    assert page.locator("article div.exercise").count() >= 6
    assert page.locator("article .relib-figure:not(:has(figcaption))").count() == 0
