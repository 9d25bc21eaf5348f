"""Active learning: a Kriging surrogate of a costly g, which chooses where g is called next."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy.special import ndtri

from relib import _checks
from relib._progress import blocks, progress
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import (
    BLOCK,
    NORMAL_DEVIATIONS,
    SimulationResult,
    complement,
    lognormal_interval,
)
from relib.methods._numerics.tally import Tally
from relib.methods._numerics.vectors import farthest_first
from relib.methods.adaptive.forecast import (
    REACH,
    Forecast,
    best_points,
    forecast,
    with_wide_samples,
)
from relib.methods.adaptive.kriging import Kriging, fit_kriging
from relib.methods.adaptive.learning_notes import cautions, refuse_if_unsound
from relib.methods.adaptive.runs import Runs
from relib.probability import Model

MOST_VARIABLES = 30  # among more, no affordable number of points are neighbours
MOST_CALLS = 500  # the fit's work grows as the cube; with more to spend, `analyse` does better
BATCH = 4  # points at a time; it suits two or four workers, and wastes few calls
EXTRA_POINTS, START_SCATTER = 8, 2.2  # of the first design, beyond one point for each variable
WIDER = 1.5  # times that scatter, if g was the same at every point
FEWEST_STEPS = 8  # calls that the budget must allow after the first design
RETREAT = 0.7  # where g is undefined, try again at this share of the way from the medians

SCOUT_DOUBT, SCOUT_SHARE = 0.6, 1 / 3  # scout when pf is roughly known, or these calls are gone
SCOUT_BEYOND = 1.5  # standard deviations past β: a plane at β = 3 then fails over 96° of a circle
FEWEST_GAPS, MOST_SCOUTS = 2, 16  # between the axes, and in all if the axes need fewer
DIRECTIONS = 500  # from which the widest gaps are found
APART = 0.5  # radians; a scout nearer than this to a far point that is known would tell little
CENTRAL = 1.0  # standard deviations; a NaN so near to the medians is refused at once

DOUBT_PART, SAMPLING_PART = 0.9, 0.4  # of the target; their squares add up to just under 1
CALM_ROUNDS = 2  # in a row, so that the last batch has tested the forecast before it
MOST_SAMPLES = 200_000  # of the final surrogate; about half a second


@dataclass(frozen=True, eq=False)
class Surrogate:
    """A cheap stand-in for g. It takes the variables by name, as g does."""

    kriging: Kriging

    def __call__(self, **variables: Any) -> Any:
        model = self.kriging.model
        for name, value in model.constants.items():
            if np.any(variables.get(name, value) != value):
                raise ModelError(f"the surrogate was learned with {name} = {value:g}, and no other")
        if missing := [name for name in model.names if name not in variables]:
            raise ModelError(f"the surrogate needs a value of {', '.join(missing)}")
        z = np.broadcast_arrays(*(v.to_standard(variables[n]) for n, v in model.variables.items()))
        # The end of a variable's range is at infinity in standard space, so stop short of it.
        u = np.linalg.solve(model.cholesky, np.reshape(z, (len(z), -1)).clip(-REACH, REACH)).T
        parts = np.split(u, range(BLOCK, len(u), BLOCK))
        y = np.concatenate([self.kriging.mean(part) for part in parts])
        return self.kriging.knee * np.sinh(y).reshape(z[0].shape)[()]


@dataclass(frozen=True, repr=False)
class LearningResult(SimulationResult):
    """What `active_learning` found. Its `cov` and `interval` include the surrogate's doubt.

    Attributes
    ----------
    notes : tuple of str
        What the reader of the result should know, in plain sentences.
    surrogate : callable
        A cheap stand-in for g, which takes the variables by name. It is best near failure.
    """

    notes: tuple[str, ...]
    surrogate: Function


def active_learning(
    g: Function,
    model: Model,
    *,
    max_calls: int = 200,
    target_cov: float | None = 0.02,
    seed: _checks.Seed = None,
    log: str | os.PathLike[str] | None = None,
    batch: int = BATCH,
    vectorized: bool = True,
) -> LearningResult:
    """The failure probability of a costly limit state, usually in under a hundred calls.

    This is the method of chapter 17.

    1. Call g at the medians, and at a few points scattered widely round them.
    2. Fit a Kriging surrogate to all the values so far.
    3. Sample the surrogate for pf, and draw its errors to see how far pf may be out.
    4. Call g where that doubt would fall most, and go back to step 2. Once pf is roughly known,
       also call it far out on the side that is thought safe, in search of other regions.
    5. Stop when those scouts find nothing, and the doubt has been small twice running.

    g may have kinks, several failure regions and rounded values, but should not jump. Give
    several modes one scale, as 1 − demand/capacity does. Where a solver cannot run, let g return
    NaN. No search can rule out a region to which nothing leads.

    Parameters
    ----------
    g, model, vectorized
        As for `form`. The model may have up to 30 random variables, and is best with 10 or fewer.
    max_calls : int
        The most points at which g is evaluated, those in the log included; at most 500.
    target_cov : float or None
        Stop at this c.o.v. of pf, from the doubt and the sampling. None spends all the calls.
        A looser target saves calls, but may miss a narrow region if g has several modes.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result.
    log : str or path, optional
        A CSV file to which each call is added as it finishes. If it exists, the run goes on from
        it, after two more calls to check that g is unchanged. Its columns are the random variables,
        the constants, ``g``, and ``u(name)`` for each variable's place in standard normal space.
    batch : int
        The points asked for at a time. With `in_parallel`, make it the number of workers.

    Returns
    -------
    LearningResult

    Raises
    ------
    ConvergenceError
        If no call has failed when the calls run out, or g never goes below zero.
    ModelError
        If g is undefined where that matters, or the log is of another model or limit state.

    References
    ----------
    B. Echard, N. Gayton and M. Lemaire, *Structural Safety* 33, 2011, for learning by the chance of
    a wrong sign; as quoted in UQTestFuns's documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})
    >>> result = active_learning(lambda a, b: 3 - a * b, model, seed=1)
    >>> round(result.pf, 3), result.calls < 50
    (0.01, True)
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    if model.dimension > MOST_VARIABLES:
        raise ModelError(
            f"active learning is limited to {MOST_VARIABLES} random variables, not "
            f"{model.dimension}. Make the unimportant ones constants, or use form or analyse"
        )
    G.limit = _checks.count("max_calls", max_calls, fewest_calls(model.dimension), MOST_CALLS)
    target = 0.0 if target_cov is None else _checks.positive("target_cov", target_cov)
    batch, rng = _checks.count("batch", batch), _checks.generator(seed)
    with np.errstate(all="ignore"):  # some points lie where g may overflow or be undefined
        runs = Runs(G, log)
        return conclusion(runs, *learn(runs, target, batch, rng), target, rng)


