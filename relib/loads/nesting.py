"""Putting processes in order, so that the short intervals fit inside the long ones."""

import math
from collections.abc import Iterable

from relib.errors import ModelError
from relib.loads.processes import Process, SpikeProcess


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
