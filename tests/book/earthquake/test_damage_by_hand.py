"""Chapter 12's boxed algorithm, followed to the letter over the range that the box states."""

import math

import numpy as np
import pytest

from relib import seismic
from relib_book.earthquake.design import ground
from relib_book.earthquake.readings import DAMPINGS, READINGS, reading_weights

TABLE = np.array([reading_weights(damping) for damping in DAMPINGS])


def eight_readings(spectrum, omega, damping):
    """Step 1, with the weights interpolated between the table's columns."""
    weights = [np.interp(damping, DAMPINGS, row) for row in TABLE.T]
    return weights @ spectrum(READINGS * omega)


def std_over_true(density, spectrum, omega, damping):
    """Step 2, over the full integral."""
    true = seismic.random_response(seismic.oscillator(omega, damping), spectrum).std[0]
    return math.sqrt(math.pi * density / (2 * damping * omega**3)) / true


def damage(zeros, low, high, exponent):
    """Steps 3 to 6, for limits in standard deviations."""

    def passing(z):
        return -np.expm1(-zeros * np.exp(-(z**2) / 2))

    crossings = zeros * math.exp(-(low**2) / 2)
    if exponent == 2 and crossings < 0.5 and low > 3 and high - low > 1.5:
        return 2 * crossings / ((low**2 + 3) * (high - low) ** 2)
    end = min(math.sqrt(2 * math.log(500 * zeros / passing(low))), high)
    strip = (end - low) / (high - low) / 6
    s = strip * np.arange(7)
    heights = exponent * s ** (exponent - 1) * passing(low + s * (high - low))
    return strip / 3 * heights @ [1, 4, 2, 4, 2, 4, 1]


def bedrock_density(omega, damping, duration):
    """The hand value for a peak acceleration of 1."""
    typical = math.sqrt(2 * math.log(duration * omega / math.pi))
    std = 1 / (typical + 0.5772 / typical)
    return 2 * damping * std**2 / (math.pi * omega * (1 + 4 * damping**2))


def any_soil(rng):
    return rng.uniform(8, 25), rng.uniform(0.3, 0.8)


@pytest.mark.parametrize("name", ["El Centro", "Taft", "any soil"])
def test_eight_readings_give_the_sway(name):
    rng = np.random.default_rng(12)
    for _ in range(300):
        spectrum = seismic.kanai_tajimi(*any_soil(rng)) if name == "any soil" else ground(name)
        omega, damping = rng.uniform(4, 30), rng.uniform(0.01, 0.1)
        ratio = std_over_true(eight_readings(spectrum, omega, damping), spectrum, omega, damping)
        assert 1 / 1.03 < ratio < 1.08


def test_one_reading_is_safe_below_the_soils_frequency():
    rng = np.random.default_rng(12)
    for _ in range(300):
        soil = any_soil(rng)
        spectrum = seismic.kanai_tajimi(*soil)
        omega, damping = rng.uniform(4, soil[0]), rng.uniform(0.01, 0.1)
        ratio = std_over_true(spectrum(omega), spectrum, omega, damping)
        assert 0.999 < ratio < 1.01 + 1.2 * damping  # the full integral is good to 0.1 %


def test_one_reading_is_unsafe_in_a_dip():
    spectrum = ground("El Centro")
    assert std_over_true(spectrum(18), spectrum, 18, 0.05) < 0.9


@pytest.mark.parametrize("exponent", [1, 2, 3])
def test_the_damage_from_a_given_sway(exponent):
    rng = np.random.default_rng(12)
    for _ in range(1000):
        zeros = rng.uniform(10, 60) * rng.uniform(4, 30) / math.pi
        low = rng.uniform(0.5, 7)
        high = low * rng.uniform(1.1, 4)
        true = seismic.expected_damage(seismic.Response(1, math.pi), low, high, zeros, exponent)
        assert damage(zeros, low, high, exponent) / true == pytest.approx(1, abs=0.06)


def test_the_whole_box_is_safe_for_a_design():
    rng = np.random.default_rng(12)
    ratios = []
    for _ in range(200):
        for spectrum in (ground("El Centro"), ground("Taft"), seismic.kanai_tajimi(*any_soil(rng))):
            omega, damping, duration = rng.uniform([4, 0.01, 10], [30, 0.1, 60])
            density = eight_readings(spectrum, omega, damping)
            std = 1.03 * math.sqrt(math.pi * density / (2 * damping * omega**3))
            low, exponent = rng.uniform(1, 5), rng.integers(1, 4)
            high = low * rng.uniform(1.2, 3)
            sway = seismic.random_response(seismic.oscillator(omega, damping), spectrum)
            true = seismic.expected_damage(sway, low * std, high * std, duration, exponent)
            ratios.append(damage(duration * omega / math.pi, low, high, exponent) / true)
    assert min(ratios) > 0.94
    assert np.mean(np.array(ratios) > 1) > 0.95


