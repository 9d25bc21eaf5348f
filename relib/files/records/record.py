"""A ground motion, sampled at even steps."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError


@dataclass(frozen=True, repr=False, eq=False)
class Record(Report):
    """A ground motion.

    Attributes
    ----------
    acceleration : ndarray
        m/s².
    dt : float
        Time step, s.
    """

    acceleration: Array
    dt: float

    def __post_init__(self) -> None:
        values = np.asarray(self.acceleration, dtype=float)
        if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
            raise ModelError("a record needs a row of at least two finite accelerations")
        object.__setattr__(self, "acceleration", values)
        object.__setattr__(self, "dt", _checks.positive("dt", self.dt))

    @property
    def time(self) -> Array:
        """Of each sample, s, from zero."""
        return np.arange(len(self.acceleration), dtype=float) * self.dt

    @property
    def peak(self) -> float:
        """Largest absolute acceleration, m/s²."""
        return float(max(abs(self.acceleration.max()), abs(self.acceleration.min())))

    def _tables(self) -> Iterable[Table]:
        row = (f"{len(self.acceleration):,}", f"{self.dt:g}", f"{self.peak:.5g}")
        yield Table(("points", "dt (s)", "peak (m/s²)"), [row], "Record")
