"""Which strips a hand calculation needs, by steps 2 and 4 of "Updating by strips"."""

from collections.abc import Callable

import numpy as np

from relib._types import Array
from relib.errors import ModelError

__all__ = ["strip_middles"]

SHARE = 0.01  # a strip counts if it gives more than this of a sum
FEWEST = 5  # strips that must count in each sum
MOST = 60  # strips on one side of the start; nobody would work more by hand
HALVINGS = 8  # a width 256 times too great is a mistake in the problem

Curve = Callable[[float], float]


def strip_middles(
    weight: Curve, failing: Curve, start: float, width: float, *, proof: bool = False
) -> Array:
    """The middles of the strips, in rising order. One strip has an edge at `start`.

    Parameters
    ----------
    weight : callable
        The prior density times the likelihood.
    failing : callable
        The failure probability at a given value.
    start, width : float
        Where to begin, and the first width to try.
    proof : bool
        If `start` is a proof load. The strips then run upwards, and only the products are watched.
    """

    def terms(x: float) -> list[float]:
        product = weight(x) * failing(x)
        return [product] if proof else [weight(x), product]

    for _ in range(HALVINGS):
        rows: dict[float, list[float]] = {}
        for direction in (1,) if proof else (1, -1):
            for x in start + direction * width * np.arange(0.5, MOST):
                rows[x] = terms(x)
                if (rows[x] < SHARE * np.sum(list(rows.values()), axis=0)).all():
                    break
            else:
                raise ModelError(f"{MOST} strips from {start:g} do not cover the failures")
        columns = np.array(list(rows.values()))
        if (columns > SHARE * columns.sum(axis=0)).sum(axis=0).min() >= FEWEST:
            return np.array(sorted(rows))
        width /= 2
    raise ModelError(f"the strips from {start:g} are still too wide after {HALVINGS} halvings")
