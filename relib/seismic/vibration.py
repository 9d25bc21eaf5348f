"""Stationary random vibration of a linear structure, mode by mode."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import LinAlgError, eigh

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.seismic.spectra import Spectrum


@dataclass(frozen=True, eq=False)
class Modes:
    """A structure as a set of oscillators, each shaken by the ground.

    Attributes
    ----------
    omega : ndarray, shape (modes,)
        Natural frequencies, rad/s.
    damping : float
        Damping ratio of every mode, from 0.001 to 1.
    weights : ndarray, shape (responses, modes)
        Each response per metre of each oscillator's displacement.
    """

    omega: Array
    damping: float
    weights: Array

    def __post_init__(self) -> None:
        _checks.between("damping", self.damping, 1e-3, 1)


@dataclass(frozen=True, eq=False)
class Response:
    """Standard deviations of some responses (`std`) and of their rates of change (`rate_std`)."""

    std: ArrayLike
    rate_std: ArrayLike


def oscillator(omega: float, damping: float) -> Modes:
    """One degree of freedom, whose response is its displacement relative to the ground, m."""
    return Modes(np.array([_checks.positive("omega", omega)]), damping, np.ones((1, 1)))


def natural_modes(
    mass: Array, stiffness: Array, ground: Array, outputs: Array, damping: float
) -> Modes:
    """Split M ẍ + C ẋ + K x = −M r z̈ into its modes.

    Parameters
    ----------
    mass, stiffness : ndarray
        M and K, in consistent units.
    ground : ndarray
        r, the displacements when the structure moves rigidly with the ground by 1 m.
    outputs : ndarray, shape (responses, degrees of freedom)
        Each response, such as a stress, per unit of each displacement.
    damping : float
        The damping ratio of every mode.
    """
    try:
        squares, shapes = eigh(stiffness, mass)
    except (LinAlgError, ValueError) as error:
        raise ModelError(
            f"mass and stiffness must be square, finite, and mass positive: {error}"
        ) from None
    if squares[0] <= 0:
        raise ModelError("the stiffness is not positive definite: the structure is unstable")
    participation = shapes.T @ mass @ ground
    return Modes(np.sqrt(squares), damping, outputs @ shapes * participation)


def random_response(modes: Modes, spectrum: Spectrum, *, cross_terms: bool = False) -> Response:
    """The stationary response to a ground spectrum.

    Parameters
    ----------
    modes : Modes
    spectrum : Spectrum
    cross_terms : bool
        Include the correlation between modes, which matters when frequencies are close.

    Examples
    --------
    >>> white = Spectrum([0, 1000], [1, 1])
    >>> response = random_response(oscillator(omega=10, damping=0.05), white)
    >>> print(f"{response.std[0] ** 2:.5f} {np.pi / (2 * 0.05 * 10**3):.5f}")
    0.03142 0.03142
    """
    # A resonance is as wide as damping × frequency, so a logarithmic grid resolves every one.
    low, high = min(modes.omega[0], spectrum.omega[-1]) / 30, spectrum.omega[-1]
    span = math.log(high / low)
    omega = low * np.exp(np.linspace(0, span, math.ceil(span / min(modes.damping / 2, 0.01)) + 1))
    edges = np.concatenate([[0], (omega[1:] + omega[:-1]) / 2, [high]])
    power = 2 * spectrum(omega) * np.diff(edges)

    natural = modes.omega[:, None]
    real, imaginary = natural**2 - omega**2, 2 * modes.damping * natural * omega
    if cross_terms:
        gain = abs(modes.weights @ (1 / (real + 1j * imaginary))) ** 2
    else:
        gain = modes.weights**2 @ (1 / (real**2 + imaginary**2))
    return Response(np.sqrt(gain @ power), np.sqrt(gain @ (omega**2 * power)))
