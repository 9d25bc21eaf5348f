"""Running sums of importance weights, kept as logarithms so that no tail underflows."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from relib._types import Array
from relib.methods._numerics.estimate import NORMAL_DEVIATIONS, SimulationResult, lognormal_interval

# An estimate is degenerate if its effective samples fall short of both of these.
ENOUGH_EFFECTIVE = 100  # they give a c.o.v. of about 0.1
ENOUGH_SHARE = 0.02  # of all the samples; about a tenth of what a plane limit surface gives


@dataclass
class Tally:
    """The sums of the weights w, and of their squares, on one side of the limit surface."""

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
        """The effective sample size (Σw)²/Σw²: so many equal weights would be as accurate."""
        return math.exp(2 * self.log_sum - self.log_squares) if self.log_sum > -math.inf else 0

    @property
    def cov(self) -> float:
        """V = √(Σw²/(Σw)² − 1/N), the c.o.v. of this side's probability."""
        if not self.effective:
            return math.inf
        return math.sqrt(max(1 / self.effective - 1 / self.samples, 0))

    @property
    def degenerate(self) -> bool:
        """Whether a few weights carry the estimate, so that its error is itself uncertain."""
        return self.effective < min(ENOUGH_EFFECTIVE, ENOUGH_SHARE * self.samples)

    def result(self) -> SimulationResult:
        """This side's probability, Σw/N."""
        pf = min(math.exp(self.log_sum - math.log(self.samples)), 1.0)
        interval = lognormal_interval(pf, self.cov, NORMAL_DEVIATIONS)
        return SimulationResult("Importance sampling", pf, self.cov, interval, calls=0)
