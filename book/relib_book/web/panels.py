"""Buckling of a stiffened web, each panel under its own stress gradient (Algorithm 5.1).

Stresses are in MPa, with σ the bending stress at the web's compression edge. `position` is λ,
and a *usage* is as in `mechanics`, which holds Kasai and Sato's formulas.

The two bending coefficients are those of EN 1993-1-5, Table 4.1, as quoted in public software
that implements it; the table rounds 23.9/4 to 5.98. `plate` checks them, and the whole rule, by
the Rayleigh–Ritz method.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from relib import _checks
from relib._types import Array
from relib_book.web.mechanics import Web

__all__ = ["POISSON", "YOUNG", "balance", "reference_stress", "usage", "usages"]

YOUNG, POISSON = 210_000.0, 0.3  # of steel; MPa
_POSITIONS = (0.05, 0.49)  # at 0.5 the lower panel has no compression, and no stress ratio


def reference_stress(slenderness: float) -> float:
    """The buckling stress for k = 1 of a panel that is `slenderness` thicknesses deep."""
    return np.pi**2 * YOUNG / (12 * (1 - POISSON**2) * slenderness**2)


def usages(web: Web, position: float, sigma: ArrayLike, tau: ArrayLike) -> tuple[Array, Array]:
    """Usage of the upper panel and of the lower one.

    Examples
    --------
    >>> upper, lower = usages(Web(200, 1), 0.2, sigma=150, tau=0)
    >>> print(f"{upper:.3f} {lower:.3f}")
    0.254 0.286
    """
    at_stiffener = 1 - 2 * _checks.between("position", position, *_POSITIONS)
    k_upper = 8.2 / (1.05 + at_stiffener)
    k_lower = 23.9 * (1 + 1 / at_stiffener) ** 2 / 4
    return (
        _panel_usage(web, position, k_upper, sigma, tau),
        _panel_usage(web, 1 - position, k_lower, np.multiply(at_stiffener, sigma), tau),
    )


def usage(web: Web, position: float, sigma: ArrayLike, tau: ArrayLike) -> Array:
    """Usage against the first buckling of either panel."""
    return np.maximum(*usages(web, position, sigma, tau))


def balance(web: Web, sigma: float, tau: float) -> float:
    """The λ of least usage under stresses in this ratio, up to 0.49."""
    _checks.positive("the size of (sigma, tau)", np.hypot(sigma, tau))

    def upper_less_lower(position: float) -> float:
        return float(np.subtract(*usages(web, position, sigma, tau)))

    deepest = _POSITIONS[1]
    return deepest if upper_less_lower(deepest) < 0 else brentq(upper_less_lower, *_POSITIONS)


def _panel_usage(web: Web, depth: float, k_sigma: float, top: ArrayLike, tau: ArrayLike) -> Array:
    """For a panel of depth `depth`·b, with the bending stress `top` at its upper edge."""
    shape = depth * web.aspect  # d/a
    k_tau = 5.34 + 4 * shape**2 if shape <= 1 else 4 + 5.34 * shape**2
    reference = reference_stress(depth * web.slenderness)
    return np.sqrt(np.divide(top, k_sigma) ** 2 + np.divide(tau, k_tau) ** 2) / reference
