"""Nataf's model: the correlation that two normals need to give two variables theirs."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import roots_hermitenorm

from relib.errors import ModelError
from relib.probability.distributions import Normal
from relib.probability.variable import Variable

_NODES, _WEIGHTS = roots_hermitenorm(48)
_WEIGHTS /= _WEIGHTS.sum()
# Further out the weights are negligible, and some of scipy's quantiles are not finite.
_REACH = 8.0


def normal_correlation(first: Variable, second: Variable, pearson: float, pair: str) -> float:
    """Correlation in normal space that gives the variables the correlation `pearson`."""
    if pearson == 0 or (isinstance(first, Normal) and isinstance(second, Normal)):
        return pearson
    if not math.isfinite(first.std * second.std):
        raise ModelError(f"the correlation of {pair} needs both to have a finite variance")

    weights = np.outer(_WEIGHTS, _WEIGHTS)
    x = first.from_standard(_NODES.clip(-_REACH, _REACH))[:, None]
    x = x - (weights * x).sum()

    def achieved(rho: float) -> float:
        z = rho * _NODES[:, None] + math.sqrt(1 - rho**2) * _NODES
        y = second.from_standard(z.clip(-_REACH, _REACH))
        y = y - (weights * y).sum()
        return (weights * x * y).sum() / math.sqrt((weights * x**2).sum() * (weights * y**2).sum())

    lowest, highest = achieved(-1), achieved(1)
    if not lowest < pearson < highest:
        raise ModelError(
            f"the correlation {pearson:g} of {pair} is not attainable: these two distributions "
            f"allow only {lowest:.4g} to {highest:.4g}"
        )
    return brentq(lambda rho: achieved(rho) - pearson, -1, 1)
