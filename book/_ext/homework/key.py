"""The answers as a table, for marking."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path

from _ext.homework.class_list import Student
from _ext.homework.drawing import Drawn
from relib.files.cells import as_text

COLUMNS = ("id", "name", "exercise", "part", "answer", "tolerance", "unit")
FIGURES = 6  # at the least
SPARE_FIGURES = 4  # beyond the tolerance's first, so that rounding cannot change a verdict


def written(value: float, margin: float) -> tuple[str, str]:
    """A number and its absolute tolerance, as spreadsheets and Moodle read them."""
    needed = math.ceil(math.log10(abs(value) / margin)) + SPARE_FIGURES if value and margin else 0
    return f"{value or 0:.{max(FIGURES, needed)}g}", f"{margin:.{FIGURES}g}"


def write_key(path: Path, exercises: Sequence[Drawn], students: Sequence[Student]) -> None:
    """Write a row for each student and answer."""
    # Without the byte-order mark, Excel would garble β and every name that is not ASCII.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        for i, student in enumerate(students):
            for exercise in exercises:
                for answer in exercise.problems[i].answers:
                    texts = map(as_text, (student.id, student.name, exercise.name, answer.name))
                    numbers = written(answer.value, answer.margin)
                    writer.writerow([*texts, *numbers, as_text(answer.unit)])
