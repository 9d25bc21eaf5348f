"""FORM: the reliability index, as the distance to the design point."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._limit_state.gradient import Linearisation, Lineariser
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.safeguards import Safeguards
from relib.methods._numerics.vectors import steepness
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
    """First-order reliability method: the Hasofer–Lind/Rackwitz–Fiessler iteration.

    This is Algorithm 3.1 of chapter 3. A step that does not help is shortened, and a search that
    has not arrived after six steps also uses the curvature that they have shown. The method is
    local: of several failure regions it finds one, so give a new problem to `analyse`.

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

    References
    ----------
    O. Ditlevsen and H. O. Madsen, *Structural Reliability Methods*, internet edition 2.3.7, 2007;
    as quoted in Pystra's documentation.

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)})
    >>> result = form(lambda R, S: R - S, model)
    >>> round(result.beta, 4), round(result.design_point["R"], 2), round(result.alpha["S"], 2)
    (3.0, 19.6, 0.8)
    """
    G = LimitState(g, model, vectorized)  # g as a function of the standard normal variables u
    linearise = Lineariser(G, gradient, _checks.positive("step", step))
    tolerance = _checks.positive("tolerance", tolerance)
    max_iterations = _checks.count("max_iterations", max_iterations)

    with np.errstate(all="ignore"):  # a trial point may lie where g overflows or is undefined
        # Step 1: start at u = 0, where each variable has its median. `here` is (u, G, ∇G).
        here = linearise.start(np.zeros(model.dimension))
        side = math.copysign(1, here.g)  # +1 if the origin is safe, and −1 if it fails
        if start is not None:
            here = linearise.start(_starting_point(model, start))
        # Steps 2 to 6: the iteration, which follows this function.
        history = iterate(here, Safeguards(linearise, side, tolerance), max_iterations)
    # Step 7: report β, pf, α and the design point.
    return form_result(G, history, G.calls)


def iterate(here: Linearisation, safeguards: Safeguards, max_iterations: int) -> list[Iterate]:
    """Steps 2 to 6 of FORM: the points from `here` to the design point."""
    history = []
    for _ in range(max_iterations):
        # Steps 2 to 4: G = g(x(u)) and its gradient ∇G, which `Lineariser` has found at this u.
        u, G_value, gradient = here
        length = steepness(gradient)  # ‖∇G‖

        # Step 5: α = −∇G/‖∇G‖, and β = α·u + G/‖∇G‖ = (G − ∇G·u)/‖∇G‖.
        alpha = -gradient / length
        beta = (G_value - float(gradient.dot(u))) / length
        point = Iterate(u, G_value, gradient, beta)
        history.append(point)

        # Step 6: move to u′ = βα, until G is nearly zero and β has settled.
        next_u = beta * alpha
        if not (safeguards.on_surface(point) and safeguards.settled(point, next_u)):
            # This goes to u′, or short of it if u′ is no better, and finds G and ∇G there.
            here = safeguards.move(history, next_u)
            continue

        # We have arrived. Before we stop, look round for a failure point that is nearer still.
        nearer = safeguards.nearer_start(history)
        if nearer is None:
            return history
        here = nearer
    raise safeguards.failure(history, f"it used all {max_iterations} iterations")


def form_result(G: LimitState, history: Sequence[Iterate], calls: int) -> FormResult:
    """Step 7 of FORM: what the last point of the `history` says in the model's own terms."""
    model, last = G.model, history[-1]
    # x* = x(u*)
    design_point = {name: float(x) for name, x in model.to_physical(last.u).items()}
    # For independent variables the next lines give the α of step 5 again. With correlation, each
    # variable has its own zᵢ = Φ⁻¹(Fᵢ(xᵢ)), where z = L u as in Algorithm 3.2, and α is taken
    # along those. By the chain rule, ∇G = Lᵀ ∂G/∂z.
    dG_dz = np.linalg.solve(model.cholesky.T, last.gradient) if model.correlation else last.gradient
    slopes = {
        name: slope if name in G.names else 0.0  # exactly zero for a variable that g ignores
        for name, slope in zip(model.names, dG_dz.tolist(), strict=True)
    }
    length = math.hypot(*slopes.values())
    alpha = {name: -slope / length if slope else 0.0 for name, slope in slopes.items()}
    return FormResult(
        beta=last.beta,
        pf=float(ndtr(-last.beta)),  # Φ(−β)
        design_point=design_point | model.constants,
        alpha=alpha | dict.fromkeys(model.constants, 0.0),
        u=last.u,
        calls=calls,
        history=tuple(history),
    )


def _starting_point(model: Model, start: Mapping[str, float]) -> Array:
    if not isinstance(start, Mapping):
        raise ModelError('start must map names to values, as in {"R": 250}')
    if unknown := [n for n in start if n not in model.variables and n not in model.constants]:
        raise ModelError(f"start names {unknown[0]!r}, which is not in the model")
    given = {name: _checks.finite(f"the start of {name}", x) for name, x in start.items()}
    medians = model.to_physical(np.zeros(model.dimension))
    return model.to_standard({**medians, **given})
