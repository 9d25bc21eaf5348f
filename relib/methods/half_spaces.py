"""The standard normal probability of a union of intersections of half-spaces α·u ≥ β.

The union is cut into parts that do not overlap, so nothing is subtracted and small probabilities
keep their figures. Each part is integrated one axis at a time (Genz's separation of variables),
with the density shifted towards where the probability lies (Botev's tilting), on fixed points.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import nnls, root
from scipy.special import erfcx, log_ndtr, ndtri_exp
from scipy.stats import qmc

from relib._types import Array
from relib.errors import warn

TARGET = 2e-5  # relative standard error at which to stop
MAX_WORK = 4e6  # coordinates to spend on refinement; ten times this while the error is over 0.2 %
COPIES = 8  # shifted copies of the points, whose scatter measures the error
FLAT = 1e-5  # a normal this close to the span of others adds no axis


def union_probability(alpha: Array, beta: Array, cuts: Sequence[frozenset[int]]) -> float:
    """P(all the rows of some cut have α·u ≥ β). No cut may contain another."""
    cuts = sorted(cuts, key=lambda cut: beta[list(cut)].max())
    parts = [_part(alpha, beta, cut, cuts[:k]) for k, cut in enumerate(cuts)]
    estimates, work = map(np.array, zip(*map(next, parts), strict=True))
    start = work.sum()
    while pf := estimates.mean(axis=1).sum():
        variances = (estimates / pf).var(axis=1, ddof=1) / COPIES
        error = variances.sum() ** 0.5
        if error <= TARGET or work.sum() - start > MAX_WORK * (10 if error > 0.002 else 1):
            if error > 0.005:
                warn(f"the system's probability has a standard error of {error:.1%}")
            break
        k = (variances / work).argmax()
        estimates[k], work[k] = next(parts[k])
    return float(min(pf, 1))


def _part(
    alpha: Array, beta: Array, cut: frozenset[int], earlier: Sequence[frozenset[int]]
) -> Iterator[tuple[Array, int]]:
    """Ever finer estimates, and their cost, of P(this cut fails and no earlier one does)."""
    # An earlier cut with one other member must have that member safe: one more half-space.
    safe = {i for other in earlier if len(other - cut) == 1 for i in other - cut}
    others = [sorted(other - cut) for other in earlier if not other & safe]
    rows = [*sorted(cut), *sorted(safe), *sorted({i for other in others for i in other})]
    sign = np.array([-1 if i in safe else 1 for i in rows])
    bounded = len(cut) + len(safe)
    A, b = sign[:, None] * alpha[rows], (sign * beta[rows])[:bounded]

    # The part's nearest point, by non-negative least squares, gives each plane a multiplier.
    weights, gap = nnls(np.vstack([A[:bounded].T, b]), np.eye(A.shape[1] + 1)[-1], maxiter=10**5)
    while gap < 1 / 40:  # the part is empty, or over 40 standard deviations away
        yield np.zeros(COPIES), 1
    L, pivots = _axes(A, b, weights / gap**2)
    shift = np.zeros(size := L.shape[1])
    shift[: len(pivots)] = _tilt(L[pivots, : len(pivots)], b[pivots], weights[pivots] / gap**2)

    sobol = qmc.Sobol(size, scramble=False, bits=30)
    masks = np.random.default_rng([*cut]).integers(2**30, size=(size, COPIES, 1))
    total, count = np.zeros(COPIES), 0
    while True:  # each round doubles the points
        block = min(max(count, 128), 1024)
        for _ in range(max(count // block, 1)):
            points = (sobol.random(block).T[:, None] * 2**30).astype(np.int64) ^ masks
            x, weight = _sweep(L[:bounded], b, shift, (points.reshape(size, -1) + 0.5) / 2**30)
            failed = dict(zip(rows[bounded:], L[bounded:] @ x, strict=True))
            for other in others:
                weight *= ~np.all([failed[i] >= beta[i] for i in other], axis=0)
            total, count = total + weight.reshape(COPIES, -1).sum(axis=1), count + block
        yield total / count, count * COPIES * (size + len(rows) // 8)


def _axes(A: Array, b: Array, multipliers: Array) -> tuple[Array, list[int]]:
    """The normals on new axes, one for each independent plane, the most binding plane first."""
    slack = A[: len(b)] @ (multipliers @ A[: len(b)]) - b
    rest, columns, pivots = A.copy(), [], []
    while (live := (length := np.linalg.norm(rest, axis=1)) > FLAT).any():
        urgency = np.full(len(A), -1e300)
        urgency[: len(b)] = np.where(multipliers, multipliers, -slack / length[: len(b)].clip(FLAT))
        i = int(np.where(live, urgency, -np.inf).argmax())
        axis = rest[i] / length[i]
        columns.append(rest @ axis * live)
        rest -= np.outer(columns[-1], axis)
        pivots += [i] * (i < len(b))
    return np.column_stack(columns), pivots


def _tilt(L: Array, b: Array, multipliers: Array) -> Array:
    """The shift that evens out the weights. Any shift gives the same integral."""
    scale, eye = L.diagonal(), np.eye(len(b))
    M = L / scale[:, None]
    K = M @ M.T - eye

    def residual(pull: Array) -> tuple[Array, Array]:
        t = b / scale - K @ pull
        hazard = np.sqrt(2 / np.pi) / erfcx(t / np.sqrt(2))
        return pull - hazard, eye + (hazard * (hazard - t))[:, None] * K

    found = root(residual, multipliers * scale, jac=True)
    return ((found.x if found.success else multipliers * scale) @ (M - eye)).clip(-1e3, 1e3)


def _sweep(L: Array, b: Array, shift: Array, shares: Array) -> tuple[Array, Array]:
    """Points with L x ≥ b, and their weights. Each plane limits the last axis that it involves."""
    last = L.shape[1] - 1 - (L[:, ::-1] != 0).argmax(axis=1)
    x, log_weight = np.zeros_like(shares), np.zeros(shares.shape[1])
    for k, share in enumerate(shares):
        slope = L[last == k, k]
        limits = (b[last == k, None] - L[last == k, :k] @ x[:k]) / slope[:, None] - shift[k]
        low = limits[slope > 0].max(axis=0, initial=-1e4).clip(max=1e4)
        high = limits[slope < 0].min(axis=0, initial=1e4).clip(low)
        mirror = low + high > 0  # work in the lower tail, where log Φ keeps its figures
        near = log_ndtr(np.where(mirror, -low, high))
        inside = -np.expm1(log_ndtr(np.where(mirror, -high, low)) - near)
        z = ndtri_exp(near + np.log1p(-inside * np.where(mirror, share, 1 - share)))
        x[k] = shift[k] + np.where(mirror, -z, z).clip(low, high)
        with np.errstate(divide="ignore"):
            log_weight += near + np.log(inside.clip(0)) + shift[k] * (shift[k] / 2 - x[k])
    return x, np.exp(log_weight)
