"""Kriging: a guess at g between the points where it is known, with the error of that guess.

g is taken for one draw of a Gaussian process: a plane in the physical variables, plus a wave whose
values are alike at points that are near each other in standard space, plus a small ripple
that can follow a kink, plus noise. Chapter 17 derives the mean and the variance.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve, cholesky, solve_triangular
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from relib._types import Array
from relib.probability import Model

# The settings are fitted as logarithms: a length for each variable, and then the other four.
# A normal prior on each keeps a few points from giving an absurd fit. Each line gives the usual
# value, the prior's scatter in ln, the least value and the most.
LENGTH = (3, 1.0, 0.1, 1e3)  # in standard deviations; the usual one grows as √n, as distances do
RIPPLE = (1e-5, 4.0, 1e-10, 10)  # the variance of a rough ripple, over that of the wave
PLANE = (0.1, 2.0, 1e-4, 1e3)  # likewise, for the plane's slopes
NOISE = (1e-9, 3.0, 1e-10, 0.1)  # likewise; the least keeps the matrix invertible
KNEE = (1, 1.5, 1e-3, 1e3)  # over the usual |g|
FIT_STEPS = 15  # of the optimiser; few, since the next fit goes on from this one
RECENT = 9  # points; the forecasts of these last ones test the stated error
LEAST_ROUGHNESS = 0.2  # a few lucky neighbours must not make the error vanish
ON_STEPS, WHOLE = 6, 1e-4  # so many values, so near to whole steps apart, are no accident
MOST_STEPS = 30  # between the two that are nearest to each other
FARTHEST = 30  # spreads from the median; the plane is not trusted further into a heavy tail


class Settings(NamedTuple):
    """The shape of the process, as described above."""

    lengths: Array
    ripple: float
    plane: float
    noise: float
    knee: float


@dataclass(frozen=True, eq=False)
class Kriging:
    """A Gaussian process through the rows of `u`, for y = asinh(g/knee).

    y has the sign of g and is straight near zero, but tames the huge values of far-off points.
    """

    model: Model
    u: Array
    x: Array  # the same points, as `_plane_terms` gives them
    settings: Settings
    knee: float  # in the units of g
    factor: Array  # L, where the points' correlation matrix is R = L Lᵀ
    weights: Array  # R⁻¹ y
    step: float  # to which g is rounded near zero; 0 if it is not
    variance: float  # σ², which turns a correlation into a covariance
    surprises: Array  # each y's squared miss when guessed from the others, over that expected

    @property
    def noise(self) -> float:
        """The variance of the part of y that no smooth function explains."""
        rounding = (self.step / self.knee) ** 2 / 12  # the variance of a uniform error
        return max(self.variance * self.settings.noise, rounding)

    def mean(self, u: Array) -> Array:
        """μ = rᵀ R⁻¹ y, where r holds a new point's correlations with the known ones."""
        # The plane's large terms are summed first, or their rounding would spoil FORM's gradient.
        slopes = self.settings.plane * self.weights @ self.x
        return _wave(u, self.u, self.settings) @ self.weights + _plane_terms(self.model, u) @ slopes

    def predict(self, u: Array) -> tuple[Array, Array]:
        """The mean at each row of u, and the deviation s, from s² = σ² (r₀ − rᵀ R⁻¹ r)."""
        x = _plane_terms(self.model, u)
        r = _correlation(u, x, self.u, self.x, self.settings)
        own = 1 + self.settings.ripple + self.settings.plane * np.sum(x**2, axis=1)
        explained = np.sum(solve_triangular(self.factor, r.T, lower=True) ** 2, axis=0)
        left = np.maximum(own - explained, NOISE[2])  # rounding could make it negative
        return r @ self.weights, self._sigma(u) * np.sqrt(left)

    def covariance(self, u: Array) -> Array:
        """The covariance of the errors at the rows of u."""
        x, sigma = _plane_terms(self.model, u), self._sigma(u)
        r = _correlation(u, x, self.u, self.x, self.settings)
        explained = solve_triangular(self.factor, r.T, lower=True)
        left = _correlation(u, x, u, x, self.settings) - explained.T @ explained
        return np.outer(sigma, sigma) * left

    def _sigma(self, u: Array) -> Array:
        """σ, raised where the neighbours were hard to guess, as at a kink, and lowered if easy."""
        lengths = self.settings.lengths
        nearness = 1 / (cdist(u / lengths, self.u / lengths, "sqeuclidean") + NOISE[2]) ** 2
        roughness = LEAST_ROUGHNESS + nearness @ self.surprises / nearness.sum(axis=1)
        return np.sqrt(self.variance * roughness)


