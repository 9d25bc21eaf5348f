"""A table as agencies and spreadsheets save it: cut into cells, with its titles and its numbers."""

import csv
import re
import statistics
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TypeVar

from relib.errors import ModelError
from relib.files.cells import MISSING, REMARK, split
from relib.files.dates import to_date
from relib.files.text import plain

T = TypeVar("T")

SAMPLE = 400  # rows, spread over the whole table, from which a column is judged
MOST = 0.8  # the share of those that must agree, which leaves room for totals and slips
TITLE_ROWS = 4  # the most that agencies use: station, quantity, statistic and unit
NO_VALUE = re.compile(
    rf"(?i)\W*|{MISSING}|#?n[./ ]?[adv]\.?|nan|s[./]?d\.?|k\.? ?a\.?|[mx]|missing|no data|欠測"
)
_COMMENT = re.compile(rf"(?!{MISSING})(?:[#%!]|//(?!/)|\*+ |```)")
_RULER = re.compile("[-=_]{5}")
_TWO_TITLES = re.compile(r"[^,]+,[^\W\d][^,]*")  # a comma inside one title has a blank after it
_GROUP = "[ '’]"  # between thousands, whichever the decimal mark
_NUMBERS = {  # by the decimal mark; India groups lakhs in twos
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:(?:{_GROUP}\d{{3}})+"
        rf"|(?:[{other}]\d\d)*(?:[{other}]\d{{3}})+))(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d\d?)?"
    )
    for mark, other in (".,", ",.")
}
# A number, perhaps with a flag or a unit: "22.7 ]", ">40", "24 m/s".
_LIKE_NUMBER = re.compile(
    r"[<>~≈(\[]? ?[-+]?[.,]?\d[\d.,'’ ]{0,30}(?:[eE][-+]?\d+)?(?:\D{0,4}| ?\w{1,4}/\w{1,3})"
)
_UNIT = re.compile(r"[(\[].*[)\]]|-+|[\w^]{1,4}/\w{1,3}|\d+[sdn]|[cm]?m|cfs|k[nt]s?|mph|k?pa|y{4}")


@dataclass(frozen=True)
class Sheet:
    """A table's body, column by column, and the rows above it."""

    lines: list[int]  # of each row
    columns: list[list[str]]
    title_rows: list[list[str]]  # as written
    delimiter: str  # "" if there is one column
    above: dict[int, Sequence[str]]  # rows in the header that look like data, by line
    comments: list[int]  # the lines of comments in the body
    blanks: list[int]  # and of empty rows

    @cached_property
    def samples(self) -> list[list[str]]:
        """Filled cells from the whole length of each column, which may be empty for decades."""
        return [list(spread(list(filter(None, column)))) for column in self.columns]


def spread(items: Sequence[T]) -> Sequence[T]:
    """A sample from the whole length. An odd step does not lock on to hours or months."""
    return items[:: len(items) // SAMPLE | 1]


def mostly(verdicts: Iterable[object]) -> bool:
    counts = Counter(map(bool, verdicts))
    return counts[True] >= MOST * counts.total() > 0


def is_number(cell: str) -> bool:
    return len(cell) < 50 and any(pattern.fullmatch(cell) for pattern in _NUMBERS.values())


def is_like_number(cell: str) -> bool:
    return bool(_LIKE_NUMBER.fullmatch(cell))


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(plain(cell).lower()))


def flag_of(cell: str) -> str:
    """What a cell holds beside its number, such as the "]" of "22.7 ]"; or else the whole cell."""
    return re.sub(r"[-+]?[0-9][0-9.,]*", "", cell).strip() or cell


