import json
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import multivariate_normal, norm

from relib import ConvergenceError, Model, ModelError, Normal, Uniform, update
from relib_book.published.comparison import check
from relib_book.updating import examples as published

BEAM = Model({"R": Normal(mean=150, std=20), "S": Normal(mean=100, std=15)})
PLANE = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})


def margin(R, S):
    return R - S


def run(g, model, seed=1, **options):
    return update(g, model, seed=seed, **{"samples": 20_000} | options)


def assert_agrees(result, exact):
    assert result.cov < 0.06
    assert result.pf == pytest.approx(exact, rel=4 * result.cov, abs=0)


def after_proof(load):
    def failing(r):
        return norm.pdf(r, 150, 20) * norm.sf(r, 100, 15)

    return quad(failing, load, load + 100, epsabs=0)[0] / norm.sf(load, 150, 20)


def test_the_published_numbers_hold():
    check(published.rows())


@pytest.mark.parametrize(("load", "exact"), [(120, 6.691e-3), (140, 4.815e-4), (270, None)])
def test_a_proof_load(load, exact):
    result = run(margin, BEAM, survived=lambda R: R - load)
    assert_agrees(result, exact or after_proof(load))
    assert result.evidence == pytest.approx(norm.sf(load, 150, 20), rel=0.06, abs=0)
    assert result.posterior["R"].min() > load


def test_the_interval_covers_one_in_a_million():
    exact = after_proof(166)
    results = [
        run(margin, BEAM, seed, survived=lambda R: R - 166, samples=5000) for seed in range(30)
    ]
    assert sum(r.interval[0] < exact < r.interval[1] for r in results) >= 25  # 99.7 % if honest
    assert 0.6 < np.std([(r.pf / exact - 1) / r.cov for r in results]) < 1.4


@pytest.mark.parametrize("factor", [1, 1e-200, 1e200])
def test_a_measured_strength_with_any_constant_factor(factor):
    result = run(margin, BEAM, likelihood=lambda R: factor * norm.pdf(160, R, 10))
    assert_agrees(result, norm.sf(3.3211))
    assert result.evidence / factor == pytest.approx(norm.pdf(160, 150, 500**0.5), rel=0.05)
    R = result.posterior["R"]
    assert (R.mean(), R.std()) == pytest.approx((158, 8.944), abs=0.5)


@pytest.mark.parametrize(("reading", "error"), [(0, 1e-4), (6, 1e-3), (-12, 0.5)])
def test_sharp_evidence_and_evidence_far_in_the_tail(reading, error):
    mean, variance = reading / (1 + error**2), error**2 / (1 + error**2)
    limit = mean + 4.75 * math.sqrt(1 + variance)
    result = run(
        lambda a, b: limit - a - b, PLANE, likelihood=lambda a: norm.pdf(a, reading, error)
    )
    assert_agrees(result, norm.sf(4.75))


def test_a_likelihood_that_underflows_needs_its_logarithm():
    def log_likelihood(R):
        return norm.logpdf(160, R, 10) - 2000

    with pytest.raises(ModelError, match="pass log_likelihood"):
        run(margin, BEAM, likelihood=lambda R: np.exp(log_likelihood(R)))
    assert_agrees(run(margin, BEAM, log_likelihood=log_likelihood), norm.sf(3.3211))


def test_a_curved_ridge():
    a = np.linspace(-9, 9, 180_001)
    weights = norm.pdf(a) * norm.pdf(1 - 0.2 * a**2, scale=math.hypot(1, 0.05))
    result = run(lambda a: 3.7 - a, PLANE, likelihood=lambda a, b: norm.pdf(b + a**2 / 5, 1, 0.05))
    assert_agrees(result, weights[a >= 3.7].sum() / weights.sum())


def test_a_failure_mode_on_a_larger_scale_is_not_missed():
    def g(b):
        return np.minimum(4.8 - b, 10 * (4.8 + b))

    assert_agrees(run(g, PLANE, likelihood=lambda a: norm.pdf(a**2, 4, 0.1)), 2 * norm.sf(4.8))


