"""Measures the noise in a limit state, such as the rounding of a solver's printout."""

import numpy as np

from relib._types import Array
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.vectors import oblique

POINTS = 15  # along a line; they give 11 fourth differences, enough for a steady median
STRIDE = 0.02  # between them, in standard deviations: so short that a smooth g is nearly a cubic
COARSE_STRIDE = 0.1  # long enough to cross several steps of a g that is rounded to few figures
MEDIAN_TO_STD = 1.5  # the std of normal noise is 1.48 times the median of its size
SIGN_CHANGES = 4  # noise changes sign at most of the 10 neighbours, and a smooth g at few
ROUND_OFF_OF_RANGE, ROUND_OFF_OF_SIZE = 1e-11, 1e-14  # what floating point alone leaves of g


def noise_near(G: LimitState, u: Array, *, coarse: bool) -> float:
    """The scatter of g. Rounding that is `coarse` shows only over a longer way."""
    noise = _noise_along(G, u, STRIDE * oblique(len(u))[1])
    if coarse and not noise:
        return _noise_along(G, u, COARSE_STRIDE * oblique(len(u))[2])
    return noise


def _noise_along(G: LimitState, u: Array, stride: Array) -> float:
    """The standard deviation of g about a smooth curve, from fourth differences along a line."""
    index = np.arange(POINTS)
    t = index + 0.3 * np.sin(index**2)  # uneven, or the rounding might keep in step with it
    values = G.tentative(u + t[:, None] * stride)
    # A fourth divided difference takes five neighbours, with the weights 1 / ∏(tᵢ − tⱼ).
    windows = np.arange(POINTS - 4)[:, None] + np.arange(5)
    weights = 1 / (t[windows, None] - t[windows][:, None] + np.eye(5)).prod(axis=2)
    residuals = (weights * values[windows]).sum(axis=1) / np.linalg.norm(weights, axis=1)
    # A kink or a jump is too local to move the median.
    noise = MEDIAN_TO_STD * float(np.median(abs(residuals)))
    ragged = np.count_nonzero(residuals[1:] * residuals[:-1] < 0) >= SIGN_CHANGES
    round_off = ROUND_OFF_OF_RANGE * np.ptp(values) + ROUND_OFF_OF_SIZE * abs(values).max()
    return noise if ragged and noise > round_off else 0.0
