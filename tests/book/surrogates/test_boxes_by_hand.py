"""The boxes of chapter 17, followed to the letter on random problems."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from scipy.stats import multivariate_normal, norm, sobol_indices

import relib


def random_member(rng, most, betas):
    """G(u) for a resistance that is a product, against one or more loads; n; and FORM's result."""
    n = rng.integers(2, most + 1)
    split, loads = rng.integers(1, n), (relib.Normal, relib.Lognormal, relib.Gumbel)
    variables = [relib.Lognormal(mean=1, cov=rng.uniform(0.05, 0.2)) for _ in range(split)]
    variables += [rng.choice(loads)(mean=1, cov=rng.uniform(0.05, 0.3)) for _ in range(n - split)]
    model = relib.Model({f"x{i}": variable for i, variable in enumerate(variables)})
    shares, factor = rng.dirichlet(np.ones(n - split)), rng.uniform(1.3, 3.5)
    is_ratio = rng.random() < 0.5

    def g(**x):
        values = np.array([x[name] for name in model.names])
        resistance, load = factor * values[:split].prod(axis=0), shares @ values[split:]
        return 1 - load / resistance if is_ratio else resistance - load

    found = relib.form(g, model)
    if not betas[0] < found.beta < betas[1]:
        return random_member(rng, most, betas)
    return (lambda u: g(**model.to_physical(u))), n, found


def design_point(centre, a, b, c):
    """Chapter 3's iteration on the surface, from its centre. None if it does not settle."""
    u, beta = centre, np.inf
    for _ in range(10):
        d = u - centre
        value, slopes = a + b @ d + c @ d**2, b + 2 * c * d
        length = np.linalg.norm(slopes)
        last, beta = beta, (value - slopes @ u) / length
        u = -beta * slopes / length
        if abs(beta - last) < 0.01 and abs(value) / length < 0.01:
            return u
    return None


def response_surface(G, n, crashing=None):
    """The index, or None. With a generator as `crashing`, each surface loses one side run."""
    centre, at_origin = np.zeros(n), G(np.zeros(n))
    for _ in range(5):
        a, above, below = G(centre), G(centre + np.eye(n)), G(centre - np.eye(n))
        b, c = (above - below) / 2, (above + below - 2 * a) / 2
        if crashing:
            i = crashing.integers(n)
            b[i], c[i] = crashing.choice([above[i] - a, a - below[i]]), 0
        u = design_point(centre, a, b, c)
        if u is None:
            u = design_point(centre, a, b, 0 * c)
        if np.linalg.norm(u - centre) < 0.5:
            return np.linalg.norm(u)
        centre = u * at_origin / (at_origin - G(u))
    return None


@pytest.mark.parametrize("seed", range(60))
def test_the_response_surface_finds_the_index_of_form(seed):
    G, n, found = random_member(np.random.default_rng(seed), 10, (1, 5))
    assert response_surface(G, n) == pytest.approx(found.beta, abs=0.05)


@pytest.mark.parametrize("seed", range(30))
def test_a_surface_survives_a_crashed_side_run(seed):
    rng = np.random.default_rng(seed)
    G, n, found = random_member(rng, 10, (1, 5))
    assert response_surface(G, n, crashing=rng) == pytest.approx(found.beta, abs=0.05)


def error_when_rounded(seed):
    G, n, found = random_member(np.random.default_rng(seed), 10, (1, 5))
    ends, axes = (np.zeros(n), found.beta * np.array(list(found.alpha.values()))), np.eye(n)
    step = 0.1 * min(np.linalg.norm(G(u + axes) - G(u - axes)) / 2 for u in ends)
    beta = response_surface(lambda u: step * np.round(G(u) / step), n)
    return None if beta is None else abs(beta - found.beta)


def test_rounding_to_a_tenth_of_the_slopes_adds_little_and_seldom_stops_the_box():
    errors = [error for error in map(error_when_rounded, range(30)) if error is not None]
    assert len(errors) >= 27
    assert max(errors) < 0.05 + 0.05  # the box's own error, and that of half a step


@pytest.mark.parametrize("seed", range(20))
def test_the_first_surface_gives_the_first_order_indices(seed):
    G, n, _ = random_member(np.random.default_rng(seed), 10, (1, 5))
    a, above, below = G(np.zeros(n)), G(np.eye(n)), G(-np.eye(n))
    parts = ((above - below) / 2) ** 2 + 2 * ((above + below - 2 * a) / 2) ** 2
    sampled = sobol_indices(func=lambda u: G(u.T), n=2**11, dists=[norm()] * n, rng=seed)
    assert parts / parts.sum() == pytest.approx(sampled.first_order, abs=0.05)


def correlations(a, b, length):
    return np.exp(-cdist(a, b, "sqeuclidean") / (2 * length**2))


def kriging(points, values, new, length):
    rho = correlations(points, new, length)
    weights = np.linalg.solve(correlations(points, points, length), rho)
    left = np.maximum(1 - (weights * rho).sum(axis=0), 1e-14)
    return values @ weights, abs(values).max() * np.sqrt(left)


@pytest.mark.parametrize("seed", range(10))
def test_kriging_is_the_normal_density_given_the_runs(seed):
    rng = np.random.default_rng(seed)
    points, values = rng.uniform(-3, 3, (4, 2)), rng.normal(size=3)
    (mean,), (deviation,) = kriging(points[1:], values, points[:1], 2)
    joint = multivariate_normal(cov=abs(values).max() ** 2 * correlations(points, points, 2))
    peak, beside = (joint.logpdf([mean, *values]), joint.logpdf([mean + deviation, *values]))
    assert peak - beside == pytest.approx(0.5)
    assert joint.logpdf([mean - deviation, *values]) == pytest.approx(beside)


def learned_count(G, samples):
    n = samples.shape[1]
    points, length, last = np.vstack([np.zeros(n), 2 * np.eye(n)]), 2, None
    while True:
        mean, deviation = kriging(points, G(points), samples, length)
        U = abs(mean) / deviation
        if U.min() < 2:
            points = np.vstack([points, samples[U.argmin()]])
            continue
        count = (mean <= 0).sum()
        if last and abs(count - last) <= 0.1 * last:
            return count
        length, last = length / 2, count


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("most", "betas"), [(2, (1, 3)), (3, (0.5, 1.2))])  # three take far longer
def test_active_learning_counts_the_failures_among_its_samples(most, betas, seed):
    rng = np.random.default_rng(seed)
    G, n, found = random_member(rng, most, betas)
    samples = rng.standard_normal((round(100 / found.pf), n))
    assert learned_count(G, samples) == pytest.approx((G(samples) <= 0).sum(), rel=0.05)
