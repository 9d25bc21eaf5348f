"""Puts the drawn exercises together, with their texts as HTML and their links in words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from _ext.homework.class_list import Student
from _ext.homework.drawing import Drawn
from _ext.homework.links import Link, wording
from _ext.homework.running import run_chapters
from _ext.homework.sources import Listed, chapter_of
from _ext.homework.text import links_in, to_html
from relib_book.page import Problem


def assign(wanted: Sequence[Listed], students: Sequence[Student], seed: str) -> list[Drawn]:
    """The `wanted` exercises, drawn for the `students`. Their problems' texts are HTML."""
    runs = run_chapters(list(dict.fromkeys(e.chapter for e in wanted)), wanted, students, seed)
    drawn = [(each.chapter, runs[each.chapter].drawn[each]) for each in wanted]
    links = {link for chapter, exercise in drawn for link in _links(chapter, exercise)}
    names = {label: name for run in runs.values() for label, name in run.names.items()}
    elsewhere = {link.page() for link in links if link.label and link.label not in names}
    if linked := sorted(page for page in elsewhere - runs.keys() if chapter_of(page)):
        for run in run_chapters(linked).values():
            names |= run.names
    worded = {link: wording(link, names) for link in links}

    @cache
    def html(chapter: Path, markdown: str) -> str:
        return to_html(markdown, lambda target, words: worded[Link(chapter, target, words)])

    return [_converted(chapter, exercise, html) for chapter, exercise in drawn]


def _links(chapter: Path, exercise: Drawn) -> Iterator[Link]:
    problems = (*exercise.problems, *exercise.bank)
    for text in {text for each in problems for text in (each.statement, each.solution)}:
        for target, words in links_in(text):
            yield Link(chapter, target, words)


def _converted(chapter: Path, exercise: Drawn, html: Callable[[Path, str], str]) -> Drawn:
    def convert(each: Problem) -> Problem:
        return Problem(html(chapter, each.statement), each.answers, html(chapter, each.solution))

    return replace(
        exercise, problems=[*map(convert, exercise.problems)], bank=[*map(convert, exercise.bank)]
    )
