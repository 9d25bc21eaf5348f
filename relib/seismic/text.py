"""From a file's bytes to clean lines of text, and from those to numbers."""

import codecs
import os
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from relib._types import Array
from relib.errors import ModelError

MAX_BYTES = 100 * 10**6

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The digits are the same in all of these, so a wrong guess can garble only a title.
_UNMARKED = ("utf-8", "euc_jp", "cp932", "gb18030", "cp950", "cp949")


def read_lines(path: str | os.PathLike[str]) -> list[str]:
    """The file's lines, with full-width characters and typographic minus signs made plain."""
    try:
        with open(os.fspath(path), "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ModelError(f"cannot be read: {error.strerror}") from error
    if too_large or len(data) > MAX_BYTES:
        raise ModelError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    text = _decode(data).rstrip("\x1a\0")
    if "\0" in text or data.startswith(b"PK\x03\x04"):
        raise ModelError("this is not a text file; unpack it, or save the workbook as CSV")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\ufeff", "").replace("−", "-")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if encoding is None and abs(even - odd) > min(len(data), 4000) / 8:  # UTF-16 with no mark
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    if encoding:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            raise ModelError(f"the {encoding} text is damaged or cut short") from error
    data = re.sub(rb"(?i)(/s|/sec)\xb2(?![\x80-\xff])", rb"\g<1>2", data)  # a Western "s²"
    for name in _UNMARKED:
        with suppress(UnicodeDecodeError):
            return data.decode(name)
    return data.decode("cp1252", errors="replace")


def to_number(token: str) -> float | None:
    """The value of a number written with a point or a decimal comma; None for other text."""
    try:
        return float(token.replace(",", ".").lower().replace("d", "e").replace("_", "?"))
    except ValueError:
        return None


def numbers(lines: Sequence[str], line_numbers: Sequence[int]) -> Array:
    """All the blank-separated numbers on the lines, or an error that names the first bad one."""
    with suppress(ValueError):
        values = np.array(
            " ".join(lines).lower().replace("d", "e").replace("_", "?").split(), dtype=float
        )
        if np.isfinite(values).all():
            return values
    for number, line in zip(line_numbers, lines, strict=True):
        for token in line.split():
            value = to_number(token)
            if value is None or "," in token or not np.isfinite(value):
                raise ModelError(f"line {number}: {token[:40]!r} is not a finite number")
    raise ModelError("the data are not numbers")


def refuse_cut_number(lines: Sequence[str]) -> None:
    """Catch a file that stops inside its last number, where all the others have one format."""
    last = re.split(r"[\s;,]", lines[-1])[-1]  # empty if the file ends with a line break
    earlier = [re.split(r"[\s;,]+", line.strip())[-1] for line in lines[-5:-1] if line.strip()]
    one_width = len(earlier) > 1 and len({len(token.lstrip("+-")) for token in earlier}) == 1
    whole = [bool(re.search(r"[eE][-+]\d\d$", token)) for token in (last, *earlier)]
    if last and one_width and all(whole[1:]) and not whole[0]:
        raise ModelError(f"line {len(lines)}: the file is cut short inside the number {last!r}")
