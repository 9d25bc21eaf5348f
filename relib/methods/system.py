"""Systems of failure modes: in series, in parallel, or as cut sets."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError, warn
from relib.methods._limit_state.arguments import Function, argument_names
from relib.methods._numerics.half_spaces import FARTHEST, both_fail, union_probability
from relib.methods.first_order import FormResult, form
from relib.methods.series import (
    SeriesResult as SeriesResult,  # released under this module's name too
)
from relib.methods.series import series_system
from relib.probability import Model


@dataclass(frozen=True, repr=False, eq=False)
class SystemResult(Report):
    """What `system` found, with each mode replaced by its tangent plane.

    Attributes
    ----------
    pf, beta : float
        First-order failure probability of the system, and −Φ⁻¹(pf).
    bounds : tuple of float
        Bounds on the first-order `pf`, which need not hold for curved modes. In series they are
        Ditlevsen's. In parallel the upper is the probability of the least likely pair, taking no
        credit for negative correlation. Otherwise they are the likeliest cut set and the sum.
    components : dict of FormResult
        Each mode on its own.
    correlation : ndarray
        Of the linearised margins, in the order of `components`.
    cut_sets : tuple of tuple of str
        The minimal ones.
    limit_state : callable
        The whole system, not linearised, for `analyse` or any simulation. Each margin in it is
        divided by its slope at its design point, so that their units do not matter.
    """

    pf: float
    beta: float
    bounds: tuple[float, float]
    components: dict[str, FormResult]
    correlation: Array
    cut_sets: tuple[tuple[str, ...], ...]
    limit_state: Function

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
) -> SystemResult:
    """First-order failure probability of a series, parallel or cut-set system.

    Chapter 9 teaches it. `form` replaces each mode by the tangent plane at its own design point,
    and the probability beyond the planes is integrated on fixed points: to about four figures for
    a few modes, and two or three for a hundred, however far out. There may be more modes than
    variables.

    The result is exact for linear margins of normal variables. Otherwise check it by giving its
    `limit_state` to `analyse`, above all when a cut set has several curved modes.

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

    Returns
    -------
    SystemResult

    Raises
    ------
    ConvergenceError
        If `form` finds no design point for a mode, which the message names.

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
    names = list(modes)
    cuts = _minimal_cuts(names, [[name] for name in names] if cut_sets is None else cut_sets)
    keywords = {n: argument_names(g, model, f"the mode {n!r}") for n, g in modes.items()}
    found = {}
    for name, g in modes.items():
        try:
            found[name] = form(g, model, vectorized=vectorized)
        except (ConvergenceError, ModelError) as error:
            error.args = (f"in the mode {name!r}, {error}",)
            raise

    gradients = np.array([result.history[-1].gradient for result in found.values()])
    slopes = np.linalg.norm(gradients, axis=1)
    alpha, beta = -gradients / slopes[:, None], np.array([r.beta for r in found.values()])
    pf = union_probability(alpha, beta, cuts)
    bounds = _bounds(alpha, beta, cuts)
    pf = min(max(pf, bounds[0]), bounds[1])  # narrow bounds can beat the integration
    if not pf:
        warn("the tangent planes leave no chance of failure; if a mode is curved, use analyse")
    margins = [(modes[n], keywords[n], slope) for n, slope in zip(names, slopes, strict=True)]
    return SystemResult(
        pf=pf,
        beta=float(-ndtri(pf)),
        bounds=bounds,
        components=found,
        correlation=(alpha @ alpha.T).clip(-1, 1),
        cut_sets=tuple(tuple(names[i] for i in sorted(cut)) for cut in cuts),
        limit_state=_Combined(margins, cuts, dict(model.constants)),
    )


def _minimal_cuts(names: list[str], cut_sets: Any) -> list[frozenset[int]]:
    """The cut sets as positions in `names`, less any that holds another."""
    given = list(cut_sets) if isinstance(cut_sets, Iterable) else []
    if not given or not all(
        isinstance(cut, Collection) and not isinstance(cut, str) and len(cut) for cut in given
    ):
        raise ModelError(f"cut_sets must be a list of non-empty lists of names, as in {[names]}")
    if unknown := [name for cut in given for name in cut if name not in names]:
        raise ModelError(f"a cut set names {unknown[0]!r}, but the modes are {', '.join(names)}")
    cuts = dict.fromkeys(frozenset(map(names.index, cut)) for cut in given)
    return [cut for cut in cuts if not any(other < cut for other in cuts)]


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

    _margins: list[tuple[Function, dict[str, str], float]]
    _cuts: list[frozenset[int]]
    _constants: dict[str, float]

    def __call__(self, /, **variables: Any) -> Any:
        x = self._constants | variables
        values = {}
        for i in frozenset().union(*self._cuts):
            g, keywords, slope = self._margins[i]
            if missing := [name for name in keywords if name not in x]:
                raise ModelError(f"the system's limit state needs a value for {missing[0]!r}")
            values[i] = np.divide(g(**{word: x[name] for name, word in keywords.items()}), slope)
        return reduce(np.minimum, (reduce(np.maximum, [values[i] for i in c]) for c in self._cuts))
