"""A table's columns, judged by its first rows: which is the acceleration, and which the time."""

import re
from collections.abc import Sequence

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import is_unit, split, to_number
from relib.files.layout import SAMPLE, Layout, find_column, find_delimiter
from relib.files.records import statements
from relib.files.records.units import has_unit
from relib.files.table import in_seconds
from relib.files.text import Line, UnknownLayout

Column = str | int | None
_FREQUENCY = re.compile(r"(?i)(?:[(\[_/]|\bin ) ?(?:k?hz|rad/s(?:ec)?|1/s)\W{0,9}$")
_INDEX = re.compile(r"(?i)#|no\.?|n|i|id|index|step|sample|point|番号|序号")
_TIME = re.compile(
    r"(?:(?:relative|elapsed|rel\.?)[ _]?)?(?:time(?:stamp|s)?|t|secs?|seconds|zeit|temps|tiempo"
    r"|(?:経過)?[時时][間间刻])"
    r"(?![a-z])(?![ _]?(?:hist|series|step|歴))[\W_]{0,9}(?:in )?[a-zμミリ毫秒]{0,12}\W{0,9}"
)


def is_time(title: str) -> bool:
    return bool(_TIME.fullmatch(title.lower()))


def rises(values: Array) -> bool:
    """Whether a column climbs as times do, even with a fault or two. No ground motion does."""
    ups = int(np.count_nonzero(values[1:] > values[:-1]))
    downs = int(np.count_nonzero(values[1:] < values[:-1]))
    return bool(ups > downs and ups >= len(values) // 10 and downs <= max(1, ups // 20))


def rises_evenly(values: Array) -> bool:
    steps = np.diff(values[:1000])
    return len(steps) > 2 and bool(steps.min() > 0 and np.ptp(steps) <= 0.01 * steps.min())


def begin_with_times(lines: Sequence[Line]) -> bool:
    """Whether these rows are of several numbers, the first of which is a time."""
    delimiter = find_delimiter(lines)
    rows = [[to_number(c) or 0.0 for c in split(line.text, delimiter)] for line in lines[:SAMPLE]]
    return rises_evenly(np.array([row[0] for row in rows])) and not rises(np.concatenate(rows))


def full_title(layout: Layout, i: int) -> str:
    """A column's title, with its unit if that is in a row below."""
    below = [row[i] for row in layout.title_rows.values() if row is not layout.titles]
    units = [cell.strip("()[]") for cell in below[-1:] if is_unit(cell) or has_unit(cell)]
    return " ".join([layout.titles[i], *(f"({unit})" for unit in units)])


def first_numbers(layout: Layout) -> dict[int, Array]:
    """The first values of each column of numbers or of times of day."""
    rows = [split(row.text, layout.delimiter) for row in layout.body[:SAMPLE]]
    shown = {}
    for i in range(len(layout.titles)):
        values = [to_number(in_seconds(row[i])) for row in rows if i < len(row)]
        numbers = [value for value in values if value is not None]
        is_stopped_clock = len(set(numbers[:3])) == 1 and ":" in "".join(rows[0][i : i + 1])
        if 2 * len(numbers) >= len(rows) and not is_stopped_clock:
            shown[i] = np.array(numbers)
    return shown


def choose(layout: Layout, column: Column, has_time: bool = True) -> tuple[int, int | None]:
    """The acceleration's column, and the time's if there is one."""
    shown = first_numbers(layout)
    if not shown:
        raise UnknownLayout(f"no column from line {layout.body[0].number} on is of numbers")
    titles = [full_title(layout, i) for i in range(len(layout.titles))]
    quantities = list(map(statements.quantity_titled, titles))
    _refuse_other_tables(titles, shown)

    # A table may keep time more than once: by the clock, in seconds, and by numbering its rows.
    named = [i for i in shown if is_time(titles[i]) and len(shown) > 1]
    times = [i for i in shown if has_time and (i in named or rises_evenly(shown[i]))]
    if len(shown) > 1:
        times = [i for i in times if not (has_unit(titles[i]) or quantities[i])][: len(shown) - 1]
    elif column is not None or not (titles[1:] or is_time(re.split(r"[\s,;]", titles[0])[0])):
        times = []  # a lone column is the time only if titles or separators promise another
    unnumbered = [i for i in times if (np.diff(shown[i]) != 1).any()]
    time = (named or unnumbered or times or list(shown))[0]
    is_timed = has_time and len(shown) > 1 and (bool(named) or rises(shown[time]))

    others = [i for i in shown if i not in times and not (is_timed and i == time)]
    possible = [i for i in others if quantities[i] is None and not _INDEX.fullmatch(titles[i])]
    said = [i for i, quantity in enumerate(quantities) if quantity == "acceleration"]
    possible = said if times and len(said) == 1 else sorted(possible + said) or others[:1]
    if column is not None:
        possible = [find_column(layout, column, others)]
    if len(possible) > 1:
        names = ", ".join(repr(layout.titles[i][:40] or i + 1) for i in possible[:12])
        untimed = "" if is_timed else f", and {layout.name(time)} is not a time"
        raise UnknownLayout(
            f"line {layout.body[0].number} has {len(shown)} columns{untimed}; pass column= with "
            f"one of {names}, or wrapped=True if each row holds successive samples"
        )
    if not possible or possible[0] not in shown or (possible[0] in times and column is None):
        raise ModelError(f"{layout.name(possible[0]) if possible else 'the acceleration'} is empty")
    value = possible[0]
    if quantities[value] in ("velocity", "displacement"):
        raise statements.not_acceleration(str(quantities[value]), titles[value])
    if value in times:
        raise ModelError(f"{layout.name(value)} is the time; pass the acceleration's column")
    return value, time if is_timed and time != value else None


def _refuse_other_tables(titles: list[str], shown: dict[int, Array]) -> None:
    first, rows = min(shown), min(map(len, shown.values()))
    numbers = np.column_stack([values[:rows] for values in shown.values()])
    if len(shown) > 1:
        statements.refuse_spectrum(["\t".join(titles)], numbers)
        if _FREQUENCY.search(titles[first]) and rises(shown[first]):
            raise statements.not_acceleration("a spectrum", titles[first])
    are_pairs = len(shown) > 3 and len(shown) % 2 == 0 and rows > 3
    if are_pairs and (np.diff(numbers[:, ::2].ravel()) > 0).all() and not rises(numbers.ravel()):
        raise UnknownLayout("each row holds several pairs of time and value, which is not read")
