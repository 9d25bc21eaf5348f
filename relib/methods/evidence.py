"""What was seen of a structure, bound to a model: checked, counted and turned into weights."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relib._types import Array
from relib.errors import ModelError
from relib.methods.limit_state import Function, LimitState, describe
from relib.methods.swarm import LEVELS, POINTS, Swarm
from relib.probability import Model

_USE_LOGS = "If it only underflows, being very sharp or a long product, pass log_likelihood"


class Observed(LimitState):
    """A function of the evidence. It may return booleans, and its errors bear its own name."""

    def __init__(self, role: str, function: Function, model: Model, vectorized: bool) -> None:
        self.role = role
        with self._named():
            super().__init__(function, model, vectorized)

    def __call__(self, u: Array) -> Array:
        with self._named():
            return super().__call__(u)

    def tentative(self, u: Array) -> Array:
        with self._named():
            return super().tentative(u)

    def _numbers(self, returned: Any, points: int) -> Array:
        values = np.asarray(returned)
        return super()._numbers(1.0 * values if values.dtype == bool else returned, points)

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            text = str(error).replace(", the margin that is zero or less at failure", "")
            error.args = (text.replace("the limit state", self.role),)
            raise


class Evidence:
    """The `survived` and the `likelihood`, or `log_likelihood`, of `update`."""

    def __init__(self, model: Model, vectorized: bool, *given: Function | None) -> None:
        roles = ("survived", "likelihood", "log_likelihood")
        self.h, plain, logarithm = bound = [
            None if function is None else Observed(role, function, model, vectorized)
            for role, function in zip(roles, given, strict=True)
        ]
        self.model, self.L = model, plain or logarithm
        self.functions = [function for function in bound if function]
        if not self.functions:
            raise ModelError("give survived, likelihood or both; with no evidence, use analyse")
        if plain and logarithm:
            raise ModelError("give likelihood or log_likelihood, not both")

    def posterior(self, rng: np.random.Generator) -> Swarm:
        """Points that follow the posterior, found from wider scatters if the prior shows none."""
        u = rng.standard_normal((10 * POINTS, self.model.dimension))
        for function in self.functions:
            function(u[:POINTS])  # refuses one that is often undefined
        found = u[np.isfinite(self.log_likelihood(u))]
        for scatter in (1.5, 2, 3, 4, 6, 8):
            if len(found) < POINTS // 10:
                u = scatter * rng.standard_normal(u.shape)
                found = np.vstack([found, u[np.isfinite(self.log_likelihood(u))]])
        if not len(found):
            raise ModelError(
                "the evidence is impossible under the model: the likelihood is zero at every point "
                f"tried, far into the tails. Check its units. {_USE_LOGS}"
            )
        swarm = Swarm(found, self.log_likelihood, rng)
        swarm.regrow(np.resize(np.arange(len(found)), POINTS))
        if self.L:
            swarm.temper()
        if self.h and not swarm.descend(self.shortfall):
            raise ModelError(
                f"the evidence is impossible under the model, or rarer than about 1e-{LEVELS}: "
                f"survived never rose above {self.h(swarm.u).max():.6g}. Check its sign and its "
                "units, and return a margin that shows how near survival is"
            )
        if self.L and self.L.role == "likelihood" and self.log_likelihood(swarm.u).min() < -730:
            raise ModelError(f"the evidence is all but impossible under the model. {_USE_LOGS}")
        return swarm

    def log_likelihood(self, u: Array) -> Array:
        """At each point; NaN where it is undefined."""
        if not self.L:
            return np.zeros(len(u))
        values = self.L.tentative(u)
        logs = np.log(values) if self.L.role == "likelihood" else values
        if (bad := ~np.isnan(values) & ~(logs < math.inf)).any():
            raise ModelError(
                f"{self.L.role} is {values[bad][0]:g} at "
                f"{describe(self.model.to_physical(u[bad][0]))}, but a likelihood must be finite "
                "and not negative. Pass a logarithm as log_likelihood"
            )
        return logs

    def shortfall(self, u: Array) -> Array:
        """Zero or less where the structure would have survived; h = 0 is not survival."""
        h = self.h.tentative(u) if self.h else np.ones(len(u))
        return np.where(h == 0, np.finfo(float).tiny, np.nan_to_num(-h, nan=math.inf))

    def weigh(self, u: Array, log_weights: Array) -> tuple[Array, Array, NDArray[np.bool_]]:
        """The points not ruled out, ln of their weights, and where the evidence is undefined."""
        logs, h = self.log_likelihood(u), self.h.tentative(u) if self.h else np.ones(len(u))
        undefined = np.isnan(logs) | np.isnan(h)
        log_weights = log_weights + np.nan_to_num(logs, nan=np.nanmax(logs), neginf=-math.inf)
        kept = ~(h <= 0) & (log_weights > -math.inf)
        return u[kept], log_weights[kept], undefined[kept]
