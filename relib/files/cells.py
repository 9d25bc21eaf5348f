"""How a line is cut into cells, and how numbers are written in them."""

import csv
import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.text import BLANK, UnknownLayout

NUMBER = r"(?:\d{1,20}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:[eE][-+]?\d{1,3})?"

# A spreadsheet's error value starts like a comment, but stands where a number should be.
MISSING = r"(?:#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)|N/?A$|null$|none$|-$)"
COMMENT = re.compile(rf"(?!{MISSING})(?:[#%!*]|//|```)")

REMARK = re.compile(r"[ \t]#[ \t].*")
_QUOTED_COMMA = re.compile(r"[\"'] {0,20}, {0,20}[\"']?|, {0,20}[\"']")
# Fixed-width numbers run together when a minus sign fills the gap.
_RUN_TOGETHER = re.compile(r"-(?<=\d-)(?=[\d.])")
_SEPARATORS = str.maketrans(",;\"'|", "     ")
_CLOCK = re.compile(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d{1,9})?) ?(?:Z|[-+]\d\d:?\d\d)?$")


def to_number(token: str) -> float | None:
    """The value of a number written with a point or a decimal comma; None for other text."""
    try:
        return float(token.replace(",", ".").lower().replace("d", "e").replace("_", "?"))
    except ValueError:
        return None


def clock_seconds(cell: str) -> float | None:
    """Seconds since midnight, for a cell that ends with a time of day."""
    found = _CLOCK.search(cell[-40:])
    if not found:
        return None
    return round(3600 * int(found[1]) + 60 * int(found[2]) + float(found[3].replace(",", ".")), 9)


def fields(line: str) -> list[float | None]:
    """A line cut at every possible separator, with None for each piece that is no number."""
    tokens = re.split(r"\s#", line.strip(BLANK))[0].translate(_SEPARATORS).split()
    parts = _RUN_TOGETHER.sub(" -", " ".join(tokens)).split()
    if all("." in part for part in parts) and (len(parts) > 2 or "e" in line.lower()):
        tokens = parts  # neither a date nor a range
    return [to_number(token) for token in tokens] or [None]


def split(line: str, delimiter: str | None) -> list[str]:
    """A line's cells. A delimiter of None stands for any run of blanks."""
    if delimiter and '"' in line:
        reader = csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True)
        return [cell.strip() for cell in next(reader)]
    return [cell.strip(" \t'\"") for cell in line.split(delimiter)]


def delimiter_of(rows: Sequence[str], commas: bool) -> str | None:
    """The character that parts the cells of most rows; None for blanks."""
    for each in ";\t|," if commas else ";\t|":
        if 2 * sum(each in row for row in rows) > len(rows):
            # In "0,02 1,25 checked" the commas part nothing.
            spaced = (
                re.match(r"[-+]?[\d,]+(?:[eE][-+]?\d+)? +[-+\d]", row.strip()) for row in rows
            )
            if each != "," or not all(found and ", " not in found[0] for found in spaced):
                return each
    return None


def has_decimal_commas(rows: Sequence[str], titled: bool) -> bool:
    """Whether the commas in these rows mark decimals. `titled`: commas part the column titles."""
    text = _unquoted([row[:5000] for row in rows])
    if "," not in text:
        return "." not in text
    if re.search(r",[\s\-+.]", text):
        return False
    separated = re.search(r"[;|]|\d[\"']?[ \t]+(?:[\"'] *)?[-+\d]", text)
    if "." in text:
        if separated and re.search(r"\d,\d{3}\.|\.\d{3},\d+(?![\d.])", text):
            raise ModelError(
                "the numbers mix points and commas; save them without thousands separators"
            )
        return False
    lines = text.split("\n")
    if not separated and all(line.count(",") == 1 for line in lines):
        # "3,25" is one number or two. A time column would rise evenly.
        firsts = [to_number(line.split(",")[0]) or 0 for line in lines]
        if len(set(np.diff(firsts))) == 1 and firsts[1] > firsts[0]:
            if titled:
                return False
            raise ModelError(
                f"{lines[0]!r} may be one number or two; add column titles, or use points"
            )
    elif re.search(r",\d{3}\b", text) and not re.search(r"\b0,|\d{4},|,(?!\d{3}\b)", text):
        raise ModelError("the commas may mark decimals or thousands; save the numbers with points")
    return bool(separated) or max(line.count(",") for line in lines) <= 1


def spaced(rows: Sequence[str], decimal_comma: bool) -> str:
    """Rows of numbers as one text, with decimal points, and only blanks between the numbers."""
    body = _unquoted(rows)
    body = (body.replace(",", ".") if decimal_comma else body).translate(_SEPARATORS)
    return _RUN_TOGETHER.sub(" -", body) if "." in body else body


def numbers(
    line_numbers: Sequence[int], rows: Sequence[str], decimal_comma: bool
) -> tuple[Array, list[int]]:
    """The rows' numbers and how many each row has, or an error that names the first bad one."""
    plain = spaced(rows, decimal_comma)
    with suppress(ValueError):
        values = np.array(plain.lower().replace("d", "e").replace("_", "?").split(), dtype=float)
        if np.isfinite(values).all():
            return values, list(map(len, map(str.split, plain.split("\n"))))
    for number, row in zip(line_numbers, plain.split("\n"), strict=True):
        tokens = row.split()
        bad = [t for t in tokens if (value := to_number(t)) is None or not math.isfinite(value)]
        if len(bad) > 2:
            raise UnknownLayout(
                f"line {number}: the text {row.strip()[:60]!r} stands among the numbers; if it is "
                "a remark, put # before it"
            )
        if bad:
            raise ModelError(f"line {number}: {bad[0][:40]!r} is not a finite number")
    raise ModelError("the data are not numbers")


def _unquoted(rows: Sequence[str]) -> str:
    """The rows as one text, less closing remarks, and with ";" for a comma between quotes."""
    body = "\n".join([row.strip(BLANK) for row in rows])
    if "#" in body:
        body = REMARK.sub("", body)
    return _QUOTED_COMMA.sub(";", body) if '"' in body or "'" in body else body
