"""Two records' spectra, and simulated motions for checking the random-vibration formulas."""

import math
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike
from scipy.signal import cont2discrete, lfilter

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.seismic.spectra import Spectrum
from relib.seismic.vibration import Modes

__all__ = ["stored_spectrum", "synthetic_motions", "time_history"]

_STORED = ("el_centro", "taft")
MAX_VALUES = 5 * 10**7  # 400 MB, of which the transforms need a few copies


def stored_spectrum(name: str) -> Spectrum:
    """The unscaled `record_spectrum` of "el_centro" (1940, NS) or "taft" (1952, N21E).

    The records are PEER NGA-West2's. Each table's header has the command that made it.
    """
    if name not in _STORED:
        raise ModelError(f"the stored spectra are {_STORED}, not {name!r}")
    table = files("relib_book.earthquake").joinpath("data", f"{name}.csv")
    text = table.read_text(encoding="utf-8")
    return Spectrum(*np.loadtxt(text.splitlines(), delimiter=",", unpack=True))


def synthetic_motions(
    spectrum: Spectrum, duration: float, dt: float, count: int = 1, seed: _checks.Seed = None
) -> Array:
    """Stationary Gaussian accelerations with the given spectrum, m/s², one motion a row.

    `duration` and `dt` are in s. There may be 5e7 values in all. See chapter 12.
    """
    steps = round(_checks.positive("duration", duration) / _checks.positive("dt", dt))
    _checks.count("the number of time steps", steps, least=2)
    _checks.count("count × time steps", _checks.count("count", count) * steps, most=MAX_VALUES)
    if dt * spectrum.omega[-1] > math.pi * (1 + 1e-9):
        raise ModelError(
            f"dt must be at most {math.pi / spectrum.omega[-1]:.4g} s to hold this spectrum"
        )
    omega = 2 * math.pi * np.fft.rfftfreq(steps, dt)
    # Unit white noise sampled at dt has the density dt/2π.
    noise = np.fft.rfft(_checks.generator(seed).standard_normal((int(count), steps)))
    return np.fft.irfft(noise * np.sqrt(2 * math.pi * spectrum(omega) / dt), steps)


def time_history(modes: Modes, acceleration: ArrayLike, dt: float) -> Array:
    """Each response of a structure that starts at rest (chapter 12).

    It is exact for an acceleration that varies linearly between samples, and rises from zero
    over the step before the first.

    Parameters
    ----------
    modes : Modes
    acceleration : array_like, shape (..., steps)
        Of the ground, m/s².
    dt : float
        s.

    Returns
    -------
    ndarray, shape (responses, ..., steps)
    """
    dt, total = _checks.positive("dt", dt), np.zeros((len(modes.weights), *np.shape(acceleration)))
    for omega, weights in zip(modes.omega, modes.weights.T, strict=True):
        # Time is counted in steps, which keeps the filter's coefficients of order one.
        equation = ([-1], [1, 2 * modes.damping * omega * dt, (omega * dt) ** 2])
        numerator, denominator, _ = cont2discrete(equation, 1, method="foh")  # first-order hold
        total += np.multiply.outer(
            weights * dt**2, lfilter(numerator[0], denominator, acceleration)
        )
    return total
