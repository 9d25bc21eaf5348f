"""Chapter 4's four boxes, followed to the letter on random problems, against relib."""

import numpy as np
import pytest
from scipy.stats import norm

import relib
from relib.methods.sampling import binomial_interval

# Table 4.1: the failures seen, and the limits of N·Pf.
COUNTS = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30)
LOWER = (0, 0.0253, 0.242, 0.619, 1.09, 1.62, 2.81, 4.80, 8.40, 12.2, 20.2)
UPPER = (3.69, 5.57, 7.22, 8.77, 10.2, 11.7, 14.4, 18.4, 24.7, 30.9, 42.8)


def random_member(rng, beta):
    """A resistance and two loads of random families, sized so that FORM gives `beta`."""
    resistance = (relib.Lognormal, relib.Weibull)[rng.integers(2)]
    load = (relib.Normal, relib.Lognormal, relib.Gumbel)[rng.integers(3)]
    variables = {
        "R": resistance(mean=1, cov=rng.uniform(0.05, 0.15)),
        "D": relib.Normal(mean=rng.uniform(0.5, 2), cov=0.1),
        "Q": load(mean=1, cov=rng.uniform(0.1, 0.4)),
    }

    def sized(R, D, Q, size):
        return size * R - D - Q

    size = relib.design(sized, relib.Model(variables | {"size": 5.0}), "size", beta=beta).value
    return lambda R, D, Q: sized(R, D, Q, size), relib.Model(variables)


def interval_by_hand(failures, N):
    """Step 5 of Algorithm 4.1."""
    if failures < 30:
        return np.array([np.interp(failures, COUNTS, limits) for limits in (LOWER, UPPER)]) / N
    pf = failures / N
    return pf * (1 + np.array([-1.96, 1.96]) * np.sqrt((1 - pf) / (N * pf)))


def monte_carlo_by_hand(g, model, N, rng):
    u = rng.standard_normal((N, model.dimension))
    pf = np.mean(g(**model.to_physical(u)) <= 0)
    return pf, np.sqrt((1 - pf) / (N * pf))


def importance_by_hand(g, model, N, rng):
    design = relib.form(g, model)
    z = rng.standard_normal((N, model.dimension))
    fails = g(**model.to_physical(design.u + z)) <= 0
    recorded = np.where(fails, np.exp(-(design.beta**2) / 2 - z @ design.u), 0)
    shares = recorded / recorded.sum()
    return recorded.sum() / N, np.sqrt(shares @ shares - 1 / N)


def subset_by_hand(g, model, N, rng, p0=0.1, s=0.6):
    u = rng.standard_normal((N, model.dimension))
    values, family, pf = g(**model.to_physical(u)), np.arange(N), 1.0
    while (b := np.sort(values)[round(N * p0)]) > 0:
        if b == values.min():
            b = np.nextafter(b, np.inf)
        parents = values < b
        pf *= parents.mean()
        here, g_here, family = u[parents], values[parents], family[parents]
        points, margins, accepted = [], [], []
        while len(points) * len(here) < N:
            v = np.sqrt(1 - s**2) * here + s * rng.standard_normal(here.shape)
            g_v = g(**model.to_physical(v))
            here, g_here = np.where((g_v < b)[:, None], v, here), np.where(g_v < b, g_v, g_here)
            points.append(here)
            margins.append(g_here)
            accepted.append(g_v < b)
        u, values = np.concatenate(points)[:N], np.concatenate(margins)[:N]
        family = np.resize(family, N)
        if np.concatenate(accepted)[:N].mean() < 1 / 3:
            s *= 0.7
    shares = np.bincount(family[values <= 0]) / np.sum(values <= 0)
    plain = shares @ shares - 1 / N
    return pf * np.mean(values <= 0), np.sqrt(plain * (1 + plain))


def test_the_intervals_by_hand_are_near_the_exact_ones():
    rng = np.random.default_rng(1)
    for failures in [*range(60), *rng.integers(60, 500, 20)]:
        for N in (1000, int(10 ** rng.uniform(3, 7))):
            exact = binomial_interval(failures, N)
            # Each end is within a tenth of the interval's width.
            gaps = abs(interval_by_hand(failures, N) - exact)
            assert max(gaps) < 0.1 * (exact[1] - exact[0])


@pytest.mark.parametrize(
    ("by_hand", "N", "betas"),
    [
        (monte_carlo_by_hand, 10**4, (1, 2.7)),
        (importance_by_hand, 1000, (1, 6)),
        (subset_by_hand, 2000, (2, 5.2)),
    ],
)
def test_a_box_gives_the_probability_and_an_honest_error(by_hand, N, betas):
    rng = np.random.default_rng(1)
    errors = []  # in the standard deviations that each run claims
    for beta in np.linspace(*betas, 8):
        g, model = random_member(rng, beta)
        reference = relib.importance_sampling(g, model, samples=40_000, seed=1).pf
        for _ in range(10):
            pf, cov = by_hand(g, model, N, rng)
            errors.append(np.log(pf / reference) / cov)
    assert abs(np.mean(errors)) < 0.5
    assert 0.7 < np.std(errors) < 1.4


def test_the_chosen_method_is_as_accurate_as_its_box_says():
    rng = np.random.default_rng(1)
    for beta in np.linspace(2, 5, 8):
        g, model = random_member(rng, beta)
        calls = round(100 / relib.form(g, model).pf)
        if calls < 10**5:
            pf, cov = monte_carlo_by_hand(g, model, calls, rng)
        else:
            pf, cov = importance_by_hand(g, model, 1000, rng)
        assert cov < 0.15
        assert pf == pytest.approx(relib.analyse(g, model, seed=1).pf, rel=4 * np.hypot(cov, 0.05))


def test_two_centres_combine_their_weights_as_the_text_says():
    centre = np.sqrt([3, 3])
    u = centre + np.random.default_rng(1).standard_normal((20, 2))
    w_A, w_B = (np.exp(-3 - (u - each) @ each) for each in (centre, -centre))
    h = (norm.pdf(u - centre).prod(1) + norm.pdf(u + centre).prod(1)) / 2
    assert 2 / (1 / w_A + 1 / w_B) == pytest.approx(norm.pdf(u).prod(1) / h)


def test_two_margins_get_an_honest_error_from_a_centre_each():
    rng = np.random.default_rng(1)
    errors = []  # in the standard deviations that each run claims
    for _ in range(80):
        betas = rng.uniform(2, 4) + np.array([0, rng.uniform(0, 1)])
        centres = np.diag(betas)
        u = np.repeat(centres, 1000, axis=0) + rng.standard_normal((2000, 2))
        w_A, w_B = (np.exp(-(each @ each) / 2 - (u - each) @ each) for each in centres)
        recorded = np.where((betas - u).min(axis=1) <= 0, 2 * w_A * w_B / (w_A + w_B), 0)
        shares = recorded / recorded.sum()
        exact = 1 - norm.cdf(betas).prod()
        errors.append(np.log(recorded.mean() / exact) / np.sqrt(shares @ shares - 1 / 2000))
    assert abs(np.mean(errors)) < 0.5
    assert 0.7 < np.std(errors) < 1.4
