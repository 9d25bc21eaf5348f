"""The PDF, printed from a copy of the site that keeps only a few of its pages."""

import os
import re
import shutil
import subprocess
import sys
import unicodedata
from dataclasses import dataclass
from pathlib import Path

import matplotlib
import pytest
from bs4 import BeautifulSoup
from built_book import HTML, ROOT
from pypdf import PdfReader

from _ext.pdf.browser import WINDOWS_FOLDERS, find_browser
from _ext.pdf.subjects import read_terms

KEPT = ("index", "01-safety", "probability", "glossary")
UNPRINTED = ("instructors", "publishing", "api", "api-support", "speed", "contributing")
linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="hides programs or fonts as on Linux"
)


def squeeze(text):
    """Text without its spaces and ligatures, which a PDF does not keep faithfully."""
    return re.sub(r"\s", "", unicodedata.normalize("NFKC", text))


def web_page(name):
    return BeautifulSoup((HTML / f"book/{name}.html").read_text(encoding="utf-8"), "html.parser")


def copy_site(folder, names, change=lambda page: None):
    shutil.copytree(HTML / "_static", folder / "_static")
    shutil.copy(HTML / "index.html", folder)
    (folder / "book").mkdir()
    for name in names:
        page = web_page(name)
        for link in page.select("nav.bd-docs-nav a"):
            if link["href"].removesuffix(".html") not in ("#", *names):
                link.extract()
        change(page)
        (folder / f"book/{name}.html").write_text(str(page), encoding="utf-8")


def run(site, **environment):
    command = [sys.executable, ROOT / "book/_ext/print_book.py", site, site / "book.pdf"]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


@dataclass(frozen=True)
class Printed:
    pdf: PdfReader
    lines: dict  # by page number
    messages: str

    def text(self, *numbers):
        return "".join("".join(self.lines[number]) for number in numbers or self.lines)

    def page_of(self, words):
        (number,) = [n for n in self.lines if squeeze(words) in self.text(n)]
        return number

    def links(self, number):
        """The numbers of the pages that this page links to."""
        places = self.pdf.named_destinations
        links = [link.get_object() for link in self.pdf.pages[number - 1].get("/Annots", [])]
        return [self.number(places[link["/Dest"]]) for link in links if "/Dest" in link]

    def number(self, destination):
        return self.pdf.get_destination_page_number(destination) + 1


def print_site(site, **environment):
    done = run(site, **environment)
    assert done.returncode == 0, done.stderr
    pdf = PdfReader(site / "book.pdf")
    texts = (page.extract_text().splitlines() for page in pdf.pages)
    return Printed(pdf, {n: [*map(squeeze, text)] for n, text in enumerate(texts, 1)}, done.stderr)


