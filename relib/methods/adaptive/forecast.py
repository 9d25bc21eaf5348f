"""What a Kriging surrogate says of pf, how far that may be out, and where to call g next.

"Failed" means the rarer side of the limit surface, as in `regions`.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from scipy.special import log_ndtr, logsumexp, ndtr, softmax

from relib._types import Array
from relib.methods._numerics.estimate import NORMAL_DEVIATIONS, TAIL
from relib.methods._numerics.mixture import Gaussian, Mixture
from relib.methods.adaptive.kriging import Kriging
from relib.methods.adaptive.mixture_fit import refitted

SAMPLES = 3000  # of the surrogate; they give pf to about 5 %, which is enough to steer by
WIDE_SCATTERS, WIDE_SHARE = (1, 2, 3.5), 0.4  # of the samples, so that no place goes unseen
REACH = 12  # standard deviations along an axis; g is never asked for anything more absurd
NEWCOMER_SHARE, MOST_COMPONENTS = 0.1, 10  # of the sampling density
FORM_STEPS, FORM_DIFFERENCE, AT_REST = 4, 0.01, 0.5  # its centre need only be roughly right
DOUBTFUL_POINTS = 300  # whose errors are drawn together; the work grows as the cube
DRAWS = 400  # of those errors; they give the spread of pf to 5 %
# A surrogate in greater doubt than this has often yet to meet a kink or a narrow region, and in
# trials with several modes its error was up to twice what it said.
SOUND_DOUBT, MOST_WIDENING = 0.018, 2
WARINESS = 2  # times the stated error, in choosing points; so a narrow region is looked for too
LARGEST_LOG = 50  # of a share of pf; any more says no more, and could overflow


@dataclass(frozen=True, eq=False)
class Forecast:
    """The surrogate's rough pf, and its doubts, each as a c.o.v. of that."""

    kriging: Kriging
    side: float  # −1 if survival is the rarer side
    density: Mixture  # covers the likely failures
    pf: float
    doubt: float  # from not knowing g between the points
    blur: float  # from the noise of g, which no further call would take away
    doubtful: Array  # rows of points whose sign matters and may be wrong
    stakes: Array  # the share of pf that each stands for, times a wary chance of a wrong sign
    covariance: Array  # of the errors there


def with_wide_samples(density: Mixture | None, dimension: int) -> Mixture:
    """The density to sample from: partly wide normals, and partly one round the failures."""
    wide = Mixture.of([Gaussian(np.zeros(dimension), scatter) for scatter in WIDE_SCATTERS])
    return replace(density.blended(wide, WIDE_SHARE) if density else wide, reach=REACH)


def forecast(kriging: Kriging, last: Forecast | None, rng: Generator) -> Forecast:
    """Sample the surrogate by importance, with the density that the `last` forecast learned."""
    proposal = with_wide_samples(last.density if last else None, kriging.model.dimension)
    u = proposal.draw(SAMPLES, rng)
    log_weights = proposal.log_weights(u) - math.log(SAMPLES)
    mean, deviation = kriging.predict(u)
    side = -1.0 if softmax(log_weights) @ (mean <= 0) > 0.5 else 1.0
    mean = side * mean
    log_failure = log_weights + log_ndtr(-mean / deviation)
    fails = mean <= 0
    log_pf = logsumexp(log_weights[fails] if fails.any() else log_failure)

    # A sign is wrong with the probability Φ(−U), where U = |μ|/s. Let a few points stand for all,
    # drawn by their weight and the root of that; the root keeps some that are nearly certain.
    U = abs(mean) / deviation
    log_root = log_ndtr(-U) / 2
    counts = rng.multinomial(DOUBTFUL_POINTS, softmax(log_weights + log_root))
    chosen = counts > 0
    log_shares = logsumexp(log_weights + log_root) - log_root[chosen] - log_pf
    shares = counts[chosen] / DOUBTFUL_POINTS * np.exp(log_shares.clip(-LARGEST_LOG, LARGEST_LOG))

    # Draw g at those points many times, and see by what share of itself pf changes. Errors that
    # are alike over a whole region add up, and those that alternate cancel.
    covariance = kriging.covariance(u[chosen])
    errors = rng.multivariate_normal(
        np.zeros(len(shares)), covariance, DRAWS, check_valid="ignore", method="eigh"
    )
    changes = (mean[chosen] + errors <= 0) @ shares - fails[chosen] @ shares
    spread = np.quantile(abs(changes), 1 - 2 * TAIL) / NORMAL_DEVIATIONS
    # Part of that spread comes only from there being so few points. Take it out, up to a half.
    graininess = (shares * ndtr(-U[chosen])) @ (shares / counts[chosen])
    doubt = math.sqrt(max(spread**2 - graininess, spread**2 / 4)) if fails.any() else math.inf
    doubt *= min(max(doubt / SOUND_DOUBT, 1), MOST_WIDENING)

    # Rounding can shift the whole surface by about the deviation of the noise, either way.
    in_noise = abs(mean) < math.sqrt(kriging.noise)
    blur = math.exp(min(logsumexp(log_weights[in_noise]) - log_pf, LARGEST_LOG)) / 2

    density = _adapted(kriging, last.density if last else None, u, log_failure)
    pf, stakes = math.exp(log_pf), shares * ndtr(-U[chosen] / WARINESS)
    return Forecast(kriging, side, density, pf, doubt, blur, u[chosen], stakes, covariance)


def _adapted(kriging: Kriging, density: Mixture | None, u: Array, log_failure: Array) -> Mixture:
    """Add a component near the heaviest failure, which is the worst covered, and refit them all."""
    newcomer = Mixture.of([Gaussian(_nearer(kriging, u[log_failure.argmax()]))])
    start = density.blended(newcomer, NEWCOMER_SHARE) if density else newcomer
    density = refitted(start, u, log_failure)
    largest = np.argsort(-density.shares)[:MOST_COMPONENTS]
    shares = np.sqrt(density.shares[largest])  # the root favours a region that may yet grow
    return Mixture([density.components[i].broadened() for i in largest], shares / shares.sum())


def _nearer(kriging: Kriging, start: Array) -> Array:
    """The point that a few plain steps of FORM on the surrogate lead to, if they come to rest."""
    u, offsets = start, FORM_DIFFERENCE * np.eye(len(start) + 1)[:, 1:]
    for _ in range(FORM_STEPS):
        values = kriging.mean(u + offsets)
        slope = (values[1:] - values[0]) / FORM_DIFFERENCE
        before, u = u, (slope @ u - values[0]) / (slope @ slope) * slope
        if not np.linalg.norm(u) < np.linalg.norm(start) + AT_REST:
            return start
    return u if math.dist(before, u) < AT_REST else start


def best_points(seen: Forecast, count: int) -> Array:
    """The points at which a call would settle most of the stakes, each given those before it."""
    C = seen.covariance.copy()
    worth = seen.stakes / (abs(C.diagonal()) + seen.kriging.noise)
    picks: list[int] = []
    for _ in range(min(count, len(C))):
        # A call at j takes Cᵢⱼ²/Cⱼⱼ from the variance at i, whatever value it returns.
        own = abs(C.diagonal()) + seen.kriging.noise
        gains = worth @ C**2 / own
        gains[picks] = -1
        picks.append(j := int(gains.argmax()))
        C -= np.outer(C[j], C[j]) / own[j]
    return seen.doubtful[picks]
