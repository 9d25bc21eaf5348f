"""PEER AT2: a few lines of text, a line with NPTS and DT, and the samples, several to a row."""

import re
from collections.abc import Sequence

from relib.files.cells import NUMBER, to_number
from relib.files.layout import rows_from
from relib.files.records.columns import begin_with_times
from relib.files.records.header import Header
from relib.files.records.statements import not_acceleration, refuse_other_motion, stated_steps
from relib.files.records.units import stated_units
from relib.files.text import Line

_COUNTS = re.compile(
    rf"npts\s*=\s*(\d+)[\s,;\"]*dt\s*=\s*[\d.,]|^\W*(\d+)[\s,;]+({NUMBER})[\s,;]+npts\W+dt",
    re.IGNORECASE,
)


def read_header(head: Sequence[Line]) -> Header | None:
    counts = [_COUNTS.search(line.text[:200]) for line in head[:50]]
    at, found = next(((i, found) for i, found in enumerate(counts) if found), (0, None))
    if found is None or head[at].text.startswith(("#", "%")):
        return None
    header, start = [line.text for line in head[: at + 1]], head[at].number + 1
    rows = rows_from(head, start)
    if rows and (begin_with_times(rows) or re.match(r"\W*[^\W\d]", rows[0].text)):
        return None  # a table that has kept PEER's header

    for line in header:
        if other := re.search(r"(?i)(velocity|displacement) time", line):
            raise not_acceleration(other[1].lower(), line)
    refuse_other_motion(header)
    units, no_unit = stated_units(header)
    steps, no_step = stated_steps([f"dt={to_number(found[3])}" if found[3] else header[-1]])
    pga = re.search(rf"(?i)\bpga ?= {{0,9}}-?({NUMBER}) ?g\b", header[max(at - 1, 0)])
    count, peak = int(found[1] or found[2]), (pga[1], "g") if pga else None
    return Header(start, steps, units, no_step, no_unit, header, count=count, peak=peak)
