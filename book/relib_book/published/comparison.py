"""A published number beside ours, and the rule by which the pair is judged."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from relib.errors import ModelError

SOURCES = ("wall", "web", "loads", "truss", "seismic", "other")

# What each standing needs in order to be checked.
_NEEDS = {
    "reproduced": ("published", "computed", "tolerance"),
    "checked": ("computed", "tolerance"),
    "recovered": ("published", "computed", "tolerance"),
    "indicative": ("computed", "claim", "note"),
    "differs": ("computed", "expected", "tolerance", "note"),
    "unavailable": ("note",),
}
STANDINGS = tuple(_NEEDS)
_COLUMNS = ("source", "item", "published", "computed", "tolerance", "standing", "note")


@dataclass(frozen=True, kw_only=True)
class Row:
    """One number of a source beside ours, unscaled and in the source's units.

    Attributes
    ----------
    source : str
        One of `SOURCES`. For ``other``, the item names the work.
    item : str
        Which number this is, with its unit.
    standing : str
        ``reproduced`` or ``recovered``: `computed` must be within `tolerance` of `published`.
        ``checked``: the same of a formula or an input, against `expected` if no number is printed.
        ``indicative``: `claim` must be true. ``differs``: `computed` must be within `tolerance`
        of `expected`, and not of `published`. ``unavailable``: there is nothing to check.
    published : float or None
        Only ever a number that the source prints.
    computed : float or None
    tolerance : float or None
        Absolute.
    note : str
        The claim tested, the reason for a difference, or what is missing.
    expected : float or None
        Our own value on record for a row that differs; a second evaluation for a checked one.
    claim : bool or None
        Whether the claim in the note holds, for an indicative row.
    counted : bool
        False if `published` is an input, or a result that another row already stands for.
    """

    source: str
    item: str
    standing: str
    published: float | None = None
    computed: float | None = None
    tolerance: float | None = None
    note: str = ""
    expected: float | None = None
    claim: bool | None = None
    counted: bool = True

    def __post_init__(self) -> None:
        if self.source not in SOURCES:
            raise ModelError(f"source must be one of {SOURCES}, not {self.source!r}")
        if self.standing not in STANDINGS:
            raise ModelError(f"standing must be one of {STANDINGS}, not {self.standing!r}")
        for name in _NEEDS[self.standing]:
            if getattr(self, name) is None or (name == "note" and not self.note):
                raise ModelError(f"the {self.standing} row {self.item!r} needs its {name}")
        if self.standing == "checked" and self.published is None and self.expected is None:
            raise ModelError(f"the checked row {self.item!r} needs its published or expected")

    @property
    def is_printed_result(self) -> bool:
        """Whether this row stands for one of the results that its source prints."""
        return self.counted and self.published is not None and self.standing != "checked"

    @property
    def holds(self) -> bool:
        """Whether the row passes the check that its standing calls for."""
        if self.standing == "unavailable":
            return True
        if self.standing == "indicative":
            return bool(self.claim) and not math.isnan(self.computed or 0)
        if self.standing == "differs":
            return self._near(self.expected) and not self._near(self.published)
        return self._near(self.expected if self.published is None else self.published)

    def _near(self, value: float | None) -> bool:
        if value is None or self.computed is None or self.tolerance is None:
            return False
        return bool(abs(self.computed - value) <= self.tolerance)


def in_band(
    source: str,
    item: str,
    computed: float,
    band: tuple[float, float],
    words: str,
    *,
    published: float | None = None,
    miss: tuple[float, float] | None = None,
    counted: bool = True,
) -> Row:
    """The row for a source's `words`, read as a `band` no wider than their last digit allows.

    If our assumed inputs fall outside it, `miss` gives our value on record and its tolerance.
    """
    low, high = band
    row = partial(
        Row, source=source, item=item, published=published, computed=computed, counted=counted
    )
    said = f"{words}, which we read as {low:g} to {high:g}. Our inputs are assumed."
    if miss is None:
        return row(
            standing="indicative", claim=bool(low <= computed <= high), note=f"Claim: {said}"
        )
    expected, tolerance = miss
    if low <= expected <= high:
        raise ModelError(f"the value on record for {item!r} is inside its band, so is no miss")
    return row(
        standing="differs", expected=expected, tolerance=tolerance, note=f"We miss this: {said}"
    )


def check(rows: Iterable[Row]) -> None:
    """Raise ``AssertionError``, listing them, if any rows do not hold."""
    if broken := [row for row in rows if not row.holds]:
        raise AssertionError("published numbers do not hold:\n" + "\n".join(map(repr, broken)))


def to_csv(rows: Iterable[Row]) -> str:
    """The rows as CSV text, with the numbers to ten significant figures."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    writer.writerows([_field(getattr(row, column)) for column in _COLUMNS] for row in rows)
    return text.getvalue()


def _field(value: str | float | None) -> str:
    if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
        return "'" + value if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else f"{value:.10g}"
