"""Cuts an edition's cells into the smallest parts between which a slide may end."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode

from _ext.editions.plain_cells import text_of

KINDS = {
    "heading": re.compile(r"#{1,6} "),
    "rule": re.compile(r"\*\*\*\s*$"),
    "formula": re.compile(r"\$\$"),
    "item": re.compile(r"(?:[-*+]|\d+[.)]) "),
    "table": re.compile(r"\|"),
}
OUTPUT_MARKS = {"figure": "<img ", "table": "<table", "formula": "$$"}
_READER = MarkdownIt().enable("table").use(dollarmath_plugin)


@dataclass(frozen=True)
class Part:
    """A paragraph, formula, list item or the like of a cell's text, or an output of its code.

    Attributes
    ----------
    cell : int
        The index of its cell.
    kind : str
        A key of `KINDS`, or "text", "figure", or "code" for a cell with nothing to project.
    source : str
        Its share of the cell's text, with any ``{eval}`` roles. An output has none.
    shown : str
        What it displays, as Markdown, which may be HTML.
    """

    cell: int
    kind: str
    source: str
    shown: str
    tags: frozenset[str] = frozenset()


def blocks(markdown: str) -> list[str]:
    """The text, cut before each block and each item of a list. Joined, they are the text again."""
    starts = {
        token.map[0]
        for token in _READER.parse(markdown)
        if token.map and (token.level == 0 or token.level == 1 and token.type == "list_item_open")
    }
    lines = markdown.splitlines(keepends=True)
    return ["".join(lines[a:b]) for a, b in pairwise([0, *sorted(starts)[1:], len(lines)])]


def kind_of(markdown: str) -> str:
    return next((kind for kind, start in KINDS.items() if start.match(markdown)), "text")


def displayed(output: NotebookNode) -> str:
    """An output as Markdown. What was only printed is for the reader of the code, and is left."""
    data = output.get("data", {})
    if "text/latex" in data:
        latex = data["text/latex"].strip("$").removeprefix(r"\displaystyle ")
        return f"$$\n{latex}\n$$"
    return data.get("text/html") or data.get("text/markdown", "")


def code_parts(index: int, cell: NotebookNode, tags: frozenset[str]) -> list[Part]:
    """A part for each figure, table and formula, or else one that stands for the code."""
    parts = []
    for shown in map(displayed, cell.outputs):
        if kind := next((kind for kind, mark in OUTPUT_MARKS.items() if mark in shown), None):
            parts.append(Part(index, kind, "", shown, tags))
    return parts or [Part(index, "code", "", "", tags)]


def parts_of(cells: list[NotebookNode]) -> Iterator[Part]:
    for index, cell in enumerate(cells):
        tags = frozenset(cell.metadata.get("tags", []))
        if cell.cell_type == "markdown":
            source = shown = cell.source
        elif "text" in tags:
            source, shown = text_of(cell), displayed(cell.outputs[0])
        else:
            yield from code_parts(index, cell, tags)
            continue
        sources, displays = blocks(source), blocks(shown)
        if len(sources) != len(displays):  # a value has made blocks of its own
            sources, displays = [source], [shown]
        for written, seen in zip(sources, displays, strict=True):
            yield Part(index, kind_of(seen), written, seen, tags)
