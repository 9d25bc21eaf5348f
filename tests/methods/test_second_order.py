import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import FOOTING, footing, standard
from scipy.stats import norm

from relib import ConvergenceError, Exponential, Model, sorm


@given(first=st.floats(-0.2, 1), second=st.floats(-0.2, 1), sign=st.sampled_from([1, -1]))
def test_breitung_on_a_rotated_paraboloid(first, second, sign):
    def g(U1, U2, U3):
        return sign * (3 - U3 + first * (U1 + U2) ** 2 / 4 + second * (U1 - U2) ** 2 / 4)

    result = sorm(g, standard(3))
    far_side = norm.sf(3) / math.sqrt((1 + 3 * first) * (1 + 3 * second))
    assert norm.sf(sign * result.beta) == pytest.approx(far_side, rel=1e-3)


def test_one_variable_has_no_curvature():
    assert sorm(lambda U1: 8 - U1**3, standard(1)).beta == pytest.approx(2)


def test_a_sphere_is_refused():
    with pytest.raises(ConvergenceError, match="wraps"):
        sorm(lambda U1, U2: 9 - U1**2 - U2**2, standard(2))


@pytest.mark.parametrize("options", [{}, {"step": 0.05}])
@pytest.mark.parametrize("figures", range(4, 10))
def test_a_solvers_printout(figures, options):
    result = sorm(footing(figures), FOOTING, **options)
    assert result.pf == pytest.approx(4.43e-6, rel=0.03)
    assert result.calls < 300


def test_the_formula_is_refused_where_it_does_not_hold():
    fifty = Model({f"x{i}": Exponential(mean=1) for i in range(50)})
    with pytest.raises(ConvergenceError, match="does not hold"):
        sorm(lambda **x: 50 + 3 * math.sqrt(50) - sum(x.values()), fifty)
    # The formula gives 0.037 here, and quadrature 3.401e-3.
    with pytest.raises(ConvergenceError, match="gives 11 times"):
        sorm(lambda U1, U2: 3 - U1 - 0.16645 * U2**2, standard(2))
    with pytest.warns(RuntimeWarning, match="does not hold"):
        sorm(lambda U1, U2: 3 - U1 - 0.15 * U2**2, standard(2))
