import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import FOOTING, N, footing, standard
from scipy import stats

import relib
from relib import ConvergenceError, Model, ModelError, form, mean_value_index
from relib.methods._limit_state import noise
from relib_book.simulation.benchmarks import PROBLEMS

MARGIN = Model({"R": N(25, 3), "S": N(10, 4)})
HARD = {
    "negative": (lambda R, S: R - S, Model({"R": N(10, 3), "S": N(15, 4)}), -1),
    "on the surface": (lambda R, S: R - S - 15, MARGIN, 0),
    "cubed": (lambda R, S: R**3 - S**3, MARGIN, 3),
    "reordered": (lambda R, S: R - S, Model({"S": N(10, 4), "R": N(25, 3)}), 3),
    "zero mean": (lambda R, S: R - S, Model({"R": N(15, 3), "S": N(0, 4)}), 3),
    "large units": (lambda E: E - 1.5e11, Model({"E": N(2.1e11, 2e10)}), 3),
    "cycling": (lambda a, b: a**4 + 2 * b**4 - 20, Model({"a": N(10, 5), "b": N(10, 5)}), 2.365454),
    "undefined beyond": (lambda X: np.sqrt(X) - 0.1, Model({"X": N(4, 1)}), 3.99),
    "saddle at the start": (lambda U1, U2: 4 - U1 * U2, standard(2), 2.828427),
    "summit at the start": (lambda U1: 4 - U1**2, standard(1), 2),
    "plateau at the start": (lambda U1: np.minimum(1, 3 - U1), standard(1), 3),
    "false design point": (lambda U1, U2: 3 - U1 - U2**2 / 2, standard(2), math.sqrt(5)),
    "far tail": (lambda X: 800 - X, Model({"X": relib.Gumbel(mean=100, std=20)}), 9.199660),
    "lognormal": (lambda X: X - 40, Model({"X": relib.Lognormal(mean=100, std=30)}), 2.974522),
    "scipy and constant": (lambda R, S: R - S, Model({"R": stats.norm(25, 5), "S": 10}), 3),
    "very safe": (lambda U1: 100 - U1, standard(1), 100),
}


@pytest.mark.parametrize("scheme", ["forward", "central"])
@pytest.mark.parametrize("case", HARD)
def test_hard_cases(case, scheme):
    g, model, beta = HARD[case]
    result = form(g, model, gradient=scheme)
    assert result.beta == pytest.approx(beta, abs=2e-6)
    assert result.pf == pytest.approx(stats.norm.sf(beta), rel=1e-4, abs=0)
    assert sum(a**2 for a in result.alpha.values()) == pytest.approx(1)


@given(
    slopes=st.lists(st.floats(0.1, 10), min_size=3, max_size=3),
    rho=st.floats(-0.9, 0.9),
    margin=st.floats(-20, 20),
    scale=st.sampled_from([1e-9, 1, 1e9]),
)
def test_linear_normal_closed_form(slopes, rho, margin, scale):
    model = Model({"a": N(0, 1), "b": N(0, 2), "c": N(0, 3)}, correlation={("a", "c"): rho})
    p, q, r = slopes
    std = math.sqrt(p**2 + 4 * q**2 + 9 * r**2 + 6 * rho * p * r)

    def g(a, b, c):
        return scale * (margin - p * a - q * b - r * c)

    assert form(g, model).beta == pytest.approx(margin / std, abs=1e-6)
    assert mean_value_index(g, model) == pytest.approx(margin / std, abs=1e-6)


def test_unused_variables_and_constants_have_no_sensitivity():
    model = Model({"A": N(1, 1), "k": 2, **MARGIN.variables}, correlation={("A", "S"): 0.5})
    result = form(lambda R, S: R - S, model)
    assert result.alpha == pytest.approx({"A": 0, "k": 0, "R": -0.6, "S": 0.8}, abs=1e-6)
    assert result.design_point["k"] == 2


