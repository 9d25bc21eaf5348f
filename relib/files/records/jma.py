"""JMA CSV: labelled lines, the titles NS,EW,UD, and a row of three components for each sample."""

import re
from collections.abc import Sequence

from relib.files.layout import find_layout
from relib.files.records.columns import Column, choose, is_time
from relib.files.records.header import Header
from relib.files.records.statements import refuse_other_motion, stated_steps
from relib.files.records.units import stated_units
from relib.files.text import Line


def read_header(head: Sequence[Line], column: Column) -> Header | None:
    lines = [line.text[:200] for line in head[:20]]
    titles = (i for i, line in enumerate(lines) if re.fullmatch(r"\W*NS\W+EW\W+UD\W*", line))
    at = next(titles, 0)
    if not any(re.match(r"\W*SITE CODE *=", line) for line in lines[:at]):
        return None
    header = [line for line in lines[:at] if "SITE CODE" not in line]  # a name states nothing
    refuse_other_motion(header)
    layout = find_layout(head[at:], is_time)
    value, _ = choose(layout, column, has_time=False)
    steps, no_step = stated_steps(header)
    units, no_unit = stated_units(header)
    return Header(head[at].number + 1, steps, units, no_step, no_unit, layout=layout, value=value)
