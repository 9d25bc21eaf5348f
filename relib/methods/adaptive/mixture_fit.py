"""Fits Gaussian components to weighted points, trusting only what stands out of the noise."""

import math

import numpy as np
from scipy.special import softmax

from relib._types import Array
from relib.methods._numerics.mixture import Gaussian, Mixture
from relib.methods._numerics.vectors import tangents

LEAST_POINTS = 5  # in effect; fewer say nothing of a variance
POINTS_PER_VARIABLE = 15  # with more, a whole covariance matrix is known to about a quarter
DISTINCT = 1.2  # times the spread that sampling alone gives to equal deviations
# Too narrow a component costs far more than too wide a one. So each variance is pulled, with the
# weight of a few points, towards a larger one, and all the deviations are widened a little.
PRIOR_POINTS, PRIOR_FACTOR = 3, 10
LEAST_VARIANCE = 1e-6  # keeps a component on a ridge from collapsing
WIDENING = 0.2  # shared among the variables, so that it costs the same in any dimension
NEGLIGIBLE_POINT, NEGLIGIBLE_COMPONENT = 1e-12, 1e-5  # shares of the weight that are dropped


def refitted(mixture: Mixture, u: Array, log_weights: Array) -> Mixture:
    """One expectation–maximisation step towards the weighted points."""
    responsibilities = softmax(mixture.log_parts(u), axis=0) * softmax(log_weights)
    responsibilities[responsibilities < NEGLIGIBLE_POINT] = 0
    components, shares = [], []
    for component, weights in zip(mixture.components, responsibilities, strict=True):
        if weights.sum() > NEGLIGIBLE_COMPONENT:
            components.append(_fitted(component, u[weights > 0], weights[weights > 0]))
            shares.append(weights.sum())
    return Mixture(components, np.array(shares) / np.sum(shares))


def gaussian_of(u: Array) -> Gaussian:
    """The component with the moments of equally weighted points."""
    return _fitted(Gaussian(u.mean(axis=0)), u, np.ones(len(u)))


def _fitted(old: Gaussian, u: Array, weights: Array) -> Gaussian:
    weights = weights / weights.sum()
    count, n = 1 / (weights @ weights), u.shape[1]
    if count < LEAST_POINTS:
        return old
    mean = weights @ u
    z = (u - mean) * np.sqrt(weights)[:, None]

    # Shrink the sideways part of the mean by James and Stein's rule.
    outward = _unit(old.centre)
    sideways = mean - (mean @ outward) * outward
    noise = max(1 - 3 / n, 0) * np.sum(z**2) / count
    shrinkage = min(noise / (sideways @ sideways), 1) if sideways @ sideways else 0
    centre = mean - sideways * shrinkage

    # The first variance is the one across the axes, and the others are those along them.
    if count > POINTS_PER_VARIABLE * n:
        variances, axes = np.linalg.eigh(z.T @ z)
        variances, axes = np.append(1, variances), axes.T
    else:
        variances, axes = _distinct_variances(z, _unit(centre), weights.max())
    cautious = np.clip(PRIOR_FACTOR * variances, LEAST_VARIANCE, 1)
    variances += PRIOR_POINTS / (count + PRIOR_POINTS) * (cautious - variances)
    stds = np.sqrt(variances) * (1 + WIDENING / n)
    return Gaussian(centre, stds[0], axes, stds[1:])


def _distinct_variances(z: Array, outward: Array, heaviest: float) -> tuple[Array, Array]:
    """From few points: a pooled variance, the outward one, and any others that stand out."""
    n = len(outward)
    across = tangents(outward)
    _, deviations, turns = np.linalg.svd(z @ across.T, full_matrices=False)
    # Sampling alone spreads equal deviations by ±√(n/points) (Marchenko and Pastur).
    typical = math.sqrt(deviations @ deviations / max(n - 1, 1))
    distinct = abs(deviations - typical) > DISTINCT * typical * math.sqrt(n * heaviest)
    pooled = deviations[~distinct] @ deviations[~distinct] / max(n - 1 - distinct.sum(), 1)
    variances = np.array([pooled or 1, np.sum((z @ outward) ** 2), *deviations[distinct] ** 2])
    return variances, np.vstack([outward, turns[distinct] @ across])


def _unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector) if vector.any() else np.eye(len(vector))[0]
