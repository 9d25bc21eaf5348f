from dataclasses import replace

import numpy as np
import pytest

from relib_book.truss.box import euler_load
from relib_book.truss.collapse import collapse
from relib_book.truss.mechanics import Truss, solve

# Two bars, 5 long, that hang at a slope of 3 in 4.
VEE = Truss(
    nodes={"left": (0, 0), "right": (8, 0), "tip": (4, -3)},
    members=[("left", "tip"), ("right", "tip")],
    supports={"left": "pin", "right": "pin"},
    modulus=200,
)


def test_geometry_and_stiffness():
    assert VEE.ends[1].tolist() == [[8, 0], [4, -3]]
    assert VEE.stiffnesses([1, 3]) == pytest.approx([200 * 1 / 5, 200 * 3 / 5])


def test_a_stated_share_of_the_weight_hangs_from_the_tip():
    heavy = replace(VEE, unit_weight=2, weight_shares={"tip": 0.3})
    at_tip = 0.3 * 2 * (1 + 3) * 5
    assert solve(heavy, [1, 3], {}).forces == pytest.approx([at_tip / 2 * 5 / 3] * 2)


def test_euler_load_of_a_box():
    inertia = (108**4 - 92**4) / 12  # 100 mm between the centres of 8 mm plates
    load, _ = euler_load(4 * 100 * 8, thickness=8, length=5000, modulus=21000)
    assert load == pytest.approx(9.8696044 * 21000 * inertia / 5000**2)


def test_a_third_bar_yields_first_and_the_weaker_sloping_one_next():
    fan = replace(
        VEE,
        nodes={**VEE.nodes, "above": (4, 0)},
        members=[*VEE.members, ("above", "tip")],
        supports={**VEE.supports, "above": "pin"},
    )
    found = collapse(fan, [1, 1, 1], fan.load_vector({"tip": (0, -1)}), [10, 12, 5], np.inf)
    # The vertical stiffnesses are EA/3 for the upright, and 0.6² EA/5 for each of the others.
    first, last = 5 * (1 / 3 + 2 * 0.36 / 5) / (1 / 3), 5 + 2 * 0.6 * 10
    assert found.order.tolist() == [[2, 0, 1]]
    assert found.failed_at[0] == pytest.approx([last, np.inf, first])
    assert found.factor == pytest.approx(last)
