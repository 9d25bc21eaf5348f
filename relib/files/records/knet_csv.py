"""K-NET and KiK-net CSV: labels with their values on the line below, then a row for each sample."""

import re
from collections.abc import Sequence
from dataclasses import replace

from relib.errors import ModelError
from relib.files import cells
from relib.files.layout import find_layout
from relib.files.records.columns import Column, choose, is_time
from relib.files.records.header import Header
from relib.files.text import BLANK, Line

LARGEST = 1e9  # of any number in the header; more is damage


def read_header(head: Sequence[Line], column: Column) -> Header | None:
    lines = [line.text[:200].replace("#", "") for line in head[:50]]
    labels = [re.sub(r'[\s"]', "", line).strip(BLANK) for line in lines]
    if "SamplingFrequency(Hz)" not in labels or "Offset" not in labels[:-3]:
        return None
    at = labels.index("Offset") + 3  # the titles follow the channels' names and their offsets
    layout = find_layout(head[at:], is_time)

    def below(label: str, rows: int) -> list[str]:
        """The filled cells of the line that stands so many `rows` below a label."""
        line = lines[labels.index(label) + rows].strip(" \t,;|") if label in labels[:-2] else ""
        return cells.split(line, layout.delimiter if layout.delimiter in line else ",")

    def number(label: str, cell: str, least: float) -> float:
        value = cells.to_number(cell)
        if value is None or not least < value < LARGEST:
            raise ModelError(f"the K-NET header has no usable {label!r} line")
        return value

    rate = number("SamplingFrequency(Hz)", ",".join(below("SamplingFrequency(Hz)", 1)), 0)
    duration = number("DurationTime(s)", ",".join(below("DurationTime(s)", 1)), 0)
    value, time = choose(layout, column)
    channels, offsets = below("Offset", 1), below("Offset", 2)
    if len(channels) != len(offsets) or layout.titles[value] not in channels:
        raise ModelError(f"the K-NET header has no usable 'Offset' line for {layout.name(value)}")
    offset = number("Offset", offsets[channels.index(layout.titles[value])], -LARGEST)
    start, count = head[at].number + 1, round(rate * duration)
    header = Header(start, {1 / rate}, {"gal"}, count=count, offset=offset)
    return replace(header, layout=layout, value=value, time=time)
