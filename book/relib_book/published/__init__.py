"""The five sources: their inputs, their published numbers, and the comparison with ours."""

from collections.abc import Sequence
from importlib import import_module

from relib_book.published.comparison import SOURCES, STANDINGS, Cause, Row, check, to_csv
from relib_book.published.verdict import Verdict

__all__ = ["SOURCES", "STANDINGS", "Cause", "Row", "all_rows", "check", "to_csv"]

# The module that holds each source's printed numbers. It is imported only when it is needed,
# since it imports `Row` from this package.
SOURCE_MODULES = {
    "wall": "relib_book.wall.source",
    "web": "relib_book.web.source",
    "loads": "relib_book.piers.source",
    "truss": "relib_book.truss.source",
    "seismic": "relib_book.earthquake.source",
    "other": "relib_book.published.other",
}


def rows_of(source: str) -> tuple[Row, ...]:
    """The comparison rows of one of `SOURCES`, computed by running the library."""
    return tuple(import_module(SOURCE_MODULES[source]).rows())


def verdict_on(source: str, rows: Sequence[Row]) -> Verdict:
    """The verdict on one of the five sources, from those of the `rows` that are its own."""
    own = [row for row in rows if row.source == source]
    check(own)
    return import_module(SOURCE_MODULES[source]).verdict(own)


def all_rows() -> tuple[Row, ...]:
    """The comparison rows of every source, computed by running the library."""
    return tuple(row for source in SOURCES for row in rows_of(source))
