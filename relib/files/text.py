"""From a file's bytes to lines of text, a block at a time so that memory stays small."""

import io
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from relib.errors import ModelError

BLOCK = 2**18  # characters decoded at once: enough that numpy does most of the work
CLIP = 10_000  # characters kept at each end of a header line, which bounds the time to search it
BLANK = " \t\f\v\x1c\x1d\x1e\x1f\x85\u2028\u2029,;\"'|"  # all that a spreadsheet's empty row holds
PADDING = "\x1a\0"  # what old programs leave at the end of a file
EAST_ASIAN = ("euc_jp", "cp932", "gb18030", "cp950", "cp949")

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")  # longest byte-order mark first
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # how .xlsx, .ods and .zip begin, and .xls
# Other forms of the characters that numbers are written with, and the byte-order mark.
_PLAIN = str.maketrans(
    "０１２３４５６７８９．，；＋－−–∕∆\xa0\u2009\u202f\u3000", "0123456789.,;+---/Δ    ", "\ufeff"
)
_THOUSANDS_BLANK = re.compile(r"(?<![\d.,])(\d{1,3})[\xa0\u2009\u202f](?=\d{3}(?!\d))")
# The Western "²" of "m/s²" is also a valid letter of the East Asian code pages.
_WESTERN_SQUARE = re.compile(rb"(/(?:s|S|sec|SEC))\xb2(?![\x80-\xff])")


class UnknownLayout(ModelError):
    """The file is not laid out as expected. A reader adds which layouts it does read."""


class Line(NamedTuple):
    number: int
    text: str


class Text(NamedTuple):
    """A text file's bytes, and their encoding."""

    data: bytes
    encoding: str

    def blocks(self) -> Iterator[tuple[int, list[str], bool]]:
        """Lists of lines, each with its first line's number and whether it ends the file.

        A line longer than a block comes in parts that share its number.
        """
        stream = io.TextIOWrapper(io.BytesIO(self.data), self.encoding, "replace")
        number, rest, last = 1, "", False
        following = stream.read(BLOCK)
        while not last:
            block, following = following, stream.read(BLOCK)
            if last := len(following) < BLOCK:  # so that the last lines come together
                block = (block + following).rstrip(PADDING)
            if not block.isascii():
                block = _THOUSANDS_BLANK.sub(r"\1'", block).translate(_PLAIN)
            lines = (rest + block).split("\n")
            rest = "" if last else lines.pop()
            if lines:
                yield number, lines, last
                number += len(lines)
            if len(rest) > BLOCK:
                cut = max(map(rest.rfind, " \t;")) + 1 or rest.rfind(",") + 1
                cut = cut if cut > len(rest) // 2 else len(rest)
                yield number, [rest[:cut]], False
                comment_mark = rest[0] if rest[0] in "#%!*" else ""
                rest = comment_mark + rest[cut:]

    def head(self, count: int) -> list[Line]:
        """The first `count` lines that are not blank. A very long one loses its middle."""
        head: list[Line] = []
        for first, lines, _ in self.blocks():
            for number, line in enumerate(lines, first):
                if not line.strip(BLANK):
                    continue
                if head and head[-1].number == number:
                    line = head.pop().text + line
                if len(line) > 2 * CLIP:
                    digits = "0123456789.eE+-"
                    line = f"{line[:CLIP].rstrip(digits)} {line[-CLIP:].lstrip(digits)}"
                head.append(Line(number, line))
                if len(head) == count:
                    return head
        return head


def normalised(text: str) -> str:
    """Text with full-width letters, raised digits and signs such as ㎝ in their ASCII forms."""
    return unicodedata.normalize("NFKC", text).translate(_PLAIN)


def decode(
    path: str | os.PathLike[str], max_bytes: int, words: re.Pattern[str], pages: Sequence[str]
) -> Text:
    """Open a text file: Unicode, or else in the one of the code `pages` that shows most `words`.

    Digits are the same in all code pages, so a wrong choice can garble only a title.
    """
    try:
        with open(os.fspath(path), "rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise ModelError(f"cannot be read: {error.strerror}") from error
    if len(data) > max_bytes:
        raise ModelError(f"the file is larger than the limit of {max_bytes // 10**6} MB")
    encoding = _wide_encoding(data)
    if data.startswith(_WORKBOOKS) or (not encoding and b"\0" in data.rstrip(PADDING.encode())):
        raise UnknownLayout("this is not a text file; save it as CSV, or unpack it")
    if encoding and not _fits(data, encoding):
        raise ModelError(f"the {encoding[:6]} text is damaged or cut short")
    if not encoding:
        data = _WESTERN_SQUARE.sub(rb"\g<1>2", data)
        encoding = "utf-8"
        if not _fits(data, encoding):
            foreign = [line for line in data[:BLOCK].splitlines() if not line.isascii()]
            sample = b"\n".join(foreign)[: 2 * CLIP]
            shown = {page: words.findall(sample.decode(page, "replace")) for page in pages}
            likeliest = sorted(pages, key=lambda page: -len(shown[page]))
            encoding = next((page for page in likeliest if _fits(data, page)), "cp1252")
    # A Windows line end that was converted twice is still one line end.
    return Text(data.replace("\r\r\n".encode(encoding), "\n".encode(encoding)), encoding)


def _wide_encoding(data: bytes) -> str:
    for name in _WIDE:
        if data.startswith("\ufeff".encode(name)):
            return name
    start = data[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:  # UTF-16 with no mark: every other byte is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
