"""Turns what a cell displayed in the build into what an edition ships with."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_output
from sphinx.environment import BuildEnvironment

from _ext.site.numbering import EQUATION_LABEL, find_numbered

EXPLORER = re.compile(r'<div class="relib-explorer">.*</script></div>', re.S)
# An explorer keeps its opening frame, and loses its sliders and its other frames.
EXPLORER_PARTS = re.compile(
    r'<label>.*?</label>|<script type="application/json">.*?</script>', re.S
)


def executed_cells(env: BuildEnvironment, page: str) -> list[NotebookNode]:
    """The page's cells, with the outputs that they had in the build."""
    path = Path(env.app.outdir).parent / "jupyter_execute" / f"{page}.ipynb"
    return nbformat.read(path, as_version=4).cells


def explorers(cells: list[NotebookNode]) -> dict[str, str]:
    """Each explorer as the site has it, by what an edition keeps of it."""
    outputs = (output for cell in cells for output in cell.get("outputs", []))
    shown = (EXPLORER.search(output.get("data", {}).get("text/html", "")) for output in outputs)
    return {EXPLORER_PARTS.sub("", found[0]): found[0] for found in shown if found}


def questions(cell: NotebookNode) -> Iterator[dict[str, Any]]:
    """What each exercise or answer box of the cell said of itself."""
    for output in cell.outputs:
        about = output.get("metadata", {})
        if found := about.get("relib") or about.get("text/html", {}).get("relib"):
            yield found


def markdown_output(markdown: str) -> NotebookNode:
    return new_output("display_data", {"text/markdown": markdown})


def shipped_outputs(
    env: BuildEnvironment, page: str, cell: NotebookNode, names: list[str]
) -> list[NotebookNode]:
    """The cell's outputs with their numbers, `names` being those of what it shows, in order."""
    captions = iter(name for name in names if not name.startswith("Equation"))

    def caption(found: re.Match[str]) -> str:
        name = next(captions, "")
        return f"{found[0]}{name}. " if name else found[0]

    def tag(found: re.Match[str]) -> str:
        equation = find_numbered(env, found[1], page)
        return rf" \tag{{{equation.number}}}" if equation else ""

    for output in cell.outputs:
        data = output.get("data", {})
        if "text/html" in data:
            if "relib-explorer" in data["text/html"]:
                data["text/html"] = EXPLORER_PARTS.sub("", data["text/html"])
            data["text/html"] = re.sub("<figcaption>", caption, data["text/html"])
        if "text/latex" in data:
            data["text/latex"] = as_display(EQUATION_LABEL.sub(tag, data["text/latex"]))
    return cell.outputs


def as_display(latex: str) -> str:
    """IPython writes its formulas inline, where they could not have a number."""
    if r"\tag" not in latex:
        return latex
    return "$$" + latex.strip("$").removeprefix(r"\displaystyle ") + "$$"
