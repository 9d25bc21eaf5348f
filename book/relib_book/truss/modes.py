"""The ways in which a truss's members can fail, and the loads on it. Units are kgf and mm."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import null_space

from relib import _checks
from relib._types import Array
from relib_book.truss.cost import TrussProblem, resistances

__all__: list[str] = []


@dataclass(frozen=True, eq=False)
class FailureModes:
    """Each member's own mode, in order, and then the further modes that were asked for.

    Attributes
    ----------
    member : ndarray
        The index of the member that fails in each mode.
    buckles : ndarray
        Whether the mode is buckling, which needs compression, or yield, in either sense.
    mean, std : ndarray
        Of the strength, kgf.
    residual : ndarray
        The share of the strength that is held afterwards.
    """

    member: NDArray[np.intp]
    buckles: NDArray[np.bool_]
    mean: Array
    std: Array
    residual: Array

    def scores(self, forces: Array) -> Array:
        """The paper's K: by how many standard deviations each mode's force passes its strength."""
        return (np.where(self.buckles, -forces, abs(forces)) - self.mean) / self.std

    def only(self, which: NDArray[np.bool_]) -> "FailureModes":
        return FailureModes(*(field[which] for field in vars(self).values()))


def failure_modes(
    problem: TrussProblem,
    areas: ArrayLike,
    after_yield: float = 1.0,
    after_buckling: float = 1.0,
    ties_buckle: bool = False,
) -> FailureModes:
    strut = problem.is_strut
    further = np.flatnonzero(np.where(strut, problem.struts_yield, ties_buckle))
    member = np.concatenate([np.arange(len(strut)), further])
    buckles = np.concatenate([strut, ~strut[further]])
    mean, _, cov = np.where(
        buckles, *(np.array(resistances(problem, areas, way))[:, member] for way in (True, False))
    )
    # A slender tie buckles elastically, so it keeps its small buckling load and can recover.
    buckled = np.where(strut[member], _checks.between("after_buckling", after_buckling, 0, 1), 1)
    residual = np.where(buckles, buckled, _checks.between("after_yield", after_yield, 0, 1))
    return FailureModes(member, buckles, mean, cov * mean, residual)


def load_vectors(problem: TrussProblem, areas: ArrayLike, live: ArrayLike) -> Array:
    """Dead load, self-weight and the `live` loads (one row a node), with one row a case."""
    truss = problem.truss
    dead = truss.load_vector({node: (0, -load) for node, load in problem.dead.items()})
    units = np.array([truss.load_vector({node: (0, -1)}) for node in problem.live])
    return dead + truss.self_weight @ np.asarray(areas) + np.transpose(live) @ units


def elastic_forces(problem: TrussProblem, areas: ArrayLike, live: ArrayLike) -> Array:
    """The member forces before any failure, with one row a case."""
    truss = problem.truss
    return load_vectors(problem, areas, live) @ truss.influence(truss.stiffnesses(areas)).T


def self_stresses(problem: TrussProblem) -> Array:
    """The sets of member forces in equilibrium with no load, one a row."""
    patterns = null_space(problem.truss.compatibility.T).T
    return np.where(abs(patterns) > 1e-9, patterns, 0)
