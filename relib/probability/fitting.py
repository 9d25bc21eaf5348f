"""Fitting a family of distributions to measurements, and the sampling error of the fit."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize import brentq, minimize
from scipy.special import ndtri

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.probability.distributions import Exponential, Gamma, Gumbel, Lognormal, Normal, Weibull
from relib.probability.extremes import GEV, quadrature
from relib.probability.variable import Variable

# Each family's counterpart in scipy, and its number of parameters.
_FAMILIES: dict[Any, tuple[Any, int]] = {
    Normal: (stats.norm, 2),
    Lognormal: (stats.lognorm, 2),
    Gumbel: (stats.gumbel_r, 2),
    Weibull: (stats.weibull_min, 2),
    Gamma: (stats.gamma, 2),
    Exponential: (stats.expon, 1),
    GEV: (stats.genextreme, 3),
}
_FROM_ZERO = (Lognormal, Weibull, Gamma, Exponential)
_SHAPES = (-1.0, 2.0)  # the GEV's likelihood grows without limit below -1, and at large shapes
_TOO_LITTLE = "the data say too little about the tail; use more values or fewer parameters"


@dataclass(frozen=True, repr=False, eq=False)
class Fit(Report):
    """A distribution fitted to data.

    Attributes
    ----------
    variable : Variable
        Ready for a `Model`.
    log_likelihood : float
        The sum of ln f(x) over the data; −∞ if a fit by moments leaves a value out of range.
    method : str
    data : ndarray
    """

    variable: Variable
    log_likelihood: float
    method: str
    data: Array

    def return_level(self, period: float) -> float:
        """The level that one value in `period` exceeds: years, if the data are annual maxima."""
        return _level(self.variable, period)

    def interval(self, period: float, confidence: float = 0.95) -> tuple[float, float]:
        """Approximate confidence interval of `return_level`, if the family is the right one.

        A fit by likelihood gives the profile-likelihood interval. A fit by moments gives so many
        standard errors either side (of the logarithm, for a family that starts at zero). That is
        rougher: from 30 Gumbel values, its 95 % interval holds the truth about 93 times in 100.

        Raises
        ------
        ConvergenceError
            If the data do not bound the level.
        """
        level = self.return_level(period)
        z = -ndtri((1 - _checks.between("confidence", confidence, 0.01, 0.9999)) / 2)
        if self.method == "likelihood":
            return _profile_end(self, period, -z), _profile_end(self, period, z)
        margin = float(z * _standard_error(self, period))
        if isinstance(self.variable, _FROM_ZERO):
            return level * math.exp(-margin / level), level * math.exp(margin / level)
        return level - margin, level + margin

    def _tables(self) -> Iterator[Table]:
        names = ["location", "scale", "shape"] if isinstance(self.variable, GEV) else []
        rows = [(name, f"{getattr(self.variable, name):.5g}") for name in [*names, "mean", "std"]]
        rows.append(("log-likelihood", f"{self.log_likelihood:.2f}"))
        title = f"{type(self.variable).__name__} fitted to {self.data.size} values by {self.method}"
        yield Table(("quantity", "value"), rows, title)


def fit(data: ArrayLike, family: type[Variable], method: str = "likelihood") -> Fit:
    """Fit a family of distributions to independent measurements of one quantity.

    Parameters
    ----------
    data : list, array or pandas Series
        At least three numbers, or five for the GEV, with none missing.
    family : type
        `Normal`, `Lognormal`, `Gumbel`, `Weibull`, `Gamma`, `Exponential` or `GEV`.
    method : {"likelihood", "moments"}
        Maximise the likelihood; or match the sample's mean, its standard deviation (divided by
        n − 1) and, for the GEV, its skewness. The GEV's shape is sought between −1 and 2.

    Raises
    ------
    ModelError
        For missing, too few or identical values, or one outside the family's range.
    ConvergenceError
        If the likelihood has no maximum, as is common for a GEV on a short record.

    Examples
    --------
    >>> wind = fit([24, 31, 22, 27, 26], Gumbel, method="moments")
    >>> print(f"{wind.return_level(50):.1f}")
    34.8
    """
    if not isinstance(family, type) or family not in _FAMILIES:
        names = ", ".join(kind.__name__ for kind in _FAMILIES)
        raise ModelError(f"family must be one of {names}, without brackets, not {family!r}")
    if method not in ("likelihood", "moments"):
        raise ModelError(f'method must be "likelihood" or "moments", not {method!r}')
    x = _sample(data, family)
    if method == "likelihood":
        variable = _by_likelihood(family, x)
    else:
        mean, std = x.mean(), x.std(ddof=1)
        variable = _by_moments(family, mean, std, stats.skew((x - mean) / std, bias=False))
    with np.errstate(over="ignore"):
        return Fit(variable, float(variable._scipy.logpdf(x).sum()), method, x)


def _sample(data: Any, family: type) -> Array:
    try:
        values = np.ma.asarray(list(data) if isinstance(data, Iterator) else data)
        if values.dtype.kind in "bcmM":
            raise TypeError(f"these are of type {values.dtype}")
        x = np.ma.filled(values.astype(float), np.nan)
    except (TypeError, ValueError) as error:
        raise ModelError(f"data must be one column of numbers: {error}") from error
    if np.squeeze(x).ndim > 1:
        raise ModelError(f"data must be one column of numbers, not a table of shape {x.shape}")
    x, name = x.ravel(), family.__name__

    def refuse(bad: Any, reason: str) -> None:
        if bad.any():
            i = bad.argmax()
            raise ModelError(f"value {i + 1} of {x.size} in the data is {x[i]:g}, {reason}")

    refuse(np.isnan(x), "a missing value (NaN); remove the gaps first")
    refuse(np.isinf(x), "and every value must be finite")
    if x.size < (least := 5 if family is GEV else 3):
        raise ModelError(f"too few values: the {name} needs at least {least}, not {x.size}")
    if family is Exponential:
        refuse(x < 0, "outside the range of the Exponential, which is never negative")
    elif family in _FROM_ZERO:
        refuse(x <= 0, f"outside the range of the {name}, which is always positive")
    if np.ptp(x) <= 1e-12 * np.abs(x).max():
        raise ModelError(f"the data are constant, all {x[0]:g}, so there is no scatter to fit")
    x.flags.writeable = False
    return x


def _by_moments(family: Any, mean: float, std: float, skewness: float = 0.0) -> Any:
    if family is not GEV:
        return family(mean=mean) if family is Exponential else family(mean=mean, std=std)

    def excess(shape: float) -> float:
        if abs(shape) > 0.01:
            return stats.genextreme.stats(-shape, moments="s") - skewness
        x, weights = quadrature(v := GEV(location=0, scale=1, shape=shape))
        return np.average(((x - v.mean) / v.std) ** 3, weights=weights) - skewness

    if excess(-1) * excess(0.3333) > 0:
        raise ModelError(f"no GEV with a shape above -1 has the data's skewness, {skewness:.3g}")
    unit = GEV(location=0, scale=1, shape=brentq(excess, -1, 0.3333))
    return GEV(location=mean - std * unit.mean / unit.std, scale=std / unit.std, shape=unit.shape)


def _by_likelihood(family: Any, x: Array) -> Any:
    # Standardised data make the search the same in any unit.
    origin, unit = (0.0, x.mean()) if family in _FROM_ZERO else (x.mean(), x.std())
    z, distribution = (x - origin) / unit, _FAMILIES[family][0]

    def optimizer(cost: Callable, start: Array, args: tuple, disp: int) -> Array:
        bounds = [(-_SHAPES[1], -_SHAPES[0]), (None, None), (0, None)] if family is GEV else None
        return _search(lambda p: cost(p, *args), start, bounds, 1e-7).x

    if family is GEV:
        location, scale = stats.gumbel_r.fit(z)
        c, location, scale = distribution.fit(
            z, 0.1, loc=location, scale=scale, optimizer=optimizer
        )
        if not _SHAPES[0] + 1e-3 < -c < _SHAPES[1] - 1e-3 or scale < 1e-6:
            raise ConvergenceError(f"the GEV's likelihood has no maximum: {_TOO_LITTLE}")
        return GEV(location=origin + unit * location, scale=unit * scale, shape=-c)
    if family is Weibull:  # −ln X is Gumbel, for which scipy solves the equations directly
        location, scale = stats.gumbel_r.fit(-np.log(z) / z.std())
        best = distribution(1 / (scale * z.std()), scale=math.exp(-location * z.std()))
    else:
        best = distribution(*distribution.fit(z, **({"floc": 0} if family in _FROM_ZERO else {})))
    return _by_moments(family, origin + unit * best.mean(), unit * best.std())


def _search(cost: Callable, start: ArrayLike, bounds: Any, tolerance: float) -> Any:
    simplex = np.add(start, 0.1 * np.eye(np.size(start) + 1, np.size(start)))
    options = {"xatol": tolerance, "fatol": 1e-6, "maxfev": 2000, "initial_simplex": simplex}
    result = minimize(cost, start, method="Nelder-Mead", bounds=bounds, options=options)
    if not result.success:
        raise ConvergenceError(f"the search for the greatest likelihood failed: {_TOO_LITTLE}")
    return result


def _level(variable: Variable, period: float) -> float:
    if _checks.finite("the return period", period) <= 1:
        raise ModelError(f"the return period must be greater than 1, not {period:g}")
    return float(variable.from_standard(-ndtri(1 / period)))


def _standard_error(fitted: Fit, period: float) -> float:
    """Of a return level by moments, to first order in the errors of the sample's moments."""
    v, family = fitted.variable, type(fitted.variable)
    if isinstance(v, GEV) and v.shape > 0.15:  # the skewness has infinite variance from 1/6
        raise ModelError('this tail is too heavy for an interval by moments; use "likelihood"')
    x, weights = quadrature(v)
    z = (x - v.mean) / v.std
    skewness = np.average(z**3, weights=weights)
    # How far one value moves the sample's mean, standard deviation and skewness, times n.
    moves = [z, (z**2 - 1) / 2, z**3 - 3 * z - skewness * (3 * z**2 - 1) / 2]
    at, effect = np.array([v.mean, v.std, skewness]), np.zeros_like(z)
    for move, step in zip(moves, 1e-4 * np.diag([v.std, v.std, 1]), strict=True):
        up, down = (_level(_by_moments(family, *(at + s)), period) for s in (step, -step))
        effect += move * (up - down) / 2e-4
    return math.sqrt(np.average(effect**2, weights=weights) / fitted.data.size)


