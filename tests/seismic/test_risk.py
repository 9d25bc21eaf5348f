"""Hazard, fragility and the risk integral, against closed forms, quadrature and published fits."""

import re
import warnings

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import minimize
from scipy.stats import binom, norm

from relib import ModelError
from relib.seismic import Fragility, Hazard, annual_rate, fit_fragility

pytestmark = pytest.mark.filterwarnings("error")

CURVE = Fragility(median=1.2, dispersion=0.5)
EXACT = 1.28e-4 / 1.2**3 * np.exp(9 * 0.25 / 2)
# pyFragility's building B1-Existing
LEVELS = [0.178, 0.274, 0.444, 0.56, 0.652, 0.79, 0.982, 1.246]
LEVELS += [1.564, 2.014, 2.417, 3.021, 3.625, 4.028, 4.431, 5.035]
PERIODS = [15, 25, 50, 75, 100, 150, 250, 500, 1000, 2500, 2700, 3000, 3300, 3500, 3700, 4000]
COUNTS = [0, 0, 0, 0, 0, 4, 13, 23, 38, 41, 44, 45, 45, 45, 45, 45]


def cubic(*levels):
    return Hazard(levels, 1.28e-4 / np.array(levels) ** 3)


def quietly(hazard, curve):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the hazard table")
        return annual_rate(hazard, curve)


def test_any_table_of_a_power_law_is_exact():
    assert annual_rate(cubic(0.01, 20), CURVE) == pytest.approx(EXACT, rel=1e-12)
    rng = np.random.default_rng(1)
    for _ in range(200):
        k, sigma, median = rng.uniform([0.5, 0.05, 0.1], [6, 1.2, 5])
        s = np.exp(rng.uniform(-5, 3, rng.integers(2, 9)))
        found = quietly(Hazard(s, 1e-4 * s**-k), Fragility(median=median, dispersion=sigma))
        assert found == pytest.approx(1e-4 * median**-k * np.exp((k * sigma) ** 2 / 2), rel=1e-9)


def test_a_crooked_table_agrees_with_quadrature():
    rng = np.random.default_rng(2)
    for _ in range(15):
        x = np.cumsum(rng.uniform(0.1, 1, 7)) - 3
        slopes = np.r_[2, rng.choice([0, 1, 3, 12], 5)]
        rates = 0.1 * np.exp(-np.r_[0, np.cumsum(slopes * np.diff(x))])
        hazard, sigma = Hazard(np.exp(x), rates), rng.uniform(0.1, 0.9)

        def term(y, hazard=hazard, sigma=sigma):
            return hazard.rate(np.exp(y)) * np.exp(-((y / sigma) ** 2) / 2) / sigma

        exact = quad(term, -12, 12, points=x, epsabs=0)[0] / np.sqrt(2 * np.pi)
        assert quietly(hazard, Fragility(median=1, dispersion=sigma)) == pytest.approx(exact)


def test_a_fine_table_of_one_fault_gives_the_lognormal_margin():
    s = np.geomspace(1e-3, 20, 400)
    hazard = Hazard(s, 0.01 * norm.sf(np.log(s / 0.3) / 0.5))
    exact = 0.01 * norm.cdf(np.log(0.3 / 1.2) / np.hypot(0.5, 0.5))
    assert annual_rate(hazard, CURVE) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("dispersion", [1e-4, 1e-9, 1e-300])
@pytest.mark.parametrize("median", [0.7, 1.0])
def test_a_narrow_fragility_reads_the_curve_at_its_median(median, dispersion):
    found = annual_rate(cubic(0.1, 0.5, 1, 2), Fragility(median=median, dispersion=dispersion))
    assert found == pytest.approx(1.28e-4 / median**3)


def test_a_cliff_in_the_table_does_not_overflow():
    hazard = Hazard([0.01, 1, 1.00001, 9], [1e-2, 1e-2, 1e-200, 1e-201])
    assert quietly(hazard, CURVE) == pytest.approx(1e-2 * CURVE.probability(1), rel=1e-4)
    with pytest.raises(ModelError, match="too steep"):
        annual_rate(Hazard([1, 1.001, 9], [1e-2, 1e-4, 1e-5]), CURVE)


