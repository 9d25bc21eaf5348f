"""Chapter 9's three algorithms, followed to the letter on random inputs."""

from itertools import combinations, product
from math import comb

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from relib import Model, Normal, system
from relib_book.systems.examples import bundle_failure

SLACK = 2e-3  # the library's integration, where a bound is all but reached


def overlap(first, second, rho):
    """Step 4 of the series box: the least and the most."""
    root = np.sqrt(1 - rho**2)
    a = norm.sf(first) * norm.sf((second - rho * first) / root)
    b = norm.sf(second) * norm.sf((first - rho * second) / root)
    return (max(a, b), a + b) if rho >= 0 else (0, min(a, b))


def ditlevsen(p, ends):
    low = high = p[0]
    for i in range(1, len(p)):
        least, most = zip(*(ends(j, i) for j in range(i)), strict=True)
        low += max(0, p[i] - sum(most))
        high += p[i] - max(least)
    return low, high


def linear_modes(rng, count):
    """Modes in four variables, two of them correlated: by the box, and for the library."""
    std, r = rng.uniform(0.5, 3, 4), rng.uniform(-0.8, 0.8)
    a = rng.normal(0.4, 1, (count, 4))
    b = a * std
    covariance = b @ b.T + r * (np.outer(b[:, 0], b[:, 1]) + np.outer(b[:, 1], b[:, 0]))
    sigma = np.sqrt(covariance.diagonal())
    beta = np.sort(rng.uniform(0.5, 4, count))

    def margin(i):
        return lambda w, x, y, z: (
            beta[i] * sigma[i] + sum(c * v for c, v in zip(a[i], (w, x, y, z), strict=True))
        )

    variables = {name: Normal(mean=0, std=s) for name, s in zip("wxyz", std, strict=True)}
    model = Model(variables, correlation={("w", "x"): r})
    modes = {str(i): margin(i) for i in range(count)}
    return beta, covariance / np.outer(sigma, sigma), modes, model


@pytest.mark.parametrize("seed", range(25))
def test_the_series_bounds_hold_the_probability(seed):
    beta, rho, modes, model = linear_modes(np.random.default_rng(seed), 2 + seed % 4)
    low, high = ditlevsen(norm.sf(beta), lambda i, j: overlap(beta[i], beta[j], rho[i, j]))
    found = system(modes, model)
    assert found.correlation == pytest.approx(rho, abs=1e-4)
    assert low * (1 - SLACK) <= found.pf <= high * (1 + SLACK)


@pytest.mark.parametrize("seed", range(15))
def test_the_bounds_of_correlated_cut_sets_hold_the_probability(seed):
    beta, rho, modes, model = linear_modes(np.random.default_rng(seed), 5)
    p = norm.sf(beta)
    lows, highs = zip(
        overlap(beta[0], beta[4], rho[0, 4]),
        (p[1:4].prod() if rho[1:4, 1:4].min() >= 0 else 0, p[1:4].min()),
        strict=True,
    )
    found = system(modes, model, [["0", "4"], ["1", "2", "3"]])
    assert max(lows) * (1 - SLACK) <= found.pf <= sum(highs) * (1 + SLACK)


@pytest.mark.parametrize("seed", range(15))
def test_the_bounds_of_independent_cut_sets_hold_the_probability(seed):
    rng = np.random.default_rng(seed)
    fault = rng.uniform(0.01, 0.4, 5)
    groups = [set(group) for size in (2, 3) for group in combinations(range(5), size)]
    groups = list(rng.choice(np.array(groups), 5, replace=False))
    cuts = [cut for cut in groups if not any(other < cut for other in groups)]
    p = [fault[list(cut)].prod() for cut in cuts]
    low, high = ditlevsen(p, lambda i, j: [fault[list(cuts[i] | cuts[j])].prod()] * 2)
    counted = sum(
        np.where(state, fault, 1 - fault).prod()
        for state in product((0, 1), repeat=5)
        if any(all(state[i] for i in group) for group in groups)
    )
    assert low - 1e-12 <= counted <= high + 1e-12


