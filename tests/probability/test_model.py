import copy
import itertools
import math
import operator
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N
from scipy import stats

from relib import Gumbel, Lognormal, Model, ModelError, Normal, Uniform, form
from relib.loads import PulseProcess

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
        (np.eye(3), "a row for each of a, b"),
        ([[4, 0.3], [0.3, 1]], "must be 1"),
        ([[1, 0], [0.3, 1]], "twice"),
    ],
)
def test_bad_correlation_is_named(correlation, named):
    with pytest.raises(ModelError, match=named):
        Model({"a": N(0, 1), "b": N(0, 1), "k": 2}, correlation=correlation)


@pytest.mark.parametrize(
    "bad",
    ["3", math.nan, stats.poisson(2), stats.norm, stats.norm(0, -1), stats.Binomial(n=3, p=0.5)],
)
def test_bad_variable_is_named(bad):
    with pytest.raises(ModelError, match="load"):
        Model({"a": N(0, 1), "load": bad})


def test_names_stay_text_in_html():
    assert "&lt;b&gt;" in Model({"<b>": N(0, 1)})._repr_html_()


class Labelled:
    """The parts of a pandas DataFrame that a model reads."""

    index = columns = ("S", "other", "R")

    def __array__(self, dtype=None, copy=None):
        return np.array([[1, 0, 0.3], [0, 1, 0], [0.3, 0, 1]])


@pytest.mark.parametrize(
    "correlation",
    [
        [[1, 0.3, 0], [0.3, 1, 0], [0, 0, 1]],
        Labelled(),
        {("R", "R"): 1, ("R", "S"): 0.3, ("S", "R"): 0.3, ("S", "S"): 1.0},
    ],
)
def test_the_usual_forms_of_a_correlation(correlation):
    model = Model({"R": N(300, 30), "k": 2, "S": N(200, 20), "other": N(0, 1)}, correlation)
    assert form(lambda R, S: R - S, model).beta == pytest.approx(100 / math.sqrt(940))


def test_a_correlation_cannot_be_edited_even_after_pickling():
    model = Model({"R": N(300, 30), "S": N(200, 20)}, {("R", "S"): 0.3})
    for each in (model, pickle.loads(pickle.dumps(model))):
        with pytest.raises(TypeError, match="new Model"):
            each.correlation["R", "S"] = -0.8
        with pytest.raises(TypeError, match="new Model"):
            each.variables.update(R=WIDE)
        assert each.correlation == {("R", "S"): 0.3}


EDITS = [
    lambda table, key: operator.setitem(table, "c", 1),
    lambda table, key: operator.setitem(table, key, 1),
    lambda table, key: operator.delitem(table, key),
    lambda table, key: operator.ior(table, {"c": 1}),
    lambda table, key: table.update(c=1),
    lambda table, key: table.setdefault("c", 1),
    lambda table, key: table.pop(key),
    lambda table, key: table.popitem(),
    lambda table, key: table.clear(),
]


@pytest.mark.parametrize(
    "again", [lambda m: m, copy.copy, copy.deepcopy, lambda m: pickle.loads(pickle.dumps(m))]
)
def test_no_part_of_a_model_or_of_its_copy_can_be_edited(again):
    model = again(Model({"R": N(25, 3), "S": N(10, 4), "U": Uniform(lower=0, upper=1), "k": 1}))
    for table, key in [(model.variables, "R"), (model.correlation, "R")]:
        for change in EDITS:
            with pytest.raises(TypeError, match="new Model"):
                change(table, key)
    R, _, U = model.variables.values()
    for owner, name in [(model, "variables"), (R, "mean"), (U, "upper")]:
        with pytest.raises(AttributeError):
            setattr(owner, name, 2)
    with pytest.raises(ValueError, match="read-only"):
        model.cholesky[1, 0] = 0.5
    assert form(lambda R, S, k: k * R - S, model).beta == pytest.approx(3)
    advised = Model(model.variables | model.constants | {"k": 2}, model.correlation)
    assert form(lambda R, S, k: k * R - S, advised).beta == pytest.approx(40 / math.hypot(6, 4))


def test_correlation_with_a_load_that_is_mostly_absent():
    load = PulseProcess(N(1, 0.3), 50, presence=0.02).point_in_time
    model = Model({"a": N(0, 1), "b": load, "c": load}, {("a", "b"): 0.25, ("b", "c"): 0.1})
    sampled = np.corrcoef(list(model.sample(10**6, seed=1).values()))
    assert sampled[[0, 1], [1, 2]] == pytest.approx([0.25, 0.1], abs=0.008)


@pytest.mark.parametrize(
    ("distribution", "below_one"),
    [
        (stats.Normal(mu=4, sigma=1), stats.norm.cdf(-3)),
        (stats.truncate(stats.Normal(), 0, 2), stats.truncnorm(0, 2).cdf(1)),
        (stats.Mixture([stats.Normal(), stats.Normal(mu=3)]), stats.norm.cdf([1, -2]).mean()),
        (stats.rv_histogram(([1, 3], [0, 2, 4])), 0.125),
    ],
)
def test_scipys_other_kinds_of_distribution(distribution, below_one):
    assert form(lambda X: X - 1, Model({"X": distribution})).pf == pytest.approx(below_one, 1e-5)


@pytest.mark.parametrize("call", [lambda: Normal(300, 30), lambda: Normal(mu=300, sigma=30)])
def test_a_wrong_call_is_shown_the_right_one(call):
    with pytest.raises(ModelError, match=r"^Normal .*Normal\(mean=\.\.\., std=\.\.\.\)$"):
        call()
