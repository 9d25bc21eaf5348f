"""Algorithm 5.1, followed to the letter, against the library and against plate theory."""

from math import hypot, log, sqrt

import numpy as np
import pytest

import relib
from relib_book.web import panels, plate
from relib_book.web.girder import Section, moment_influence, shear_influence
from relib_book.web.mechanics import Web


def step_4(b, t, a, lam, sigma, tau):
    usages = []
    for d, top, psi in (
        (lam * b, sigma, 1 - 2 * lam),
        ((1 - lam) * b, (1 - 2 * lam) * sigma, -1 / (1 - 2 * lam)),
    ):
        k_sigma = 8.2 / (1.05 + psi) if psi >= 0 else 5.975 * (1 - psi) ** 2
        k_tau = 5.34 + 4 * (d / a) ** 2 if d <= a else 4 + 5.34 * (d / a) ** 2
        sigma_E = 189_800 * (t / d) ** 2
        usages.append(hypot(top / (k_sigma * sigma_E), tau / (k_tau * sigma_E)))
    return max(usages)


def steps_1_and_2(L, x0, q, loads, places, on_point):
    """`loads` include the share and the amplification."""
    M, T = q * x0 * (L - x0) / 2, q * (L / 2 - x0)
    for P, x in zip(loads, places, strict=True):
        if 0 <= x <= L:
            M += P * (x0 * (L - x) / L if x >= x0 else x * (L - x0) / L)
            T += P * ((L - x) / L if x >= x0 else -x / L)
    return M, max(abs(T), abs(T - loads[on_point]))


@pytest.mark.parametrize("seed", range(40))
def test_the_box_finds_the_worst_instant_and_its_index(seed):
    rng = np.random.default_rng(seed)
    L, q, b, t, lam, b_f, t_f, mean, cov = rng.uniform(
        [15, 0, 1500, 7, 0.1, 300, 14, 0.9, 0.08], [45, 40, 2600, 12, 0.35, 600, 40, 1.3, 0.25]
    )
    x0, a = L * rng.uniform(0.03, 0.97), b * rng.uniform(0.5, 2)
    loads = rng.uniform(30, 180, rng.integers(2, 6))
    ahead = np.cumsum(rng.uniform(1.2, 6, len(loads)))

    inertia = b_f * (b + 2 * t_f) ** 3 / 12 - (b_f - t) * b**3 / 12
    usage = 0.0
    for j in range(len(loads)):
        M, T = steps_1_and_2(L, x0, q, loads, x0 + (ahead - ahead[j]), j)
        usage = max(usage, step_4(b, t, a, lam, 1e6 * M * b / (2 * inertia), 1e3 * T / (b * t)))
    sigma_ln = sqrt(log(1 + cov**2))
    beta = (log(mean) - sigma_ln**2 / 2 - log(usage)) / sigma_ln

    # The library drives the truck across in steps of about 2 mm.
    axles = np.add.outer(np.linspace(-ahead[-1], L, 30_000), ahead)
    moment = q * x0 * (L - x0) / 2 + moment_influence(L, x0, axles) @ loads
    shear = q * (L / 2 - x0) + shear_influence(L, x0, axles) @ loads
    # With lengths in cm, hundreds of kN·m and of kN give MPa.
    stresses = Section(b / 10, t / 10, b_f / 10, t_f / 10).stresses(moment / 100, shear / 100)
    driven = panels.usage(Web(b / t, b / a), lam, *stresses).max()
    model = relib.Model({"R": relib.Lognormal(mean=mean, cov=cov)})
    assert beta == pytest.approx(relib.form(lambda R: np.log(R / driven), model).beta, abs=0.02)


def test_step_4_is_never_five_per_cent_below_plate_theory():
    rng = np.random.default_rng(1)
    drawn = rng.uniform([0.1, 0.5, 0], [0.35, 2, 1], (30, 3))
    least_safe = [(0.35, length, ratio) for length in (0.5, 0.7) for ratio in (0.45, 0.6, 0.7)]
    for lam, length, ratio in [*drawn, *least_safe]:
        by_theory = plate.web_usage(Web(200, 1 / length), lam, 100, 100 * ratio)
        assert step_4(2000, 10, 2000 * length, lam, 100, 100 * ratio) > 0.95 * by_theory


@pytest.mark.parametrize("length", [1, 1.5, 2, 5])
def test_ritz_in_shear_is_near_the_fitted_coefficient(length):
    assert 1 / plate.panel_usage(length, 0, 0, 1) == pytest.approx(5.34 + 4 / length**2, rel=0.04)


@pytest.mark.parametrize("ratio", [1, 0.3, -1, -2])
def test_a_panel_one_buckle_long_has_the_long_plates_coefficient(ratio):
    mode = plate.buckle(ratio)
    usage = plate.panel_usage(mode.half_wave, 1, ratio, 0)
    assert 1 / usage == pytest.approx(mode.coefficient, rel=1e-3)


def test_the_balance_runs_from_the_codes_position_to_mid_depth():
    web = Web(200, 1)
    assert panels.balance(web, 1, 0) == pytest.approx(plate.bending_balance(), abs=1e-3)
    assert panels.balance(web, 0, 1) == 0.49
    with pytest.raises(relib.ModelError, match="position"):
        panels.usage(web, 0.5, 1, 1)


@pytest.mark.parametrize("seed", range(40))
def test_two_trials_find_the_balance(seed):
    length, ratio = np.random.default_rng(seed).uniform([0.5, 0], [2, 0.5])
    web = Web(200, 1 / length)
    trials = np.array([0.2, 0.25, 0.3, 0.35])
    gaps = np.array([-np.subtract(*panels.usages(web, at, 100, 100 * ratio)) for at in trials])
    assert gaps[0] > 0
    found = np.interp(0, -gaps, trials)  # 0.35 if no gap is negative
    assert found == pytest.approx(min(panels.balance(web, 100, 100 * ratio), 0.35), abs=0.003)


@pytest.mark.parametrize("seed", range(24))
def test_by_plate_theory_halfway_beats_both_the_codes_position_and_the_balance(seed):
    length, ratio = np.random.default_rng(seed).uniform([0.5, 0.05], [2, 0.22])
    web, stresses = Web(200, 1 / length), (100, 100 * ratio)
    places = np.linspace(0.2, panels.balance(web, *stresses), 3)
    at_code, halfway, at_balance = (plate.web_usage(web, at, *stresses) for at in places)
    assert halfway < min(at_code, at_balance)
