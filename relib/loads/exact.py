"""The exact lifetime maximum of a sum of pulse processes, by alternating maxima and sums."""

import math
from collections.abc import Iterable

import numpy as np

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError
from relib.loads.processes import Process, PulseProcess, checked, slow_to_fast
from relib.probability.variable import Variable

_CELLS = [2**k for k in range(11, 18)]  # each lattice costs four times the last, so stop there
_AGREEMENT = 2e-3  # between two lattices; the finer one is then about three times closer
_RANGE = (-8, 30)  # normal scores; a load that is the same at both is constant for all purposes
_FLOOR = -5.0  # a normal score; the 3e-7 of a load's values below it count as that value
_NEGLIGIBLE = 1e-150  # products of smaller terms underflow, which processors do very slowly


def exact_exceedance(processes: Iterable[Process], level: float) -> float:
    """The probability that the sum of independent processes ever exceeds `level` (chapter 7).

    The loads are rounded to a lattice, which is refined until the answer changes by less than
    0.2 %. Only positive terms are added, so small probabilities keep their accuracy.

    Parameters
    ----------
    processes : iterable of PulseProcess or SpikeProcess
        In any order. Each number of intervals must be a whole multiple of the next smaller one,
        except that of a spike process with the shortest intervals of all.
    level : float
        In the units of the intensities.

    Raises
    ------
    ModelError
        If the intervals do not nest.
    ConvergenceError
        If 131,072 cells cannot resolve the loads, as when their scatter is minute beside them.

    References
    ----------
    Thoft-Christensen and Baker (1986), as cited by the book's load combination source.

    Examples
    --------
    >>> from relib import Normal
    >>> slow = PulseProcess(Normal(mean=1, std=0.3), repetitions=5)
    >>> fast = PulseProcess(Normal(mean=0, std=0.6), repetitions=1000)
    >>> print(f"{exact_exceedance([fast, slow], 5.0):.2e}")
    1.24e-06
    """
    given, level = checked(processes), _checks.finite("level", level)
    ordered = [given[i] for i in slow_to_fast(given)]
    level -= sum(p.intensity.mean for p in ordered if _is_constant(p))
    ordered = [p for p in ordered if not _is_constant(p)]
    if not ordered:
        return float(level < 0)
    if len(ordered) == 1:
        return float(ordered[0].maximum.sf(level))

    # The fastest load enters only through its maximum over one interval of the next.
    *slower, fastest = ordered
    loads: list[Variable] = [p.point_in_time for p in slower]
    loads.append(fastest.maximum_of(fastest.intervals / slower[-1].intervals))
    intervals = [1, *(p.intervals for p in slower)]
    repeats = np.divide(intervals[1:], intervals[:-1])

    history = []
    for cells in _CELLS:
        history.append(_on_lattice(loads, repeats, level, cells))
        if len(history) > 1 and abs(history[-1] - history[-2]) <= _AGREEMENT * history[-1]:
            return history[-1]
    raise ConvergenceError(f"{cells:,} cells are too few to resolve these loads", history)


def sum_exceedance(loads: Iterable[Variable], level: float) -> float:
    """The probability that a sum of independent variables exceeds `level` (chapter 7)."""
    return exact_exceedance([PulseProcess(load, repetitions=1) for load in loads], level)


def _is_constant(process: Process) -> bool:
    least, most = process.point_in_time.from_standard(_RANGE)
    return least == most


def _on_lattice(loads: list[Variable], repeats: Array, level: float, cells: int) -> float:
    floors = np.array([load.from_standard(_FLOOR) for load in loads])
    room = level - floors.sum()
    if room < 0:
        return 1.0
    # Zero lies on a node, so atoms are not moved; the level lies midway between two nodes.
    step = (room or 1.0) / cells
    if abs(level) > step:
        step = abs(level) / (math.floor(abs(level) / step) + 0.5)
    first = np.floor(floors / step)
    nodes = np.arange(math.floor(level / step) - first.sum() + 1)
    survivals = [
        load.sf((start + nodes + 0.5) * step) for load, start in zip(loads, first, strict=True)
    ]

    survival = survivals.pop()
    for own, repeat in zip(survivals[::-1], repeats[::-1], strict=True):
        # The sum exceeds a node if this load does so alone, or the faster ones make up the rest.
        mass = np.maximum(-np.diff(own, prepend=1), 0)
        survival = np.minimum(own + _convolve(mass, survival), 1)
        with np.errstate(divide="ignore"):
            survival = -np.expm1(repeat * np.log1p(-survival))  # the largest of `repeat` sums
    return float(survival[-1])


def _convolve(a: Array, b: Array) -> Array:
    """The convolution's leading terms, summed directly: an FFT's rounding would hide the tail."""
    a, b = (np.where(values > _NEGLIGIBLE, values, 0) for values in (a, b))
    return np.convolve(a, b)[: len(a)]
