import numpy as np
import pytest

from relib_book.surrogates.examples import TRUSS
from relib_book.surrogates.mechanics import deflection, fe_deflection


@pytest.mark.parametrize("seed", range(5))
def test_finite_elements_agree_with_virtual_work(seed):
    x = TRUSS.to_physical(2 * np.random.default_rng(seed).standard_normal(TRUSS.dimension))
    values = [float(x[name]) for name in TRUSS.names]
    assert fe_deflection(*values) == pytest.approx(deflection(*values), rel=1e-9)


@pytest.mark.parametrize("solve", [deflection, fe_deflection])
def test_a_missing_load_is_refused(solve):
    with pytest.raises(ValueError, match="shorter"):
        solve(2.1e11, 2e-3, 2.1e11, 1e-3, *[50e3] * 5)
