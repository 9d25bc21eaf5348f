"""The standard normal probability of a union of intersections of half-spaces α·u ≥ β.

The union is cut into parts that do not overlap, so nothing is subtracted and small probabilities
keep their figures. Each part is integrated one axis at a time (Genz's separation of variables),
with the density shifted towards where the probability lies (Botev's tilting), on fixed points.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.integrate import fixed_quad
from scipy.optimize import root
from scipy.special import erfcx, log_ndtr, ndtr, ndtri_exp
from scipy.stats import qmc

from relib._types import Array
from relib.errors import warn
from relib.methods._numerics.vectors import nearest_beyond

TARGET = 2e-5  # relative standard error at which to stop: four figures are then safe
MAX_WORK = 4e6  # coordinates to spend on refinement, a few tenths of a second
COARSE, PATIENCE = 0.002, 10  # while the error is above this, spend so many times as much
NOTICEABLE = 0.005  # an error that shows in the second figure earns a warning
COPIES = 8  # shifted copies of the points, whose scatter measures the error
FLAT = 1e-5  # a normal this close to the span of others adds no axis
BITS = 30  # of each Sobol coordinate
FIRST_BLOCK, LARGEST_BLOCK = 128, 1024  # points at a time; powers of two keep Sobol's balance
PLANES_PER_AXIS = 8  # testing so many planes costs about as much as integrating along one axis
NO_LIMIT = 1e4  # stands for infinity, which would give ∞ − ∞
MOST_SHIFT = 1e3  # well inside that
PAIR_NODES = 64  # Gauss–Legendre points for the smooth integral over the angle of a pair


def both_fail(beta: Array, rho: Array) -> Array:
    """Bivariate normal tails, as the independent value plus an integral over arcsin ρ."""
    a, b, top = beta[:, None, None], beta[None, :, None], np.arcsin(rho)[..., None]

    def integrand(share: Array) -> Array:
        angle = share * top
        return top * np.exp(-(a**2 + b**2 - 2 * a * b * np.sin(angle)) / (2 * np.cos(angle) ** 2))

    pf = ndtr(-beta)
    both = np.outer(pf, pf) + fixed_quad(integrand, 0, 1, n=PAIR_NODES)[0] / (2 * np.pi)
    return both.clip(0, np.minimum.outer(pf, pf))


def union_probability(alpha: Array, beta: Array, cuts: Sequence[frozenset[int]]) -> float:
    """P(all the rows of some cut have α·u ≥ β). No cut may contain another."""
    cuts = sorted(cuts, key=lambda cut: beta[list(cut)].max())
    parts = [_part(alpha, beta, cut, cuts[:k]) for k, cut in enumerate(cuts)]
    first_rounds = [next(part) for part in parts]
    estimates = np.array([estimate for estimate, _ in first_rounds])
    work = np.array([cost for _, cost in first_rounds])
    start = work.sum()
    while (pf := estimates.mean(axis=1).sum()) > 0:
        variances = (estimates / pf).var(axis=1, ddof=1) / COPIES
        error = variances.sum() ** 0.5
        allowed = MAX_WORK * PATIENCE if error > COARSE else MAX_WORK
        if error <= TARGET or work.sum() - start > allowed:
            if error > NOTICEABLE:
                warn(f"the system's probability has a standard error of {error:.1%}")
            break
        k = (variances / work).argmax()  # refine the part that repays it best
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

    nearest = nearest_beyond(A[:bounded], b)
    if nearest is None:  # the part is empty, or too far away to count; it is never refined
        yield np.zeros(COPIES), 1
        return
    _, multipliers = nearest
    L, pivots = _axes(A, b, multipliers)
    size = L.shape[1]
    shift = np.zeros(size)
    shift[: len(pivots)] = _tilt(L[pivots, : len(pivots)], b[pivots], multipliers[pivots])

    sobol = qmc.Sobol(size, scramble=False, bits=BITS)
    # Each copy flips its own random bits of every point, which is called a digital shift.
    masks = np.random.default_rng([*cut]).integers(2**BITS, size=(size, COPIES, 1))
    total, count = np.zeros(COPIES), 0
    while True:  # each round doubles the points
        block = min(max(count, FIRST_BLOCK), LARGEST_BLOCK)
        for _ in range(max(count // block, 1)):
            points = (sobol.random(block).T[:, None] * 2**BITS).astype(np.int64) ^ masks
            x, weight = _sweep(L[:bounded], b, shift, (points.reshape(size, -1) + 0.5) / 2**BITS)
            failed = dict(zip(rows[bounded:], L[bounded:] @ x, strict=True))
            for other in others:
                weight *= ~np.all([failed[i] >= beta[i] for i in other], axis=0)
            total, count = total + weight.reshape(COPIES, -1).sum(axis=1), count + block
        yield total / count, count * COPIES * (size + len(rows) // PLANES_PER_AXIS)


def _axes(A: Array, b: Array, multipliers: Array) -> tuple[Array, list[int]]:
    """The normals on new axes, one for each independent plane, the most binding plane first."""
    slack = A[: len(b)] @ (multipliers @ A[: len(b)]) - b
    rest, columns, pivots = A.copy(), [], []
    for _ in range(len(A)):  # Gram–Schmidt, with pivoting
        length = np.linalg.norm(rest, axis=1)
        live = length > FLAT
        if not live.any():
            break
        urgency = np.full(len(A), np.finfo(float).min)  # the planes that set no limit come last
        urgency[: len(b)] = np.where(multipliers, multipliers, -slack / length[: len(b)].clip(FLAT))
        i = int(np.where(live, urgency, -np.inf).argmax())
        axis = rest[i] / length[i]
        columns.append(rest @ axis * live)
        rest -= np.outer(columns[-1], axis)
        if i < len(b):
            pivots.append(i)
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
    pull = found.x if found.success else multipliers * scale
    return (pull @ (M - eye)).clip(-MOST_SHIFT, MOST_SHIFT)


def _sweep(L: Array, b: Array, shift: Array, shares: Array) -> tuple[Array, Array]:
    """Points with L x ≥ b, and their weights. Each plane limits the last axis that it involves."""
    last = L.shape[1] - 1 - (L[:, ::-1] != 0).argmax(axis=1)
    x, log_weight = np.zeros_like(shares), np.zeros(shares.shape[1])
    for k, share in enumerate(shares):
        slope = L[last == k, k]
        limits = (b[last == k, None] - L[last == k, :k] @ x[:k]) / slope[:, None] - shift[k]
        low = limits[slope > 0].max(axis=0, initial=-NO_LIMIT).clip(max=NO_LIMIT)
        high = limits[slope < 0].min(axis=0, initial=NO_LIMIT).clip(low)
        mirror = low + high > 0  # work in the lower tail, where log Φ keeps its figures
        near = log_ndtr(np.where(mirror, -low, high))
        inside = -np.expm1(log_ndtr(np.where(mirror, -high, low)) - near)
        z = ndtri_exp(near + np.log1p(-inside * np.where(mirror, share, 1 - share)))
        x[k] = shift[k] + np.where(mirror, -z, z).clip(low, high)
        with np.errstate(divide="ignore"):
            log_weight += near + np.log(inside.clip(0)) + shift[k] * (shift[k] / 2 - x[k])
    return x, np.exp(log_weight)
