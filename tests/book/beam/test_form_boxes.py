"""Chapter 3's three algorithms, followed to the letter on random problems, against relib."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ndtr

import relib

TABLE_ENDS = 6.0  # the largest u that a table of Φ is taken to hold
TURN = np.linspace(0, 2 * np.pi, 360, endpoint=False)
CIRCLE = np.column_stack([np.cos(TURN), np.sin(TURN)])
FAMILIES = (relib.Normal, relib.Lognormal, relib.Gumbel, relib.Weibull)

# Each limit state with its first and second derivatives, for a strength c.
SHAPES = (
    lambda c, R, S: (c * R - S, [c, -1], [[0, 0], [0, 0]]),
    lambda c, R, S: (c * R - S**2, [c, -2 * S], [[0, 0], [0, -2]]),
    lambda c, R, S: (c - R * S, [-S, -R], [[0, -1], [-1, 0]]),
)


def from_the_tables(variable, u):
    """x, x′ and x″."""
    mean, cov = variable.mean, variable.std / variable.mean
    if isinstance(variable, relib.Normal):
        return mean * (1 + cov * u), mean * cov, 0
    if isinstance(variable, relib.Lognormal):
        spread = math.sqrt(math.log(1 + cov**2))
        x = mean * math.exp(spread * u - spread**2 / 2)
        return x, spread * x, spread**2 * x
    p = ndtr(u if isinstance(variable, relib.Gumbel) else -u)
    w = -math.log(p)
    ratio = 0.3989 * math.exp(-(u**2) / 2) / (p * w)
    if isinstance(variable, relib.Gumbel):
        b = 0.7797 * cov * mean
        return mean - 0.5772 * b - b * math.log(w), b * ratio, b * ratio * ((1 - w) * ratio - u)
    k = brentq(lambda k: math.gamma(1 + 2 / k) / math.gamma(1 + 1 / k) ** 2 - 1 - cov**2, 1, 99)
    x = mean / math.gamma(1 + 1 / k) * w ** (1 / k)
    return x, x * ratio / k, x * ratio / k * ((w - 1 + 1 / k) * ratio - u)


def iterate(shape, c, variables, rho, u):
    """β, α, the distance still to go, and κ."""
    L = np.array([[1, 0], [rho, math.sqrt(1 - rho**2)]])
    x, dx, ddx = np.array([from_the_tables(*each) for each in zip(variables, L @ u, strict=True)]).T
    G, first, second = shape(c, *x)
    gradient = L.T @ (first * dx)
    length = np.linalg.norm(gradient)
    alpha = -gradient / length
    (G11, G12), (_, G22) = second * np.outer(dx, dx) + np.diag(first * ddx)
    a1, a2 = L[1, 1] * alpha[0] - rho * alpha[1], alpha[1]
    kappa = (G11 * a2**2 - 2 * G12 * a1 * a2 + G22 * a1**2) / length
    return alpha @ u + G / length, alpha, abs(G) / length, kappa


def follow_the_boxes(shape, c, variables, rho):
    """FORM's β and α, and the β and κ of one more iteration."""
    u, before, last_move = np.zeros(2), math.inf, np.zeros(2)
    for _ in range(20):
        beta, alpha, to_go, _ = iterate(shape, c, variables, rho, u)
        move = np.round(beta * alpha, 2) - u
        if abs(beta - before) < 0.01 and to_go < 0.01:
            again, _, _, kappa = iterate(shape, c, variables, rho, u + move)
            return beta, alpha, again, kappa
        if move @ last_move < -0.5 * (last_move @ last_move):  # to and fro
            move /= 2
        while abs(u + move).max() > TABLE_ENDS:
            move /= 2
        u, before, last_move = u + move, beta, move
    raise AssertionError("the iteration did not settle")


def problems(seed, largest_rho, families=FAMILIES, count=60):
    """Random problems with β from 2 to 4.5: the arguments of the boxes, g and the model."""
    rng = np.random.default_rng(seed)
    while count:
        variables = [rng.choice(families)(mean=1, cov=rng.uniform(0.05, 0.3)) for _ in "RS"]
        shape, c = rng.choice(SHAPES), rng.uniform(1.5, 5)
        rho = rng.uniform(-largest_rho, largest_rho)
        model = relib.Model(dict(zip("RS", variables, strict=True)), correlation={("R", "S"): rho})

        def g(R, S, shape=shape, c=c):
            return shape(c, R, S)[0]

        inner, outer = (g(**model.to_physical(radius * CIRCLE)).min() for radius in (2, 4.5))
        if inner > 0 > outer:
            count -= 1
            yield (shape, c, variables, rho), g, model


@pytest.mark.parametrize(("rho", "families"), [(0, FAMILIES), (0.9, FAMILIES[:1])])
def test_form_finds_the_index(rho, families):
    for boxes, g, model in problems(1, rho, families):
        beta, alpha, _, _ = follow_the_boxes(*boxes)
        found = relib.form(g, model)
        assert beta == pytest.approx(found.beta, abs=0.01)
        assert alpha == pytest.approx(found.u / found.beta, abs=0.05)


def test_the_unadjusted_correlation_changes_the_index_little():
    for boxes, g, model in problems(2, 0.5):
        assert follow_the_boxes(*boxes)[0] == pytest.approx(relib.form(g, model).beta, rel=0.06)


def test_the_unadjusted_correlation_at_the_edge_of_its_range():
    variables = [relib.Gumbel(mean=1, cov=0.3)] * 2
    model = relib.Model(dict(zip("RS", variables, strict=True)), correlation={("R", "S"): -0.5})
    index = relib.form(lambda R, S: 2.5 - R * S, model).beta
    assert follow_the_boxes(SHAPES[2], 2.5, variables, -0.5)[0] == pytest.approx(index, rel=0.06)


def failure_probability(g, model):
    """By summing the density over a polar grid of standard normal space."""
    radii, width = np.linspace(2, 7, 300, retstep=True)
    u = (radii[:, None, None] * CIRCLE).reshape(-1, 2)
    failing = (g(**model.to_physical(u)) <= 0).reshape(len(radii), -1).mean(axis=1)
    return failing @ (radii * np.exp(-(radii**2) / 2)) * width


@pytest.mark.parametrize(("rho", "families"), [(0, FAMILIES), (0.9, FAMILIES[:1])])
def test_sorm_finds_the_probability(rho, families):
    for boxes, g, model in problems(3, rho, families, count=30):
        _, _, beta, kappa = follow_the_boxes(*boxes)
        if beta * kappa >= -0.6:
            pf = ndtr(-beta) / math.sqrt(1 + beta * kappa)
            assert pf == pytest.approx(relib.sorm(g, model).pf, rel=0.02)
            assert pf == pytest.approx(failure_probability(g, model), rel=0.1)


@pytest.mark.parametrize(("strength", "wind", "c"), [(0.17, 1 / 7, 3.06), (0.17, 0.13, 3.6)])
def test_sorm_near_the_edge_of_its_range(strength, wind, c):
    variables = [relib.Weibull(mean=1, cov=strength), relib.Gumbel(mean=1, cov=wind)]
    model = relib.Model(dict(zip("RS", variables, strict=True)))
    _, _, beta, kappa = follow_the_boxes(SHAPES[1], c, variables, 0)
    assert -0.6 <= beta * kappa < -0.49
    exact = failure_probability(lambda R, S: c * R - S**2, model)
    assert ndtr(-beta) / math.sqrt(1 + beta * kappa) == pytest.approx(exact, rel=0.1)
