import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N, standard
from scipy.integrate import quad
from scipy.stats import norm

from relib import Model, ModelError, form, series_system


@given(betas=st.lists(st.floats(-1, 6), min_size=1, max_size=6), rho=st.floats(0, 0.95))
def test_bounds_hold_for_equal_correlation(betas, rho):
    def fails(common):
        return norm.pdf(common) * -np.expm1(
            norm.logcdf((np.array(betas) - rho**0.5 * common) / (1 - rho) ** 0.5).sum()
        )

    exact = quad(fails, -9, 12, points=[0, 3, 6], epsabs=0)[0]
    result = series_system(betas, rho + (1 - rho) * np.eye(len(betas)))
    chain = np.array(
        [result.simple[0], result.ditlevsen[0], exact, result.ditlevsen[1], result.simple[1]]
    )
    assert (np.diff(chain) >= -1e-6 * exact).all()
    if len(betas) <= 2:
        assert result.ditlevsen == pytest.approx((exact, exact), rel=1e-6, abs=0)


def test_the_extremes_of_correlation():
    assert series_system([3, 4], np.ones((2, 2))).ditlevsen == pytest.approx([norm.sf(3)] * 2)
    assert series_system([3, 3], [[1, -1], [-1, 1]]).ditlevsen == pytest.approx(
        [2 * norm.sf(3)] * 2
    )
    assert series_system([9, 9]).independent == pytest.approx(2 * norm.sf(9), rel=1e-9, abs=0)


def test_a_bad_correlation_is_refused():
    with pytest.raises(ModelError, match="semidefinite"):
        series_system([3, 3], [[1, 2], [2, 1]])


def test_form_results_bring_their_correlation():
    first = form(lambda U1: 3 - U1, standard(2))
    second = form(lambda U1, U2: 2.5 - 0.8 * U1 - 0.6 * U2, standard(2))
    expected = series_system([3, 2.5], [[1, 0.8], [0.8, 1]]).ditlevsen
    assert series_system([first, second]).ditlevsen == pytest.approx(expected, rel=1e-5)
    with pytest.raises(ModelError, match="one model"):
        series_system([first, form(lambda a: 3 - a, Model({"a": N(0, 1), "b": N(0, 1)}))])


@pytest.mark.parametrize("betas", [[2, 3, 4], [4, 2, 3], [3, 4, 2]])
def test_the_simple_bounds_are_the_likeliest_mode_and_the_sum(betas):
    assert series_system(betas).simple == pytest.approx((norm.sf(2), norm.sf(betas).sum()))
