"""The rest of the 26 problems of Baudin's otbenchmark 0.2.1. The book uses the other 13.

Long simulations confirm the listed probabilities to about 0.5 %, but for four. Of those, RP60's is
from 3e7 samples, and the others are by quadrature.
"""

import numpy as np

from relib import Gumbel, Lognormal, Model, Normal, Uniform
from relib._types import Array
from relib.probability import Variable
from relib_book.simulation.benchmarks import Problem


def numbered(*variables: Variable) -> Model:
    return Model({f"x{i}": variable for i, variable in enumerate(variables, 1)})


def normals(*moments: tuple[float, float]) -> Model:
    return numbered(*(Normal(mean=mean, std=std) for mean, std in moments))


def rp14(x1: Array, x2: Array, x3: Array, x4: Array, x5: Array) -> Array:
    return x1 - 32 / (np.pi * x2**3) * np.hypot(x3 * x4 / 4, x5)


def rp35(x1: Array, x2: Array) -> Array:
    return np.minimum(2 - x2 + np.exp(-0.1 * x1**2) + (0.2 * x1) ** 4, 4.5 - x1 * x2)


def rp38(x1: Array, x2: Array, x3: Array, x4: Array, x5: Array, x6: Array, x7: Array) -> Array:
    above = x4**2 - 4 * x5 * x6 * x7**2 + x4 * (x6 + 4 * x5 + 2 * x6 * x7)
    below = x4 * x5 * (x4 + x6 + 2 * x6 * x7)
    return 155_900 - x1 * (x2 / x3) ** 3 / 2 * above / below


def rp55(x1: Array, x2: Array) -> Array:
    apart = abs(x1 - x2)
    return np.minimum(0.2 + 0.6 * apart**4 - apart / np.sqrt(2), 5 / np.sqrt(2) - 2.2 - apart)


def rp60(x1: Array, x2: Array, x3: Array, x4: Array, x5: Array) -> Array:
    weaker = np.minimum(x2, x3)
    shared, alone = np.minimum(weaker, x4) - x5 / 2, np.maximum(weaker, x4) - x5
    return np.minimum(x1 - x5, np.maximum(shared, alone))


def rp63(x1: Array, **others: Array) -> Array:
    return 0.1 * sum(x**2 for x in others.values()) - 4.5 - x1


def rp91(x1: Array, x2: Array, x3: Array, x4: Array, x5: Array) -> Array:
    plane = 0.847 + 0.96 * x2 + 0.986 * x3 - 0.216 * x4
    squares = 0.077 * x2**2 + 0.11 * x3**2 + 7 / 378 * x4**2
    products = x2 * x3 + 0.106 * x2 * x4 + 0.11 * x3 * x4
    stress = np.maximum(np.sqrt(x3**2 + x4**2 - x3 * x4 + 3 * x5**2), abs(x4))
    return np.minimum(plane + squares - products, 84_000 * x1 / stress - 1)


def rp110(x1: Array, x2: Array) -> Array:
    first = np.where(x1 <= 3.5, 0.85 - 0.1 * x1, 4 - x1)
    return np.minimum(first, np.where(x2 <= 2, 2.3 - x2, 0.5 - 0.1 * x2))


PLANE = normals((0, 1), (0, 1))
SHAFT = numbered(
    Uniform(lower=70, upper=80),
    Normal(mean=39, std=0.1),
    Gumbel(mean=1500, std=350),
    Normal(mean=400, std=0.1),
    Normal(mean=250_000, std=35_000),
)
MORE_PROBLEMS = {
    "RP14": Problem("shaft", rp14, SHAFT, 7.7285e-4),
    "RP24": Problem(
        "quartic",
        lambda x1, x2: 2.5 - 0.2357 * (x1 - x2) + 0.00463 * (x1 + x2 - 20) ** 4,
        normals((10, 3), (10, 3)),
        2.86e-3,
    ),
    "RP31": Problem("narrow quartic", lambda x1, x2: 2 - x2 + 256 * x1**4, PLANE, 3.2267e-3),
    "RP35": Problem("three regions", rp35, PLANE, 3.4789e-3),
    "RP38": Problem(
        "ratio of seven normals",
        rp38,
        normals(*((mean, mean / 10) for mean in (350, 50.8, 3.81, 173, 9.38, 33.1, 0.036))),
        8.1e-3,
    ),
    "RP55": Problem("four strips", rp55, numbered(*[Uniform(lower=-1, upper=1)] * 2), 0.56001),
    "RP60": Problem(
        "series and parallel",
        rp60,
        numbered(
            *(Lognormal(mean=mean, cov=0.1) for mean in (2200, 2100, 2300, 2000)),
            Lognormal(mean=1200, std=480),
        ),
        4.488e-2,  # listed as 4.56e-2
    ),
    "RP63": Problem("paraboloid in 100 dimensions", rp63, normals(*[(0, 1)] * 100), 3.79e-4),
    "RP77": Problem(
        "a jump",
        lambda x1, x2, x3: np.where(x3 <= 5, x1 - x2 - x3, x3 - x2),
        normals((10, 0.5), (0, 1), (4, 1)),
        2.6908e-7,  # listed as 2.87e-7
    ),
    "RP89": Problem(
        "parabola behind a plane",
        lambda x1, x2: np.minimum(8 - x1**2 - x2, 6 - x1 / 5 - x2),
        PLANE,
        5.4713e-3,  # listed as 5.43e-3
    ),
    "RP91": Problem(
        "three modes on unlike scales",
        rp91,
        normals((0.07433, 0.005), (0.1, 0.01), (13, 60), (4751, 48), (-684, 11)),
        6.97e-4,
    ),
    "RP110": Problem("two modes that change slope", rp110, PLANE, 3.19e-5),
    "RP111": Problem(
        "four corners",
        lambda x1, x2: 12.5 - abs(x1 * x2),
        PLANE,
        8.0351e-7,  # listed as 7.65e-7
    ),
}
