"""What `analyse` tells the reader of its result, in plain sentences."""

from collections.abc import Iterator

import numpy as np

from relib.methods._limit_state.calling import describe
from relib.methods._numerics.estimate import SimulationResult
from relib.methods.adaptive.regions import Regions
from relib.methods.first_order import FormResult

SHOWN = 4  # design points; more would not fit a screen
NAMED = 10  # variables of a point; more would not fit a sentence
NOTABLE_SHARE = 0.05  # of the probability, as much as the usual c.o.v.
AGREEMENT = 0.1  # FORM agrees if its pf is this close, which is 0.03 in a usual β
# With fewer calls the scouts have under 100 samples at a time, or only a few runs of FORM.
THOROUGH_CALLS, THOROUGH_CALLS_PER_VARIABLE = 5000, 200


def findings(
    found: Regions, result: SimulationResult, shares: dict[FormResult, float], unassigned: float
) -> Iterator[str]:
    """What the design points, each with its share, and the estimate say together."""
    kind = "failure" if found.side > 0 else "survival"
    if result.interval[0] > 0.5:
        yield "Failure is more likely than not: check the sign of g and the units."
    if len(shares) > 1:
        listed = ", ".join(f"{100 * share:.0f} %" for share in list(shares.values())[:SHOWN])
        more = " and so on" if len(shares) > SHOWN else ""
        yield f"There are {len(shares)} {kind} regions, with {listed}{more} of the probability."
    for i, point in enumerate(shares, 1):
        if point in found.corners:
            yield f"Design point {i} is a corner of the limit surface; its α points towards it."
    if not shares:
        likeliest = found.failed[np.linalg.norm(found.failed, axis=1).argmin()]
        values = list(found.G.model.to_physical(likeliest).items())
        where = describe(dict(values[:NAMED]))
        yield f"No design point was found. The likeliest {kind} seen in scouting has {where}."
    elif unassigned > NOTABLE_SHARE:
        yield (
            f"{100 * unassigned:.0f} % of the probability of {kind} lies far from any design point."
        )

    if found.form_alone is None:
        yield "FORM alone finds no answer here."
    elif result.pf and (found.side > 0 or result.interval[0] <= 0.5):
        pf = found.form_alone.pf
        if abs(pf / result.pf - 1) > max(AGREEMENT, 2 * result.cov):
            yield f"FORM alone would give {pf:.3g}, which is {pf / result.pf:.2g} times this."
        else:
            yield f"FORM alone agrees: it gives {pf:.3g}."


def shortcomings(cov: float, target: float, max_calls: int, dimension: int) -> Iterator[str]:
    """What more calls would have mended."""
    if max_calls < max(THOROUGH_CALLS, THOROUGH_CALLS_PER_VARIABLE * dimension):
        yield "So few calls allow little scouting: a failure region may have been missed."
    if cov > target > 0:
        yield (
            f"Stopped short of the target: the c.o.v. is {cov:.2g}, not {target:g}. "
            "Raise max_calls."
        )
