"""K-NET and KiK-net ASCII: seventeen labelled lines, then counts, eight to a row."""

import re
from collections.abc import Sequence

from relib.errors import ModelError
from relib.files.cells import NUMBER, to_number
from relib.files.records.header import Header
from relib.files.text import Line


def read_header(head: Sequence[Line]) -> Header | None:
    lines = [line.text[:200].strip() for line in head[:50]]
    labels = ("Origin Time", "Station Code")
    if not all(any(line.startswith(label) for line in lines) for label in labels):
        return None
    header = "\n".join(lines)
    if not re.search(r"(?m)^(?:Duration Time\(s\) |Scale Factor|Memo\.)", header):
        return None  # a table that gives its origin and its station

    def field(name: str, pattern: str = f"({NUMBER})") -> list[float]:
        found = re.search(rf"{re.escape(name)}[ \t]*{pattern}", header)
        values = [to_number(text) or 0.0 for text in found.groups()] if found else [0.0]
        if not all(0 < value < 1e15 for value in values):
            raise ModelError(f"the K-NET header has no usable {name!r} line")
        return values

    (rate,), (duration,) = field("Sampling Freq(Hz)"), field("Duration Time(s)")
    gal, counts = field("Scale Factor", rf"({NUMBER}) *\(gal\) */ *({NUMBER})")
    memo = next((i for i, line in enumerate(lines) if line.startswith("Memo")), None)
    if memo is None:
        raise ModelError("the K-NET header has no 'Memo.' line; the file may be cut short")
    found = re.search(rf"Max\. Acc\. ?\(gal\)[ \t]*({NUMBER})", header)
    start, peak = head[memo].number + 1, (found[1], "gal") if found else None
    count = round(rate * duration)
    return Header(start, {1 / rate}, {"gal"}, count=count, peak=peak, scale=(gal, counts))
