"""Systems of failure modes: in series, in parallel, or as cut sets."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn
from relib.methods._limit_state.arguments import Function, argument_names
from relib.methods._limit_state.calling import LimitState
from relib.methods._numerics.half_spaces import both_fail, union_probability
from relib.methods._numerics.joint_points import Plane, is_curved, joint_planes
from relib.methods._numerics.vectors import FARTHEST
from relib.methods.adaptive.system_check import check_by_simulation, constant_outcome
from relib.methods.first_order import FormResult, form
from relib.methods.series import SeriesResult, series_system  # noqa: F401 (released here too)
from relib.probability import Model


@dataclass(frozen=True, repr=False, eq=False)
class SystemResult(Report):
    """What `system` found, with the modes replaced by tangent planes.

    Attributes
    ----------
    pf, beta : float
        First-order failure probability of the system, and −Φ⁻¹(pf).
    bounds : tuple of float
        Bounds on the first-order `pf`. In series they are Ditlevsen's. In parallel the upper is
        the probability of the least likely pair, taking no credit for negative correlation.
        Otherwise they are the likeliest cut set and the sum. They need not hold for curved modes,
        so if the system was simulated they are widened to hold that result too.
    components : dict of FormResult
        Each mode on its own. One that cannot fail, or always does, has no entry.
    correlation : ndarray
        Of the margins, each linearised at its own design point, in the order of `components`.
    cut_sets : tuple of tuple of str
        The minimal ones.
    limit_state : callable
        The whole system, not linearised, for `analyse` or any simulation. Each margin in it is
        divided by its slope at its design point, so that their units do not matter.
    notes : tuple of str
        What the reader of the result should know, in plain sentences.
    """

    pf: float
    beta: float
    bounds: tuple[float, float]
    components: dict[str, FormResult]
    correlation: Array
    cut_sets: tuple[tuple[str, ...], ...]
    limit_state: Function
    notes: tuple[str, ...] = ()

    def _tables(self) -> Iterable[Table]:
        summary = (f"{self.beta:.4f}", f"{self.pf:.4g}", "{:.4g} to {:.4g}".format(*self.bounds))
        yield Table(("beta", "pf", "bounds"), [summary], "System, first order")
        rows = [(name, f"{r.beta:.4f}", f"{r.pf:.4g}") for name, r in self.components.items()]
        yield Table(("mode", "beta", "pf"), rows)


def system(
    modes: Mapping[str, Function],
    model: Model,
    cut_sets: Iterable[Collection[str]] | None = None,
    *,
    vectorized: bool = True,
    check_calls: int = 100_000,
) -> SystemResult:
    """First-order failure probability of a series, parallel or cut-set system.

    This is Algorithm 9.2 of chapter 9, with integration in place of its bounds. A mode that is a
    cut set by itself is replaced by the tangent plane at its design point. The modes of a larger
    cut set get theirs at its joint design point, the nearest point at which they all fail. The
    probability beyond the planes is integrated on fixed points: to about four figures for a few
    modes, and two or three for a hundred, however far out. There may be more modes than variables.

    The result is exact for linear margins of normal variables, and a note says when a mode is
    curved. The errors of modes in parallel multiply, so such a system is then also simulated, and
    a ``RuntimeWarning`` says if first order is out by more than a fifth.

    Parameters
    ----------
    modes : mapping
        A limit state, as for `form`, under each mode's name.
    model : Model
        The variables of all the modes.
    cut_sets : list of lists of str, optional
        The system fails when all the modes of any one list do. By default each mode is a list of
        its own, which is a series system; one list of them all is a parallel system. A mode that
        is in no list does not count.
    vectorized : bool
        False for limit states that handle only floats; `limit_state` then does the same.
    check_calls : int
        The most points for that simulation, and for making sure that a mode cannot fail. The
        simulation usually stops after a fifth of the default. Zero skips both, for a slow g.

    Raises
    ------
    ConvergenceError
        If `form` finds no design point for a mode that can fail, which the message names.

    References
    ----------
    O. Ditlevsen and H. O. Madsen, *Structural Reliability Methods*, internet edition 2.3.7, 2007;
    as quoted in Pystra's documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> bar = Normal(mean=25, std=3)
    >>> model = Model({"A": bar, "B": bar, "S": Normal(mean=10, std=4)})
    >>> modes = {"a": lambda A, S: A - S, "b": lambda B, S: B - S}
    >>> print(f"{system(modes, model).pf:.2e} {system(modes, model, [['a', 'b']]).pf:.2e}")
    2.53e-03 1.71e-04
    """
    if not isinstance(modes, Mapping) or not modes or not all(isinstance(n, str) for n in modes):
        raise ModelError('modes must map names to limit states, as in {"sway": g1, "beam": g2}')
    cuts = _minimal_cuts(list(modes), [[name] for name in modes] if cut_sets is None else cut_sets)
    keywords = {n: argument_names(g, model, f"the mode {n!r}") for n, g in modes.items()}
    check_calls = _checks.count("check_calls", check_calls, least=0)
    margins = {name: LimitState(g, model, vectorized) for name, g in modes.items()}

    # Each mode on its own, by FORM.
    found, always_fails = _components(modes, model, vectorized, check_calls)
    own = {name: Plane.at(r.u, r.history[-1].gradient, r.beta) for name, r in found.items()}
    notes = [
        f"No {'safe' if fails else 'failure'} point was found for the mode {name!r}, so it counts "
        f"as {'certain' if fails else 'unable'} to fail."
        for name, fails in always_fails.items()
    ]

    # Step 1: the cut sets that can happen, without the modes that are sure to fail.
    unable = {name for name, fails in always_fails.items() if not fails}
    possible = _minimal([cut.intersection(own) for cut in cuts if not cut & unable])

    # Step 2: tangent planes for each cut set.
    with np.errstate(all="ignore"):
        planes, plane_cuts, curved = _linearised(possible, margins, own)

    # Steps 3 and 4: pf = P(every plane of some cut set has α·u ≥ β), and its bounds.
    pf, bounds = _probability(planes, plane_cuts)

    # The true system, g = min over the cut sets of max over their modes, to check that by.
    slopes = {name: own[name].slope if name in own else 1.0 for name in modes}
    parts = {n: (g, keywords[n], slopes[n]) for n, g in modes.items() if any(n in c for c in cuts)}
    limit_state = _Combined(parts, cuts, dict(model.constants))
    if curved and check_calls and any(len(cut) > 1 for cut in possible):
        note, (low, high) = check_by_simulation(limit_state, model, vectorized, pf, check_calls)
        notes.append(note)
        bounds = (min(bounds[0], low), max(bounds[1], high))
    elif curved:
        notes.append(
            "A mode is curved, so the true pf may lie outside the bounds. Check it by giving "
            "limit_state to analyse."
        )
    elif possible and not pf:
        warn("the tangent planes leave no chance of failure; if a mode is curved, use analyse")

    alpha = np.reshape([plane.alpha for plane in own.values()], (-1, model.dimension))
    return SystemResult(
        pf=pf,
        beta=float(-ndtri(pf)),
        bounds=bounds,
        components=found,
        correlation=(alpha @ alpha.T).clip(-1, 1),
        cut_sets=tuple(tuple(name for name in modes if name in cut) for cut in cuts),
        limit_state=limit_state,
        notes=tuple(notes),
    )


def _components(
    modes: Mapping[str, Function], model: Model, vectorized: bool, check_calls: int
) -> tuple[dict[str, FormResult], dict[str, bool]]:
    """FORM's result for each mode that has one; and for the others, whether they always fail."""
    found, always_fails = {}, {}
    for name, g in modes.items():
        try:
            found[name] = form(g, model, vectorized=vectorized)
        except (ConvergenceError, ModelError) as error:
            outcome = None
            if isinstance(error, ConvergenceError):
                outcome = constant_outcome(LimitState(g, model, vectorized), check_calls)
            if outcome is None:
                error.args = (f"in the mode {name!r}, {error}",)
                raise
            always_fails[name] = outcome
    return found, always_fails


