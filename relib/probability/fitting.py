"""Fitting a family of distributions to measurements."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import ndtri

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.probability.distributions import Exponential
from relib.probability.estimators import FAMILIES, FROM_ZERO, by_likelihood, by_moments
from relib.probability.extremes import GEV
from relib.probability.intervals import profile_end, return_level, standard_error
from relib.probability.variable import Variable

_ROUNDING = 1e-12  # values that differ by a smaller share are one value, computed in two ways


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
        return return_level(self.variable, period)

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
            low, high = (profile_end(self.variable, self.data, period, end) for end in (-z, z))
            return low, high
        margin = float(z * standard_error(self.variable, self.data.size, period))
        if isinstance(self.variable, FROM_ZERO):
            return level * math.exp(-margin / level), level * math.exp(margin / level)
        return level - margin, level + margin

    def _tables(self) -> Iterator[Table]:
        names = ["location", "scale", "shape"] if isinstance(self.variable, GEV) else []
        rows = [(name, f"{getattr(self.variable, name):.5g}") for name in [*names, "mean", "std"]]
        rows.append(("log-likelihood", f"{self.log_likelihood:.2f}"))
        title = f"{type(self.variable).__name__} fitted to {self.data.size} values by {self.method}"
        yield Table(("quantity", "value"), rows, title)


def fit(data: ArrayLike, family: type[Variable], method: str = "likelihood") -> Fit:
    """Fit a family of distributions to independent measurements of one quantity (chapter 2).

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

    References
    ----------
    S. Coles, *An Introduction to Statistical Modeling of Extreme Values*, Springer, 2001, as
    cited for the profile likelihood by the R package eva; we have not opened it.

    Examples
    --------
    >>> from relib import Gumbel
    >>> wind = fit([24, 31, 22, 27, 26], Gumbel, method="moments")
    >>> print(f"{wind.return_level(50):.1f}")
    34.8
    """
    if not isinstance(family, type) or family not in FAMILIES:
        names = ", ".join(kind.__name__ for kind in FAMILIES)
        raise ModelError(f"family must be one of {names}, without brackets, not {family!r}")
    if method not in ("likelihood", "moments"):
        raise ModelError(f'method must be "likelihood" or "moments", not {method!r}')
    x = _sample(data, family)
    if method == "likelihood":
        variable = by_likelihood(family, x)
    else:
        mean, std = x.mean(), x.std(ddof=1)
        variable = by_moments(family, mean, std, stats.skew((x - mean) / std, bias=False))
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
    least = 5 if family is GEV else 3
    if x.size < least:
        raise ModelError(f"too few values: the {name} needs at least {least}, not {x.size}")
    if family is Exponential:
        refuse(x < 0, "outside the range of the Exponential, which is never negative")
    elif family in FROM_ZERO:
        refuse(x <= 0, f"outside the range of the {name}, which is always positive")
    if np.ptp(x) <= _ROUNDING * np.abs(x).max():
        raise ModelError(f"the data are constant, all {x[0]:g}, so there is no scatter to fit")
    x.flags.writeable = False
    return x
