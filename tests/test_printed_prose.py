"""A chapter's prose is printed too, so it asks for nothing that needs a screen."""

import re

import nbformat
import pytest
from built_book import PAGES, ROOT

NOTEBOOKS = [path for name in PAGES if (path := ROOT / f"{name}.ipynb").exists()]
CONTROL = re.compile(r"(?i)\b(sliders?|buttons?|click|type (your|the|an) answer)\b")
COMMAND = re.compile(
    r"(?:^|[.?*] )(?:Now |Then |So )?"
    r"((?:move|slide|drag|set|raise|lower|switch|step through|go on to|start from)\b.{0,40})",
    re.I,
)


def paragraphs(cell):
    blocks = cell.source.split("\n\n") if cell.cell_type == "markdown" else []
    return [" ".join(block.split()) for block in blocks if not re.match(r"\d\. |\$\$|\|", block)]


def beside_explorers(cells):
    """The paragraph that leads to each explorer, and the two that discuss it."""
    for i, cell in enumerate(cells):
        if cell.cell_type == "code" and re.search(r"^explore\(", cell.source, re.M):
            yield from [each for other in cells[:i] for each in paragraphs(other)][-1:]
            yield from [each for other in cells[i:] for each in paragraphs(other)][:2]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_sentence_tells_a_reader_of_the_pdf_to_work_a_control(path):
    cells = nbformat.read(path, as_version=4).cells
    named = [each for cell in cells for each in paragraphs(cell) if CONTROL.search(each)]
    commands = [found for each in beside_explorers(cells) for found in COMMAND.findall(each)]
    assert named + commands == []
