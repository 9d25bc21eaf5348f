"""A suspension bridge tower on a rigid pier, shaken along the bridge. Units are tf, m and s.

The cable load softens the tower, but its P–Δ effect over the pier's own height is left out.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from relib._types import Array
from relib_book.earthquake.beam import (
    GRAVITY,
    MODULUS,
    UNIT_WEIGHT,
    LumpedModel,
    Values,
    check_sizes,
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
    inertia : float or ndarray
        Of the tower, m⁴.
    width : float or ndarray
        Of the pier, along the bridge, m. Two arrays of one length stand for that many towers.
    soil_modulus : float
        Es, tf/m².
    height, pier_height, pier_length : float
        m; the length is across the bridge.
    cable_load : float
        Downward on the tower's top, tf.
    """

    inertia: Values
    width: Values
    soil_modulus: float
    height: float = 120.0
    pier_height: float = 40.0
    pier_length: float = 50.0
    cable_load: float = 30_000.0

    def __post_init__(self) -> None:
        check_sizes(self, several=("inertia", "width"))

    @property
    def steel_weight(self) -> Values:
        """tf."""
        return UNIT_WEIGHT * section_area(self.inertia) * self.height

    @property
    def pier_weight(self) -> Values:
        """tf."""
        return _CONCRETE * self.width * self.pier_length * self.pier_height

    @property
    def axial_stress(self) -> Values:
        """At the tower's base, tf/m²."""
        return (self.cable_load + self.steel_weight) / section_area(self.inertia)

    @property
    def restoring_moment(self) -> Values:
        """Of all the weight about the pier's edge, tf·m."""
        return (self.cable_load + self.steel_weight + self.pier_weight) * self.width / 2

    @property
    def springs(self) -> tuple[Values, Values]:
        """Sliding (tf/m) and rocking (tf·m/rad), of equivalent rigid discs on a half-space."""
        shear_modulus = self.soil_modulus / (2 * (1 + _SOIL_POISSON))
        same_area = (self.width * self.pier_length / math.pi) ** 0.5
        same_inertia = (self.pier_length * self.width**3 / (3 * math.pi)) ** 0.25
        return (
            8 * shear_modulus * same_area / (2 - _SOIL_POISSON),
            8 * shear_modulus * same_inertia**3 / (3 * (1 - _SOIL_POISSON)),
        )

    @property
    def buckling_load(self) -> Values:
        """The cable load at which the tower on its springs buckles, tf."""
        shapes = _buckling_basis(self.height)
        return np.linalg.eigvalsh(shapes.T @ self._elastic @ shapes).min(axis=-1)

    def lumped(self) -> LumpedModel:
        """Seven degrees of freedom: the sway and rotation of the pier's top, and five tower masses.

        The outputs are the bending stresses at six nodes from the base up (tf/m²), the movement
        of the pier's top (m), and the overturning moment on the soil (tf·m).
        """
        _, softening, moments = column(self.height, SEGMENTS)
        stiffness = self._elastic - self.cable_load * softening
        shapes = condense(stiffness, kept=[0, 1, *_SWAYS], massless=_ROTATIONS)

        lump, pier = self.steel_weight / SEGMENTS, self.pier_weight
        weights = np.multiply.outer(lump, np.diag([0.5, 0, *[1] * len(_SWAYS)]))
        centre = np.array([1, -self.pier_height / 2])  # movement of the pier's centre
        weights[..., :2, :2] += np.multiply.outer(pier, centre[:, None] * centre)
        weights[..., 1, 1] += pier * (self.width**2 + self.pier_height**2) / 12

        per_curvature = MODULUS * self.inertia / section_modulus(self.inertia)
        outputs = np.zeros((*stiffness.shape[:-2], SEGMENTS + 2, len(softening)))
        outputs[..., :-2, :] = np.multiply.outer(per_curvature, moments[:-1])
        outputs[..., -2, 0], outputs[..., -1, 1] = 1, self.springs[1]
        return LumpedModel(
            mass=weights / GRAVITY,
            stiffness=shapes.mT @ stiffness @ shapes,
            ground=np.array([1, 0, *[1] * len(_SWAYS)], dtype=float),
            outputs=outputs @ shapes,
        )

    @cached_property
    def _elastic(self) -> Array:
        sliding, rocking = self.springs
        base = np.array([1, -self.pier_height])  # movement of the pier's base
        stiffness = np.multiply.outer(MODULUS * self.inertia, column(self.height, SEGMENTS)[0])
        stiffness[..., :2, :2] += np.multiply.outer(sliding, base[:, None] * base)
        stiffness[..., 1, 1] += rocking
        return stiffness


@lru_cache(maxsize=8)
def _buckling_basis(height: float) -> Array:
    """Shapes with the top held, in terms of which a unit load's softening is the identity."""
    softening = column(height, SEGMENTS)[1]
    free = np.eye(len(softening))[:, [0, 1, *_SWAYS, *_ROTATIONS]]
    return free @ np.linalg.inv(np.linalg.cholesky(free.T @ softening @ free)).T
