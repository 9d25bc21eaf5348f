"""JMA CSV: labelled lines, the titles NS,EW,UD, and a row of three components for each sample."""

import re

from relib.seismic.records.columns import Columns
from relib.seismic.records.contents import Column, Contents
from relib.seismic.records.statements import refuse_other_motion, stated_steps
from relib.seismic.records.text import Text
from relib.seismic.records.units import stated_units


def read(text: Text, column: Column) -> Contents | None:
    lines = [line.text[:200] for line in text.head[:20]]
    titles = (i for i, line in enumerate(lines) if re.fullmatch(r"\W*NS\W+EW\W+UD\W*", line))
    at = next(titles, 0)
    if not any(re.match(r"\W*SITE CODE *=", line) for line in lines[:at]):
        return None
    header = [line for line in lines[:at] if "SITE CODE" not in line]  # a name states nothing
    refuse_other_motion(header)
    columns = Columns(text, text.head[at].number + 1, lines[: at + 1])
    (values,) = columns.load([columns.choose(column, time=None)])
    steps, why_no_step = stated_steps(header)
    units, why_no_unit = stated_units(header, values)
    return Contents(values, steps, units, why_no_step, why_no_unit)
