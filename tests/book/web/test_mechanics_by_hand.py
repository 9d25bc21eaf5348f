import math

import numpy as np
import pytest

from relib_book.web import mechanics as web
from relib_book.web import plate

WEB = web.Web(slenderness=200, aspect=2)  # (b/100t)² = 4, and 610 (b/a)² = 2440


def test_each_panel_under_bending_and_shear():
    # At λ = 0.2 the panels are 0.2 b and 0.8 b deep, and the lower one starts at 0.6 σ.
    upper = 4 * math.hypot(1500 * 0.04 / 3650, 400 / (810 / 0.04 + 2440))
    lower = 4 * math.hypot(900 * 0.64 / 3650, 400 / (810 / 0.64 + 2440))
    assert web.panel_usages(WEB, 0.2, 1500, 400) == pytest.approx((upper, lower))
    assert web.elastic_usage(WEB, 0.2, 1500, 400) == pytest.approx(lower)


@pytest.mark.parametrize("position", [0.1, 0.2, 0.35])
def test_the_neutral_axis_balances_the_upper_panel_against_the_tension_zone(position):
    axis = web.neutral_axis(position)
    trapezium, triangle = position * (axis - position / 2), (1 - axis) ** 2 / 2
    assert position < axis < 1
    assert trapezium == pytest.approx(triangle)


def test_the_upper_panel_takes_all_that_is_added_after_buckling():
    # At λ = 0.18 the neutral axis is at 1.18 − √0.36 = 0.58, and λ² = 0.0324.
    sigma, tau = 1000 + 2 * 0.58 * 500, 300 + 90 / 0.18
    usage = 4 * math.hypot(sigma * 0.0324 / 3650, tau / (810 / 0.0324 + 2440))
    assert web.post_buckling_usage(WEB, 0.18, 1000, 300, 500, 90) == pytest.approx(usage)


def test_the_shear_that_moves_the_balance_to_four_tenths():
    # With σ = 3650, the bending terms are 0.4² = 0.16 above and 0.2 × 0.6² = 0.072 below.
    upper, lower = 810 / 0.16 + 2440, 810 / 0.36 + 2440
    tau = math.sqrt((0.16**2 - 0.072**2) / (1 / lower**2 - 1 / upper**2))
    assert web.balance_position(WEB, 3650, tau) == pytest.approx(0.4)


def test_uniform_compression_buckles_a_plate_into_square_half_sine_waves():
    mode = plate.buckle(1)
    assert mode.half_wave == pytest.approx(1, abs=1e-4)
    assert mode.shape([0, 1 / 6, 1 / 2, 1]) == pytest.approx([0, 0.5, 1, 0], abs=1e-9)


def test_a_shape_is_measured_from_the_more_compressed_edge():
    mode = plate.Buckle(coefficient=24, half_wave=0.7, amplitudes=np.array([1, 0.4]))
    assert mode.shape(0.25) == pytest.approx(math.sqrt(0.5) + 0.4)  # sin 45° and sin 90°


def test_the_bending_balance_from_the_usual_fits_to_the_buckling_coefficient():
    # For the stress ratio ψ, k = 8.2/(1.05 + ψ) above 0, and 5.98 (1 − ψ)² below −1.
    # The upper panel's coefficient less the lower one's, at λ = 0.20 and at 0.21:
    first = 8.2 / 1.65 / 0.20**2 - 5.98 * (1 + 1 / 0.60) ** 2 / (0.80**2 * 0.60)
    second = 8.2 / 1.63 / 0.21**2 - 5.98 * (1 + 1 / 0.58) ** 2 / (0.79**2 * 0.58)
    crossing = 0.20 + 0.01 * first / (first - second)
    assert plate.bending_balance() == pytest.approx(crossing, abs=1e-3)
