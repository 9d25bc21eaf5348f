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
    """The text that a preview shows: Markdown cells, and the outputs that are Markdown."""
    parts = []
    for cell in cells:
        outputs = (
            output.get("data", {}).get("text/markdown") for output in cell.get("outputs", [])
        )
        parts += [cell.source] if cell.cell_type == "markdown" else filter(None, outputs)
    return "\n\n".join(parts)


def tagged(cells, tag):
    return [cell for cell in cells if tag in cell.metadata.get("tags", [])]


def program(cells):
    """The author's code, without its comments, its fold, its links or the numbers put into it."""
    added = re.compile(r'^%%folded.*|(?<=")(Figure|Table|Exercise) [\d.]+\. |, number="[\d.]+"')
    written = {"start", "text", "exercise"}
    code = (
        added.sub("", cell.source)
        for cell in cells
        if cell.cell_type == "code" and not written & set(cell.metadata.get("tags", []))
    )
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
        place = (
            rf'(\*\*|### |caption=f?"|exercise\(\s*"){named}\.[ *]|^# .*{named}, |^# .*, {named}\b'
        )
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
def test_the_student_has_each_exercise_with_an_empty_cell_and_its_answer_boxes(name):
    student, page = cells("student", name), article(name)
    for template in page.select("template"):
        template.decompose()
    count = len(page.select("div.exercise"))
    assert len(re.findall(r"^### Exercise", prose(student), re.M)) == count > 0
    assert [cell.source for cell in student].count("") == count
    checkers = "\n".join(cell.source for cell in tagged(student, "checker"))
    asked = [float(value) for value in re.findall(r" value=([^,]+)", checkers)]
    assert asked == [float(form["data-value"]) for form in page.select("form.relib-answer")]
    assert not re.search(r"<details|@exercise", "\n".join(cell.source for cell in student))


@pytest.mark.parametrize("name", PAGES)
def test_an_edition_ships_executed_with_a_still_frame_for_each_explorer(name):
    student, page = cells("student", name), article(name)
    outputs = [output for cell in student for output in cell.get("outputs", [])]
    shown = "".join(output.get("data", {}).get("text/html", "") for output in outputs)
    assert shown.count("<img ") == len(page.select("img[src^='data:']"))
    assert "<input" not in shown and "<script" not in shown
    for caption in page.select("figure.relib-figure .caption-number"):
        assert f"<figcaption>{caption.text.strip()}. " in shown
    assert student[0].source.startswith("# ") and student[0].source.count("%pip") == 1


@pytest.mark.parametrize("name", CHAPTERS)
def test_the_instructor_has_all_the_code_and_every_solution_folded(name):
    instructor = cells("instructor", name)
    count = len(article(name).select("div.exercise"))
    assert len(re.findall(r"<details>\n<summary>Solution", prose(instructor))) == count
    code = [cell for cell in tagged(instructor, "solution") if cell.source.startswith("%%folded")]
    assert not any(cell.outputs for cell in code)
    # nbval runs the source, which stands for this edition if they have the same code.
    source = nbformat.read(ROOT / f"{name}.ipynb", as_version=4).cells
    assert program(instructor) == program(source)
    assert len(tagged(instructor, "exercise")) == len(tagged(source, "exercise"))


@pytest.mark.parametrize(("installed", "runs"), [(None, False), ("0.1.0", False), ("9.0", True)])
def test_a_chapter_that_meets_another_wheel_names_its_own(tmp_path, installed, runs):
    if installed:
        (tmp_path / "relib.dist-info").mkdir()
        (tmp_path / "relib.dist-info" / "METADATA").write_text(f"Name: relib\nVersion: {installed}")
    if runs:
        (tmp_path / "relib_book.py").touch()
    check = next(cell for cell in cells("student", CHAPTERS[0]) if cell.cell_type == "code")
    bare_python = [sys.executable, "-S", "-E", "-c", check.source.partition("get_ipython")[0]]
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


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_has_no_long_eval_or_console_line(name):
    source = nbformat.read(ROOT / f"{name}.ipynb", as_version=4).cells
    assert max(map(len, re.findall(r"\{eval\}`([^`]+)`", prose(source)))) <= 100
    outputs = [output for cell in cells("student", name) for output in cell.get("outputs", [])]
    assert [each for each in outputs if set(each.get("data", {})) <= {"text/plain"}] == []
