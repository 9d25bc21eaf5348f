"""Event-to-event collapse analysis of a plane truss, for many cases at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import null_space

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib_book.truss.mechanics import Truss

__all__ = ["Collapse", "collapse"]


@dataclass(frozen=True, eq=False)
class Collapse:
    """How each case fails as all its loads grow in proportion.

    Attributes
    ----------
    factor : ndarray, shape (cases,)
        The multiple of the loads at which a mechanism forms.
    failed_at : ndarray, shape (cases, members)
        The multiple at which each member first failed; infinite for those that did not.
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
    *,
    compression_residual: ArrayLike | None = None,
) -> Collapse:
    """Raise the loads from zero, member failure by member failure, until a mechanism forms.

    A failed member has no stiffness and holds a constant force. A ductile one becomes elastic
    again if its deformation reverses, so a ductile truss reaches the load of limit analysis. One
    that has lost strength stays failed.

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
    compression_residual : array_like, optional
        That share after a failure in compression, if it is different.
    """
    stiffness, B = truss.stiffnesses(areas), truss.compatibility
    loads = np.atleast_2d(np.asarray(loads, dtype=float))
    shape = (len(loads), len(stiffness))
    both = (residual, residual if compression_residual is None else compression_residual)
    tension, compression, *shares = (
        np.broadcast_to(a, shape) for a in (tension, compression, *both)
    )
    if not all(((tension >= 0) & (compression >= 0) & (s >= 0) & (s <= 1)).all() for s in shares):
        raise ModelError("strengths must not be negative, and residual must lie between 0 and 1")

    factor, forces = np.zeros(len(loads)), np.zeros(shape)
    flow = np.zeros(shape)  # the sense in which each failed, ductile member is deforming
    failed_at, order = np.full(shape, np.inf), np.zeros(shape, dtype=int)
    # Cases with the same history share one analysis: the members that are elastic, the cases,
    # the member that failed last, the sense of that failure, and the number of events so far.
    groups = [(np.ones(len(stiffness), dtype=bool), np.arange(len(loads)), 0, 0, 0)]
    while groups:
        elastic, cases, last, sense, events = groups.pop()
        if events > 50 * len(stiffness):
            raise ConvergenceError("the members go on yielding and unloading without end")
        mechanism = null_space(B[elastic], rcond=1e-10) if elastic.any() else np.eye(B.shape[1])
        if mechanism.size:  # it moves so that the last member to fail gives way
            stretch = B @ mechanism[:, 0]
            stretch = np.tile(stretch * sense * np.sign(stretch[last]), (len(cases), 1))
        else:
            flexibility = np.linalg.solve((B.T * stiffness * elastic) @ B, B.T)
            stretch = loads[cases] @ flexibility

        reverses = flow[cases] * stretch < -1e-9 * abs(stretch).max(axis=1, keepdims=True)
        unloads = np.where(reverses.any(axis=1), reverses.argmax(axis=1), -1)
        for i in np.unique(unloads[unloads >= 0]):
            flow[cases[unloads == i], i] = 0
            groups.append((_switched(elastic, i), cases[unloads == i], last, sense, events + 1))
        cases, stretch = cases[unloads < 0], stretch[unloads < 0]
        if mechanism.size or not len(cases):
            continue  # these cases have collapsed

        shed = factor[cases, None] * loads[cases] - forces[cases] @ B  # by a brittle member
        forces[cases] += shed @ flexibility * stiffness * elastic
        rate = stretch * stiffness * elastic
        member, further, pulled = _next_failure(
            forces[cases], rate, tension[cases], compression[cases]
        )
        factor[cases] += further
        fails = np.isfinite(further)
        cases, member, pulled = cases[fails], member[fails], pulled[fails]
        forces[cases] += further[fails, None] * rate[fails]

        at, senses = (cases, member), np.where(pulled, 1, -1)
        share = np.where(pulled, shares[0][at], shares[1][at])
        forces[at] = share * np.where(pulled, tension[at], -compression[at])
        flow[at] = senses * (share == 1)
        failed_at[at] = np.minimum(failed_at[at], factor[cases])
        order[at] = np.where(order[at] > 0, order[at], order[cases].max(axis=1) + 1)
        for i, way in np.unique([member, senses], axis=1).T:
            alike = cases[(member == i) & (senses == way)]
            groups.append((_switched(elastic, i), alike, i, way, events + 1))
    return Collapse(factor, failed_at, order)


def _switched(elastic: NDArray[np.bool_], member: int) -> NDArray[np.bool_]:
    return elastic ^ (np.arange(len(elastic)) == member)


def _next_failure(
    now: Array, rate: Array, tension: Array, compression: Array
) -> tuple[NDArray[np.intp], Array, NDArray[np.bool_]]:
    """For each case: the next member to fail, the further load factor, and whether in tension."""
    overload = np.maximum(now - tension, -now - compression)  # after a brittle member lets go
    overloaded = overload > 1e-9 * abs(now).max(axis=1, keepdims=True)
    pulled = np.where(overloaded, now, rate) > 0
    moving = abs(rate) > 1e-12 * abs(rate).max(axis=1, keepdims=True)
    room = np.where(pulled, tension, -compression) - now
    further = np.divide(room, rate, out=np.full(now.shape, np.inf), where=moving)
    urgency = np.where(overloaded, -overload, np.maximum(further, 0))
    member, cases = urgency.argmin(axis=1), np.arange(len(now))
    return member, np.maximum(urgency[cases, member], 0), pulled[cases, member]
