"""Where a tagged code cell goes on the page. Every cell has run by then, whatever its tag."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx_exercise.nodes import exercise_enumerable_node, solution_node

from _ext.site.numbering import example
from _ext.site.solutions import shows_answer_boxes, shows_solutions

# JupyterLab cannot draw a box that spans cells, so the notebooks keep a box and its code apart.
BOXES = {"solution": solution_node, "example": example, "answer": exercise_enumerable_node}
# The cells that a student is not given. A check may quote the answer to an exercise.
WITHHELD = {"answer", "solution", "check"}


def tags_of(cell: nodes.Element) -> list[str]:
    return cell["cell_metadata"].get("tags", [])


def part(cell: nodes.Element, name: str) -> nodes.Element | None:
    """A cell's "source" or its "output"."""
    return next((each for each in cell.children if each["nb_element"] == f"cell_code_{name}"), None)


def before(cell: nodes.Element) -> Any:
    index = cell.parent.index(cell)
    return cell.parent[index - 1] if index else None


def is_bare_bar(node: nodes.Node | None) -> bool:
    """Whether this is folded code with nothing under it."""
    return isinstance(node, nodes.container) and is_folded(node) and not part(node, "output")


def is_folded(cell: nodes.Element) -> bool:
    return cell.get("hide_mode") == "input" and part(cell, "source") is not None


class ArrangeCells(SphinxTransform):
    """Drops what is not shown, moves cells into their boxes, and joins neighbouring folds."""

    default_priority = 190

    def apply(self, **_: Any) -> None:
        self.unwrap_exercises()
        gone = {"check"} if shows_answer_boxes(self.config) else {"check", "answer"}
        if not shows_solutions(self.config, self.env.docname):
            gone.add("solution")
            for solution in list(self.document.findall(solution_node)):
                solution.parent.remove(solution)
        for cell in list(self.document.findall(nodes.container)):
            if cell.get("nb_element") != "cell_code":
                continue
            tags = tags_of(cell)
            if {"check", "answer", "remove-input"} & set(tags) and (code := part(cell, "source")):
                cell.remove(code)
            if gone & set(tags) or not cell.children:
                cell.parent.remove(cell)
                continue
            for tag in BOXES.keys() & tags:
                self.move_into_box(cell, tag)
            if is_folded(cell) and is_bare_bar(bar := before(cell)):
                cell[0].insert(0, bar[0].children)
                cell.parent.remove(bar)

    def unwrap_exercises(self) -> None:
        """A cell that defines exercises gives way to the boxes that it displayed."""
        for cell in list(self.document.findall(nodes.container)):
            if cell.get("nb_element") == "cell_code" and "exercise" in tags_of(cell):
                boxes = cell.findall(
                    lambda n: isinstance(n, exercise_enumerable_node | solution_node)
                )
                cell.parent.replace(cell, list(boxes))

    def move_into_box(self, cell: nodes.Element, tag: str) -> None:
        box = before(cell)
        if isinstance(box, BOXES[tag]):
            cell.parent.remove(cell)
            box.append(cell)
        else:
            wanted = "exercise" if tag == "answer" else tag
            message = f"a cell tagged {tag!r} must come straight after its {wanted}"
            logging.getLogger(__name__).warning(message, location=cell)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_transform(ArrangeCells)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
