"""Subset simulation: a small probability as a product of larger conditional ones."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.special import stdtrit

from relib import _checks
from relib._progress import blocks
from relib._report import Table
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods.limit_state import Function, LimitState
from relib.methods.sampling import SimulationResult, binomial_interval, lognormal_interval
from relib.probability import Model

MAX_VALUES = 5 * 10**7  # samples × variables in one level, all of which are kept
TARGET_ACCEPTANCE = 0.4

Indices = NDArray[np.intp]
Margin = Callable[[Array], Array]  # g at rows of points in standard normal space


@dataclass(frozen=True, eq=False)
class Level:
    """One level of a subset simulation.

    Attributes
    ----------
    u : ndarray, shape (samples, variables)
        The samples in standard normal space; ``model.to_physical(u)`` gives physical units.
    g : ndarray
        The limit state at each.
    threshold : float
        Samples with g below it seed the next level. Zero on the last level, where g ≤ 0 counts.
    probability : float
        The share of the samples that did so, as counted.
    acceptance : float
        The share of the proposed moves that were accepted; 1 on the first level.
    """

    u: Array
    g: Array
    threshold: float
    probability: float
    acceptance: float


@dataclass(frozen=True, repr=False)
class SubsetResult(SimulationResult):
    """A `SimulationResult` that also keeps the levels.

    Attributes
    ----------
    levels : tuple of Level
    """

    levels: tuple[Level, ...]

    def _tables(self) -> Iterable[Table]:
        yield from super()._tables()
        rows = [
            (
                str(i),
                f"{level.threshold:.4g}",
                f"{level.probability:.3g}",
                f"{level.acceptance:.2f}" if i > 1 else "–",
            )
            for i, level in enumerate(self.levels, 1)
        ]
        yield Table(("level", "threshold", "share below", "acceptance"), rows)


def subset_simulation(
    g: Function,
    model: Model,
    *,
    samples: int = 2000,
    seed: _checks.Seed = None,
    level_probability: float = 0.1,
    max_levels: int = 30,
    vectorized: bool = True,
) -> SubsetResult:
    """Reach a rare failure through a chain of ever smaller regions, each sampled by Markov chains.

    It needs no gradient and no design point. The c.o.v. comes from the family tree of the
    failed samples, so it includes the correlation within chains and between levels.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    samples : int
        Samples per level. All are kept, so samples × variables is limited to 5e7.
    seed : int or numpy.random.Generator, optional
    level_probability : float
        The share of a level that should seed the next, from 0.01 to 0.5.
    max_levels : int

    Returns
    -------
    SubsetResult

    Raises
    ------
    ConvergenceError
        If the thresholds do not reach zero. Its history holds the levels.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = subset_simulation(lambda U: 5 - U, model, samples=5000, seed=1)
    >>> len(result.levels), round(result.beta)
    (7, 5)
    """
    G = LimitState(g, model, vectorized)
    share = _checks.between("level_probability", level_probability, 0.01, 0.5)
    samples = _checks.count("samples", samples, math.ceil(2 / share), MAX_VALUES // model.dimension)
    rng = _checks.generator(seed)
    max_levels = _checks.count("max_levels", max_levels)
    levels, parents = run_levels(G, model.dimension, samples, share, max_levels, rng)
    if levels[-1].threshold == 0:
        return subset_result(levels, parents, G.calls)
    flat = "g is flat there, so that more samples are needed if it falls elsewhere"
    cause = flat if levels[-1].probability == 1 else "max_levels allows no more"
    least = levels[-1].g.min()
    raise ConvergenceError(
        f"{'no failure point was' if least > 0 else 'too few failure points were'} found: after "
        f"{len(levels)} levels the least g is {least:.6g}, and {cause}",
        levels,
    )


def run_levels(
    G: Margin, dimension: int, samples: int, share: float, max_levels: int, rng: Generator
) -> tuple[list[Level], list[Indices]]:
    """The levels from fresh samples, and for each but the first the seeds of its samples."""
    u = rng.standard_normal((samples, dimension))
    counter, steps = blocks(max_levels, 1, "levels"), subset_levels(G, u, G(u), share, rng)
    done = [step for _, step in zip(counter, steps, strict=False)]
    return [level for level, _ in done], [parents for _, parents in done[1:]]


def subset_levels(
    G: Margin, u: Array, values: Array, share: float, rng: Generator
) -> Iterator[tuple[Level, Indices]]:
    """Each level from the given samples on, with the seed that each of its samples grew from."""
    samples = len(u)
    spread, acceptance, parents = 0.6, 1.0, np.arange(samples)
    while True:
        threshold = _next_threshold(values, round(share * samples))
        seeds, failures = np.flatnonzero(values < threshold), np.count_nonzero(values <= 0)
        if failures >= len(seeds):
            yield Level(u, values, 0.0, int(failures) / samples, acceptance), parents
            return
        yield Level(u, values, threshold, len(seeds) / samples, acceptance), parents
        if len(seeds) == samples:
            return
        seeds = rng.permutation(seeds)
        u, values, spread, acceptance = grow_chains(
            G, u[seeds], values[seeds], threshold, samples, spread, rng
        )
        parents = np.resize(seeds, samples)


def _next_threshold(values: Array, wanted: int) -> float:
    """The value that `wanted` samples lie below, or as near to that as ties allow."""
    threshold = float(np.partition(values, wanted)[wanted])
    if threshold == values.min():  # nothing lies below: let in the whole tie
        return math.nextafter(threshold, math.inf)
    return threshold


def grow_chains(
    G: Margin, seeds: Array, g: Array, threshold: float, samples: int, spread: float, rng: Generator
) -> tuple[Array, Array, float, float]:
    """Fill a new level from the seeds, advancing all the chains with each call of g."""
    u, values = np.empty((samples, seeds.shape[1])), np.empty(samples)
    here, here_values = seeds, g
    accepted = 0
    for step, done in enumerate(range(0, samples, len(seeds)), 1):
        chains = min(len(seeds), samples - done)
        u[done : done + chains], values[done : done + chains] = here[:chains], here_values[:chains]
        here, here_values = u[done : done + chains], values[done : done + chains]
        # This move leaves the standard normal density unchanged, so only g can reject it.
        trial = math.sqrt(1 - spread**2) * here + spread * rng.standard_normal(here.shape)
        trial_values = G(trial)
        inside = np.flatnonzero(trial_values < threshold)
        here[inside], here_values[inside] = trial.take(inside, axis=0), trial_values[inside]

        moves = len(inside)
        accepted += moves
        surplus = (moves - TARGET_ACCEPTANCE * chains) / len(seeds)
        spread = min(spread * math.exp(surplus / math.sqrt(step)), 1.0)
    return u, values, spread, accepted / samples


def subset_result(levels: list[Level], parents: list[Indices], calls: int) -> SubsetResult:
    samples = len(levels[0].g)
    ancestors = failed = np.flatnonzero(levels[-1].g <= 0)
    pf = math.prod([*(level.probability for level in levels[:-1]), len(failed) / samples])
    for parent in reversed(parents):
        ancestors = parent[ancestors]
    # The first level's samples are independent, so their families are too.
    concentration = float(np.sum((np.bincount(ancestors) / len(failed)) ** 2))
    variance = max(concentration - 1 / samples, 0)  # over the square of the estimate
    if parents:
        # That square overstates the square of the true probability by 1 + c.o.v.².
        cov = math.sqrt(variance * (1 + variance))
        families = max(1 / concentration - 1, 1)
        interval = lognormal_interval(pf, cov, float(stdtrit(families, 0.975)))
    else:
        cov, interval = math.sqrt(variance), binomial_interval(len(failed), samples)
    return SubsetResult("Subset simulation", pf, cov, interval, calls, tuple(levels))
