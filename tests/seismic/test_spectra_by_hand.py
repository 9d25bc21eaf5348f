import math
from importlib.resources import files

import numpy as np
import pytest

from relib import seismic
from relib_book.earthquake.motions import stored_spectrum


def test_a_spectrum_is_even_in_frequency():
    assert seismic.Spectrum([0, 10], [4, 2])([-5, 5, -11]) == pytest.approx([3, 3, 0])


def test_the_peak_of_noise_in_a_band():
    noise = seismic.Spectrum(np.linspace(0, 50, 1001), np.full(1001, 0.04))
    std, rate = math.sqrt(2 * 50 * 0.04), 50 / math.sqrt(3) / math.pi  # zero crossings a second
    level = math.sqrt(2 * math.log(rate * 30))
    assert noise.std == pytest.approx(std)
    assert noise.expected_peak(30) == pytest.approx(std * (level + 0.577216 / level))


def test_the_soil_filter_at_rest_at_resonance_and_at_twice_that():
    # With 2ζ = 0.8, the gain is (1 + 0.64 r²)/((1 − r²)² + 0.64 r²).
    soil = seismic.kanai_tajimi(frequency=10, damping=0.4, cutoff=100)
    assert soil([0, 10, 20]) == pytest.approx([1, 1.64 / 0.64, 3.56 / (9 + 2.56)])


def test_smoothing_spreads_a_sine_into_a_bell_of_the_stated_width():
    sine = seismic.Record(3 * np.sin(10 * math.pi * 0.01 * np.arange(4000)), 0.01)
    found = seismic.record_spectrum(sine, smoothing=math.pi / 2)
    # Half of the variance, 3²/2, lies at positive frequencies.
    top = 2.25 / (math.pi / 2 * math.sqrt(2 * math.pi))
    assert found([10 * math.pi, 10.5 * math.pi]) == pytest.approx(
        [top, top * math.exp(-0.5)], rel=1e-3
    )


@pytest.mark.parametrize("name", ["el_centro", "taft"])
def test_a_stored_spectrum_is_its_table_unscaled(name):
    path = files("relib_book.earthquake").joinpath("data", f"{name}.csv")
    lines = path.read_text("utf-8").splitlines()
    table = dict(line.split(",") for line in lines if not line.startswith("#"))
    assert stored_spectrum(name)(12) == pytest.approx(float(table["12"]))


def test_modes_add_as_the_root_of_the_sum_of_squares():
    modes = seismic.Modes(np.array([5.0, 20.0]), 0.05, np.array([[2.0, -30.0]]))
    # Under white noise of unit density, an oscillator's variance is π/2ζω³.
    variance = math.pi / 0.1 * (2**2 / 5**3 + 30**2 / 20**3)
    found = seismic.random_response(modes, seismic.Spectrum([0, 1e4], [1, 1]))
    assert found.std**2 == pytest.approx([variance], rel=1e-3)
