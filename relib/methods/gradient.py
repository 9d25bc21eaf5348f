"""The gradient of a limit state in standard normal space."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.methods.limit_state import Function, LimitState, argument_names

# Gives g and its gradient at a point u.
Linearise = Callable[[Array], tuple[float, Array]]


def lineariser(G: LimitState, gradient: str | Function, step: float) -> Linearise:
    """The point and its neighbours go to g in one batch, which halves the overhead of calling."""
    if callable(gradient):
        return partial(_chain_rule, G, gradient, argument_names(gradient, G.model, "gradient"))
    if gradient not in ("forward", "central"):
        raise ModelError(f'gradient must be "forward", "central" or a function, not {gradient!r}')
    n = G.model.dimension
    offsets = step * np.eye(n + 1, n, k=-1)  # the point itself, then a step along each axis
    if gradient == "central":
        offsets = np.vstack([offsets, -offsets[1:]])

    def differences(u: Array) -> tuple[float, Array]:
        values = G.tentative(u + offsets)
        if gradient == "central":
            return float(values[0]), (values[1 : n + 1] - values[n + 1 :]) / (2 * step)
        return float(values[0]), (values[1:] - values[0]) / step

    return differences


def _chain_rule(
    G: LimitState, gradient: Function, names: list[str], u: Array
) -> tuple[float, Array]:
    """Carry the caller's ∂g/∂x into standard space, through x = x(z) and z = L u."""
    model, value = G.model, float(G.tentative(u[None])[0])
    if not np.isfinite(value):
        return value, np.full(len(u), np.nan)
    x = {name: float(own) for name, own in model.to_physical(u).items()} | model.constants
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
        float(slopes.get(name, 0))
        * (variable.from_standard(z + h) - variable.from_standard(z - h))
        / (2 * h)
        for (name, variable), z in zip(model.variables.items(), model.cholesky @ u, strict=True)
    ]
    return value, model.cholesky.T @ dg_dz
