"""Taking one value for each year."""

import numpy as np

from relib._types import Array, Integers
from relib.errors import ModelError
from relib.files.maxima.result import Notes, listed

FULL_YEAR = 0.8  # with less of the usual record, a year has too often missed its largest value
ONE_A_YEAR = 1.5  # rows to a calendar year; one to a winter gives at most about 4/3
REPEATED = 1.1  # times that a date comes; a flag that changes within a few dates gives less
MOST_EVENTS = 50  # a year; more rows than this are regular readings, and not a list of storms
MOST_YEARS = 200  # few gauges have run for longer


def undated(values: Array, lines: Integers, notes: Notes) -> Integers:
    """The rows to keep where there are no dates: all but a total at the foot."""
    count, others = len(values), values[:-1]
    if count > 3 and values[-1] > others.max() and np.isclose(values[-1], others.sum(), rtol=1e-3):
        notes.add(f"left out, as the total of the others: {values[-1]:g} on line {lines[-1]}")
        count -= 1
    if count > MOST_YEARS:
        advice = "give the rows dates, so that each year's largest can be taken"
        notes.add(f"{count:,} values are unlikely to be annual maxima; {advice}", doubt=True)
    else:
        notes.add("there are no dates, so each row is taken for one year's largest value")
    return np.arange(count)


def dated(
    values: Array, years: Integers, days: Integers, year_starts: int, notes: Notes
) -> Integers:
    """The rows that hold each year's largest value. `days` are the dates as yyyymmdd."""
    each, counts = np.unique(years, return_counts=True)
    has_months, has_days = (days % 10_000).any(), (days % 100).any()
    if year_starts != 1 and has_months:
        notes.add(f"each year begins in month {year_starts}, and is named after its beginning")
    if absent := sorted(set(range(each[0], each[-1])) - set(each)):
        notes.add(f"there is no value for {listed(absent, 12)}")
    if len(years) < ONE_A_YEAR * len(each):
        if shared := each[counts > 1].tolist():
            is_repeated = len(set(days)) < len(days) or counts.max() > 2
            kept = "the rows are about one to a year, so all are kept"
            notes.add(f"{kept}, though there is more than one in {listed(shared)}", is_repeated)
        return np.arange(len(years))
    if year_starts != 1 and not has_months:
        raise ModelError('year_starts needs months; if they are in a column, title it "month"')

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
        found = f"{year}, with {count} of the usual {usual} {unit}"
        notes.add(f"left out, as incomplete: {found}; its largest value was {values[row]:g}")
    return largest[~is_short]


def note_stations(labels: list[str], days: Integers, notes: Notes) -> None:
    """Warn where dates come again further down, or with other `labels` in the first column."""
    dates, steps = len(np.unique(days)), np.diff(days)
    start_again = 0 < min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)) < len(days) / 10
    if len(days) >= REPEATED * dates and (start_again or 1 < len(set(labels)) < dates / 3):
        advice = "if they are of different stations or quantities, keep the rows of one"
        notes.add(f"the same dates come again, and are pooled; {advice}", doubt=True)
