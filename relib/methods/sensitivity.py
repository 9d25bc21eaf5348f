"""The slopes of β with respect to a model's parameters, all from one design point."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from relib._report import Report, Table
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._numerics.slopes import central_slope, slope_by_constant, with_moments_moved
from relib.methods.first_order import FormResult, form
from relib.probability import Gamma, Lognormal, Model, Variable, Weibull
from relib.probability.nataf import normal_correlation

# Central differences of these lengths cost no call of g, and are good to about eight figures.
MOMENT_STEP = 1e-4  # standard deviations
CORRELATION_STEP = 1e-5


class _ByPair(dict):
    """A dict that takes a pair of names in either order."""

    def __missing__(self, pair: tuple[str, str]) -> float | None:
        if pair[::-1] not in self:
            raise KeyError(f"the model gives no correlation for {pair!r}; give it one, even 0")
        return self[pair[::-1]]


@dataclass(frozen=True, repr=False, eq=False)
class Sensitivities(Report):
    """What `sensitivities` found. A slope that does not exist is None, never zero.

    Attributes
    ----------
    mean, std : dict
        ∂β/∂mean at a fixed standard deviation, and ∂β/∂std at a fixed mean, by name and per unit
        of the variable. Its family and its Pearson correlations stay as they are. A GEV keeps its
        shape. An exponential has one parameter, so its std moves with its mean.
    constant : dict
        ∂β/∂constant by name, per unit of the constant.
    correlation : dict
        ∂β/∂ρ for each pair to which the model gives a correlation, in either order.
    form : FormResult
    notes : tuple of str
        Why each None is one.
    """

    mean: dict[str, float | None]
    std: dict[str, float | None]
    constant: dict[str, float | None]
    correlation: dict[tuple[str, str], float | None]
    form: FormResult
    notes: tuple[str, ...]

    def _tables(self) -> Iterable[Table]:
        def text(slope: float | None) -> str:
            return "cannot be moved" if slope is None else f"{slope:+.4g}"

        rows = [(name, text(slope), text(self.std[name])) for name, slope in self.mean.items()]
        yield Table(("variable", "by mean", "by std"), rows, f"Slopes of β = {self.form.beta:.4f}")
        pairs = {", ".join(pair): slope for pair, slope in self.correlation.items()}
        for kind, slopes in (("constant", self.constant), ("correlation", pairs)):
            if slopes:
                yield Table((kind, "slope"), [(name, text(x)) for name, x in slopes.items()])


def sensitivities(g: Function, model: Model, **options: Any) -> Sensitivities:
    """Slopes of FORM's β with respect to every mean, standard deviation, constant and correlation.

    β is a least distance, so to first order it changes by as much as the limit surface moves at
    the design point. One search therefore gives every slope. Chapter 6 derives this.

    Parameters
    ----------
    g : callable
        Limit state, as for `form`.
    model : Model
        A ``scipy.stats`` distribution has no mean or std to move, nor has a `maximum_of` that
        leaves its family. Their slopes are None.
    **options
        Passed to `form`. The slopes are good to about 10⁻⁴; a smaller `tolerance` sharpens them.

    References
    ----------
    A. Der Kiureghian, *Structural and System Reliability*, examples 6.5 and 6.7; as quoted in the
    tests of Fortuna.jl.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)})
    >>> slopes = sensitivities(lambda R, S: R - S, model)
    >>> round(slopes.mean["R"], 3), round(slopes.std["S"], 3)
    (0.2, -0.48)
    """
    result = form(g, model, **options)
    gradient, vectorized = result.history[-1].gradient, options.get("vectorized", True)
    steepness = math.hypot(*gradient)
    # With normal scores z = L u, and a = ∂β/∂z:  dβ = Σ aᵢ dzᵢ − β Σ aᵢ aⱼ dρᵢⱼ, over the pairs.
    z = dict(zip(model.names, model.cholesky @ result.u, strict=True))
    a = dict(zip(z, np.linalg.solve(model.cholesky.T, -gradient / steepness), strict=True))
    notes: list[str] = []

    def pair_term(pair: tuple[str, str], rho: float, variables: dict[str, Variable]) -> float:
        i, j = pair
        normal = normal_correlation(variables[i], variables[j], rho, f"{i} and {j}")
        return -result.beta * a[i] * a[j] * normal

    def by_moment(name: str, d_mean: float, d_std: float) -> float:
        own = model.variables[name]
        dx_dz = central_slope(lambda h: float(own.from_standard(z[name] + h)), MOMENT_STEP)
        pairs = [(pair, rho) for pair, rho in model.correlation.items() if name in pair]

        def change(h: float) -> float:
            moved = with_moments_moved(own, d_mean * h, d_std * h)
            # The design value x* stays where it is, so its normal score moves by dz = −dx/(dx/dz).
            dz = -float(moved.from_standard(z[name]) - own.from_standard(z[name])) / dx_dz
            # The same Pearson correlation now maps to another normal one.
            terms = (pair_term(pair, rho, model.variables | {name: moved}) for pair, rho in pairs)
            return sum(terms) + a[name] * dz

        positive = isinstance(own, Lognormal | Weibull | Gamma)  # its mean must stay above zero
        scale = min(own.std, own.mean) if positive else own.std
        return central_slope(change, MOMENT_STEP * scale)

    def by_correlation(pair: tuple[str, str]) -> float:
        rho = model.correlation[pair]
        return central_slope(lambda h: pair_term(pair, rho + h, model.variables), CORRELATION_STEP)

    def by_constant(name: str) -> float:
        # ∂β/∂c = (∂g/∂c)/‖∇G‖
        return slope_by_constant(g, model, name, result.u, steepness, vectorized) / steepness

    def each(kind: str, slope: Callable[[Any], float], keys: Iterable[Any]) -> dict:
        found = dict.fromkeys(keys)
        for key in found:
            try:
                found[key] = float(slope(key)) or 0.0  # never −0
            except ModelError as error:
                notes.append(f"The {kind} {key} cannot be moved: {error}.")
        return found

    return Sensitivities(
        mean=each("mean of", partial(by_moment, d_mean=1, d_std=0), model.names),
        std=each("std of", partial(by_moment, d_mean=0, d_std=1), model.names),
        constant=each("constant", by_constant, model.constants),
        correlation=_ByPair(each("correlation", by_correlation, model.correlation)),
        form=result,
        notes=tuple(notes),
    )
