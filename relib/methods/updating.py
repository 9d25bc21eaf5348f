"""Bayesian updating: the failure probability, given what has been seen of the structure."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logsumexp, softmax

from relib import _checks
from relib._progress import blocks
from relib._report import Table
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods.evidence import Evidence
from relib.methods.importance import Tally
from relib.methods.limit_state import Function, LimitState
from relib.methods.mixture import Mixture
from relib.methods.sampling import BLOCK, SimulationResult
from relib.methods.subset import MAX_VALUES, Margin
from relib.methods.swarm import LEVELS, Swarm
from relib.probability import Model

LEAST_EFFECTIVE = 200  # with fewer samples in effect, the error is itself too uncertain
KEPT = 10_000  # posterior samples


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
    """

    evidence: float
    posterior: Mapping[str, Array]

    def _tables(self) -> Iterable[Table]:
        (table,) = super()._tables()
        yield Table(table.header, [*table.rows, ("evidence", f"{self.evidence:.4g}")])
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

    Markov chains find the posterior, and then its failure region. A mixture of normal densities
    is fitted to each, and the result comes from importance sampling with fresh samples. As with
    subset simulation, a region to which nothing leads can be missed. Expect half a million calls.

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

    Returns
    -------
    UpdateResult

    Raises
    ------
    ModelError
        If the model makes the evidence impossible, or a function is NaN where that matters.
    ConvergenceError
        If no failure agrees with the evidence, or too few samples count for an honest interval.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=150, std=20), "S": Normal(mean=100, std=15)})
    >>> result = update(lambda R, S: R - S, model, survived=lambda R: R - 120, seed=1)
    >>> round(result.pf, 3), round(result.evidence, 1)
    (0.007, 0.9)
    """
    G = LimitState(g, model, vectorized)
    seen = Evidence(model, vectorized, survived, likelihood, log_likelihood)
    samples = _checks.count("samples", samples, 5000, MAX_VALUES // model.dimension)
    rng = _checks.generator(seed)

    def margin(u: Array) -> Array:  # NaN counts as failure, so that its weight is found out
        return np.nan_to_num(G.tentative(u), nan=-1.0)

    with np.errstate(all="ignore"):
        mixture = _proposal(seen.posterior(rng), margin)
        drawn = [seen.weigh(*mixture.sample(n, rng, math.inf)) for n in blocks(samples, BLOCK)]
        u, log_weights, undefined = map(np.concatenate, zip(*drawn, strict=True))
        values = G.tentative(u)
        failed, safe = Tally(), Tally()
        failed.add(log_weights[values <= 0], samples)
        safe.add(log_weights[values > 0], samples)
        undefined |= np.isnan(values)
        if undefined.any() and logsumexp(log_weights[undefined]) > failed.log_sum - math.log(100):
            worst = u[undefined][[log_weights[undefined].argmax()]]
            for function in (*seen.functions, G):
                function(worst)  # one of them raises, and names the point
        weights = softmax(log_weights)
        evidence = float(np.exp(logsumexp(log_weights) - math.log(samples)))

    if (effective := min(failed.effective, 1 / (weights @ weights))) < LEAST_EFFECTIVE:
        raise ConvergenceError(
            f"the {samples:,} samples count as {effective:.0f}, too few for an honest interval. "
            "Raise samples. If a near-exact measurement ties variables together, solve it for one "
            "of them, and make the error of measurement a variable in its place"
        )
    kept = model.to_physical(u[rng.choice(len(u), KEPT, p=weights)])
    calls = sum(function.calls for function in (G, *seen.functions))
    return UpdateResult("Updating", *_share(failed, safe), calls, evidence, kept)


def _proposal(swarm: Swarm, margin: Margin) -> Mixture:
    """A density that covers the posterior, and its failure region as found in two ways."""
    posterior, wide = swarm.mixture(), swarm.look_wide(margin)
    if swarm.descend(margin):
        swarm.regrow()
        failure = swarm.mixture().blended(wide.mixture(), 0.3) if wide else swarm.mixture()
    elif wide:
        failure = wide.mixture()
    else:
        raise ConvergenceError(
            "no failure that agrees with the evidence was found; the least g is "
            f"{margin(swarm.u).min():.6g}. Either the evidence rules failure out, or g is flat, "
            f"or pf is below about 1e-{LEVELS}"
        )
    return posterior.blended(failure, 0.6)


def _share(failed: Tally, safe: Tally) -> tuple[float, float, tuple[float, float]]:
    """The failed share of the weight, its c.o.v., and an interval symmetric in the log odds."""
    if not safe.effective:
        return 1.0, 0.0, (0.025 ** (1 / failed.effective), 1.0)
    log_odds = failed.log_sum - safe.log_sum
    error = math.sqrt(1 / failed.effective + 1 / safe.effective)
    low, pf, high = expit(log_odds + 1.96 * error * np.array([-1, 0, 1])).tolist()
    return pf, (1 - pf) * error, (low, high)
