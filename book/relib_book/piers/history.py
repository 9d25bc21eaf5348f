"""One simulated life of some loads, for chapter 7's drawings."""

from collections.abc import Iterable

from relib import _checks
from relib._types import Array
from relib.loads import Process
from relib.loads.histories import count_steps, simulate_lives
from relib.loads.processes import checked

__all__ = ["simulate_history"]


def simulate_history(
    processes: Iterable[Process], seed: _checks.Seed = None
) -> tuple[Array, Array]:
    """One life, with up to five million changes of load (chapter 7).

    Returns
    -------
    times : ndarray
        When any load changes, as a share of the life, from 0.
    loads : ndarray, shape (processes, times)
        Each load from that time until the next.
    """
    given = checked(processes)
    count_steps(given)
    return simulate_lives(given, 1, _checks.generator(seed))
