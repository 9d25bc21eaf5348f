"""Public test problems with known failure probabilities.

They are among those listed by Baudin's otbenchmark; the ones named RP come from the TNO black-box
reliability challenge of Rozsas and Slobbe. Each probability is from a closed form, quadrature or
long importance sampling, and is good to 0.1 %.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from relib import Exponential, Lognormal, Model, Normal
from relib._types import Array
from relib.probability import Variable

__all__ = ["PROBLEMS", "Problem"]


@dataclass(frozen=True)
class Problem:
    """A limit state `g`, its `model`, the reference `pf`, and a `feature` that says what it is."""

    feature: str
    g: Callable[..., Array | float]
    model: Model
    pf: float


def _numbered(*variables: Variable) -> Model:
    return Model({f"x{i}": variable for i, variable in enumerate(variables, 1)})


def _four_branch(x1: Array, x2: Array) -> Array:
    along, across = (x1 + x2) / np.sqrt(2), x1 - x2
    return np.minimum(3 + 0.1 * across**2 - abs(along), 7 / np.sqrt(2) - abs(across))


_U = Normal(mean=0, std=1)
_PLANE = _numbered(_U, _U)

PROBLEMS = {
    "R-S": Problem(
        "resistance less load",
        lambda R, S: R - S,
        Model({"R": Normal(mean=4, std=1), "S": Normal(mean=2, std=1)}),
        7.8649604e-2,
    ),
    "axial-beam": Problem(
        "bar in tension",
        lambda R, F: R - F / (100 * np.pi),
        Model({"R": Lognormal(mean=300, std=30), "F": Normal(mean=75000, std=5000)}),
        2.9198195e-2,
    ),
    "RP8": Problem(
        "sum of six lognormals",
        lambda x1, x2, x3, x4, x5, x6: x1 + x4 + 2 * (x2 + x3) - 5 * (x5 + x6),
        _numbered(
            *[Lognormal(mean=120, std=12)] * 4,
            Lognormal(mean=50, std=10),
            Lognormal(mean=40, std=8),
        ),
        7.906e-4,
    ),
    "RP22": Problem(
        "parabola",
        lambda x1, x2: 2.5 - (x1 + x2) / np.sqrt(2) + 0.1 * (x1 - x2) ** 2,
        _PLANE,
        4.2073055e-3,
    ),
    "RP25": Problem(
        "sharp corner",
        lambda x1, x2: np.maximum(x1**2 - 8 * x2 + 16, 32 - 16 * x1 + x2),
        _PLANE,
        4.1485663e-5,
    ),
    "RP28": Problem(
        "product of two normals",
        lambda x1, x2: x1 * x2 - 146.14,
        _numbered(Normal(mean=78064, std=11710), Normal(mean=0.0104, std=0.00156)),
        1.4532947e-7,
    ),
    "RP33": Problem(
        "two planes",
        lambda x1, x2, x3: np.minimum(3 * np.sqrt(3) - x1 - x2 - x3, 3 - x3),
        _numbered(_U, _U, _U),
        2.5755978e-3,
    ),
    "RP53": Problem(
        "wavy surface",
        lambda x1, x2: 2 + np.sin(2.5 * x1) - (x1**2 + 4) * (x2 - 1) / 20,
        _numbered(Normal(mean=1.5, std=1), Normal(mean=2.5, std=1)),
        3.1320486e-2,
    ),
    "RP54": Problem(
        "sum of twenty exponentials",
        lambda **x: sum(x.values()) - 8.951,
        _numbered(*[Exponential(mean=1)] * 20),
        9.9060307e-4,
    ),
    "RP57": Problem(
        "kinks and an island",
        lambda x1, x2: np.minimum(
            np.maximum(3 - x1**2 + x2**3, 2 - x1 - 8 * x2), (x1 + 3) ** 2 + (x2 + 3) ** 2 - 4
        ),
        _PLANE,
        2.8237507e-2,
    ),
    "RP75": Problem("two opposite corners", lambda x1, x2: 3 - x1 * x2, _PLANE, 9.8192987e-3),
    "RP107": Problem(
        "plane in ten dimensions",
        lambda **x: 5 * np.sqrt(10) - sum(x.values()),
        _numbered(*[_U] * 10),
        2.8665157e-7,
    ),
    "four-branch": Problem("four branches", _four_branch, _PLANE, 2.2227951e-3),
}
