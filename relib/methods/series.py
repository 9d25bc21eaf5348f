"""Bounds on the failure probability of a series system, from its modes and their pairs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr

from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.methods._numerics.half_spaces import both_fail
from relib.methods._numerics.vectors import FARTHEST
from relib.methods.first_order import FormResult

ROUNDING = 1e-8  # by this much an eigenvalue of a valid correlation matrix may fall below zero


@dataclass(frozen=True, repr=False)
class SeriesResult(Report):
    """The failure probability of a series system.

    Attributes
    ----------
    independent : float
        1 − ∏(1 − pf), which is exact for independent components.
    simple : tuple of float
        The largest pf and the sum of all: bounds for any dependence.
    ditlevsen : tuple of float
        Narrower bounds, from the probabilities that components fail in pairs.
    """

    independent: float
    simple: tuple[float, float]
    ditlevsen: tuple[float, float]

    def _tables(self) -> Iterable[Table]:
        rows = [
            ("if independent", f"{self.independent:.4g}"),
            ("simple bounds", "{:.4g} to {:.4g}".format(*self.simple)),
            ("Ditlevsen bounds", "{:.4g} to {:.4g}".format(*self.ditlevsen)),
        ]
        yield Table(("Series system", "pf"), rows)


def series_system(
    betas: ArrayLike | Sequence[FormResult], correlation: ArrayLike | None = None
) -> SeriesResult:
    """Bounds for a series system whose components have jointly normal margins.

    This is Algorithm 9.1 of chapter 9, with each pair's probability integrated accurately.

    Parameters
    ----------
    betas : array_like, or sequence of FormResult
        Reliability index of each component; or the results of `form` for each, on one model.
    correlation : array_like, optional
        Correlation matrix of the margins. By default indices are independent, and results have
        the correlation of their tangent planes.

    References
    ----------
    O. Ditlevsen and H. O. Madsen, *Structural Reliability Methods*, internet edition 2.3.7, 2007;
    as quoted in Pystra's documentation.

    Examples
    --------
    >>> result = series_system([3, 3], [[1, 0.9], [0.9, 1]])
    >>> print(f"{result.independent:.2e} {result.ditlevsen[1]:.2e}")
    2.70e-03 2.09e-03
    """
    if isinstance(betas, Iterable) and any(isinstance(b, FormResult) for b in betas):
        betas, planes = _from_results(list(betas))
        correlation = planes if correlation is None else correlation
    beta = np.asarray(betas, dtype=float)
    if beta.ndim != 1 or not len(beta) or np.isnan(beta).any():
        raise ModelError("betas must be a list of one or more numbers")
    rho = np.eye(len(beta)) if correlation is None else np.asarray(correlation, dtype=float)
    if rho.shape != (len(beta), len(beta)):
        raise ModelError(f"correlation must be {len(beta)} by {len(beta)}, not {rho.shape}")
    valid = np.allclose(rho, rho.T) and np.allclose(rho.diagonal(), 1)
    if not valid or np.linalg.eigvalsh(rho)[0] < -ROUNDING:
        raise ModelError(
            "correlation must be symmetric and positive semidefinite, with a diagonal of 1"
        )

    # Steps 1 to 3: number the modes from the likeliest down, and find each pᵢ = Φ(−βᵢ).
    order = np.argsort(beta)
    beta = beta[order].clip(-FARTHEST, FARTHEST)
    rho = rho[np.ix_(order, order)].clip(-1, 1)
    pf = ndtr(-beta)
    # Step 4: pᵢⱼ, the probability that mode i fails together with an earlier mode j.
    with_earlier = np.tril(both_fail(beta, rho), -1)
    # Step 5: Σ max(pᵢ − Σⱼ pᵢⱼ, 0) ≤ pf ≤ Σ (pᵢ − maxⱼ pᵢⱼ)
    lower = np.maximum(pf - with_earlier.sum(axis=1), 0).sum()
    upper = (pf - with_earlier.max(axis=1)).sum()
    return SeriesResult(
        independent=float(-np.expm1(log_ndtr(beta).sum())),
        simple=(float(pf[0]), float(min(pf.sum(), 1))),
        ditlevsen=(float(min(lower, 1)), float(min(upper, 1))),
    )


def _from_results(results: list[Any]) -> tuple[Array, Array]:
    """The indices, and the cosines of the angles between the tangent planes."""
    if not all(isinstance(result, FormResult) for result in results):
        raise ModelError("betas must be all numbers or all results of form")
    if len({tuple(result.alpha)[: len(result.u)] for result in results}) > 1:
        raise ModelError("the results must come from one model, which holds all their variables")
    normals = np.array([result.history[-1].gradient for result in results])
    normals /= np.linalg.norm(normals, axis=1)[:, None]
    return np.array([result.beta for result in results]), normals @ normals.T
