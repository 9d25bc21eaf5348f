"""Load factors that bring a family of structures as near as possible to a target β."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn
from relib.loads.families import read_family
from relib.loads.processes import Process
from relib.loads.rules import combinations
from relib.loads.sums import least_beta
from relib.methods.sizing import search_size
from relib.probability import Normal
from relib.probability.variable import Scaled, Variable, as_variable

Effects = Mapping[str, float]  # one structure's nominal load effects, by load
Structures = Sequence[Effects] | Mapping[str, Any]  # by rows, or by columns
Actions = Mapping[str, Process | Variable | float | None]  # each load over its nominal value

_MAX_ROUNDS = 30  # a cap; a handful is usual
_AGREEMENT = 1e-4  # of interpolated and exact β: well within the two decimals that are quoted
_MISS = 0.01  # a β further than this from the target shows it in two decimals
_SECOND_POINT = 1.2  # times the first capacity; sets the first slope, near enough to be local
_SAME_RATIOS = 1e-8  # load ratios that differ by a smaller share differ only by rounding
_BETAS = (-10, 40)  # stand in for an infinite β, which cannot be interpolated
_EXTENT = 100  # times the largest capacity tried: where a curve's straight ends stop
_LEAST_RISE = 0.1  # in β, over that capacity; a flat end would give the optimiser no direction


@dataclass(frozen=True, repr=False, eq=False)
class Calibration(Report):
    """What `calibrate` found.

    Attributes
    ----------
    factors : dict
        Load factors by load.
    betas : ndarray
        Reliability index of each structure when designed with them.
    objective : float
        Σ (β − target)².
    history : tuple of float
        The objective after each round.
    """

    factors: dict[str, float]
    betas: Array
    objective: float
    history: tuple[float, ...]

    def _tables(self) -> Iterable[Table]:
        rows = [(f"factor on {name}", f"{value:.3f}") for name, value in self.factors.items()]
        rows += [("beta", f"{self.betas.min():.2f} to {self.betas.max():.2f}")]
        yield Table(("Calibration", "result"), [*rows, ("objective", f"{self.objective:.4f}")])


def size_for_beta(beta_of: Callable[[float], float], target: float, start: float = 1.0) -> float:
    """The size at which a reliability index that grows with size reaches `target` (chapter 7).

    Parameters
    ----------
    beta_of : callable
        β for a positive size.
    target : float
    start : float
        A first guess, which may be out by many powers of ten.

    Examples
    --------
    >>> round(size_for_beta(lambda size: (size - 10) / 2, target=3), 6)
    16.0
    """
    target, start = _checks.finite("target", target), _checks.positive("start", start)
    history: list[tuple[float, float]] = []
    refusals = []

    def visit(size: float) -> float:
        try:
            beta = beta_of(size)
        except ConvergenceError as error:  # as FORM may, at a size far from any real design
            refusals.append(error)
            return math.nan
        if not math.isnan(beta):
            history.append((size, beta))
        return beta

    found = search_size(visit, target, start)
    if found is not None:
        return found
    sizes = [start, *(size for size, _ in history)]
    raise ConvergenceError(
        f"no size that was tried gives β = {target:g}; β was found for {len(history)} sizes, "
        f"within {min(sizes):.3g} to {max(sizes):.3g}",
        history,
    ) from (refusals[0] if refusals else None)


def design_betas(
    structures: Structures,
    actions: Actions,
    factors: Mapping[str, float],
    *,
    importance: float = 1.0,
    resistance: float | Variable = 1.0,
    strength: Variable | float = 1.0,
) -> Array:
    """β of each structure when sized so that importance · Σ factor · effect = resistance · R.

    R is the nominal capacity, and β is the least over the `combinations`. See chapter 8.

    Parameters
    ----------
    structures : sequence of mappings, mapping of columns, or DataFrame
        Nominal load effects by load, in any one unit.
    actions : mapping
        The loads in the checking formula, each as a multiple of its nominal value: a process, or
        for a permanent load a number or a variable. Every load on the structures must be here;
        None leaves a load out of both the formula and β.
    factors : mapping
        Load factors by load.
    importance, resistance : float
        The importance factor and the resistance factor. A variable given as `resistance` is
        taken as the `strength`, with a factor of 1.
    strength : Variable or float
        The real capacity as a multiple of the nominal one.

    References
    ----------
    The book's load combination source, whose equation 6 is this checking formula.
    """
    resistance, strength = _factor_and_strength(resistance, strength)
    family = read_family(structures, actions)
    effects = _design_effects(family, importance, resistance)
    _check_names("factors", factors, actions)
    capacities = effects @ [_factor(factors, name) for name in family[0]]
    curves = _beta_curves(family, actions, strength)
    return np.array([curve(R) for curve, R in zip(curves, capacities, strict=True)])


def calibrate(
    structures: Structures,
    actions: Actions,
    target: float,
    *,
    fixed: Mapping[str, float] | None = None,
    importance: float = 1.0,
    resistance: float | Variable = 1.0,
    strength: Variable | float = 1.0,
) -> Calibration:
    """The non-negative factors of one checking formula that minimise Σ (β − target)² (chapter 8).

    Parameters
    ----------
    structures, actions, importance, resistance, strength
        As for `design_betas`.
    target : float
        The target reliability index, from 0 to 8.
    fixed : mapping, optional
        Factors that are given, not calibrated.

    Raises
    ------
    ModelError
        If the structures' load ratios differ too little to tell the factors apart, or the
        strength is negative too often for any structure to reach the target.

    Warns
    -----
    RuntimeWarning
        If every structure misses the target on one side, as when a fixed factor is too large.

    References
    ----------
    Shiraki (1993), as cited by the book's load combination source.
    """
    target = _checks.between("target", target, 0, 8)
    fixed = {} if fixed is None else dict(fixed)
    resistance, strength = _factor_and_strength(resistance, strength)
    family = read_family(structures, actions)
    effects, names = _design_effects(family, importance, resistance), list(family[0])
    _check_names("fixed", fixed, actions)
    _check_reach(target, strength)
    free = np.array([name not in fixed for name in names])
    if not free.any():
        raise ModelError("every factor is fixed, so there is nothing to calibrate")
    if np.linalg.matrix_rank(effects[:, free], rtol=_SAME_RATIOS) < free.sum():
        raise ModelError(
            "the factors are not identifiable: the structures must differ in their load ratios"
        )

    # A structure's β depends on the factors only through its capacity. So the optimiser works
    # on a curve through the few exact values known so far, and each round adds one to each curve.
    curves = _beta_curves(family, actions, strength)
    factors = np.array(
        [_factor(fixed, n) if n in fixed else resistance / importance for n in names]
    )
    known = [
        {R: curve(R) for R in (capacity, _SECOND_POINT * capacity)}
        for curve, capacity in zip(curves, effects @ factors, strict=True)
    ]
    history = []
    for _ in range(_MAX_ROUNDS):
        factors, predicted = _best_factors(effects, factors, free, known, target)
        capacities = effects @ factors
        betas = np.array([curve(R) for curve, R in zip(curves, capacities, strict=True)])
        history.append(float(np.sum((betas - target) ** 2)))
        if abs(betas - predicted).max() < _AGREEMENT:
            _check_misses(betas, target)
            named = dict(zip(names, factors.tolist(), strict=True))
            return Calibration(named, betas, history[-1], tuple(history))
        for points, R, beta in zip(known, capacities, betas, strict=True):
            points[R] = beta
    raise ConvergenceError(
        f"the load factors did not settle, with β from {betas.min():.3g} to {betas.max():.3g}. "
        f"β = {target:g} may be out of reach, as when a fixed factor is far too large, or β jumps "
        "because a load is bounded or rare",
        history,
    )


def _check_names(what: str, factors: Mapping[str, float], actions: Actions) -> None:
    for name in dict(factors):
        if name not in actions:
            raise ModelError(f"{what} names {name!r}, which is not among the actions")


def _check_reach(target: float, strength: Variable) -> None:
    """However large a structure is, it fails if its strength is not positive."""
    limit = -float(strength.to_standard(0.0))
    if target > limit - _MISS:
        normal = (
            f" (1/{strength.cov:.3g}, one over its c.o.v.)" if isinstance(strength, Normal) else ""
        )
        raise ModelError(
            f"no factors reach β = {target:g}: this strength can be negative, so β cannot pass "
            f"{limit:.3g}{normal}. Lower the target, or make the strength Lognormal"
        )


def _check_misses(betas: Array, target: float) -> None:
    """A best compromise has structures on both sides of the target, if that is within reach."""
    if betas.min() > target + _MISS or betas.max() < target - _MISS:
        warn(
            f"no factors reach β = {target:g}: the nearest give {betas.min():.3g} to "
            f"{betas.max():.3g}. A fixed factor may be too large, or the loads too rare"
        )


def _best_factors(
    effects: Array,
    start: Array,
    free: NDArray[np.bool_],
    known: list[dict[float, float]],
    target: float,
) -> tuple[Array, Array]:
    """The best factors on the interpolated curves, and the β that those curves predict."""
    curves = [_interpolate(points) for points in known]

    def with_free(values: Array) -> Array:
        factors = start.copy()
        factors[free] = values
        return factors

    def misses(values: Array) -> Array:
        capacities = effects @ with_free(values)
        return np.array([curve(R) for curve, R in zip(curves, capacities, strict=True)]) - target

    best = least_squares(misses, start[free], bounds=(0, np.inf)).x
    return with_free(best), target + misses(best)


def _interpolate(points: dict[float, float]) -> Callable[[float], float]:
    """A monotone curve through the points, continued along straight lines."""
    x, y = np.array(sorted(points.items())).T
    y = y.clip(*_BETAS)
    far = _EXTENT * x[-1]
    slopes = np.maximum(np.diff(y) / np.diff(x), _LEAST_RISE / x[-1])
    return PchipInterpolator(
        [x[0] - far, *x, x[-1] + far], [y[0] - far * slopes[0], *y, y[-1] + far * slopes[-1]]
    )


def _beta_curves(
    structures: Sequence[Effects], actions: Actions, strength: Variable
) -> list[Callable[[float], float]]:
    """Each structure's `_beta_curve`. Those with the same effects share one, and its values."""
    keys = [tuple(structure.values()) for structure in structures]
    curves = {
        key: cache(_beta_curve(structure, actions, strength))
        for key, structure in dict(zip(keys, structures, strict=True)).items()
    }
    return [curves[key] for key in keys]


