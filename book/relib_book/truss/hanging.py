"""Ties that share a known load: two side by side, or three with the middle one along the load."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relib._types import Array

__all__ = ["Ties"]

REACH = 9  # standard deviations; a strength beyond it has a probability of 1e-19
NODES, WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Ties:
    """Each tie's force under a unit load, its self-stress, and its normal strength."""

    shares: Array
    n: Array
    mean: Array
    std: Array
    residual: float = 1.0

    def overloaded(self, load: float) -> Array:
        """The probability that each tie is weaker than its elastic force."""
        return np.asarray(ndtr((load * self.shares - self.mean) / self.std))

    def _after(self, load: float, i: int, strengths: ArrayLike) -> Array:
        shed = self.residual * np.maximum(strengths, 0) - load * self.shares[i]
        return np.asarray(load * self.shares + np.outer(shed, self.n / self.n[i]))

    def starts(self, load: float, i: int, width: float = 0.4, stop: float = 1 / 20) -> float:
        """J for tie `i` by strips, unrounded. With `stop` = 0 no strip is left out."""
        others = np.arange(len(self.n)) != i
        steep = (self.std * abs(self.n[i] / self.n))[others].min()
        step = width * min(self.std[i], steep / 0.4)
        top = load * self.shares[i]
        count = max(math.ceil((top - self.mean[i] + REACH * self.std[i]) / step), 1)
        edges = top - step * np.arange(count + 1)
        z = (edges - self.mean[i]) / self.std[i]
        chances = np.where(z[1:] > 0, np.diff(ndtr(-z)), -np.diff(ndtr(z)))
        follows = ndtr((self._after(load, i, edges[1:] + step / 2) - self.mean) / self.std)
        partners = self.n * self.n[i] < 0 if self.residual == 1 else others
        terms = chances * (1 - np.prod(1 - follows[:, partners], axis=1))
        small = np.flatnonzero(terms < stop * np.maximum.accumulate(terms))
        return float(terms[: small[0] + 1 if small.size else None].sum())

    def by_strips(self, load: float, width: float = 0.4, stop: float = 1 / 20) -> float:
        """The probability of collapse by steps 2 to 4 of Algorithm 11.1, unrounded."""
        holds = 1 - self.overloaded(load)
        twice = (1 - holds[self.n > 0].prod()) * (1 - holds[self.n < 0].prod())
        return float(sum(self.starts(load, i, width, stop) for i in range(len(self.n))) - twice)

    def exact(self, load: float) -> float:
        """The same with nothing counted twice, from the tie that fails first as the load grows."""
        total = 0.0
        for i, (mean, std) in enumerate(zip(self.mean, self.std, strict=True)):
            low, top = mean - REACH * std, min(load * self.shares[i], mean + REACH * std)
            if top <= low:
                continue
            half = (top - low) / 400  # of each of 200 panels
            r = (low + half * np.add.outer(np.arange(1, 400, 2), NODES)).ravel()
            before = np.outer(r, self.shares / self.shares[i])
            worst = np.maximum(before, self._after(load, i, r))
            was_first, stands = (
                np.delete(ndtr((self.mean - x) / self.std), i, 1).prod(1) for x in (before, worst)
            )
            density = np.exp(-(((r - mean) / std) ** 2) / 2) / (std * math.sqrt(2 * math.pi))
            total += half * np.tile(WEIGHTS, 200) @ (density * (was_first - stands))
        return float(total)

    def narrow_strips_agree(self, load: float) -> bool:
        """Whether very narrow strips give the exact answer, but for the sum's known overcount.

        The strips' error goes as the square of their width, so at a fortieth of the usual width
        it is under 0.1 % even if it was 100 %. A collapse is overcounted only if two ties of one
        group are overloaded.
        """
        p, exact = self.overloaded(load), self.exact(load)
        pairs = np.triu(np.outer(p, p) * (np.outer(self.n, self.n) > 0), 1).sum()
        return bool(0.999 * exact < self.by_strips(load, 0.01, 0) < 1.001 * exact + pairs)
