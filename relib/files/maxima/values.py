"""From a column's cells to its values: decimal and thousands marks, gaps, and codes."""

import re
from collections import defaultdict

import numpy as np

from relib._types import Array, Integers
from relib.errors import ModelError
from relib.files.cells import NO_VALUE, WRITTEN_WITH, to_number
from relib.files.maxima.result import Notes, on_lines

_WORDS_ALONE = re.compile(r"\D*|[^\W\d]{3}.* .* .*")  # no digit, or a sentence
_CODE = re.compile(r"9{2,}[08]?|8{4,}|7{4,}|3276[678]|65535|\d+e\+[2-9]\d")  # digits, as of 999.9


def read_values(
    cells: dict[int, str], delimiter: str, codes: set[float | str], notes: Notes
) -> dict[int, float]:
    """The values in these `cells`. Both are keyed by their line."""
    lines = defaultdict(list)  # of each different cell
    for line, cell in cells.items():
        lines[cell].append(line)
    marks = {cell for cell in lines if NO_VALUE.fullmatch(cell) or _WORDS_ALONE.fullmatch(cell)}
    named = {cell for cell in lines if codes and (cell in codes or _flag(cell) in codes)}
    # A code such as -999.9 may keep its point among decimal commas.
    named |= {cell for cell in lines if "." in cell[-3:] and to_number(cell) in codes}
    written = {cell: lines[cell][0] for cell in lines if cell not in marks and cell not in named}
    numbers = _to_numbers(written, delimiter, notes)
    named |= {cell for cell, number in numbers.items() if number in codes}
    left_out = named | marks
    values = {line: numbers[cell] for line, cell in cells.items() if cell not in left_out}
    if not values:
        raise ModelError("the column holds no values")

    last = max(values)
    for cell in sorted(left_out, key=lines.__getitem__):
        why = "named in missing" if cell in named else "no value"
        what = repr(cell[:40]) if cell else "an empty cell"
        is_known = cell in named or NO_VALUE.fullmatch(cell) or lines[cell][0] > last
        notes.add(f"left out, as {why}: {what} on {on_lines(lines[cell])}", doubt=not is_known)
    return values


def note_codes(values: Array, lines: Integers, kept: Integers, notes: Notes) -> None:
    """Warn of numbers that agencies write for "no value"."""
    different = np.unique(values).tolist()
    digits = {value: f"{abs(value):.10g}".replace(".", "") for value in different}
    suspects = [value for value in different if _CODE.fullmatch(digits[value])]
    negative = [value for value in different if value < 0 and value not in suspects]
    suspects += negative if len(negative) <= 2 < len(different) / 2 else []
    rest = [value for value in different if value not in suspects] or [0.0]
    maxima, margin = set(values[kept].tolist()), (rest[-1] - rest[0]) / 4
    for value in suspects if rest[0] < 0 else [*suspects, 0.0]:
        is_outside = not rest[0] - margin <= value <= rest[-1] + margin or value < 0 <= rest[0]
        if (is_outside and value) or (value in maxima and (value == 0 or len(digits[value]) > 3)):
            at = lines[values == value] if value else lines[kept][values[kept] == 0]
            doubt = f"{value:.10g} on {on_lines(at.tolist())} may be a code for no value"
            notes.add(f"{doubt}; it is kept, so if it is one, pass missing=[{value:.10g}]", True)


def _flag(cell: str) -> str:
    """What a cell holds beside its number, such as the "]" of "22.7 ]"; or else the whole cell."""
    return re.sub(r"[-+]?[0-9][0-9.,]*", "", cell).strip() or cell


def _to_numbers(cells: dict[str, int], delimiter: str, notes: Notes) -> dict[str, float]:
    """The values of different `cells`, each given with a line that holds it."""
    misfits = {
        mark: [cell for cell in cells if not pattern.fullmatch(cell)]
        for mark, pattern in WRITTEN_WITH.items()
    }
    mark = min(misfits, key=lambda mark: len(misfits[mark]))
    for cell in misfits[mark][:1]:
        raise ModelError(
            f"line {cells[cell]}: {cell[:40]!r} is not a number like the rest. Find out what it "
            f"means; then correct it, or leave out all like it with missing=[{_flag(cell)[:40]!r}]"
        )
    # In a column like "1,234", each mark has three digits after it.
    example = next((cell for cell in cells if re.search("[.,]", cell)), "")
    if example and not any(misfits.values()):
        written, other = (",", ".") if "," in example else (".", ",")
        if any(cell.isdigit() and len(cell) == 3 for cell in cells):
            mark = other  # 987 stands beside 1,234
        elif written == "," or delimiter == ";":  # go by the custom of such files
            mark = written if written != delimiter else other
            meaning = "decimals" if mark == written else "thousands"
            is_custom = written == "," and delimiter in (",", ";")
            notes.add(f"the mark in {example!r} was taken to mark {meaning}", doubt=not is_custom)
    pointed = str.maketrans(f"{mark}dD", ".ee", " '’" + ".,".replace(mark, ""))
    return {cell: float(cell.translate(pointed)) for cell in cells}
