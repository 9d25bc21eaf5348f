"""Reading accelerograms: one reader for each named format, and one for plain tables."""

from relib.seismic.records.reading import read_record
from relib.seismic.records.record import Record

__all__ = ["Record", "read_record"]
