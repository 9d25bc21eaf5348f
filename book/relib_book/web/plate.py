"""Rayleigh–Ritz buckling of a simply supported plate under a linear stress gradient."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh
from scipy.optimize import brentq, minimize_scalar

from relib import _checks
from relib._types import Array
from relib_book.web.mechanics import Web
from relib_book.web.panels import reference_stress

__all__ = [
    "Buckle",
    "bending_balance",
    "buckle",
    "panel_usage",
    "web_buckles",
    "web_coefficients",
    "web_usage",
]

_WAVES = 12  # across a panel; along it, these and two more for each depth in its length


@dataclass(frozen=True, eq=False)
class Buckle:
    """The lowest buckling mode of a plate of depth d and thickness t.

    Attributes
    ----------
    coefficient : float
        k in σ = k π² E / (12 (1 − ν²)) · (t/d)², with σ the stress at the more compressed edge.
    half_wave : float
        Length of one buckle along the plate, over d.
    amplitudes : ndarray
        Of sin(π y/d), sin(2π y/d), … across the plate.
    """

    coefficient: float
    half_wave: float
    amplitudes: Array

    def shape(self, depth: ArrayLike) -> Array:
        """Deflection, of arbitrary size, at y/d from the more compressed edge."""
        waves = np.arange(1, len(self.amplitudes) + 1)
        return np.sin(np.pi * np.multiply.outer(depth, waves)) @ self.amplitudes


def buckle(stress_ratio: float, terms: int = 30) -> Buckle:
    """Buckling coefficient and mode, at the half-wave length that gives the least coefficient.

    Parameters
    ----------
    stress_ratio : float
        Stress at the far edge over that at the more compressed one, from −10 to 1: 1 is uniform
        compression and −1 pure bending.
    terms : int
        Number of sine waves across the plate, from 1 to 200.

    Examples
    --------
    >>> [round(buckle(ratio).coefficient, 2) for ratio in (1, 0, -1)]
    [4.0, 7.81, 23.88]
    """
    drop = 1 - _checks.between("stress_ratio", stress_ratio, -10, 1)
    n = np.arange(1, _checks.count("terms", terms, most=200) + 1)
    work = _bending_work(n, 1, drop)

    def mode(half_wave: float) -> tuple[float, Array]:
        bending = np.diag((1 / half_wave + n**2 * half_wave) ** 2)
        inverse_k, shapes = eigh(work, bending)
        return inverse_k[-1], shapes[:, -1]

    half_wave = minimize_scalar(lambda x: -mode(x)[0], bounds=(0.05, 2), method="bounded").x
    inverse_k, amplitudes = mode(half_wave)
    coefficient = 1 / inverse_k if inverse_k > 0 else np.inf  # too few terms to buckle
    return Buckle(
        float(coefficient), float(half_wave), amplitudes / amplitudes[abs(amplitudes).argmax()]
    )


def web_buckles(position: float) -> tuple[Buckle, Buckle]:
    """Modes of the panels above and below a stiffener at λ = `position`, in pure bending."""
    at_stiffener = 1 - 2 * _checks.between("position", position, 0.01, 0.44)
    return buckle(at_stiffener), buckle(-1 / at_stiffener)


def web_coefficients(position: float) -> tuple[float, float]:
    """The two panels' coefficients, referred to the whole web's depth and edge stress."""
    upper, lower = web_buckles(position)
    return (
        upper.coefficient / position**2,
        lower.coefficient / ((1 - position) ** 2 * (1 - 2 * position)),
    )


def bending_balance() -> float:
    """The λ at which plate theory has both panels buckle together in pure bending."""
    return brentq(lambda position: np.subtract(*web_coefficients(position)), 0.1, 0.4, xtol=1e-6)


def panel_usage(length: float, top: float, bottom: float, shear: float) -> float:
    """The stresses on a panel of finite length over those, in the same ratio, that buckle it.

    This needs no buckling coefficient and no rule of interaction.

    Parameters
    ----------
    length : float
        Over the panel's depth, from 0.2 to 40.
    top, bottom, shear : float
        The compression at each edge and the shear stress, over the buckling stress for k = 1.

    Examples
    --------
    >>> print(f"{1 / panel_usage(1, 1, 1, 0):.2f} {1 / panel_usage(1, 0, 0, 1):.2f}")
    4.00 9.32
    """
    m = np.arange(1, _WAVES + int(2 * _checks.between("length", length, 0.2, 40)) + 1)
    n = np.arange(1, _WAVES + 1)
    # The deflection is a sum of sin(mπx/length) sin(nπy), with m as the slower index.
    work = np.kron(np.diag((m / length) ** 2), _bending_work(n, top, top - bottom))
    work += 32 * shear / (np.pi**2 * length) * np.kron(_shear_coupling(m), _shear_coupling(n))
    root_of_bending = np.add.outer((m / length) ** 2, n**2).ravel()
    scaled = work / np.outer(root_of_bending, root_of_bending)
    last = len(scaled) - 1
    return float(eigh(scaled, eigvals_only=True, subset_by_index=[last, last])[0])


def web_usage(web: Web, position: float, sigma: float, tau: float) -> float:
    """The larger `panel_usage` of a bay's two panels, with σ and τ in MPa."""
    at_stiffener = (1 - 2 * _checks.between("position", position, 0.05, 0.5)) * sigma
    both = ((position, sigma, at_stiffener), (1 - position, at_stiffener, -sigma))
    return max(
        panel_usage(1 / (depth * web.aspect), top, bottom, tau)
        / reference_stress(depth * web.slenderness)
        for depth, top, bottom in both
    )


def _bending_work(n: np.ndarray, top: float, drop: float) -> np.ndarray:
    """2 ∫ (top − drop·y) sin(jπy) sin(nπy) dy over the depth, for each pair of waves."""
    odd = np.add.outer(n, n) % 2
    coupling = 8 * odd * np.outer(n, n) / (np.pi * np.subtract.outer(n**2, n**2) + (1 - odd)) ** 2
    return (top - drop / 2) * np.eye(len(n)) + drop * coupling


def _shear_coupling(n: np.ndarray) -> np.ndarray:
    """½ ∫ sin(jπy) · d sin(nπy), which is zero unless j + n is odd."""
    odd = np.add.outer(n, n) % 2
    return odd * np.outer(n, n) / (np.subtract.outer(n**2, n**2) + (1 - odd))
