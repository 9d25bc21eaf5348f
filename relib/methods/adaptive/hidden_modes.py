"""Looks for a way of failing that FORM did not follow, as when g is the least of two margins."""

from contextlib import suppress
from typing import Any

import numpy as np

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import SEARCH_FAILURES, LimitState, exploring
from relib.methods._limit_state.gradient import USUAL_STEP, Lineariser
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.restarts import AT_ORIGIN, nearest_crossing
from relib.methods._numerics.safeguards import Safeguards
from relib.methods._numerics.vectors import length
from relib.methods.adaptive.regions import NEAR, TOLERANCE
from relib.methods.first_order import FormResult, form, form_result, iterate
from relib.probability import Model

# Lengths are in standard deviations.
SAME_BETA = 5e-3  # closer indices print alike
RESTARTS = 3  # each finds a nearer mode than the last, and few limit states have more
DIRECTIONS_PER_VARIABLE = 20  # besides the axes; about as many calls as four runs of FORM
MOST_DIRECTIONS = 400  # in many variables it is the axes that find a mode
RADII = (1, 2)  # in units of β; at 2β a plane at β cuts off every direction within 60° of its own
CANDIDATES = 5  # the failed probes, farthest from the known plane, that are followed inwards
DEPTHS = (0.1, 1e-2, 1e-3, 1e-4)  # inside a failure region; the last errs in β by its square
ITERATIONS = 200  # `form`'s default


def governing_form(g: Function, model: Model, beta: float, options: dict[str, Any]) -> FormResult:
    """FORM's result. If it reaches `beta`, or there is none, look for a nearer design point."""
    G = LimitState(g, model, options.get("vectorized", True))

    def design_point_near(start: Array) -> FormResult:
        restarted: dict[str, Any] = options | {"start": model.to_physical(start)}
        with suppress(ConvergenceError):
            found = form(g, model, **restarted)
            if found.beta < length(start) + SAME_BETA:  # or else it has left this mode
                return found
        with np.errstate(all="ignore"):
            return _form_from_inside(_Inside(g, model, G.vectorized), start)

    try:
        best = form(g, model, **options)
    except ConvergenceError as error:
        start = _other_start(G, beta, known=None)
        if start is None:
            raise
        try:
            best = design_point_near(start)
        except ConvergenceError:
            raise error from None

    for _ in range(RESTARTS):
        start = _other_start(G, beta, best.u) if best.beta > beta - SAME_BETA else None
        if start is None:
            break
        try:
            other = design_point_near(start)
        except ConvergenceError:
            if length(start) < best.beta - SAME_BETA:  # `best` is wrong, and there is no other
                raise
            break
        if other.beta > best.beta - SAME_BETA:
            break
        best = other
    return best


def _other_start(G: LimitState, beta: float, known: Array | None) -> Array | None:
    """A point of the limit surface that the design point `known` does not account for, if any.

    It finds regions that come within about `beta` of the origin, which must be safe.
    """
    if beta < AT_ORIGIN:
        return None
    n = G.model.dimension
    count = min(DIRECTIONS_PER_VARIABLE * n, MOST_DIRECTIONS)
    scattered = np.random.default_rng(0).standard_normal((count, n))  # fixed, so results repeat
    directions = np.vstack([np.eye(n), -np.eye(n), scattered])
    directions /= np.linalg.norm(directions, axis=1)[:, None]
    with np.errstate(all="ignore"), exploring(G), suppress(*SEARCH_FAILURES):
        if not G.tentative(np.zeros((1, n)))[0] > 0:
            return None
        for radius in RADII:
            probes = radius * beta * directions
            if known is not None:
                probes = probes[np.argsort(probes @ known)]
                probes = probes[probes @ known / length(known) < length(known) - NEAR]
            failed = probes[G.tentative(probes) < 0] if len(probes) else probes
            if len(failed):
                return nearest_crossing(G, failed[:CANDIDATES], side=1)
    return None


class _Inside(LimitState):
    """g + `shift` where g has failed, and undefined elsewhere, so that a search stays inside."""

    shift = 0.0

    def unchecked(self, u: Array) -> Array:
        values = super().unchecked(u)
        return np.where(values < 0, values + self.shift, np.nan)


def _form_from_inside(G: _Inside, start: Array) -> FormResult:
    """FORM for a margin in such large units that it is the least one only once it has failed.

    A step on to the safe side would lose it. So find the design points of surfaces that lie
    less and less deep inside the failure region, and step on to g = 0 from the last.
    """
    linearise = Lineariser(G, "forward", USUAL_STEP)
    u = start * (1 + DEPTHS[1])
    for depth in DEPTHS:
        G.shift = depth * length(linearise(u).gradient)
        safeguards = Safeguards(linearise, 1, TOLERANCE, local=True)
        last = iterate(linearise(u), safeguards, ITERATIONS)[-1]
        u = last.u
    slope = length(last.gradient)
    beta = last.beta - G.shift / slope
    return form_result(
        G, [Iterate(-beta * last.gradient / slope, 0.0, last.gradient, beta)], G.calls
    )
