"""From a file of measurements to the largest value of each year."""

import gc
import os
import re
from collections.abc import Iterable

import numpy as np

from relib import _checks
from relib.errors import ModelError, warn
from relib.files import table
from relib.files.cells import is_like_number
from relib.files.dates import Date, resolve
from relib.files.layout import Layout, find_layout, uncommented
from relib.files.maxima import annual
from relib.files.maxima.columns import choose, find_dates, kind_of
from relib.files.maxima.result import Maxima, Notes, listed, on_lines
from relib.files.maxima.values import note_codes, read_values
from relib.files.text import CLIP, EAST_ASIAN, Line, decode

MAX_BYTES = 50 * 10**6  # with the next, keeps the table within about 1 GB of memory
MAX_LINES = 2 * 10**6  # two centuries of hourly values
_PAGES = ("cp1252", *EAST_ASIAN, "cp1251", "cp1250", "cp1253", "cp1254", "mac_roman", "cp850")
# Words of a table's titles, by which its code page is known.
_WORDS = (
    "[年月日]|最大|[風风]速|流量|降水|水位|연도|일시|풍속|최대|год|дата|скорость|расход|έτος|année|año"
    "|débit|máx|höhe|böe|prędkość|przepływ|průtok|yıl|hız"
)
_SUMMARY = re.compile(
    r"(?i)(?:\b(?:(?:grand |sub)?total[e]?|sum|summ[ae]|somm[ae]|suma|gesamt|totaal|razem|toplam"
    r"|mean|average|avg|mittel(?:wert)?|moyenne|m[eé]dia|promedio|median|max(?:imum)?|min(?:imum)?"
    r"|count|std|итого|всего|среднее)\b|合[計计]|[総总][計计]|平均|最大|합계)"
)


def read_maxima(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    missing: Iterable[float | str] | float | str = (),
    year_starts: int = 1,
) -> Maxima:
    """Read annual `Maxima` from a table, as an agency or a spreadsheet saves it.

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
    notes = Notes()
    # The collector would go through the rows again and again, and they hold no cycle to collect.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        maxima = _read(_open(path, column), column, codes, year_starts, notes)
    except ModelError as error:
        raise ModelError(f"{os.path.basename(path)}: {error}") from None
    finally:
        if was_collecting:
            gc.enable()
    for doubt in notes.doubts:
        warn(f"{os.path.basename(path)}: {doubt}")
    return maxima


def _open(path: str | os.PathLike[str], column: str | int | None) -> list[Line]:
    """The file's lines. A quoted cell that goes on over a line end is joined to its row."""
    words = f"{re.escape(column)}|{_WORDS}" if isinstance(column, str) and column else _WORDS
    text = decode(path, MAX_BYTES, re.compile(words, re.IGNORECASE), _PAGES)
    if max(map(text.data.count, b"\r\n")) > MAX_LINES:
        raise ModelError(f"the file is longer than the limit of {MAX_LINES:,} lines")
    lines: list[Line] = []
    for line in text.head(MAX_LINES + 1):
        if not lines and re.match(r"\s*(?:<[?!a-zA-Z]|\{|\[\s*[{\[]|%PDF)", line.text):
            raise ModelError("this is a web page, a workbook or a document; save it as CSV")
        is_open = lines and lines[-1].text.count('"') % 2 and uncommented(lines[-1:])
        if is_open and not re.match(r'[^"]*\d[,;\t|]|[^"]*\d$', line.text):
            line = Line(lines[-1].number, f"{lines.pop().text} {line.text}")
        if len(line.text) > CLIP:
            raise ModelError(f"line {line.number} is longer than the limit of {CLIP:,} characters")
        lines.append(line)
    return lines


def _read(
    file: list[Line], column: str | int | None, codes: set[float | str], month: int, notes: Notes
) -> Maxima:
    # Find the column of values, and the dates.
    layout = find_layout(file, kind_of)
    numbers = [row.number for row in layout.body]
    columns = table.columns(layout, numbers, [row.text for row in layout.body])
    is_split = any(layout.titles[1:]) and not layout.titles[-1] and layout.delimiter == ","
    if is_split and columns[-1][0].isdigit():
        raise ModelError(f"line {numbers[0]} has more cells than titles; are its commas decimal?")
    chosen = choose(layout, columns, column)
    titles = [title if i != chosen else "" for i, title in enumerate(layout.titles)]
    labels = [cells if i != chosen else [""] for i, cells in enumerate(columns)]
    dates = dict(zip(numbers, find_dates(titles, labels, month != 1), strict=False))

    # Leave out what is no measurement.
    _note_skipped(file, layout, bool(dates), notes)
    cells = _data_cells(layout.body, columns[chosen], dates, notes)
    found = read_values(cells, layout.delimiter, codes, notes)
    lines, values = np.array(list(found)), np.array(list(found.values()))

    # Take one value for each year.
    years = None
    if dates:
        years, days = resolve([date for line in found if (date := dates[line])], month)
        annual.note_stations([] if kind_of(titles[0]) else labels[0], days, notes)
        kept = annual.dated(values, years, days, month, notes)
        years = years[kept]
    elif month != 1:
        raise ModelError("year_starts needs dates, and none were found")
    else:
        for title in filter(kind_of, titles):
            notes.add(f"no years were found in {title!r}", doubt=True)
        kept = annual.undated(values, lines, notes)
    note_codes(values, lines, kept, notes)
    title = layout.titles[chosen] or f"column {chosen + 1}"
    return Maxima(values[kept], years, tuple(notes.told), title)


def _note_skipped(file: list[Line], layout: Layout, is_dated: bool, notes: Notes) -> None:
    """Tell of lines that are not in the body, but that may have been meant as data."""
    for number, text in layout.strays:
        notes.add(f"line {number}, {text[:40]!r}, was taken for a title, not for data", doubt=True)
    body, written = {row.number for row in layout.body}, {line.number for line in file}
    if comments := sorted(line for line in written - body if line > layout.body[0].number):
        notes.add(f"left out, as a comment among or below the data: {on_lines(comments)}")
    if not is_dated and (gaps := sorted(set(range(min(body), max(body))) - written)):
        notes.add(f"left out, as a gap with no value: {on_lines(gaps)}")


def _data_cells(
    body: list[Line], cells: list[str], dates: dict[int, Date | None], notes: Notes
) -> dict[int, str]:
    """A column's cells by line, less those of totals and of other rows with no date."""
    last_dated = max((line for line, date in dates.items() if date), default=0)
    has_totals = not _SUMMARY.search(body[0].text)  # or else it is a word in every row
    kept, others = {}, []
    for (line, text), cell in zip(body, cells, strict=True):
        is_summary = has_totals and not dates.get(line) and _SUMMARY.search(text)
        if dates.get(line) or not (dates or is_summary):
            kept[line] = cell
        elif is_summary or not is_like_number(cell):
            others.append(f"line {line}, {text[:40]!r}")
        elif line > last_dated:
            notes.add(f"left out, as it has no date: line {line}, {text[:40]!r}", doubt=True)
        else:
            advice = "correct it, or put # before the line"
            raise ModelError(f"line {line}: the date in {text[:40]!r} cannot be read; {advice}")
    if others:
        notes.add(f"left out, as a total or as text: {listed(others)}")
    return kept
