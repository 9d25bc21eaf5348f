"""Where a plain table's header ends and its data begin."""

import re
from collections.abc import Sequence
from itertools import takewhile
from statistics import median

from relib._types import Array
from relib.errors import ModelError
from relib.seismic.records.contents import WHAT_IS_READ
from relib.seismic.records.rows import (
    COMMENT,
    MISSING,
    NUMBER,
    batches,
    fields,
    has_decimal_commas,
    numbers,
    sample,
    to_number,
)
from relib.seismic.records.statements import quantity_titled
from relib.seismic.records.text import BLANK, MAX_HEADER_LINES, Line, Text
from relib.seismic.records.times import begin_with_times
from relib.seismic.records.titles import begins_with_time, cells

_Fields = Sequence[float | None]
_SETTING = re.compile(r"(?i)[=:]|\b(?:dt|npts|points|step|sampl\w{1,9})\b|点数|間隔|间隔|刻み|步长")


def first_row(head: Sequence[Line]) -> int:
    """The index in `head` of the first row of numbers."""
    lines = [line.text.strip(BLANK) for line in head]
    rows = [fields(line[:2000])[: -1 if line[2000:] else None] or [None] for line in lines]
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
        if not all(shape) and rows[i + 3 :] and not COMMENT.match(lines[i]) and all(alike):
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
    raise ModelError(
        f"no row of numbers was found in the first {MAX_HEADER_LINES} lines. {WHAT_IS_READ}"
    )


def count_line(text: Text, start: int, wrapped: bool) -> tuple[int, set[float]]:
    """Skip an opening "count" or "count, step", known by the count being right.

    Returns the line where the samples start, and the step if there is one.
    """
    rows = sample(text, start)
    if len(rows) < 3 or any(None in fields(row.text) for row in rows[:3]):
        return start, set()
    clean = [row.text for row in rows[1:] if None not in fields(row.text)]
    decimal_comma = has_decimal_commas(clean, titled=True)
    first, second, third = (
        numbers([row.number], [row.text], decimal_comma and "." not in row.text.split("#")[0])[0]
        for row in rows[:3]
    )
    openings = [(first.tolist(), rows[1].number)]
    if len(first) == len(second) == 1 and any(map(_is_round_step, [*first, *second])):
        openings.append(([*first, *second], rows[2].number))  # they have a line each
    odd_width = len(first) != len(second) == len(third) or len(first) == len(second) < len(third)

    doubt = ""
    for values, after in openings:
        count = max(values) if len(values) < 3 else values[0]
        steps = {float(value) for value in values if 0 < value < 1 and len(values) == 2}
        # In a row as wide as the data, a count must stand out from them.
        stands_out = (
            steps and count > second[0] * (len(first) > 1)
            if len(values) > 1
            else not _among_whole_numbers(count, clean)
        )
        if count < 2 or count % 1 or not (odd_width or stands_out):
            continue
        found = sum(len(batch[0]) for batch in batches(text, after))
        if wrapped or (count != found and len(third) > 2):
            found = sum(len(numbers(*batch, decimal_comma)[0]) for batch in batches(text, after))
        if count == found:
            return after, steps
        doubt = f"a count of {count:.0f}, but {found} samples follow"
    over_times = len(first) == len(second) == 2 and first[0] >= 10 > third[0] > second[0] >= 0
    if doubt and (odd_width or (over_times and begin_with_times(rows[1:]))):
        raise ModelError(
            f"line {start} looks like a header with {doubt}; the file may be cut short. If it is "
            f"whole, delete that line, and pass dt if it is asked for. {WHAT_IS_READ}"
        )
    return start, set()


def refuse_doubtful_first_value(rows: Sequence[Line], values: Array, dt: float | None) -> None:
    """Refuse a lone column whose first value is more like a count or a step than a sample."""
    written = [row.text.strip(BLANK).replace(",", ".") for row in rows[:20]]
    first, rest = values[0], values[1:]
    peak = max(rest.max(), -rest.min())
    decimals = [len(each.partition(".")[2]) for each in written]
    stands_out = first > 3 * abs(rest[0]) and (
        first > 5 * peak > 0
        or (not decimals[0] and (all(decimals[1:]) or (any(decimals) and first > peak)))
    )
    near_count = not decimals[0] and all(decimals[1:]) and abs(first - len(rest)) <= 2
    if first >= 10 and first % 1 == 0 and (stands_out or near_count):
        what = f"a count, though {len(rest)} values follow"
    elif first == dt and len(rest) > 5 and decimals[0] < median(decimals[1:]):
        what = "the time step"
    else:
        return
    raise ModelError(
        f"line {rows[0].number}: {written[0]} may be a header that gives {what}; if it is, delete "
        "it or put # before it, and if it is a sample, pass column=1"
    )


def _is_round_step(value: float) -> bool:
    return 1e-4 <= value <= 0.1 and abs(1 / value - round(1 / value)) < 1e-9


def _among_whole_numbers(value: float, rows: Sequence[str]) -> bool:
    others = [to_number(row.strip(BLANK)) or 0 for row in rows]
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
        titles, found = cells(above, delimiter), cells(line, delimiter)
        if len(titles) == len(found) > 1 and to_number(found[0]) is not None:
            return not _SETTING.search(above) and all(to_number(each) is None for each in titles)
    step = (below[0][0] or 0) - (row[0] or 0)
    return count > 1 and count == _leading(below[0]) and 0 <= step <= 1


def _heads_titles(line: str, below: str, index: int) -> bool:
    """Whether a line of numbers above a line of words is a year or a date in the header."""
    if re.match(MISSING, below):
        return False
    titled = begins_with_time(below) or (index < 3 and quantity_titled(below) == "acceleration")
    return bool(re.fullmatch(r"\d{4}", line) or (index < 20 and titled))


def _is_damaged(line: str, row: _Fields, next_row: _Fields) -> bool:
    """Whether the line above the clean data is a spoilt row, which must not pass for a title."""
    if re.match(rf"(?i){MISSING}|(?:about|approx\.?|ca\.|[~<>≈]) ?-?{NUMBER}$", line):
        return True
    if _SETTING.search(line) or COMMENT.match(line):
        return False
    if row[0] is not None:
        return len(row) <= len(next_row)
    lost_time = len(next_row) == 2 and next_row[0] != 0 and len(row) <= 3
    return lost_time and row[-1] is not None and not begins_with_time(line)
