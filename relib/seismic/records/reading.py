"""Choosing a file's reader, and settling what the file states against what the caller gives."""

import math
import os

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.seismic.records import esm, jma, knet, other_layouts, peer, table
from relib.seismic.records.contents import Column, Contents
from relib.seismic.records.record import Record
from relib.seismic.records.text import Text
from relib.seismic.records.units import PASS_UNITS, UNITS, unit_named


def read_record(
    path: str | os.PathLike[str],
    dt: float | None = None,
    units: str | None = None,
    column: str | int | None = None,
    wrapped: bool = False,
) -> Record:
    """Read an accelerogram from a text file. Its contents show its format; its name is not used.

    .. list-table::
       :header-rows: 1

       * - Format
         - Known by
         - Checked against
       * - PEER AT2
         - ``NPTS`` and ``DT`` on one line
         - count, step, unit, quantity, and any ``PGA``
       * - K-NET, KiK-net (the mean is removed)
         - ``Origin Time`` and ``Station Code``
         - rate, duration, scale factor, peak
       * - JMA CSV (pass `column`)
         - ``SITE CODE`` and ``NS,EW,UD``
         - rate, unit, three values to a row
       * - ESM, ITACA
         - ``NDATA`` and the sampling interval
         - count, step, unit, quantity, peak
       * - Plain table
         - none of these
         - even times; any stated count, step, unit or quantity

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
        1, the time column included.
    wrapped : bool
        Whether each row of a plain table holds several successive samples.

    Returns
    -------
    Record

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
            contents = _read(Text(path), column, wrapped, dt)
            unit, step = _settle(contents, units, dt)
            values = contents.values
            values *= UNITS[unit]  # in place, as the largest file fills 400 MB
        return Record(values, step)
    except ModelError as error:
        raise ModelError(f"{os.path.basename(path)}: {error}") from None


def _read(text: Text, column: Column, wrapped: bool, dt: float | None) -> Contents:
    for reader in (knet, esm, peer):
        if contents := reader.read(text):
            if column not in (None, 1, "1"):
                raise ModelError(f"the file holds one component; leave out column={column!r}")
            return contents
    other_layouts.refuse(text)
    return jma.read(text, column) or table.read(text, column, wrapped, dt)


def _settle(contents: Contents, units: str | None, dt: float | None) -> tuple[str, float]:
    stated, steps = sorted(contents.units), sorted(contents.steps)
    questions = []
    if units is None and len(stated) != 1:
        cause = f"the file gives its unit as both {' and '.join(stated)}"
        questions.append(f"{cause if stated else contents.why_no_unit}; {PASS_UNITS}")
    if units and stated and units not in stated:
        raise ModelError(f"units={units!r} contradicts the file, which says {' or '.join(stated)}")
    listed = " and ".join(f"{step:g} s" for step in steps[:5])
    if dt is None and len(steps) != 1:
        cause = f"the file gives its time step as both {listed}"
        questions.append(f"{cause if steps else contents.why_no_step}; pass dt, in seconds")
    if dt and steps and not any(math.isclose(dt, step, rel_tol=1e-3) for step in steps):
        raise ModelError(f"dt={dt:g} contradicts the file, whose time step is {listed}")
    if questions:
        raise ModelError(". Also, ".join(questions))
    return units or stated[0], dt or steps[0]
