"""Numbers a chapter's equations, figures, tables and boxes as the site does, without Sphinx.

Building a chapter takes several times as long as running it. A test of the built book holds
these numbers to the site's.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from nbformat import NotebookNode

from _ext.site.numbering import CAPTION, CAPTIONED, EQUATION_LABEL

Counted = tuple[str, str]  # a kind, such as "Figure", and a label, which may be empty

DIRECTIVES = {
    "exercise": "Exercise",
    "prf:example": "Example",
    "prf:algorithm": "Algorithm",
    "table": "Table",
}
TYPED = re.compile(
    rf"^ *(?:```+|:::+)\{{(?P<directive>{'|'.join(DIRECTIVES)})\}}(?P<title>.*)\n"
    r"(?P<options>(?: *:[\w-]+:.*\n)*)|\$\$ *\((?P<equation>[\w-]+)\) *$",
    re.M,
)
LABEL_OPTION = re.compile(r":(?:label|name): *(\S+)")


def in_markdown(markdown: str) -> Iterator[Counted]:
    """What is numbered in a text, in order."""
    for found in TYPED.finditer(markdown):
        if found["equation"]:
            yield "Equation", found["equation"]
        elif found["directive"] != "table" or found["title"].strip():
            yield DIRECTIVES[found["directive"]], "".join(LABEL_OPTION.findall(found["options"]))


def in_cell(cell: NotebookNode, outputs: Iterable[Mapping[str, Any]] = ()) -> Iterator[Counted]:
    """What is numbered in a cell of a chapter, and in its outputs. The site shows no check."""
    if cell.cell_type == "markdown":
        yield from in_markdown(cell.source)
    elif "check" not in cell.metadata.get("tags", []):
        for data in outputs:
            yield from _in_output(data)


def _in_output(data: Mapping[str, Any]) -> Iterator[Counted]:
    """What is numbered in a cell's output, which is given by its MIME types."""
    yield from in_markdown(data.get("text/markdown", ""))
    if (shown := CAPTIONED.fullmatch(data.get("text/html", ""))) and CAPTION.search(shown[3]):
        yield "Figure" if shown[1] == "figure" else "Table", shown[2] or ""
    elif labelled := EQUATION_LABEL.search(data.get("text/latex", "")):
        yield "Equation", labelled[1]


def names(chapter: int, counted: Iterable[Counted]) -> dict[str, str]:
    """What the book calls each label: "Figure 3.2", "Equation (3.1)" and so on."""
    counts: Counter[str] = Counter()
    found = {}
    for kind, label in counted:
        counts[kind] += 1
        number = f"{chapter}.{counts[kind]}"
        if label:
            found[label] = f"{kind} ({number})" if kind == "Equation" else f"{kind} {number}"
    return found
