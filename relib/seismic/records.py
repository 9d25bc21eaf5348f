"""Reading accelerograms."""

import math
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.seismic.columns import split_columns, time_step
from relib.seismic.headers import NUMBER, UNITS, stated_steps, stated_units, time_unit, unit_named
from relib.seismic.text import numbers, read_lines, refuse_cut_number, to_number

# The values, and the time steps and the units that the file states.
_Contents = tuple[Array, set[float], set[str]]

_PEER_COUNTS = re.compile(
    rf"npts\s*=\s*(\d+)[\s,;]*dt\s*=\s*{NUMBER}|^\W*(\d+)[\s,;]+{NUMBER}[\s,;]+npts\W+dt",
    re.IGNORECASE,
)


@dataclass(frozen=True, repr=False, eq=False)
class Record(Report):
    """A ground motion.

    Attributes
    ----------
    acceleration : ndarray
        m/s².
    dt : float
        Time step, s.
    """

    acceleration: Array
    dt: float

    def __post_init__(self) -> None:
        values = np.asarray(self.acceleration, dtype=float)
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise ModelError("a record needs a row of at least two finite accelerations")
        object.__setattr__(self, "acceleration", values)
        object.__setattr__(self, "dt", _checks.positive("dt", self.dt))

    @property
    def time(self) -> Array:
        """Of each sample, s, from zero."""
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def peak(self) -> float:
        """Largest absolute acceleration, m/s²."""
        return float(abs(self.acceleration).max())

    def _tables(self) -> Iterable[Table]:
        row = (f"{len(self.acceleration):,}", f"{self.dt:g}", f"{self.peak:.5g}")
        yield Table(("points", "dt (s)", "peak (m/s²)"), [row], "Record")


def read_record(
    path: str | os.PathLike[str], dt: float | None = None, units: str | None = None
) -> Record:
    """Read a PEER AT2 file, a K-NET file, or one or two columns of text or CSV.

    Columns are the acceleration, or the time and then the acceleration. They may have titles
    and comments above them, empty rows, any usual separator, and decimal commas. The encoding
    may be UTF-8, UTF-16 or a legacy one. A K-NET record has its mean removed.

    Parameters
    ----------
    path : path
        A file of at most 100 MB.
    dt : float, optional
        Time step in s, if the file does not state it.
    units : {"g", "gal", "m/s2"}, optional
        If the file does not state them.

    Returns
    -------
    Record

    Raises
    ------
    ModelError
        If the file is ambiguous, damaged or cut short, or contradicts `dt` or `units`. Nothing
        is guessed.
    """
    dt = None if dt is None else _checks.positive("dt", dt)
    units = None if units is None else unit_named(units)
    try:
        lines = read_lines(path)
        refuse_cut_number(lines)
        values, steps, stated = _knet(lines) or _peer(lines) or _columns(lines)
        return Record(values * UNITS[_settle_units(stated, units)], _settle_step(steps, dt))
    except ModelError as error:
        raise ModelError(f"{os.path.basename(path)}: {error}") from None


def _settle_units(stated: set[str], given: str | None) -> str:
    if given is None and len(stated) != 1:
        cause = f"names {' and '.join(sorted(stated))}" if stated else "does not state its unit"
        raise ModelError(f'the file {cause}; pass units="g", "gal" or "m/s2"')
    if given and stated and given not in stated:
        raise ModelError(
            f"units={given!r} contradicts the file, which says {' or '.join(sorted(stated))}"
        )
    return given or stated.pop()


def _settle_step(stated: set[float], given: float | None) -> float:
    if given is None and len(stated) != 1:
        cause = (
            f"gives the time steps {sorted(stated)}" if stated else "does not state its time step"
        )
        raise ModelError(f"the file {cause}; pass dt, in seconds")
    if given and stated and not any(math.isclose(given, step, rel_tol=1e-3) for step in stated):
        raise ModelError(f"dt={given:g} contradicts the file, whose time step is {min(stated):g} s")
    return given or stated.pop()


def _peer(lines: Sequence[str]) -> _Contents | None:
    counts = [_PEER_COUNTS.search(line[:200]) for line in lines[:50]]
    start, found = next(((i + 1, found) for i, found in enumerate(counts) if found), (0, None))
    if found is None or lines[start - 1].startswith(("#", "%")):
        return None
    if re.search(r"(velocity|displacement) time", " ".join(lines[:start]), re.IGNORECASE):
        raise ModelError("this PEER file holds velocity or displacement; use the AT2 file")
    # Fixed-width numbers run together when a minus sign fills the gap.
    body = re.sub(r"-(?<=\d-)", " -", "\n".join(lines[start:])).split("\n")
    values = _promised(body, start, int(found[1] or found[3]))
    return values, {to_number(found[2] or found[4]) or 0}, stated_units(lines[: start - 1])


def _knet(lines: Sequence[str]) -> _Contents | None:
    header = "\n".join(line[:200] for line in lines[:50])
    if not (
        re.search(r"(?m)^\s*Origin Time", header) and re.search(r"(?m)^\s*Station Code", header)
    ):
        return None

    def field(name: str, pattern: str = NUMBER) -> list[float]:
        found = re.search(rf"{re.escape(name)}[ \t]*{pattern}", header)
        values = [to_number(text) or 0.0 for text in found.groups()] if found else [0.0]
        if not all(values):
            raise ModelError(f"the K-NET header has no usable {name!r} line")
        return values

    (rate,), (duration,) = field("Sampling Freq(Hz)"), field("Duration Time(s)")
    gal, counts = field("Scale Factor", rf"{NUMBER} *\(gal\) */ *{NUMBER}")
    start = next(
        (i + 1 for i, line in enumerate(lines[:50]) if line.lstrip().startswith("Memo")), 0
    )
    if not start:
        raise ModelError("the K-NET header has no 'Memo.' line; the file may be cut short")
    values = _promised(lines[start:], start, round(rate * duration))
    fixed_width = len(lines[-2].rstrip()) == 71  # eight numbers, right-aligned nine apart
    if fixed_width and lines[-1][-1:].isdigit() and len(lines[-1]) % 9 != 8:
        raise ModelError(f"line {len(lines)}: the file is cut short inside a number")
    return (values - values.mean()) * gal / counts, {1 / rate}, {"gal"}


def _promised(body: Sequence[str], start: int, count: int) -> Array:
    """The `count` values that a header promises, on the lines after line `start`."""
    values = numbers(body, range(start + 1, start + 1 + len(body)))
    if len(values) < count or values[count:].any():  # zeros may pad the last line
        last = start + max((i for i, line in enumerate(body, 1) if line.strip()), default=0)
        raise ModelError(
            f"the header promises {count} points, but there are {len(values)} when the data end at "
            f"line {last}" + ("; the file is cut short" if len(values) < count else "")
        )
    return values[:count]


def _columns(lines: Sequence[str]) -> _Contents:
    header, data, line_numbers = split_columns(lines)
    if len(data) < 2:
        raise ModelError(
            f"line {line_numbers[0]} is the only row of data; a record needs at least two"
        )
    steps = stated_steps(header)
    if data.shape[1] == 2:
        step, unit = time_step(data[:, 0], line_numbers), time_unit(header)
        # Whole-number steps with no unit may be milliseconds or sample numbers.
        if unit or step < 1:
            step *= unit or 1
            if steps and not any(math.isclose(step, each, rel_tol=1e-2) for each in steps):
                raise ModelError(
                    f"the header gives dt = {min(steps):g} s, but the times step by {step:g} s"
                )
            steps = {step}
    return data[:, -1], steps, stated_units(header)
