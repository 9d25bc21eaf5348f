"""The first-order reliability of a sum of loads, some of which may be absent."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.methods import form
from relib.probability import Model, Normal, Variable
from relib.probability.variable import as_variable

Map = Callable[[ArrayLike], Array]  # from a standard normal value to a load
Case = tuple[float, list[Map]]  # a probability, and the loads that are then present

_REACH = 30.0  # standard deviations: the ends of a load's range, for all purposes
_LOWEST = -6  # a sum that exceeds the level with every load this low is all but certain to
_SCORES = np.linspace(0, _REACH, 121)  # steps of 0.25 are enough for a start or a bound
_MAX_CASES = 10**4  # each may need a FORM analysis
_NEGLIGIBLE_CASE = 1e-9  # of the pf so far; all such cases together add at most 1e-5 of it
_NEGLIGIBLE_ATOM = 1e-12  # a load so seldom absent is analysed as always present
_RARELY_NEGATIVE = 1e-4  # of P(load ≤ 0); rarer negative values count as zero, which is safe
_STANDARD = Normal(mean=0, std=1)


def equivalent_normal(variable: Variable, x: float) -> Normal:
    """Rackwitz and Fiessler's normal, with the variable's distribution and density at `x`.

    See chapter 7.

    Raises
    ------
    ModelError
        At an atom, or outside the variable's range, where there is no such normal.

    References
    ----------
    Rackwitz and Fiessler, "Structural reliability under combined random load sequences",
    *Computers and Structures* 9(5), 489–494, as cited by the ERA group's FORM software.

    Examples
    --------
    >>> from relib import Gumbel
    >>> normal = equivalent_normal(Gumbel(mean=100, std=20), 200)
    >>> round(normal.mean, 1), round(normal.std, 1)
    (35.3, 52.9)
    """
    variable, x = as_variable(variable), _checks.finite("x", x)
    u, density = float(variable.to_standard(x)), float(variable.pdf(x))
    if not (math.isfinite(u) and 0 < density < math.inf):
        where = "an atom, where the load is absent" if density == math.inf else "outside the range"
        raise ModelError(f"there is no equivalent normal at {x:g}: it is {where}")
    std = math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi) / density
    return Normal(mean=x - u * std, std=std)


def sum_beta(loads: Iterable[Variable], level: float) -> float:
    """First-order reliability index against a sum of independent loads exceeding `level`.

    An absent load has no slope for FORM to follow. So each way in which the loads can be present
    or absent is analysed by itself, and the probabilities are weighted and added. See chapter 7.

    Returns
    -------
    float
        −Φ⁻¹ of that total; infinite if the sum cannot reach the level.

    References
    ----------
    Thoft-Christensen and Baker (1986), as cited by the book's load combination source.
    """
    return _beta(_cases(loads), _checks.finite("level", level))


def least_beta(sums: Sequence[Iterable[Variable]], level: float) -> tuple[float, int]:
    """The least `sum_beta` of several sums, and the place of the first sum that gives it.

    No design point is searched for in a sum that cannot be the least.
    """
    cases, level = [_cases(loads) for loads in sums], _checks.finite("level", level)
    floors = [_beta_floor(each, level) for each in cases] if len(cases) > 1 else [-math.inf]
    least = math.inf, len(cases)
    for floor, i in sorted((floor, i) for i, floor in enumerate(floors)):
        if floor <= least[0]:
            least = min(least, (_beta(cases[i], level), i))
    return least


def _cases(loads: Iterable[Variable]) -> list[Case]:
    """Each way in which the loads can be present or absent, the likeliest first."""
    states = [_states(as_variable(load, "each load")) for load in loads]
    count = math.prod(map(len, states))
    _checks.count("the number of present-or-absent cases", count, most=_MAX_CASES)
    cases = [
        (math.prod(weight for weight, _ in case), [load for _, load in case if load])
        for case in itertools.product(*states)
    ]
    return sorted(cases, key=lambda case: -case[0])


def _beta(cases: list[Case], level: float) -> float:
    pf = 0.0
    for weight, present in cases:
        if weight > _NEGLIGIBLE_CASE * pf:
            pf += weight * _first_order_pf(present, level)
    return float(-ndtri(min(pf, 1)))


def _beta_floor(cases: list[Case], level: float) -> float:
    """A lower bound on `_beta`.

    No coordinate of a design point exceeds its distance. So that distance is more than any score
    at which all the loads together still fall short of the level.
    """
    pf = 0.0
    for weight, present in cases:
        with np.errstate(all="ignore"):
            total = sum((load(_SCORES) for load in present), np.zeros_like(_SCORES))
        pf += weight * ndtr(-_SCORES[total < level].max(initial=-np.inf))
    return float(-ndtri(min(pf, 1)))


def _states(load: Variable) -> Sequence[tuple[float, Map | None]]:
    """The load's probability of being zero, positive or negative, with its map in each state."""
    u_below, u_at = load.to_standard([-np.finfo(float).tiny, 0])
    if not u_below < u_at or ndtr(u_at) < _NEGLIGIBLE_ATOM:
        return [(1.0, load.from_standard)]
    if ndtr(u_below) < _RARELY_NEGATIVE * ndtr(u_at):
        u_below = -np.inf
    states: list[tuple[float, Map | None]] = [
        (ndtr(u_at) - ndtr(u_below), None),
        (ndtr(-u_at), _tail(load, u_at, 1)),
        (ndtr(u_below), _tail(load, u_below, -1)),
    ]
    return [state for state in states if state[0] > 0]


def _tail(load: Variable, edge: float, side: int) -> Map:
    """The map of the load, given that its normal score lies above (+1) or below (−1) `edge`."""
    log_share = log_ndtr(-side * edge)
    return lambda u: load.from_standard(
        -side * ndtri_exp(log_share + log_ndtr(np.multiply(-side, u)))
    )


def _first_order_pf(loads: Sequence[Map], level: float) -> float:
    with np.errstate(all="ignore"):
        least, most = sum((load([_LOWEST, _REACH]) for load in loads), np.zeros(2))
    if most <= level or least > level:
        return float(least > level)

    def g(**u: Array) -> Array:
        return level - sum(
            (load(x) for load, x in zip(loads, u.values(), strict=True)), np.zeros(1)
        )

    # Each long-tailed load can cause a failure by itself, which makes several design points. Start
    # from the load that reaches the level soonest while the others stay at their medians.
    with np.errstate(all="ignore"):
        curves = np.array([load(_SCORES) for load in loads])
    reaches = curves - curves[:, :1] + curves[:, 0].sum() >= level
    start = None
    if reaches.any():
        first = reaches.any(axis=0).argmax()
        start = {f"u{np.argmax(curves[:, first] - curves[:, 0])}": _SCORES[first]}
    model = Model({f"u{i}": _STANDARD for i in range(len(loads))})
    return form(g, model, start=start, step=1e-5, tolerance=1e-6, max_iterations=1000).pf
