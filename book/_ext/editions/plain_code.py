"""Writes the web's numbers into the code cells that draw figures, tables and equations."""

import ast
import re

from docutils import nodes
from sphinx.environment import BuildEnvironment

from _ext.site.numbering import find_numbered


def names_by_cell(env: BuildEnvironment, page: str) -> dict[int, list[str]]:
    """What each code cell shows, by the cell's index: ["Figure 3.2", "Equation (3.5)"]."""
    names = {}
    for cell in env.get_doctree(page).findall(nodes.container):
        if cell.get("nb_element") == "cell_code":
            anchors = (anchor for node in cell.findall(nodes.Element) for anchor in node["ids"])
            found = (find_numbered(env, anchor, page) for anchor in anchors)
            names[cell["cell_index"]] = [each.name for each in found if each and each.page == page]
    return names


def number_captions(code: str, names: list[str]) -> str:
    """Starts each caption with its name, if the cell writes out one caption for each."""
    captions = [
        node.value
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.keyword) and node.arg == "caption"
    ]
    if len(captions) != len(names):
        return code
    lines = code.encode().splitlines(keepends=True)  # ast counts columns in bytes
    places = sorted((caption.lineno - 1, caption.col_offset) for caption in captions)
    for (row, column), name in reversed(list(zip(places, names, strict=True))):
        rest = lines[row][column:].decode()
        opening = re.match(r'[rf]*"(?:"")?', rest)
        text = f"{opening[0]}{name}. {rest[opening.end() :]}" if opening else f'"{name}. " + {rest}'
        lines[row] = lines[row][:column] + text.encode()
    return b"".join(lines).decode()


def numbered_code(code: str, names: list[str]) -> str:
    """The code with its names in the first line, which shows even when the cell is collapsed."""
    if not names:
        return code
    code = number_captions(code, [name for name in names if not name.startswith("Equation")])
    heading = f"# {', '.join(names)}"
    return f"{heading}:{code[1:]}" if code.startswith("# ") else f"{heading}\n{code}"