def test_adding_the_damage_of_several_responses():
    rng = np.random.default_rng(12)
    for _ in range(300):
        zeros, low = rng.uniform(20, 400), rng.uniform(2.5, 4.5, 3)
        high = low * rng.uniform(1.3, 2.5, 3)
        unit = seismic.Response(1, math.pi)
        added = sum(
            seismic.expected_damage(unit, a, b, zeros) for a, b in zip(low, high, strict=True)
        )
        ratio = added / seismic.expected_damage(unit, low, high, zeros)
        assert ratio > 1 - 1e-9
        if (zeros * np.exp(-(low**2) / 2)).sum() < 0.5:
            assert ratio < 1.05


def test_a_gravity_stress_comes_off_both_limits():
    """Against the crossings of the total stress, on a column's two faces and on one alone."""
    rng = np.random.default_rng(12)
    s = (np.arange(2000) + 0.5) / 2000
    for _ in range(100):
        zeros, gravity = rng.uniform(20, 400), rng.uniform(0, 2)
        low = gravity + rng.uniform(2, 5)
        high = low * rng.uniform(1.3, 2.5)
        level = low + s * (high - low)
        up, down = (zeros / 2 * np.exp(-((r - gravity) ** 2) / 2) for r in (level, -level))
        two_faces, one_face = (np.mean(-2 * s * np.expm1(-n)) for n in (2 * up, up + down))
        by_hand = damage(zeros, low - gravity, high - gravity, 2)
        assert by_hand / two_faces == pytest.approx(1, abs=0.06)
        assert by_hand / one_face > 0.94


def test_the_density_from_a_design_acceleration():
    rng = np.random.default_rng(12)
    for _ in range(300):
        (omega, damping), duration = any_soil(rng), rng.uniform(10, 60)
        density = bedrock_density(omega, damping, duration)
        true = seismic.kanai_tajimi(omega, damping).scaled_to(1, duration)(0)
        assert 0.97 < density / true < 1.3


def test_the_whole_box_from_a_design_acceleration():
    rng = np.random.default_rng(12)
    ratios = {3: [], 4: [], 5: []}
    for _ in range(300):
        soil = any_soil(rng)
        omega, damping, duration = rng.uniform([4, 0.01, 10], [30, 0.1, 60])
        shape = seismic.kanai_tajimi(*soil)
        density = bedrock_density(*soil, duration) * eight_readings(shape, omega, damping)
        std = math.sqrt(math.pi * density / (2 * damping * omega**3))
        spectrum = shape.scaled_to(1, duration)
        sway = seismic.random_response(seismic.oscillator(omega, damping), spectrum)
        assert 0.97 < std / sway.std[0] < 1.16
        for low, found in ratios.items():
            allowable = low * 1.03 * std
            true = seismic.expected_damage(sway, allowable, 2 * allowable, duration)
            found.append(damage(duration * omega / math.pi, low, 2 * low, 2) / true)
    assert min(map(min, ratios.values())) > 1
    assert [round(np.median(found)) for found in ratios.values()] in ([2, 4, 7], [2, 4, 8])


def test_two_distant_modes_add_their_variances():
    rng = np.random.default_rng(12)
    outputs = np.array([[0, 1], [1, 0], [-1, 1]])  # the roof's sway, and each storey's
    for _ in range(100):
        lower, damping = rng.uniform(10, 30) ** 2, rng.uniform(0.01, 0.05)
        upper, mass = lower * rng.uniform(0.5, 1.2), np.diag([1, rng.uniform(0.5, 1.5)])
        stiffness = np.array([[lower + upper, -upper], [-upper, upper]])
        modes = seismic.natural_modes(mass, stiffness, np.ones(2), outputs, damping)
        if modes.omega[1] < 2 * modes.omega[0]:
            continue
        for spectrum in (seismic.kanai_tajimi(*any_soil(rng)), ground("El Centro")):
            densities = np.array([eight_readings(spectrum, w, damping) for w in modes.omega])
            variances = np.pi * densities / (2 * damping * modes.omega**3)
            true = seismic.random_response(modes, spectrum, cross_terms=True).std
            ratios = np.sqrt(modes.weights**2 @ variances) / true
            assert ratios.min() > 1 / 1.03 and ratios.max() < 1.08
