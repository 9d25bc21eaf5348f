import html
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from made_up_book import write_book

from _ext.homework.folder import replacing
from _ext.homework.key import written
from _ext.homework.links import Link, wording
from _ext.homework.moodle import gap
from _ext.homework.text import how_close, to_html
from relib import ModelError
from relib_book.page import Answer


def test_a_gap_has_absolute_tolerances_and_the_hints():
    answer = Answer("β", 3.21, tolerance=0.03, mistakes={"hint": 2.68, "Is right too.": 3.2})
    assert gap(answer) == "{1:NUMERICAL:=3.21:0.03~%0%2.68:0.03#hint}"
    answer = Answer("Pf", -2e-5, percent=5, mistakes={"#1 {a}": 400, "None.": float("nan")})
    assert gap(answer) == r"{1:NUMERICAL:=-2e-05:1e-06~%0%400:20#\#1 {a\}}"


@given(st.text("a #}{~\\&<>;β", max_size=12))
def test_any_hint_stays_within_its_gap_and_shows_as_written(hint):
    text = gap(Answer("x", 1, mistakes={hint: 2}))
    opening, feedback, end = re.split(r"(?<!\\)[#}]", text)
    assert (opening, end) == ("{1:NUMERICAL:=1:0.01~%0%2:0.02", "")
    stored = html.unescape(feedback).replace(r"\}", "}").replace(r"\#", "#")
    assert not set("<~") & set(stored)
    assert html.unescape(stored) == hint


@given(st.floats(1e-12, 1e12), st.floats(1e-9, 1))
def test_rounding_a_number_for_the_key_costs_nothing_of_its_tolerance(value, share):
    margin = value * share
    number, tolerance = map(float, written(value, margin))
    assert abs(number - value) <= margin / 1000
    assert tolerance == pytest.approx(margin, rel=1e-5, abs=0)


def test_a_stated_tolerance_does_not_give_a_percentage_away():
    assert how_close(Answer("share", 37, "%")) == "Answer to within a relative error of 1 %."
    assert how_close(Answer("share", 37, "%", tolerance=2)).endswith("2 percentage points.")


def test_markdown_keeps_its_formulas_and_tables():
    text = "[*the* $a$](#x) $a_1 < b_1$, [web](https://example.org)\n\n| $u$ |\n|---|\n| 5 kN |"
    made = to_html(text, lambda target, words: f"{words} at {target}")
    assert r'<p>the <span class="math">\(a\)</span> at #x ' in made
    assert r"\(a_1 &lt; b_1\)" in made and '<a href="https://example.org">web</a>' in made
    assert "<td>5\N{NO-BREAK SPACE}kN</td>" in made


def test_links_say_where_to_look(tmp_path):
    book = write_book(tmp_path) / "book"
    (book / "notation.md").write_text("# Notation\n\n:name: tab-signs\n")

    def says(target, words):
        names = {"eq-a": "Equation (2.1)"}
        return wording(Link(book / "02-sums.ipynb", target, words), names).replace("\xa0", " ")

    assert says("#eq-a", "the rule") == "equation (2.1)"
    assert says("02-sums.ipynb#eq-a", "The rule") == "Equation (2.1)"
    assert says("01-basics.ipynb", "Chapter 1") == "Chapter 1"
    assert says("01-basics.ipynb", "") == "chapter 1"
    assert says("#tab-signs", "the signs") == "the signs (“Notation”)"
    for target in ("#eq-lost", "lost.md"):
        with pytest.raises(ModelError, match=f"links to {target}"):
            says(target, "it")


def test_a_folder_is_replaced_whole_or_not_at_all(tmp_path):
    folder = tmp_path / "homework"

    def files():
        return [path.relative_to(tmp_path).as_posix() for path in sorted(tmp_path.rglob("*"))]

    for name in ("first", "second"):
        with replacing(folder) as new:
            (new / name).touch()
        assert files() == ["homework", f"homework/{name}"]
    with pytest.raises(KeyboardInterrupt), replacing(folder) as new:
        (new / "third").touch()
        raise KeyboardInterrupt
    with pytest.raises(FileNotFoundError), replacing(folder) as new:
        new.rmdir()  # so that the last rename fails
    assert files() == ["homework", "homework/second"]
