import math

import pytest

from relib.seismic import Response, damage_ratio, expected_damage, first_passage

# It crosses zero ten times a second.
RESPONSE = Response(std=2, rate_std=2 * 10 * math.pi)


def test_damage_grows_as_a_power_between_the_limits():
    assert damage_ratio(20, 15, 25) == pytest.approx(0.25)  # halfway, squared
    assert damage_ratio([10, 17, 30], 15, 25, exponent=3) == pytest.approx([0, 0.2**3, 1])


def test_first_passage_of_three_standard_deviations():
    crossings = 10 * 30 * math.exp(-(3**2) / 2)
    assert first_passage(RESPONSE, 6, 30) == pytest.approx(1 - math.exp(-crossings))


def test_expected_damage_far_from_collapse():
    # With no allowable range, the damage is (peak/100)². Over N crossings of zero, peak²/2σ² is a
    # Gumbel variable, whose mean is ln N + 0.5772.
    mean_square = 2 * 2**2 * (math.log(10 * 30) + 0.577216)
    assert expected_damage(RESPONSE, 0, 100, 30) == pytest.approx(mean_square / 100**2, rel=1e-5)
