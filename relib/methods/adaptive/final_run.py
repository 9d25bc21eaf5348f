"""The run from which `analyse` takes its estimate: importance sampling, or subset simulation."""

import math

import numpy as np
from numpy.random import Generator

from relib._progress import blocks
from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._numerics.estimate import BLOCK, SimulationResult
from relib.methods._numerics.mixture import Mixture
from relib.methods._numerics.tally import Tally
from relib.methods.adaptive.proposal import draw_failures
from relib.methods.adaptive.regions import Regions
from relib.methods.adaptive.scouting import LEVEL_PROBABILITY
from relib.methods.subset import MAX_VALUES, Indices, run_levels, subset_result

FAR = 1.5  # standard deviations short of every tangent plane: such a point has no design point

SMALL_BLOCK, FINE_TARGET = 1000, 0.003  # small blocks stop on time; a finer target needs millions
SPARE_SAMPLES = 1.5  # times the calls left, since a sample that is out of reach costs no call
LEAST_SAMPLES = 2000  # an earlier stop would favour the runs whose error happens to look small
LEAST_EFFECTIVE = 30  # samples; with fewer, the normal theory of the interval is poor
HANDFUL = 10  # samples in effect; a density that misses the likely failures gives one to five
UNDEFINED_REFUSED, UNDEFINED_NOTED = 0.01, 1e-4  # shares of pf from where g is NaN

FEW_VARIABLES = 5  # in so few, a mixture covers even a crowd of regions
MISSED = 3  # subset simulation's rough pf is seldom so many times too low by chance
SPARE_LEVEL = 0.3  # in powers of ten, since the rough pf may be twice too high
VARIANCE_PER_LEVEL = 25  # N V² that each level adds: 9 if independent, and more for the chains
LEAST_LEVEL, USUAL_LEVEL = 200, 1000  # samples; 20 chains are the fewest that give an error bar
MOST_LEVELS = 40  # ten more than the scouts may use

Estimate = tuple[SimulationResult, Array]  # and its share at each design point, and then at none


def by_importance(found: Regions, mixture: Mixture, target: float, rng: Generator) -> Estimate:
    """Sample the mixture until the c.o.v. meets the `target`, or the calls run out."""
    G, tally, undefined = found.G, Tally(), Tally()
    log_shares = np.full(len(found.design_points) + 1, -np.inf)
    block = SMALL_BLOCK if target > FINE_TARGET else BLOCK
    for size in blocks(int(SPARE_SAMPLES * _calls_left(found)), block):
        size = min(size, _calls_left(found))
        u, log_weights, values = draw_failures(found, mixture, size, rng)
        tally.add(log_weights, size)
        np.logaddexp.at(log_shares, _region_of(found, u), log_weights)
        is_undefined = np.isinf(values)
        if is_undefined.any():
            undefined.add(log_weights[is_undefined], size)
            likeliest_undefined = u[is_undefined][log_weights[is_undefined].argmax()]
        accurate = tally.cov <= target and tally.samples >= LEAST_SAMPLES and not tally.degenerate
        if accurate or G.calls == G.limit:
            break
    if not tally.effective:
        raise ConvergenceError("a failure region was found, but no sample landed in it")
    if found.out_of_calls and tally.degenerate and tally.effective < HANDFUL:
        raise ConvergenceError(
            "the calls ran out before the likeliest failures were found, and the few that were "
            "seen could put pf out by many powers of ten. Raise max_calls"
        )
    undefined_share = math.exp(undefined.log_sum - tally.log_sum)
    if undefined_share > UNDEFINED_REFUSED:
        raise G.undefined_at(likeliest_undefined)

    if undefined_share > UNDEFINED_NOTED:
        found.notes.append("Under 1 % of the probability comes from where g is undefined (NaN).")
    if tally.degenerate or tally.effective < LEAST_EFFECTIVE:
        found.notes.append("A few weights carry the estimate, so the interval may be too narrow.")
    if found.more_remain:
        found.notes.append("Not every design point could be sought, so pf may be too low.")
    return tally.result(), np.exp(log_shares - tally.log_sum)


def subsets_are_better(found: Regions, trial: Tally) -> bool:
    """Whether the mixture's `trial` run fits so badly that subset simulation should take over."""
    if not found.rough_pf:  # it did not reach failure when scouting
        return False
    if not trial.degenerate:
        if trial.effective and trial.result().interval[0] > MISSED * found.rough_pf:
            return False  # it misses a region that the mixture has
        if not found.more_remain or found.G.model.dimension <= FEW_VARIABLES:
            return False
    return _calls_left(found) // _expected_levels(found) >= LEAST_LEVEL


def by_subsets(found: Regions, target: float, rng: Generator) -> Estimate:
    """One subset simulation, sized to meet the `target` if the calls allow."""
    G, n = found.G, found.G.model.dimension
    calls, expected = _calls_left(found), _expected_levels(found)
    samples = min(calls // expected, MAX_VALUES // n)
    if target:
        needed = math.ceil(VARIANCE_PER_LEVEL * expected / target**2)
        samples = min(samples, max(needed, USUAL_LEVEL))

    def margin(u: Array) -> Array:  # here a NaN is refused, since no weight could measure it
        return found.margin_of(G(u))

    u, max_levels = rng.standard_normal((samples, n)), min(calls // samples, MOST_LEVELS)
    levels, parents_of = run_levels(margin, u, margin(u), LEVEL_PROBABILITY, max_levels, rng)
    regions = _region_of(found, levels[-1].u[levels[-1].g <= 0])
    if not len(regions):
        raise ConvergenceError("the calls ran out before subset simulation reached a failure")
    shares = np.bincount(regions, minlength=len(found.design_points) + 1) / len(regions)
    found.notes.append(
        "The failure regions are too many or too irregular to sample round, so pf is from subset "
        "simulation, which can miss a mode whose margin is on a much larger scale than the rest."
    )
    return subset_result(levels, parents_of, G.calls), shares


def _calls_left(found: Regions) -> int:
    return int(found.G.limit - found.G.calls)


def _expected_levels(found: Regions) -> int:
    return math.ceil(SPARE_LEVEL - math.log10(found.rough_pf))


def _region_of(found: Regions, u: Array) -> Indices:
    """The design point to which each point belongs, or their number if it is far from all."""
    return np.column_stack([found.shortfall(u), np.full(len(u), FAR)]).argmin(axis=1)
