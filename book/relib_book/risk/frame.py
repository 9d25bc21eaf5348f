"""Chapter 13's frame under a hazard curve. The intensity is the expected peak acceleration, m/s².

Every frame here has the proportions of that chapter's optimum for the strict limits and a loss
ratio of 6. Its `size` is its weight over that frame's.
"""

from functools import cache, lru_cache

import numpy as np
from scipy.interpolate import CubicSpline

from relib._types import Array
from relib.seismic import Hazard, Response, natural_modes, random_response
from relib.seismic.damage import expected_damages
from relib_book.earthquake.design import DURATION, FRAME_LIMITS, PEAK, FrameDesign
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.gravity import gravity_stresses

__all__ = ["annual_damage", "damage_curve"]

PEAKS = np.geomspace(0.2, 40, 400)  # from no damage to total loss, for all the `SIZES`
SIZES = np.geomspace(0.4, 2.5, 1500)
_ANALYSED = np.geomspace(0.4, 2.5, 25)  # a spline gives the sizes between


@cache
def sized(size: float) -> Frame:
    """The frame of this `size`. Weight grows as the root of the second moments."""
    if size == 1:
        return Frame(*FrameDesign().optimise(6).x)
    return Frame(sized(1).column_inertia * size**2, sized(1).beam_inertia * size**2)


@lru_cache(maxsize=64)
def damage_curve(size: float, *, gravity: bool = False) -> Array:
    """The expected damage ratio at each of the `PEAKS`. The spectrum keeps its shape.

    With `gravity`, the stresses of the deck's weight are taken off both limits.
    """
    design, model = FrameDesign(), sized(size).lumped()
    modes = natural_modes(model.mass, model.stiffness, model.ground, model.outputs, design.damping)
    response, scale = random_response(modes, design.spectrum), PEAKS[:, None] / PEAK
    stress, sway = FRAME_LIMITS[design.case]
    standing = gravity_stresses(sized(size))[:3] if gravity else np.zeros(3)
    allowable, collapse = np.column_stack([np.subtract.outer(stress, standing), sway])
    scaled = Response(np.multiply(response.std, scale), np.multiply(response.rate_std, scale))
    return expected_damages(scaled, allowable, collapse, DURATION)


def annual_damage(hazard: Hazard) -> Array:
    """The expected damage ratio a year for each of the `SIZES`: the risk integral, in strips."""
    rates = hazard.rate(np.sqrt(PEAKS[1:] * PEAKS[:-1]))
    damages = [rates @ np.diff(damage_curve(size)) for size in _ANALYSED.tolist()]
    return np.exp(CubicSpline(np.log(_ANALYSED), np.log(damages))(np.log(SIZES)))


def loaded_optimum(hazard: Hazard, factor: float) -> tuple[float, float]:
    """The best size and its loss share with gravity. The share is `factor` × annual damage."""
    rates = hazard.rate(np.sqrt(PEAKS[1:] * PEAKS[:-1]))
    tried = _ANALYSED[_ANALYSED > 1]  # gravity alone overstresses a much lighter frame
    damages = [rates @ np.diff(damage_curve(size, gravity=True)) for size in tried.tolist()]
    sizes = SIZES[tried[0] <= SIZES]
    shares = factor * np.exp(CubicSpline(np.log(tried), np.log(damages))(np.log(sizes)))
    best = (sizes * (1 + shares)).argmin()
    return float(sizes[best]), float(shares[best])


def power_hazard(period: float, slope: float) -> Hazard:
    """A power law on which chapter 13's earthquake has this return `period`."""
    return Hazard([PEAK, 2 * PEAK], [1 / period, 2.0**-slope / period])
