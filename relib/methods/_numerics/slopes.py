"""Small changes to a model's parameters, and their effect on g, for the sensitivities."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._limit_state.noise import noise_near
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

# A constant has no scatter to set its scale, so ever longer steps are tried until g responds.
RELATIVE_STEPS = np.geomspace(1e-6, 0.1, 11)
STEPS_FROM_ZERO = np.geomspace(1e-15, 1e9, 49)  # any unit that an engineer might use
# It responds when the surface has moved so many standard deviations: more if g is noisy.
LEAST_SHIFT, MOST_SHIFT = 1e-7, 0.3
# The two one-sided slopes of a smooth g differ by less than a share of their sum, plus the noise.
KINK_SHARE, KINK_NOISE = 0.2, 30


def central_slope(function: Callable[[float], float], h: float) -> float:
    """The slope of `function` at zero."""
    return (function(h) - function(-h)) / (2 * h)


def with_moments_moved(variable: Variable, by_mean: float, by_std: float) -> Variable:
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


def slope_by_constant(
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
    clear = steepness * min(max(LEAST_SHIFT, (noise / steepness) ** (1 / 3)), MOST_SHIFT)
    steps = RELATIVE_STEPS * abs(value) if value else STEPS_FROM_ZERO
    for h in steps.tolist():
        ahead, behind = at(h) - here, at(-h) - here
        if max(abs(ahead), abs(behind)) > clear:
            break
    if abs(ahead + behind) > KINK_SHARE * abs(ahead - behind) + KINK_NOISE * clear:
        raise ModelError("g has a kink or a jump in it")
    return (ahead - behind) / (2 * h)
