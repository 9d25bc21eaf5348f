"""Sliding of an inverted-T retaining wall under Coulomb earth pressure.

Everything is per metre of wall: forces in tf/m, unit weights in tf/m³, surcharge in tf/m², and
angles in degrees.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relib import _checks
from relib._types import Array

__all__ = [
    "BASE_FRICTION_RATIO",
    "Wall",
    "coulomb_coefficient",
    "sliding_gradient",
    "sliding_margin",
]

BASE_FRICTION_RATIO = 1.2  # friction angle under the base, over the wall friction angle δ

Values = float | Array


@dataclass(frozen=True)
class Wall:
    """The three dimensions that sliding depends on.

    Attributes
    ----------
    height : float
        From the underside of the base to the backfill's surface, m.
    concrete_area : float
        Cross-section of the wall, m².
    soil_area : float
        Cross-section of the soil that stands on the heel, m².
    """

    height: float
    concrete_area: float
    soil_area: float

    def __post_init__(self) -> None:
        _checks.positive_fields(self)


def coulomb_coefficient(phi: ArrayLike, delta: ArrayLike) -> Values:
    """Active earth pressure coefficient Ka on a vertical plane behind a level backfill.

    Parameters
    ----------
    phi, delta : array_like
        Friction angle of the soil, and on the plane, in degrees.

    Examples
    --------
    >>> print(f"{coulomb_coefficient(30, 0):.4f}")
    0.3333
    """
    phi, delta = np.radians(phi), np.radians(delta)
    cos_delta = np.cos(delta)
    root = np.sqrt(np.sin(phi + delta) * np.sin(phi) / cos_delta)
    return (np.cos(phi) / (1 + root)) ** 2 / cos_delta


def sliding_margin(
    wall: Wall, gamma_c: Values, gamma_s: Values, q: Values, phi: Values, delta: Values
) -> Values:
    """Friction under the base minus the horizontal thrust, Z, in tf/m.

    Parameters
    ----------
    wall : Wall
    gamma_c, gamma_s : float or ndarray
        Unit weights of concrete and soil, tf/m³.
    q : float or ndarray
        Surcharge on the backfill, tf/m².
    phi, delta : float or ndarray
        Friction angle of the soil, and on the plane through the heel, in degrees.
    """
    thrust = coulomb_coefficient(phi, delta) * (gamma_s * wall.height / 2 + q) * wall.height
    angle = np.radians(delta)
    vertical = wall.concrete_area * gamma_c + wall.soil_area * gamma_s + thrust * np.sin(angle)
    return vertical * np.tan(BASE_FRICTION_RATIO * angle) - thrust * np.cos(angle)


def sliding_gradient(
    wall: Wall, gamma_c: float, gamma_s: float, q: float, phi: float, delta: float
) -> Array:
    """Exact slopes of `sliding_margin` along its five variables, those of the angles per degree."""
    H, Ka = wall.height, coulomb_coefficient(phi, delta)
    thrust = Ka * (gamma_s * H / 2 + q) * H
    phi, delta = np.radians([phi, delta])
    friction = np.tan(BASE_FRICTION_RATIO * delta)
    vertical = wall.concrete_area * gamma_c + wall.soil_area * gamma_s + thrust * np.sin(delta)
    per_thrust = np.sin(delta) * friction - np.cos(delta)  # ∂Z/∂P

    # Slopes of ln Ka.
    root = np.sqrt(np.sin(phi + delta) * np.sin(phi) / np.cos(delta))
    share, cot_sum = root / (1 + root), 1 / np.tan(phi + delta)
    along_phi = -2 * np.tan(phi) - share * (cot_sum + 1 / np.tan(phi))
    along_delta = np.tan(delta) - share * (cot_sum + np.tan(delta))

    at_fixed_thrust = thrust * (np.cos(delta) * friction + np.sin(delta))
    at_fixed_thrust += vertical * BASE_FRICTION_RATIO * (1 + friction**2)
    return np.array(
        [
            wall.concrete_area * friction,
            wall.soil_area * friction + per_thrust * Ka * H**2 / 2,
            per_thrust * Ka * H,
            np.radians(per_thrust * thrust * along_phi),
            np.radians(per_thrust * thrust * along_delta + at_fixed_thrust),
        ]
    )
