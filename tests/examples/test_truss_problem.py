from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N, hundred_members

from relib import ModelError, series_system
from relib.examples.truss import PROBLEM, TABLE_1
from relib.examples.truss_cost import expected_cost, margins, optimise
from relib.examples.truss_plastic import by_columns, by_sampling

DESIGN = np.array(TABLE_1[1].areas, dtype=float)


@given(seed=st.integers(0, 1000), struts_yield=st.booleans())
def test_beta_derivatives_match_differences(seed, struts_yield):
    problem = replace(PROBLEM, struts_yield=struts_yield)
    areas = DESIGN * np.random.default_rng(seed).uniform(0.8, 1.6, 10)
    numeric = [
        (margins(problem, areas + h).beta - margins(problem, areas - h).beta) / 0.02
        for h in 0.01 * np.eye(10)
    ]
    assert pytest.approx(np.array(numeric), abs=1e-8) == margins(problem, areas).derivatives.T


@pytest.mark.parametrize("seed", range(5))
def test_random_starts_reach_one_optimum(seed):
    start = np.random.default_rng(seed).uniform(5000, 12000, 10)
    assert optimise(PROBLEM, start).cost == pytest.approx(2.47385e6, abs=5)


def test_a_hundred_members():
    problem = hundred_members()
    best = optimise(problem, 1e5)
    for nudge in np.random.default_rng(1).choice([0.999, 1.001], (20, 101)):
        assert expected_cost(problem, np.maximum(best.x * nudge, 256))[0] > best.cost


@pytest.mark.parametrize(
    "residuals", [{}, {"after_buckling": 0.5}, {"after_yield": 0, "after_buckling": 0}]
)
def test_columns_match_the_incremental_analysis(residuals):
    sampled = by_sampling(PROBLEM, DESIGN, 200_000, seed=1, **residuals)
    columns = by_columns(PROBLEM, DESIGN, by_height=True, **residuals)
    assert columns.collapse == pytest.approx(sampled.pf, rel=4 * sampled.cov)


def test_first_failure_lies_within_ditlevsens_bounds():
    found = margins(PROBLEM, DESIGN)
    low, high = series_system(found.beta, found.correlation).ditlevsen
    assert low < by_columns(PROBLEM, DESIGN, by_height=True).first_failure < high


def test_columns_refuse_another_kind_of_truss():
    with pytest.raises(ModelError, match="two live loads"):
        by_columns(replace(PROBLEM, live={"A": N(1, 1)}), DESIGN)


def test_sampling_refuses_a_failure_mode_that_it_would_leave_out():
    with pytest.raises(ModelError, match="struts_yield"):
        by_sampling(replace(PROBLEM, struts_yield=True), DESIGN, seed=1)
