"""What the text above a record's data says about its unit and its time step."""

import re
from collections.abc import Sequence

from relib.errors import ModelError
from relib.seismic.text import to_number

UNITS = {"g": 9.80665, "gal": 0.01, "m/s2": 1.0, "mm/s2": 0.001}  # in m/s²

NUMBER = r"((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d+)?)"

_PER_SECOND_SQUARED = r"(?: ?/ ?s(?:ec)? ?(?:\^?2|\*\*2|/ ?s(?:ec)?)|[ .·*_]?s\^?-2|_s2|ps2)"
# A unit straight after a number belongs to that number, as in "peak 0.32 g", and one before a
# number is scaled, as in "g/10". A lone g might be a label, so it needs an introduction.
_UNIT = re.compile(
    rf"(?<![a-z%µμ\d])(?<!\d )(?:(?P<length>[cm]?m){_PER_SECOND_SQUARED}|(?P<gal>gals?|ガル))"
    r"(?![a-z\d]| ?[/*x×] ?\d)"
    r"|(?:^|[(\[,;\t\"_/:=]|\b(?:units?|in|of|acc[a-z.]*) |単位|单位) *g(?:'?s)?"
    r"(?= *(?:$|[)\],;\t\"]|\.(?!\w)| [a-z(]))"
)
_STEP = re.compile(
    r"(?:\bdt|δt|\bdelta[ _]?t|\btime[ _]?step|\bsampling interval|時間刻み|時間間隔)\b"
    rf"(\W*\(m?s(?:ec)?\))?[\s:=,;\"]*{NUMBER} *(ms)?"
)
_RATE = re.compile(rf"\bsampl\w*[a-z ]*(?:\(hz\)[\s:=,;]*{NUMBER}|[\s:=,;]*{NUMBER} *hz)")


def unit_named(name: object) -> str:
    """The key in `UNITS` for a caller's spelling of a unit."""
    found = _UNIT.fullmatch(str(name).strip().lower().replace("²", "2"))
    if not found:
        raise ModelError(f'units must be "g", "gal" or "m/s2", not {name!r}')
    return _key(found)


def stated_units(header: Sequence[str]) -> set[str]:
    """The units that a header names. Those of the column titles outrank any above them."""
    by_line = [
        {_key(found) for found in _UNIT.finditer(line.lower().strip("#%!/ \t"))} for line in header
    ]
    if by_line and by_line[-1]:
        return by_line[-1]
    if header and re.search(
        r"(?:in|ft)/s|[(\[] *(?:[cm]?m(?:/s(?:ec)?)?|mg|% ?g) *[)\]]", header[-1].lower()
    ):
        raise ModelError(f"the column titles {header[-1].strip()[:60]!r} are not in g, gal or m/s2")
    return set().union(*by_line)


def stated_steps(header: Sequence[str]) -> set[float]:
    """The time steps that a header gives, directly or as a sampling rate, in s."""
    steps = set()
    for line in map(str.lower, header):
        for unit, value, suffix in _STEP.findall(line):
            steps.add((to_number(value) or 0) / (1000 if "ms" in unit + suffix else 1))
        for before, after in _RATE.findall(line):
            rate = to_number(before or after)
            steps.add(1 / rate if rate else 0)
    return {float(f"{step:.12g}") for step in steps}


def time_unit(header: Sequence[str]) -> float | None:
    """Seconds per unit of the time column, if the column titles say."""
    titles = " ".join(header[-2:]).lower()
    for pattern, seconds in (("ms|msec|milliseconds?", 1e-3), ("s|sec|seconds?|秒", 1.0)):
        if re.search(rf"(?:^|[(\[_]|(?:time|\bt) ?[ /])(?:{pattern})(?![\w^/-])", titles):
            return seconds
    return None


def _key(found: re.Match[str]) -> str:
    if found["length"]:
        return "gal" if found["length"] == "cm" else f"{found['length']}/s2"
    return "gal" if found["gal"] else "g"
