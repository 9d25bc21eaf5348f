"""Published examples of ageing: allowable stress ranges, a growing crack, and chlorides."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import stats
from scipy.optimize import brentq

from relib._types import Array
from relib.probability import Exponential, Model, Normal
from relib_book.ageing.mechanics import chloride_share, lasting_depth, two_slope_damage
from relib_book.published.comparison import Row

__all__ = ["chloride_rows", "crack_rows", "fatigue_rows", "rows"]

_row = partial(Row, source="other")

# Each curve's first slope and the logarithms of its constants, and its ranges in MPa, by shape.
_DNV_SHAPES = (0.5, 0.8, 1.0, 1.2)
_DNV = {
    "B1": ((4, 15.117, 17.146), (1449.3, 704.7, 512.9, 403.6)),
    "D": ((3, 12.164, 15.606), (949.9, 390.7, 271.5, 208.1)),
    "F": ((3, 11.855, 15.091), (749.2, 308.2, 214.1, 164.1)),
}
_DNV_CYCLES = 1e8

_CRACK = Model(
    {"a0": Exponential(mean=1), "lnC": Normal(mean=-35.2, std=0.5), "S": Normal(mean=70, std=10)}
)
# By year: the product of the benchmark's matrices, and our own value on record.
_CRACK_PF = {
    5: (2.39e-4, 3.5e-4),
    10: (3.58e-3, 4.00e-3),
    15: (1.24e-2, 1.293e-2),
    20: (2.60e-2, 2.657e-2),
    30: (6.30e-2, 6.333e-2),
}

_TUTORIAL_SAMPLES = 100_000


def fatigue_rows() -> tuple[Row, ...]:
    """DNV's largest stress range in 10⁸ Weibull cycles, for a Miner's sum of 1. Second-hand."""

    def surplus(largest: float, shape: float, curve: tuple[float, float, float]) -> float:
        scale = largest / math.log(_DNV_CYCLES) ** (1 / shape)
        return _DNV_CYCLES * two_slope_damage(scale, shape, curve) - 1

    found = []
    for name, (curve, ranges) in _DNV.items():
        rounding = 10 ** (0.0005 / curve[0]) - 1  # of a range, from a logarithm's third decimal
        for shape, printed in zip(_DNV_SHAPES, ranges, strict=True):
            row = _row(
                item=f"DNV-RP-C203, at second hand: curve {name}, shape {shape:g}, range (MPa)",
                standing="reproduced",
                published=printed,
                computed=brentq(surplus, 10, 1e4, args=(shape, curve)),
                tolerance=0.05 + rounding * printed,
                note="From a transcription of table 5-2 that names neither the standard nor its "
                "edition; we have not opened the standard. The tolerance is the rounding of the "
                "range and of the curve's constants.",
            )
            if (name, shape) == ("B1", 0.5):
                why = "Second-hand, like the rest of table 5-2. We do not know why it differs."
                row = replace(row, standing="differs", expected=1447.3, tolerance=0.05, note=why)
            found.append(row)
    return tuple(found)


def crack_rows() -> tuple[Row, ...]:
    """The chance that the crack of the IMP-MARL benchmark has failed, by quadrature."""
    u = np.linspace(-6.5, 6.5, 53)
    weights = np.outer(stats.norm.pdf(u), stats.norm.pdf(u))
    a0, log_C, S = _CRACK.variables.values()
    per_cycle = np.outer(np.exp(log_C.from_standard(u)), (S.from_standard(u) * np.pi**0.5) ** 3.5)
    rates = 0.75 * 1e6 * per_cycle
    return tuple(
        _row(
            item=f"IMP-MARL benchmark, crack: Pf within {year} years",
            standing="differs",
            implied=theirs,
            computed=float(
                np.average(a0.sf(lasting_depth(year, rates, 0.75, 20)), weights=weights)
            ),
            expected=ours,
            tolerance=5e-6 + 1e-3 * ours,
            note="The inputs are first-hand. The benchmark prints no Pf, so its value comes from "
            "multiplying out the 30-state transition matrices that it distributes. "
            "We do not know the cause of the difference.",
        )
        for year, (theirs, ours) in _CRACK_PF.items()
    )


def _beta_variable(mean: float, std: float, low: float, high: float) -> object:
    place, spread = (mean - low) / (high - low), std / (high - low)
    size = place * (1 - place) / spread**2 - 1
    return stats.beta(place * size, (1 - place) * size, loc=low, scale=high - low)


def _chloride_model() -> Model:
    """The tutorial's variables, in mm, years, kelvins and per cent of the cement."""
    return Model(
        {
            "diffusion": Normal(mean=151.4, cov=0.2),
            "warmth": Normal(mean=4800, std=700),
            "ageing": _beta_variable(0.30, 0.12, 0, 1),
            "surface": stats.truncnorm(-1 / 0.75, np.inf, loc=2.708, scale=0.75 * 2.708),
            "skin": _beta_variable(5.6, 8.9, 0, 50),
            "critical": _beta_variable(0.6, 0.15, 0.2, 2),
        }
    )


def _chloride_margin(
    diffusion: Array, warmth: Array, ageing: Array, surface: Array, skin: Array, critical: Array
) -> Array:
    """The critical content less that at a depth of 40 mm, after ten years at 298 K."""
    apparent = diffusion * np.exp(warmth * (1 / 293 - 1 / 298)) * (0.0767 / 10) ** ageing
    return critical - surface * chloride_share(40 - skin, apparent, 10)


def chloride_rows() -> tuple[Row, ...]:
    """The chance that corrosion has started, in the tutorial of the program Rational-RC."""
    model = _chloride_model()
    points = stats.qmc.Sobol(model.dimension, seed=0).random_base2(15)
    pf = float(np.mean(_chloride_margin(**model.to_physical(stats.norm.ppf(points))) <= 0))
    name = "Rational-RC tutorial, chlorides:"
    return (
        _row(
            item=f"{name} Pf at 10 years",
            standing="reproduced",
            published=0.528,
            computed=pf,
            tolerance=3 * math.sqrt(0.528 * 0.472 / _TUTORIAL_SAMPLES),
            note="First-hand, from a program's tutorial and not a refereed paper. "
            "The tolerance is three standard errors of its 100,000 samples; another stored run of "
            "the tutorial prints 0.524.",
        ),
        _row(
            item=f"{name} reliability index",
            standing="differs",
            published=-0.317,
            computed=float(stats.norm.isf(pf)),
            expected=-0.063,
            tolerance=0.005,
            note="The program's index is the margin's mean over its standard deviation. "
            "Ours is −Φ⁻¹(Pf); the margin is far from normal.",
        ),
    )


def rows() -> tuple[Row, ...]:
    """The numbers of the three examples, beside ours."""
    return (*fatigue_rows(), *crack_rows(), *chloride_rows())
