"""Chapter 7's two boxes, followed to the letter on random loads, beside the library."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from relib import Gumbel, Lognormal, Normal
from relib.loads import PulseProcess, SpikeProcess, exact_exceedance
from relib.probability import Variable

TOO_HIGH, TOO_LOW = 0.5, 0.5  # the errors in β to which the first box owns
SELDOM = 0.2  # and the one that is seldom passed where its last step gives no warning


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
    v = ndtri_exp(log_ndtr(u) / count)
    x = float(pulse.from_standard(v))
    stretch = density(u) * ndtr(v) / (count * ndtr(u) * density(v))
    return x, stretch * density(v) / float(pulse.pdf(x))


def index(lasting, varying):
    """Chapter 3's iteration, with the varying load that rises most started at u = 3."""
    terms = [*varying, *((each, 1) for each in lasting)]
    rises = [value_and_slope(*t, 3)[0] - value_and_slope(*t, 0)[0] for t in varying]
    u, before = 3.0 * (np.arange(len(terms)) == np.argmax(rises)), math.inf
    for _ in range(30):
        x, slopes = np.array([value_and_slope(*t, at) for t, at in zip(terms, u, strict=True)]).T
        length = np.linalg.norm(slopes)
        to_go = -x.sum() / length
        beta = slopes @ u / length + to_go
        if max(abs(beta - before), abs(to_go)) < 0.01:
            return beta
        u, before = np.clip(beta * slopes / length, -20, 20), beta
    assert abs(beta) > 8  # only a sum that is hopeless or harmless may fail to settle
    return beta


def alone(lasting, pulse, count):
    if count <= 0:
        return 0
    return min(count, 1) * ndtr(-index(lasting, [(pulse, max(count, 1))]))


def by_the_box(lasting, slow, fast):
    (n1, p1), (n2, p2) = ((load.repetitions, load.presence) for load in (slow, fast))
    h = 1 - (1 - p2) ** (n2 / n1)
    N1, N2 = n1 * p1 * h, n2 * p1 * p2
    X1, X2 = slow.intensity, fast.intensity
    pf = min(N1, 1) * ndtr(-index(lasting, [(X1, max(N1, 1)), (X2, N2 / N1)]))
    if N1 > 1:
        pf += ndtr(-index(lasting, [(X1, 1), (X2, N2)]))
    pf += alone(lasting, X1, n1 * p1 - N1) + alone(lasting, X2, n2 * p2 - N2)
    return -ndtri(min(pf, 1))


def exact_index(lasting, *varying):
    processes = [*(PulseProcess(each, 1) for each in lasting), *varying]
    return -ndtri(exact_exceedance(processes, 0))


def random_problem(rng):
    """Loads over the box's range, and a strength that brings β near a target from 1.5 to 4.5."""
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
    cov, target = rng.choice([0.005, 0.05, 0.1, 0.15]), rng.uniform(1.5, 4.5)
    return sized(dead, cov, slow, fast, target), slow, fast


def sized(dead, cov, slow, fast, target):
    """The dead load, and a strength with this c.o.v. for which the box gives about the target."""
    low, high = dead.mean, 20_000
    for _ in range(9):
        strength = math.sqrt(low * high)
        lasting = [dead, Negative(Lognormal(mean=strength, cov=cov))]
        low, high = (
            (strength, high) if by_the_box(lasting, slow, fast) < target else (low, strength)
        )
    return lasting


def error(lasting, slow, fast):
    return by_the_box(lasting, slow, fast) - exact_index(lasting, slow, fast)


def warned(slow, fast):
    """The box's last step."""
    h = 1 - (1 - fast.presence) ** (fast.repetitions / slow.repetitions)
    less, more = sorted(np.ptp(load.intensity.from_standard([0, 3])) for load in (slow, fast))
    return less > more / 2 and slow.repetitions * slow.presence * h > 100


def test_the_rule_stays_within_its_stated_errors():
    problems = [random_problem(np.random.default_rng(i)) for i in range(25)]
    errors = np.array([error(*problem) for problem in problems])
    trusted = errors[[not warned(*varying) for _, *varying in problems]]
    assert errors.min() > -TOO_LOW
    assert errors.max() < TOO_HIGH
    assert trusted.max() < SELDOM
    assert np.mean(abs(trusted) < 0.1) > 0.75


def test_the_rule_is_at_its_worst_for_equal_loads_that_meet_often():
    load = PulseProcess(Normal(mean=100, cov=0.5), 18000)
    lasting = sized(Normal(mean=200, cov=0.1), 0.08, load, load, target=2.8)
    assert warned(load, load)
    assert 0.25 < error(lasting, load, load) < TOO_HIGH


@pytest.mark.parametrize("rate", [0.01, 0.5, 20])
def test_the_faster_load_may_be_a_spike(rate):
    slow = PulseProcess(Lognormal(mean=120, cov=0.3), 200, presence=0.15)
    spike = SpikeProcess(Gumbel(mean=90, cov=0.35), rate=rate, duration=6, life=50)
    fast = PulseProcess(spike.intensity, 8760 * 50 // 6, presence=rate * 6 / 8760)
    lasting = sized(Normal(mean=200, cov=0.1), 0.1, slow, fast, target=3.5)
    assert -TOO_LOW < by_the_box(lasting, slow, fast) - exact_index(lasting, slow, spike) < TOO_HIGH


def test_snow_and_a_crane():
    lasting = [Normal(mean=200 - 620, std=20)]
    snow = PulseProcess(Gumbel(mean=60, std=25), 600, presence=0.25)
    crane = PulseProcess(Normal(mean=100, std=20), 18000, presence=0.3)
    assert exact_index(lasting, snow, crane) == pytest.approx(3.02, abs=0.005)
    assert by_the_box(lasting, snow, crane) == pytest.approx(3.04, abs=0.005)


def test_cargo_and_a_crane_at_a_low_index():
    cargo = PulseProcess(Lognormal(mean=150, std=45), 1080, presence=0.4)
    crane = PulseProcess(Normal(mean=180, std=30), 10800, presence=0.05)
    assert not warned(cargo, crane)
    assert abs(error([Normal(mean=300 - 900, std=25)], cargo, crane)) < 0.1


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_method_for_two_to_four_loads(seed):
    rng = np.random.default_rng(seed)
    counts = np.cumprod(rng.choice([1, 2, 5, 12], rng.integers(2, 5)))
    processes = [
        PulseProcess(
            Lognormal(mean=rng.uniform(50, 150), cov=rng.uniform(0.1, 0.5)),
            int(count),
            presence=min(1, rng.uniform(0.05, 1.5)),
        )
        for count in counts
    ]
    strength = sum(float(each.maximum.ppf(0.98)) for each in processes)
    levels, width = np.linspace(0, strength, 4001, retstep=True)
    cdf = processes[-1].point_in_time.cdf(levels)
    for faster, slower in itertools.pairwise(reversed(processes)):
        cdf = cdf ** (faster.repetitions // slower.repetitions)
        strips = np.diff(slower.point_in_time.cdf(levels + width / 2), prepend=0)
        cdf = np.convolve(strips, cdf)[: len(levels)]
    pf = 1 - cdf[-1] ** counts[0]
    assert pf == pytest.approx(exact_exceedance(processes, strength), rel=0.01)
