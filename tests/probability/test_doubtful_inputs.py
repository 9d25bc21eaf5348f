import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from relib import (
    GEV,
    ConvergenceError,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    ModelError,
    Normal,
    Weibull,
    fit,
)
from relib.loads import PulseProcess
from relib.probability.measurements import wild_values
from relib.probability.variable import as_variable
from relib_book.wind.speeds import GREAT_FALLS, WASHINGTON

FAMILIES = [Normal, Lognormal, Gumbel, Weibull, Gamma, Exponential, GEV]


def winds(size, seed=1):
    return np.random.default_rng(seed).gumbel(25, 3, size).round(1)


@pytest.mark.parametrize("family", [Normal, Lognormal, Gumbel, Weibull, Gamma])
@pytest.mark.parametrize("percent", [2.5, 10, 30])
def test_a_cov_in_per_cent_is_questioned(family, percent):
    with pytest.warns(RuntimeWarning, match=f"{percent} % is written {percent / 100}") as caught:
        doubted = family(mean=100, cov=percent)
    assert caught[0].filename == __file__
    assert doubted == family(mean=100, std=100 * percent)  # which raises no warning
    assert family(mean=100, cov=1).std == 100


@pytest.mark.parametrize(
    "variable",
    [
        Lognormal(mean=100, cov=0.3),
        GEV(location=40, scale=7, shape=0.1),
        Normal(mean=0, std=1).maximum_of(50),
        as_variable(stats.t(5)),
        PulseProcess(Normal(mean=1, std=0.3), 50, presence=0.5).maximum,
    ],
)
def test_a_probability_outside_0_to_1_is_refused(variable):
    for bad, named in [(98, "98"), (-0.05, "-0.05"), ([0.5, 95], "95"), (math.nan, "nan")]:
        with pytest.raises(ModelError, match=f"between 0 and 1, not {named}"):
            variable.ppf(bad)


def test_the_ends_of_a_range_are_quantiles():
    assert Lognormal(mean=1, cov=0.3).ppf([0, 1]).tolist() == [0, math.inf]


@pytest.mark.parametrize("family", [Normal, Gumbel])
@pytest.mark.parametrize("method", ["likelihood", "moments"])
@pytest.mark.parametrize("wild", [-9999, -99.9, -1, 0, 99.9, 287, 999.9, 32767])
def test_a_wild_value_is_named_with_its_place(family, method, wild):
    with pytest.warns(RuntimeWarning, match=re.escape(f"hold {wild} (value 8), far")):
        fit(np.insert(winds(40), 7, wild), family, method)


@pytest.mark.parametrize("family", FAMILIES)
@given(size=st.integers(5, 300), copies=st.integers(1, 50), seed=st.integers(0, 999))
def test_a_code_is_found_however_often_it_occurs(family, size, copies, seed):
    assert 999.9 in wild_values(np.append(winds(size, seed), [999.9] * copies), family)


def test_several_wild_values_do_not_hide_each_other():
    wild = [-9999, -999, 0, 999.9, 9999]
    assert sorted(wild_values(np.append(winds(40), wild), Gumbel)) == wild
    assert wild_values(np.array([31, -9999, 27]), Normal) == [-9999]


@pytest.mark.parametrize("method", ["likelihood", "moments"])
def test_a_gev_that_a_wild_value_defeats_names_it(method):
    with pytest.warns(RuntimeWarning), pytest.raises((ConvergenceError, ModelError)) as caught:
        fit([*winds(40), -9999], GEV, method)
    assert "-9999" in str(caught.value)
    assert "more values" not in str(caught.value)


@pytest.mark.parametrize(
    ("family", "parent"),
    [
        (Normal, stats.norm(2, 2)),
        (Lognormal, stats.lognorm(1.2, scale=30)),
        (Gumbel, stats.gumbel_r(25, 3)),
        (Weibull, stats.weibull_min(0.8, scale=30)),
        (Gamma, stats.gamma(1, scale=30)),
        (Exponential, stats.expon(scale=30)),
        (GEV, stats.genextreme(0.3, 25, 4)),
        (GEV, stats.genextreme(-0.3, 25, 4)),
    ],
)
def test_honest_records_seldom_raise_an_alarm(family, parent):
    rng = np.random.default_rng(1)
    records = [parent.rvs(size, random_state=rng) for size in [8, 20, 50, 200] * 100]
    for each in (records, map(np.ceil, records)):
        assert np.mean([bool(wild_values(record, family)) for record in each]) < 0.02


@pytest.mark.parametrize("family", FAMILIES)
def test_the_books_records_raise_none(family):
    for record in (GREAT_FALLS, WASHINGTON):
        assert wild_values(np.array(record, dtype=float), family) == []


@pytest.mark.parametrize("family", [Gumbel, GEV])
def test_too_many_values_to_be_annual_maxima(family):
    with pytest.warns(RuntimeWarning, match="1,001 values.*not annual maxima.*read_maxima"):
        fit(winds(1001), family, "moments")
    assert fit(winds(1000), family, "moments").data.size == 1000
    assert fit(winds(5000), Weibull, "moments").data.size == 5000


def test_anything_that_turns_into_an_array_is_fitted():
    class Maxima:
        def __array__(self, dtype=None, copy=None):
            return winds(40)

    assert fit(Maxima(), Gumbel).variable == fit(winds(40), Gumbel).variable
