import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N, hundred_members

from relib import ModelError, series_system
from relib_book.truss.cost import expected_cost, margins, optimise, resistances
from relib_book.truss.mechanics import influence_coefficients, solve
from relib_book.truss.plastic import by_columns, by_sampling
from relib_book.truss.source import PROBLEM, TABLE_1

DESIGN = np.array(TABLE_1[1].areas, dtype=float)
LIGHT = np.array([2289, 1863, 4563, 1863, 1425, 1425, 5569, 5044, 5044, 5569.0])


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


def limit_analysis(problem, areas, ties_buckle):
    """Pf by the static theorem: some self-stress must keep every member within its strength."""
    truss, strut = problem.truss, problem.is_strut
    (euler, _, _), (squash, _, _) = (resistances(problem, areas, way) for way in (True, False))
    elastic = solve(truss, areas, problem.mean_loads).forces
    per_load = influence_coefficients(truss, areas, "AB").forces
    n = np.array([-7, -5, -7, -5, 74**0.5, 74**0.5])
    rng, size = np.random.default_rng(1), 200_000
    # Draw one or two yield strengths low, or the loads high or unequal, to make collapse common.
    low = -np.eye(12)[:10]
    pairs = [2.5 * (a + b) for a, b in itertools.combinations(low[:6], 2)]
    high = [[0] * 10 + loads for loads in ([3, 3], [3.5, 2], [2, 3.5])]
    skew = [3 * one + np.array([0] * 10 + [a, -a]) for one in low[4:6] for a in (-2, 2)]
    shifts = np.vstack([4 * low, pairs, high, high, skew, skew])
    u = rng.normal(size=(size, 12)) + rng.choice(shifts, size)
    ratio = np.exp(u @ shifts.T - (shifts**2).sum(axis=1) / 2).mean(axis=1)
    u, live = u[:, :10], u[:, 10:]
    yields, buckles = squash * (1 + u * 5 / 28), euler * (1 + 0.02 * rng.normal(size=(size, 10)))
    weaker = np.minimum(yields, buckles)
    push = np.where(
        strut, weaker if problem.struts_yield else buckles, weaker if ties_buckle else yields
    )
    pull = np.where(strut & (not problem.struts_yield), np.inf, yields)
    N = elastic + 2590 * live @ per_load
    room = np.array([-np.maximum(push, 0) - N, np.maximum(pull, 0) - N])
    ends = np.sort(room[..., :6] / n, axis=0)
    falls = ends[0].max(axis=1) > ends[1].min(axis=1)
    falls |= ((room[0] > 0) | (room[1] < 0))[:, 6:].any(axis=1)
    return np.mean(falls / ratio), np.std(falls / ratio) / size**0.5


@pytest.mark.parametrize("areas", [DESIGN, LIGHT])
@pytest.mark.parametrize("struts_yield", [False, True])
@pytest.mark.parametrize("ties_buckle", [False, True])
def test_columns_match_limit_analysis(areas, struts_yield, ties_buckle):
    problem = replace(PROBLEM, struts_yield=struts_yield)
    pf, error = limit_analysis(problem, areas, ties_buckle)
    found = by_columns(problem, areas, by_height=True, ties_buckle=ties_buckle)
    assert error < 0.03 * pf
    assert found.collapse == pytest.approx(pf, abs=4 * error)


def test_two_overloaded_members_are_counted_once():
    # In this light panel, counting them twice would add 6 %.
    sampled = by_sampling(PROBLEM, LIGHT, 300_000, seed=1)
    assert 4 * sampled.cov < 0.05
    found = by_columns(PROBLEM, LIGHT, by_height=True)
    assert found.collapse == pytest.approx(sampled.pf, rel=4 * sampled.cov)


@pytest.mark.parametrize(
    ("areas", "survival", "pf"), [(DESIGN, 5.88e-6, 3.11e-5), (LIGHT, 8.36e-4, 6.45e-4)]
)
def test_the_papers_procedure_gives_the_separately_computed_values(areas, survival, pf):
    found = by_columns(PROBLEM, areas, by_height=True, every_member=False)
    assert (found.survival, found.collapse) == pytest.approx((survival, pf), rel=2e-3)


@given(seed=st.integers(0, 1000))
def test_the_papers_procedure_lies_between_collapse_and_first_failure(seed):
    areas = DESIGN * np.random.default_rng(seed).uniform(0.7, 1.5, 10)
    paper, ours = (by_columns(PROBLEM, areas, 12, every_member=each) for each in (False, True))
    assert ours.collapse * (1 - 1e-3) <= paper.collapse <= paper.first_failure