@pytest.mark.parametrize(
    "gradient", [lambda R, S: {"R": 1 / R, "S": -1 / S}, lambda R, S: [1 / R, -1 / S]]
)
def test_given_gradient_through_correlated_lognormals(gradient):
    variables = {"R": relib.Lognormal(mean=3, cov=0.2), "S": relib.Lognormal(mean=1, cov=0.2)}
    model = Model(variables, correlation={("R", "S"): 0.4})
    exact = math.log(3) / math.sqrt(2 * math.log(1.04) - 2 * math.log(1 + 0.4 * 0.04))
    result = form(lambda R, S: np.log(R / S), model, gradient=gradient)
    assert result.beta == pytest.approx(exact)
    assert result.calls < form(lambda R, S: np.log(R / S), model).calls


def test_a_longer_step_copes_with_a_rounded_limit_state():
    result = form(lambda R, S: np.round(R - S, 4), MARGIN, step=0.01, tolerance=1e-4)
    assert result.beta == pytest.approx(3, abs=1e-3)


def test_start_chooses_between_two_design_points():
    problem = PROBLEMS["RP75"]
    for sign in (1, -1):
        point = form(problem.g, problem.model, start={"x1": sign, "x2": sign}).design_point
        assert point["x1"] == pytest.approx(sign * math.sqrt(3), abs=1e-3)


def test_floats_only_limit_state_backs_off_too():
    result = form(lambda X: math.sqrt(X) - 0.1, Model({"X": N(4, 1)}), vectorized=False)
    assert result.beta == pytest.approx(3.99)


def test_calls_and_history():
    seen = []

    def g(R, S):
        seen.extend(R)
        return R**3 - S**3

    result = form(g, MARGIN)
    assert result.calls == len(seen)
    assert result.history[0].g == 25**3 - 10**3
    assert result.history[-1].beta == result.beta


def test_a_structure_that_cannot_fail():
    model = Model({"R": relib.Uniform(lower=5, upper=6), "S": relib.Uniform(lower=1, upper=2)})
    with pytest.raises(ConvergenceError, match="no failure point was found") as caught:
        form(lambda R, S: R - S, model)
    assert len(pickle.loads(pickle.dumps(caught.value)).history) == len(caught.value.history) > 0


def test_an_unfinished_search_is_never_returned():
    with pytest.raises(ConvergenceError, match="all 3 iterations"):
        form(*HARD["cycling"][:2], max_iterations=3)


@pytest.mark.parametrize(
    ("g", "options", "named"),
    [
        (lambda R, T: R - T, {}, "'T'"),
        (lambda R, S: R < S, {}, "bool"),
        (lambda R, S: None, {}, "None"),
        (lambda R, S: R - S, {"step": 0}, "step"),
        (lambda R, S: R - S, {"gradient": "backward"}, "backward"),
        (lambda R, S: R - S, {"gradient": lambda R: {"R": 1}}, "'S'"),
        (lambda R, S: R - S, {"start": {"Q": 1}}, "'Q'"),
    ],
)
def test_bad_input_is_named(g, options, named):
    with pytest.raises(ModelError, match=named):
        form(g, MARGIN, **options)


def test_a_variable_that_saturates_does_not_make_the_search_cycle():
    model = Model({"a": N(0.6, 0.29), "b": relib.Uniform(lower=0.7, upper=2.1)})
    u = np.linspace(0, 5, 50001)
    exact = np.hypot(u, (7.8 - 0.6 - model.variables["b"].from_standard(u)) / 0.29).min()
    assert form(lambda a, b: 7.8 - a - b, model).beta == pytest.approx(exact, abs=1e-5)


@pytest.mark.parametrize("figures", range(4, 12))
def test_a_solvers_printout_needs_no_options(figures):
    result = form(footing(figures), FOOTING)
    assert result.beta == pytest.approx(4.412, abs=2e-3)
    assert result.calls < 200
    assert mean_value_index(footing(figures), FOOTING) == pytest.approx(3.511, abs=5e-3)


@given(angle=st.floats(0, 6.28), decimals=st.integers(2, 10), beta=st.floats(-2, 5))
def test_a_rounded_plane_in_any_direction(angle, decimals, beta):
    def g(U1, U2):
        return np.round(beta - math.cos(angle) * U1 - math.sin(angle) * U2, decimals)

    assert form(g, standard(2)).beta == pytest.approx(beta, abs=1e-3 + 2 * 10.0**-decimals)


