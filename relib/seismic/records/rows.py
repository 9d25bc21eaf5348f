"""From lines of text to numbers."""

import math
import re
from array import array
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.seismic.records.contents import WHAT_IS_READ
from relib.seismic.records.text import BLANK, SAMPLE_ROWS, Line, Text

NUMBER = r"(?:\d{1,20}(?:[.,]\d{0,30})?|[.,]\d{1,30})(?:[eE][-+]?\d{1,3})?"

# A spreadsheet's error value starts like a comment, but stands where a number should be.
MISSING = r"(?:#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)|N/?A$|null$|none$|-$)"
COMMENT = re.compile(rf"(?!{MISSING})(?:[#%!*]|//|```)")

_END = re.compile(r"(?i)\W{0,80}(?:end|eof)\b")
REMARK = re.compile(r"[ \t]#[ \t].*")
_QUOTED_COMMA = re.compile(r"[\"'] {0,20}, {0,20}[\"']?|, {0,20}[\"']")
# Fixed-width numbers run together when a minus sign fills the gap.
_RUN_TOGETHER = re.compile(r"-(?<=\d-)(?=[\d.])")
_SEPARATORS = str.maketrans(",;\"'|", "     ")


def to_number(token: str) -> float | None:
    """The value of a number written with a point or a decimal comma; None for other text."""
    try:
        return float(token.replace(",", ".").lower().replace("d", "e").replace("_", "?"))
    except ValueError:
        return None


def fields(line: str) -> list[float | None]:
    """A line cut at every possible separator, with None for each piece that is no number."""
    tokens = re.split(r"\s#", line.strip(BLANK))[0].translate(_SEPARATORS).split()
    parts = _RUN_TOGETHER.sub(" -", " ".join(tokens)).split()
    if all("." in part for part in parts) and (len(parts) > 2 or "e" in line.lower()):
        tokens = parts  # neither a date nor a range
    return [to_number(token) for token in tokens] or [None]


def sample(text: Text, start: int) -> list[Line]:
    """The first rows of data from line `start` on."""
    rows = (line for line in text.head if line.number >= start)
    return [row for row in rows if not COMMENT.match(row.text.strip(BLANK))][:SAMPLE_ROWS]


def batches(text: Text, start: int) -> Iterator[tuple[list[int], list[str]]]:
    """Line numbers and rows from line `start` on, less blanks, comments and a closing "END"."""
    for first, lines, last in text.blocks():
        if last:
            _refuse_cut_number(lines, first + len(lines) - 1)
        skip = max(start - first, 0)
        kept = [
            i
            for i, line in enumerate(lines[skip:], skip)
            if (bare := line.strip(BLANK)) and (bare[0] in "-0123456789" or not COMMENT.match(bare))
        ]
        if last and kept and _END.match(lines[kept[-1]]):
            kept.pop()
        if kept:
            yield [first + i for i in kept], [lines[i] for i in kept]


def numbers(
    line_numbers: Sequence[int], rows: Sequence[str], decimal_comma: bool
) -> tuple[Array, list[int]]:
    """The rows' numbers and how many each row has, or an error that names the first bad one."""
    body = _unquoted(rows)
    body = (body.replace(",", ".") if decimal_comma else body).translate(_SEPARATORS)
    plain = _RUN_TOGETHER.sub(" -", body) if "." in body else body
    with suppress(ValueError):
        values = np.array(plain.lower().replace("d", "e").replace("_", "?").split(), dtype=float)
        if np.isfinite(values).all():
            return values, list(map(len, map(str.split, plain.split("\n"))))
    for number, row in zip(line_numbers, plain.split("\n"), strict=True):
        tokens = row.split()
        bad = [t for t in tokens if (value := to_number(t)) is None or not math.isfinite(value)]
        if len(bad) > 2:
            raise ModelError(
                f"line {number}: the text {row.strip()[:60]!r} stands among the numbers; if it is "
                f"a remark, put # before it. {WHAT_IS_READ}"
            )
        if bad:
            raise ModelError(f"line {number}: {bad[0][:40]!r} is not a finite number")
    raise ModelError("the data are not numbers")


def run_of_numbers(text: Text, start: int, even_rows: bool = False) -> tuple[Array, int]:
    """Every number from line `start` on, in reading order, and the last line that has one.

    With `even_rows`, only the last row may be shorter than the first.
    """
    first_rows = [row.text for row in sample(text, start)]
    decimal_comma = has_decimal_commas(first_rows, titled=True)
    even_rows = even_rows and len(first_rows) > 1 and len(first_rows[0]) < 10_000
    values, last, width, odd = array("d"), start - 1, 0, None
    for line_numbers, rows in batches(text, start):
        found, widths = numbers(line_numbers, rows, decimal_comma)
        values.frombytes(found.tobytes())
        last, width = line_numbers[-1], width or widths[0]
        if even_rows and not odd and set(widths) != {width}:
            odd = next(row for row in zip(line_numbers, widths, strict=True) if row[1] != width)
        if odd and (odd[0] != last or odd[1] > width):
            raise ModelError(
                f"line {odd[0]} has {odd[1]} value(s) where line {start} has {width}: a value is "
                f"missing, or some of the numbers are a header. {WHAT_IS_READ}"
            )
    return np.frombuffer(values), last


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


def _unquoted(rows: Sequence[str]) -> str:
    """The rows as one text, less closing remarks, and with ";" for a comma between quotes."""
    body = "\n".join([row.strip(BLANK) for row in rows])
    if "#" in body:
        body = REMARK.sub("", body)
    return _QUOTED_COMMA.sub(";", body) if '"' in body or "'" in body else body


def _refuse_cut_number(lines: Sequence[str], number: int) -> None:
    """Catch a file that stops inside its last number, where all the others have one format."""
    last = re.split(r"[\s;,]", lines[-1][-99:])[-1]  # empty if the file ends with a line break
    earlier = [
        re.split(r"[\s;,]+", line.strip()[-99:])[-1] for line in lines[-5:-1] if line.strip()
    ]
    one_width = len(earlier) > 1 and len({len(token.lstrip("+-")) for token in earlier}) == 1
    whole = [bool(re.search(r"[eE][-+]\d\d$", token)) for token in (last, *earlier)]
    in_data = lines[-1].strip(BLANK)[:1] in "+-.0123456789"
    if last and in_data and one_width and all(whole[1:]) and not whole[0]:
        raise ModelError(f"line {number}: the file is cut short inside the number {last!r}")
