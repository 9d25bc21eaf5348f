"""What needs a browser, or the built book."""

import csv
import re
import unicodedata
from xml.etree import ElementTree

import pytest
from built_book import CHAPTERS, HTML, ROOT
from made_up_book import write_book
from pypdf import PdfReader

from _ext.homework.class_list import NOBODY
from _ext.homework.counting import in_cell, names
from _ext.homework.making import make_homework
from _ext.homework.printing import print_sheets
from _ext.homework.running import run_chapters
from _ext.homework.sheets import sheet
from _ext.homework.sources import cells_of, chapter_of, exercises_in
from _ext.pdf.pages import load, words
from relib import ModelError

SEED = "a secret phrase"
NAMES = {
    "007": "山田 太郎",
    "0042": 'O\'Neil, "Bo" <b>x</b>',
    "7": r"$x^2$ \(y\) &amp;",
    "A9": "=SUM(A1:A9)",
}
MORE = {str(i): "Ann" for i in range(100, 103)}  # enough for a second browser


@pytest.fixture(scope="module")
def output(tmp_path_factory, browser_path):
    root = write_book(tmp_path_factory.mktemp("a course"))
    with (root / "my class.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "name"), *(NAMES | MORE).items()])
    make_homework(root, root / "out", chapters="2", students=str(root / "my class.csv"), seed=SEED)
    return root / "out"


def pages_of(path):
    """pypdf takes some kanji for the radicals that share their glyphs, which NFKC undoes."""
    texts = (unicodedata.normalize("NFKC", page.extract_text()) for page in PdfReader(path).pages)
    return [" ".join(text.split()) for text in texts]


def test_the_sheets_agree_with_the_key_and_the_solutions(output):
    with (output / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["id", "name", "exercise", "part", "answer", "tolerance", "unit"]
    pages = pages_of(output / "sheets.pdf"), pages_of(output / "solutions.pdf")
    for (id, name), row, asked, solved in zip((NAMES | MORE).items(), rows, *pages, strict=True):
        answer = 2 * int(re.search(r"Double (\d+) kN", asked)[1])
        cell = "'" + name if name[0] == "=" else name
        assert row == [id, cell, "Exercise 2.2", "2 × load", str(answer), f"{answer / 100:g}", "kN"]
        assert f"Name: {name} ID: {id} " in asked and f"Name: {name} ID: {id} " in solved
        assert f"it is {answer} kN" in solved and str(answer) not in asked
        assert "frac" not in solved


def test_links_read_as_the_books_numbers(output):
    solved = pages_of(output / "solutions.pdf")[0]
    assert "See Table 2.2, Figure 2.2 and the fold (“A folded part” in chapter 2)." in solved
    assert "By equation (1.2)," in solved


def test_the_bank_has_a_category_of_questions_with_right_answers(output):
    category, *questions = ElementTree.parse(output / "moodle.xml").getroot()
    path = "$course$/top/Sums & <More>/Exercise 2.2. Twice // again"
    assert (category.get("type"), category.findtext("category/text")) == ("category", path)
    texts = {
        each.findtext("questiontext/text") for each in questions if each.get("type") == "cloze"
    }
    assert len(texts) == 20
    for text in texts:
        load = int(re.search(r"Double (\d+)", text)[1])
        assert f"{{1:NUMERICAL:={2 * load}:{load / 50:g}~%0%{load}:{load / 100:g}#That is" in text
        assert r"\(0 &lt; x\)" in text


def test_nothing_else_is_written_and_no_file_holds_the_seed(output):
    files = sorted(output.iterdir())
    assert [path.name for path in files] == ["key.csv", "moodle.xml", "sheets.pdf", "solutions.pdf"]
    assert not any(SEED.encode() in path.read_bytes() for path in files)
    assert SEED not in "".join(pages_of(files[2]) + pages_of(files[3]))


def test_an_exam_has_blanks_for_the_name_and_the_id():
    assert sheet("Sums", [], NOBODY, 0, solved=False).count('class="blank"') == 2


def test_a_formula_that_cannot_be_typeset_stops_the_run(tmp_path, browser_path):
    with pytest.raises(ModelError, match=r"Undefined control sequence \\nonsense"):
        print_sheets(tmp_path, "", [NOBODY], {"a.pdf": [r'<p class="math">\(\nonsense\)</p>']})


def numbers_on_site(page):
    """What the built page calls each thing that has a label."""
    article = load(HTML / f"{page}.html")
    found = {}
    for tag in article.select("[id]"):
        label = tag["id"].removeprefix("equation-")
        if re.match("(eq|fig|tab|eg|alg|ex)-", label):
            number = words(tag.select_one(".eqno, .caption-number")).rstrip("#")
            found[label] = f"Equation {number}" if label.startswith("eq-") else number
    return found


@pytest.mark.parametrize("page", CHAPTERS)
def test_counting_gives_the_sites_numbers(page):
    on_site, source = numbers_on_site(page), ROOT / f"{page}.ipynb"
    counted = [
        each
        for cell in cells_of(HTML.parent / "jupyter_execute" / f"{page}.ipynb")
        for each in in_cell(cell, [out.get("data", {}) for out in cell.get("outputs", [])])
    ]
    assert names(chapter_of(source), counted) == on_site
    listed = {each.label: f"Exercise {each.number}" for each in exercises_in(source)}
    assert listed == {label: name for label, name in on_site.items() if label.startswith("ex-")}


def test_a_chapter_run_without_its_pictures_has_the_same_numbers():
    chapter = ROOT / "book" / "03-form-wall.ipynb"
    assert run_chapters([chapter])[chapter].names == numbers_on_site("book/03-form-wall")
