"""Dates as people write them, in one column or in several."""

import datetime
import re
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from relib._types import Integers
from relib.errors import ModelError

YEARS = range(1600, 2101)  # a bare number outside these is not taken for a year
# How each month's name begins in the languages of western Europe, and Polish, Russian and Turkish.
_MONTHS = re.compile(
    r"(?<![^\W\d])(?:(jan|ene|gen|sty|янв|oca)|(f[eé][bv]|lut|фев|şub)|(m[aä]r|mr[zt]|maa|мар)"
    r"|(a[pbv]r|kwi|апр|nis)|(ma[yijg]|mei|ма[йя])|(jun|juin|giu|cze|июн|haz)"
    r"|(jul|juil|lug|lip|июл|tem)|(aug|ao[uû]|ago|sie|авг|ağu)|(se[pt]|wrz|сен|eyl)"
    r"|(o[ckut]t|paź|окт|eki)|(nov|lis|ноя|kas)|(d[eé][czs]|dic|gru|дек|ara))"
)
_TIME_OF_DAY = re.compile(r"(?<!\d)\d\d?[:時时h]\d\d.*?(?=$| \d{4}$)|(?<=\d)t\d{2,6}z?$")
_YEAR = re.compile(r"(?:[wf]y|(?:water )?year|winter)? ?(\d{4})(?:[.,]0+| ?(?:[年년*]|年度|г\.?))?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(?:(\d\d)(?:\d\d){0,3})?")


class Date(NamedTuple):
    """A date as written. A month or day of 0 is not given, and a year may lack its century."""

    year: int
    month: int = 0
    day: int = 0
    may_swap: bool = False  # the month may come first, as in America


def month_in(text: str) -> int:
    """The month that a text names, or 0. The last name counts, since "mar." is also a Tuesday."""
    found = [match.lastindex or 0 for match in _MONTHS.finditer(text.lower())]
    return found[-1] if found else 0


def to_date(cell: str) -> Date | None:
    """The date in a cell, if it holds one."""
    text = cell.lower()
    if len(text) > 60 or re.search(r"\de[-+]?\d+$", text):  # 2.10e+01 is no 2nd of October
        return None
    date = _date_in(_TIME_OF_DAY.sub("", text).strip())
    if date is None or not (date.year in YEARS or date.day or (date.year < 100 and date.month)):
        return None
    smaller, larger = sorted((date.month, date.day)) if date.may_swap else (date.month, date.day)
    return date if smaller <= 12 and (larger <= 31 or date.year < 100) else None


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
        return Date(numbers[2], numbers[1], numbers[0], "." not in text)
    return None


def resolve(dates: Sequence[Date], year_starts: int) -> tuple[Integers, Integers]:
    """The year in which each date's year began, and the date as yyyymmdd.

    What single dates leave open is settled by looking at them all.
    """
    parts = np.fromiter(chain.from_iterable(dates), np.int64).reshape(len(dates), -1).T
    year, month, day, may_swap = *parts[:3], parts[3].astype(bool)
    if (year < 100).any():  # take the latest century that is not in the future
        now = datetime.date.today().year
        year = np.where(year < 100, now - (now - year) % 100, year)
        if not in_order(year.tolist()) or day.max() > 31:  # the year may come first
            raise ModelError("the years are ambiguous; give them four digits")
    if not day.any() and ((month == 0) | (month == (year + 1) % 100)).all() and np.ptp(year):
        month = np.zeros_like(month)  # "2003-04" among other winters is no April

    first, second = day[may_swap], month[may_swap]
    month_first = (second > 12).any()
    is_open = month_first == (first > 12).any()  # the dates show neither order, or both
    if is_open and ((first < year_starts) != (second < year_starts)).any():
        raise ModelError(
            "the order of day and month is ambiguous, and with year_starts it decides the year; "
            "write the dates as year-month-day, such as 2001-03-04"
        )
    if month_first or (is_open and len(set(second)) == 1):  # or the first of each month
        month, day = np.where(may_swap, day, month), np.where(may_swap, month, day)
    return year - ((month > 0) & (month < year_starts)), 10_000 * year + 100 * month + day


def in_order(numbers: list[int]) -> bool:
    return sorted(numbers) in (numbers, numbers[::-1])
