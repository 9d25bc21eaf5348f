"""Where FORM looks when the gradient cannot help: on flat ground, and at a false design point."""

import math

import numpy as np

from relib._types import Array
from relib.methods.limit_state import LimitState


def tangents(normal: Array) -> Array:
    """Rows of orthonormal vectors at right angles to `normal`."""
    # Reflect the first axis onto the normal; the other axes land where we want them.
    mirror = normal.copy()
    mirror[0] += math.copysign(math.hypot(*normal.tolist()), normal[0])
    return np.eye(len(normal))[1:] - mirror[1:, None] * (2 * mirror / (mirror @ mirror))


def better_start(G: LimitState, u: Array, value: float) -> Array | None:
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
            return points[remaining.argmin()]
    return None


def nearer_point(G: LimitState, u: Array, slope: Array, side: float) -> Array | None:
    """Look for a point across the limit surface that is nearer to the origin than `u`.

    The iteration also comes to rest where the distance is locally greatest, and on the far side
    of a failure region. Nor can it feel a variable that is flat at `u`, as a load is where it is
    absent. `slope` is the gradient at `u`, and `side` the sign of g at the origin.
    """
    distance = math.hypot(*u)
    if distance < 1e-3:
        return None
    sideways = 0.2 * distance * tangents(u)
    turned = [(u + sideways) / math.hypot(1, 0.2), (u - sideways) / math.hypot(1, 0.2)]
    for i, name in enumerate(G.model.names):
        if slope[i] == 0 and name in G.names:  # u has no part along this axis: swing right round
            angles = np.linspace(-np.pi / 2, np.pi / 2, 24)[:, None]
            turned.append(np.cos(angles) * u + np.sin(angles) * distance * np.eye(len(u))[i])
    points = 0.999 * np.concatenate([*turned, [0.9 * u, 0.5 * u]])
    points = points[side * G.tentative(points) < 0]
    if len(points) == 0:
        return None

    # Bisect towards the origin, to restart from the nearest crossing of the surface.
    share = np.ones(len(points))
    for halving in range(1, 11):
        shorter = share - 0.5**halving
        share = np.where(side * G.tentative(shorter[:, None] * points) < 0, shorter, share)
    crossings = share[:, None] * points
    return crossings[np.linalg.norm(crossings, axis=1).argmin()]
