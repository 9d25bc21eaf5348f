"""The student's and the instructor's edition of each chapter, as plain Jupyter notebooks."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from _ext.editions.plain_code import names_by_cell, numbered_code
from _ext.editions.plain_markdown import PlainMarkdown
from _ext.preview import PREVIEW
from _ext.site.cells import WITHHELD
from _ext.site.numbering import chapter_number
from _ext.site.wheel_file import version, wheel_name

APPENDICES = ("book/probability", "book/your-own-problem")
FOLDED_OUTPUT = Path(__file__).with_name("folded_output.py")
NOTE = """\
*From “{book}”: the {edition}'s edition.* Run all the cells to see the figures and the sliders. \
The numbers in the text are those of the inputs as shipped: if you change an input, the outputs \
follow and the text does not. If you have the `jupyterlab-myst` extension, switch it off.

**If `relib` is missing,** take `{wheel}` from the download button on the book's site, put it \
beside this notebook (in Colab, upload it), run this line in a new cell, and restart the kernel. \
It needs Python 3.11 or later. The library is not on PyPI, so install it only from that file.

```
%pip install "./{wheel}[chapters]"
```"""
VERSION_CHECK = """\
# Check that the installed relib is the one that this notebook needs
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
    print(_advice)\
"""
FOR_INSTRUCTORS = """

Each solution, and the output of its code, stays folded until you click it. `make book` rewrites \
everything in `_build`, so work on a copy, as `make lab` does."""


def pages_with_editions(env: BuildEnvironment) -> list[str]:
    """A preview makes none, since it lacks the numbers of the other pages."""
    pages = (page for page in env.found_docs if chapter_number(page) or page in APPENDICES)
    notebooks = sorted(page for page in pages if str(env.doc2path(page)).endswith(".ipynb"))
    return [] if PREVIEW in os.environ else notebooks


def edition_path(app: Sphinx, edition: str, page: str) -> Path:
    return Path(app.outdir).parent / "notebooks" / edition / f"{Path(page).name}.ipynb"


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def plain_cells(env: BuildEnvironment, page: str, source: NotebookNode) -> Iterator[NotebookNode]:
    """Every cell as plain Jupyter, with a cell to itself for each exercise and each solution."""
    markdown = PlainMarkdown(env, page, pages_with_editions(env))
    names, solved = names_by_cell(env, page), ""
    for index, cell in enumerate(source.cells):
        if cell.cell_type == "code":
            code = numbered_code(cell.source, names.get(index, []))
            magic = f"%%folded {solved}\n" if "solution" in tags(cell) else ""
            yield new_code_cell(magic + code, metadata=cell.metadata)
            continue
        for block in markdown.blocks(cell.source):
            solved = block.name or solved
            if text := block.markdown.strip("\n"):
                metadata = {} if block.kind == "text" else {"tags": [block.kind]}
                yield new_markdown_cell(text, metadata=metadata)


def for_student(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    for cell in cells:
        if not tags(cell) & WITHHELD:
            yield cell
        if "exercise" in tags(cell):
            yield new_code_cell()


def for_instructor(cells: list[NotebookNode]) -> Iterator[NotebookNode]:
    fold = FOLDED_OUTPUT.read_text(encoding="utf-8").strip()
    for cell in cells:
        if cell.source.startswith("%%folded"):
            cell.metadata["jupyter"] = {"source_hidden": True}  # the output folds itself
            if fold:
                yield new_code_cell(fold, metadata={"jupyter": {"source_hidden": True}})
                fold = ""
        yield cell


def version_check(app: Sphinx) -> NotebookNode:
    """A cell that names the wheel needed. It stops the run only if the chapter could not import."""
    code = VERSION_CHECK.format(version=version(app), wheel=wheel_name(app))
    return new_code_cell(code, metadata={"jupyter": {"source_hidden": True}})


def write_editions(app: Sphinx, error: Exception | None) -> None:
    pages = pages_with_editions(app.env)
    if error or not pages:
        return
    shutil.rmtree(edition_path(app, "student", pages[0]).parents[1], ignore_errors=True)
    for page in pages:
        source = nbformat.read(app.env.doc2path(page), as_version=4)
        first, *rest = plain_cells(app.env, page, source)
        title, _, opening = first.source.partition("\n")
        body = [new_markdown_cell(opening.strip()), *rest] if opening.strip() else rest
        for edition, choose in (("student", for_student), ("instructor", for_instructor)):
            note = NOTE.format(book=app.config.html_title, edition=edition, wheel=wheel_name(app))
            note += FOR_INSTRUCTORS if edition == "instructor" else ""
            cells = [new_markdown_cell(f"{title}\n\n{note}"), version_check(app), *choose(body)]
            for i, cell in enumerate(cells):
                cell.id = f"cell-{i}"  # not random, so that two builds give the same file
            path = edition_path(app, edition, page)
            path.parent.mkdir(parents=True, exist_ok=True)
            nbformat.write(new_notebook(cells=cells, metadata=source.metadata), path)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("build-finished", write_editions)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
