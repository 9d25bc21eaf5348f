"""What `system` learns by simulation: if a mode can fail at all, and if first order will do."""

import math

import numpy as np

from relib.errors import warn
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import SEARCH_FAILURES, LimitState, exploring
from relib.methods._numerics.estimate import lognormal_interval
from relib.methods.adaptive.analysis import FEWEST_CALLS, analyse
from relib.methods.adaptive.notes import THOROUGH_CALLS
from relib.methods.adaptive.scouting import LEVELS, scout
from relib.probability import Model

SEED = 0  # `system` takes none, and must give the same result each time
SCOUTING_CALLS = 20_000  # about 30 chains in each level, which is enough to follow g down
CALLS_PER_SAMPLE = 2 * LEVELS  # subset simulation gets over half of the calls, so every level fits
TARGET_COV = 0.03  # so that an error of a fifth stands well clear of chance
SURE = 4  # standard errors; bounds should fail far less often than a 95 % interval
POOR = 1.2  # a factor in pf, which is 0.05 in a usual β


def constant_outcome(G: LimitState, calls: int) -> bool | None:
    """True if the scouts find only failure, False if they find none, and otherwise None."""
    if calls < THOROUGH_CALLS:  # too few to be sure
        return None
    calls = min(calls, SCOUTING_CALLS)
    try:
        with np.errstate(all="ignore"), exploring(G):
            found = scout(G, calls, calls // CALLS_PER_SAMPLE, np.random.default_rng(SEED))
    except SEARCH_FAILURES:
        return None
    if not found.empty or found.out_of_calls or found.notes:
        return None
    return found.side < 0


def check_by_simulation(
    g: Function, model: Model, vectorized: bool, pf: float, calls: int
) -> tuple[str, tuple[float, float]]:
    """A note that sets the first-order `pf` beside a simulation, and a range for the true pf.

    If first order is poor, the note is a warning too.
    """
    try:
        true = analyse(
            g,
            model,
            target_cov=TARGET_COV,
            max_calls=max(calls, FEWEST_CALLS),
            seed=SEED,
            vectorized=vectorized,
        )
    except SEARCH_FAILURES as error:
        note = f"A mode is curved, and first order could not be checked by simulation: {error}"
        warn(note)
        return note, (pf, pf)
    low, high = true.interval
    bounds = lognormal_interval(true.pf, true.cov, SURE)
    simulated = f"simulation gives {true.pf:.3g}, with a 95 % interval of {low:.3g} to {high:.3g}"
    if pf and abs(math.log(true.pf / pf)) <= math.log(POOR) and true.cov <= POOR - 1:
        return f"A mode is curved, but first order will do: {simulated}.", bounds
    verdict = "could not be confirmed" if low / POOR < pf < high * POOR else "is poor"
    note = (
        f"A mode is curved, and the first-order pf of {pf:.3g} {verdict}: {simulated}. Give "
        "limit_state to analyse."
    )
    warn(note)
    return note, bounds
