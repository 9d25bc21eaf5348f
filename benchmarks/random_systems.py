"""Random series systems whose modes are about equally likely, and so are all worth finding."""

from collections.abc import Callable

import numpy as np
from more_problems import normals
from numpy.random import Generator

from relib._types import Array
from relib_book.simulation.benchmarks import Problem

SAMPLES, SCATTER = 10**6, 1.7  # of a wide normal, which gives the reference pf to about 0.5 %


def random_mode(n: int, beta: float, rng: Generator) -> Callable[[Array], Array]:
    """A plane, a parabola, a wedge or a circle, in any direction and on a scale of its own."""
    axes = np.linalg.qr(rng.standard_normal((n, 2)))[0].T * rng.choice([-1, 1])
    shape, sharpness, scale = rng.integers(4), rng.uniform(), np.exp(rng.uniform(-1, 1))

    def margin(u: Array) -> Array:
        along, across = axes @ u
        plane = beta - along
        parabola = plane + (sharpness - 0.15) * across**2
        wedge = plane - 0.3 + 2 * sharpness * abs(across)
        circle = ((plane + 2) ** 2 + across**2) / 4 - 1
        return scale * (plane, parabola, wedge, circle)[shape]

    return margin


def random_system(seed: int) -> Problem:
    """Two to four modes in two to four standard normal variables."""
    rng = np.random.default_rng([seed, 1])
    n, beta = int(rng.choice([2, 2, 2, 3, 3, 4])), rng.uniform(2, 3.3)
    modes = [random_mode(n, beta + rng.uniform(0, 0.4), rng) for _ in range(rng.integers(2, 5))]

    def g(**x: Array) -> Array:
        u = np.array(list(x.values()))
        return np.min([mode(u) for mode in modes], axis=0)

    model, u = normals(*[(0, 1)] * n), SCATTER * rng.standard_normal((SAMPLES, n))
    weights = SCATTER**n * np.exp(np.sum(u**2, axis=1) * (1 / SCATTER**2 - 1) / 2)
    pf = float(np.mean(weights * (g(**model.to_physical(u)) <= 0)))
    return Problem(f"{len(modes)} modes", g, model, pf)
