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


def nearer_point(G: LimitState, u: Array, slope: Array, side: float) -> tuple[Array, float] | None:
    """Look for a point across the limit surface that is nearer to the origin than `u`.

    The iteration also comes to rest where the distance is locally greatest, and on the far side
    of a failure region. Nor can it feel a variable that is flat at `u`, as a load is where it is
    absent. `slope` is the gradient at `u`, and `side` the sign of g at the origin.
    """
    distance = math.hypot(*u)
    if distance < 1e-3:
        return None
    flat = [i for i, name in enumerate(G.model.names) if slope[i] == 0 and name in G.names]
    turns = [(0.2, tangents(u))]  # by how many radians, and towards which directions
    if flat:
        turns += [(angle, np.eye(len(u))[flat]) for angle in np.linspace(0.4, np.pi / 2, 12)]
    turned = np.vstack(
        [
            math.cos(a) * u + sign * distance * math.sin(a) * to
            for a, to in turns
            for sign in (1, -1)
        ]
    )
    turned *= distance / np.linalg.norm(turned, axis=1, keepdims=True)
    points = 0.999 * np.vstack([turned, 0.9 * u, 0.5 * u])
    points = points[side * G.tentative(points) < 0]
    if len(points) == 0:
        return None

    # Bisect towards the origin, to restart from the nearest crossing of the surface.
    share = np.ones(len(points))
    for halving in range(1, 11):
        shorter = share - 0.5**halving
        share = np.where(side * G.tentative(shorter[:, None] * points) < 0, shorter, share)
    crossings = share[:, None] * points
    nearest = crossings[np.linalg.norm(crossings, axis=1).argmin()]
    return nearest, float(G.tentative(nearest[None])[0])
