"""All that a record's header says, and the checks of the samples and the caller against it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import split
from relib.files.layout import Layout
from relib.files.records.columns import is_time, rises
from relib.files.records.statements import NO_STEP
from relib.files.records.units import NO_UNIT, PASS_UNITS, UNITS, numbers_with_units

PEAK_MARGIN = 0.05  # a header's peak may have been taken before filtering or resampling
SECONDS_IN_A_DAY = 86400


@dataclass(frozen=True)
class Header:
    """Where the samples are and what they mean. Each format fills this in."""

    start: int  # the body's first line
    steps: set[float]  # every time step stated, in s
    units: set[str]  # every unit stated
    why_no_step: str = NO_STEP
    why_no_unit: str = NO_UNIT
    lines: Sequence[str] = ()  # the header's own text, where it is free to say more
    count: int | None = None  # of the samples
    peak: tuple[str, str] | None = None  # as written, to show its rounding, and its unit
    scale: tuple[float, float] | None = None  # so many units to so many counts about their mean
    offset: float = 0.0  # what the instrument shows at rest, in the samples' unit

    layout: Layout | None = None  # None if the samples run along the rows
    value: int = 0  # the acceleration's column
    time: int | None = None  # the time's
    time_unit: float | None = None  # in s

    free_form: bool = False  # whether it is a plain table's
    bare: Sequence[float] = ()  # its first numbers, if they may be "count" or "count, step"
    bare_line: int = 0  # where they begin
    may_be_samples: bool = False  # if not, the count must be right


def counted(header: Header, values: Array, last_line: int) -> Array:
    """The values that the header promises. Zeros may pad the last line of a run."""
    count, found = header.count, len(values)
    # In free form, some count the steps and some the points, and a table may have been added to.
    if count is None or (header.free_form and found == count + 1):
        return values
    if header.free_form and header.layout and found >= count - 1:
        return values
    if found < count or values[count:].any():
        raise ModelError(
            f"the header promises {count} points, but there are {found} when the data end at line "
            f"{last_line}"
            + ("; the file is cut short, or else correct the count" * (found < count))
        )
    return values[:count]


def with_time_step(
    header: Header, times: Array, line_of: Callable[[int], int], is_chosen: bool
) -> Header:
    """The header, with the step of its time column among those that it states.

    `is_chosen`: the caller named the acceleration's column, so the other need not be a time.
    """
    assert header.layout and header.time is not None
    unit = header.time_unit
    if ":" in split(header.layout.body[0].text, header.layout.delimiter)[header.time]:
        times, unit = np.unwrap(times, period=SECONDS_IN_A_DAY), 1.0
    elif is_chosen and not (is_time(header.layout.titles[header.time]) or rises(times)):
        return header  # a slow component, which rose only in the first rows
    step = _time_step(times, line_of)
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


def _time_step(times: Array, line_of: Callable[[int], int]) -> float:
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


def _has_peak(values: Array, written: str, scale: float = 1.0) -> bool:
    """Whether the peak, about zero or about the mean, is `written` times `scale`."""
    stated = Decimal(written.replace(",", "."))
    peak, rounding = abs(float(stated)), float(f"0.5e{stated.as_tuple().exponent}")
    low, high = values.min() / scale, values.max() / scale
    return any(
        abs(max(high - zero, zero - low) - peak) <= PEAK_MARGIN * peak + rounding
        for zero in (0, values.mean() / scale)
    )
