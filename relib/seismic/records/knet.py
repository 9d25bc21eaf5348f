"""K-NET and KiK-net ASCII: seventeen labelled lines, then counts, eight to a row."""

import re

from relib.errors import ModelError
from relib.seismic.records.contents import Contents, check_peak, promised
from relib.seismic.records.rows import NUMBER, run_of_numbers, to_number
from relib.seismic.records.text import Text


def read(text: Text) -> Contents | None:
    lines = [line.text[:200].strip() for line in text.head[:50]]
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
    values, last_line = run_of_numbers(text, text.head[memo].number + 1)
    values = promised(values, round(rate * duration), last_line)
    _refuse_cut_count(text, last_line)
    values -= values.mean()
    values *= gal
    values /= counts
    if peak := re.search(rf"Max\. Acc\. ?\(gal\)[ \t]*({NUMBER})", header):
        check_peak(values, peak[1], "gal")
    return Contents(values, {1 / rate}, {"gal"})


def _refuse_cut_count(text: Text, last_line: int) -> None:
    end = next(lines for _, lines, last in text.blocks() if last)
    fixed_width = len(end) > 1 and len(end[-2].rstrip()) == 71  # eight numbers, nine apart
    if fixed_width and end[-1][-1:].isdigit() and len(end[-1]) % 9 != 8:
        raise ModelError(f"line {last_line}: the file is cut short inside a number")
