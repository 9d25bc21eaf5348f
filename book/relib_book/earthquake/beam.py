"""Beam elements and steel sections for the frame and the tower. Units are tf, m and s."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from relib import _checks
from relib._types import Array

__all__ = ["GRAVITY", "MODULUS", "UNIT_WEIGHT", "LumpedModel", "section_area", "section_modulus"]

GRAVITY = 9.80665  # m/s²
MODULUS = 2.1e7  # tf/m²
UNIT_WEIGHT = 7.85  # tf/m³

Values = Any  # a float for one structure, or an array with an entry for each of several


@dataclass(frozen=True, eq=False)
class LumpedModel:
    """The matrices of M ẍ + C ẋ + K x = −M r z̈, and of the responses to be checked.

    For several structures, each matrix has a first axis that runs over them.

    Attributes
    ----------
    mass, stiffness : ndarray
    ground : ndarray
        r, the displacements when the structure moves rigidly with the ground by 1 m.
    outputs : ndarray
        Each response per unit of each displacement.
    """

    mass: Array
    stiffness: Array
    ground: Array
    outputs: Array


def check_sizes(structure: object, several: tuple[str, ...]) -> None:
    """Every field must be a positive number, but those named in `several` may be arrays."""
    for name, value in vars(structure).items():
        stacked = name in several and isinstance(value, np.ndarray) and value.ndim == 1
        for extreme in (value.min(), value.max()) if stacked else (value,):
            _checks.positive(name, extreme)


def section_area(inertia: Values) -> Values:
    """Area, m², in an assumed family of geometrically similar sections; `inertia` is in m⁴."""
    return 0.8 * inertia**0.5


def section_modulus(inertia: Values) -> Values:
    """Elastic section modulus, m³, in the same family."""
    return 0.78 * inertia**0.75


@lru_cache(maxsize=8)
def column(height: float, segments: int) -> tuple[Array, Array, Array]:
    """Matrices of a uniform column, with a sway and then a rotation at each node from the base.

    Returns the stiffness per unit EI, the loss of stiffness per unit axial compression, and the
    bending moment at each node per unit EI.
    """
    h, size = height / segments, 2 * segments + 2
    scale = np.outer([1, h, 1, h], [1, h, 1, h])
    elastic = (
        np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * scale / h**3
    )
    axial = (
        np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
        * scale
        / (30 * h)
    )
    bending, softening, moments = (
        np.zeros((size, size)),
        np.zeros((size, size)),
        np.zeros((segments + 1, size)),
    )
    for i in range(segments):
        own = slice(2 * i, 2 * i + 4)
        bending[own, own] += elastic
        softening[own, own] += axial
        moments[i, own] = -elastic[1]
    moments[-1, -4:] = elastic[3]
    return bending, softening, moments


def condense(stiffness: Array, kept: list[int], massless: list[int]) -> Array:
    """All the displacements per unit of each `kept` one.

    The `massless` ones take whatever values leave them unloaded, and any others are held.
    """
    shapes = np.zeros((*stiffness.shape[:-1], len(kept)))
    shapes[..., kept, :] = np.eye(len(kept))
    rows = stiffness.take(massless, -2)
    shapes[..., massless, :] = -np.linalg.solve(rows.take(massless, -1), rows.take(kept, -1))
    return shapes
