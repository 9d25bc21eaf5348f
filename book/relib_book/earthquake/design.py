"""Yamada, Furukawa and Fukuhara's least-cost seismic design, on structures that we assume."""

import itertools
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from relib import ModelError, _checks
from relib._types import Array
from relib.optimize import Optimum, sumt
from relib.seismic import (
    Modes,
    Response,
    Spectrum,
    first_passage,
    kanai_tajimi,
    natural_modes,
    random_response,
)
from relib.seismic.damage import expected_damages
from relib_book.earthquake.beam import LumpedModel, Values
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.motions import stored_spectrum
from relib_book.earthquake.tower import SEGMENTS, Tower

__all__ = [
    "DURATION",
    "FRAME_LIMITS",
    "GROUNDS",
    "MOST_DAMAGE",
    "PEAK",
    "TOWER_LIMITS",
    "Assessment",
    "Design",
    "FrameDesign",
    "TowerDesign",
    "ground",
]

# The paper's inputs. Limits are (allowable, collapse): of stress in tf/m², then of movement in m.
PEAK = 1.8  # m/s², expected
GROUNDS = ("filtered noise", "El Centro", "Taft")
FRAME_LIMITS = {1: ((14000, 23000), (0.015, 0.025)), 2: ((26000, 46000), (0.03, 0.05))}
TOWER_LIMITS = {1: ((26000, 46000), (0.042, 0.0756)), 2: ((26000, 46000), (0.08, 0.15))}

# Our assumptions.
DURATION = 30.0  # s
MOST_DAMAGE = 0.2  # keeps the search away from the false minimum at no structure
_CONCRETE_PRICE = 0.02  # per tonne, over that of steel
_BUCKLING_PF, _BUCKLING_SCATTER = 1e-5, 0.2  # the second is the std of ln(buckling load / load)
_OVERTURNING_PF = 1e-2

# Designs assessed together, without and with cross terms; more would outgrow the processor's cache.
_BLOCKS = 24, 8


@cache
def ground(name: str) -> Spectrum:
    """One of the `GROUNDS`, scaled to the expected `PEAK`."""
    shape = (
        kanai_tajimi() if name == GROUNDS[0] else stored_spectrum(name.lower().replace(" ", "_"))
    )
    return shape.scaled_to(PEAK, DURATION)


@dataclass(frozen=True)
class Assessment:
    """One design under its ground motion.

    Attributes
    ----------
    initial_cost : float
        CI, as tf of steel.
    damage : float
        The expected damage ratio.
    omega : float
        The first natural frequency, rad/s.
    margins : dict
        By constraint; positive where it is met, and at most 1.
    """

    initial_cost: float
    damage: float
    omega: float
    margins: dict[str, float]

    @property
    def allowed(self) -> bool:
        """Whether every constraint is met."""
        return min(self.margins.values()) > 0

    def total_cost(self, loss_ratio: float) -> float:
        """CT = CI (1 + α D̄r), as tf of steel."""
        return self.initial_cost * (1 + loss_ratio * self.damage)


@dataclass(frozen=True, kw_only=True)
class Design(ABC):
    """A problem with two sizes to choose.

    Attributes
    ----------
    case : {1, 2}
        The paper's set of limits.
    spectrum : Spectrum
    damping : float
        Of every mode; assumed.
    cross_terms : bool
        As for `random_response`. The paper leaves them out.
    """

    case: int = 1
    spectrum: Spectrum = ground(GROUNDS[0])
    damping: float = 0.05
    cross_terms: bool = False

    def __post_init__(self) -> None:
        _checks.count("case", self.case, most=2)

    @abstractmethod
    def assess(self, sizes: ArrayLike) -> Assessment:
        """Cost, damage and constraints for the two sizes."""

    def assess_all(self, sizes: ArrayLike) -> list[Assessment]:
        """`assess` for each row of two sizes. The frame and the tower do many rows at once."""
        return [self.assess(row) for row in np.asarray(sizes, dtype=float)]

    @abstractmethod
    def _trial_sizes(self) -> list[tuple[float, float]]: ...

    def optimise(self, loss_ratio: float, start: ArrayLike | None = None) -> Optimum:
        """The sizes of least total cost, by `sumt`.

        There may be several local minima, so by default up to three searches start from the
        best designs on a grid, and the cheapest result is returned.
        """
        _checks.positive("loss_ratio", loss_ratio)
        assess = cache(self.assess)  # each line search begins where the last one ended

        def evaluate(sizes: Array) -> tuple[float, list[float]]:
            found = assess(tuple(sizes))
            return found.total_cost(loss_ratio), list(found.margins.values())

        if start is not None:
            return sumt(evaluate, start)
        allowed = [(x, found.total_cost(loss_ratio)) for x, found in self._trials if found.allowed]
        if not allowed:
            raise ModelError("no design on the grid of sizes meets the constraints; give a start")
        allowed.sort(key=lambda trial: trial[1])
        dearest = 1.1 * allowed[0][1]
        starts: list[Array] = []
        for sizes, cost in allowed:
            if cost > dearest or len(starts) == 3:
                break
            if all(abs(np.log(np.divide(sizes, other))).max() > 0.5 for other in starts):
                starts.append(np.array(sizes))
        found = [sumt(evaluate, sizes, barrier=3e-3, tolerance=1e-4) for sizes in starts]
        return min(found, key=lambda optimum: optimum.cost)

    def steepness(self, sizes: ArrayLike) -> float:
        """m = −d ln D̄r / d ln CI, when both sizes grow in proportion."""
        less, more = (self.assess(np.multiply(sizes, factor)) for factor in (0.999, 1.001))
        return -math.log(more.damage / less.damage) / math.log(
            more.initial_cost / less.initial_cost
        )

    @cached_property
    def _trials(self) -> list[tuple[tuple[float, float], Assessment]]:
        sizes = self._trial_sizes()
        return list(zip(sizes, self.assess_all(sizes), strict=True))


