"""Estimators on independent samples: Monte Carlo and importance sampling."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, logsumexp, ndtri

from relib import _checks
from relib._progress import blocks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods.first_order import form
from relib.methods.limit_state import Function, LimitState
from relib.probability import Model

MAX_SAMPLES = 10**11


@dataclass(frozen=True, repr=False)
class SimulationResult(Report):
    """A failure probability estimated by simulation, with its error.

    Attributes
    ----------
    method : str
    pf : float
        The estimate.
    cov : float
        Its standard error over its value; infinite when no failure was seen.
    interval : tuple of float
        95 % confidence interval of the failure probability.
    calls : int
        Number of points at which g was evaluated.
    """

    method: str
    pf: float
    cov: float
    interval: tuple[float, float]
    calls: int

    @property
    def beta(self) -> float:
        """Generalised reliability index, −Φ⁻¹(pf)."""
        return float(-ndtri(self.pf))

    def _tables(self) -> Iterable[Table]:
        rows = [
            ("pf", f"{self.pf:.4g}"),
            ("95 % interval", "{:.3g} to {:.3g}".format(*self.interval)),
            ("c.o.v.", f"{self.cov:.3g}"),
            ("beta", f"{self.beta:.4f}"),
            ("calls", f"{self.calls:,}"),
        ]
        yield Table((self.method, "result"), rows)


def monte_carlo(
    g: Function,
    model: Model,
    *,
    samples: int = 10**6,
    seed: _checks.Seed = None,
    target_cov: float | None = None,
    vectorized: bool = True,
) -> SimulationResult:
    """Plain Monte Carlo: the share of random samples that fail.

    Memory does not grow with `samples`. The interval is the exact binomial (Clopper–Pearson)
    one, so it bounds the probability even when no sample fails.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    samples : int
        Number of samples, at most 1e11. With `target_cov`, the most that may be drawn.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result.
    target_cov : float, optional
        Stop after the first block of samples that brings the c.o.v. down to this. A
        ``RuntimeWarning`` says so if `samples` runs out first.

    Returns
    -------
    SimulationResult

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = monte_carlo(lambda U: 5 - U, model, samples=1000, seed=1)
    >>> result.pf, round(result.interval[1], 4)
    (0.0, 0.0037)
    """
    G = LimitState(g, model, vectorized)
    if target_cov is not None:
        _checks.positive("target_cov", target_cov)
    failures = 0
    for u in _standard_blocks(G, samples, _checks.generator(seed)):
        failures += int(np.count_nonzero(G(u) <= 0))
        cov = math.sqrt(1 / failures - 1 / G.calls) if failures else math.inf
        if target_cov is not None and cov <= target_cov:
            break
    if target_cov is not None and cov > target_cov:
        message = (
            f"{G.calls:,} samples gave a c.o.v. of {cov:.3g}, short of the target {target_cov:g}"
        )
        warnings.warn(message, RuntimeWarning, stacklevel=2)
    interval = binomial_interval(failures, G.calls)
    return SimulationResult("Monte Carlo", failures / G.calls, cov, interval, G.calls)


def importance_sampling(
    g: Function,
    model: Model,
    *,
    samples: int = 10**4,
    seed: _checks.Seed = None,
    centres: Sequence[Mapping[str, float]] | None = None,
    vectorized: bool = True,
) -> SimulationResult:
    """Sample round the design point, and weight each sample back to the true density.

    A failure region far from every centre is missed, and the c.o.v. will not show it.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    samples, seed
        As for `monte_carlo`.
    centres : sequence of mappings, optional
        Points to sample round, in equal shares, each by name in physical units. Give one for
        each failure region. By default `form` finds one, and its calls are counted.

    Returns
    -------
    SimulationResult

    Raises
    ------
    ConvergenceError
        If FORM fails, or no sample lands across the limit surface.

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
        first = form(g, model, vectorized=vectorized)
        points, G.calls, origin_fails = first.u[None], first.calls, first.beta < 0
    elif isinstance(centres, Sequence) and centres and all(isinstance(c, Mapping) for c in centres):
        points, origin_fails = np.array([model.to_standard(centre) for centre in centres]), False
    else:
        raise ModelError("centres must be a list of points, such as [result.design_point]")

    # The weights suit the side away from the origin. If that is the safe side, estimate 1 − pf.
    log_sums = np.full(2, -np.inf)  # of the weights and of their squares
    for noise in _standard_blocks(G, samples, rng):
        u = noise + points[rng.integers(len(points), size=len(noise))]
        far = u[(G(u) <= 0) != origin_fails]
        if len(far):
            exponents = far @ points.T - (points**2).sum(axis=1) / 2
            log_weights = -logsumexp(exponents, axis=1, b=1 / len(points))
            log_sums = np.logaddexp(log_sums, [logsumexp(log_weights), logsumexp(2 * log_weights)])
    if np.isinf(log_sums[0]):
        raise ConvergenceError(
            f"none of the {samples:,} samples landed across the limit surface; move the centres "
            "to it, draw more samples, or use subset_simulation"
        )

    estimate = min(math.exp(log_sums[0]) / samples, 1.0)
    cov = math.sqrt(max(math.exp(log_sums[1] - 2 * log_sums[0]) - 1 / samples, 0))
    low, high = lognormal_interval(estimate, cov, float(ndtri(0.975)))
    if origin_fails:
        pf = 1 - estimate
        cov, low, high = cov * estimate / pf if pf else math.inf, 1 - high, 1 - low
    else:
        pf = estimate
    return SimulationResult("Importance sampling", pf, cov, (low, high), G.calls)


def binomial_interval(failures: int, samples: int) -> tuple[float, float]:
    """Exact (Clopper–Pearson) 95 % interval of a probability."""
    safe = samples - failures
    low = betaincinv(failures, safe + 1, 0.025) if failures else 0
    high = betaincinv(failures + 1, safe, 0.975) if safe else 1
    return float(low), float(high)


def lognormal_interval(pf: float, cov: float, deviations: float) -> tuple[float, float]:
    """An interval symmetric in ln pf, which suits an estimate that is positive and skewed."""
    factor = math.exp(deviations * math.sqrt(math.log1p(cov**2)))
    return pf / factor, min(pf * factor, 1.0)


def _standard_blocks(G: LimitState, samples: int, rng: np.random.Generator) -> Iterator[Array]:
    """Standard normal samples, in blocks small enough to stay in the processor's cache."""
    dimension = G.model.dimension
    for size in blocks(_checks.count("samples", samples, most=MAX_SAMPLES), 8192):
        yield rng.standard_normal((dimension, size)).T