def test_both_kinds_of_evidence():
    def density(r):
        return norm.pdf(r, 158, 80**0.5)

    exact = (
        quad(lambda r: density(r) * norm.sf(r, 100, 15), 155, 250)[0] / quad(density, 155, 250)[0]
    )
    result = run(
        margin, BEAM, survived=lambda R: R > 155, likelihood=lambda R: norm.pdf(160, R, 10)
    )
    assert_agrees(result, exact)


def test_an_inspection():
    model = Model({"state": Uniform(lower=0, upper=1)})
    result = run(
        lambda state: state - 0.01,
        model,
        likelihood=lambda state: np.where(state < 0.01, 0.99, 0.05),
    )
    assert_agrees(result, 1 / 6)


@pytest.mark.parametrize(
    ("tests", "exact"), [([350], 0.946e-2), ([365, 347, 354, 362, 348], 4.084e-3)]
)
def test_the_bar_after_specimens(tests, exact):
    def likelihood(batch):
        return norm.pdf(np.c_[tests], batch, published.BAR_SCATTER).prod(axis=0)

    assert_agrees(run(published.bar_margin, published.BAR, likelihood=likelihood), exact)


@pytest.mark.parametrize(("stress", "exact"), [(320, 1.032e-2), (340, 8.171e-3), (360, 5.602e-3)])
def test_the_bar_after_a_similar_one_survives(stress, exact):
    batch, own = published.BAR.variables.values()
    model = Model(
        {"batch": batch, "own": own, "batch2": batch, "own2": own},
        correlation={("batch", "batch2"): 0.8},
    )
    result = run(published.bar_margin, model, survived=lambda batch2, own2: batch2 + own2 - stress)
    assert_agrees(result, exact)


def test_the_measured_deflection():
    result = run(
        lambda E: E - 35.11,
        Model({"E": published.STIFFNESS}),
        likelihood=lambda E: norm.pdf(50, published.deflection(E), 10),
    )
    assert_agrees(result, 0.05)
    E = result.posterior["E"]
    assert (E.mean(), E.std()) == pytest.approx((49.93, 10.98), abs=0.6)


def test_the_frame_with_two_peaks():
    result = run(
        lambda x1: x1 - 0.4, published.frame_model(), likelihood=published.frame_likelihood
    )
    x1 = result.posterior["x1"]
    assert (result.evidence, x1.mean(), x1.std()) == pytest.approx((1.52e-3, 1.12, 0.66), rel=0.05)


def test_evidence_that_makes_failure_certain():
    result = run(margin, BEAM, survived=lambda R, S: S - R)
    assert result.interval[0] < result.pf == 1


def test_evidence_that_rules_failure_out():
    with pytest.raises(ConvergenceError, match="rules failure out"):
        run(lambda R: R - 100, BEAM, survived=lambda R: R - 120)


def test_a_seed_repeats_and_floats_give_the_same():
    first = run(margin, BEAM, survived=lambda R: R - 120, samples=5000)
    again = run(margin, BEAM, survived=lambda R: float(R) - 120, samples=5000, vectorized=False)
    assert first.pf == again.pf
    assert "evidence" in repr(first)
    assert len(json.loads(json.dumps(first.to_dict()))["posterior"]["R"]) == 10_000


def test_nan_is_refused_only_where_it_matters():
    def g(R, S, below):
        return np.where(below > R, np.nan, R - S)

    with pytest.raises(ModelError, match="NaN"):
        run(lambda R, S: g(R, S, 125), BEAM, survived=lambda R: R - 120)
    assert_agrees(run(lambda R, S: g(R, S, 110), BEAM, survived=lambda R: R - 120), 6.691e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"survived": lambda R: R - 250}, "impossible under the model"),
        ({"survived": lambda R: 0 * R}, "impossible under the model"),
        ({"likelihood": lambda R: norm.pdf(900, R, 5)}, "impossible under the model"),
        ({"likelihood": lambda R: R < 120, "survived": lambda R: R - 130}, "impossible"),
        ({}, "give survived, likelihood or both"),
        ({"likelihood": lambda R: R, "log_likelihood": lambda R: R}, "not both"),
        ({"likelihood": lambda R: norm.logpdf(160, R, 10)}, "not negative"),
        ({"likelihood": lambda R: np.sqrt(R - 150)}, "likelihood is NaN"),
        ({"likelihood": lambda Q: Q}, "likelihood asks for 'Q'"),
        ({"survived": 120}, "survived must be a function"),
        ({"survived": lambda R: math.log(R)}, "survived failed on arrays"),
        ({"survived": lambda R: R, "samples": 10}, "samples must be"),
    ],
)
def test_bad_evidence_is_refused(options, message):
    model = Model({"R": Uniform(lower=100, upper=200), "S": Normal(mean=100, std=15)})
    with pytest.raises(ModelError, match=message):
        run(margin, model, **options)


