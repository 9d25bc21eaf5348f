"""FORM: the search for the design point, and the reliability index that it gives."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods.gradient import Linearise, lineariser
from relib.methods.limit_state import Function, LimitState, describe
from relib.methods.restarts import better_start, nearer_point
from relib.probability import Model


@dataclass(frozen=True, eq=False)
class Iterate:
    """One point on the way to the design point.

    Attributes
    ----------
    u : ndarray
        The point in standard normal space; ``model.to_physical(u)`` gives it in physical units.
    g : float
        The limit state there.
    gradient : ndarray
        Its gradient with respect to u.
    beta : float
        Signed distance from the origin to the tangent plane; NaN where g has no slope.
    """

    u: Array
    g: float
    gradient: Array
    beta: float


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

    The search is local. Where there are several failure regions it finds one of them, so check
    a new problem by simulation.

    Parameters
    ----------
    g : callable
        Limit state. It takes the variables by name, as arrays; failure is g ≤ 0.
    model : Model
    gradient : {"forward", "central"} or callable
        A difference scheme, or a function that takes the variables by name, as floats, and
        returns ∂g/∂x in physical units: a dict by name, or a sequence in the model's order.
    step : float
        Difference step in standard normal space, that is, in standard deviations. Raise it if
        g is noisy, as the output of an iterative solver is.
    start : mapping, optional
        Starting values by name, in physical units. The others start at their medians.
    tolerance : float
        How far from the limit surface the point may lie, in standard deviations.
    max_iterations : int
    vectorized : bool
        False for a g that handles only floats.

    Returns
    -------
    FormResult

    Raises
    ------
    ConvergenceError
        If no design point was reached. It carries the history.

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
    linearise = lineariser(G, gradient, step)
    # β is stationary at the design point, so a sideways error enters it only squared. A coarse
    # difference step blurs the direction, and no search can aim better than that.
    sideways_tolerance = max(math.sqrt(tolerance) / 10, 0 if callable(gradient) else step)

    with np.errstate(all="ignore"):  # a trial point may lie where g overflows or is undefined
        here = _first_visit(G, linearise, np.zeros(model.dimension))
        side = math.copysign(1, here.g)  # +1 if the origin is safe
        if start is not None:
            here = _first_visit(G, linearise, _starting_point(model, start))

        history = []
        for _ in range(_checks.count("max_iterations", max_iterations)):
            history.append(here)
            if math.isnan(here.beta):  # no slope to follow
                moved = None
            elif (target := _target(here, tolerance, sideways_tolerance)) is not None:
                moved = _line_search(G, linearise, history, target)
            elif (nearer := nearer_point(G, here.u, here.gradient, side)) is not None:
                moved = _visit(linearise, nearer)
            else:
                return _result(G, history)

            if moved is None:
                restart = better_start(G, here.u, here.g)
                if restart is None:
                    raise _failure("it could make no further progress", model, history)
                moved = _visit(linearise, restart)
            here = moved
    raise _failure(f"it used all {max_iterations} iterations", model, history)


def _visit(linearise: Linearise, u: Array) -> Iterate:
    value, slope = linearise(u)
    steepness = math.hypot(*slope.tolist())
    beta = (value - float(slope @ u)) / steepness if 0 < steepness < math.inf else math.nan
    return Iterate(u, value, slope, beta)


def _target(here: Iterate, tolerance: float, sideways_tolerance: float) -> Array | None:
    """Where to go next, or None on arrival."""
    steepness = math.hypot(*here.gradient.tolist())
    direction = here.gradient / -steepness
    nearest = here.beta * direction  # the point of the tangent plane that is nearest the origin
    gap = here.g / steepness  # the distance to that plane
    foot = here.u + gap * direction
    if math.dist(foot.tolist(), nearest.tolist()) > sideways_tolerance * max(1, abs(here.beta)):
        return nearest
    return foot if abs(gap) > tolerance else None


def _line_search(
    G: LimitState, linearise: Linearise, history: list[Iterate], target: Array
) -> Iterate | None:
    """Halve the step towards `target` until the merit ½|u|² + c|g| falls enough."""
    here = history[-1]
    u, move = here.u, target - here.u
    distance, length = math.hypot(*u.tolist()), math.hypot(*move.tolist())
    # c must be large enough that a short step lowers the merit. It follows its recent values
    # too, or two points could each look better than the other.
    needed = [
        2 * max(math.hypot(*p.u.tolist()), abs(p.beta)) / math.hypot(*p.gradient.tolist())
        for p in history[-3:]
        if not math.isnan(p.beta)
    ]
    c = min(max(needed), 10 * needed[-1])
    merit, expected_fall = distance**2 / 2 + c * abs(here.g), c * abs(here.g) - float(u @ move)

    def improves(point: Array, value: float, fraction: float) -> bool:
        # False for a NaN, so the search also backs out of a region where g is undefined.
        return float(point @ point) / 2 + c * abs(value) < merit - 0.1 * fraction * expected_fall

    fraction = min(1, (10 + distance) / max(length, 1))  # no leaps into the void
    trial = _visit(linearise, u + fraction * move)  # usually accepted, so take its gradient too
    if improves(trial.u, trial.g, fraction):
        return trial
    for _ in range(25):
        fraction /= 2
        point = u + fraction * move
        if improves(point, G.tentative(point[None])[0], fraction):
            return _visit(linearise, point)
    return None


def _starting_point(model: Model, start: Mapping[str, float]) -> Array:
    if not isinstance(start, Mapping):
        raise ModelError('start must map names to values, as in {"R": 250}')
    if unknown := [n for n in start if n not in model.variables and n not in model.constants]:
        raise ModelError(f"start names {unknown[0]!r}, which is not in the model")
    given = {name: _checks.finite(f"the start of {name}", x) for name, x in start.items()}
    return model.to_standard({**model.to_physical(np.zeros(model.dimension)), **given})


def _first_visit(G: LimitState, linearise: Linearise, u: Array) -> Iterate:
    first = _visit(linearise, u)
    if not math.isfinite(first.g):
        raise ModelError(
            f"the limit state is NaN or infinite at {describe(G.model.to_physical(u))}"
        )
    return first


def _result(G: LimitState, history: list[Iterate]) -> FormResult:
    model, last = G.model, history[-1]
    point = {name: float(x) for name, x in model.to_physical(last.u).items()}
    own_slopes = np.linalg.solve(model.cholesky.T, last.gradient)  # ∂g/∂z, where z = L u
    own_slopes[[name not in G.names for name in model.names]] = 0
    alpha = dict(zip(model.names, (0 - own_slopes / math.hypot(*own_slopes)).tolist(), strict=True))
    return FormResult(
        beta=last.beta,
        pf=float(ndtr(-last.beta)),
        design_point=point | model.constants,
        alpha=alpha | dict.fromkeys(model.constants, 0.0),
        u=last.u,
        calls=G.calls,
        history=tuple(history),
    )


def _failure(reason: str, model: Model, history: list[Iterate]) -> ConvergenceError:
    values = np.array([iterate.g for iterate in history])
    if values.min() > 0:
        finding = "no failure point was found, and the structure may be unable to fail"
    elif values.max() < 0:
        finding = "no safe point was found, and the structure may be certain to fail"
    else:
        finding = "the limit surface may have a kink or a jump, or g may be too noisy for the step"
    return ConvergenceError(
        f"FORM stopped because {reason}: {finding}. The last point was "
        f"{describe(model.to_physical(history[-1].u))}, where g = {values[-1]:.6g}. "
        "Try another start or step, or use subset_simulation",
        history,
    )
