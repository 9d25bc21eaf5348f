"""From a file of measurements to the largest value of each year."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import numpy as np

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError, warn
from relib.files import roles
from relib.files.cells import to_number
from relib.files.dates import YEARS, Date, Integers, resolve
from relib.files.sheet import (
    NO_VALUE,
    Sheet,
    flag_of,
    is_like_number,
    is_number,
    read_sheet,
    to_numbers,
)
from relib.files.text import EAST_ASIAN, PADDING, decode

MAX_BYTES = 50 * 10**6  # with the next, keeps the table within about 1 GB of memory
MAX_LINES = 2 * 10**6  # two centuries of hourly values
FULL_YEAR = 0.8  # with less of the usual record, a year has too often missed its largest value
ONE_A_YEAR = 1.5  # rows to a calendar year; one to a winter gives at most about 4/3
REPEATED = 1.1  # times that a date comes; a flag that changes within a few dates gives less
MOST_EVENTS = 50  # a year; more rows than this are regular readings, and not a list of storms
MOST_YEARS = 200  # few gauges have run for longer
MOST_CHOICES = 100  # of columns, that a message lists

_PAGES = ("cp1252", *EAST_ASIAN, "cp1251", "cp1250", "cp1253", "cp1254", "mac_roman", "cp850")
# Words of a table's titles, by which its code page is known.
_WORDS = (
    "[年月日]|最大|[風风]速|流量|降水|水位|연도|일시|풍속|최대|год|дата|скорость|расход|έτος|année|año"
    "|débit|máx|höhe|böe|prędkość|przepływ|průtok|yıl|hız"
)
_SUMMARY = re.compile(
    r"(?i)\W*(?:(?:(?:grand |sub)?total[e]?|sum|summ[ae]|somm[ae]|suma|gesamt|totaal|razem|toplam"
    r"|mean|average|avg|mittel(?:wert)?|moyenne|m[eé]dia|promedio|median|max(?:imum)?|min(?:imum)?"
    r"|count|std|итого|всего|среднее)\b|合[計计]|[総总][計计]|平均|最大|합계)"
)
_WORDS_ALONE = re.compile(r"\D*|[^\W\d]{3}.* .* .*")  # no digit, or a sentence
_CODE = re.compile(r"9{2,}[08]?|8{4,}|7{4,}|3276[678]|65535|\d+e\+[2-9]\d")  # digits, as of 999.9


@dataclass(frozen=True, repr=False, eq=False)
class Maxima(Report):
    """Annual maxima, as `read_maxima` found them. `fit` takes this as it is.

    Attributes
    ----------
    values : ndarray
        In the file's own unit.
    years : ndarray of int, or None
        The calendar year in which each value's year begins; None if the file has no dates.
    notes : tuple of str
        What was left out and why, what was assumed, and what looks doubtful.
    column : str
        The title of the column that was read.
    """

    values: Array
    years: Integers | None
    notes: tuple[str, ...]
    column: str

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def _tables(self) -> Iterator[Table]:
        rows = [("column", self.column), ("values", f"{len(self):,}")]
        if self.years is not None:
            rows.append(("years", f"{self.years.min()} to {self.years.max()}"))
        for name, i in (("smallest", self.values.argmin()), ("largest", self.values.argmax())):
            year = "" if self.years is None else f" in {self.years[i]}"
            rows.append((name, f"{self.values[i]:.10g}{year}"))
        yield Table(("quantity", "value"), rows, "Annual maxima")
        if self.notes:
            yield Table(("notes",), [(note,) for note in self.notes])


@dataclass(frozen=True)
class _Notes:
    """What the reader is told. A doubt, which may make the result wrong, is also a warning."""

    told: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def add(self, text: str, doubt: bool = False) -> None:
        if text:
            self.told.append(f"{text[0].upper()}{text[1:]}.")
        if text and doubt:
            self.doubts.append(text)


def read_maxima(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    missing: Iterable[float | str] | float | str = (),
    year_starts: int = 1,
) -> Maxima:
    """Read annual maxima from a table, as an agency or a spreadsheet saves it.

    The table may have any usual encoding, separator, decimal mark and thousands mark, and rows of
    comments, titles, units and totals. Its dates may be in one column or in several.

    With many rows to a year, each year's largest value is taken, and a year with less than 80 %
    of the usual number of days or rows is left out. Rows that are about one to a year, or have no
    dates, stay as they are. Empty cells and marks such as ``NA`` are left out. Read the result's
    notes, which say all this for your file. Chapter 2 shows the way from here to β.

    Parameters
    ----------
    path : path
        A text file of at most 50 MB and 2 million lines. Save a workbook as CSV first.
    column : str or int, optional
        The values' title, or their position counted from 1. Needed only if there is a choice.
    missing : numbers or str, optional
        Codes for "no value", such as ``[999.9, -9999]``. A text leaves out each cell that is that
        text, or is a number marked with it.
    year_starts : int
        The year's first month: 10 for a water year from October, 7 to keep each northern winter
        together. A year is named after the calendar year in which it begins.

    Returns
    -------
    Maxima

    Raises
    ------
    ModelError
        If the column, a number or the dates can be read in two ways, or a cell cannot be read.

    Warns
    -----
    RuntimeWarning
        If a value looks like a code, or the rows do not look like one station's annual maxima.
        A doubtful value is kept until you name it in `missing`.
    """
    if not isinstance(path, str | os.PathLike):
        raise ModelError(f"path must be the name of a file, not a {type(path).__name__}")
    if column is not None and not isinstance(column, str):
        column = _checks.count("column, which is counted from 1,", column)
    if isinstance(missing, str) or not isinstance(missing, Iterable):
        missing = [missing]
    codes = {c.strip() if isinstance(c, str) else _checks.finite("missing", c) for c in missing}
    year_starts = _checks.count("year_starts, a month,", year_starts, most=12)
    notes = _Notes()
    try:
        maxima = _read(_open(path, column), column, codes, year_starts, notes)
    except ModelError as error:
        raise ModelError(f"{os.path.basename(path)}: {error}") from None
    for doubt in notes.doubts:
        warn(f"{os.path.basename(path)}: {doubt}")
    return maxima


def _open(path: str | os.PathLike[str], column: str | int | None) -> Sheet:
    words = f"{re.escape(column)}|{_WORDS}" if isinstance(column, str) and column else _WORDS
    file = decode(path, MAX_BYTES, re.compile(words, re.IGNORECASE), _PAGES)
    text = file.data.decode(file.encoding, "replace").replace("\ufeff", "").rstrip(PADDING)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MAX_LINES:
        raise ModelError(f"the file is longer than the limit of {MAX_LINES:,} lines")
    if re.match(r"\s*(?:<[?!a-zA-Z]|\{|\[\s*[{\[]|%PDF)", text):
        raise ModelError("this is a web page, a workbook or a document; save it as CSV")
    return read_sheet(text)


def _read(
    sheet: Sheet, column: str | int | None, codes: set[float | str], year_starts: int, notes: _Notes
) -> Maxima:
    # Find the column of values, and those of the date.
    names = roles.column_names(sheet)
    chosen = _choose(sheet, names, column)
    calendars = roles.find_calendars(sheet, names, chosen)
    dates = None
    if calendars:
        dates = roles.dates_of(sheet, roles.best_calendar(sheet, calendars, year_starts != 1))

    # Leave out what is no measurement.
    _note_header(sheet, chosen, notes)
    rows = _data_rows(sheet, chosen, dates, notes)
    rows, values = _values(sheet, chosen, rows, codes, notes)
    lines = np.array(sheet.lines)[rows]

    # Take one value for each year.
    years = None
    if dates is None:
        unread = [name for i, name in enumerate(names) if i != chosen and roles.kind_of(name)]
        kept = _undated(values, lines, unread, year_starts, notes)
    else:
        years, days, assumed = resolve([date for i in rows if (date := dates[i])], year_starts)
        notes.add(assumed, doubt=True)
        others = sorted(set(range(len(names))) - {chosen} - roles.date_columns(calendars))
        _note_stations({names[i] or i + 1: sheet.columns[i] for i in others}, rows, days, notes)
        kept = _annual(values, years, days, year_starts, notes)
        years = years[kept]
    _note_codes(values, lines, kept, notes)
    return Maxima(values[kept], years, tuple(notes.told), names[chosen] or f"column {chosen + 1}")


def _choose(sheet: Sheet, names: list[str], column: str | int | None) -> int:
    """The column that the caller names, or else the only one of values."""
    for row in [*sheet.title_rows, [cells[0] for cells in sheet.columns]]:
        years = [int(cell) for cell in row if re.fullmatch("[0-9]{4}", cell) and int(cell) in YEARS]
        if len(years) > 4 and (np.diff(years) == 1).mean() > 0.5:
            raise ModelError("the years run along a row; transpose the table in a spreadsheet")
    date_columns = roles.date_columns(roles.find_calendars(sheet, names, None))
    possible = roles.value_columns(sheet, names, date_columns)
    found = possible if column is None else roles.named_column(sheet, names, column)
    if len(found) == 1 and not (found[0] in date_columns and roles.kind_of(names[found[0]])):
        return found[0]
    if not possible:
        raise ModelError("no column of values was found beside the dates")

    if column is None:
        cause = "there are several columns of values"
    elif len(found) > 1:
        cause = f"several columns are titled {column!r}"
    else:
        cause = (
            f"column {column!r} is part of the date" if found else f"there is no column {column!r}"
        )
    choices = [
        repr(names[i])
        if names[i] and roles.named_column(sheet, names, names[i]) == [i]
        else f"{i + 1} (which begins {sheet.columns[i][0][:20]!r})"
        for i in possible[:MOST_CHOICES]
    ]
    raise ModelError(f"{cause}; pass column= with one of {_listed(choices, MOST_CHOICES, 'or')}")


def _note_header(sheet: Sheet, chosen: int, notes: _Notes) -> None:
    """Warn of a value that a slip in the first rows has made part of the header."""
    for line, row in sheet.above.items():
        if chosen < len(row) and is_like_number(row[chosen]):
            notes.add(
                f"left out, as it stands above the titles: line {line}, {row[chosen]!r}", doubt=True
            )
    for row in sheet.title_rows[-1:]:
        has_decimals = re.fullmatch(r"\D{0,12}\d+[.,]\d+", row[chosen])
        has_date = is_number(row[chosen]) and sum(bool(re.search(r"\d", cell)) for cell in row) > 1
        if (has_decimals or has_date) and not any(map(roles.kind_of, row)):
            notes.add(f"{' '.join(row)[:40]!r} was taken for a title, and not for data", doubt=True)


def _data_rows(
    sheet: Sheet, chosen: int, dates: list[Date | None] | None, notes: _Notes
) -> list[int]:
    """The rows that are not totals or text."""
    cells, lines = sheet.columns[chosen], sheet.lines
    labels = [column for i, column in enumerate(sheet.columns) if i != chosen]
    labels = [column for column in labels if not _SUMMARY.match(column[0])]
    if dates is None:
        odd = sorted(
            {i for column in labels for i, cell in enumerate(column) if _SUMMARY.match(cell)}
        )
    else:
        odd = [i for i, date in enumerate(dates) if date is None]
    rows = sorted(set(range(len(cells))) - set(odd))
    totals, text = [], list(sheet.comments)
    for i in odd:
        written = " ".join(column[i] for column in sheet.columns).strip()[:40]
        if not is_like_number(cells[i]):
            text.append(lines[i])
        elif any(_SUMMARY.match(column[i]) for column in labels):
            totals.append(f"line {lines[i]}, {written!r}")
        elif rows and i > rows[-1]:
            notes.add(f"left out, as it has no date: line {lines[i]}, {written!r}", doubt=True)
        else:
            raise ModelError(
                f"line {lines[i]}: the date in {written!r} cannot be read; correct it, or "
                "put # before the line"
            )
    if totals:
        notes.add(f"left out, as a total or a summary: {_listed(totals)}")
    if text:
        notes.add(f"left out, as text among or below the data: {_lines(sorted(text))}")
    if sheet.blanks and dates is None:
        notes.add(f"left out, as a gap with no value: {_lines(sheet.blanks)}")
    return rows


def _values(
    sheet: Sheet, chosen: int, rows: list[int], codes: set[float | str], notes: _Notes
) -> tuple[list[int], Array]:
    """The rows that have a value, and their values."""
    cells = sheet.columns[chosen]
    lines = defaultdict(list)  # of each different cell
    for i in rows:
        lines[cells[i]].append(sheet.lines[i])
    marks = {cell for cell in lines if NO_VALUE.fullmatch(cell) or _WORDS_ALONE.fullmatch(cell)}
    named = {cell for cell in lines if codes and (cell in codes or flag_of(cell) in codes)}
    # A code such as -999.9 may keep its point among decimal commas.
    named |= {cell for cell in lines if "." in cell[-3:] and to_number(cell) in codes}
    written = {cell: lines[cell][0] for cell in lines if cell not in marks and cell not in named}
    numbers, assumed, is_doubtful = to_numbers(written, sheet)
    notes.add(assumed, is_doubtful)
    named |= {cell for cell, number in numbers.items() if number in codes}
    rows = [i for i in rows if cells[i] in numbers and cells[i] not in named]
    if not rows:
        raise ModelError("the column holds no values")

    for cell in sorted(named | marks, key=lines.__getitem__):
        why = "named in missing" if cell in named else "no value"
        what = repr(cell[:40]) if cell else "an empty cell"
        is_known = (
            cell in named or NO_VALUE.fullmatch(cell) or lines[cell][0] > sheet.lines[rows[-1]]
        )
        notes.add(f"left out, as {why}: {what} on {_lines(lines[cell])}", doubt=not is_known)
    return rows, np.array([numbers[cells[i]] for i in rows])


def _undated(
    values: Array, lines: Integers, unread: list[str], year_starts: int, notes: _Notes
) -> Integers:
    """The rows to keep where there are no dates: all but a total at the foot."""
    if year_starts != 1:
        raise ModelError("year_starts needs dates, and none were found")
    count = len(values)
    if (
        count > 3
        and values[-1] > values[:-1].max()
        and np.isclose(values[-1], values[:-1].sum(), rtol=1e-3)
    ):
        notes.add(f"left out, as the total of the others: {values[-1]:g} on line {lines[-1]}")
        count -= 1
    if count > MOST_YEARS:
        notes.add(
            f"{count:,} values are unlikely to be annual maxima; give the rows dates, so that each "
            "year's largest can be taken",
            doubt=True,
        )
    elif unread:
        notes.add(
            f"no years were found in {unread[0]!r}, so each row is taken for a year's largest",
            doubt=True,
        )
    else:
        notes.add("there are no dates, so each row is taken for one year's largest value")
    return np.arange(count)


def _annual(
    values: Array, years: Integers, days: Integers, year_starts: int, notes: _Notes
) -> Integers:
    """The rows that hold each year's largest value. `days` are the dates as yyyymmdd."""
    each, counts = np.unique(years, return_counts=True)
    has_months, has_days = (days % 10_000).any(), (days % 100).any()
    if year_starts != 1 and has_months:
        notes.add(f"each year begins in month {year_starts}, and is named after its beginning")
    if absent := sorted(set(range(each[0], each[-1])) - set(each)):
        notes.add(f"there is no value for {_listed(absent, 12)}")
    if len(years) < ONE_A_YEAR * len(each):
        if shared := each[counts > 1].tolist():
            is_repeated = len(set(days)) < len(days) or counts.max() > 2
            notes.add(
                "the rows are about one to a year, so all are kept, though there is more than one "
                f"in {_listed(shared)}",
                doubt=is_repeated,
            )
        return np.arange(len(years))
    if year_starts != 1 and not has_months:
        raise ModelError("year_starts needs months, and the dates give only years")

    notes.add(f"each year's largest was taken, from {len(values):,} rows")
    largest = np.lexsort((values, years))[counts.cumsum() - 1]
    if has_months:  # count dates, since a gauge may have gone from daily to hourly readings
        counts = np.unique(years[np.unique(days, return_index=True)[1]], return_counts=True)[1]
    usual = np.quantile(counts, 0.75, method="higher")
    is_monthly = has_months and (usual == 12 or not has_days)
    if not (usual > MOST_EVENTS or is_monthly or np.mean(counts == usual) >= 0.5):
        notes.add("the rows look like separate events, so no year is left out for having few")
        return largest
    is_short = counts < FULL_YEAR * usual
    unit = "days" if has_days and not is_monthly else "months" if has_months else "rows"
    for year, count, row in zip(each[is_short], counts[is_short], largest[is_short], strict=True):
        notes.add(
            f"left out, as incomplete: {year}, with {count} of the usual {usual} {unit}; "
            f"its largest value was {values[row]:g}"
        )
    return largest[~is_short]


