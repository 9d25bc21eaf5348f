from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest

from relib_book.wall import source as example
from relib_book.wall.mechanics import Wall, sliding_margin

WALL = Wall(height=5, concrete_area=3, soil_area=7)  # not the paper's
MEAN = np.array([2.5, 1.9, 1, 30, 30])
STD = MEAN * [0.005, 0.1, 0.06, 0.1, 0.1]
RHO = np.eye(5)
RHO[1, 3:] = RHO[3:, 1] = 0.9
RHO[3, 4] = RHO[4, 3] = 0.95


def margin(gamma_c, gamma_s, q, phi, delta):
    phi, delta = radians(phi), radians(delta)
    root = sqrt(sin(phi + delta) * sin(phi) / cos(delta))
    thrust = cos(phi) ** 2 / (cos(delta) * (1 + root) ** 2) * (gamma_s * 12.5 + q * 5)
    vertical = 3 * gamma_c + 7 * gamma_s + thrust * sin(delta)
    return vertical * tan(1.2 * delta) - thrust * cos(delta)


def steps(h, iterations):
    """The paper's iteration on `WALL`, with each variable in its own standard deviations."""
    u = np.zeros(5)
    for _ in range(iterations):
        x = MEAN + STD * u
        rises = [margin(*(x + step)) - margin(*x) for step in np.diag(h * MEAN)]
        slope = rises / (h * MEAN) * STD
        beta = (margin(*x) - slope @ u) / sqrt(slope @ RHO @ slope)
        u = -beta * slope / sqrt(slope @ slope)
        yield beta, x


def betas(h, iterations):
    return [beta for beta, _ in steps(h, iterations)]


def test_the_margin_at_the_means():
    # Ka = 0.75/(0.86603 × 1.70711²) = 0.29717, so the thrust is 0.29717 × 28.75 = 8.5437 tf/m.
    expected = (7.5 + 13.3 + 8.5437 / 2) * 0.72654 - 8.5437 * 0.86603  # tan 36° and cos 30°
    assert sliding_margin(WALL, *MEAN) == pytest.approx(expected, abs=1e-3)


def test_the_model_with_other_angles_and_half_the_correlation():
    model = example.model(friction=20, correlation=0.5)
    std = [0.0125, 0.19, 0.06, 2, 2]
    assert model.means == pytest.approx([2.5, 1.9, 1, 20, 20])
    assert model.covariance == pytest.approx((RHO + np.eye(5)) / 2 * np.outer(std, std))


@pytest.mark.parametrize("h", [0.1, None])
def test_three_steps_of_the_papers_iteration(h):
    expected = zip(*steps(h or 1e-7, 3), strict=True)
    for found, values in zip(example.paper_iteration(h, 3, WALL), expected, strict=True):
        assert found == pytest.approx(np.array(values), rel=1e-5)


def test_the_misfit_is_ours_less_the_printed_value():
    assert example.table_misfit(WALL)[0] == pytest.approx(betas(0.1, 1)[0] - 2.5733)


def test_the_fit_finds_a_wall_from_its_own_table(monkeypatch):
    monkeypatch.setattr(example, "TABLE_2", {h: betas(h, 4) for h in (0.1, 0.01)})
    found = example.fit_wall(Wall(5, 2.5, 6), keep_height=True)
    assert (found.concrete_area, found.soil_area) == pytest.approx((3, 7), rel=1e-4)
