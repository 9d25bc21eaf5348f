"""The slopes of β with respect to a model's parameters, all from one design point."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.methods.first_order import FormResult, form
from relib.methods.gradient import noise_near
from relib.methods.limit_state import Function, LimitState
from relib.probability import (
    GEV,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Model,
    Normal,
    Uniform,
    Variable,
    Weibull,
)
from relib.probability.nataf import normal_correlation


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
        if self.notes:
            yield Table(("notes",), [(note,) for note in self.notes])


def sensitivities(g: Function, model: Model, **options: Any) -> Sensitivities:
    """Slopes of FORM's β with respect to every mean, standard deviation, constant and correlation.

    β is a least distance, so to first order it changes by as much as the limit surface moves at
    the design point. One search therefore gives every slope.

    Parameters
    ----------
    g : callable
        Limit state, as for `form`.
    model : Model
        A ``scipy.stats`` distribution has no mean or std to move, nor has a `maximum_of` that
        leaves its family. Their slopes are None.
    **options
        Passed to `form`. The slopes are good to about 10⁻⁴; a smaller `tolerance` sharpens them.

    Returns
    -------
    Sensitivities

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

    def by_moment(direction: tuple[int, int], name: str) -> float:
        own = model.variables[name]
        dx_dz = _slope(lambda h: float(own.from_standard(z[name] + h)), 1e-4)

        def change(h: float) -> float:
            moved = _moved(own, direction[0] * h, direction[1] * h)
            pairs = [(p, rho) for p, rho in model.correlation.items() if name in p]
            shift = float(moved.from_standard(z[name]) - own.from_standard(z[name])) / dx_dz
            terms = (pair_term(p, rho, model.variables | {name: moved}) for p, rho in pairs)
            return sum(terms) - a[name] * shift

        positive = isinstance(own, Lognormal | Weibull | Gamma)
        return _slope(change, 1e-4 * (min(own.std, own.mean) if positive else own.std))

    def by_correlation(pair: tuple[str, str]) -> float:
        return _slope(lambda h: pair_term(pair, model.correlation[pair] + h, model.variables), 1e-5)

    def by_constant(name: str) -> float:
        return _constant_slope(g, model, name, result.u, steepness, vectorized) / steepness

    def each(kind: str, slope: Callable[[Any], float], keys: Iterable[Any]) -> dict:
        found = dict.fromkeys(keys)
        for key in found:
            try:
                found[key] = float(slope(key)) + 0.0
            except ModelError as error:
                notes.append(f"The {kind} {key} cannot be moved: {error}.")
        return found

    return Sensitivities(
        mean=each("mean of", partial(by_moment, (1, 0)), model.names),
        std=each("std of", partial(by_moment, (0, 1)), model.names),
        constant=each("constant", by_constant, model.constants),
        correlation=_ByPair(each("correlation", by_correlation, model.correlation)),
        form=result,
        notes=tuple(notes),
    )


def _slope(function: Callable[[float], float], h: float) -> float:
    return (function(h) - function(-h)) / (2 * h)


def _moved(variable: Variable, by_mean: float, by_std: float) -> Variable:
    """The variable of the same family whose moments are greater by these amounts."""
    mean, std, family = variable.mean + by_mean, variable.std + by_std, type(variable)
    if isinstance(variable, Normal | Lognormal | Gumbel | Weibull | Gamma):
        return type(variable)(mean=mean, std=std)
    if family is Uniform:
        return Uniform(lower=mean - math.sqrt(3) * std, upper=mean + math.sqrt(3) * std)
    if family is Exponential:
        if by_std:
            raise ModelError("an exponential's std is its mean")
        return Exponential(mean=mean)
    if isinstance(variable, GEV):
        if not math.isfinite(variable.std):
            raise ModelError("this GEV has no finite std")
        stretch = std / variable.std
        location = mean + stretch * (variable.location - variable.mean)
        return replace(variable, location=location, scale=stretch * variable.scale)
    raise ModelError(f"{variable!r} is not given by its mean and std")


def _constant_slope(
    g: Function, model: Model, name: str, u: Array, steepness: float, vectorized: bool
) -> float:
    """∂g/∂constant at `u`, by the shortest step that stands clear of rounding and noise."""
    G, value = LimitState(g, model, vectorized), model.constants[name]
    if name not in G.names:
        return 0.0

    def at(h: float) -> float:
        moved = Model({**model.variables, **model.constants, name: value + h})
        try:
            return float(LimitState(g, moved, vectorized)((model.cholesky @ u)[None])[0])
        except (TypeError, ValueError, LookupError) as error:  # a count or an index, perhaps
            raise ModelError(f"g fails or is undefined at {name} = {value + h:.9g}") from error

    with np.errstate(all="ignore"):
        here, noise = at(0), noise_near(G, u, coarse=True)
    clear = steepness * min(max(1e-7, (noise / steepness) ** (1 / 3)), 0.3)
    steps = np.geomspace(1e-6, 0.1, 11) * abs(value) if value else np.geomspace(1e-15, 1e9, 49)
    for h in steps.tolist():
        ahead, behind = at(h) - here, at(-h) - here
        if max(abs(ahead), abs(behind)) > clear:
            break
    if abs(ahead + behind) > 0.2 * abs(ahead - behind) + 30 * clear:
        raise ModelError("g has a kink or a jump in it")
    return (ahead - behind) / (2 * h)
