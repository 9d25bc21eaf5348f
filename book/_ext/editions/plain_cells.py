"""A chapter's cells as plain Jupyter, each tagged with the edition that it is for, if only one."""

import re
from collections.abc import Collection, Iterator
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell
from sphinx.environment import BuildEnvironment

from _ext.editions.outputs import executed_cells, markdown_output, questions, shipped_outputs
from _ext.editions.plain_code import names_by_cell, numbered_code
from _ext.editions.plain_markdown import Block, PlainMarkdown
from _ext.site.cells import WITHHELD
from _ext.site.numbering import find_numbered
from _ext.site.solutions import shows_answer_boxes
from relib_book.page.exercises import folded
from relib_book.page.text import EVAL

HEADING = re.compile(r"^(#{1,3} .*)$", re.M)
LINK = re.compile(r"\[[^\[\]\n]*\]\((?:[\w./-]+\.(?:ipynb|md)(?:#[\w-]+)?|#[\w-]+)\)")
EQUATION = re.compile(r'label="(eq-[\w-]+)"')
HIDING = {"hide-input", "remove-input", "check", "answer"}
TEXT_OPENING, TEXT_CLOSING = "# Text, with its numbers put in\n_text(r'''\n", "\n''')"


def collapsed(source: str, *tags: str, outputs: Collection[NotebookNode] = ()) -> NotebookNode:
    """A code cell that shows only its first line, in JupyterLab and in Colab."""
    metadata = {"jupyter": {"source_hidden": True}, "cellView": "form", "tags": list(tags)}
    return new_code_cell(source, metadata=metadata, outputs=list(outputs))


def text_cell(text: str, shown: str, tags: list[str]) -> NotebookNode:
    """A cell that displays `text` with its roles worked out, as they were in `shown`."""
    source = f"{TEXT_OPENING}{text}{TEXT_CLOSING}"
    return collapsed(source, "text", *tags, outputs=[markdown_output(shown)])


def text_of(cell: NotebookNode) -> str:
    """The text that `text_cell` was given."""
    return cell.source.removeprefix(TEXT_OPENING).removesuffix(TEXT_CLOSING)


class PlainCells:
    """Converts one page."""

    def __init__(self, env: BuildEnvironment, page: str, siblings: Collection[str]) -> None:
        self.env, self.page = env, page
        self.markdown = PlainMarkdown(env, page, siblings)
        self.names = names_by_cell(env, page)
        self.exercise = ""  # the name of the latest

    def __iter__(self) -> Iterator[NotebookNode]:
        for index, cell in enumerate(executed_cells(self.env, self.page)):
            if cell.cell_type != "code":
                for block in self.markdown.blocks(cell.source):
                    yield from self.prose(block)
            elif "exercise" in cell.metadata.get("tags", []):
                yield from self.defined_exercises(cell)
            else:
                yield from self.code(cell, self.names.get(index, []))

    def prose(self, block: Block) -> Iterator[NotebookNode]:
        """Markdown cells, but for the paragraphs with computed numbers, which become output."""
        self.exercise = block.name or self.exercise
        tags = {"text": [], "exercise": ["statement"], "solution": ["solution", "instructor"]}
        pending = ""
        for part in HEADING.split(block.markdown) if block.kind != "solution" else [block.markdown]:
            roles = list(EVAL.finditer(part))
            if not roles:
                pending += part
                continue
            start, end = 0, len(part)
            if block.kind == "text" and not part.startswith("***"):  # a box stays in one piece
                start = max(part.rfind("\n\n", 0, roles[0].start()), 0)
                end = roles[-1].end() + len(part[roles[-1].end() :].partition("\n\n")[0])
            yield from _markdown(pending + part[:start], tags[block.kind])
            yield self.live(part[start:end].strip("\n"), tags[block.kind])
            pending = part[end:]
        yield from _markdown(pending, tags[block.kind])

    def live(self, text: str, tags: list[str]) -> NotebookNode:
        if "'''" in text:
            self.markdown.refuse("text with three apostrophes in a row")
        return text_cell(text, self.markdown.as_built(text), tags)

    def code(self, cell: NotebookNode, names: list[str]) -> Iterator[NotebookNode]:
        tags = cell.metadata.get("tags", [])
        source = EQUATION.sub(self.with_number, numbered_code(cell.source, names))
        only = ["instructor"] if WITHHELD & set(tags) else []
        if "solution" in tags:  # its output would show the answer, so it has none until it is run
            yield collapsed(f"%%folded {self.exercise}\n{source}", *tags, *only)
        elif "answer" in tags:
            yield collapsed(source, *tags, *only)
            yield from self.checker([each for q in questions(cell) for each in q["answers"]])
        else:
            outputs = shipped_outputs(self.env, self.page, cell, names)
            if HIDING & set(tags):
                yield collapsed(source, *tags, *only, outputs=outputs)
            else:
                yield new_code_cell(source, metadata={"tags": tags}, outputs=outputs)

    def with_number(self, found: re.Match[str]) -> str:
        equation = find_numbered(self.env, found[1], self.page)
        return f'{found[0]}, number="{equation.number}"' if equation else found[0]

    def defined_exercises(self, cell: NotebookNode) -> Iterator[NotebookNode]:
        """The definition for the instructor; the statement and the boxes for the student."""
        source = LINK.sub(lambda link: self.markdown.inline(link[0]), cell.source)
        outputs = []
        for question in questions(cell):
            found = find_numbered(self.env, question["label"], self.page)
            self.exercise = found.name if found else "Exercise"
            title = f"{self.exercise}. {question['title']}"
            source = source.replace(f'"{question["title"]}"', f'"{title}"', 1)
            statement = f"### {title}\n\n{self.markdown.inline(question['statement'])}"
            solution = folded("Solution", self.markdown.inline(question["solution"]))
            outputs += [markdown_output(statement), markdown_output(solution)]
            yield from _markdown(statement, ["statement", "student"])
            yield from self.checker(question["answers"])
        yield collapsed(source, "exercise", "instructor", outputs=outputs)

    def checker(self, answers: list[dict[str, Any]]) -> Iterator[NotebookNode]:
        if answers and shows_answer_boxes(self.env.config):
            opening = [f"# Check your answers to {self.exercise}", "import relib_book.page"]
            calls = [_call_of_answer(each) for each in answers]
            yield collapsed("\n".join([*opening, *calls]), "checker", "student")


def _call_of_answer(arguments: dict[str, Any]) -> str:
    keys = ("name", "value", "unit", "percent", "tolerance", "mistakes")
    return f"relib_book.page.answer({', '.join(f'{key}={arguments[key]!r}' for key in keys)})"


def _markdown(text: str, tags: list[str]) -> Iterator[NotebookNode]:
    if text.strip():
        yield new_markdown_cell(text.strip("\n"), metadata={"tags": tags} if tags else {})
