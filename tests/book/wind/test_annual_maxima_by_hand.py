"""Chapter 2's boxed algorithm, followed to the letter, against relib and against the truth."""

import numpy as np
import pytest
from scipy.stats import norm

import relib
from relib_book.wind.speeds import GREAT_FALLS, TWO_STORMS, interval_multipliers


def parameters(x):
    """Steps 2 and 3, for one record or for one in each row."""
    s = np.std(x, axis=-1, ddof=1)
    b = 0.7797 * s
    return np.mean(x, axis=-1) - 0.5772 * b, b, s


def level_and_error(x, period):
    """Steps 5 and 6."""
    a, b, s = parameters(x)
    y = -np.log(-np.log(1 - 1 / period))
    K = 0.7797 * (y - 0.5772)
    return a + b * y, s * np.sqrt(1.1 * K**2 + 1.14 * K + 1) / np.sqrt(x.shape[-1])


@pytest.mark.filterwarnings("ignore:the data hold")  # a true record now and then looks wild
@pytest.mark.parametrize("seed", range(40))
def test_the_box_agrees_with_relib(seed):
    rng = np.random.default_rng(seed)
    location = 10 ** rng.uniform(-1, 3)
    x = rng.gumbel(location, location * rng.uniform(0.05, 0.4), rng.integers(30, 150))
    period, life, target = 10 ** rng.uniform(0.5, 3.5), rng.integers(1, 121), rng.uniform(0, 5)
    fitted = relib.fit(x, relib.Gumbel, "moments")

    level, error = level_and_error(x, period)
    assert level == pytest.approx(fitted.return_level(period), rel=1e-4)
    assert [level - 1.96 * error, level + 1.96 * error] == pytest.approx(
        fitted.interval(period), rel=1e-3
    )

    a, b, _ = parameters(x)
    a_N = a + b * np.log(life)
    strength = a_N - b * np.log(-np.log(norm.cdf(target)))
    pf = 1 - np.exp(-np.exp(-(strength - a_N) / b))
    assert pf == pytest.approx(fitted.variable.maximum_of(life).sf(strength), rel=1e-3)


@pytest.mark.parametrize("years", [30, 100])
@pytest.mark.parametrize("period", [10, 50, 1000])
def test_the_interval_holds_the_truth_over_nine_times_in_ten(years, period):
    level, error = level_and_error(np.random.default_rng(1).gumbel(size=(10_000, years)), period)
    truth = -np.log(-np.log(1 - 1 / period))
    assert 0.91 < np.mean(abs(level - truth) < 1.96 * error) < 0.96


def crossings(record):
    """How often the points of step 4 change sides of the line."""
    a, b, _ = parameters(np.array(record))
    p = np.arange(1, len(record) + 1) / (len(record) + 1)
    return np.count_nonzero(np.diff(np.sort(record) > a - b * np.log(-np.log(p))))


def test_the_bad_plot_bends_once_and_the_good_one_wanders():
    assert crossings(TWO_STORMS) == 2
    assert crossings(GREAT_FALLS) > 2


@pytest.fixture(scope="module")
def multipliers():
    return interval_multipliers()


@pytest.mark.parametrize("years", [5, 6, 9, 11, 19, 29, 50])
@pytest.mark.parametrize("period", [10, 50, 10_000])
def test_the_table_gives_a_short_record_its_interval(multipliers, years, period):
    below = multipliers[min(n for n in multipliers if n >= years)][0]
    above = multipliers[max(n for n in multipliers if n <= years)][1]
    records = np.random.default_rng(2).gumbel(25, 3, (20_000, years))
    level, error = level_and_error(records, period)
    truth = 25 - 3 * np.log(-np.log(1 - 1 / period))
    assert np.mean(truth > level + above * error) < 0.03
    assert 0.93 < np.mean((level - below * error < truth) & (truth < level + above * error)) < 0.98


def stray(x):
    """The furthest from the line of all but the top three points, in units of s."""
    a, b, s = (np.asarray(each)[..., None] for each in parameters(x))
    p = np.arange(1, x.shape[-1] + 1) / (x.shape[-1] + 1)
    return (abs(np.sort(x) - a + b * np.log(-np.log(p))) / s)[..., :-3].max(axis=-1)


@pytest.mark.parametrize("years", [10, 20, 30, 50])
def test_four_true_gumbel_records_in_five_stay_within_half_of_s(years):
    within = stray(np.random.default_rng(1).gumbel(size=(10_000, years))) < 0.5
    assert round(5 * within.mean()) == 4


def test_the_bad_plot_strays_by_half_of_s_and_the_good_one_does_not():
    assert stray(np.array(GREAT_FALLS)) < 0.5 < stray(np.array(TWO_STORMS))
