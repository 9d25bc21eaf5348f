"""Lays out one student's sheet, or its solutions."""

from collections.abc import Sequence
from html import escape

from _ext.homework.class_list import NOBODY, Student
from _ext.homework.drawing import Drawn
from _ext.homework.key import written
from _ext.homework.text import how_close
from relib_book.page import Answer

BLANK = '<span class="blank"></span>'
ADVICE = "Attach your working. Numbered equations, tables, examples and exercises are the book's."


def sheet(
    book_title: str, exercises: Sequence[Drawn], student: Student, place: int, *, solved: bool
) -> str:
    """The HTML for the student who is at `place` in the class list.

    Parameters
    ----------
    solved : bool
        Whether to give the answers and the worked solutions, or blanks for the answers.
    """
    boxes = []
    for exercise in exercises:
        problem = exercise.problems[place]
        answers = "".join(_answer(answer, solved) for answer in problem.answers)
        boxes.append(
            f'<div class="admonition exercise"><p class="admonition-title">{exercise.name}. '
            f"{escape(exercise.title)}</p>{problem.statement}{answers}</div>"
        )
        if solved:
            boxes.append(problem.solution)
    head = _head(book_title, student, solved)
    if solved:
        return f'{head}<div class="solved">{"".join(boxes)}</div>'
    return f"{head}<p>{ADVICE}</p>{''.join(boxes)}"


def _head(book_title: str, student: Student, solved: bool) -> str:
    title = "Solutions" if solved else "Exercises" if student == NOBODY else "Homework"
    name, own_id = (
        f"<bdi>{escape(text)}</bdi>" if text else BLANK for text in (student.name, student.id)
    )
    who = f'<p class="who"><span>Name: {name}</span> <span>ID: {own_id}</span></p>'
    if solved and student == NOBODY:
        who = ""
    return f"<h1>{title} <small>{escape(book_title)}</small></h1>{who}"


def _answer(answer: Answer, solved: bool) -> str:
    if solved:
        value, margin = (text.replace("-", "−") for text in written(answer.value, answer.margin))
        shown, remark = f"<b>{value}</b> ± {margin}", ""
    else:
        shown, remark = BLANK, f"<small>{escape(how_close(answer))}</small>"
    return f'<p class="answer">{escape(answer.name)} = {shown} {escape(answer.unit)} {remark}</p>'
