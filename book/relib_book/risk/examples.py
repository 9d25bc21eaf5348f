"""Two published examples of seismic risk. Intensities are spectral accelerations, in g.

The site is that of Baker, Bradley and Stafford (2021), section 6.3, as coded in their repository
``bakerjw/seismic-hazard-and-risk``. The house is building B1 of Dahal, Burton and Onyambu (2022),
as given in ``laxmandahal/pyFragility``.
"""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.special import ndtr

from relib._types import Array
from relib.seismic import Fragility, Hazard, fit_fragility
from relib_book.published.comparison import Row

__all__ = ["exceedance_rates", "median_shaking", "rows"]

Fault = tuple[float, float, float]  # earthquakes a year, magnitude, distance in km

SCATTER = float(np.hypot(0.474, 0.214))  # of ln S, within one earthquake and between them
TWO_FAULTS = ((0.01, 6.5, 10.0), (0.002, 7.5, 10.0))
_EDGES = np.linspace(5, 8, 16)  # of Gutenberg and Richter's bins of magnitude
BAKER_FAULTS = tuple(
    (0.05 * (10**-low - 10**-high) / (1e-5 - 1e-8), (low + high) / 2, 10.0)
    for low, high in zip(_EDGES[:-1].tolist(), _EDGES[1:].tolist(), strict=True)
)
BAKER_RATES = {
    **{0.1: 0.009200766, 0.2: 0.0021162, 0.3: 0.000819076, 0.4: 0.000399591, 0.5: 0.000220265},
    **{0.6: 0.00013068, 0.7: 8.15e-5, 0.8: 5.27e-5, 0.9: 3.50e-5, 1.0: 2.38e-5},
}

HOUSE_LEVELS = (
    *(0.178, 0.274, 0.444, 0.56, 0.652, 0.79, 0.982, 1.246),
    *(1.564, 2.014, 2.417, 3.021, 3.625, 4.028, 4.431, 5.035),
)
HOUSE_PERIODS = (15, 25, 50, 75, 100, 150, 250, 500, 1000, 2500, 2700, 3000, 3300, 3500, 3700, 4000)
HOUSE_TRIALS = 45
HOUSE_COLLAPSES = (0, 0, 0, 0, 0, 4, 13, 23, 38, 41, 44, 45, 45, 45, 45, 45)
HOUSE_HAZARD = Hazard(HOUSE_LEVELS, 1 / np.array(HOUSE_PERIODS))
# The source's results: each fragility, and its collapses a year.
EXISTING, EXISTING_RATE = Fragility(median=1.21942, dispersion=0.31006), 2.7429e-3
RETROFITTED, RETROFITTED_RATE = Fragility(median=3.14516, dispersion=0.30327), 1.5021e-4

_row = partial(Row, source="other", standing="reproduced")


def median_shaking(magnitude: float, distance: float) -> float:
    """At a period of 1 s, `distance` km from a strike-slip fault, on ground with Vs30 = 500 m/s.

    The model is Boore, Joyner and Fumal's (1997), as coded by Baker.
    """
    source = -1.133 + 1.036 * (magnitude - 6) - 0.032 * (magnitude - 6) ** 2
    path, site = -0.798 * np.log(np.hypot(distance, 2.9)), -0.698 * np.log(500 / 1406)
    return float(np.exp(source + path + site))


def exceedance_rates(faults: Iterable[Fault], levels: ArrayLike) -> Array:
    """How often a year the `levels` are passed. A fault is (rate, magnitude, distance in km)."""
    each = [
        rate * ndtr(np.log(np.divide(median_shaking(magnitude, distance), levels)) / SCATTER)
        for rate, magnitude, distance in faults
    ]
    return np.sum(each, axis=0)


def fine_hazard(faults: Iterable[Fault]) -> Hazard:
    """A table so long and so fine that it stands for the curve itself."""
    levels = np.geomspace(1e-3, 30, 1000)
    return Hazard(levels, exceedance_rates(faults, levels))


def spline_rate(curve: Fragility) -> float:
    """The house's collapses a year by pyFragility's recipe, which counts nothing above 6 g."""
    s = np.linspace(0.01, 6, 500)
    rates = CubicSpline(HOUSE_HAZARD.intensities, HOUSE_HAZARD.rates)(s)
    return float(curve.probability((s[1:] + s[:-1]) / 2) @ abs(np.diff(rates)))


def rows() -> tuple[Row, ...]:
    """Every number that we compare of the two examples."""
    return (*_baker_rows(), *_house_rows())


def _baker_rows() -> Iterator[Row]:
    for level, rate in BAKER_RATES.items():
        yield _row(
            item=f"Baker, Bradley and Stafford, section 6.3.3: yearly rate above {level:g} g",
            published=rate,
            computed=float(exceedance_rates(BAKER_FAULTS, level)),
            tolerance=2e-3 * rate,
            note="From the authors' companion code, which interpolates these from a grid.",
        )


def _house_rows() -> Iterator[Row]:
    work = "Dahal, Burton and Onyambu's house, in pyFragility"
    fitted = fit_fragility(HOUSE_LEVELS, HOUSE_TRIALS, HOUSE_COLLAPSES)
    for item, published, computed in (
        ("median (g)", EXISTING.median, fitted.median),
        ("dispersion", EXISTING.dispersion, fitted.dispersion),
    ):
        yield _row(item=f"{work}: {item}", published=published, computed=computed, tolerance=1e-4)
    for state, curve, rate in (
        ("as built", fitted, EXISTING_RATE),
        ("retrofitted", RETROFITTED, RETROFITTED_RATE),
    ):
        yield _row(
            item=f"{work}: collapses a year, {state}",
            published=rate,
            computed=spline_rate(curve),
            tolerance=1e-4 * rate,
            note="By the source's recipe: a cubic spline through the hazard table, summed at 500 "
            "points up to 6 g. Chapter 16 shows what stronger shaking adds. The retrofit's "
            "fragility is the source's own.",
        )