def test_the_stated_error_of_a_likely_failure_is_its_real_scatter():
    # Given a > 0, the chance of a > 0.3 is 0.76: so large that a slip in 1 − pf would show.
    exact = norm.sf(0.3) / 0.5
    results = [
        run(lambda a: 0.3 - a, PLANE, seed, survived=lambda a: a, samples=5000)
        for seed in range(25)
    ]
    errors = [(result.pf - exact) / (result.pf * result.cov) for result in results]
    assert 0.5 < np.sqrt(np.mean(np.square(errors))) < 1.5
    for result in results:
        half_width = (result.interval[1] - result.interval[0]) / 2
        assert half_width == pytest.approx(norm.isf(0.025) * result.cov * result.pf, rel=0.01)


def on_branches(branches, mean, strength):
    """Exact P(R + e ≤ 0) when e, which is N(mean, 1), is known to be one of the `branches`."""
    weights = norm.pdf(branches, mean)
    return weights @ norm.cdf(-strength - np.array(branches)) / weights.sum()


SIZE_IS_TWO = {
    "likelihood": {"likelihood": lambda e: norm.pdf(2, abs(e), 0.005)},
    "logarithm": {"log_likelihood": lambda e: norm.logpdf(2, abs(e), 0.005)},
    "window": {"likelihood": lambda e: abs(abs(e) - 2) < 0.01},
    "survival": {"survived": lambda e: 0.01 - abs(abs(e) - 2)},
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("mean", [1.5, 2.5])
@pytest.mark.parametrize("way", SIZE_IS_TWO)
def test_an_unlikely_branch_that_holds_the_failures_is_kept(way, mean, seed):
    model = Model({"e": Normal(mean=mean, std=1), "R": Normal(mean=3, std=1)})
    result = run(lambda R, e: R + e, model, seed, **SIZE_IS_TWO[way])
    assert_agrees(result, on_branches([2, -2], mean, 3))


def test_an_unlikely_branch_of_an_unlikely_mode_is_kept():
    # Under the prior the second mode governs, but a test has ruled that one out.
    model = Model({"e": Normal(mean=1.5, std=1), "R": Normal(mean=3, std=1), **PLANE.variables})
    result = run(
        lambda R, e, a: np.minimum(R + e, (1 - a) / 100),
        model,
        survived=lambda a: 0.9 - a,
        **SIZE_IS_TWO["logarithm"],
    )
    assert_agrees(result, on_branches([2, -2], 1.5, 3))


def test_a_g_may_refuse_what_the_evidence_rules_out():
    def picky(R, S):
        if np.any(R < 120):
            raise RuntimeError("the mesh is distorted")
        return R - S

    assert_agrees(run(picky, BEAM, survived=lambda R: R - 250), after_proof(250))


def test_the_evidence_of_a_thousand_readings_keeps_its_logarithm():
    readings = np.random.default_rng(1).normal(160, 10, 1000)
    n, mean = len(readings), readings.mean()
    about_their_mean = norm.logpdf(readings, mean, 10).sum()
    result = run(
        margin, BEAM, log_likelihood=lambda R: about_their_mean - n * (R - mean) ** 2 / 200
    )
    joint = multivariate_normal(np.full(n, 150), 100 * np.eye(n) + 400)
    assert result.log_evidence == pytest.approx(joint.logpdf(readings), abs=0.05)
    assert "ln evidence" in repr(result)
