"""The growth of damage, and the inspected joint, each against a second method."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp
from scipy.stats import weibull_min

from relib import ModelError
from relib_book.ageing.inspection import Joint
from relib_book.ageing.mechanics import chloride_share, crack_life, lasting_depth, two_slope_damage

JOINT = Joint(rate=0.008, scatter=0.7, k=0.75, mean_depth=1, critical=20, detection=8)


@pytest.mark.parametrize("shape", [0.6, 1, 1.5])
def test_two_slopes_give_the_longer_of_the_two_lives(shape):
    def damage(s):
        return weibull_min.pdf(s, shape, scale=20) / max(10**12.164 / s**3, 10**15.606 / s**5)

    summed = quad(lambda s: 1e9 * damage(s), 0, 2e4, points=[52.6, 300], limit=200)[0] / 1e9
    assert two_slope_damage(20, shape, (3, 12.164, 15.606)) == pytest.approx(summed, rel=1e-4)


def test_a_crack_follows_paris_law():
    grown = solve_ivp(lambda _, a: 0.008 * a**1.75 / 0.75, (0, 50), [2], rtol=1e-10).y[0, -1]
    assert crack_life(2, 0.008, 0.75, grown) == pytest.approx(50)
    assert lasting_depth(50, 0.008, 0.75, grown) == pytest.approx(2)


def test_chlorides_follow_ficks_law():
    x = np.linspace(0, 200, 101)

    def change(_, c):
        return np.pad(20 * np.diff(c, 2) / x[1] ** 2, 1)

    content = solve_ivp(change, (0, 30), np.where(x == 0, 1.0, 0), rtol=1e-6).y[:, -1]
    assert chloride_share(x, 20, 30) == pytest.approx(content, abs=1e-3)


def test_the_yearly_chances_make_up_the_chance_so_far():
    assert 1 - np.prod(1 - JOINT.yearly(30)) == pytest.approx(JOINT.so_far(30), rel=1e-6)


def test_two_inspections_against_weighted_samples():
    rng = np.random.default_rng(0)
    start, rate = rng.exponential(1, 10**6), 0.008 * rng.lognormal(0, 0.7, 10**6)
    life = crack_life(start, rate, 0.75, 20)
    life, rate = life[life > 20], rate[life > 20]
    weights = np.exp(-sum(lasting_depth(life - year, rate, 0.75, 20) for year in (10, 20)) / 8)
    next_ten = 1 - np.prod(1 - JOINT.yearly(30, [10, 20])[20:])
    assert next_ten == pytest.approx(np.average(life <= 30, weights=weights), rel=0.02)


def test_an_inspection_changes_only_the_years_after_it():
    plain, inspected = JOINT.yearly(20), JOINT.yearly(20, [10])
    assert inspected[:10] == pytest.approx(plain[:10])
    assert np.all(inspected[10:] < plain[10:])


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: replace(JOINT, k=0),
        lambda: replace(JOINT, scatter=-0.1),
        lambda: replace(JOINT, rate=np.nan),
        lambda: JOINT.so_far(-1),
        lambda: JOINT.yearly(0),
        lambda: JOINT.yearly(20, [7.5]),
    ],
)
def test_unusable_inputs_are_refused(attempt):
    with pytest.raises(ModelError):
        attempt()
