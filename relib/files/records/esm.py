"""ESM and ITACA: lines of "KEY: value", then the samples."""

import re
from collections.abc import Sequence
from itertools import takewhile

from relib.errors import ModelError
from relib.files.cells import NUMBER
from relib.files.layout import rows_from
from relib.files.records.columns import begin_with_times
from relib.files.records.header import Header
from relib.files.records.statements import not_acceleration, stated_steps
from relib.files.records.units import stated_units
from relib.files.text import BLANK, Line

# The keys for the count, the step and the peak, and the peak's unit: today's, and old ITACA's.
_KEYS = (
    ("NDATA", "SAMPLING_INTERVAL_S", "PGA_CM/S^2", "gal"),
    ("NUMBER OF DATA", "TIME INCREMENT (S)", "PGA (M/S/S)", "m/s2"),
)


def read_header(head: Sequence[Line]) -> Header | None:
    lines = list(takewhile(lambda line: line.text.strip(BLANK)[0] not in "+-.0123456789", head))
    pairs = (line.text.partition(":") for line in lines)
    header = {key.strip(BLANK).upper(): value.strip(BLANK) for key, _, value in pairs}
    keys = next((keys for keys in _KEYS if keys[0] in header and keys[1] in header), None)
    if keys is None:
        return None
    count, step, peak, peak_unit = header[keys[0]], header[keys[1]], header.get(keys[2]), keys[3]
    kind = header.get("DATA_TYPE", "") if keys[0] == "NDATA" else lines[-1].text
    if other := re.search("spectr|velocity|displacement", kind.lower()):
        is_spectrum = "spectr" in kind.lower()
        raise not_acceleration("a spectrum" if is_spectrum else other[0], kind)
    start = lines[-1].number + 1
    if begin_with_times(rows_from(head, start)):
        return None  # a table that has kept ESM's header
    if not re.fullmatch("[0-9]{1,12}", count):
        raise ModelError(f"the ESM header has no usable {keys[0]!r} line")

    steps, no_step = stated_steps([f"dt (s) = {step}"])
    unit_line = f"units: {header['UNITS']}" if "UNITS" in header else lines[-1].text
    units, no_unit = stated_units([unit_line])
    stated = (peak, peak_unit) if peak and re.fullmatch(f"[-+]?{NUMBER}", peak) else None
    return Header(start, steps, units, no_step, no_unit, count=int(count), peak=stated)
