import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from relib import ModelError
from relib_book.web import mechanics as web
from relib_book.web import plate
from relib_book.web.girder import Section, moment_influence, shear_influence

WEB = web.Web(223, 1.77)


@given(position=st.floats(0.1, 0.5), sigma=st.floats(10, 5000), tau=st.floats(0, 1000))
def test_ultimate_usage_matches_loading_step_by_step(position, sigma, tau):
    upper, lower = web.panel_usages(WEB, position, sigma, tau)
    state = np.array([sigma, tau])
    collapse = 1 / upper
    if lower > upper * (1 + 1e-9):
        first = state / lower
        collapse = brentq(
            lambda f: web.post_buckling_usage(WEB, position, *first, *(f * state - first)) - 1,
            1 / lower,
            1e6,
        )
    assert web.ultimate_usage(WEB, position, sigma, tau) == pytest.approx(1 / collapse)


def test_balance_points():
    assert web.balance_position(WEB, 1, 0) == pytest.approx(0.3522, abs=5e-5)
    assert web.balance_position(WEB, 0, 1) == pytest.approx(0.5)
    assert web.ultimate_usage(WEB, 0.2, 0, 0) == 0
    with pytest.raises(ModelError, match="position"):
        web.elastic_usage(WEB, 0.7, 1, 1)


@given(ratio=st.floats(-3, 1))
def test_ritz_matches_finite_differences(ratio):
    mode, n = plate.buckle(ratio), 200
    y = np.arange(1, n) / n
    second = (np.eye(n - 1, k=1) + np.eye(n - 1, k=-1) - 2 * np.eye(n - 1)) * (n / np.pi) ** 2
    operator = np.eye(n - 1) / mode.half_wave - mode.half_wave * second
    inverse = np.linalg.inv(operator)
    largest = np.linalg.eigvalsh(inverse * (1 - (1 - ratio) * y) @ inverse)[-1]
    assert mode.coefficient == pytest.approx(1 / largest, rel=1e-3)


def test_web_coefficients():
    assert plate.web_coefficients(0.2) == pytest.approx((124.8, 110.7), abs=0.05)


@given(point=st.floats(0, 30))
def test_influence_lines_sum_to_the_uniform_load_formulas(point):
    x = np.linspace(-5, 35, 40001)
    assert np.trapezoid(moment_influence(30, point, x), x) == pytest.approx(
        point * (30 - point) / 2, abs=1e-3
    )
    assert np.trapezoid(shear_influence(30, point, x), x) == pytest.approx(15 - point, abs=2e-3)


def test_section_by_parallel_axes():
    section = Section(200, 1, 40, 2)
    inertia = 200**3 / 12 + 2 * (80 * 101**2 + 40 * 2**3 / 12)
    assert section.stresses(300, 50) == pytest.approx((300e5 * 100 / inertia, 250))
