"""Chapter 15's two algorithms, followed to the letter, against relib."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

import relib
from relib_book.ageing.inspection import Joint


@pytest.mark.parametrize("seed", range(40))
def test_a_lognormal_life(seed):
    rng = np.random.default_rng(seed)
    while True:
        count = rng.integers(1, 5)
        means, covs = 10 ** rng.uniform(-1, 3, count), rng.uniform(0.05, 0.6, count)
        powers, age = rng.choice([-3, -1, 1, 2], count), rng.integers(5, 120)
        medians = means / np.sqrt(1 + covs**2)
        scatter = np.linalg.norm(powers * np.sqrt(np.log(1 + covs**2)))
        constant = age * np.exp(rng.uniform(0, 5) * scatter) / np.prod(medians**powers)

        median = constant * np.prod(medians**powers)
        beta, middle = np.log(median / age) / scatter, np.log(median / (age - 0.5)) / scatter
        yearly = 0.3989 * np.exp(-(middle**2) / 2) / (scatter * (age - 0.5) * norm.cdf(middle))
        if scatter * age >= 8 and yearly < 0.02:
            break

    variables = {f"x{i}": relib.Lognormal(mean=means[i], cov=covs[i]) for i in range(count)}

    def so_far(years):
        def margin(**x):
            return np.log(constant / years) + sum(
                e * np.log(x[f"x{i}"]) for i, e in enumerate(powers)
            )

        return relib.form(margin, relib.Model(variables)).pf

    earlier, before, now = so_far(age - 2), so_far(age - 1), so_far(age)
    assert norm.sf(beta) == pytest.approx(now, rel=1e-3)
    assert yearly == pytest.approx((now - before) / (1 - before), rel=0.03)
    needed = age * np.exp(3 * scatter)  # step 6, for a target of 3
    assert so_far(age * median / needed) == pytest.approx(norm.sf(3), rel=1e-3)
    if beta > scatter:
        assert (now - before) / (1 - before) > (before - earlier) / (1 - earlier)


def draw_joint(rng):
    """A joint, a year and an earlier inspection, from the range that the box states."""
    while True:
        k, critical, age = rng.uniform(0.5, 1), rng.uniform(8, 60), int(rng.integers(5, 80))
        mean_depth = critical * 10 ** rng.uniform(-2.3, -1)
        joint = Joint(
            rate=(mean_depth * rng.uniform(3, 60)) ** -k / age,
            scatter=rng.uniform(0, 0.8),
            k=k,
            mean_depth=mean_depth,
            critical=critical,
            detection=mean_depth * rng.uniform(4, 30),
        )
        if 1e-4 < joint.so_far(age) < 0.05:
            return joint, age, int(rng.integers(1, age))


def by_strips(joint, age, inspected, span=1):
    """The chance so far and that of the last `span` years. `inspected` may be None."""

    def products(u):
        rate = joint.rate * np.exp(joint.scatter * u)

        def depth(years):
            return (joint.critical**-joint.k + rate * years) ** (-1 / joint.k)

        now, before = (np.exp(-depth(t) / joint.mean_depth) for t in (age, age - span))
        missed = np.exp(-depth(age - inspected) / joint.detection) if inspected else 1
        return norm.pdf(u) * np.array([now, (now - before) * missed])

    sums = products(0)
    for way in (1, -1):
        u, previous = way, products(0)
        while True:
            new = products(u)
            sums = sums + new
            if np.all((new < previous) & (new < 0.01 * sums)):
                break
            u, previous = u + way, new
    evidence = joint.detection / (joint.detection + joint.mean_depth) if inspected else 1
    return sums[0], sums[1] / (evidence * (1 - sums[0]))


def assert_as_the_box_says(joint, age, inspected):
    so_far, yearly = by_strips(joint, age, None)
    assert so_far == pytest.approx(joint.so_far(age), rel=0.06)
    assert yearly == pytest.approx(joint.yearly(age)[-1], rel=0.15)
    after = by_strips(joint, age, inspected)[1]
    assert after > 0.85 * joint.yearly(age, [inspected])[-1]
    assert after > 0.85 * joint.yearly(age, [inspected // 2, inspected])[-1]


@pytest.mark.parametrize("seed", range(40))
def test_a_cracked_joint_against_fine_strips(seed):
    assert_as_the_box_says(*draw_joint(np.random.default_rng(seed)))


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("next_year", [True, False])
def test_a_period_cut_into_parts(seed, next_year):
    joint, age, inspected = draw_joint(np.random.default_rng(seed))
    inspected = age - 1 if next_year else inspected
    exact = 1 - np.prod(1 - joint.yearly(age, [inspected])[inspected:])

    def in_parts(count):
        span = (age - inspected) / count
        ends = inspected + span * np.arange(1, count + 1)
        return sum(by_strips(joint, end, inspected, span)[1] for end in ends)

    assert min(in_parts(1), in_parts(2), in_parts(4)) > 0.85 * exact
    assert in_parts(32) == pytest.approx(exact, rel=0.15)


@pytest.mark.parametrize(
    ("k", "scatter", "depth", "age", "chance"),
    list(product((0.5, 1), (0, 0.8), (0.1, 2), (5, 40), (1e-4, 0.05))),
)
def test_the_corners_of_the_range(k, scatter, depth, age, chance):
    fixed = {"scatter": scatter, "k": k, "mean_depth": depth, "critical": 20}

    def joint(log_rate):
        return Joint(rate=np.exp(log_rate), detection=4 * depth, **fixed)

    log_rate = brentq(lambda x: joint(x).so_far(age) - chance, -15, 3)
    assert_as_the_box_says(joint(log_rate), age, age // 2)


@pytest.mark.parametrize("seed", range(4))
def test_a_cracked_joint_against_relib(seed):
    joint, age, inspected = draw_joint(np.random.default_rng(seed))
    k, floor = joint.k, joint.critical**-joint.k
    model = relib.Model(
        {"a0": relib.Exponential(mean=joint.mean_depth), "u": relib.Normal(mean=0, std=1)}
    )

    def left(years, a0, u):
        return a0**-k - floor - joint.rate * np.exp(joint.scatter * u) * years

    def missed(a0, u):
        depth = (floor + np.maximum(left(inspected, a0, u), 0)) ** (-1 / k)
        return np.exp(-depth / joint.detection)

    found = relib.update(
        lambda a0, u: left(age, a0, u),
        model,
        survived=lambda a0, u: left(age - 1, a0, u),
        likelihood=missed,
        seed=seed,
    )
    assert joint.yearly(age, [inspected])[-1] == pytest.approx(found.pf, rel=4 * found.cov)
    assert by_strips(joint, age, inspected)[1] > (0.85 - 4 * found.cov) * found.pf
