"""Dates as people write them, in one column or in several."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relib.errors import ModelError

Integers = NDArray[np.int64]

YEARS = range(1600, 2101)  # a bare number outside these is not taken for a year
SPREADSHEET_DAY_0 = datetime.date(1899, 12, 30)
ERAS = {
    "明治": 1867,
    "大正": 1911,
    "昭和": 1925,
    "平成": 1988,
    "令和": 2018,
    "民國": 1911,
}  # year 0
# How each month's name begins in the languages of western Europe, and Polish, Russian and Turkish.
_MONTHS = re.compile(
    r"(?<![^\W\d])(?:(jan|ene|gen|sty|янв|oca)|(f[eé][bv]|lut|фев|şub)|(m[aä]r|mr[zt]|maa|мар)"
    r"|(a[pbv]r|kwi|апр|nis)|(ma[yijg]|mei|ма[йя])|(jun|juin|giu|cze|июн|haz)"
    r"|(jul|juil|lug|lip|июл|tem)|(aug|ao[uû]|ago|sie|авг|ağu)|(se[pt]|wrz|сен|eyl)"
    r"|(o[ckut]t|paź|окт|eki)|(nov|lis|ноя|kas)|(d[eé][czs]|dic|gru|дек|ara))"
)
_TIME_OF_DAY = re.compile(r"(?<!\d)\d\d?[:時时h]\d\d.*?(?=$| \d{4}$)|(?<=\d)t\d{2,6}z?$")
_ERA = re.compile(rf"({'|'.join(ERAS)}) ?(\d+|元)")
_YEAR = re.compile(r"(?:[wf]y|(?:water )?year|winter)? ?(\d{4})(?:[.,]0+| ?(?:[年년*]|年度|г\.?))?")
_EXPONENT = re.compile(r"\de[-+]?\d+$")  # 2.10e+01 is not the 2nd of October
_COMPACT = re.compile(r"(\d{4})(\d\d)(?:(\d\d)(?:\d\d){0,3})?")


class Date(NamedTuple):
    """A date as written. A month or day of 0 is not given, and a year may lack its century."""

    year: int
    month: int = 0
    day: int = 0
    may_swap: bool = False  # the month may come first, as in America
    may_reverse: bool = False  # the year may come first, as all three have two digits


def month_in(text: str) -> int:
    """The month that a text names, or 0. The last name counts, since "mar." is also a Tuesday."""
    found = [match.lastindex or 0 for match in _MONTHS.finditer(text.lower())]
    return found[-1] if found else 0


def to_date(cell: str) -> Date | None:
    """The date in a cell, if it holds one."""
    text = cell.lower()
    if len(text) > 60 or _EXPONENT.search(text):
        return None
    if not text.isascii():
        text = _ERA.sub(lambda era: str(ERAS[era[1]] + int(era[2].replace("元", "1"))), text)
    date = _date_in(_TIME_OF_DAY.sub("", text).strip())
    if date is None or not (date.year in YEARS or date.day or (date.year < 100 and date.month)):
        return None
    smaller, larger = sorted((date.month, date.day)) if date.may_swap else (date.month, date.day)
    last_day = 99 if date.may_reverse else 31
    return date if smaller <= 12 and larger <= last_day and date.year <= 9999 else None


@lru_cache(maxsize=64)  # rows of one day follow each other
def _date_in(text: str) -> Date | None:
    if found := _YEAR.fullmatch(text) or _COMPACT.fullmatch(text):
        year, month, day = (*map(int, found.groups("0")), 0, 0)[:3]
        return Date(year, month, day) if (month and year >= 1000) or found.re is _YEAR else None
    written = re.findall(r"\d+", text)
    numbers, lengths = list(map(int, written)), list(map(len, written))
    has_word = re.search(r"[^\W\d]{3}", text)
    month = month_in(text) if has_word else 0
    if month and len(numbers) == 1:  # "Jan-95", but not the "24-Jan" that has lost its year
        return Date(numbers[0], month) if lengths == [4] or text[0].isalpha() else None
    if len(numbers) == 2 and has_word and (month or 4 in lengths):
        day, year = reversed(numbers) if numbers[0] > 31 else numbers
        return Date(year, month, day if month else 0) if day <= 31 else None
    if len(numbers) == 2 and not re.fullmatch(r"-.*|\d[.,]\d+|\d+[.,]\d|\d+,\d+", text):
        year, month = numbers if lengths[0] == 4 else reversed(numbers)
        if month > 12 and month in (year + 1, (year + 1) % 100):
            return Date(year)  # a winter, "1995/96"
        return Date(year, month) if 4 in lengths and (month or year % 100 == 99) else None
    if len(numbers) == 3 and lengths[0] == 4:
        return Date(numbers[0], numbers[1], numbers[2])
    if len(numbers) == 3 and lengths[1] <= 2 and lengths[2] in (2, 4):
        return Date(numbers[2], numbers[1], numbers[0], "." not in text, lengths[2] == 2)
    return None


def from_spreadsheet(days: int) -> Date:
    """The date that a spreadsheet shows as a count of days when its format is lost."""
    date = SPREADSHEET_DAY_0 + datetime.timedelta(days)
    return Date(date.year, date.month, date.day)


def resolve(dates: Sequence[Date], year_starts: int) -> tuple[Integers, Integers, str]:
    """Settle what single dates leave open by looking at them all.

    Returns the year in which each date's year began; a number for each date that only the same
    date shares, yyyymmdd; and what had to be assumed, if it matters.
    """
    parts = np.fromiter(chain.from_iterable(dates), np.int64).reshape(len(dates), -1).T
    (year, month, day), (may_swap, may_reverse) = parts[:3], parts[3:].astype(bool)
    if may_reverse.any() and _year_is_first(day[may_reverse], year[may_reverse]):
        year, day = np.where(may_reverse, day, year), np.where(may_reverse, year, day)
        may_swap &= ~may_reverse
    if month.any() or set(year) != set(range(1, year.max() + 1)):  # or they are only numbered
        year = _with_century(year)
    winters = (month == 0) | (month == (year + 1) % 100)
    if winters.all() and not day.any() and len(set(year)) > 1:
        month = np.zeros_like(month)  # "2003-04" among other winters is no April

    assumed = ""
    first, second = day[may_swap], month[may_swap]
    month_first = (second > 12).any()
    if month_first == (first > 12).any():  # the dates show neither order, or both
        matters = ((first < year_starts) != (second < year_starts)).any()
        monthly = {len(set(first)), len(set(second))} == {1, 12}
        month_first = len(set(first)) > len(set(second))
        if matters and not monthly:
            raise ModelError(
                "the order of day and month is ambiguous, and with year_starts it decides the "
                "year; write the dates as year-month-day, such as 2001-03-04"
            )
        if matters:
            assumed = "day and month are ambiguous; the dates were read as one in each month"
    if month_first:
        month, day = np.where(may_swap, day, month), np.where(may_swap, month, day)
    is_early = (month > 0) & (month < year_starts)
    return year - is_early, 10_000 * year + 100 * month + day, assumed


def _year_is_first(first: Integers, last: Integers) -> bool:
    """For dates such as 01/02/03: the year is the number that can be no day, or runs in order."""
    no_day = [bool((part > 31).any() or (part == 0).any()) for part in (first, last)]
    in_order = [_is_in_order(_with_century(part)) and np.ptp(part) > 0 for part in (first, last)]
    for is_first, is_last in (no_day, in_order):
        if is_first != is_last:
            return bool(is_first)
    raise ModelError("it is ambiguous which part of the dates is the year; give it four digits")


def _with_century(years: Integers) -> Integers:
    """Two-digit years are the latest that are not in the future, and stay in order if they are."""
    if ((years >= 100) & (years < YEARS.start)).any():
        return years  # a simulation's, counted from its start
    now = datetime.date.today().year
    latest = np.where(years < 100, now - (now - years) % 100, years)
    unwrapped = np.unwrap(latest, period=100)
    if (years < 100).all() and _is_in_order(unwrapped):
        return unwrapped - (unwrapped.max() - latest[unwrapped.argmax()])
    return latest


def _is_in_order(values: Integers) -> bool:
    steps = np.diff(values)
    return bool((steps >= 0).all() or (steps <= 0).all())
