"""The result that every simulation gives, and its confidence intervals."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from scipy.special import betaincinv, ndtri

from relib._report import Report, Table

MAX_SAMPLES = 10**11  # hours of the simplest g, so that a slip of the finger is refused
BLOCK = 8192  # samples at a time, few enough to stay in the processor's cache
TAIL = 0.025  # a 95 % interval leaves this much on each side
NORMAL_DEVIATIONS = float(ndtri(1 - TAIL))  # 1.96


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


def complement(safe: SimulationResult) -> SimulationResult:
    """The probability of failure, from an estimate of the probability of survival."""
    pf = 1 - safe.pf
    cov = safe.cov * safe.pf / pf if pf else math.inf
    low, high = safe.interval
    return SimulationResult(safe.method, pf, cov, (1 - high, 1 - low), safe.calls)


def binomial_interval(failures: int, samples: int) -> tuple[float, float]:
    """Exact (Clopper–Pearson) 95 % interval of a probability."""
    safe = samples - failures
    low = betaincinv(failures, safe + 1, TAIL) if failures else 0
    high = betaincinv(failures + 1, safe, 1 - TAIL) if safe else 1
    return float(low), float(high)


def lognormal_interval(pf: float, cov: float, deviations: float) -> tuple[float, float]:
    """An interval symmetric in ln pf, which suits an estimate that is positive and skewed."""
    factor = math.exp(deviations * math.sqrt(math.log1p(cov**2)))
    return pf / factor, min(pf * factor, 1.0)
