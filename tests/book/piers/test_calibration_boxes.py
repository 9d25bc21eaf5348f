"""Chapter 8's three algorithms, followed to the letter on random inputs, against relib."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

import relib
from relib import loads

SEEDS = range(12)


def draw_statistics(rng):
    """Biases and c.o.v.s of R, D and Q, and a target, over the range that the first box states."""
    bias = rng.uniform([1.0, 1.0, 0.7], [1.3, 1.1, 1.1])
    cov = rng.uniform([0.05, 0.05, 0.15], [0.15, 0.15, 0.4])
    return bias, cov, rng.uniform(3, 4.5)


def design_point(cov_R, means, stds, target):
    """The mean resistance by the sizing equation, and the design values of R and the loads."""
    total = sum(means)
    c_2, c_0 = 1 - (target * cov_R) ** 2, total**2 - target**2 * np.sum(np.square(stds))
    mean_R = (total + np.sqrt(total**2 - c_2 * c_0)) / c_2
    sigma = np.array([cov_R * mean_R, *stds])
    alpha = np.round(sigma / np.linalg.norm(sigma), 3)
    alpha[0] *= -1
    return mean_R, np.array([mean_R, *means]) + alpha * target * sigma


def family_of(shares, bias, cov):
    R, D, Q = (relib.Normal(mean=b, cov=V) for b, V in zip(bias, cov, strict=True))
    structures = [{"D": 1 - share, "Q": share} for share in shares]
    return {"structures": structures, "actions": {"D": D, "Q": Q}, "strength": R}


def factors_for_two(rng, bias, cov, target):
    """Two members' variable shares, and the three factors that the first box finds, unrounded."""
    Q_A = rng.uniform(0, 0.7)
    Q_B = rng.uniform(Q_A + 0.3, 1)
    D_A, D_B = 1 - Q_A, 1 - Q_B
    needs, own = [], []
    for means in (bias[1:] * (D_A, Q_A), bias[1:] * (D_B, Q_B)):
        mean_R, point = design_point(cov[0], means, cov[1:] * means, target)
        needs.append(mean_R / bias[0])
        own.append(point[0] / needs[-1])
    phi = round(20 * np.mean(own)) / 20
    R_A, R_B = needs
    delta = D_A * Q_B - D_B * Q_A
    gamma_D = phi * (R_A * Q_B - R_B * Q_A) / delta
    gamma_Q = phi * (R_B * D_A - R_A * D_B) / delta
    return (Q_A, Q_B), (phi, gamma_D, gamma_Q)


@pytest.mark.parametrize("seed", SEEDS)
def test_factors_for_two_members_protect_the_members_between_them(seed):
    rng = np.random.default_rng(seed)
    bias, cov, target = draw_statistics(rng)
    (Q_A, Q_B), (phi, gamma_D, gamma_Q) = factors_for_two(rng, bias, cov, target)

    fitted = loads.calibrate(**family_of([Q_A, Q_B], bias, cov), target=target, resistance=phi)
    assert fitted.factors == pytest.approx({"D": gamma_D, "Q": gamma_Q}, abs=2e-3)
    betas = loads.design_betas(
        **family_of(np.linspace(Q_A, Q_B, 7), bias, cov),
        factors={"D": round(gamma_D, 2), "Q": round(gamma_Q, 2)},
        resistance=phi,
    )
    assert betas.min() > target - 0.1


@pytest.mark.parametrize("seed", SEEDS)
def test_factors_rescaled_to_a_given_dead_load_factor_still_reach_the_target(seed):
    rng = np.random.default_rng(seed)
    bias, cov, target = draw_statistics(rng)
    shares, found = factors_for_two(rng, bias, cov, target)
    given = round(rng.uniform(1.0, 1.4), 2)
    phi, _, gamma_Q = np.multiply(found, given / found[1])

    fitted = loads.calibrate(**family_of(shares, bias, cov), target=target, resistance=phi)
    assert fitted.factors == pytest.approx({"D": given, "Q": gamma_Q}, abs=2e-3)
    betas = loads.design_betas(
        **family_of(np.linspace(*shares, 7), bias, cov),
        factors={"D": given, "Q": round(gamma_Q, 2)},
        resistance=round(phi, 2),
    )
    assert betas.min() > target - 0.1


@pytest.mark.parametrize("seed", SEEDS)
def test_calibration_by_trial_finds_the_factors_of_the_library(seed):
    rng = np.random.default_rng(seed)
    bias, cov, target = draw_statistics(rng)
    shares = rng.uniform(0.05, 0.95, 6)

    def misfit(factors):
        needs = (factors[0] * (1 - shares) + factors[1] * shares) / 0.85
        means = bias * np.transpose([needs, 1 - shares, shares])
        betas = means @ [1, -1, -1] / np.linalg.norm(means * cov, axis=1)
        return np.sum((betas - target) ** 2)

    by_trial = minimize(misfit, [1.2, 1.5], method="Nelder-Mead").x
    fitted = loads.calibrate(**family_of(shares, bias, cov), target=target, resistance=0.85)
    assert list(fitted.factors.values()) == pytest.approx(by_trial, abs=5e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_combination_factors_bring_each_sum_to_the_target(seed):
    rng = np.random.default_rng(seed)
    bias, cov, target = draw_statistics(rng)
    dead, nominal = rng.uniform(50, 200), rng.uniform(50, 150, 2)
    leading = nominal * rng.uniform(0.7, 1.1, 2)
    companion = leading * rng.uniform(0.3, 0.9, 2)
    stds = [cov[1] * bias[1] * dead, *(cov[2] * leading)]
    sums = [
        (bias[1] * dead, leading[0], companion[1]),
        (bias[1] * dead, companion[0], leading[1]),
    ]
    (mean_1, one), (mean_2, two) = (design_point(cov[0], means, stds, target) for means in sums)
    phi = bias[0] * min(one[0] / mean_1, two[0] / mean_2)
    gamma_D = max(one[1], two[1]) / dead
    gamma = np.array([one[2], two[3]]) / nominal
    psi = two[2] / one[2], one[3] / two[3]
    checks = [gamma_D * dead + gamma * nominal @ each for each in ((1, psi[1]), (psi[0], 1))]
    strength = relib.Normal(mean=bias[0] * max(checks) / phi, cov=cov[0])

    betas = []
    for means in sums:
        variables = {
            name: relib.Normal(mean=mean, std=std)
            for name, mean, std in zip(("D", "Q1", "Q2"), means, stds, strict=True)
        }
        model = relib.Model({"R": strength} | variables)
        betas.append(relib.form(lambda R, D, Q1, Q2: R - D - Q1 - Q2, model).beta)
    assert target - 0.01 < min(betas) < target + 0.3
    assert norm.isf(norm.sf(betas).sum()) > target - 0.22
