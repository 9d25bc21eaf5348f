"""The value of one constant that gives a target β."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from relib import _checks
from relib._report import Report, Table
from relib.errors import ConvergenceError, ModelError
from relib.methods._limit_state.arguments import Function, argument_names
from relib.methods._numerics.size_search import search_size
from relib.methods.adaptive.hidden_modes import governing_form
from relib.methods.first_order import FormResult
from relib.probability import Model

SLACK = 5e-3  # where β jumps, a size that misses the target by less still prints as the target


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

    It reaches the size of chapter 6's Algorithm 6.1 by solving β(size) = target, which needs no
    formula for the size. β may rise with the constant, as with an area, or fall, as with a span.
    If several values give the target, this is the first that is met on the way from the start.

    Where g is the least of several margins, FORM may follow one that does not govern. So before a
    size counts as safe enough, points all round the origin are tried for a nearer way of failing.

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

    Raises
    ------
    ConvergenceError
        If no value was found that gives the target. Its history holds pairs of a value and its β.

    References
    ----------
    A. Der Kiureghian, *Structural and System Reliability*, example 6.12; as quoted in the tests of
    Fortuna.jl.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"f": Normal(mean=25, std=3), "S": Normal(mean=10, std=4), "A": 50})
    >>> round(design(lambda f, S, A: A * f - S, model, "A", beta=3).value, 4)
    1.0
    """
    target = _checks.finite("beta", beta)
    taken = argument_names(g, model, "the limit state")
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
        """FORM's β with the constant at this size."""
        trial = Model({**model.variables, **model.constants, name: sign * size}, model.correlation)
        try:
            designs[size] = DesignResult(
                name, sign * size, governing_form(g, trial, target, options), trial
            )
        except (ModelError, ConvergenceError) as error:
            errors.append(error)
            # Far from any real design FORM may never meet the surface. Its side still guides us.
            sides = {math.copysign(math.inf, point.g) for point in getattr(error, "history", ())}
            return sides.pop() if len(sides) == 1 else math.nan
        return designs[size].form.beta

    # Solve β(size) = target: widen the range of sizes until it holds the root, and then close in.
    size = search_size(beta_of, target, abs(start) or 1.0, SLACK)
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
