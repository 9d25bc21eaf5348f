"""Bayesian updating: the failure probability, given what has been seen of the structure."""

import math
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logsumexp, softmax

from relib import _checks
from relib._progress import blocks
from relib._report import Table
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import BLOCK, NORMAL_DEVIATIONS, TAIL, SimulationResult
from relib.methods._numerics.tally import Tally
from relib.methods.adaptive.evidence import Evidence
from relib.methods.adaptive.final_run import UNDEFINED_REFUSED
from relib.methods.adaptive.routes import sampling_density
from relib.methods.subset import MAX_VALUES
from relib.probability import Model

LEAST_EFFECTIVE = 200  # with fewer samples in effect, the error is itself too uncertain
FEWEST_SAMPLES = 5000  # they give so many in effect even if only 4 % count
KEPT = 10_000  # posterior samples; they give its mean to 1 % of its standard deviation


@dataclass(frozen=True, repr=False)
class UpdateResult(SimulationResult):
    """A `SimulationResult` for failure given the evidence. `calls` counts all the functions.

    Attributes
    ----------
    evidence : float
        The prior mean of the likelihood, counted as zero where the structure would not have
        survived. With `survived` alone it is the probability of that survival.
    posterior : mapping of str to ndarray
        10,000 equally weighted samples of each random variable; some are repeats.
    log_evidence : float
        The natural logarithm of `evidence`. It keeps its figures where many readings make
        `evidence` itself underflow to zero, or overflow.
    """

    evidence: float
    posterior: Mapping[str, Array]
    log_evidence: float = math.nan

    def _tables(self) -> Iterable[Table]:
        (table,) = super()._tables()
        if sys.float_info.min < self.evidence < math.inf:
            evidence = ("evidence", f"{self.evidence:.4g}")
        else:
            evidence = ("ln evidence", f"{self.log_evidence:.2f}")
        yield Table(table.header, [*table.rows, evidence])
        rows = [(name, f"{x.mean():.4g}", f"{x.std():.3g}") for name, x in self.posterior.items()]
        yield Table(("posterior", "mean", "std"), rows)


def update(
    g: Function,
    model: Model,
    *,
    survived: Function | None = None,
    likelihood: Function | None = None,
    log_likelihood: Function | None = None,
    samples: int = 50_000,
    seed: _checks.Seed = None,
    vectorized: bool = True,
) -> UpdateResult:
    """The failure probability given a survival, a measurement, or both.

    It estimates the two sums of chapter 14's Algorithm 14.2, with samples in place of strips.
    Markov chains find the posterior, and the failures that agree with the evidence. They seek
    those from both ends, so that an unlikely branch of the posterior is not lost if it holds the
    failures. A mixture of normal densities is fitted to what they find, and the result comes from
    importance sampling with fresh samples. As with subset simulation, a region to which nothing
    leads can be missed. Expect one or two million calls.

    Parameters
    ----------
    g, model, vectorized
        As for `form`. The model is the prior.
    survived : callable, optional
        A margin, of variables by name, that was seen to be above zero. For several, return
        their ``np.minimum``.
    likelihood : callable, optional
        The probability or density of what was observed, given the variables that it takes by
        name. A constant factor changes only `evidence`.
    log_likelihood : callable, optional
        Its logarithm instead, for evidence so sharp or plentiful that the likelihood underflows.
    samples : int
        Importance samples, from 5,000 up. Samples × variables is limited to 5e7.
    seed : int or numpy.random.Generator, optional

    Raises
    ------
    ModelError
        If the model makes the evidence impossible, or a function is NaN where that matters.
    ConvergenceError
        If no failure agrees with the evidence, or too few samples count for an honest interval.

    References
    ----------
    J. Ching and Y.-C. Chen, "Transitional Markov chain Monte Carlo method for Bayesian model
    updating, model class selection, and model averaging", *Journal of Engineering Mechanics* 133,
    816–832, 2007, for the tempering; as quoted in the ERA group's software.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=150, std=20), "S": Normal(mean=100, std=15)})
    >>> result = update(lambda R, S: R - S, model, survived=lambda R: R - 120, seed=1)
    >>> round(result.pf, 3), round(result.evidence, 1)
    (0.007, 0.9)
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    seen = Evidence(model, vectorized, survived, likelihood, log_likelihood)
    samples = _checks.count("samples", samples, FEWEST_SAMPLES, MAX_VALUES // model.dimension)
    rng = _checks.generator(seed)

    with np.errstate(all="ignore"):  # the chains go where a function may overflow or be undefined
        # A sampling density h that covers the posterior and its failure region.
        density = sampling_density(G, seen, rng)

        # Each sample has the weight w = L(u) φ(u)/h(u), or none if it would not have survived.
        drawn = (density.draw(size, rng) for size in blocks(samples, BLOCK))
        weighed = [seen.weigh(u, density.log_weights(u)) for u in drawn]
        u, log_weights, undefined = (np.concatenate(part) for part in zip(*weighed, strict=True))

        # pf is the failed samples' share of the weight, and the evidence is Z = Σw/N.
        values = G.tentative(u)
        failed, safe = Tally(), Tally()
        failed.add(log_weights[values <= 0], samples)
        safe.add(log_weights[values > 0], samples)
        log_evidence = float(logsumexp(log_weights) - math.log(samples))
        evidence = float(np.exp(log_evidence))
        shares = softmax(log_weights)

        undefined |= np.isnan(values)
        allowed = failed.log_sum + math.log(UNDEFINED_REFUSED)
        if undefined.any() and logsumexp(log_weights[undefined]) > allowed:
            worst = u[undefined][[log_weights[undefined].argmax()]]
            for function in (*seen.functions, G):
                function(worst)  # one of them raises, and names the point

    effective = min(failed.effective, 1 / (shares @ shares))
    if effective < LEAST_EFFECTIVE:
        raise ConvergenceError(
            f"the {samples:,} samples count as {effective:.0f}, too few for an honest interval. "
            "Raise samples. If a near-exact measurement ties variables together, solve it for one "
            "of them, and make the error of measurement a variable in its place"
        )
    pf, cov, interval = _failed_share(failed, safe)
    posterior = model.to_physical(u[rng.choice(len(u), KEPT, p=shares)])
    calls = sum(function.calls for function in (G, *seen.functions))
    return UpdateResult("Updating", pf, cov, interval, calls, evidence, posterior, log_evidence)


def _failed_share(failed: Tally, safe: Tally) -> tuple[float, float, tuple[float, float]]:
    """The failed share of the weight, its c.o.v., and an interval symmetric in the log odds."""
    if not safe.effective:
        return 1.0, 0.0, (TAIL ** (1 / failed.effective), 1.0)
    log_odds = failed.log_sum - safe.log_sum
    error = math.sqrt(1 / failed.effective + 1 / safe.effective)  # of the log odds
    pf = float(expit(log_odds))
    low = float(expit(log_odds - NORMAL_DEVIATIONS * error))
    high = float(expit(log_odds + NORMAL_DEVIATIONS * error))
    return pf, (1 - pf) * error, (low, high)