@pytest.fixture(scope="module")
def book(browser_path, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    copy_site(site, KEPT + UNPRINTED)
    return print_site(site)


def test_the_contents_links_and_bookmarks_give_the_page_of_each_heading(book):
    assert squeeze("Structural Reliability, Worked Through") in book.text(1)
    headings = [h for name in KEPT for h in web_page(name).select("article :is(h1, h2)")]
    titles = [h.get_text().removesuffix("#") for h in headings]
    marks = [m for item in book.pdf.outline for m in (item if isinstance(item, list) else [item])]
    rest = book.text(2)
    assert len(titles) > 20
    for title, mark in zip(titles, marks[1:], strict=False):
        number = book.number(mark)
        assert squeeze(mark.title) == squeeze(title)
        assert squeeze(title) in book.lines[number]
        _, found, rest = rest.partition(f"{squeeze(title)}{number}")
        assert found, f"the contents does not put {title!r} on page {number}"
    assert marks[len(titles) + 1].title == "Solutions to the exercises"
    assert list(dict.fromkeys(book.links(2))) == sorted({book.number(m) for m in marks[1:]})


def test_the_pages_are_numbered_in_one_run(book):
    assert all(str(number) in book.lines[number] for number in list(book.lines)[1:])


def test_links_cross_chapters_and_none_points_to_a_file(book):
    start = book.page_of("reviews them, and has the")
    table = int(re.search(r"tableofΦ?\(page(\d+)\)", book.text(start))[1])
    assert table in book.links(start)
    assert squeeze("Tables of the normal distribution") in book.lines[table]
    links = [link.get_object() for page in book.pdf.pages for link in page.get("/Annots", [])]
    assert all(link["/A"]["/URI"].startswith("http") for link in links if "/Dest" not in link)


def test_solutions_are_at_the_back_and_linked_both_ways(book):
    titles = [p.get_text() for p in web_page("01-safety").select(".exercise > .admonition-title")]
    assert len(titles) >= 6
    for title in titles:
        solved = book.page_of(f"Solution to {title}")
        asked = next(n for n in book.lines if squeeze(title) in book.text(n))
        assert squeeze(f"Solution on page {solved}") in book.text(asked)
        assert squeeze(f"Exercise on page {asked}") in book.text(solved)
        assert solved > book.page_of("shinraisei shihyō")
        assert solved in book.links(asked) and asked in book.links(solved)


def test_figures_keep_their_numbers_and_nothing_needs_a_screen(book):
    chapter, text = web_page("01-safety"), book.text()
    for caption in chapter.select("figcaption"):
        number = book.page_of(caption.get_text().strip()[:40])
        assert book.pdf.pages[number - 1].images
    for label in chapter.select(".relib-explorer label"):
        name, value = label.select_one("span"), label.select_one(".value")
        assert squeeze(f"{name.get_text()}: {value.get_text()}") in text
    for words in ("Show the code", "Answer to within", "\\begin{", "\\("):
        assert squeeze(words) not in text
    assert not re.findall("(?i)slider|button|typeyour|Chooseabox", text)


def test_the_pages_for_instructors_and_programmers_are_left_out(book):
    titles = {mark.title for mark in book.pdf.outline if not isinstance(mark, list)}
    assert "The probability you need" in titles
    assert not titles & {web_page(name).article.h1.text.removesuffix("#") for name in UNPRINTED}


def test_each_page_number_of_the_index_is_a_page_that_has_the_term(book):
    start = book.page_of("A bold number is a page that defines the term.")
    lines = [line for number in book.lines if number >= start for line in book.lines[number]]
    index = "".join(lines)
    found = {}
    for term in read_terms():
        for line in lines:
            if entry := re.fullmatch(rf"{re.escape(squeeze(term.entry))}((?:,\d+)+)", line):
                found[term.entry] = numbers = [int(each) for each in entry[1][1:].split(",")]
                assert numbers == sorted(set(numbers)), term.entry
                for number in numbers:
                    text = book.text(number).lower().replace("’", "'")
                    assert any(squeeze(form).lower() in text for form in term.forms), term.entry
    assert len(found) > 30
    assert index.index("designpoint,") < index.index("Hasofer") < index.index("safetymargin,")
    assert book.page_of("This is the reliability index") in found["reliability index"]
    assert set(found["design point"]) <= set(book.links(start))


def test_japanese_is_printed_or_reported(book):
    assert ("信頼性" in book.text()) != ("no Japanese font" in book.messages)


@linux_only
def test_a_site_without_solutions_with_wide_things_and_no_japanese_font(browser_path, tmp_path):
    cells = [f"cell{i}." for i in range(40)]
    wide = (
        f"<table><tr><td>{'</td><td>'.join(cells)}</td></tr></table>"
        rf'<div class="math">\[{"1 + " * 60} 987654\]</div><pre>{"code " * 60} ending</pre>'
    )
    copy_site(
        tmp_path,
        ("index", "glossary"),
        lambda page: page.article.append(BeautifulSoup(wide, "html.parser")),
    )
    fonts = tmp_path / "fonts.conf"
    fonts.write_text(
        f"<fontconfig><dir>{Path(matplotlib.get_data_path(), 'fonts/ttf')}</dir>"
        f"<cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    book = print_site(tmp_path, FONTCONFIG_FILE=str(fonts))
    assert "no Japanese font" in book.messages
    assert "Solutionsto" not in book.text()
    assert all(words in book.text() for words in (cells[-1], "987654", "ending"))


@pytest.mark.parametrize(
    "program",
    [
        "bin/google-chrome",
        "bin/microsoft-edge",
        "Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "Microsoft/Edge/Application/msedge.exe",
    ],
)
@linux_only
def test_chrome_and_edge_are_found(program, tmp_path, monkeypatch):
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch(mode=0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    for name in ("HOME", *WINDOWS_FOLDERS):
        monkeypatch.setenv(name, str(tmp_path))
    assert find_browser() == str(tmp_path / program)


@linux_only
def test_a_missing_browser_or_site_is_named(browser_path, tmp_path):
    for done, cause in ((run(tmp_path, PATH=""), "Microsoft Edge"), (run(tmp_path), "make book")):
        assert done.returncode == 1
        assert cause in done.stderr and "Traceback" not in done.stderr