def _beta_curve(
    structure: Effects, actions: Actions, strength: Variable
) -> Callable[[float], float]:
    """β against nominal capacity."""
    acting = {name: actions[name] for name, effect in structure.items() if effect}
    varying = [a.scaled(structure[n]) for n, a in acting.items() if isinstance(a, Process)]
    permanent = [
        Scaled(as_variable(action, f"the action {name}"), structure[name])
        for name, action in acting.items()
        if not isinstance(action, Process)
    ]
    if not (varying or strength.std or any(load.std for load in permanent)):
        raise ModelError(f"the structure {dict(structure)} has no random load or strength")
    sums = [each.loads for each in combinations(varying)] if varying else [()]

    def beta(capacity: float) -> float:
        terms = [*permanent, Scaled(strength, -capacity)]  # the capacity is a negative load
        random = [term for term in terms if term.std]
        level = -sum(term.mean for term in terms if not term.std)
        return least_beta([[*loads, *random] for loads in sums], level)[0]

    return beta


def _factor_and_strength(resistance: object, strength: object) -> tuple[float, Variable]:
    if not isinstance(resistance, Real | np.ndarray):
        if strength != 1:
            raise ModelError("with strength given, resistance must be a number: its factor")
        resistance, strength = 1.0, as_variable(resistance, "resistance")
    variable = as_variable(strength, "strength")
    _checks.positive("the mean of strength", variable.mean)
    return _checks.positive("resistance", resistance), variable


def _design_effects(family: Sequence[Effects], importance: float, resistance: float) -> Array:
    """Capacity needed per unit of each factor, with a row for each structure."""
    scale = _checks.positive("importance", importance) / resistance
    return scale * np.array([list(structure.values()) for structure in family])


def _factor(factors: Mapping[str, float], name: str) -> float:
    if name not in factors:
        raise ModelError(f"the factor on {name} is missing")
    return _checks.between(f"the factor on {name}", factors[name], 0, math.inf)
