import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.optimize import brentq

from relib import (
    GEV,
    ConvergenceError,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    ModelError,
    Normal,
    Uniform,
    Weibull,
    fit,
)
from relib_book.published import check
from relib_book.wind import speeds as wind

TRUTHS = [kind(mean=10, std=2) for kind in (Normal, Lognormal, Gumbel, Weibull, Gamma)]
TRUTHS += [Exponential(mean=10), GEV(location=10, scale=2, shape=-0.1)]
METHODS = ["likelihood", "moments"]


def draw(variable, size, seed=1):
    return variable.from_standard(np.random.default_rng(seed).standard_normal(size))


DATA = draw(Gumbel(mean=60, std=6), 40)


@pytest.mark.filterwarnings("ignore:.*not annual maxima")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("truth", TRUTHS, ids=repr)
def test_a_long_record_gives_back_its_distribution(truth, method):
    fitted = fit(truth.ppf((np.arange(2000) + 0.5) / 2000), type(truth), method)
    assert fitted.return_level(50) == pytest.approx(truth.ppf(0.98), rel=2e-3)
    assert fitted.log_likelihood == pytest.approx(np.log(fitted.variable.pdf(fitted.data)).sum())


@pytest.mark.parametrize("family", [Normal, Lognormal, Gumbel, Weibull, Gamma])
@given(seed=st.integers(0, 999), cov=st.floats(0.001, 0.8))
def test_no_neighbour_is_more_likely(family, seed, cov):
    x = draw(family(mean=10, cov=cov), 12, seed)
    best = fit(x, family)
    v = best.variable
    for a, b in [(1, 0), (-1, 0), (0, 1), (0, -1)]:
        other = family(mean=v.mean + a * v.std / 1000, std=v.std * (1 + b / 1000))
        assert np.log(other.pdf(x)).sum() < best.log_likelihood


def test_gev_by_moments_has_the_samples_three_moments():
    v = fit(DATA, GEV, "moments").variable
    mean, variance, skewness = stats.genextreme.stats(-v.shape, v.location, v.scale, "mvs")
    sample = DATA.mean(), DATA.var(ddof=1), stats.skew(DATA, bias=False)
    assert (mean, variance, skewness) == pytest.approx(sample)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", [type(truth) for truth in TRUTHS])
def test_the_unit_does_not_matter(family, method):
    plain, scaled = fit(DATA, family, method), fit(1e9 * DATA, family, method)
    low, high = plain.interval(50)
    assert low < plain.return_level(50) < high
    assert scaled.return_level(50) == pytest.approx(1e9 * plain.return_level(50), rel=1e-5)
    assert scaled.interval(50) == pytest.approx((1e9 * low, 1e9 * high), rel=1e-4)


def test_intervals_by_moments_match_the_textbook_standard_errors():
    s, n = DATA.std(ddof=1), DATA.size
    k = math.sqrt(6) / math.pi * (-math.log(-math.log(0.98)) - np.euler_gamma)
    variances = {Gumbel: 1 + 1.13955 * k + 1.1 * k**2, Normal: 1 + stats.norm.ppf(0.98) ** 2 / 2}
    for family, variance in variances.items():
        width = np.ptp(fit(DATA, family, "moments").interval(50))
        assert width == pytest.approx(2 * 1.959964 * s * math.sqrt(variance / n), rel=1e-5)


def test_profile_intervals_match_closed_forms():
    # The median of a normal, and any level of an exponential.
    n, drop = DATA.size, stats.chi2.ppf(0.9, 1)
    half = DATA.std() * math.sqrt(math.expm1(drop / n))
    assert fit(DATA, Normal).interval(2, 0.9) == pytest.approx(
        DATA.mean() + np.array([-half, half])
    )
    ends = [
        brentq(lambda r: 2 * n * (math.log(r) + 1 / r - 1) - drop, *side)
        for side in [(0.1, 1), (1, 10)]
    ]
    expected = np.multiply(ends, DATA.mean() * math.log(50))
    assert fit(DATA, Exponential).interval(50, 0.9) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("period", [2, 100])
