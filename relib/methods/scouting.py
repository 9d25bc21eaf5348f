"""Finding the failure regions of a problem of which nothing is known."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import ndtri

from relib._types import Array
from relib.methods.first_order import FormResult, form_result
from relib.methods.gradient import Lineariser
from relib.methods.limit_state import LimitState, OutOfCalls
from relib.methods.mixture import Cloud, Mixture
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
    hurried: bool = False  # subset simulation ran out of calls
    notes: list[str] = field(default_factory=list)

    def margin(self, u: Array) -> Array:
        return self.turned(self.G.tentative(u))

    def turned(self, g: Array) -> Array:
        """Values of g, made zero or less on the rare side. A NaN counts as that, and is −∞."""
        values = self.side * g
        if self.side < 0:
            values[values == 0] = np.finfo(float).tiny
        return np.where(np.isnan(values), -np.inf, np.maximum(values, -1e300))

    def reach(self, samples: float) -> float:
        """Beyond this |u| lies too little probability to show in an estimate from `samples`."""
        return float(-ndtri(0.05 * self.rough / math.sqrt(samples) / self.G.model.dimension))

    def draw(self, mixture: Mixture, size: int, rng: np.random.Generator) -> tuple[Array, ...]:
        """The failed ones among `size` samples, with ln of their weights and their margins."""
        u, log_weights = mixture.sample(size, rng, self.reach(min(self.G.limit, 1e12)))
        values = self.margin(u) if len(u) else np.empty(0)
        return u[values <= 0], log_weights[values <= 0], values[values <= 0]

    def shortfall(self, u: Array) -> Array:
        """How far each point (a row) lies short of each design point's tangent plane (a column)."""
        points = np.reshape([found.u for found in self.design_points], (-1, u.shape[1]))
        distances = np.linalg.norm(points, axis=1)
        return distances - u @ points.T / np.maximum(distances, 1e-12)

    def clouds(self) -> list[Cloud]:
        """A unit normal at each design point, and a fitted one for each cluster of failures."""
        clouds, n = [Cloud(point.u) for point in self.design_points], self.G.model.dimension
        if len(self.failed):
            seeds = [cloud.centre for cloud in clouds] or [self.failed.mean(axis=0)]
            seeds = _spread_out(self.failed, seeds, 12, math.sqrt(2 * n))  # √2n: within one cloud
            nearest = cdist(self.failed, seeds).argmin(axis=1)
            for i, seed in enumerate(seeds):
                u = self.failed[nearest == i]
                if len(u) and n <= 10:
                    clouds.append(Cloud(u.mean(axis=0)).fitted(u, np.ones(len(u))))
                elif len(u) > 4:  # in many dimensions, trust only the distance and the scatter
                    centre = u.mean(axis=0)
                    if i < len(self.design_points) and seed.any():
                        centre = seed * (centre @ seed) / (seed @ seed)
                    clouds.append(Cloud(centre, math.sqrt(np.mean((u - centre) ** 2))))
            # One more, round the origin, suits a region that lies on every side of it.
            clouds.append(Cloud(np.zeros(n), max(math.sqrt(np.mean(self.failed**2)), 0.5)))
        return clouds


def survey(G: LimitState, calls: int, samples: int, rng: np.random.Generator) -> Survey:
    """Look for failure in three ways, in at most `calls` calls and `samples` at a time."""
    found, start, limit = Survey(G), G.calls, G.limit
    u = rng.standard_normal((samples, G.model.dimension))
    values = G(u)
    found.side = 1.0 if np.mean(values <= 0) <= 0.5 else -1.0
    found.failed = u[(values <= 0) == (found.side > 0)]

    def allow(share: float) -> None:
        G.limit = min(limit, start + share * calls)

    with np.errstate(all="ignore"):
        allow(min(max(0.3, 200 / calls), 0.9))
        found.first = _descend(found, None)
        allow(0.6)
        try:
            _follow_subsets(found, u, found.turned(values), rng)
        except OutOfCalls:
            found.hurried = True
        allow(0.75)
        _find_design_points(found, found.failed)
        allow(1)
        for _ in range(5):
            unexplained = _look_wide(found, samples, rng)
            if unexplained is None or not _find_design_points(found, unexplained):
                break
    G.limit = limit
    return found


