"""Each chapter's slides, in a browser and as the metadata of the instructor's edition."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from built_book import CHAPTERS, HTML
from playwright.sync_api import expect

SLIDES = HTML.parent / "slides"
SMALLEST_TEXT = 15  # px, on a slide 720 px high
UNLECTURED = ".relib-further, .exercise, .solution"
MEASURES = """() => [...document.querySelectorAll("section")].map(slide => {
    const frame = slide.getBoundingClientRect(), words = slide.querySelector(".words");
    const boxes = [...slide.querySelectorAll(".words, img, table, mjx-math")]
        .map(each => each.getBoundingClientRect());
    return {
        spill: Math.max(...boxes.flatMap(b => [b.bottom - frame.bottom, b.right - frame.right])),
        size: parseFloat(getComputedStyle(words).fontSize),
        picture: Math.min(720, ...[...slide.querySelectorAll("img")].map(i => i.offsetHeight)),
        title: slide.querySelector("h2").textContent,
    };
})"""


def soup(path):
    html = re.sub(r"data:image/webp[\w;,+/=]+", "", path.read_text(encoding="utf-8"))
    return BeautifulSoup(html, "html.parser")


@pytest.mark.parametrize("name", CHAPTERS)
def test_every_slide_is_typeset_titled_and_on_one_screen(open_page, name):
    page = open_page(SLIDES / name[5:])
    assert page.locator(".math:not(:has(mjx-container)), mjx-merror, pre").count() == 0
    for number, slide in enumerate(page.evaluate(MEASURES), 1):
        assert slide["spill"] < 5 and slide["size"] >= SMALLEST_TEXT, number
        assert slide["picture"] > 300, number
        assert slide["title"].startswith(f"{int(name[5:7])}."), number


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_slides_hold_each_numbered_thing_of_a_first_reading_and_no_other(name):
    page, slides = soup(HTML / f"{name}.html").article, soup(SLIDES / f"{name[5:]}.html")
    text = slides.main.get_text("\n")
    for caption in page.select(".caption-number, .eqno"):
        words = caption.text.strip("()# ")
        mark = rf"\\tag\{{{words}\}}" if "eqno" in caption["class"] else rf"(?m)^{words}\.(?!\d)"
        assert bool(re.search(mark, text)) != bool(caption.css.closest(UNLECTURED)), words
    explorers = [
        each for each in page.select(".relib-explorer") if not each.css.closest(UNLECTURED)
    ]
    assert len(slides.select(".relib-explorer:has(input)")) == len(explorers) > 0


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_instructors_edition_is_marked_as_a_slideshow_without_its_exercises(name):
    cells = nbformat.read(HTML.parent / f"notebooks/instructor/{name[5:]}.ipynb", 4).cells
    types = [cell.metadata.slideshow.slide_type for cell in cells]
    assert types[0] == "slide" and set(types) == {"slide", "subslide", "-", "skip"}
    for cell, kind in zip(cells, types, strict=True):
        tags = set(cell.metadata.get("tags", []))
        assert kind != "slide" or cell.source.startswith("#")
        if tags & {"instructor", "statement"} or cell.get("outputs") == []:
            assert kind == "skip"


def test_the_keys_turn_the_slides_and_a_dragged_slider_redraws_its_figure(open_page):
    page = open_page(SLIDES / CHAPTERS[0][5:])
    shown, number = page.locator("section:visible"), page.locator("nav output")
    expect(shown).to_contain_text("How likely is it that this hanger")
    for key, reached in (("ArrowLeft", 1), ("PageDown", 2), (" ", 3), ("ArrowLeft", 2)):
        page.keyboard.press(key)
        expect(number).to_contain_text(f"{reached} /")
    while not shown.locator("input").count():
        page.get_by_label("Next slide").click()
    place, picture = number.inner_text(), shown.locator("img").get_attribute("src")
    slider = shown.locator("input").first
    slider.drag_to(slider, target_position={"x": 2, "y": 10})
    assert shown.locator("img").get_attribute("src") != picture
    expect(slider).not_to_be_focused()  # so the arrows turn the slides again
    page.reload()
    expect(number).to_have_text(place)
    page.keyboard.press("ArrowRight")
    expect(number).not_to_have_text(place)
