"""A table's layout, as agencies and spreadsheets save it: its separator, header and titles."""

import re
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from statistics import multimode

from relib.errors import ModelError
from relib.files.cells import COMMENT, MISSING, NO_VALUE, is_like_number, is_number, is_unit, split
from relib.files.dates import in_order, month_in, to_date
from relib.files.text import BLANK, Line, UnknownLayout, normalised

SAMPLE = 200  # rows from which a layout or a column is judged
MOST = 0.8  # the share of those that must agree, which leaves room for totals and slips
MAX_HEADER_LINES = 1000  # several times the longest header of any agency
TITLE_ROWS = 4  # the most that agencies use: station, quantity, statistic and unit
_PROSE = re.compile(r"(?:[^\W\d]{2} [^\W\d]{2,20} [^\W\d]{2})|=|: ")
_TWO_TITLES = re.compile(r"[^,]+,[^\W\d][^,]*")  # a comma inside one title has a blank after it
_BRACKETS = r"[(\[][^()\[\]]{0,30}[)\]]"
_TITLE = re.compile(rf'"[^"]*"|{_BRACKETS}|\S+(?: in \S+| {_BRACKETS}| \w+/\S+| g\b| gal\b)?')
_HEADING = re.compile(r"(?:19|20)\d\d +[A-Z][A-Za-z -]+|\d+ *Hz")  # "1940 NS" is no spoilt value
# A row with a slip in it begins with a digit or nearly so, or has a decimal value, or a guess.
_SPOILT_ROW = re.compile(
    r"[^\d\s]?\d(?!.*[^\W\d]{5})|[a-z]{2}\d\d|.*[,;\t|] *-?\d+[.,]\d|(?i:about|approx\.?|ca\.) ?\d"
)


@dataclass(frozen=True)
class Layout:
    """Where a table's body is, and how it is cut. Columns are indexed from 0."""

    header: Sequence[Line]
    body: list[Line]  # less its comments
    delimiter: str
    keys: list[int]  # the columns that mostly hold numbers or dates
    titles: list[str]  # one for each column; empty where it has none
    title_rows: dict[Line, list[str]]  # the titles, and any stations above and units below
    title_line: Line | None
    strays: list[Line]  # lines of the header that may be spoilt or stranded rows of data

    def name(self, i: int) -> str:
        return f"column {i + 1}" + (f" ({self.titles[i][:40]!r})" if self.titles[i] else "")


