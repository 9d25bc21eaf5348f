"""Subset simulation: a small probability as a product of larger conditional ones."""

import math
from collections.abc import Callable, Iterable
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
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.estimate import (
    TAIL,
    SimulationResult,
    binomial_interval,
    lognormal_interval,
)
from relib.probability import Model

MAX_VALUES = 5 * 10**7  # samples × variables in one level, all of which are kept
FIRST_SPREAD = 0.6  # s of the first moves, as in chapter 4; it then follows the acceptance
TARGET_ACCEPTANCE = 0.4  # chains explore fastest when a little under half of the moves succeed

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
        Samples with g below it are the parents of the next level. It is zero on the last level,
        where the samples with g ≤ 0 count.
    probability : float
        The share of the samples that are below the threshold, as counted.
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
    """A `SimulationResult` that also keeps each `Level`, in `levels`."""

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

    This is Algorithm 4.3 of chapter 4. It needs no gradient and no design point. The c.o.v. comes
    from the family tree of the failed samples, so it includes the correlation within chains and
    between levels.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    samples : int
        Samples per level. All are kept, so samples × variables is limited to 5e7.
    seed : int or numpy.random.Generator, optional
    level_probability : float
        p₀, the share of a level that should become parents of the next, from 0.01 to 0.5.
    max_levels : int

    Raises
    ------
    ConvergenceError
        If the thresholds do not reach zero. Its history holds the levels.

    References
    ----------
    S.-K. Au and J. L. Beck, "Estimation of small failure probabilities in high dimensions by subset
    simulation", *Probabilistic Engineering Mechanics* 16, 263–277, 2001; as quoted in Pystra's
    documentation.

    I. Papaioannou and others, "MCMC algorithms for subset simulation", the same journal, 41, 2015,
    for the move and its tuning; as quoted in the ERA group's software.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"U": Normal(mean=0, std=1)})
    >>> result = subset_simulation(lambda U: 5 - U, model, samples=5000, seed=1)
    >>> len(result.levels), round(result.beta)
    (7, 5)
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    p0 = _checks.between("level_probability", level_probability, 0.01, 0.5)
    fewest = math.ceil(2 / p0)  # to give two parents
    samples = _checks.count("samples", samples, fewest, MAX_VALUES // model.dimension)
    rng = _checks.generator(seed)
    max_levels = _checks.count("max_levels", max_levels)

    # Step 1: draw N Monte Carlo samples, and work out g for each.
    u = rng.standard_normal((samples, model.dimension))
    values = G(u)
    # Steps 2 to 6: go down level by level, in the function that follows this one.
    levels, parents_of = run_levels(G, u, values, p0, max_levels, rng)
    if levels[-1].threshold > 0:
        raise _not_reached(levels)
    # The end of step 3: multiply the shares of all the levels.
    return subset_result(levels, parents_of, G.calls)


def run_levels(
    G: Margin, u: Array, values: Array, p0: float, max_levels: int, rng: Generator
) -> tuple[list[Level], list[Indices]]:
    """Steps 2 to 6: the levels, and for each but the first, the parent of each of its samples."""
    N = len(u)
    levels: list[Level] = []
    parents_of: list[Indices] = []
    spread, acceptance = FIRST_SPREAD, 1.0
    for _ in blocks(max_levels, 1, "levels"):  # a count that shows progress if the run is long
        # Step 2: the threshold b is value number N p₀ + 1 from the lowest.
        rank = round(N * p0)
        b = float(np.partition(values, rank)[rank])
        if b == values.min():  # the lowest values tie, so raise b just enough to let them all in
            b = math.nextafter(b, math.inf)

        # Step 3: if all that lie below b have failed, this is the last level.
        failures = int(np.count_nonzero(values <= 0))
        if failures >= np.count_nonzero(values < b):
            levels.append(Level(u, values, 0.0, failures / N, acceptance))
            break

        # Step 4: otherwise the parents are the samples with g < b. Record their share.
        parents = np.flatnonzero(values < b)
        levels.append(Level(u, values, b, len(parents) / N, acceptance))
        if len(parents) == N or len(levels) == max_levels:  # g is flat, or no level is left
            break

        # Steps 5 and 6: share N moves among the parents. The points recorded are the next level.
        parents = rng.permutation(parents)
        u, values, spread, acceptance = grow_chains(
            G, u[parents], values[parents], b, N, spread, rng
        )
        # The chains took turns, so parents [7, 2, 9] and N = 7 give [7, 2, 9, 7, 2, 9, 7].
        parents_of.append(np.resize(parents, N))
    return levels, parents_of


def grow_chains(
    G: Margin, here: Array, g_here: Array, b: float, moves: int, spread: float, rng: Generator
) -> tuple[Array, Array, float, float]:
    """Step 5: a Markov chain from each row of `here`, all advanced together by each call of g.

    It returns the points recorded, their g, the last spread, and the share of moves accepted.
    """
    chains = len(here)
    points, values, accepted = [], [], 0
    for turn, done in enumerate(range(0, moves, chains), 1):
        # The last turn may have too few moves left for every chain. Copy, or this turn would
        # overwrite the points that the last one recorded.
        here, g_here = here[: moves - done].copy(), g_here[: moves - done].copy()

        # Propose v = √(1 − s²) u + s z, with s the spread and z standard normal. The variance
        # stays (1 − s²) + s² = 1 and the move is reversible, so only g can reject it.
        trial = math.sqrt(1 - spread**2) * here + spread * rng.standard_normal(here.shape)
        g_trial = G(trial)

        # If g < b, move there; if not, stay. Either way, record where the chain now stands.
        inside = np.flatnonzero(g_trial < b)
        here[inside], g_here[inside] = trial.take(inside, axis=0), g_trial[inside]
        points.append(here)
        values.append(g_here)
        accepted += len(inside)

        # Lengthen the moves if many are accepted, and shorten them if few are, by less each turn.
        # Chapter 4's box does this only between levels.
        surplus = (len(inside) - TARGET_ACCEPTANCE * len(here)) / chains
        spread = min(spread * math.exp(surplus / math.sqrt(turn)), 1.0)
    return np.concatenate(points), np.concatenate(values), spread, accepted / moves


def subset_result(levels: list[Level], parents_of: list[Indices], calls: int) -> SubsetResult:
    """The probability from the levels, and its error from the family tree of the failures."""
    N = len(levels[0].g)
    failed = np.flatnonzero(levels[-1].g <= 0)
    # pf = p₁ p₂ … p_m
    pf = math.prod(level.probability for level in levels[:-1]) * (len(failed) / N)

    # Trace each failed sample back to its ancestor in the first level. Those are independent, so
    # their families are too. With c the families' shares of the failures, V² ≈ Σc² − 1/N.
    # For n families of one sample each, that is Monte Carlo's 1/n − 1/N.
    ancestors = failed
    for parents in reversed(parents_of):
        ancestors = parents[ancestors]
    shares = np.bincount(ancestors) / len(failed)
    concentration = float(np.sum(shares**2))
    cov_squared = max(concentration - 1 / N, 0)
    if len(levels) == 1:  # plain Monte Carlo
        cov, interval = math.sqrt(cov_squared), binomial_interval(len(failed), N)
    else:
        # That V² was divided by the estimate's square, which is on average 1 + V² times the true
        # pf², so it is too small by this factor.
        cov = math.sqrt(cov_squared * (1 + cov_squared))
        # Only about 1/Σc² families count, so Student's t, `stdtrit`, takes the place of 1.96.
        degrees_of_freedom = max(1 / concentration - 1, 1)
        interval = lognormal_interval(pf, cov, float(stdtrit(degrees_of_freedom, 1 - TAIL)))
    return SubsetResult("Subset simulation", pf, cov, interval, calls, tuple(levels))


def _not_reached(levels: list[Level]) -> ConvergenceError:
    least = levels[-1].g.min()
    found = "no failure point was" if least > 0 else "too few failure points were"
    if levels[-1].probability == 1:
        cause = "g is flat there, so that more samples are needed if it falls elsewhere"
    else:
        cause = "max_levels allows no more"
    return ConvergenceError(
        f"{found} found: after {len(levels)} levels the least g is {least:.6g}, and {cause}", levels
    )
