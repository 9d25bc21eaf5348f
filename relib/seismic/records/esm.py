"""ESM and ITACA: lines of "KEY: value", then the samples."""

import re
from itertools import takewhile

from relib.errors import ModelError
from relib.seismic.records.contents import Contents, check_peak, not_acceleration, promised
from relib.seismic.records.rows import NUMBER, fields, run_of_numbers, sample
from relib.seismic.records.statements import stated_steps
from relib.seismic.records.text import BLANK, Text
from relib.seismic.records.times import begin_with_times
from relib.seismic.records.units import UNITS, stated_units

# The keys for the count, the step and the peak, and the peak's unit: today's, and old ITACA's.
_KEYS = (
    ("NDATA", "SAMPLING_INTERVAL_S", "PGA_CM/S^2", "gal"),
    ("NUMBER OF DATA", "TIME INCREMENT (S)", "PGA (M/S/S)", "m/s2"),
)


def read(text: Text) -> Contents | None:
    lines = list(takewhile(lambda line: None in fields(line.text[:60]), text.head[:150]))
    lines = list(takewhile(lambda line: line.text.strip()[:1] not in "+-0123456789", lines))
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
    if begin_with_times(sample(text, start)):
        return None  # a table that has kept ESM's header
    if not re.fullmatch("[0-9]{1,12}", count):
        raise ModelError(f"the ESM header has no usable {keys[0]!r} line")

    values, last_line = run_of_numbers(text, start)
    values = promised(values, int(count), last_line)
    steps, why_no_step = stated_steps([f"dt (s) = {step}"])
    unit_lines = [f"units: {header['UNITS']}"] if "UNITS" in header else [lines[-1].text]
    units, why_no_unit = stated_units(unit_lines, values)
    if peak and re.fullmatch(f"[-+]?{NUMBER}", peak) and len(units) == 1:
        check_peak(values, peak, peak_unit, UNITS[peak_unit] / UNITS[min(units)])
    return Contents(values, steps, units, why_no_step, why_no_unit)
