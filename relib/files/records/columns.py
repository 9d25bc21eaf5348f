"""A table's columns, judged by its first rows: which is the acceleration, and which the time."""

import re
from collections import Counter
from collections.abc import Container, Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files import cells
from relib.files.records import statements
from relib.files.records.times import rises, rises_evenly
from relib.files.records.titles import INDEX, begins_with_time, find_titles, is_time, titled_width
from relib.files.records.units import has_unit
from relib.files.table import Layout
from relib.files.text import BLANK, Line, UnknownLayout, plain

Column = str | int | None
_FREQUENCY = re.compile(r"(?i)(?:[(\[_/]|\bin ) ?(?:k?hz|rad/s(?:ec)?|1/s)\W{0,9}$")
_ONLY_TIMES = "the acceleration column is empty: the rows hold only times"


def find_layout(header: Sequence[str], sample: Sequence[Line]) -> tuple[Layout, list[str]]:
    """A table's layout, and the lines of its header that are not titles."""
    if not sample:
        raise ModelError("there are no data under the header; the file is cut short")
    start, rows = sample[0].number, [cells.REMARK.sub("", row.text) for row in sample]
    parsed = [cells.fields(row) for row in rows]
    clean = [row for row, found in zip(rows, parsed, strict=True) if None not in found]
    decimal_comma = _decimal_commas(clean, header[-1] if header else "")
    delimiter = cells.delimiter_of(rows, commas=not (clean and decimal_comma))
    numbers = [row.split() for row in cells.spaced(clean, decimal_comma).split("\n")]
    width = len(numbers[0])
    first = [cells.split(row, delimiter) for row in rows]

    if not _has_remarks(parsed) and not _has_empty_cells(header, first, delimiter, width):
        titles, prose = find_titles(header, width)
        titles = titles or [""] * width
        return Layout(start, titles, numbers, list(range(width)), decimal_comma), prose

    titled = titled_width(header, delimiter)
    width = max(titled, Counter(map(len, first)).most_common(1)[0][0])
    titles, prose = find_titles(header, titled or width, delimiter)
    titles, *first = [(row + [""] * width)[:width] for row in (titles, *first)]
    numeric, clock = [], None
    for i, column in enumerate(zip(*first, strict=True)):
        if 2 * sum(cells.to_number(cell) is not None for cell in column) > len(column):
            numeric.append(i)
        times = {cells.clock_seconds(cell) for cell in column[:3]}
        if i < 3 and None not in times and len(times) > 1:
            clock = i
    numeric_rows = [";".join(row[i] for i in numeric) for row in first]
    decimal_comma = cells.has_decimal_commas(numeric_rows, titled=False)
    return Layout(start, titles, first, numeric, decimal_comma, True, delimiter, clock), prose


def choose(layout: Layout, column: Column, expects_two: bool) -> tuple[int, int | None]:
    """The acceleration's column, and the time's if there is one.

    `expects_two`: the titles or the delimiters suggest a second column.
    """
    numeric = layout.numeric
    rows = [list(map(cells.to_number, row)) for row in layout.first if len(row) == layout.width]
    rows = [row for row in rows if any(row[i] is not None for i in numeric)]
    shown = np.array([[value or 0.0 for value in row] for row in rows or [[0.0] * layout.width]])
    time, is_titled = _time_column(layout, shown[:, numeric], is_chosen=column is not None)
    # A table may keep time twice: by the clock and in seconds, or beside each component.
    even = [i for i in numeric if rises_evenly(shown[:, i]) and not _is_motion(layout.titles[i])]
    times = {i for i in numeric if is_time(layout.titles[i]) and time is not None}
    times |= set(even) if len(even) < len(numeric) > 1 else set()
    value = acceleration_column(layout, column, time, times)

    quantity = statements.quantity_titled(layout.titles[value])
    if quantity in ("velocity", "displacement"):
        raise statements.not_acceleration(quantity, layout.titles[value])
    like_times = rises_evenly(shown[:, value]) or rises_evenly(shown[1:, value])  # under a count
    if value in times or (time == value and (is_titled or like_times)):
        raise ModelError(f"{layout.name(value)} is the time; pass the acceleration's column")
    if len(numeric) == 1 and column is None and expects_two and like_times:
        raise ModelError(_ONLY_TIMES)
    if time is not None and time != value and (is_titled or rises(shown[:, time])):
        return value, time
    if time is not None and column is None:
        raise _ask(
            layout, f"{layout.name(time)} is not a time, as it does not rise steadily", numeric
        )
    return value, None


def acceleration_column(
    layout: Layout, column: Column, time: int | None = None, times: Container[int] = ()
) -> int:
    """The column that the caller names, or else the only one that can be the acceleration."""
    if column is not None:
        return _named(layout, column, [i for i in layout.numeric if i not in times])
    titles = layout.titles
    quantities = [statements.quantity_titled(title) for title in titles]
    titled = [i for i, each in enumerate(quantities) if each == "acceleration" and i != time]
    if len(titled) == 1 and time is not None and is_time(titles[time]):
        return titled[0]
    others = [i for i in layout.numeric if i != time and i not in times]
    if any(titles):
        possible = [i for i in others if quantities[i] in (None, "acceleration")]
        others = [i for i in possible if not INDEX.fullmatch(titles[i])] or others[:1]
    if len(others) == 1:
        return others[0]
    if others:
        count = len(layout.numeric) if len(layout.numeric) < 500 else "hundreds of"
        raise _ask(layout, f"line {layout.start} has {count} columns", others)
    if time is None:
        raise UnknownLayout(f"no column from line {layout.start} on is of numbers")
    raise ModelError(_ONLY_TIMES)


