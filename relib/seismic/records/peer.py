"""PEER AT2: a few lines of text, a line with NPTS and DT, and the samples, several to a row."""

import re

from relib.seismic.records.contents import Contents, check_peak, not_acceleration, promised
from relib.seismic.records.rows import NUMBER, fields, run_of_numbers, sample, to_number
from relib.seismic.records.statements import refuse_other_motion, stated_steps
from relib.seismic.records.text import Text
from relib.seismic.records.times import begin_with_times
from relib.seismic.records.units import UNITS, stated_units

_COUNTS = re.compile(
    rf"npts\s*=\s*(\d+)[\s,;\"]*dt\s*=\s*[\d.,]|^\W*(\d+)[\s,;]+({NUMBER})[\s,;]+npts\W+dt",
    re.IGNORECASE,
)


def read(text: Text) -> Contents | None:
    counts = [_COUNTS.search(line.text[:200]) for line in text.head[:50]]
    at, found = next(((i, found) for i, found in enumerate(counts) if found), (0, None))
    if found is None or text.head[at].text.startswith(("#", "%")):
        return None
    header, start = [line.text for line in text.head[: at + 1]], text.head[at].number + 1
    rows = sample(text, start)
    if rows and (begin_with_times(rows) or set(fields(rows[0].text)) == {None}):
        return None  # a table that has kept PEER's header

    for line in header:
        if other := re.search(r"(?i)(velocity|displacement) time", line):
            raise not_acceleration(other[1].lower(), line)
    refuse_other_motion(header)
    values, last_line = run_of_numbers(text, start)
    values = promised(values, int(found[1] or found[2]), last_line)
    steps, why_no_step = stated_steps([f"dt={to_number(found[3])}" if found[3] else header[-1]])
    units, why_no_unit = stated_units(header, values)
    peak = re.search(rf"(?i)\bpga ?= {{0,9}}-?({NUMBER}) ?g\b", header[max(at - 1, 0)])
    if peak and len(units) == 1:
        check_peak(values, peak[1], "g", UNITS["g"] / UNITS[min(units)])
    return Contents(values, steps, units, why_no_step, why_no_unit)
