"""Finds the failure regions of a problem of which nothing is known."""

import math

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from relib._types import Array
from relib.errors import ModelError
from relib.methods._limit_state.calling import LimitState, OutOfCalls, exploring
from relib.methods._numerics.vectors import farthest_first
from relib.methods.adaptive.regions import NEAR, Regions
from relib.methods.subset import grow_chains, run_levels

# The share of the calls that may be gone after each stage. What one leaves goes to the next.
AFTER_FORM, AFTER_SUBSETS, AFTER_DESIGN_POINTS = 0.3, 0.6, 0.75
FORM_CALLS, FORM_STEPS = 200, 15  # however small the budget, FORM gets what it usually needs,
LAST_SAMPLES = 10  # but for a handful of samples
TOO_CLOSE = 4  # standard errors; chance puts a share so far from one half once in 16,000 runs
LEVEL_PROBABILITY, LEVELS = 0.1, 30  # the defaults of `subset_simulation`

WIDE_LOOKS = 5  # each one that brings a new design point earns another
TRIES = 4  # in one look, of a wider or a narrower scatter
USUAL_BETA = 3  # assumed while nothing has been found
REACH = 1.5  # the scatter is β over this, so about 7 % of the samples pass a plane at β
LEAST_SCATTER, MOST_SCATTER = 1.5, 6  # the most puts β = 9 in reach
WIDENING, ENOUGH_FAILURES = 1.5, 5  # widen by half until a handful of samples fail
SAMPLES_PER_CHAIN, CHAIN_MOVES = 10, 20  # so the chains cost at most twice as much as the samples
CHAIN_SPREAD = 0.5  # a little under subset simulation's first, as these start far out


def scout(G: LimitState, calls: int, samples: int, rng: Generator) -> Regions:
    """Look for failure in three ways, in at most `calls` calls and `samples` at a time."""
    start, limit = G.calls, G.limit

    def allow(share: float) -> None:
        G.limit = min(limit, start + share * calls)

    # Plain samples show which is the rare event, failure or survival.
    u = rng.standard_normal((samples, G.model.dimension))
    values = G(u)
    found = Regions(G, _rare_side(G, values))
    values = found.margin_of(values)
    failed = u[values <= 0]

    # First, FORM from the origin.
    needed = max(AFTER_FORM * calls, FORM_CALLS, FORM_STEPS * G.model.dimension)
    G.limit = min(start + needed, limit - LAST_SAMPLES)
    found.form_alone = found.run_form()

    # Second, subset simulation. It finds regions however small, but only those that g leads to.
    allow(AFTER_SUBSETS)
    try:
        levels, _ = run_levels(found.margin, u, values, LEVEL_PROBABILITY, LEVELS, rng)
    except OutOfCalls:
        found.out_of_calls = True
    else:
        if levels[-1].threshold == 0:
            failed = np.unique(levels[-1].u[levels[-1].g <= 0], axis=0)
            found.rough_pf = math.prod(level.probability for level in levels)
    allow(AFTER_DESIGN_POINTS)
    found.explain(failed)

    # Third, samples of a wider scatter. They need only the sign of g, so no scaling hides a mode.
    allow(1)
    for _ in range(WIDE_LOOKS):
        new = _look_wide(found, samples, rng)
        if new is None or not found.explain(new):
            break

    G.limit = limit
    return found


def _rare_side(G: LimitState, values: Array) -> float:
    """+1 if failure is the rarer outcome among these values of g, and −1 if survival is."""
    excess = np.mean(values <= 0) - 0.5
    if abs(excess) < TOO_CLOSE * 0.5 / math.sqrt(len(values)):
        # The samples cannot tell. Design points lie on the side that the origin is not on.
        at_origin = G.tentative(np.zeros((1, G.model.dimension)))[0]
        return -1.0 if at_origin <= 0 else 1.0
    return -1.0 if excess > 0 else 1.0


def _look_wide(found: Regions, samples: int, rng: Generator) -> Array | None:
    """Failed points that no design point explains. If g refuses any, the last error is noted."""
    beta = -ndtri(found.rough_pf) if found.rough_pf else found.least_beta(default=USUAL_BETA)
    scatter = min(max(beta / REACH, LEAST_SCATTER), MOST_SCATTER)
    for _ in range(TRIES):
        u = scatter * rng.standard_normal((samples, found.G.model.dimension))
        try:
            with exploring(found.G):
                values = found.margin(u)
                new = (values <= 0) & (found.shortfall(u) > NEAR).all(axis=1)
                if not found.empty or new.sum() >= ENOUGH_FAILURES or scatter >= MOST_SCATTER:
                    return _walk_inwards(found, u[new], values[new], samples, rng)
            scatter *= WIDENING
        except OutOfCalls:
            break
        except ModelError as error:
            cause = error.__cause__ or error
            found.notes = [f"The search far from the medians was narrowed, as g raised {cause!r}."]
            scatter = (1 + scatter) / 2
    return None


def _walk_inwards(found: Regions, u: Array, values: Array, samples: int, rng: Generator) -> Array:
    """Markov chains carry some failed points, in all directions, to where failure is likely."""
    if not len(u):
        return u
    rays = u / np.linalg.norm(u, axis=1)[:, None]
    picks = farthest_first(rays, [rays[values.argmin()]], samples // SAMPLES_PER_CHAIN, apart=0)
    u = u[np.argmax(np.array(picks) @ rays.T, axis=1)]
    calls_left = found.G.limit - found.G.calls
    turns = int(min(CHAIN_MOVES, calls_left / 2 // len(u)))  # half are kept for FORM
    if not turns:
        return u

    def sign(trial: Array) -> Array:
        return np.where(found.margin(trial) <= 0, -1.0, 1.0)

    visited, *_ = grow_chains(sign, u, -np.ones(len(u)), 0, turns * len(u), CHAIN_SPREAD, rng)
    return visited[-len(u) :]
