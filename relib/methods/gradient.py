"""The gradient of a limit state in standard normal space, by steps that suit its noise."""

import itertools
import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.methods.limit_state import Function, LimitState, argument_names


@lru_cache(8)
def oblique(dimension: int) -> Array:
    """Eight directions that favour no axis. They are always the same, so FORM is repeatable."""
    return np.random.default_rng(0).standard_normal((8, dimension))


@lru_cache(8)
def _stencil(n: int, central: bool) -> Array:
    """The point itself, a step along each axis, perhaps one back, and last an oblique one."""
    return np.vstack([np.zeros(n), np.eye(n), *[-np.eye(n)] * central, 3 * oblique(n)[0]])


class Lineariser:
    """Gives g and its gradient at a point. `noise` is the scatter of g, once any has been seen."""

    def __init__(self, G: LimitState, gradient: str | Function, step: float) -> None:
        if callable(gradient):
            self._keywords = argument_names(gradient, G.model, "gradient")
        elif gradient not in ("forward", "central"):
            raise ModelError(
                f'gradient must be "forward", "central" or a function, not {gradient!r}'
            )
        self.G, self.noise, self._shortest = G, 0.0, math.inf
        self._used = [name in G.names for name in G.model.variables]
        self._use(gradient, step)

    def _use(self, gradient: str | Function, step: float) -> None:
        self.gradient, self.step = gradient, step
        self._offsets = step * _stencil(self.G.model.dimension, gradient == "central")

    def __call__(self, u: Array) -> tuple[float, Array]:
        if callable(self.gradient):
            return self._chain_rule(self.gradient, u)
        # The point and its neighbours go to g in one batch, which halves the overhead of calling.
        return self._differences(self.G.unchecked(u + self._offsets[:-1]))

    def first(self, u: Array) -> tuple[float, Array]:
        """The same, with one more point to test the slopes. If they are in doubt, seek noise."""
        if callable(self.gradient):
            return self(u)
        values = self.G.unchecked(u + self._offsets)
        value, slope = self._differences(values[:-1])
        miss = abs(values[-1] - value - self._offsets[-1].dot(slope)) / self.step
        doubt = miss > 1e-3 * math.hypot(*slope.tolist()) or self.flat(slope)
        return self(u) if doubt and self.adapt(u, slope) else (value, slope)

    def flat(self, slope: Array) -> bool:
        """Whether a variable that g takes has no slope at all, as happens when g is rounded."""
        return 0 in itertools.compress(slope.tolist(), self._used)

    def adapt(self, u: Array, slope: Array) -> bool:
        """Measure the noise near `u`. If it spoils the differences, lengthen them and say so."""
        noise = noise_near(self.G, u, coarse=self.flat(slope))
        if noise <= 2 * self.noise:
            return False
        ahead, behind = np.split(
            self.G.tentative(u + 0.3 * np.vstack([np.eye(len(u)), -np.eye(len(u))])), 2
        )
        blur = noise / max(math.hypot(*np.nan_to_num(ahead - behind)) / 0.6, noise)
        if blur < 1e-10:
            return False
        self.noise = noise
        if not callable(self.gradient):  # the error of a central difference is blur/h + O(h²)
            self._use("central", max(self.step, min(3 * blur ** (1 / 3), 0.5)))
            self._shortest = max(self.step / 10, 50 * blur)
        return True

    def shorten(self) -> bool:
        """Take a third of the step, if the noise allows: a long one blurs a sharp bend."""
        if self.step / 3 < self._shortest:
            return False
        self._use(self.gradient, self.step / 3)
        return True

    def _differences(self, values: Array) -> tuple[float, Array]:
        if self.gradient == "central":
            ahead, behind = np.split(values[1:], 2)
            slope = (ahead - behind) / (2 * self.step)
        else:
            slope = (values[1:] - values[0]) / self.step
        return float(values[0]), slope

    def _chain_rule(self, gradient: Function, u: Array) -> tuple[float, Array]:
        """Carry the caller's ∂g/∂x into standard space, through x = x(z) and z = L u."""
        model, value = self.G.model, float(self.G.unchecked(u[None])[0])
        if not np.isfinite(value):
            return value, np.full(len(u), np.nan)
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

        h = 1e-5  # dx/dz by a difference of the map, which costs no call of g
        dg_dz = [
            float(slopes.get(name, 0)) * (v.from_standard(z + h) - v.from_standard(z - h)) / (2 * h)
            for (name, v), z in zip(model.variables.items(), model.cholesky @ u, strict=True)
        ]
        return value, model.cholesky.T @ dg_dz


def noise_near(G: LimitState, u: Array, *, coarse: bool) -> float:
    """The scatter of g. Rounding that is `coarse` shows only over a longer way."""
    noise = _noise(G, u, 0.02 * oblique(len(u))[1])
    return _noise(G, u, 0.1 * oblique(len(u))[2]) if coarse and not noise else noise


def _noise(G: LimitState, u: Array, stride: Array) -> float:
    """The standard deviation of g about a smooth curve, from fourth differences along a line."""
    t = np.arange(15) + 0.3 * np.sin(np.arange(15) ** 2)  # uneven, or rounding might keep in step
    values = G.tentative(u + t[:, None] * stride)
    windows = np.arange(11)[:, None] + np.arange(5)
    weights = 1 / (t[windows, None] - t[windows][:, None] + np.eye(5)).prod(axis=2)
    rest = (weights * values[windows]).sum(axis=1) / np.linalg.norm(weights, axis=1)
    # What a smooth g leaves keeps its sign, and a kink or a jump is too local to move the median.
    noise = 1.5 * float(np.median(abs(rest)))
    ragged = np.count_nonzero(rest[1:] * rest[:-1] < 0) >= 4
    return noise if ragged and noise > 1e-11 * np.ptp(values) + 1e-14 * abs(values).max() else 0.0
