"""Print the built book to one PDF."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import unquote

from playwright.sync_api import Page as Tab
from playwright.sync_api import sync_playwright
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination, Fit, IndirectObject

from _ext.pdf.browser import find_browser
from _ext.pdf.layout import Entry, document, gather_solutions, outline
from _ext.pdf.pages import Page, read_site
from _ext.pdf.subjects import read_terms, subject_index

OLDEST_BROWSER = 131  # the first that prints page numbers and running heads from a style sheet
NO_JAPANESE = (
    "Warning: no Japanese font is installed, so the PDF shows boxes in place of Japanese words. "
    "Install one, such as Noto Sans CJK (`apt install fonts-noto-cjk`), and print again."
)


def destinations(pdf: PdfReader) -> dict[str, Destination]:
    """Where each anchor that a link points to has fallen."""
    return {unquote(name).removeprefix("/"): to for name, to in pdf.named_destinations.items()}


def print_numbered(tab: Tab) -> PdfReader:
    """Prints until the page numbers in the text are true, which takes two passes as a rule."""
    numbers: dict[str, int] = {}
    for _ in range(4):
        pdf = PdfReader(io.BytesIO(tab.pdf(prefer_css_page_size=True, print_background=True)))
        found = {name: page_index(pdf, to) + 1 for name, to in destinations(pdf).items()}
        if found == numbers:
            return pdf
        numbers = found
        tab.evaluate("numbers => fillPageNumbers(numbers)", numbers)
    raise RuntimeError("The page numbers changed each time that the book was printed.")


def page_index(pdf: PdfReader, destination: Destination) -> int:
    index = pdf.get_destination_page_number(destination)
    if index is None:
        raise RuntimeError(f"The browser put {destination.title} on no page.")
    return index


@contextmanager
def opened(html: str, folder: Path) -> Iterator[Tab]:
    """A browser's tab that shows the document."""
    # The file goes beside the PDF, because a browser installed as a snap cannot read /tmp.
    with TemporaryDirectory(dir=folder) as scratch, sync_playwright() as playwright:
        source = Path(scratch, "book.html").resolve()
        source.write_text(html, encoding="utf-8")
        browser = playwright.chromium.launch(executable_path=find_browser())
        if int(browser.version.partition(".")[0]) < OLDEST_BROWSER:
            raise RuntimeError(
                f"The PDF needs version {OLDEST_BROWSER} or later of the browser, "
                f"but {find_browser()} is version {browser.version}."
            )
        tab = browser.new_page()
        tab.set_default_timeout(600_000)
        tab.goto(source.as_uri())
        yield tab


def print_document(html: str, folder: Path) -> PdfReader:
    with opened(html, folder) as tab:
        tab.evaluate("prepare()")
        if tab.evaluate("lacksJapanese()"):
            print(NO_JAPANESE, file=sys.stderr)
        return print_numbered(tab)


def with_bookmarks(pdf: PdfReader, pages: list[Page]) -> PdfWriter:
    book = PdfWriter(pdf, incremental=True)
    places = destinations(pdf)

    def mark(entry: Entry, parent: IndirectObject | None = None) -> IndirectObject:
        place = places[entry.anchor]
        item = book.add_outline_item(
            title=entry.title,
            page_number=page_index(pdf, place),
            parent=parent,
            fit=Fit.xyz(top=place.top),
            is_open=False,
        )
        for child in entry.children:
            mark(child, item)
        return item

    book.add_outline_item(title="Contents", page_number=1)
    for _, entries in outline(pages):
        for entry in entries:
            mark(entry)
    book.page_mode = "/UseOutlines"
    return book


def print_book(html: Path, output: Path) -> None:
    find_browser()  # fail before the slow work
    print(f"Printing {html}, which takes a few minutes for the whole book", flush=True)
    site = read_site(html)
    pages = site.pages + gather_solutions(site.pages)
    pages += subject_index(site.pages, read_terms())
    output.parent.mkdir(parents=True, exist_ok=True)
    book = with_bookmarks(print_document(document(site, pages), output.parent), pages)
    book.write(output)
    print(f"Wrote {output}, {len(book.pages)} pages")
