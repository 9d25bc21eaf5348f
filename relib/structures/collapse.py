"""Event-to-event collapse analysis of a plane truss, for many cases at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from relib._types import Array
from relib.errors import ModelError
from relib.structures.truss import Truss

__all__ = ["Collapse", "collapse"]


@dataclass(frozen=True, eq=False)
class Collapse:
    """How each case fails as all its loads grow in proportion.

    Attributes
    ----------
    factor : ndarray, shape (cases,)
        The multiple of the loads at which a mechanism forms.
    failed_at : ndarray, shape (cases, members)
        The multiple at which each member failed; infinite for those that did not.
    order : ndarray, shape (cases, members)
        1 for the member that failed first, 2 for the next, and 0 for those that did not.
    """

    factor: Array
    failed_at: Array
    order: NDArray[np.int_]


def collapse(
    truss: Truss,
    areas: ArrayLike,
    loads: ArrayLike,
    tension: ArrayLike,
    compression: ArrayLike,
    residual: ArrayLike = 1.0,
) -> Collapse:
    """Raise the loads from zero, member failure by member failure, until a mechanism forms.

    A failed member has no stiffness and holds a constant force; it never unloads elastically.

    Parameters
    ----------
    truss : Truss
    areas : array_like
    loads : array_like, shape (cases, free displacements)
        From `Truss.load_vector`, with any self-weight included.
    tension, compression : array_like, shape (members,) or (cases, members)
        Strengths, as non-negative forces; infinite for a member that cannot fail that way.
    residual : array_like
        The share of its strength that each member holds after failing: 1 if ductile, 0 if
        brittle.
    """
    stiffness, B = truss.stiffnesses(areas), truss.compatibility
    loads = np.atleast_2d(np.asarray(loads, dtype=float))
    shape = (len(loads), len(stiffness))
    tension, compression, residual = (
        np.broadcast_to(a, shape) for a in (tension, compression, residual)
    )
    if not ((tension >= 0) & (compression >= 0) & (residual >= 0) & (residual <= 1)).all():
        raise ModelError("strengths must not be negative, and residual must lie between 0 and 1")

    factor, held = np.zeros(len(loads)), np.zeros(shape)
    failed_at, order = np.full(shape, np.inf), np.zeros(shape, dtype=int)
    # Cases that have lost the same members share one analysis.
    groups = [(np.ones(len(stiffness), dtype=bool), np.arange(len(loads)))]
    while groups:
        intact, cases = groups.pop()
        if intact.sum() < B.shape[1] or np.linalg.matrix_rank(B[intact], rtol=1e-10) < B.shape[1]:
            continue  # a mechanism: these cases have collapsed
        influence = truss.influence(stiffness * intact)
        rate = loads[cases] @ influence.T
        now = factor[cases, None] * rate - held[cases] @ B @ influence.T
        member, further, force = _next_failure(now, rate, tension[cases], compression[cases])

        factor[cases] += further
        fails = np.isfinite(further)
        cases, member, force = cases[fails], member[fails], force[fails]
        held[cases, member] = residual[cases, member] * force
        failed_at[cases, member], order[cases, member] = factor[cases], np.sum(~intact) + 1
        groups += [
            (intact & (np.arange(len(intact)) != i), cases[member == i]) for i in np.unique(member)
        ]
    return Collapse(factor, failed_at, order)


def _next_failure(
    now: Array, rate: Array, tension: Array, compression: Array
) -> tuple[NDArray[np.intp], Array, Array]:
    """For each case: the next member to fail, the further load factor, and its force then."""
    overload = np.maximum(now - tension, -now - compression)  # after a brittle member lets go
    limit = np.where(np.where(overload > 0, now, rate) > 0, tension, -compression)
    moving = abs(rate) > 1e-12 * abs(rate).max(axis=1, keepdims=True)
    further = np.divide(limit - now, rate, out=np.full(now.shape, np.inf), where=moving)
    urgency = np.where(overload > 0, -overload, further)
    member, cases = urgency.argmin(axis=1), np.arange(len(now))
    return member, np.maximum(urgency[cases, member], 0), limit[cases, member]
