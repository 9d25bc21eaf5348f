import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relib import ConvergenceError, Gumbel, Lognormal, Model, ModelError, Normal, form
from relib.loads import (
    PulseProcess,
    calibrate,
    combinations,
    design_betas,
    governing,
    size_for_beta,
    sum_beta,
)
from relib_book.piers import source as example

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


@pytest.mark.parametrize("start", [1.0, 1e-9, 1e5])
def test_a_size_far_from_the_start(start):
    model = Model({"f": Lognormal(mean=355e6, std=25e6), "M": Gumbel(mean=1e5, std=2e4)})
    size = size_for_beta(lambda W: form(lambda f, M: W * f - M, model).beta, 3.8, start)
    assert size == pytest.approx(7.010e-4, rel=1e-4)


def test_a_random_permanent_load_and_strength():
    strength = Normal(mean=1.2, std=0.1)
    actions = {"D": Normal(mean=1, std=0.1), "Q": PulseProcess(Normal(mean=0.5, std=0.2), 1)}
    structures = [{"D": 1, "Q": 2}, {"D": 1, "Q": 0}]

    def exact(factors, resistance):
        D, Q = np.array([[1, 1], [2, 0]])
        R = (factors["D"] * D + factors["Q"] * Q) / resistance
        return (1.2 * R - D - 0.5 * Q) / np.sqrt((0.1 * R) ** 2 + (0.1 * D) ** 2 + (0.2 * Q) ** 2)

    factors = {"D": 1.35, "Q": 1.5}
    betas = design_betas(structures, actions, factors, resistance=strength)
    assert betas == pytest.approx(exact(factors, 1))
    found = calibrate(structures, actions, 3.8, resistance=0.9, strength=strength)
    assert exact(found.factors, 0.9) == pytest.approx([3.8, 3.8], abs=1e-3)


@pytest.mark.parametrize("factor", [0.4, 1.05, 1.4, 2.5])
@pytest.mark.parametrize("quake", [0.2, 1])
def test_a_design_gets_the_least_index_of_all_its_combinations(factor, quake):
    pier = PIERS[1] | {"E": quake * PIERS[1]["E"]}
    varying = [example.ACTIONS[name].scaled(pier[name]) for name in "LTE"]
    room = factor * sum(pier.values()) - pier["D"]
    betas = {each.counts: sum_beta(each.loads, room) for each in combinations(varying)}
    least, worst = governing(varying, room)
    assert least == betas[worst.counts] == min(betas.values())
    found = design_betas([pier, pier], example.ACTIONS, dict.fromkeys("DLTE", factor))
    assert found == pytest.approx([least, least])
