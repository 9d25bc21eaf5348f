"""The gradient of a limit state in standard normal space."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.methods.limit_state import Function, LimitState, argument_names
from relib.probability.variable import Array

# Takes the point u and the value of g there.
Gradient = Callable[[Array, float], Array]


def choose_gradient(G: LimitState, gradient: str | Function, step: float) -> Gradient:
    if callable(gradient):
        return partial(_chain_rule, G, gradient, argument_names(gradient, G.model, "gradient"))
    if gradient not in ("forward", "central"):
        raise ModelError(f'gradient must be "forward", "central" or a function, not {gradient!r}')
    return partial(
        _forward if gradient == "forward" else _central, G, step * np.eye(G.model.dimension)
    )


def _forward(G: LimitState, steps: Array, u: Array, value: float) -> Array:
    return (G.tentative(u + steps) - value) / steps[0, 0]


def _central(G: LimitState, steps: Array, u: Array, value: float) -> Array:
    ahead, behind = np.split(G.tentative(np.vstack([u + steps, u - steps])), 2)
    return (ahead - behind) / (2 * steps[0, 0])


def _chain_rule(G: LimitState, gradient: Function, names: list[str], u: Array, _: float) -> Array:
    """Carry the caller's ∂g/∂x into standard space, through x = x(z) and z = L u."""
    model = G.model
    x = {name: float(value) for name, value in model.to_physical(u).items()} | model.constants
    slopes = gradient(**{name: x[name] for name in names})
    if not isinstance(slopes, Mapping):
        if np.shape(slopes) != (model.dimension,):
            raise ModelError(
                f"gradient must return a dict by name, or one slope for each of {model.names}"
            )
        slopes = dict(zip(model.names, slopes, strict=True))
    if unknown := [name for name in slopes if name not in x]:
        raise ModelError(f"gradient returned a slope for {unknown[0]!r}, which is not in the model")
    if missing := [name for name in G.names if name in model.variables and name not in slopes]:
        raise ModelError(f"gradient returned no slope for {missing[0]!r}")

    h = 1e-5  # dx/dz by a difference of the map, which costs no call of g
    dg_dz = [
        _checks.finite(f"the slope for {name}", slopes.get(name, 0))
        * (variable.from_standard(z + h) - variable.from_standard(z - h))
        / (2 * h)
        for (name, variable), z in zip(model.variables.items(), model.cholesky @ u, strict=True)
    ]
    return model.cholesky.T @ dg_dz
