"""How often a site shakes, how likely a structure is to fail when it does, and the yearly risk."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from relib import _checks
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn

_SAME = 1e-6  # relative; numbers closer than this differ only by rounding
_AT_STAKE = 0.01  # of the rate; a smaller doubt would hardly show in its second figure
_COARSE = 0.2  # of the rate; about the most that levels a factor of two apart can lose
_STEPS = 100  # of Newton's method, which seldom needs ten
_WIDEST = 10  # a dispersion some ten times any structure's: the counts hardly rise at all
_FAR = 1e100  # standard deviations; as good as infinity, and its square is still a float


class Hazard:
    """The yearly `rates` at which a site's shaking exceeds the `intensities` (chapter 16).

    The rows may come in any order, and may repeat. The curve is straight between them on
    logarithmic axes, and its first and last segments are extended beyond them. A table may end
    in zero rates: the last segment then runs on to the first of those, and drops to zero there.
    """

    def __init__(self, intensities: ArrayLike, rates: ArrayLike) -> None:
        s, h = _columns(intensities, rates=rates)
        order = np.argsort(s)
        s, h = s[order], h[order]
        new = np.r_[True, s[1:] > s[:-1] * (1 + _SAME)]
        if (clash := ~new[1:] & ~np.isclose(h[1:], h[:-1], rtol=_SAME, atol=0)).any():
            raise ModelError(f"the intensity {s[1:][clash][0]:g} is given two different rates")
        s, h = s[new], h[new]
        if (rises := h[1:] > h[:-1] * (1 + _SAME)).any():
            raise ModelError(
                f"rates of exceedance cannot rise with intensity, as they do at "
                f"{s[1:][rises][0]:g}; if these are return periods, give their reciprocals"
            )
        if h[h > 0].min(initial=np.inf) >= h[0]:
            raise ModelError("a hazard curve needs two intensities with different, positive rates")
        self.intensities, self.rates = s[h > 0], h[h > 0]
        self._end = s[h == 0].min(initial=np.inf)

    def __repr__(self) -> str:
        first, last = self.intensities[[0, -1]]
        return f"<Hazard of {len(self.rates)} levels, from {first:g} to {last:g}>"

    def rate(self, intensity: ArrayLike) -> Array:
        """The yearly rate at which each `intensity` is exceeded."""
        s = _numbers("intensity", intensity)
        i = np.searchsorted(self.intensities[1:-1], s)  # its segment
        with np.errstate(divide="ignore"):  # the curve is infinite at zero
            on_line = self.rates[i] * (s / self.intensities[i]) ** -self._slopes()[i]
        return on_line * (s < self._end)

    def _slopes(self) -> Array:
        return -np.diff(np.log(self.rates)) / np.diff(np.log(self.intensities))


@dataclass(frozen=True, kw_only=True)
class Fragility:
    """A lognormal capacity: its `median` intensity, and the standard deviation of its logarithm."""

    median: float
    dispersion: float

    def __post_init__(self) -> None:
        _checks.positive_fields(self)
        if self.dispersion > _WIDEST:
            raise ModelError(f"a dispersion of {self.dispersion:g} is too wide; is it in per cent?")

    def probability(self, intensity: ArrayLike) -> Array:
        """The chance of failure at each `intensity`, in the median's unit (chapter 16)."""
        with np.errstate(divide="ignore"):  # ln 0 = −∞ gives the right answer
            return ndtr(np.log(_numbers("intensity", intensity) / self.median) / self.dispersion)


def fit_fragility(intensities: ArrayLike, trials: ArrayLike, failures: ArrayLike) -> Fragility:
    """The `Fragility` of greatest likelihood, for so many `failures` in `trials` (chapter 16).

    `trials` may be one number for all the levels, which may repeat and come in any order.
    Counts that fix no rising curve, such as those with no overlap, raise `ModelError`.
    It warns if the median lies outside the levels, where the counts hardly fix it.

    References
    ----------
    Dahal, Burton and Onyambu (2022), Structural Safety 96, 102185, as coded in pyFragility.
    """
    s, n, f = _columns(intensities, trials=trials, failures=failures)
    if (n % 1).any() or (f % 1).any() or (f > n).any():
        raise ModelError("counts must be whole numbers, with no more failures than trials")
    if not f.any() or (f == n).all():
        cause = "every trial failed; add weaker" if f.any() else "no trial failed; add stronger"
        raise ModelError(f"{cause} shaking")
    centre = np.average(np.log(s), weights=n)
    x = np.log(s) - centre
    no_rise = ModelError("the share that fails must rise with intensity, over two levels or more")
    if np.average(x, weights=f) < _SAME:
        raise no_rise
    if s[f < n].max() <= s[f > 0].min() * (1 + _SAME):
        raise ModelError(
            f"the counts have no overlap: none failed below {s[f > 0].min():g}, and all did above "
            f"{s[f < n].max():g}, so the dispersion cannot be found; add levels near there"
        )
    # Newton's method for the line z = a + b x, where ℓ = Σ f ln Φ(z) + (n − f) ln Φ(−z).
    basis, line = np.array([np.ones_like(x), x]), np.zeros(2)
    for _ in range(_STEPS):
        z = line @ basis
        # The slopes of ln Φ(z) and −ln Φ(−z) are φ(z)/Φ(z) and φ(z)/Φ(−z).
        up, down = np.exp(-(z**2) / 2 - log_ndtr([z, -z])) / np.sqrt(2 * np.pi)
        slope = f * up - (n - f) * down  # dℓ/dz
        weight = f * up * (up + z) + (n - f) * down * (down - z)  # −d²ℓ/dz²
        step = np.linalg.solve(basis * weight @ basis.T, basis @ slope)
        line += step
        if (abs(step @ basis) < _SAME * (1 + abs(z))).all():
            a, b = line
            if b < 1 / _WIDEST:
                raise no_rise
            if not s[n > 0].min() <= (median := float(np.exp(centre - a / b))) <= s[n > 0].max():
                warn(f"the median, {median:.3g}, is outside the levels tried; add levels nearer it")
            return Fragility(median=median, dispersion=float(1 / b))
    raise ConvergenceError(f"the fragility had not settled after {_STEPS} steps")


