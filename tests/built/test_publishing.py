"""The site on a host, and a small book with a chapter dropped and its solutions left out."""

import re

import nbformat
import pytest
from bs4 import BeautifulSoup
from built_book import HTML
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect
from small_book import COURSE, build, site_files

SECRET = re.compile(rb"zeppelin|86,?421")


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    done = build(folder, {"04-simulation": COURSE}, solutions="false")
    assert done.returncode == 0, done.stderr
    return folder / "_build"


def test_a_site_without_solutions_holds_none_in_any_file(course):
    files = site_files(course / "html")
    assert [name for name, data in files if SECRET.search(data)] == []
    # The page, its download at the new and the old address, and the zip.
    assert sum(b"Find the force" in data for _, data in files) == 4
    assert SECRET.search((course / "notebooks/instructor/04-simulation.ipynb").read_bytes())


def test_a_dropped_chapter_leaves_words_and_no_link_or_file(course):
    assert not [*course.glob("html/**/*form-wall*"), *course.glob("notebooks/*/*form-wall*")]
    index, chapter = (
        BeautifulSoup((course / "html" / "book" / name).read_bytes(), "html.parser")
        for name in ("index.html", "04-simulation.html")
    )
    assert "by chapter 3, its step and equation (see chapter 3)." in " ".join(chapter.text.split())
    assert [link["href"] for link in index.select(".relib-map a")] == ["04-simulation.html"]
    assert "FORM" in index.select_one(".relib-map .dropped").text
    links = [link["href"] for page in (index, chapter) for link in page.select("a[href]")]
    files = {link.partition("#")[0] for link in links if not link.startswith("http")}
    assert "../downloads/notebooks.zip" in files
    assert [file for file in files if not (course / "html" / "book" / file).exists()] == []


def test_a_mistyped_link_and_a_role_with_no_plain_form_stop_the_build(tmp_path):
    slips = "# Slips\n\nSee [the step](03-form-wall.ipynb#eq-ste) and {sub}`2`.\n"
    done = build(tmp_path, {"04-simulation": slips}, solutions="false")
    assert done.returncode != 0
    assert "undefined label: 'eq-ste'" in done.stderr and "the role 'sub'" in done.stderr


def test_an_edition_has_each_value_as_it_was_at_its_place(course):
    cells = nbformat.read(course / "notebooks/student/04-simulation.ipynb", as_version=4).cells
    before, after = (
        cell.outputs[0].data["text/markdown"]
        for cell in cells
        if "text" in cell.metadata.get("tags", [])
    )
    code = next(cell.source for cell in cells if "load = 2.0" in cell.source)
    assert " ".join(before.split()) == (
        "The load is 1.0, by chapter 3, its step and equation (see chapter 3). See Table 4.1, "
        "[the exercises](#4.1.-Exercises), and the start on the book's site."
    )
    assert code.startswith("# Table 4.1\n") and 'caption=f"Table 4.1. Loads to {load}."' in code
    assert after == (
        r"Now it is 2.0 &#60;b&#62;&#42;kN&#42;, and $\vert S\vert  = 2$, so $[a](b)$ and"
        "\n\n$$\nS = 2\n$$"
    )


def test_the_text_of_an_edition_follows_a_changed_input(course):
    notebook = nbformat.read(course / "notebooks/student/04-simulation.ipynb", as_version=4)
    for cell in notebook.cells:
        cell.source = cell.source.replace("load = 2.0", "load = 7.0")
    NotebookClient(notebook).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    text = " ".join(output.data.get("text/markdown", "") for output in outputs)
    assert "Now it is 7.0" in text and "S = 7" in text and "Now it is 2.0" not in text


def test_run_all_shows_the_instructor_no_answer_until_it_is_asked_for(course, browser):
    notebook = nbformat.read(course / "notebooks/instructor/04-simulation.ipynb", as_version=4)
    NotebookClient(notebook).execute()
    exporter = HTMLExporter(template_name="basic", exclude_input=True)
    page = browser.new_page(offline=True)
    page.set_content(exporter.from_notebook_node(notebook)[0])
    shown = page.inner_text("body")
    assert "Find the force" in shown and not SECRET.search(shown.encode())
    for fold in page.locator("summary").all():
        fold.click()
    shown = page.inner_text("body")
    assert "pulls with 86421.0 kN" in shown and "<zeppelin> 86421.0" in shown and "86,421" in shown
    page.close()


def test_the_site_works_under_a_sub_path(browser, host):
    assert (HTML / ".nojekyll").exists()
    page, trouble = browser.new_page(), []
    page.on("request", lambda r: r.url.startswith((host, "data:")) or trouble.append(r.url))
    page.on("response", lambda r: r.status < 400 or trouble.append(r.url))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.goto(host, wait_until="commit")
    page.locator(".relib-map a", has_text="FORM").click()
    expect(page.locator("article mjx-container").first).to_be_visible(timeout=60_000)
    files = page.locator(".dropdown-download-buttons a").evaluate_all("all => all.map(a => a.href)")
    assert [file.rpartition(".")[2] for file in files] == ["ipynb", "zip", "whl"]
    assert all(file.startswith(host) and page.request.get(file).ok for file in files)
    page.goto(f"{host}search.html?q=stiffener")
    expect(page.locator("#search-results a").first).to_be_visible(timeout=60_000)
    page.close()
    assert not trouble
