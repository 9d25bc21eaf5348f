"""Event-to-event collapse analysis of a plane truss, for many cases at once."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import null_space

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib_book.truss.mechanics import Truss

__all__ = ["Collapse", "collapse"]

_EVENTS_PER_MEMBER = 50  # a cap; a member seldom yields and unloads more than a few times
# Shares of the largest value of their kind, below which a number is taken for rounding error.
_SINGULAR = 1e-10  # a singular value of the compatibility matrix
_ROUNDING = 1e-9  # a reversal or an overload, which carry the errors of all the earlier steps
_NO_RATE = 1e-12  # a member's rate of force, which comes from one solution

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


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


@dataclass(frozen=True, eq=False)
class _Group:
    """Cases with the same history, which can share one elastic analysis."""

    cases: Indices
    elastic: Mask  # by member
    last: int = 0  # the member that failed last
    sense: int = 0  # of that failure: 1 in tension, −1 in compression
    events: int = 0  # failures and unloadings so far


@dataclass(frozen=True, eq=False)
class _Strengths:
    """Each member's strengths, and the shares that it keeps; all of shape (cases, members)."""

    tension: Array
    compression: Array
    tension_residual: Array
    compression_residual: Array


@dataclass(frozen=True, eq=False)
class _State:
    """Where each case has got to, a row for each. The steps of the analysis fill the arrays."""

    factor: Array
    forces: Array
    flow: Array  # the sense in which each failed, ductile member is deforming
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
    that has lost strength stays failed. See chapter 11.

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
    if compression_residual is None:
        compression_residual = residual
    strengths = _strengths(shape, tension, compression, residual, compression_residual)
    state = _State(
        factor=np.zeros(len(loads)),
        forces=np.zeros(shape),
        flow=np.zeros(shape),
        failed_at=np.full(shape, np.inf),
        order=np.zeros(shape, dtype=int),
    )

    groups = [_Group(np.arange(len(loads)), elastic=np.ones(len(stiffness), dtype=bool))]
    while groups:
        group = groups.pop()
        if group.events > _EVENTS_PER_MEMBER * len(stiffness):
            raise ConvergenceError("the members go on yielding and unloading without end")

        # 1. How the members stretch: as a mechanism, or else elastically, per unit of load factor.
        mechanism = _mechanism(B, group)
        if mechanism is not None:
            stretch = np.tile(mechanism, (len(group.cases), 1))
        else:
            flexibility = np.linalg.solve((B.T * stiffness * group.elastic) @ B, B.T)
            stretch = loads[group.cases] @ flexibility

        # 2. Where a yielded member's deformation reverses, start again with that member elastic.
        unloaded, goes_on = _unload(state, group, stretch)
        groups += unloaded
        if mechanism is not None or not goes_on.any():
            continue  # a mechanism in which no member unloads is a collapse
        cases, stretch = group.cases[goes_on], stretch[goes_on]

        # 3. The elastic members take up any force that a brittle one has shed.
        shed = state.factor[cases, None] * loads[cases] - state.forces[cases] @ B
        state.forces[cases] += shed @ flexibility * stiffness * group.elastic

        # 4. Raise the loads until the next member fails.
        rate = stretch * stiffness * group.elastic
        groups += _load_to_failure(state, strengths, replace(group, cases=cases), rate)
    return Collapse(state.factor, state.failed_at, state.order)


def _strengths(shape: tuple[int, int], *given: ArrayLike) -> _Strengths:
    tension, compression, *shares = (np.broadcast_to(values, shape) for values in given)
    if not all(((tension >= 0) & (compression >= 0) & (s >= 0) & (s <= 1)).all() for s in shares):
        raise ModelError("strengths must not be negative, and residual must lie between 0 and 1")
    return _Strengths(tension, compression, *shares)


def _mechanism(B: Array, group: _Group) -> Array | None:
    """Each member's stretch in a motion that no elastic member resists, if there is one."""
    elastic = group.elastic
    motions = null_space(B[elastic], rcond=_SINGULAR) if elastic.any() else np.eye(B.shape[1])
    if not motions.size:
        return None
    stretch = B @ motions[:, 0]
    return stretch * group.sense * np.sign(stretch[group.last])  # the last to fail gives way


def _unload(state: _State, group: _Group, stretch: Array) -> tuple[list[_Group], Mask]:
    """New groups for the cases in which a yielded member unloads, and a mask of the others."""
    noise = _ROUNDING * abs(stretch).max(axis=1, keepdims=True)
    reverses = state.flow[group.cases] * stretch < -noise
    unloads, first = reverses.any(axis=1), reverses.argmax(axis=1)
    groups = []
    for member in np.unique(first[unloads]):
        cases = group.cases[unloads & (first == member)]
        state.flow[cases, member] = 0
        elastic = _switched(group.elastic, member)
        groups.append(_Group(cases, elastic, group.last, group.sense, group.events + 1))
    return groups, ~unloads


def _load_to_failure(
    state: _State, strengths: _Strengths, group: _Group, rate: Array
) -> list[_Group]:
    """Take each case to its next failure, and group the cases by the member and its sense."""
    cases = group.cases
    member, further, pulled = _next_failure(
        state.forces[cases], rate, strengths.tension[cases], strengths.compression[cases]
    )
    state.factor[cases] += further
    fails = np.isfinite(further)
    cases, member, pulled = cases[fails], member[fails], pulled[fails]
    state.forces[cases] += further[fails, None] * rate[fails]

    at, senses = (cases, member), np.where(pulled, 1, -1)
    share = np.where(pulled, strengths.tension_residual[at], strengths.compression_residual[at])
    state.forces[at] = share * np.where(pulled, strengths.tension[at], -strengths.compression[at])
    state.flow[at] = np.where(share == 1, senses, 0)
    state.failed_at[at] = np.minimum(state.failed_at[at], state.factor[cases])
    next_place = state.order[cases].max(axis=1) + 1
    state.order[at] = np.where(state.order[at] > 0, state.order[at], next_place)

    groups = []
    for i, sense in np.unique([member, senses], axis=1).T:
        alike = cases[(member == i) & (senses == sense)]
        groups.append(_Group(alike, _switched(group.elastic, i), i, sense, group.events + 1))
    return groups


def _switched(elastic: Mask, member: int) -> Mask:
    """A copy in which one member has changed from elastic to failed, or back."""
    switched = elastic.copy()
    switched[member] = not elastic[member]
    return switched


def _next_failure(
    now: Array, rate: Array, tension: Array, compression: Array
) -> tuple[Indices, Array, Mask]:
    """For each case: the next member to fail, the further load factor, and whether in tension."""
    overload = np.maximum(now - tension, -now - compression)  # after a brittle member fails
    overloaded = overload > _ROUNDING * abs(now).max(axis=1, keepdims=True)
    pulled = np.where(overloaded, now, rate) > 0
    moving = abs(rate) > _NO_RATE * abs(rate).max(axis=1, keepdims=True)
    room = np.where(pulled, tension, -compression) - now
    further = np.divide(room, rate, out=np.full(now.shape, np.inf), where=moving)
    # The most overloaded member fails at once; otherwise, the first to reach its strength.
    priority = np.where(overloaded, -overload, np.maximum(further, 0))
    member, cases = priority.argmin(axis=1), np.arange(len(now))
    return member, np.maximum(priority[cases, member], 0), pulled[cases, member]
