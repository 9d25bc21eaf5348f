"""Carrying a swarm of points from the prior to the posterior, and on to failure."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from scipy.cluster.vq import kmeans2
from scipy.special import softmax

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods.mixture import Cloud, Mixture
from relib.methods.subset import Indices, Margin

POINTS = 2000
LEVELS = 40  # each keeps a tenth of the points


@dataclass
class Swarm:
    """Points that follow prior × likelihood^`power`, with each margin within its threshold.

    They only show importance sampling where to look, so they need not follow it exactly.
    """

    u: Array
    log_likelihood: Margin
    rng: np.random.Generator
    power: float = 0.0
    scatter: float = 1.0  # of the prior
    thresholds: dict[Margin, float] = field(default_factory=dict)

    def temper(self) -> None:
        """Raise the power to 1, in steps that each leave half of the points in effect."""
        for _ in range(5 * LEVELS):
            logs, step = self.log_likelihood(self.u), 1 - self.power
            while np.sum(softmax(step * logs) ** 2) > 2 / len(logs):
                step /= 1.5
            self.power += step
            self.regrow(self.rng.choice(len(logs), POINTS, p=softmax(step * logs)))
            if self.power > 1 - 1e-9:
                return
        raise ConvergenceError("the likelihood keeps growing: check its sign and its units")

    def descend(self, margin: Margin) -> bool:
        """Go level by level, as subset simulation does, to margin ≤ 0. Say if that was reached."""
        for _ in range(LEVELS):
            values = margin(self.u)
            threshold = np.sort(values)[POINTS // 10]
            if threshold == values.max() > 0:  # a plateau: follow the few points below it
                if values.min() == threshold:
                    return False
                threshold = values[values < threshold].max()
            self.thresholds[margin] = max(threshold, 0)
            self.regrow(np.resize(np.flatnonzero(values <= max(threshold, 0)), POINTS))
            if threshold <= 0:
                return True
        return False

    def look_wide(self, margin: Margin) -> "Swarm | None":
        """A new swarm at margin ≤ 0, found under a wider prior, from which no scaling can hide."""
        wide = replace(self, thresholds=dict(self.thresholds))
        for wide.scatter in (1.5, 2.2, 3):
            wide.regrow()
        if not len(seeds := np.flatnonzero(margin(wide.u) <= 0)):
            return None
        wide.thresholds[margin] = 0
        wide.u = wide.u[np.resize(seeds, POINTS)]
        for wide.scatter in (2, 1.4, 1, 1):
            wide.regrow()
        return wide

    def mixture(self) -> Mixture:
        """A cloud for each cluster, to follow a curved ridge, and wider ones to cap weights."""
        u = np.unique(self.u, axis=0)
        count = min(max(len(u) // (40 * u.shape[1]), 2), 12, len(u))
        with warnings.catch_warnings(action="ignore"):  # of an empty cluster, which is left out
            labels = kmeans2(u, self.rng.permutation(u)[:count], 5, minit="matrix")[1]
        parts = [u[labels == label] for label in np.unique(labels)]
        fit = Mixture([*map(_cloud, parts)], np.array([len(part) / len(u) for part in parts]))
        fit = fit.blended(Mixture.of([whole := _cloud(u)]), 0.25)
        wide = [c if c.stds is None else replace(c, stds=2.5 * c.stds) for c in fit.clouds]
        guard = Mixture(wide, fit.shares).blended(Mixture.of([whole.broadened()]), 0.15)
        return fit.blended(guard, 0.4 if u.shape[1] < 10 else 0.15)

    def regrow(self, seeds: Indices | None = None) -> None:
        """Start from these points, or from all, and part the copies by Metropolis moves."""
        self.u = self.u.copy() if seeds is None else self.u[seeds]
        logs, mixture = self.log_likelihood(self.u), self.mixture()

        def jump(u: Array) -> tuple[Array, Array]:  # anywhere in the fitted mixture
            trial, log_weights = mixture.sample(len(u), self.rng, math.inf)
            return trial, log_weights - _log_weights(mixture, u)

        prior = Cloud(np.zeros(self.u.shape[1]), self.scatter)
        for _ in range(1 + min(self.u.shape[1] // 8, 5)):
            own = partial(self._shake, _cloud(self.u))
            for propose in (partial(self._shake, prior), own, self._slide, jump, own):
                self._move(propose, logs)

    def _shake(self, cloud: Cloud, u: Array) -> tuple[Array, Array]:
        """The move of subset simulation, about any cloud, and with spreads of many sizes."""
        spread, alone = 10 ** self.rng.uniform(-0.8, 0, (len(u), 1)), Mixture.of([cloud])
        noise = cloud.place(self.rng.standard_normal(u.shape)) - cloud.centre
        trial = cloud.centre + np.sqrt(1 - spread**2) * (u - cloud.centre) + spread * noise
        return trial, _log_weights(alone, trial) - _log_weights(alone, u)

    def _slide(self, u: Array) -> tuple[Array, Array]:
        """A step parallel to the line between two other points, which suits a thin ridge."""
        line = u[self.rng.permutation(len(u))] - u[self.rng.permutation(len(u))]
        trial = u + 10 ** self.rng.uniform(-1.5, 0.3, (len(u), 1)) * line
        return trial, np.sum(u**2 - trial**2, axis=1) / 2

    def _move(self, propose: Callable[[Array], tuple[Array, Array]], logs: Array) -> None:
        trial, log_odds = propose(self.u)
        new = self.log_likelihood(trial)
        log_odds += self.power * (new - logs) + self.rng.exponential(size=len(new))
        log_odds += (1 - self.scatter**-2) * np.sum(trial**2 - self.u**2, axis=1) / 2
        moved = np.flatnonzero((log_odds > 0) & np.isfinite(new))
        for margin, threshold in self.thresholds.items():
            if len(moved):
                moved = moved[margin(trial[moved]) <= threshold]
        self.u[moved], logs[moved] = trial[moved], new[moved]


def _cloud(u: Array) -> Cloud:
    return Cloud(u.mean(axis=0)).fitted(u, np.ones(len(u)))


def _log_weights(mixture: Mixture, u: Array) -> Array:
    """The logarithm of the standard normal density over the mixture's."""
    parts = [cloud.log_density(u) for cloud in mixture.clouds]
    return -np.sum(u**2, axis=1) / 2 - np.logaddexp.reduce(np.log(mixture.shares)[:, None] + parts)
