"""The caller's limit state, bound to a model: called by name, checked and counted."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.probability import Model

Function = Callable[..., Any]


def argument_names(function: Function, model: Model, role: str) -> list[str]:
    """The names in the model that `function` asks for."""
    if not isinstance(model, Model):
        raise ModelError(f"model must be a relib.Model, not {type(model).__name__}")
    if not callable(function):
        raise ModelError(f"{role} must be a function of the variables, not {function!r}")
    known = [*model.variables, *model.constants]
    parameters = inspect.signature(function).parameters
    for name, p in parameters.items():
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            continue
        if name not in known and p.default is p.empty:
            raise ModelError(f"{role} asks for {name!r}, but the model has {', '.join(known)}")
        if p.kind is p.POSITIONAL_ONLY:
            raise ModelError(f"{role} must accept {name!r} by name")
    if any(p.kind is p.VAR_KEYWORD for p in parameters.values()):
        return known
    names = [name for name in known if name in parameters]
    if not any(name in model.variables for name in names):
        raise ModelError(f"{role} takes none of the random variables {', '.join(model.names)}")
    return names


def describe(point: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())


class LimitState:
    """Evaluates g at rows of points in standard normal space. `calls` counts the points."""

    def __init__(self, g: Function, model: Model, vectorized: bool) -> None:
        self.names = argument_names(g, model, "the limit state")
        self._g = g
        self._fixed = {n: value for n, value in model.constants.items() if n in self.names}
        self.vectorized = vectorized
        self.model = model
        self.calls = 0

    def __call__(self, u: Array) -> Array:
        """Values of g. A NaN is an error, since it is neither safe nor failed."""
        with np.errstate(all="ignore"):
            values = self.tentative(u)
        undefined = np.isnan(values)
        if undefined.any():
            point = describe(self.model.to_physical(u[undefined.argmax()]))
            raise ModelError(
                f"the limit state is NaN (undefined) at {point}; define it there, or choose "
                "distributions that cannot reach such values"
            )
        return values

    def tentative(self, u: Array) -> Array:
        """Values of g, with NaN where it is undefined, for a search that can back off."""
        return self.physical(self.model.to_physical(u), len(u))

    def physical(self, x: Mapping[str, Array], points: int) -> Array:
        """Values of g at points given in the variables' own units."""
        self.calls += points
        columns = {n: x[n] for n in self.names if n in x}
        if self.vectorized:
            values = self._on_arrays(columns)
        else:
            rows = zip(*(column.tolist() for column in columns.values()), strict=True)
            values = [self._on_floats(dict(zip(columns, row, strict=True))) for row in rows]
        return self._checked(values, points)

    def _on_arrays(self, columns: dict[str, Array]) -> Any:
        try:
            return self._g(**self._fixed, **columns)
        except (TypeError, ValueError) as error:
            if isinstance(error, ModelError):
                raise
            raise ModelError(
                f"the limit state failed on arrays ({error}). If it handles only floats, with "
                "if, max or the math module, pass vectorized=False"
            ) from error

    def _on_floats(self, point: dict[str, float]) -> Any:
        # Python's floats raise, or turn complex, where numpy's give NaN.
        try:
            value = self._g(**self._fixed, **point)
        except ArithmeticError:
            return np.nan
        except ValueError as error:
            if "math domain" in str(error) or str(error).startswith("expected a"):
                return np.nan
            raise
        return np.nan if isinstance(value, complex) else value

    def _checked(self, returned: Any, points: int) -> Array:
        values = np.asarray(returned)
        if values.dtype.kind not in "fiu":
            raise ModelError(
                "the limit state must return a real number, the margin that is zero or less at "
                f"failure, not {'None' if returned is None else values.dtype.name}"
            )
        if values.shape != (points,):
            got = "one number" if values.ndim == 0 else f"shape {values.shape}"
            hint = "; if it handles one point at a time, pass vectorized=False"
            raise ModelError(
                f"the limit state must return one value per point, but gave {got} for a batch "
                f"of {points}{hint if self.vectorized else ''}"
            )
        return values.astype(float, copy=False)
