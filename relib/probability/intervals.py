"""A fitted variable's return level, and its sampling error."""

import math
from functools import cache
from typing import Any

import numpy as np
from scipy import stats
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.probability.distributions import FROM_ZERO, GEV, Exponential
from relib.probability.estimators import (
    AT_BOUND,
    FAMILIES,
    SHAPES,
    TOO_LITTLE,
    search,
)
from relib.probability.variable import Variable

_SHORT_RECORD = 12  # here a fall of 1.92 holds the truth 93 times in 100; at 3 values, only 86
_GROWTH, _MAX_STEPS = 1.5, 25  # steps towards an end; together they reach 50,000 times the first


def return_level(variable: Variable, period: float) -> float:
    """The level that one value in `period` exceeds."""
    if _checks.finite("the return period", period) <= 1:
        raise ModelError(f"the return period must be greater than 1, not {period:g}")
    return float(variable.from_standard(-ndtri(1 / period)))


def standard_error(v: Variable, size: int, period: float) -> float:
    """Of a Gumbel's or a Normal's return level by moments, x̄ + K s, to first order."""
    skewness, excess_kurtosis = FAMILIES[type(v)][0].stats(moments="sk")
    K = (return_level(v, period) - v.mean) / v.std
    # SE² = Var x̄ + 2K Cov(x̄, s) + K² Var s
    return v.std * math.sqrt((1 + skewness * K + (excess_kurtosis + 2) / 4 * K**2) / size)


def profile_interval(v: Variable, x: Array, period: float, z: float) -> tuple[float, float]:
    """The levels that the data `x` allow, given `v`, their variable of greatest likelihood."""
    if x.size < _SHORT_RECORD and not isinstance(v, Exponential):
        # The scatter is itself uncertain. This z gives a Normal's median Student's interval.
        t = stats.t.ppf(ndtr(z), x.size - 1)
        z = math.sqrt(x.size * math.log1p(t**2 / (x.size - 1)))
    return _profile_end(v, x, period, -z), _profile_end(v, x, period, z)


def _profile_end(v: Any, x: Array, period: float, z: float) -> float:
    """The level, on the side of z, at which the best log-likelihood has fallen by z²/2."""
    distribution, parameters = FAMILIES[type(v)]
    best, peak = return_level(v, period), float(v._scipy.logpdf(x).sum())
    from_zero, spread = isinstance(v, FROM_ZERO), v.scale if isinstance(v, GEV) else v.std
    reduced_variate = -math.log(-math.log1p(-1 / period))

    def level_at(t: float) -> float:
        """The level about t standard deviations from the best; a positive one stays positive."""
        return best * math.exp(t * min(v.cov, 1)) if from_zero else best + t * spread

    def cost(free: Array, level: float) -> float:
        """−ln L with the level held; `free` is zero at the fit, but for the GEV's shape."""
        if from_zero:
            shapes = v._scipy.args * np.exp(free)
            location, scale = 0.0, level / distribution.isf(1 / period, *shapes)
        elif isinstance(v, GEV) and abs(reduced_variate) > 1:
            # The data fix the location well, so a far level is reached through the scale.
            shapes, location = -free[1:], v.location + spread * free[0]
            scale = (level - location) / distribution.isf(1 / period, *shapes)
        else:
            shapes, scale = -free[1:], spread * np.exp(free[0])
            location = level - scale * distribution.isf(1 / period, *shapes)
        return distribution.nnlf((*shapes, location, scale), x)

    bounds = [(None, None), SHAPES] if isinstance(v, GEV) else None
    found = {0.0: np.array([0.0, v.shape]) if isinstance(v, GEV) else np.zeros(parameters - 1)}

    @cache
    def excess(t: float) -> float:
        """The fall in ln L at t, less z²/2. The search starts from the nearest t already tried."""
        level, free = level_at(t), found[min(found, key=lambda known: abs(known - t))]
        if isinstance(v, GEV) and not np.isfinite(cost(free, level)):
            free = np.zeros(2)  # the Gumbel leaves no value out of range
        if free.size:
            free = search(lambda p: cost(p, level), free, bounds, tolerance=1e-3)
        found[t] = free
        return cost(free, level) + peak - z**2 / 2

    inner, step = 0.0, z / math.sqrt(x.size)
    with np.errstate(all="ignore"):
        for _ in range(_MAX_STEPS):
            if excess(inner + step) > 0:
                t = brentq(excess, inner, inner + step, xtol=1e-5 * abs(step))
                if isinstance(v, GEV) and found[t][1] > SHAPES[1] - AT_BOUND:
                    break  # the bound on the shape made this end, not the data
                return level_at(t)
            inner, step = inner + step, _GROWTH * step
    raise ConvergenceError(f"the interval has no end in reach: {TOO_LITTLE}")
