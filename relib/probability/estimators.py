"""The member of a family that suits a sample best, by moments or by likelihood."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq, minimize

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.probability.distributions import (
    FROM_ZERO,
    GEV,
    NEAR_GUMBEL,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Weibull,
)
from relib.probability.variable import quadrature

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
SHAPES = (-1.0, 2.0)  # the GEV's likelihood grows without limit below -1, and at large shapes
AT_BOUND = 1e-3  # a search that ends this near one of those shapes was stopped by it
TOO_LITTLE = "the data say too little about the tail; use more values or fewer parameters"
_SKEWED_SHAPES = (-1, 0.3333)  # the GEV's skewness is infinite from a shape of 1/3
_LEAST_SCALE = 1e-6  # of the data's scatter; a narrower GEV has collapsed onto tied values
_FIRST_STEP = 0.1  # of a search, whose parameters are all scaled to be of order one
_SEARCH = {"fatol": 1e-6, "maxfev": 2000}  # ln L is shown to 0.01; a search takes a few hundred


def by_moments(family: Any, mean: float, std: float, skewness: float = 0.0) -> Any:
    """The variable with these moments, or with as many of them as it has parameters."""
    if family is not GEV:
        return family(mean=mean) if family is Exponential else family(mean=mean, std=std)

    def excess(shape: float) -> float:
        if abs(shape) > NEAR_GUMBEL:
            return stats.genextreme.stats(-shape, moments="s") - skewness
        trial = GEV(location=0, scale=1, shape=shape)
        x, weights = quadrature(trial)
        return np.average(((x - trial.mean) / trial.std) ** 3, weights=weights) - skewness

    if excess(_SKEWED_SHAPES[0]) * excess(_SKEWED_SHAPES[1]) > 0:
        raise ModelError(f"no GEV with a shape above -1 has the data's skewness, {skewness:.3g}")
    unit = GEV(location=0, scale=1, shape=brentq(excess, *_SKEWED_SHAPES))
    return GEV(location=mean - std * unit.mean / unit.std, scale=std / unit.std, shape=unit.shape)


def by_likelihood(family: Any, x: Array) -> Any:
    """The variable that maximises Σ ln f(x)."""
    # Standardised data make the search the same in any unit.
    origin, unit = (0.0, x.mean()) if family in FROM_ZERO else (x.mean(), x.std())
    z, distribution = (x - origin) / unit, FAMILIES[family][0]

    def optimizer(cost: Callable, start: Array, args: tuple, disp: int) -> Array:
        bounds = [(-SHAPES[1], -SHAPES[0]), (None, None), (0, None)]
        return search(lambda p: cost(p, *args), start, bounds, tolerance=1e-7)

    if family is GEV:  # start near the best Gumbel; scipy's c is minus our shape
        location, scale = stats.gumbel_r.fit(z)
        c, location, scale = distribution.fit(
            z, _FIRST_STEP, loc=location, scale=scale, optimizer=optimizer
        )
        if not SHAPES[0] + AT_BOUND < -c < SHAPES[1] - AT_BOUND or scale < _LEAST_SCALE:
            raise ConvergenceError(f"the GEV's likelihood has no maximum: {TOO_LITTLE}")
        return GEV(location=origin + unit * location, scale=unit * scale, shape=-c)
    if family is Weibull:  # −ln X is Gumbel, for which scipy solves the equations directly
        location, scale = stats.gumbel_r.fit(-np.log(z) / z.std())
        best = distribution(1 / (scale * z.std()), scale=math.exp(-location * z.std()))
    else:
        held = {"floc": 0} if family in FROM_ZERO else {}
        best = distribution(*distribution.fit(z, **held))
    return by_moments(family, origin + unit * best.mean(), unit * best.std())


def search(cost: Callable, start: ArrayLike, bounds: Any, tolerance: float) -> Array:
    """The parameters that minimise `cost`, by Nelder and Mead's simplex method."""
    simplex = np.add(start, _FIRST_STEP * np.eye(np.size(start) + 1, np.size(start)))
    options = {**_SEARCH, "xatol": tolerance, "initial_simplex": simplex}
    result = minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options)
    if not result.success:
        raise ConvergenceError(f"the search for the greatest likelihood failed: {TOO_LITTLE}")
    return result.x
