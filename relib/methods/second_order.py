"""SORM: FORM corrected for the curvature of the limit surface."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, warn
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.curvature import log_beyond_paraboloid, principal_curvatures
from relib.methods.first_order import FormResult, form
from relib.probability import Model

LEAST_FACTOR = 1e-3  # 1 + βκ is not known better than this, so a smaller one may be zero
# The factors by which Breitung's formula may miss the probability beyond its own paraboloid.
WARNING_ERROR = 4 / 3  # this moves a usual β by about 0.1
REFUSAL_ERROR = 2  # and this by about 0.2, as much as the correction itself often does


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

    This is Algorithm 3.3 of chapter 3, for any number of variables. The formula is asymptotic: it
    improves as β grows. It is checked against the exact probability beyond the paraboloid that it
    fits, and a ``RuntimeWarning`` says when it is out by a third.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.
    curvature_step : float
        Step of the second differences, in standard deviations; longer if g is noisy.
    **options
        Passed to `form`.

    Raises
    ------
    ConvergenceError
        If FORM fails, or the formula is out by a factor of two or has no value.

    References
    ----------
    K. Breitung, "Asymptotic approximations for multinormal integrals", *Journal of Engineering
    Mechanics* 110, 1984; as quoted in Pystra's documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"a": Normal(mean=0, std=1), "b": Normal(mean=0, std=1)})
    >>> result = sorm(lambda a, b: 3 - a + 0.5 * b**2, model)
    >>> round(result.pf / result.form.pf, 3)
    0.5
    """
    h = _checks.positive("curvature_step", curvature_step)

    # Step 1: the design point and β, by FORM.
    first = form(g, model, vectorized=vectorized, **options)

    # Steps 2 and 3: the curvatures κ, from the second derivatives of G at the design point.
    G = LimitState(g, model, vectorized)
    with np.errstate(all="ignore"):
        curvatures = principal_curvatures(G, first.history[-1], h)

    # Step 4: pf ≈ Φ(−β) / ∏ √(1 + βκ), in logarithms so that no tail underflows. If the origin
    # fails, the formula gives the probability of the far side instead, which is the safe one.
    factors = 1 + first.beta * curvatures
    log_far_side = math.inf
    if (factors > LEAST_FACTOR).all():
        log_far_side = log_ndtr(-abs(first.beta)) - np.log(factors).sum() / 2
    _check_the_formula_holds(first, curvatures, log_far_side)

    # The corrected index is −Φ⁻¹(pf).
    beta = -math.copysign(1, first.beta) * float(ndtri_exp(log_far_side))
    return SormResult(beta, float(ndtr(-beta)), curvatures, first, first.calls + G.calls)


def _check_the_formula_holds(first: FormResult, curvatures: Array, log_far_side: float) -> None:
    if log_far_side >= 0:
        raise ConvergenceError(
            "Breitung's formula does not hold: the limit surface wraps round the origin "
            f"(1 + βκ falls to {(1 + first.beta * curvatures).min():.3g}). Use analyse",
            first.history,
        )
    outwards = math.copysign(1, first.beta) * curvatures
    log_error = log_far_side - log_beyond_paraboloid(abs(first.beta), outwards)
    with np.errstate(over="ignore"):
        message = (
            f"Breitung's formula does not hold here: it gives {np.exp(log_error):.3g} times "
            "the probability beyond the paraboloid that it fits. Use analyse"
        )
    if abs(log_error) > math.log(REFUSAL_ERROR):
        raise ConvergenceError(message, first.history)
    if abs(log_error) > math.log(WARNING_ERROR):
        warn(message)
