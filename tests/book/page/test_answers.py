import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typed_answers import BOXES

from relib import ModelError
from relib_book.page import answer, answers, scientific


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(answers, "display", outputs.append)
    return outputs


@pytest.mark.parametrize(("arguments", "cases"), BOXES)
def test_the_live_box_judges_what_is_typed(shown, arguments, cases):
    answer(**arguments)
    line, verdict = shown[0].children
    for expected, texts in cases.items():
        for text in texts:
            line.children[1].value = text
            assert expected in verdict.value, text


@settings(derandomize=True, deadline=None)
@given(st.floats(1e-30, 1e30), st.sampled_from([-1, 1]))
def test_a_number_is_read_as_python_or_the_book_writes_it(size, sign):
    for text in (repr(sign * size), scientific(sign * size, 12)):
        for typed in (text, text.replace(".", ",").replace("-", "−")):
            assert answers._readings(typed, "")[0] == pytest.approx(sign * size, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("value", "options"),
    [(math.nan, {}), (math.inf, {}), (0, {}), (1, {"percent": 0}), (1, {"tolerance": -1})],
)
def test_an_answer_that_cannot_be_met_is_refused(shown, value, options):
    with pytest.raises(ModelError, match="the answer for 'x'"):
        answer("x", value, **options)


def test_the_built_box_states_its_tolerance_and_keeps_text_as_text(shown, monkeypatch, tmp_path):
    monkeypatch.setenv("RELIB_BOOK_PAGES", str(tmp_path))
    answer("<b>", 2, unit='"<i>', tolerance=0.5)
    assert "within 0.5 &quot;&lt;i&gt;" in shown[0].data
    assert "<b>" not in shown[0].data and "<i>" not in shown[0].data


def test_the_tolerance_of_a_percentage_is_in_points(shown):
    answer("share", 40, unit="%", percent=5)
    assert "within 2 percentage points." in shown[0].children[1].value
