"""Published examples of Bayesian updating: an inspection, a steel bar, a beam and a frame.

The rows use closed forms and quadrature, whose error is far below the last printed digit.
"""

import math
from functools import partial

import numpy as np
from scipy.optimize import brentq
from scipy.stats import norm

from relib._types import Array
from relib.methods import form
from relib.probability import Lognormal, Model, Normal
from relib_book.published.comparison import Row

__all__ = [
    "BAR",
    "BAR_SCATTER",
    "BAR_STRESS",
    "STIFFNESS",
    "bar_margin",
    "bar_rows",
    "beam_rows",
    "deflection",
    "frame_likelihood",
    "frame_model",
    "frame_rows",
    "inspection_rows",
    "rows",
]

BAR_SCATTER = 17.5  # MPa, of a yield stress about its batch's mean
BAR_STRESS = 304.15  # MPa: 3041.5 kN on 10⁴ mm², as we read a garbled text
BAR = Model({"batch": Normal(mean=350, std=10), "own": Normal(mean=0, std=BAR_SCATTER)})
STIFFNESS = Normal(mean=60, std=20)  # the beam's E, GPa

_row = partial(Row, source="other", standing="reproduced")


def bar_margin(batch: Array, own: Array) -> Array:
    """The bar's yield stress, its batch's mean plus its own part, less its stress, in MPa."""
    return batch + own - BAR_STRESS


def deflection(E: Array, load: Array | float = 100) -> Array:
    """At midspan, in mm, for E in GPa and a load in kN. The span is 10 m and I is 10⁹ mm⁴."""
    return load * 1e12 / (48 * E * 1e9)


def frame_model() -> Model:
    """The two storeys' stiffness factors: lognormal, with modes 1.3 and 0.8 and deviation 1."""

    def with_mode(mode: float) -> Lognormal:
        return Lognormal(mean=brentq(lambda m: m / (1 + m**-2) ** 1.5 - mode, mode, 9), std=1)

    return Model({"x1": with_mode(1.3), "x2": with_mode(0.8)})


def frame_likelihood(x1: Array, x2: Array) -> Array:
    """Of the measured frequencies, 3.13 and 9.83 Hz. It is not normalised, and has two peaks."""
    k1, k2, m1, m2 = 29.7e6 * x1, 29.7e6 * x2, 16531, 16131  # N/m and kg
    middle = ((k1 + k2) / m1 + k2 / m2) / 2
    half_gap = np.sqrt(middle**2 - k1 * k2 / (m1 * m2))
    low = (middle - half_gap) / (2 * math.pi * 3.13) ** 2
    high = (middle + half_gap) / (2 * math.pi * 9.83) ** 2
    return np.exp(-128 * ((low - 1) ** 2 + (high - 1) ** 2))


def inspection_rows() -> tuple[Row, ...]:
    """The probability of damage after an alarm, from TNO's course."""
    found, false = 0.01 * 0.99, 0.99 * 0.05
    item = "TNO course, inspection: probability of damage after an alarm"
    return (_row(item=item, published=0.167, computed=found / (found + false), tolerance=5e-4),)


def bar_rows() -> tuple[Row, ...]:
    """The steel bar of the ETH lecture notes, before and after one specimen gives 350 MPa."""
    prior = form(bar_margin, BAR).pf
    narrowed = Normal(mean=350, std=(10**-2 + BAR_SCATTER**-2) ** -0.5)
    posterior = form(bar_margin, Model({**BAR.variables, "batch": narrowed})).pf
    density = norm.pdf(0, scale=math.hypot(10, BAR_SCATTER))
    name, row = "ETH notes, steel bar:", partial(_row, tolerance=5e-5, standing="recovered")
    return (
        row(
            item=f"{name} prior Pf",
            published=1.15e-2,
            computed=prior,
            note="Our copy is garbled. We read the area as 10⁴ mm² and the load as 3041.5 kN "
            "because they give this number, so its agreement is no test.",
        ),
        row(item=f"{name} Pf after one specimen", published=0.95e-2, computed=posterior),
        row(
            item=f"{name} the specimen's likelihood given survival (1/MPa)",
            published=1.98e-2,
            computed=density * (1 - posterior) / (1 - prior),
        ),
        row(
            item=f"{name} the specimen's likelihood given failure (1/MPa)",
            standing="differs",
            published=1.66e-2,
            computed=density * posterior / prior,
            expected=1.634e-2,
            note="By Bayes' rule the other three printed numbers give 0.0164. "
            "We do not know the cause of the difference.",
        ),
    )


def beam_rows() -> tuple[Row, ...]:
    """Young's modulus after a deflection of 50 mm is read, from TNO's course."""
    E = np.arange(0.01, 200, 0.02)  # the middles of strips
    weights = norm.pdf(E, STIFFNESS.mean, STIFFNESS.std) * norm.pdf(50, deflection(E), 10)
    weights /= weights.sum()
    mean = weights @ E
    std = math.sqrt(weights @ (E - mean) ** 2)
    name, row = "TNO course, beam: posterior E,", partial(_row, tolerance=0.005)
    fractiles = (
        row(
            item=f"{name} {100 * p:.0f} % fractile (GPa)",
            standing="differs",
            published=printed,
            computed=float(np.interp(p, weights.cumsum(), E + 0.01)),
            expected=ours,
            note="The course sums on a grid of 0.16 GPa, and the gap is about half a step or less.",
        )
        for p, printed, ours in ((0.05, 35.03, 35.11), (0.5, 48.23, 48.27), (0.95, 70.38, 70.46))
    )
    return (
        row(item=f"{name} mean (GPa)", published=49.93, computed=mean),
        row(item=f"{name} standard deviation (GPa)", published=10.98, computed=std),
        *fractiles,
    )


def frame_rows() -> tuple[Row, ...]:
    """Straub and Papaioannou's (2015) shear frame, as quoted in the ERA group's software."""
    axis, step = np.linspace(-6, 6, 301, retstep=True)
    u = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)
    x = frame_model().to_physical(u)
    weights = norm.pdf(u).prod(axis=1) * step**2 * frame_likelihood(**x)
    mean = np.average(x["x1"], weights=weights)
    std = math.sqrt(np.average((x["x1"] - mean) ** 2, weights=weights))
    name = "Straub and Papaioannou (2015), as quoted by ERA, frame:"
    note = "The masses are 16,531 and 16,131 kg, from ERA's model file; its example rounds them."
    row = partial(_row, tolerance=0.005, note=note)
    return (
        row(item=f"{name} evidence", published=1.52e-3, computed=weights.sum(), tolerance=5e-6),
        row(item=f"{name} posterior mean of x₁", published=1.12, computed=mean),
        row(item=f"{name} posterior standard deviation of x₁", published=0.66, computed=std),
    )


def rows() -> tuple[Row, ...]:
    """Every printed number of the four examples, beside ours."""
    return (*inspection_rows(), *bar_rows(), *beam_rows(), *frame_rows())
