import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N
from scipy.integrate import quad
from scipy.stats import norm

from relib import Gumbel, Lognormal, ModelError, Uniform
from relib.loads import (
    PulseProcess,
    SpikeProcess,
    combinations,
    exact_exceedance,
    governing,
    simulate_maxima,
    sum_beta,
    sum_exceedance,
    turkstra,
)
from relib_book.piers.source import THREE_LOADS


def close(value, rel=0.003):
    return pytest.approx(value, rel=rel, abs=0)


def test_three_loads_in_any_order():
    for order in itertools.permutations(THREE_LOADS):
        assert exact_exceedance(order, 6) == close(4.159e-6)
    found = [sum_exceedance(each.loads, 6) for each in combinations(THREE_LOADS)]
    assert found == close([3.298e-6, 3.296e-6, 3.531e-6, 3.997e-6])


@given(
    means=st.lists(st.floats(-100, 100), min_size=3, max_size=3),
    stds=st.lists(st.floats(0.01, 10), min_size=3, max_size=3),
    beta=st.floats(-2, 7),
)
def test_loads_that_change_together_have_a_closed_form(means, stds, beta):
    processes = [PulseProcess(N(m, s), 7) for m, s in zip(means, stds, strict=True)]
    level = sum(means) + beta * math.hypot(*stds)
    assert exact_exceedance(processes, level) == close(-np.expm1(7 * norm.logcdf(beta)), 0.01)


@pytest.mark.parametrize("level", [1, 4, 30, 150])
def test_a_long_tailed_spike_on_a_mixed_load_by_quadrature(level):
    slow, size = Gumbel(mean=1, std=0.3), Lognormal(mean=1, cov=1)

    def beyond(x):
        return -np.expm1(-0.2 * 5 * size.sf(level - x)) if x <= level else 1

    within = quad(lambda x: slow.pdf(x) * beyond(x), -1, 12, points=[min(level, 11)], epsabs=0)[0]
    expected = -np.expm1(10 * np.log1p(-(0.4 * within + 0.6 * beyond(0))))
    processes = [SpikeProcess(size, rate=0.2, duration=0.013, life=50), PulseProcess(slow, 10, 0.4)]
    assert exact_exceedance(processes, level) == close(expected)


@pytest.mark.parametrize("level", [0, 0.5, 2, 3.5])
def test_exact_matches_simulated_lives(level):
    processes = [
        PulseProcess(N(0.3, 1), 2, presence=0.6),
        PulseProcess(Uniform(lower=0.5, upper=1), 4, presence=0.2),
        SpikeProcess(Lognormal(mean=1, cov=0.5), rate=0.02, duration=1, life=50),
    ]
    simulated = np.mean(simulate_maxima(processes, 100_000, seed=1) > level)
    assert exact_exceedance(processes, level) == pytest.approx(
        simulated, abs=4 * math.sqrt(simulated / 1e5)
    )


def test_constants():
    assert exact_exceedance([PulseProcess(2, 1), PulseProcess(N(0, 1), 1)], 5) == close(norm.sf(3))
    sometimes = [PulseProcess(2, 1, presence=0.1), PulseProcess(N(0, 1), 1)]
    assert exact_exceedance(sometimes, 5) == close(0.1 * norm.sf(3) + 0.9 * norm.sf(5), 0.01)


def test_intervals_that_do_not_nest():
    with pytest.raises(ModelError, match="do not nest.*50.*20"):
        exact_exceedance([PulseProcess(N(0, 1), 50), PulseProcess(N(0, 1), 20)], 3)


@given(ratios=st.lists(st.integers(1, 5), min_size=1, max_size=4), level=st.floats(1, 8))
def test_every_rule_is_a_lower_bound(ratios, level):
    processes = [PulseProcess(N(0.5, 0.5), n) for n in np.cumprod(ratios)[::-1]]
    sums = combinations(processes)
    assert len(sums) == 2 ** (len(ratios) - 1)
    assert {math.prod(each.counts) for each in sums} == {math.prod(ratios)}
    worst = max(sum_exceedance(each.loads, level) for each in sums + turkstra(processes))
    assert worst <= 1.003 * exact_exceedance(processes, level)


@pytest.mark.parametrize("presence", [0.9, 0.1, 1e-3, 1e-6, 1e-12])
@pytest.mark.parametrize("level", [2.5, 4])
def test_a_companion_that_is_nearly_always_absent(presence, level):
    companion = PulseProcess(N(2, 0.3), 100, presence).point_in_time
    pf = (1 - presence) * norm.sf(level, 1, 0.3) + presence * norm.sf(
        level, 3, math.hypot(0.3, 0.3)
    )
    assert sum_beta([N(1, 0.3), companion], level) == pytest.approx(norm.isf(pf), abs=1e-3)


def test_bounded_loads_that_cannot_reach_the_level():
    processes = [PulseProcess(Uniform(lower=0, upper=1), n) for n in (1, 10)]
    assert (exact_exceedance(processes, 2.1), governing(processes, 2.1)[0]) == (0, math.inf)
