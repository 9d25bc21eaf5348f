import re

import pytest

from _ext.homework.class_list import Student
from _ext.homework.drawing import BANK_SIZE, draw
from relib import ModelError
from relib_book.page import Answer, Exercise, Problem, Vary, exercise

CLASS = [Student(f"{i:03}", "Ann") for i in range(60)]


def pose(load, unused=0):
    return Problem(f"Double <{load}>.", [Answer("x", 2 * load)], "So.")


def doubling(loads, pose=pose, **others):
    return Exercise("Twice", "ex-twice", pose, {"load": Vary(loads[0], loads), **others})


def loads_of(problems):
    return [problem.answers[0].value / 2 for problem in problems]


def test_numbers_depend_on_the_id_and_the_seed_alone():
    wide = doubling(range(1, 10**6))

    def loads(students, seed="s"):
        return loads_of(draw(wide, "1.1", students, seed).problems)

    before = loads(CLASS)
    assert len(set(before)) == len(CLASS)
    assert loads([Student("late", "Bo"), *CLASS[::-1]])[:0:-1] == before
    assert loads([Student("a1", "Ann")]) == loads([Student("A1", "Renamed")])
    assert loads([Student("7", "Ann")]) != loads([Student("007", "Ann")])
    assert not set(loads(CLASS, "t")) & set(before)


def test_no_problem_is_one_that_the_page_holds(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setenv("RELIB_BOOK_PAGES", str(tmp_path))
    monkeypatch.setattr("relib_book.page.exercises.display", lambda x, **_: shown.append(x.data))
    inputs = {"load": Vary(1, range(1, 13)), "unused": Vary(0, range(5))}
    small = exercise("Twice", "ex-twice", **inputs)(pose)
    left = set(range(1, 13)) - set(map(int, re.findall(r"Double <(\d+)>", shown[0])))
    drawn = draw(small, "1.1", CLASS, "")
    assert set(loads_of(drawn.problems)) == left
    assert sorted(loads_of(drawn.bank)) == sorted(left)
    assert f"only {len(left)} variants" in drawn.notes[0]


def test_the_bank_has_enough_different_variants():
    drawn = draw(doubling(range(1, 30)), "1.1", [], "")
    assert len(set(loads_of(drawn.bank))) == BANK_SIZE >= 20
    assert drawn.notes == []


def test_ranges_that_the_site_uses_up_are_refused():
    with pytest.raises(ModelError, match=r"Exercise 1.1 \(ex-twice\) cannot be set.* 9 sets"):
        draw(doubling(range(1, 10)), "1.1", CLASS, "")


def test_senseless_numbers_and_those_that_fail_their_check_are_passed_over():
    loads = range(1, 30)
    senseless, faulty, *_ = set(loads) - set(loads_of(doubling(loads).on_site()))

    def picky(load):
        Answer("x", load, check=0 if load == faulty else load)
        return None if load == senseless else pose(load)

    drawn = draw(doubling(loads, picky), "1.1", CLASS, "")
    assert not {senseless, faulty} & set(loads_of(drawn.problems + drawn.bank))
    assert f"'load': {faulty:g}" in drawn.notes[-1] and "its check is 0" in drawn.notes[-1]
