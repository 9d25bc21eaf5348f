"""What the optimisers return."""

from collections.abc import Iterable
from dataclasses import dataclass

from relib._report import Report, Table
from relib._types import Array


@dataclass(frozen=True, eq=False)
class Step:
    """A design `x` that an optimiser passed through, and its `cost`."""

    x: Array
    cost: float


@dataclass(frozen=True, repr=False, eq=False)
class Optimum(Report):
    """A local minimum.

    Attributes
    ----------
    x : ndarray
    cost : float
    calls : int
        Number of evaluations of the cost.
    history : tuple of Step
        From the start to `x`.
    """

    x: Array
    cost: float
    calls: int
    history: tuple[Step, ...]

    def _tables(self) -> Iterable[Table]:
        rows = [
            ("cost", f"{self.cost:.6g}"),
            ("x", ", ".join(f"{value:.5g}" for value in self.x)),
            ("steps", str(len(self.history) - 1)),
            ("calls", str(self.calls)),
        ]
        yield Table(("Optimum", "result"), rows)
