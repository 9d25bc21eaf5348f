import dataclasses
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.integrate import quad

from relib import Exponential, Gamma, Gumbel, Lognormal, Model, ModelError, Normal, Uniform, Weibull

KINDS = [Normal, Lognormal, Gumbel, Weibull, Gamma]
EXAMPLES = [kind(mean=10, std=3) for kind in KINDS]
EXAMPLES += [Exponential(mean=2), Uniform(lower=1, upper=4)]
EXAMPLES += [Model({"X": stats.beta(2, 3)}).variables["X"]]


@pytest.mark.parametrize("kind", KINDS)
@given(mean=st.floats(1e-3, 1e9), cov=st.floats(0.01, 0.8))
def test_the_map_gives_the_stated_moments(kind, mean, cov):
    u, weights = np.polynomial.hermite_e.hermegauss(60)
    x = kind(mean=mean, cov=cov).from_standard(u)
    assert np.average(x, weights=weights) == pytest.approx(mean, rel=1e-7)
    assert np.average((x - mean) ** 2, weights=weights) == pytest.approx(
        (cov * mean) ** 2, rel=1e-6
    )


@pytest.mark.parametrize("variable", EXAMPLES[:6], ids=repr)
def test_the_map_inverts_far_into_both_tails(variable):
    u = np.linspace(-12, 12, 25)
    assert variable.to_standard(variable.from_standard(u)) == pytest.approx(u, abs=1e-8)


@pytest.mark.parametrize("variable", EXAMPLES, ids=repr)
def test_density_integrates_to_the_distribution(variable):
    low, high = variable.ppf([0.1, 0.7])
    assert quad(variable.pdf, low, high)[0] == pytest.approx(0.6)
    assert (variable.cdf(high), variable.sf(high)) == pytest.approx((0.7, 0.3))


def test_gumbel_tail():
    assert Gumbel(mean=100, std=20).sf([200, 800]) == pytest.approx(
        [9.20655e-4, 1.79543e-20], rel=1e-5, abs=0
    )


@pytest.mark.parametrize(
    ("kind", "arguments", "named"),
    [
        (Normal, {"mean": 1, "std": 0}, "std"),
        (Normal, {"mean": 1, "cov": -1}, "cov"),
        (Normal, {"mean": math.nan, "std": 1}, "mean"),
        (Normal, {"mean": "1", "std": 1}, "mean"),
        (Normal, {"mean": 0, "cov": 0.1}, "mean is zero"),
        (Normal, {"mean": 1}, "neither"),
        (Gumbel, {"mean": 1, "std": 1, "cov": 1}, "both"),
        (Lognormal, {"mean": 0, "std": 1}, "mean"),
        (Exponential, {"mean": -1}, "mean"),
        (Uniform, {"lower": 2, "upper": 2}, "lower"),
    ],
)
def test_bad_moments_are_named(kind, arguments, named):
    with pytest.raises(ModelError, match=named):
        kind(**arguments)


@pytest.mark.parametrize("variable", EXAMPLES, ids=repr)
def test_variables_are_frozen(variable):
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(variable, dataclasses.fields(variable)[0].name, 1)
