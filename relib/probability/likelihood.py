"""A family's member of greatest likelihood, and the return levels that are nearly as likely."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq, minimize
from scipy.special import ndtr, ndtri

from relib._types import Array
from relib.errors import ConvergenceError
from relib.probability.distributions import (
    FROM_ZERO,
    GEV,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Weibull,
    by_moments,
)
from relib.probability.variable import Variable

# Each family's counterpart in scipy, and its number of parameters.
FAMILIES: dict[Any, tuple[Any, int]] = {
    Normal: (stats.norm, 2),
    Lognormal: (stats.lognorm, 2),
    Gumbel: (stats.gumbel_r, 2),
    Weibull: (stats.weibull_min, 2),
    Gamma: (stats.gamma, 2),
    Exponential: (stats.expon, 1),
    GEV: (stats.genextreme, 3),
}
_SHAPES = (-1.0, 2.0)  # the GEV's likelihood grows without limit below -1, and at large shapes
_AT_BOUND = 1e-3  # a search that ends this near one of those shapes was stopped by it
_TOO_LITTLE = "the data say too little about the tail; use more values or fewer parameters"
_LEAST_SCALE = 1e-6  # of the data's scatter; a narrower GEV has collapsed onto tied values
_FIRST_STEP = 0.1  # of a search, whose parameters are all scaled to be of order one
_SEARCH = {"fatol": 1e-6, "maxfev": 2000}  # ln L is shown to 0.01; a search takes a few hundred
_SHORT_RECORD = 12  # here a fall of 1.92 holds the truth 93 times in 100; at 3 values, only 86
_GROWTH, _MAX_STEPS = 1.5, 25  # steps towards an end; together they reach 50,000 times the first


def by_likelihood(family: Any, x: Array) -> Any:
    """The variable that maximises Σ ln f(x)."""
    # Standardised data make the search the same in any unit.
    origin, unit = (0.0, x.mean()) if family in FROM_ZERO else (x.mean(), x.std())
    z, distribution = (x - origin) / unit, FAMILIES[family][0]

    def optimizer(cost: Callable, start: Array, args: tuple, disp: int) -> Array:
        bounds = [(-_SHAPES[1], -_SHAPES[0]), (None, None), (0, None)]
        return _search(lambda p: cost(p, *args), start, bounds, tolerance=1e-7)

    if family is GEV:  # start near the best Gumbel; scipy's c is minus our shape
        location, scale = stats.gumbel_r.fit(z)
        c, location, scale = distribution.fit(
            z, _FIRST_STEP, loc=location, scale=scale, optimizer=optimizer
        )
        if not _SHAPES[0] + _AT_BOUND < -c < _SHAPES[1] - _AT_BOUND or scale < _LEAST_SCALE:
            raise ConvergenceError(f"the GEV's likelihood has no maximum: {_TOO_LITTLE}")
        return GEV(location=origin + unit * location, scale=unit * scale, shape=-c)
    if family is Weibull:  # −ln X is Gumbel, for which scipy solves the equations directly
        location, scale = stats.gumbel_r.fit(-np.log(z) / z.std())
        best = distribution(1 / (scale * z.std()), scale=math.exp(-location * z.std()))
    else:
        held = {"floc": 0} if family in FROM_ZERO else {}
        best = distribution(*distribution.fit(z, **held))
    return by_moments(family, origin + unit * best.mean(), unit * best.std())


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
    best, peak = float(v.from_standard(-ndtri(1 / period))), float(v._scipy.logpdf(x).sum())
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

    bounds = [(None, None), _SHAPES] if isinstance(v, GEV) else None
    found = {0.0: np.array([0.0, v.shape]) if isinstance(v, GEV) else np.zeros(parameters - 1)}

    @cache
    def excess(t: float) -> float:
        """The fall in ln L at t, less z²/2. The search starts from the nearest t already tried."""
        level, free = level_at(t), found[min(found, key=lambda known: abs(known - t))]
        if isinstance(v, GEV) and not np.isfinite(cost(free, level)):
            free = np.zeros(2)  # the Gumbel leaves no value out of range
        if free.size:
            free = _search(lambda p: cost(p, level), free, bounds, tolerance=1e-3)
        found[t] = free
        return cost(free, level) + peak - z**2 / 2

    inner, step = 0.0, z / math.sqrt(x.size)
    with np.errstate(all="ignore"):
        for _ in range(_MAX_STEPS):
            if excess(inner + step) > 0:
                t = brentq(excess, inner, inner + step, xtol=1e-5 * abs(step))
                if isinstance(v, GEV) and found[t][1] > _SHAPES[1] - _AT_BOUND:
                    break  # the bound on the shape made this end, not the data
                return level_at(t)
            inner, step = inner + step, _GROWTH * step
    raise ConvergenceError(f"the interval has no end in reach: {_TOO_LITTLE}")


def _search(cost: Callable, start: ArrayLike, bounds: Any, tolerance: float) -> Array:
    """The parameters that minimise `cost`, by Nelder and Mead's simplex method."""
    simplex = np.add(start, _FIRST_STEP * np.eye(np.size(start) + 1, np.size(start)))
    options = {**_SEARCH, "xatol": tolerance, "initial_simplex": simplex}
    result = minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options)
    if not result.success:
        raise ConvergenceError(f"the search for the greatest likelihood failed: {_TOO_LITTLE}")
    return result.x
