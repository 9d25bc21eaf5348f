"""Checking the parsed samples against their header, and the header against the caller."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.records.header import Header
from relib.files.records.times import rises, time_step
from relib.files.records.titles import is_time
from relib.files.records.units import PASS_UNITS, UNITS, numbers_with_units

PEAK_MARGIN = 0.05  # a header's peak may have been taken before filtering or resampling
SECONDS_IN_A_DAY = 86400


def counted(header: Header, values: Array, last_line: int) -> Array:
    """The values that the header promises. Zeros may pad the last line of a run."""
    count = header.count
    # In free form, some count the steps and some the points.
    if count is None or (header.free_form and len(values) == count + 1):
        return values
    if header.free_form and header.layout:
        if len(values) < count - 1:
            raise ModelError(
                f"the header promises {count} points, but there are {len(values)}; the file is cut "
                "short, or if it was trimmed on purpose, correct the count"
            )
        return values
    if len(values) < count or values[count:].any():
        raise ModelError(
            f"the header promises {count} points, but there are {len(values)} when the data end at "
            f"line {last_line}" + ("; the file is cut short" if len(values) < count else "")
        )
    if count < 2:
        raise ModelError(f"the header promises {count} point(s); a record needs at least two")
    return values[:count]


def with_time_step(
    header: Header, times: Array, line_of: Callable[[int], int], is_chosen: bool
) -> Header:
    """The header, with the step of its time column among those that it states.

    `is_chosen`: the caller named the acceleration's column, so the other need not be a time.
    """
    assert header.layout and header.time is not None
    unit = header.time_unit
    if header.time == header.layout.clock:
        times, unit = np.unwrap(times, period=SECONDS_IN_A_DAY), 1.0
    elif is_chosen and not (is_time(header.layout.titles[header.time]) or rises(times)):
        return header  # a slow component, which rose only in the first rows
    step = time_step(times, line_of)
    if not unit and step >= 1:  # these may be milliseconds or sample numbers
        why = f"{header.layout.name(header.time)} rises by {step:g}, in a unit that is not stated"
        return replace(header, why_no_step=why)
    step *= unit or 1
    agrees = any(math.isclose(step, stated, rel_tol=1e-2) for stated in header.steps)
    return replace(header, steps={step} if agrees else {step, *header.steps})


def with_peak(header: Header, values: Array) -> Header:
    """The header, once its peak proves right. With no unit stated, that of the peak is taken."""
    numbers = [] if header.units else numbers_with_units(header.lines)
    stated = header.units or {unit for unit, number in numbers if _has_peak(values, number)}
    if header.peak and len(stated) == 1:
        written, unit = header.peak
        scale = UNITS[unit] / UNITS[min(stated)]
        is_filled_in = float(written.replace(",", ".")) != 0
        if is_filled_in and not _has_peak(values, written, scale):
            found = max(values.max(), -values.min()) / scale
            raise ModelError(
                f"the header gives a peak of {written} {unit}, but the data's peak is {found:.5g} "
                f"{unit}; if the data were scaled on purpose, correct or delete the header's peak"
            )
    return replace(header, units=stated)


def settle(header: Header, units: str | None, dt: float | None) -> tuple[str, float]:
    """The one unit and time step on which the file and the caller agree."""
    stated, steps = sorted(header.units), sorted(header.steps)
    questions = []
    if units is None and len(stated) != 1:
        cause = f"the file gives its unit as both {' and '.join(stated)}"
        questions.append(f"{cause if stated else header.why_no_unit}; {PASS_UNITS}")
    if units and stated and units not in stated:
        raise ModelError(f"units={units!r} contradicts the file, which says {' or '.join(stated)}")
    listed = " and ".join(f"{step:g} s" for step in steps[:5])
    if dt is None and len(steps) != 1:
        cause = f"the file gives its time step as both {listed}"
        questions.append(f"{cause if steps else header.why_no_step}; pass dt, in seconds")
    if dt and steps and not any(math.isclose(dt, step, rel_tol=1e-3) for step in steps):
        raise ModelError(f"dt={dt:g} contradicts the file, whose time step is {listed}")
    if questions:
        raise ModelError(". Also, ".join(questions))
    return units or stated[0], dt or steps[0]


def _has_peak(values: Array, written: str, scale: float = 1.0) -> bool:
    """Whether the peak, about zero or about the mean, is `written` times `scale`."""
    stated = Decimal(written.replace(",", "."))
    peak, rounding = abs(float(stated)), float(f"0.5e{stated.as_tuple().exponent}")
    low, high = values.min() / scale, values.max() / scale
    return any(
        abs(max(high - zero, zero - low) - peak) <= PEAK_MARGIN * peak + rounding
        for zero in (0, values.mean() / scale)
    )
