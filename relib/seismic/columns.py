"""A record saved as one or two columns of text or CSV."""

import re
from collections.abc import Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.seismic.text import numbers, to_number

MAX_HEADER_LINES = 1000

_BLANK = " \t,;\"'|"
# A spreadsheet's error value starts like a comment, but stands where a number should be.
_MISSING = r"(?:#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)|N/?A$|null$|none$|-$)"
_COMMENT = re.compile(rf"(?!{_MISSING})(?:[#%!*]|//)")


def split_columns(lines: Sequence[str]) -> tuple[list[str], Array, list[int]]:
    """The header's lines, the data with one or two columns, and the line number of each row."""
    stripped = [line.strip(_BLANK) for line in lines]
    filled = [i for i, line in enumerate(stripped) if line]
    start = _first_data_row([stripped[i] for i in filled[: MAX_HEADER_LINES + 2]])
    header = [lines[i] for i in filled[:start]]
    rows = [
        i for i in filled[start:] if stripped[i][0].isdigit() or not _COMMENT.match(stripped[i])
    ]
    line_numbers = [i + 1 for i in rows]

    body = _with_points_and_blanks("\n".join([stripped[i] for i in rows]), header).split("\n")
    values = numbers(body, line_numbers)
    widths = np.array([len(row.split()) for row in body])
    if widths[0] > 2:
        raise ModelError(
            f"line {line_numbers[0]} has {widths[0]} columns; keep only the acceleration, or the "
            "time and then the acceleration"
        )
    for i in np.flatnonzero(widths != widths[0]):
        raise ModelError(
            f"line {line_numbers[i]} has {widths[i]} value(s) where line {line_numbers[0]} has "
            f"{widths[0]}: a value is missing, or the file is cut short"
        )
    data = values.reshape(-1, widths[0])
    time_last = header and re.search(r"(?i)^\W*acc.*[,;\t ]\W*time\b", header[-1])
    return header, data[:, ::-1] if time_last else data, line_numbers


def time_step(times: Array, line_numbers: Sequence[int]) -> float:
    """The even step of a time column, allowing for the rounding of its printed digits."""
    steps = np.diff(times)
    usual = float(np.quantile(steps, 0.5, method="lower"))
    printed = (
        10.0**-d for d in range(10) if np.allclose(times, times.round(d), rtol=0, atol=1e-11)
    )
    rounding = next(printed, 0)
    slack = max(0.01 * usual, 1.01 * rounding if rounding < usual / 2.5 else 0)
    uneven = (abs(steps - usual) > slack) | (steps <= 0)
    if not uneven.any():  # small changes of step may still add up
        uneven = abs(times - np.linspace(times[0], times[-1], len(times)))[1:] > 2 * slack
    if uneven.any():
        i = int(uneven.argmax())
        raise ModelError(
            f"line {line_numbers[i + 1]}: the time goes from {times[i]:g} to {times[i + 1]:g}, but "
            f"the usual step is {usual:g}; the steps are uneven or there is a gap"
        )
    return float(f"{(times[-1] - times[0]) / len(steps):.12g}")


def _first_data_row(lines: Sequence[str]) -> int:
    rows = [
        [to_number(field) for field in re.split(r"[\s,;\"'|]+", re.split(r"\s#", line)[0].strip())]
        for line in lines
    ]
    for i, row in enumerate(rows[:MAX_HEADER_LINES]):
        title_follows = (
            i + 1 < len(rows) and rows[i + 1][0] is None and not re.match(_MISSING, lines[i + 1])
        )
        if None in row or (title_follows and re.fullmatch(r"\d{4}", lines[i])):  # text, or a year
            continue
        return i - 1 if i and _is_damaged(lines[i - 1], rows[i - 1], row) else i
    for i, row in enumerate(rows[:MAX_HEADER_LINES]):
        if row[0] is not None:
            return i  # not clean either, but the error will name what is wrong with it
    raise ModelError(f"no row of numbers was found in the first {MAX_HEADER_LINES} lines")


def _is_damaged(line: str, fields: list[float | None], next_row: list[float | None]) -> bool:
    """Whether the line above the clean data is a spoilt row, which must not pass for a title."""
    if re.match(_MISSING, line, re.IGNORECASE):
        return True
    if fields[0] is not None:
        return len(fields) <= len(next_row)
    setting = _COMMENT.match(line) or re.search(
        r"(?i)[=:]|\b(dt|npts|points|step|sampl\w+)\b", line
    )
    lost_time = len(next_row) == 2 and next_row[0] != 0 and len(fields) <= 3
    return lost_time and fields[-1] is not None and not setting


def _with_points_and_blanks(body: str, header: Sequence[str]) -> str:
    """Rewrite the data with decimal points, and blanks between the columns."""
    if "#" in body:
        body = re.sub(r"(?<=\d)[ \t]+#[ \t].*", "", body)  # a remark after the numbers
    body = re.sub(r"[\"'] *, *[\"']?|, *[\"']", ";", body) if '"' in body or "'" in body else body
    sample = body[:20_000]
    if "," in body and not re.search(r",[\s\-+.]", sample) and _commas_are_decimal(sample, header):
        body = body.replace(",", ".")
    return body.translate(str.maketrans(",;\"'|", "     "))


def _commas_are_decimal(sample: str, header: Sequence[str]) -> bool:
    separated = re.search(r"[;|]|\d[ \t]+[-+\d]", sample)
    if "." in sample:
        if separated:
            raise ModelError(
                "the numbers mix points and commas; save them without thousands separators"
            )
        return False
    rows = sample.split("\n")[:-1] or [sample]
    if not separated and all(row.count(",") == 1 for row in rows):
        # "3,25" is one number or two. A time column would rise evenly.
        firsts = [to_number(row.split(",")[0]) or 0 for row in rows]
        if len(set(np.diff(firsts))) == 1 and firsts[1] > firsts[0]:
            if header and "," in header[-1].strip(_BLANK):
                return False
            raise ModelError(
                f"{rows[0]!r} may be one number or two; add column titles, or use points"
            )
    elif re.search(r",\d{3}\b", sample) and not re.search(r"\b0,|\d{4},|,(?!\d{3}\b)", sample):
        raise ModelError("the commas may mark decimals or thousands; save the numbers with points")
    return bool(separated) or max(row.count(",") for row in rows) <= 1
