"""Power spectra of ground acceleration.

Every spectrum is two-sided and in circular frequency: the variance is the integral of S(ω) over
all ω, positive and negative, in rad/s. Only the half with ω ≥ 0 is stored.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import gaussian_filter1d
from scipy.signal import periodogram

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib.files.records import Record

CUTOFF = 50 * math.pi  # rad/s, which is 25 Hz: the most that a record sampled at 0.02 s holds
_LEAST_CROSSINGS = 3  # Davenport's formula is for many; near 1 it even rises as they get fewer
_POINTS = 2001  # steps of 0.08 rad/s at the usual cutoff, far narrower than a soil's resonance
_POINTS_PER_WINDOW = 20  # in one standard deviation of the smoothing; more would only cost time


@dataclass(frozen=True, eq=False)
class Spectrum:
    """A tabulated spectrum. Calling it interpolates, and gives zero beyond the table.

    Attributes
    ----------
    omega : ndarray
        Rising from zero or more, rad/s.
    density : ndarray
        S(ω), (m/s²)² per rad/s.
    """

    omega: Array
    density: Array

    def __post_init__(self) -> None:
        omega, density = np.asarray(self.omega, dtype=float), np.asarray(self.density, dtype=float)
        if omega.ndim != 1 or omega.shape != density.shape or len(omega) < 2:
            raise ModelError("a spectrum needs as many densities as frequencies, and at least two")
        if not (omega[0] >= 0 and (np.diff(omega) > 0).all() and np.isfinite(omega[-1])):
            raise ModelError("a spectrum's frequencies must rise from zero or more")
        if not (np.isfinite(density).all() and density.min() >= 0 and density.any()):
            raise ModelError(
                "a spectrum's densities must be finite, not negative, and not all zero"
            )
        object.__setattr__(self, "omega", omega)
        object.__setattr__(self, "density", density)

    def __call__(self, omega: ArrayLike) -> Array:
        return np.interp(np.abs(omega), self.omega, self.density, left=0, right=0)

    @property
    def std(self) -> float:
        """Standard deviation of the ground acceleration, m/s²."""
        return math.sqrt(self._moment(0))

    def expected_peak(self, duration: float) -> float:
        """Mean largest absolute acceleration in `duration` s, m/s², by Davenport's formula.

        See chapter 12.

        References
        ----------
        Davenport (1964), *Proc. Institution of Civil Engineers* 28, 187–196, as cited by pyrvt.
        """
        rate = math.sqrt(self._moment(2)) / self.std / math.pi
        crossings = rate * _checks.positive("duration", duration)
        if crossings < _LEAST_CROSSINGS:
            raise ModelError(
                f"a duration of {duration:g} s holds too few cycles to have a typical peak"
            )
        level = math.sqrt(2 * math.log(crossings))
        return self.std * (level + np.euler_gamma / level)

    def scaled_to(self, peak: float, duration: float) -> "Spectrum":
        """The same shape with the expected `peak`, m/s², in `duration` s."""
        factor = _checks.positive("peak", peak) / self.expected_peak(duration)
        return Spectrum(self.omega, factor**2 * self.density)

    def _moment(self, order: int) -> float:
        return 2 * float(np.trapezoid(self.omega**order * self.density, self.omega))


def kanai_tajimi(
    frequency: float = 4 * math.pi, damping: float = 0.6, cutoff: float = CUTOFF
) -> Spectrum:
    """White noise of unit density, filtered by a soil layer (chapter 12).

    Parameters
    ----------
    frequency, damping : float
        Of the soil layer: rad/s, and the damping ratio.
    cutoff : float
        rad/s. Without one, the motion would cross zero infinitely often.

    References
    ----------
    Kanai and Tajimi's model, as named by the KTnSRM package; we have not opened their papers.

    Examples
    --------
    >>> ground = kanai_tajimi().scaled_to(peak=1.8, duration=30)
    >>> round(ground.std, 2)
    0.51
    """
    omega = np.linspace(0, _checks.positive("cutoff", cutoff), _POINTS)
    ratio = omega / _checks.positive("frequency", frequency)
    viscous = (2 * _checks.positive("damping", damping) * ratio) ** 2
    return Spectrum(omega, (1 + viscous) / ((1 - ratio**2) ** 2 + viscous))


def record_spectrum(record: Record, smoothing: float = 1.0, cutoff: float = CUTOFF) -> Spectrum:
    """A whole record's periodogram, smoothed by a Gaussian window (chapter 12).

    Parameters
    ----------
    record : Record
    smoothing : float
        The window's standard deviation and the table's spacing, from 0.01 to 20 rad/s.
    cutoff : float
        rad/s; the record's own highest frequency if that is lower.
    """
    smoothing = _checks.between("smoothing", smoothing, 0.01, 20)
    highest = min(_checks.positive("cutoff", cutoff), math.pi / record.dt)
    hertz, power = periodogram(record.acceleration, 1 / record.dt, return_onesided=False)
    spacing = 2 * math.pi * abs(hertz[1])
    # Averaging neighbours first keeps a very long record quick.
    stride = max(1, int(smoothing / spacing / _POINTS_PER_WINDOW))
    if stride > 1:
        power = gaussian_filter1d(power, stride, mode="wrap")
    smooth = gaussian_filter1d(power[::stride], smoothing / spacing / stride, mode="wrap")
    omega = np.arange(0, highest, smoothing)
    return Spectrum(
        omega, np.interp(omega, spacing * stride * np.arange(len(smooth)), smooth) / (2 * math.pi)
    )
