"""Plain tables: a header in free form, then columns, or samples wrapped over rows."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import split, to_number
from relib.files.dates import to_date
from relib.files.layout import Layout, find_delimiter, find_layout
from relib.files.records import columns, statements
from relib.files.records.header import Header
from relib.files.records.units import has_unit, stated_units
from relib.files.text import Line

MAX_BARE = 6  # a header of bare numbers gives a few of: count, step, duration, peak, scale
_SETTING = re.compile(
    r"(?i)=|\D:|\b(?:dt|npts|points|step|sampl\w+|sps)\b|hz|点数|間隔|间隔|刻み|步长"
)


def read_header(head: Sequence[Line], column: columns.Column, wrapped: bool) -> Header:
    layout = find_layout(head, columns.is_time)
    bare, bare_lines = _find_count(layout)
    is_lone = len(bare) == len(bare_lines) and len(layout.keys) == 1
    if bare_lines:
        layout = find_layout([line for line in head if line not in bare_lines], columns.is_time)
    start, lines = layout.body[0].number, [line.text for line in layout.header]
    if wrapped and columns.begin_with_times(layout.body):
        raise ModelError("each row begins with a time or a number; leave out wrapped=True")
    pairs = (re.fullmatch(r"\d+,\d+", row.text.strip()) for row in layout.body)
    if layout.delimiter == "," and not any(layout.titles[1:]) and all(pairs):
        raise ModelError(f"line {start} may be one number or two; add column titles, or use points")

    value, time = (0, None) if wrapped else columns.choose(layout, column)
    if time is None or columns.first_numbers(layout)[time][0] != 0:  # or no row can have been lost
        _refuse_strays(layout)
    steps, no_step = statements.stated_steps(lines)
    title, prose, time_unit = "", lines, None
    if not wrapped:
        title = columns.full_title(layout, value)
        prose = [line.text for line in layout.header if not _is_title(layout, line)]
        if time is not None:
            prose.append(columns.full_title(layout, time))
            time_unit = statements.time_unit(prose[-1]) or _time_unit_in(lines)
        elif value and to_date(cell := split(layout.body[0].text, layout.delimiter)[0]):
            no_step = f"no time step can be found from cells like {cell!r}"

    if statements.quantity_titled(title) != "acceleration" and not has_unit(title):
        statements.refuse_other_motion(lines)
    units, no_unit = stated_units(prose, title)
    count = statements.stated_count(lines) or None
    header = Header(start, steps, units, no_step, no_unit, lines, count, free_form=True)
    if bare:
        header = replace(header, bare=bare, bare_line=bare_lines[0].number, may_be_samples=is_lone)
    if wrapped:
        return header
    return replace(header, layout=layout, value=value, time=time, time_unit=time_unit)


def with_count(header: Header, values: Array) -> tuple[Header, Array]:
    """Take the step beside a bare count that proves right. Else its numbers may be samples."""
    if max(header.bare) == len(values):
        steps = {value for value in header.bare if value < 1}
        return replace(header, steps=header.steps | steps), values
    if not header.may_be_samples:
        raise ModelError(
            f"line {header.bare_line} looks like a header with a count of {max(header.bare):.0f}, "
            f"but {len(values)} samples follow; if the file is not cut short, delete that line"
        )
    return replace(header, start=header.bare_line), np.concatenate([header.bare, values])


def refuse_bare_header(rows: Sequence[Line], dt: float | None) -> None:
    """Refuse a first number that is written unlike the samples, as a count or a time would be."""
    delimiter = find_delimiter(rows) or " "
    cells = [(n, cell) for n, text in rows for cell in split(text, delimiter) if to_number(cell)]
    values = [to_number(cell) or 0.0 for _, cell in cells]
    places = [len(cell.replace(",", ".").partition(".")[2]) for _, cell in cells]
    first = min(MAX_BARE, len(cells) // 3)
    for (line, cell), value, decimals in zip(cells[:first], values, places, strict=False):
        breaks_format = len(set(places[first:])) == 1 and decimals < places[-1] - 1
        stands_out = value > 3 * max(map(abs, values[first:])) or decimals < min(1, *places[1:])
        is_count = value >= 10 and value % 1 == 0 and stands_out
        is_step = value == dt and line == rows[0].number and decimals < median(places)
        if value > 0 and (breaks_format or is_count or is_step):
            raise ModelError(
                f"line {line}: {cell} may be a header that gives a count, time step or duration; "
                "if so, put # before it, and if it is a lone column's sample, pass column=1"
            )


def _find_count(layout: Layout) -> tuple[list[float], list[Line]]:
    """First numbers that stand out as "count" or "count, step", and their lines."""
    rows = [line for line in layout.strays[-1:] if line == layout.header[-1]] + layout.body[:30]
    gaps = r"[\s;|\",]+" if layout.delimiter == "," or "." in rows[0].text else r"[\s;|\"]+"
    numbers = [[to_number(w) or 0 for w in re.split(gaps, split(r.text, "")[0])] for r in rows]
    for lines in (2, 1) if rows[2:] else ():
        opening = [value for row in numbers[:lines] for value in row]
        *steps, points = sorted(opening)
        if points < 10 or points % 1 or steps[1:] or not all(0 < s <= 0.1 for s in steps):
            continue
        rest = [abs(row[0]) for row in numbers[lines:]]
        is_unlike = len(layout.keys) == 1 and (points > max(rest) or any(x % 1 for x in rest))
        if is_unlike or len(numbers[0]) != len(layout.keys) or points > 3 * max(rest):
            return opening, rows[:lines]
    return [], []


def _is_title(layout: Layout, line: Line) -> bool:
    """Whether a line holds the titles, or their units."""
    cells = layout.title_rows.get(line, [])
    return line == layout.title_line or (line == layout.header[-1] and any(map(has_unit, cells)))


def _refuse_strays(layout: Layout) -> None:
    """Refuse a spoilt first row. A setting, a date, a year or a count is none."""
    for number, text in layout.strays:
        if not (_SETTING.search(text) or to_date(text) or re.fullmatch(r"\s*[1-9]\d+\s*", text)):
            cells = ", ".join(map(repr, split(text[:80], layout.delimiter)))
            raise ModelError(
                f"line {number} ({cells}) may be a spoilt row of data, or have one below it; "
                "correct that, or if it is a header, put # before it"
            )


def _time_unit_in(header: Sequence[str]) -> float | None:
    """From the header's last lines, less any whose unit belongs to a number on that line."""
    lines = (line for line in header[-2:] if not re.search(r"[\s:=,;][\d.]{1,20}(?!\w)", line))
    return statements.time_unit(" ".join(lines))
