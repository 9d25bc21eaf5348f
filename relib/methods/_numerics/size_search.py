"""Solves β(size) = target, from a start that may be out by many powers of ten."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np
from scipy.optimize import brentq

HIT = 1e-8  # a miss in β that is below FORM's own tolerance
WORST_MISS = 1e6  # stands for an infinite β, which Brent's method cannot use
SAME_SIZE = 1e-8  # relative; a change of sign between closer sizes is a jump that is known already
SIZE_PRECISION = 1e-10  # relative; a hundredth of that
DECADES = 12  # on each side of the start; it covers mm⁴ mistaken for m⁴
GROWTH = 1.1  # the first stride is 10 %, since a start is often close; stride k is 1.1ᵏ
STRIDES = 24  # together they also span twelve decades
REFINEMENTS = 30  # halvings round the nearest miss


class _NoBeta(Exception):
    """A size at which there is no β."""


def search_size(
    beta_of: Callable[[float], float], target: float, start: float, slack: float = math.inf
) -> float | None:
    """A positive size whose β is `target`, or None. `beta_of` gives NaN where it has no β.

    Where β jumps across the target, the size counts only if it misses by `slack` or less.
    """
    misses: dict[float, float] = {}  # β − target at each size tried

    def miss(size: float) -> float:
        if size not in misses:
            misses[size] = float(np.clip(beta_of(size) - target, -WORST_MISS, WORST_MISS))
        if math.isnan(misses[size]):
            raise _NoBeta
        return 0.0 if abs(misses[size]) < HIT else misses[size]

    for size in _trials(start, misses):
        with suppress(_NoBeta):
            if miss(size) == 0:
                return size
            # If a neighbour misses on the other side, the root lies between the two.
            known = sorted(s for s in misses if not math.isnan(misses[s]))
            at = known.index(size)
            for other in known[max(at - 1, 0) : at + 2]:
                if miss(other) * miss(size) < 0 and abs(other / size - 1) > SAME_SIZE:
                    precision = SIZE_PRECISION * min(other, size)
                    root = brentq(miss, other, size, xtol=precision, disp=False)
                    if abs(miss(root)) <= slack:
                        return root
    return None


def _trials(start: float, misses: dict[float, float]) -> Iterator[float]:
    """Sizes to try. The caller enters each one's β − target in `misses` before taking the next."""

    def distance(size: float) -> float:
        return math.inf if math.isnan(misses[size]) else abs(misses[size])

    # Find any size that has a β.
    for power in sorted(range(-DECADES, DECADES + 1), key=abs):
        first = start * 10.0**power
        yield first
        if distance(first) < math.inf:
            break
    else:
        return

    # Walk up (+1) and down (−1) in growing strides, always from the end nearer to the target.
    # Ends whose β agree to six decimals are level, and take turns.
    ways = (1, -1) if misses[first] < 0 else (-1, 1)
    ends, strides = dict.fromkeys(ways, first), dict.fromkeys(ways, 0)
    for _ in range(2 * STRIDES):
        open_ways = [way for way in ways if strides[way] < STRIDES]
        way = min(open_ways, key=lambda way: (round(distance(ends[way]), 6), strides[way]))
        strides[way] += 1
        ends[way] *= GROWTH ** (way * strides[way])
        yield ends[way]

    # A stride may have passed over a peak, or the edge of the sizes that have a β. Close in.
    for _ in range(REFINEMENTS):
        sizes = sorted(misses)
        best = min(sizes, key=distance)
        at = sizes.index(best)
        if at in (0, len(sizes) - 1):
            return
        farther_neighbour = max(sizes[at - 1], sizes[at + 1], key=lambda s: abs(s - best))
        yield math.sqrt(best * farther_neighbour)
