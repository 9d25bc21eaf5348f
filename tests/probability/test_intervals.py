import numpy as np
import pytest
from scipy import stats

from relib import GEV, Exponential, Gamma, Gumbel, Lognormal, Normal, Weibull, fit

pytestmark = pytest.mark.filterwarnings("ignore:the data hold")  # many records, a few false alarms


@pytest.mark.parametrize(
    ("family", "parent", "method", "size", "records"),
    [
        (GEV, stats.genextreme(-0.1, 40, 7), "moments", 50, 80),
        (Normal, stats.norm(10, 2), "likelihood", 3, 150),
        (Gumbel, stats.gumbel_r(10, 2), "moments", 5, 150),
        (Lognormal, stats.lognorm(1), "moments", 5, 150),
        (Weibull, stats.weibull_min(5), "moments", 5, 150),
        (Gamma, stats.gamma(2), "moments", 5, 150),
        (Exponential, stats.expon(), "likelihood", 3, 300),
        (Gumbel, stats.gumbel_r(10, 2), "moments", 300, 600),
        (Normal, stats.norm(10, 2), "moments", 300, 600),
    ],
)
def test_an_interval_holds_the_truth_95_times_in_100(family, parent, method, size, records):
    data = parent.rvs((records, size), random_state=np.random.default_rng(1))
    low, high = np.transpose([fit(record, family, method).interval(50) for record in data])
    held = np.sum((low < parent.ppf(0.98)) & (parent.ppf(0.98) < high))
    assert stats.binomtest(int(held), records, 0.95).pvalue > 0.001


@pytest.mark.parametrize("size", [4, 8])
def test_a_short_records_interval_of_a_normal_median_is_students(size):
    x = stats.norm.ppf((np.arange(size) + 0.5) / size)
    student = stats.t.ppf(0.975, size - 1) * stats.sem(x)
    assert fit(x, Normal).interval(2) == pytest.approx((-student, student), rel=1e-4)


def test_a_level_by_moments_lies_inside_its_interval_even_if_the_family_is_wrong():
    x = stats.gumbel_r(60, 5).ppf((np.arange(500) + 0.5) / 500)
    for family, data in [(Weibull, x), (Lognormal, 110 - x), (Gumbel, -x[::20])]:
        fitted = fit(data, family, "moments")
        low, high = fitted.interval(50)
        assert low < fitted.return_level(50) < high
        inner_low, inner_high = fit(data, family).interval(50)
        assert low <= inner_low and inner_high <= high
