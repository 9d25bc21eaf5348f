"""Knowing a column of times, and finding its step."""

from collections.abc import Callable, Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import fields
from relib.files.text import Line


def rises(values: Array) -> bool:
    """Whether a column climbs as times do, even with a fault or two. No ground motion does."""
    ups = int(np.count_nonzero(values[1:] > values[:-1]))
    downs = int(np.count_nonzero(values[1:] < values[:-1]))
    return bool(ups > downs and ups >= len(values) // 10 and downs <= max(1, ups // 20))


def rises_evenly(values: Array) -> bool:
    steps = np.diff(values[:1000])
    return len(steps) > 2 and bool(steps.min() > 0 and np.ptp(steps) <= 0.01 * steps.min())


def begin_with_times(rows: Sequence[Line]) -> bool:
    """Whether these rows are of several numbers, the first of which is a time."""
    numeric = [row for row in (fields(line.text) for line in rows) if None not in row]
    firsts = np.array([row[0] for row in numeric], dtype=float)
    in_order = np.array([value for row in numeric for value in row], dtype=float)
    return rises_evenly(firsts) and not rises(in_order)


def time_step(times: Array, line_of: Callable[[int], int]) -> float:
    """The even step of a time column, allowing for the rounding of its printed digits."""
    # Times that stand still are short to write, so a file can hold too many to copy.
    stalls = times[1:] <= times[:-1]
    if stalls.any():
        times = times[: int(stalls.argmax()) + 1000]
    steps = np.diff(times)
    usual = float(np.quantile(steps, 0.5, method="lower"))
    rounding = next((10.0**-d for d in range(10) if abs(times - times.round(d)).max() <= 1e-11), 0)
    slack = max(0.01 * usual, 1.01 * rounding if rounding < usual / 2.5 else 0)
    uneven = (abs(steps - usual) > slack) | (steps <= 0)
    if not uneven.any():  # small changes of step may still add up
        uneven = abs(times - np.linspace(times[0], times[-1], len(times)))[1:] > 2 * slack
    if uneven.any():
        i = int(uneven.argmax())
        raise ModelError(
            f"line {line_of(i + 1)}: the time goes from {times[i]:g} to {times[i + 1]:g}, but "
            f"the usual step is {usual:g}; the steps are uneven or there is a gap"
        )
    return float(f"{(times[-1] - times[0]) / len(steps):.12g}")
