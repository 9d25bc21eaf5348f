"""A Gaussian mixture in standard normal space: the density that importance sampling draws from.

Every density here leaves out the constant factor that all normal densities share.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import logsumexp

from relib._types import Array


def log_standard_normal(u: Array) -> Array:
    """ln φ(u) = −‖u‖²/2 for each row of u."""
    return -np.einsum("ij,ij->i", u, u) / 2


@dataclass(frozen=True, eq=False)
class Gaussian:
    """One component. It has the deviations `stds` along the rows of `axes`, and `std` across."""

    centre: Array
    std: float = 1.0
    axes: Array = field(default_factory=lambda: np.empty((0, 0)))
    stds: Array = field(default_factory=lambda: np.empty(0))

    def transform(self, z: Array) -> Array:
        """Turn rows of standard normal numbers into samples of this component."""
        u = self.centre + self.std * z
        if not len(self.axes):
            return u
        return u + (z @ self.axes.T * (self.stds - self.std)) @ self.axes

    def log_density(self, u: Array) -> Array:
        z = u - self.centre
        log = log_standard_normal(z) / self.std**2 - u.shape[1] * math.log(self.std)
        if not len(self.axes):
            return log
        narrowing = (z @ self.axes.T) ** 2 @ (self.stds**-2 - self.std**-2)
        return log - narrowing / 2 - np.log(self.stds / self.std).sum()

    def broadened(self) -> "Gaussian":
        """The same, but at least as wide as a standard normal along its axes."""
        return replace(self, stds=np.maximum(self.stds, 1))


@dataclass(frozen=True, eq=False)
class Mixture:
    """Gaussian components, and the share of the samples that each one gets.

    Samples with a coordinate beyond `reach` are left out, to spare g absurd values.
    """

    components: Sequence[Gaussian]
    shares: Array
    reach: float = math.inf

    @classmethod
    def of(cls, components: Sequence[Gaussian]) -> "Mixture":
        """The components in equal shares."""
        return cls(components, np.full(len(components), 1 / len(components)))

    def blended(self, other: "Mixture", share: float) -> "Mixture":
        """This mixture, with a `share` of the samples given to another."""
        shares = np.concatenate([(1 - share) * self.shares, share * other.shares])
        return Mixture([*self.components, *other.components], shares)

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """Rows of samples: `size` of them, less any that are out of reach."""
        u = rng.standard_normal((len(self.components[0].centre), size)).T
        if np.ptp(self.shares):
            chosen = rng.choice(len(self.components), size, p=self.shares)
        else:
            chosen = rng.integers(len(self.components), size=size)
        for i, component in enumerate(self.components):
            u[chosen == i] = component.transform(u[chosen == i])
        return u[abs(u).max(axis=1) < self.reach]

    def log_parts(self, u: Array) -> Array:
        """ln(share × density) of each component (a row) at each point (a column)."""
        return np.log(self.shares)[:, None] + [each.log_density(u) for each in self.components]

    def log_density(self, u: Array) -> Array:
        return logsumexp(self.log_parts(u), axis=0)

    def log_weights(self, u: Array) -> Array:
        """ln of the weights that take samples of the mixture back to the standard normal."""
        return log_standard_normal(u) - self.log_density(u)
