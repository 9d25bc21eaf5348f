"""The routes by which `update` looks for failures that agree with the evidence.

A branch of the posterior may hold little of its probability and nearly all of its failures. Any
one route can lose such a branch, so there are several, which meet the conditions in different
orders. Importance sampling then weighs whatever they found, and a poor route only wastes samples.
"""

from contextlib import suppress

import numpy as np
from scipy.special import logsumexp, softmax

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.calling import SEARCH_FAILURES, LimitState, exploring
from relib.methods._numerics.mixture import Mixture
from relib.methods.adaptive.evidence import Evidence
from relib.methods.adaptive.particles import LEVELS, NARROWING, PARTICLES, WIDENING, Particles
from relib.methods.subset import Margin

FAILURE_SHARE = 0.6  # of the samples; failure is the harder of the two sums
GATHERINGS = 5  # sets of failed particles, in which to find some that the likelihood allows
PILOT_SAMPLES = 2000  # enough to tell a route that matters from one that does not
EQUAL_SHARE = 0.2  # of the samples for failure go to the routes alike, in case a pilot was unlucky


def sampling_density(G: LimitState, seen: Evidence, rng: np.random.Generator) -> Mixture:
    """A density that covers the posterior, and every failure region of it that can be found."""

    def margin(u: Array) -> Array:  # NaN counts as failure, so that its weight is found out
        return np.nan_to_num(G.tentative(u), nan=-1.0)

    # The evidence first, and then failure: by a wide look, and level by level.
    particles = seen.posterior(rng)
    posterior = particles.mixture()
    routes = [particles.look_wide(margin)]
    if particles.descend(margin):
        particles.move()
        routes.append(particles)

    # Failure first, and then the evidence: under the prior, and under a much wider one. These go
    # where the evidence rules the structure out, so a function may fairly refuse them.
    for scatter in (1, WIDENING[-1]):
        with exploring(G, *seen.functions), suppress(*SEARCH_FAILURES):
            routes.append(_failure_first(margin, seen, scatter, rng))

    mixtures = [route.mixture() for route in routes if route is not None]
    if not mixtures:
        raise ConvergenceError(
            "no failure that agrees with the evidence was found; the least g is "
            f"{margin(particles.u).min():.6g}. Either the evidence rules failure out, or g is "
            f"flat, or pf is below about 1e-{LEVELS}"
        )
    return posterior.blended(_by_merit(mixtures, margin, seen, rng), FAILURE_SHARE)


def _failure_first(
    margin: Margin, seen: Evidence, scatter: float, rng: np.random.Generator
) -> Particles | None:
    """Particles that went to failure under a prior of this scatter, and then met the evidence."""
    u = scatter * rng.standard_normal((PARTICLES, seen.model.dimension))
    particles = Particles(u, lambda u: np.zeros(len(u)), rng, scatter=scatter)
    if not particles.descend(margin):
        return None
    if seen.L:
        allowed = np.empty((0, seen.model.dimension))
        for _ in range(GATHERINGS):
            particles.move()
            possible = np.isfinite(seen.log_likelihood(particles.u))
            allowed = np.vstack([allowed, particles.u[possible]])
            if len(allowed) >= PARTICLES:
                break
        if not len(allowed):
            return None
        particles.u, particles.log_likelihood = allowed, seen.log_likelihood
        particles.move(rng.permutation(len(allowed)))
        particles.temper()
    if seen.h and not particles.descend(seen.shortfall):
        return None
    if scatter > 1:
        particles.rescale(NARROWING)
    return particles


def _by_merit(
    mixtures: list[Mixture], margin: Margin, seen: Evidence, rng: np.random.Generator
) -> Mixture:
    """All the mixtures as one, in proportion to the failure that a pilot run finds with each."""
    log_failure = np.full(len(mixtures), np.finfo(float).min)
    for i, mixture in enumerate(mixtures):
        u = mixture.draw(PILOT_SAMPLES, rng)
        u, log_weights, _ = seen.weigh(u, mixture.log_weights(u))
        if len(u) and (fails := margin(u) <= 0).any():
            log_failure[i] = logsumexp(log_weights[fails])
    merits = (1 - EQUAL_SHARE) * softmax(log_failure) + EQUAL_SHARE / len(mixtures)
    components = [component for mixture in mixtures for component in mixture.components]
    shares = [merit * mixture.shares for merit, mixture in zip(merits, mixtures, strict=True)]
    return Mixture(components, np.concatenate(shares))