def _linearised(
    cuts: list[frozenset[str]], margins: dict[str, LimitState], own: dict[str, Plane]
) -> tuple[list[Plane], list[frozenset[int]], bool]:
    """All the planes, the cut sets as positions among them, and whether any mode is curved."""
    planes, plane_cuts = list(own.values()), []
    for cut in cuts:
        names, positions = [name for name in own if name in cut], []
        joint = joint_planes([margins[name] for name in names], [own[name] for name in names])
        for name, plane in zip(names, joint, strict=True):
            if plane.matches(own[name]):
                positions.append(list(own).index(name))
            else:
                positions.append(len(planes))
                planes.append(plane)
        plane_cuts.append(frozenset(positions))
    used = [name for name in own if any(name in cut for cut in cuts)]
    curved = len(planes) > len(own) or any(is_curved(margins[name], own[name]) for name in used)
    return planes, plane_cuts, curved


def _probability(
    planes: list[Plane], cuts: list[frozenset[int]]
) -> tuple[float, tuple[float, float]]:
    if not cuts:  # nothing can happen
        return 0.0, (0.0, 0.0)
    if not cuts[0]:  # a cut set whose modes are all sure to fail
        return 1.0, (1.0, 1.0)
    alpha = np.array([plane.alpha for plane in planes])
    beta = np.array([plane.beta for plane in planes])
    low, high = _bounds(alpha, beta, cuts)
    # Narrow bounds can be more accurate than the integration.
    return min(max(union_probability(alpha, beta, cuts), low), high), (low, high)


