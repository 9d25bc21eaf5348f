import base64
import csv
import io
import json
import re

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from built_book import CHAPTERS, DESKTOP, HTML, PAGES, PHONE
from PIL import Image
from playwright.sync_api import expect

from relib.examples import SOURCES, STANDINGS


@pytest.mark.parametrize("width", [PHONE, DESKTOP])
@pytest.mark.parametrize("name", PAGES)
def test_the_page_is_typeset_and_fits(open_page, name, width):
    page = open_page(name, width)
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    prose = " ".join(page.locator("article p").all_inner_texts())
    assert not re.search(r"\$|np\.float|\*\*\w+\*\*|\\[a-z]{3}", prose)
    if name in CHAPTERS:
        assert page.locator("article mjx-container").count() > 20
        use_sliders(page)
        unfold_solutions(page)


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


def test_the_menu_opens_on_a_phone(open_page):
    page = open_page("book/index", PHONE)
    link = page.locator(".bd-sidebar-primary").get_by_role(
        "link", name="FORM and the retaining wall"
    )
    expect(link).not_to_be_in_viewport()
    page.locator(".bd-header-article .primary-toggle").click()
    link.click()
    expect(page.locator("article h1")).to_contain_text("FORM")


def test_the_default_frame_shows_without_javascript(open_page):
    page = open_page(CHAPTERS[0], java_script_enabled=False)
    expect(page.locator(".relib-explorer img").first).to_be_visible()


@pytest.mark.parametrize(("width", "scheme"), [(DESKTOP, "light"), (PHONE, "dark")])
@pytest.mark.parametrize("name", ["book/index", *CHAPTERS])
def test_accessibility(open_page, name, width, scheme):
    page = open_page(name, width, color_scheme=scheme)
    # axe takes a heading that is only MathML for an empty one, so that rule is checked here.
    assert all(text.strip() for text in page.locator("article th").all_text_contents())
    options = {"rules": {"empty-table-header": {"enabled": False}}, "resultTypes": ["violations"]}
    found = Axe().run(page, context="article", options=options)
    assert [
        (v["id"], v["nodes"][0]["html"][:150], v["nodes"][0]["failureSummary"])
        for v in found.response["violations"]
    ] == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_page_is_light_and_no_frame_is_clipped(name):
    path = HTML / f"{name}.html"
    assert path.stat().st_size < 2.5e6
    for data in re.findall(r"data:image/webp;base64,([\w+/=]+)", path.read_text(encoding="utf-8")):
        pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("L"))
        assert min(pixels[:, [0, -1]].min(), pixels[[0, -1]].min()) > 200


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_download_is_the_notebook(open_page, name):
    target = open_page(name).locator("a.btn-download-source-button").get_attribute("href")
    assert json.loads((HTML / "book" / target).read_bytes()) == json.loads(
        (HTML.parent / "notebooks" / "student" / f"{name[5:]}.ipynb").read_bytes()
    )


def test_the_csv_has_every_source(open_page):
    target = (
        open_page("book/published-numbers").locator("article a[download]").get_attribute("href")
    )
    with open(HTML / "book" / target, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    assert ",".join(rows[0]) == "source,item,published,computed,tolerance,standing,note"
    assert {row["source"] for row in rows} == set(SOURCES)
    assert {row["standing"] for row in rows} == set(STANDINGS)
    for row in rows:
        if row["standing"] in ("reproduced", "recovered"):
            assert abs(float(row["computed"]) - float(row["published"])) <= float(row["tolerance"])
