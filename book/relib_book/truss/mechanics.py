"""A linear elastic plane truss of any geometry. Any consistent units will do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import null_space

from relib import _checks
from relib._types import Array
from relib.errors import ModelError

__all__ = ["Truss", "TrussSolution", "influence_coefficients", "solve"]

Loads = Mapping[str, tuple[float, float]]

_HELD = {"pin": (True, True), "roller": (False, True), "wall roller": (True, False)}
MAX_MEMBERS = 2000


@dataclass(frozen=True, eq=False)
class Truss:
    """Pin-jointed bars. x points right and y up, and tension is positive.

    Attributes
    ----------
    nodes : mapping
        From each name to (x, y).
    members : sequence of pairs
        The names of each member's end nodes; at most 2000. Messages number them from 1.
    supports : mapping
        From a node's name to "pin", "roller" (free along x) or "wall roller" (free along y).
    modulus : float
        Young's modulus.
    unit_weight : float
        Weight per volume; zero leaves out self-weight.
    weight_shares : mapping, optional
        The share of the whole truss's weight that acts at each named node. By default half of
        each member's weight acts at each of its ends.

    Raises
    ------
    ModelError
        For a mechanism, a member of zero length, or an unknown name.
    """

    nodes: Mapping[str, tuple[float, float]]
    members: Sequence[tuple[str, str]]
    supports: Mapping[str, str]
    modulus: float
    unit_weight: float = 0.0
    weight_shares: Mapping[str, float] | None = None

    def __post_init__(self) -> None:
        _checks.count("the number of members", len(self.members), most=MAX_MEMBERS)
        _checks.positive("modulus", self.modulus)
        _checks.between("unit_weight", self.unit_weight, 0, np.inf)
        for name, point in self.nodes.items():
            _pair(f"the position of node {name!r}", point)
        for name, kind in self.supports.items():
            if kind not in _HELD:
                raise ModelError(f"the support at {name!r} must be one of {[*_HELD]}, not {kind!r}")
        for number, (ends, length) in enumerate(zip(self.members, self.lengths, strict=True), 1):
            if length <= 1e-12 * self.lengths.max():
                raise ModelError(
                    f"member {number}, from {ends[0]!r} to {ends[1]!r}, has zero length"
                )
        free_motions = null_space(self.compatibility, rcond=1e-10)
        if free_motions.size:
            node = list(self.nodes)[
                np.flatnonzero(self._free)[abs(free_motions[:, 0]).argmax()] // 2
            ]
            raise ModelError(
                f"the truss is a mechanism: node {node!r} can move without stretching a member"
            )

    @cached_property
    def ends(self) -> Array:
        """Coordinates of the members' ends, shape (members, 2 ends, 2)."""
        return np.array(list(self.nodes.values()), dtype=float)[self._incidence]

    @cached_property
    def lengths(self) -> Array:
        """Length of each member."""
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @cached_property
    def compatibility(self) -> Array:
        """B, the extensions per unit of each free displacement. Equilibrium is Bᵀ N = F."""
        directions = (self.ends[:, 1] - self.ends[:, 0]) / self.lengths[:, None]
        matrix = np.zeros((len(self.members), len(self.nodes), 2))
        rows = np.arange(len(self.members))
        matrix[rows, self._incidence[:, 0]], matrix[rows, self._incidence[:, 1]] = (
            -directions,
            directions,
        )
        return matrix.reshape(len(rows), -1)[:, self._free]

    @cached_property
    def self_weight(self) -> Array:
        """Load vector per unit of each member's area, shape (free displacements, members)."""
        columns = [
            self.load_vector(
                {
                    n: (0, -share)
                    for n, share in (self.weight_shares or dict.fromkeys(ends, 0.5)).items()
                }
            )
            for ends in self.members
        ]
        return np.transpose(columns) * self.unit_weight * self.lengths

    def load_vector(self, loads: Loads) -> Array:
        """Nodal forces, given by name as (x, y), as a vector over the free displacements."""
        vector = np.zeros((len(self.nodes), 2))
        for name, force in loads.items():
            vector[self._index(name)] = _pair(f"the load at node {name!r}", force)
        return vector.ravel()[self._free]

    def stiffnesses(self, areas: ArrayLike) -> Array:
        """EA/L of each member."""
        areas = np.asarray(areas, dtype=float)
        if areas.shape != self.lengths.shape:
            raise ModelError(f"the truss needs {len(self.members)} areas, not shape {areas.shape}")
        for i in np.flatnonzero(~(np.isfinite(areas) & (areas > 0))):
            raise ModelError(
                f"the area of member {i + 1} must be positive and finite, not {areas[i]:g}"
            )
        return self.modulus * areas / self.lengths

    def influence(self, stiffnesses: Array) -> Array:
        """Member forces per unit of each load component, shape (members, free displacements)."""
        weighted = self.compatibility.T * stiffnesses
        return np.linalg.solve(weighted @ self.compatibility, weighted).T.astype(float)

    def _index(self, name: str) -> int:
        if name not in self.nodes:
            raise ModelError(f"there is no node named {name!r}")
        return list(self.nodes).index(name)

    @cached_property
    def _incidence(self) -> NDArray[np.intp]:
        return np.array([[self._index(start), self._index(end)] for start, end in self.members])

    @cached_property
    def _free(self) -> NDArray[np.bool_]:
        held = np.zeros((len(self.nodes), 2), dtype=bool)
        for name, kind in self.supports.items():
            held[self._index(name)] = _HELD[kind]
        return ~held.ravel()


