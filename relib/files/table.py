"""Cutting a table's body into columns. A long one is parsed once, a block at a time."""

import math
import re
from array import array
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import COMMENT, is_like_number, is_number, split, to_number
from relib.files.layout import Layout, find_delimiter
from relib.files.text import BLANK, CLIP, Line, Text

_END = re.compile(r"(?i)\W{0,80}(?:end|eof)\b")
_CLOCK = re.compile(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d{1,9})?) ?(?:Z|[-+]\d\d:?\d\d)?$")


def columns(layout: Layout, numbers: Sequence[int], lines: Sequence[str]) -> list[list[str]]:
    """The cells of these `lines`, by column. A row whose cells may have shifted is refused."""
    width, delimiter = len(layout.titles), layout.delimiter
    cells: list[str] = []
    for number, line in zip(numbers, lines, strict=True):
        row = split(line, delimiter)
        if len(row) != width:
            has_more = any(map(is_number, row[width : width + 1]))
            has_hole = delimiter == " " and 1 < len(row) <= layout.keys[-1]
            if (has_more or has_hole) and any(map(is_like_number, row[:2])):
                raise ModelError(f"line {number} has {len(row)} cells where others have {width}")
            row = (row + [""] * width)[:width]
        cells += row
    return [cells[i::width] for i in range(width)]


def read_columns(
    text: Text, start: int, layout: Layout, wanted: list[int]
) -> tuple[list[Array], int]:
    """The `wanted` columns from line `start` on, and the last line."""
    parsed = [array("d") for _ in wanted]
    for numbers, lines in _batches(text, start):
        found = columns(layout, numbers, lines)
        for i, values in zip(wanted, parsed, strict=True):
            cells = list(map(in_seconds, found[i])) if ":" in found[i][0] else found[i]
            values.frombytes(_to_array(numbers, cells).tobytes())
    if len(split(lines[-1], layout.delimiter)) <= layout.keys[-1]:
        raise ModelError(f"line {numbers[-1]}: a value is missing, or the file is cut short")
    return [np.frombuffer(values) for values in parsed], numbers[-1]


def read_run(text: Text, start: int, first: Sequence[Line], even_rows: bool) -> tuple[Array, int]:
    """Every number from line `start` on, in reading order, and the last line that has one.

    With `even_rows`, only the last row may differ in length from the `first`.
    """
    delimiter, values = find_delimiter(first) or " ", array("d")
    numbers, width, odd = [start - 1], 0, []
    for numbers, lines in _batches(text, start):
        rows = [list(filter(None, split(line, delimiter))) for line in lines]
        places = [number for number, row in zip(numbers, rows, strict=True) for _ in row]
        values.frombytes(_to_array(places, list(chain.from_iterable(rows))).tobytes())
        width = width or len(rows[0])
        odd += [(numbers[i], len(row)) for i, row in enumerate(rows) if len(row) != width][:1]
    if even_rows and odd and odd[0][0] != numbers[-1] and len(first[0].text) < CLIP:
        line, count = odd[0]
        raise ModelError(f"line {line} has {count} value(s) where line {start} has {width}")
    return np.frombuffer(values), numbers[-1]


def line_of(text: Text, start: int, row: int) -> int:
    """The line that holds a row, for a message. Rows are counted from 0 at line `start`."""
    lines = chain.from_iterable(numbers for numbers, _ in _batches(text, start))
    return next(islice(lines, row, None))


def in_seconds(cell: str) -> str:
    """A cell that ends with a time of day, as seconds since midnight. Any other stays as it is."""
    if found := _CLOCK.search(cell[-40:]):
        return f"{3600 * int(found[1]) + 60 * int(found[2]) + (to_number(found[3]) or 0):.9f}"
    return cell


def _batches(text: Text, start: int) -> Iterator[tuple[list[int], list[str]]]:
    """Line numbers and rows from line `start` on, less blanks, comments and a closing "END"."""
    for first, lines, last in text.blocks():
        if last and _is_cut_in_a_number(lines):
            raise ModelError(f"line {first + len(lines) - 1} is cut short inside a number")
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


def _to_array(numbers: Sequence[int], cells: Sequence[str]) -> Array:
    """Cells with no thousands marks as numbers, or an error with the line of the first bad one."""
    text = "\n".join(cells)
    if "," in text and ("." in text or not re.search(r"\b0,|\d{4},|,(?!\d{3}\b)", text)):
        line, cell = next(pair for pair in zip(numbers, cells, strict=True) if "," in pair[1])
        raise ModelError(f"line {line}: the comma in {cell[:40]!r} may be a thousands separator")
    with suppress(ValueError):
        pointed = text.replace(",", ".").lower().replace("d", "e").replace("_", "?")
        values = np.array(pointed.split("\n"), dtype=float)
        if np.isfinite(values).all():
            return values
    at = next(i for i, x in enumerate(map(to_number, cells)) if x is None or not math.isfinite(x))
    if not cells[at]:
        raise ModelError(f"line {numbers[at]}: a value is missing, or the file is cut short")
    advice = "if the line is a remark or a header, put # before it"
    raise ModelError(f"line {numbers[at]}: {cells[at][:40]!r} is not a finite number; {advice}")


def _is_cut_in_a_number(lines: Sequence[str]) -> bool:
    """Whether the last line, which has no line end, breaks a fixed format of those above it."""
    *above, last = [line[-999:] for line in lines[-4:]]
    if len(above) < 2 or not re.fullmatch(r"\s*[-+.\d].*[-+.\deE]", last):
        return False
    *exponents, last_exponent = [re.search(r"[eE][-+]\d\d\s*$", line) for line in (*above, last)]
    ends = [[cell.end() for cell in re.finditer(r"\S+", line)] for line in above]
    is_fixed = len(ends[0]) > 3 and "  " in above[0] and ends.count(ends[0]) == len(ends)
    return (all(exponents) and not last_exponent) or (is_fixed and len(last) not in ends[0])
