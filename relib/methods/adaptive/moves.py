"""Proposals for Metropolis moves of a set of particles.

Each gives trial points, and ln of the ratio by which to accept them if the target is the
standard normal density. Any other target multiplies that ratio by its own.
"""

import numpy as np
from numpy.random import Generator

from relib._types import Array
from relib.methods._numerics.mixture import Gaussian, Mixture, log_standard_normal

# No one step suits every stage, so each particle draws its own. These are powers of ten.
PCN_SPREADS = (-0.8, 0)  # from 0.16 to 1, which is a fresh sample
DIFFERENTIAL_STEPS = (-1.5, 0.3)  # from 0.03, for a curved ridge, to 2


def crank_nicolson(u: Array, about: Gaussian, rng: Generator) -> tuple[Array, Array]:
    """The preconditioned Crank–Nicolson (pCN) move: subset simulation's, about any Gaussian."""
    spread = 10 ** rng.uniform(*PCN_SPREADS, (len(u), 1))
    noise = about.transform(rng.standard_normal(u.shape)) - about.centre
    trial = about.centre + np.sqrt(1 - spread**2) * (u - about.centre) + spread * noise
    prior_ratio = log_standard_normal(trial) - log_standard_normal(u)
    return trial, prior_ratio - (about.log_density(trial) - about.log_density(u))


def differential(u: Array, rng: Generator) -> tuple[Array, Array]:
    """Differential evolution: a step parallel to the line between two other particles."""
    line = u[rng.permutation(len(u))] - u[rng.permutation(len(u))]
    trial = u + 10 ** rng.uniform(*DIFFERENTIAL_STEPS, (len(u), 1)) * line
    return trial, log_standard_normal(trial) - log_standard_normal(u)


def independent(u: Array, mixture: Mixture, rng: Generator) -> tuple[Array, Array]:
    """The independence sampler: a fresh draw from a mixture, which can cross between modes."""
    trial = mixture.draw(len(u), rng)
    return trial, mixture.log_weights(trial) - mixture.log_weights(u)
