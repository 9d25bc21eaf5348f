import numpy as np
import pytest
from problems import N
from scipy.stats import norm

from relib import Model, monte_carlo, system
from relib_book.published import check
from relib_book.systems import examples as systems


def test_every_row_holds():
    rows = systems.rows()
    check(rows)
    assert len({row.item for row in rows}) == len(rows)


def test_the_frames_bounds_miss_its_true_probability():
    found = system(systems.MECHANISMS, systems.FRAME)
    assert found.correlation[[0, 0, 1], [1, 2, 2]] == pytest.approx([0.605, 0.853, 0.841], abs=6e-4)
    assert (found.pf, *found.bounds) == pytest.approx((0.07099, 0.07085, 0.07099), abs=1e-5)
    simulated = monte_carlo(found.limit_state, systems.FRAME, samples=200_000, seed=1)
    assert simulated.pf == pytest.approx(0.0541, rel=4 * simulated.cov)


def test_four_branches_in_two_variables():
    model = Model({"x1": N(0, 1), "x2": N(0, 1)})
    found = system(systems.four_branches(), model)
    assert found.pf == pytest.approx(1 - (1 - 2 * norm.sf(3)) ** 2, rel=1e-5)
    assert systems.four_branch_exact() == pytest.approx(4.4573e-3, abs=5e-8)
    simulated = monte_carlo(found.limit_state, model, seed=1)
    assert simulated.pf == pytest.approx(4.4573e-3, rel=4 * simulated.cov)


def test_the_exact_equicorrelated_values():
    assert systems.equicorrelated(3, 0.5, 5) == pytest.approx((6.0606e-3, 1.8992e-6), rel=3e-5)


def test_daniels_bundle():
    brittle = systems.bundle_failure(norm(1, 0.2).cdf, 3.5, 6)
    assert brittle == pytest.approx(1.8008e-2, abs=5e-7)
    wires = np.sort(np.random.default_rng(1).normal(1, 0.2, (400_000, 6)))
    assert np.mean((wires * np.arange(6, 0, -1)).max(axis=1) <= 3.5) == pytest.approx(brittle, 0.05)
    model = Model({f"R{i}": N(1, 0.2) for i in range(6)})
    ductile = system({"all yield": lambda **R: sum(R.values()) - 3.5}, model)
    assert ductile.pf == pytest.approx(1.6706e-7, rel=1e-4)
