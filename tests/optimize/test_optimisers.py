import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relib import ConvergenceError, ModelError
from relib.optimize import slp, sumt

PRICES = st.lists(st.floats(0.2, 5), min_size=2, max_size=3).map(np.array)


def bowl(x):
    return (x + 4 / x).sum(), 1 - 4 / x**2


@settings(max_examples=10)
@given(prices=PRICES)
def test_least_weight_for_a_given_flexibility(prices):
    exact, start = np.sqrt(prices).sum() ** 2, np.full(len(prices), 20.0)
    linear = slp(
        lambda x: (prices @ x, prices),
        start,
        lower=0.01,
        constraints=lambda x: ([1 - (1 / x).sum()], [x**-2]),
    )
    barrier = sumt(lambda x: (prices @ x, [1 - (1 / x).sum()]), start)
    assert linear.cost == pytest.approx(exact, rel=2e-5)
    assert barrier.cost == pytest.approx(exact, rel=1e-3)
    assert all((1 / step.x).sum() < 1 for step in barrier.history)


def test_slp_stops_at_bounds_and_recovers_from_an_infeasible_start():
    assert slp(bowl, [5, 1], lower=[3, 0.1], upper=[9, 1.5]).x == pytest.approx([3, 1.5])
    at_least_six = slp(bowl, [1.0], lower=0.1, constraints=lambda x: (x / 6 - 1, [[1 / 6]]))
    assert at_least_six.x == pytest.approx([6])


def test_fixed_move_limits_stall_and_say_so():
    with pytest.raises(ConvergenceError) as caught:
        slp(bowl, [5, 1], lower=0.1, adaptive=False, max_iterations=50)
    assert len(caught.value.history) == 51


def test_sumt_needs_a_feasible_start_and_a_minimum():
    with pytest.raises(ModelError, match="margin 2"):
        sumt(lambda x: (x[0], [1, -1]), [1])
    with pytest.raises(ConvergenceError, match="runs off"):
        sumt(lambda x: (x[0], []), [1])
    with pytest.raises(ConvergenceError, match="5 calls"):
        sumt(lambda x: (bowl(x)[0], []), [9, 9], max_calls=5)
