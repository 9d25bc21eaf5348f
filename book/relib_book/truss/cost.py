"""Ohkubo and Hatada's expected cost of a truss, for any geometry. Units are kgf, mm and yen."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr

from relib import Normal, _checks
from relib._types import Array
from relib.optimize import Optimum, slp
from relib_book.truss.box import euler_load
from relib_book.truss.mechanics import Truss, influence_coefficients, solve

__all__ = [
    "Margins",
    "TrussProblem",
    "expected_cost",
    "margins",
    "optimise",
    "resistances",
    "weight",
]

# A mean force near zero may change sign during a search. The corner of its absolute value is
# rounded over this many kgf, so that the gradient stays continuous.
_ROUNDING = 50.0


@dataclass(frozen=True, eq=False)
class TrussProblem:
    """A truss of square box sections under normal loads. The defaults are the paper's.

    Attributes
    ----------
    truss : Truss
    dead : mapping
        Downward load by node, kgf, besides the truss's own weight.
    live : mapping
        Independent downward `Normal` loads by node, kgf.
    struts : tuple of int
        Members, numbered from 1, that are checked for buckling. The rest are checked for yield
        in the sense of their mean force.
    struts_yield : bool
        Whether the struts are checked for yield too.
    yield_stress : Normal
        kgf/mm², independent from member to member.
    buckling_cov : float
    thickness : float
        Of the boxes' plates, mm.
    unit_cost : float
        C0, yen/kg.
    loss : float
        PN, the loss on failure, yen.
    """

    truss: Truss
    dead: Mapping[str, float]
    live: Mapping[str, Normal]
    struts: tuple[int, ...]
    struts_yield: bool = False
    yield_stress: Normal = Normal(mean=28, std=5)
    buckling_cov: float = 0.02
    thickness: float = 8.0
    unit_cost: float = 1e3
    loss: float = 1e10

    def __post_init__(self) -> None:
        for name in ("buckling_cov", "thickness", "unit_cost", "loss"):
            _checks.positive(name, getattr(self, name))
        for number in self.struts:
            _checks.count("a strut's number", number, most=len(self.truss.members))

    @property
    def is_strut(self) -> NDArray[np.bool_]:
        """For each member."""
        return np.array([i + 1 in self.struts for i in range(len(self.truss.members))])

    @property
    def least_area(self) -> float:
        """Of the box that is just solid, mm²."""
        return 4 * self.thickness**2

    @property
    def mean_loads(self) -> dict[str, tuple[float, float]]:
        """Dead plus mean live load, as `solve` takes them."""
        live = {node: load.mean for node, load in self.live.items()}
        return {n: (0, -self.dead.get(n, 0) - live.get(n, 0)) for n in {**self.dead, **live}}


@dataclass(frozen=True, eq=False)
class Margins:
    """One normal safety margin for each member, then one for each strut that may also yield.

    Attributes
    ----------
    beta : ndarray, shape (margins,)
    derivatives : ndarray, shape (margins, members)
        ∂β/∂A, per mm².
    correlation : ndarray, shape (margins, margins)
        Through the loads that the members share.
    """

    beta: Array
    derivatives: Array
    correlation: Array

    @property
    def pf(self) -> Array:
        """Failure probability of each."""
        return ndtr(-self.beta)


def weight(problem: TrussProblem, areas: ArrayLike) -> float:
    """W, kg."""
    return float(problem.truss.unit_weight * problem.truss.lengths @ np.asarray(areas))


def resistances(
    problem: TrussProblem, areas: ArrayLike, buckles: ArrayLike
) -> tuple[Array, Array, Array]:
    """Each member's mean resistance in kgf, its derivative per mm², and its c.o.v.

    The resistance is to buckling where `buckles` is true, and to yield elsewhere.
    """
    truss, steel = problem.truss, problem.yield_stress
    euler, euler_slope = euler_load(areas, problem.thickness, truss.lengths, truss.modulus)
    buckles = np.broadcast_to(buckles, euler.shape)
    return (
        np.where(buckles, euler, np.multiply(steel.mean, areas)),
        np.where(buckles, euler_slope, steel.mean),
        np.where(buckles, problem.buckling_cov, steel.cov),
    )


def margins(problem: TrussProblem, areas: ArrayLike) -> Margins:
    """The members' reliability indices, with their exact derivatives."""
    truss, is_strut = problem.truss, problem.is_strut
    mean = solve(truss, areas, problem.mean_loads)
    unit = influence_coefficients(truss, areas, list(problem.live))
    stds = np.array([load.std for load in problem.live.values()])[:, None]
    scatter = stds * unit.forces  # the force due to one standard deviation of each load
    half_variance_slopes = np.einsum("ki,kij->ij", stds * scatter, unit.derivatives)

    extra = np.flatnonzero(is_strut & problem.struts_yield)
    member = np.concatenate([np.arange(len(is_strut)), extra])
    first, second = resistances(problem, areas, is_strut), resistances(problem, areas, False)
    R, R_slope, cov = (np.concatenate([a, b[extra]]) for a, b in zip(first, second, strict=True))
    sense = np.where(is_strut, -1, np.clip(mean.forces / _ROUNDING, -1, 1))[member]
    demand = sense * mean.forces[member] + _ROUNDING * (1 - sense**2) / 2

    std = np.sqrt((cov * R) ** 2 + (scatter[:, member] ** 2).sum(axis=0))
    beta = (R - demand) / std
    # Every area moves this member's force; only its own moves its resistance.
    derivatives = -sense[:, None] * mean.derivatives[member]
    derivatives -= (beta / std)[:, None] * half_variance_slopes[member]
    derivatives[np.arange(len(member)), member] += R_slope * (1 - beta * cov**2 * R / std)

    shared = np.sign(sense) * scatter[:, member] / std
    correlation = shared.T @ shared
    np.fill_diagonal(correlation, 1)
    return Margins(beta, derivatives / std[:, None], correlation)


def expected_cost(problem: TrussProblem, areas: ArrayLike) -> tuple[float, Array]:
    """M0 = C0·W + PN·ΣPFi in yen, and its gradient in yen/mm²."""
    found = margins(problem, areas)
    density = np.exp(-(found.beta**2) / 2) / np.sqrt(2 * np.pi)
    price = problem.unit_cost * problem.truss.unit_weight * problem.truss.lengths
    return (
        float(price @ np.asarray(areas) + problem.loss * found.pf.sum()),
        price - problem.loss * density @ found.derivatives,
    )


def optimise(problem: TrussProblem, start: ArrayLike = 1e4) -> Optimum:
    """The areas of least expected cost, by `slp`, none below `least_area`.

    Start from a safe design: where failure is almost certain, more steel only adds cost.
    """
    areas = np.broadcast_to(start, problem.truss.lengths.shape)
    return slp(lambda x: expected_cost(problem, x), areas, lower=problem.least_area)
