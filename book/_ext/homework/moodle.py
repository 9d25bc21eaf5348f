"""The variants as a question bank in Moodle XML, each a cloze question.

References
----------
Moodle's source: ``qtype_multianswer_extract_question`` in
question/type/multianswer/questiontype.php, ``import_multianswer`` in
question/format/xml/format.php, and ``split_category_path`` in question/format.php.
"""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from _ext.homework.drawing import Drawn
from _ext.homework.key import written
from _ext.homework.text import how_close
from relib_book.page import Answer, Problem

TYPING = "<p><small>Type each number without its unit, such as 2.5 or 1.2e-3.</small></p>"
# A tilde starts another alternative and has no escape; a backslash might escape what follows it.
ENTITIES = str.maketrans({"~": "&#126;", "\\": "&#92;"})
# Moodle decodes a feedback's entities once, takes off these backslashes, and shows it as HTML.
ESCAPES = str.maketrans({"&": "&amp;", "#": r"\#", "}": r"\}"})


def write_bank(path: Path, book_title: str, exercises: Sequence[Drawn]) -> None:
    """Write a category for each exercise that asks for a number, as a cloze question must."""
    quiz = Element("quiz")
    for exercise in exercises:
        problems = [problem for problem in exercise.bank if problem.answers]
        if not problems:
            continue
        levels = ("$course$", "top", book_title, f"{exercise.name}. {exercise.title}")
        category = "/".join(level.replace("/", "//") for level in levels)
        _add_text(SubElement(quiz, "question", type="category"), "category", category)
        for i, problem in enumerate(problems, 1):
            quiz.append(_question(f"{exercise.name}, variant {i:02}", problem))
    indent(quiz)
    ElementTree(quiz).write(path, encoding="UTF-8", xml_declaration=True)


def gap(answer: Answer) -> str:
    """The answer's gap. Moodle takes the first alternative that fits, so the right one leads."""
    alternatives = ["=" + ":".join(written(answer.value, answer.margin))]
    for value, margin, hint in answer.hints():
        if abs(value - answer.value) > answer.margin:
            feedback = escape(hint, quote=False).translate(ENTITIES).translate(ESCAPES)
            alternatives.append(f"%0%{':'.join(written(value, margin))}#{feedback}")
    return f"{{1:NUMERICAL:{'~'.join(alternatives)}}}"


def _question(name: str, problem: Problem) -> Element:
    lines = "".join(
        f"<p>{_plain(answer.name)} = {gap(answer)} {_plain(answer.unit)} "
        f"<small>{_plain(how_close(answer))}</small></p>"
        for answer in problem.answers
    )
    question = Element("question", type="cloze")
    _add_text(question, "name", name)
    _add_text(question, "questiontext", problem.statement + lines + TYPING, format="html")
    _add_text(question, "generalfeedback", problem.solution, format="html")
    return question


def _plain(text: str) -> str:
    """Text that can open neither a tag nor a gap."""
    return escape(text, quote=False).replace("{", "&#123;")


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text
