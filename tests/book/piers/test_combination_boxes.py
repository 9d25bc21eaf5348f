"""Chapter 7's two boxes, followed to the letter on random loads, beside the library."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import ndtr, ndtri
from scipy.stats import rv_discrete

from relib import Gumbel, Lognormal, Normal
from relib.loads import PulseProcess, exact_exceedance
from relib.probability import Variable

TOO_HIGH, TOO_LOW = 0.25, 0.3  # the errors in β to which the first box owns


@dataclass(frozen=True)
class Negative(Variable):
    """A strength, as a load that acts the other way."""

    strength: Variable
    mean = std = math.nan

    def from_standard(self, u):
        return -self.strength.from_standard(np.negative(u))

    def to_standard(self, x):
        return -self.strength.to_standard(np.negative(x))

    def pdf(self, x):
        return self.strength.pdf(np.negative(x))


def density(u):
    return math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi)


def value_and_slope(pulse, count, u):
    v = -ndtri(-math.expm1(math.log1p(-ndtr(-u)) / count))
    x = float(pulse.from_standard(v))
    stretch = density(u) * ndtr(v) / (count * ndtr(u) * density(v))
    return x, stretch * density(v) / float(pulse.pdf(x))


def index(lasting, varying, leader):
    """Chapter 3's iteration, with the leading load started at u = 3."""
    terms = [*varying, *((each, 1) for each in lasting)]
    u, before = 3.0 * (np.arange(len(terms)) == leader), math.inf
    for _ in range(30):
        x, slopes = np.array([value_and_slope(*t, at) for t, at in zip(terms, u, strict=True)]).T
        length = np.linalg.norm(slopes)
        to_go = -x.sum() / length
        beta = slopes @ u / length + to_go
        if max(abs(beta - before), abs(to_go)) < 0.01:
            return beta
        u, before = np.clip(beta * slopes / length, -20, 20), beta
    assert beta > 8
    return beta


def alone(lasting, pulse, count):
    if count <= 0:
        return 0
    return min(count, 1) * ndtr(-index(lasting, [(pulse, max(count, 1))], 0))


def by_the_box(lasting, slow, fast):
    (n1, p1), (n2, p2) = ((load.repetitions, load.presence) for load in (slow, fast))
    h = 1 - (1 - p2) ** (n2 / n1)
    N1, N2 = n1 * p1 * h, n2 * p1 * p2
    X1, X2 = slow.intensity, fast.intensity
    pf = min(N1, 1) * ndtr(-index(lasting, [(X1, max(N1, 1)), (X2, N2 / N1)], 0))
    if N1 > 1:
        pf += ndtr(-index(lasting, [(X1, 1), (X2, N2)], 1))
    pf += alone(lasting, X1, n1 * p1 - N1) + alone(lasting, X2, n2 * p2 - N2)
    return -ndtri(min(pf, 1))


def exact_index(lasting, *varying):
    processes = [*(PulseProcess(each, 1) for each in lasting), *varying]
    return -ndtri(exact_exceedance(processes, 0))


def random_problem(rng):
    """Loads over the box's range, and a strength that brings β near a target from 2.5 to 4.5."""
    while True:
        n1 = int(rng.choice([2, 5, 10, 50, 600, 2600, 18000]))
        slow, fast = (
            PulseProcess(
                (Normal, Lognormal, Gumbel)[rng.integers(3)](
                    mean=100 * 3 ** rng.uniform(-1, 1), cov=rng.uniform(0.05, 0.5)
                ),
                n,
                presence=min(1, 10 ** rng.uniform(-3, 0.7)),
            )
            for n in (n1, n1 * int(rng.choice([1, 2, 5, 12, 30, 360])))
        )
        if max(load.repetitions * load.presence for load in (slow, fast)) >= 1:
            break
    dead = Normal(mean=200 * 2 ** rng.uniform(-1, 1), cov=rng.uniform(0.02, 0.15))
    cov, target = rng.choice([0.005, 0.05, 0.1, 0.15]), rng.uniform(2.5, 4.5)
    low, high = dead.mean, 20_000
    for _ in range(9):
        strength = math.sqrt(low * high)
        lasting = [dead, Negative(Lognormal(mean=strength, cov=cov))]
        low, high = (
            (strength, high) if by_the_box(lasting, slow, fast) < target else (low, strength)
        )
    return lasting, slow, fast


@pytest.mark.parametrize("seed", range(30))
def test_the_rule_stays_within_its_stated_errors(seed):
    problem = random_problem(np.random.default_rng(seed))
    assert -TOO_LOW < by_the_box(*problem) - exact_index(*problem) < TOO_HIGH
