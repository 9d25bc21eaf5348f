"""Plain tables: a header in free form, then columns, or samples wrapped over rows."""

import re
from collections.abc import Sequence
from dataclasses import replace

from relib.errors import ModelError
from relib.files.records import statements
from relib.files.records.columns import Column, choose, find_layout
from relib.files.records.header import Header
from relib.files.records.opening import find_counts, first_row
from relib.files.records.times import begin_with_times
from relib.files.records.titles import begins_with_time
from relib.files.records.units import has_unit, stated_units
from relib.files.table import sample
from relib.files.text import Line, UnknownLayout

_EMPTY_CELL = re.compile(r"^ *[,;\t|]|[,;\t|][ \"]*(?:[,;\t|]|$)")


def read_header(head: Sequence[Line], column: Column, wrapped: bool) -> Header:
    at = first_row(head)
    lines = [line.text for line in head[:at]]
    counts, start = find_counts(sample(head, head[at].number) or head[at:], wrapped)
    rows = sample(head, start)
    steps, no_step = statements.stated_steps(lines)

    layout, value, time, time_unit, prose, title = None, 0, None, None, lines, ""
    if wrapped:
        _refuse_unlike_wrapped(rows)
    else:
        layout, prose = find_layout(lines, rows)
        expects_two = begins_with_time(lines[-1]) if lines else _EMPTY_CELL.search(rows[0].text)
        value, time = choose(layout, column, bool(expects_two))
        title = layout.titles[value]
        if time is not None:
            prose.append(layout.titles[time])
            time_unit = statements.time_unit(layout.titles[time]) or _time_unit_in(lines)
        elif layout.numeric[:1] != [0] and (cell := layout.first[0][0][:40]):
            no_step = f"no time step can be found from cells like {cell!r}"

    if statements.quantity_titled(title) != "acceleration" and not has_unit(title):
        statements.refuse_other_motion(lines)
    units, no_unit = stated_units(prose, title)
    count = statements.stated_count(lines) or None
    header = Header(start, steps, units, no_step, no_unit, lines, count, free_form=True)
    return replace(
        header, layout=layout, value=value, time=time, time_unit=time_unit, counts=counts
    )


def _time_unit_in(header: Sequence[str]) -> float | None:
    """From the header's last lines, less any whose unit belongs to a number on that line."""
    lines = (line for line in header[-2:] if not re.search(r"[\s:=,;][\d.]{1,20}(?!\w)", line))
    return statements.time_unit(" ".join(lines))


def _refuse_unlike_wrapped(rows: Sequence[Line]) -> None:
    if begin_with_times(rows):
        raise ModelError("each row begins with a time or a number; leave out wrapped=True")
    first = rows[0].text if rows else ""
    whole = re.fullmatch(r"[-\d\s]+", first) and first.strip("0 \t") and len(first.split()) > 3
    if whole and any(row.text.count(".") == len(row.text.split()) > 3 for row in rows):
        raise UnknownLayout(
            f"line {rows[0].number} has whole numbers above decimal ones, so it may be a header; "
            "if it is, delete it"
        )