def fewest_calls(dimension: int) -> int:
    """The smallest budget with which anything can be learned."""
    return dimension + EXTRA_POINTS + FEWEST_STEPS


def learn(
    runs: Runs, target: float, batch: int, rng: Generator, patience: float = math.inf
) -> tuple[Forecast, bool]:
    """Steps 1 to 5: the last forecast, and whether it stopped by itself.

    It gives up if every call has been on one side of the limit surface after `patience` calls.
    """
    n, seen, calm = runs.model.dimension, None, 0
    scouting = "not begun"  # then "open", until a whole party of scouts has found nothing new
    with progress(runs.left, "calls") as show:
        # Step 1. If g is the same at all these points there is nothing to fit, so look wider.
        _call_all(runs, _first_design(n, rng), batch, show)
        while np.ptp(runs.defined()[1]) == 0:
            if runs.left <= 0 or runs.G.calls >= patience:
                raise _one_sided(runs)
            _call_all(runs, WIDER * _first_design(n, rng)[1:], batch, show)

        while True:
            # Steps 2 and 3. The very first forecast only finds out where to sample.
            u, g = runs.defined()
            kriging = fit_kriging(runs.model, u, g, seen.kriging if seen else None)
            seen = forecast(kriging, seen or forecast(kriging, None, rng), rng)

            # Step 5. There is no use in knowing the surface far better than its noise allows.
            both_sides = g.min() <= 0 < g.max()
            enough = max(DOUBT_PART * target, seen.blur / 2) if target else 0
            is_calm = both_sides and seen.doubt < enough
            calm = calm + 1 if is_calm else 0
            if not both_sides and (runs.left <= 0 or runs.G.calls >= patience):
                raise _one_sided(runs)
            if calm >= CALM_ROUNDS and scouting == "done" and not runs.waiting:
                return seen, True
            if runs.left <= 0:
                return seen, False

            # Step 4. The scouts get at most half of the calls that are left.
            is_time = seen.doubt < SCOUT_DOUBT or runs.G.calls > SCOUT_SHARE * runs.G.limit
            begin = scouting == "not begun" and both_sides and is_time
            if begin or (scouting == "open" and is_calm):
                scouts, allowed, before = _scouts(seen, rng), math.ceil(runs.left / 2), len(runs.g)
                _call_all(runs, scouts[:allowed], batch, show)
                found_more = (seen.side * runs.g[before:] <= 0).any()
                scouting, calm = "open" if found_more or len(scouts) > allowed else "done", 0
            else:
                points = best_points(seen, batch)
                if not target:  # every call is to be spent, even if few signs are still in doubt
                    points = np.vstack([points, seen.density.draw(batch, rng)])[:batch]
                _call_all(runs, points, batch, show)


