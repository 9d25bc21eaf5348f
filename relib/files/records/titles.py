"""The titles above a table's columns."""

import re
from collections.abc import Sequence

from relib.files.cells import split
from relib.files.records.statements import seconds
from relib.files.records.units import has_unit

_TIME = re.compile(
    r"(?:(?:relative|elapsed|rel\.?)[ _]?)?(?:time(?:stamp|s)?|t|secs?|seconds|zeit|temps|tiempo"
    r"|(?:経過)?[時时][間间刻])"
    r"(?![a-z])(?![ _]?(?:hist|series|step|歴))[\W_]{0,9}(?:in )?[a-zμミリ毫秒]{0,12}\W{0,9}"
)
INDEX = re.compile(r"(?i)|#|no\.?|n|i|id|index|step|sample|point|番号|序号")


def is_time(title: str) -> bool:
    return bool(_TIME.fullmatch(title.lower()))


def begins_with_time(line: str) -> bool:
    """Whether a line's first title is that of a time."""
    line = line[:200].lstrip("#%!/\"' ")
    first = re.split(r"[,;\t|]| (?![(\[]|hist|series|step)", line.lower())[0]
    return is_time(first) and not re.search(r"[:=] ?\d", line)


def find_titles(
    header: Sequence[str], width: int, delimiter: str | None = None
) -> tuple[list[str], list[str]]:
    """The titles of `width` columns, if the header ends with them, and the header's other lines.

    A row of units under the titles is joined to them.
    """
    worded = [i for i, line in enumerate(header) if re.search(r"\w", line.replace("_", ""))]
    rows = {i: _split(header[i], width, delimiter) for i in worded[-3:]}
    found = [i for i, row in rows.items() if row]
    # Above the last line, only a title for the time tells titles from a sentence.
    timed = [i for i in found if any(map(is_time, rows[i]))]
    used = timed[-1:] or [i for i in found if i == worded[-1]]
    if len(found) > 1 and found[-2:] == worded[-2:] and _are_units(rows[found[-1]]):
        used = found[-2:]
        rows[used[1]] = [f"({unit.strip('()[]')})" if unit else "" for unit in rows[used[1]]]
    titles = [" ".join(parts).strip() for parts in zip(*(rows[i] for i in used), strict=True)]
    return titles, [line for i, line in enumerate(header) if i not in used]


def titled_width(header: Sequence[str], delimiter: str | None) -> int:
    """How many cells the header's last line has, up to its last filled one."""
    return len(_trimmed(split(header[-1], delimiter))) if header and delimiter else 0


def _split(line: str, width: int, delimiter: str | None) -> list[str]:
    line = re.sub(r"^ {0,9}(?:[#%!$*]{1,9}|//) {0,9}", "", line)
    if re.search(r"[:=]", re.sub(r"[(\[][^()\[\]]{0,30}[)\]]", "", line)):
        return []  # a statement
    if width == 1:
        return [line.strip(" \t,;\"'|")]
    for each in [delimiter] if delimiter else ";\t|,":
        row = _trimmed(split(line, each))
        if delimiter and 1 < len(row) < width:
            return row + [""] * (width - len(row))
        for titles in (row, [cell for cell in row if cell]):
            if len(titles) == width:
                return titles
    if re.search(r"(?i)time (?:hist|series)", line):
        return []
    spaced = [each.strip('"') for each in re.split(r'\s{2,}|" "', line.strip())]
    words: list[str] = []
    for word in re.findall(r"[(\[][^()\[\]]{0,30}[)\]]|\S+", line):
        continues = words and (word == "in" or words[-1].endswith(" in") or _are_units([word]))
        if continues and not _are_units(words[:1]):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return next((titles for titles in (spaced, words) if len(titles) == width), [])


def _are_units(row: Sequence[str]) -> bool:
    def is_unit(cell: str) -> bool:
        short = len(cell) < 12 and not re.search(r"[ (\[_]", cell)
        return bool(
            re.fullmatch(r"[(\[].*[)\]]|-?|[cm]?m(?:/s(?:ec)?)?", cell)
            or seconds(cell.lower())
            or (short and has_unit(cell))
        )

    return all(map(is_unit, row))


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((i + 1 for i, cell in enumerate(row) if cell), default=0)]
