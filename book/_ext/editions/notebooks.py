"""The student's and the instructor's edition of each chapter, as plain Jupyter notebooks."""

import os
import shutil
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from _ext.editions.outputs import executed_cells, explorers
from _ext.editions.plain_cells import PlainCells, collapsed
from _ext.preview import PREVIEW
from _ext.site.numbering import chapter_number
from _ext.site.wheel_file import version, wheel_name
from _ext.slides.deck import copy_static, deck
from _ext.slides.lecture import slides_of, with_slideshow
from _ext.slides.parts import parts_of

APPENDICES = ("book/probability", "book/your-own-problem")
NOTE = """\
*The {edition}'s edition. Run all the cells, and the sliders and the numbers follow your inputs. \
If `relib` is missing, put the wheel from the book's site beside this notebook and run* \
`%pip install "./{wheel}[chapters]"`"""
VERSION_CHECK = """\
# Start: this notebook needs relib {version}
from importlib import metadata as _metadata
from importlib.util import find_spec as _find_spec

_installed = [each.version for each in _metadata.distributions(name="relib")]
_advice = (
    "This notebook needs relib {version}, and found "
    + (_installed[0] if _installed else "none")
    + ". Install {wheel} as the first cell says, and restart the kernel."
)
if not _find_spec("relib_book"):
    raise ImportError(_advice)
if _installed[:1] != ["{version}"]:
    print(_advice)
get_ipython().run_line_magic("reload_ext", "relib_book.page.text")\
"""


def pages_with_editions(env: BuildEnvironment) -> list[str]:
    """A preview makes none, since it lacks the numbers of the other pages."""
    pages = (page for page in env.found_docs if chapter_number(page) or page in APPENDICES)
    notebooks = sorted(page for page in pages if str(env.doc2path(page)).endswith(".ipynb"))
    return [] if PREVIEW in os.environ else notebooks


def edition_path(app: Sphinx, edition: str, page: str) -> Path:
    return Path(app.outdir).parent / "notebooks" / edition / f"{Path(page).name}.ipynb"


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def for_edition(edition: str, cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    """The cells that are not for the other edition. A student gets room to work each exercise."""
    other = "instructor" if edition == "student" else "student"
    kept = [deepcopy(cell) for cell in cells if other not in tags(cell)]
    for cell, following in zip(kept, [*kept[1:], None], strict=True):
        yield cell
        ends_statement = "statement" in tags(cell) and (
            following is None or "text" not in tags(following) or "statement" not in tags(following)
        )
        if edition == "student" and ends_statement:
            yield new_code_cell()


def slides_folder(app: Sphinx) -> Path:
    return Path(app.outdir).parent / "slides"


def write_slides(app: Sphinx, page: str, cells: list[NotebookNode]) -> list[NotebookNode]:
    """Writes the chapter's slides for a browser, and returns its cells marked to match."""
    parts = list(parts_of(cells))
    slides = slides_of(parts)
    if slides:
        html = deck(slides, parts, explorers(executed_cells(app.env, page)))
        (slides_folder(app) / f"{Path(page).name}.html").write_text(html, encoding="utf-8")
    return list(with_slideshow(cells, parts, slides))


def write_editions(app: Sphinx, error: Exception | None) -> None:
    pages = pages_with_editions(app.env)
    if error or not pages:
        return
    shutil.rmtree(edition_path(app, "student", pages[0]).parents[1], ignore_errors=True)
    shutil.rmtree(slides_folder(app), ignore_errors=True)
    copy_static(Path(app.outdir), slides_folder(app))
    start = collapsed(VERSION_CHECK.format(version=version(app), wheel=wheel_name(app)), "start")
    for page in pages:
        metadata = nbformat.read(app.env.doc2path(page), as_version=4).metadata
        first, *rest = PlainCells(app.env, page, pages)
        for edition in ("student", "instructor"):
            note = NOTE.format(edition=edition, wheel=wheel_name(app))
            opening = new_markdown_cell(f"{first.source}\n\n{note}")
            cells = list(for_edition(edition, [opening, start, *rest]))
            if edition == "instructor" and chapter_number(page):
                cells = write_slides(app, page, cells)
            _number(cells)
            path = edition_path(app, edition, page)
            path.parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(new_notebook(cells=cells, metadata=metadata), path)


def _number(cells: list[NotebookNode]) -> None:
    """Count the code cells as a run would. The ids are not random, so that two builds agree."""
    for i, cell in enumerate(cells):
        cell.id = f"cell-{i}"
    for count, cell in enumerate((c for c in cells if c.cell_type == "code" and c.source), 1):
        cell.execution_count = count
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = count


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("build-finished", write_editions)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
