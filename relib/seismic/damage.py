"""From a random response to its peak, and from the peak to the expected damage."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import roots_sh_jacobi

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.seismic.vibration import Response

_REACH = 9  # standard deviations; crossings of a higher level are rarer by exp(−9²/2) = 3e-18
_NODES = 64  # of Gauss's rule, which within that reach has a smooth curve to integrate


def first_passage(response: Response, level: ArrayLike, duration: float) -> Array:
    """The probability that each response passes ±`level` in `duration` s (chapter 12).

    Crossings are taken as a Poisson process, which overstates the risk at light damping.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, equation 7.
    """
    return -np.expm1(-_crossings(response, level, duration))


def weakest_link(response: Response, levels: ArrayLike, duration: float) -> Array:
    """The probability that any response passes its level, with the responses independent.

    The last axis of `levels` runs over the responses. See chapter 12.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, equation 8.
    """
    return -np.expm1(-np.atleast_1d(_crossings(response, levels, duration)).sum(axis=-1))


def damage_ratio(
    peak: ArrayLike, allowable: ArrayLike, collapse: ArrayLike, exponent: float = 2
) -> Array:
    """Repair cost over rebuilding cost: 0 up to the `allowable` peak, and 1 from `collapse` on.

    See chapter 12.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, equation 2.
    """
    share = np.subtract(peak, allowable) / _range(allowable, collapse)
    return share.clip(0, 1) ** _checks.positive("exponent", exponent)


def expected_damage(
    response: Response,
    allowable: ArrayLike,
    collapse: ArrayLike,
    duration: float,
    exponent: float = 2,
) -> float:
    """The mean `damage_ratio` of the most damaged response (chapter 12).

    Parameters
    ----------
    response : Response
    allowable, collapse : array_like
        The limits ra and rb of each response, in its own units.
    duration : float
        s.
    exponent : float
        ν of the damage curve.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, equation 3.

    Examples
    --------
    >>> response = Response(std=0.0045, rate_std=13 * 0.0045)
    >>> print(f"{expected_damage(response, 0.015, 0.025, duration=30):.7f}")
    0.0132525
    """
    return float(expected_damages(response, allowable, collapse, duration, exponent))


def expected_damages(
    response: Response,
    allowable: ArrayLike,
    collapse: ArrayLike,
    duration: float,
    exponent: float = 2,
) -> Array:
    """The `expected_damage` of several structures, each with a row of responses."""
    width = _range(allowable, collapse)
    nodes, weights = _rule(_checks.positive("exponent", exponent))
    # Integrate only as far as any response has a chance of reaching.
    reach = np.hypot(np.maximum(allowable, 0), np.multiply(_REACH, response.std))
    end = np.minimum(np.atleast_1d((reach - allowable) / width).max(axis=-1), 1)
    levels = np.add(allowable, width * np.multiply.outer(nodes, end)[..., None])
    return end**exponent * (weights @ weakest_link(response, levels, duration))


@lru_cache(maxsize=32)
def _rule(exponent: float) -> tuple[Array, Array]:
    """Gauss's rule on 0 to 1 for the weight ν s^(ν − 1)."""
    nodes, weights = roots_sh_jacobi(_NODES, exponent, exponent)
    return nodes, exponent * weights


def _range(allowable: ArrayLike, collapse: ArrayLike) -> Array:
    width = np.subtract(collapse, allowable)
    if not ((width > 0) & np.isfinite(width)).all():
        raise ModelError("each collapse limit must be finite and above its allowable limit")
    return width


def _crossings(response: Response, level: ArrayLike, duration: float) -> Array:
    """The expected number of outward crossings of ±level, by Rice's formula."""
    std, rate_std = np.asarray(response.std), np.asarray(response.rate_std)
    if not ((std > 0) & (rate_std > 0)).all():
        raise ModelError("a response's standard deviations must be positive")
    through_zero = _checks.positive("duration", duration) / np.pi * rate_std / std
    return through_zero * np.exp(-((np.maximum(level, 0) / std) ** 2) / 2)