def test_gev_interval_ends_where_a_grid_search_finds_the_likelihood_fallen(period):
    fitted = fit(DATA, GEV)
    c, scale = np.meshgrid(np.linspace(-0.4, 0.4, 121), np.linspace(4, 8, 121))
    for end in fitted.interval(period):
        location = end - scale * stats.genextreme.isf(1 / period, c)
        best = stats.genextreme.logpdf(DATA[:, None, None], c, location, scale).sum(axis=0).max()
        assert fitted.log_likelihood - best == pytest.approx(3.8415 / 2, abs=0.01)


def test_the_published_fit_to_great_falls_is_reproduced():
    assert len(wind.rows()) == 6
    check(wind.rows())


def test_data_as_people_hold_them():
    values = [24, 31, 22, 27, 26]
    array = np.array(values, dtype=float)
    for data in [values, tuple(values), array, array[:, None], iter(values), array.astype(object)]:
        assert fit(data, Normal, "moments").variable == Normal(mean=26, std=math.sqrt(11.5))
    fitted = fit(array, Gumbel)
    array[0] = 0  # the caller's array stays theirs
    assert fitted.data[0] == 24
    assert "Gumbel fitted to 5 values by likelihood" in repr(fitted)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("data", "family", "named"),
    [
        ([1, 2, math.nan, 4], Gumbel, "value 3 of 4.*NaN"),
        ([1, None, 3, 4], Gumbel, "value 2 of 4.*missing"),
        (np.ma.masked_equal([1, 2, 3, -99], -99), Gumbel, "value 4 of 4.*missing"),
        (np.ma.masked_equal([[1.0], [-99], [3]], -99), Gumbel, "value 2 of 3.*masked"),
        (stats.CensoredData([1, 2, 3], right=[4]), Weibull, "censoring is not supported"),
        ([1, 2, math.inf], Gumbel, "finite"),
        ([], Gumbel, "at least 3, not 0"),
        ([1, 2], Normal, "at least 3"),
        ([1, 2, 3, 4], GEV, "at least 5"),
        ([0.1] * 9, Gumbel, "constant"),
        ([1, 0, 3], Lognormal, "value 2.*positive"),
        ([1, 2, -3], Weibull, "value 3.*positive"),
        ([0, 2, -3], Exponential, "value 3.*negative"),
        (["speed", 1, 2, 3], Gumbel, "numbers.*speed"),
        ([[1944, 57], [1945, 65], [1946, 62]], Gumbel, "one column"),
        (np.arange(5).astype("datetime64[Y]"), Gumbel, "datetime"),
        ([1, 2, 3], Uniform, "family must be"),
        ([1, 2, 3], Gumbel(mean=1, std=1), "without brackets"),
    ],
)
def test_bad_data_are_named(data, family, named, method):
    with pytest.raises(ModelError, match=named):
        fit(data, family, method)


def test_bad_options_are_named():
    with pytest.raises(ModelError, match="method"):
        fit(DATA, Gumbel, "mle")
    with pytest.raises(ModelError, match="return period"):
        fit(DATA, Gumbel).return_level(1)
    with pytest.raises(ModelError, match="confidence"):
        fit(DATA, Gumbel).interval(50, 95)


def test_a_gev_that_the_data_cannot_support_is_refused():
    with pytest.raises(ConvergenceError, match="too little"):
        fit([1, 8, 9, 10, 10], GEV)
    with pytest.raises(ModelError, match="skewness"):
        fit([0, *[10] * 20], GEV, "moments")
    with pytest.raises(ConvergenceError, match='"likelihood".*too little'):
        fit([1, 8, 9, 10, 10, 6], GEV, "moments").interval(50)
