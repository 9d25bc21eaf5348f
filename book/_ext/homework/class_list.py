"""Reads a class list as spreadsheets save it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mode

from relib.errors import ModelError
from relib.files.text import BLANK, PADDING, decode, normalised

MAX_STUDENTS = 1000  # keeps the PDFs, which are put together in memory, to a few thousand pages
MAX_BYTES = 5 * 10**6  # room for a wide gradebook of the largest class
MAX_LENGTH = 200  # characters in an id or a name; more is a sign of a damaged file
MAX_TITLE_LINES = 50  # lines that are searched for the columns' titles
SEPARATORS = ",;\t|"
# Each column's titles, best first, in lower case and with only their letters.
TITLES = {"id": ("id", "studentid", "idnumber"), "name": ("name", "fullname", "studentname")}

CODE_PAGES = ("cp932", "euc_jp", "gb18030", "cp950", "cp949", "cp1251", "cp1252")
# What names look like in the right code page, and seldom do in a wrong one.
NAME_LIKE = re.compile(
    r"[A-Za-z]{2}[À-ÿ]|[À-ÿ][A-Za-z]{2}|\b[A-Z][ß-ÿ]|\b[А-Я][а-я]{2,}\b|[ぁ-ゖァ-ヺ]{2,}"
    r"|[田山藤中川木村井野本佐松小高橋林原子郎王李张張刘劉陈陳杨楊黄黃赵趙吴吳周김이박최정강조윤장임]"
)
KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(.+)""")  # the two ways to keep a spreadsheet's zeros
ROUNDED = re.compile(r"\d[.,]\d+E\+?\d+|\dE\+\d+", re.I)
BREAKS = re.compile(r"[\x00-\x20\x7f-\xa0\u2028\u2029]+")


@dataclass(frozen=True)
class Student:
    """One row of the class list. Both fields are text."""

    id: str
    name: str

    @property
    def identity(self) -> str:
        """The id, whatever its letter case. Leading zeros count."""
        return self.id.casefold()


NOBODY = Student("", "")  # who gets the one sheet that is set without a class list


def read_class(path: Path) -> tuple[list[Student], list[str]]:
    """The students in the file's order, and notes on what had to be guessed.

    Raises
    ------
    ModelError
        If the file cannot be read, lacks a column, repeats an id or has a damaged row.
    """
    try:
        data, encoding = decode(path, MAX_BYTES, NAME_LIKE, CODE_PAGES)
        text = data.decode(encoding, "replace").replace("\ufeff", "").rstrip(PADDING)
        students = _students(io.StringIO(text, newline=None).readlines())
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from error
    guessed = [each.name for each in students if not each.name.isascii()]
    if encoding.startswith("utf") or not guessed:
        return students, []
    return students, [
        f"{path} is not Unicode, and was read as {encoding}. If a name such as {guessed[0]} is "
        'misspelt, save the file as "CSV UTF-8".'
    ]


def _students(lines: list[str]) -> list[Student]:
    start, separator = _find_titles(lines)
    (_, titles), *rows = _rows(lines, start, separator)
    places = [_column(titles, wanted) for wanted in TITLES]
    usual_width = max(len(titles), mode([len(cells) for _, cells in rows] or [0]))
    students = []
    first_lines: dict[str, int] = {}
    for line, cells in rows:
        filled = [cell for cell in cells if cell.strip(BLANK)]
        is_remark = len(filled) == 1 and filled[0].startswith("#")
        if not filled or is_remark or cells == titles:
            continue
        if any(cells[len(titles) :]) or (len(cells) > usual_width and cells[places[1] + 1]):
            raise ModelError(
                f"line {line} has more cells than there are titles; "
                f"put quotes round a name that holds {separator!r}"
            )
        student = _student(line, *(cells[i] if i < len(cells) else "" for i in places))
        if student.identity in first_lines:
            earlier = first_lines[student.identity]
            raise ModelError(f"the id {student.id!r} is repeated, on lines {earlier} and {line}")
        first_lines[student.identity] = line
        students.append(student)
    if not students:
        raise ModelError("there is no student under the titles")
    if len(students) > MAX_STUDENTS:
        raise ModelError(
            f"{len(students)} students are more than the limit of {MAX_STUDENTS}; "
            "split the list, which changes nobody's numbers"
        )
    return students


def _student(line: int, id_cell: str, name: str) -> Student:
    kept = KEPT_AS_TEXT.fullmatch(id_cell)
    student = Student(normalised("".join(kept.groups("")) if kept else id_cell).strip(), name)
    for column, value in (("id", student.id), ("name", student.name)):
        if not value:
            raise ModelError(f"line {line} has no {column}; if it is a remark, put # before it")
        if len(value) > MAX_LENGTH:
            raise ModelError(f"the {column} on line {line} has more than {MAX_LENGTH} characters")
    if ROUNDED.fullmatch(student.id):
        raise ModelError(
            f"line {line}: a spreadsheet has rounded the id to {student.id}; "
            "format the column as text, and enter the ids again"
        )
    return student


def _rows(lines: list[str], start: int, separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row from `start` on, with the number of its first line."""
    padded_quote = re.compile(rf'(?<!")((?:"")*") +(?={re.escape(separator)}|$)')
    unpadded = (padded_quote.sub(r"\1", line) for line in lines[start:])
    reader = csv.reader(unpadded, delimiter=separator, skipinitialspace=True, strict=True)
    line = start + 1
    try:
        for cells in reader:
            yield line, [unicodedata.normalize("NFC", BREAKS.sub(" ", c)).strip() for c in cells]
            line = start + reader.line_num + 1
    except csv.Error as error:
        raise ModelError(f"line {line} has a quotation mark out of place ({error})") from error


def _find_titles(lines: list[str]) -> tuple[int, str]:
    """The index of the first line that names both columns, and its separator."""
    nearest: list[str] = []
    for index, line in enumerate(lines[:MAX_TITLE_LINES]):
        for separator in SEPARATORS:
            cells = [cell.strip(BLANK + "\n") for cell in line.split(separator)]
            found = [wanted for wanted in TITLES if _places(cells, wanted)]
            if len(found) == len(TITLES):
                return index, separator
            if found and len(cells) > len(nearest):
                nearest = cells
    if not nearest:
        raise ModelError("the columns 'id' and 'name' are missing; put these titles above them")
    missing = next(wanted for wanted in TITLES if not _places(nearest, wanted))
    raise ModelError(f"the column {missing!r} is missing; the titles are {nearest}")


def _places(titles: list[str], wanted: str) -> list[int]:
    """The columns that bear the best of the titles for `wanted`."""
    spelt = [re.sub(r"[\W_]", "", normalised(title).casefold()) for title in titles]
    best = next((title for title in TITLES[wanted] if title in spelt), None)
    return [i for i, title in enumerate(spelt) if title == best]


def _column(titles: list[str], wanted: str) -> int:
    places = _places(titles, wanted)
    if len(places) != 1:
        raise ModelError(f"there must be one column {wanted!r}, but the titles are {titles}")
    return places[0]
