import json
import math
import pickle
import re
import warnings
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import N, standard
from scipy.integrate import quad
from scipy.stats import binom, norm

import relib
from relib import ConvergenceError, Gumbel, Lognormal, Model, ModelError, Uniform, Weibull, system
from relib.methods._numerics import half_spaces
from relib_book.systems.examples import equicorrelated


def close(value, rel=3e-4):
    return pytest.approx(value, rel=rel, abs=0)


def planes(normals, betas):
    def mode(normal, beta):
        return lambda **u: beta - sum(a * u[f"U{i + 1}"] for i, a in enumerate(normal) if a)

    modes = {f"m{i}": mode(*pair) for i, pair in enumerate(zip(normals, betas, strict=True))}
    return modes, standard(len(normals[0]))


def alike(beta, rho, n):
    return planes(np.c_[np.full(n, rho**0.5), (1 - rho) ** 0.5 * np.eye(n)], [beta] * n)


def in_a_plane(angles, betas, cuts):
    """Exact Pf in two variables: along each ray, add up the stretches that fail."""
    theta = (np.arange(40_000) + 0.5) * 2 * np.pi / 40_000
    cosines = np.cos(theta[:, None] - angles)
    crossings = np.sort((betas / cosines).clip(0, 50), axis=1)
    ends = np.pad(crossings, ((0, 0), (1, 1)), constant_values=(0, 50))
    beyond = (ends[:, 1:] + ends[:, :-1])[..., None] / 2 * cosines[:, None] >= betas
    failed = np.any([beyond[..., list(cut)].all(axis=-1) for cut in cuts], axis=0)
    return (failed * -np.diff(np.exp(-(ends**2) / 2))).sum(axis=1).mean()


def test_five_equicorrelated_margins():
    modes, model = alike(3, 0.5, 5)
    assert system(modes, model).pf == close(6.0606e-3, 1e-4)
    assert system(modes, model, [modes]).pf == close(1.8992e-6, 1e-4)


@pytest.mark.parametrize("beta", [-1, 2, 8, 15])
@pytest.mark.parametrize("rho", [0, 0.3, 0.99])
def test_series_and_parallel_into_the_far_tail(beta, rho):
    modes, model = alike(beta, rho, 4)
    for cuts, exact in zip((None, [modes]), equicorrelated(beta, rho, 4), strict=True):
        found = system(modes, model, cuts)
        assert found.pf == close(exact)
        assert found.bounds[0] * (1 - 1e-6) <= exact <= found.bounds[1] * (1 + 1e-6)
        assert norm.sf(found.beta) == close(exact)


def test_a_hundred_elements():
    assert system(*alike(2.883, 0.9691, 100)).pf == close(6.687e-3, 5e-3)


def test_three_out_of_six():
    def fails(common):
        return norm.pdf(common) * binom.sf(2, 6, norm.sf((5 - 0.6 * common) / 0.8))

    modes, model = alike(5, 0.36, 6)
    exact = quad(fails, 0, 12, epsabs=0)[0]
    assert system(modes, model, combinations(modes, 3)).pf == close(exact, 1e-3)


@given(seed=st.integers(0, 10**6), scale=st.sampled_from([1, 3, 7]))
def test_more_modes_than_variables(seed, scale):
    rng = np.random.default_rng(seed)
    angles, betas = rng.uniform(0, 2.5, 6), scale * rng.uniform(-0.2, 1, 6)
    cuts = [rng.choice(6, rng.integers(1, 4), replace=False) for _ in range(rng.integers(1, 5))]
    modes, model = planes(np.c_[np.cos(angles), np.sin(angles)], betas)
    found = system(modes, model, [[f"m{i}" for i in cut] for cut in cuts])
    assert found.pf == close(in_a_plane(angles, betas, cuts), 2e-3)


def test_repeated_and_opposite_modes():
    modes, model = planes([[1], [1], [-1], [-1]], [6, 6, 6.2, -7])
    assert system(modes, model, [["m0"], ["m1"], ["m2"]]).pf == close(norm.sf(6) + norm.sf(6.2))
    assert system(modes, model, [["m0", "m1"]]).pf == close(norm.sf(6))
    assert system(modes, model, [["m0", "m3"]]).pf == close(norm.sf(6) - norm.sf(7))
    with pytest.warns(RuntimeWarning, match="no chance of failure"):
        never = system(modes, model, [["m0", "m2"]])
    assert (never.pf, never.beta) == (0, math.inf)


def test_the_result_repeats_and_keeps_only_minimal_cut_sets():
    modes, model = alike(3, 0.5, 4)
    first = system(modes, model, [["m0", "m1"], ["m2", "m3"]])
    again = system(modes, model, [("m1", "m0"), {"m2", "m3"}, ["m0", "m1", "m2"], ["m0", "m1"]])
    assert (again.pf, again.cut_sets) == (first.pf, (("m0", "m1"), ("m2", "m3")))
    assert first.correlation == pytest.approx(0.5 + 0.5 * np.eye(4))
    assert json.loads(json.dumps(first.to_dict()))["components"]["m0"]["beta"] == close(3)
    assert "m3" in repr(first)


def test_an_unfinished_integration_says_so(monkeypatch):
    monkeypatch.setattr(half_spaces, "MAX_WORK", -1)
    modes, model = alike(3, 0.97, 20)
    with pytest.warns(RuntimeWarning, match="standard error"):
        system(modes, model, [[f"m{i}", f"m{i + 1}"] for i in range(0, 20, 2)])


def in_pascals(A, S, k):
    return 1e6 * (k * A - S)


def in_ratio(B, S):
    return 1 - S / B


BARS = Model({"A": N(12.5, 1.5), "B": N(25, 3), "S": N(15, 4), "k": 2})


