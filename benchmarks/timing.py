"""Timing and reporting, shared by the benchmarks."""

import time
from collections.abc import Callable
from statistics import median


def median_times(
    *works: Callable[[], object], repeats: int = 7, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """The median time of each, in s. They take turns, so a busy spell affects them alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(repeats):
        for own, work in zip(times, works, strict=True):
            started = clock()
            work()
            own.append(clock() - started)
    return [median(own) for own in times]


def report(what: str, value: float, unit: str, *, least: float = 0, most: float = 0) -> None:
    met = value >= least if least else value <= most
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(f"{what:<58}{value:9.3g} {unit:<6}{target:<14}{'met' if met else 'MISSED'}", flush=True)
