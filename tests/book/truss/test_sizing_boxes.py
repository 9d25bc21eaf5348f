"""Chapter 10's three algorithms, followed to the letter on random inputs over their ranges."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.stats import norm

from relib import Normal
from relib.optimize import slp
from relib_book.truss.box import box_inertia, euler_load
from relib_book.truss.cost import TrussProblem, expected_cost, margins, optimise
from relib_book.truss.coupling import HANGER, hanger_forces, hanger_indices
from relib_book.truss.source import three_panels


def log_uniform(rng, low, high):
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def index(strength, cov, mean, std):
    return (strength - mean) / math.hypot(cov * strength, std)


def saving(area, factor, power, cov, mean, std, loss):
    """Of one mode, whose mean resistance is factor × A^power."""
    strength = factor * area**power
    spread, gain = math.hypot(cov * strength, std), power * strength / area
    beta = (strength - mean) / spread
    return loss * norm.pdf(beta) * (gain / spread - beta * cov * cov * strength * gain / spread**2)


def best_area(factor, power, cov, mean, std, price, loss):
    """Steps 2 to 5 of the best area of one member."""
    return balance(
        lambda area: saving(area, factor, power, cov, mean, std, loss) / price,
        ((mean + 3 * std) / (1 - 3 * cov) / factor) ** (1 / power),
        0.10 if power == 1 else 0.03,
    )


def balance(ratio, start, stride):
    """Steps 4 and 5: the area at which the ratio of saving to price is 1."""

    def trial(area):
        return math.log(ratio(area)), area

    trials = [trial(start)]
    stride = math.copysign(stride, trials[0][0])
    while trials[-1][0] * trials[0][0] > 0:
        trials.append(trial(trials[-1][1] * (1 + stride)))
    for _ in range(10):
        r_a, a = min(each for each in trials if each[0] > 0)
        r_b, b = max(each for each in trials if each[0] <= 0)
        trials.append(trial(a + (b - a) * r_a / (r_a - r_b)))
        if abs(trials[-1][0]) <= 0.1:
            return trials[-1][1]
    raise AssertionError("step 5 does not end")


def least_cost(cost, start):
    def with_slope(x):
        return cost(x[0]), np.array([(cost(1.000001 * x[0]) - cost(0.999999 * x[0])) / 2e-6 / x[0]])

    return slp(with_slope, [start], lower=1, move_limit=0.02, tolerance=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_the_best_area_of_a_tie(seed):
    rng = np.random.default_rng(seed)
    cov, mean, price = rng.uniform(0.02, 0.2), rng.uniform(50, 2000), rng.uniform(10, 100)
    std = mean * log_uniform(rng, 0.01, 0.5)
    own_cost = price * (mean + 3 * std) / (1 - 3 * cov) / 0.28
    loss = own_cost * log_uniform(rng, 100, 1e5)

    def cost(area):
        return price * area + loss * norm.sf(index(0.28 * area, cov, mean, std))

    area = best_area(0.28, 1, cov, mean, std, price, loss)
    exact = least_cost(cost, 1.2 * area)
    assert area == pytest.approx(exact.x[0], rel=0.02)
    assert cost(area) == pytest.approx(exact.cost, rel=1e-3)


def random_strut(seed):
    rng = np.random.default_rng(seed)
    plate, length, cov = rng.uniform(5, 12), rng.uniform(2000, 12_000), rng.uniform(0.02, 0.2)
    price, factor = 7.85e-3 * length, math.pi**2 * 205 / (96 * plate**2 * length**2)
    size = 4 * plate**2 * rng.uniform(11, 35)
    mean = 0.4 * min(factor * size**3, 0.28 * size)
    std, loss = mean * rng.uniform(0.02, 0.3), price * size * log_uniform(rng, 100, 1e5)
    return plate, length, cov, price, factor, mean, std, loss


@pytest.mark.parametrize("seed", range(40))
def test_the_best_area_of_a_strut_that_may_also_yield(seed):
    plate, length, cov, price, factor, mean, std, loss = random_strut(seed)

    def indices(area):
        buckling = float(euler_load(area, plate, length, 205)[0])
        return index(buckling, cov, mean, std), index(0.28 * area, 0.1, mean, std)

    def cost(area):
        return price * area + loss * norm.sf(indices(area)).sum()

    def both(area):
        modes = (factor, 3, cov), (0.28, 1, 0.1)
        return sum(saving(area, *mode, mean, std, loss) for mode in modes) / price

    area = best_area(factor, 3, cov, mean, std, price, loss)
    if indices(area)[1] < index(factor * area**3, cov, mean, std) + 1:
        area = max(area, best_area(0.28, 1, 0.1, mean, std, price, loss))
        if math.log(both(area)) > 0.1:
            area = balance(both, area, 0.03)
    exact = least_cost(cost, 1.2 * area)
    # As for a tie, but the dropped term of I is up to 1 % of the strength, or ⅓ % of the area.
    assert area == pytest.approx(exact.x[0], rel=0.02)
    assert cost(area) == pytest.approx(exact.cost, rel=1e-3 + 0.01 / 3)


@pytest.mark.parametrize("seed", range(40))
def test_the_best_area_of_a_bowed_strut(seed):
    plate, length, cov, price, factor, mean, std, loss = random_strut(seed)

    def perry(area):
        euler, squash = factor * area**3, 0.28 * area
        eta = length / 1000 * (area / (4 * plate) + plate) / 2 * 96 * plate**2 / area**2
        h = (squash + (1 + eta) * euler) / 2
        return h - math.sqrt(h**2 - squash * euler)

    def ratio(area):
        gain = (perry(1.01 * area) - perry(area)) / (0.01 * area)
        power = gain * area / perry(area)
        return saving(area, perry(area) / area**power, power, cov, mean, std, loss) / price

    def cost(area):
        euler = float(euler_load(area, plate, length, 205)[0])
        modulus = 2 * float(box_inertia(area, plate)) / (area / (4 * plate) + plate)

        def excess(force):
            return force / area + force * length / 1000 / (1 - force / euler) / modulus - 0.28

        first_yield = brentq(excess, 0, (1 - 1e-9) * euler)
        return price * area + loss * norm.sf(index(first_yield, cov, mean, std))

    wanted = (mean + 3 * std) / (1 - 3 * cov)
    start = (wanted / factor) ** (1 / 3)
    while perry(start) < wanted:
        start *= 1.03
    area = balance(ratio, start, 0.03)
    exact = least_cost(cost, 1.2 * area)
    # The same allowances as for a straight strut.
    assert area == pytest.approx(exact.x[0], rel=0.02)
    assert cost(area) == pytest.approx(exact.cost, rel=1e-3 + 0.01 / 3)


@pytest.mark.parametrize("seed", range(12))
def test_slp_with_shrinking_limits(seed):
    rng = np.random.default_rng(seed)
    problem = replace(
        three_panels(rng.uniform(5000, 8000), rng.uniform(4000, 7000)),
        loss=log_uniform(rng, 1e8, 1e11),
        yield_stress=Normal(mean=28, std=rng.uniform(2, 5)),
    )
    areas = rng.uniform(8000, 12_000, 10)
    assert margins(problem, areas).beta.min() > 3
    first = np.where(problem.is_strut, 0.03, 0.10)
    limits, before, prices = first, np.zeros(10), 7.85e-3 * problem.truss.lengths
    for _ in range(500):
        cost, slopes = expected_cost(problem, areas)
        if all((abs(slopes) <= prices / 10) | ((areas == problem.least_area) & (slopes > 0))):
            break
        limits = np.minimum(limits * np.where(slopes * before < 0, 0.5, 1.2), first)
        areas = np.maximum(areas * (1 - limits * np.sign(slopes)), problem.least_area)
        before = slopes
    else:
        raise AssertionError("step 2 never stops")
    assert cost == pytest.approx(optimise(problem).cost, rel=2e-3)


@pytest.mark.parametrize("seed", range(20))
def test_the_slopes_of_a_truss_with_one_redundant_member(seed):
    """The paper's layout, weightless, with unequal loads. It has struts, and loads that help."""
    rng = np.random.default_rng(seed)
    panel, height = rng.uniform(5000, 8000), rng.uniform(4000, 7000)
    layout = three_panels(panel, height).truss
    truss = replace(layout, unit_weight=0)
    means = np.array([rng.uniform(30_000, 40_000), rng.uniform(5000, 10_000)])
    stds = means * rng.uniform(0.03, 0.08, 2)
    live = {node: Normal(mean=m, std=s) for node, m, s in zip("AB", means, stds, strict=True)}
    areas, lengths = rng.uniform(3000, 6000, 10), truss.lengths

    # Step 1, with diagonal 6 cut
    c, s = panel / lengths[4], height / lengths[4]
    n = np.array([-c, -s, -c, -s, 1, 1, 0, 0, 0, 0])
    at_A = np.array([c / s, 2, -2 * c / s, 0, 1 / s, 0, 2 * c / s, -2 / s, -1 / s, c / s]) / 3
    at_B = np.array([2 * c / s, 1, -c / s, 3, -1 / s, 0, c / s, -1 / s, -2 / s, 2 * c / s]) / 3
    # Steps 2 and 3
    f = lengths / areas
    F = n**2 @ f
    unit = np.array([cut - n * (n * f @ cut) / F for cut in (at_A, at_B)])
    struts = np.flatnonzero(means @ unit < 0)
    member = np.r_[0:10, struts]  # a strut counts twice: first for buckling, and then for yield
    sign = np.sign(means @ unit)[member]
    buckles = (sign < 0) & (np.arange(len(member)) < 10)
    mu_S, sigma_S = sign * (means @ unit)[member], np.sqrt(stds**2 @ unit**2)[member]
    euler, euler_slope = euler_load(areas[member], 8, lengths[member], truss.modulus)
    mu_R, gain = np.where(buckles, euler, 28 * areas[member]), np.where(buckles, euler_slope, 28)
    cov = np.where(buckles, 0.02, 5 / 28)
    sigma_g = np.hypot(cov * mu_R, sigma_S)
    beta = (mu_R - mu_S) / sigma_g

    problem = TrussProblem(truss, {}, live, tuple(int(i) + 1 for i in struts), struts_yield=True)
    found, gradient = margins(problem, areas), expected_cost(problem, areas)[1]
    assert beta == pytest.approx(found.beta)
    for j in range(10):  # steps 4 and 5; a weightless truss has no price
        rates = np.outer(unit[:, j], n[member]) * n[j] * f[j] / (areas[j] * F)
        dmu_S, dsigma_S = sign * (means @ rates), stds**2 @ (unit[:, member] * rates) / sigma_S
        dmu_R = gain * (member == j)
        dsigma_g = (cov**2 * mu_R * dmu_R + sigma_S * dsigma_S) / sigma_g
        dbeta = (dmu_R - dmu_S - beta * dsigma_g) / sigma_g
        assert dbeta == pytest.approx(found.derivatives[:, j], abs=1e-12)
        assert -1e10 * norm.pdf(beta) @ dbeta == pytest.approx(gradient[j], 1e-9, 1e-6)


def test_the_hanger_against_its_stiffnesses():
    areas = np.array([1500, 1000, 1000])
    stiffness = areas / HANGER.lengths
    share = stiffness[0] / (stiffness[0] + 2 * 0.8**2 * stiffness[1])
    assert hanger_forces(areas, 1)[0] == pytest.approx(share)
    assert hanger_forces(areas, 0, 1) == pytest.approx([0, 5 / 6, -5 / 6])
    found = hanger_indices(areas, Normal(mean=0.28, cov=0.1), Normal(mean=350, std=50), 0)
    assert found[0] == pytest.approx(index(420, 0.1, 350 * share, 50 * share))
