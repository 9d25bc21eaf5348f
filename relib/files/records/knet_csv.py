"""K-NET and KiK-net CSV: labels with their values on the line below, then a row for each sample."""

import re
from collections.abc import Sequence

from relib.errors import ModelError
from relib.files import cells
from relib.files.records.columns import Column, choose, find_layout
from relib.files.records.header import Header
from relib.files.table import sample
from relib.files.text import BLANK, Line


def read_header(head: Sequence[Line], column: Column) -> Header | None:
    lines = [line.text[:200] for line in head[:50]]
    labels = [re.sub(r"[#\s\"]", "", line).strip(BLANK).lower() for line in lines]
    at = next((i for i, label in enumerate(labels) if re.match(r"time\W?relativetime", label)), 0)
    if not {"samplingfrequency(hz)", "offset"} & set(labels[:at]):
        return None
    layout, _ = find_layout([lines[at].replace("#", "")], sample(head, head[at].number + 1))
    value, time = choose(layout, column, expects_two=True)
    channels = [i for i, title in enumerate(layout.titles) if "(gal)" in title]

    def below(label: str, rows: int, count: int) -> list[float]:
        """The `count` numbers that stand so many `rows` below a label."""
        found = labels.index(label.lower()) + rows if label.lower() in labels[: at - rows] else at
        row = cells.split(lines[found].replace("#", "").strip(" \t,;|"), layout.delimiter)
        numbers = [n for n in map(cells.to_number, row) if n is not None and abs(n) < 1e9]
        if len(numbers) != count or (count == 1 and numbers[0] <= 0):
            raise ModelError(f"the K-NET header has no usable {label!r} line")
        return numbers

    (rate,), (duration,) = below("SamplingFrequency(Hz)", 1, 1), below("DurationTime(s)", 1, 1)
    offsets = dict(zip(channels, below("Offset", 2, len(channels)), strict=True))
    if value not in offsets:
        raise ModelError(f"{layout.name(value)} is not a channel in gal")
    return Header(
        layout.start,
        {1 / rate},
        {"gal"},
        count=round(rate * duration),
        offset=offsets[value],
        layout=layout,
        value=value,
        time=time,
    )