def _time_column(layout: Layout, shown: Array, is_chosen: bool) -> tuple[int | None, bool]:
    """The column that may be the time, to judge by the numbers `shown`, and whether it says so."""
    numeric = layout.numeric
    if len(numeric) > 1:
        statements.refuse_spectrum(["\t".join(layout.titles)], shown)
        if _FREQUENCY.search(layout.titles[numeric[0]]) and rises(shown[:, 0]):
            raise statements.not_acceleration("a spectrum", layout.titles[numeric[0]])
    if len(numeric) > 3 and len(numeric) % 2 == 0 and len(shown) > 3:
        across = shown[:, ::2].ravel()
        if (across[1:] > across[:-1]).all() and not rises(shown.ravel()):
            raise UnknownLayout("each row holds several pairs of time and value, which is not read")
    if layout.clock is not None:
        return layout.clock, True
    titled = [i for i in numeric if is_time(layout.titles[i])]
    # A title may have been kept when the times were deleted.
    if titled and (len(numeric) > 1 or rises_evenly(shown[:, 0])):
        return titled[0], True
    if len(numeric) > 2 and (np.diff(shown[:, 0]) == 1).all() and rises_evenly(shown[:, 1]):
        return numeric[1], False  # the rows are numbered
    if len(numeric) < 2 or (len(numeric) > 2 and not is_chosen and not rises(shown[:, 0])):
        return None, False
    return numeric[0], False


def _is_motion(title: str) -> bool:
    return has_unit(title) or statements.quantity_titled(title) is not None


def _named(layout: Layout, column: str | int, possible: Container[int]) -> int:
    """The column with this title or position. Only those `possible` can be an acceleration."""
    numbered = re.fullmatch("(title|position)? ?([0-9]{1,9})", str(column).strip())
    kind, name = numbered.groups() if numbered else (None, str(column))
    without_units = [re.split(r"[(\[]", title)[0] for title in layout.titles]
    titled = [i for i, title in enumerate(layout.titles) if _bare(title) == _bare(name)]
    titled = titled or [i for i, title in enumerate(without_units) if _bare(title) == _bare(name)]
    placed = int(name) - 1 if numbered and 1 <= int(name) <= layout.width else None
    if titled and kind != "position":
        if len(titled) > 1:
            raise ModelError(f"{len(titled)} columns are titled {column!r}; pass a position")
        if not kind and placed is not None and placed != titled[0] and placed in possible:
            raise ModelError(
                f"column={name} is ambiguous: it may be {layout.name(titled[0])} or "
                f'{layout.name(placed)}; pass "title {name}" or "position {name}"'
            )
        return titled[0]
    if placed is not None and kind != "title":
        return placed
    titles = [repr(title[:40]) for title in layout.titles[:12]]
    raise ModelError(
        f"there is no column {column!r}; the file has {layout.width}, counted from 1: "
        + (", ".join(titles) if any(layout.titles) else "they have no titles")
    )


def _bare(title: str) -> str:
    return re.sub(r"[\s_-]", "", plain(title).lower())


def _ask(layout: Layout, cause: str, among: Sequence[int]) -> ModelError:
    if any(layout.titles):
        listed = ", ".join(repr(layout.titles[i][:40] or i + 1) for i in among[:12])
        return ModelError(
            f"{cause}; pass column= with one of {listed}, or with a position counted from 1"
        )
    return UnknownLayout(
        f"{cause}; pass column= with the acceleration's position, counted from 1, or "
        "wrapped=True if each row holds successive samples"
    )


def _has_remarks(rows: Sequence[Sequence[float | None]]) -> bool:
    """Whether some row has words beside a full set of numbers."""
    counts = [len(row) - row.count(None) for row in rows]
    usual = Counter(counts).most_common(1)[0][0]
    return any(None in row and count >= usual for row, count in zip(rows, counts, strict=True))


def _has_empty_cells(
    header: Sequence[str], rows: list[list[str]], delimiter: str | None, filled: int
) -> bool:
    """Whether the header's last line titles more cells than the rows have `filled`."""
    titled = titled_width(header, delimiter)
    return (
        titled > filled == sum(cells.to_number(cell) is not None for cell in rows[0])
        and (len(rows[0]) == titled or begins_with_time(header[-1]))
        and (delimiter != "\t" or len(set(map(len, rows))) == 1)
        and len(find_titles(header, titled, delimiter)[0]) == titled
    )


def _decimal_commas(rows: Sequence[str], titles: str) -> bool:
    """Under the titles "time,acceleration", the row "3,25" is two numbers."""
    titled = "," in titles.strip(BLANK)
    paired = all(re.fullmatch(r"-?\d+,-?\d+", row.strip()) for row in rows)
    if titled and paired and begins_with_time(titles):
        return False
    return cells.has_decimal_commas(rows, titled)
