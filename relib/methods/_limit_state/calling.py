"""The caller's limit state, bound to a model: called by name, checked and counted."""

import math
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods._limit_state.arguments import Function, argument_names
from relib.probability import Model

LIMIT_STATE = "the limit state"
ONE_AT_A_TIME = (
    "Give axis=0 to np.mean, np.min, np.sum, np.linalg.norm and the like, or pass vectorized=False"
)
DOMAIN_ERRORS = ("math domain", "expected a")  # how math.sqrt(-1) begins, before and from 3.14

# The check that g keeps the points of a batch apart.
CHECK_CALLS = 40  # a little more than it can spend
CHECK_REPEATS = 4  # enough to see whether g is noisy
MIXING = 1e-3  # a smaller change, as a share of the spread of g, moves no result
ROUNDING = 1e-12  # relative; numpy may add up a batch in another order than one point
NOISE_MARGIN = 20  # a change of this many times the range of the repeats is not noise

# While this is set, `in_parallel` tells it of each point that a worker finishes.
ON_FINISH: ContextVar[Callable[[int, Any], None] | None] = ContextVar("on_finish", default=None)


class OutOfCalls(ConvergenceError):
    """The next batch would take a limit state past its `limit`."""


class Refused(ModelError):
    """g raised an error while it was being explored. That error is the cause of this one."""


# How a search that is only exploring may end: it does not arrive, g refuses a point, or huge values
# of g overflow. If g is at fault where it matters, the method's main run will show that.
SEARCH_FAILURES = (ConvergenceError, ModelError, ArithmeticError, np.linalg.LinAlgError)


