import html
import json
import re
from functools import partial

import pytest
import sympy

from relib import ModelError
from relib_book.page import (
    Slider,
    comparison_table,
    comparisons,
    display,
    equation,
    explore,
    figure,
    figures,
    show,
    sliders,
    table,
    tex,
)
from relib_book.published import Cause, Row


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    for module in (comparisons, display, figures, sliders):
        monkeypatch.setattr(module, "display", outputs.append)
    yield outputs
    for output in outputs:
        if isinstance(output, sliders.Explorer):
            output.close()


@pytest.fixture
def building(monkeypatch, tmp_path):
    monkeypatch.setenv("RELIB_BOOK_PAGES", str(tmp_path))


def draw(a, b=1):
    fig, ax = figure()
    ax.set(xlim=(0, 1), ylim=(0, 9), title=f"ratio {a / b:g}")
    return fig


def test_the_build_draws_every_frame_in_order(shown, building):
    explore(draw, alt="</script>", a=Slider("<a>", [1, 2], default=2), b=Slider("b", [1, 4]))
    page = shown[0].data
    frames = json.loads(re.search(r'json">(.*?)</script>', page)[1])
    assert [alt.split()[-1] for _, alt in frames] == ["1", "0.25", "2", "0.5"]
    assert re.search(r'<img src="(.*?)"', page)[1] == frames[2][0]
    assert "<a>" not in page


def test_the_build_refuses_moving_axes_and_large_grids(shown, building):
    def moving(a):
        fig, ax = figure()
        ax.plot([0, a])
        return fig

    with pytest.raises(ModelError, match="axis limits"):
        explore(moving, alt="Line.", a=Slider("a", [1, 2]))
    with pytest.raises(ModelError, match="too many"):
        explore(draw, alt="Line.", a=Slider("a", range(65)))


def test_text_stays_text(shown):
    text = '<b onclick="x">'
    show(draw(1), alt=text, caption=text)
    table([text], [[text]], caption=text)
    comparison_table(
        [Row(source="wall", item=text, standing="unavailable", note=text)], folded=text
    )
    for output in shown:
        assert text not in output._repr_html_()
        assert html.escape(text) in output._repr_html_()


def test_a_row_that_differs_shows_its_gap_and_not_our_tolerance(shown):
    cause = Cause("Name", "The <one> explanation.")
    differs = partial(Row, source="wall", standing="differs", tolerance=0.00123, cause=cause)
    comparison_table(
        [
            differs(item="near", published=2, computed=2.5, expected=2.5),
            differs(item="far", implied=300, computed=3, expected=3),
        ]
    )
    text = shown[0].data
    assert "+25 %" in text and "÷ 100" in text and "(300)" in text
    assert "0.0012" not in text
    assert text.count("The &lt;one&gt; explanation.") == 1


def test_a_broken_row_stops_the_page(shown):
    row = Row(
        source="wall", item="x", standing="reproduced", published=1, computed=2, tolerance=0.1
    )
    with pytest.raises(AssertionError):
        comparison_table([row])


def test_a_figure_needs_alt_text(shown):
    with pytest.raises(ModelError, match="alt text"):
        show(draw(1), alt=" ")


def test_an_equation_leads_with_a_positive_term_and_keeps_powers_in_order(shown):
    x, y = sympy.symbols("x y")
    equation(y - x, x**3 - x**2 + x)
    assert shown[0].data == "y - x = x^{3} - x^{2} + x"


def test_numbers_go_into_a_formula_rounded():
    formula = tex(r"%d + {%+.1f} = %.3g\,\% \times %.2g", 2.7, 1, 1.234e-7, 25)
    assert formula.data == r"3 + {+1.0} = 1.23 \times 10^{-7}\,\% \times 25"
    with pytest.raises(ModelError, match="2 places for 1 values"):
        tex("%d + %d", 1)


@pytest.mark.parametrize("label", ["rod", "tab-rod", "fig-Rod", 'fig-"><b>'])
def test_a_label_is_plain_and_names_its_kind(shown, label):
    with pytest.raises(ModelError, match="must be like 'fig-"):
        show(draw(1), alt="Line.", caption="A line.", label=label)


def test_a_label_needs_a_caption(shown):
    with pytest.raises(ModelError, match="needs a caption"):
        table(["a"], [[1]], label="tab-one")


def test_a_slider_may_be_called_label_or_caption(shown):
    explore(
        lambda label, caption: draw(label, caption),
        alt="Line.",
        label=Slider("a", [6, 2]),
        caption=Slider("b", [3, 4]),
    )
    assert "ratio 2" in shown[0].children[-1].value


def test_a_table_is_still_text_in_a_terminal(shown):
    table(["a", "b"], [[1, 2.5]], caption="Two.")
    assert repr(shown[0]) == "Two.\na  b\n1  2.5"
