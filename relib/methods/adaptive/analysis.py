"""One call for any problem: find the failure regions, sample round them, and say what was seen."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from relib import _checks
from relib._report import Table
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState, Refused, exploring
from relib.methods._numerics.estimate import (
    MAX_SAMPLES,
    SimulationResult,
    binomial_interval,
    complement,
)
from relib.methods.adaptive.final_run import by_importance, by_subsets, subsets_are_better
from relib.methods.adaptive.learning import BATCH, MOST_VARIABLES, conclusion, fewest_calls, learn
from relib.methods.adaptive.learning_notes import jumps
from relib.methods.adaptive.notes import SHOWN, findings, shortcomings
from relib.methods.adaptive.proposal import tuned_density
from relib.methods.adaptive.regions import IRRELEVANT, NEAR, Regions
from relib.methods.adaptive.runs import Runs
from relib.methods.adaptive.scouting import scout
from relib.methods.first_order import FormResult
from relib.probability import Model

# How the calls are shared out.
SMALL_BUDGET = 2000  # with fewer, sampling gives a c.o.v. near 0.1, so a surrogate is tried first
LEARNING_CALLS = 200  # at most; what it has not settled by then, it seldom will
LEARNING_AIM = 0.4  # of the target, since a surrogate that stops early may miss a narrow region
FEWEST_CALLS = 60  # for sampling: FORM in a few variables, and a handful of samples
SCOUTING_CALLS = 10**5  # at most, and never more than half; more would seldom find anything new
SCOUTING_BATCHES = 50  # a batch is this part of all the calls, so that a dozen levels fit,
SMALLEST_BATCH, LARGEST_BATCH = 20, 1000  # within what gives a level 2 to 100 chains
TRIAL_PARTS = 25  # a trial run gets this part, so that five of them take a fifth,
TRIAL_SAMPLES, TRIAL_SAMPLES_PER_VARIABLE = 1000, 20  # and no more than a fit needs

NEGLIGIBLE_SHARE = 0.005  # of the probability; a region with less would be listed as 0 %


@dataclass(frozen=True, repr=False)
class Analysis(SimulationResult):
    """What `analyse` found: a `SimulationResult`, with the design points and some advice.

    Attributes
    ----------
    design_points : tuple of FormResult
        One for each failure region that matters, nearest first. A region in which FORM finds
        none, as at a jump in g, counts in `pf` all the same.
    notes : tuple of str
        What the reader of the result should know, in plain sentences.
    """

    design_points: tuple[FormResult, ...]
    notes: tuple[str, ...]

    def _tables(self) -> Iterable[Table]:
        yield from super()._tables()
        for i, point in enumerate(self.design_points[:SHOWN], 1):
            *_, table = point._tables()
            yield Table(table.header, table.rows, f"Design point {i}, beta = {point.beta:.4f}")


def analyse(
    g: Function,
    model: Model,
    *,
    target_cov: float | None = 0.05,
    max_calls: int = 100_000,
    seed: _checks.Seed = None,
    vectorized: bool = True,
) -> Analysis:
    """The failure probability of any problem, with its error and its design points.

    It makes for you the choice that chapter 4 teaches in Algorithm 4.4.

    1. Scout for failure: by FORM, by subset simulation, and by samples of a wider scatter. Run
       FORM again from any failed point that no design point accounts for.
    2. Make a sampling density: a normal one round each design point, as in Algorithm 4.2. A few
       trial runs then move and stretch these to cover the failed samples.
    3. Estimate pf by importance sampling, from fresh samples only. If no such density fits, as
       with very many regions, use subset simulation instead.
    4. Report the estimate, the design points, and what was seen.

    With under 2000 calls and at most 30 variables it uses `active_learning` instead, and says so.
    If that misses the target, any calls that are left go to the steps above.

    g may have kinks, jumps and noise, and may fail at the medians. No search can rule out a small
    region to which nothing leads; the interval holds for the regions that were found.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    target_cov : float or None
        Stop at this coefficient of variation of pf. None spends all the calls.
    max_calls : int
        The most points at which g is evaluated. The scouting is more thorough the
        more there are, up to 50,000, and takes at most half unless FORM needs more.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result.

    Returns
    -------
    Analysis

    Raises
    ------
    ConvergenceError
        If no failure point is found, or the calls run out while only remote ones are known.
    ModelError
        If g is undefined (NaN) with more than a hundredth of the probability of failure.

    References
    ----------
    S. Geyer, I. Papaioannou and D. Straub, "Cross entropy-based importance sampling using Gaussian
    densities revisited", *Structural Safety* 76, 15–27, 2019, for the trial runs; as quoted in the
    ERA group's software.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})
    >>> result = analyse(lambda a, b: 3 - a * b, model, seed=1)
    >>> round(result.pf, 2), [round(point.beta, 3) for point in result.design_points]
    (0.01, [2.449, 2.449])
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    can_learn = model.dimension <= MOST_VARIABLES
    least = fewest_calls(model.dimension) if can_learn else FEWEST_CALLS
    max_calls = _checks.count("max_calls", max_calls, least, MAX_SAMPLES)
    G.limit = max_calls
    target = 0.0 if target_cov is None else _checks.positive("target_cov", target_cov)
    rng = _checks.generator(seed)
    if can_learn and max_calls < SMALL_BUDGET:
        with np.errstate(all="ignore"):
            return _on_a_small_budget(G, target, rng)
    return _by_sampling(G, target, rng)


