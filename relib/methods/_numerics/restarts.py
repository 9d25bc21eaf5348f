"""Where FORM looks when the gradient cannot help: on flat ground, and at a false design point."""

import math

import numpy as np

from relib._types import Array
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.vectors import length, oblique, tangents

# Lengths are in standard deviations.
AT_ORIGIN = 1e-3  # a smaller β is zero for every purpose
RINGS = (1, 2, 4, 8)  # the last is as far as any real design point lies
LEAST_PROGRESS = 1e-6  # the share by which g must fall, so that rounding does not count
TURN = 0.2  # radians about the origin; enough to leave a point of locally greatest distance
ARC_POINTS = 24  # on a half circle; neighbours are half a standard deviation apart at β = 4
JUST_INSIDE = 0.999  # of the distance, so that only a point that is really nearer counts
BISECTIONS = 10  # they find the crossing to a thousandth of the distance

SAMPLED_PATH = 20  # the last points of a failed search, at which the sign of g is read again
JUMP_BISECTIONS = 25  # they leave 3e-8 of the change in a continuous g,
JUMP_SHARE = 1e-4  # so this much of it is a jump


def better_start(G: LimitState, u: Array, value: float) -> Array | None:
    """Look around `u` in widening rings for a point nearer to, or across, the limit surface."""
    if value == 0:
        return None
    directions = np.vstack([np.eye(len(u)), oblique(len(u))])  # the axes alone would miss U1·U2
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    for radius in RINGS:
        points = u + radius * np.vstack([directions, -directions])
        values = G.tentative(points)
        remaining = np.where(np.isfinite(values), values / value, np.inf)
        if remaining.min() < 1 - LEAST_PROGRESS:
            return points[remaining.argmin()]
    return None


def nearer_point(G: LimitState, u: Array, slope: Array, side: float) -> Array | None:
    """Look for a point across the limit surface that is nearer to the origin than `u`.

    `slope` is the gradient at `u`, and `side` the sign of g at the origin.
    """
    distance = length(u)
    if distance < AT_ORIGIN:
        G.tentative(oblique(len(u))[:3])  # only so that g is checked on points that lie apart
        return None
    # The iteration also comes to rest where the distance is locally greatest, so turn a little.
    sideways = TURN * distance * tangents(u)
    probes = [(u + np.concatenate([sideways, -sideways])) / math.hypot(1, TURN)]
    # It cannot feel a variable that is flat at u, as a load is where it is absent: swing round.
    for i, (name, own) in enumerate(zip(G.model.variables, slope.tolist(), strict=True)):
        if own == 0 and name in G.names:
            angles = np.linspace(-np.pi / 2, np.pi / 2, ARC_POINTS)[:, None]
            probes.append(np.cos(angles) * u + np.sin(angles) * distance * np.eye(len(u))[i])
    # And it may have landed on the far side of a thin or a thick failure region.
    probes.append(np.array([0.9 * u, 0.5 * u]))
    points = JUST_INSIDE * np.concatenate(probes)
    points = points[side * G.tentative(points) < 0]
    if len(points) == 0:
        return None
    return nearest_crossing(G, points, side)


def nearest_crossing(G: LimitState, points: Array, side: float) -> Array:
    """Bisect from each point across the surface to the origin, and give the nearest crossing."""
    share = np.ones(len(points))
    for halving in range(1, BISECTIONS + 1):
        shorter = share - 0.5**halving
        share = np.where(side * G.tentative(shorter[:, None] * points) < 0, shorter, share)
    crossings = share[:, None] * points
    return crossings[np.linalg.norm(crossings, axis=1).argmin()]


def diagnosis(G: LimitState, path: Array, noise: float) -> str:
    """What a look along and beyond a failed search shows, as the end of a sentence."""
    ray = np.arange(RINGS[-1] + 1.0)[:, None] * path[-1] / (length(path[-1]) or 1)
    points = np.vstack([path[-SAMPLED_PATH:], ray])
    values = G.tentative(points)
    failed, safe = points[values <= 0], points[values > 0]
    if not (len(failed) and len(safe)):
        return f": no {'safe' if len(failed) else 'failure'} point was found on its way or beyond"
    if noise:
        return f": g is noisy, by about {noise:.2g}"

    safe_end, failed_end = safe[0], failed[0]
    before = np.ptp(G.unchecked(np.array([safe_end, failed_end])))
    for _ in range(JUMP_BISECTIONS):
        middle = (safe_end + failed_end) / 2
        if G.unchecked(middle[None])[0] <= 0:
            failed_end = middle
        else:
            safe_end = middle
    above, below = G.unchecked(np.array([safe_end, failed_end]))
    if above - below > JUMP_SHARE * before:
        return f": g jumps from {above:.3g} to {below:.3g} at {G.describe(safe_end)}"
    return ""
