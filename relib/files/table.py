"""Parsing a table's body, once and a block at a time: as columns, or as one run of numbers."""

import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files import cells
from relib.files.text import BLANK, CLIP, Line, Text, UnknownLayout

SAMPLE_ROWS = 200  # rows from which a layout is judged
_END = re.compile(r"(?i)\W{0,80}(?:end|eof)\b")


@dataclass(frozen=True)
class Layout:
    """A table's columns, indexed from 0.

    Rows of numbers alone are cut at any separator. Rows with remarks or empty cells are cut
    `by_cell`, at their one delimiter, so that each cell stays in its column.
    """

    start: int  # the first row's line
    titles: list[str]  # one for each column; empty where it has none
    first: list[list[str]]  # the cells of the first rows
    numeric: list[int]  # the columns that hold numbers
    decimal_comma: bool
    by_cell: bool = False
    delimiter: str | None = None  # None stands for any run of blanks
    clock: int | None = None  # the column of times of day, which are read as seconds

    @property
    def width(self) -> int:
        return len(self.titles)

    def name(self, i: int) -> str:
        return f"column {i + 1}" + (f" ({self.titles[i][:40]!r})" if self.titles[i] else "")


def sample(head: Sequence[Line], start: int) -> list[Line]:
    """The first rows of data from line `start` on."""
    rows = (line for line in head if line.number >= start)
    return [row for row in rows if not cells.COMMENT.match(row.text.strip(BLANK))][:SAMPLE_ROWS]


def read_columns(
    text: Text, layout: Layout, wanted: Sequence[int], advice: str
) -> tuple[list[Array], int]:
    """The `wanted` columns, and the last line. `advice` is given if wide rows are uneven."""
    for i in wanted:
        if layout.by_cell and not any(row[i] for row in layout.first):
            raise ModelError(f"{layout.name(i)} is empty")
    columns, last = [array("d") for _ in wanted], layout.start - 1
    width, places = (len(wanted), range(len(wanted))) if layout.by_cell else (layout.width, wanted)
    for line_numbers, rows in _batches(text, layout.start):
        if layout.by_cell:
            rows = list(_pick(line_numbers, rows, layout, wanted))
        values, widths = cells.numbers(line_numbers, rows, layout.decimal_comma)
        last = line_numbers[-1]
        if set(widths) != {width}:
            at = next(i for i, found in enumerate(widths) if found != width)
            raise ModelError(
                f"line {line_numbers[at]} has {widths[at]} value(s) where line {layout.start} has "
                f"{width}: a value is missing, or the file is cut short{advice * (width > 2)}"
            )
        for column, place in zip(columns, places, strict=True):
            column.frombytes(values[place::width].tobytes())
    return [np.frombuffer(column) for column in columns], last


def read_run(text: Text, start: int, first: Sequence[Line], even_rows: bool) -> tuple[Array, int]:
    """Every number from line `start` on, in reading order, and the last line that has one.

    With `even_rows`, only the last row may be shorter than the first.
    """
    decimal_comma = cells.has_decimal_commas([row.text for row in first], titled=True)
    even_rows = even_rows and len(first) > 1 and len(first[0].text) < CLIP
    values, last, width, odd = array("d"), start - 1, 0, None
    for line_numbers, rows in _batches(text, start):
        found, widths = cells.numbers(line_numbers, rows, decimal_comma)
        values.frombytes(found.tobytes())
        last, width = line_numbers[-1], width or widths[0]
        if even_rows and not odd and set(widths) != {width}:
            odd = next(row for row in zip(line_numbers, widths, strict=True) if row[1] != width)
        if odd and (odd[0] != last or odd[1] > width):
            raise UnknownLayout(
                f"line {odd[0]} has {odd[1]} value(s) where line {start} has {width}: a value is "
                "missing, or some of the numbers are a header"
            )
    return np.frombuffer(values), last


def line_of(text: Text, start: int, row: int) -> int:
    """The line that holds a row, for a message. Rows are counted from 0 at line `start`."""
    lines = chain.from_iterable(line_numbers for line_numbers, _ in _batches(text, start))
    return next(islice(lines, row, None))


def _batches(text: Text, start: int) -> Iterator[tuple[list[int], list[str]]]:
    """Line numbers and rows from line `start` on, less blanks, comments and a closing "END"."""
    for first, lines, last in text.blocks():
        if last:
            _refuse_cut_number(lines, first + len(lines) - 1)
        skip = max(start - first, 0)
        kept = [
            i
            for i, line in enumerate(lines[skip:], skip)
            if (bare := line.strip(BLANK))
            and (bare[0] in "-0123456789" or not cells.COMMENT.match(bare))
        ]
        if last and kept and _END.match(lines[kept[-1]]):
            kept.pop()
        if kept:
            yield [first + i for i in kept], [lines[i] for i in kept]


def _pick(
    line_numbers: list[int], lines: list[str], layout: Layout, wanted: Sequence[int]
) -> Iterator[str]:
    """The wanted cells of each row, parted by semicolons."""
    width, after = layout.width, max([*layout.numeric, *wanted]) + 1
    for number, line in zip(line_numbers, lines, strict=True):
        line = cells.REMARK.sub("", line) if "#" in line else line
        row = cells.split(line, layout.delimiter) if '"' in line else line.split(layout.delimiter)
        if len(row) > width and cells.to_number(row[after]) is not None:
            raise ModelError(f"line {number} has more values than line {layout.start}")
        kept = [row[i].strip() for i in wanted] if len(row) >= after else [""]
        if "" in kept:
            raise ModelError(f"line {number}: a value is missing, or the file is cut short")
        if wanted[0] == layout.clock and (seconds := cells.clock_seconds(kept[0])) is not None:
            kept[0] = str(seconds)
        yield ";".join(kept)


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
