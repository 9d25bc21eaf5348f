import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relib import (
    ConvergenceError,
    Gumbel,
    Lognormal,
    Model,
    ModelError,
    Normal,
    Uniform,
    design,
    form,
    partial_factors,
)
from relib_book.sizing.examples import COLUMN, column

PAIR = {"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)}  # β = 3 for R − S


def tie(R, S, A):
    return A * R - S


@settings(max_examples=40)
@given(
    beta=st.floats(-1, 6),
    rho=st.floats(-0.5, 0.8),
    unit=st.integers(-9, 9),
    wrong=st.floats(-6, 6),
    power=st.sampled_from([1, 3, -2]),
)
def test_correlated_lognormals_in_any_unit_from_a_rough_start(beta, rho, unit, wrong, power):
    r, s = math.log1p(0.1**2), math.log1p(0.3**2)
    spread = math.sqrt(r + s - 2 * math.log1p(rho * 0.1 * 0.3))
    exact = (10.0**unit * math.exp(beta * spread + (r - s) / 2)) ** (1 / power)
    variables = {"R": Lognormal(mean=1, cov=0.1), "S": Lognormal(mean=10.0**unit, cov=0.3)}
    model = Model({**variables, "d": exact * 10**wrong}, {("R", "S"): rho})
    found = design(lambda R, S, d: d**power * R - S, model, "d", beta=beta)
    assert found.value == pytest.approx(exact, rel=1e-5)
    assert found.form.beta == pytest.approx(beta, abs=1e-5)
    assert found.model.constants["d"] == found.value


@pytest.mark.parametrize("start", [1e-4, 1, 1e4])
def test_bounded_variables_fail_always_or_never_at_most_sizes(start):
    variables = {"R": Uniform(lower=20, upper=30), "S": Uniform(lower=50, upper=70)}
    found = design(tie, Model({**variables, "A": start}), "A", beta=2.5)
    # The design point is on the diagonal, at the same fractile from each end.
    p = 0.5 * math.erfc(2.5 / 2)
    assert found.value == pytest.approx((70 - 20 * p) / (20 + 10 * p), rel=1e-3)


@pytest.mark.parametrize(("start", "beta", "exact"), [(0, 4, 5), (-100, 2, -5)])
def test_a_start_of_zero_or_below(start, beta, exact):
    found = design(lambda R, S, c: R - S + c, Model({**PAIR, "c": start}), "c", beta=beta)
    assert found.value == pytest.approx(exact)


def test_a_narrow_peak_between_two_strides():
    found = design(lambda R, S, c: R - S - abs(c - 500), Model({**PAIR, "c": 1}), "c", beta=2)
    assert abs(found.value - 500) == pytest.approx(5)


def test_a_start_at_which_g_is_undefined():
    model = Model({**PAIR, "c": 1})
    found = design(lambda R, S, c: R - S + np.sqrt(c - 300), model, "c", beta=3.2)
    assert found.value == pytest.approx(301)


def test_a_normal_strength_caps_beta():
    with pytest.raises(ConvergenceError, match=r"no positive value of A.*nearest was β = 8\.333"):
        design(tie, Model({**PAIR, "A": 1}), "A", beta=9)


def test_a_jump_across_the_target_is_no_design():
    with pytest.raises(ConvergenceError, match="nearest was β = 3,"):
        design(lambda R, S, A: np.ceil(A) * R - S, Model({**PAIR, "A": 0.5}), "A", beta=3.8)


@pytest.mark.parametrize(
    ("g", "name", "beta", "message"),
    [
        (tie, "R", 3, "constants are: A"),
        (tie, "A", math.nan, "finite"),
        (lambda R, S: R - S, "A", 3, "does not take"),
        (lambda R, S, A: A * max(R, 0) - S, "A", 3, "vectorized=False"),
    ],
)
def test_bad_designs_are_refused(g, name, beta, message):
    with pytest.raises(ModelError, match=message):
        design(g, Model({**PAIR, "A": 1}), name, beta=beta)


@settings(max_examples=10)
@given(beta=st.floats(1.5, 3.5), low=st.floats(0.01, 0.5), high=st.floats(0.5, 0.99))
def test_factored_values_put_the_column_on_its_limit(beta, low, high):
    found = design(column, COLUMN, "a", beta=beta)
    fractiles = {"M1": high, "M2": high, "P": high, "Y": low}
    factors = partial_factors(found.form, COLUMN, fractiles)
    values = {
        name: COLUMN.variables[name].ppf(p) * factors[name] ** (-1 if name == "Y" else 1)
        for name, p in fractiles.items()
    }
    assert column(**values, **found.model.constants) == pytest.approx(0, abs=1e-6)


def test_a_load_is_a_load_whatever_its_sign_convention():
    model = Model({**PAIR, "S": Normal(mean=-10, std=4)})
    factors = partial_factors(form(lambda R, S: R + S, model), model, {"S": 0.5, "R": 0.5})
    assert factors == pytest.approx({"S": 1.96, "R": 25 / 19.6})


@pytest.mark.parametrize(
    ("fractiles", "message"),
    [
        ({"R": 5}, "below 1"),
        ({"A": 0.5}, "a constant"),
        ({"X": 0.5}, "not in the model"),
        ({"T": 0.5}, "no effect"),
        ({"S": 0.001}, "no positive factor"),
        ([0.05], "must map"),
    ],
)
def test_bad_fractiles_are_refused(fractiles, message):
    model = Model({**PAIR, "T": Normal(mean=1, std=1), "A": 1})
    with pytest.raises(ModelError, match=message):
        partial_factors(form(tie, model), model, fractiles)


def test_a_result_of_another_model_is_refused():
    result = form(lambda R, S: R - S, Model(PAIR))
    with pytest.raises(ModelError, match="other random variables"):
        partial_factors(result, Model({**PAIR, "S": Gumbel(mean=10, std=4)}), {"R": 0.05})


@pytest.mark.parametrize("target", [3.02, 3.4])
def test_a_target_that_beta_jumps_across_is_refused(target):
    model = Model({"U": Normal(mean=0, std=1), "size": 1.0})
    with pytest.raises(ConvergenceError, match=r"nearest was β = 3\b"):
        design(lambda U, size: (3 if size < 2 else 4) - U, model, "size", beta=target)


@pytest.mark.parametrize("start", [1, 30, 100, 1000])
@pytest.mark.parametrize("unit", [1, 1e-6])
def test_the_governing_one_of_two_margins_sets_the_size(start, unit):
    def yielding(fy, P, d):
        return unit * (fy * d**2 - P)

    def both(fy, E, P, d):
        return np.minimum(yielding(fy, P, d), 1 - P / (9.87 * E * d**4 / 12 / 2000**2))

    steel = {"fy": Lognormal(mean=300, std=75), "E": Lognormal(mean=2e5, std=6e3)}
    model = Model(steel | {"P": Normal(mean=5e5, std=2.5e4), "d": start})
    alone = design(yielding, model, "d", beta=3.8).value
    assert design(both, model, "d", beta=3.8).value == pytest.approx(alone, rel=1e-5)


@given(shift=st.floats(-1.5, 1.5), scale=st.sampled_from([1e-4, 1, 1e4]), n=st.integers(2, 12))
def test_a_margin_on_another_scale_is_not_overlooked(shift, scale, n):
    def g(size, **u):
        return np.minimum(size - u["U0"], scale * (size + shift - sum(u.values()) / n**0.5))

    model = Model({f"U{i}": Normal(mean=0, std=1) for i in range(n)} | {"size": 1.0})
    assert design(g, model, "size", beta=3.5).value == pytest.approx(3.5 - min(shift, 0), abs=0.01)
