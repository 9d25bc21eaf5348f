"""Fitting a family of distributions to measurements."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import ndtri

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn
from relib.probability.distributions import FROM_ZERO, GEV, Gumbel, Normal, by_moments
from relib.probability.likelihood import FAMILIES, by_likelihood, profile_interval
from relib.probability.measurements import checked_sample, wild_values
from relib.probability.variable import Variable

_LONG_RECORD = 30  # here ±1.96 standard errors hold the truth 93 times in 100; at 5, only 83
_MOST_YEARS = 1000  # hardly any record of annual maxima is longer
_MOST_NAMED = 5  # wild values in a message, to keep it readable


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
        if _checks.finite("the return period", period) <= 1:
            raise ModelError(f"the return period must be greater than 1, not {period:g}")
        return float(self.variable.from_standard(-ndtri(1 / period)))

    def interval(self, period: float, confidence: float = 0.95) -> tuple[float, float]:
        """Approximate confidence interval of `return_level`, if the family is the right one.

        This is the profile-likelihood interval, stretched if need be to hold a level by moments.
        A Gumbel or Normal fitted by moments to 30 values or more gets chapter 2's interval by
        hand instead, so many standard errors either side. From 30 values that holds the truth
        about 93 times in 100, not 95, and nearly all its misses are too low.

        Raises
        ------
        ConvergenceError
            If the data do not bound the level.
        """
        level = self.return_level(period)
        z = -ndtri((1 - _checks.between("confidence", confidence, 0.01, 0.9999)) / 2)
        variable, family = self.variable, type(self.variable)
        if self.method == "moments":
            if family in (Gumbel, Normal) and self.data.size >= _LONG_RECORD:
                margin = float(z * self._standard_error(level))
                return level - margin, level + margin
            try:
                variable = by_likelihood(family, self.data)
            except ConvergenceError as error:
                message = f'the interval needs a fit by "likelihood", but {error}'
                raise ConvergenceError(message) from error
        low, high = profile_interval(variable, self.data, period, z)
        if low < level < high:
            return low, high
        # If the family suits the data badly, a level by moments can lie outside. The nearer end
        # is then mirrored in it, on a log scale if the level must be positive.
        end = low if level <= low else high
        mirrored = level**2 / end if family in FROM_ZERO else 2 * level - end
        return min(low, mirrored), max(high, mirrored)

    def _standard_error(self, level: float) -> float:
        """Of a Gumbel's or a Normal's return level by moments, x̄ + K s, to first order."""
        v, size = self.variable, self.data.size
        skewness, excess_kurtosis = FAMILIES[type(v)][0].stats(moments="sk")
        K = (level - v.mean) / v.std
        # SE² = Var x̄ + 2K Cov(x̄, s) + K² Var s
        return v.std * np.sqrt((1 + skewness * K + (excess_kurtosis + 2) / 4 * K**2) / size)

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
    data : list, array, pandas Series, or what `read_maxima` gives
        At least three numbers, or five for the GEV, with none missing, masked or censored.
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

    Warns
    -----
    RuntimeWarning
        For a value far from all the others, such as −9999; and for over 1,000 values fitted to a
        Gumbel or a GEV, which are unlikely to be annual maxima.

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
    x = checked_sample(data, family)
    doubt = _describe_wild(x, wild_values(x, family))
    if doubt:
        warn(doubt)
    if family in (Gumbel, GEV) and x.size > _MOST_YEARS:
        warn(
            f"these {x.size:,} values are probably not annual maxima, and if not, return_level(50) "
            "is not the 50-year level; relib.read_maxima takes each year's largest from a file"
        )
    try:
        if method == "likelihood":
            variable = by_likelihood(family, x)
        else:
            mean, std = x.mean(), x.std(ddof=1)
            variable = by_moments(family, mean, std, stats.skew((x - mean) / std, bias=False))
    except (ModelError, ConvergenceError) as error:
        if doubt:
            raise type(error)(f"no {family.__name__} could be fitted: {doubt}") from error
        raise
    with np.errstate(over="ignore"):
        return Fit(variable, float(variable._scipy.logpdf(x).sum()), method, x)


def _describe_wild(x: Array, wild: list[float]) -> str:
    if not wild:
        return ""
    named = [f"{value:.10g} (value {np.argmax(x == value) + 1})" for value in wild[:_MOST_NAMED]]
    rest = x[~np.isin(x, wild)]
    return (
        f"the data hold {', '.join(named)}{' and more' if len(wild) > _MOST_NAMED else ''}, far "
        f"from the other {rest.size} values, which run from {rest.min():g} to {rest.max():g}. "
        'Remove any value that is a slip, or a code for "no value"'
    )
