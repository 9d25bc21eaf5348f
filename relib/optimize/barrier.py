"""The sequential unconstrained minimisation technique (SUMT), round Powell's method."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.optimize.optimum import Optimum, Step

_SHRINK = 0.03  # of the barrier's weight, from one stage to the next
_OUTSIDE = 1e6  # stands in for the infinite barrier, which a line search cannot interpolate


def sumt(
    evaluate: Callable[[Array], tuple[float, ArrayLike]],
    start: ArrayLike,
    *,
    barrier: float = 0.1,
    tolerance: float = 1e-5,
    max_calls: int = 20_000,
) -> Optimum:
    """Minimise a positive cost of positive sizes under constraints, without derivatives.

    Each stage minimises ln(cost) − r Σ ln(margin) over the sizes' logarithms, and then r
    shrinks. Every design in the history, one for each stage, is feasible.

    Parameters
    ----------
    evaluate : callable
        Returns the cost, and the margins that must stay positive.
    start : array_like
        A design whose margins are all positive.
    barrier : float
        The first r. A small one keeps the search near a start that is already good.
    tolerance : float
        The last r, which is about the relative error in cost for each active constraint.
    max_calls : int

    Returns
    -------
    Optimum

    Raises
    ------
    ConvergenceError
        If the calls run out, or a size runs off towards zero or infinity.

    Examples
    --------
    >>> best = sumt(lambda x: (x[0] + x[1], [1 - 4 / (x[0] * x[1])]), [5, 3])
    >>> round(best.cost, 3)
    4.0
    """
    x = np.atleast_1d(np.asarray(start, dtype=float))
    weight, tolerance = (
        _checks.positive("barrier", barrier),
        _checks.positive("tolerance", tolerance),
    )
    max_calls = _checks.count("max_calls", max_calls)
    if not (np.isfinite(x) & (x > 0)).all():
        raise ModelError(f"the starting sizes must be positive, not {x}")
    cost, margins = evaluate(x)
    for i in np.flatnonzero(~(np.asarray(margins) > 0)):
        raise ModelError(
            f"the start must be feasible, but margin {i + 1} is {np.ravel(margins)[i]:.3g}"
        )
    history, calls = [Step(x, _checks.positive("the cost", cost))], 1

    def penalised(logs: Array) -> float:
        if abs(logs).max() > 25:
            return _OUTSIDE
        cost, margins = evaluate(history[0].x * np.exp(logs))
        if not (np.asarray(margins) > 0).all():
            return _OUTSIDE
        return (
            1
            + np.log(_checks.positive("the cost", cost) / history[0].cost)
            - weight * np.log(margins).sum()
        )

    logs, directions = np.zeros(len(x)), 0.02 * np.eye(len(x))  # short first steps stay local
    while calls < max_calls:
        options = {
            "direc": directions,
            "xtol": 1e-3,
            "ftol": weight / 1000,
            "maxfev": max_calls - calls,
        }
        stage = minimize(penalised, logs, method="Powell", options=options)
        logs, calls = stage.x, calls + stage.nfev + 1
        x = history[0].x * np.exp(logs)
        history.append(Step(x, float(evaluate(x)[0])))
        if abs(logs).max() > 20:
            raise ConvergenceError(
                "a size runs off towards zero or infinity; constrain it", history
            )
        if stage.success and weight <= tolerance:
            return Optimum(x, history[-1].cost, calls, tuple(history))
        weight = max(weight * _SHRINK, tolerance)
    raise ConvergenceError(f"SUMT did not converge in {max_calls} calls", history)
