"""How damage grows: Miner's sum, Paris's law and the diffusion of chlorides.

Lengths are in mm, stresses in MPa and times in years.
"""

import math

import numpy as np
from scipy.special import erfc, gamma, gammainc, gammaincc

from relib._types import Array

__all__ = ["chloride_share", "crack_life", "lasting_depth", "two_slope_damage"]

KNEE_CYCLES = 1e7  # where DNV's S–N curves in air change their slope
SECOND_SLOPE = 5


def two_slope_damage(scale: float, shape: float, curve: tuple[float, float, float]) -> float:
    """The mean damage of one cycle, for Weibull stress ranges and an S–N curve with a knee.

    The `curve` is its first slope and the common logarithms of its two constants. Beyond 10⁷ cycles
    its slope is 5.
    """
    slope, log_first, log_second = curve
    knee = (10**log_first / KNEE_CYCLES) ** (1 / slope)
    split = (knee / scale) ** shape
    high, low = 1 + slope / shape, 1 + SECOND_SLOPE / shape
    above = scale**slope * gamma(high) * gammaincc(high, split) / 10**log_first
    below = scale**SECOND_SLOPE * gamma(low) * gammainc(low, split) / 10**log_second
    return float(above + below)


def crack_life(
    depth: Array | float, rate: Array | float, k: float, critical: float
) -> Array | float:
    """The years in which a crack grows from `depth` to `critical`, if da/dt = rate·aᵏ⁺¹/k.

    It is negative for a crack that is already deeper.

    Examples
    --------
    >>> round(crack_life(1, 0.0082367, 0.75, 20), 1)
    108.6
    """
    return (depth**-k - critical**-k) / rate


def lasting_depth(
    years: Array | float, rate: Array | float, k: float, critical: float
) -> Array | float:
    """The depth of the crack that has just so many `years` left: the inverse of `crack_life`."""
    return (critical**-k + rate * years) ** (-1 / k)


def chloride_share(depth: Array | float, diffusion: Array | float, years: float) -> Array:
    """The chloride content at a `depth` over that at the surface; `diffusion` is in mm²/year."""
    return erfc(depth / (2 * np.sqrt(diffusion) * math.sqrt(years)))
