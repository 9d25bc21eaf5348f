"""A book of two chapters, of which only the second has its solutions out."""

import re
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from built_book import ROOT
from playwright.sync_api import expect
from pypdf import PdfReader
from small_book import COURSE, build, site_files
from sphinx.errors import ConfigError

from _ext.site.solutions import check_setting

WITHHELD = COURSE.replace("The zeppelin is moored.", "It is moored.")  # a hint stays with its box
RELEASED = re.sub(r"\b(tab|ex)-", r"\1-later-", WITHHELD).replace("zeppelin", "balloon")


@pytest.fixture(scope="module")
def built_course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    done = build(folder, {"04-simulation": WITHHELD, "05-later": RELEASED}, solutions="[5]")
    assert done.returncode == 0, done.stderr
    return folder / "_build"


def test_a_withheld_solution_is_in_no_file_of_the_site_or_the_slides(built_course):
    files = site_files(built_course / "html") + site_files(built_course / "slides")
    assert [name for name, data in files if b"zeppelin" in data] == []
    assert {name for name, data in files if b"balloon pulls" in data} == {"05-later.html"}
    assert b"balloon" in dict(files)["searchindex.js"]
    instructor = built_course / "notebooks/instructor/04-simulation.ipynb"
    assert b"zeppelin pulls" in instructor.read_bytes()


def test_only_the_released_chapter_has_solutions_and_both_have_their_boxes(built_course):
    for name, solutions in (("04-simulation", 0), ("05-later", 2)):
        page = BeautifulSoup((built_course / f"html/book/{name}.html").read_bytes(), "html.parser")
        assert len(page.select("div.solution")) == solutions
        assert len(page.select("form.relib-answer")) == 1 + 9  # one exercise has eight variants
        student = nbformat.read(built_course / f"notebooks/student/{name}.ipynb", as_version=4)
        assert sum("checker" in cell.metadata.get("tags", []) for cell in student.cells) == 2


def test_new_numbers_are_judged_where_the_solution_is_withheld(built_course, open_page):
    page = open_page(built_course / "html/book/04-simulation")
    exercise = page.locator("#ex-rope")
    exercise.get_by_role("button", name="New numbers").click()
    expect(exercise).to_contain_text("Set 2 of 9")
    ropes = int(re.search(r"pull of (\d+) ropes", exercise.inner_text())[1])
    for typed, reply in ((1, "✗ Not yet. Check your working."), (86421 * ropes, "✓ Right.")):
        exercise.get_by_role("textbox").fill(str(typed))
        exercise.get_by_role("textbox").press("Enter")
        expect(exercise.locator("output")).to_have_text(reply)


def test_the_pdf_has_only_the_released_solutions(built_course, browser_path):
    pdf = built_course / "book.pdf"
    command = [sys.executable, ROOT / "book/_ext/print_book.py", built_course / "html", pdf]
    subprocess.run(command, check=True)
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
    assert text.count("Find the force") == 2
    assert "balloon" in text and "zeppelin" not in text


@pytest.mark.parametrize("setting", [3, 0, "1, 2", "false", None, ["3"], [True], [1.5], [[1]]])
def test_a_setting_of_the_wrong_kind_is_refused(setting):
    with pytest.raises(ConfigError, match=r"true, false or a list of chapter numbers"):
        check_setting(setting, ROOT)


def test_a_chapter_that_the_book_lacks_stops_the_build_before_it_runs(tmp_path):
    done = build(tmp_path, {"04-simulation": COURSE}, solutions="[3, 40]")
    assert done.returncode != 0
    assert "names chapter 40, which the book does not have. Its chapters are 3, 4." in done.stderr
    assert not (tmp_path / "_build/jupyter_execute").exists()