def test_rows_may_be_unsorted_and_repeated():
    hazard = cubic(20, 0.3, 0.01, 0.1 + 0.2, 20)
    assert hazard.intensities == pytest.approx([0.01, 0.3, 20])
    assert hazard.rate([0.001, 0.4, 40]) == pytest.approx([1.28e5, 2e-3, 2e-9])
    assert annual_rate(hazard, CURVE) == pytest.approx(EXACT)


def test_zero_rates_end_the_curve():
    hazard = Hazard([0.01, 1, 2, 3], [128, 1.28e-4, 0, 0])
    assert hazard.rate([1.6, 2, 5]) == pytest.approx([1.28e-4 / 1.6**3, 0, 0])
    with pytest.warns(RuntimeWarning, match="stops too soon, at 1:"):
        found = annual_rate(hazard, CURVE)
    assert found == pytest.approx(EXACT * norm.cdf(np.log(2 / 1.2) / 0.5 + 1.5))
    assert annual_rate(hazard, Fragility(median=50, dispersion=0.01)) == 0


@pytest.mark.parametrize(
    ("levels", "words", "outside"),
    [((0.01, 0.8), "stops too soon", (0.8, np.inf)), ((0.5, 20), "starts too late", (0, 0.5))],
)
def test_a_short_table_warns_with_the_share_outside_it(levels, words, outside):
    with pytest.warns(RuntimeWarning, match=words) as caught:
        assert annual_rate(cubic(*levels), CURVE) == pytest.approx(EXACT)
    (warning,) = caught
    share = quad(lambda s: CURVE.probability(s) * 3 * 1.28e-4 / s**4, *outside)[0] / EXACT
    assert f"{share:.1%}" in str(warning.message)
    assert warning.filename == __file__


def test_the_warning_brackets_every_tail():
    with pytest.warns(RuntimeWarning) as caught:
        annual_rate(cubic(0.01, 0.8), CURVE)
    bounds = re.search(r"give (\S+) to (\S+);", str(caught[0].message)).groups()
    tails = ([0.801, 1e-30], [100, 2.5e-4])
    extremes = [quietly(Hazard([0.01, 0.8, s], [128, 2.5e-4, h]), CURVE) for s, h in tails]
    assert [*map(float, bounds)] == pytest.approx(extremes, rel=5e-3)


def test_a_table_too_coarse_for_its_bend_warns():
    def fault(s):
        return Hazard(s, 0.01 * norm.sf(np.log(s / 0.3) / 0.5))

    exact = 0.01 * norm.cdf(np.log(0.3 / 1.2) / np.hypot(0.5, 0.5))
    assert annual_rate(fault(0.01 * 2.0 ** np.arange(12)), CURVE) > 0.8 * exact
    with pytest.warns(RuntimeWarning, match="too coarse"):
        assert annual_rate(fault(0.01 * 4.0 ** np.arange(7)), CURVE) < 0.8 * exact


@pytest.mark.parametrize("failures", [[1, 0, 1, 2], [18, 19, 19, 20]])
def test_a_median_outside_the_levels_warns(failures):
    with pytest.warns(RuntimeWarning, match="outside the levels"):
        fit_fragility([0.6, 1, 1.4, 2], 20, failures)


def test_a_dispersion_in_per_cent_is_refused():
    with pytest.raises(ModelError, match="per cent"):
        Fragility(median=1.3, dispersion=43)


def test_the_published_house():
    curve = fit_fragility(LEVELS, 45, COUNTS)
    assert (curve.median, curve.dispersion) == pytest.approx((1.21942, 0.31006), abs=5e-5)
    # Every earthquake beyond the table brings this house down, so its tail is in no doubt.
    hazard = Hazard(LEVELS, 1 / np.array(PERIODS))
    assert annual_rate(hazard, curve) == pytest.approx(2.887e-3, rel=1e-3)
    with pytest.warns(RuntimeWarning, match="stops too soon"):
        annual_rate(hazard, Fragility(median=3.14516, dispersion=0.30327))