def read_sheet(text: str) -> Sheet:
    """Cut a text into cells, and split the header from the body."""
    lines = text.split("\n")
    if "#" in text:
        lines = [line if line.startswith("#") else REMARK.sub("", line) for line in lines]
    if all(re.fullmatch(r'"[^"]*"\s*|\s*', line) for line in spread(lines)):
        lines = [line.strip().strip('"') for line in lines]  # each row was saved as one cell
    delimiter = _delimiter(lines)
    rows = _cut(lines, delimiter)
    filled = [line for line, row in rows.items() if any(row) and not _RULER.match(row[0])]
    comments = {line for line in filled if _COMMENT.match(rows[line][0])}
    uncommented = [line for line in filled if line not in comments]

    sample = [list(map(_clean, rows[line])) for line in spread(uncommented)]
    sample = [row for row in sample if any(map(_is_datum, row))]
    sample = sample[len(sample) // 3 :]  # below most of a header
    width = max(statistics.multimode(map(len, sample)), default=0)
    keys = _keys(sample, width)
    uncommented = uncommented[_last_titles([rows[line] for line in uncommented[:SAMPLE]], width) :]
    at, above = _first_row(_is_data(rows[line], keys) for line in uncommented)
    body = uncommented[at:]

    header = filled[: filled.index(body[0])][-TITLE_ROWS:]
    cut = [_words(lines[line - 1], width) if delimiter == " " else rows[line] for line in header]
    titles = [[re.sub("^[#%] *", "", row[0]), *row[1:]] for row in cut if row]
    if titles and not any(map(_is_datum, titles[-1])):
        if delimiter == "," and 1 < len(titles[-1]) == width - 1 and is_number(sample[0][-1]):
            raise ModelError(
                f"line {body[0]} has more cells than there are titles; if its commas also mark "
                "decimals or thousands, save the table with semicolons between the columns"
            )
        if len(titles[-1]) > 2:  # rows may stop at their last filled cell
            width = max(width, len(titles[-1]))
    return Sheet(
        lines=body,
        columns=_columns(body, [rows[line] for line in body], width, delimiter),
        title_rows=[(row + [""] * width)[:width] for row in titles if not any(row[width:])],
        delimiter=delimiter,
        above={uncommented[i]: rows[uncommented[i]] for i in above},
        comments=sorted(line for line in comments if line > body[0]),
        blanks=[line for line, row in rows.items() if body[0] < line < body[-1] and not any(row)],
    )


def to_numbers(cells: dict[str, int], sheet: Sheet) -> tuple[dict[str, float], str, bool]:
    """The values of a column's different `cells`, each given with a line that holds it.

    Also returns what was assumed, if the marks in them could be read in two ways, and whether
    that goes against the custom of such files.
    """
    units = {re.sub(r"^[-+\d.,'’ ]+", "", cell) for cell in cells}
    unit = units.pop() if len(units) == 1 and is_unit(min(units)) else ""
    bare = {cell: cell.removesuffix(unit).strip() for cell in cells}
    misfits = {
        mark: [cell for cell in cells if len(cell) > 50 or not pattern.fullmatch(bare[cell])]
        for mark, pattern in _NUMBERS.items()
    }
    mark, assumed = min(misfits, key=lambda mark: len(misfits[mark])), ""
    for cell in misfits[mark][:1]:
        if is_number(cell):
            raise ModelError(f"line {cells[cell]}: {cell!r} has another decimal mark than the rest")
        raise ModelError(
            f"line {cells[cell]}: {cell[:40]!r} is not a plain number. Find out what it means; "
            f"then correct it, or leave out all like it with missing=[{flag_of(cell)[:40]!r}]"
        )
    marked = [cell for cell in bare.values() if re.search("[.,]", cell)]
    if marked and not any(misfits.values()):
        mark, assumed = _decimal_mark(marked[0], bare.values(), sheet)
    ignored = str.maketrans(mark, ".", " '’" + ".,".replace(mark, ""))
    numbers = {cell: float(bare[cell].translate(ignored)) for cell in cells}
    return numbers, assumed, (mark, sheet.delimiter) == (".", ";")


def _decimal_mark(example: str, cells: Iterable[str], sheet: Sheet) -> tuple[str, str]:
    """For a column like "1,234", in which each mark has three digits after it."""
    written, other = (",", ".") if "," in example else (".", ",")
    if any(cell.isdigit() and len(cell) == 3 for cell in cells):
        return other, ""  # 987 stands beside 1,234
    others = [cell for column in sheet.columns for cell in spread(column) if not to_date(cell)]
    shown = {m for m in ".," for cell in others if re.fullmatch(rf"-?\d+[{m}]\d\d?", cell)}
    if len(shown) == 1:
        return shown.pop(), ""
    if written == ".":
        doubt = f"the point in {example!r} was taken to mark decimals, though it may mark thousands"
        return ".", doubt if sheet.delimiter == ";" else ""
    if written == "," and sheet.delimiter in (",", ";"):
        mark, meaning = (".", "thousands") if sheet.delimiter == "," else (",", "decimals")
        return mark, f"the comma in {example!r} was taken to mark {meaning}"
    raise ModelError(
        f"the mark in {example!r} may be for decimals or for thousands; save the numbers without "
        "thousands marks, or with more or fewer than three decimals"
    )


def _clean(cell: str) -> str:
    """Full-width digits and wide blanks in their plain form. A footnote's "¹" stays no digit."""
    if cell.isascii() or re.search("[¹²³⁰⁴-⁹](?!/)", cell):
        return cell
    return plain(cell).replace("–", "-")


def _is_datum(cell: str) -> bool:
    return is_like_number(cell) or to_date(cell) is not None


def _delimiter(lines: Sequence[str]) -> str:
    """What parts the cells: a character, " " for any run of blanks, or "" for nothing."""
    lines = [line for line in lines if line.strip() and not _COMMENT.match(line)]
    sample = [_clean(line[:2000]) for line in spread(lines)]
    rows = [line for line in sample if any(map(_is_datum, re.split(r'[\s,;|"]+', line)))]
    # Sentences in a header or a footer have numbers too, but mostly letters.
    rows = [row for row in rows if not re.search(r"(?:[^\W\d]{2,} ){3}", row)] or rows
    rows = rows[len(rows) // 3 :] if len(rows) < SAMPLE / 2 else rows  # below most of a header
    unquoted = [re.sub(r'"[^"]*"', "text", row) for row in rows]
    for each in "\t;|":
        parted = [
            split(row, each) for row, bare in zip(rows, unquoted, strict=True) if each in bare
        ]
        has_data = (any(is_number(cell) or to_date(cell) for cell in row) for row in parted)
        if 2 * sum(has_data) >= len(rows) > 0:
            return each
    with_commas = [word for row in unquoted for word in row.split() if "," in word]
    inside_numbers = mostly(is_number(word) and word[-1] != "," for word in with_commas)
    if not inside_numbers and 2 * sum("," in row for row in unquoted) >= len(rows) > 0:
        return ","

    # "1995,24" and "1 234" are one number or two. Years, row numbers or titles show that it is two.
    rows = [row.strip() for row in rows]
    for each in ", ":
        firsts = [row.split(each)[0] for row in rows if each in row]
        whole = [int(first) for first in firsts if first.isdecimal() and len(first) < 15]
        steps = {after - before for before, after in pairwise(whole)}
        count_up = len(whole) > 3 and len(steps) == 1 and min(steps) > 0
        is_record = whole in (sorted(whole), sorted(whole, reverse=True)) or _are_whole_span(whole)
        are_dates = is_record and mostly(to_date(str(first)) for first in whole)
        if (are_dates or count_up) and 2 * len(whole) > len(rows):
            return each
    has_two_titles = any(_TWO_TITLES.fullmatch(line[:200]) for line in lines[:TITLE_ROWS])
    if has_two_titles and mostly(is_number(row) and "," in row for row in rows):
        return ","
    is_one_cell = (
        is_number(row) or (is_like_number(row) and not re.search(r"\d +\d", row)) for row in rows
    )
    return "" if mostly(is_one_cell) else " "


def _are_whole_span(years: list[int]) -> bool:
    """Whether numbers in no order are each different and leave few gaps, as ranked years do."""
    return len(set(years)) == len(years) > MOST * (max(years) - min(years))


def _cut(lines: list[str], delimiter: str) -> dict[int, Sequence[str]]:
    """Each row's cells, by the number of its line."""
    if not delimiter:
        return {number: [line.strip().strip('"')] for number, line in enumerate(lines, 1)}
    if delimiter == " ":
        words = map(re.compile(r'"[^"]*"|[^ \t]+').findall, lines)
        return {number: [word.strip('"') for word in row] for number, row in enumerate(words, 1)}
    lines = [line.replace('"', "") if line.startswith("#") else line for line in lines]
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows: dict[int, Sequence[str]] = {}
    number = 1
    try:
        for row in reader:
            # A quoted cell may hold several lines, but not rows of the table.
            if reader.line_num > number and re.search(rf"\n.*[{delimiter}] *-?\d", "".join(row)):
                raise ModelError(f"line {number}: a quotation mark is opened and not closed")
            rows[number] = tuple(map(str.strip, row))  # the garbage collector skips tuples
            number = reader.line_num + 1
    except csv.Error:
        raise ModelError(f"line {number}: a cell is too long, or a quotation is open") from None
    return rows


def _keys(sample: list[list[str]], width: int) -> list[int]:
    """The columns that mostly hold dates or numbers, by which a row of data is known."""
    filled = [[row[i] for row in sample if i < len(row) and row[i]] for i in range(width)]
    keys = [i for i, cells in enumerate(filled) if mostly(map(_is_datum, cells))]
    return keys or [i for i, cells in enumerate(filled) if any(map(_is_datum, cells))]


def _is_data(row: Sequence[str], keys: list[int]) -> bool:
    cells = [_clean(row[i]) for i in keys if i < len(row) and row[i]]
    if not cells or all(map(is_unit, cells)):
        return False
    has_key = keys[0] < len(row) and to_date(_clean(row[keys[0]])) is not None
    return has_key or all(_is_datum(cell) or NO_VALUE.fullmatch(cell) for cell in cells)


def _last_titles(rows: list[Sequence[str]], width: int) -> int:
    """Where the table begins, if narrower ones about the station stand above it; or else 0."""
    at = next((i for i, row in enumerate(rows) if len(row) >= width), 0)
    return at if at and not any(map(_is_datum, rows[at])) else 0


def _first_row(looks_like_data: Iterable[bool]) -> tuple[int, list[int]]:
    """The first of two successive rows of data, and the lone ones above it."""
    lone: list[int] = []
    for i, is_data in enumerate(looks_like_data):
        if is_data and lone[-1:] == [i - 1]:
            break
        if is_data:
            lone.append(i)
    if not lone:
        raise ModelError("no rows of numbers were found")
    return lone[-1], lone[:-1]


def _words(line: str, width: int) -> list[str]:
    """Titles parted by blanks, if there is a way to make them as many as the columns."""
    line = line.strip("#% \t")
    ways = (
        re.split(r"\s{2,}", line),
        [word.strip('"') for word in re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?', line)],
        line.split(maxsplit=1),
    )
    return next((titles for titles in ways if len(titles) == width), [])


def _columns(
    lines: list[int], rows: list[Sequence[str]], width: int, delimiter: str
) -> list[list[str]]:
    """The rows' cells by column. A row of data with a cell too many or too few is refused."""
    for i, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if len(row) == width:
            continue
        has_more = any(map(is_number, row[width:]))
        has_hole = delimiter == " " and 1 < len(row) < width
        if (has_more or has_hole) and _is_datum(row[0]):
            raise ModelError(
                f"line {line} has {len(row)} cells where the others have {width}, so its columns "
                "cannot be told apart; save the table as CSV from a spreadsheet"
            )
        if delimiter == " " and len(row) > width:
            row = [*row[: width - 1], " ".join(row[width - 1 :])]  # a flag stays with its number
        rows[i] = (*row, *[""] * (width - len(row)))
    return [[_clean(row[i]) for row in rows] for i in range(width)]
