"""How far FORM moves, and how it allows for curvature when plain steps are slow to arrive."""

import itertools

import numpy as np

from relib._types import Array
from relib.methods._limit_state.gradient import Linearisation, Lineariser
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.vectors import length

PLAIN_STEPS = 6  # before curvature is used; a mildly curved problem has all but arrived by then
REMEMBERED_POINTS = 12  # older ones show the curvature of another part of the surface
DAMPING = 0.2  # Powell's value; it keeps the estimated Hessian positive definite
LONGEST_SECANT = 1.0  # standard deviations; a longer step says little of the local curvature

NOISE_BAND = 3  # standard deviations of noise, within which two values of g count as equal
LONGEST_MOVE = 10  # standard deviations past the present distance; more than any real β
SUFFICIENT_FALL = 0.1  # Armijo's rule: the share of the expected fall that a step must achieve
HALVINGS = 25  # they bring the step down to 3e-8 of its length, below the usual tolerance
PENALTY_MEMORY = 3  # points; one more than a cycle between two
PENALTY_CAP = 10  # times the present need, so that one flat spot cannot stall the search


def curved_target(path: list[Iterate], difference_step: float) -> Array:
    """Where to go next, allowing for the curvature that the recent steps have shown.

    The plain step is Newton's for ½‖u‖² + λG with the curvature of G left out. This estimates
    the whole Hessian by Powell's damped BFGS update, and takes Newton's step with it.
    """
    here = path[-1]
    slope = length(here.gradient)
    alpha, multiplier = here.gradient / -slope, here.beta / slope
    hessian = np.eye(len(alpha))
    for old, new in itertools.pairwise(path[-REMEMBERED_POINTS:]):
        s = new.u - old.u
        if not difference_step / 2 < length(s) < LONGEST_SECANT:
            continue
        y = s + multiplier * (new.gradient - old.gradient)  # the change in the gradient
        expected = hessian @ s
        if s @ y < DAMPING * (s @ expected):
            y = expected + (y - expected) * (1 - DAMPING) * (s @ expected) / (s @ (expected - y))
        hessian += np.outer(y, y) / (s @ y) - np.outer(expected, expected) / (s @ expected)
    # Move by −H⁻¹u, and then by as much of H⁻¹α as lands on the tangent plane.
    back, across = np.linalg.lstsq(hessian, np.column_stack([here.u, alpha]))[0].T
    return here.u - back + across * (here.g / slope + alpha @ back) / (alpha @ across)


def line_search(
    linearise: Lineariser, path: list[Iterate], target: Array
) -> tuple[Linearisation | None, bool]:
    """Halve the step until the merit ½‖u‖² + c|G| falls enough. Say too if it was taken whole."""
    G, here = linearise.G, path[-1]
    u, move, distance = here.u, target - here.u, length(here.u)
    # The penalty c must be large enough that a short step lowers the merit. It follows its recent
    # values too, or two points could each look better than the other.
    recent = path[-PENALTY_MEMORY:]
    needed = [2 * max(length(p.u), abs(p.beta)) / length(p.gradient) for p in recent]
    c = min(max(needed), PENALTY_CAP * needed[-1])
    merit = distance**2 / 2 + c * (abs(here.g) + NOISE_BAND * linearise.noise)
    expected_fall = c * abs(here.g) - float(u.dot(move))

    def improves(point: Array, value: float, fraction: float) -> bool:
        # False for a NaN, so the search also backs out of a region where g is undefined.
        new_merit = float(point.dot(point)) / 2 + c * abs(value)
        return new_merit < merit - SUFFICIENT_FALL * fraction * expected_fall

    fraction = min(1, (LONGEST_MOVE + distance) / max(length(move), 1))
    trial = linearise(u + fraction * move)  # usually accepted, so take its gradient too
    point, value = trial.u, trial.g
    if improves(point, value, fraction):
        return trial, True
    for _ in range(HALVINGS):
        if len(path) > PLAIN_STEPS:
            # A good step along a curved surface also leaves it, so try a step back to it first.
            excess = value - (1 - fraction) * here.g
            back = point - excess * here.gradient / length(here.gradient) ** 2
            near = length(back - point) < fraction * length(move)
            if near and improves(back, G.unchecked(back[None])[0], fraction):
                return linearise(back), False
        fraction /= 2
        point = u + fraction * move
        value = G.unchecked(point[None])[0]
        if improves(point, value, fraction):
            return linearise(point), False
    return None, False
