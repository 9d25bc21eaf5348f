"""What a sheet's columns hold: their names, which give the date, and which the values."""

import re
from collections import Counter
from dataclasses import dataclass

from relib.files.dates import Date, from_spreadsheet, month_in, to_date
from relib.files.sheet import NO_VALUE, Sheet, is_like_number, is_unit, mostly, spread
from relib.files.text import plain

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
_ANY_YEAR = re.compile(
    r"([12][,. ][0-9]{3}|[0-9]{1,4})(?:(?<=[0-9]{4})\.[0-9]+)?"
)  # also 1,995 and 1995.5
_COUNT_OF_DAYS = re.compile(r"([0-9]{5})(?:[.,][0-9]+)?")
_COUNTERS = re.compile(r"|no|nr|n|i|id|index|rank|row|unnamed0")


@dataclass(frozen=True)
class Calendar:
    """The columns that give the date."""

    date: int  # the whole date, or the year
    month: int | None
    day: int | None
    titled: str  # what the first one's title says that it is
    has_month: bool


def kind_of(title: str) -> str:
    """Which part of a date a title names, if any."""
    word = re.sub(r"[(\[].*|[\W_]", "", plain(title[:100]).lower())
    return next((kind for kind, words in _TITLES.items() if re.fullmatch(words, word)), "")


def column_names(sheet: Sheet) -> list[str]:
    """Each column's title, from the row of the header that is most like titles."""
    rows = sheet.title_rows
    if not rows:
        return [""] * len(sheet.columns)
    main = max(range(len(rows)), key=lambda i: (*_merit(rows[i]), i))
    names = [" ".join(title.split()) for title in rows[main]]
    for upper in reversed(rows[:main]):  # a row of stations tells equal titles apart
        stations = Counter(name for above, name in set(zip(upper, names, strict=True)) if above)
        names = [
            f"{above} {name}" if name and stations[name] > 1 else name
            for above, name in zip(upper, names, strict=True)
        ]
    return names


def find_calendars(sheet: Sheet, names: list[str], value: int | None) -> list[Calendar]:
    """Each set of columns that gives a date. `value` is the values' column, if that is known."""
    kinds, samples = list(map(kind_of, names)), sheet.samples
    others = [i for i, cells in enumerate(samples) if cells and i != value]
    dated = [i for i in others if _are_dates(samples[i], kinds[i])]
    # Flows near 2,000 are not years: they are in no order, and the years are elsewhere or absent.
    doubtful = [i for i in dated if kinds[i] != "year" and _are_jumbled_numbers(samples[i])]
    free = [i for i in others if i not in dated]
    has_values = value is not None or any(_are_numbers(samples[i]) for i in free)
    if len(doubtful) < len(dated) or not has_values:
        dated = [i for i in dated if i not in doubtful]

    def part(kind: str, largest: int, beside: int) -> int | None:
        """The column of months or days: by its title, or as it is `beside` a part that repeats."""
        is_spare = value is not None or len(free) > 1
        repeats = 2 * len(set(samples[beside])) <= len(spread(sheet.lines))
        for i in free:
            numbers = [_whole(cell) or month_in(cell) for cell in samples[i]]
            is_beside = repeats and abs(i - beside) == 1 and len(set(numbers)) > 3
            fits = mostly(numbers) and max(numbers) <= largest
            if fits and is_spare and (kinds[i] == kind or (is_beside and not kinds[i])):
                free.remove(i)
                return i
        return None

    calendars = []
    for i in dated:
        has_month = any(date.month for cell in samples[i] if (date := _date(cell, kinds[i])))
        month = None if has_month else part("month", 12, i)
        day = None if month is None else part("day", 31, month)
        calendars.append(Calendar(i, month, day, kinds[i], has_month or month is not None))
    return calendars


def best_calendar(sheet: Sheet, calendars: list[Calendar], needs_month: bool) -> Calendar:
    """The first that changes from row to row, dates most rows, and has months if they matter."""

    def merit(calendar: Calendar) -> tuple[bool, bool, bool]:
        changes = len(set(sheet.samples[calendar.date])) > 1
        is_full = calendar.month is not None or mostly(spread(sheet.columns[calendar.date]))
        return changes, is_full, needs_month and calendar.has_month

    return max(calendars, key=merit)


def date_columns(calendars: list[Calendar]) -> set[int]:
    return {i for each in calendars for i in (each.date, each.month, each.day) if i is not None}


