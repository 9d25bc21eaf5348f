"""A published number beside ours, and the rule by which the pair is judged."""

import csv
import io
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from relib.errors import ModelError
from relib.files.cells import as_text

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


@dataclass(frozen=True)
class Cause:
    """Why some rows differ or cannot be computed: a short `name`, and the `explanation`."""

    name: str
    explanation: str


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
        The claim tested, the reason for a difference, or what is missing. A row with a `cause`
        notes only what the cause's explanation leaves out.
    expected : float or None
        Our own value on record for a row that differs; a second evaluation for a checked one.
    claim : bool or None
        Whether the claim in the note holds, for an indicative row.
    counted : bool
        False if `published` is an input, or a result that another row already stands for.
    cause : Cause or None
        What a row that differs, or is unavailable, has in common with others.
    implied : float or None
        The value that the source's words, formula or mended digits imply, if `published` is empty.
    span : pair of float, or None
        Our least and greatest values, where one statement of the source covers many cases.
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
    cause: Cause | None = None
    implied: float | None = None
    span: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        if self.source not in SOURCES:
            raise ModelError(f"source must be one of {SOURCES}, not {self.source!r}")
        if self.standing not in STANDINGS:
            raise ModelError(f"standing must be one of {STANDINGS}, not {self.standing!r}")
        for name in _NEEDS[self.standing]:
            if getattr(self, name) is None or (name == "note" and not self.full_note):
                raise ModelError(f"the {self.standing} row {self.item!r} needs its {name}")
        if self.standing == "checked" and self.published is None and self.expected is None:
            raise ModelError(f"the checked row {self.item!r} needs its published or expected")

    @property
    def is_printed_result(self) -> bool:
        """Whether this row stands for one of the results that its source prints."""
        return self.counted and self.published is not None and self.standing != "checked"

    @property
    def agrees(self) -> bool:
        """Whether the standing is one of agreement, with a number, a formula or a claim."""
        return self.standing not in ("differs", "unavailable")

    @property
    def full_note(self) -> str:
        """The cause's explanation, if there is one, and then the note."""
        return f"{self.cause.explanation} {self.note}".strip() if self.cause else self.note

    @property
    def theirs(self) -> float | None:
        """The source's value: the published one, or else the implied one."""
        return self.implied if self.published is None else self.published

    @property
    def gap(self) -> float | None:
        """Ours over theirs, less one. None if either is missing, or theirs is zero."""
        if self.computed is None or not self.theirs:
            return None
        return float(self.computed / self.theirs - 1)

    @property
    def checked_against(self) -> float | None:
        """The value that `computed` must be within `tolerance` of, if the row has a tolerance."""
        if self.tolerance is None:
            return None
        if self.standing == "differs" or self.published is None:
            return self.expected
        return self.published

    @property
    def holds(self) -> bool:
        """Whether the row passes the check that its standing calls for."""
        if self.standing == "unavailable":
            return True
        if self.standing == "indicative":
            return bool(self.claim) and not math.isnan(self.computed or 0)
        if self.standing == "differs":
            return self._near(self.checked_against) and not self._near(self.theirs)
        return self._near(self.checked_against)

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
    cause: Cause | None = None,
) -> Row:
    """The row for a source's `words`, read as a `band` no wider than their last digit allows.

    If our assumed inputs fall outside it, `miss` gives our value on record and its tolerance,
    and `cause` says why. With no `published` value, a miss is measured from the nearer edge.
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
    nearer_edge = low if expected < low else high
    return row(
        standing="differs",
        expected=expected,
        tolerance=tolerance,
        note=f"We miss this: {said}",
        cause=cause,
        implied=nearer_edge if published is None else None,
    )


def by_cause(rows: Iterable[Row]) -> dict[Cause, list[Row]]:
    """The rows of each cause. The cause with the widest gap comes first, and any with none last."""
    groups: dict[Cause, list[Row]] = {}
    for row in rows:
        if row.cause:
            groups.setdefault(row.cause, []).append(row)
    widest = {cause: max(abs(row.gap or 0) for row in groups[cause]) for cause in groups}
    return {cause: groups[cause] for cause in sorted(groups, key=lambda cause: -widest[cause])}


def check(rows: Iterable[Row]) -> None:
    """Raise ``AssertionError``, listing them, if any rows do not hold."""
    if broken := [row for row in rows if not row.holds]:
        raise AssertionError("published numbers do not hold:\n" + "\n".join(map(repr, broken)))


# The CSV's columns. Programs rely on the first seven, so a new one goes at the end.
_COLUMNS: dict[str, Callable[[Row], str | float | None]] = {
    "source": lambda row: row.source,
    "item": lambda row: row.item,
    "published": lambda row: row.published,
    "computed": lambda row: row.computed,
    "tolerance": lambda row: row.tolerance,
    "standing": lambda row: row.standing,
    "note": lambda row: row.full_note,
    "printed_result": lambda row: "yes" if row.is_printed_result else "no",
    "cause": lambda row: row.cause.name if row.cause else "",
    "implied": lambda row: row.implied,
    "gap": lambda row: row.gap,
    "checked_against": lambda row: row.checked_against,
    "least": lambda row: row.span[0] if row.span else None,
    "greatest": lambda row: row.span[1] if row.span else None,
}


def to_csv(rows: Iterable[Row]) -> str:
    """The rows as CSV text, with the numbers to ten significant figures."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    writer.writerows([_field(value(row)) for value in _COLUMNS.values()] for row in rows)
    return text.getvalue()


def _field(value: str | float | None) -> str:
    if isinstance(value, str):
        return as_text(value)
    return "" if value is None else f"{value:.10g}"
