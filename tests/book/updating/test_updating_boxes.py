"""Chapter 14's three boxes, followed to the letter on random inputs."""

import math

import numpy as np
import pytest
from scipy.stats import norm

import relib
from relib_book.updating.strips import strip_middles

PROMISED = 0.10  # the error that the box on strips allows itself


def pair(R, S):
    return relib.Model(
        {"R": relib.Normal(mean=R[0], std=R[1]), "S": relib.Normal(mean=S[0], std=S[1])}
    )


def margin(R, S):
    return R - S


def proof_by_strips(R, S, q):
    """The evidence, and the failure probability after the test."""
    r = strip_middles(
        lambda r: norm.pdf(r, *R), lambda r: norm.sf(r, *S), q, min(R[1], S[1]) / 3, proof=True
    )
    Z = norm.sf(q, *R)
    return Z, (r[1] - r[0]) * norm.pdf(r, *R) @ norm.sf(r, *S) / Z


def random_member(rng):
    """A resistance, and a load with a quarter to four times its standard deviation."""
    std_R = 20.0
    std_S = std_R * 4 ** rng.uniform(-1, 1)
    return (500 + rng.uniform(1, 4) * math.hypot(std_R, std_S), std_R), (500.0, std_S)


def random_proof(rng):
    R, S = random_member(rng)
    return R, S, R[0] + rng.uniform(-3.5, 0.5) * R[1]


def random_reading(rng):
    """A member, the strips' answer after a reading of 1/R, and that reading's likelihood."""
    R, S = random_member(rng)
    error = R[1] * 3 ** rng.uniform(-1.5, 1) / R[0] ** 2
    reading = 1 / (R[0] + rng.uniform(-2.5, 2.5) * R[1])

    def likelihood(R):
        return np.exp(-(((reading - 1 / R) / error) ** 2) / 2)

    def weight(r):
        return norm.pdf(r, *R) * likelihood(r)

    coarse = R[0] + R[1] * np.arange(-4, 4, 0.5)
    start = coarse[weight(coarse).argmax()]
    r = strip_middles(weight, lambda r: norm.sf(r, *S), start, min(R[1] / 2, S[1]))
    return R, S, likelihood, np.average(norm.sf(r, *S), weights=weight(r))


@pytest.mark.parametrize("own", [False, True], ids=["other pieces", "the member itself"])
@pytest.mark.parametrize("seed", range(2))
def test_updating_a_normal_mean(seed, own):
    rng = np.random.default_rng(seed)
    mu0, sigma0, sigma, a, sigma_m, sigma_S = rng.uniform(
        [25, 2, 1, 10, 10, 10], [40, 5, 4, 50, 80, 80]
    )
    results = rng.normal(rng.normal(mu0, sigma0), sigma, rng.integers(1, 9))
    n, mu_S = len(results), 0.6 * a * mu0
    assert abs(results.mean() - mu0) < 3 * math.sqrt(sigma0**2 + sigma**2 / n)
    variance = 1 / (1 / sigma0**2 + n / sigma**2)
    mu1 = variance * (mu0 / sigma0**2 + n * results.mean() / sigma**2)
    sigma_Y = math.sqrt(variance if own else variance + sigma**2)
    beta = (a * mu1 - mu_S) / math.hypot(a * sigma_Y, sigma_m, sigma_S)

    model = relib.Model(
        {
            "theta": relib.Normal(mean=mu0, std=sigma0),
            "scatter": 0.0 if own else relib.Normal(mean=0, std=sigma),
            "error": relib.Normal(mean=0, std=sigma_m),
            "S": relib.Normal(mean=mu_S, std=sigma_S),
        }
    )
    found = relib.update(
        lambda theta, scatter, error, S: a * (theta + scatter) + error - S,
        model,
        log_likelihood=lambda theta: sum(-(((y - theta) / sigma) ** 2) / 2 for y in results),
        seed=seed,
    )
    assert norm.sf(beta) == pytest.approx(found.pf, rel=4 * found.cov)


