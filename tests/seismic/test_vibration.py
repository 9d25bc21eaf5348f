import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, solve_ivp

from relib import ModelError, seismic
from relib.seismic import Response
from relib_book.earthquake.motions import synthetic_motions, time_history

NOISE = seismic.kanai_tajimi().scaled_to(1.8, 30)
MASS, STIFFNESS = np.diag([1, 0.02]), np.array([[102, -2], [-2, 2.0]])  # two close modes
MODES = seismic.natural_modes(MASS, STIFFNESS, np.ones(2), np.eye(2), 0.05)


@given(omega=st.floats(0.5, 100), damping=st.floats(0.005, 0.7))
def test_white_noise_closed_form(omega, damping):
    found = seismic.random_response(
        seismic.oscillator(omega, damping), seismic.Spectrum([0, 1e6], [2, 2])
    )
    expected = np.pi / damping / omega ** np.array([3, 1])
    assert [found.std[0] ** 2, found.rate_std[0] ** 2] == pytest.approx(expected, rel=1e-3)


def rayleigh_damping():
    first, second = MODES.omega
    return 2 * 0.05 * (first * second * MASS + STIFFNESS) / (first + second)


def test_cross_terms_match_the_full_transfer_function():
    omega = NOISE.omega[:, None, None]
    transfer = np.linalg.solve(
        STIFFNESS - omega**2 * MASS + 1j * omega * rayleigh_damping(), MASS @ np.ones(2)
    )
    full = np.sqrt(2 * np.trapezoid(abs(transfer.T) ** 2 * NOISE.density, NOISE.omega))
    assert seismic.random_response(MODES, NOISE, cross_terms=True).std == pytest.approx(
        full, rel=1e-3
    )
    assert seismic.random_response(MODES, NOISE).std != pytest.approx(full, rel=0.05)


def test_time_history_matches_direct_integration():
    time = 0.02 * np.arange(200)
    ground = np.sin(9 * time) * time

    def motion(t, y):
        return [
            *y[2:],
            *(
                -np.interp(t, time, ground)
                - np.linalg.solve(MASS, rayleigh_damping() @ y[2:] + STIFFNESS @ y[:2])
            ),
        ]

    direct = solve_ivp(motion, time[[0, -1]], np.zeros(4), t_eval=time, rtol=1e-8, atol=1e-10).y[:2]
    assert time_history(MODES, ground, 0.02) == pytest.approx(direct, abs=1e-5)


def test_synthetic_motions_have_the_spectrum_and_the_peak():
    motions = synthetic_motions(NOISE, 30, 0.004, count=200, seed=1)
    assert motions.std() == pytest.approx(NOISE.std, rel=0.01)
    assert abs(motions).max(axis=1).mean() == pytest.approx(1.8, rel=0.03)
    spectrum = seismic.record_spectrum(seismic.Record(motions.ravel(), 0.004))
    assert spectrum([6, 20, 50]) == pytest.approx(NOISE([6, 20, 50]), rel=0.06)


def test_a_sine_has_half_its_squared_amplitude_at_its_frequency():
    spectrum = seismic.record_spectrum(
        seismic.Record(3 * np.sin(12 * 0.01 * np.arange(4001)), 0.01)
    )
    assert (spectrum.std**2, spectrum.omega[spectrum.density.argmax()]) == pytest.approx(
        (4.5, 12), rel=0.01
    )


def test_the_poisson_law_is_close_and_safe_at_heavy_damping():
    modes = seismic.oscillator(13, 0.2)
    response = seismic.random_response(modes, NOISE)
    sway = time_history(modes, synthetic_motions(NOISE, 33, 0.01, 2000, seed=1), 0.01)[0, :, 300:]
    level = 3.5 * response.std
    assert (
        1
        < seismic.first_passage(response, level, 30)[0] / np.mean(abs(sway).max(axis=1) > level)
        < 1.4
    )


@given(std=st.floats(0.002, 0.02), exponent=st.floats(0.3, 4))
def test_expected_damage_matches_the_mean_over_the_peak(std, exponent):
    response = Response(np.array([std, 5 * std]), np.array([13 * std, 40 * std]))
    low, high = np.array([0.015, 0.08]), np.array([0.025, 0.1])

    def passes(damage):
        each = seismic.first_passage(response, low + (high - low) * damage ** (1 / exponent), 30)
        return each[0] + each[1] - each[0] * each[1]

    expected = quad(passes, 0, 1, epsabs=0, epsrel=1e-6, limit=200)[0]
    assert seismic.expected_damage(response, low, high, 30, exponent) == pytest.approx(
        expected, rel=1e-4, abs=0
    )


def test_bad_input_is_named():
    with pytest.raises(ModelError, match="collapse"):
        seismic.damage_ratio(1, 2, 2)
    with pytest.raises(ModelError, match="dt must be at most"):
        synthetic_motions(NOISE, 30, 0.05)
    with pytest.raises(ModelError, match="unstable"):
        seismic.natural_modes(MASS, -STIFFNESS, np.ones(2), np.eye(2), 0.05)