def _note_stations(
    others: dict[str | int, list[str]], rows: list[int], days: Integers, notes: _Notes
) -> None:
    """Warn where the same dates come again for another station or quantity."""
    dates = len(np.unique(days))
    for name, cells in others.items() if len(days) > dates else ():
        labels = [cells[i] for i in rows]
        different = list(dict.fromkeys(labels))
        if not 1 < len(different) <= len(labels) / 3:
            continue
        pairs = len(set(zip(days.tolist(), labels, strict=True)))
        in_blocks = len(list(groupby(labels))) == len(different)
        # Hours come in turns too, but they are short numbers or have a colon.
        are_names = not any(re.fullmatch(r"-?[\d.,]{0,4}|.*:.*", label) for label in different)
        in_turns = are_names and 2 * pairs > dates * len(different)
        if pairs >= REPEATED * dates and (in_blocks or in_turns):
            listed = _listed([repr(label[:20]) for label in different], 3)
            notes.add(
                f"the same dates come for {listed} in column {name!r}, and are pooled; if these "
                "are different stations or quantities, keep the rows of one",
                doubt=True,
            )
            return
    steps = np.diff(days)
    turns = min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0))
    if len(days) >= REPEATED * dates and 0 < turns < len(days) / 10:
        notes.add(
            "the dates start again part of the way down, so several records may be pooled",
            doubt=True,
        )


