"""The search inferred from Table 1, against differences, the library's SLP and the table itself."""

from dataclasses import replace

import numpy as np
import pytest

from relib import ConvergenceError, ModelError
from relib.optimize import slp
from relib_book.truss.cost import expected_cost, optimise, weight
from relib_book.truss.search import (
    count_matches,
    paper_search,
    paper_slopes,
    possible_steps,
    uncoupled_slopes,
)
from relib_book.truss.source import PROBLEM, STEPS, TABLE_1, three_panels
from relib_book.truss.zigzag import Zigzag

LIGHT = np.array(TABLE_1[1].areas, dtype=float)


def test_the_slopes_are_those_of_a_cost_whose_load_stays_fixed():
    def cost(areas):
        # Take from the deck whatever weight the change of area adds at A and at B.
        added = (weight(PROBLEM, areas) - weight(PROBLEM, LIGHT)) / 3
        dead = {node: load - added for node, load in PROBLEM.dead.items()}
        return expected_cost(replace(PROBLEM, dead=dead), areas)[0]

    numeric = [(cost(LIGHT + h) - cost(LIGHT - h)) / 0.02 for h in 0.01 * np.eye(10)]
    assert paper_slopes(PROBLEM, LIGHT) == pytest.approx(numeric, abs=1e-3)


def test_coupling_acts_only_within_the_middle_panel():
    same = np.isclose(paper_slopes(PROBLEM, LIGHT), uncoupled_slopes(PROBLEM, LIGHT))
    assert same.tolist() == [False] * 6 + [True] * 4


@pytest.mark.parametrize("column", TABLE_1)
def test_the_librarys_slp_with_fixed_limits_reaches_the_printed_areas(column):
    def cost(areas):
        return expected_cost(PROBLEM, areas)[0], paper_slopes(PROBLEM, areas)

    areas = np.full(10, column.start)
    for limit, steps in zip((0.1, 0.05), STEPS[column.start], strict=True):
        with pytest.raises(ConvergenceError) as stopped:
            slp(cost, areas, lower=1, move_limit=limit, adaptive=False, max_iterations=steps)
        areas = stopped.value.history[-1].x
    assert areas.round().tolist() == list(column.areas)
    assert paper_search(PROBLEM, column.start, STEPS[column.start])[-1] == pytest.approx(areas)


def test_another_truss_does_not_reach_them():
    column = TABLE_1[0]
    path = paper_search(three_panels(panel=6900), column.start, STEPS[column.start])
    assert count_matches(path[-1], column.areas) < 10


def test_the_possible_steps_of_a_small_case():
    # 1000 × 1.1 × 1.1 × 0.95 = 1149.5, and 1000 × 1.1 × 0.9 × 1.05 = 1039.5.
    assert possible_steps(1000, [1149.5, 1039.5], most=4) == [(2, 1)]
    assert possible_steps(1000, [1149.5, 1100], most=4) == []


def test_a_truss_without_weight_shares_is_refused():
    problem = replace(PROBLEM, truss=replace(PROBLEM.truss, weight_shares=None))
    with pytest.raises(ModelError, match="weight_shares"):
        paper_search(problem, 1e4, (1, 0))


def test_every_frame_of_the_zigzag_is_within_its_axes():
    zigzag = Zigzag(optimise(PROBLEM))
    top, bottom = zigzag.draw("10,000 mm²", 38).axes
    for start, path in zigzag.paths.items():
        offsets = 100 * (path[zigzag.steps] / zigzag.optimum.x - 1)
        for ax, values in ((top, offsets), (bottom, zigzag.excesses[start][zigzag.steps])):
            low, high = ax.get_ylim()
            assert low < values.min() and values.max() < high
