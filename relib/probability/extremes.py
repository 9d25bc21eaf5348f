"""The generalised extreme value family, which the largest of many values tends to."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import boxcox, log_ndtr

from relib import _checks
from relib._types import Array
from relib.probability.variable import ScipyBacked, Variable, moments

NEAR_GUMBEL = 0.01  # at smaller shapes the moments' closed forms lose their digits by cancellation


@dataclass(frozen=True, kw_only=True)
class GEV(ScipyBacked):
    """Generalised extreme value variable, F = exp(−[1 + shape (x − location)/scale]^(−1/shape)).

    A positive `shape` gives a heavy upper tail, zero the Gumbel, and a negative one an upper
    bound. This is the opposite of scipy's sign. `location` and `scale` are in the unit of X.
    `std` is infinite from a shape of 1/2, and `mean` from 1. See chapter 2.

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
        if abs(self.shape) < NEAR_GUMBEL:
            return moments(self)[0]
        return float(self._scipy.mean()) if self.shape < 1 else math.inf

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        if abs(self.shape) < NEAR_GUMBEL:
            return moments(self)[1]
        return float(self._scipy.std()) if self.shape < 0.5 else math.inf

    def from_standard(self, u: ArrayLike) -> Array:
        # boxcox(t, a) is (tᵃ − 1)/a, and passes smoothly into ln t at a = 0.
        return self.location - self.scale * boxcox(np.abs(log_ndtr(u)), -self.shape)

    def _maximum(self, n: float) -> Variable:
        location = self.location + self.scale * boxcox(n, self.shape)
        return GEV(location=location, scale=self.scale * n**self.shape, shape=self.shape)
