"""The two editions of each chapter, beside its source and its page."""

import ast
import html
import re
import subprocess
import sys
import zipfile
from urllib.parse import unquote

import nbformat
import pytest
from bs4 import BeautifulSoup
from built_book import CHAPTERS, HTML, ROOT

NOTEBOOKS = HTML.parent / "notebooks"
PAGES = [*CHAPTERS, "book/probability", "book/your-own-problem"]
MYST = re.compile(r"\{[\w:-]+\}`|^[`:]{3,}\{|^:\w+:|^---$|^\(.*\)=$|\$\$ *\(eq-|\[\]\(", re.M)


def cells(edition, name):
    notebook = nbformat.read(NOTEBOOKS / edition / f"{name[5:]}.ipynb", as_version=4)
    nbformat.validate(notebook)
    return notebook.cells


def prose(cells):
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def tagged(cells, tag):
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def program(cells):
    """The code of each cell, without its comments, its fold, or the numbers in its captions."""
    added = re.compile(r'^%%folded.*|(?<=")(Figure|Table) [\d.]+\. ')
    code = (added.sub("", cell.source) for cell in cells if cell.cell_type == "code")
    return [ast.unparse(ast.parse(each)) for each in code]


def article(name):
    return BeautifulSoup((HTML / f"{name}.html").read_bytes(), "html.parser").article


@pytest.mark.parametrize("edition", ["student", "instructor"])
@pytest.mark.parametrize("name", PAGES)
def test_an_edition_is_plain_jupyter_and_its_links_lead_somewhere(edition, name):
    text = prose(cells(edition, name))
    assert not MYST.findall(text)
    for file, anchor in re.findall(r"\]\((?!http)([\w./-]*)(?:#(\S+?))?\)", text):
        other = prose(cells(edition, f"book/{file.removesuffix('.ipynb')}" if file else name))
        headings = [line.replace(" ", "-") for line in re.findall(r"^#+ (.*)", other, re.M)]
        assert not anchor or unquote(anchor) in headings


@pytest.mark.parametrize("name", PAGES)
def test_an_edition_has_the_numbers_of_its_page(name):
    page, edition = article(name), cells("instructor", name)
    text, everything = prose(edition), "\n".join(cell.source for cell in edition)
    for caption in page.select(".caption-number"):
        named = re.escape(caption.text.strip())
        # A cell that makes its captions in a loop has their numbers only in its first line.
        place = rf'(\*\*|### |caption=f?"){named}\.[ *]|^# .*{named}, |^# .*, {named}\b'
        assert re.search(place, everything, re.M), named
    for number in (each.text.strip("()#") for each in page.select(".eqno")):
        assert rf"\tag{{{number}}}" in text or f"Equation ({number})" in everything
    for heading in page.select("h2:has(.section-number)"):
        assert f"\n## {heading.select_one('.section-number').text}" in text
    rest = html.unescape(text).replace("\xa0", " ")
    for value in page.select("span.output.text_plain"):  # each computed number, in order
        _, found, rest = rest.partition(value.text.replace("\xa0", " "))
        assert found, value.text


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_student_has_each_exercise_with_an_empty_cell_and_nothing_more(name):
    student = cells("student", name)
    exercises = tagged(student, "exercise")
    assert len(exercises) == len(article(name).select("div.exercise")) > 0
    tail = student[student.index(exercises[0]) :]
    assert tail[::2] == exercises
    assert [(cell.cell_type, cell.source) for cell in tail[1::2]] == [("code", "")] * len(exercises)
    assert not re.search(r"\banswer\(|<details", "\n".join(cell.source for cell in student))


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_instructor_has_all_the_code_and_every_solution_folded(name):
    instructor = cells("instructor", name)
    solutions = tagged(instructor, "solution")
    assert all(cell.source.startswith(("<details>", "%%folded")) for cell in solutions)
    assert prose(solutions).count("<summary>") == len(tagged(instructor, "exercise"))
    # nbval runs the source, which stands for this edition if they have the same code.
    source = nbformat.read(ROOT / f"{name}.ipynb", as_version=4).cells
    _version_check, *code = program(instructor)
    assert [each for each in code if "cell_magic" not in each] == program(source)


@pytest.mark.parametrize(("installed", "runs"), [(None, False), ("0.1.0", False), ("9.0", True)])
def test_a_chapter_that_meets_another_wheel_names_its_own(tmp_path, installed, runs):
    if installed:
        (tmp_path / "relib.dist-info").mkdir()
        (tmp_path / "relib.dist-info" / "METADATA").write_text(f"Name: relib\nVersion: {installed}")
    if runs:
        (tmp_path / "relib_book.py").touch()
    check = next(cell for cell in cells("student", CHAPTERS[0]) if cell.cell_type == "code")
    bare_python = [sys.executable, "-S", "-E", "-c", check.source]
    done = subprocess.run(bare_python, cwd=tmp_path, capture_output=True, text=True)
    (wheel,) = (HTML / "downloads").glob("*.whl")
    assert f"found {installed or 'none'}. Install {wheel.name}" in done.stdout + done.stderr
    assert (done.returncode == 0) == runs


def test_the_zip_holds_the_student_editions_and_the_wheel():
    (wheel,) = (HTML / "downloads").glob("*.whl")
    files = [wheel, *(NOTEBOOKS / "student" / f"{name[5:]}.ipynb" for name in PAGES)]
    with zipfile.ZipFile(HTML / "downloads" / "notebooks.zip") as archive:
        packed = {name: archive.read(name) for name in archive.namelist()}
    assert packed == {file.name: file.read_bytes() for file in files}