def test_strips_are_within_their_promise_of_a_fine_grid():
    rng = np.random.default_rng(0)
    for _ in range(30):
        R, S, q = random_proof(rng)
        r = np.linspace(q, R[0] + 8 * R[1], 4000)
        exact = np.trapezoid(norm.pdf(r, *R) * norm.sf(r, *S), r) / norm.sf(q, *R)
        assert proof_by_strips(R, S, q)[1] == pytest.approx(exact, rel=PROMISED, abs=0)

        R, S, likelihood, by_hand = random_reading(rng)
        r = R[0] + R[1] * np.linspace(-10, 10, 4000)
        exact = np.average(norm.sf(r, *S), weights=norm.pdf(r, *R) * likelihood(r))
        assert by_hand == pytest.approx(exact, rel=PROMISED, abs=0)


@pytest.mark.parametrize("seed", range(2))
def test_strips_after_a_reading_agree_with_the_library(seed):
    R, S, likelihood, by_hand = random_reading(np.random.default_rng(seed))
    found = relib.update(margin, pair(R, S), likelihood=likelihood, seed=seed)
    assert by_hand == pytest.approx(found.pf, rel=PROMISED, abs=0)


@pytest.mark.parametrize("seed", range(2))
def test_strips_after_a_proof_load_agree_with_the_library(seed):
    R, S, q = random_proof(np.random.default_rng(seed))
    found = relib.update(margin, pair(R, S), survived=lambda R: R - q, seed=seed)
    by_hand = proof_by_strips(R, S, q)
    assert by_hand == pytest.approx((found.evidence, found.pf), rel=PROMISED, abs=0)


@pytest.mark.parametrize("seed", range(5))
def test_the_value_of_a_proof_test_is_the_saving_on_many_simulated_beams(seed):
    rng = np.random.default_rng(seed)
    R, S, q = (150, 20), (rng.uniform(90, 115), 15), rng.uniform(100, 140)
    failure, strengthening, broken = rng.uniform([300, 10, 20], [3000, 50, 150])
    prior = relib.form(margin, pair(R, S)).pf
    Z, after = proof_by_strips(R, S, q)
    without = min(failure * prior, strengthening)
    value = without - (Z * min(failure * after, strengthening) + (1 - Z) * broken)

    r, s = rng.normal(*R, 10**6), rng.normal(*S, 10**6)
    kept = failure * (r <= s)
    untested = min(kept.mean(), strengthening)
    tested = min(np.where(r > q, action, broken).mean() for action in (kept, strengthening))
    assert value == pytest.approx(untested - tested, abs=PROMISED * without)


def test_a_proof_load_far_below_the_failures_is_refused():
    with pytest.raises(relib.ModelError, match="do not cover the failures"):
        proof_by_strips((1000, 20), (950, 15), 500)


def test_strips_keep_their_promise_under_a_gumbel_load_with_and_without_a_proof_load():
    rng = np.random.default_rng(0)
    for _ in range(15):
        R, S, q = random_proof(rng)
        load = relib.Gumbel(mean=S[0], std=S[1])

        def product(r, R=R, S=S):
            t = 0.5772 + 1.2825 * (r - S[0]) / S[1]
            return norm.pdf(r, *R) * -np.expm1(-np.exp(-t))

        after = strip_middles(product, lambda r: 1, q, min(R[1], S[1]) / 3, proof=True)
        before = strip_middles(product, lambda r: 1, (R[0] + S[0]) / 2, min(R[1] / 2, S[1]))
        for middles, lowest in ((after, q), (before, R[0] - 8 * R[1])):
            r = np.linspace(lowest, R[0] + 8 * R[1], 4000)
            exact = np.trapezoid(norm.pdf(r, *R) * (1 - load.cdf(r)), r)
            by_hand = (middles[1] - middles[0]) * product(middles).sum()
            assert by_hand == pytest.approx(exact, rel=PROMISED, abs=0)
