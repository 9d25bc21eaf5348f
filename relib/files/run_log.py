"""The log of a costly limit state: a CSV file with one line for each call.

The columns are the model's random variables and constants, then g, then each variable's coordinate
in standard normal space, headed u(name). Numbers are written in full, and an undefined g as nan.
"""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from relib.errors import ModelError
from relib.files.cells import as_text
from relib.files.text import BLANK, decode, normalised

MAX_BYTES = 10**7  # twenty times the log of the longest run
SEPARATORS = ",;\t"


def open_log(path: Path, header: Sequence[str], fits: Callable[[list[float]], bool]) -> list[list]:
    """The rows of a log, if there is one. Each must pass `fits`, but a half-written last one."""
    if not path.exists():
        return []
    try:
        text = decode(path, MAX_BYTES, re.compile(""), ["cp1252"])
    except ModelError as error:
        raise ModelError(f"the log {path}: {error}") from error
    content = io.TextIOWrapper(io.BytesIO(text.data), text.encoding, "replace").read()
    content = content.lstrip("\ufeff").rstrip("\0")  # a power cut can leave zeros at the end
    if _line(header).startswith(content):  # the header itself was cut short
        return []
    numbered = enumerate(content.split("\n"), 1)
    lines = [(n, line.rstrip(SEPARATORS)) for n, line in numbered if line.strip(BLANK)]
    for separator in SEPARATORS:
        titles = next(csv.reader([line for _, line in lines], delimiter=separator), [])
        if _bare(titles) == _bare(header):
            break
    else:
        raise ModelError(
            f"the log {path} is not of this model: its first line should be {', '.join(header)}, "
            "and nothing else. Name another file"
        )
    rows = []
    for number, line in lines[1:]:
        try:
            cells = next(csv.reader([line], delimiter=separator))
            row = [float(normalised(cell).replace(",", ".")) for cell in cells]
        except (ValueError, csv.Error):
            row = []
        if len(row) == len(header) and fits(row):
            rows.append(row)
        elif number <= content.count("\n"):  # only a line with no end can be half written
            raise ModelError(
                f"line {number} of the log {path} is damaged, or is from a model with other "
                "distributions, correlations or constants. Delete that line, or name another file"
            )
    return rows


def rewrite_log(path: Path, header: Sequence[str], rows: Iterable[Sequence[float]]) -> None:
    """Put the log in the form that `append_to_log` continues, in one step that cannot half fail."""
    draft = path.with_name(f"{path.name}.{os.getpid()}.new")
    try:
        append_to_log(draft, [header, *rows])
        draft.replace(path)
    except OSError as error:
        raise ModelError(f"the log {path} cannot be written: {error.strerror}") from error


def append_to_log(path: Path, rows: Iterable[Sequence]) -> None:
    """Add rows, and return only when they are on the disk."""
    with path.open("a", encoding="utf-8", newline="") as file:
        file.write("".join(map(_line, rows)))
        file.flush()
        os.fsync(file.fileno())


def _bare(names: Sequence[str]) -> list[str]:
    """Names less their padding and any opening apostrophe, which a spreadsheet may drop."""
    return [name.strip().lstrip("'").strip() for name in names]


def _line(cells: Sequence) -> str:
    line = io.StringIO()
    safe = [as_text(cell) if isinstance(cell, str) else cell for cell in cells]
    csv.writer(line, lineterminator="\n").writerow(safe)
    return line.getvalue()
