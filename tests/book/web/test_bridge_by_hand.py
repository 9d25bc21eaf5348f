import math
from statistics import NormalDist

import numpy as np
import pytest

from relib_book.web import bridge
from relib_book.web import source as example
from relib_book.web.mechanics import elastic_usage
from relib_book.web.traffic import AUXERRE

STRENGTH = bridge.MODEL.variables["strength"]
UNIT = 3650 / (200 / 0.9 / 100) ** 2  # the σ that buckles the whole depth of the web, kgf/cm²


def lone_truck(**values):
    """One event: a two-axle truck of median weight, far from any other."""
    x = dict.fromkeys(AUXERRE.variables, 0.0) | {"class_own": -3, "strength": 1}
    x |= {"gap_ahead": 500, "gap_behind": 500} | values
    return {name: np.array([value], dtype=float) for name, value in x.items()}


def stresses(point, x):
    """The greatest σ and τ that the limit state passes to its usage."""
    return [
        math.exp(-bridge.limit_state(point, 0.2, usage)(**x)[0])
        for usage in (lambda web, at, sigma, tau: sigma, lambda web, at, sigma, tau: tau)
    ]


def modulus(flange):
    """At the web's edge, cm³, by parallel axes."""
    flanges = 2 * (40 * flange * (100 + flange / 2) ** 2 + 40 * flange**3 / 12)
    return (0.9 * 200**3 / 12 + flanges) / 100


def weaker_than(usage):
    """The lognormal strength's distribution function."""
    variance = math.log(1 + 0.15**2)
    log_strength = NormalDist(math.log(STRENGTH.mean) - variance / 2, math.sqrt(variance))
    return log_strength.cdf(math.log(usage))


def bending(*events):
    """Stresses without shear, from each event's σ at each instant."""
    sigma = np.transpose(events)
    return np.array([sigma, 0 * sigma])


def test_dead_load_alone_four_metres_from_the_support():
    reaction = 2.5 * 32 / 2
    moment, shear = reaction * 4 - 2.5 * 4 * 2, reaction - 2.5 * 4  # 140 tf·m and 30 tf
    expected = [moment * 1e5 / modulus(1.4), shear * 1e3 / (200 * 0.9)]  # τ = 166.7 kgf/cm²
    assert stresses(0, lone_truck(dead=2.5, impact=0)) == pytest.approx(expected)


def test_a_truck_alone_with_its_rear_axle_at_midspan():
    load = 0.6 * 1.3 * AUXERRE.trucks[0].weight.from_standard(0.0)
    reaction = load * (0.67 * 16 + 0.33 * (16 - 5.53)) / 32  # at the support behind it
    expected = [reaction * 16 * 1e5 / modulus(2.8), reaction * 1e3 / (200 * 0.9)]
    assert stresses(3, lone_truck(dead=0, impact=1.3)) == pytest.approx(expected)


def test_simulated_strengths_have_the_models_moments():
    _, strength = bridge.simulate(4000, seed=1)
    # Four standard errors of the mean are 4 × 0.15/√4000 = 1 %.
    assert strength.mean() == pytest.approx(STRENGTH.mean, rel=0.01)
    assert strength.std() / strength.mean() == pytest.approx(0.15, abs=0.01)


def test_pf_averages_the_worst_instant_of_each_event():
    buckles = UNIT / (0.6 * 0.8**2)  # the lower panel, at λ = 0.2
    events = buckles * bending([0.5, 0.9], [1.1, 0.7])
    assert bridge.smooth_pf(events, 0.2, elastic_usage) == pytest.approx(
        (weaker_than(0.9) + weaker_than(1.1)) / 2
    )


def test_the_best_position_in_pure_bending_balances_the_panels():
    # λ² = (1 − 2λ)(1 − λ)²: both sides are 0.1240 at λ = 0.3522.
    assert bridge.best_position(bending([UNIT / 0.124])) == pytest.approx(0.3522, abs=1e-3)


def test_a_collapse_is_not_also_charged_as_a_repair():
    # At λ = 0.32 the neutral axis moves to 1.32 − √0.64 = 0.52, so further σ counts 1.04 times.
    lower, upper = UNIT / (0.36 * 0.68**2), UNIT / 0.32**2
    ultimate = lower + (upper - lower) / 1.04
    buckling, collapse = weaker_than(6000 / lower), weaker_than(6000 / ultimate)
    assert bridge.expected_cost(bending([6000.0]), 0.32, 10) == pytest.approx(
        1 * (buckling - collapse) + 10 * collapse
    )


def test_the_fit_finds_a_web_from_its_own_buckling_stresses(monkeypatch):
    # For b/t = 200 and b/a = 1.5, at λ = 0.2: the lower panel in pure bending, and in pure shear.
    sigma, tau = 3650 / 4 / (0.6 * 0.64), (810 / 0.64 + 610 * 2.25) / 4
    monkeypatch.setattr(example, "TABLE_2", ((0.2, None, sigma, 0),))
    monkeypatch.setattr(example, "TABLE_3", ((0.2, None, 0, tau),))
    found = example.fit_web()
    assert (found.slenderness, found.aspect) == pytest.approx((200, 1.5))
