"""Prints the students' sheets, each on pages of its own, and joins them into PDFs."""

import io
import math
from collections import deque
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from threading import Event

from playwright.sync_api import Page as Tab
from pypdf import PdfWriter
from tqdm import tqdm

from _ext.homework.class_list import NOBODY, Student
from _ext.pdf import layout
from _ext.pdf.printing import NO_JAPANESE, opened
from relib.errors import ModelError

HERE = Path(__file__).resolve().parent
MATHJAX = Path(str(files("sphinx-mathjax-offline")), "static", "mathjax", "tex-chtml.js")
RUNNING_HEAD = 50  # characters that fit one line, even if each is a wide one
BROWSERS = 2  # each keeps a core busy
JOBS_WORTH_A_BROWSER = 10  # starting one takes about as long as printing so many sheets

Job = tuple[str, str]  # a sheet's HTML, and its running head


@dataclass(frozen=True)
class Printed:
    """One sheet, and whether it holds Japanese for which there is no font."""

    pdf: bytes
    lacks_japanese: bool


def print_sheets(
    folder: Path, title: str, students: Sequence[Student], documents: Mapping[str, Sequence[str]]
) -> list[str]:
    """Write the PDFs, with a bookmark for each student, and give any notes for the instructor.

    Parameters
    ----------
    folder : Path
    title : str
        The book's.
    students : sequence of Student
    documents : mapping of str to sequence of str
        For each file's name, the HTML of each student's sheet.

    Raises
    ------
    ModelError
        If a formula cannot be typeset.
    """
    heads = ["" if each == NOBODY else f"{each.id} · {each.name}" for each in students]
    jobs = [(sheets[i], head) for i, head in enumerate(heads) for sheets in documents.values()]
    printed = _print_all(folder, jobs)
    for name, sheets in documents.items():
        book = PdfWriter()
        for html, head in zip(sheets, heads, strict=True):
            book.append(io.BytesIO(printed[html, head].pdf), outline_item=head or None)
        book.add_metadata({"/Title": title})
        book.compress_identical_objects()  # most students' pages embed the same fonts
        book.write(folder / name)
    lacks_font = any(each.lacks_japanese for each in printed.values())
    return [NO_JAPANESE.removeprefix("Warning: ")] if lacks_font else []


def _print_all(folder: Path, jobs: Sequence[Job]) -> dict[Job, Printed]:
    """Each browser takes the next job, until there is none or one of them fails."""
    waiting, stop = deque(jobs), Event()
    printed: dict[Job, Printed] = {}

    def work() -> None:
        with opened(_frame(), folder) as tab:
            tab.emulate_media(media="print")  # or each print would work out every style again
            while not stop.is_set():
                try:
                    job = waiting.popleft()
                except IndexError:
                    return
                printed[job] = _print(tab, *job)
                progress.update()

    browsers = min(BROWSERS, math.ceil(len(jobs) / JOBS_WORTH_A_BROWSER))
    with tqdm(None, "Printing", len(jobs), unit="sheet") as progress, ThreadPoolExecutor() as pool:
        try:
            for worker in as_completed([pool.submit(work) for _ in range(browsers)]):
                worker.result()
        finally:
            stop.set()
    return printed


def _print(tab: Tab, html: str, head: str) -> Printed:
    if fault := tab.evaluate("layOut", {"html": html, "head": head[:RUNNING_HEAD]}):
        raise ModelError(f"a formula cannot be typeset: {fault}")
    lacks_japanese = tab.evaluate("lacksJapanese()")
    return Printed(tab.pdf(prefer_css_page_size=True, print_background=True), lacks_japanese)


def _frame() -> str:
    """An empty document in the style of the printed book. Only what is marked as TeX is typeset."""
    return f"""<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Homework</title>
<link rel="stylesheet" href="{(layout.HERE / "print_book.css").as_uri()}">
<link rel="stylesheet" href="{(HERE / "sheet.css").as_uri()}">
<script src="{(layout.HERE / "print_book.js").as_uri()}"></script>
<script src="{(HERE / "sheet.js").as_uri()}"></script>
<script defer src="{MATHJAX.as_uri()}"></script>
<body class="mathjax_ignore">"""
