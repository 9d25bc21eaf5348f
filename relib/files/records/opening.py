"""Where a plain table's header ends and its data begin."""

import re
from collections.abc import Sequence
from itertools import takewhile
from statistics import median
from typing import NamedTuple

from relib._types import Array
from relib.errors import ModelError
from relib.files import cells
from relib.files.records.statements import quantity_titled
from relib.files.records.times import begin_with_times
from relib.files.records.titles import begins_with_time
from relib.files.text import BLANK, Line, UnknownLayout

MAX_HEADER_LINES = 1000  # several times the longest header of any agency
MAX_BARE_LINES = 6  # a header of bare numbers gives a few of: count, step, duration, peak, scale
_Fields = Sequence[float | None]
_SETTING = re.compile(r"(?i)[=:]|\b(?:dt|npts|points|step|sampl\w{1,9})\b|点数|間隔|间隔|刻み|步长")


class Count(NamedTuple):
    """The first bare numbers, read as "count" or "count, step". They are that if it is right."""

    points: float
    steps: set[float]
    skip: int  # how many of the values parsed belong to it
    line: int | None = None  # given if they cannot be samples, so that it must be right


def first_row(head: Sequence[Line]) -> int:
    """The index in `head` of the first row of numbers."""
    lines = [line.text.strip(BLANK) for line in head]
    rows = [cells.fields(line[:2000])[: -1 if line[2000:] else None] or [None] for line in lines]
    for i, row in enumerate(rows[:MAX_HEADER_LINES]):
        below = rows[i + 1 : i + 6]
        if None in row:
            if _has_remark(row, below, lines[i], lines[i - 1] if i else ""):
                return i
        elif not (below and below[0][0] is None and _heads_titles(lines[i], lines[i + 1], i)):
            return i - 1 if i and _is_damaged(lines[i - 1], rows[i - 1], row) else i
    for i, row in enumerate(rows[:MAX_HEADER_LINES]):
        # Rows that begin with a name or a date have numbers in the same places to the end.
        shape = [value is None for value in row]
        alike = ([value is None for value in other] == shape for other in rows[i + 1 :])
        if not all(shape) and rows[i + 3 :] and not cells.COMMENT.match(lines[i]) and all(alike):
            if (
                i == 0
                or all(value is None for value in rows[i - 1])
                or _SETTING.search(lines[i - 1])
            ):
                return i
            break
    for i, row in enumerate(rows[:MAX_HEADER_LINES]):
        if row[0] is not None and row.count(None) < 2:
            return i  # not clean either, but the error will name what is wrong with it
    raise UnknownLayout(f"no row of numbers was found in the first {MAX_HEADER_LINES} lines")


def find_counts(rows: Sequence[Line], wrapped: bool) -> tuple[list[Count], int]:
    """The counts that the first rows may give, and the line from which the body is parsed."""
    if len(rows) < 3 or any(None in cells.fields(row.text) for row in rows[:3]):
        return [], rows[0].number
    clean = [row.text for row in rows[1:] if None not in cells.fields(row.text)]
    decimal_comma = cells.has_decimal_commas(clean, titled=True)
    pointed = ["." in row.text.split("#")[0] for row in rows[:3]]
    first, second, third = (
        cells.numbers([row.number], [row.text], decimal_comma and not point)[0].tolist()
        for row, point in zip(rows, pointed, strict=False)
    )
    readings = [(first, 1)]  # the numbers, and how many lines they fill
    if len(first) == len(second) == 1 and any(map(_is_round_step, first + second)):
        readings.append((first + second, 2))
    odd_width = len(first) != len(second) == len(third) or len(first) == len(second) < len(third)
    over_times = len(first) == len(second) == 2 and first[0] >= 10 > third[0] > second[0] >= 0
    unlike = (decimal_comma and pointed[0]) or (over_times and begin_with_times(rows[1:]))

    counts: list[Count] = []
    for values, lines in reversed(readings):
        points = max(values) if len(values) < 3 else values[0]
        steps = {value for value in values if 0 < value < 1 and len(values) == 2}
        if points < 2 or points % 1:
            continue
        if odd_width or (unlike and steps):
            return [Count(points, steps, 0, rows[0].number)], rows[lines].number
        # In a row as wide as the data, a count must stand out from them.
        if len(values) == 1:
            stands_out = not _among_whole_numbers(points, clean)
        else:
            stands_out = bool(steps) and (lines == 2 or points > second[0])
        if stands_out:
            counts.insert(0, Count(points, steps, len(values) if wrapped else lines))
    return counts, rows[0].number


def right_count(counts: Sequence[Count], parsed: int, width: int) -> Count | None:
    """The count that agrees with the `parsed` rows of `width` columns, if one does."""
    for count in counts:
        found = parsed - count.skip
        if count.points == found or (width > 2 and count.points == found * width):
            return count
        if count.line:
            raise UnknownLayout(
                f"line {count.line} looks like a header with a count of {count.points:.0f}, but "
                f"{found} samples follow; the file may be cut short. If it is whole, delete that "
                "line, and pass dt if it is asked for"
            )
    return None


