"""Failure as collapse: by the method of columns, by sampling, and as a cost to minimise."""

import itertools
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from relib import ConvergenceError, Model, Normal, _checks, importance_sampling
from relib._types import Array
from relib.methods import SimulationResult
from relib_book.truss.collapse import Collapse, collapse
from relib_book.truss.columns import ColumnResult, by_columns
from relib_book.truss.cost import TrussProblem, resistances, weight
from relib_book.truss.modes import (
    FailureModes,
    elastic_forces,
    failure_modes,
    load_vectors,
    self_stresses,
)

__all__ = ["ColumnResult", "by_columns", "by_sampling", "load_to_collapse", "optimise_for_collapse"]


def load_to_collapse(
    problem: TrussProblem,
    areas: ArrayLike,
    live: ArrayLike,
    strengths: ArrayLike,
    *,
    after_yield: float = 1.0,
    after_buckling: float = 1.0,
    ties_buckle: bool = False,
    other_strengths: ArrayLike | None = None,
) -> Collapse:
    """Incremental analysis for given loads and strengths, kgf.

    Parameters
    ----------
    problem, areas, after_yield, after_buckling, ties_buckle
        As for `by_columns`.
    live : array_like
        One row for each loaded node.
    strengths : array_like, shape (members,) or (cases, members)
        Of the struts in buckling, and of the other members in yield.
    other_strengths : array_like, optional
        Of the struts in yield and the others in buckling, where those modes are asked for. They
        are the means by default.
    """
    modes = failure_modes(problem, areas, after_yield, after_buckling, ties_buckle)
    if other_strengths is None:
        other_strengths = resistances(problem, areas, ~problem.is_strut)[0]
    own, other = np.broadcast_arrays(np.atleast_2d(strengths), other_strengths)
    by_mode = np.hstack([own, other[:, modes.member[len(problem.is_strut) :]]])
    return _collapse(problem, areas, live, modes, by_mode)


def by_sampling(
    problem: TrussProblem,
    areas: ArrayLike,
    samples: int = 50_000,
    seed: _checks.Seed = None,
    *,
    first_failure: bool = False,
    every_member: bool = True,
    ties_buckle: bool = False,
    **residuals: float,
) -> SimulationResult:
    """Importance sampling of the incremental analysis, round the likeliest ways to fail.

    It shares nothing with `by_columns` but the inputs and the options; `residuals` are
    ``after_yield`` and ``after_buckling``. With `first_failure`, any member's failure counts.
    """
    modes = failure_modes(problem, areas, ties_buckle=ties_buckle, **residuals)
    strengths = {
        f"strength {i + 1}": Normal(mean=mean, std=std)
        for i, (mean, std) in enumerate(zip(modes.mean, modes.std, strict=True))
    }
    model, patterns = Model({**problem.live, **strengths}), self_stresses(problem)

    def g(**x: Array) -> Array:
        live = [x[node] for node in problem.live]
        found = _collapse(problem, areas, live, modes, np.transpose([x[n] for n in strengths]))
        if first_failure:
            return found.failed_at.min(axis=1) - 1
        if every_member:
            return found.factor - 1
        scores = modes.scores(elastic_forces(problem, areas, live)[:, modes.member])
        spare = patterns[:, modes.member].any(axis=0)
        critical = modes.member[np.where(spare, scores, -np.inf).argmax(axis=1)]
        others = np.arange(len(problem.is_strut)) != critical[:, None]
        return np.minimum(found.factor, np.where(others, found.failed_at, np.inf).min(axis=1)) - 1

    points = _design_points(problem, areas, modes, patterns)
    centres = [{name: float(x) for name, x in model.to_physical(u).items()} for u in points]
    return importance_sampling(g, model, samples=samples, seed=seed, centres=centres)


def optimise_for_collapse(
    problem: TrussProblem, start: ArrayLike, groups: ArrayLike, **residuals: Any
) -> tuple[Array, float]:
    """The areas that minimise C0·W + PN·P(collapse), and that cost in yen.

    Members with the same number in `groups`, from 0 up, share one area. `residuals` are the
    options of `by_columns`, such as ``after_yield``.
    """
    groups, start = np.asarray(groups), np.asarray(start, dtype=float)

    def log_cost(log_areas: Array) -> float:
        areas = np.exp(log_areas)[groups]
        pf = by_columns(problem, areas, 24, by_height=True, **residuals).collapse
        return np.log(problem.unit_cost * weight(problem, areas) + problem.loss * pf)

    first = np.log(start[np.unique(groups, return_index=True)[1]])
    bounds = [(np.log(problem.least_area), None)] * len(first)
    found = minimize(
        log_cost, first, method="SLSQP", bounds=bounds, options={"ftol": 1e-9, "maxiter": 200}
    )
    if not found.success:
        raise ConvergenceError(f"the search for the least cost stopped: {found.message}")
    return np.exp(found.x)[groups], float(np.exp(found.fun))


def _collapse(
    problem: TrussProblem, areas: ArrayLike, live: ArrayLike, modes: FailureModes, strengths: Array
) -> Collapse:
    """Each member fails in its weakest mode; `strengths` has a column for each mode."""
    shape = (len(strengths), len(problem.is_strut))
    tension, compression = np.full((2, *shape), np.inf)
    pulled, pushed = np.ones((2, *shape))
    for i, strength in enumerate(np.maximum(strengths, 0).T):
        member = modes.member[i]
        if not modes.buckles[i]:
            tension[:, member], pulled[:, member] = strength, modes.residual[i]
        weaker = strength < compression[:, member]
        compression[weaker, member], pushed[weaker, member] = strength[weaker], modes.residual[i]
    loads = load_vectors(problem, areas, live)
    return collapse(
        problem.truss, areas, loads, tension, compression, pulled, compression_residual=pushed
    )


def _design_points(
    problem: TrussProblem, areas: ArrayLike, modes: FailureModes, patterns: Array
) -> list[Array]:
    """In standard normal space: one for each mode, and as many for the likeliest mechanisms."""
    means, stds = np.transpose([(load.mean, load.std) for load in problem.live.values()])
    forces = elastic_forces(problem, areas, means[:, None] + np.diag(stds)).T[modes.member]
    mean = elastic_forces(problem, areas, means)[modes.member]

    def nearest(weights: Array) -> Array:
        """Of the plane on which Σ |weight| · strength = Σ weight · force."""
        slope = np.concatenate([-weights @ (forces - mean[:, None]), abs(weights) * modes.std])
        return -(abs(weights) @ modes.mean - weights @ mean) * slope / (slope @ slope)

    unit = np.eye(len(mean))
    singles = [nearest(row) for row in unit * np.where(modes.buckles | (mean < 0), -1, 1)]
    if len(patterns) != 1:
        return singles
    n = patterns[0, modes.member]
    pairs = [
        unit[i] / n[i] - unit[j] / n[j]  # the self-stress cancels from this sum of forces
        for i, j in itertools.permutations(np.flatnonzero(n), 2)
        if modes.member[i] != modes.member[j]
    ]
    possible = [nearest(pair) for pair in pairs if (pair[modes.buckles] <= 0).all()]
    return singles + sorted(possible, key=np.linalg.norm)[: len(singles)]