def _profile_end(fitted: Fit, period: float, z: float) -> float:
    """The level, on the side of z, at which the best log-likelihood has fallen by z²/2."""
    v: Any = fitted.variable
    distribution, count = _FAMILIES[type(v)]
    x, best, from_zero = fitted.data, fitted.return_level(period), isinstance(v, _FROM_ZERO)
    spread = v.scale if isinstance(v, GEV) else v.std

    def level_at(t: float) -> float:
        return best * math.exp(t * min(v.cov, 1)) if from_zero else best + t * spread

    def cost(free: Array, level: float) -> float:
        """−ln L with the level held; `free` is zero at the fit, but for the GEV's shape."""
        if from_zero:
            shapes = v._scipy.args * np.exp(free)
            location, scale = 0.0, level / distribution.isf(1 / period, *shapes)
        elif isinstance(v, GEV) and abs(math.log(-math.log1p(-1 / period))) > 1:
            # The data fix the location well, so a far level is reached through the scale.
            shapes, location = -free[1:], v.location + spread * free[0]
            scale = (level - location) / distribution.isf(1 / period, *shapes)
        else:
            shapes, scale = -free[1:], spread * np.exp(free[0])
            location = level - scale * distribution.isf(1 / period, *shapes)
        return distribution.nnlf((*shapes, location, scale), x)

    bounds = [(None, None), _SHAPES] if isinstance(v, GEV) else None
    found = {0.0: np.array([0.0, getattr(v, "shape", 0.0)][: count - 1])}

    @cache
    def excess(t: float) -> float:
        level, free = level_at(t), found[min(found, key=lambda known: abs(known - t))]
        if isinstance(v, GEV) and not np.isfinite(cost(free, level)):
            free = np.zeros(2)  # the Gumbel leaves no value out of range
        found[t] = _search(lambda p: cost(p, level), free, bounds, 1e-3).x if free.size else free
        return cost(found[t], level) + fitted.log_likelihood - z**2 / 2

    inner, step = 0.0, z / math.sqrt(x.size)
    with np.errstate(all="ignore"):
        for _ in range(25):
            if excess(inner + step) > 0:
                t = brentq(excess, inner, inner + step, xtol=1e-5 * abs(step))
                if isinstance(v, GEV) and found[t][1] > _SHAPES[1] - 1e-3:
                    break
                return level_at(t)
            inner, step = inner + step, 1.5 * step
    raise ConvergenceError(f"the interval has no end in reach: {_TOO_LITTLE}")
