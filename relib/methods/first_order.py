"""FORM: the reliability index, as the distance to the design point."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dtrtrs
from scipy.special import ndtr

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.methods.gradient import Lineariser
from relib.methods.limit_state import Function, LimitState
from relib.methods.search import Iterate, begin, search
from relib.probability import Model


@dataclass(frozen=True, repr=False, eq=False)
class FormResult(Report):
    """What `form` found.

    Attributes
    ----------
    beta : float
        Reliability index; negative when the structure fails at the medians.
    pf : float
        First-order failure probability, Φ(−β).
    design_point : dict
        The most likely failure point, by name, in physical units.
    alpha : dict
        Sensitivities, whose squares sum to one: negative for a resistance, positive for a load.
        For independent variables they are u/β. For correlated ones they are the normalised
        slopes of −g along each variable's own normal score, so they do not depend on the order
        of the variables.
    u : ndarray
        The design point in standard normal space.
    calls : int
        Number of points at which g was evaluated.
    history : tuple of Iterate
        The search, from its start to the design point.
    """

    beta: float
    pf: float
    design_point: dict[str, float]
    alpha: dict[str, float]
    u: Array
    calls: int
    history: tuple[Iterate, ...]

    def _tables(self) -> Iterable[Table]:
        summary = (
            f"{self.beta:.4f}",
            f"{self.pf:.4g}",
            str(len(self.history) - 1),
            str(self.calls),
        )
        yield Table(("beta", "pf", "steps", "calls"), [summary], "FORM")
        rows = [(n, f"{x:.5g}", f"{self.alpha[n]:+.3f}") for n, x in self.design_point.items()]
        yield Table(("variable", "design point", "alpha"), rows)


def form(
    g: Function,
    model: Model,
    *,
    gradient: str | Function = "forward",
    step: float = 1e-6,
    start: Mapping[str, float] | None = None,
    tolerance: float = 1e-7,
    max_iterations: int = 200,
    vectorized: bool = True,
) -> FormResult:
    """First-order reliability method: Hasofer–Lind/Rackwitz–Fiessler steps with a line search.

    A search that has not arrived after six steps also uses the curvature that they have shown.
    It is local: of several failure regions it finds one, so give a new problem to `analyse`.

    Parameters
    ----------
    g : callable
        Limit state. It takes the variables by name, as arrays; failure is g ≤ 0.
    model : Model
    gradient : {"forward", "central"} or callable
        A difference scheme, or a function that takes the variables by name, as floats, and
        returns ∂g/∂x in physical units: a dict by name, or a sequence in the model's order.
    step : float
        Difference step in standard normal space, that is, in standard deviations. If g is found
        to be noisy or rounded, as a solver's printout is, longer central steps take its place.
    start : mapping, optional
        Starting values by name, in physical units. The others start at their medians.
    tolerance : float
        How far from the limit surface the point may lie, in standard deviations, noise aside.
    max_iterations : int
    vectorized : bool
        False for a g that handles only floats.

    Returns
    -------
    FormResult

    Raises
    ------
    ConvergenceError
        If no design point was reached, or the nearest point is a corner. It carries the history.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)})
    >>> result = form(lambda R, S: R - S, model)
    >>> round(result.beta, 4), round(result.design_point["R"], 2), round(result.alpha["S"], 2)
    (3.0, 19.6, 0.8)
    """
    G = LimitState(g, model, vectorized)
    step, tolerance = _checks.positive("step", step), _checks.positive("tolerance", tolerance)
    max_iterations = _checks.count("max_iterations", max_iterations)
    linearise = Lineariser(G, gradient, step)
    with np.errstate(all="ignore"):  # a trial point may lie where g overflows or is undefined
        here = begin(linearise, np.zeros(model.dimension))
        side = math.copysign(1, here.g)  # +1 if the origin is safe
        if start is not None:
            here = begin(linearise, _starting_point(model, start))
        history = search(linearise, here, side, tolerance, max_iterations)
    return form_result(G, history, G.calls)


def _starting_point(model: Model, start: Mapping[str, float]) -> Array:
    if not isinstance(start, Mapping):
        raise ModelError('start must map names to values, as in {"R": 250}')
    if unknown := [n for n in start if n not in model.variables and n not in model.constants]:
        raise ModelError(f"start names {unknown[0]!r}, which is not in the model")
    given = {name: _checks.finite(f"the start of {name}", x) for name, x in start.items()}
    return model.to_standard({**model.to_physical(np.zeros(model.dimension)), **given})


def form_result(G: LimitState, history: Sequence[Iterate], calls: int) -> FormResult:
    model, last = G.model, history[-1]
    point = {name: float(x) for name, x in model.to_physical(last.u).items()}
    slopes = dtrtrs(model.cholesky, last.gradient, lower=True, trans=1)[0]  # ∂g/∂z, with z = L u
    own = {n: x * (n in G.names) for n, x in zip(model.names, slopes.tolist(), strict=True)}
    steepness = math.hypot(*own.values())
    alpha = {name: 0 - slope / steepness for name, slope in own.items()}
    return FormResult(
        beta=last.beta,
        pf=float(ndtr(-last.beta)),
        design_point=point | model.constants,
        alpha=alpha | dict.fromkeys(model.constants, 0.0),
        u=last.u,
        calls=calls,
        history=tuple(history),
    )
