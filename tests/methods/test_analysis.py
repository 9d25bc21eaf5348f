import re

import numpy as np
import pytest
from problems import N, standard
from scipy import stats

from relib import ConvergenceError, Model, ModelError, analyse
from relib_book.simulation.benchmarks import PROBLEMS

sf = stats.norm.sf


def union(*betas):
    return -np.expm1(stats.norm.logcdf(betas).sum())


def halves(**u):
    first, second = np.reshape([*u.values()], (2, 50, -1)).sum(axis=1) / np.sqrt(50)
    return np.minimum(1e3 * (5.2 - first), 5.4 - second)


# The limit state, the number of variables, and the exact probability.
AWKWARD = {
    "badly scaled": (lambda U1, U2: np.minimum(1e6 * (3.5 - U1), 4.5 - U2), 2, union(3.5, 4.5)),
    "100 variables, rare, badly scaled": (halves, 100, union(5.2, 5.4)),
    "pass or fail": (lambda U1, U2: np.where((U1 > 4) | (U2 < -4.2), -1, 1), 3, union(4, 4.2)),
    "staircase": (lambda U1: np.ceil(3 - U1), 1, sf(3)),
    "island": (lambda U1, U2: np.hypot(U1 - 3, U2 - 2) - 0.3, 2, stats.ncx2.cdf(0.09, 2, 13)),
    "ring": (lambda U1, U2: 5 - np.hypot(U1, U2), 2, stats.chi2.sf(25, 2)),
    "failing origin": (lambda U1: -3 - U1, 2, sf(-3)),
    "30 modes": (lambda **u: 5 - np.max([*u.values()], axis=0), 30, union(*[5] * 30)),
    "100 modes": (lambda **u: 4 - np.max([*u.values()], axis=0), 100, union(*[4] * 100)),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_coverage_and_error_on_the_benchmarks(name):
    problem = PROBLEMS[name]
    runs = [analyse(problem.g, problem.model, max_calls=25_000, seed=seed) for seed in range(20)]
    assert sum(run.interval[0] < problem.pf < run.interval[1] for run in runs) >= 16
    assert np.mean([(run.pf / problem.pf - 1) ** 2 for run in runs]) < 0.07**2
    assert max(run.cov for run in runs) <= 0.05


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems(name):
    g, n, pf = AWKWARD[name]
    for seed in range(2):
        result = analyse(g, standard(n), max_calls=50_000, seed=seed)
        assert abs(result.pf - pf) < 3.5 * result.cov * result.pf
        assert result.cov < (0.15 if name == "100 modes" else 0.05)


def test_every_region_has_its_design_point_and_a_note():
    problem = PROBLEMS["four-branch"]
    result = analyse(problem.g, problem.model, seed=1)
    assert [point.beta for point in result.design_points] == pytest.approx([3, 3, 3.5, 3.5])
    signs = {tuple(np.sign([*point.alpha.values()])) for point in result.design_points}
    assert len(signs) == 4
    assert "4 failure regions" in result.notes[0]
    assert "FORM alone would give 0.00135" in result.notes[1] in repr(result)


def test_a_corner_is_a_design_point():
    result = analyse(lambda U1, U2: np.maximum(2 - U1, 2.2 - U2), standard(2), seed=1)
    assert result.design_points[0].u == pytest.approx([2, 2.2], abs=1e-3)
    assert result.pf == pytest.approx(sf(2) * sf(2.2), rel=0.15)
    assert "corner" in result.notes[0]


@pytest.mark.parametrize("max_calls", [2000, 3000, 12_345])
@pytest.mark.parametrize("name", ["RP22", "RP57", "RP107"])
def test_the_budget_is_kept_and_the_calls_are_counted(name, max_calls):
    problem, sizes = PROBLEMS[name], []

    def g(**x):
        sizes.append(len(x["x1"]))
        return problem.g(**x)

    result = analyse(g, problem.model, target_cov=1e-3, max_calls=max_calls, seed=1)
    assert 0.9 * max_calls < sum(sizes) == result.calls <= max_calls
    assert "short of the target" in result.notes[-1]


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_small_budget_goes_to_active_learning(name):
    problem, sizes = PROBLEMS[name], []

    def g(**x):
        sizes.append(len(next(iter(x.values()))))
        return problem.g(**x)

    result = analyse(g, problem.model, max_calls=200, seed=1)
    assert sum(sizes) == result.calls <= 200
    assert result.pf == pytest.approx(problem.pf, rel=0.2)
    assert "active learning" in result.notes[0]


def test_a_small_budget_still_gives_the_design_points():
    result = analyse(lambda U1, U2: 3 - U1 * U2, standard(2), max_calls=100, seed=1)
    assert [point.beta for point in result.design_points] == pytest.approx([6**0.5] * 2, abs=0.02)


@pytest.mark.parametrize(
    ("n", "g", "beta"),
    [
        (40, lambda **u: 3.5 * 40**0.5 - sum(u.values()), 3.5),  # too many variables to learn
        (2, lambda U1, U2: 14 - U1, 14),  # beyond the surrogate's reach
        (2, lambda U1, U2: np.maximum(3 - U1, 0), 3),  # flat where it fails
    ],
)
def test_what_cannot_be_learned_on_a_small_budget_is_sampled(n, g, beta):
    result = analyse(g, standard(n), max_calls=200, seed=1)
    assert result.beta == pytest.approx(beta, abs=0.3)
    assert result.calls <= 200


def test_a_jump_gets_the_calls_that_learning_leaves():
    result = analyse(lambda U1, U2: np.where(U1 > 3, -1.0, 1.0), standard(2), max_calls=777, seed=1)
    assert result.method == "Importance sampling"
    assert result.pf == pytest.approx(sf(3), rel=3 * result.cov)
    assert 700 < result.calls <= 777


def test_a_seed_fixes_the_result_and_floats_work():
    def run(seed):
        return analyse(lambda U1, U2: 3 - max(U1, U2), standard(2), seed=seed, vectorized=False).pf

    assert run(1) == run(1) != run(2)
    assert run(1) == pytest.approx(2.697974e-3, rel=0.15)


def test_nan_is_an_error_only_where_it_matters():
    with pytest.raises(ModelError, match="NaN"):
        analyse(lambda X: np.sqrt(X) - 0.5, Model({"X": N(2, 1)}), seed=1)
    with pytest.raises(ModelError, match="NaN"):  # too rare for plain samples to meet
        analyse(lambda U1, U2: 4 - U1 + 0 * np.sqrt(4.3 - U2), standard(2), seed=1)
    result = analyse(lambda U1, U2: 3 - U1 + 0 * np.sqrt(5.5 - U2), standard(2), seed=1)
    assert result.pf == pytest.approx(sf(3), rel=0.15)


def test_a_model_that_refuses_absurd_values():
    def g(t, S):
        if (t < 0).any():
            raise RuntimeError("negative thickness")
        return t - S

    result = analyse(g, Model({"t": N(10, 1.6), "S": N(3, 1)}), seed=1)
    assert result.pf == pytest.approx(sf(7 / np.hypot(1.6, 1)), rel=0.15)


def test_no_failure_and_certain_failure():
    with pytest.raises(ConvergenceError, match="no failure point"):
        analyse(lambda U1: 1 + U1**2, standard(1), seed=1)
    for g in (lambda U1: -1 - U1**2, lambda U1: U1 - 50):
        result = analyse(g, standard(1), seed=1)
        assert result.pf == 1
        assert "sign of g" in result.notes[0]


@pytest.mark.parametrize("bad", [{"max_calls": 10}, {"target_cov": 0}, {"seed": -1}])
def test_bad_options_are_named(bad):
    with pytest.raises(ModelError, match=next(iter(bad))):
        analyse(lambda U1: 3 - U1, standard(1), **bad)


def test_the_notes_give_each_region_its_share():
    result = analyse(lambda U1: np.minimum(3 - U1, 3.3 + U1), standard(1), target_cov=0.01, seed=1)
    shares = re.search(r"2 failure regions, with (\d+) %, (\d+) %", " ".join(result.notes)).groups()
    nearer = 100 * sf(3) / (sf(3) + sf(3.3))
    assert [*map(int, shares)] == pytest.approx([nearer, 100 - nearer], abs=2)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("seed", range(6))
def test_even_odds_keep_their_design_point(sign, seed):
    model = Model({"R": N(300, 3000), "S": N(200, 20)})
    result = analyse(lambda R, S: sign * (R - S), model, seed=seed)
    assert [point.beta for point in result.design_points] == pytest.approx([sign / 30], rel=1e-3)
    assert sign < 0 or "more likely than not" not in " ".join(result.notes)


@pytest.mark.parametrize("seed", range(3))
def test_remote_failures_alone_give_no_estimate(seed):
    # Twelve modes in parallel: Φ(−1.5)¹² = 8e-15, which lies fourteen levels down.
    def all_fail(**u):
        return 1.5 - np.min(list(u.values()), axis=0)

    with pytest.raises(ConvergenceError, match="max_calls"):
        analyse(all_fail, standard(12), max_calls=5000, seed=seed)
