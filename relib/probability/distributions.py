"""The named distributions, all but the GEV given as an engineer would quote them (chapter 2)."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq
from scipy.special import boxcox, gammaln, log_ndtr, ndtr, ndtri_exp

from relib import _checks
from relib._types import Array
from relib.errors import ModelError, warn
from relib.probability.variable import ScipyBacked, Variable, moments, quadrature

Init = TypeVar("Init", bound=Callable[..., None])

_USUAL_COV = 1  # beyond it, a normal or Gumbel variable often has the wrong sign
_USUAL_POSITIVE_COV = 2  # a positive variable, such as a fatigue life, can scatter more
_FAR_TAIL = 30  # beyond this u, ln Φ(u) equals −Φ(−u) to the last digit; it underflows near 38
_NEAR_GUMBEL = 0.01  # at smaller shapes the GEV's closed-form moments lose digits by cancellation
_SKEWED_SHAPES = (-1, 0.3333)  # the GEV's skewness is infinite from a shape of 1/3
_WEIBULL_COVS = (1e-5, 1e3)  # far wider than any material's
_WEIBULL_SHAPES = (0.02, 1e6)  # these bracket the shapes of all those c.o.v.s


def _by_name(init: Init) -> Init:
    """Show the right call when a wrong one is made, as Python's own message does not."""
    names = list(inspect.signature(init).parameters)[1:]
    allowed, needed = set(names), set(names) - {"std", "cov"}

    @wraps(init)
    def checked(self: object, *args: object, **kwargs: object) -> None:
        if args or not needed <= kwargs.keys() <= allowed:
            kind = type(self).__name__
            call = ", ".join(f"{name}=..." for name in names[:2])
            raise ModelError(f"{kind} takes its parameters by name, as in {kind}({call})")
        init(self, **kwargs)

    return cast(Init, checked)


@dataclass(frozen=True, init=False)
class _ByMoments(ScipyBacked):
    mean: float
    std: float

    @_by_name
    def __init__(self, *, mean: float, std: float | None = None, cov: float | None = None) -> None:
        kind = type(self).__name__
        positive = isinstance(self, FROM_ZERO)
        mean = (_checks.positive if positive else _checks.finite)(f"{kind} mean", mean)
        if (std is None) == (cov is None):
            given = "neither was" if std is None else "both were"
            raise ModelError(f"{kind} needs either std or cov, but {given} given")
        if cov is not None:
            if mean == 0:
                raise ModelError(f"{kind} cov has no meaning when the mean is zero; give std")
            cov = _checks.positive(f"{kind} cov", cov)
            std = cov * abs(mean)
            if cov > (_USUAL_POSITIVE_COV if positive else _USUAL_COV):
                warn(
                    f"{kind} cov={cov:g} means a standard deviation of {cov:g} times the mean; "
                    f"{cov:g} % is written {cov / 100:g}. If you do mean it, give std instead"
                )
        object.__setattr__(self, "mean", mean)
        object.__setattr__(self, "std", _checks.positive(f"{kind} std", std))

    @property
    def cov(self) -> float:
        """Coefficient of variation, std / ``abs(mean)``."""
        return self.std / abs(self.mean) if self.mean else math.inf


class Normal(_ByMoments):
    """Normal variable, from `mean` and either `std` or `cov`.

    Examples
    --------
    >>> Normal(mean=200, cov=0.1)
    Normal(mean=200.0, std=20.0)
    """

    @cached_property
    def _scipy(self) -> Any:
        return stats.norm(self.mean, self.std)

    def from_standard(self, u: ArrayLike) -> Array:
        return self.mean + self.std * np.asarray(u, dtype=float)

    def to_standard(self, x: ArrayLike) -> Array:
        return (np.asarray(x, dtype=float) - self.mean) / self.std


class Lognormal(_ByMoments):
    """Lognormal variable, from the `mean` and the `std` or `cov` of X itself, not of ln X."""

    @cached_property
    def _log_moments(self) -> tuple[float, float]:
        variance = math.log1p(self.cov**2)
        return math.log(self.mean) - variance / 2, math.sqrt(variance)

    @cached_property
    def _scipy(self) -> Any:
        log_mean, log_std = self._log_moments
        return stats.lognorm(log_std, scale=math.exp(log_mean))

    def from_standard(self, u: ArrayLike) -> Array:
        log_mean, log_std = self._log_moments
        return np.exp(log_mean + log_std * np.asarray(u, dtype=float))

    def to_standard(self, x: ArrayLike) -> Array:
        log_mean, log_std = self._log_moments
        with np.errstate(divide="ignore"):
            return (np.log(np.maximum(x, 0)) - log_mean) / log_std


class Gumbel(_ByMoments):
    """Gumbel variable for maxima, from `mean` and either `std` or `cov`.

    Examples
    --------
    >>> print(f"{Gumbel(mean=100, std=20).sf(200):.5e}")
    9.20655e-04
    """

    @cached_property
    def _mode_and_scale(self) -> tuple[float, float]:
        scale = self.std * math.sqrt(6) / math.pi
        return self.mean - np.euler_gamma * scale, scale

    @cached_property
    def _scipy(self) -> Any:
        return stats.gumbel_r(*self._mode_and_scale)

    def from_standard(self, u: ArrayLike) -> Array:
        mode, scale = self._mode_and_scale
        with np.errstate(divide="ignore"):
            reduced = np.log(-log_ndtr(u))
        far = np.greater(u, _FAR_TAIL)
        if np.any(far):
            reduced = np.where(far, log_ndtr(np.negative(u)), reduced)
        return mode - scale * reduced

    def to_standard(self, x: ArrayLike) -> Array:
        mode, scale = self._mode_and_scale
        with np.errstate(over="ignore"):
            return ndtri_exp(-np.exp(np.subtract(mode, x) / scale))

    def _maximum(self, n: float) -> Variable:
        scale = self._mode_and_scale[1]
        return Gumbel(mean=self.mean + scale * math.log(n), std=self.std)


