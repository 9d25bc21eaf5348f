"""Tangent planes for a cut set, taken where its modes are likeliest to fail together."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from relib._types import Array
from relib.methods._limit_state.calling import SEARCH_FAILURES, LimitState, Refused, exploring
from relib.methods._limit_state.gradient import USUAL_STEP, Lineariser
from relib.methods._numerics.line_search import NOISE_BAND
from relib.methods._numerics.vectors import FARTHEST, length, nearest_beyond, oblique, steepness

# Lengths are in standard deviations.
TOLERANCE = 1e-4  # it changes a probability by less than the integration's error
ITERATIONS = 50  # SLSQP needs about ten for a smooth cut set
NEWTON_STEPS = 10  # on to a mode's surface; three or four are usual
FLAT = 0.01  # a surface that stays so near its plane has the plane's probability to about 3 %


class Plane(NamedTuple):
    """The half-space α·u ≥ β, which touches a mode's limit surface at `u`; `slope` is ‖∇G‖."""

    alpha: Array
    beta: float
    u: Array
    slope: float

    @classmethod
    def at(cls, u: Array, gradient: Array, beta: float) -> "Plane":
        return cls(-gradient / length(gradient), beta, u, length(gradient))

    def matches(self, other: "Plane") -> bool:
        return max(length(self.alpha - other.alpha), abs(self.beta - other.beta)) < TOLERANCE


def joint_planes(modes: Sequence[LimitState], own: list[Plane]) -> list[Plane]:
    """Each mode's plane at the joint design point: the nearest point at which every mode fails.

    The search starts from the modes' `own` planes, and gives those back if it does not arrive.
    """
    if len(modes) < 2:  # there are none if all the modes of the cut set are sure to fail
        return own
    linearisers = [Lineariser(G, "forward", USUAL_STEP) for G in modes]
    pairs = list(zip(linearisers, own, strict=True))

    def beyond(u: Array) -> Array:  # about how far u lies inside each mode's failure region
        return np.array([-each.G.unchecked(u[None])[0] / plane.slope for each, plane in pairs])

    def slopes(u: Array) -> Array:
        return np.array([-each(u).gradient / plane.slope for each, plane in pairs])

    with exploring(*modes), suppress(*SEARCH_FAILURES):
        nearest = nearest_beyond(np.array([p.alpha for p in own]), np.array([p.beta for p in own]))
        start = nearest[0] if nearest else np.mean([plane.u for plane in own], axis=0)
        for each in linearisers:
            each.tested(start)  # which lengthens the differences if g is noisy
        tolerance = max(
            TOLERANCE, *(NOISE_BAND * each.noise / plane.slope for each, plane in pairs)
        )
        found = minimize(
            lambda u: (u @ u / 2, u),
            start,
            jac=True,
            method="SLSQP",
            constraints={"type": "ineq", "fun": beyond, "jac": slopes},
            options={"maxiter": ITERATIONS, "ftol": tolerance / 10},
        )
        if found.success:
            return [_plane_near(each, found.x, tolerance) or plane for each, plane in pairs]
    return own


def is_curved(G: LimitState, plane: Plane) -> bool:
    """Whether the surface leaves the plane, within the scatter of failures round their contact."""
    moves = oblique(len(plane.u))
    points = plane.u + moves - np.outer(moves @ plane.alpha, plane.alpha)
    try:
        with exploring(G):
            return not (abs(G.unchecked(points)) < FLAT * plane.slope).all()
    except Refused:
        return True


def _plane_near(linearise: Lineariser, u: Array, tolerance: float) -> Plane | None:
    """The tangent plane at a point of the surface near `u`, which may lie well inside it."""
    for _ in range(NEWTON_STEPS):
        _, value, gradient = linearise(u)
        gap = value / steepness(gradient)
        if not abs(gap) < FARTHEST:
            return None
        u = u - gap * gradient / length(gradient)
        if abs(gap) < tolerance:
            return Plane.at(u, gradient, float(-gradient @ u) / length(gradient))
    return None
