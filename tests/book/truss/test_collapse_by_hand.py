"""A load hangs from a pair of bars, side by side, and a second load from one bar below it."""

import math
from dataclasses import replace

import numpy as np
import pytest
from problems import N
from scipy.stats import multivariate_normal, norm

from relib_book.truss.cost import TrussProblem
from relib_book.truss.mechanics import Truss
from relib_book.truss.plastic import (
    by_columns,
    by_sampling,
    load_to_collapse,
    optimise_for_collapse,
)

HANGER = TrussProblem(
    Truss(
        nodes={"top": (0, 0), "a": (0, -1000), "b": (0, -2000)},
        members=[("top", "a"), ("top", "a"), ("a", "b")],
        supports={"top": "pin", "a": "wall roller", "b": "wall roller"},
        modulus=21000,
    ),
    dead={"a": 2000},
    live={"a": N(10_000, 2000), "b": N(8000, 1500)},
    struts=(),
)
AREAS = [600, 600, 600]  # each bar yields at 16,800 ± 3000 kgf
U, SHARES = np.polynomial.hermite_e.hermegauss(60)
SHARES = SHARES / SHARES.sum()  # for the mean over a standard normal variable


def ductile_pf(area, own_weight=0):
    """Given the lower load, the pair and the single bar are independent normal margins."""
    lower = 8000 + 1500 * U
    pair = norm.cdf(
        12_000 + lower + 2 * own_weight, 2 * 28 * area, math.hypot(5 * area, 5 * area, 2000)
    )
    single = norm.cdf(lower + own_weight / 2, 28 * area, 5 * area)
    return SHARES @ (pair + single - pair * single)


@pytest.mark.parametrize(("columns", "by_height", "error"), [(40, True, 1e-3), (160, False, 5e-3)])
def test_columns_give_the_probability_of_either_mechanism(columns, by_height, error):
    found = by_columns(HANGER, AREAS, columns, by_height=by_height)
    assert found.determinate == pytest.approx(norm.sf(8800 / math.hypot(3000, 1500)), rel=error)
    assert found.collapse == pytest.approx(ductile_pf(600), rel=error)


def test_sampling_gives_the_same():
    found = by_sampling(HANGER, AREAS, 20_000, seed=1)
    assert found.cov < 0.03
    assert found.pf == pytest.approx(ductile_pf(600), rel=4 * found.cov)


def test_the_pair_alone_when_ductile_when_brittle_and_by_the_papers_procedure():
    def pair(**options):  # the lower bar is too stout to matter
        return by_columns(HANGER, [600, 600, 1e7], by_height=True, **options)

    load = 20_000 + 2500 * U
    half, whole = norm.cdf(load / 2, 16_800, 3000), norm.cdf(load, 16_800, 3000)
    first = SHARES @ (1 - (1 - half) ** 2)
    ductile = norm.sf((2 * 16_800 - 20_000) / math.hypot(3000, 3000, 2500))
    # Brittle bars fall if one cannot carry half of the load, and neither can carry it all.
    brittle = SHARES @ (whole**2 - (whole - half) ** 2)
    assert (pair().first_failure, pair().survival) == pytest.approx(
        (first, first - ductile), rel=1e-3
    )
    assert pair(after_yield=0).collapse == pytest.approx(brittle, rel=1e-3)
    # The paper follows one of the two bars, and so finds half of the survivals.
    assert pair(every_member=False).collapse == pytest.approx((first + ductile) / 2, rel=1e-3)


def test_an_unequal_pair_by_first_failure_and_by_the_papers_procedure():
    # The second bar is now twice as long, so the first takes ⅔ of the load P and is critical.
    truss = replace(
        HANGER.truss,
        nodes={**HANGER.truss.nodes, "high": (0, 1000)},
        members=[("top", "a"), ("high", "a"), ("a", "b")],
        supports={**HANGER.truss.supports, "high": "pin"},
    )
    problem, areas = replace(HANGER, truss=truss), [600, 600, 1e4]

    def either_is_negative(*margins):
        """Each margin is given by its coefficients on R1, R2 and P."""
        means = np.array(margins) @ [16_800, 16_800, 20_000]
        scatter = np.array(margins) * [3000, 3000, 2500]
        return 1 - multivariate_normal.cdf(means, cov=scatter @ scatter.T)

    first = either_is_negative([1, 0, -2 / 3], [0, 1, -1 / 3])
    paper = either_is_negative([1, 1, -1], [0, 1, -1 / 3])  # the second bar must not fail at all
    for options, pf in (({"first_failure": True}, first), ({"every_member": False}, paper)):
        found = by_sampling(problem, areas, 20_000, seed=1, **options)
        assert found.cov < 0.03
        assert found.pf == pytest.approx(pf, rel=4 * found.cov)
    found = by_columns(problem, areas, by_height=True, every_member=False)
    assert (found.first_failure, found.collapse) == pytest.approx((first, paper), rel=5e-3)


@pytest.mark.parametrize(("kept", "capacity"), [(1, 6000 + 18_000), (0.5, 3000 + 18_000)])
def test_the_weaker_of_the_pair_yields_and_holds_its_share(kept, capacity):
    found = load_to_collapse(HANGER, AREAS, [[5000], [3000]], [6000, 18_000, 1e5], after_yield=kept)
    assert found.failed_at[0, 0] == pytest.approx(6000 / 5000)  # it carries half of 10,000 kgf
    assert found.factor == pytest.approx(capacity / 10_000)


@pytest.mark.parametrize(("struts_yield", "factor"), [(False, 2e5 / 10_000), (True, 16_800 / 3000)])
def test_a_strut_in_tension_can_only_yield(struts_yield, factor):
    problem = replace(HANGER, struts=(3,), struts_yield=struts_yield)
    found = load_to_collapse(problem, AREAS, [[5000], [3000]], [1e5, 1e5, 1])
    assert found.factor == pytest.approx(factor)


def test_a_tie_that_is_pushed_buckles_and_holds_its_load():
    # Boxes of 600 and 800 mm² are 18.75 and 25 mm between the centres of their 8 mm plates.
    inertias = (26.75**4 - 10.75**4) / 12 + (33**4 - 17**4) / 12
    found = load_to_collapse(
        HANGER, [600, 800, 600], [[-12_000], [0]], [1e5] * 3, ties_buckle=True, after_buckling=0
    )
    assert found.factor == pytest.approx(math.pi**2 * 21000 * inertias / 1000**2 / 10_000)


def test_a_brittle_pair_is_optimised_for_its_own_risk():
    problem = replace(HANGER, truss=replace(HANGER.truss, unit_weight=7.85e-6), loss=1e7)
    areas, cost = optimise_for_collapse(problem, AREAS, groups=[0, 0, 0], after_yield=0)
    risk = 1e7 * by_columns(problem, areas, by_height=True, after_yield=0).collapse
    assert cost == pytest.approx(1000 * 7.85e-6 * 1000 * areas.sum() + risk, rel=1e-3)


def test_the_area_of_least_expected_cost():
    problem = replace(HANGER, truss=replace(HANGER.truss, unit_weight=7.85e-6), loss=1e7)
    trials = np.arange(600, 1500, 2)
    bar = 7.85e-6 * 1000 * trials  # kg
    costs = 1000 * 3 * bar + 1e7 * np.vectorize(ductile_pf)(trials, bar)
    areas, cost = optimise_for_collapse(problem, AREAS, groups=[0, 0, 0])
    assert areas == pytest.approx(trials[costs.argmin()], abs=2)
    assert cost == pytest.approx(costs.min(), rel=1e-3)
