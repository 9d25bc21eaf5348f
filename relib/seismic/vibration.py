"""Stationary random vibration of a linear structure, mode by mode."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.seismic.spectra import Spectrum

_BELOW_RESONANCE = 30  # at 1/30 of its frequency, a mode's squared gain is static within 0.3 %
_WIDEST_STRIP = 0.01  # in ln ω: follows the ground's spectrum where damping would allow wider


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
    """Split M ẍ + C ẋ + K x = −M r z̈ into its modes (chapter 12).

    Parameters
    ----------
    mass, stiffness : ndarray
        M and K, in consistent units. Like `outputs`, they may have a first axis that runs over
        several structures, which `random_response` then shakes all at once.
    ground : ndarray
        r, the displacements when the structure moves rigidly with the ground by 1 m.
    outputs : ndarray, shape (responses, degrees of freedom)
        Each response, such as a stress, per unit of each displacement.
    damping : float
        The damping ratio of every mode.
    """
    try:
        # In these coordinates the mass is the identity. Unlike scipy, numpy solves a stack at once.
        basis = np.linalg.inv(np.linalg.cholesky(np.asarray_chkfinite(mass))).mT
        squares, vectors = np.linalg.eigh(basis.mT @ np.asarray_chkfinite(stiffness) @ basis)
    except (np.linalg.LinAlgError, ValueError) as error:
        raise ModelError(
            f"mass and stiffness must be square, finite, and mass positive: {error}"
        ) from None
    if squares.min() <= 0:
        raise ModelError("the stiffness is not positive definite: the structure is unstable")
    shapes = basis @ vectors
    participation = shapes.mT @ mass @ ground
    return Modes(np.sqrt(squares), damping, outputs @ shapes * participation[..., None, :])


def random_response(modes: Modes, spectrum: Spectrum, *, cross_terms: bool = False) -> Response:
    """The stationary response to a ground spectrum (chapter 12).

    Parameters
    ----------
    modes : Modes
    spectrum : Spectrum
    cross_terms : bool
        Include the correlation between modes, which matters when frequencies are close.

    References
    ----------
    Yamada, Furukawa and Fukuhara, the book's seismic source, equations 5 and 6.

    Examples
    --------
    >>> white = Spectrum([0, 1000], [1, 1])
    >>> response = random_response(oscillator(omega=10, damping=0.05), white)
    >>> print(f"{response.std[0] ** 2:.5f} {np.pi / (2 * 0.05 * 10**3):.5f}")
    0.03142 0.03142
    """
    omega, power = _strips(modes, spectrum)
    square, natural = omega**2, modes.omega[..., None]
    viscous = 2 * modes.damping * natural
    # |H|² = 1 / (ω₀⁴ + ((2ζω₀)² − 2ω₀²) ω² + ω⁴). Large temporary arrays are slow, so it is one
    # matrix product, and the steps after it work in place.
    terms = np.concatenate([natural**4, viscous**2 - 2 * natural**2, np.ones_like(natural)], -1)
    gain = terms @ np.stack([np.ones_like(square), square, square**2], axis=-2)
    np.reciprocal(gain, out=gain)
    powers = np.stack([power, square * power], axis=-2).mT  # for the response, and for its rate
    if cross_terms:  # add the modes' parts in phase with the ground, and those out of phase
        real = natural**2 - square[..., None, :]
        real *= gain
        in_phase, out_of_phase = modes.weights @ real, (modes.weights * viscous.mT) @ gain
        in_phase **= 2
        out_of_phase **= 2
        variances = in_phase @ powers + out_of_phase @ (square[..., None] * powers)
    else:
        variances = modes.weights**2 @ (gain @ powers)
    return Response(np.sqrt(variances[..., 0]), np.sqrt(variances[..., 1]))


def _strips(modes: Modes, spectrum: Spectrum) -> tuple[Array, Array]:
    """Frequencies, and the ground's variance in the strip round each.

    A resonance is as wide as damping × frequency, so a logarithmic grid resolves every one.
    Among several structures, one that needs fewer strips repeats its last frequency.
    """
    high = spectrum.omega[-1]
    low = np.minimum(modes.omega[..., :1], high) / _BELOW_RESONANCE
    span = np.log(high / low)
    count = np.ceil(span / min(modes.damping / 2, _WIDEST_STRIP))
    omega = high * np.exp(np.minimum(np.arange(count.max() + 1) - count, 0) * (span / count))
    edges = np.empty((*omega.shape[:-1], omega.shape[-1] + 1))
    edges[..., 0], edges[..., -1] = 0, high
    edges[..., 1:-1] = (omega[..., 1:] + omega[..., :-1]) / 2
    return omega, 2 * spectrum(omega) * (edges[..., 1:] - edges[..., :-1])
