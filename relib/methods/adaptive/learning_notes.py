"""Where the result of active learning cannot be trusted: what is refused, and what is noted."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtr

from relib.errors import ConvergenceError
from relib.methods.adaptive.final_run import UNDEFINED_REFUSED
from relib.methods.adaptive.forecast import Forecast
from relib.methods.adaptive.kriging import usual_size
from relib.methods.adaptive.runs import Runs

FEW_VARIABLES = 10  # the interval has been measured on up to this many
JUMP = 0.2  # of the usual |g|; points on a continuous g come far nearer to zero than this,
PUZZLED = 0.05  # unless the surrogate is sure without them, to within this c.o.v.,
ADJACENT = 0.1  # and no safe point is within so many standard deviations of a failed one


def refuse_if_unsound(runs: Runs, seen: Forecast, pf: float) -> None:
    """Refuse a g that stops at zero, or a NaN outside the failures that could change pf."""
    _, g = runs.defined()
    if g.min() == 0 and np.sum(g == 0) > 1 and not seen.kriging.step:
        raise ConvergenceError(
            "g is flat: it is exactly 0 at every failed point, and no smooth surrogate can follow "
            "that. Let it go below zero, or round it less"
        )
    undefined = runs.u[np.isnan(runs.g)]
    if len(undefined):
        beyond = ndtr(-np.linalg.norm(undefined, axis=1))
        beyond[seen.side * seen.kriging.mean(undefined) <= 0] = 0
        if beyond.max() > UNDEFINED_REFUSED * pf:
            raise runs.G.undefined_at(undefined[beyond.argmax()])


def jumps(runs: Runs, seen: Forecast) -> bool:
    """Whether g seems to leap over zero where the two sides meet."""
    u, g = runs.defined()
    gap = g[g > 0].min() - g[g <= 0].max()
    is_puzzled = max(seen.doubt, seen.blur) > PUZZLED
    sides_meet = cdist(u[g > 0], u[g <= 0]).min() < ADJACENT
    return (is_puzzled or sides_meet) and gap > JUMP * usual_size(g, runs.model.dimension)


def cautions(runs: Runs, seen: Forecast, settled: bool, cov: float, target: float) -> Iterator[str]:
    """What the reader of the result should know."""
    if runs.from_log:
        yield f"{runs.from_log} of the calls came from the log."
    if seen.side < 0:
        yield "Failure is more likely than not: check the sign of g and the units."
    if jumps(runs, seen):
        yield (
            "g seems to jump at the limit surface, or is coarsely rounded. No smooth surrogate "
            "can follow that, so do not trust the interval. Make g a continuous margin, and if it "
            "is the least of several, give them one scale, as 1 − demand/capacity does."
        )
    elif seen.blur > max(target, seen.doubt):
        yield f"g is rounded or noisy, which keeps the c.o.v. at {cov:.2g}."
    if not settled and target:
        yield (
            f"The budget of {runs.G.limit} calls was spent before it was sure, with a c.o.v. of "
            f"{cov:.2g}. A region may have been missed, or the interval be narrow: raise max_calls."
        )
    elif cov > target > 0 and seen.blur <= max(target, seen.doubt):
        yield f"Stopped short of the target: the c.o.v. is {cov:.2g}, not {target:g}."
    if undefined := np.isnan(runs.g).sum():
        yield f"g was undefined (NaN) at {undefined} points, which the surrogate fills in."
    if runs.model.dimension > FEW_VARIABLES:
        yield (
            f"With more than {FEW_VARIABLES} variables a second failure region is easily missed, "
            "and the interval may be too narrow."
        )
