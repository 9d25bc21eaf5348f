"""How far out the strips of Algorithm 11.1 are. As a script, it prints the chapter's figures."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr

from relib_book.truss.collapse import collapse
from relib_book.truss.hanging import Ties
from relib_book.truss.mechanics import Truss, solve


def random_ties(seed):
    """Three unequal bars at unequal angles, half of the sets ductile."""
    rng = np.random.default_rng(seed)
    left, right = np.radians(rng.uniform(15, 60, 2))
    tops = {"1": (-np.tan(left), 1), "2": (0, 1), "3": (np.tan(right), 1)}
    truss = Truss(
        {"A": (0, 0), **tops}, [("A", top) for top in tops], dict.fromkeys(tops, "pin"), 1
    )
    areas = rng.uniform(1, 3, 3)
    shares = solve(truss, areas, {"A": (0, -1)}).forces
    n = np.array([np.sin(right), -np.sin(left + right), np.sin(left)])
    residual = 1 if seed % 2 else rng.uniform(0, 1)
    return truss, Ties(shares, n, areas, areas * rng.uniform(0.05, 0.2), residual)


def load_for(ties, pf):
    """The load that has this probability of collapse, or None if only a negative strength does."""
    low = 0.05 * ties.mean.min()
    if ties.exact(low) > pf:
        return None
    return brentq(lambda load: ties.exact(load) - pf, low, 2 * ties.mean.sum(), rtol=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_answer_is_that_of_a_collapse_analysis(seed):
    truss, ties = random_ties(seed)
    load, samples = load_for(ties, 0.1), 20_000
    held = np.maximum(np.random.default_rng(0).normal(ties.mean, ties.std, (samples, 3)), 0)
    loads = np.tile(truss.load_vector({"A": (0, -load)}), (samples, 1))
    found = collapse(truss, ties.mean, loads, held, held, ties.residual).factor
    assert np.mean(found < 1) == pytest.approx(ties.exact(load), abs=4 * (0.09 / samples) ** 0.5)


def test_two_ductile_bars_have_their_closed_form():
    ties = Ties(np.full(2, 0.5), np.array([1, -1]), np.full(2, 100), np.full(2, 15))
    assert ties.exact(140) == pytest.approx(ndtr(-60 / 15 / 2**0.5))


@pytest.mark.parametrize("pf", [0.5, 1e-2, 1e-4])
@pytest.mark.parametrize("seed", range(8))
def test_narrow_strips_reach_the_exact_answer(seed, pf):
    ties = random_ties(seed)[1]
    assert ties.narrow_strips_agree(load_for(ties, pf))


if __name__ == "__main__":
    trials = [random_ties(seed)[1] for seed in range(300)]
    for c in (0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99):  # the cosine of the symmetric small truss
        shares, n = np.array([c**2, 1, c**2]) / (1 + 2 * c**3), np.array([1, -2 * c, 1])
        trials += [Ties(shares, n, np.ones(3), np.full(3, cov)) for cov in (0.05, 0.1, 0.15, 0.2)]
    for pf in (1e-6, 1e-4, 1e-2, 0.1, 0.5):
        errors = [
            [100 * (ties.by_strips(load, width) / ties.exact(load) - 1) for width in (0.4, 0.2)]
            for ties in trials
            if (load := load_for(ties, pf))
        ]
        print(pf, len(errors), "least and most %, at 0.4 and 0.2:")
        print(np.percentile(errors, [0, 100], axis=0).T.round(1).tolist())
