"""A mixture of normal densities in standard space, fitted to the failure regions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logsumexp, softmax

from relib._types import Array
from relib.methods.restarts import tangents


@dataclass(frozen=True, eq=False)
class Cloud:
    """One normal density. It has the deviations `stds` along the rows of `axes`, else `std`."""

    centre: Array
    std: float = 1.0
    axes: Array | None = None
    stds: Array | None = None

    def place(self, noise: Array) -> Array:
        u = self.centre + self.std * noise
        if self.axes is None or self.stds is None:
            return u
        return u + (noise @ self.axes.T * (self.stds - self.std)) @ self.axes

    def broadened(self) -> "Cloud":
        """The same, but as wide as a standard normal along its axes."""
        return self if self.stds is None else replace(self, stds=np.maximum(self.stds, 1))

    def log_density(self, u: Array) -> Array:
        """Up to the constant that all normal densities share."""
        z = u - self.centre
        log = -np.einsum("ij,ij->i", z, z) / (2 * self.std**2) - u.shape[1] * math.log(self.std)
        if self.axes is None or self.stds is None:
            return log
        narrowing = (z @ self.axes.T) ** 2 @ (self.stds**-2 - self.std**-2)
        return log - narrowing / 2 - np.log(self.stds / self.std).sum()

    def fitted(self, u: Array, weights: Array) -> "Cloud":
        """The cloud with the moments of the weighted points, as far as they stand out of noise."""
        weights = weights / weights.sum()
        count, n = 1 / (weights @ weights), u.shape[1]
        if count < 5:
            return self
        mean = weights @ u
        z, outward = (u - mean) * np.sqrt(weights)[:, None], _unit(self.centre)
        sideways = mean - (mean @ outward) * outward  # to be shrunk, by James and Stein's rule
        noise = max(1 - 3 / n, 0) * np.sum(z**2) / count
        centre = mean - sideways * min(noise / max(sideways @ sideways, 1e-12), 1)
        if count > 15 * n:
            variances, axes = np.linalg.eigh(z.T @ z)
            variances, axes = np.append(1, variances), axes.T
        else:
            outward = _unit(centre)
            across = tangents(outward)
            _, roots, turns = np.linalg.svd(z @ across.T, full_matrices=False)
            # Sampling alone spreads equal variances over this range (Marchenko and Pastur).
            typical = math.sqrt(roots @ roots / max(n - 1, 1))
            distinct = abs(roots - typical) > 1.2 * typical * math.sqrt(n * weights.max())
            rest = roots[~distinct] @ roots[~distinct] / max(n - 1 - distinct.sum(), 1)
            variances = np.array([rest or 1, np.sum((z @ outward) ** 2), *roots[distinct] ** 2])
            axes = np.vstack([outward, turns[distinct] @ across])
        # Too narrow a cloud costs far more than too wide a one.
        variances += 3 / (count + 3) * (np.clip(10 * variances, 1e-6, 1) - variances)
        stds = np.sqrt(variances) * (1 + 0.2 / n)
        return Cloud(centre, stds[0], axes, stds[1:])


@dataclass(frozen=True, eq=False)
class Mixture:
    """Clouds, and the share of the samples that each one gets."""

    clouds: Sequence[Cloud]
    shares: Array

    @classmethod
    def of(cls, clouds: Sequence[Cloud]) -> "Mixture":
        """The clouds in equal shares."""
        return cls(clouds, np.full(len(clouds), 1 / len(clouds)))

    def sample(self, size: int, rng: np.random.Generator, reach: float) -> tuple[Array, Array]:
        """Points, and ln of the weights that take them back to the standard normal density.

        Those with a coordinate beyond `reach` are left out, to spare g absurd values.
        """
        u = rng.standard_normal((len(self.clouds[0].centre), size)).T
        if np.ptp(self.shares):
            chosen = rng.choice(len(self.clouds), size, p=self.shares)
        else:
            chosen = rng.integers(len(self.clouds), size=size)
        for i, cloud in enumerate(self.clouds):
            u[chosen == i] = cloud.place(u[chosen == i])
        u = u[abs(u).max(axis=1) < reach]
        return u, -np.einsum("ij,ij->i", u, u) / 2 - logsumexp(self._log_parts(u), axis=0)

    def fitted(self, u: Array, log_weights: Array) -> "Mixture":
        """One expectation–maximisation step towards the weighted points."""
        parts = softmax(self._log_parts(u), axis=0) * softmax(log_weights)
        parts[parts < 1e-12] = 0
        kept = [(c, w) for c, w in zip(self.clouds, parts, strict=True) if w.sum() > 1e-5]
        shares = np.array([w.sum() for _, w in kept])
        return Mixture([c.fitted(u[w > 0], w[w > 0]) for c, w in kept], shares / shares.sum())

    def blended(self, other: "Mixture", share: float) -> "Mixture":
        """This mixture, with a `share` of the samples given to another."""
        shares = np.concatenate([(1 - share) * self.shares, share * other.shares])
        return Mixture([*self.clouds, *other.clouds], shares)

    def _log_parts(self, u: Array) -> Array:
        return np.log(self.shares)[:, None] + [cloud.log_density(u) for cloud in self.clouds]


def _unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector) if vector.any() else np.eye(len(vector))[0]
