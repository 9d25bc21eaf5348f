"""SORM: FORM corrected for the curvature of the limit surface."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr, ndtr, ndtri_exp

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, warn
from relib.methods.first_order import FormResult, Iterate, form
from relib.methods.gradient import noise_near
from relib.methods.limit_state import Function, LimitState
from relib.methods.restarts import tangents
from relib.probability import Model


@dataclass(frozen=True, repr=False, eq=False)
class SormResult(Report):
    """What `sorm` found.

    Attributes
    ----------
    beta : float
        Generalised reliability index, −Φ⁻¹(pf).
    pf : float
        Second-order failure probability.
    curvatures : ndarray
        Principal curvatures at the design point; positive ones shrink the failure region.
    form : FormResult
        The first-order result that was corrected.
    calls : int
        Number of points at which g was evaluated, FORM's included.
    """

    beta: float
    pf: float
    curvatures: Array
    form: FormResult
    calls: int

    def _tables(self) -> Iterable[Table]:
        row = (f"{self.beta:.4f}", f"{self.pf:.4g}", f"{self.form.beta:.4f}", str(self.calls))
        yield Table(("beta", "pf", "beta by FORM", "calls"), [row], "SORM")


def sorm(
    g: Function,
    model: Model,
    *,
    curvature_step: float = 1e-2,
    vectorized: bool = True,
    **options: Any,
) -> SormResult:
    """Second-order reliability method, by Breitung's formula Φ(−β) / ∏ √(1 + β κ).

    The formula is asymptotic: it improves as β grows. It is checked against the exact probability
    beyond the paraboloid that it fits, and a ``RuntimeWarning`` says when it is out by a third.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    curvature_step : float
        Step of the second differences, in standard deviations; longer if g is noisy.
    **options
        Passed to `form`.

    Returns
    -------
    SormResult

    Raises
    ------
    ConvergenceError
        If FORM fails, or the formula is out by a factor of two or has no value.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})
    >>> result = sorm(lambda a, b: 3 - a + 0.5 * b**2, model)
    >>> round(result.pf / result.form.pf, 3)
    0.5
    """
    h = _checks.positive("curvature_step", curvature_step)
    first = form(g, model, vectorized=vectorized, **options)
    G = LimitState(g, model, vectorized)
    with np.errstate(all="ignore"):
        curvatures = _curvatures(G, first.history[-1], h)

    # The formula gives the probability of the side away from the origin, failed or safe.
    side, factors = math.copysign(1, first.beta), 1 + first.beta * curvatures
    log_far_side = math.inf
    if (factors > 1e-3).all():
        log_far_side = log_ndtr(-abs(first.beta)) - np.log(factors).sum() / 2
    if log_far_side >= 0:
        raise ConvergenceError(
            "Breitung's formula does not hold: the limit surface wraps round the origin "
            f"(1 + βκ falls to {factors.min():.3g}). Use analyse",
            first.history,
        )
    error = log_far_side - _log_beyond_paraboloid(abs(first.beta), side * curvatures)
    if abs(error) > math.log(4 / 3):  # which moves a usual β by about 0.1
        message = (
            f"Breitung's formula does not hold here: it gives {np.exp(min(error, 700)):.3g} times "
            "the probability beyond the paraboloid that it fits. Use analyse"
        )
        if abs(error) > math.log(2):
            raise ConvergenceError(message, first.history)
        warn(message)
    beta = -side * float(ndtri_exp(log_far_side))
    return SormResult(beta, float(ndtr(-beta)), curvatures, first, first.calls + G.calls)


def _curvatures(G: LimitState, point: Iterate, h: float) -> Array:
    """Eigenvalues of g's Hessian within the tangent plane, over the length of its gradient."""
    axes, steepness = tangents(point.gradient), math.hypot(*point.gradient)
    if len(axes) == 0:
        return np.empty(0)
    # The error of a second difference is noise/h² + O(h²).
    h = max(h, min(6 * (noise_near(G, point.u, coarse=True) / steepness) ** 0.25, 1.5))
    i, j = np.triu_indices(len(axes))
    moves = h * (axes[i] + axes[j]) / 2
    along = np.empty((len(axes), len(axes)))  # second derivatives along (t_i + t_j)/2
    along[i, j] = along[j, i] = (G(point.u + moves) - 2 * point.g + G(point.u - moves)) / h**2
    hessian = 2 * along - np.add.outer(along.diagonal(), along.diagonal()) / 2
    return np.linalg.eigvalsh(hessian) / steepness


def _log_beyond_paraboloid(beta: float, curvatures: Array) -> float:
    """ln P(U > β + ½ Σ κ Y²), by inverting its Laplace transform through the saddle point."""

    def exponent(s: Any) -> Any:
        return (
            s**2 / 2 - s * beta - np.log(s) - np.log1p(np.multiply.outer(s, curvatures)).sum(-1) / 2
        )

    top = 1 / max(-curvatures.min(initial=0), 1 / (beta + 2 + abs(curvatures).sum()))
    saddle = minimize_scalar(exponent, bounds=(0, top), method="bounded").x
    t = np.linspace(0, 2.5, 400) ** 2
    integrand = np.exp(exponent(saddle + 1j * t) - exponent(saddle)).real
    return float(exponent(saddle) + math.log(np.trapezoid(integrand, t) / math.pi))