class Weibull(_ByMoments):
    """Two-parameter Weibull variable, bounded below by zero, from `mean` and `std` or `cov`."""

    @cached_property
    def _shape_and_scale(self) -> tuple[float, float]:
        # 1 + cov² = Γ(1 + 2/k) / Γ(1 + 1/k)², solved for the shape k in logarithms
        target = math.log1p(_checks.between("Weibull cov", self.cov, *_WEIBULL_COVS) ** 2)
        shape = brentq(
            lambda k: gammaln(1 + 2 / k) - 2 * gammaln(1 + 1 / k) - target, *_WEIBULL_SHAPES
        )
        return shape, self.mean / math.gamma(1 + 1 / shape)

    @cached_property
    def _scipy(self) -> Any:
        shape, scale = self._shape_and_scale
        return stats.weibull_min(shape, scale=scale)

    def from_standard(self, u: ArrayLike) -> Array:
        shape, scale = self._shape_and_scale
        return scale * (-log_ndtr(np.negative(u))) ** (1 / shape)


class Gamma(_ByMoments):
    """Gamma variable, from `mean` and either `std` or `cov`."""

    @cached_property
    def _scipy(self) -> Any:
        return stats.gamma(self.cov**-2, scale=self.std * self.cov)


class Exponential(_ByMoments):
    """Exponential variable, from its `mean`, which is also its standard deviation."""

    @_by_name
    def __init__(self, *, mean: float) -> None:
        super().__init__(mean=mean, std=mean)

    @cached_property
    def _scipy(self) -> Any:
        return stats.expon(scale=self.mean)

    def from_standard(self, u: ArrayLike) -> Array:
        return -self.mean * log_ndtr(np.negative(u))

    def __repr__(self) -> str:
        return f"Exponential(mean={self.mean})"


@dataclass(frozen=True, init=False, repr=False)
class Uniform(_ByMoments):
    """Uniform variable between `lower` and `upper`."""

    lower: float
    upper: float

    @_by_name
    def __init__(self, *, lower: float, upper: float) -> None:
        lower = _checks.finite("Uniform lower", lower)
        upper = _checks.finite("Uniform upper", upper)
        if lower >= upper:
            raise ModelError(f"Uniform lower ({lower:g}) must be below upper ({upper:g})")
        super().__init__(mean=(lower + upper) / 2, std=(upper - lower) / math.sqrt(12))
        object.__setattr__(self, "lower", lower)
        object.__setattr__(self, "upper", upper)

    @cached_property
    def _scipy(self) -> Any:
        return stats.uniform(self.lower, self.upper - self.lower)

    def from_standard(self, u: ArrayLike) -> Array:
        return self.lower + (self.upper - self.lower) * ndtr(u)

    def __repr__(self) -> str:
        return f"Uniform(lower={self.lower}, upper={self.upper})"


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
        if abs(self.shape) < _NEAR_GUMBEL:
            return moments(self)[0]
        return float(self._scipy.mean()) if self.shape < 1 else math.inf

    @cached_property
    def std(self) -> float:  # type: ignore[override]
        if abs(self.shape) < _NEAR_GUMBEL:
            return moments(self)[1]
        return float(self._scipy.std()) if self.shape < 0.5 else math.inf

    def from_standard(self, u: ArrayLike) -> Array:
        # boxcox(t, a) is (tᵃ − 1)/a, and passes smoothly into ln t at a = 0.
        return self.location - self.scale * boxcox(np.abs(log_ndtr(u)), -self.shape)

    def _maximum(self, n: float) -> Variable:
        location = self.location + self.scale * boxcox(n, self.shape)
        return GEV(location=location, scale=self.scale * n**self.shape, shape=self.shape)


FROM_ZERO = (Lognormal, Weibull, Gamma, Exponential)  # the families that are never negative


def by_moments(family: Any, mean: float, std: float, skewness: float = 0.0) -> Any:
    """The variable with these moments, or with as many of them as it has parameters."""
    if family is not GEV:
        return family(mean=mean) if family is Exponential else family(mean=mean, std=std)

    def excess(shape: float) -> float:
        if abs(shape) > _NEAR_GUMBEL:
            return stats.genextreme.stats(-shape, moments="s") - skewness
        trial = GEV(location=0, scale=1, shape=shape)
        x, weights = quadrature(trial)
        return np.average(((x - trial.mean) / trial.std) ** 3, weights=weights) - skewness

    if excess(_SKEWED_SHAPES[0]) * excess(_SKEWED_SHAPES[1]) > 0:
        raise ModelError(f"no GEV with a shape above -1 has the data's skewness, {skewness:.3g}")
    unit = GEV(location=0, scale=1, shape=brentq(excess, *_SKEWED_SHAPES))
    return GEV(location=mean - std * unit.mean / unit.std, scale=std / unit.std, shape=unit.shape)
