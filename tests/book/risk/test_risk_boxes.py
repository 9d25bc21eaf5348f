"""Chapter 16's boxes, followed to the letter on random inputs over their stated ranges."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri

from relib.seismic import Fragility, annual_rate, fit_fragility
from relib_book.earthquake.design import PEAK, FrameDesign, ground
from relib_book.earthquake.gravity import LoadedFrameDesign
from relib_book.risk import examples, frame


def phi(u):
    return np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)


def shaking(magnitude, distance):
    m = magnitude - 6
    return np.exp(-0.4113 + 1.036 * m - 0.032 * m**2 - 0.399 * np.log(distance**2 + 8.41))


def random_faults(rng):
    draws = rng.uniform([-3.5, 5.5, 2], [-1, 7.5, 80], (rng.integers(1, 5), 3))
    return [(10**power, magnitude, distance) for power, magnitude, distance in draws]


def test_the_hazard_of_faults_agrees_with_a_simulated_catalogue():
    rng = np.random.default_rng(1)
    for _ in range(20):
        faults, years = random_faults(rng), 1e6
        level = shaking(*faults[0][1:]) * rng.uniform(0.5, 2)
        by_hand = sum(nu * ndtr(np.log(shaking(*at) / level) / 0.52) for nu, *at in faults)
        assert by_hand == pytest.approx(examples.exceedance_rates(faults, level), rel=2e-3)
        count = sum(
            (rng.lognormal(np.log(shaking(*at)), 0.52, rng.poisson(nu * years)) > level).sum()
            for nu, *at in faults
        )
        assert abs(count - by_hand * years) < 4 * np.sqrt(by_hand * years)


def fit_by_hand(s, n, f):
    x, mixed = np.log(s), np.flatnonzero((f > 0) & (f < n))
    if len(mixed) < 2 or f[mixed[0]] >= f[mixed[-1]]:
        return None
    ends = mixed[[0, -1]]
    b, a = np.polyfit(x[ends], ndtri(f[ends] / n), 1)
    for _ in range(5):
        z = a + b * x
        keep = abs(z) <= 3
        if (f[z < -3] > 0).any() or (f[z > 3] < n).any():
            return None
        z, kept = z[keep], x[keep]
        w, y = n * phi(z) ** 2 / (ndtr(z) * ndtr(-z)), z + (f[keep] / n - ndtr(z)) / phi(z)
        before = np.array([np.exp(-a / b), 1 / b])
        b, a = np.polyfit(kept, y, 1, w=np.sqrt(w))
        if (abs([np.exp(-a / b), 1 / b] / before - 1) < 0.02).all():
            return np.exp(-a / b), 1 / b
    return None


def test_the_fit_by_hand():
    rng, errors = np.random.default_rng(2), []
    for _ in range(600):
        sigma, n = rng.uniform(0.2, 0.8), rng.integers(10, 51)
        u = np.linspace(rng.uniform(-3.5, -1), rng.uniform(0.5, 3.5), rng.integers(3, 9))
        s, f = rng.uniform(0.2, 3) * np.exp(sigma * u), rng.binomial(n, ndtr(u))
        if found := fit_by_hand(s, n, f):
            curve = fit_fragility(s, n, f)
            errors.append(np.divide(found, [curve.median, curve.dispersion]) - 1)
    assert len(errors) > 400
    assert (np.abs(errors).max(axis=0) < [0.01, 0.03]).all()


def rate_by_hand(s, rates, median, sigma):
    def term(u):
        level = median * np.exp(sigma * u)
        i = np.searchsorted(s, level) - 1
        k = np.log(rates[i] / rates[i + 1]) / np.log(s[i + 1] / s[i])
        return phi(u) * rates[i] * (s[i] / level) ** k

    terms, lowest = [term(u) for u in range(-4, 3)], -4
    while terms[0] > 0.02 * sum(terms):
        lowest -= 1
        terms.insert(0, term(lowest))
    return sum(terms)


@pytest.mark.parametrize(("spacing", "lowest"), [(2, 0.82), (1.5, 0.93)])
def test_the_risk_by_hand(spacing, lowest):
    rng, ratios = np.random.default_rng(3), []
    for _ in range(500):
        faults, sigma = random_faults(rng), rng.uniform(0.2, 0.8)
        median = np.exp(rng.uniform(-2.5, 1))
        s = rng.uniform(1, 2) * 1e-4 * spacing ** np.arange(13 / np.log(spacing))
        curve = Fragility(median=median, dispersion=sigma)
        spread = np.hypot(sigma, 0.52)
        exact = sum(nu * ndtr(np.log(shaking(*at) / median) / spread) for nu, *at in faults)
        if exact > 1e-6:
            fine = annual_rate(examples.fine_hazard(faults), curve)
            assert fine == pytest.approx(exact, rel=3e-3)
            rates = examples.exceedance_rates(faults, s)
            ratios.append(rate_by_hand(s, rates, median, sigma) / fine)
    assert len(ratios) > 300
    assert lowest < min(ratios) and max(ratios) < 1.1


def test_scaling_the_median_reaches_a_target():
    rng, s, u = np.random.default_rng(4), 1e-4 * 1.5 ** np.arange(33), np.arange(-4, 3)
    rates = examples.exceedance_rates(examples.BAKER_FAULTS, s)
    slopes = -np.diff(np.log(rates)) / np.log(1.5)
    for _ in range(100):
        median, sigma, target = rng.uniform([0.3, 0.2, 2e-5], [2, 0.8, 1e-3])
        for _ in range(4):
            levels = median * np.exp(sigma * u)
            products = phi(u) * np.exp(np.interp(np.log(levels), np.log(s), np.log(rates)))
            k = slopes[np.searchsorted(s, levels[products.argmax()]) - 1]
            median *= (rate_by_hand(s, rates, median, sigma) / target) ** (1 / k)
        assert rate_by_hand(s, rates, median, sigma) == pytest.approx(target, rel=0.05)


def test_the_damage_with_gravity_is_chapter_13s():
    spectrum, sized = ground("filtered noise").scaled_to(frame.PEAKS[230], 30), frame.sized(1.5)
    found = LoadedFrameDesign(spectrum=spectrum).assess([sized.column_inertia, sized.beam_inertia])
    assert frame.damage_curve(1.5, gravity=True)[230] == pytest.approx(found.damage)


@pytest.mark.parametrize(("size", "index"), [(0.7, 130), (1, 166), (1.5, 260)])
def test_the_damage_curve_is_chapter_13_under_a_scaled_spectrum(size, index):
    design = FrameDesign(spectrum=ground("filtered noise").scaled_to(frame.PEAKS[index], 30))
    sized = frame.sized(size)
    found = design.assess([sized.column_inertia, sized.beam_inertia])
    assert frame.damage_curve(size)[index] == pytest.approx(found.damage)
    assert found.initial_cost == pytest.approx(size * frame.sized(1).weight)


def test_the_levels_span_every_frames_damage():
    assert frame.damage_curve(frame.SIZES[0])[0] == pytest.approx(0, abs=1e-9)
    assert frame.damage_curve(frame.SIZES[-1])[-1] == pytest.approx(1)


def test_freeing_the_proportions_saves_almost_nothing():
    peaks = PEAK * np.geomspace(0.8, 5, 30)
    designs = [FrameDesign(spectrum=ground("filtered noise").scaled_to(a, 30)) for a in peaks]
    hazard, factor = frame.power_hazard(100, 3), 6 * 25.9

    def total(logs):  # the other form of the integral: damage times the fall of the hazard
        found = [design.assess(np.exp(logs)) for design in designs]
        falls = np.array([each.damage for each in found]) * 3 * hazard.rate(peaks)
        annual = np.trapezoid(falls, np.log(peaks)) + hazard.rate(peaks[-1])
        return found[0].initial_cost * (1 + factor * annual)

    costs = frame.sized(1).weight * frame.SIZES * (1 + factor * frame.annual_damage(hazard))
    best = frame.sized(frame.SIZES[costs.argmin()])
    start = np.log([best.column_inertia, best.beam_inertia])
    assert total(start) == pytest.approx(costs.min(), rel=1e-3)
    free = minimize(total, start, method="Nelder-Mead", options={"xatol": 0.01, "fatol": 1e-3})
    assert free.fun > 0.995 * costs.min()
