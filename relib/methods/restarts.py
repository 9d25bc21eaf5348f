"""Where FORM looks when the gradient cannot help: on flat ground, and at a false design point."""

import math

import numpy as np

from relib._types import Array
from relib.methods.gradient import oblique
from relib.methods.limit_state import LimitState, describe


def tangents(normal: Array) -> Array:
    """Rows of orthonormal vectors at right angles to `normal`."""
    # Reflect the first axis onto the normal; the other axes land where we want them.
    mirror = normal.copy()
    mirror[0] += math.copysign(math.hypot(*normal.tolist()), normal[0])
    return np.eye(len(normal))[1:] - mirror[1:, None] * (2 * mirror / mirror.dot(mirror))


def better_start(G: LimitState, u: Array, value: float) -> Array | None:
    """Look around `u` in widening rings for a point nearer to, or across, the limit surface."""
    if value == 0:
        return None
    directions = np.vstack([np.eye(len(u)), oblique(len(u))])  # the axes alone would miss U1·U2
    directions /= np.linalg.norm(directions, axis=1)[:, None]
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
    distance = math.hypot(*u.tolist())
    if distance < 1e-3:
        G.tentative(oblique(len(u))[:3])  # only so that g is checked on points that lie apart
        return None
    sideways = 0.2 * distance * tangents(u)
    turned = [(u + np.concatenate([sideways, -sideways])) / math.hypot(1, 0.2)]
    for i, (name, own) in enumerate(zip(G.model.variables, slope.tolist(), strict=True)):
        if own == 0 and name in G.names:  # u has no part along this axis: swing right round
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


def diagnosis(G: LimitState, path: Array, noise: float) -> str:
    """What a look along and beyond a failed search shows, as the end of a sentence."""
    reach = np.linspace(0, 8, 9)[:, None] * path[-1] / max(math.hypot(*path[-1]), 1e-9)
    points = np.vstack([path[-20:], reach])
    values = G.tentative(points)
    failed, safe = points[values <= 0], points[values > 0]
    if not (len(failed) and len(safe)):
        return f": no {'safe' if len(failed) else 'failure'} point was found on its way or beyond"
    if noise:
        return f": g is noisy, by about {noise:.2g}"
    ends = np.array([safe[0], failed[0]])
    before = np.ptp(G.unchecked(ends))
    for _ in range(25):
        middle = ends.mean(axis=0)
        ends[int(G.unchecked(middle[None])[0] <= 0)] = middle
    above, below = G.unchecked(ends)
    if above - below > 1e-4 * before:
        where = describe(G.model.to_physical(ends[0]))
        return f": g jumps from {above:.3g} to {below:.3g} at {where}"
    return ""
