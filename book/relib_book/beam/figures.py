"""Drawings for the chapter on FORM, and its iteration as a calculator would do it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import norm

from relib import _checks
from relib._types import Array
from relib.errors import ModelError
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREY, RED, figure

__all__ = [
    "HandStep",
    "HandVariable",
    "draw_beam",
    "draw_clouds",
    "draw_parabola",
    "draw_tangent",
    "hand_steps",
    "rounded",
]


def rounded(value: float, figures: int = 4) -> float:
    """The value to this many significant figures, as one would write it down."""
    return float(f"{value:.{figures}g}")


@dataclass(frozen=True)
class HandVariable:
    """A variable whose parameters and x(u) are rounded at every written line."""

    family: Literal["normal", "lognormal", "Gumbel"]
    mean: float
    cov: float

    def __post_init__(self) -> None:
        _checks.positive(f"the mean of the {self.family} variable", self.mean)
        _checks.positive(f"the c.o.v. of the {self.family} variable", self.cov)

    @property
    def scale(self) -> float:
        """σ, the standard deviation of ln x, or the Gumbel scale."""
        if self.family == "lognormal":
            return rounded(np.sqrt(np.log1p(self.cov**2)))
        return rounded(self.mean * self.cov * (0.7797 if self.family == "Gumbel" else 1))

    @property
    def location(self) -> float:
        """μ, the mean of ln x, or the Gumbel mode."""
        if self.family == "lognormal":
            return rounded(np.log(self.mean) - self.scale**2 / 2, 5)
        return rounded(self.mean - (0.5772 * self.scale if self.family == "Gumbel" else 0), 5)

    @staticmethod
    def lookups(u: float) -> tuple[float, float, float]:
        """Φ(−u), φ(u) and w = −ln Φ(u), which a Gumbel variable needs."""
        tail = rounded(norm.sf(u))
        if not 0 < tail < 1:
            fault = "weak" if u < 0 else "strong"
            raise ModelError(f"u = {u:g} is beyond any table of Φ: the member is far too {fault}")
        return tail, rounded(norm.pdf(u)), rounded(-np.log1p(-tail))

    def at(self, u: float) -> tuple[float, float]:
        """x and dx/du."""
        if self.family == "normal":
            return rounded(self.location + self.scale * u, 5), self.scale
        if self.family == "lognormal":
            x = rounded(np.exp(self.location + self.scale * u), 5)
            return x, rounded(self.scale * x)
        tail, density, w = self.lookups(u)
        x = rounded(self.location - self.scale * np.log(w), 5)
        return x, rounded(self.scale * density / ((1 - tail) * w))


@dataclass(frozen=True, eq=False)
class HandStep:
    """The written lines of one iteration, from the trial point `u` to the next, `target`."""

    u: Array
    x: Array
    dx_du: Array
    G: float
    gradient: Array
    length: float
    alpha: Array
    beta: float
    target: Array


def hand_steps(
    g: Callable[..., float],
    slopes: Callable[..., Sequence[float]],
    variables: Sequence[HandVariable],
    count: int,
) -> list[HandStep]:
    """FORM from the origin for independent variables; each line uses the rounded ones above it.

    `g` and `slopes`, its ∂g/∂x, take the physical values in order. Trial points keep two
    decimals, to suit a table of Φ.
    """
    u, steps = np.zeros(len(variables)), []
    for _ in range(count):
        x, dx_du = np.array([v.at(ui) for v, ui in zip(variables, u, strict=True)]).T
        G = round(float(g(*x)), 2)
        gradient = np.round(np.array(slopes(*x)) * dx_du, 2)
        length = round(float(np.linalg.norm(gradient)), 2)
        alpha = np.round(-gradient / length, 4)
        beta = round(float(alpha @ u + G / length), 3)
        target = np.round(beta * alpha, 2)
        steps.append(HandStep(u, x, dx_du, G, gradient, length, alpha, beta, target))
        u = target
    return steps


def draw_beam() -> Figure:
    """A simply supported beam under a uniform load, and its bending moment."""
    fig, ax = sheet((-0.6, 8.6), (-2.9, 1.5), height=2.7)
    ax.fill([0, 8, 8, 0], [0, 0, 0.3, 0.3], fc="#C8C8C8", ec="k")
    support(ax, (0, 0), 0.35)
    support(ax, (8, 0), 0.35, roller=True)
    for at in np.linspace(0, 8, 13):
        force(ax, (at, 0.95), (at, 0.3))
    ax.text(4, 1.1, "the largest load in the beam's life", ha="center", color=RED)
    ax.text(4, -0.45, "plastic moment $f_y Z$", ha="center", color=BLUE)
    dimension(ax, (0, -0.8), (8, -0.8), "8 m", side=-1)
    x = np.linspace(0, 8, 50)
    ax.fill(x, -1.5 - 1.3 * x * (8 - x) / 16, fc=RED, ec=RED, alpha=0.2)
    ax.plot([4, 4], [-1.5, -2.8], color=RED, lw=1.2)
    ax.text(4.15, -2.2, "moment $M$", color=RED)
    return fig


def _plane(x: tuple[float, float], y: tuple[float, float], height: float) -> tuple[Figure, Axes]:
    fig, ax = figure(height=height)
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.plot(0, 0, "ko", ms=5)
    return fig, ax


def draw_tangent(G: Callable[..., Array], path: Array, alpha: Array, beta: float) -> Figure:
    """The curve G(u₁, u₂) = 0, the points of `path`, and the line α·u = β."""
    fig, ax = _plane((-4.2, 1.2), (-0.5, 3.7), 4.5)
    u1, u2 = np.meshgrid(np.linspace(-4.2, 1.2, 60), np.linspace(-0.5, 3.7, 50))
    ax.contourf(u1, u2, G(u1, u2), [-1e9, 0], colors=[RED], alpha=0.15)
    ax.contour(u1, u2, G(u1, u2), [0], colors=[RED])
    foot, along = beta * alpha, np.array([alpha[1], -alpha[0]])
    ax.plot(*np.transpose([foot - 9 * along, foot + 9 * along]), "--", color=BLUE)
    ax.plot([0, foot[0]], [0, foot[1]], color=BLUE, lw=1)
    ax.plot(*foot, "s", color=BLUE, mfc="white", ms=10)
    ax.annotate("β", tuple(foot / 2), (4, 6), textcoords="offset points", color=BLUE, size=13)
    ax.plot(*path.T, ":o", color=GREY, lw=1, ms=4)
    ax.plot(*path[-1], "ko", ms=6)
    ax.text(-4.05, 3.3, "fails: $G < 0$", color=RED)
    ax.text(0.3, 1.2, "safe")
    ax.set(xlabel="$u_1$, resistance (standard deviations)")
    ax.set(ylabel="$u_2$, load (standard deviations)")
    return fig


def draw_parabola(beta: float, kappa: float) -> Figure:
    """The failure region v₁ ≥ β + κv₂²/2, its tangent, and circles of equal density."""
    fig, ax = _plane((-4, 4), (-0.4, 5), 4.3)
    v = np.linspace(-4, 4, 81)
    ax.fill_between(v, beta + kappa * v**2 / 2, 9, color=RED, alpha=0.15, lw=0)
    turn = np.linspace(-0.5, np.pi + 0.5, 70)
    for radius in (1, 2, 3):
        ax.plot(radius * np.cos(turn), radius * np.sin(turn), color=GREY, lw=0.6)
    ax.plot(v, beta + kappa * v**2 / 2, color=RED)
    ax.axhline(beta, ls="--", color=BLUE)
    ax.plot(0, beta, "ko", ms=6)
    ax.text(0, 4.4, "fails", color=RED, ha="center")
    ax.set(xlabel="$v_2$, across (standard deviations)")
    ax.set(ylabel="$v_1$, along α (std. deviations)")
    return fig


def draw_clouds(rho: float) -> Figure:
    """The same standard normal points before and after they are given the correlation `rho`."""
    u1, u2 = np.random.default_rng(1).standard_normal((2, 500))
    fig, axes = figure(1, 2, height=3.1)
    panels = [("u", u2, "independent"), ("z", rho * u1 + np.sqrt(1 - rho**2) * u2, f"ρ = {rho:g}")]
    for ax, (name, second, title) in zip(axes, panels, strict=True):
        ax.plot(u1, second, ".", ms=3, color=BLUE)
        ax.set(xlim=(-4, 4), ylim=(-4, 4), aspect="equal", title=title)
        ax.set(xlabel=f"${name}_1$", ylabel=f"${name}_2$")
    return fig
