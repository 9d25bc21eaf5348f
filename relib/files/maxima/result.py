"""Annual maxima, and the notes that come with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from relib._report import Report, Table
from relib._types import Array, Integers


@dataclass(frozen=True, repr=False, eq=False)
class Maxima(Report):
    """Annual maxima, as `read_maxima` found them. `fit` takes this as it is.

    Attributes
    ----------
    values : ndarray
        In the file's own unit.
    years : ndarray of int, or None
        The calendar year in which each value's year begins; None if the file has no dates.
    notes : tuple of str
        What was left out and why, what was assumed, and what looks doubtful.
    column : str
        The title of the column that was read.
    """

    values: Array
    years: Integers | None
    notes: tuple[str, ...]
    column: str

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[float]:
        return iter(self.values.tolist())

    def _tables(self) -> Iterator[Table]:
        rows = [("column", self.column), ("values", f"{len(self):,}")]
        if self.years is not None:
            rows.append(("years", f"{self.years.min()} to {self.years.max()}"))
        for name, i in (("smallest", self.values.argmin()), ("largest", self.values.argmax())):
            year = "" if self.years is None else f" in {self.years[i]}"
            rows.append((name, f"{self.values[i]:.10g}{year}"))
        yield Table(("quantity", "value"), rows, "Annual maxima")


@dataclass(frozen=True)
class Notes:
    """What the reader is told. A doubt, which may make the result wrong, is also a warning."""

    told: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    def add(self, text: str, doubt: bool = False) -> None:
        self.told.append(f"{text[0].upper()}{text[1:]}.")
        if doubt:
            self.doubts.append(text)


def on_lines(numbers: Sequence[int]) -> str:
    return f"line{'s' if len(numbers) > 1 else ''} {listed(numbers)}"


def listed(items: Sequence[object], most: int = 8, word: str = "and") -> str:
    shown = list(map(str, items[:most]))
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if len(shown) > 1 else shown[0]
