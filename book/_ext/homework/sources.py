"""What a chapter's source tells without being run: its number, headings and exercises."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import nbformat
from IPython.core.inputtransformer2 import TransformerManager
from markdown_it import MarkdownIt
from nbformat import NotebookNode

from _ext.homework.counting import in_markdown
from relib.errors import ModelError

CHAPTER_FILE = re.compile(r"(\d+)-.*\.ipynb")


@dataclass(frozen=True)
class Listed:
    """An exercise of the book. Its `number` is like "3.2"."""

    chapter: Path
    number: str
    label: str
    varies: bool


def chapter_of(page: Path) -> int | None:
    """The number of a chapter, and None for any other page."""
    found = CHAPTER_FILE.fullmatch(page.name)
    return int(found[1]) if found else None


def chapter_files(book: Path) -> dict[int, Path]:
    """The chapters in a folder, by their numbers."""
    return {number: page for page in sorted(book.iterdir()) if (number := chapter_of(page))}


def cells_of(chapter: Path) -> list[NotebookNode]:
    """A notebook's cells."""
    return nbformat.read(chapter, as_version=4).cells


def exercises_in(chapter: Path) -> list[Listed]:
    """A chapter's exercises in order, with those of the older form, which never vary."""
    found: list[tuple[str, bool]] = []
    for count, cell in enumerate(cells_of(chapter), 1):
        if cell.cell_type == "markdown":
            found += [
                (name, False) for kind, name in in_markdown(cell.source) if kind == "Exercise"
            ]
        elif "exercise" in cell.metadata.get("tags", []):
            try:
                found += _defined(cell.source)
            except (SyntaxError, ValueError) as error:
                raise ModelError(
                    f"{chapter.name}, cell {count}: an exercise must be valid Python, "
                    f"with its label written out ({error})"
                ) from error
    number = chapter_of(chapter)
    return [Listed(chapter, f"{number}.{i}", *each) for i, each in enumerate(found, 1)]


def _defined(code: str) -> Iterator[tuple[str, bool]]:
    """The label of each call of `exercise`, and whether it has inputs."""
    tree = ast.parse(TransformerManager().transform_cell(code))
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    for call in sorted(calls, key=lambda node: node.lineno):
        if ast.unparse(call.func).rpartition(".")[2] == "exercise":
            given: dict[str | None, ast.expr] = {each.arg: each.value for each in call.keywords}
            given.update(zip(("title", "label"), call.args, strict=False))
            yield ast.literal_eval(given.get("label", "")), bool(given.keys() - {"title", "label"})


def headings(page: Path) -> list[str]:
    """A page's headings, its title first."""
    if page.suffix == ".ipynb":
        texts = [cell.source for cell in cells_of(page) if cell.cell_type == "markdown"]
    else:
        texts = [page.read_text(encoding="utf-8")]
    tokens = [token for text in texts for token in MarkdownIt().parse(text)]
    return [tokens[i + 1].content for i, token in enumerate(tokens) if token.type == "heading_open"]


def page_defining(book: Path, label: str) -> Path | None:
    """The page that gives something this label, as against linking to it."""
    definition = re.compile(rf"""(?:["'(]|:label: |:name: ){re.escape(label)}(?![\w-])""")
    pages = (page for page in book.rglob("*") if page.suffix in (".ipynb", ".md"))
    shown = sorted(page for page in pages if not page.parent.name.startswith("."))
    return next((page for page in shown if definition.search(page.read_text("utf-8"))), None)
