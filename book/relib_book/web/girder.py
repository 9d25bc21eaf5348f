"""A simply supported plate girder: influence lines, and the stresses in its web."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relib import _checks
from relib._types import Array

__all__ = ["Section", "moment_influence", "shear_influence"]


def moment_influence(span: float, point: float, x: ArrayLike) -> Array:
    """Sagging moment at `point` for a unit load at `x`, in m; zero for a load off the span.

    All three lengths are in m, the last two from the left support.

    Examples
    --------
    >>> moment_influence(20, 10, [-1, 5, 10]).tolist()
    [0.0, 2.5, 5.0]
    """
    share = _checks.between("point", point, 0, _checks.positive("span", span)) / span
    x = np.asarray(x)
    return np.maximum(np.minimum((1 - share) * x, point - share * x), 0)


def shear_influence(span: float, point: float, x: ArrayLike) -> Array:
    """Shear at `point` for a unit load at `x`; a load at the point counts as just right of it."""
    _checks.between("point", point, 0, _checks.positive("span", span))
    x = np.asarray(x)
    return ((x >= point) - x / span) * ((x >= 0) & (x <= span))


@dataclass(frozen=True)
class Section:
    """A doubly symmetric I-section. All four sizes are in cm."""

    web_depth: float
    web_thickness: float
    flange_width: float
    flange_thickness: float

    def __post_init__(self) -> None:
        _checks.positive_fields(self)

    @property
    def inertia(self) -> float:
        """Second moment of area, cm⁴."""
        outside = self.flange_width * (self.web_depth + 2 * self.flange_thickness) ** 3
        return (outside - (self.flange_width - self.web_thickness) * self.web_depth**3) / 12

    def stresses(self, moment: ArrayLike, shear: ArrayLike) -> tuple[Array, Array]:
        """σ at the web's edge and mean τ in the web, kgf/cm², from tf·m and tf."""
        return (
            np.multiply(moment, 1e5 * self.web_depth / 2 / self.inertia),
            np.multiply(shear, 1e3 / (self.web_depth * self.web_thickness)),
        )
