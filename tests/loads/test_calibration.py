import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relib import ConvergenceError, Gumbel, ModelError
from relib.examples import loads as example
from relib.loads import PulseProcess, calibrate, design_betas, size_for_beta

PIERS = [example.nominal_stresses(*pier) for pier in example.PIERS]
ONE_LOAD = {"D": 1.0, "Q": PulseProcess(Gumbel(mean=0.5, std=0.1), 50)}


@given(target=st.floats(1, 6), importance=st.floats(0.8, 1.3), resistance=st.floats(0.7, 1))
def test_one_load_gets_its_quantile(target, importance, resistance):
    structures = [{"D": 1, "Q": 1}, {"D": 5, "Q": 1}, {"D": 1, "Q": 3}]
    result = calibrate(structures, ONE_LOAD, target, importance=importance, resistance=resistance)
    expected = np.array([1, ONE_LOAD["Q"].maximum.from_standard(target)]) * resistance / importance
    assert list(result.factors.values()) == pytest.approx(expected, rel=1e-3)


def test_no_nudge_improves_on_the_calibrated_factors():
    result = example.calibrate_formula("DLT")
    for name in "LT":
        for nudge in (-0.01, 0.01):
            factors = result.factors | {name: result.factors[name] + nudge}
            betas = design_betas(PIERS, example.actions_in("DLT"), factors)
            assert np.sum((betas - example.TARGET) ** 2) > result.objective


def test_one_mix_of_loads_is_refused():
    with pytest.raises(ModelError, match="load ratios"):
        calibrate([{"D": 1, "Q": 2}, {"D": 2, "Q": 4}], ONE_LOAD, 3)


def test_a_missing_effect_is_named():
    with pytest.raises(ModelError, match="Q on structure 2"):
        calibrate([{"D": 1, "Q": 2}, {"D": 2}], ONE_LOAD, 3)


def test_a_target_that_no_size_reaches():
    with pytest.raises(ConvergenceError, match="no size"):
        size_for_beta(np.tanh, 3)
