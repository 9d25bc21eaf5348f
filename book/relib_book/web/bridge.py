"""The girder and traffic that we assume in place of those lost with Kasai and Sato's figures."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from scipy.optimize import minimize_scalar

from relib import Lognormal, Model, Normal, _checks
from relib._progress import blocks
from relib._types import Array
from relib_book.web import panels
from relib_book.web.girder import Section, moment_influence, shear_influence
from relib_book.web.mechanics import Web, elastic_usage, ultimate_usage
from relib_book.web.traffic import AUXERRE, AxleTrains, load_effects

__all__ = [
    "GIRDER_SHARE",
    "KN_PER_TF",
    "MODEL",
    "MPA_PER_KGF_CM2",
    "PANEL_LENGTH",
    "POINTS",
    "SECTIONS",
    "SPAN",
    "WEB",
    "best_position",
    "expected_cost",
    "limit_state",
    "simulate",
    "smooth_pf",
    "sound_usage",
]

KN_PER_TF, MPA_PER_KGF_CM2 = 9.80665, 0.0980665

SPAN = 32.0  # m
POINTS = (4.0, 8.0, 12.0, 16.0)  # m from the left support
# The flanges thicken towards midspan, as the moment grows.
SECTIONS = tuple(Section(200, 0.9, 40, flange) for flange in (1.4, 2.2, 2.7, 2.8))
PANEL_LENGTH = 113.0  # cm
WEB = Web(SECTIONS[0].web_depth / SECTIONS[0].web_thickness, SECTIONS[0].web_depth / PANEL_LENGTH)
GIRDER_SHARE = 0.6  # of a truck's weight

MODEL = Model(
    AUXERRE.variables
    | {
        "dead": Normal(mean=2.5, cov=0.05),  # tf/m
        "impact": Lognormal(mean=1.2, cov=0.1),  # dynamic amplification
        "strength": Lognormal(mean=1.0, cov=0.15),  # true buckling stress over the formula's
    }
)

Usage = Callable[[Web, float, Array, Array], Array]


def sound_usage(web: Web, position: float, sigma: Array, tau: Array) -> Array:
    """`panels.usage` for the stresses of this module, which are in kgf/cm²."""
    return MPA_PER_KGF_CM2 * panels.usage(web, position, sigma, tau)


def _stresses(trains: AxleTrains, x: Mapping[str, Array], point: int) -> tuple[Array, Array]:
    at = POINTS[point]
    lines = [partial(line, SPAN, at) for line in (moment_influence, shear_influence)]
    moment, shear = GIRDER_SHARE * x["impact"] * load_effects(trains, at, SPAN, lines)
    return SECTIONS[point].stresses(
        moment + x["dead"] * at * (SPAN - at) / 2, shear + x["dead"] * (SPAN / 2 - at)
    )


def simulate(events: int, seed: _checks.Seed = None) -> tuple[Array, Array]:
    """Simulate up to five million loading events.

    Returns
    -------
    stresses : ndarray, shape (4 points, 2, 5 instants, events)
        σ and τ, kgf/cm².
    strength : ndarray, shape (events,)
    """
    events, rng = _checks.count("events", events, most=5 * 10**6), _checks.generator(seed)
    stresses, strength = np.empty((len(POINTS), 2, 5, events)), np.empty(events)
    done = 0
    for size in blocks(events, 2000, "events"):
        x, block = MODEL.sample(size, rng), slice(done, done + size)
        trains = AUXERRE.trains(x)
        for point in range(len(POINTS)):
            stresses[point, ..., block] = _stresses(trains, x, point)
        strength[block] = x["strength"]
        done += size
    return stresses, strength


def limit_state(point: int, position: float, usage: Usage) -> Callable[..., Array]:
    """g for `MODEL` at ``POINTS[point]``; `usage` is a rule such as `sound_usage`."""

    def g(**x: Array) -> Array:
        worst = usage(WEB, position, *_stresses(AUXERRE.trains(x), x, point)).max(axis=0)
        return np.log(x["strength"] / worst)

    return g


def smooth_pf(stresses: Array, position: float, usage: Usage) -> float:
    """Pf per event at one point, with the strength integrated exactly instead of sampled.

    This varies smoothly with λ and reaches far below one over the number of events.
    """
    pieces = np.array_split(stresses, stresses.shape[-1] // 1500 + 1, axis=-1)  # fit the cache
    worst = np.concatenate([usage(WEB, position, *piece).max(axis=0) for piece in pieces])
    return float(MODEL.variables["strength"].cdf(worst).mean())


def best_position(stresses: Array, usage: Usage = elastic_usage) -> float:
    """The λ, from 0.2 to 0.5, that makes first buckling least likely at one point."""
    return minimize_scalar(
        lambda position: np.log(smooth_pf(stresses, position, usage)),
        bounds=(0.2, 0.5),
        method="bounded",
        options={"xatol": 1e-3},
    ).x


def expected_cost(stresses: Array, position: float, collapse_cost: Array | float) -> Array | float:
    """Expected cost per event at one point, with `collapse_cost` and the result in repairs."""
    buckling, collapse = (smooth_pf(stresses, position, u) for u in (elastic_usage, ultimate_usage))
    return buckling - collapse + collapse_cost * collapse
