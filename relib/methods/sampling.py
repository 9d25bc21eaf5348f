"""Monte Carlo, and the result that every simulation gives."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri

from relib import _checks
from relib._progress import blocks
from relib._report import Report, Table
from relib.errors import warn
from relib.methods.limit_state import Function, LimitState
from relib.probability import Model

MAX_SAMPLES = 10**11
BLOCK = 8192  # samples at a time, few enough to stay in the processor's cache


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
        Number of points at which g was evaluated, with the few that check a vectorised g.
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
    rng, failures, drawn = _checks.generator(seed), 0, 0
    for size in blocks(_checks.count("samples", samples, most=MAX_SAMPLES), BLOCK):
        failures += int(np.count_nonzero(G(rng.standard_normal((model.dimension, size)).T) <= 0))
        drawn += size
        cov = math.sqrt(1 / failures - 1 / drawn) if failures else math.inf
        if target_cov is not None and cov <= target_cov:
            break
    if target_cov is not None and cov > target_cov:
        warn(f"{drawn:,} samples gave a c.o.v. of {cov:.3g}, short of the target {target_cov:g}")
    interval = binomial_interval(failures, drawn)
    return SimulationResult("Monte Carlo", failures / drawn, cov, interval, G.calls)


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
