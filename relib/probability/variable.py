"""What every random variable offers, and the adapter for scipy's distributions."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from relib import _checks
from relib._types import Array
from relib.errors import ModelError

_SCORES = np.linspace(-12, 12, 481)  # for averages; the normal density beyond is below 1e-31


class Variable(ABC):
    """A random variable X, known through its map to a standard normal U (chapter 2).

    The map matches probabilities, F(x) = Φ(u), and stays accurate in both tails. Every method
    takes a number or an array. A new kind of variable defines `from_standard`, `to_standard`
    and `pdf`, and has the attributes `mean` and `std`.
    """

    mean: float
    std: float

    @abstractmethod
    def from_standard(self, u: ArrayLike) -> Array:
        """The value x that is as likely to be exceeded as `u` is by a standard normal."""

    @abstractmethod
    def to_standard(self, x: ArrayLike) -> Array:
        """The standard normal value u = Φ⁻¹(F(x))."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Array:
        """Probability density, per unit of X."""

    def cdf(self, x: ArrayLike) -> Array:
        """P(X ≤ x)."""
        return ndtr(self.to_standard(x))

    def sf(self, x: ArrayLike) -> Array:
        """P(X > x), accurate where ``1 - cdf(x)`` would round to zero."""
        return ndtr(-self.to_standard(x))

    def logcdf(self, x: ArrayLike) -> Array:
        """ln P(X ≤ x), accurate where the probability is close to one."""
        return log_ndtr(self.to_standard(x))

    def ppf(self, probability: ArrayLike) -> Array:
        """The value that X stays below with the given probability, from 0 to 1."""
        p = np.asarray(probability, dtype=float)
        outside = p[~((p >= 0) & (p <= 1))]
        if outside.size:
            raise ModelError(
                f"a probability must lie between 0 and 1, not {outside[0]:g}; 98 % is written 0.98"
            )
        return self.from_standard(ndtri(probability))

    def maximum_of(self, n: float) -> "Variable":
        """The largest of `n` independent values of X, whose distribution function is F(x)ⁿ.

        `n` is at least 1 and need not be whole. A Gumbel stays a Gumbel, and a GEV a GEV.
        """
        n = _checks.between("the number of values in maximum_of", n, 1, 1e15)
        return self if n == 1 or self.std == 0 else self._maximum(n)

    def _maximum(self, n: float) -> "Variable":
        """A family whose maxima stay in the family overrides this."""
        return _Maximum(self, n)


@dataclass(frozen=True, repr=False)
class _Maximum(Variable):
    variable: Variable
    n: float

    @cached_property
    def mean(self) -> float:  # type: ignore[override]
        return moments(self)[0] if math.isfinite(self.variable.mean) else self.variable.mean

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        return moments(self)[1] if math.isfinite(self.variable.std) else self.variable.std

    def from_standard(self, u: ArrayLike) -> Array:
        return self.variable.from_standard(ndtri_exp(log_ndtr(u) / self.n))

    def to_standard(self, x: ArrayLike) -> Array:
        return ndtri_exp(self.n * self.variable.logcdf(x))

    def pdf(self, x: ArrayLike) -> Array:
        return self.n * np.exp((self.n - 1) * self.variable.logcdf(x)) * self.variable.pdf(x)

    def __repr__(self) -> str:
        return f"{self.variable!r}.maximum_of({self.n:g})"


class ScipyBacked(Variable):
    """A variable whose probabilities come from a frozen scipy distribution."""

    @property
    @abstractmethod
    def _scipy(self) -> Any: ...

    def from_standard(self, u: ArrayLike) -> Array:
        u = np.asarray(u, dtype=float)
        x = np.empty_like(u)
        upper = u > 0  # each half works from its own tail, where small probabilities are exact
        x[upper] = self._scipy.isf(ndtr(-u[upper]))
        x[~upper] = self._scipy.ppf(ndtr(u[~upper]))
        return x[()]

    def to_standard(self, x: ArrayLike) -> Array:
        with np.errstate(all="ignore"):
            below, above = self._scipy.logcdf(x), self._scipy.logsf(x)
        return np.where(below < above, ndtri_exp(below), -ndtri_exp(above))[()]

    def pdf(self, x: ArrayLike) -> Array:
        with np.errstate(over="ignore"):
            return self._scipy.pdf(x)