def _by_sampling(G: LimitState, target: float, rng: Generator) -> Analysis:
    """Steps 1 to 4, with the calls that are left."""
    model, max_calls = G.model, int(G.limit - G.calls)
    batch = min(max(max_calls // SCOUTING_BATCHES, SMALLEST_BATCH), LARGEST_BATCH)
    enough_for_a_fit = max(TRIAL_SAMPLES, TRIAL_SAMPLES_PER_VARIABLE * model.dimension)
    trial_size = min(max_calls // TRIAL_PARTS, enough_for_a_fit)

    with np.errstate(all="ignore"):  # the scouts go where g may overflow or be undefined
        # Step 1: find the failure regions, and a design point for each. If failure is the more
        # likely outcome, all that follows works with −g, and so estimates the chance of survival.
        found = scout(G, min(max_calls // 2, SCOUTING_CALLS), batch, rng)
        if found.empty:
            return _nothing_found(found, batch)

        # Step 2: a sampling density that covers them, and a trial run that shows how well.
        density, trial = tuned_density(found, trial_size, rng)

        # Step 3: the estimate. Its shares are one for each design point, and a last for the rest.
        if subsets_are_better(found, trial):
            result, shares = by_subsets(found, target, rng)
        else:
            result, shares = by_importance(found, density, target, rng)
    if found.side < 0:  # the work was done with −g
        result = complement(result)

    # Step 4: report.
    listed = _points_that_matter(found, shares)
    notes = (
        *findings(found, result, listed, unassigned=shares[-1]),
        *found.notes,
        *shortcomings(result.cov, target, max_calls, model.dimension),
    )
    points = tuple(listed)
    return Analysis(result.method, result.pf, result.cov, result.interval, G.calls, points, notes)


def _on_a_small_budget(G: LimitState, target: float, rng: Generator) -> Analysis:
    """Active learning; and sampling too if that misses the target, and has left enough calls."""
    max_calls, runs = int(G.limit), Runs(G)
    G.limit = min(max_calls, LEARNING_CALLS)
    # A surrogate that has met no failure after a third of the calls leaves the rest to FORM.
    patience = max(G.limit / 3, fewest_calls(G.model.dimension))
    if max_calls - patience < FEWEST_CALLS:
        patience = max_calls
    try:
        with exploring(G):
            seen, settled = learn(runs, LEARNING_AIM * target, BATCH, rng, patience)
        learned = conclusion(runs, seen, settled, target, rng)
    except (ConvergenceError, Refused):  # g may be flat, or refuse a point far from the medians
        G.limit = max_calls
        if runs.left < FEWEST_CALLS:
            raise
        return _by_sampling(G, target, rng)

    G.limit = max_calls
    has_jump = jumps(runs, seen)
    is_good = settled and learned.cov <= target and not has_jump
    if not is_good and runs.left >= FEWEST_CALLS:
        with suppress(ConvergenceError):
            sampled = _by_sampling(G, target, rng)
            if sampled.cov < learned.cov or has_jump:
                return sampled
    kept = _design_points_of(learned.surrogate, runs, seen.side)
    note = (
        f"{max_calls} calls are too few for sampling, so this is from active learning, and the "
        "design points are those of its Kriging surrogate."
    )
    notes = (note, *learned.notes)
    return Analysis(learned.method, learned.pf, learned.cov, learned.interval, G.calls, kept, notes)


def _design_points_of(surrogate: Function, runs: Runs, side: float) -> tuple[FormResult, ...]:
    """Those that matter, nearest first, by FORM from the origin and from the failed runs."""
    found = Regions(LimitState(surrogate, runs.model, True), side)
    found.run_form()
    found.explain(runs.u[side * runs.g <= 0])
    points = sorted(found.design_points, key=lambda point: abs(point.beta))
    if found.least_beta(0) > np.linalg.norm(found.failed, axis=1).min() + NEAR:
        return ()  # a failed run is nearer than them all, so the one that matters was not found
    return tuple(point for point in points if abs(point.beta - points[0].beta) < IRRELEVANT)


def _points_that_matter(found: Regions, shares: Array) -> dict[FormResult, float]:
    """The nearest design point, then any others with a share to speak of; each with its share."""
    points = found.design_points
    order = sorted(range(len(points)), key=lambda i: abs(points[i].beta))
    kept = order[:1] + [i for i in order[1:] if shares[i] > NEGLIGIBLE_SHARE]
    return {points[i]: shares[i] for i in kept}


def _nothing_found(found: Regions, samples: int) -> Analysis:
    """An error if no point failed, and pf = 1 if every point did."""
    calls = found.G.calls
    if found.side < 0:
        notes = ("No safe point was found: check the sign of g and the units.", *found.notes)
        interval = binomial_interval(samples, samples)
        return Analysis("Monte Carlo", 1.0, 0.0, interval, calls, (), notes)
    if found.out_of_calls and calls < SMALL_BUDGET:
        ran_out = f"the calls ran out after {calls}, before any search had reached failure."
        raise ConvergenceError(" ".join([ran_out, "Raise max_calls.", *found.notes]))
    sentences = [
        f"no failure point was found in {calls:,} calls, by FORM, by subset simulation or by "
        "sampling far from the medians."
    ]
    if found.out_of_calls:
        sentences.append("Subset simulation ran out of calls: raise max_calls.")
    raise ConvergenceError(" ".join([*sentences, *found.notes]))
