"""Which of a table's columns give the date, and which the values."""

import datetime
import re
from collections.abc import Sequence
from itertools import pairwise

from relib.errors import ModelError
from relib.files.dates import Date, in_order, month_in, to_date
from relib.files.layout import Layout, find_column, mostly, spread
from relib.files.maxima.result import listed
from relib.files.text import normalised

SPREADSHEET_DAY_0 = datetime.date(1899, 12, 30)  # a date that has lost its format counts from it
# Titles in other languages are not needed where the cells themselves look like dates.
_TITLES = {
    "year": r"(?:water|calendar|hydro[a-z]*)?(?:years?|yr)|wy|yy+|jahr|ann[ée]e|an|a[ñn]o|anno|jaar"
    r"|år|rok|vuosi|yıl|год|έτος|年度?|年份|西暦|연도|년",
    "month": r"months?|mon?|mm|monat|mois|m[eê]se?|maand|må(?:nad|ned)|miesiąc|ay|месяц|月份?|월",
    "day": r"day|dd?|dy|tag|jour|d[ií]a|giorno|dag|dzień|gün|день|日|일",
    "hour": r"hour|hh|hr|stunde|heure|h?ora|uur|minute|doy|dayofyear|[時时]",
    "date": r"date(?:time)?|time(?:stamp)?|datum|fecha|data|dato|tarih|дата|年月日?"
    r"|日[付期時]|날짜|일시",
}


def kind_of(title: str) -> str:
    """Which part of a date a title names, if any."""
    word = re.sub(r"[(\[].*|[\W_]", "", normalised(title[:100]).lower())
    return next((kind for kind, words in _TITLES.items() if re.fullmatch(words, word)), "")


def choose(layout: Layout, columns: list[list[str]], column: str | int | None) -> int:
    """The column that the caller names, or else the only one of values."""
    titles = layout.titles
    if len(titles) > 9 and _are_dates([cells[0] for cells in columns], ""):
        raise ModelError("the years run along a row; transpose the table in a spreadsheet")
    dated = [i for i, cells in enumerate(columns) if _are_dates(cells, kind_of(titles[i]))]
    numeric = [i for i in layout.keys if i not in dated and not _is_flag(layout, i)]
    # A title alone does not rule a column out: "mm" may be minutes or rain.
    possible = [i for i in numeric if _is_measured(columns[i], titles[i])] or numeric
    if not possible and column is None:
        raise ModelError("no column of values was found beside the dates")
    if column is None and len(possible) > 1:
        names = [repr(titles[i]) if titles[i] else f"position {i + 1}" for i in possible]
        choices = listed(names, 100, "or")
        raise ModelError(f"there are several columns of values; pass column= with one of {choices}")
    chosen = possible[0] if column is None else find_column(layout, column, numeric)
    if chosen in dated and kind_of(titles[chosen]):
        raise ModelError(f"{layout.name(chosen)} is part of the date")
    return chosen


def find_dates(titles: list[str], columns: list[list[str]], monthly: bool) -> list[Date | None]:
    """Each row's date, from one column, or from those of the year, the month and the day."""
    kinds = list(map(kind_of, titles))

    def merit(i: int) -> tuple[bool, bool, bool]:
        """The best column changes, is full, and if need be (`monthly`) has months."""
        cells = spread(columns[i])
        return len(set(cells)) > 1, mostly(cells), monthly and _have_months(cells)

    dated = [i for i, cells in enumerate(columns) if _are_dates(cells, kinds[i])]
    if not dated:
        return []
    cells = columns[max(dated, key=merit)]
    known = {cell: _date(cell) for cell in dict.fromkeys(cells)}
    if "month" not in kinds or _have_months(spread(cells)):
        return [known[cell] for cell in cells]
    months = map(_ordinal, columns[kinds.index("month")])
    days = map(_ordinal, columns[kinds.index("day")] if "day" in kinds else [""] * len(cells))
    return [
        Date(year.year, month, day) if (year := known[cell]) and 0 < month <= 12 else None
        for cell, month, day in zip(cells, months, days, strict=True)
    ]


def _ordinal(cell: str) -> int:
    """The number of a month, a day or a row; or 0."""
    found = re.fullmatch(r"([0-9]{1,5})(?:[.,]0+|[月日])?", cell)
    return int(found[1]) if found else month_in(cell)


def _date(cell: str) -> Date | None:
    """In a column of dates, a number is a year of any calendar, or a spreadsheet's day."""
    if date := to_date(cell):
        return date
    if found := re.fullmatch(r"([12][,. ][0-9]{3}|[0-9]{1,4})|([0-9]{5})(?:[.,][0-9]+)?", cell):
        if found[1]:
            return Date(int(re.sub("[,. ]", "", found[1])))
        day = SPREADSHEET_DAY_0 + datetime.timedelta(int(found[2]))
        return Date(day.year, day.month, day.day)
    return None


def _have_months(cells: Sequence[str]) -> bool:
    return any(date.month for date in map(_date, cells) if date)


def _are_dates(cells: list[str], kind: str) -> bool:
    cells = [cell for cell in spread(list(filter(None, cells))) if re.search(r"\d", cell)]
    if kind == "year" or (kind == "date" and _have_months(cells)):
        return mostly(map(_date, cells))
    # Flows near 2,000 are not years, which lie close together, and in order or without gaps.
    years = [int(cell) for cell in cells if cell.isdecimal() and len(cell) == 4]
    if years[1:]:
        is_close = max(years) - min(years) < 5 * len(set(years))
        is_unbroken = mostly(after - before <= 1 for before, after in pairwise(sorted(years)))
        return is_close and (in_order(years) or is_unbroken) and mostly(map(to_date, cells))
    return mostly(map(to_date, cells))


def _is_measured(cells: list[str], title: str) -> bool:
    """Whether numbers are not a constant such as a station's, row numbers, or part of a time."""
    filled, first = spread(list(filter(None, cells))), list(map(_ordinal, cells[:10]))
    is_constant = len(filled) > 2 and len(set(filled)) == 1
    counts_rows = len(first) > 3 and all(b - a == 1 for a, b in pairwise(first))
    return not (is_constant or counts_rows or (kind_of(title) and mostly(map(str.isdigit, filled))))


def _is_flag(layout: Layout, i: int) -> bool:
    """Whether a column repeats an earlier one's title, and adds a title of its own below it."""
    first = layout.titles.index(layout.titles[i])
    return first < i and any(row[i] and not row[first] for row in layout.title_rows.values())
