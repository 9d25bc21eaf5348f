"""Each 95 % interval holds the truth about 95 times in 100."""

import numpy as np
import pytest
from problems import standard
from scipy.integrate import quad
from scipy.stats import binom, norm

import relib

PLANE = standard(2)


def curved(U1, U2):
    return 2.8 - U1 + 0.2 * U2**2


EXACT = quad(lambda y: norm.pdf(y) * norm.sf(2.8 + 0.2 * y**2), -9, 9)[0]
RUNS = {
    "monte carlo": lambda seed: relib.monte_carlo(curved, PLANE, samples=8000, seed=seed),
    "importance": lambda seed: relib.importance_sampling(
        curved, PLANE, samples=500, seed=seed, centres=[{"U1": 2.8, "U2": 0}]
    ),
    "subset": lambda seed: relib.subset_simulation(curved, PLANE, samples=1000, seed=seed),
}


def fewest_hits(runs):
    """An honest interval has fewer once in a thousand sets of runs."""
    return binom.ppf(0.001, runs, 0.95)


@pytest.mark.parametrize("method", RUNS)
def test_a_simulation_covers_a_curved_problem(method):
    low, high = np.transpose([RUNS[method](seed).interval for seed in range(300)])
    assert fewest_hits(300) <= np.sum((low < EXACT) & (high > EXACT)) < 300


def test_updating_covers_the_failures_of_an_unlikely_branch():
    # U1 + 1.5 is measured as ±2, so U1 is 0.5 or −3.5.
    weights = norm.pdf([0.5, -3.5])
    exact = weights @ norm.cdf([-5, -1]) / weights.sum()
    results = [
        relib.update(
            lambda U1, U2: 4.5 + U1 + U2,
            PLANE,
            likelihood=lambda U1: norm.pdf(2, abs(U1 + 1.5), 0.005),
            samples=5000,
            seed=seed,
        )
        for seed in range(20)
    ]
    assert sum(r.interval[0] < exact < r.interval[1] for r in results) >= fewest_hits(20)