def describe(point: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {float(value):.6g}" for name, value in point.items())


def at_point(g: Function, arguments: Mapping[str, Any]) -> Any:
    """One value of a g that takes floats, which raise or turn complex where numpy's give NaN."""
    try:
        value = g(**arguments)
    except ArithmeticError:
        return np.nan
    except ValueError as error:
        if str(error).startswith(DOMAIN_ERRORS):
            return np.nan
        raise
    if np.ma.is_masked(value):
        return np.nan
    if not isinstance(value, float) and np.size(value) == 1:
        value = np.ravel(value)[0]
    return np.nan if isinstance(value, complex) else value


class LimitState:
    """G(u) = g(x(u)): evaluates g at rows of points in standard normal space.

    `calls` counts the points, those of the checks included, and never passes `limit`. Messages
    call the function by its `role`. One that is not a limit state may also return booleans.
    """

    def __init__(
        self, g: Function, model: Model, vectorized: bool, role: str = LIMIT_STATE
    ) -> None:
        self.names = argument_names(g, model, role)
        self.model, self.role = model, role
        self.calls = 0
        self.limit = math.inf
        self._g = g
        self._fixed = {self.names[n]: x for n, x in model.constants.items() if n in self.names}
        self._random = {n: keyword for n, keyword in self.names.items() if n in model.variables}
        self._pointwise = getattr(g, "pointwise", False) is True  # as `in_parallel` makes it
        self.vectorized = vectorized or self._pointwise
        self._may_mix = self.vectorized and not self._pointwise
        self._checked_once = False
        self.is_explored = False

    def __call__(self, u: Array) -> Array:
        """Values of g. A NaN is an error, since it is neither safe nor failed."""
        with np.errstate(all="ignore"):
            values = self.tentative(u)
        undefined = np.isnan(values)
        if undefined.any():
            raise self.undefined_at(u[undefined.argmax()])
        return values

    def tentative(self, u: Array) -> Array:
        """Values of g, with NaN where it is undefined, for a search that can back off."""
        values = self.unchecked(u)
        # Check the first batch, and the first that holds a failure: another mode may govern there.
        if self._may_mix and len(u) > 1 and self.calls + CHECK_CALLS <= self.limit:
            fails = bool((values <= 0).any())
            if fails or not self._checked_once:
                self._check_points_are_separate(u, values)
                self._may_mix = not fails
                self._checked_once = True
        return values

    def reporting(self, u: Array, finished: Callable[[int, float], None]) -> Array:
        """As `tentative`, and `finished` is given each row's number and value once it is known."""
        if self._pointwise:
            token = ON_FINISH.set(lambda i, value: finished(i, self._numbers([value], 1)[0]))
            try:
                return self.unchecked(u)
            finally:
                ON_FINISH.reset(token)
        values = np.empty(len(u))
        for i in range(len(u)):
            values[i] = self.unchecked(u[i : i + 1])[0]
            finished(i, values[i])
        return values

    def unchecked(self, u: Array) -> Array:
        """As `tentative`, for points too close together to show whether g mixes them."""
        if self.calls + len(u) > self.limit:
            raise OutOfCalls(f"the calls allowed for {self.role} ran out")
        self.calls += len(u)
        x = self.model.to_physical(u)
        columns = {keyword: x[name] for name, keyword in self._random.items()}
        try:
            returned = self._on_arrays(columns) if self.vectorized else self._on_floats(columns)
        except Exception as error:  # whatever the caller's own code raises
            if self.is_explored:
                raise Refused(f"{self.role} raised {error!r}") from error
            raise
        return self._numbers(returned, len(u))

    def describe(self, u: Array) -> str:
        """The point in physical units, for a message."""
        return describe(self.model.to_physical(u))

    def undefined_at(self, u: Array) -> ModelError:
        return ModelError(
            f"{self.role} is NaN (undefined) at {self.describe(u)}; define it there, or choose "
            "distributions that cannot reach such values"
        )

    def _check_points_are_separate(self, u: Array, values: Array) -> None:
        """Refuse a g whose value at one point depends on the others in the batch."""
        a, b = values.argpartition([0, len(u) // 2])[[0, len(u) // 2]]  # the least and the median
        alone = [self.unchecked(u[i : i + 1])[0] for i in (a, b)]
        slack = MIXING * abs(alone[1] - alone[0]) + ROUNDING * abs(alone[0])
        if not max(abs(alone[0] - values[a]), abs(alone[1] - values[b])) > slack:
            return
        # Noise would do that too. So change only a point's neighbour, several times over.
        for i, j in ((a, b), (b, a)):
            pairs = (u[[i, i]], u[[i, j]])
            tries = np.array(
                [[self.unchecked(pair)[0] for pair in pairs] for _ in range(CHECK_REPEATS)]
            )
            beside_itself, beside_other = tries[0]
            noise = np.ptp(tries, axis=0).max()
            if abs(beside_itself - beside_other) > slack + NOISE_MARGIN * noise:
                raise ModelError(
                    f"{self.role} mixes the points of a batch: at {self.describe(u[i])} it gives "
                    f"{beside_itself:.6g}, but {beside_other:.6g} beside another point. "
                    f"{ONE_AT_A_TIME}"
                )

    def _on_floats(self, columns: dict[str, Array]) -> list[Any]:
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        points = (self._fixed | dict(zip(columns, row, strict=True)) for row in rows)
        return [at_point(self._g, point) for point in points]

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
                raise ModelError(f"{self.role} raised {error!r}") from error
            raise ModelError(
                f"{self.role} failed on arrays ({error}), but runs on floats. If it uses if, "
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
        """What g returned, as one float for each point."""
        if np.ma.is_masked(returned):  # what lies under a mask is not a value of g
            returned = np.where(returned.mask, np.nan, returned.data)
        values = np.asarray(returned)
        if values.shape == (points,) and values.dtype == float:  # the usual case, tested first
            return values
        is_margin = self.role == LIMIT_STATE
        if values.dtype.kind not in ("fiu" if is_margin else "fiub"):  # float, integer, boolean
            meaning = ", the margin that is zero or less at failure" if is_margin else ""
            got = "None" if returned is None else values.dtype.name
            raise ModelError(f"{self.role} must return a real number{meaning}, not {got}")
        if values.size != points or points not in (1, *values.shape):
            got = "one number" if values.size == 1 else f"shape {values.shape}"
            advice = f". {ONE_AT_A_TIME}" if self.vectorized else ""
            raise ModelError(
                f"{self.role} must return one value per point, but gave {got} for a batch "
                f"of {points}{advice}"
            )
        return values.astype(float, copy=False).reshape(points)


@contextmanager
def exploring(*functions: LimitState) -> Iterator[None]:
    """Within this, any error of a function's own becomes `Refused`, so that a search can turn back.

    A solver may fairly refuse values that the structure will never meet.
    """
    before = [function.is_explored for function in functions]
    for function in functions:
        function.is_explored = True
    try:
        yield
    finally:
        for function, was_explored in zip(functions, before, strict=True):
            function.is_explored = was_explored
