import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from relib_book.truss.cost import expected_cost, margins, optimise, weight
from relib_book.truss.source import PROBLEM, three_panels

AREAS = np.full(10, 4800.0)  # boxes 150 mm between the centres of 8 mm plates
SLOPING = math.hypot(7000, 5000)
# Four chords, two posts, and four sloping members.
WEIGHT = 7.85e-6 * 4800 * (4 * 7000 + 2 * 5000 + 4 * SLOPING)


def test_weight():
    assert weight(PROBLEM, AREAS) == pytest.approx(WEIGHT)


def test_each_joint_carries_one_panel_of_deck_and_the_mean_live_load():
    problem = three_panels(panel=4000, height=3000)
    loads = problem.mean_loads
    assert problem.truss.lengths / 1000 == pytest.approx([4, 3, 4, 3, 5, 5, 4, 5, 5, 4])
    assert loads["A"] == loads["B"] == pytest.approx((0, -(4 * 2625 + 4520)))


def test_the_two_members_at_the_left_support():
    # The reaction is ⅔ of the load at A and ⅓ of that at B.
    mean, std = 7 * 2625 + 4520 + WEIGHT / 3, 2590 * math.hypot(2 / 3, 1 / 3)
    tie, strut = 7000 / 5000, SLOPING / 5000  # force per unit of reaction
    euler = math.pi**2 * 21000 * (158**4 - 142**4) / 12 / SLOPING**2
    tie_std, strut_std = math.hypot(5 * 4800, tie * std), math.hypot(0.02 * euler, strut * std)
    beta = [(28 * 4800 - tie * mean) / tie_std, (euler - strut * mean) / strut_std]

    found = margins(PROBLEM, AREAS)
    assert found.beta[6:8] == pytest.approx(beta)
    assert found.pf[6:8] == pytest.approx(norm.cdf(np.negative(beta)))
    # A heavier load brings both nearer to failure.
    assert found.correlation[6, 7] == pytest.approx(tie * strut * std**2 / (tie_std * strut_std))

    # The struts' margins against yield come last, for members 3, 8 and 9.
    yields = (28 * 4800 - strut * mean) / math.hypot(5 * 4800, strut * std)
    assert margins(replace(PROBLEM, struts_yield=True), AREAS).beta[11] == pytest.approx(yields)


def test_expected_cost_is_steel_plus_the_loss_times_every_members_pf():
    risk = 1e10 * norm.sf(margins(PROBLEM, AREAS).beta).sum()
    assert expected_cost(PROBLEM, AREAS)[0] == pytest.approx(1000 * WEIGHT + risk)


def test_when_failure_costs_nothing_every_box_shrinks_until_it_is_solid():
    solid = (2 * 8) ** 2
    assert PROBLEM.least_area == solid
    assert optimise(replace(PROBLEM, loss=1e-6), 1000).x == pytest.approx(solid)
