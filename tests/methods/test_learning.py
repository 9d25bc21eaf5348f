import numpy as np
import pytest
from problems import FOOTING, N, footing, standard
from scipy.optimize import check_grad
from scipy.special import ndtr

import relib
from relib import ConvergenceError, Lognormal, Model, ModelError, active_learning
from relib.methods.adaptive import kriging
from relib_book.simulation.benchmarks import PROBLEMS


def holds(result, pf):
    return result.interval[0] <= pf <= result.interval[1]


def test_the_benchmarks_are_met_in_few_calls():
    problems = [problem for problem in PROBLEMS.values() if problem.model.dimension <= 10]
    runs = [(active_learning(p.g, p.model, max_calls=150, seed=0), p.pf) for p in problems]
    errors = [abs(run.pf / pf - 1) for run, pf in runs]
    assert np.median(errors) < 0.03
    assert max(errors) < 0.2
    assert np.median([run.calls for run, _ in runs]) <= 70
    assert sum(holds(run, pf) for run, pf in runs) >= len(runs) - 2


@pytest.mark.parametrize("seed", range(6))
def test_a_correlated_lognormal_ratio_has_its_closed_form(seed):
    rng = np.random.default_rng(seed)
    (V_R, V_S), rho, beta = rng.uniform(0.05, 0.4, 2), rng.uniform(-0.4, 0.6), rng.uniform(1, 5.5)
    variance = np.log((1 + V_R**2) * (1 + V_S**2) / (1 + rho * V_R * V_S) ** 2)
    ratio = np.exp(beta * variance**0.5) * np.sqrt((1 + V_R**2) / (1 + V_S**2))
    unit = 10.0 ** rng.integers(-9, 9)
    variables = {"R": Lognormal(mean=ratio * unit, cov=V_R), "S": Lognormal(mean=unit, cov=V_S)}
    model = Model(variables, {("R", "S"): rho})
    result = active_learning(lambda R, S: R - S, model, seed=seed)
    assert result.pf == pytest.approx(ndtr(-beta), rel=0.06)
    assert not result.notes
    assert relib.form(result.surrogate, model).beta == pytest.approx(beta, abs=0.02)


def test_the_slopes_of_the_misfit_are_its_derivatives():
    rng = np.random.default_rng(0)
    u = rng.normal(size=(20, 3))
    data = (u, kriging._plane_terms(standard(3), u), 3 - u[:, 0] * u[:, 1] + abs(u[:, 2]))

    def misfit(logs):
        return kriging._misfit(kriging._from_logs(logs), *data)

    logs = np.log([2, 3, 4, 0.1, 0.2, 1e-3, 1.5])
    assert check_grad(lambda s: misfit(s)[0], lambda s: misfit(s)[1], logs) < 1e-4


def test_a_mode_on_a_much_larger_scale_is_scouted_out():
    def g(U1, U2):
        return np.minimum(3.2 - U1, 50 * (3.2 + U2))

    result = active_learning(g, standard(2), max_calls=120, seed=0)
    assert result.pf == pytest.approx(2 * ndtr(-3.2), rel=0.2)


@pytest.mark.parametrize("seed", [50, 52, 78, 81])  # no first point or scout falls in the wedge
def test_a_narrow_wedge_between_the_scouts_is_found(seed):
    problem = PROBLEMS["RP57"]
    result = active_learning(problem.g, problem.model, seed=seed)
    assert result.pf == pytest.approx(problem.pf, rel=0.08)


def test_a_solvers_printout_gives_the_unrounded_answer():
    exact = relib.analyse(footing(15), FOOTING, target_cov=0.01, seed=0).pf
    assert active_learning(footing(3), FOOTING, seed=0).pf == pytest.approx(exact, rel=0.08)


def test_coarse_rounding_widens_the_interval_to_hold_both_readings():
    model = Model({"R": N(300, 30), "S": N(150, 40)})
    result = active_learning(lambda R, S: np.round(R - S, -1), model, seed=0)
    assert holds(result, ndtr(-3)) and holds(result, ndtr(-2.9))
    assert "rounded" in result.notes[0]


@pytest.mark.parametrize("seed", range(100, 112))
def test_a_g_rounded_to_zero_at_every_failure_is_not_taken_for_flat(seed):
    model = Model({"R": N(300, 30), "S": N(150, 40)})
    result = active_learning(lambda R, S: np.round(R - S), model, max_calls=150, seed=seed)
    assert result.pf == pytest.approx(ndtr(-3), rel=0.08)


def test_a_rounding_step_is_found_between_values_that_are_several_steps_apart():
    values = np.array([0, 0, 8, 15, 67, 74, 82, 139]) / 100
    assert kriging._rounding_step(values) == pytest.approx(0.01)
    assert kriging._rounding_step(np.sqrt(values)) == 0


