"""Failure as collapse, for a truss with one redundant member and two live loads."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import null_space
from scipy.optimize import minimize
from scipy.special import ndtr, ndtri, roots_legendre

from relib import ConvergenceError, Model, ModelError, Normal, _checks, form, importance_sampling
from relib._types import Array
from relib.examples.truss_cost import TrussProblem, resistances, weight
from relib.methods import SimulationResult
from relib.structures.collapse import Collapse, collapse

__all__ = ["ColumnResult", "by_columns", "by_sampling", "load_to_collapse", "optimise_for_collapse"]

_REACH = 6.5  # the columns cover this many standard deviations either side of the mean
_NODES, _WEIGHTS = roots_legendre(12)


@dataclass(frozen=True)
class ColumnResult:
    """Failure probabilities by the method of columns.

    Attributes
    ----------
    determinate : float
        That a member fails which has no other load path.
    first_failure : float
        That any member fails.
    collapse : float
        That the truss becomes a mechanism.
    """

    determinate: float
    first_failure: float
    collapse: float


def by_columns(
    problem: TrussProblem,
    areas: ArrayLike,
    columns: int = 40,
    *,
    every_member: bool = True,
    by_height: bool = False,
    after_yield: float = 1.0,
    after_buckling: float = 1.0,
) -> ColumnResult:
    """The paper's method: cut each load's density into columns, and sum over their pairs.

    Parameters
    ----------
    problem : TrussProblem
    areas : array_like
        mm².
    columns : int
        For each load, at most 400.
    every_member : bool
        False lets only the most critical redundant member fail first, as the paper does.
    by_height : bool
        Weight each column by the density at its centre, not by its area as the paper does. This
        converges much faster.
    after_yield, after_buckling : float
        The share of its strength that a member holds after failing in that way.
    """
    truss, is_strut = problem.truss, problem.is_strut
    self_stress = null_space(truss.compatibility.T)
    if self_stress.shape[1] != 1 or len(problem.live) != 2 or problem.struts_yield:
        raise ModelError(
            "by_columns needs one redundant member, two live loads, and struts that only buckle"
        )
    pattern = self_stress[:, 0]
    redundant = abs(pattern) > 1e-9

    edges = np.linspace(-_REACH, _REACH, _checks.count("columns", columns, most=400) + 1)
    centres = (edges[1:] + edges[:-1]) / 2
    shares = np.exp(-(centres**2) / 2) if by_height else np.diff(ndtr(edges))
    shares /= shares.sum()
    scores = np.reshape(np.meshgrid(centres, centres), (2, -1))
    live = [load.from_standard(u) for load, u in zip(problem.live.values(), scores, strict=True)]
    chance = np.outer(shares, shares).ravel()
    forces = _load_vectors(problem, areas, live) @ truss.influence(truss.stiffnesses(areas)).T

    R, _, cov = resistances(problem, areas, is_strut)
    keeps = _residuals(problem, after_yield, after_buckling)

    def fails(forces: Array, which: NDArray[np.intp]) -> Array:
        demand = np.where(is_strut[which], -forces, abs(forces))
        return ndtr((demand / R[which] - 1) / cov[which])

    alone = fails(forces, np.arange(len(R)))
    critical = np.where(redundant, alone, -1).argmax(axis=1)
    second = np.zeros(len(chance))  # that two redundant members fail, for each pair of columns
    for i in np.flatnonzero(redundant):
        cases = (chance * alone[:, i] > 1e-18) & (every_member | (critical == i))
        # A member that fails is weaker than its force, so average over that tail of its strength.
        tail = ((_NODES + 1) / 2) ** 2
        strength = R[i] * np.maximum(1 + cov[i] * ndtri(np.outer(alone[cases, i], tail)), 0)
        force = forces[cases, i, None]
        shed = np.sign(force) * keeps[i] * strength - force
        others = np.flatnonzero(redundant & (np.arange(len(R)) != i))
        after = forces[cases][:, None, others] + shed[..., None] * pattern[others] / pattern[i]
        second[cases] += alone[cases, i] * (
            _any(fails(after, others)) @ (_WEIGHTS * (_NODES + 1) / 2)
        )

    determinate = _any(alone[:, ~redundant])
    either = determinate + (1 - determinate) * np.minimum(second, _any(alone[:, redundant]))
    return ColumnResult(*(float(chance @ p) for p in (determinate, _any(alone), either)))


def load_to_collapse(
    problem: TrussProblem,
    areas: ArrayLike,
    live: ArrayLike,
    strengths: ArrayLike,
    *,
    after_yield: float = 1.0,
    after_buckling: float = 1.0,
) -> Collapse:
    """Incremental analysis for given `live` loads, one row a node, and member `strengths`, kgf."""
    if problem.struts_yield:
        raise ModelError("the collapse analysis needs struts that only buckle, not struts_yield")
    strengths = np.maximum(strengths, 0)
    return collapse(
        problem.truss,
        areas,
        _load_vectors(problem, areas, live),
        tension=np.where(problem.is_strut, np.inf, strengths),
        compression=strengths,
        residual=_residuals(problem, after_yield, after_buckling),
    )


def by_sampling(
    problem: TrussProblem,
    areas: ArrayLike,
    samples: int = 50_000,
    seed: _checks.Seed = None,
    *,
    first_failure: bool = False,
    **residuals: float,
) -> SimulationResult:
    """Importance sampling of `load_to_collapse`, round each member's own design point.

    It shares nothing with `by_columns` but the inputs. `residuals` are ``after_yield`` and
    ``after_buckling``; with `first_failure`, any member's failure counts.
    """
    truss = problem.truss
    R, _, cov = resistances(problem, areas, problem.is_strut)
    strengths = {f"strength {i + 1}": Normal(mean=R[i], cov=cov[i]) for i in range(len(R))}
    model = Model({**problem.live, **strengths})
    influence = truss.influence(truss.stiffnesses(areas))

    def g(**x: Array) -> Array:
        drawn = np.transpose([x[name] for name in strengths])
        found = load_to_collapse(problem, areas, [x[n] for n in problem.live], drawn, **residuals)
        return (found.failed_at.min(axis=1) if first_failure else found.factor) - 1

    def member_margin(i: int, name: str) -> Callable[..., Array]:
        return lambda **x: (
            x[name]
            - abs(_load_vectors(problem, areas, [x[n] for n in problem.live]) @ influence[i])
        )

    centres = [form(member_margin(i, name), model).design_point for i, name in enumerate(strengths)]
    return importance_sampling(g, model, samples=samples, seed=seed, centres=centres)


def optimise_for_collapse(
    problem: TrussProblem, start: ArrayLike, groups: ArrayLike, **residuals: Any
) -> tuple[Array, float]:
    """The areas that minimise C0·W + PN·P(collapse), and that cost in yen.

    Members with the same number in `groups`, from 0 up, share one area.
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


def _load_vectors(problem: TrussProblem, areas: ArrayLike, live: ArrayLike) -> Array:
    truss = problem.truss
    dead = truss.load_vector({node: (0, -load) for node, load in problem.dead.items()})
    units = np.array([truss.load_vector({node: (0, -1)}) for node in problem.live])
    return dead + truss.self_weight @ np.asarray(areas) + np.transpose(live) @ units


def _residuals(problem: TrussProblem, after_yield: float, after_buckling: float) -> Array:
    return np.where(
        problem.is_strut,
        _checks.between("after_buckling", after_buckling, 0, 1),
        _checks.between("after_yield", after_yield, 0, 1),
    )


def _any(probabilities: Array) -> Array:
    """That at least one of the independent events along the last axis occurs."""
    with np.errstate(divide="ignore"):
        return -np.expm1(np.log1p(-probabilities).sum(axis=-1))
