"""Maxima: the largest of several values of a variable, and the family that they tend to."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import boxcox, log_ndtr, ndtri_exp

from relib import _checks
from relib._types import Array
from relib.probability.distributions import Gumbel
from relib.probability.variable import ScipyBacked, Variable


@dataclass(frozen=True, kw_only=True)
class GEV(ScipyBacked):
    """Generalised extreme value variable, F = exp(−[1 + shape (x − location)/scale]^(−1/shape)).

    A positive `shape` gives a heavy upper tail, zero the Gumbel, and a negative one an upper
    bound. This is the opposite of scipy's sign. `location` and `scale` are in the unit of X.
    `std` is infinite from a shape of 1/2, and `mean` from 1.

    Examples
    --------
    >>> print(f"{GEV(location=40, scale=7, shape=0.1).ppf(0.98):.2f}")
    73.41
    """

    location: float
    scale: float
    shape: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "location", _checks.finite("GEV location", self.location))
        object.__setattr__(self, "scale", _checks.positive("GEV scale", self.scale))
        object.__setattr__(self, "shape", _checks.between("GEV shape", self.shape, -10, 10))

    @cached_property
    def _scipy(self) -> Any:
        return stats.genextreme(-self.shape, self.location, self.scale)

    @cached_property
    def mean(self) -> float:  # type: ignore[override]
        if abs(self.shape) < 0.01:  # the closed forms cancel to noise near zero
            return _moments(self)[0]
        return float(self._scipy.mean()) if self.shape < 1 else math.inf

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        if abs(self.shape) < 0.01:
            return _moments(self)[1]
        return float(self._scipy.std()) if self.shape < 0.5 else math.inf

    def from_standard(self, u: ArrayLike) -> Array:
        return self.location - self.scale * boxcox(np.abs(log_ndtr(u)), -self.shape)


@dataclass(frozen=True, repr=False)
class _Maximum(Variable):
    variable: Variable
    n: float

    @cached_property
    def mean(self) -> float:  # type: ignore[override]
        return _moments(self)[0] if math.isfinite(self.variable.mean) else self.variable.mean

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        return _moments(self)[1] if math.isfinite(self.variable.std) else self.variable.std

    def from_standard(self, u: ArrayLike) -> Array:
        return self.variable.from_standard(ndtri_exp(log_ndtr(u) / self.n))

    def to_standard(self, x: ArrayLike) -> Array:
        return ndtri_exp(self.n * self.variable.logcdf(x))

    def pdf(self, x: ArrayLike) -> Array:
        return self.n * np.exp((self.n - 1) * self.variable.logcdf(x)) * self.variable.pdf(x)

    def __repr__(self) -> str:
        return f"{self.variable!r}.maximum_of({self.n:g})"


def maximum(variable: Variable, n: float) -> Variable:
    """See `Variable.maximum_of`."""
    n = _checks.between("the number of values in maximum_of", n, 1, 1e15)
    if n == 1 or variable.std == 0:
        return variable
    if isinstance(variable, Gumbel):
        shift = variable.std * math.sqrt(6) / math.pi * math.log(n)
        return Gumbel(mean=variable.mean + shift, std=variable.std)
    if isinstance(variable, GEV):
        location = variable.location + variable.scale * boxcox(n, variable.shape)
        return GEV(
            location=location, scale=variable.scale * n**variable.shape, shape=variable.shape
        )
    return _Maximum(variable, n)


def quadrature(variable: Variable) -> tuple[Array, Array]:
    """Values and weights for an average over the variable: the trapezoidal rule in u."""
    u = np.linspace(-12, 12, 481)
    x = variable.from_standard(u)
    usable = np.isfinite(x)  # some scipy distributions give up in the far tail
    return x[usable], np.exp(-(u[usable] ** 2) / 2)


def _moments(variable: Variable) -> tuple[float, float]:
    x, weights = quadrature(variable)
    mean = float(np.average(x, weights=weights))
    return mean, math.sqrt(np.average((x - mean) ** 2, weights=weights))
