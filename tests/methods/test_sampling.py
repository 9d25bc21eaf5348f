import math
import tracemalloc

import numpy as np
import pytest
from problems import N, standard
from scipy import stats

from relib import (
    ConvergenceError,
    Model,
    ModelError,
    _progress,
    importance_sampling,
    monte_carlo,
    subset_simulation,
)
from relib_book.simulation.benchmarks import PROBLEMS

METHODS = [monte_carlo, importance_sampling, subset_simulation]


def agrees(result, pf):
    return abs(result.pf - pf) <= 4 * result.cov * result.pf


@pytest.mark.parametrize("name", [name for name, p in PROBLEMS.items() if p.pf > 5e-4])
def test_monte_carlo_on_the_benchmarks(name):
    problem = PROBLEMS[name]
    assert agrees(monte_carlo(problem.g, problem.model, samples=500_000, seed=1), problem.pf)


@pytest.mark.parametrize("method", [monte_carlo, subset_simulation])
def test_nan_is_never_counted_as_safe(method):
    with pytest.raises(ModelError, match="NaN.* at X = -"):
        method(lambda X: np.sqrt(X) - 0.5, Model({"X": N(2, 1)}), seed=1)


@pytest.mark.parametrize("method", METHODS)
def test_one_number_is_never_broadcast(method):
    with pytest.raises(ModelError, match="one number"):
        method(lambda U1: 3 - np.max(U1), standard(1), seed=1)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_fixes_the_result_and_floats_give_the_same(method):
    def run(seed, **options):
        return method(lambda U1: 1.5 - U1, standard(1), samples=2000, seed=seed, **options).pf

    assert run(1) == run(1, vectorized=False) != run(2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "bad", [{"samples": 0}, {"samples": 99.5}, {"samples": 1e15}, {"seed": -1}]
)
def test_bad_options_are_named(method, bad):
    with pytest.raises(ModelError, match=next(iter(bad))):
        method(lambda U1: 3 - U1, standard(1), **bad)


def test_pythons_max_needs_vectorized_false():
    def g(U1, U2):
        return 3 - max(U1, U2)

    with pytest.raises(ModelError, match="vectorized=False"):
        monte_carlo(g, standard(2), seed=1)
    assert agrees(monte_carlo(g, standard(2), samples=10**5, seed=1, vectorized=False), 2.697974e-3)


@pytest.mark.parametrize("level", [-50, 2, 5])
def test_the_interval_is_the_exact_binomial_one(level):
    result = monte_carlo(lambda U1: level - U1, standard(1), samples=1000, seed=1)
    exact = stats.binomtest(round(result.pf * 1000), 1000).proportion_ci()
    assert result.interval == pytest.approx(tuple(exact))


def test_stops_at_the_target_and_warns_when_it_cannot():
    result = monte_carlo(lambda U1: 3 - U1, standard(1), samples=10**9, seed=1, target_cov=0.05)
    assert 0.047 < result.cov <= 0.05
    with pytest.warns(RuntimeWarning, match="short of the target"):
        monte_carlo(lambda U1: 3 - U1, standard(1), samples=1000, seed=1, target_cov=0.05)


def test_memory_is_flat():
    tracemalloc.start()
    monte_carlo(lambda U1, U2: 3 - U1 - U2, standard(2), samples=10**7, seed=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6  # the samples together would take 160 MB


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monte_carlo(lambda U1: 3 - U1, standard(1), samples=10)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(_progress, "PATIENCE", -1)
    monte_carlo(lambda U1: 3 - U1, standard(1), samples=10)
    assert "samples" in capsys.readouterr().err


@pytest.mark.parametrize("beta", [-2, 0.5, 4, 30])
def test_importance_sampling_and_its_error_on_a_plane(beta):
    result = importance_sampling(lambda U1: beta - U1, standard(3), samples=40_000, seed=1)
    b = abs(beta)
    relative_variance = math.expm1(b**2 + stats.norm.logsf(2 * b) - 2 * stats.norm.logsf(b))
    error = stats.norm.sf(b) * math.sqrt(relative_variance / 40_000)
    assert agrees(result, stats.norm.sf(beta))
    assert result.cov * result.pf == pytest.approx(error, rel=0.1, abs=0)
    assert result.interval[0] < result.pf < result.interval[1]


def test_a_centre_for_each_region_finds_both():
    problem = PROBLEMS["RP75"]
    centres = [{"x1": x, "x2": x} for x in (-1.7, 1.7)]
    assert agrees(
        importance_sampling(problem.g, problem.model, centres=centres, seed=1), problem.pf
    )


def test_a_useless_centre_is_an_error_not_a_zero():
    with pytest.raises(ConvergenceError, match="none of"):
        importance_sampling(lambda U1: 4 - U1, standard(1), centres=[{"U1": -4}], seed=1)


@pytest.mark.parametrize("name", ["RP25", "RP28", "RP33", "RP57", "RP75", "four-branch"])
def test_importance_sampling_finds_the_regions_itself(name):
    problem = PROBLEMS[name]
    runs = [importance_sampling(problem.g, problem.model, seed=seed) for seed in range(10)]
    assert sum(run.interval[0] < problem.pf < run.interval[1] for run in runs) >= 8


def test_a_centre_beyond_a_failing_origin():
    result = importance_sampling(lambda U1: -4 - U1, standard(1), centres=[{"U1": -4}], seed=1)
    assert 1 - result.pf == pytest.approx(stats.norm.sf(4), rel=0.1)


def test_a_few_heavy_weights_are_reported():
    with pytest.warns(RuntimeWarning, match="a few weights"):
        importance_sampling(lambda U1: 3 - U1, standard(2), centres=[{"U1": 3, "U2": 4}], seed=1)
