"""A table's columns: telling them apart, choosing one, and loading it."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.seismic.records.contents import WHAT_IS_READ, Column
from relib.seismic.records.rows import (
    REMARK,
    batches,
    fields,
    has_decimal_commas,
    numbers,
    sample,
    to_number,
)
from relib.seismic.records.statements import quantity_titled
from relib.seismic.records.text import BLANK, Text
from relib.seismic.records.times import clock_seconds
from relib.seismic.records.titles import (
    begins_with_time,
    cells,
    find_titles,
    is_index,
    is_time,
    titled_width,
)


class Columns:
    """The columns from line `start` on, indexed from 0.

    Rows of numbers alone are cut at any separator. Rows with remarks or empty cells are cut at
    their one delimiter, so that each cell stays in its column.

    Attributes
    ----------
    titles : list of str
        One for each column, or none at all.
    prose : list of str
        The header's other lines.
    numeric : list of int
        The columns that hold numbers.
    clock : int or None
        The column of times of day, which are loaded as seconds.
    first : list of list of str
        The cells of the first rows.
    has_empty_cells : bool
        Whether a lone column would have a partner, to judge by its delimiters or its titles.
    """

    def __init__(self, text: Text, start: int, header: Sequence[str]) -> None:
        self._text, self._start = text, start
        rows = [REMARK.sub("", row.text) for row in sample(text, start)]
        if not rows:
            raise ModelError("there are no data under the header; the file is cut short")
        parsed = [fields(row) for row in rows]
        counts = [len(row) - row.count(None) for row in parsed]
        usual = Counter(counts).most_common(1)[0][0]
        clean = [row for row, found in zip(rows, parsed, strict=True) if None not in found]
        self._decimal_comma = _decimal_commas(clean, header[-1] if header else "")
        self._delimiter = _delimiter(rows, commas=not (clean and self._decimal_comma))
        width = numbers([start], clean[:1], self._decimal_comma)[1][0] if clean else 0
        titled = titled_width(header, self._delimiter) if self._delimiter else 0
        self.first = [cells(row, self._delimiter) for row in rows]
        self.has_empty_cells = begins_with_time(header[-1]) if header else not all(self.first[0])
        self.clock: int | None = None
        has_remarks = any(
            None in row and count >= usual for row, count in zip(parsed, counts, strict=True)
        )
        self._by_cell = has_remarks or (titled > width and self._fit_titles(header, titled, width))
        if self._by_cell:
            self._cut_into_cells(header, titled)
        else:
            self.width: int = width
            self.numeric: list[int] = list(range(width))
            self.titles, self.prose = find_titles(header, width)
            self.first = [self._tokens(row) for row in clean]

    def _fit_titles(self, header: Sequence[str], titled: int, filled: int) -> bool:
        """Whether the header's last line titles these cells, some of which are empty."""
        return (
            (len(self.first[0]) == titled or begins_with_time(header[-1]))
            and (self._delimiter != "\t" or len(set(map(len, self.first))) == 1)
            and len(find_titles(header, titled, self._delimiter)[0]) == titled
            and sum(to_number(cell) is not None for cell in self.first[0]) == filled
        )

    def _cut_into_cells(self, header: Sequence[str], titled: int) -> None:
        self.width = max(titled, Counter(map(len, self.first)).most_common(1)[0][0])
        self.titles, self.prose = find_titles(header, titled or self.width, self._delimiter)
        self.titles += [""] * (self.width - len(self.titles)) if self.titles else []
        self.first = [(row + [""] * self.width)[: self.width] for row in self.first]
        self.numeric = [
            i
            for i in range(self.width)
            if 2 * sum(to_number(row[i]) is not None for row in self.first) > len(self.first)
        ]
        for i in range(min(self.width, 3)):
            clock = [clock_seconds(row[i]) for row in self.first[:3]]
            if None not in clock and len(set(clock)) > 1:
                self.clock = i
        self._decimal_comma = has_decimal_commas(
            [";".join(row[i] for i in self.numeric) for row in self.first], titled=False
        )

    def title(self, i: int) -> str:
        return self.titles[i] if self.titles else ""

    def name(self, i: int) -> str:
        return f"column {i + 1}" + (f" ({self.title(i)[:40]!r})" if self.title(i) else "")

    def choose(self, column: Column, time: int | None) -> int:
        """The column that the caller names, or else the only one that can be the acceleration."""
        if column is not None:
            return self._named(column)
        others = [i for i in self.numeric if i != time]
        quantities = [quantity_titled(title) for title in self.titles]
        titled = [i for i, each in enumerate(quantities) if each == "acceleration" and i != time]
        if len(titled) == 1 and time is not None and is_time(self.title(time)):
            return titled[0]
        if len(others) > 1 and self.titles:
            others = [
                i
                for i in others
                if quantities[i] in (None, "acceleration") and not is_index(self.titles[i])
            ] or others[:1]
        if len(others) == 1:
            return others[0]
        if not others and time is None:
            raise ModelError(f"no column from line {self._start} on is of numbers. {WHAT_IS_READ}")
        if not others:
            raise ModelError("the acceleration column is empty: the rows hold only times")
        count = len(self.numeric) if len(self.numeric) < 500 else "hundreds of"
        raise ModelError(f"line {self._start} has {count} columns; {self.how_to_choose(others)}")

    def how_to_choose(self, among: Sequence[int]) -> str:
        if self.titles:
            listed = ", ".join(repr(self.titles[i][:40] or i + 1) for i in among[:12])
            return f"pass column= with one of {listed}, or with a position counted from 1"
        return (
            "pass column= with the acceleration's position, counted from 1, or wrapped=True if "
            f"each row holds successive samples. {WHAT_IS_READ}"
        )

    def load(self, wanted: Sequence[int]) -> list[Array]:
        for i in wanted:
            if self._by_cell and not any(row[i] for row in self.first):
                raise ModelError(f"{self.name(i)} is empty")
        loaded = [array("d") for _ in wanted]
        width, places = (len(wanted), range(len(wanted))) if self._by_cell else (self.width, wanted)
        for line_numbers, rows in batches(self._text, self._start):
            if self._by_cell:
                rows = self._pick(line_numbers, rows, wanted)
            values, widths = numbers(line_numbers, rows, self._decimal_comma)
            if set(widths) != {width}:
                at = next(i for i, found in enumerate(widths) if found != width)
                raise ModelError(
                    f"line {line_numbers[at]} has {widths[at]} value(s) where line {self._start} "
                    f"has {width}: a value is missing, or the file is cut short"
                    + ("; pass wrapped=True if rows hold successive samples" * (width > 2))
                )
            for kept, place in zip(loaded, places, strict=True):
                kept.frombytes(values[place::width].tobytes())
        if len(loaded[0]) < 2:
            raise ModelError(
                f"line {self._start} is the only row of data; a record needs at least two"
                + ("; pass wrapped=True if it holds all the samples" * (self.width > 1))
            )
        return [np.frombuffer(kept) for kept in loaded]

    def line_of(self, row: int) -> int:
        for line_numbers, _ in batches(self._text, self._start):
            if row < len(line_numbers):
                break
            row -= len(line_numbers)
        return line_numbers[row]

    def _tokens(self, row: str) -> list[str]:
        separators = r"[\s;\"'|]+" if self._decimal_comma else r"[\s,;\"'|]+"
        return re.split(separators, row.strip(BLANK))

    def _pick(self, line_numbers: list[int], lines: list[str], wanted: Sequence[int]) -> list[str]:
        """The wanted cells of each row, parted by semicolons."""
        after = max([*self.numeric, *wanted]) + 1
        picked = []
        for number, line in zip(line_numbers, lines, strict=True):
            line = REMARK.sub("", line) if "#" in line else line
            row = cells(line, self._delimiter) if '"' in line else line.split(self._delimiter)
            if len(row) > self.width and to_number(row[after]) is not None:
                raise ModelError(f"line {number} has more values than line {self._start}")
            kept = [row[i].strip() for i in wanted] if len(row) >= after else [""]
            if "" in kept:
                raise ModelError(f"line {number}: a value is missing, or the file is cut short")
            if wanted[0] == self.clock and (seconds := clock_seconds(kept[0])) is not None:
                kept[0] = str(seconds)
            picked.append(";".join(kept))
        return picked

    def _named(self, column: str | int) -> int:
        if isinstance(column, str):
            wanted = _plain(column)
            for form in (_plain, lambda title: _plain(re.split(r"[(\[]", title)[0])):
                found = [i for i, title in enumerate(self.titles) if form(title) == wanted]
                if len(found) > 1:
                    raise ModelError(f"{len(found)} columns are titled {column!r}; pass a position")
                if found:
                    return found[0]
        position = str(column).strip()
        if re.fullmatch("[0-9]{1,9}", position) and 1 <= int(position) <= self.width:
            return int(position) - 1
        there = ", ".join(repr(title[:40]) for title in self.titles[:12]) or "they have no titles"
        raise ModelError(
            f"there is no column {column!r}; the file has {self.width}, counted from 1: {there}"
        )


def _plain(title: str) -> str:
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", title).lower())


def _decimal_commas(rows: Sequence[str], titles: str) -> bool:
    """Under the titles "time,acceleration", the row "3,25" is two numbers."""
    titled = "," in titles.strip(BLANK)
    paired = all(re.fullmatch(r"-?\d+,-?\d+", row.strip()) for row in rows)
    if titled and paired and begins_with_time(titles):
        return False
    return has_decimal_commas(rows, titled)


def _delimiter(rows: Sequence[str], commas: bool) -> str | None:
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
