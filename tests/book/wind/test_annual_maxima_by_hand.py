"""Chapter 2's boxed algorithm, followed to the letter, against relib and against the truth."""

import numpy as np
import pytest
from scipy.stats import norm

import relib
from relib_book.wind.speeds import GREAT_FALLS, TWO_STORMS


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
