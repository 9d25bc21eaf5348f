"""Draws each student's numbers for one exercise, and the variants for Moodle."""

import hashlib
import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import count, islice
from typing import Any

from _ext.homework.class_list import Student
from relib.errors import ConvergenceError, ModelError
from relib_book.page import Exercise, Problem

BANK_SIZE = 20  # variants of each exercise for Moodle
MAX_DRAWS = 4000  # sets of inputs tried, before the ranges are blamed; a smaller space is exhausted


@dataclass(frozen=True)
class Drawn:
    """An exercise as it is set.

    Attributes
    ----------
    number, title : str
        As in the book.
    problems : list of Problem
        One for each student, in the order of the class list.
    bank : list of Problem
        Different ones, for Moodle.
    notes : list of str
        What the instructor should know about the draw.
    """

    number: str
    title: str
    problems: list[Problem]
    bank: list[Problem]
    notes: list[str]

    @property
    def name(self) -> str:
        """Such as "Exercise 3.10", which a spreadsheet cannot take for the number 3.1."""
        return f"Exercise {self.number}"


def draw(exercise: Exercise, number: str, students: Sequence[Student], seed: str) -> Drawn:
    """Problems that the site does not show. A student's depends on no other student.

    Raises
    ------
    ModelError
        If the exercise's ranges leave no such problem.
    """
    about = f"Exercise {number} ({exercise.label})"
    size = math.prod(len(each.choices) for each in exercise.inputs.values())
    public = {problem.statement for problem in exercise.on_site()}
    failures = []

    @cache
    def pose(index: int) -> Problem | None:
        inputs = _inputs(exercise, index)
        try:
            return exercise.pose(**inputs)
        except (ValueError, ArithmeticError, ConvergenceError) as error:  # as from a failed check
            failures.append(f"with {inputs}, {error}")
            return None

    def fresh(*purpose: str) -> Iterator[Problem]:
        # Statements are compared, since other inputs may print as the same problem.
        seen = set(public)
        for index in _shuffled(size, [seed, exercise.label, *purpose]):
            if (problem := pose(index)) and problem.statement not in seen:
                seen.add(problem.statement)
                yield problem

    bank = list(islice(fresh("bank"), BANK_SIZE))
    own = (next(fresh("student", student.identity), None) for student in students)
    problems = list(filter(None, own))
    if not bank or len(problems) < len(students):
        raise ModelError(
            f"{about} cannot be set: its ranges give {size} sets of numbers, and all that were "
            "tried are on the site or make no sensible problem; widen them, or leave it out"
        )
    notes = []
    if len(bank) < BANK_SIZE:
        notes.append(
            f"{about} has only {len(bank)} variants that are not on the site, so Moodle gets "
            f"fewer than {BANK_SIZE}. Widen its ranges."
        )
    if failures:
        notes.append(f"{about} passed over {len(failures)} faulty set(s): {failures[0]}.")
    return Drawn(number, exercise.title, problems, bank, notes)


def _shuffled(size: int, key: list[str]) -> Iterator[int]:
    """The indices below `size`, in an order that `key` fixes.

    A hash gives the same order under any version of Python, which `random` does not promise.
    """
    seen: set[int] = set()
    attempts = count()
    while len(seen) < min(size, MAX_DRAWS):
        digest = hashlib.sha256(json.dumps([*key, next(attempts)]).encode()).digest()
        if (index := int.from_bytes(digest) % size) not in seen:
            seen.add(index)
            yield index


def _inputs(exercise: Exercise, index: int) -> dict[str, Any]:
    """The set of inputs with this index, each input being one of its digits."""
    inputs = {}
    for name, each in exercise.inputs.items():
        index, place = divmod(index, len(each.choices))
        inputs[name] = each.choices[place]
    return inputs