def _minimal_cuts(names: list[str], cut_sets: Any) -> list[frozenset[str]]:
    """The cut sets, checked against the modes' `names`, less any that holds another."""
    given = list(cut_sets) if isinstance(cut_sets, Iterable) else []
    if not given or not all(
        isinstance(cut, Collection) and not isinstance(cut, str) and len(cut) for cut in given
    ):
        raise ModelError(f"cut_sets must be a list of non-empty lists of names, as in {[names]}")
    if unknown := [name for cut in given for name in cut if name not in names]:
        raise ModelError(f"a cut set names {unknown[0]!r}, but the modes are {', '.join(names)}")
    return _minimal([frozenset(cut) for cut in given])


def _minimal(cuts: list[frozenset[str]]) -> list[frozenset[str]]:
    distinct = dict.fromkeys(cuts)
    return [cut for cut in distinct if not any(other < cut for other in distinct)]


def _bounds(alpha: Array, beta: Array, cuts: list[frozenset[int]]) -> tuple[float, float]:
    used = sorted(frozenset().union(*cuts))
    rho = (alpha[used] @ alpha[used].T).clip(-1, 1)
    if all(len(cut) == 1 for cut in cuts):
        low, high = series_system(beta[used], rho).ditlevsen
    elif len(cuts) == 1:
        pf = ndtr(-beta[used])
        low = pf.prod() if rho.min() >= 0 else max(1 - (1 - pf).sum(), 0)
        high = both_fail(beta[used].clip(-FARTHEST, FARTHEST), rho.clip(0)).min()
    else:
        each = [union_probability(alpha, beta, [cut]) for cut in cuts]
        low, high = max(each), min(sum(each), 1)
    return float(min(low, high)), float(high)


@dataclass(eq=False, repr=False)
class _Combined:
    """The least, over the cut sets, of the greatest margin in each."""

    _margins: dict[str, tuple[Function, dict[str, str], float]]  # each g, its keywords and slope
    _cuts: list[frozenset[str]]
    _constants: dict[str, float]

    def __call__(self, /, **variables: Any) -> Any:
        x = self._constants | variables
        values = {}
        for mode, (g, keywords, slope) in self._margins.items():
            if missing := [name for name in keywords if name not in x]:
                raise ModelError(f"the system's limit state needs a value for {missing[0]!r}")
            values[mode] = np.divide(g(**{word: x[name] for name, word in keywords.items()}), slope)
        return reduce(np.minimum, (reduce(np.maximum, [values[m] for m in c]) for c in self._cuts))