def fit_kriging(model: Model, u: Array, g: Array, last: Kriging | None = None) -> Kriging:
    """The Kriging whose settings make the values g at the rows of u likeliest."""
    n, x = model.dimension, _plane_terms(model, u)
    priors = np.array([LENGTH] * n + [RIPPLE, PLANE, NOISE, KNEE])
    priors[:n, 0] *= math.sqrt(n)
    centre, scatter, bounds = np.log(priors[:, 0]), priors[:, 1], np.log(priors[:, 2:])
    usual = usual_size(g, n)

    def objective(logs: Array) -> tuple[float, Array]:
        misfit, slopes = _misfit(_from_logs(logs), u, x, g / usual)
        z = (logs - centre) / scatter
        return misfit + z @ z / 2, slopes + z / scatter

    # Go on from the last fit, but start afresh too, since the misfit has several valleys.
    starts = [centre, np.log(np.hstack(last.settings))] if last else [centre]
    options = {"maxfun": FIT_STEPS}
    fits = [minimize(objective, s, jac=True, bounds=bounds, options=options) for s in starts]
    settings = _from_logs(min(fits, key=lambda fit: fit.fun).x)
    knee = usual * settings.knee
    y = np.arcsinh(g / knee)
    factor, inverse, weights = _solved(u, x, y, settings)

    # Each entry of L⁻¹y is the miss in forecasting one value from those before it, and their mean
    # square is σ². If the latest forecasts were worse than that, believe those.
    misses = solve_triangular(factor, y, lower=True) ** 2
    variance = float(max(misses.mean(), misses[-RECENT:].mean()))
    surprises = weights**2 / inverse.diagonal() / misses.mean()
    step = _rounding_step(g)
    return Kriging(model, u, x, settings, knee, factor, weights, step, variance, surprises)


def usual_size(g: Array, dimension: int) -> float:
    """A typical |g|. It is taken from the first points, as the later ones crowd near g = 0."""
    return float(np.median(abs(g[g != 0][: dimension + RECENT])))


def _from_logs(logs: Array) -> Settings:
    *lengths, ripple, plane, noise, knee = np.exp(logs).tolist()
    return Settings(np.array(lengths), ripple, plane, noise, knee)


def _rounding_step(g: Array) -> float:
    """The step to which g is rounded, if its values nearest to zero lie whole steps apart."""
    values = np.unique(g)
    gaps = np.diff(np.sort(values[abs(values).argsort()[:ON_STEPS]]))
    for step in gaps.min() / np.arange(1, MOST_STEPS):
        if abs(gaps / step - (gaps / step).round()).max() <= WHOLE:
            return float(step)
    return 0.0


def _plane_terms(model: Model, u: Array) -> Array:
    """For each point, 1 and then each physical variable, in spreads from its median."""
    terms = [np.ones(len(u))]
    for variable, x in zip(model.variables.values(), model.to_physical(u).values(), strict=True):
        low, median, high = variable.from_standard(np.array([-1.0, 0.0, 1.0]))
        terms.append(2 * (x - median) / (high - low or 1))
    return np.clip(np.transpose(terms), -FARTHEST, FARTHEST)


def _wave(u: Array, other_u: Array, settings: Settings) -> Array:
    """Matérn's 5/2 correlation of each pair of points, and his 1/2 for the ripple."""
    d = math.sqrt(5) * cdist(u / settings.lengths, other_u / settings.lengths)
    return (1 + d + d * d / 3 + settings.ripple) * np.exp(-d)


def _correlation(u: Array, x: Array, other_u: Array, other_x: Array, settings: Settings) -> Array:
    return _wave(u, other_u, settings) + settings.plane * x @ other_x.T


def _solved(u: Array, x: Array, y: Array, settings: Settings) -> tuple[Array, Array, Array]:
    """L, R⁻¹ and R⁻¹ y."""
    R = _correlation(u, x, u, x, settings) + settings.noise * np.eye(len(u))
    R += np.diag(R.diagonal() * len(u) * np.finfo(float).eps)  # outweighs the rounding of R
    factor = cholesky(R, lower=True)
    return factor, cho_solve((factor, True), np.eye(len(u))), cho_solve((factor, True), y)


def _misfit(settings: Settings, u: Array, x: Array, g: Array) -> tuple[float, Array]:
    """−ln of the likelihood of g, with σ² at its best, and its slope along each ln setting."""
    lengths, ripple, plane, noise, knee = settings
    y = np.arcsinh(g / knee)
    factor, inverse, weights = _solved(u, x, y, settings)
    variance = y @ weights / len(y)
    stretch = np.hypot(knee, g)  # dg/dy, which turns a density of y into one of g
    misfit = len(y) / 2 * math.log(variance) + np.log(factor.diagonal() * stretch).sum()

    # A change dR in the correlations changes the misfit by Σ W dR, summed over all the entries.
    W = (inverse - np.outer(weights, weights) / variance) / 2
    scaled = math.sqrt(5) * u / lengths
    d = cdist(scaled, scaled)
    # dR/d(ln length) is that axis's part of d², times the factor of W in the next line.
    falls = W * np.exp(-d) * ((1 + d) / 3 + ripple / np.where(d > 0, d, np.inf))
    by_lengths = 2 * (falls.sum(axis=1) @ scaled**2 - np.sum(scaled * (falls @ scaled), axis=0))
    by_ripple = ripple * np.sum(W * np.exp(-d))
    by_plane = plane * np.sum(W * (x @ x.T))
    by_knee = np.sum((knee / stretch) ** 2) - weights @ (g / stretch) / variance
    return misfit, np.array([*by_lengths, by_ripple, by_plane, noise * W.trace(), by_knee])
