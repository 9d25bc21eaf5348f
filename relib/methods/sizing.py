"""The value of one constant that gives a target β."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import brentq

from relib import _checks
from relib._report import Report, Table
from relib.errors import ConvergenceError, ModelError
from relib.methods.arguments import Function, argument_names
from relib.methods.first_order import FormResult, form
from relib.probability import Model


@dataclass(frozen=True, repr=False, eq=False)
class DesignResult(Report):
    """What `design` found.

    Attributes
    ----------
    name : str
        The constant that was chosen.
    value : float
        Its value, in its own unit.
    form : FormResult
        FORM at that value. Its design point holds the design values.
    model : Model
        The model with that value, for a check by simulation.
    """

    name: str
    value: float
    form: FormResult
    model: Model

    def _tables(self) -> Iterable[Table]:
        yield Table(("constant", "value"), [(self.name, f"{self.value:.6g}")], "Design")
        yield from self.form._tables()


def design(g: Function, model: Model, name: str, *, beta: float, **options: Any) -> DesignResult:
    """The value of the constant `name` at which FORM gives the index `beta`.

    β may rise with the constant, as with an area, or fall, as with a span. If several values
    give the target, this is the first that is met on the way from the start.

    Parameters
    ----------
    g : callable
        Limit state, as for `form`.
    model : Model
        Its value of the constant is the start, which may be out by many powers of ten. The search
        keeps the sign of the start, so that an area stays positive; zero counts as positive.
    name : str
    beta : float
        The target. It is FORM's index that meets it, so check the design with `analyse`.
    **options
        Passed to `form`.

    Returns
    -------
    DesignResult

    Raises
    ------
    ConvergenceError
        If no value was found that gives the target. Its history holds pairs of a value and its β.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"f": Normal(mean=25, std=3), "S": Normal(mean=10, std=4), "A": 50})
    >>> round(design(lambda f, S, A: A * f - S, model, "A", beta=3).value, 4)
    1.0
    """
    target, taken = _checks.finite("beta", beta), argument_names(g, model, "the limit state")
    if not isinstance(name, str) or name not in model.constants:
        raise ModelError(
            f"design needs the name of a constant, a plain number in the model, and {name!r} is "
            f"not one; the constants are: {', '.join(model.constants) or 'none'}"
        )
    if name not in taken:
        raise ModelError(f"the limit state does not take {name!r}, so β cannot depend on it")
    start = model.constants[name]
    sign = -1 if start < 0 else 1
    designs: dict[float, DesignResult] = {}
    errors: list[Exception] = []

    def beta_of(size: float) -> float:
        trial = Model({**model.variables, **model.constants, name: sign * size}, model.correlation)
        try:
            designs[size] = DesignResult(name, sign * size, form(g, trial, **options), trial)
        except (ModelError, ConvergenceError) as error:
            errors.append(error)
            # Far from any real design FORM may never meet the surface. Its side still guides us.
            sides = {math.copysign(math.inf, point.g) for point in getattr(error, "history", ())}
            return sides.pop() if len(sides) == 1 else math.nan
        return designs[size].form.beta

    size = search_size(beta_of, target, abs(start) or 1.0, slack=5e-3)
    if size is not None:
        return designs[size]
    if not designs:
        raise errors[0]
    history = [(found.value, found.form.beta) for found in designs.values()]
    value, nearest = min(history, key=lambda pair: abs(pair[1] - target))
    failures = f" FORM failed at {len(errors)} of the values tried." if errors else ""
    raise ConvergenceError(
        f"no {'positive' if sign > 0 else 'negative'} value of {name} was found that gives "
        f"β = {target:g}. The nearest was β = {nearest:.4g}, at {name} = {value:.4g}.{failures}",
        history,
    ) from (errors[0] if errors else None)


def search_size(
    beta_of: Callable[[float], float], target: float, start: float, slack: float = math.inf
) -> float | None:
    """A positive size whose β is `target`, or None. `beta_of` gives NaN where it has no β.

    Where β jumps across the target, the size counts only if it misses by `slack` or less.
    """
    misses: dict[float, float] = {}

    def miss(size: float) -> float:
        if size not in misses:
            misses[size] = float(np.clip(beta_of(size) - target, -1e6, 1e6))
        if math.isnan(misses[size]):
            raise FloatingPointError
        return 0.0 if abs(misses[size]) < 1e-8 else misses[size]

    for size in _trials(start, misses):
        with suppress(FloatingPointError):
            if miss(size) == 0:
                return size
            known = sorted(s for s in misses if not math.isnan(misses[s]))
            at = known.index(size)
            for other in known[max(at - 1, 0) : at + 2]:
                if miss(other) * miss(size) < 0 and abs(other / size - 1) > 1e-8:
                    root = brentq(miss, other, size, xtol=1e-10 * min(other, size), disp=False)
                    if abs(miss(root)) <= slack:
                        return root
    return None


def _trials(start: float, misses: dict[float, float]) -> Iterator[float]:
    """Sizes to try. The caller enters each one's β − target in `misses` before taking the next."""

    def distance(size: float) -> float:
        return math.inf if math.isnan(misses[size]) else abs(misses[size])

    for power in sorted(range(-12, 13), key=abs):  # any size that has a β
        yield (first := start * 10.0**power)
        if distance(first) < math.inf:
            break
    else:
        return
    # Walk outwards in growing strides, always from the end that is nearer to the target.
    ways = (1, -1) if misses[first] < 0 else (-1, 1)
    ends, strides = dict.fromkeys(ways, first), dict.fromkeys(ways, 0)
    while open_ways := [way for way in ways if strides[way] < 24]:
        way = min(open_ways, key=lambda way: (round(distance(ends[way]), 6), strides[way]))
        strides[way] += 1
        ends[way] *= 1.1 ** (way * strides[way])
        yield ends[way]
    # A stride may have passed over a peak, or the edge of the sizes that have a β. Close in.
    for _ in range(30):
        sizes = sorted(misses)
        at = sizes.index(best := min(sizes, key=distance))
        if at in (0, len(sizes) - 1):
            return
        yield math.sqrt(best * max(sizes[at - 1], sizes[at + 1], key=lambda s: abs(s - best)))
