"""Every chapter runs to its end, checks and text included, when its marked inputs are changed."""

import re
import runpy
from pathlib import Path

import nbformat
import numpy as np
import pytest
from explorers import move_off_grid

from relib_book.page import Exercise

CHAPTERS = sorted((Path(__file__).parents[1] / "book").glob("[01]*.ipynb"))
OTHER_INPUTS = Path(__file__).parent / "other_inputs"


def run(chapter, changes):
    """Run the cells, with `changes` in place of the inputs, and give what the text would show."""
    names, shown, marked = {"__name__": "__main__"}, [], {}
    for number, cell in enumerate(nbformat.read(chapter, as_version=4).cells):
        if cell.cell_type == "markdown":
            for expression in re.findall(r"\{eval\}`([^`]+)`", cell.source):
                value = eval(expression, names)
                shown.append(str(getattr(value, "data", value)))
            continue
        code = compile(cell.source, f"{chapter.name}, cell {number}", "exec")
        if "inputs" not in cell.metadata.get("tags", []):
            exec(code, names)
            continue
        exec(code, names, marked)
        assert marked.keys() == changes.keys()
        same = [name for name in marked if np.array_equal(marked[name], changes[name])]
        assert not same
        names |= changes
    assert marked, "the chapter has no cell tagged 'inputs'"
    return shown, [each for each in names.values() if isinstance(each, Exercise)]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_runs_with_other_inputs(chapter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RELIB_BOOK_PAGES", raising=False)
    given = runpy.run_path(str(OTHER_INPUTS / f"{chapter.name[:2]}.py"))
    shown, exercises = run(
        chapter, {name: value for name, value in given.items() if name[0] != "_"}
    )
    assert [text for text in shown if re.search(r"\b(nan|inf)\b", text)] == []
    assert move_off_grid() >= 2
    for exercise in exercises:
        check_variants(exercise)


def check_variants(exercise):
    """Posing a problem compares each answer with its check, so every answer must have one."""
    if not exercise.inputs:
        return
    for problem in exercise.variants(30, seed="test"):
        assert all(answer.check is not None for answer in problem.answers), exercise.label
        assert not re.search(r"\b(nan|inf)\b", problem.statement + problem.solution)
        for answer in problem.answers:
            assert "Right" in answer.verdict(repr(float(answer.check)))
