"""Chapter 1's three algorithms and its sizing formula, followed to the letter, against relib."""

import numpy as np
import pytest
from scipy.stats import norm

import relib

SEEDS = range(25)


def linear_index(a_0, a, means, stds):
    """Steps 3 to 5 of the first algorithm, and the sensitivities of the third."""
    std_g = np.sqrt(np.sum((a * stds) ** 2))
    return (a_0 + a @ means) / std_g, -a * stds / std_g


def draw_variables(rng, family):
    """The means and c.o.v.s of two to five variables, and their model."""
    count = rng.integers(2, 6)
    means, covs = 10 ** rng.uniform(0, 3, count), rng.uniform(0.02, 0.5, count)
    variables = {f"x{i}": family(mean=means[i], cov=covs[i]) for i in range(count)}
    return means, covs, relib.Model(variables)


def assert_agrees(found, beta, alpha, design_values):
    assert found.beta == pytest.approx(beta, abs=1e-4)
    assert found.pf == pytest.approx(norm.cdf(-beta), rel=1e-3)
    assert list(found.alpha.values()) == pytest.approx(alpha, abs=1e-3)
    assert list(found.design_point.values()) == pytest.approx(design_values, rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_linear_margin_of_normal_variables(seed):
    rng = np.random.default_rng(seed)
    means, covs, model = draw_variables(rng, relib.Normal)
    a = rng.uniform(-10, 10, len(means))
    stds = covs * means
    a_0 = rng.uniform(-1, 6) * np.linalg.norm(a * stds) - a @ means  # an index from −1 to 6

    beta, alpha = linear_index(a_0, a, means, stds)

    found = relib.form(lambda **x: a_0 + sum(c * x[f"x{i}"] for i, c in enumerate(a)), model)
    assert_agrees(found, beta, alpha, means + alpha * beta * stds)


@pytest.mark.parametrize("seed", SEEDS)
def test_products_of_lognormal_variables(seed):
    """The last variable is the load, and the resistance is a product of powers of the others."""
    rng = np.random.default_rng(seed)
    means, covs, model = draw_variables(rng, relib.Lognormal)
    powers = rng.choice([-1, 0.5, 1, 2], len(means) - 1)
    c = rng.uniform(1, 5) * means[-1] / np.prod(means[:-1] ** powers)

    std_ln = np.sqrt(np.log(1 + covs**2))
    mean_ln = np.log(means) - std_ln**2 / 2
    beta, alpha = linear_index(np.log(c), np.append(powers, -1), mean_ln, std_ln)

    def margin(**x):
        resistance = c * np.prod([x[f"x{i}"] ** n for i, n in enumerate(powers)], axis=0)
        return resistance - x[f"x{len(powers)}"]

    found = relib.form(margin, model)
    assert_agrees(found, beta, alpha, np.exp(mean_ln + alpha * beta * std_ln))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_sized_member_reaches_its_target(seed):
    rng = np.random.default_rng(seed)
    target, mean_S = rng.uniform(1, 5), rng.uniform(10, 1000)
    cov_R, std_S = rng.uniform(0.05, 0.99) / target, rng.uniform(0.02, 0.6) * mean_S

    c_2, c_0 = 1 - target**2 * cov_R**2, mean_S**2 - target**2 * std_S**2
    mean_R = (mean_S + np.sqrt(mean_S**2 - c_2 * c_0)) / c_2

    resistance, load = relib.Normal(mean=mean_R, cov=cov_R), relib.Normal(mean=mean_S, std=std_S)
    found = relib.form(lambda R, S: R - S, relib.Model({"R": resistance, "S": load}))
    assert found.beta == pytest.approx(target, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_one_term_of_a_longer_margin_is_sized_against_the_net_load(seed):
    """The margin is a·T + W − Q − fixed, and the weight W may outweigh the loads."""
    rng = np.random.default_rng(seed)
    target, a, cov_T = rng.uniform(2, 5), rng.uniform(0.5, 6), rng.uniform(0.05, 0.18)
    weight, fixed = rng.uniform(50, 300), rng.uniform(0, 30)
    others = {"W": relib.Normal(mean=weight, cov=0.05), "Q": relib.Normal(mean=100, std=25)}

    mean_S, std_S = fixed + 100 - weight, np.hypot(0.05 * weight, 25)
    c_2, c_0 = 1 - target**2 * cov_T**2, mean_S**2 - target**2 * std_S**2
    mean_T = (mean_S + np.sqrt(mean_S**2 - c_2 * c_0)) / c_2 / a

    if mean_T < 0:
        assert relib.form(lambda W, Q: W - Q - fixed, relib.Model(others)).beta > target
    else:
        model = relib.Model(others | {"T": relib.Normal(mean=mean_T, cov=cov_T)})
        found = relib.form(lambda W, Q, T: a * T + W - Q - fixed, model)
        assert found.beta == pytest.approx(target, abs=1e-4)
