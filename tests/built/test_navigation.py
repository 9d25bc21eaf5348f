"""Finding a chapter: by its number, from the landing page, or at its old address."""

import re

import pytest
from built_book import CHAPTERS, HTML, PHONE
from playwright.sync_api import expect

from _ext.pdf.pages import UNPRINTED_PART

TEN_CHAPTERS = (
    *("01-safety", "02-form-wall", "03-simulation", "04-web-stiffener", "05-load-combination"),
    *("06-calibration", "07-truss", "08-elasto-plastic", "09-ground-motion"),
    "10-optimum-reliability",
)


@pytest.mark.parametrize("old", TEN_CHAPTERS)
def test_an_old_address_leads_to_its_chapter(open_page, old):
    (new,) = (name for name in CHAPTERS if name[7:] == old[2:])
    page = open_page("book/index")
    page.goto((HTML / "book" / f"{old}.html").as_uri() + "#exercises", wait_until="commit")
    page.wait_for_url((HTML / f"{new}.html").as_uri() + "#exercises")
    expect(page.locator("#exercises")).to_be_attached()
    download = HTML / "_sources" / "book" / f"{old}.ipynb"
    assert download.read_bytes() == (HTML / "_sources" / f"{new}.ipynb").read_bytes()


def test_an_old_address_works_without_javascript(open_page):
    page = open_page("book/07-truss", java_script_enabled=False)
    expect(page).to_have_url(re.compile("10-truss.html$"))


@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("api.html#relib.form", "relib.form"),
        ("api.html#relib.teaching.explore", "relib_book.page.explore"),
        ("api-support.html#relib.structures.truss.Truss", "relib_book.truss.mechanics.Truss"),
        ("api-support.html#module-relib.examples.truss_cost", "module-relib_book.truss.cost"),
    ],
)
def test_an_old_link_into_the_api_finds_its_name(open_page, address, name):
    page = open_page("book/index")
    page.goto(f"{(HTML / 'book').as_uri()}/{address}", wait_until="commit")
    expect(page.locator(f"[id='{name}']:target")).to_be_attached(timeout=20_000)
    page.wait_for_load_state()


def test_the_landing_page_has_a_slider_near_the_top_and_a_map_of_every_chapter(open_page):
    page = open_page("book/index", PHONE)
    picture = page.locator(".relib-explorer img")
    box = picture.bounding_box()
    assert box["y"] + box["height"] < 1.5 * page.viewport_size["height"]
    for key, failures in (("Home", r"[\d,]{3,}"), ("End", "0")):  # as the text under it says
        page.get_by_role("slider").press(key)
        expect(picture).to_have_attribute("alt", re.compile(f"Failures: {failures} of"))

    links = [link.get_attribute("href") for link in page.locator(".relib-map a").all()]
    assert sorted(f"book/{link.removesuffix('.html')}" for link in links) == CHAPTERS
    assert page.locator(".relib-map text").first.bounding_box()["height"] > 12
    page.locator(".relib-map a", has_text="FORM").click()
    expect(page.locator("article h1")).to_contain_text("FORM")
    page.wait_for_load_state()


def found_pages(browser, host, query):
    page = browser.new_page()
    page.goto(f"{host}search.html?q={query}")
    expect(page.locator(".search-summary")).to_contain_text("Search finished", timeout=60_000)
    links = page.locator("#search-results li > a").evaluate_all("all => all.map(a => a.pathname)")
    page.close()
    return [link.rpartition("/")[2].removesuffix(".html") for link in links]


def test_a_search_for_a_word_finds_its_chapter_first_and_the_api_last(browser, host):
    pages = found_pages(browser, host, "Gumbel")
    in_api = [page.startswith("api") for page in pages]
    assert pages[0] == "02-distributions"
    assert any(in_api) and in_api == sorted(in_api)


def test_a_search_for_a_name_in_code_finds_the_api_first(browser, host):
    assert found_pages(browser, host, "relib.Gumbel")[0] == "api"


def test_the_menu_ends_with_the_pages_that_a_student_does_not_need(open_page):
    menu = open_page("book/index").locator("nav.bd-docs-nav")
    assert menu.locator(".caption-text").last.inner_text() == UNPRINTED_PART
    last = menu.locator("ul").last.locator("a").evaluate_all("all => all.map(a => a.pathname)")
    names = {link.rpartition("/")[2].removesuffix(".html") for link in last}
    assert names >= {"instructors", "publishing", "api", "api-support", "speed", "contributing"}
