"""The sequential unconstrained minimisation technique (SUMT), round Powell's method."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.optimize.optimum import Optimum, Step

_SHRINK = 0.03  # of the barrier's weight, each stage; 0.1 reaches 1e-5 in four stages
_OUTSIDE = 1e6  # stands in for the infinite barrier, which a line search cannot interpolate
_RUNAWAY = 20  # in ln(size): a size 5e8 times its start, or that much smaller, has no optimum
_FARTHEST = 25  # in ln(size): a little beyond that, so that a runaway is seen before it overflows
_FIRST_STEP = 0.02  # in ln(size); short first steps keep the search near its start
_STAGE_TOLERANCE = 1e-3  # relative, of each line search; the later stages refine the result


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
    shrinks. Every design in the history, one for each stage, is feasible. See chapter 13.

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

    Raises
    ------
    ConvergenceError
        If the calls run out, or a size runs off towards zero or infinity.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, who use SUMT with Powell's method.

    Examples
    --------
    >>> best = sumt(lambda x: (x[0] + x[1], [1 - 4 / (x[0] * x[1])]), [5, 3])
    >>> round(best.cost, 3)
    4.0
    """
    x = np.atleast_1d(np.asarray(start, dtype=float))
    weight = _checks.positive("barrier", barrier)
    tolerance = _checks.positive("tolerance", tolerance)
    max_calls = _checks.count("max_calls", max_calls)
    if not (np.isfinite(x) & (x > 0)).all():
        raise ModelError(f"the starting sizes must be positive, not {x}")
    cost, margins = evaluate(x)
    margins = np.ravel(margins)
    if not (margins > 0).all():
        i = np.argmin(margins > 0)  # the first that is not
        raise ModelError(f"the start must be feasible, but margin {i + 1} is {margins[i]:.3g}")
    history, calls = [Step(x, _checks.positive("the cost", cost))], 1

    def penalised(logs: Array) -> float:
        if abs(logs).max() > _FARTHEST:
            return _OUTSIDE
        cost, margins = evaluate(history[0].x * np.exp(logs))
        if not (np.asarray(margins) > 0).all():
            return _OUTSIDE
        log_cost = np.log(_checks.positive("the cost", cost) / history[0].cost)
        # Powell's stopping test is relative, so the 1 keeps the value away from zero.
        return 1 + log_cost - weight * np.log(margins).sum()

    logs, directions = np.zeros(len(x)), _FIRST_STEP * np.eye(len(x))
    while calls < max_calls:
        options = {
            "direc": directions,
            "xtol": _STAGE_TOLERANCE,
            "ftol": weight / 1000,  # well below the barrier's own effect on the cost
            "maxfev": max_calls - calls,
        }
        stage = minimize(penalised, logs, method="Powell", options=options)
        logs, calls = stage.x, calls + stage.nfev + 1
        x = history[0].x * np.exp(logs)
        history.append(Step(x, float(evaluate(x)[0])))
        if abs(logs).max() > _RUNAWAY:
            raise ConvergenceError(
                "a size runs off towards zero or infinity; constrain it", history
            )
        if stage.success and weight <= tolerance:
            return Optimum(x, history[-1].cost, calls, tuple(history))
        weight = max(weight * _SHRINK, tolerance)
    raise ConvergenceError(f"SUMT did not converge in {max_calls} calls", history)
