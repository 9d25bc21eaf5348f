import json
from functools import partial

import numpy as np
import pytest
from problems import N, standard

import relib
from relib import Model, ModelError, form, monte_carlo

CORES = Model({"f1": N(30, 5), "f2": N(30, 5), "f3": N(30, 5), "S": N(18, 2)})
MARGIN = {"R": N(300, 30), "S": N(200, 20)}
METHODS = [
    form,
    relib.sorm,
    relib.mean_value_index,
    partial(monte_carlo, samples=1000, seed=1),
    partial(relib.importance_sampling, samples=1000, seed=1),
    partial(relib.subset_simulation, seed=1),
    partial(relib.analyse, max_calls=5000, seed=1),
]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("reduce", [np.mean, np.min, np.max, np.sum, np.linalg.norm])
def test_mixing_the_points_of_a_batch_is_refused(method, reduce):
    with pytest.raises(ModelError, match="axis.*vectorized=False"):
        method(lambda f1, f2, f3, S: reduce([f1, f2, f3]) - S, CORES)


def test_either_remedy_gives_the_right_index():
    def g(f1, f2, f3, S):
        return np.mean([f1, f2, f3], axis=0) - S

    for vectorized in (True, False):
        assert form(g, CORES, vectorized=vectorized).beta == pytest.approx(3.417, abs=1e-3)


def test_mixing_in_a_mode_that_governs_only_near_failure():
    with pytest.raises(ModelError, match="mixes"):
        monte_carlo(lambda f1, f2, S: np.minimum(1, np.mean([f1, f2]) - S - 7), CORES, seed=1)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["fresh", "seeded", "single precision"])
def test_noise_and_rounding_are_not_mixing(method, kind):
    rng = np.random.default_rng(1)

    def g(U1, U2):
        if kind == "single precision":
            return 2 - np.column_stack([U1, U2]).astype("f") @ np.array([0.6, 0.8], "f")
        source = rng if kind == "fresh" else np.random.default_rng(1)
        return 2 - 0.6 * U1 - 0.8 * U2 + 0.002 * source.standard_normal(len(U1))

    result = method(g, standard(2))
    assert getattr(result, "beta", result) == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize("name", ["wind", "WIND", "wind_", "winds"])
def test_a_default_that_hides_a_misspelling(name):
    with pytest.warns(RuntimeWarning, match=f"'Wind'.*'{name}'") as caught:
        form(lambda R, S, Wind=0: R - S - Wind, Model({**MARGIN, name: N(40, 20)}))
    assert caught[0].filename == __file__


def test_an_unrelated_default_is_left_alone():
    model = Model({**MARGIN, "wind": N(40, 20)})
    assert form(lambda R, S, factor=1: factor * R - S, model).beta == pytest.approx(2.7735, 1e-4)


def test_a_name_set_by_both_partial_and_the_model():
    def g(z, R, S):
        return z * R - S

    model = Model({**MARGIN, "z": 1})
    with pytest.warns(RuntimeWarning, match="'z'.*the model wins"):
        assert form(partial(g, z=1.5), model).beta == pytest.approx(2.7735, 1e-4)
    with pytest.warns(RuntimeWarning, match="'z'.*the partial wins"):
        assert form(partial(g, 1.5), model).beta == pytest.approx(250 / np.hypot(45, 20))
    form(partial(g, z=1), model)


@pytest.mark.parametrize("wrap", [lambda x: [x], lambda x: np.array([x]), np.array])
def test_a_float_in_a_list(wrap):
    assert form(lambda U1: wrap(3 - U1), standard(1), vectorized=False).beta == pytest.approx(3)


def test_the_micro_sign():
    model = Model({"\N{MICRO SIGN}": N(0.6, 0.1)})
    result = form(lambda μ: μ - 0.3, model)
    assert (result.beta, result.alpha["\N{MICRO SIGN}"]) == pytest.approx((3, -1))


def test_an_integer_constant_stays_an_integer():
    model = Model({"R": N(1, 0.1), "n": 3})
    assert form(lambda R, n: sum(R for _ in range(n)) - 2.4, model).beta == pytest.approx(2)


def test_arrays_are_not_blamed_for_another_fault():
    with pytest.raises(ModelError, match="could not convert") as caught:
        form(lambda U1: U1 - float("three"), standard(1))
    assert "vectorized" not in str(caught.value)


@pytest.mark.parametrize("method", [m for m in METHODS if m is not relib.mean_value_index])
def test_results_become_plain_json(method):
    result = method(lambda U1: 5 - U1, standard(2))
    plain = result.to_dict()
    assert json.loads(json.dumps(plain, allow_nan=False)) == plain
    assert (plain["pf"], plain["calls"]) == (result.pf, result.calls)
    assert "beta" in plain


@pytest.mark.parametrize("vectorized", [True, False])
def test_a_masked_value_is_undefined(vectorized):
    model = Model({"R": N(25, 3), "S": N(10, 4)})
    with pytest.raises(ModelError, match=r"NaN \(undefined\) at R = .*, S = -"):
        relib.monte_carlo(
            lambda R, S: np.ma.log(R / S), model, samples=2000, seed=1, vectorized=vectorized
        )
