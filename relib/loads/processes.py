"""Borges–Castanheta pulse processes, the distributions of their maxima, and how they nest."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri, ndtri_exp

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.probability.variable import Scaled, Variable, as_variable, moments

HOURS_PER_YEAR = 8760
# For moments: steps fine enough for the kink at an atom, and further on the long-tailed side.
_SCORES = np.linspace(-8, 10, 36001)


@dataclass(frozen=True)
class Process(ABC):
    """A load that holds one independent value, zero if it is absent, through each of a number of
    equal intervals of the structure's life. See `PulseProcess` and `SpikeProcess`, and chapter 7.
    """

    intensity: Any

    def __post_init__(self) -> None:
        object.__setattr__(self, "intensity", as_variable(self.intensity, "intensity"))

    @property
    def point_in_time(self) -> "PulseMaximum":
        """The load at an arbitrary instant, as a variable."""
        return self.maximum_of(1)

    @property
    def maximum(self) -> "PulseMaximum":
        """The largest load of the life, as a variable."""
        return self.maximum_of(self.intervals)

    def maximum_of(self, count: float) -> "PulseMaximum":
        """The largest load in `count` successive intervals, as a variable."""
        return PulseMaximum(self, _checks.positive("count", count))

    def scaled(self, factor: float) -> Self:
        """The same process times a positive factor, such as the stress per unit load."""
        return replace(self, intensity=Scaled(self.intensity, _checks.positive("factor", factor)))

    @property
    @abstractmethod
    def intervals(self) -> float:
        """Number of intervals in the life."""

    @property
    @abstractmethod
    def _absence(self) -> float:
        """Probability that an interval has no load."""

    @abstractmethod
    def _log_none_above(self, x: Array) -> Array:
        """ln P(no load that is present in an interval exceeds x)."""

    @abstractmethod
    def _score(self, log_none_above: Array) -> Array:
        """The inverse of `_log_none_above`, as the intensity's standard normal score."""

    @abstractmethod
    def _density(self, x: Array) -> Array:
        """Density of one interval's load, away from zero."""


@dataclass(frozen=True)
class PulseProcess(Process):
    """The basic pulse process or, with `presence` below 1, the mixed one (chapter 7).

    Attributes
    ----------
    intensity : Variable
        The load when it is present: a relib variable, a scipy distribution or a number.
    repetitions : int
        Number of intervals in the life.
    presence : float
        Probability that the load is present in an interval.

    References
    ----------
    Thoft-Christensen and Baker (1986), as cited by the book's load combination source.

    Examples
    --------
    >>> from relib import Gumbel
    >>> daily = PulseProcess(Gumbel(mean=1, std=0.2), repetitions=18250)
    >>> print(f"{daily.maximum.mean:.6f} {daily.maximum.std:.6f}")
    2.530065 0.200000
    """

    repetitions: int
    presence: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "repetitions", _checks.count("repetitions", self.repetitions))
        _checks.between("presence", _checks.positive("presence", self.presence), 0, 1)

    @property
    def intervals(self) -> float:
        return self.repetitions

    @property
    def _absence(self) -> float:
        return 1 - self.presence

    def _log_none_above(self, x: Array) -> Array:
        if self.presence == 1:
            return self.intensity.logcdf(x)
        return np.log1p(-self.presence * self.intensity.sf(x))

    def _score(self, log_none_above: Array) -> Array:
        if self.presence == 1:
            return ndtri_exp(log_none_above)
        return -ndtri(-np.expm1(log_none_above) / self.presence)

    def _density(self, x: Array) -> Array:
        return self.presence * self.intensity.pdf(x)


