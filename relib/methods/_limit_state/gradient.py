"""The gradient of a limit state in standard normal space, by steps that suit its noise."""

import itertools
import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function, argument_names
from relib.methods._limit_state.calling import LimitState
from relib.methods._limit_state.noise import noise_near
from relib.methods._numerics.vectors import length, oblique

# Lengths are in standard deviations, and so is "blur": the noise of g over its slope.
USUAL_STEP = 1e-6  # of a forward difference: `form`'s default, clear of a float's rounding
SLOPE_ERROR = 1e-3  # a smooth g predicts an oblique step far better than this share of its slope
ROUGH_STEP = 0.3  # for a rough slope that noise cannot spoil
LEAST_BLUR = 1e-10  # less spoils the usual step of 1e-6 by under 0.01 %
LONGEST_STEP = 0.5  # a longer difference says little of the slope at the point
CLEAR_OF_BLUR = 50  # a step of this many blurs still gives the slope to 2 %
MAP_STEP = 1e-5  # for dx/dz; near the cube root of the float's precision, as central steps need


class Linearisation(NamedTuple):
    """G and its gradient at the point u."""

    u: Array
    g: float
    gradient: Array


@lru_cache(8)
def _stencil(n: int, central: bool) -> Array:
    """The point itself, a step along each axis, perhaps one back, and last an oblique one."""
    along_axes = [np.eye(n), -np.eye(n)] if central else [np.eye(n)]
    return np.vstack([np.zeros(n), *along_axes, 3 * oblique(n)[0]])


class Lineariser:
    """Gives G and its gradient at a point. `noise` is the scatter of g, once any has been seen."""

    def __init__(self, G: LimitState, gradient: str | Function, step: float) -> None:
        if callable(gradient):
            self._keywords = argument_names(gradient, G.model, "gradient")
        elif gradient not in ("forward", "central"):
            raise ModelError(
                f'gradient must be "forward", "central" or a function, not {gradient!r}'
            )
        self.G = G
        self.noise = 0.0
        self._shortest = math.inf  # until noise has lengthened the step, it is never shortened
        self._used = [name in G.names for name in G.model.variables]
        self._use(gradient, step)

    def _use(self, gradient: str | Function, step: float) -> None:
        self.gradient, self.step = gradient, step
        self._offsets = step * _stencil(self.G.model.dimension, gradient == "central")

    def __call__(self, u: Array) -> Linearisation:
        if callable(self.gradient):
            return self._chain_rule(self.gradient, u)
        # The point and its neighbours go to g in one batch, which halves the overhead of calling.
        return self._differences(u, self.G.unchecked(u + self._offsets[:-1]))

    def tested(self, u: Array) -> Linearisation:
        """The same, with one more point to test the slopes. If they are in doubt, seek noise."""
        if callable(self.gradient):
            return self(u)
        values = self.G.unchecked(u + self._offsets)
        here = self._differences(u, values[:-1])
        in_doubt = self._misses(here.gradient, values[-1] - here.g, SLOPE_ERROR)
        if in_doubt and self.adapt(u, here.gradient):
            return self(u)
        return here

    def in_doubt(self, u: Array, g: float, slope: Array) -> bool:
        """The same test of known slopes, but strict enough to show the faintest harmful noise."""
        change = self.G.unchecked(u + self._offsets[-1:])[0] - g
        return self._misses(slope, change, LEAST_BLUR / USUAL_STEP / 2)

    def start(self, u: Array) -> Linearisation:
        """As `tested`, for the start of a search, where g must have a value."""
        here = self.tested(u)
        if not math.isfinite(here.g):
            raise ModelError(f"the limit state is NaN or infinite at {self.G.describe(u)}")
        return here

    def adapt(self, u: Array, slope: Array) -> bool:
        """Measure the noise near `u`. If it spoils the differences, lengthen them and say so."""
        noise = noise_near(self.G, u, coarse=self._flat(slope))
        if noise <= 2 * self.noise:  # no more than is allowed for already
            return False
        moves = ROUGH_STEP * np.vstack([np.eye(len(u)), -np.eye(len(u))])
        ahead, behind = np.split(self.G.tentative(u + moves), 2)
        rough_slope = length(np.nan_to_num(ahead - behind)) / (2 * ROUGH_STEP)
        blur = noise / max(rough_slope, noise)
        if blur < LEAST_BLUR:
            return False
        self.noise = noise
        if not callable(self.gradient):
            # The error of a central difference is blur/h + O(h²), which is least near h = ∛blur.
            self._use("central", max(self.step, min(3 * blur ** (1 / 3), LONGEST_STEP)))
            self._shortest = max(self.step / 10, CLEAR_OF_BLUR * blur)  # two shortenings at most
        return True

    def shorten(self) -> bool:
        """Take a third of the step, if the noise allows: a long one smooths over a sharp bend."""
        if self.step / 3 < self._shortest:
            return False
        self._use(self.gradient, self.step / 3)
        return True

    def _misses(self, slope: Array, change: float, share: float) -> bool:
        """Whether the slopes are flat, or fail to forecast the change over the oblique step."""
        miss = abs(change - self._offsets[-1].dot(slope)) / self.step
        return miss > share * length(slope) or self._flat(slope)

    def _flat(self, slope: Array) -> bool:
        """Whether a variable that g takes has no slope at all, as happens when g is rounded."""
        return 0 in itertools.compress(slope.tolist(), self._used)

    def _differences(self, u: Array, values: Array) -> Linearisation:
        if self.gradient == "central":
            ahead, behind = np.split(values[1:], 2)
            slope = (ahead - behind) / (2 * self.step)
        else:
            slope = (values[1:] - values[0]) / self.step
        return Linearisation(u, float(values[0]), slope)

    def _chain_rule(self, gradient: Function, u: Array) -> Linearisation:
        """Carry the caller's ∂g/∂x into standard space, through x = x(z) and z = L u."""
        model, value = self.G.model, float(self.G.unchecked(u[None])[0])
        if not np.isfinite(value):
            return Linearisation(u, value, np.full(len(u), np.nan))
        x = {name: float(own) for name, own in model.to_physical(u).items()} | model.constants
        slopes = gradient(**{keyword: x[name] for name, keyword in self._keywords.items()})
        if not isinstance(slopes, Mapping):
            if np.shape(slopes) != (model.dimension,):
                raise ModelError(
                    f"gradient must return a dict by name, or one slope for each of {model.names}"
                )
            slopes = dict(zip(model.names, slopes, strict=True))
        if unknown := [name for name in slopes if name not in x]:
            raise ModelError(f"gradient gave a slope for {unknown[0]!r}, which is not in the model")
        if missing := [n for n in self.G.names if n in model.variables and n not in slopes]:
            raise ModelError(f"gradient returned no slope for {missing[0]!r}")

        dg_dz = []
        for (name, variable), z in zip(model.variables.items(), model.cholesky @ u, strict=True):
            # dx/dz is a difference of the map, which costs no call of g.
            dx = variable.from_standard(z + MAP_STEP) - variable.from_standard(z - MAP_STEP)
            dg_dz.append(float(slopes.get(name, 0)) * dx / (2 * MAP_STEP))
        return Linearisation(u, value, model.cholesky.T @ dg_dz)