def brittle(count, std, load):
    """Step 3 of the box on shared loads, to four figures, for a mean strength of 1."""
    fails = [1.0]
    for m in range(1, count + 1):
        weak = float(f"{norm.cdf(load / m, 1, std):.4g}")
        terms = (-comb(m, k) * (-weak) ** k * fails[m - k] for k in range(1, m + 1))
        fails.append(float(f"{sum(terms):.4g}"))
    return fails[-1]


def banded(count, std, load, load_std):
    """Step 4, with the widest bands that it allows."""
    step = min(1, 1.5 * std / load_std)

    def term(band):
        return norm.pdf(band * step) * brittle(count, std, load + band * step * load_std)

    total = term(0)
    for direction in (1, -1):
        band = direction
        while True:
            total += (last := term(band))
            if last <= term(band - direction) and last < total / 100:
                break
            band += direction
    return step * total


@pytest.mark.parametrize("seed", range(25))
def test_the_sum_over_a_random_load_is_good_to_five_per_cent(seed):
    rng = np.random.default_rng(seed)
    count, std = rng.integers(1, 7), rng.uniform(0.03, 0.25)
    load_std = std * 10 ** rng.uniform(-1, 1)
    load = count * (1 - rng.uniform(1, 4) * np.hypot(std, load_std / count))
    cdf = norm(1, std).cdf
    exact = quad(
        lambda u: norm.pdf(u) * bundle_failure(cdf, load + u * load_std, count),
        -6,
        8,
        epsabs=0,
        epsrel=1e-3,
    )[0]
    assert banded(count, std, load, load_std) == pytest.approx(exact, rel=0.05)


def test_two_bars_under_a_random_load_agree_with_their_cut_sets():
    bar = Normal(mean=1, std=0.2)
    model = Model({"A": bar, "B": bar, "Q": Normal(mean=0.9, std=0.35)})
    modes = {
        "a": lambda A, Q: A - Q / 2,
        "b": lambda B, Q: B - Q / 2,
        "a alone": lambda A, Q: A - Q,
        "b alone": lambda B, Q: B - Q,
    }
    found = system(modes, model, [["a", "b alone"], ["b", "a alone"]])
    assert banded(2, 0.2, 0.9, 0.35) == pytest.approx(found.pf, rel=0.05)


@pytest.mark.parametrize("seed", range(15))
def test_correlated_ductile_members_below_a_hook_lie_within_the_bounds(seed):
    rng = np.random.default_rng(seed)
    std, hook_std, first, second = rng.uniform(0.5, 3, 4)
    r, r_loads = rng.uniform(0, 0.9), rng.uniform(-0.8, 0.8)
    load_variance = first**2 + second**2 + 2 * r_loads * first * second
    n = 3
    sigma = np.sqrt(np.array([n * std**2 + n * (n - 1) * r * std**2, hook_std**2]) + load_variance)
    beta = rng.uniform(1, 4, 2)
    group, hook = 20 + beta * sigma
    rho = load_variance / sigma.prod()
    low, high = ditlevsen(np.sort(norm.sf(beta))[::-1], lambda i, j: overlap(*beta, rho))

    variables = dict.fromkeys("ABC", Normal(mean=group / n, std=std))
    variables["K"] = Normal(mean=hook, std=hook_std)
    variables |= {"D": Normal(mean=12, std=first), "S": Normal(mean=8, std=second)}
    links = dict.fromkeys(combinations("ABC", 2), r) | {("D", "S"): r_loads}
    modes = {
        "group": lambda A, B, C, D, S: A + B + C - D - S,
        "hook": lambda K, D, S: K - D - S,
    }
    found = system(modes, Model(variables, correlation=links))
    assert found.correlation[0, 1] == pytest.approx(rho, abs=1e-4)
    assert low * (1 - SLACK) <= found.pf <= high * (1 + SLACK)
