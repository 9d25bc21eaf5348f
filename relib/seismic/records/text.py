"""From a file's bytes to clean lines of text, a block at a time so that memory stays small."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from relib.errors import ModelError
from relib.seismic.records.contents import WHAT_IS_READ

MAX_BYTES = 100 * 10**6
MAX_HEADER_LINES = 1000
SAMPLE_ROWS = 200
BLOCK = 2**18  # bytes decoded at once
CLIP = 10_000  # characters kept at each end of a line of the head
BLANK = " \t\f\v\x1c\x1d\x1e\x1f\x85\u2028\u2029,;\"'|"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# The digits are the same in all of these, so a wrong choice can garble only a title.
_LEGACY = ("euc_jp", "cp932", "gb18030", "cp950", "cp949")
_WORDS = re.compile(
    "[時时][間间刻]|[単单單]位|速度|[間间]隔|步[长長]|[采採取][样樣]|周期|[変變]位|位移|[谱譜]|秒"
    "|南北|[東东]西|上下|地震|刻み|ガル|サンプ|スペクトル"
)
_PLAIN = {0xFEFF: None, ord("−"): "-", ord("∕"): "/", ord("∆"): "Δ"}


class Line(NamedTuple):
    number: int
    text: str


class Text:
    """A text file. `head` holds its first filled lines: the header, and a sample of the data."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._data = _read_bytes(path)
        self._encoding = _wide_encoding(self._data)
        if not self._encoding:
            if b"\0" in self._data.rstrip(b"\x1a\0") or self._data.startswith(b"PK\x03\x04"):
                raise ModelError(
                    "this is not a text file; unpack it, or save the workbook as CSV. "
                    + WHAT_IS_READ
                )
            for western in (b"/s\xb2", b"/S\xb2", b"/sec\xb2", b"/SEC\xb2"):  # "s²"
                found = self._data.find(western)
                if found >= 0 and self._data[found + len(western) :][:1] < b"\x80":
                    self._data = self._data.replace(western, western[:-1] + b"2")
            self._encoding = _narrow_encoding(self._data)
        self.head = self._head()

    def blocks(self) -> Iterator[tuple[int, list[str], bool]]:
        """Lists of lines, each with its first line's number and whether it ends the file.

        A line longer than a block comes in pieces that share its number.
        """
        errors = "replace" if self._encoding == "cp1252" else "strict"
        decoder = codecs.getincrementaldecoder(self._encoding)(errors)
        number, rest = 1, ""
        starts = range(0, max(len(self._data) - BLOCK // 2, 1), BLOCK)
        for start in starts:
            last = start == starts[-1]
            try:
                text = decoder.decode(self._data[start : None if last else start + BLOCK], last)
            except UnicodeError:
                raise ModelError(f"the {self._encoding} text is damaged or cut short") from None
            if not text.isascii():
                text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
            text = rest + text
            if last:
                text, held = text.rstrip("\x1a\0"), ""
            else:  # the other half of a line end may be in the next block
                held = "\r" * text[-2:].count("\r") if text.endswith("\r") else ""
                text = text[: len(text) - len(held)]
            lines = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
            whole = lines.split("\n")
            rest = "" if last else whole.pop()
            if whole:
                yield number, whole, last
                number += len(whole)
            if len(rest) > BLOCK:
                cut = max(map(rest.rfind, " \t;")) + 1 or rest.rfind(",") + 1
                cut = cut if cut > len(rest) // 2 else len(rest)
                yield number, [rest[:cut]], False
                rest = (rest[0] if rest[0] in "#%!*" else "") + rest[cut:]
            rest += held

    def _head(self) -> list[Line]:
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
                if len(head) == MAX_HEADER_LINES + SAMPLE_ROWS:
                    return head
        return head


def _read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(os.fspath(path), "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > MAX_BYTES
            data = b"" if too_large else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ModelError(f"cannot be read: {error.strerror}") from error
    if too_large or len(data) > MAX_BYTES:
        raise ModelError(f"the file is larger than the limit of {MAX_BYTES // 10**6} MB")
    return data


def _wide_encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:4000:2].count(0), data[1:4000:2].count(0)
    if abs(even - odd) > min(len(data), 4000) / 8:  # UTF-16 with no mark
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _narrow_encoding(data: bytes) -> str:
    """UTF-8, or else the code page in which the most words of a record's header appear."""

    def fits(name: str) -> bool:
        decoder = codecs.getincrementaldecoder(name)()
        try:
            for start in range(0, len(data), BLOCK):
                decoder.decode(data[start : start + BLOCK], start + BLOCK >= len(data))
        except UnicodeDecodeError:
            return False
        return True

    if data.isascii() or fits("utf-8"):
        return "utf-8"
    likeliest = sorted(
        _LEGACY, key=lambda name: -len(_WORDS.findall(data[:BLOCK].decode(name, "replace")))
    )
    return next(filter(fits, likeliest), "cp1252")
