"""The printer, the proved arrangement, and the worked lines."""

import math
import re

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from relib import ModelError
from relib_book.page import Phi, Phi_inverse, Working, arranged, formula, phi, symbols, with_Phi
from relib_book.page.lines import PHONE_WIDTH, width
from relib_book.page.printer import latex

z, a, m, theta = symbols("z a m theta", positive=True)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (a + m + z, "z + a + m"),
        (m - z, "m - z"),
        (sp.Symbol("Q_krm"), r"Q_{\mathrm{k}}"),
        (3 - a * z + m * z**2, "z^{2} m - z a + 3"),
        (sp.log(1 + z**2), r"\ln(1 + z^{2})"),
        (a / sp.tan(theta) ** 2, r"a \cot^{2} \theta"),
        (z / sp.sqrt(2 * sp.pi), r"\frac{z}{\sqrt{2 \pi}}"),
        (sp.sqrt(sp.pi / 2), r"\sqrt{\frac{\pi}{2}}"),
        (Phi(-z).diff(z), r"-\phi(-z)"),
        (sp.Symbol("mu_lnR") + sp.Symbol("u_R_star"), r"\mu_{\ln R} + u_{R}^*"),
    ],
)
def test_the_printer_sets_it_as_a_textbook_would(expression, expected):
    assert latex(expression) == expected


def value_of(text):
    """What a reader's calculator makes of LaTeX that holds only numbers."""
    text = text.replace(r"\left", "").replace(r"\right", "").replace(r"\times", "*")
    while "{" in text:
        before = text
        text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", text)
        text = re.sub(r"\\sqrt\{([^{}]*)\}", r"((\1)**0.5)", text)
        text = re.sub(r"\^\{([^{}]*)\}", r"**(\1)", text)
        assert text != before, text
    return eval(text.replace(r"\exp", "exp"), {"exp": math.exp, "e": math.e})


X, Y = sp.symbols("X Y", real=True)
EXPRESSIONS = st.recursive(
    st.sampled_from([X, Y, sp.Integer(2), sp.Integer(-3), sp.Rational(1, 2)]),
    lambda parts: st.one_of(
        st.builds(lambda p, q: p + q, parts, parts),
        st.builds(lambda p, q: p - q, parts, parts),
        st.builds(lambda p, q: p * q, parts, parts),
        st.builds(lambda p, q: p / (q**2 + 1), parts, parts),
        st.builds(lambda p: p**3, parts),
        st.builds(lambda p: sp.sqrt(p**2 + 2), parts),
        st.builds(lambda p: p * sp.exp(-X / 2) / Y, parts),
    ),
    max_leaves=6,
)


@settings(max_examples=300)
@given(EXPRESSIONS, st.sampled_from([-1.5, 0.7]), st.sampled_from([-2.0, 3.0]))
def test_the_numbers_put_in_give_the_value_of_the_formula(expression, x, y):
    shown = latex(expression, {X: str(x), Y: rf"{y * 10} \times 10^{{-1}}"})
    exact = float(expression.subs({X: x, Y: y}))
    assert value_of(shown) == pytest.approx(exact, rel=1e-9, abs=1e-9), shown


def test_an_arrangement_is_shown_as_written_only_if_it_is_equal():
    assert latex(arranged(z - a + m, "m - (a - z)")) == "m - (a - z)"
    assert "tan" in latex(arranged(sp.sin(2 * theta) / (1 + sp.cos(2 * theta)), "tan(theta)"))
    with pytest.raises(ModelError, match="cannot prove"):
        arranged(z - a + m, "m - (a + z)")


def test_the_normal_functions_agree_with_scipy_far_into_the_tail():
    u = sp.Symbol("u", real=True)
    tail = with_Phi(sp.integrate(phi(u).rewrite(sp.exp), (u, z, sp.oo)))
    assert float(tail.subs(z, 12)) == pytest.approx(norm.sf(12), rel=1e-12, abs=0)
    assert float(Phi_inverse(z).diff(z).subs(z, 0.1)) == pytest.approx(1 / norm.pdf(norm.ppf(0.1)))


def test_a_step_uses_the_rounded_result_before_it_but_is_checked_unrounded():
    work = Working({z: 2})
    assert work.step(a, z / 3, ".1f") == 0.7
    assert work.step(m, 30 * a, ".0f", "kN", check=20) == 21
    assert work.show(m).data == r"m = 30 a = 30 \times 0.7 = 21\ \text{kN}"
    with pytest.raises(ModelError, match="gives 20, but the check 20.1"):
        work.step(m, 30 * a, check=20.1)


def test_a_negative_number_is_bracketed_and_a_relation_replaces_the_equals_sign():
    assert latex(z + a * m, {z: "1", a: "-2", m: "3"}) == r"1 + (-2) \times 3"
    assert formula(z, "≈", a, m).data == r"z \approx a = m"


def test_angles_are_in_degrees():
    work = Working({theta: 30}, degrees=[theta])
    assert work.step(a, sp.sin(theta), ".2f") == 0.5
    assert work.step(m, sp.acos(a), ".0f", "°") == 60
    assert work.step(z, sp.tan(m - theta / 2), ".2f", check=1) == 1
    assert r"\sin 30^\circ" in work.show(a).data


@pytest.mark.parametrize(("step", "message"), [(z * a, "value for a"), (sp.sqrt(1 - z), "no real")])
def test_a_step_that_cannot_be_worked_says_why(step, message):
    with pytest.raises(ModelError, match=message):
        Working({z: 2}).step(m, step)


def test_a_long_formula_is_broken_to_fit_a_phone_and_loses_nothing():
    long = sp.expand((z + a + m) ** 3)
    lines = formula("g", long).data.split(r"\\[0.6ex]")
    lines = [re.sub(r"\\(begin|end)\{aligned\}|&", "", line) for line in lines]
    assert len(lines) > 1 and max(map(width, lines)) <= PHONE_WIDTH
    assert "".join(lines).replace(r"\quad {}", "").split() == f"g = {latex(long)}".split()
