"""Timing and reporting, shared by the benchmarks."""

import time
from collections.abc import Callable


def best_times(*works: Callable[[], object], repeats: int = 7) -> list[float]:
    """The least time of each, in s. They take turns, so a busy spell affects them alike."""
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for i, work in enumerate(works):
            started = time.perf_counter()
            work()
            best[i] = min(best[i], time.perf_counter() - started)
    return best


def report(what: str, value: float, unit: str, *, least: float = 0, most: float = 0) -> None:
    met = value >= least if least else value <= most
    target = f"at least {least:g}" if least else f"at most {most:g}"
    print(f"{what:<58}{value:9.3g} {unit:<6}{target:<14}{'met' if met else 'MISSED'}", flush=True)
