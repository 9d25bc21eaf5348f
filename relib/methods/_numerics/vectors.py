"""Lengths and directions in standard normal space."""

import math
from functools import lru_cache

import numpy as np
from scipy.optimize import nnls
from scipy.spatial.distance import cdist

from relib._types import Array

FARTHEST = 40  # standard deviations; Φ(−40) underflows to zero
NNLS_STEPS = 10**5  # only a cap; scipy's default is too few for many planes that nearly coincide


def length(vector: Array) -> float:
    """‖vector‖. It neither overflows nor underflows, and is quicker than numpy's for a few axes."""
    return math.hypot(*vector.tolist())


def steepness(gradient: Array) -> float:
    """‖∇G‖, or NaN where there is no slope to follow, so that it can always be divided by."""
    size = length(gradient)
    return size if 0 < size < math.inf else math.nan


def tangents(normal: Array) -> Array:
    """Rows of orthonormal vectors at right angles to `normal`."""
    # A Householder reflection takes the first axis to the normal, and the others to its tangents.
    mirror = normal.copy()
    mirror[0] += math.copysign(length(normal), normal[0])
    return np.eye(len(normal))[1:] - mirror[1:, None] * (2 * mirror / mirror.dot(mirror))


@lru_cache(8)
def oblique(dimension: int) -> Array:
    """Eight directions that favour no axis. They are always the same, so FORM is repeatable."""
    return np.random.default_rng(0).standard_normal((8, dimension))


def nearest_beyond(normals: Array, distances: Array) -> tuple[Array, Array] | None:
    """The nearest point with normal·u ≥ distance for every plane, and each plane's multiplier.

    This is Lawson and Hanson's least-distance problem. It gives None if there is no such point
    within `FARTHEST`.
    """
    planes = np.vstack([normals.T, distances])
    weights, residual = nnls(planes, np.eye(len(planes))[-1], maxiter=NNLS_STEPS)
    if residual < 1 / FARTHEST:
        return None
    return planes[:-1] @ weights / residual**2, weights / residual**2


def farthest_first(points: Array, chosen: list[Array], most: int, apart: float) -> list[Array]:
    """Add to `chosen` the point farthest from them all, up to `most` times, if it lies `apart`."""
    chosen = list(chosen)
    distances = cdist(points, chosen).min(axis=1)
    for _ in range(most):
        if distances.max() <= apart:
            break
        chosen.append(points[distances.argmax()])
        distances = np.minimum(distances, np.linalg.norm(points - chosen[-1], axis=1))
    return chosen
