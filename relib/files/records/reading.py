"""Reading a record in one pass: decode, split off the header, read it, parse the rows, check."""

import os
import re
from collections.abc import Sequence
from functools import partial

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.files import table
from relib.files.layout import MAX_HEADER_LINES, SAMPLE, rows_from
from relib.files.records import esm, jma, knet, knet_csv, others, peer, plain
from relib.files.records.columns import Column
from relib.files.records.header import Header, counted, settle, with_peak, with_time_step
from relib.files.records.record import Record
from relib.files.records.statements import refuse_spectrum
from relib.files.records.units import UNITS, unit_named
from relib.files.text import EAST_ASIAN, Line, UnknownLayout, decode, normalised

MAX_BYTES = 100 * 10**6  # the most that is read in under 1 GB of memory
WHAT_IS_READ = (
    "The formats that are read are PEER AT2, K-NET, KiK-net, JMA CSV, ESM and plain tables. For "
    "any other, load the values into an array in m/s2 and call "
    "relib.seismic.Record(acceleration, dt)"
)
# Words of a record's header, by which its code page is known.
_WORDS = re.compile(
    "[時时][間间刻]|[単单單]位|速度|[間间]隔|步[长長]|[采採取][样樣]|周期|[変變]位|位移|[谱譜]|秒"
    "|南北|[東东]西|上下|地震|刻み|ガル|サンプ|スペクトル"
)


def read_record(
    path: str | os.PathLike[str],
    dt: float | None = None,
    units: str | None = None,
    column: str | int | None = None,
    wrapped: bool = False,
) -> Record:
    """Read a `Record` from a text file. Its contents show its format; its name is not used.

    - **PEER AT2**, known by ``NPTS`` and ``DT`` on one line. Any ``PGA`` is checked.
    - **K-NET and KiK-net**, known by ``Origin Time`` and ``Station Code``. The mean is removed.
    - **Their CSV**, known by ``SamplingFrequency(Hz)`` and ``Offset``. The offset is removed.
    - **JMA CSV**, known by ``SITE CODE`` and ``NS,EW,UD``.
    - **ESM and ITACA**, known by ``NDATA`` and the sampling interval.
    - **A plain table**, which is any other file.

    Each is checked against the count, step, unit, quantity and peak that its format states.

    A plain table holds the acceleration, perhaps beside the time, other components or remarks.
    It may have titles, comments, empty rows, any usual separator, and decimal commas. A step or
    a unit is taken only where a line or a title states it, in English, Japanese or Chinese. A
    first line of "count" or "count, step" is known by the count being right. The encoding may be
    UTF-8, UTF-16 or a legacy one.

    CSMIP, SMC, COSMOS and GeoNet files are refused by name. Load their values yourself, and call
    ``Record(acceleration, dt)``.

    Parameters
    ----------
    path : path
        A file of at most 100 MB, with at most 1,000 lines above its data. Of a header line, only
        the first and last 10,000 characters are looked at.
    dt : float, optional
        Time step in s, if the file states none, or two.
    units : {"g", "gal", "m/s2", "mm/s2", "in/s2", "ft/s2", "mg"}, optional
        If the file states none, or two.
    column : str or int, optional
        The acceleration's column, if there is a choice: its title, or its position counted from
        1, the time column included. Where a number is both, write ``"title 2"`` or
        ``"position 2"``.
    wrapped : bool
        Whether each row of a plain table holds several successive samples.

    Raises
    ------
    ModelError
        If the file is ambiguous, damaged or cut short, holds something other than acceleration,
        misses its stated peak by over 5 %, or contradicts `dt` or `units`. Nothing is guessed.
    """
    dt = None if dt is None else _checks.positive("dt", dt)
    units = None if units is None else unit_named(units)
    if column is not None and not isinstance(column, str):
        column = _checks.count("column, which is counted from 1,", column)
    if wrapped not in (True, False):
        raise ModelError(f"wrapped must be True or False, not {wrapped!r}")
    if wrapped and column is not None:
        raise ModelError("wrapped rows have no columns; pass column or wrapped=True, not both")
    try:
        with np.errstate(over="ignore", invalid="ignore"):  # Record refuses what overflows
            return _read(path, dt, units, column, wrapped)
    except ModelError as error:
        way_on = f". {WHAT_IS_READ}" if isinstance(error, UnknownLayout) else ""
        raise ModelError(f"{os.path.basename(path)}: {error}{way_on}") from None


def _read(
    path: str | os.PathLike[str], dt: float | None, units: str | None, column: Column, wrapped: bool
) -> Record:
    # 1. Decode.
    text = decode(path, MAX_BYTES, _WORDS, EAST_ASIAN)
    head = [Line(n, normalised(line)) for n, line in text.head(MAX_HEADER_LINES + SAMPLE)]

    # 2 and 3. Split the header from the body, and read it.
    header = _read_header(head, column, wrapped)
    layout, first_rows = header.layout, rows_from(head, header.start)

    # 4. Parse the rows.
    if layout is None:
        values, last_line = table.read_run(text, header.start, first_rows, header.free_form)
    else:
        wanted = [header.value] if header.time is None else [header.time, header.value]
        (*times, values), last_line = table.read_columns(text, header.start, layout, wanted)

    # 5. Check. The arithmetic is in place, as the largest file fills 400 MB.
    refuse_spectrum(header.lines, values)
    if header.bare:
        header, values = plain.with_count(header, values)
    is_vouched_for = column and layout and len(layout.keys) == 1
    if header.free_form and header.time is None and not is_vouched_for:
        plain.refuse_bare_header(rows_from(head, header.start), dt)
    if header.time is not None and len(values) > 1:  # Record refuses fewer
        line_of = partial(table.line_of, text, header.start)
        header = with_time_step(header, times[0], line_of, column is not None)
    values = counted(header, values, last_line)
    values -= header.offset
    if header.scale:
        values -= values.mean()
        values *= header.scale[0]
        values /= header.scale[1]
    units, dt = settle(with_peak(header, values), units, dt)
    values *= UNITS[units]
    return Record(values, dt)


def _read_header(head: Sequence[Line], column: Column, wrapped: bool) -> Header:
    """Ask each format in turn. The one that knows these lines finds where its body starts."""
    if header := knet.read_header(head) or esm.read_header(head) or peer.read_header(head):
        if column not in (None, 1, "1"):
            raise ModelError(f"the file holds one component; leave out column={column!r}")
        return header
    others.refuse(head)
    header = knet_csv.read_header(head, column) or jma.read_header(head, column)
    return header or plain.read_header(head, column, wrapped)
