"""Nataf's model: the correlation that two normals need to give two variables theirs."""

import math

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.optimize import brentq
from scipy.special import roots_hermitenorm, softmax

from relib._types import Array
from relib.errors import ModelError
from relib.probability.distributions import Normal
from relib.probability.variable import Variable

_REACH = 8  # standard deviations; further out some of scipy's quantiles are not finite
_GAUSS = roots_hermitenorm(48)  # ample for a smooth map from u to x
_GAUSS_TERMS = 40  # of the series; fewer than the nodes, which cannot resolve higher ones
_GAUSS_ERROR = 1e-6  # a larger relative error in a standard deviation shows the map is not smooth
_GRID = np.linspace(-_REACH, _REACH, 32001)  # places a jump to within 0.0005 in u
_GRID_TERMS = 300  # the series of a map with a jump converges slowly


def normal_correlation(first: Variable, second: Variable, pearson: float, pair: str) -> float:
    """Correlation in normal space that gives the variables the correlation `pearson`."""
    if pearson == 0 or (isinstance(first, Normal) and isinstance(second, Normal)):
        return pearson
    if not math.isfinite(first.std * second.std):
        raise ModelError(f"the correlation of {pair} needs both to have a finite variance")

    u, weights = _GAUSS
    weights, terms = weights / weights.sum(), _GAUSS_TERMS
    x, y = (v.from_standard(u.clip(-_REACH, _REACH)) for v in (first, second))
    ratios = [_std(x, weights) / first.std, _std(y, weights) / second.std]
    if not np.allclose(ratios, 1, rtol=0, atol=_GAUSS_ERROR):
        # Gauss's rule misses a jump or a kink, such as a load has where it is absent.
        u, weights, terms = _GRID, softmax(-(_GRID**2) / 2), _GRID_TERMS
        x, y = first.from_standard(u), second.from_standard(u)
    x, y = ((v - weights @ v) / _std(v, weights) for v in (x, y))
    lowest, highest = weights @ (x * y[::-1]), weights @ (x * y)  # at ρ = −1 and ρ = 1

    # Mehler's formula: the correlation is Σ aₖ bₖ ρᵏ, with the Hermite coefficients of x and y.
    series, previous, hermite = np.zeros(terms + 2), np.zeros_like(u), weights
    for k in range(1, terms):
        previous, hermite = hermite, (u * hermite - math.sqrt(k - 1) * previous) / math.sqrt(k)
        series[k] = (hermite @ x) * (hermite @ y)
    # Two more terms stand for the rest, and make the sum exact at ρ = ±1.
    above, below = highest - series.sum(), lowest - polyval(-1, series)
    series[-2:] = (above + below) / 2, (above - below) / 2
    if not lowest < pearson < highest:
        raise ModelError(
            f"the correlation {pearson:g} of {pair} is not attainable: these two distributions "
            f"allow only {lowest:.4g} to {highest:.4g}"
        )
    return brentq(lambda rho: polyval(rho, series) - pearson, -1, 1)


def _std(values: Array, weights: Array) -> float:
    return math.sqrt(weights @ (values - weights @ values) ** 2)
