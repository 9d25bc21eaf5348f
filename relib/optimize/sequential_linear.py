"""Sequential linear programming (SLP)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linprog

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.optimize.optimum import Optimum, Step

_PENALTY = 100.0  # costs per unit of violation; it must exceed the multipliers, which are near 1
_SHRINK, _GROW = 0.5, 1.2  # of a move limit; their product is below 1, so a zigzag dies out
_MEMORY = 10  # a step need only beat the worst of so many points, so it can follow a curved edge
_AT_BOUND = 1e-9  # a size within this share of its bound is on it, but for rounding


@dataclass(frozen=True, eq=False)
class _Linearisation:
    """Slopes are per relative change of x, and the cost's are relative to the cost as well."""

    x: Array
    cost: float
    slope: Array
    margins: Array
    jacobian: Array

    @property
    def violation(self) -> float:
        return float(np.maximum(-self.margins, 0).sum())

    @property
    def merit(self) -> float:
        return self.cost * (1 + _PENALTY * self.violation)


def slp(
    cost: Callable[[Array], tuple[float, Array]],
    start: ArrayLike,
    *,
    lower: ArrayLike,
    upper: ArrayLike = np.inf,
    constraints: Callable[[Array], tuple[Array, Array]] | None = None,
    move_limit: float = 0.1,
    adaptive: bool = True,
    tolerance: float = 1e-5,
    max_iterations: int = 2000,
) -> Optimum:
    """Minimise a positive cost of positive sizes through a sequence of linear programs.

    See chapter 10.

    Parameters
    ----------
    cost : callable
        Returns the cost and its gradient.
    start : array_like
    lower, upper : array_like
        Bounds on the sizes; `lower` must be positive.
    constraints : callable, optional
        Returns margins that must not be negative, scaled to be of order one, and their Jacobian.
    move_limit : float
        The largest change of a size in one step, as a share of that size.
    adaptive : bool
        Halve a size's move limit when it turns back, and widen it when it does not. Fixed limits
        seldom converge; they are here to be seen failing.
    tolerance : float
        Converged when no size could change the cost faster than this, both in relative terms.
    max_iterations : int

    Raises
    ------
    ConvergenceError
        With the history of steps.

    References
    ----------
    Ohkubo and Hatada, the book's truss source, who size their truss by SLP.

    Examples
    --------
    >>> best = slp(lambda x: (x[0] + 4 / x[0], 1 - 4 / x**2), [5.0], lower=0.1)
    >>> round(best.cost, 6)
    4.0
    """
    x = np.atleast_1d(np.asarray(start, dtype=float))
    lower, upper = np.broadcast_to(lower, x.shape), np.broadcast_to(upper, x.shape)
    if not ((lower > 0) & (lower <= x) & (x <= upper)).all():
        raise ModelError("the sizes must satisfy 0 < lower <= start <= upper")
    limits = np.full(len(x), _checks.between("move_limit", move_limit, 1e-9, 0.9))
    tolerance = _checks.positive("tolerance", tolerance)

    def linearise(x: Array) -> _Linearisation:
        value, gradient = cost(x)
        margins, jacobian = constraints(x) if constraints else (np.empty(0), np.empty((0, len(x))))
        value = _checks.positive("the cost", value)
        if np.shape(gradient) != x.shape or not np.isfinite(gradient).all():
            raise ModelError(f"the cost's gradient must be {len(x)} finite numbers")
        return _Linearisation(x, value, x * gradient / value, np.asarray(margins), x * jacobian)

    path, previous = [linearise(x)], np.zeros(len(x))
    for calls in range(1, _checks.count("max_iterations", max_iterations) + 1):
        here = path[-1]
        down, up = lower / here.x - 1, upper / here.x - 1
        move, multipliers = _linear_program(here, np.maximum(down, -limits), np.minimum(up, limits))
        # The slope that neither a constraint nor a bound accounts for.
        descent = multipliers @ here.jacobian - here.slope
        descent[np.where(descent > 0, up, -down) < _AT_BOUND] = 0
        residual = max(abs(descent).max(), here.violation, abs(multipliers @ here.margins))
        if residual <= tolerance:  # the Karush–Kuhn–Tucker conditions hold
            return Optimum(here.x, here.cost, calls, tuple(Step(p.x, p.cost) for p in path))

        trial = linearise(np.clip(here.x * (1 + move), lower, upper))
        if adaptive and trial.merit > max(point.merit for point in path[-_MEMORY:]):
            limits *= _SHRINK  # the linear model has been trusted too far
            continue
        if adaptive:
            limits = np.minimum(limits * np.where(move * previous < 0, _SHRINK, _GROW), move_limit)
        path.append(trial)
        previous = move
    raise ConvergenceError(
        f"SLP did not converge in {max_iterations} iterations: the cost is {here.cost:.6g}, and a "
        f"slope or a violation of {residual:.2g} remains",
        (Step(p.x, p.cost) for p in path),
    )


def _linear_program(here: _Linearisation, down: Array, up: Array) -> tuple[Array, Array]:
    """The best relative move, and the constraints' multipliers.

    Each constraint may be broken at a price, so that there is a solution within any move limits.
    """
    count, unit = len(here.margins), max((up - down).max(), 1e-12)
    if not count:  # each size moves against its slope, as far as it may
        return np.where(here.slope < 0, up, down), np.empty(0)
    solution = linprog(
        np.concatenate([here.slope, np.full(count, _PENALTY)]),
        A_ub=np.hstack([-here.jacobian, -np.eye(count)]),
        b_ub=here.margins / unit,
        bounds=[*zip(down / unit, up / unit, strict=True), *[(0, None)] * count],
    )
    if not solution.success:
        raise ConvergenceError(f"a linear program failed: {solution.message}")
    return unit * solution.x[: len(down)], -solution.ineqlin.marginals