def dates_of(sheet: Sheet, calendar: Calendar) -> list[Date | None]:
    """The date of each row, if it has one."""
    cells = sheet.columns[calendar.date]
    known = {cell: _date(cell, calendar.titled) for cell in dict.fromkeys(cells)}
    if calendar.month is None:
        return [known[cell] for cell in cells]
    days = sheet.columns[calendar.day] if calendar.day is not None else [""] * len(cells)
    months = sheet.columns[calendar.month]
    numbers = {cell: _whole(cell) or month_in(cell) for cell in {*months, *days}}
    dates, year = [], None
    for cell, month, day in zip(cells, months, days, strict=True):
        year = known[cell] if cell else year  # a year may be written only beside its first month
        is_date = year and numbers[month] <= 12 and (numbers[month] or (cell and not month))
        dates.append(Date(year.year, numbers[month], numbers[day]) if year and is_date else None)
    return dates


def value_columns(sheet: Sheet, names: list[str], dates: set[int]) -> list[int]:
    """The columns of numbers, less dates, flags, row numbers, and constants such as a station's."""
    numeric, measured = [], []
    for i, cells in enumerate(sheet.samples):
        if i not in dates and _are_numbers(cells) and not _is_flag(sheet, names, i):
            numeric.append(i)
            is_constant = len(cells) > 2 and len(set(cells)) == 1
            if not (
                is_constant
                or _counts_rows(sheet.columns[i], names[i])
                or _is_part_of_time(cells, names[i])
            ):
                measured.append(i)
    # A title alone does not rule a column out: "mm" may be minutes or rain.
    return measured or numeric


def named_column(sheet: Sheet, names: list[str], column: str | int) -> list[int]:
    """The columns with this title, by the closest spelling that finds any; or at this position."""
    if isinstance(column, int):
        return [column - 1] if column <= len(names) else []
    rows = [names, *sheet.title_rows, list(map(" ".join, zip(*sheet.title_rows, strict=True)))]
    for spelling in (str.strip, _loosely, lambda title: _loosely(re.split(r"[(\[（]", title)[0])):
        wanted = column.strip() if spelling is str.strip else _loosely(column)
        for row in rows:
            found = [i for i, title in enumerate(row) if title and spelling(title) == wanted]
            if found:
                return [i for i in found if not _is_flag(sheet, names, i)] or found
    return named_column(sheet, names, int(column)) if re.fullmatch("[1-9][0-9]?", column) else []


def _merit(row: list[str]) -> tuple[bool, bool, int]:
    """How much a row of the header looks like the titles."""
    filled = [cell for cell in row if cell]
    return (
        any(map(kind_of, row)) and len(filled) > 1,
        not any(map(is_unit, filled)),
        len(set(filled)),
    )


def _loosely(title: str) -> str:
    return re.sub(r"[\s_]", "", plain(title).casefold())


def _whole(cell: str) -> int:
    found = re.fullmatch(r"([0-9]{1,5})(?:[.,]0+|[月日])?", cell)
    return int(found[1]) if found else 0


def _date(cell: str, titled: str) -> Date | None:
    """Under its title, a year may be of any calendar, and a date may be a spreadsheet's count."""
    if date := to_date(cell):
        return date
    if titled == "year" and (found := _ANY_YEAR.fullmatch(cell)):
        return Date(int(re.sub("[,. ]", "", found[1])))
    if titled == "date" and (found := _COUNT_OF_DAYS.fullmatch(cell)):
        return from_spreadsheet(int(found[1]))
    return None


def _are_dates(cells: list[str], titled: str) -> bool:
    cells = [cell for cell in cells if re.search(r"\d", cell)]
    dates = [_date(cell, titled) for cell in cells]
    if titled or not mostly(cell.isdigit() and len(cell) == 4 for cell in cells):
        return mostly(dates)
    years = {date.year for date in dates if date}  # bare numbers are years only if they lie close
    return mostly(dates) and max(years) - min(years) < 5 * len(years)


def _are_jumbled_numbers(cells: list[str]) -> bool:
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 6]
    return 2 * len(numbers) > len(cells) and sorted(numbers) not in (numbers, numbers[::-1])


def _are_numbers(cells: list[str]) -> bool:
    cells = [cell for cell in cells if not NO_VALUE.fullmatch(cell)]
    return 2 * sum(map(is_like_number, cells)) >= len(cells) > 0


def _is_part_of_time(cells: list[str], name: str) -> bool:
    return bool(kind_of(name)) and mostly(cell.isdecimal() for cell in cells)


def _is_flag(sheet: Sheet, names: list[str], i: int) -> bool:
    """Whether a column repeats an earlier one's title, and adds a title of its own below it."""
    first = names.index(names[i])
    return bool(names[i]) and any(row[i] and not row[first] for row in sheet.title_rows)


def _counts_rows(cells: list[str], name: str) -> bool:
    numbers = [_whole(cell) for cell in cells[:10]]
    counts_up = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
    return counts_up and (numbers[0] <= 1 or bool(_COUNTERS.fullmatch(_loosely(name).strip(".#"))))
