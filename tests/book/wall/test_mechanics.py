import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import approx_fprime

from relib import ModelError
from relib_book.wall.mechanics import Wall, coulomb_coefficient, sliding_gradient, sliding_margin

ANGLE = st.floats(15, 40)


@given(phi=ANGLE, delta=ANGLE)
def test_coulomb_is_the_worst_trial_wedge(phi, delta):
    theta = np.radians(np.linspace(phi, 89.9, 5000))
    slip = theta - np.radians(phi)
    wedges = np.sin(slip) / np.cos(slip - np.radians(delta)) / np.tan(theta)
    assert coulomb_coefficient(phi, delta) == pytest.approx(wedges.max(), rel=1e-6)


@given(phi=ANGLE, delta=ANGLE, height=st.floats(2, 8))
def test_gradient_matches_differences(phi, delta, height):
    wall, x = Wall(height, 2, 5), [2.5, 1.9, 1.0, phi, delta]
    numeric = approx_fprime(x, lambda x: sliding_margin(wall, *x), 1e-6)
    assert sliding_gradient(wall, *x) == pytest.approx(numeric, abs=1e-5)


def test_a_negative_size_is_named():
    with pytest.raises(ModelError, match="soil_area"):
        Wall(4, 2, -1)
