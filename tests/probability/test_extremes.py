import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from relib import GEV, Exponential, Gumbel, Lognormal, Model, ModelError, Normal, Uniform, form
from relib.probability.variable import as_variable

PARENTS = [
    Normal(mean=10, std=3),
    Lognormal(mean=10, std=3),
    Gumbel(mean=10, std=3),
    GEV(location=10, scale=3, shape=0.2),
    GEV(location=10, scale=3, shape=-0.2),
    as_variable(stats.t(5)),
]


@pytest.mark.parametrize("shape", [-0.3, -0.005, 0.005, 0.1, 0.4])
def test_gev_follows_its_formulas(shape):
    gev, x = GEV(location=40, scale=7, shape=shape), np.array([30, 45, 60])
    assert gev.cdf(x) == pytest.approx(np.exp(-((1 + shape * (x - 40) / 7) ** (-1 / shape))))
    g1, g2 = math.gamma(1 - shape), math.gamma(1 - 2 * shape)
    assert gev.mean == pytest.approx(40 + 7 * (g1 - 1) / shape)
    assert gev.std == pytest.approx(7 * math.sqrt(g2 - g1**2) / abs(shape))
    u = np.linspace(-8, 8, 17)
    assert gev.to_standard(gev.from_standard(u)) == pytest.approx(u, abs=1e-7)


@pytest.mark.parametrize("shape", [0, 1e-12, -1e-9])
def test_gev_passes_smoothly_through_the_gumbel(shape):
    gev = GEV(location=40, scale=7, shape=shape)
    gumbel = Gumbel(mean=40 + 7 * np.euler_gamma, std=7 * math.pi / math.sqrt(6))
    assert (gev.mean, gev.std) == pytest.approx((gumbel.mean, gumbel.std))
    assert gev.from_standard([-6, 0, 6]) == pytest.approx(gumbel.from_standard([-6, 0, 6]))


def test_gev_bounds_and_infinite_moments():
    assert GEV(location=0, scale=1, shape=-0.5).sf([2, 3]).tolist() == [0, 0]
    assert GEV(location=0, scale=1, shape=0.5).std == math.inf
    assert GEV(location=0, scale=1, shape=1).mean == math.inf
    with pytest.raises(ModelError, match="scale"):
        GEV(location=0, scale=0, shape=0)


@pytest.mark.parametrize("parent", PARENTS, ids=repr)
@given(n=st.floats(1, 1e6), u=st.floats(-6, 7))
def test_the_maximum_has_the_parents_cdf_to_the_power_n(parent, n, u):
    x = parent.maximum_of(n).from_standard(u)
    assert n * parent.logcdf(x) == pytest.approx(stats.norm.logcdf(u), rel=1e-6, abs=0)
    assert parent.maximum_of(n).to_standard(x) == pytest.approx(u, abs=1e-6)


@pytest.mark.parametrize("parent", PARENTS, ids=repr)
def test_the_density_of_the_maximum_integrates_to_its_distribution(parent):
    largest = parent.maximum_of(50)
    assert quad(largest.pdf, *largest.ppf([0.1, 0.7]))[0] == pytest.approx(0.6)


def test_moments_of_the_maximum_match_closed_forms():
    k = np.arange(1, 51)
    largest = Exponential(mean=1).maximum_of(50)
    assert (largest.mean, largest.std**2) == pytest.approx((sum(1 / k), sum(1 / k**2)))
    assert Normal(mean=0, std=1).maximum_of(2).mean == pytest.approx(1 / math.sqrt(math.pi))
    assert Uniform(lower=0, upper=1).maximum_of(9).mean == pytest.approx(0.9)


def test_a_maximum_works_in_a_model():
    model = Model({"S": Normal(mean=0, std=1).maximum_of(50), "c": 5})
    assert form(lambda S, c: c - S, model).pf == pytest.approx(1 - stats.norm.cdf(5) ** 50, 1e-4)
    assert as_variable(5).maximum_of(50).mean == 5


@pytest.mark.parametrize("n", [0, 0.5, -1, math.nan, math.inf, "50"])
def test_a_bad_count_is_refused(n):
    with pytest.raises(ModelError, match="number of values"):
        PARENTS[0].maximum_of(n)
