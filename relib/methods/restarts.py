"""Where FORM looks when the gradient cannot help: on flat ground, and at a false design point."""

import math

import numpy as np

from relib.methods.limit_state import LimitState
from relib.probability.variable import Array


def tangents(normal: Array) -> Array:
    """Rows of orthonormal vectors at right angles to `normal`."""
    return np.linalg.svd(normal[None])[2][1:]


def better_start(G: LimitState, u: Array, value: float) -> tuple[Array, float] | None:
    """Look around `u` in widening rings for a point nearer to, or across, the limit surface."""
    if value == 0:
        return None
    # The axes alone would miss a product such as U1·U2. The oblique directions are always the
    # same, so FORM stays deterministic.
    oblique = np.random.default_rng(0).standard_normal((8, len(u)))
    directions = np.vstack([np.eye(len(u)), oblique / np.linalg.norm(oblique, axis=1)[:, None]])
    for radius in (1, 2, 4, 8):
        points = u + radius * np.vstack([directions, -directions])
        values = G.tentative(points)
        remaining = np.where(np.isfinite(values), values / value, np.inf)
        if remaining.min() < 1 - 1e-6:
            return points[remaining.argmin()], float(values[remaining.argmin()])
    return None


def nearer_point(G: LimitState, u: Array, side: float) -> tuple[Array, float] | None:
    """Look for a point across the limit surface that is nearer to the origin than `u`.

    The iteration also comes to rest where the distance is locally greatest, and on the far side
    of a failure region. `side` is the sign of g at the origin.
    """
    distance = math.hypot(*u)
    if distance < 1e-3:
        return None
    turn = 0.2  # rad
    sideways = distance * math.sin(turn) * tangents(u)
    ahead = math.cos(turn) * u
    points = 0.999 * np.vstack([ahead + sideways, ahead - sideways, 0.9 * u, 0.5 * u])
    values = G.tentative(points)
    margins = np.where(np.isfinite(values), side * values, np.inf)
    best = margins.argmin()
    return (points[best], float(values[best])) if margins[best] < 0 else None
