"""What is known of a problem's failure regions.

Where failure is the likely outcome, it is survival that is rare and that has to be sought. In
this folder, "failed" then means the safe side, and `analyse` turns the answer round at the end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from relib._types import Array
from relib.methods._limit_state.calling import LimitState
from relib.methods.first_order import FormResult

NEAR = 0.4  # standard deviations; a point so far short of a tangent plane is still of its region


@dataclass(frozen=True)
class RareMargin:
    """g, with its sign chosen so that the rare event is margin ≤ 0. `side` is −1 if it is turned.

    A point where g is undefined counts as failed, and is −∞, so that its weight is found out.
    """

    G: LimitState
    side: float

    def __call__(self, u: Array) -> Array:
        return self.of(self.G.tentative(u))

    def of(self, g: Array) -> Array:
        """The margin, from values of g."""
        values = self.side * g
        if self.side < 0:  # g = 0 is a failure, so it must not count as survival
            values[values == 0] = np.finfo(float).tiny
        return np.where(np.isnan(values), -np.inf, np.maximum(values, np.finfo(float).min))


@dataclass(frozen=True)
class Regions:
    """What the scouting found."""

    margin: RareMargin
    failed: Array  # rows of failed points, from every region that was found
    design_points: Sequence[FormResult]
    corners: Sequence[FormResult]  # the design points that lie on a kink
    form_alone: FormResult | None  # what FORM gives from the origin, if it gives anything
    rough_pf: float  # from subset simulation; 0 if that did not arrive
    more_remain: bool  # new design points were still turning up when the search had to stop
    out_of_calls: bool  # subset simulation ran out of calls
    notes: Sequence[str]

    @property
    def empty(self) -> bool:
        return not (self.design_points or len(self.failed))


def shortfall(u: Array, design_points: Sequence[FormResult]) -> Array:
    """β − α·u: how far each point (a row) lies short of each tangent plane (a column)."""
    points = np.reshape([found.u for found in design_points], (-1, u.shape[1]))
    distances = np.linalg.norm(points, axis=1)
    return distances - u @ points.T / np.where(distances > 0, distances, 1)