@dataclass(frozen=True, repr=False)
class _Adapter(ScipyBacked):
    distribution: Any

    @property
    def _scipy(self) -> Any:
        d = self.distribution
        if not hasattr(d, "icdf"):
            return d
        # scipy's newer distributions have other names for the same things.
        same = {name: getattr(d, name) for name in ("pdf", "logcdf", "mean", "median")}
        return SimpleNamespace(
            ppf=d.icdf, isf=d.iccdf, logsf=d.logccdf, std=d.standard_deviation, **same
        )

    @cached_property
    def mean(self) -> float:  # type: ignore[override]
        return float(self._scipy.mean())

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        return float(self._scipy.std())

    def __repr__(self) -> str:
        family = getattr(self.distribution, "dist", self.distribution)
        named = hasattr(self.distribution, "dist") and family.name not in (None, "Distribution")
        return f"scipy.stats.{family.name if named else type(family).__name__}"


@dataclass(frozen=True)
class _Constant(Variable):
    mean: float
    std: float = 0.0

    def from_standard(self, u: ArrayLike) -> Array:
        return np.full(np.shape(u), self.mean)[()]

    def to_standard(self, x: ArrayLike) -> Array:
        return np.where(np.less(x, self.mean), -np.inf, np.inf)[()]

    def pdf(self, x: ArrayLike) -> Array:
        return np.where(np.equal(x, self.mean), np.inf, 0.0)[()]


@dataclass(frozen=True)
class Scaled(Variable):
    """A variable times a factor that is not zero."""

    variable: Variable
    factor: float

    @property
    def mean(self) -> float:  # type: ignore[override]
        return self.factor * self.variable.mean

    @property
    def std(self) -> float:  # type: ignore[override]
        return abs(self.factor) * self.variable.std

    def from_standard(self, u: ArrayLike) -> Array:
        return self.factor * self.variable.from_standard(u if self.factor > 0 else np.negative(u))

    def to_standard(self, x: ArrayLike) -> Array:
        return np.sign(self.factor) * self.variable.to_standard(np.divide(x, self.factor))

    def pdf(self, x: ArrayLike) -> Array:
        return self.variable.pdf(np.divide(x, self.factor)) / abs(self.factor)


def as_variable(value: object, name: str = "the variable") -> Variable:
    """Accept a relib variable, a continuous ``scipy.stats`` distribution, or a number.

    Raises
    ------
    ModelError
        For anything else; `name` says in the message what was wrong.
    """
    if isinstance(value, Variable):
        return value
    if isinstance(value, Real):
        return _Constant(_checks.finite(name, value))
    family = getattr(value, "dist", value)
    discrete = any("discrete" in kind.__name__.lower() for kind in type(family).__mro__)
    unfrozen = isinstance(value, type) or (
        isinstance(value, stats.rv_continuous)
        and (value.numargs or hasattr(stats, str(value.name)))
    )
    if discrete or unfrozen or not (hasattr(family, "ppf") or hasattr(family, "icdf")):
        raise ModelError(
            f"{name} must be a relib variable, such as Normal(mean=1, std=0.1), or a continuous "
            f"scipy.stats distribution with its parameters, such as norm(1, 0.1), not {value!r}"
        )
    variable = _Adapter(value)
    with np.errstate(invalid="ignore"):
        median = variable._scipy.median()
    if np.ndim(median) != 0 or not np.isfinite(median):
        raise ModelError(f"{name}: the parameters of {variable!r} do not define one distribution")
    return variable


def quadrature(variable: Variable, scores: Array = _SCORES) -> tuple[Array, Array]:
    """Values and weights for an average over the variable: the trapezoidal rule in u."""
    x = variable.from_standard(scores)
    usable = np.isfinite(x)  # rounding, or a scipy distribution that gives up in the far tail
    return x[usable], np.exp(-(scores[usable] ** 2) / 2)


def moments(variable: Variable, scores: Array = _SCORES) -> tuple[float, float]:
    """The mean and the standard deviation, by `quadrature`."""
    x, weights = quadrature(variable, scores)
    mean = float(np.average(x, weights=weights))
    return mean, math.sqrt(np.average((x - mean) ** 2, weights=weights))
