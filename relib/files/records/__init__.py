"""Accelerograms. `reading` has the five steps, and each format has a file that reads its header."""

from relib.files.records.reading import read_record
from relib.files.records.record import Record

__all__ = ["Record", "read_record"]
