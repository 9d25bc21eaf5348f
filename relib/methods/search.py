"""The search for a design point: Hasofer–Lind/Rackwitz–Fiessler steps, and what rescues them."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods.gradient import Lineariser
from relib.methods.limit_state import describe
from relib.methods.restarts import better_start, diagnosis, nearer_point

PLAIN_STEPS = 6  # before curvature is used; a mildly curved problem has all but arrived by then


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


class Corner(ConvergenceError):
    """The nearest point, the last of the history, lies on a kink and has no tangent plane."""


def begin(linearise: Lineariser, u: Array) -> Iterate:
    first = _iterate(u, *linearise.first(u))
    if not math.isfinite(first.g):
        point = describe(linearise.G.model.to_physical(u))
        raise ModelError(f"the limit state is NaN or infinite at {point}")
    return first


def search(
    linearise: Lineariser,
    here: Iterate,
    side: float,
    tolerance: float,
    max_iterations: int,
    *,
    local: bool = False,
) -> list[Iterate]:
    """The path from `here` to a design point. `side` is the sign of g at the origin.

    A `local` search takes the first point where it comes to rest, and does not look for a nearer.
    """
    G, history = linearise.G, []
    fresh, setbacks = 0, 0  # where the last restart stands in the history; steps cut short since
    reason = f"it used all {max_iterations} iterations"
    for _ in range(max_iterations):
        history.append(here)
        path, moved, restart = history[fresh:], None, None
        if math.isnan(here.beta):  # no slope to follow
            pass
        elif (target := _target(linearise, path, tolerance)) is not None:
            moved, whole = _line_search(linearise, path, target)
            setbacks += not whole
            stuck = not whole and (moved is None or setbacks % 4 == 0)
            look = not whole and setbacks in (1, 8)
            if (look and linearise.adapt(here.u, here.gradient)) or (stuck and linearise.shorten()):
                restart = here.u
            elif stuck:
                _refuse_a_corner(linearise, history, _corner(linearise, path, side))
        elif local:
            return history
        else:
            restart = nearer_point(G, here.u, here.gradient, side)
            if restart is None and here.beta * side > -1e-3:  # β takes its sign from the origin
                return history

        if moved is None and restart is None:
            noisy = linearise.adapt(here.u, here.gradient)
            restart = here.u if noisy else better_start(G, here.u, here.g)
        if restart is not None:
            moved, fresh, setbacks = _iterate(restart, *linearise.first(restart)), len(history), 0
        if moved is None:
            reason = "it could make no further progress"
            break
        here = moved
    last = history[-1]
    finding = diagnosis(G, np.array([p.u for p in history]), linearise.noise)
    raise ConvergenceError(
        f"FORM stopped because {reason}{finding}. The last point was "
        f"{describe(G.model.to_physical(last.u))}, where g = {last.g:.6g}. Use analyse, which "
        "needs no gradient, or try another start",
        history,
    )


def _refuse_a_corner(linearise: Lineariser, history: list[Iterate], corner: Iterate | None) -> None:
    if corner is not None:
        raise Corner(
            "FORM found a kink in the limit surface at its nearest point, "
            f"{describe(linearise.G.model.to_physical(corner.u))}. The distance to this corner is "
            f"β = {corner.beta:.4f}, but it has no tangent plane, so Φ(−β) is not its "
            "probability. Use analyse",
            [*history, corner],
        )


def _iterate(u: Array, value: float, slope: Array) -> Iterate:
    steepness = _length(slope)
    beta = (value - float(slope.dot(u))) / steepness if 0 < steepness < math.inf else math.nan
    return Iterate(u, value, slope, beta)


def _length(vector: Array) -> float:
    return math.hypot(*vector.tolist())


def _target(linearise: Lineariser, path: list[Iterate], tolerance: float) -> Array | None:
    """Where to go next, or None on arrival."""
    here = path[-1]
    steepness = _length(here.gradient)
    direction = here.gradient / -steepness
    nearest = here.beta * direction  # the point of the tangent plane that is nearest the origin
    gap = here.g / steepness  # the distance to that plane
    foot = here.u + gap * direction
    # β is stationary at the design point, so a sideways error enters it only squared. Noise or a
    # coarse step blurs the direction, and no search can aim better than that.
    blur = 3 * linearise.noise / steepness
    aim = 0.0 if callable(linearise.gradient) else linearise.step
    if blur and aim:
        aim = min(blur * math.sqrt(len(foot)) / aim, 0.2)
    aim = max(aim, math.sqrt(max(tolerance, blur / 10)) / 10)
    if math.dist(foot.tolist(), nearest.tolist()) <= aim * max(1, abs(here.beta)):
        return foot if abs(gap) > max(tolerance, blur) else None
    if len(path) <= PLAIN_STEPS:
        return nearest

    # The plain step is Newton's for ½|u|² + λg with the curvature of g left out. Estimate it
    # from the recent steps, by Powell's damped BFGS update.
    hessian, multiplier = np.eye(len(foot)), here.beta / steepness
    for old, new in itertools.pairwise(path[-12:]):
        s = new.u - old.u
        y, expected = s + multiplier * (new.gradient - old.gradient), hessian @ s
        if linearise.step / 2 < _length(s) < 1:
            if s @ y < 0.2 * (s @ expected):
                y = expected + (y - expected) * 0.8 * (s @ expected) / (s @ (expected - y))
            hessian += np.outer(y, y) / (s @ y) - np.outer(expected, expected) / (s @ expected)
    back, across = np.linalg.lstsq(hessian, np.column_stack([here.u, direction]))[0].T
    return here.u - back + across * (gap + direction @ back) / (direction @ across)


def _line_search(
    linearise: Lineariser, path: list[Iterate], target: Array
) -> tuple[Iterate | None, bool]:
    """Halve the step until the merit ½|u|² + c|g| falls enough. Say too if it was taken whole."""
    here = path[-1]
    u, move, distance = here.u, target - here.u, _length(here.u)
    # c must be large enough that a short step lowers the merit. It follows its recent values
    # too, or two points could each look better than the other.
    needed = [2 * max(_length(p.u), abs(p.beta)) / _length(p.gradient) for p in path[-3:]]
    c = min(max(needed), 10 * needed[-1])
    merit = distance**2 / 2 + c * (abs(here.g) + 3 * linearise.noise)
    expected_fall = c * abs(here.g) - float(u.dot(move))

    def improves(point: Array, value: float, fraction: float) -> bool:
        # False for a NaN, so the search also backs out of a region where g is undefined.
        return float(point.dot(point)) / 2 + c * abs(value) < merit - 0.1 * fraction * expected_fall

    fraction = min(1, (10 + distance) / max(_length(move), 1))  # no leaps into the void
    point = u + fraction * move
    value, slope = linearise(point)  # usually accepted, so take its gradient too
    if improves(point, value, fraction):
        return _iterate(point, value, slope), True
    for _ in range(25):
        if len(path) > PLAIN_STEPS:  # a good step along a curved surface also leaves it: go back
            excess = value - (1 - fraction) * here.g
            back = point - excess * here.gradient / _length(here.gradient) ** 2
            near = _length(back - point) < fraction * _length(move)
            if near and improves(back, linearise.G.unchecked(back[None])[0], fraction):
                return _iterate(back, *linearise(back)), False
        fraction /= 2
        point = u + fraction * move
        value = linearise.G.unchecked(point[None])[0]
        if improves(point, value, fraction):
            return _iterate(point, *linearise(point)), False
    return None, False


def _corner(linearise: Lineariser, path: list[Iterate], side: float) -> Iterate | None:
    """If the search has been zigzagging across a kink, the nearest point where the faces meet."""

    def normals(faces: list[Iterate]) -> Array:
        return np.array([-side * face.gradient / _length(face.gradient) for face in faces])

    u, faces = path[-1].u, path[-3:]
    for _ in range(20):
        # The nearest point beyond all the tangent planes, by Lawson and Hanson's least squares.
        planes = np.vstack([normals(faces).T, [side * face.beta for face in faces]])
        weights, rest = nnls(planes, np.eye(len(planes))[-1])
        faces = list(itertools.compress(faces, weights))
        if not faces or rest < 1e-3:
            return None
        previous, u = u, planes[:-1] @ weights / rest**2
        move = _length(u - previous)
        # Take each plane afresh, from just inside the part where its face governs.
        aside = np.linalg.pinv(normals(faces), 1e-3) @ (1 - 2 * np.eye(len(faces)))
        aside *= max(min(move / 3, 0.1), 1e-4, 5 * linearise.step) / np.linalg.norm(aside, axis=0)
        seen = [_iterate(point, *linearise(point)) for point in u + aside.T]
        if any(math.isnan(face.beta) for face in seen) or (len(faces) == 1 and move < 0.1):
            return None
        if move < 1e-3 and (normals(seen) @ normals(seen).T).min() < 0.999:
            value, steepness = linearise.G.unchecked(u[None])[0], _length(seen[0].gradient)
            if (
                max(
                    abs(face.beta * side - n @ u)
                    for face, n in zip(seen, normals(seen), strict=True)
                )
                < 1e-3
            ):
                return Iterate(u, value, -side * steepness * u / _length(u), side * _length(u))
        unseen = (normals(faces) @ normals(seen).T).max(axis=1) < 0.98
        faces = [*itertools.compress(faces, unseen), *seen]
    return None
