"""The five sources: their inputs, their published numbers, and the comparison with ours."""

from importlib import import_module

from relib.examples.comparison import SOURCES, STANDINGS, Row, check, to_csv

__all__ = ["SOURCES", "STANDINGS", "Row", "all_rows", "check", "to_csv"]


def all_rows() -> tuple[Row, ...]:
    """The comparison rows of every source, computed by running the library."""
    return tuple(row for source in SOURCES for row in import_module(f"{__name__}.{source}").rows())
