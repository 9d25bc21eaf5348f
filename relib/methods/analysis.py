"""One call for any problem: find the failure regions, sample round them, and say what was seen."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from relib import _checks
from relib._progress import blocks
from relib._report import Table
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods import subset
from relib.methods.first_order import FormResult
from relib.methods.importance import Tally, complement, tuned
from relib.methods.limit_state import Function, LimitState, describe
from relib.methods.mixture import Mixture
from relib.methods.sampling import BLOCK, MAX_SAMPLES, SimulationResult, binomial_interval
from relib.methods.scouting import Survey, survey
from relib.probability import Model

SHOWN = 4  # design points in the table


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
        for i, found in enumerate(self.design_points[:SHOWN], 1):
            *_, table = found._tables()
            yield Table(table.header, table.rows, f"Design point {i}, beta = {found.beta:.4f}")
        if self.notes:
            yield Table(("notes",), [(note,) for note in self.notes])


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

    1. Scout for failure: by FORM, by subset simulation, and by samples of a wider scatter.
    2. Run FORM again from any failed point that no design point accounts for.
    3. Fit a mixture of normal densities to the regions, in a few trial runs.
    4. Estimate pf by importance sampling, from fresh samples only. If no mixture fits, as
       with very many regions, use subset simulation instead.

    g may have kinks, jumps and noise, and may fail at the medians. No search can rule out a small
    region to which nothing leads; the interval holds for the regions that were found.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    target_cov : float or None
        Stop at this coefficient of variation of pf. None spends all the calls.
    max_calls : int
        The most points at which g is evaluated, from 200 up. The scouting is more thorough the
        more there are, up to 50,000, and takes at most half of them.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result.

    Returns
    -------
    Analysis

    Raises
    ------
    ConvergenceError
        If no failure point is found.
    ModelError
        If g is undefined (NaN) with more than a hundredth of the probability of failure.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})
    >>> result = analyse(lambda a, b: 3 - a * b, model, seed=1)
    >>> round(result.pf, 2), [round(point.beta, 3) for point in result.design_points]
    (0.01, [2.449, 2.449])
    """
    G = LimitState(g, model, vectorized)
    G.limit = max_calls = _checks.count("max_calls", max_calls, least=200, most=MAX_SAMPLES)
    target = 0.0 if target_cov is None else _checks.positive("target_cov", target_cov)
    rng = _checks.generator(seed)
    batch = min(max(max_calls // 50, 20), 1000)

    with np.errstate(all="ignore"):
        found = survey(G, min(max_calls // 2, 10**5), batch, rng)
        if not (found.design_points or len(found.failed)):
            return _nothing_found(found, batch)
        trial_size = min(max_calls // 25, max(1000, 20 * model.dimension))
        mixture, trial = tuned(found, trial_size, rng)
        unfit = trial.thin or (found.endless and model.dimension > 5)
        outcome = _by_subsets(found, trial, target, rng) if unfit and found.rough else None
        result, shares = outcome or _by_importance(found, mixture, target, rng)

    if found.side < 0:
        result = complement(result)
    points = sorted(zip(found.design_points, shares, strict=False), key=lambda p: abs(p[0].beta))
    points = [(point, share) for i, (point, share) in enumerate(points) if share > 0.005 or not i]
    notes = [*_findings(found, result, points, shares[-1]), *found.notes]
    if max_calls < max(5000, 200 * model.dimension):
        notes.append("So few calls allow little scouting: a failure region may have been missed.")
    if result.cov > target > 0:
        notes.append(
            f"Stopped short of the target: the c.o.v. is {result.cov:.2g}, not {target:g}. "
            "Raise max_calls."
        )
    summary = (result.method, result.pf, result.cov, result.interval, G.calls)
    return Analysis(*summary, tuple(point for point, _ in points), tuple(notes))


def _by_importance(
    found: Survey, mixture: Mixture, target: float, rng: np.random.Generator
) -> tuple[SimulationResult, Array]:
    """The estimate, and the share of it that belongs to each design point or, last, to none."""
    G, tally, undefined = found.G, Tally(), Tally()
    log_shares = np.full(len(found.design_points) + 1, -np.inf)
    # Not every sample costs a call, so the budget, and not this count, ends the loop.
    for size in blocks(int(1.5 * (G.limit - G.calls)), 1000 if target > 0.003 else BLOCK):
        size = min(size, int(G.limit - G.calls))
        u, log_weights, values = found.draw(mixture, size, rng)
        if (nan := np.isinf(values)).any():
            undefined.add(log_weights[nan], size)
            error = G.undefined_at(u[nan][log_weights[nan].argmax()])
        tally.add(log_weights, size)
        np.logaddexp.at(log_shares, _regions(found, u), log_weights)
        # An early stop would favour the runs whose error happens to look small.
        if G.calls == G.limit or (tally.cov <= target and tally.samples >= 2000 and not tally.thin):
            break
    if undefined.log_sum > tally.log_sum + math.log(0.01):
        raise error
    if not tally.effective:
        raise ConvergenceError("a failure region was found, but no sample landed in it")
    if undefined.effective and undefined.log_sum > tally.log_sum + math.log(1e-4):
        found.notes.append("Under 1 % of the probability comes from where g is undefined (NaN).")
    if tally.thin or tally.effective < 30:
        found.notes.append("A few weights carry the estimate, so the interval may be too narrow.")
    if found.endless:
        found.notes.append("Not every design point could be sought, so pf may be too low.")
    return tally.result(), np.exp(log_shares - tally.log_sum)


def _by_subsets(
    found: Survey, trial: Tally, target: float, rng: np.random.Generator
) -> tuple[SimulationResult, Array] | None:
    """As `_by_importance`, or None if subset simulation is seen to miss what the mixture has."""
    G, n = found.G, found.G.model.dimension
    if trial.effective and not trial.thin and trial.result().interval[0] > 3 * found.rough:
        return None
    calls, expected = int(G.limit - G.calls), math.ceil(0.3 - math.log10(found.rough))
    samples = min(calls // expected, subset.MAX_VALUES // n)
    if target:
        samples = min(samples, max(math.ceil(25 * expected / target**2), 1000))
    if samples < 200:
        return None
    most = min(calls // samples, 40)
    levels, parents = subset.run_levels(lambda u: found.turned(G(u)), n, samples, 0.1, most, rng)
    regions = _regions(found, levels[-1].u[levels[-1].g <= 0])
    if not len(regions):
        raise ConvergenceError("the calls ran out before subset simulation reached a failure")
    result = subset.subset_result(levels, parents, G.calls)
    found.notes.append(
        "The failure regions are too many or too irregular to sample round, so pf is from subset "
        "simulation, which can miss a mode whose margin is on a much larger scale than the rest."
    )
    return result, np.bincount(regions, minlength=len(found.design_points) + 1) / len(regions)


def _regions(found: Survey, u: Array) -> subset.Indices:
    """The design point to which each point belongs, or their number if it is far from all."""
    return np.column_stack([found.shortfall(u), np.full(len(u), 1.5)]).argmin(axis=1)


def _nothing_found(found: Survey, samples: int) -> Analysis:
    calls = found.G.calls
    if found.side > 0:
        advice = ["Subset simulation ran out of calls: raise max_calls."] * found.hurried
        finding = (
            f"no failure point was found in {calls:,} calls, by FORM, by subset simulation or by "
            "sampling far from the medians."
        )
        raise ConvergenceError(" ".join([finding, *advice, *found.notes]))
    notes = ("No safe point was found: check the sign of g and the units.", *found.notes)
    return Analysis("Monte Carlo", 1.0, 0.0, binomial_interval(samples, samples), calls, (), notes)


def _findings(
    found: Survey, result: SimulationResult, points: list[tuple[FormResult, float]], rest: float
) -> Iterator[str]:
    """What the design points and the estimate say together."""
    kind = "failure" if found.side > 0 else "survival"
    if found.side < 0:
        yield "Failure is more likely than not: check the sign of g and the units."
    if len(points) > 1:
        shares = ", ".join(f"{100 * share:.0f} %" for _, share in points[:SHOWN])
        more = " and so on" * (len(points) > SHOWN)
        yield f"There are {len(points)} {kind} regions, with {shares}{more} of the probability."
    for i, (point, _) in enumerate(points, 1):
        if point in found.corners:
            yield f"Design point {i} is a corner of the limit surface; its α points towards it."
    if not points:
        likeliest = found.failed[np.linalg.norm(found.failed, axis=1).argmin()]
        where = describe(dict([*found.G.model.to_physical(likeliest).items()][:10]))
        yield f"No design point was found. The likeliest {kind} seen in scouting has {where}."
    elif rest > 0.05:
        yield f"{100 * rest:.0f} % of the probability of {kind} lies far from any design point."
    if found.first is None:
        yield "FORM alone finds no answer here."
    elif found.side > 0 and result.pf:
        ratio = found.first.pf / result.pf
        if abs(ratio - 1) > max(0.1, 2 * result.cov):
            yield f"FORM alone would give {found.first.pf:.3g}, which is {ratio:.2g} times this."
        else:
            yield f"FORM alone agrees: it gives {found.first.pf:.3g}."
