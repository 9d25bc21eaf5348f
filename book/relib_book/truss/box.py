"""Square box sections of constant plate thickness. Any consistent units will do."""

import numpy as np
from numpy.typing import ArrayLike

from relib._types import Array

__all__ = ["box_inertia", "euler_load"]


def box_inertia(area: ArrayLike, thickness: float) -> Array:
    """Second moment of area, ((b + t)⁴ − (b − t)⁴)/12, where b = A/4t is the centre-line width.

    Examples
    --------
    >>> print(box_inertia(area=144, thickness=6), 12**4 / 12)  # just solid
    1728.0 1728.0
    """
    width = np.divide(area, 4 * thickness)
    return 2 * width * thickness * (width**2 + thickness**2) / 3


def euler_load(
    area: ArrayLike, thickness: float, length: ArrayLike, modulus: float
) -> tuple[Array, Array]:
    """Buckling load of a pin-ended box, and its derivative with respect to the area."""
    per_inertia = np.pi**2 * modulus / np.square(length)
    width = np.divide(area, 4 * thickness)
    return per_inertia * box_inertia(area, thickness), per_inertia * (
        3 * width**2 + thickness**2
    ) / 6
