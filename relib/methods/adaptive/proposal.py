"""From the failure regions to a sampling density, tuned by the cross-entropy method."""

import math
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.spatial.distance import cdist
from scipy.special import ndtr, ndtri

from relib._types import Array
from relib.errors import ConvergenceError, warn
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import MAX_SAMPLES
from relib.methods._numerics.mixture import Gaussian, Mixture
from relib.methods._numerics.tally import Tally
from relib.methods._numerics.vectors import farthest_first
from relib.methods.adaptive.mixture_fit import gaussian_of, refitted
from relib.methods.adaptive.regions import NEAR, Regions
from relib.methods.adaptive.scouting import scout

# The first guess.
MOST_CLUSTERS = 12  # besides the design points; each costs a density at every sample
FEW_VARIABLES = 10  # up to here the scouts' points are enough to show a cluster's shape
LEAST_CLUSTER = 5  # points, to show even its distance and its scatter
LEAST_CENTRAL_STD = 0.5  # so that the central component is never a spike

# The trial runs. A defensive part of the mixture is never fitted, and so caps the weights.
MOST_TRIALS, SAMPLES_PER_TRIAL = 5, 50  # small runs earn fewer, since they teach little
LEAST_EFFECTIVE = 3  # samples, to be worth a fit
EM_STEPS = 3  # the fit changes little after so many
DEFENSIVE_WIDENING = 0.7  # shared among the variables, so that it costs the same in any dimension
DEFENSIVE_SHARE_FIRST, DEFENSIVE_SHARE = 0.4, 0.3  # they raise the variance by 2/3 at worst
UNFITTED_SHARE = 0.6  # of the defensive part; the rest is the fit, broadened
GOOD_ENOUGH = 0.3  # effective samples over all; a unit normal at a plane gives about 0.2
LEAST_GAIN = 1.2  # a smaller gain in effective samples is within their own scatter
UNSEEN = 0.05  # of the standard error: the probability that may be left out of reach

# The scouting of `importance_sampling`: less thorough than that of `analyse`.
SCOUT_CALLS, SCOUT_CALLS_PER_VARIABLE, SCOUT_SAMPLES, TRIAL_SAMPLES = 10**4, 100, 300, 1000
NEGLIGIBLE_DEPTH = 16  # in β²; a design point so much deeper has e⁻⁸ of the nearest's density
NARROW = 0.03  # of FORM's pf; with less, too few samples round the design point would fail


def scouted_density(G: LimitState, samples: int, rng: Generator) -> tuple[Mixture, bool]:
    """Unit normals at the design points if those will do, or else a tuned mixture.

    Say too whether failure is the likely outcome.
    """
    with np.errstate(all="ignore"):
        calls = SCOUT_CALLS + SCOUT_CALLS_PER_VARIABLE * G.model.dimension
        found = scout(G, calls, SCOUT_SAMPLES, rng)
        likely, points = found.side < 0, found.design_points
        if found.empty:
            raise ConvergenceError(f"no {'safe' if likely else 'failure'} point was found")
        if found.more_remain:
            warn("there are too many failure regions to find, so pf may be too low. Use analyse")

        nearest = found.least_beta(default=0)
        near = [point for point in points if point.beta**2 < nearest**2 + NEGLIGIBLE_DEPTH]
        explained = (found.shortfall(found.failed) < 2 * NEAR).any(axis=1).all()
        narrow = found.corners or 0 < found.rough_pf < NARROW * ndtr(-nearest)
        if near and explained and not narrow:
            return Mixture.of([Gaussian(point.u) for point in near]), likely
        mixture, _ = tuned_density(found, TRIAL_SAMPLES, rng)
        return replace(mixture, reach=_reach(found, samples)), likely


def tuned_density(found: Regions, samples: int, rng: Generator) -> tuple[Mixture, Tally]:
    """A mixture fitted to the regions by a few trial runs, and the tally of the last of them."""
    fit = Mixture.of(_first_components(found))
    least_std = 1 + DEFENSIVE_WIDENING / found.G.model.dimension
    unfitted = Mixture.of([Gaussian(c.centre, max(c.std, least_std)) for c in fit.components])
    mixture = fit.blended(unfitted, DEFENSIVE_SHARE_FIRST)

    tally, best = Tally(), 0.0
    for _ in range(min(samples // SAMPLES_PER_TRIAL, MOST_TRIALS)):
        u, log_weights, _ = draw_failures(found, mixture, samples, rng)
        tally = Tally()
        tally.add(log_weights, samples)
        if tally.effective > LEAST_EFFECTIVE:
            for _ in range(EM_STEPS):
                fit = refitted(fit, u, log_weights)
            broad = Mixture([each.broadened() for each in fit.components], fit.shares)
            mixture = fit.blended(broad.blended(unfitted, UNFITTED_SHARE), DEFENSIVE_SHARE)
        stalled = not tally.degenerate and tally.effective < LEAST_GAIN * best
        if stalled or tally.effective > GOOD_ENOUGH * samples:
            break
        best = max(best, tally.effective)
    return mixture, tally


def draw_failures(
    found: Regions, mixture: Mixture, size: int, rng: Generator
) -> tuple[Array, Array, Array]:
    """The failed ones among `size` samples, with ln of their weights, and their margins."""
    # Without a limit on the calls, allow for more samples than anyone will draw.
    mixture = replace(mixture, reach=_reach(found, min(found.G.limit, 10 * MAX_SAMPLES)))
    u = mixture.draw(size, rng)
    values = found.margin(u) if len(u) else np.empty(0)
    fails = values <= 0
    return u[fails], mixture.log_weights(u)[fails], values[fails]


def _reach(found: Regions, samples: float) -> float:
    """Beyond this |u| lies too little probability to show in an estimate from `samples`."""
    left_out = UNSEEN * found.rough_pf / math.sqrt(samples)
    return float(-ndtri(left_out / found.G.model.dimension))


def _first_components(found: Regions) -> list[Gaussian]:
    """A unit normal at each design point, and a fitted one for each cluster of failed points."""
    components = [Gaussian(point.u) for point in found.design_points]
    if not len(found.failed):
        return components
    n = found.failed.shape[1]
    centres = [point.u for point in found.design_points] or [found.failed.mean(axis=0)]
    # Two samples of one unit normal lie about √(2n) apart, so a farther point starts a cluster.
    centres = farthest_first(found.failed, centres, MOST_CLUSTERS, apart=math.sqrt(2 * n))
    cluster = cdist(found.failed, centres).argmin(axis=1)
    for i, centre in enumerate(centres):
        u = found.failed[cluster == i]
        if len(u) and n <= FEW_VARIABLES:
            components.append(gaussian_of(u))
        elif len(u) >= LEAST_CLUSTER:
            mean = u.mean(axis=0)
            if i < len(found.design_points) and centre.any():  # trust its direction more
                mean = centre * (mean @ centre) / (centre @ centre)
            components.append(Gaussian(mean, math.sqrt(np.mean((u - mean) ** 2))))
    # One more, round the origin, suits a region that lies on every side of it.
    scatter = math.sqrt(np.mean(found.failed**2))
    return [*components, Gaussian(np.zeros(n), max(scatter, LEAST_CENTRAL_STD))]