def refuse_doubtful_first_values(rows: Sequence[Line], values: Array, dt: float | None) -> None:
    """Refuse a lone column that opens with something more like a count or a step than a sample."""
    written = [row.text.strip(BLANK).replace(",", ".") for row in rows[:20]]
    decimals = [len(each.partition(".")[2]) for each in written]
    most = max(1, min(MAX_BARE_LINES, len(written) // 3))
    for lines in range(1, most + 1):  # the length of the header that is tried
        rest, rest_decimals = values[lines:], decimals[lines:]
        peak = max(rest.max(), -rest.min())
        unlike = [values[i] > 0 and decimals[i] < median(rest_decimals) for i in range(lines)]
        for i, value in enumerate(values[:lines]):
            is_bare = not decimals[i] and all(rest_decimals)  # the only one with no decimals
            is_large = value > 5 * peak > 0 or (not decimals[i] and any(decimals) and value > peak)
            stands_out = value > 3 * abs(rest[0]) and (is_large or (is_bare and all(unlike[:i])))
            near_count = abs(value - len(rest)) <= 2 and (is_bare or value > peak)
            if value >= 10 and value % 1 == 0 and (stands_out or near_count):
                what = f"a count, though {len(rest)} values follow"
            elif dt and len(rest) > 5 and all(unlike[: i + 1]) and value == dt:
                what = "the time step"
            elif (
                dt and len(rest) > 5 and all(unlike[: i + 1]) and _is_duration(value, dt, len(rest))
            ):
                what = "the duration"
            else:
                continue
            raise ModelError(
                f"line {rows[i].number}: {written[i]} may be a header that gives {what}; if it is, "
                "delete it or put # before it, and if it is a sample, pass column=1"
            )


def refuse_count_in_first_row(rows: Sequence[Line], parsed: int) -> None:
    """Refuse rows of decimal numbers that open with the whole number of those that follow."""
    tokens = [cells.spaced([row.text], decimal_comma=False).split() for row in rows[:20]]
    rest = [token for row in tokens[MAX_BARE_LINES:] or tokens[1:] for token in row]
    if not rest or not all("." in token for token in rest):
        return
    for row, found in zip(rows, tokens[:MAX_BARE_LINES], strict=False):
        for token in found[:MAX_BARE_LINES]:
            if re.fullmatch("[0-9]{2,9}", token) and 0 <= parsed - int(token) <= MAX_BARE_LINES:
                raise ModelError(
                    f"line {row.number}: {token} may be a header that gives the count; if it is, "
                    f"put # before that line, and if it is a sample, write it as {token}.0"
                )


def _is_duration(value: float, dt: float, points: int) -> bool:
    return round(value / dt, 6) in (points - 1, points)


def _is_round_step(value: float) -> bool:
    return 1e-4 <= value <= 0.1 and abs(1 / value - round(1 / value)) < 1e-9


def _among_whole_numbers(value: float, rows: Sequence[str]) -> bool:
    others = [cells.to_number(row.strip(BLANK)) or 0 for row in rows]
    return all(other % 1 == 0 for other in others) and value <= 2 * max(map(abs, others))


def _leading(row: _Fields) -> int:
    return len(list(takewhile(lambda value: value is not None, row)))


def _has_remark(row: _Fields, below: Sequence[_Fields], line: str, above: str) -> bool:
    """Whether a line of numbers and then words is a row of data, and not a title."""
    count = _leading(row)
    if not count or not below or not all(map(_leading, below)):
        return False
    if len(below) > 2 and all(None in other for other in below):
        return True
    for delimiter in ";\t|,":
        titles, found = cells.split(above, delimiter), cells.split(line, delimiter)
        if len(titles) == len(found) > 1 and cells.to_number(found[0]) is not None:
            return not _SETTING.search(above) and all(
                cells.to_number(each) is None for each in titles
            )
    step = (below[0][0] or 0) - (row[0] or 0)
    return count > 1 and count == _leading(below[0]) and 0 <= step <= 1


def _heads_titles(line: str, below: str, index: int) -> bool:
    """Whether a line of numbers above a line of words is a year or a date in the header."""
    if re.match(cells.MISSING, below):
        return False
    titled = begins_with_time(below) or (index < 3 and quantity_titled(below) == "acceleration")
    return bool(re.fullmatch(r"\d{4}", line) or (index < 20 and titled))


def _is_damaged(line: str, row: _Fields, next_row: _Fields) -> bool:
    """Whether the line above the clean data is a spoilt row, which must not pass for a title."""
    if re.match(rf"(?i){cells.MISSING}|(?:about|approx\.?|ca\.|[~<>≈]) ?-?{cells.NUMBER}$", line):
        return True
    if _SETTING.search(line) or cells.COMMENT.match(line):
        return False
    if row[0] is not None:
        return len(row) <= len(next_row)
    lost_time = len(next_row) == 2 and next_row[0] != 0 and len(row) <= 3
    return lost_time and row[-1] is not None and not begins_with_time(line)
