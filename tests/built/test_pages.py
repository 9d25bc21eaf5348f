import base64
import io
import re

import numpy as np
import pytest
from built_book import CHAPTERS, DESKTOP, HTML, PAGES, PHONE
from page_checks import check_accessibility, check_typeset_and_fitting
from PIL import Image
from playwright.sync_api import expect


@pytest.mark.parametrize("name", [name for name in PAGES if name not in CHAPTERS])
def test_the_page_is_typeset_and_fits(open_page, name):
    page = open_page(name)
    for width in (DESKTOP, PHONE):
        check_typeset_and_fitting(page, width)


@pytest.mark.parametrize("name", ["book/index", "book/notation"])
def test_accessibility_with_the_formulas_as_typeset(open_page, name):
    check_accessibility(open_page(name))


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


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_page_is_light_and_no_frame_is_clipped(name):
    path = HTML / f"{name}.html"
    assert path.stat().st_size < 2.5e6
    for data in re.findall(r"data:image/webp;base64,([\w+/=]+)", path.read_text(encoding="utf-8")):
        pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("L"))
        assert min(pixels[:, [0, -1]].min(), pixels[[0, -1]].min()) > 200
