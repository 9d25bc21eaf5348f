"""Published series and cut-set systems, and two exact results to check them by."""

from collections.abc import Callable
from functools import partial
from itertools import combinations
from math import comb
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr, ndtri

from relib import Model, Normal, Uniform, Weibull, form, series_system, system
from relib._types import Array
from relib_book.published.comparison import Row

__all__ = [
    "FRAME",
    "MECHANISMS",
    "THREADS",
    "bundle_failure",
    "bundle_loads",
    "equicorrelated",
    "four_branch_exact",
    "four_branches",
    "frame_rows",
    "proof_loaded_frame",
    "rows",
]

Function = Callable[..., Any]

_MOMENTS = ("M1", "M2", "M3", "M4", "M5")
_row = partial(Row, source="other", standing="reproduced")

#: The portal frame of the CalREL manual's example 7, as OpenSees quotes it. It gives no units.
FRAME = Model(
    {
        "M1": Weibull(mean=134, std=23),
        "M2": Weibull(mean=134, std=23),
        "M3": Weibull(mean=160, std=35),
        "M4": Weibull(mean=150, std=30),
        "M5": Weibull(mean=150, std=30),
        "H": Uniform(lower=65 - 20 * 3**0.5, upper=65 + 20 * 3**0.5),
        "V": Uniform(lower=50 - 15 * 3**0.5, upper=50 + 15 * 3**0.5),
    },
    correlation={
        (_MOMENTS[i], _MOMENTS[j]): 0.4 if j == i + 1 else 0.2 for i, j in combinations(range(5), 2)
    }
    | {("H", "V"): 0.4},
)

#: The strengths of Daniels's (1945) six threads, as Pystra's notebook on systems quotes them.
THREADS = (3.2, 5.2, 4.4, 8.2, 6.1, 5.7)

#: The frame's three limit states.
MECHANISMS: dict[str, Function] = {
    "sway": lambda M1, M2, M4, M5, H, **_: M1 + M2 + M4 + M5 - 5 * H,
    "beam": lambda M2, M3, M4, V, **_: M2 + 2 * M3 + M4 - 5 * V,
    "combined": lambda M1, M3, M4, M5, H, V, **_: M1 + 2 * M3 + 2 * M4 + M5 - 5 * H - 5 * V,
}


def equicorrelated(beta: float, rho: float, n: int) -> tuple[float, float]:
    """Exact series and parallel Pf of n normal margins of one index and one correlation, 0 to 1."""
    if rho >= 1:
        return float(ndtr(-beta)), float(ndtr(-beta))
    common, step = np.linspace(-12, 12 + abs(beta), 8001, retstep=True)
    own = (beta - rho**0.5 * common) / (1 - rho) ** 0.5
    weight = step * np.exp(-(common**2) / 2) / np.sqrt(2 * np.pi)
    return float(weight @ -np.expm1(n * log_ndtr(own))), float(weight @ ndtr(-own) ** n)


def bundle_loads(strengths: ArrayLike) -> Array:
    """The load on a brittle bundle at which each wire, from the weakest up, is about to break."""
    ordered = np.sort(np.asarray(strengths, dtype=float))
    return ordered * np.arange(ordered.shape[-1], 0, -1)


def bundle_failure(cdf: Callable[[float], float], load: float, n: int) -> float:
    """Exact Pf of Daniels's bundle: n brittle wires of independent strength share a fixed load.

    The terms alternate in sign, so keep n to about 20 or fewer.
    """
    # fall[m] is the chance that a bundle of m fails. At least one wire must be weaker than load/m,
    # and the rest must then fail as a smaller bundle: inclusion and exclusion over the weak ones.
    fall = [1.0]
    for m in range(1, n + 1):
        first = cdf(load / m)
        terms = ((-1) ** (k + 1) * comb(m, k) * first**k * fall[m - k] for k in range(1, m + 1))
        fall.append(sum(terms))
    return float(fall[n])


def four_branches(reach: float = 6 / 2**0.5) -> dict[str, Function]:
    """The four-branch problem's modes, in the standard normal variables x1 and x2."""

    def curved(sign: int, x1: Array, x2: Array) -> Array:
        return 3 + 0.1 * (x1 - x2) ** 2 + sign * (x1 + x2) / 2**0.5

    return {
        "upper right": partial(curved, -1),
        "lower left": partial(curved, 1),
        "upper left": lambda x1, x2: reach + x1 - x2,
        "lower right": lambda x1, x2: reach - x1 + x2,
    }