def _note_codes(values: Array, lines: Integers, kept: Integers, notes: _Notes) -> None:
    """Warn of numbers that agencies write for "no value"."""
    different = np.unique(values).tolist()
    digits = {value: f"{abs(value):.10g}".replace(".", "") for value in different}
    suspects = [value for value in different if _CODE.fullmatch(digits[value])]
    negative = [value for value in different if value < 0 and value not in suspects]
    suspects += negative if len(negative) <= 2 < len(different) / 2 else []
    rest = [value for value in different if value not in suspects] or [0.0]
    maxima, margin = set(values[kept].tolist()), (rest[-1] - rest[0]) / 4
    for value in suspects if rest[0] < 0 else [*suspects, 0.0]:
        is_outside = not rest[0] - margin <= value <= rest[-1] + margin or value < 0 <= rest[0]
        if (is_outside and value) or (value in maxima and (value == 0 or len(digits[value]) > 3)):
            at = lines[values == value] if value else lines[kept][values[kept] == 0]
            notes.add(
                f"{value:.10g} on {_lines(at.tolist())} may be a code for no value; it is "
                f"kept, so if it is one, pass missing=[{value:.10g}]",
                doubt=True,
            )


def _lines(numbers: Sequence[int]) -> str:
    return f"line{'s' if len(numbers) > 1 else ''} {_listed(numbers)}"


def _listed(items: Sequence[object], most: int = 8, word: str = "and") -> str:
    shown = list(map(str, items[:most]))
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if len(shown) > 1 else shown[0]