@dataclass(frozen=True, eq=False)
class TrussSolution:
    """Member forces and their exact derivatives.

    Attributes
    ----------
    forces : ndarray, shape (..., members)
    derivatives : ndarray, shape (..., members, members)
        Row i, column j holds ∂Nᵢ/∂Aⱼ.
    """

    forces: Array
    derivatives: Array


def solve(truss: Truss, areas: ArrayLike, loads: Loads) -> TrussSolution:
    """Member forces under nodal loads and the truss's own weight.

    Parameters
    ----------
    truss : Truss
    areas : array_like
        One for each member.
    loads : mapping
        From a node's name to the force (x, y) on it.

    Examples
    --------
    >>> nodes = {"left": (0, 0), "right": (8, 0), "tip": (4, -3)}
    >>> supports = {"left": "pin", "right": "pin"}
    >>> vee = Truss(nodes, [("left", "tip"), ("right", "tip")], supports, modulus=200)
    >>> solve(vee, [1, 1], {"tip": (0, -6)}).forces.round(6).tolist()
    [5.0, 5.0]
    """
    influence = truss.influence(truss.stiffnesses(areas))
    per_area = influence @ truss.self_weight
    forces = influence @ truss.load_vector(loads) + per_area @ np.asarray(areas)
    return TrussSolution(forces, _redistribution(truss, areas, influence, forces) + per_area)


def influence_coefficients(truss: Truss, areas: ArrayLike, nodes: Sequence[str]) -> TrussSolution:
    """Member forces for a unit downward load at each of `nodes` in turn, along the first axis."""
    influence = truss.influence(truss.stiffnesses(areas))
    units = [truss.load_vector({node: (0, -1)}) for node in nodes]
    forces = np.reshape(units, (len(nodes), influence.shape[1])) @ influence.T
    return TrussSolution(forces, _redistribution(truss, areas, influence, forces))


def _redistribution(truss: Truss, areas: ArrayLike, influence: Array, forces: Array) -> Array:
    """∂N/∂A under fixed loads."""
    # At fixed strain, extra area adds N/A to a member's force. The truss then relaxes under that
    # unbalanced pair, and only a self-equilibrated part is left.
    self_stress = np.eye(len(influence)) - influence @ truss.compatibility.T
    return self_stress * np.divide(forces, areas)[..., None, :]


def _pair(name: str, value: Sequence[float]) -> list[float]:
    if np.shape(value) != (2,):
        raise ModelError(f"{name} must be a pair (x, y), not {value!r}")
    return [_checks.finite(name, part) for part in value]