@pytest.mark.parametrize("seed", range(3))
def test_a_verdict_of_pass_or_fail_is_called_a_jump_however_sure_the_surrogate_is(seed):
    def verdict(U1, U2):
        return np.where(U1 > 3, -1.0, 1.0)

    result = active_learning(verdict, standard(2), target_cov=0.1, seed=seed)
    assert "jump" in result.notes[0]
    small = relib.analyse(verdict, standard(2), max_calls=110, seed=seed)
    assert all(point.beta < 3.5 for point in small.design_points[:1])


def test_likely_failure_is_worked_from_the_other_side():
    result = active_learning(lambda U1, U2: U1 - 3, standard(2), seed=0)
    assert 1 - result.pf == pytest.approx(ndtr(-3), rel=0.05)
    assert "sign of g" in result.notes[0]


def test_what_cannot_be_trusted_is_named():
    def notes(g, n=2, **options):
        return " ".join(active_learning(g, standard(n), seed=0, **options).notes)

    assert "jump" in notes(lambda U1, U2: np.where(U1 > 3, -1, 3 - U2 / 9), max_calls=60)
    assert "budget of 25 calls" in notes(_corner, max_calls=25)
    assert "more than 10 variables" in notes(lambda **u: 10 - sum(u.values()), 12)
    with pytest.raises(ModelError, match="limited to 30 random variables"):
        notes(lambda **u: 10 - sum(u.values()), 31)
    with pytest.raises(ConvergenceError, match="flat"):
        notes(lambda U1, U2: np.maximum(3 - U1, 0))
    with pytest.raises(ConvergenceError, match="none of 30 calls has failed"):
        notes(lambda U1, U2: 1 + U1**2, max_calls=30)
    with pytest.raises(ConvergenceError, match="none of 30 calls has failed"):
        notes(lambda U1, U2: 1 + 0 * U1, max_calls=30)


def _corner(U1, U2):
    return np.maximum(2 - U1, 2 - U2)


def test_nan_is_refused_only_where_it_matters():
    far = active_learning(lambda U1, U2: 2 - U1 + 0 * np.sqrt(3 - U1), standard(2), seed=0)
    assert far.pf == pytest.approx(ndtr(-2), rel=0.05)
    assert "NaN" in far.notes[0]
    with pytest.raises(ModelError, match="NaN"):
        active_learning(lambda U1, U2: 4 - U1 + 0 * np.sqrt(3 - U2), standard(2), seed=0)


def test_an_infinite_value_keeps_its_sign():
    def g(U1, U2):
        return np.where(U1 > 4, -np.inf, 3 - U1)

    assert active_learning(g, standard(2), seed=0).pf == pytest.approx(ndtr(-3), rel=0.1)


@pytest.mark.parametrize("max_calls", [18, 23, 61])
def test_the_budget_is_kept_and_points_come_in_batches(max_calls):
    sizes = []

    def g(U1, U2):
        sizes.append(len(U1))
        return _corner(U1, U2)

    result = active_learning(g, standard(2), max_calls=max_calls, target_cov=None, seed=0)
    assert sum(sizes) == result.calls == max_calls
    assert max(sizes) == 4


def test_a_seed_fixes_the_result_and_floats_work():
    def run(seed):
        return active_learning(
            lambda U1, U2: 3 - max(U1, U2), standard(2), seed=seed, vectorized=False
        ).pf

    assert run(1) == run(1) != run(2)
    assert run(1) == pytest.approx(1 - ndtr(3) ** 2, rel=0.06)


def test_the_surrogate_is_called_as_g_is():
    model = Model({"R": N(300, 30), "S": relib.Gumbel(mean=150, std=20), "k": 1.2})
    surrogate = active_learning(lambda R, S, k: R - k * S, model, seed=0).surrogate
    assert surrogate(R=250, S=200) == pytest.approx(10, abs=0.1)
    assert surrogate(R=np.full((2, 3), 250), S=200, k=1.2).shape == (2, 3)
    with pytest.raises(ModelError, match=r"k = 1\.2"):
        surrogate(R=250, S=200, k=1)
    with pytest.raises(ModelError, match="value of S"):
        surrogate(R=250)


@pytest.mark.parametrize(
    "bad",
    [{"max_calls": 5}, {"max_calls": 501}, {"target_cov": 0}, {"batch": 0}, {"log": 3}],
    ids=str,
)
def test_bad_options_are_named(bad):
    with pytest.raises(ModelError, match=next(iter(bad))):
        active_learning(lambda U1: 3 - U1, standard(1), **bad)