@pytest.mark.parametrize("noise", [1e-9, 1e-6, 1e-3])
def test_random_noise(noise):
    rng = np.random.default_rng(1)
    result = form(lambda R, S: R - S + noise * rng.standard_normal(len(R)), MARGIN)
    assert result.beta == pytest.approx(3, abs=1e-3)


def test_the_oscillator_needs_few_iterations():
    def g(mp, ms, kp, ks, zp, zs, Fs, S0):
        wp, ws = np.sqrt(kp / mp), np.sqrt(ks / ms)
        wa, za = (wp + ws) / 2, (zp + zs) / 2
        tuning = za * zs / (zp * zs * (4 * za**2 + ((wp - ws) / wa) ** 2) + za**2 * ms / mp)
        rest = (zp * wp**3 + zs * ws**3) * wp / (4 * za * wa**4)
        return Fs - 3 * ks * np.sqrt(np.pi * S0 / (4 * zs * ws**3) * tuning * rest)

    moments = {"mp": (1.5, 0.1), "ms": (0.01, 0.1), "kp": (1, 0.2), "ks": (0.01, 0.2)}
    moments |= {"zp": (0.05, 0.4), "zs": (0.02, 0.5), "Fs": (27.5, 0.1), "S0": (100, 0.1)}
    result = form(g, Model({n: relib.Lognormal(mean=m, cov=c) for n, (m, c) in moments.items()}))
    assert result.beta == pytest.approx(4.4712, abs=1e-4)
    assert len(result.history) < 30


def test_the_first_steps_are_the_plain_ones():
    history = form(lambda R, S: R**3 - S**3, MARGIN).history
    for here, following in zip(history[:4], history[1:], strict=False):
        plain = -here.beta * here.gradient / np.linalg.norm(here.gradient)
        assert following.u == pytest.approx(plain)


@given(a=st.floats(1, 4), b=st.floats(1, 4), scale=st.floats(0.2, 5))
def test_a_corner_is_named_with_its_distance(a, b, scale):
    with pytest.raises(ConvergenceError, match="kink") as caught:
        form(lambda U1, U2: np.maximum(a - U1, scale * (b - U2)), standard(2))
    assert caught.value.history[-1].beta == pytest.approx(math.hypot(a, b), abs=2e-3)


def test_a_jump_is_named():
    with pytest.raises(ConvergenceError, match="jumps from 2 to -1 at U1 = 2"):
        form(lambda U1: np.where(U1 > 2, -1, 4 - U1), standard(1))


def test_a_last_short_step_costs_one_call_and_still_lands_on_the_surface():
    sizes = []

    def parabola(U1, U2):
        sizes.append(len(U1))
        return 2.5 - (U1 + U2) / np.sqrt(2) + 0.1 * (U1 - U2) ** 2

    result = form(parabola, standard(2))
    assert sizes[:3] == [4, 3, 1]
    assert result.beta == pytest.approx(2.5, abs=1e-7)
    assert abs(parabola(*result.u[:, None])) < 1e-7


def test_an_overshoot_on_a_smooth_g_starts_no_search_for_noise():
    sizes = []

    def g(U1):
        sizes.append(len(U1))
        return np.exp(3) - np.exp(U1)

    result = form(g, standard(1))
    assert result.history[0].beta > 19 > 4 > result.history[1].u[0]  # the step was cut short
    assert result.beta == pytest.approx(3)
    assert noise.POINTS not in sizes


def test_rounding_that_begins_only_near_failure_is_still_found():
    def g(U1, U2):
        margin = 3 - U1 + 0.2 * U2 + 0.1 * U1 * U2
        return np.where(margin < 1, margin.round(4), margin)

    smooth = form(lambda U1, U2: 3 - U1 + 0.2 * U2 + 0.1 * U1 * U2, standard(2))
    assert form(g, standard(2)).beta == pytest.approx(smooth.beta, abs=1e-3)
