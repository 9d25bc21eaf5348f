"""Where the result of active learning cannot be trusted: what is refused, and what is noted."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from relib.methods.adaptive.final_run import UNDEFINED_REFUSED
from relib.methods.adaptive.forecast import Forecast
from relib.methods.adaptive.kriging import usual_size
from relib.methods.adaptive.runs import Runs

FEW_VARIABLES = 10  # the interval has been measured on up to this many
JUMP = 0.1  # of the usual |g|; points on a continuous g come a hundred times nearer to zero


def refuse_if_undefined(runs: Runs, seen: Forecast, pf: float) -> None:
    """Refuse a NaN that is not among the failures, and is likely enough to change pf."""
    undefined = runs.u[np.isnan(runs.g)]
    if len(undefined):
        beyond = ndtr(-np.linalg.norm(undefined, axis=1))
        beyond[seen.side * seen.kriging.mean(undefined) <= 0] = 0
        if beyond.max() > UNDEFINED_REFUSED * pf:
            raise runs.G.undefined_at(undefined[beyond.argmax()])


def jumps(runs: Runs) -> bool:
    """Whether g seems to leap over zero, or to stay there, where the two sides meet."""
    _, g = runs.defined()
    if not (g < 0).any():
        return True
    return g[g > 0].min() - g[g <= 0].max() > JUMP * usual_size(g, runs.model.dimension)


def cautions(runs: Runs, seen: Forecast, settled: bool, cov: float, target: float) -> Iterator[str]:
    """What the reader of the result should know."""
    if runs.from_log:
        yield f"{runs.from_log} of the calls came from the log."
    if seen.side < 0:
        yield "Failure is more likely than not: check the sign of g and the units."
    if jumps(runs):
        yield (
            "g seems to jump, or to be flat, at the limit surface. No smooth surrogate can follow "
            "that, so do not trust the interval: make g a continuous margin."
        )
    elif seen.blur > max(target, seen.doubt):
        yield f"g is rounded, noisy or sharply kinked, which keeps the c.o.v. at {cov:.2g}."
    if not settled and target:
        yield (
            f"The budget of {runs.G.limit} calls was spent before the learning had settled, with "
            f"a c.o.v. of {cov:.2g}. A region may have been missed: raise max_calls."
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
