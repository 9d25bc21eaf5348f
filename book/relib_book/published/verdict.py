"""Whether a source matches, in a few sentences whose numbers all come from its rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from relib_book.published.comparison import Row


@dataclass(frozen=True)
class Verdict:
    """The `answer` to "does it match?" in a few words, and the `reasons`. Both are plain text."""

    answer: str
    reasons: str


def named(rows: Iterable[Row], *words: str) -> list[Row]:
    """The rows whose item holds all these `words`."""
    return [row for row in rows if all(each in row.item for each in words)]


def tally(rows: Sequence[Row]) -> str:
    """How many of the rows agree: "all 20", or "19 of 24"."""
    agreeing = sum(row.agrees for row in rows)
    return f"all {len(rows)}" if agreeing == len(rows) else f"{agreeing} of {len(rows)}"


def extent(values: Iterable[float | None], spec: str, scale: float = 1) -> str:
    """The least to the greatest of the values, times `scale`, in the format `spec`."""
    numbers = [scale * value for value in values if value is not None]
    ends = [format(min(numbers), spec), format(max(numbers), spec)]
    return " to ".join(dict.fromkeys(ends))


def gap_sizes(rows: Iterable[Row]) -> list[float]:
    """How far each row is from its source's value, in per cent and without the sign."""
    return [100 * abs(row.gap) for row in rows if row.gap is not None]
