import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import standard
from scipy.stats import norm

from relib import ConvergenceError, sorm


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