def annual_rate(hazard: Hazard, curve: Fragility) -> float:
    """Failures a year: the mean of the hazard curve over the structure's capacity (chapter 16).

    Shaking of every intensity is counted, on the curve that `Hazard` describes, with its ends
    extended. Each segment is integrated exactly, so any table of a power law gives the exact rate.
    It warns if over 1 % of the rate comes from shaking below the first level, or if the curve's
    unknown shape above the last positive rate could change the answer by over 1 %. It also warns
    if the rows are so far apart, for the bend that they show, that the rate may be 20 % too low.

    References
    ----------
    Baker, Bradley and Stafford (2021), Seismic Hazard and Risk Analysis: chapter 9's code.

    Examples
    --------
    >>> hazard = Hazard([0.04, 0.4, 4], [2, 2e-3, 2e-6])
    >>> print(f"{annual_rate(hazard, Fragility(median=1.2, dispersion=0.5)):.4e}")
    2.2816e-04
    """
    if not (isinstance(hazard, Hazard) and isinstance(curve, Fragility)):
        raise ModelError("annual_rate takes a Hazard and then a Fragility")
    s, h, sigma = hazard.intensities, hazard.rates, curve.dispersion
    segment = np.r_[0, 0 : len(s) - 1, len(s) - 2]  # the first and the last serve twice
    k = hazard._slopes()[segment]
    # Each piece is H(median) exp(k²σ²/2) [Φ(u₂ + kσ) − Φ(u₁ + kσ)], with H on its own line.
    log_whole = np.log(h[segment]) - k * np.log(curve.median / s[segment]) + (k * sigma) ** 2 / 2
    with np.errstate(divide="ignore", over="ignore"):
        u = (np.log(np.r_[0, s, hazard._end] / curve.median) / sigma).clip(-_FAR, _FAR)
        pieces = np.exp(log_whole + _log_between(u[:-1] + k * sigma, u[1:] + k * sigma))
    total = float(pieces.sum())
    if not np.isfinite(total):
        raise ModelError(f"the hazard table is too steep to extend below {s[0]:g}; add levels")
    # On average a chord lies (curvature × width²)/12 below a parabola.
    x = np.log(s)
    bend = np.gradient(k[1:-1], (x[1:] + x[:-1]) / 2) if len(s) > 2 else 0
    if pieces[1:-1] @ (bend * np.diff(x) ** 2 / 12) > _COARSE * total:
        warn("the hazard table is too coarse for its bend, so this rate may be far too low")
    weaker = pieces[0] - h[0] * ndtr(u[1])
    if weaker > _AT_STAKE * total:
        warn(
            f"the hazard table starts too late, at {s[0]:g}: {weaker / total:.1%} of this rate "
            "comes from weaker shaking, found by extending the first segment; add lower levels"
        )
    # At best the shaking never passes the last level, and at worst it always passes it by far.
    least, doubt = pieces[:-1].sum(), h[-1] * (ndtr(-u[-2]) - ndtr(-u[-1]))
    if doubt > _AT_STAKE * total:
        share = (pieces[-1] + h[-1] * ndtr(u[-2])) / total if total else 1
        warn(
            f"the hazard table stops too soon, at {s[-1]:g}: {share:.1%} of this rate comes from "
            "stronger shaking, found by extending the last segment. Other tails would give "
            f"{least:.3g} to {least + doubt:.3g}; add higher levels"
        )
    return total


def _log_between(lower: Array, upper: Array) -> Array:
    """ln[Φ(upper) − Φ(lower)], worked in the lower tail, where Φ keeps its figures."""
    small, large = log_ndtr(np.where(lower > 0, [-upper, -lower], [lower, upper]))
    return large + np.log(-np.expm1(small - large))


def _numbers(name: str, given: ArrayLike) -> Array:
    try:
        values: Array = np.ma.filled(np.ma.asarray(given, dtype=float), np.nan)
    except (TypeError, ValueError) as error:
        raise ModelError(f"{name} must hold only numbers") from error
    if (bad := ~np.isfinite(values) | (values < 0)).any():
        raise ModelError(f"{name} must be finite and not negative, but holds {values[bad][0]:g}")
    return values


def _columns(intensities: ArrayLike, **others: ArrayLike) -> list[Array]:
    """The columns of a table, all of one length. Only `trials` may be a single number."""
    columns = [s := _numbers("intensities", intensities)]
    if s.ndim != 1 or not s.size or not s.all():
        raise ModelError("intensities must be a list of positive numbers")
    for name, given in others.items():
        values = _numbers(name, given)
        if values.shape != s.shape and (name != "trials" or values.ndim):
            raise ModelError(f"{name} must be a list with one number for each of the intensities")
        columns.append(np.broadcast_to(values, s.shape))
    return columns
