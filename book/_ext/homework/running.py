"""Runs chapters, each in a fresh process, for their exercises and their numbering."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.display import HTML, display
from IPython.utils.capture import capture_output
from tqdm import tqdm
from traitlets.config import Config

import relib_book.page
from _ext.homework import counting
from _ext.homework.class_list import Student
from _ext.homework.drawing import Drawn, draw
from _ext.homework.sources import Listed, cells_of, chapter_of
from relib.errors import ModelError
from relib_book.page._captions import captioned

WORKERS = 2  # as in the book's build


@dataclass(frozen=True)
class Run:
    """What a chapter gave: the book's name for each of its labels, and its drawn exercises."""

    names: dict[str, str]
    drawn: dict[Listed, Drawn]


def run_chapters(
    chapters: Sequence[Path],
    wanted: Sequence[Listed] = (),
    students: Sequence[Student] = (),
    seed: str = "",
) -> dict[Path, Run]:
    """Run the `chapters`, and draw the `wanted` exercises for the `students`."""
    with ProcessPoolExecutor(WORKERS, get_context("spawn"), max_tasks_per_child=1) as pool:
        jobs = {pool.submit(_run, page, wanted, students, seed): page for page in chapters}
        title = f"Running chapter{'s' * (len(jobs) > 1)} "
        title += ", ".join(str(chapter_of(page)) for page in chapters)
        try:
            done = tqdm(as_completed(jobs), title, len(jobs), unit="chapter")
            return {jobs[job]: job.result() for job in done}
        finally:
            pool.shutdown(cancel_futures=True)


def _run(chapter: Path, wanted: Sequence[Listed], students: Sequence[Student], seed: str) -> Run:
    waiting = {each.label: each for each in wanted if each.chapter == chapter}
    counted: list[counting.Counted] = []
    drawn = {}
    with _as_in_the_build() as shell:
        for count, cell in enumerate(cells_of(chapter), 1):
            if cell.cell_type != "code":
                counted += counting.in_cell(cell)
                continue
            with capture_output() as captured:
                result = shell.run_cell(cell.source)
            if error := result.error_before_exec or result.error_in_exec:
                raise ModelError(f"{chapter.name}, cell {count}: {type(error).__name__}: {error}")
            counted += counting.in_cell(cell, (output.data for output in captured.outputs))
            # Draw at once, as the site does: a later cell may rebind a name that the exercise uses.
            for value in list(shell.user_ns.values()):
                if isinstance(value, relib_book.page.Exercise) and value.label in waiting:
                    listed = waiting.pop(value.label)
                    drawn[listed] = draw(value, listed.number, students, seed)
    if waiting:
        raise ModelError(f"{chapter.name} gives no name of its own to {', '.join(waiting)}")
    return Run(counting.names(chapter_of(chapter) or 0, counted), drawn)


@contextlib.contextmanager
def _as_in_the_build() -> Iterator[InteractiveShell]:
    """A shell whose outputs carry their labels. It changes the process for good."""
    with TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        os.environ.update(RELIB_BOOK_PAGES=scratch, IPYTHONDIR=scratch)
        vars(relib_book.page).update(show=_caption_only, explore=_caption_only)
        yield InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))


def _caption_only(*_: Any, caption: Any = "", label: Any = "", **__: Any) -> None:
    """Stands in for `show` and `explore`, whose pictures take most of a chapter's time."""
    texts = [each if isinstance(each, str) else "" for each in (caption, label)]  # or a Slider
    display(HTML(captioned("", *texts)))
