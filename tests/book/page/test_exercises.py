import pytest

from relib import ModelError
from relib_book.page import Answer, Problem, Vary, exercise, exercises, formula


@pytest.fixture
def shown(monkeypatch, tmp_path):
    outputs = []
    monkeypatch.setenv("RELIB_BOOK_PAGES", str(tmp_path))
    monkeypatch.setattr(exercises, "display", lambda each, **_: outputs.append(each.data))
    return outputs


def doubling(choices):
    @exercise("Twice", "ex-twice", n=Vary(1, choices))
    def twice(n):
        if n % 2 == 0:
            return None
        solution = f"""
            The secret is
            {formula("x", 2 * n)}
            - and a list.
            """
        return Problem(f"Double {n}.", [Answer("x", 2 * n, check=n + n)], solution)

    return twice


def test_variants_are_sensible_distinct_and_repeatable(shown):
    twice = doubling(range(100))
    values = [problem.answers[0].value for problem in twice.variants(30, seed="Ann")]
    assert len({2, *values}) == 31 and all(value % 4 == 2 for value in values)
    assert twice.variants(30, seed="Ann") == twice.variants(30, "Ann") != twice.variants(30, "Bo")
    assert twice.first().solution == "The secret is\n\n$$x = 2$$\n\n- and a list."
    assert shown[0].count("Double") == shown[0].count("secret") == 9


def test_ranges_that_are_too_narrow_stop_the_build(shown):
    with pytest.raises(ModelError, match="ex-twice give only 2"):
        doubling(range(6))


def test_without_solutions_only_the_statement_is_shown(shown, monkeypatch):
    monkeypatch.setenv("RELIB_BOOK_SOLUTIONS", "no")
    doubling(range(100))
    assert shown[0].count("Double") == 1
    assert "secret" not in shown[0] and "<form" not in shown[0]


def test_an_answer_that_its_check_contradicts_is_refused():
    with pytest.raises(ModelError, match="is 2, but its check is 2.02"):
        Answer("x", 2, check=2.02)
