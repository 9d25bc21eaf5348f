"""Plain tables: a header in free form, then columns, or samples wrapped over rows."""

import math
import re
from collections.abc import Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.seismic.records import opening, statements
from relib.seismic.records.columns import Columns
from relib.seismic.records.contents import (
    WHAT_IS_READ,
    Column,
    Contents,
    not_acceleration,
    promised,
)
from relib.seismic.records.rows import run_of_numbers, sample, to_number
from relib.seismic.records.text import Text
from relib.seismic.records.times import begin_with_times, rises, rises_evenly, time_step
from relib.seismic.records.titles import is_time
from relib.seismic.records.units import has_unit, stated_units


def read(text: Text, column: Column, wrapped: bool, dt: float | None) -> Contents:
    at = opening.first_row(text.head)
    header = [line.text for line in text.head[:at]]
    start, counted_steps = opening.count_line(text, text.head[at].number, wrapped)
    steps, why_no_step = statements.stated_steps(header)
    steps |= counted_steps

    if wrapped:
        values, prose, title = _unwrapped(text, start, header), header, ""
    else:
        columns = Columns(text, start, header)
        values, times, chosen, time = _chosen(columns, column, header)
        prose, title = columns.prose, columns.title(chosen)
        if columns.width == 1 and column is None and start == text.head[at].number:
            opening.refuse_doubtful_first_value(sample(text, start), values, dt)
        if times is not None and time is not None:
            prose = [*prose, columns.title(time)]
            unit = statements.time_unit(columns.title(time)) or _time_unit_in(header)
            if time == columns.clock:
                times, unit = np.unwrap(times, period=86400), 1.0
            step = time_step(times, columns.line_of)
            # Whole-number steps with no unit may be milliseconds or sample numbers.
            if unit or step < 1:
                step *= unit or 1
                agree = any(math.isclose(step, each, rel_tol=1e-2) for each in steps)
                steps = {step} if agree else {step, *steps}
            why_no_step = f"{columns.name(time)} rises by {step:g}, in a unit that is not stated"
        elif columns.numeric[:1] != [0] and columns.first[0][0]:
            why_no_step = f"no time step can be found from cells like {columns.first[0][0][:40]!r}"

    if statements.quantity_titled(title) != "acceleration" and not has_unit(title):
        statements.refuse_other_motion(header)
    count = statements.stated_count(header)
    if count and len(values) < count - 1:  # some count the steps, and some the points
        raise ModelError(
            f"the header promises {count} points, but there are {len(values)}; the file is cut "
            "short, or if it was trimmed on purpose, correct the count"
        )
    units, why_no_unit = stated_units(prose, values, title)
    return Contents(values, steps, units, why_no_step, why_no_unit)


def _time_unit_in(header: Sequence[str]) -> float | None:
    """From the header's last lines, less any whose unit belongs to a number on that line."""
    lines = (line for line in header[-2:] if not re.search(r"[\s:=,;][\d.]{1,20}(?!\w)", line))
    return statements.time_unit(" ".join(lines))


def _unwrapped(text: Text, start: int, header: Sequence[str]) -> Array:
    rows = sample(text, start)
    if begin_with_times(rows):
        raise ModelError("each row begins with a time or a number; leave out wrapped=True")
    if re.fullmatch(r"[-\d\s]+", rows[0].text) and rows[0].text.strip("0 \t"):
        pointed = (row.text.count(".") == len(row.text.split()) > 3 for row in rows)
        if len(rows[0].text.split()) > 3 and any(pointed):
            raise ModelError(
                f"line {start} has whole numbers above decimal ones, so it may be a header; if it "
                f"is, delete it. {WHAT_IS_READ}"
            )
    values, last_line = run_of_numbers(text, start, even_rows=True)
    statements.refuse_spectrum(header, values)
    count = statements.stated_count(header)
    return promised(values, count, last_line) if count and len(values) != count + 1 else values


def _chosen(
    columns: Columns, column: Column, header: Sequence[str]
) -> tuple[Array, Array | None, int, int | None]:
    """The acceleration and the times, if there are any, and the column of each."""
    numeric = columns.numeric
    time, titled = _time_column(columns, is_chosen=column is not None)
    chosen = columns.choose(column, time)

    quantity = statements.quantity_titled(columns.title(chosen))
    if quantity in ("velocity", "displacement"):
        raise not_acceleration(quantity, columns.title(chosen))
    times: Array | None = None
    if time is None or time == chosen:
        (values,) = columns.load([chosen])
    else:
        times, values = columns.load([time, chosen])
    statements.refuse_spectrum(header, values)
    if time == chosen and (titled or rises_evenly(values)):
        raise ModelError(f"{columns.name(chosen)} is the time; pass the acceleration's column")
    lone = len(numeric) == 1 and column is None and columns.has_empty_cells
    if lone and rises_evenly(values):
        raise ModelError("the acceleration column is empty: the rows hold only times")
    if times is not None and not titled and not rises(times):
        if column is None:
            raise ModelError(
                f"{columns.name(numeric[0])} is not a time, as it does not rise steadily; "
                + columns.how_to_choose(numeric)
            )
        times = None
    return values, times, chosen, time


def _time_column(columns: Columns, is_chosen: bool) -> tuple[int | None, bool]:
    """The column that may be the time, to judge by the first rows, and whether it says so."""
    numeric = columns.numeric
    rows = [row for row in columns.first if len(row) == columns.width] or [["0"] * columns.width]
    shown = np.array([[to_number(row[i]) or 0.0 for i in numeric] for row in rows])
    if len(numeric) > 1:
        statements.refuse_spectrum(["\t".join(columns.titles)], shown)
    if len(numeric) > 3 and len(numeric) % 2 == 0 and len(rows) > 3:
        across = shown[:, ::2].ravel()
        if (across[1:] > across[:-1]).all() and not rises(shown.ravel()):
            raise ModelError(
                f"each row holds several pairs of time and value, which is not read. {WHAT_IS_READ}"
            )
    if columns.clock is not None:
        return columns.clock, True
    titled = [i for i in numeric if is_time(columns.title(i))]
    if len(numeric) < 2:  # a title may have been kept when the times were deleted
        return (titled[0], True) if titled and rises_evenly(shown[:, 0]) else (None, False)
    if titled:
        return titled[0], True
    if len(numeric) > 2 and (np.diff(shown[:, 0]) == 1).all() and rises_evenly(shown[:, 1]):
        return numeric[1], False  # the rows are numbered
    if len(numeric) > 2 and not is_chosen and not rises(shown[:, 0]):
        return None, False
    return numeric[0], False
