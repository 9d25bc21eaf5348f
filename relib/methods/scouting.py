"""Finding the failure regions of a problem of which nothing is known."""

import itertools
import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np
from scipy.special import ndtri

from relib._types import Array
from relib.errors import ConvergenceError, ModelError
from relib.methods.first_order import FormResult, form_result
from relib.methods.gradient import Lineariser
from relib.methods.limit_state import LimitState, OutOfCalls
from relib.methods.search import Corner, begin, search
from relib.methods.subset import grow_chains, subset_levels

NEAR = 0.4  # a point this far short of a tangent plane still belongs to that design point


@dataclass
class Survey:
    """What is known of the rare side of the limit surface, called "failed" here.

    Where failure is the likely outcome, `side` is −1 and it is the safe side that is surveyed.
    """

    G: LimitState
    side: float = 1.0
    failed: Array = field(default_factory=lambda: np.empty(0))  # points, in every region found
    rough: float = 0.0  # subset simulation's probability, or 0 if it did not arrive
    first: FormResult | None = None  # what FORM alone gives
    design_points: list[FormResult] = field(default_factory=list)
    corners: list[FormResult] = field(default_factory=list)
    endless: bool = False  # new design points were still turning up when the search had to stop
    notes: list[str] = field(default_factory=list)

    def margin(self, u: Array) -> Array:
        """g, turned to be zero or less on the rare side. Where it is undefined counts as there."""
        values = self.side * self.G.tentative(u)
        if self.side < 0:
            values[values == 0] = np.finfo(float).tiny
        return np.where(np.isnan(values), -np.inf, values)

    def shortfall(self, u: Array) -> Array:
        """How far each point (a row) lies short of each design point's tangent plane (a column)."""
        points = np.reshape([found.u for found in self.design_points], (-1, u.shape[1]))
        distances = np.linalg.norm(points, axis=1)
        return distances - u @ points.T / np.maximum(distances, 1e-12)

    def centres(self) -> Array:
        """The design points, and the middle of each cluster of failed points."""
        found = [point.u for point in self.design_points]
        if not len(self.failed):
            return np.array(found)
        apart = math.sqrt(2 * self.G.model.dimension)  # as two points of one cloud are
        seeds = _spread_out(self.failed, found or [self.failed.mean(axis=0)], 12, apart)
        nearest = np.argmin([np.linalg.norm(self.failed - seed, axis=1) for seed in seeds], axis=0)
        return np.array(found + [self.failed[nearest == i].mean(axis=0) for i in set(nearest)])


def survey(G: LimitState, calls: int, samples: int, rng: np.random.Generator) -> Survey:
    """Look for failure in four ways, in at most `calls` calls and `samples` at a time."""
    found, start, limit = Survey(G), G.calls, G.limit
    u = rng.standard_normal((samples, G.model.dimension))
    values = G(u)
    found.side = 1.0 if np.mean(values <= 0) <= 0.5 else -1.0
    found.failed = u[(values <= 0) == (found.side > 0)]

    def allow(share: float) -> None:
        G.limit = min(limit, start + share * calls)

    with np.errstate(all="ignore"):
        allow(0.4)
        found.first = _descend(found, None)
        allow(0.7)
        with suppress(OutOfCalls):
            _follow_subsets(found, u, found.side * values, rng)
        allow(0.85)
        _look_wide(found, samples, rng)
        allow(1)
        _find_design_points(found)
    G.limit = limit
    return found


def _follow_subsets(found: Survey, u: Array, values: Array, rng: np.random.Generator) -> None:
    """Subset simulation finds regions however small, but only those to which g leads it."""
    pf = 1.0
    for level, _ in itertools.islice(subset_levels(found.margin, u, values, 0.1, rng), 30):
        pf *= level.probability
        if level.threshold == 0:
            found.failed, found.rough = np.unique(level.u[level.g <= 0], axis=0), pf


