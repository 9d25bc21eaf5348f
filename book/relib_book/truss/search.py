"""The search that gives the areas of the paper's Table 1. Units are kgf, mm and yen.

The paper names sequential linear programming and gives no move limits and no stopping rule, so
all of this is inferred from its areas. The search does not converge: for an optimum, use
`relib_book.truss.cost.optimise`.
"""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from scipy.stats import norm

from relib._types import Array
from relib.errors import ModelError
from relib_book.truss.cost import Margins, TrussProblem, margins, weight

MOVE_LIMITS = (0.10, 0.05)  # as shares of an area: at first, and then to the end
ROUNDING = 0.5  # mm²; the table prints whole numbers

Slopes = Callable[[TrussProblem, Array], Array]


def paper_slopes(problem: TrussProblem, areas: Array) -> Array:
    """∂M0/∂A by the paper's equations 5 and 6, yen/mm², with the self-weight held constant."""
    found = _margins_at_fixed_weight(problem, areas)
    return _prices(problem) - problem.loss * norm.pdf(found.beta) @ found.derivatives


def uncoupled_slopes(problem: TrussProblem, areas: Array) -> Array:
    """`paper_slopes` as if each area changed only its own member's β."""
    found = _margins_at_fixed_weight(problem, areas)
    return _prices(problem) - problem.loss * norm.pdf(found.beta) * found.derivatives.diagonal()


def paper_search(
    problem: TrussProblem, start: float, steps: tuple[int, int], slopes: Slopes = paper_slopes
) -> Array:
    """Move every area against its slope by its whole move limit, again and again.

    Parameters
    ----------
    problem : TrussProblem
    start : float
        Every member's first area, mm².
    steps : pair of int
        How many steps to take with each of the `MOVE_LIMITS`.
    slopes : callable
        Gives ∂M0/∂A for the problem and the areas.

    Returns
    -------
    ndarray, shape (steps in all + 1, members)
        The areas at the start and after each step, mm².
    """
    path = [np.full(len(problem.truss.members), float(start))]
    for limit in np.repeat(MOVE_LIMITS, steps):
        areas = path[-1]
        path.append(areas * (1 - limit * np.sign(slopes(problem, areas))))
    return np.array(path)


def possible_steps(start: float, printed: Sequence[float], most: int = 50) -> list[tuple[int, int]]:
    """The numbers of steps that could lead from `start` to every `printed` area, mm².

    This is arithmetic alone: each area may go up or down at each step, whatever the truss does.
    The pairs are as `paper_search` takes them, with at most `most` steps in all.
    """
    coarse, fine = MOVE_LIMITS
    found = []
    for first, second in itertools.product(range(most + 1), repeat=2):
        if first + second <= most:
            reachable = start * np.outer(_growths(coarse, first), _growths(fine, second))
            if all(abs(reachable - area).min() <= ROUNDING for area in printed):
                found.append((first, second))
    return found


def count_matches(areas: Array, printed: Sequence[float]) -> int:
    """How many of the `areas` round to the `printed` ones."""
    return int(np.sum(abs(areas - np.asarray(printed)) <= ROUNDING))


def _growths(limit: float, steps: int) -> Array:
    """Every factor by which an area can grow in so many steps."""
    rises = np.arange(steps + 1)
    return (1 + limit) ** rises * (1 - limit) ** (steps - rises)


def _prices(problem: TrussProblem) -> Array:
    return problem.unit_cost * problem.truss.unit_weight * problem.truss.lengths


def _margins_at_fixed_weight(problem: TrussProblem, areas: Array) -> Margins:
    """The margins of a weightless truss that carries this design's weight as a dead load."""
    if not problem.truss.weight_shares:
        raise ModelError("the paper's search needs a truss whose weight_shares are given")
    dead = dict(problem.dead)
    for node, share in problem.truss.weight_shares.items():
        dead[node] = dead.get(node, 0) + share * weight(problem, areas)
    return margins(replace(problem, truss=replace(problem.truss, unit_weight=0), dead=dead), areas)
