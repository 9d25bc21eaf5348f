"""Combination rules, which replace a lifetime maximum by the worst of a few sums of variables."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

from relib import _checks
from relib.loads.processes import Process, checked, slow_to_fast
from relib.loads.sums import least_beta
from relib.probability import Variable

MAX_PROCESSES = 16  # these make 32,768 combinations, and each one more doubles that


@dataclass(frozen=True)
class Combination:
    """One sum to be checked. Both tuples follow the order in which the processes were given.

    Attributes
    ----------
    counts : tuple of float
        The number of intervals over which each load is maximised; 1 is its point-in-time value.
    loads : tuple of Variable
        Those maxima.
    """

    counts: tuple[float, ...]
    loads: tuple[Variable, ...]

    @classmethod
    def of(cls, processes: Iterable[Process], counts: Iterable[float]) -> "Combination":
        """The combination that maximises each process over its count of intervals."""
        counts = tuple(counts)
        return cls(counts, tuple(p.maximum_of(n) for p, n in zip(processes, counts, strict=True)))


def turkstra(processes: Iterable[Process]) -> list[Combination]:
    """Turkstra's rule: each load in turn at its lifetime maximum, the rest at a point in time.

    See chapter 7.

    References
    ----------
    Turkstra and Madsen (1980), as cited by the book's load combination source.
    """
    given = checked(processes)
    return [
        Combination.of(given, [p.intervals if i == leader else 1 for i, p in enumerate(given)])
        for leader in range(len(given))
    ]


def combinations(processes: Iterable[Process]) -> list[Combination]:
    """The 2ⁿ⁻¹ combinations of n processes whose intervals nest, for n up to 16 (chapter 7).

    Each load but the fastest is either taken at a point in time, or maximised. A maximised load
    ranges over one interval of the last slower load that was maximised, or else over the life.

    References
    ----------
    Thoft-Christensen and Baker (1986), as cited by the book's load combination source.

    Examples
    --------
    >>> from relib import Normal
    >>> from relib.loads import PulseProcess
    >>> processes = [PulseProcess(Normal(mean=1, std=0.3), n) for n in (5, 50, 1000)]
    >>> [tuple(map(int, each.counts)) for each in combinations(processes)]
    [(5, 10, 20), (1, 50, 20), (5, 1, 200), (1, 1, 1000)]
    """
    given = checked(processes)
    _checks.count("the number of processes", len(given), most=MAX_PROCESSES)
    order, found = slow_to_fast(given), []
    for choice in itertools.product((True, False), repeat=len(given) - 1):
        counts, window = [1.0] * len(given), 1.0
        maximised = (*reversed(choice), True)  # from slow to fast; the fastest always is
        for i in itertools.compress(order, maximised):
            counts[i], window = given[i].intervals / window, given[i].intervals
        found.append(Combination.of(given, counts))
    return found


def governing(processes: Iterable[Process], level: float) -> tuple[float, Combination]:
    """The least `sum_beta` over the `combinations`, and the one that gives it (chapter 7).

    This is a rule of thumb, and it is unsafe if two loads are both rare: for two that are each
    present on 2 % of days it can give 3.8 for a true 2.95. Check it with `exact_exceedance`.
    """
    sums = combinations(processes)
    beta, place = least_beta([each.loads for each in sums], level)
    return beta, sums[place]
