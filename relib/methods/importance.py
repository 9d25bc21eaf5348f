"""Importance sampling: sample where failure is likely, and weight back to the true density."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from relib import _checks
from relib._progress import blocks
from relib.errors import ConvergenceError, ModelError, warn
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import BLOCK, MAX_SAMPLES, SimulationResult, complement
from relib.methods._numerics.mixture import Gaussian, Mixture, log_standard_normal
from relib.methods._numerics.tally import Tally
from relib.methods.adaptive.proposal import scouted_density
from relib.probability import Model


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

    This is Algorithm 4.2 of chapter 4, for any number of design points. A ``RuntimeWarning`` says
    when a few weights carry the estimate.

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

    Raises
    ------
    ConvergenceError
        If no failure region is found, or no sample lands in one.

    References
    ----------
    R. Melchers, *Structural Reliability Analysis and Prediction*, 1999; as quoted in Pystra's
    documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = importance_sampling(lambda U: 5 - U, model, samples=10**5, seed=1)
    >>> print(f"{result.pf:.0e}")
    3e-07
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    samples = _checks.count("samples", samples, least=2, most=MAX_SAMPLES)
    rng = _checks.generator(seed)

    # Step 1: the design points u*. The sampling density h is a unit normal round each of them.
    if centres is None:
        density, origin_fails = scouted_density(G, samples, rng.spawn(1)[0])
    elif isinstance(centres, Sequence) and centres and all(isinstance(c, Mapping) for c in centres):
        density = Mixture.of([Gaussian(model.to_standard(centre)) for centre in centres])
        origin_fails = None  # not known, and seldom needed
    else:
        raise ModelError("centres must be a list of points, such as [result.design_point]")

    failed, safe = Tally(), Tally()
    for size in blocks(samples, BLOCK):
        # Step 2: u = u* + z, with z standard normal.
        u = density.draw(size, rng)
        # Step 3: the true g.
        fails = G(u) <= 0 if len(u) else np.empty(0, bool)
        # Step 4: record each sample's weight, w = φ(u)/h(u).
        log_weights = log_standard_normal(u) - density.log_density(u)
        failed.add(log_weights[fails], size)
        safe.add(log_weights[~fails], size)
    if not failed.effective:
        raise ConvergenceError(
            f"none of the {samples:,} samples failed; move the centres to the limit surface, draw "
            "more samples, or use analyse"
        )

    # Steps 5 and 6: pf = Σw/N over the failed samples, with its c.o.v. But where the origin fails
    # it is survival that is rare, and 1 − Σw/N over the safe samples may be more accurate.
    safe_is_steadier = safe.effective > 0 and safe.log_squares < failed.log_squares
    if safe_is_steadier and origin_fails is None:
        origin_fails = G(np.zeros((1, model.dimension)))[0] <= 0
    if safe_is_steadier and origin_fails:
        tally, result = safe, complement(safe.result())
    else:
        tally, result = failed, failed.result()
    if tally.degenerate:
        warn(
            f"a few weights carry the estimate: the {samples:,} samples count as "
            f"{tally.effective:.0f}, so neither pf nor its interval can be trusted. Use analyse"
        )
    return replace(result, calls=G.calls)