def _look_wide(found: Survey, samples: int, rng: np.random.Generator) -> None:
    """Sample with a wider scatter. That needs only the sign of g, so no scaling can hide a mode."""
    betas = [abs(point.beta) for point in found.design_points]
    beta = -ndtri(found.rough) if found.rough else min(betas, default=3)
    scatter = min(max(beta / 1.5, 1.5), 6)
    for _ in range(4):
        try:
            u = scatter * rng.standard_normal((samples, found.G.model.dimension))
            values = found.margin(u)
            u, values = u[values <= 0], values[values <= 0]
            if len(u) < 5 and not len(found.failed) and scatter < 6:
                scatter *= 1.5
                continue
            if len(u):  # Markov chains carry some, in all directions, to where failure is likely
                rays = u / np.linalg.norm(u, axis=1)[:, None]
                picks = _spread_out(rays, [rays[values.argmin()]], samples // 10, 0)
                u = u[(picks @ rays.T).argmax(axis=1)]
                steps = int(min(20, (found.G.limit - found.G.calls) // len(u)))
                if steps:
                    inside = np.nextafter(0, 1)
                    walk = grow_chains(
                        found.margin, u, 0 * u[:, 0], inside, steps * len(u), 0.5, rng
                    )
                    u = walk[0][-len(u) :]
                found.failed = np.vstack([found.failed, u])
            return
        except OutOfCalls:
            break
        except Exception as error:  # a model may refuse values that it will never meet
            found.notes = [f"The search far from the medians was narrowed, as g raised {error!r}."]
            scatter = (1 + scatter) / 2


def _find_design_points(found: Survey) -> None:
    """Start FORM from the failed point that the known design points explain least, and repeat."""
    left, fruitless = found.failed, 0
    while len(left) and fruitless < 6:
        shortfall = found.shortfall(left).min(axis=1, initial=50)
        left, shortfall = left[shortfall > NEAR], shortfall[shortfall > NEAR]
        if not len(left):
            break
        if found.G.limit - found.G.calls < 3 * left.shape[1] or len(found.design_points) >= 40:
            found.endless = fruitless < 2 and len(found.design_points) > 2
            return
        start = left[np.argmax(shortfall - 0.01 * np.linalg.norm(left, axis=1))]
        known = [abs(point.beta) for point in found.design_points]
        _descend(found, start)
        new = found.design_points[len(known) :]
        fruitful = new and abs(new[0].beta) < min(known, default=math.inf) + 1.5
        fruitless = 0 if fruitful else fruitless + 1
        left = left[left @ start < 0.95 * np.linalg.norm(left, axis=1) * np.linalg.norm(start)]


def _descend(found: Survey, start: Array | None) -> FormResult | None:
    """Run FORM, from the origin by default, and keep its design point if that is a new one."""
    G, before, corner = found.G, found.G.calls, False
    linearise = Lineariser(G, "forward", 1e-6)
    try:
        here = begin(linearise, np.zeros(G.model.dimension) if start is None else start)
        side = math.copysign(1, here.g) if start is None else found.side
        history = search(linearise, here, side, 1e-6, 30, local=start is not None)
    except Corner as error:
        history, corner = list(error.history), True
    except (ConvergenceError, ModelError):  # if g is at fault, the sampling will show it
        return None
    result = form_result(G, history, G.calls - before)
    is_new = all(math.dist(result.u, other.u) > 0.3 for other in found.design_points)
    if is_new and result.beta * found.side >= 0:
        found.design_points.append(result)
        found.corners += [result] * corner
    return None if corner else result


def _spread_out(points: Array, chosen: list[Array], most: int, apart: float) -> Array:
    """Add to `chosen` the farthest of the points, again and again, while it lies `apart`."""
    chosen = list(chosen)
    distances = np.min([np.linalg.norm(points - each, axis=1) for each in chosen], axis=0)
    for _ in range(most):
        if distances.max() <= apart:
            break
        chosen.append(points[distances.argmax()])
        distances = np.minimum(distances, np.linalg.norm(points - chosen[-1], axis=1))
    return np.array(chosen)
