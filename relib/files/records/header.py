"""All that a record's header says. Each format fills this in, before any row is parsed."""

from collections.abc import Sequence
from dataclasses import dataclass

from relib.files.layout import Layout
from relib.files.records.statements import NO_STEP
from relib.files.records.units import NO_UNIT


@dataclass(frozen=True)
class Header:
    """Where the samples are, what they mean, and what they can be checked against."""

    start: int  # the body's first line
    steps: set[float]  # every time step stated, in s
    units: set[str]  # every unit stated
    why_no_step: str = NO_STEP
    why_no_unit: str = NO_UNIT
    lines: Sequence[str] = ()  # the header's own text, where it is free to say more
    count: int | None = None  # of the samples
    peak: tuple[str, str] | None = None  # as written, to show its rounding, and its unit
    scale: tuple[float, float] | None = None  # so many units to so many counts about their mean
    offset: float = 0.0  # what the instrument shows at rest, in the samples' unit

    layout: Layout | None = None  # None if the samples run along the rows
    value: int = 0  # the acceleration's column
    time: int | None = None  # the time's
    time_unit: float | None = None  # in s

    free_form: bool = False  # whether it is a plain table's
    bare: Sequence[float] = ()  # its first numbers, if they may be "count" or "count, step"
    bare_line: int = 0  # where they begin
    may_be_samples: bool = False  # if not, the count must be right
