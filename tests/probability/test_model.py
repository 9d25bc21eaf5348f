import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N
from scipy import stats

from relib import Gumbel, Lognormal, Model, ModelError, Uniform

WIDE = Lognormal(mean=1, std=1)


@given(rho=st.floats(-0.45, 0.95))
def test_nataf_matches_the_lognormal_closed_form(rho):
    model = Model({"a": WIDE, "b": WIDE}, correlation={("a", "b"): rho})
    assert model.cholesky[1, 0] == pytest.approx(math.log1p(rho) / math.log(2), abs=1e-7)


def test_samples_have_the_stated_correlation():
    variables = {"a": Gumbel(mean=5, std=2), "b": Uniform(lower=0, upper=1), "c": stats.gamma(3)}
    model = Model(variables, correlation={("a", "b"): 0.6, ("c", "a"): -0.4})
    sampled = np.corrcoef(list(model.sample(200_000, seed=1).values()))
    assert sampled[[0, 0, 1], [1, 2, 2]] == pytest.approx([0.6, -0.4, 0], abs=0.01)


@given(u=st.tuples(st.floats(-6, 6), st.floats(-6, 6)))
def test_round_trip(u):
    model = Model({"a": WIDE, "k": 3, "b": Gumbel(mean=5, std=2)}, correlation={("a", "b"): 0.5})
    assert model.to_standard(model.to_physical(u)) == pytest.approx(u, abs=1e-8)


def test_unattainable_correlation_names_the_pair_and_the_bound():
    with pytest.raises(ModelError, match=r"a and b.*-0\.5 to"):
        Model({"a": WIDE, "b": WIDE}, correlation={("a", "b"): -0.7})


def test_correlations_that_cannot_hold_together():
    pairs = dict.fromkeys(itertools.combinations("abc", 2), -0.4)
    with pytest.raises(ModelError, match="not positive definite"):
        Model(dict.fromkeys("abc", WIDE), correlation=pairs)


@pytest.mark.parametrize(
    ("correlation", "named"),
    [
        ({("a", "z"): 0.1}, "'z'"),
        ({("a", "k"): 0.1}, "constant"),
        ({("a", "a"): 0.1}, "different"),
        ({("a", "b"): 1.2}, "between"),
        ({("a", "b"): math.nan}, "finite"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        (np.eye(2), "map pairs"),
    ],
)
def test_bad_correlation_is_named(correlation, named):
    with pytest.raises(ModelError, match=named):
        Model({"a": N(0, 1), "b": N(0, 1), "k": 2}, correlation=correlation)


@pytest.mark.parametrize("bad", ["3", math.nan, stats.poisson(2), stats.norm, stats.norm(0, -1)])
def test_bad_variable_is_named(bad):
    with pytest.raises(ModelError, match="load"):
        Model({"a": N(0, 1), "load": bad})


def test_names_stay_text_in_html():
    assert "&lt;b&gt;" in Model({"<b>": N(0, 1)})._repr_html_()