def conclusion(
    runs: Runs, seen: Forecast, settled: bool, target: float, rng: Generator
) -> LearningResult:
    """Sample the last surrogate closely, and add its doubts to the error of that sampling."""
    density, tally = with_wide_samples(seen.density, runs.model.dimension), Tally()
    for size in blocks(MOST_SAMPLES, BLOCK):
        u = density.draw(size, rng)
        tally.add(density.log_weights(u[seen.side * seen.kriging.mean(u) <= 0]), size)
        if tally.cov <= SAMPLING_PART * target:
            break
    if not tally.effective:
        raise ConvergenceError("a call has failed, but the surrogate has no region there")
    pf, cov = tally.result().pf, math.hypot(tally.cov, seen.doubt, seen.blur)
    refuse_if_unsound(runs, seen, pf)
    interval = lognormal_interval(pf, cov, NORMAL_DEVIATIONS)
    found = SimulationResult("Active learning", pf, cov, interval, runs.G.calls)
    notes = tuple(cautions(runs, seen, settled, cov, target))
    if seen.side < 0:
        found = complement(found)
    return LearningResult(**vars(found), notes=notes, surrogate=Surrogate(seen.kriging))


def _first_design(n: int, rng: Generator) -> Array:
    """The origin and a Latin hypercube, which has one point in each slice of each variable."""
    count = n + EXTRA_POINTS
    slices = rng.permuted(np.tile(np.arange(count), (n, 1)), axis=1).T
    return np.vstack([np.zeros(n), START_SCATTER * ndtri((slices + 0.5) / count)])


def _scouts(seen: Forecast, rng: Generator) -> Array:
    """Points beyond β that are thought safe: on each axis, and then in the widest gaps."""
    u, n = seen.kriging.u, seen.kriging.model.dimension
    beta = max(-ndtri(seen.pf), 0)
    radius, distances = beta + SCOUT_BEYOND, np.linalg.norm(u, axis=1)
    far = distances > beta + SCOUT_BEYOND / 2
    # The directions that have been tried. The first is far from all, so that there is always one.
    known = [np.full(n, radius + 1), *(u[far] / distances[far, None])]
    axes, gaps = np.vstack([np.eye(n), -np.eye(n)]), rng.standard_normal((DIRECTIONS, n))
    gaps /= np.linalg.norm(gaps, axis=1)[:, None]
    for rays, most in ((axes, 2 * n), (gaps, max(FEWEST_GAPS, MOST_SCOUTS - 2 * n))):
        safe = rays[seen.side * seen.kriging.mean(radius * rays) > 0]
        if len(safe):
            known = farthest_first(safe, known, most, APART)
    return radius * np.array(known)[far.sum() + 1 :]


def _call_all(runs: Runs, queue: Array, batch: int, show: Callable[[int], None]) -> None:
    """Call g at the points, and again nearer to the medians wherever it is undefined."""
    while len(queue) and runs.left > 0:
        size, before = min(batch, runs.left), len(runs.g)
        runs.call(queue[:size])
        undefined = runs.u[before:][np.isnan(runs.g[before:])]
        if len(undefined) and np.linalg.norm(undefined, axis=1).min() < CENTRAL:
            raise runs.G.undefined_at(min(undefined, key=np.linalg.norm))
        queue = np.vstack([queue[size:], RETREAT * undefined])
        if len(runs.g) > before + size:  # a log has supplied other points instead
            queue = queue[len(runs.g) - before - size :]
        show(runs.G.calls)
    if runs.left <= 0:
        runs.take_the_rest()


def _one_sided(runs: Runs) -> ConvergenceError:
    _, g = runs.defined()
    kind = "failed" if (g > 0).any() else "been safe"
    return ConvergenceError(
        f"none of {runs.G.calls} calls has {kind}; g went from {g.min():.6g} to {g.max():.6g}. "
        "Check its sign and its units, or raise max_calls"
    )
