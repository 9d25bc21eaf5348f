"""Simulated lives of pulse processes. The intervals need not nest."""

import math
from collections.abc import Iterable

import numpy as np

from relib import _checks
from relib._progress import blocks
from relib._types import Array
from relib.loads.processes import Process, PulseProcess, SpikeProcess, checked

MAX_STEPS = 5 * 10**6  # changes of load in one life, all held in memory at 40 MB an array
_BLOCK = 50_000  # changes of load simulated at once: enough to make the loop's own cost small


def simulate_maxima(processes: Iterable[Process], lives: int, seed: _checks.Seed = None) -> Array:
    """The largest sum of the loads in each of `lives` simulated lives, up to 1e8 (chapter 7)."""
    given, rng = checked(processes), _checks.generator(seed)
    lives, maxima = _checks.count("lives", lives, most=10**8), []
    for size in blocks(lives, max(1, _BLOCK // count_steps(given)), "lives"):
        times, loads = simulate_lives(given, size, rng)
        maxima.append(np.maximum.reduceat(loads.sum(axis=0), np.searchsorted(times, range(size))))
    return np.concatenate(maxima)


def count_steps(processes: list[Process]) -> int:
    """The changes of load to expect in one life; an error if memory could not hold them."""
    steps = sum(
        2 * p.rate * p.life if isinstance(p, SpikeProcess) else p.intervals for p in processes
    )
    return _checks.count("the number of load changes in a life", math.ceil(steps), most=MAX_STEPS)


def simulate_lives(
    processes: list[Process], lives: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Successive lives as one long history, with time counted in lives."""
    own = [
        _spikes(p, lives, rng) if isinstance(p, SpikeProcess) else _pulses(p, lives, rng)
        for p in processes
    ]
    times = np.unique(np.concatenate([np.arange(lives), *(starts for starts, _ in own)]))
    times = times[times < lives]
    loads = [values[np.searchsorted(starts, times, side="right") - 1] for starts, values in own]
    return times.astype(float), np.array(loads)


def _pulses(process: Process, lives: int, rng: np.random.Generator) -> tuple[Array, Array]:
    count = round(lives * process.intervals)
    values = process.intensity.from_standard(rng.standard_normal(count))
    if isinstance(process, PulseProcess) and process.presence < 1:
        values = values * (rng.random(count) < process.presence)
    return np.arange(count) / process.intervals, values


def _spikes(process: SpikeProcess, lives: int, rng: np.random.Generator) -> tuple[Array, Array]:
    events = rng.poisson(lives * process.rate * process.life)
    struck = np.floor(rng.random(events) * lives * process.intervals)
    starts = np.unique(np.concatenate([[0], struck, struck + 1]))
    values = np.where(np.isin(starts, struck), -np.inf, 0)
    sizes = process.intensity.from_standard(rng.standard_normal(events))
    np.maximum.at(values, np.searchsorted(starts, struck), sizes)  # two in one interval: the larger
    return starts / process.intervals, values
