"""The chance that a cracked joint fails in each year, given inspections that find nothing."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.stats import norm

from relib._types import Array
from relib.errors import ModelError
from relib_book.ageing.mechanics import lasting_depth

__all__ = ["Joint"]

_U = np.arange(-6, 8, 0.25)[:, None]  # standard normal values of the growth constant
_WEIGHTS = norm.pdf(_U[:, 0]) / norm.pdf(_U).sum()
_STRIPS_A_YEAR = 10  # of the life; the error is then under 0.1 % in the chapter's problem
_LONG_LIVES = np.geomspace(1, 1e7, 400)[1:]  # multiples of the last year asked for


@dataclass(frozen=True, kw_only=True)
class Joint:
    """A crack of exponential initial depth, which grows by Paris's law at a lognormal rate.

    It is chapter 14's updating by strips, with fine strips of the growth constant and of the life.

    Attributes
    ----------
    rate, scatter : float
        The median of the growth constant r, and the standard deviation of its logarithm.
    k : float
        Half of Paris's exponent, less one.
    mean_depth, critical : float
        The mean initial depth, and the depth at failure, in mm.
    detection : float
        An inspection misses a crack of depth a with the probability exp(−a / `detection`).

    Examples
    --------
    >>> joint = Joint(rate=0.0082367, scatter=0, k=0.75, mean_depth=1, critical=20, detection=8)
    >>> round(joint.so_far(30), 4)
    0.0181
    """

    rate: float
    scatter: float
    k: float
    mean_depth: float
    critical: float
    detection: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not (0 < value < np.inf or (name, value) == ("scatter", 0)):
                raise ModelError(f"{name} must be positive and finite, not {value}")

    def so_far(self, years: float) -> float:
        """The probability of failure within so many `years`, with no inspection."""
        if not years >= 0:
            raise ModelError(f"years must not be negative, but is {years}")
        return float(_WEIGHTS @ self._fails_by(np.array([years]))[:, 0])

    def yearly(self, years: int, inspections: Sequence[int] = ()) -> Array:
        """The chance of failing in each year from the first to `years`, if it stands until then.

        Each of the `inspections` is made at the end of that year, and finds nothing.
        """
        if years < 1 or any(year < 0 or year % 1 for year in (years, *inspections)):
            raise ModelError("years and inspections must be whole years, counted from the start")
        count = int(years) * _STRIPS_A_YEAR
        edges = np.append(np.arange(count + 1) / _STRIPS_A_YEAR, years * _LONG_LIVES)
        lives = (edges[1:] + edges[:-1]) / 2
        weights = np.diff(self._fails_by(edges), append=1)
        lives = np.append(lives, edges[-1])  # the last strip holds all the longer lives
        chances = np.empty(int(years))
        for year in range(int(years)):
            for _ in range(list(inspections).count(year)):
                weights = weights * np.exp(-self._depth(lives - year) / self.detection)
            standing = _WEIGHTS @ weights[:, year * _STRIPS_A_YEAR :]
            chances[year] = standing[:_STRIPS_A_YEAR].sum() / standing.sum()
        return chances

    def _depth(self, years_left: Array) -> Array:
        rates = self.rate * np.exp(self.scatter * _U)
        return np.asarray(lasting_depth(np.maximum(years_left, 0), rates, self.k, self.critical))

    def _fails_by(self, years: Array) -> Array:
        return np.exp(-self._depth(years) / self.mean_depth)