@dataclass(frozen=True)
class SpikeProcess(Process):
    """The limiting spike process: short events that arrive at random, such as earthquakes.

    See chapter 7, and the reference under `PulseProcess`.

    Attributes
    ----------
    intensity : Variable
        The load in one event.
    rate : float
        Events a year.
    duration : float
        Of one event, in hours.
    life : float
        Years.
    """

    rate: float
    duration: float
    life: float

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("rate", "duration", "life"):
            _checks.positive(name, getattr(self, name))
        if self.intervals < 1:
            raise ModelError(f"a duration of {self.duration:g} hours is longer than the life")

    @property
    def intervals(self) -> float:
        count = self.life * HOURS_PER_YEAR / self.duration
        return round(count) if math.isclose(count, round(count), rel_tol=1e-12) else count

    @property
    def _events(self) -> float:
        """Expected in one interval."""
        return self.rate * self.duration / HOURS_PER_YEAR

    @property
    def _absence(self) -> float:
        return math.exp(-self._events)

    def _log_none_above(self, x: Array) -> Array:
        return -self._events * self.intensity.sf(x)

    def _score(self, log_none_above: Array) -> Array:
        return -ndtri(-log_none_above / self._events)

    def _density(self, x: Array) -> Array:
        return self._events * self.intensity.pdf(x) * np.exp(self._log_none_above(x))


@dataclass(frozen=True)
class PulseMaximum(Variable):
    """The largest value of a `process` in `count` intervals.

    If the load can be absent, this variable has an atom at zero: a lump of probability, where
    `pdf` is infinite and `from_standard` is flat.
    """

    process: Process
    count: float

    @cached_property
    def _atom(self) -> tuple[float, float]:
        """ln of one interval's distribution function just below zero, and at zero."""
        below, at = self._log_interval(np.array([-np.finfo(float).tiny, 0]))
        return below, at

    def _log_interval(self, x: Array) -> Array:
        log_cdf = self.process._log_none_above(x)
        if not self.process._absence:
            return log_cdf
        with np.errstate(divide="ignore"):  # an absent load does exceed a negative x
            negative = np.log(np.maximum(np.exp(log_cdf) - self.process._absence, 0))
        return np.where(
            x < 0, np.where(self.process.intensity.cdf(x) > 0, negative, -np.inf), log_cdf
        )

    def to_standard(self, x: ArrayLike) -> Array:
        return ndtri_exp(self.logcdf(x))

    def logcdf(self, x: ArrayLike) -> Array:
        return self.count * self._log_interval(np.asarray(x, dtype=float))

    def from_standard(self, u: ArrayLike) -> Array:
        process, log_cdf = self.process, log_ndtr(u) / self.count
        if not process._absence:
            return process.intensity.from_standard(process._score(log_cdf))
        below, at = self._atom
        negative = log_cdf < below
        absent = ~negative & (log_cdf <= at)
        log_cdf = np.where(negative, np.logaddexp(log_cdf, math.log(process._absence)), log_cdf)
        score = np.where(absent, 0, process._score(log_cdf))
        return np.where(absent, 0.0, process.intensity.from_standard(score))[()]

    def pdf(self, x: ArrayLike) -> Array:
        x = np.asarray(x, dtype=float)
        others = np.exp(self._log_interval(x)) ** (self.count - 1)
        density = self.count * others * self.process._density(x)
        return np.where((x == 0) & (self.process._absence > 0), np.inf, density)[()]

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return moments(self, _SCORES)

    @property
    def mean(self) -> float:  # type: ignore[override]
        return self._moments[0]

    @property
    def std(self) -> float:  # type: ignore[override]
        return self._moments[1]


def checked(processes: Iterable[Process]) -> list[Process]:
    given = list(processes) if isinstance(processes, Iterable) else []
    if not given or not all(isinstance(process, Process) for process in given):
        raise ModelError("processes must be a list of one or more PulseProcess or SpikeProcess")
    lives = {process.life for process in given if isinstance(process, SpikeProcess)}
    if len(lives) > 1:
        raise ModelError(f"the spike processes must share one life, not {sorted(lives)} years")
    return given


def slow_to_fast(processes: list[Process]) -> list[int]:
    """Indices from the fewest intervals to the most; an error if the intervals do not nest."""
    order = sorted(range(len(processes)), key=lambda i: processes[i].intervals)
    outer = 1.0
    for i in order:
        inner = processes[i].intervals
        # Events that arrive at random can be counted over any stretch of time, so the shortest
        # spike need not divide anything.
        exempt = i == order[-1] and isinstance(processes[i], SpikeProcess)
        if not exempt and not math.isclose(inner / outer, round(inner / outer), rel_tol=1e-12):
            raise ModelError(
                f"the intervals do not nest: {inner:.12g} repetitions are not a whole multiple "
                f"of {outer:.12g}. Adjust one of them, or use simulate_maxima"
            )
        outer = inner
    return order
