from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from problems import lattice_girder
from scipy.optimize import linprog

from relib import ModelError
from relib_book.truss.box import box_inertia, euler_load
from relib_book.truss.collapse import collapse
from relib_book.truss.mechanics import Truss, influence_coefficients, solve

# The classic three bars: one upright and two at 45°.
FAN = Truss(
    nodes={"a": (-1, 1), "b": (0, 1), "c": (1, 1), "tip": (0, 0)},
    members=[("a", "tip"), ("b", "tip"), ("c", "tip")],
    supports=dict.fromkeys("abc", "pin"),
    modulus=100,
)
PULL = FAN.load_vector({"tip": (0, -1)})


def test_three_bars_closed_form():
    middle = 1 / (1 + 2 * 0.5**1.5)
    expected = pytest.approx([middle / 2, middle, middle / 2])
    assert solve(FAN, [1, 1, 1], {"tip": (0, -1)}).forces == expected
    assert influence_coefficients(FAN, [1, 1, 1], ["tip"]).forces[0] == expected


def test_half_of_each_members_weight_hangs_from_each_end():
    forces = solve(replace(FAN, unit_weight=2), [1, 3, 1], {}).forces
    assert forces @ [0.5**0.5, 1, 0.5**0.5] == pytest.approx(3 + 2 * 2**0.5)


@given(seed=st.integers(0, 1000), panels=st.integers(2, 4))
def test_derivatives_match_differences_with_self_weight(seed, panels):
    truss, loads = lattice_girder(panels), {"b1": (300, -1000)}
    areas = np.random.default_rng(seed).uniform(500, 5000, len(truss.members))
    numeric = [
        (solve(truss, areas + h, loads).forces - solve(truss, areas - h, loads).forces) / 0.2
        for h in 0.1 * np.eye(len(areas))
    ]
    assert pytest.approx(np.array(numeric), abs=1e-7) == solve(truss, areas, loads).derivatives.T


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"members": [("b", "tip")]}, "mechanism: node 'tip'"),
        ({"members": [*FAN.members, ("a", "a")]}, "member 4.*zero length"),
        ({"members": [("a", "top")]}, "'top'"),
        ({"supports": {"a": "glue"}}, "glue"),
        (
            {"nodes": {**FAN.nodes, "tip": (0, 1)}, "members": [("a", "tip"), ("c", "tip")]},
            "mechanism",
        ),
    ],
)
def test_a_bad_truss_is_named(change, named):
    with pytest.raises(ModelError, match=named):
        replace(FAN, **change)


@pytest.mark.parametrize("bad", [0, -1, np.nan])
def test_a_bad_area_is_named(bad):
    with pytest.raises(ModelError, match="area of member 2"):
        solve(FAN, [1, bad, 1], {})


def test_box():
    assert box_inertia(4 * 8 * 100, 8) == pytest.approx((108**4 - 92**4) / 12)
    less, more = euler_load([3199.5, 3200.5], 8, 5000, 21000)[0]
    assert euler_load(3200, 8, 5000, 21000)[1] == pytest.approx(more - less)


def test_three_bars_ductile_and_brittle():
    ductile, brittle = (collapse(FAN, [1, 1, 1], PULL, 1, 1, residual) for residual in (1, 0))
    assert ductile.order[0, 1] == 1
    assert ductile.factor == pytest.approx(1 + 2**0.5)
    assert brittle.factor == pytest.approx(1 + 0.5**0.5) == ductile.failed_at[0, 1]


@pytest.mark.parametrize("weakest", [0.5, 0.01])
def test_ductile_collapse_against_limit_analysis(weakest):
    truss, rng = lattice_girder(3), np.random.default_rng(1)
    strengths = rng.uniform(weakest, 1.5, (40, len(truss.members)))
    load = truss.load_vector({"b1": (0, -1), "t2": (0.2, -0.5)})
    stepped = collapse(
        truss, np.ones(len(truss.members)), np.tile(load, (40, 1)), strengths, strengths
    ).factor
    equilibrium = np.column_stack([truss.compatibility.T, -load])
    limit = [
        -linprog(
            [*0 * own, -1],
            A_eq=equilibrium,
            b_eq=0 * load,
            bounds=[*zip(-own, own, strict=True), (0, None)],
        ).fun
        for own in strengths
    ]
    assert stepped == pytest.approx(limit)
