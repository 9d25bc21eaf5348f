"""The caller's limit state, bound to a model: called by name, checked and counted."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods.arguments import Function, argument_names
from relib.probability import Model

_ONE_AT_A_TIME = (
    "Give axis=0 to np.mean, np.min, np.sum, np.linalg.norm and the like, or pass vectorized=False"
)


class OutOfCalls(ConvergenceError):
    """The next batch would take a limit state past its `limit`."""


def describe(point: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())


def at_point(g: Function, arguments: Mapping[str, Any]) -> Any:
    """One value of a g that takes floats, which raise or turn complex where numpy's give NaN."""
    try:
        value = g(**arguments)
    except ArithmeticError:
        return np.nan
    except ValueError as error:
        if "math domain" in str(error) or str(error).startswith("expected a"):
            return np.nan
        raise
    if not isinstance(value, float) and np.size(value) == 1:
        value = np.ravel(value)[0]
    return np.nan if isinstance(value, complex) else value


class LimitState:
    """Evaluates g at rows of points in standard normal space.

    `calls` counts the points, those of the checks included, and never passes `limit`.
    """

    def __init__(self, g: Function, model: Model, vectorized: bool) -> None:
        self.names = argument_names(g, model, "the limit state")
        self._g = g
        self._fixed = {self.names[n]: x for n, x in model.constants.items() if n in self.names}
        self._random = [pair for pair in self.names.items() if pair[0] in model.variables]
        self._pointwise = getattr(g, "pointwise", False) is True  # as `in_parallel` makes it
        self.vectorized = vectorized or self._pointwise
        self._unchecked = self.vectorized and not self._pointwise
        self._first_check = True
        self.model = model
        self.calls = 0
        self.limit = math.inf

    def __call__(self, u: Array) -> Array:
        """Values of g. A NaN is an error, since it is neither safe nor failed."""
        with np.errstate(all="ignore"):
            values = self.tentative(u)
        undefined = np.isnan(values)
        if undefined.any():
            raise self.undefined_at(u[undefined.argmax()])
        return values

    def undefined_at(self, u: Array) -> ModelError:
        return ModelError(
            f"the limit state is NaN (undefined) at {describe(self.model.to_physical(u))}; define "
            "it there, or choose distributions that cannot reach such values"
        )

    def tentative(self, u: Array) -> Array:
        """Values of g, with NaN where it is undefined, for a search that can back off."""
        values = self.unchecked(u)
        # Check the first batch, and the first that holds a failure: another mode may govern there.
        if self._unchecked and len(u) > 1 and self.calls + 40 <= self.limit:
            fails = bool((values <= 0).any())
            if fails or self._first_check:
                self._check_points_are_separate(u, values)
                self._unchecked, self._first_check = not fails, False
        return values

    def unchecked(self, u: Array) -> Array:
        """As `tentative`, for points too close together to show whether g mixes them."""
        if self.calls + len(u) > self.limit:
            raise OutOfCalls("the calls allowed for the limit state ran out")
        self.calls += len(u)
        x = self.model.to_physical(u)
        columns = {keyword: x[name] for name, keyword in self._random}
        if self.vectorized:
            return self._numbers(self._on_arrays(columns), len(u))
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        points = (self._fixed | dict(zip(columns, row, strict=True)) for row in rows)
        return self._numbers([at_point(self._g, point) for point in points], len(u))

    def _check_points_are_separate(self, u: Array, values: Array) -> None:
        """Refuse a g whose value at one point depends on the others in the batch."""
        a, b = values.argpartition([0, len(u) // 2])[[0, len(u) // 2]]  # the least and the median
        alone = [self.unchecked(u[i : i + 1])[0] for i in (a, b)]
        slack = 1e-3 * abs(alone[1] - alone[0]) + 1e-12 * abs(alone[0])  # for rounding
        if not max(abs(alone[0] - values[a]), abs(alone[1] - values[b])) > slack:
            return
        # Noise would do that too. So change only a point's neighbour, several times over.
        for i, j in ((a, b), (b, a)):
            tries = np.array([[self.unchecked(u[[i, k]])[0] for k in (i, j)] for _ in range(4)])
            if abs(tries[0, 0] - tries[0, 1]) > slack + 20 * np.ptp(tries, axis=0).max():
                raise ModelError(
                    "the limit state mixes the points of a batch: at "
                    f"{describe(self.model.to_physical(u[i]))} it gives {tries[0, 0]:.6g}, but "
                    f"{tries[0, 1]:.6g} beside another point. {_ONE_AT_A_TIME}"
                )

    def _on_arrays(self, columns: dict[str, Array]) -> Any:
        try:
            return self._g(**self._fixed, **columns)
        except (TypeError, ValueError) as error:
            if isinstance(error, ModelError) or self._pointwise:
                raise
            # Blame the arrays only if one and the same point runs as floats and not as arrays.
            as_floats = {name: float(x[0]) for name, x in columns.items()}
            as_arrays = {name: x[[0, 0]] for name, x in columns.items()}
            if self._runs(as_arrays) or not self._runs(as_floats):
                raise ModelError(f"the limit state raised {error!r}") from error
            raise ModelError(
                f"the limit state failed on arrays ({error}), but runs on floats. If it uses if, "
                "max or the math module, pass vectorized=False"
            ) from error

    def _runs(self, arguments: dict[str, Any]) -> bool:
        self.calls += np.size(next(iter(arguments.values())))
        try:
            at_point(self._g, self._fixed | arguments)
        except (TypeError, ValueError):
            return False
        return True

    def _numbers(self, returned: Any, points: int) -> Array:
        values = np.asarray(returned)
        if values.shape == (points,) and values.dtype == float:  # the usual case, tested first
            return values
        if values.dtype.kind not in "fiu":
            raise ModelError(
                "the limit state must return a real number, the margin that is zero or less at "
                f"failure, not {'None' if returned is None else values.dtype.name}"
            )
        if values.size != points or points not in (1, *values.shape):
            got = "one number" if values.size == 1 else f"shape {values.shape}"
            raise ModelError(
                f"the limit state must return one value per point, but gave {got} for a batch "
                f"of {points}{f'. {_ONE_AT_A_TIME}' if self.vectorized else ''}"
            )
        return values.astype(float, copy=False).reshape(points)
