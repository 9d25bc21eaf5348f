"""The curvatures of a limit surface, and the exact probability beyond their paraboloid."""

import math
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

from relib._types import Array
from relib.methods._limit_state.calling import LimitState
from relib.methods._limit_state.noise import noise_near
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.vectors import length, tangents

NOISY_STEP = 6  # times the fourth root of the blur; the noise then shifts κ by about 0.1 √blur
LONGEST_STEP = 1.5  # standard deviations; hardly any of the probability lies farther sideways
# Up the imaginary axis the integrand has fallen below exp(−t²/2), which is 3e-9 at the last node.
NODES = np.linspace(0, 2.5, 400) ** 2


def principal_curvatures(G: LimitState, point: Iterate, h: float) -> Array:
    """Eigenvalues of G's Hessian within the tangent plane, over the length of its gradient."""
    axes, slope = tangents(point.gradient), length(point.gradient)
    if len(axes) == 0:
        return np.empty(0)
    # The error of a second difference is blur/h² + O(h²), which is least near h = ∜blur.
    blur = noise_near(G, point.u, coarse=True) / slope
    h = max(h, min(NOISY_STEP * blur**0.25, LONGEST_STEP))
    i, j = np.triu_indices(len(axes))
    moves = h * (axes[i] + axes[j]) / 2
    along = np.empty((len(axes), len(axes)))  # second derivatives along (tᵢ + tⱼ)/2
    along[i, j] = along[j, i] = (G(point.u + moves) - 2 * point.g + G(point.u - moves)) / h**2
    hessian = 2 * along - np.add.outer(along.diagonal(), along.diagonal()) / 2
    return np.linalg.eigvalsh(hessian) / slope


def log_beyond_paraboloid(beta: float, curvatures: Array) -> float:
    """ln P(U > β + ½ Σ κ Y²), by inverting its Laplace transform through the saddle point."""

    def exponent(s: Any) -> Any:
        curved = np.log1p(np.multiply.outer(s, curvatures)).sum(-1) / 2
        return s**2 / 2 - s * beta - np.log(s) - curved

    # The saddle lies below β + 2 + Σ|κ|, and below the pole of any negative curvature.
    top = 1 / max(-curvatures.min(initial=0), 1 / (beta + 2 + abs(curvatures).sum()))
    saddle = minimize_scalar(exponent, bounds=(0, top), method="bounded").x
    integrand = np.exp(exponent(saddle + 1j * NODES) - exponent(saddle)).real
    return float(exponent(saddle) + math.log(np.trapezoid(integrand, NODES) / math.pi))