def spread(items: Sequence[str]) -> Sequence[str]:
    """A sample from the whole length. An odd step does not lock on to hours or months."""
    return items[:: len(items) // SAMPLE | 1]


def mostly(verdicts: Iterable[object]) -> bool:
    found = list(map(bool, verdicts))
    return sum(found) >= MOST * len(found) > 0


def uncommented(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if not COMMENT.match(line.text.strip(BLANK))]


def rows_from(lines: Iterable[Line], start: int) -> list[Line]:
    """The first rows of data from line `start` on."""
    return uncommented(line for line in lines if line.number >= start)[:SAMPLE]


def find_layout(lines: Sequence[Line], is_time: Callable[[str], object]) -> Layout:
    """The layout of these lines. `is_time` knows a title of dates or times, and so the titles."""
    rows = uncommented(lines)
    delimiter = find_delimiter(rows)
    sample = [split(text, delimiter) for text in _sample(rows)] or [[]]
    width = max(multimode(map(len, sample)))
    filled = [[row[i] for row in sample if i < len(row) and row[i]] for i in range(width)]
    keys = [i for i, cells in enumerate(filled) if mostly(map(_is_datum, cells))]
    keys = keys or [i for i, cells in enumerate(filled) if any(map(_is_datum, cells))]

    # The body begins with the first two successive rows of data, below any narrower table.
    opening = [split(row.text, delimiter) for row in rows[:MAX_HEADER_LINES]]
    wide = next((i for i, row in enumerate(opening) if len(row) >= width), 0)
    top = wide if wide and not any(map(_is_datum, opening[wide])) else 0
    found: list[int] = []
    for i in range(top, len(opening)):
        if _is_data(opening[i], keys):
            if found[-1:] == [i - 1]:
                break
            found.append(i)
    if not found:
        raise UnknownLayout(f"no row of numbers was found in the first {MAX_HEADER_LINES} lines")
    body, strays = rows[found[-1] :], [rows[i] for i in found[:-1]]
    header = lines[: lines.index(body[0])]

    title_rows, title_line = _find_titles(header, delimiter, width, is_time)
    titles = title_rows[title_line] if title_line else [""] * width
    for line in uncommented(header[-TITLE_ROWS:]):
        cells = list(filter(None, split(line.text, delimiter)))
        if any(map(is_time, cells)) or all(map(is_unit, cells)):
            continue
        if width == 1 and _HEADING.fullmatch(line.text.strip(BLANK)):
            continue
        # Under the titles stand only units, and the titles of flags, which leave gaps.
        is_under_titles = title_line and line > title_line and split(line.text, delimiter)[0]
        is_spoilt = _SPOILT_ROW.match(line.text.strip(BLANK)) and line == header[-1]
        if (is_under_titles or is_spoilt) and line.text.strip(" -=_|:"):
            strays.append(line)
    return Layout(header, body, delimiter, keys, titles, title_rows, title_line, strays)


def find_delimiter(lines: Sequence[Line]) -> str:
    """What parts the cells: a character, " " for any run of blanks, or "" for nothing."""
    rows = _sample(lines)
    words = [split(row.replace('"', " "), " ") for row in rows]
    is_aligned = len(set(map(len, words))) == 1 and all(all(map(is_number, row)) for row in words)
    if is_aligned and len({row.strip().count("\t") for row in rows}) > 1:
        return " "  # tabs only line these numbers up
    # In "0,02 1,25" the commas part nothing.
    with_commas = (word for row in words for word in row if "," in word)
    in_numbers = mostly(is_number(word) and word[-1] != "," for word in with_commas)
    if in_numbers and month_in(first := rows[0].split(",")[0]) and to_date(first):
        return ","  # but in "3 May 1995,24" they do
    for each in "\t;|" if in_numbers else "\t;|,":
        parted = [cells for row in rows if len(cells := split(row, each)) > 1]
        has_data = (any(is_number(cell) or to_date(cell) for cell in row) for row in parted)
        if 2 * sum(has_data) >= len(rows) > 0:
            return each

    # "1995,24" and "1 234" are one number or two. Titles, years or row numbers show that it is two.
    whole = [split(row, "")[0] for row in rows]
    above = list(takewhile(lambda line: not is_number(line.text.strip(BLANK)), lines))
    if in_numbers and above and _TWO_TITLES.fullmatch(above[-1].text) and above != lines:
        return ","
    for each in ", ":
        if _count_up([row.split(each)[0] for row in whole if each in row], len(rows)):
            return each
    alone = (is_number(r) or (is_like_number(r) and not re.search(r"\d +\d", r)) for r in whole)
    return "" if mostly(alone) else " "


def find_column(layout: Layout, column: str | int, possible: Container[int]) -> int:
    """The column with this title, or at this position. Only those `possible` may hold values."""
    numbered = re.fullmatch("(title|position)? ?([0-9]{1,9})", str(column).strip())
    kind, name = numbered.groups() if numbered else (None, str(column))
    found = _titled(layout, name) if kind != "position" else []
    found = [i for i in found if i in possible] or found
    placed = int(name) - 1 if numbered and kind != "title" else -1
    if len(found) > 1:
        raise ModelError(f"pass a position for {column!r}: {', '.join(map(layout.name, found))}")
    if found and placed != found[0] and placed in possible:
        raise ModelError(f'column={name} is ambiguous; pass "title {name}" or "position {name}"')
    if not found and not 0 <= placed < len(layout.titles):
        names = ", ".join(layout.name(i) for i in range(len(layout.titles)) if i in possible)
        raise ModelError(f"there is no column {column!r}; the values are in {names}")
    return found[0] if found else placed


def _titled(layout: Layout, name: str) -> list[int]:
    """The columns with this title: whatever its case and blanks; or else without its unit."""
    rows = list(layout.title_rows.values())
    rows = [layout.titles, *rows, list(map(" ".join, zip(*rows, strict=True)))]
    wanted = re.sub(r"[\s_-]", "", normalised(name).lower())
    for ignored in (r"[\s_-]", r"[\s_-]|(?<=.)[(\[].*"):
        for row in rows:
            spelt = [re.sub(ignored, "", normalised(title).lower()) for title in row]
            if wanted and wanted in spelt:
                return [i for i, title in enumerate(spelt) if title == wanted]
    return []


def _is_datum(cell: str) -> bool:
    return bool(is_like_number(cell) or to_date(cell))


def _sample(lines: Sequence[Line]) -> list[str]:
    """Rows with numbers in them, from below most of a header."""
    rows = spread([line.text for line in lines])
    rows = [row for row in rows if any(map(_is_datum, re.split(r'[\s,;|"]+', row)))]
    rows = [row for row in rows if not _PROSE.search(row) or mostly(map(_PROSE.search, rows[-9:]))]
    return rows[len(rows) // 3 :]


def _count_up(cells: list[str], rows: int) -> bool:
    """Whether the first cells of most `rows` are dates in order, or a series in any order."""
    numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 15]
    steps = [after - before for before, after in pairwise(sorted(numbers))]
    is_series = len(steps) > 1 and mostly(step == min(steps) > 0 for step in steps)
    are_dates = in_order(numbers) and mostly(map(to_date, cells))
    return 2 * len(numbers) > rows and (is_series or are_dates)


def _is_data(row: list[str], keys: list[int]) -> bool:
    """Whether a row begins with a date, or has only numbers and gaps in the `keys` columns."""
    cells = [row[i] for i in keys if i < len(row) and row[i]]
    if len(row) == len(cells) == 1:
        is_worded = re.search(r"[^\W\d]{2}$", row[0])  # as the "100 Hz" of a header
        return bool((is_like_number(row[0]) and not is_worded) or re.match(MISSING, row[0]))
    values = [cell for cell in cells if not NO_VALUE.fullmatch(cell)]
    is_dated = values and keys[0] < len(row) and to_date(row[keys[0]])
    return bool(is_dated) or (all(map(_is_datum, values)) and not all(map(is_unit, values)))


def _find_titles(
    header: Sequence[Line], delimiter: str, width: int, is_time: Callable[[str], object]
) -> tuple[dict[Line, list[str]], Line | None]:
    """The rows of titles with which the header ends, and the line of the main one."""
    last = [line for line in header if re.search(r"[^\W_]", line.text)][-TITLE_ROWS:]
    rows = {line: _titles_in(line.text, delimiter, width) for line in last}
    timed = [line for line in last if width > 1 and any(map(is_time, rows[line]))]
    # Above a sentence, only a title for the time tells titles from another sentence.
    used = sorted({*timed, *takewhile(rows.get, reversed(last))})
    if not used:
        return {}, None

    def merit(line: Line) -> tuple[bool, bool, int, Line]:
        filled = list(filter(None, rows[line]))
        return line in timed, not any(map(is_unit, filled)), min(len(filled), width), line

    main = max(used, key=merit)
    width = max(width, len(rows[main]))  # rows of data may stop at their last filled cell
    return {line: (rows[line] + [""] * width)[:width] for line in used}, main


def _titles_in(line: str, delimiter: str, width: int) -> list[str]:
    """A line's cells, if there is a way to cut it into titles for `width` columns."""
    line = re.sub(r'^( {0,9}"?)(?:[#%!$*]{1,9}|//) {0,9}', r"\1", line)
    own = split(line, delimiter.strip(" ")) or [""]
    if re.search(r"=|: *\S", re.sub(_BRACKETS, "", own[0])):
        return []  # a statement
    if len(own) > 1 or width == 1:
        return own
    ways = [split(line, each) for each in "\t;|,"]
    ways += [re.split(r"\s{2,}", line.strip()), _TITLE.findall(line), line.split()]
    titles = ([title.strip('"') for title in way if title] for way in ways)
    return next((way for way in titles if len(way) == width), [])
