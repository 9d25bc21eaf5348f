"""Algorithm 11.1, followed to the letter on random trusses, against a sampled collapse analysis."""

import itertools
import math
from dataclasses import dataclass

import numpy as np
import pytest
from scipy.special import ndtr

import relib
from relib_book.truss.collapse import collapse
from relib_book.truss.mechanics import Truss, solve
from relib_book.truss.mechanisms import three_bars
from relib_book.truss.source import three_panels

LOAD = 100.0  # the mean of the random load
# What the box promises: its figures for P_Q, which come from the separate trials of
# test_collapse_strips.py, at 0.01 and at 1e-4, times the 5 % at which step 6 stops.
LOW, HIGH, HIGH_IF_RARE = 0.99 * 0.95, 1.06 * 1.05, 1.10 * 1.05


@dataclass
class Case:
    truss: Truss
    areas: np.ndarray
    dead: np.ndarray  # load vectors; the live one is for a unit load
    live: np.ndarray
    load_std: float
    mean: np.ndarray
    std: np.ndarray
    residual: float

    def forces(self, load):
        influence = self.truss.influence(self.truss.stiffnesses(self.areas))
        return influence @ (self.dead + load * self.live)

    def chances(self, forces):
        return ndtr((abs(forces) - self.mean) / self.std)


def random_case(seed):
    """The small truss under a slanting load, or the ten-member one under unequal loads."""
    rng = np.random.default_rng(seed)
    if seed % 2:
        truss = three_bars(width=rng.uniform(2, 6))
        live = truss.load_vector({"A": (rng.uniform(0, 0.8), 0), "B": (0, -1)})
        dead = truss.load_vector({"B": (0, -rng.uniform(0, LOAD))})
    else:
        truss = three_panels(height=rng.uniform(4000, 8000)).truss
        live = truss.load_vector({"A": (0, -1), "B": (0, -rng.uniform(0, 1))})
        dead = truss.load_vector(dict.fromkeys("AB", (0, -rng.uniform(0, LOAD))))
    count = len(truss.members)
    areas, cov = rng.uniform(1, 3, count), rng.uniform(0.05, 0.2, count)
    residual = [1, 1, 0.9, 0.7, 0.4, 0][seed // 2 % 6]
    case = Case(truss, areas, dead, live, rng.uniform(5, 25), areas, cov, residual)
    # The determinate members are the safer, so that they do not hide an error in the mechanisms.
    index = np.where(self_stress(truss), rng.uniform(1.2, 2.4, count), 3.3)
    demand = abs(case.forces(LOAD + 1.5 * case.load_std))
    case.mean = np.maximum(demand, 0.2 * demand.max()) / (1 - index * cov)
    case.std = cov * case.mean
    return case


def self_stress(truss):
    pattern = np.linalg.svd(truss.compatibility)[0][:, -1]
    return np.where(abs(pattern) > 1e-9, pattern, 0)


def starts_collapse(case, n, forces, i):
    """Step 3."""
    others = (n != 0) & (np.arange(len(n)) != i)
    width = min(0.4 * case.std[i], *(case.std[others] * abs(n[i] / n[others])))
    top, terms = abs(forces[i]), [0.0]
    while top > case.mean[i] - 12 * case.std[i]:
        held = np.sign(forces[i]) * case.residual * max(top - width / 2, 0)
        after = forces + n / n[i] * (held - forces[i])
        partners = n * after * n[i] * forces[i] < 0
        q = 1 - np.prod(1 - case.chances(after)[partners if case.residual == 1 else others])
        upper, lower = ndtr((np.array([top, top - width]) - case.mean[i]) / case.std[i])
        terms.append((upper - lower) * q)
        if terms[-1] < max(terms) / 20:
            break
        top -= width
    return sum(terms)


def given_load(case, load):
    """Steps 2 to 4."""
    n, forces = self_stress(case.truss), case.forces(load)
    p = case.chances(forces)
    first = sum(starts_collapse(case, n, forces, i) for i in np.flatnonzero(n))
    twice = (1 - np.prod(1 - p[n * forces > 0])) * (1 - np.prod(1 - p[n * forces < 0]))
    mechanism = min(first - twice, 1)
    determinate = 1 - np.prod(1 - p[n == 0])
    return determinate + (1 - determinate) * mechanism


def over_loads(case, step):
    """Step 5."""
    terms = []
    for start, way in ((0, step), (-step, -step)):
        for u in itertools.count(start, way):
            weight = math.exp(-(u**2) / 2) / math.sqrt(2 * math.pi) * step
            terms.append(weight * given_load(case, LOAD + u * case.load_std))
            if terms[-1] < max(terms) / 20:
                break
    return sum(terms)


def by_the_box(case):
    """Step 6."""
    step, before = 0.5, over_loads(case, 1)
    while abs((now := over_loads(case, step)) / before - 1) > 0.05:
        step, before = step / 2, now
    return now


def sampled(case, samples):
    names = [f"R{i}" for i in range(len(case.mean))]
    strengths = [relib.Normal(mean=m, std=s) for m, s in zip(case.mean, case.std, strict=True)]
    load = relib.Normal(mean=LOAD, std=case.load_std)
    model = relib.Model({"Q": load, **dict(zip(names, strengths, strict=True))})

    def g(**x):
        loads = case.dead + np.outer(x["Q"], case.live)
        held = np.maximum(np.transpose([x[name] for name in names]), 0)
        return collapse(case.truss, case.areas, loads, held, held, case.residual).factor - 1

    return relib.monte_carlo(g, model, samples=samples, seed=1)


@pytest.mark.parametrize("seed", range(12))
def test_the_box_is_close_to_a_sampled_collapse_analysis(seed):
    case = random_case(seed)
    found = sampled(case, 40_000)
    ratio = by_the_box(case) / found.pf
    assert found.cov < 0.15
    assert LOW - 3 * found.cov < ratio < HIGH + 3 * found.cov


@pytest.mark.parametrize("seed", range(6))
def test_the_box_is_close_to_the_series_system_when_collapse_is_rare(seed):
    rng = np.random.default_rng(seed)
    width, cov = rng.uniform(2, 6), rng.uniform(0.05, 0.2)
    truss, cosine = three_bars(width), 4 / math.hypot(width, 4)
    mean = np.array([1, 1, 1, 10]) * LOAD * 1.4 / (1 + 2 * cosine) / (1 - 2.7 * cov)
    live = truss.load_vector({"B": (0, -1)})
    case = Case(truss, np.ones(4), 0 * live, live, 12, mean, cov * mean * [1, 1, 1, 0.5], 1)
    bar = relib.Normal(mean=mean[0], cov=cov)
    model = relib.Model({"R1": bar, "R2": bar, "R3": bar, "Q": relib.Normal(mean=LOAD, std=12)})
    mechanisms = {
        "1 and 2": lambda R1, R2, Q: R2 + 2 * cosine * R1 - Q,
        "2 and 3": lambda R2, R3, Q: R2 + 2 * cosine * R3 - Q,
    }
    pf = relib.system(mechanisms, model).pf
    assert pf < 1e-3
    assert LOW < by_the_box(case) / pf < HIGH_IF_RARE, pf


def test_the_small_truss_has_the_forces_of_the_textbook_formula():
    forces = solve(three_bars(), np.ones(4), {"B": (0, -1)}).forces
    middle = 1 / (1 + 2 * 0.8**3)
    assert forces == pytest.approx([0.64 * middle, middle, 0.64 * middle, 1])
