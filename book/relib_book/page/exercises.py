"""An exercise defined once: its inputs, statement, answers, usual mistakes and worked solution."""

import random
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from IPython.display import Markdown, display

from relib.errors import ModelError
from relib_book.page._captions import check_label
from relib_book.page._mode import build_folder, solutions_wanted
from relib_book.page.answers import Answer

PREPARED = 8  # sets of new numbers on the page, besides the first
TRIES = 200  # draws for one sensible set, before the ranges are blamed
_FENCE = "`" * 6  # longer than any fence inside an exercise


@dataclass(frozen=True)
class Vary:
    """An input of an exercise: the value that the book prints, and the values that it may take."""

    first: Any
    choices: Sequence[Any]


@dataclass(frozen=True)
class Problem:
    """An exercise with one set of numbers.

    Attributes
    ----------
    statement, solution : str
        Markdown, which may be indented. It may link to numbered things, but holds no role.
    answers : sequence of Answer
    """

    statement: str
    answers: Sequence[Answer]
    solution: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "statement", _unindented(self.statement))
        object.__setattr__(self, "solution", _unindented(self.solution))


@dataclass(frozen=True)
class Exercise:
    """What `exercise` makes. `pose` gives None for inputs that make no sensible problem."""

    title: str
    label: str
    pose: Callable[..., Problem | None]
    inputs: Mapping[str, Vary] = field(default_factory=dict)

    def first(self) -> Problem:
        """The problem with the numbers that the book prints."""
        problem = self.pose(**{name: each.first for name, each in self.inputs.items()})
        if problem is None:
            raise ModelError(f"the first inputs of {self.label} make no sensible problem")
        return problem

    def variants(self, count: int, seed: int | str = 0) -> list[Problem]:
        """So many other problems, all different. The same seed gives the same ones."""
        rng = random.Random(f"{self.label} {seed}")
        tried = [{name: each.first for name, each in self.inputs.items()}]
        problems: list[Problem] = []
        for _ in range(TRIES * count):
            inputs = {name: rng.choice(list(each.choices)) for name, each in self.inputs.items()}
            if inputs not in tried and (problem := self.pose(**inputs)):
                problems.append(problem)
            if len(problems) == count:
                return problems
            tried.append(inputs)
        raise ModelError(f"the ranges of {self.label} give only {len(problems)} sensible variants")

    def on_site(self) -> list[Problem]:
        """Every problem that the site may show, the printed one first."""
        return [self.first(), *self.variants(PREPARED)] if self.inputs else [self.first()]


def exercise(title: str, label: str, **inputs: Vary) -> Callable[[Callable[..., Any]], Exercise]:
    """Decorates a function from the `inputs` to a `Problem`, and displays the exercise.

    With inputs, the built page has a button for new numbers. Tag the cell ``exercise``.
    """
    check_label(label, "ex")

    def define(pose: Callable[..., Problem | None]) -> Exercise:
        defined = Exercise(title, label, pose, inputs)
        if build_folder() is None:
            _display_live(defined)
        else:
            _display_built(defined)
        return defined

    return define


def _display_live(defined: Exercise) -> None:
    problem = defined.first()
    display(Markdown(f"### {defined.title}\n\n{problem.statement}"))
    for answer in problem.answers:
        display(answer.widget())
    display(Markdown(folded("Solution", problem.solution)))


def folded(summary: str, markdown: str) -> str:
    """Markdown that shows only its `summary` until that is clicked."""
    return f"<details>\n<summary>{summary}</summary>\n\n{markdown}\n\n</details>"


def _display_built(defined: Exercise) -> None:
    """The two boxes in MyST, for the site; and as metadata, what the editions are made from."""
    first = defined.first()
    opening = f"{_FENCE}{{exercise}} {defined.title}\n:label: {defined.label}\n\n"
    if solutions_wanted():
        problems = defined.on_site()
        asked = [
            "\n\n".join([each.statement, *(answer.form() for answer in each.answers)])
            for each in problems
        ]
        text = (
            f"{opening}{_switchable(asked)}\n{_FENCE}\n\n"
            f"{_FENCE}{{solution}} {defined.label}\n:class: dropdown\n\n"
            f"{_switchable([each.solution for each in problems])}\n{_FENCE}"
        )
    else:
        text = f"{opening}{first.statement}\n{_FENCE}"
    about = {"title": defined.title, "label": defined.label, **asdict(first)}
    about["answers"] = [answer.arguments() for answer in first.answers]
    display(Markdown(text), metadata={"relib": about})


def _switchable(texts: Sequence[str]) -> str:
    """The first text, and the others in templates, which the book's ``variants.js`` swaps in."""
    if len(texts) == 1:
        return texts[0]
    others = (f"<template>\n\n{text}\n\n</template>" for text in texts[1:])
    return "\n\n".join([f'<div class="relib-variant">\n\n{texts[0]}\n\n</div>', *others])


def _unindented(text: str) -> str:
    """Without the indent of its first line. Formulas that were put in have none to lose."""
    lines = text.strip("\n").splitlines() or [""]
    indent = lines[0][: len(lines[0]) - len(lines[0].lstrip())]
    text = "\n".join(line.removeprefix(indent).rstrip() for line in lines)
    return re.sub(r"\n{3,}", "\n\n", text).strip()