@pytest.mark.parametrize("cuts", [None, [["a", "b"]]])
def test_the_limit_state_can_be_simulated(cuts):
    found = system({"a": in_pascals, "b": in_ratio}, BARS, cuts)
    g = pickle.loads(pickle.dumps(found.limit_state))
    simulated = relib.monte_carlo(g, BARS, samples=400_000, seed=1)
    assert found.pf == close(simulated.pf, 4 * simulated.cov)
    assert 1 < g(A=12.5, B=25, S=15) < 3  # in standard deviations, whatever the units
    with pytest.raises(ModelError, match="needs a value for 'B'"):
        g(A=1, S=1)


def test_modes_that_take_only_floats():
    modes = {"a": lambda A, S: math.fsum([A, A, -S]), "b": in_ratio}
    with pytest.raises(ModelError, match=r"mode 'a'.*vectorized=False"):
        system(modes, BARS)
    found = system(modes, BARS, vectorized=False)
    simulated = relib.monte_carlo(found.limit_state, BARS, samples=5000, seed=1, vectorized=False)
    assert found.pf == close(simulated.pf, 4 * simulated.cov)


@pytest.mark.parametrize(
    ("modes", "cuts", "message"),
    [
        ([in_ratio], None, "must map names"),
        ({}, None, "must map names"),
        ({"b": 3.0}, None, "mode 'b' must be a function"),
        ({"b": lambda Q: Q}, None, "mode 'b' asks for 'Q'"),
        ({"b": in_ratio}, ["b"], "list of non-empty lists"),
        ({"b": in_ratio}, [], "list of non-empty lists"),
        ({"b": in_ratio}, [[]], "list of non-empty lists"),
        ({"b": in_ratio}, 2, "list of non-empty lists"),
        ({"b": in_ratio}, [["b", "c"]], "names 'c'"),
    ],
)
def test_bad_input_is_named(modes, cuts, message):
    with pytest.raises(ModelError, match=message):
        system(modes, BARS, cuts)


def test_a_mode_without_a_design_point_is_named():
    with pytest.raises(ConvergenceError, match="mode 'jump'"):
        system({"b": in_ratio, "jump": lambda A: np.where(A < 8, -1.0, 1.0)}, BARS)


BOUNDED = Model({"R": Uniform(lower=8, upper=12), "S": Uniform(lower=2, upper=6), "Q": N(4, 2)})
FIXED = {"never": lambda R, S: R - S, "always": lambda R, S: S - R, "q": lambda R, Q: R - Q}


@pytest.mark.parametrize(
    ("cuts", "expected"),
    [
        ([["never"], ["q"]], "q"),
        ([["always", "q"]], "q"),
        ([["never", "q"]], 0),
        ([["always"], ["q"]], 1),
    ],
)
def test_a_mode_that_cannot_fail_or_must(cuts, expected):
    found = system(FIXED, BOUNDED, cuts)
    assert found.pf == close(relib.form(FIXED["q"], BOUNDED).pf if expected == "q" else expected)
    assert "'never', so it counts as unable to fail" in repr(found)
    assert "'always', so it counts as certain to fail" in repr(found)


def test_a_rare_mode_that_form_cannot_find_is_not_taken_for_safe():
    with pytest.raises(ConvergenceError, match="mode 'rare'"):
        system({"rare": lambda U1, U2: np.where(U1 * U2 > 20, -1.0, 1.0)}, standard(2))


def members(count, strength, load):
    """Modes Rᵢ − S in parallel, and their exact pf by one integral over the load."""

    def mode(name):
        return lambda S, **R: R[name] - S

    names = [f"R{i}" for i in range(count)]
    z = np.linspace(-8, 12, 20_001)
    exact = np.trapezoid(norm.pdf(z) * strength.cdf(load.from_standard(z)) ** count, z)
    model = Model(dict.fromkeys(names, strength) | {"S": load})
    return {name: mode(name) for name in names}, model, exact


@pytest.mark.parametrize("count", [2, 4, 7])
@pytest.mark.parametrize(
    ("strength", "load"),
    [
        (Weibull(mean=250, cov=0.2), Gumbel(mean=130, cov=0.1)),
        (Lognormal(mean=250, cov=0.2), Gumbel(mean=110, cov=0.2)),
        (Weibull(mean=250, cov=0.1), N(130, 20)),
    ],
)
def test_curved_modes_in_parallel_are_right_or_say_what_is(count, strength, load):
    modes, model, exact = members(count, strength, load)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        found = system(modes, model, [modes])
    assert found.pf == close(exact, 0.5 if warned else 0.25)
    assert found.bounds[0] <= exact <= found.bounds[1]
    simulated, high = re.search(r"simulation gives (\S+), .*? to (\S+)\.", found.notes[0]).groups()
    assert abs(math.log(float(simulated) / exact)) < 2 * math.log(float(high) / float(simulated))


def test_first_order_that_is_poor_at_the_joint_design_point_warns():
    modes = {"a": lambda U1, U3: 2 - U1 + U3**2, "b": lambda U2, U3: 2 - U2 + U3**2}
    with pytest.warns(RuntimeWarning, match="is poor"):
        system(modes, standard(3), [modes])
    assert "may lie outside" in system(modes, standard(3), [modes], check_calls=0).notes[0]


def test_only_a_curved_mode_earns_a_note():
    assert system(*alike(3, 0.5, 3)).notes == ()
    assert "curved" in system({"a": lambda U1, U2: 3 - U1 - 0.1 * U2**2}, standard(2)).notes[0]


def test_the_module_keeps_its_name():
    from relib.methods.system import series_system

    assert relib.methods.system.series_system is series_system
