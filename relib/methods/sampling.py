"""Monte Carlo simulation: draw samples, and count those that fail."""

import math

import numpy as np

from relib import _checks
from relib._progress import blocks
from relib.errors import warn
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import BLOCK, MAX_SAMPLES, SimulationResult, binomial_interval
from relib.probability import Model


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

    This is Algorithm 4.1 of chapter 4. Memory does not grow with `samples`. The interval is the
    exact binomial (Clopper–Pearson) one, so it bounds the probability even when no sample fails.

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

    References
    ----------
    R. Melchers, *Structural Reliability Analysis and Prediction*, 1999; as quoted in Pystra's
    documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = monte_carlo(lambda U: 5 - U, model, samples=1000, seed=1)
    >>> result.pf, round(result.interval[1], 4)
    (0.0, 0.0037)
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    samples = _checks.count("samples", samples, most=MAX_SAMPLES)
    if target_cov is not None:
        _checks.positive("target_cov", target_cov)
    rng = _checks.generator(seed)

    failures, drawn = 0, 0
    for size in blocks(samples, BLOCK):
        # Step 1: a standard normal number for each variable. Each row of u is one sample.
        u = rng.standard_normal((model.dimension, size)).T
        # Steps 2 and 3: work out g, and count the n_f samples with g ≤ 0.
        failures += int(np.count_nonzero(G(u) <= 0))
        drawn += size
        # Step 4: pf = n_f/N, and its c.o.v. is V = √((1 − pf)/(N pf)) = √(1/n_f − 1/N).
        pf = failures / drawn
        cov = math.sqrt(1 / failures - 1 / drawn) if failures else math.inf
        if target_cov is not None and cov <= target_cov:
            break
    if target_cov is not None and cov > target_cov:
        warn(f"{drawn:,} samples gave a c.o.v. of {cov:.3g}, short of the target {target_cov:g}")

    # Step 5: the interval.
    return SimulationResult("Monte Carlo", pf, cov, binomial_interval(failures, drawn), G.calls)
