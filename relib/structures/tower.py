"""A suspension bridge tower on a rigid pier, shaken along the bridge. Units are tf, m and s.

The cable load softens the tower, but its P–Δ effect over the pier's own height is left out.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigvalsh

from relib import _checks
from relib._types import Array
from relib.structures.beam import (
    GRAVITY,
    MODULUS,
    UNIT_WEIGHT,
    LumpedModel,
    column,
    condense,
    section_area,
    section_modulus,
)

__all__ = ["SEGMENTS", "Tower"]

SEGMENTS = 6
_CONCRETE = 2.3  # tf/m³
_SOIL_POISSON = 0.3

# Each node's sway and rotation are numbered from the pier's top. The cables hold the last sway.
_SWAYS = list(range(2, 2 * SEGMENTS, 2))
_ROTATIONS = list(range(3, 2 * SEGMENTS + 2, 2))


@dataclass(frozen=True)
class Tower:
    """A uniform steel tower, held at its top by the cables, on a concrete block on elastic soil.

    Attributes
    ----------
    inertia : float
        Of the tower, m⁴.
    width : float
        Of the pier, along the bridge, m.
    soil_modulus : float
        Es, tf/m².
    height, pier_height, pier_length : float
        m; the length is across the bridge.
    cable_load : float
        Downward on the tower's top, tf.
    """

    inertia: float
    width: float
    soil_modulus: float
    height: float = 120.0
    pier_height: float = 40.0
    pier_length: float = 50.0
    cable_load: float = 30_000.0

    def __post_init__(self) -> None:
        _checks.positive_fields(self)

    @property
    def steel_weight(self) -> float:
        """tf."""
        return UNIT_WEIGHT * section_area(self.inertia) * self.height

    @property
    def pier_weight(self) -> float:
        """tf."""
        return _CONCRETE * self.width * self.pier_length * self.pier_height

    @property
    def axial_stress(self) -> float:
        """At the tower's base, tf/m²."""
        return (self.cable_load + self.steel_weight) / section_area(self.inertia)

    @property
    def restoring_moment(self) -> float:
        """Of all the weight about the pier's edge, tf·m."""
        return (self.cable_load + self.steel_weight + self.pier_weight) * self.width / 2

    @property
    def springs(self) -> tuple[float, float]:
        """Sliding (tf/m) and rocking (tf·m/rad), of equivalent rigid discs on a half-space."""
        shear_modulus = self.soil_modulus / (2 * (1 + _SOIL_POISSON))
        same_area = math.sqrt(self.width * self.pier_length / math.pi)
        same_inertia = (self.pier_length * self.width**3 / (3 * math.pi)) ** 0.25
        return (
            8 * shear_modulus * same_area / (2 - _SOIL_POISSON),
            8 * shear_modulus * same_inertia**3 / (3 * (1 - _SOIL_POISSON)),
        )

    @property
    def buckling_load(self) -> float:
        """The cable load at which the tower on its springs buckles, tf."""
        free = np.ix_(*[[0, 1, *_SWAYS, *_ROTATIONS]] * 2)
        return 1 / eigvalsh(column(self.height, SEGMENTS)[1][free], self._elastic()[free])[-1]

    def lumped(self) -> LumpedModel:
        """Seven degrees of freedom: the sway and rotation of the pier's top, and five tower masses.

        The outputs are the bending stresses at six nodes from the base up (tf/m²), the movement
        of the pier's top (m), and the overturning moment on the soil (tf·m).
        """
        _, softening, moments = column(self.height, SEGMENTS)
        stiffness = self._elastic() - self.cable_load * softening
        shapes = condense(stiffness, kept=[0, 1, *_SWAYS], massless=_ROTATIONS)

        lump, pier = self.steel_weight / SEGMENTS, self.pier_weight
        weights = np.diag(
            [lump / 2, pier * (self.width**2 + self.pier_height**2) / 12, *[lump] * len(_SWAYS)]
        )
        centre = np.array([1, -self.pier_height / 2])  # movement of the pier's centre
        weights[:2, :2] += pier * np.outer(centre, centre)

        stresses = MODULUS * self.inertia / section_modulus(self.inertia) * moments[:-1] @ shapes
        return LumpedModel(
            mass=weights / GRAVITY,
            stiffness=shapes.T @ stiffness @ shapes,
            ground=np.array([1, 0, *[1] * len(_SWAYS)], dtype=float),
            outputs=np.vstack([stresses, shapes[0], self.springs[1] * shapes[1]]),
        )

    def _elastic(self) -> Array:
        sliding, rocking = self.springs
        base = np.array([1, -self.pier_height])  # movement of the pier's base
        stiffness = MODULUS * self.inertia * column(self.height, SEGMENTS)[0]
        stiffness[:2, :2] += sliding * np.outer(base, base) + np.diag([0, rocking])
        return stiffness
