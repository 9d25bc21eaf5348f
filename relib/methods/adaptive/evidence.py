"""What was seen of a structure, bound to a model: checked, counted and turned into weights."""

import math

import numpy as np
from numpy.typing import NDArray

from relib._types import Array
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods.adaptive.particles import LEVELS, PARENTS, PARTICLES, Particles
from relib.probability import Model

FIRST_SAMPLES = 10 * PARTICLES  # they find a likelihood that is above zero on 1 % of the prior
SCATTERS = (1.5, 2, 3, 4, 6, 8)  # for one that is not; the last reaches beyond any real value
UNDERFLOW = -730  # ln of a float so small that it has only six figures left
USE_LOGS = "If it only underflows, being very sharp or a long product, pass log_likelihood"


class Evidence:
    """The `survived` and the `likelihood`, or `log_likelihood`, of `update`."""

    def __init__(
        self,
        model: Model,
        vectorized: bool,
        survived: Function | None,
        likelihood: Function | None,
        log_likelihood: Function | None,
    ) -> None:
        def bind(function: Function | None, role: str) -> LimitState | None:
            return None if function is None else LimitState(function, model, vectorized, role)

        if likelihood is not None and log_likelihood is not None:
            raise ModelError("give likelihood or log_likelihood, not both")
        self.model = model
        self.h = bind(survived, "survived")
        self.L = bind(likelihood, "likelihood") or bind(log_likelihood, "log_likelihood")
        self._is_plain = likelihood is not None  # and not its logarithm
        self.functions = [function for function in (self.h, self.L) if function]
        if not self.functions:
            raise ModelError("give survived, likelihood or both; with no evidence, use analyse")

    def posterior(self, rng: np.random.Generator) -> Particles:
        """Particles that follow the posterior, found from wider scatters if the prior has none."""
        u = rng.standard_normal((FIRST_SAMPLES, self.model.dimension))
        for function in self.functions:
            function(u[:PARTICLES])  # refuses one that is often undefined
        found = u[np.isfinite(self.log_likelihood(u))]
        for scatter in SCATTERS:
            if len(found) < PARENTS:
                u = scatter * rng.standard_normal(u.shape)
                found = np.vstack([found, u[np.isfinite(self.log_likelihood(u))]])
        if not len(found):
            raise ModelError(
                "the evidence is impossible under the model: the likelihood is zero at every point "
                f"tried, far into the tails. Check its units. {USE_LOGS}"
            )
        particles = Particles(found, self.log_likelihood, rng)
        particles.move(np.arange(len(found)))
        if self.L:
            particles.temper()
        if self.h and not particles.descend(self.shortfall):
            raise ModelError(
                f"the evidence is impossible under the model, or rarer than about 1e-{LEVELS}: "
                f"survived never rose above {self.h(particles.u).max():.6g}. Check its sign and "
                "its units, and return a margin that shows how near survival is"
            )
        if self._is_plain and self.log_likelihood(particles.u).min() < UNDERFLOW:
            raise ModelError(f"the evidence is all but impossible under the model. {USE_LOGS}")
        return particles

    def log_likelihood(self, u: Array) -> Array:
        """At each point; NaN where it is undefined."""
        if not self.L:
            return np.zeros(len(u))
        values = self.L.tentative(u)
        bad = (values == math.inf) | (values < 0) if self._is_plain else values == math.inf
        if bad.any():
            raise ModelError(
                f"{self.L.role} is {values[bad][0]:g} at {self.L.describe(u[bad][0])}, but a "
                "likelihood must be finite and not negative. Pass a logarithm as log_likelihood"
            )
        return np.log(values) if self._is_plain else values

    def shortfall(self, u: Array) -> Array:
        """Zero or less where the structure would have survived; h = 0 is not survival."""
        h = self._survival_margin(u)
        return np.where(h == 0, np.finfo(float).tiny, np.nan_to_num(-h, nan=math.inf))

    def weigh(self, u: Array, log_weights: Array) -> tuple[Array, Array, NDArray[np.bool_]]:
        """The points not ruled out, ln of their weights, and where the evidence is undefined."""
        logs, h = self.log_likelihood(u), self._survival_margin(u)
        undefined = np.isnan(logs) | np.isnan(h)
        # An undefined point gets the most weight that it could have, to see if it could matter.
        log_weights = log_weights + np.nan_to_num(logs, nan=np.nanmax(logs), neginf=-math.inf)
        ruled_out = (h <= 0) | ~(log_weights > -math.inf)
        return u[~ruled_out], log_weights[~ruled_out], undefined[~ruled_out]

    def _survival_margin(self, u: Array) -> Array:
        return self.h.tentative(u) if self.h else np.ones(len(u))
