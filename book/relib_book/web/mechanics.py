"""Buckling of a girder web with one longitudinal stiffener, by Kasai and Sato's formulas.

Stresses are in kgf/cm², with σ the bending stress at the web's compression edge. `position` is
λ, the stiffener's distance from that edge over the web's depth. A *usage* is the applied stress
over the stress that reaches a limit when σ and τ grow in proportion, so the limit is at 1.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from relib import _checks
from relib._types import Array

__all__ = [
    "BENDING",
    "SHEAR",
    "SHEAR_SHORT",
    "Web",
    "balance_position",
    "elastic_usage",
    "neutral_axis",
    "panel_usages",
    "post_buckling_usage",
    "ultimate_usage",
]

# Buckling stresses of a panel a hundred thicknesses deep, kgf/cm².
BENDING, SHEAR, SHEAR_SHORT = 3650.0, 810.0, 610.0


@dataclass(frozen=True)
class Web:
    """The proportions of a web of depth b and thickness t, with vertical stiffeners a apart.

    Attributes
    ----------
    slenderness : float
        b/t.
    aspect : float
        b/a.
    """

    slenderness: float
    aspect: float

    def __post_init__(self) -> None:
        _checks.positive_fields(self)


def panel_usages(
    web: Web, position: float, sigma: ArrayLike, tau: ArrayLike
) -> tuple[Array, Array]:
    """Usage of the upper panel and of the lower one.

    Examples
    --------
    >>> upper, lower = panel_usages(Web(200, 1), 0.2, sigma=1500, tau=0)
    >>> print(f"{upper:.3f} {lower:.3f}")
    0.066 0.631
    """
    bending, shear = _upper_parts(web, position, sigma, tau)
    lower = _parts(web, 1 - position, np.multiply(1 - 2 * position, sigma), tau)
    return np.sqrt(bending**2 + shear**2), np.sqrt(lower[0] ** 2 + lower[1] ** 2)


def elastic_usage(web: Web, position: float, sigma: ArrayLike, tau: ArrayLike) -> Array:
    """Usage against the first buckling of either panel."""
    return np.maximum(*panel_usages(web, position, sigma, tau))


def neutral_axis(position: float) -> float:
    """Depth of the neutral axis over b, once the lower panel takes no more compression."""
    return 1 + position - (2 * position) ** 0.5


def post_buckling_usage(
    web: Web,
    position: float,
    sigma_1: ArrayLike,
    tau_1: ArrayLike,
    d_sigma: ArrayLike,
    d_tau: ArrayLike,
) -> Array:
    """The upper panel's usage when the lower buckled at (σ₁, τ₁) and (Δσ, Δτ) was then added."""
    sigma = np.add(sigma_1, np.multiply(2 * neutral_axis(position), d_sigma))
    tau = np.add(tau_1, np.divide(d_tau, position))
    return np.hypot(*_upper_parts(web, position, sigma, tau))


def ultimate_usage(web: Web, position: float, sigma: ArrayLike, tau: ArrayLike) -> Array:
    """Usage against buckling of the upper panel, with the reserve after the lower one buckles."""
    upper, lower = panel_usages(web, position, sigma, tau)
    bending, shear = _upper_parts(web, position, sigma, tau)
    more_bending, more_shear = 2 * neutral_axis(position) * bending, shear / position
    # Setting `post_buckling_usage` to 1 gives a s² + 2 b s = c for the further load s, as a
    # multiple of the load at first buckling. There is no reserve if the upper panel goes first.
    a = more_bending**2 + more_shear**2
    b = bending * more_bending + shear * more_shear
    c = np.maximum(lower**2 - upper**2, 0)
    reserve = c / np.maximum(b + np.sqrt(b**2 + a * c), 1e-300)
    return np.maximum(upper, lower) / (1 + reserve)


def balance_position(web: Web, sigma: float, tau: float) -> float:
    """The λ at which the two panels buckle together under stresses in this ratio."""
    _checks.positive("the size of (sigma, tau)", np.hypot(sigma, tau))
    return brentq(lambda position: np.subtract(*panel_usages(web, position, sigma, tau)), 0.01, 0.5)


def _upper_parts(
    web: Web, position: float, sigma: ArrayLike, tau: ArrayLike
) -> tuple[Array, Array]:
    return _parts(web, _checks.between("position", position, 0.01, 0.5), sigma, tau)


def _parts(web: Web, depth: float, sigma: ArrayLike, tau: ArrayLike) -> tuple[Array, Array]:
    """Each stress over the value that alone would buckle a panel of depth `depth`·b."""
    scale = (web.slenderness / 100) ** 2
    shear_strength = SHEAR / depth**2 + SHEAR_SHORT * web.aspect**2
    return np.multiply(sigma, scale * depth**2 / BENDING), np.multiply(tau, scale / shear_strength)