def test_two_levels_are_fitted_exactly():
    curve = fit_fragility([300, 100], [10, 1000], [7, 1])
    assert curve.probability([0, 100, 300]) == pytest.approx([0, 0.001, 0.7])


def test_single_trials_give_the_same_fit_as_their_counts():
    failed = (np.arange(45) < np.array(COUNTS)[:, None]).ravel()
    order = np.random.default_rng(3).permutation(failed.size)
    single = fit_fragility(np.repeat(LEVELS, 45)[order], 1, failed[order])
    assert vars(single) == pytest.approx(vars(fit_fragility(LEVELS, 45, COUNTS)))


def test_no_search_finds_a_greater_likelihood():
    rng, fitted = np.random.default_rng(4), 0
    for _ in range(40):
        sigma, median = np.exp(rng.uniform([-5, -4], [0, 6]))
        s = median * np.exp(sigma * rng.uniform(-3, 3, 8))
        n = rng.integers(1, 60, 8)
        f = rng.binomial(n, norm.cdf(np.log(s / median) / sigma))
        if s[f < n].max() <= s[f > 0].min():
            continue

        def misfit(logs, s=s, n=n, f=f):
            return -binom.logpmf(f, n, norm.cdf((np.log(s) - logs[0]) / np.exp(logs[1]))).sum()

        curve = fit_fragility(s, n, f)
        ours = np.log([curve.median, curve.dispersion])
        assert misfit(ours) <= minimize(misfit, ours, method="Nelder-Mead").fun + 1e-8
        fitted += 1
    assert fitted > 30


@pytest.mark.parametrize(
    ("intensities", "rates", "words"),
    [
        ([1, 2], [475, 2475], "return periods"),
        ([1, 2, 3], [0.1, 0, 0.01], "cannot rise"),
        ([1, 1, 2], [0.1, 0.2, 0.01], "two different rates"),
        ([1, 2], [0.1, 0], "two intensities"),
        ([1, 2], [0, 0], "two intensities"),
        ([1, 2], [0.1, 0.1], "two intensities"),
        ([1], [0.1], "two intensities"),
        ([], [], "positive numbers"),
        ([0, 1], [0.1, 0.01], "positive numbers"),
        ([1, 2], [0.1, np.nan], "rates must be finite"),
        ([1, 2], np.ma.array([0.1, 0.01], mask=[0, 1]), "rates must be finite"),
        ([1, np.inf], [0.1, 0.01], "intensities must be finite"),
        ([1, 2], [0.1, -0.01], "not negative"),
        ([1, 2], [0.1], "one number for each"),
        (["1 g", "2 g"], [0.1, 0.01], "only numbers"),
    ],
)
def test_a_bad_table_is_refused(intensities, rates, words):
    with pytest.raises(ModelError, match=words):
        Hazard(intensities, rates)


@pytest.mark.parametrize(
    ("trials", "failures", "words"),
    [
        (10, [0, 0, 0], "no trial failed"),
        (10, [10, 10, 10], "every trial failed"),
        (10, [0, 0, 10], "no overlap"),
        (10, [0, 4, 10], "no overlap"),
        (10, [0, 0, 3], "no overlap"),
        (10, [8, 5, 1], "must rise"),
        (10, [10, 0, 0], "must rise"),
        (10, [5, 5, 5], "must rise"),
        (10**5, [10, 10, 11], "must rise"),
        ([0, 10, 0], [0, 5, 0], "two levels"),
        (10, [0.1, 0.5, 0.9], "whole numbers"),
        (10, [1, 5, 11], "no more failures"),
        (10, [1, np.nan, 9], "finite"),
        ([10, 10], [1, 5, 9], "one number for each"),
        (10, 5, "one number for each"),
    ],
)
def test_counts_that_fix_no_curve_are_refused(trials, failures, words):
    with pytest.raises(ModelError, match=words):
        fit_fragility([1, 2, 3], trials, failures)


def test_other_slips_are_named():
    with pytest.raises(ModelError, match="dispersion"):
        Fragility(median=1, dispersion=0)
    with pytest.raises(ModelError, match="a Hazard and then"):
        annual_rate(CURVE, cubic(1, 2))
    with pytest.raises(ModelError, match="not negative"):
        CURVE.probability(-1)
