"""The weights with which a few readings of a spectrum stand for the whole integral, by hand."""

import math
from itertools import pairwise

import numpy as np
from scipy.integrate import quad

from relib._types import Array

__all__ = ["DAMPINGS", "READINGS", "reading_weights"]

# Frequencies over the natural one. Three follow the resonance, and four the slow waves below it,
# which a stiff structure on soft ground feels most.
READINGS = np.array([0.2, 0.4, 0.6, 0.8, 0.95, 1.0, 1.05, 1.2])
DAMPINGS = (0.01, 0.02, 0.03, 0.05, 0.1)  # the columns of chapter 12's table


def reading_weights(damping: float) -> Array:
    """The share of the area under the gain that lies nearest to each of the `READINGS`.

    The shares are rounded to three decimals, as chapter 12 prints them.
    """

    def gain(ratio: float) -> float:
        return 1 / ((1 - ratio**2) ** 2 + (2 * damping * ratio) ** 2)

    edges = [0, *(READINGS[1:] + READINGS[:-1]) / 2, math.inf]
    areas = np.array([quad(gain, low, high)[0] for low, high in pairwise(edges)])
    return np.round(areas / areas.sum(), 3)