@dataclass(frozen=True, kw_only=True)
class _ShakenDesign(Design):
    """A structure whose analysis takes one design, or arrays of them."""

    def assess(self, sizes: ArrayLike) -> Assessment:
        return self._assess(*np.asarray(sizes).tolist())[0]

    def assess_all(self, sizes: ArrayLike) -> list[Assessment]:
        rows = np.asarray(sizes, dtype=float)
        if rows.ndim != 2 or rows.shape[1] != 2:
            raise ModelError(f"sizes must have a row of two for each design, not {rows.shape}")
        size = _BLOCKS[bool(self.cross_terms)]
        blocks = (rows[i : i + size] for i in range(0, len(rows), size))
        return [found for block in blocks for found in self._assess(*block.T)]

    @abstractmethod
    def _assess(self, first: Values, second: Values, /) -> list[Assessment]: ...

    def _shake(self, model: LumpedModel) -> tuple[Modes, Array, Array]:
        modes = natural_modes(
            model.mass, model.stiffness, model.ground, model.outputs, self.damping
        )
        response = random_response(modes, self.spectrum, cross_terms=self.cross_terms)
        return modes, np.asarray(response.std), np.asarray(response.rate_std)


@dataclass(frozen=True, kw_only=True)
class FrameDesign(_ShakenDesign):
    """The portal frame. The sizes are the inertias of a column and of the beam, m⁴."""

    def _assess(self, columns: Values, beam: Values, /) -> list[Assessment]:
        frame = Frame(columns, beam)
        modes, std, rate_std = self._shake(frame.lumped())
        stress, sway = FRAME_LIMITS[self.case]
        allowable, collapse = np.transpose([stress, stress, stress, sway])
        damage = expected_damages(Response(std, rate_std), allowable, collapse, DURATION)
        return _assessments(
            frame.weight, damage, modes.omega[..., 0], damage=_damage_margin(damage)
        )

    def _trial_sizes(self) -> list[tuple[float, float]]:
        return [(inertia, inertia / 2) for inertia in np.geomspace(2e-5, 4e-3, 80)]


@dataclass(frozen=True, kw_only=True)
class TowerDesign(_ShakenDesign):
    """The tower on soil of `soil_modulus`, tf/m².

    The sizes are its inertia, m⁴, and the pier's width, m.
    """

    soil_modulus: float = 10e4

    def _assess(self, inertia: Values, width: Values, /) -> list[Assessment]:
        tower = Tower(inertia, width, self.soil_modulus)
        cost = tower.steel_weight + _CONCRETE_PRICE * tower.pier_weight
        needed = tower.cable_load * math.exp(-ndtri(_BUCKLING_PF) * _BUCKLING_SCATTER)
        buckling_load = tower.buckling_load
        buckling = 1 - needed / buckling_load
        if buckling_load.min() <= tower.cable_load:  # a tower that cannot stand has no modes
            if np.ndim(inertia):
                return [self.assess(sizes) for sizes in zip(inertia, width, strict=True)]
            return _assessments(cost, 1.0, 0.0, buckling=buckling)

        modes, std, rate_std = self._shake(tower.lumped())
        stress, movement = TOWER_LIMITS[self.case]
        limits = np.empty((2, *np.shape(inertia), SEGMENTS + 1))
        limits[..., :-1] = np.subtract.outer(stress, tower.axial_stress)[..., None]
        limits.T[-1] = movement
        links, soil = (Response(std[..., i], rate_std[..., i]) for i in (slice(-1), -1))
        damage = expected_damages(links, limits[0], limits[1], DURATION)
        overturning = 1 - first_passage(soil, tower.restoring_moment, DURATION) / _OVERTURNING_PF
        margins = {
            "buckling": buckling,
            "overturning": overturning,
            "damage": _damage_margin(damage),
        }
        return _assessments(cost, damage, modes.omega[..., 0], **margins)

    def _trial_sizes(self) -> list[tuple[float, float]]:
        return list(itertools.product(np.geomspace(3, 30, 12), np.geomspace(9, 70, 20)))


def _assessments(
    cost: Values, damage: Values, omega: Values, /, **margins: Values
) -> list[Assessment]:
    rows = np.array([cost, damage, omega, *margins.values()]).T.reshape(-1, 3 + len(margins))
    return [
        Assessment(cost, damage, omega, dict(zip(margins, rest, strict=True)))
        for cost, damage, omega, *rest in rows.tolist()
    ]


def _damage_margin(damage: Values) -> Values:
    return 1 - damage / MOST_DAMAGE
