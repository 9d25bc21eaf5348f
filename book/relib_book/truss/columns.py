"""Ohkubo and Hatada's method of columns, for one redundant member and two live loads."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, ndtri, roots_legendre

from relib import ModelError, _checks
from relib._types import Array
from relib_book.truss.cost import TrussProblem
from relib_book.truss.modes import FailureModes, elastic_forces, failure_modes, self_stresses

__all__ = ["ColumnResult", "by_columns"]

_REACH = 6.5  # the columns cover this many standard deviations either side of the mean
# A rule for the mean over 0 to 1, with its points crowded towards 0, where the strength plunges.
_NODES, _WEIGHTS = roots_legendre(12)
_TAIL, _TAIL_WEIGHTS = ((_NODES + 1) / 2) ** 2, _WEIGHTS * (_NODES + 1) / 2


@dataclass(frozen=True)
class ColumnResult:
    """Failure probabilities by the method of columns.

    Attributes
    ----------
    determinate : float
        That a member fails which has no other load path.
    first_failure : float
        That any member fails.
    collapse : float
        That the truss becomes a mechanism.
    survival : float
        The paper's P(E): that a redundant member fails and the other redundant ones hold.
    """

    determinate: float
    first_failure: float
    collapse: float
    survival: float = 0.0


def by_columns(
    problem: TrussProblem,
    areas: ArrayLike,
    columns: int = 40,
    *,
    every_member: bool = True,
    by_height: bool = False,
    after_yield: float = 1.0,
    after_buckling: float = 1.0,
    ties_buckle: bool = False,
) -> ColumnResult:
    """Cut each load's density into columns, and sum the risk over their pairs.

    For ductile members the sum tends to the result of limit analysis.

    Parameters
    ----------
    problem : TrussProblem
        With ``struts_yield``, a strut's strength is the lesser of its two.
    areas : array_like
        mm².
    columns : int
        For each load, at most 400.
    every_member : bool
        False gives the paper's equations 7 to 11. They let the truss survive the failure of its
        most critical redundant member only, and so overstate the risk.
    by_height : bool
        Weight each column by the density at its centre, not by its area as the paper does. This
        converges much faster.
    after_yield, after_buckling : float
        The share of its strength that a member holds after yielding, or a strut after buckling.
    ties_buckle : bool
        Let the members that are not struts, such as slender diagonals, buckle too. They hold
        their buckling load, and straighten if the force reverses.
    """
    patterns = self_stresses(problem)
    if len(patterns) != 1 or len(problem.live) != 2:
        raise ModelError("by_columns needs one redundant member and two live loads")
    edges = np.linspace(-_REACH, _REACH, _checks.count("columns", columns, most=400) + 1)
    centres = (edges[1:] + edges[:-1]) / 2
    shares = np.exp(-(centres**2) / 2) if by_height else np.diff(ndtr(edges))
    chance = np.outer(shares, shares).ravel() / shares.sum() ** 2
    scores = np.reshape(np.meshgrid(centres, centres), (2, -1))
    live = [load.from_standard(u) for load, u in zip(problem.live.values(), scores, strict=True)]

    modes = failure_modes(problem, areas, after_yield, after_buckling, ties_buckle)
    forces = elastic_forces(problem, areas, live)[:, modes.member]
    fails, pattern = ndtr(modes.scores(forces)), patterns[0, modes.member]
    spare = pattern != 0
    determinate, first = _any(fails[:, ~spare]), _any(fails[:, spare])
    panel = _Panel(modes.only(spare), pattern[spare], forces[:, spare], fails[:, spare], chance)
    lost = _mechanism(panel) if every_member else first - _critical_survival(panel)
    lost = lost.clip(0, first)

    either = [determinate + (1 - determinate) * p for p in (first, lost)]
    return ColumnResult(*(float(chance @ p) for p in (determinate, *either, first - lost)))


@dataclass(frozen=True, eq=False)
class _Panel:
    """The redundant members' modes. The arrays have a row for each pair of columns."""

    modes: FailureModes
    pattern: Array
    forces: Array
    fails: Array
    chance: Array

    def after(self, i: int, cases: NDArray[np.bool_]) -> tuple[Array, Array]:
        """The forces once mode i has failed, and the chance of each other mode then.

        A member that fails is weaker than its force. The middle axis runs over that tail.
        """
        modes, forces = self.modes, self.forces[cases, None]
        tail = ndtri(np.outer(self.fails[cases, i], _TAIL))
        peak = np.sign(forces[..., i]) * np.maximum(modes.mean[i] + modes.std[i] * tail, 0)
        shed = modes.residual[i] * peak - forces[..., i]
        # The short axis of modes comes first in memory, which makes all that follows faster.
        after = np.moveaxis(np.multiply.outer(self.pattern / self.pattern[i], shed), 0, -1)
        after += forces
        after[..., modes.member == modes.member[i]] = peak[..., None]
        fails = ndtr(modes.scores(after))
        fails[..., i] = 0
        return after, fails

    def matters(self, i: int) -> NDArray[np.bool_]:
        return self.chance * self.fails[:, i] > 1e-18


def _critical_survival(panel: _Panel) -> Array:
    """Equations 8 to 10: the most critical mode fails, and all the others hold."""
    critical, survival = panel.modes.scores(panel.forces).argmax(axis=1), np.zeros(len(panel.fails))
    for i in np.unique(critical):
        cases = panel.matters(i) & (critical == i)
        others_hold = 1 - _any(panel.after(i, cases)[1])
        survival[cases] = panel.fails[cases, i] * (others_hold @ _TAIL_WEIGHTS)
    return survival


def _mechanism(panel: _Panel) -> Array:
    """That no amount of self-stress brings every member within its strength.

    Adding self-stress relieves the members on one *side* and burdens those on the other. Where
    several on a side are overloaded, only the one that needs most relief counts; letting each of
    them fail first would count one set of strengths several times.
    """
    side = np.sign(panel.forces * panel.pattern)
    lost = _any(panel.fails * (side > 0)) * _any(panel.fails * (side < 0))
    for i in range(len(panel.pattern)):
        cases = panel.matters(i)
        after, fails = panel.after(i, cases)
        own_side = side[cases, i, None]
        relieved = np.sign(after * panel.pattern) == own_side[..., None]
        already = _any(panel.fails[cases] * (side[cases] != own_side))  # counted above
        second = (1 - _any(fails * relieved)) * (_any(fails * ~relieved) - already[:, None])
        lost[cases] += panel.fails[cases, i] * (second @ _TAIL_WEIGHTS)
    return lost


def _any(probabilities: Array) -> Array:
    """That at least one of the independent events along the last axis occurs."""
    total = np.zeros(probabilities.shape[:-1])
    for i in range(probabilities.shape[-1]):  # unlike 1 − ∏(1 − p), this keeps a tiny p
        total += probabilities[..., i] * (1 - total)
    return total
