"""A published number beside ours, and the rule by which the pair is judged."""

import csv
import io
import math
from collections.abc import Iterable
from dataclasses import dataclass

from relib.errors import ModelError

SOURCES = ("wall", "web", "loads", "truss", "seismic")

# What each standing needs in order to be checked.
_NEEDS = {
    "reproduced": ("published", "computed", "tolerance"),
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
        One of `SOURCES`.
    item : str
        Which number this is, with its unit.
    standing : str
        ``reproduced`` or ``recovered``: `computed` must be within `tolerance` of `published`.
        ``indicative``: `claim` must be true. ``differs``: `computed` must be within `tolerance`
        of `expected`, and not of `published`. ``unavailable``: there is nothing to check.
    published, computed : float or None
    tolerance : float or None
        Absolute.
    note : str
        The claim tested, the reason for a difference, or what is missing.
    expected : float or None
        Our own value on record, for a row that differs.
    claim : bool or None
        Whether the claim in the note holds, for an indicative row.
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

    def __post_init__(self) -> None:
        if self.source not in SOURCES:
            raise ModelError(f"source must be one of {SOURCES}, not {self.source!r}")
        if self.standing not in STANDINGS:
            raise ModelError(f"standing must be one of {STANDINGS}, not {self.standing!r}")
        for name in _NEEDS[self.standing]:
            if getattr(self, name) is None or (name == "note" and not self.note):
                raise ModelError(f"the {self.standing} row {self.item!r} needs its {name}")

    @property
    def holds(self) -> bool:
        """Whether the row passes the check that its standing calls for."""
        if self.standing == "unavailable":
            return True
        if self.standing == "indicative":
            return bool(self.claim) and not math.isnan(self.computed or 0)
        if self.standing == "differs":
            return self._near(self.expected) and not self._near(self.published)
        return self._near(self.published)

    def _near(self, value: float | None) -> bool:
        if value is None or self.computed is None or self.tolerance is None:
            return False
        return bool(abs(self.computed - value) <= self.tolerance)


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
