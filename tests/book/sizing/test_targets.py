"""Chapter 6's two formulas for a target, against searches for the least cost."""

import numpy as np
import pytest

from relib_book.sizing.targets import cheapest_dike, life_safety_index


@pytest.mark.parametrize("cov", [0.1, 0.25, 0.5])
@pytest.mark.parametrize("ratio", [1e-2, 1e-4, 1e-6])
def test_the_least_index_for_life_safety(ratio, cov):
    s = np.sqrt(2 * np.log(1 + cov**2))
    by_hand = np.sqrt(s**2 - 2 * np.log(ratio * s * np.sqrt(2 * np.pi))) - s
    assert life_safety_index(ratio, cov) == pytest.approx(by_hand, abs=1e-3)


@pytest.mark.parametrize("loss", [10, 1e3, 1e6])
def test_the_cheapest_dike(loss):
    chance = 5 * 0.2 * 0.03 / loss
    found = cheapest_dike(3, 0.2, 5, loss, 0.03)
    assert found == pytest.approx((3 - 0.2 * np.log(chance), chance), rel=1e-3)