def _follow_subsets(found: Survey, u: Array, values: Array, rng: np.random.Generator) -> None:
    """Subset simulation finds regions however small, but only those to which g leads it."""
    pf = 1.0
    for level, _ in itertools.islice(subset_levels(found.margin, u, values, 0.1, rng), 30):
        pf *= level.probability
        if level.threshold == 0:
            found.failed, found.rough = np.unique(level.u[level.g <= 0], axis=0), pf


def _look_wide(found: Survey, samples: int, rng: np.random.Generator) -> Array | None:
    """Failed points that no design point explains, from samples with a wider scatter.

    This needs only the sign of g, so no scaling can hide a mode from it.
    """
    G, betas = found.G, [abs(point.beta) for point in found.design_points]
    beta = -ndtri(found.rough) if found.rough else min(betas, default=3)
    scatter = min(max(beta / 1.5, 1.5), 6)
    for _ in range(4):
        try:
            u = scatter * rng.standard_normal((samples, G.model.dimension))
            values = found.margin(u)
            new = (values <= 0) & (found.shortfall(u) > NEAR).all(axis=1)
            if new.sum() < 5 and not (betas or len(found.failed)) and scatter < 6:
                scatter *= 1.5
                continue
            u = u[new]
            if len(u):  # Markov chains carry some, in all directions, to where failure is likely
                rays = u / np.linalg.norm(u, axis=1)[:, None]
                picks = _spread_out(rays, [rays[values[new].argmin()]], samples // 10, 0)
                u = u[np.argmax(np.array(picks) @ rays.T, axis=1)]
                if moves := len(u) * int(min(20, (G.limit - G.calls) / 2 // len(u))):
                    walk = grow_chains(found.margin, u, np.zeros(len(u)), 5e-324, moves, 0.5, rng)
                    u = walk[0][-len(u) :]
                found.failed = np.vstack([found.failed, u])
            return u
        except OutOfCalls:
            break
        except Exception as error:  # a model may refuse values that it will never meet
            found.notes = [f"The search far from the medians was narrowed, as g raised {error!r}."]
            scatter = (1 + scatter) / 2
    return None


def _find_design_points(found: Survey, left: Array) -> bool:
    """Start FORM from the point that is least explained, and repeat. Say if that bore fruit."""
    points, fruitful, fruitless = found.design_points, False, 0
    while fruitless < 4:
        shortfall = found.shortfall(left).min(axis=1, initial=50)
        left, shortfall = left[shortfall > NEAR], shortfall[shortfall > NEAR]
        if not len(left):
            break
        if found.G.limit - found.G.calls < 5 * left.shape[1] or len(points) >= 50:
            found.endless = len(points) > 2 and (fruitful or found.endless)
            return fruitful
        lengths = np.linalg.norm(left, axis=1)
        start = left[np.argmax(shortfall - 0.01 * lengths)]
        betas = [abs(point.beta) for point in points]
        _descend(found, start)
        if len(points) > len(betas) and abs(points[-1].beta) < min(betas, default=math.inf) + 1.5:
            fruitful, fruitless = True, 0
        else:
            fruitless += 1
        left = left[left @ start < 0.95 * lengths * np.linalg.norm(start)]
    found.endless = fruitful and len(points) > 5  # until another look finds nothing new
    return fruitful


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
    except Exception:  # FORM strays far; if g is at fault where it matters, sampling will show it
        return None
    result = form_result(G, history, G.calls - before)
    is_new = all(math.dist(result.u, other.u) > 0.3 for other in found.design_points)
    if is_new and result.beta * found.side >= 0:
        found.design_points.append(result)
        found.corners += [result] * corner
    return None if corner else result


def _spread_out(points: Array, chosen: list[Array], most: int, apart: float) -> list[Array]:
    """Add to `chosen` the farthest of the points, again and again, while it lies `apart`."""
    chosen = list(chosen)
    distances = cdist(points, chosen).min(axis=1)
    for _ in range(most):
        if distances.max() <= apart:
            break
        chosen.append(points[distances.argmax()])
        distances = np.minimum(distances, np.linalg.norm(points - chosen[-1], axis=1))
    return chosen
