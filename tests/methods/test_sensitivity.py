import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from relib import (
    GEV,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Model,
    Normal,
    Uniform,
    Weibull,
    form,
    sensitivities,
)

PAIR = {"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)}


def uniform(mean, std):
    return Uniform(lower=mean - math.sqrt(3) * std, upper=mean + math.sqrt(3) * std)


def gev(mean, std):
    unit = GEV(location=0, scale=1, shape=0.1)
    return GEV(location=mean - std / unit.std * unit.mean, scale=std / unit.std, shape=0.1)


FAMILIES = st.sampled_from([Normal, Lognormal, Gumbel, Weibull, Gamma, uniform, gev])


@given(load=st.floats(5, 40), rho=st.floats(-0.8, 0.8), power=st.integers(-9, 9))
def test_normal_margin_in_any_unit_and_on_either_side(load, rho, power):
    k = 10.0**power
    variables = {"R": Normal(mean=25 * k, std=3 * k), "S": Normal(mean=load * k, std=4 * k), "c": 0}
    slopes = sensitivities(lambda R, S, c: R - S + c, Model(variables, {("R", "S"): rho}))
    sigma = math.sqrt(25 - 24 * rho)
    beta = (25 - load) / sigma
    found = [k * x for x in (slopes.mean["S"], slopes.std["R"], slopes.constant["c"])]
    exact = [-1 / sigma, -beta * (3 - 4 * rho) / sigma**2, 1 / sigma, 12 * beta / sigma**2]
    assert [*found, slopes.correlation["S", "R"]] == pytest.approx(exact, rel=1e-4, abs=1e-6)


@settings(max_examples=20)
@given(first=FAMILIES, second=FAMILIES, rho=st.floats(-0.5, 0.6))
def test_slopes_match_repeated_searches(first, second, rho):
    def g(R, S, T, a):
        return a**2 * R - S * T

    def model(mean_R, std_R, mean_S, std_S, a, rho):
        variables = {"R": first(mean=mean_R, std=std_R), "S": second(mean=mean_S, std=std_S)}
        pairs = {("R", "S"): rho, ("T", "S"): 0.2}
        return Model({**variables, "T": Lognormal(mean=1, std=0.2), "a": a}, pairs)

    x = np.array([10, 1.2, 6, 1.5, 1.1, rho])
    s = sensitivities(g, model(*x))
    found = [s.mean["R"], s.std["R"], s.mean["S"], s.std["S"], s.constant["a"]]
    again = [
        (form(g, model(*x + h)).beta - form(g, model(*x - h)).beta) / 2e-3 for h in 1e-3 * np.eye(6)
    ]
    assert [*found, s.correlation["R", "S"]] == pytest.approx(again, rel=3e-3, abs=3e-4)


@pytest.mark.parametrize(
    "load",
    [stats.norm(10, 4), Normal(mean=5, std=3).maximum_of(50), GEV(location=5, scale=1, shape=0.6)],
)
def test_a_variable_that_cannot_be_moved_is_reported(load):
    slopes = sensitivities(lambda R, S: R - S, Model({**PAIR, "S": load}))
    assert slopes.mean["S"] is slopes.std["S"] is None
    assert slopes.mean["R"] > 0
    assert "The mean of S cannot be moved" in repr(slopes)
    assert json.loads(json.dumps(slopes.to_dict()))["mean"]["S"] is None


def test_an_exponential_has_one_parameter():
    slopes = sensitivities(lambda S: 10 - S, Model({"S": Exponential(mean=2)}))
    exact = -math.exp(-5) * 10 / 4 / stats.norm.pdf(stats.norm.isf(math.exp(-5)))
    assert slopes.mean["S"] == pytest.approx(exact, rel=1e-4)
    assert slopes.std["S"] is None


def test_counts_and_switches_have_no_slope_and_an_unused_constant_has_zero():
    def g(R, S, bars, case):
        return sum(R / 2 for _ in range(bars)) - (S if case == 1 else 2 * S)

    slopes = sensitivities(g, Model({**PAIR, "bars": 2, "case": 1, "unused": 3.0}))
    assert slopes.constant == {"bars": None, "case": None, "unused": 0}


def test_a_rounded_limit_state_that_takes_floats():
    model = Model({**PAIR, "a": 1.0})
    slopes = sensitivities(lambda R, S, a: round(a * R - S, 3), model, vectorized=False)
    assert [slopes.constant["a"], slopes.mean["R"]] == pytest.approx([19.6 / 5, 0.2], rel=0.01)


def test_a_pair_without_a_correlation_is_explained():
    with pytest.raises(KeyError, match="even 0"):
        sensitivities(lambda R, S: R - S, Model(PAIR)).correlation["R", "S"]
