"""Annual maxima. `reading` has the steps: find the `columns`, their `values`, the `annual` ones."""

from relib.files.maxima.reading import read_maxima
from relib.files.maxima.result import Maxima

__all__ = ["Maxima", "read_maxima"]
