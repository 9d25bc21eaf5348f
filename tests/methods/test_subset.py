import numpy as np
import pytest
from problems import standard
from scipy import stats
from scipy.integrate import quad

from relib import ConvergenceError, subset_simulation
from relib_book.simulation.benchmarks import PROBLEMS, Problem


def _bowl(U1, **others):
    return 0.1 * sum(u**2 for u in others.values()) - 4.5 - U1


CASES = PROBLEMS | {
    "plateau": Problem("", lambda U1: np.minimum(1, 3 - U1), standard(1), stats.norm.sf(3)),
    "staircase": Problem("", lambda U1: np.ceil(3 - U1), standard(1), stats.norm.sf(3)),
    "100 variables": Problem(
        "",
        _bowl,
        standard(100),
        quad(lambda s: stats.chi2.pdf(s, 99) * stats.norm.sf(0.1 * s - 4.5), 0, 200)[0],
    ),
}


def repeat(g, model, samples, seeds):
    runs = [subset_simulation(g, model, samples=samples, seed=seed) for seed in range(seeds)]
    return np.array([(run.pf, run.cov, *run.interval) for run in runs]).T


@pytest.mark.parametrize("name", CASES)
def test_mean_and_reported_error_over_seeds(name):
    problem = CASES[name]
    pf, cov, low, high = repeat(problem.g, problem.model, 2000, 200)
    assert abs(pf.mean() - problem.pf) < 4 * stats.sem(pf)
    assert cov.mean() == pytest.approx(pf.std() / pf.mean(), rel=0.2)
    assert np.mean((low < problem.pf) & (problem.pf < high)) > 0.88


def test_reported_error_with_few_samples():
    pf, cov, *_ = repeat(lambda U1, U2: 3.5 - (U1 + U2) / np.sqrt(2), standard(2), 500, 300)
    assert pf.mean() == pytest.approx(2.32629e-4, rel=0.1)
    assert cov.mean() == pytest.approx(pf.std() / pf.mean(), rel=0.2)


def test_certain_failure_takes_one_level():
    result = subset_simulation(lambda U1: U1 - 50, standard(1), seed=1)
    assert (result.pf, len(result.levels)) == (1, 1)


@pytest.mark.parametrize("g", [lambda U1: 1 + U1**2, lambda U1: 1 + 0 * U1, lambda U1: np.exp(U1)])
def test_a_structure_that_cannot_fail(g):
    with pytest.raises(ConvergenceError, match="no failure point") as caught:
        subset_simulation(g, standard(1), seed=1)
    assert caught.value.history


def test_levels_nest_and_chains_move_together():
    batches = []

    def g(U1):
        batches.append(len(U1))
        return 4 - U1

    result = subset_simulation(g, standard(1), samples=1003, seed=1)
    assert result.calls == sum(batches)
    assert len(batches) < 12 * len(result.levels)
    for outer, inner in zip(result.levels, result.levels[1:], strict=False):
        assert inner.g.max() < outer.threshold
        assert inner.g == pytest.approx(4 - inner.u[:, 0])
    assert result.levels[-1].acceptance == pytest.approx(0.4, abs=0.1)
