"""Importance sampling: sample where failure is likely, and weight back to the true density."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, ndtr, ndtri

from relib import _checks
from relib._progress import blocks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn
from relib.methods.limit_state import Function, LimitState
from relib.methods.mixture import Cloud, Mixture
from relib.methods.sampling import BLOCK, MAX_SAMPLES, SimulationResult, lognormal_interval
from relib.methods.scouting import NEAR, Survey, survey
from relib.probability import Model


@dataclass
class Tally:
    """The sums of the weights, and of their squares, on one side of the limit surface."""

    samples: int = 0
    log_sum: float = -math.inf
    log_squares: float = -math.inf

    def add(self, log_weights: Array, samples: int) -> None:
        """Count `samples` more, of which those on this side had these weights."""
        self.samples += samples
        if len(log_weights):
            self.log_sum = float(np.logaddexp(self.log_sum, logsumexp(log_weights)))
            self.log_squares = float(np.logaddexp(self.log_squares, logsumexp(2 * log_weights)))

    @property
    def effective(self) -> float:
        """The number of equal weights that would give the same accuracy."""
        return math.exp(2 * self.log_sum - self.log_squares) if self.log_sum > -math.inf else 0

    @property
    def cov(self) -> float:
        """Of this side's probability."""
        return (
            math.sqrt(max(1 / self.effective - 1 / self.samples, 0)) if self.effective else math.inf
        )

    @property
    def thin(self) -> bool:
        """Whether a few weights carry the estimate, so that its error is itself uncertain."""
        return self.effective < min(100, 0.02 * self.samples)

    def result(self) -> SimulationResult:
        pf = min(math.exp(self.log_sum - math.log(self.samples)), 1.0)
        interval = lognormal_interval(pf, self.cov, float(ndtri(0.975)))
        return SimulationResult("Importance sampling", pf, self.cov, interval, 0)


def importance_sampling(
    g: Function,
    model: Model,
    *,
    samples: int = 10**4,
    seed: _checks.Seed = None,
    centres: Sequence[Mapping[str, float]] | None = None,
    vectorized: bool = True,
) -> SimulationResult:
    """Sample round the design points, and weight each sample back to the true density.

    A ``RuntimeWarning`` says when a few weights carry the estimate.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    samples, seed
        As for `monte_carlo`.
    centres : sequence of mappings, optional
        Points to sample round, in equal shares, each by name in physical units. Give one for
        each failure region: one far from every centre is missed, and the c.o.v. will not show
        it. By default the regions are sought as in `analyse`, which adds a few thousand calls.

    Returns
    -------
    SimulationResult

    Raises
    ------
    ConvergenceError
        If no failure region is found, or no sample lands in one.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = importance_sampling(lambda U: 5 - U, model, samples=10**5, seed=1)
    >>> print(f"{result.pf:.0e}")
    3e-07
    """
    G = LimitState(g, model, vectorized)
    samples = _checks.count("samples", samples, least=2, most=MAX_SAMPLES)
    rng = _checks.generator(seed)
    if centres is None:
        mixture, side, reach = _scouted(G, samples, rng.spawn(1)[0])
    elif isinstance(centres, Sequence) and centres and all(isinstance(c, Mapping) for c in centres):
        mixture = Mixture.of([Cloud(model.to_standard(centre)) for centre in centres])
        side, reach = 0, math.inf
    else:
        raise ModelError("centres must be a list of points, such as [result.design_point]")

    failed, safe = Tally(), Tally()
    for size in blocks(samples, BLOCK):
        u, log_weights = mixture.sample(size, rng, reach)
        fails = G(u) <= 0 if len(u) else np.empty(0, bool)
        failed.add(log_weights[fails], size)
        safe.add(log_weights[~fails], size)
    if not failed.effective:
        raise ConvergenceError(
            f"none of the {samples:,} samples failed; move the centres to the limit surface, draw "
            "more samples, or use analyse"
        )
    # Either side gives pf. Take the safe one if the samples suit it and the origin fails.
    flip = safe.effective and safe.log_squares < failed.log_squares
    flip = flip and (side or G(np.zeros((1, model.dimension)))[0]) <= 0
    tally = safe if flip else failed
    if tally.thin:
        warn(
            f"a few weights carry the estimate: the {samples:,} samples count as "
            f"{tally.effective:.0f}, so neither pf nor its interval can be trusted. Use analyse"
        )
    return replace(complement(tally.result()) if flip else tally.result(), calls=G.calls)


def complement(safe: SimulationResult) -> SimulationResult:
    """The probability of failure, from an estimate of the probability of survival."""
    pf, (low, high) = 1 - safe.pf, safe.interval
    cov = safe.cov * safe.pf / pf if pf else math.inf
    return SimulationResult(safe.method, pf, cov, (1 - high, 1 - low), safe.calls)


def tuned(found: Survey, samples: int, rng: np.random.Generator) -> tuple[Mixture, Tally]:
    """A mixture fitted to the regions by a few trial runs, and the tally of the last of them."""
    fit, tally, best = Mixture.of(found.clouds()), Tally(), 0.0
    # These stay in the mixture. They cap the weights, however badly the fit turns out.
    least = 1 + 0.7 / found.G.model.dimension
    guard = Mixture.of([Cloud(cloud.centre, max(cloud.std, least)) for cloud in fit.clouds])
    mixture = fit.blended(guard, 0.4)
    for _ in range(min(samples // 50, 5)):
        (u, log_weights, _), tally = found.draw(mixture, samples, rng), Tally()
        tally.add(log_weights, samples)
        if tally.effective > 3:
            for _ in range(3):
                fit = fit.fitted(u, log_weights)
            broad = Mixture([cloud.broadened() for cloud in fit.clouds], fit.shares)
            mixture = fit.blended(broad.blended(guard, 0.6), 0.3)
        if tally.effective > 0.3 * samples or (not tally.thin and tally.effective < 1.2 * best):
            break
        best = max(best, tally.effective)
    return mixture, tally


def _scouted(G: LimitState, samples: int, rng: np.random.Generator) -> tuple[Mixture, float, float]:
    """Unit normals at the design points where those will do, or else a fit; its side and reach."""
    with np.errstate(all="ignore"):
        found = survey(G, 10**4 + 100 * G.model.dimension, 300, rng)
        if not (found.design_points or len(found.failed)):
            raise ConvergenceError(f"no {'failure' if found.side > 0 else 'safe'} point was found")
        if found.endless:
            warn("there are too many failure regions to find, so pf may be too low. Use analyse")
        nearest = min((abs(point.beta) for point in found.design_points), default=0)
        near = [Cloud(point.u) for point in found.design_points if point.beta**2 < nearest**2 + 16]
        explained = (found.shortfall(found.failed) < 2 * NEAR).any(axis=1).all()
        narrow = found.corners or 0 < found.rough < 0.03 * ndtr(-nearest)  # few samples would fail
        if near and explained and not narrow:
            return Mixture.of(near), found.side, math.inf
        return tuned(found, 1000, rng)[0], found.side, found.reach(samples)