def four_branch_exact(reach: float = 6 / 2**0.5) -> float:
    """Its Pf, by quadrature on axes turned through 45°."""
    edge = reach / 2**0.5
    between = quad(lambda v: np.exp(-(v**2) / 2) * 2 * ndtr(-3 - 0.2 * v**2), -edge, edge)[0]
    return float(2 * ndtr(-edge) + between / np.sqrt(2 * np.pi))


def proof_loaded_frame(mechanisms: tuple[str, ...]) -> float:
    """P(the frame survives H = 80 and V = 70, and then fails by one of these mechanisms).

    The variables are the normal ones of OpenTURNS's test ``t_SystemFORM_std.py``.
    """
    loads = {"H": Normal(mean=60, std=30), "V": Normal(mean=60, std=15)}
    model = Model(
        dict.fromkeys(_MOMENTS, Normal(mean=200, std=30)) | loads,
        correlation=dict.fromkeys(combinations(_MOMENTS, 2), 0.5),
    )

    def survives(g: Function) -> Function:
        return lambda **x: -g(**x | {"H": 80, "V": 70})

    proofs = {f"{name} survives": survives(g) for name, g in MECHANISMS.items()}
    return system(MECHANISMS | proofs, model, [[name, *proofs] for name in mechanisms]).pf


def frame_rows() -> tuple[Row, ...]:
    """The frame's three indices. The source's search stops at a tolerance of 0.001."""
    printed = {"sway": 1.933953, "beam": 2.698649, "combined": 1.514151}
    return tuple(
        _row(
            item=f"CalREL example 7, {name} β",
            published=beta,
            computed=form(MECHANISMS[name], FRAME).beta,
            tolerance=0.001,
        )
        for name, beta in printed.items()
    )


def _chain_rows() -> tuple[Row, ...]:
    """Ditlevsen's bounds for 100 elements, from the printed probabilities of one and of a pair."""
    beta = -float(ndtri(1.969e-3))
    rho = brentq(lambda r: equicorrelated(beta, r, 2)[1] - 1.361e-3, 0.5, 0.999)
    low, high = series_system([beta] * 100, rho + (1 - rho) * np.eye(100)).ditlevsen
    item = "Mainçon's 100 elements in Pystra's notebook, Ditlevsen's {} bound".format
    return (
        _row(item=item("lower"), published=2.577e-3, computed=low, tolerance=5e-7),
        _row(item=item("upper"), published=6.216e-2, computed=high, tolerance=5e-6),
    )


def rows() -> tuple[Row, ...]:
    """The frame, the four branches, the proof-loaded frame, the 100 elements and the bundle."""
    proof = "OpenTURNS's t_SystemFORM_std.py, Pf with {} cut sets".format
    versions = "Two versions of this test differ in whether the combined mechanism is included."
    return (
        *frame_rows(),
        _row(
            item="Schöbi et al. (2017) in UQTestFuns, four branches with p = 6/√2, Pf",
            published=4.460e-3,
            computed=four_branch_exact(),
            tolerance=1.3e-5,
            note="Printed from 10⁸ samples; the tolerance is two standard errors of such a count.",
        ),
        _row(
            item="Waarts (2000) in UQTestFuns, four branches with p = 3.5√2, Pf",
            standing="differs",
            published=2.185961e-3,
            computed=four_branch_exact(3.5 * 2**0.5),
            expected=2.2228e-3,
            tolerance=5e-8,
            note="Our quadrature is 1.7 % higher. The page gives no working for its value.",
        ),
        *(
            _row(
                item=proof(count),
                published=published,
                computed=proof_loaded_frame(mechanisms),
                tolerance=published * 1e-3,
                note=f"{versions} Both programs integrate numerically, so we allow 0.1 %.",
            )
            for count, mechanisms, published in [
                ("two", ("sway", "beam"), 2.34983e-3),
                ("three", tuple(MECHANISMS), 4.18394e-3),
            ]
        ),
        *_chain_rows(),
        _row(
            item="Daniels (1945) in Pystra's notebook, strength of six threads",
            published=22.0,
            computed=float(bundle_loads(THREADS).max()),
            tolerance=0.05,
        ),
    )
