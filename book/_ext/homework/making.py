"""Makes the four files, from the instructor's settings."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import yaml

from _ext.homework.assignment import assign
from _ext.homework.class_list import NOBODY, read_class
from _ext.homework.drawing import Drawn
from _ext.homework.folder import replacing
from _ext.homework.key import write_key
from _ext.homework.moodle import write_bank
from _ext.homework.printing import print_sheets
from _ext.homework.settings import checked_seed, choose
from _ext.homework.sheets import sheet
from _ext.pdf.browser import find_browser
from relib.errors import ModelError

NO_SEED = "No SEED is set, so anyone who has the book's sources can work out the key."


def make_homework(
    root: Path,
    output: Path,
    *,
    chapters: str = "",
    exercises: str = "",
    students: str | None = None,
    seed: str | None = None,
) -> list[str]:
    """Replace `output` by the sheets, the solutions, the key and the Moodle bank.

    Parameters
    ----------
    root : Path
        The folder that holds ``_config.yml`` and ``book``.
    output : Path
    chapters, exercises : str
        As for `choose`.
    students : str, optional
        The path of the class list. Without it there is one sheet, with blanks for a name.
    seed : str, optional
        Any text. Another seed gives other numbers.

    Returns
    -------
    list of str
        A report for the instructor, a line for each exercise and each note.

    Raises
    ------
    ModelError
        For a bad setting or class list, before any chapter is run; or for a faulty exercise.
    """
    wanted, secret = choose(root / "book", chapters, exercises), checked_seed(seed)
    if students == "":
        raise ModelError("STUDENTS is empty; name the class list, or leave it out for one sheet")
    members, notes = read_class(Path(students).expanduser()) if students else ([NOBODY], [])
    title = yaml.safe_load((root / "_config.yml").read_text(encoding="utf-8"))["title"]
    find_browser()
    with replacing(output) as folder:
        drawn = assign(wanted, members, secret)
        write_key(folder / "key.csv", drawn, members)
        write_bank(folder / "moodle.xml", title, drawn)
        documents = {
            name: [sheet(title, drawn, each, i, solved=solved) for i, each in enumerate(members)]
            for name, solved in (("sheets.pdf", False), ("solutions.pdf", True))
        }
        notes += print_sheets(folder, title, members, documents)
    notes += [note for exercise in drawn for note in exercise.notes] + [NO_SEED] * (not secret)
    return [*_summary(drawn), *(f"Note: {note}" for note in notes)]


def _summary(exercises: Sequence[Drawn]) -> list[str]:
    """Students draw independently, so some share an exercise's numbers. This says how many."""
    lines = []
    for exercise in exercises:
        line = f"{exercise.name}. {exercise.title}"
        if len(exercise.problems) > 1:
            sets = Counter(problem.statement for problem in exercise.problems)
            line += f": {len(sets)} sets of numbers, the commonest for {max(sets.values())}"
            line += f" of {len(exercise.problems)} students"
        if not any(problem.answers for problem in exercise.bank):
            line += " (it asks for no number, so it is not in the key or the Moodle bank)"
        lines.append(line)
    return lines
