"""Drawings and hand working for the truss chapters. Units are kgf, mm and yen."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.stats import norm

from relib._types import Array
from relib.errors import ModelError
from relib_book.beam.figures import rounded
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREY, ORANGE, RED, figure
from relib_book.truss.mechanics import Truss
from relib_book.truss.source import PROBLEM

__all__ = [
    "HandPair",
    "HandTie",
    "Trial",
    "draw_forces",
    "draw_indices",
    "draw_members",
    "draw_pair",
    "draw_strengths",
    "draw_truss",
    "looked_up",
]


def draw_members(
    ax: Axes, truss: Truss, labels: Sequence[str], widths: ArrayLike = 2, **style: Any
) -> LineCollection:
    """Draw the members, to scale in m, with a label on each; `style` goes to ``LineCollection``."""
    ends = truss.ends / 1000
    lines = LineCollection(
        list(ends), linewidths=np.atleast_1d(widths).tolist(), capstyle="round", **style
    )
    ax.add_collection(lines)
    middles = ends.mean(axis=1)
    for (start, end), middle, label in zip(ends, middles, labels, strict=True):
        crossing = np.isclose(middles, middle).all(axis=1).sum() > 1
        x, y = 0.7 * start + 0.3 * end if crossing else middle
        ax.text(
            x,
            y,
            label,
            ha="center",
            va="center",
            fontsize=10,
            bbox={"fc": "white", "ec": "none", "pad": 1},
        )
    for name, kind in truss.supports.items():
        x, y = truss.nodes[name]
        support(ax, (x / 1000, y / 1000), 0.7, roller=kind != "pin")
    low, high = ends.min(axis=(0, 1)), ends.max(axis=(0, 1))
    ax.set(xlim=(low[0] - 1, high[0] + 1), ylim=(low[1] - 1.2, high[1] + 0.8), aspect="equal")
    ax.set_axis_off()
    return lines


def draw_truss() -> Figure:
    """The paper's truss with its member numbers, sizes and loads."""
    truss = PROBLEM.truss
    panel, height = np.divide(truss.nodes["C"], 1000)
    fig, ax = sheet((0, 1), (0, 1), height=2.7)
    draw_members(ax, truss, [str(i + 1) for i in range(len(truss.members))], colors=GREY)
    for name, (x, y) in truss.nodes.items():
        ax.plot(x / 1000, y / 1000, "o", color="k", mfc="white", ms=5)
        ax.text(
            x / 1000 + (-0.7 if x < 1500 * panel else 0.7),
            y / 1000 + 0.55,
            name,
            ha="center",
            va="center",
            weight="bold",
        )
    for i in range(3):
        dimension(ax, (i * panel, -2.6), ((i + 1) * panel, -2.6), f"{panel:g} m", side=-1)
    for x in (panel, 2 * panel):
        force(ax, (x, -0.2), (x, -2.2))
    dimension(ax, (-1.6, 0), (-1.6, height), f"{height:g} m")
    ax.set(xlim=(-2.8, 3 * panel + 1.4), ylim=(-4, height + 1.2))
    return fig


def draw_forces(ax: Axes, forces: ArrayLike, title: str, *, decimals: int = 1) -> None:
    """The paper's truss with a force on each member: tension blue, compression red."""
    values = np.round(np.asarray(forces, dtype=float), decimals) + 0.0
    labels = [f"{value:.{decimals}f}".replace("-", "\N{MINUS SIGN}") for value in values]
    colours = np.select([values > 0, values < 0], [BLUE, RED], GREY)
    draw_members(
        ax, PROBLEM.truss, labels, 0.8 + 5 * abs(values) / abs(values).max(), colors=colours
    )
    ax.set_title(title)


def draw_indices(fig: Figure, ax: Axes, areas: ArrayLike, beta: ArrayLike) -> None:
    """The paper's truss with widths by area, and colours and labels by reliability index."""
    labels = [f"{value:.1f}" for value in np.asarray(beta)]
    style = {"array": beta, "cmap": "viridis", "clim": (2.5, 6.5)}
    lines = draw_members(ax, PROBLEM.truss, labels, np.divide(areas, 800), **style)
    fig.colorbar(lines, ax=ax, label="β", shrink=0.8, extend="both")


@dataclass(frozen=True)
class Trial:
    """One trial area of a `HandTie`. Each value follows from the rounded ones before it."""

    area: float
    mean: float  # of the resistance
    std: float
    spread: float  # of the margin
    beta: float
    slope: float  # dβ/dA
    density: float  # φ(β)
    saving: float  # yen/mm²
    risk: float  # yen


@dataclass(frozen=True)
class HandTie:
    """A tie with a normal force and yield stress, each (mean, std), and its `loss` on failure."""

    force: tuple[float, float]
    steel: tuple[float, float]
    loss: float

    def at(self, area: float) -> Trial:
        """The working for one area, rounded as a reader would round it."""
        mean, std = (round(area * value) for value in self.steel)
        spread = round(float(np.hypot(std, self.force[1])))
        beta = round((mean - self.force[0]) / spread, 3)
        slope = rounded(self.steel[0] / spread * (1 - beta * std**2 / (mean * spread)), 3)
        density = rounded(0.3989 * np.exp(-(beta**2) / 2), 3)
        saving = rounded(self.loss * density * slope, 3)
        risk = self.loss * rounded(norm.sf(beta), 3)
        return Trial(area, mean, std, spread, beta, slope, density, saving, risk)

    def bracket(self, price: float, areas: tuple[float, float]) -> tuple[float, float]:
        """Two areas either side of the optimum: these, or others reached by steps of a fifth."""

        def too_thin(area: float) -> bool:
            trial = self.at(area)
            return trial.saving > price or trial.beta <= 0

        first, second = areas
        for _ in range(100):
            thin, thick = sorted((first, second))
            if too_thin(thick):
                first, second = thick, float(_figures(1.2 * thick, 3))
            elif not too_thin(thin):
                first, second = float(_figures(thin / 1.2, 3)), thin
            elif self.at(thick).saving == 0:
                raise ModelError(f"a tie of {thick:g} mm² cannot fail; try areas nearer {thin:g}")
            elif self.at(thin).beta > 0:
                return first, second
            else:
                break
        raise ModelError(
            f"the optimum is not between two safe areas, since {thin:g} mm² cannot carry the mean "
            "force: the loss is too small to pay for steel, or the trial areas are too far apart"
        )

    def risk(self, area: ArrayLike) -> ArrayLike:
        """The loss times the failure probability, without rounding."""
        mean, std = (np.multiply(area, value) for value in self.steel)
        return self.loss * norm.sf((mean - self.force[0]) / np.hypot(std, self.force[1]))


def looked_up(score: ArrayLike) -> Array:
    """Φ as a table gives it: at two decimals of the score, to four significant figures."""
    return _figures(norm.cdf(np.round(np.asarray(score, dtype=float), 2)), 4)


def _figures(values: ArrayLike, count: int) -> Array:
    return np.vectorize(rounded)(values, count)[()]


@dataclass(frozen=True)
class HandPair:
    """Two equal bars that share a load, with independent normal strengths, rounded as by hand."""

    mean: float
    std: float

    def score(self, force: ArrayLike) -> Array:
        """By how many standard deviations a bar's force passes its mean strength."""
        return np.round(np.subtract(force, self.mean) / self.std, 2)

    def ductile_score(self, load: ArrayLike) -> Array:
        """The same for the whole load and the sum of the two strengths."""
        return np.round(np.subtract(load, 2 * self.mean) / round(self.std * 2**0.5, 2), 2)

    def strips(self, load: float, residual: float = 1.0) -> tuple[Array, ...]:
        """Five strips of the weak tail: strength, probability, other bar's force, q, product."""
        edges = load / 2 - 0.4 * self.std * np.arange(6)
        middles = (edges[1:] + edges[:-1]) / 2
        chances = _figures(-np.diff(looked_up(self.score(edges))), 3)
        other = load - residual * np.maximum(middles, 0)
        second = _figures(looked_up(self.score(other)), 3)
        return middles, chances, other, second, _figures(chances * second, 3)

    def columns(self, mean: float, std: float, centres: Array) -> tuple[Array, ...]:
        """Ductile bars, columns one `std` wide: load, P(collapse), area and height of each."""
        loads = mean + std * centres
        areas = looked_up(0.5 - abs(centres)) - looked_up(-0.5 - abs(centres))
        given = looked_up(self.ductile_score(loads))
        return loads, *(_figures(v, 3) for v in (given, areas, norm.pdf(centres)))


def draw_pair() -> Figure:
    """Two bars under one load, beside the force that a bar holds as it stretches."""
    fig, (left, ax) = figure(1, 2, height=2.7, width_ratios=(2, 3))
    left.plot([-1.5, 1.5], [3, 3], "k", lw=3)
    for number, x in enumerate((-0.7, 0.7), 1):
        left.plot([x, x], [3, 0.6], color=BLUE, lw=4, solid_capstyle="butt", zorder=1)
        left.text(1.7 * x, 1.8, str(number), ha="center")
    left.plot([-1, 1], [0.5, 0.5], color=GREY, lw=8)
    force(left, (0, 0.4), (0, -0.7))
    left.text(0.25, -0.5, "Q", color=RED)
    left.set(xlim=(-1.7, 1.7), ylim=(-0.9, 3.2))
    left.set_axis_off()
    for held, name, colour, line in [
        (1, "ductile, η = 1", BLUE, "-"),
        (0.5, "η = 0.5", ORANGE, "--"),
        (0, "brittle, η = 0", RED, ":"),
    ]:
        ax.plot([1, 1, 3], [1, held, held], line, color=colour)
        ax.text(3, held + 0.05, name, ha="right")
    ax.plot([0, 1], [0, 1], "k")
    ax.set(xlabel="stretch", ylabel="force in a bar", xticks=[], ylim=(-0.06, 1.25))
    ax.set_yticks([0, 1], ["0", "R"])
    return fig


def draw_strengths(pair: HandPair, load: float, residual: float) -> Figure:
    """The plane of the two strengths, with the regions of first failure and of collapse."""
    half, top = load / 2, 1.1 * max(load, pair.mean + 3 * pair.std)
    fig, ax = figure(height=4)
    ax.fill(
        [0, top, top, half, half, 0],
        [0, 0, half, half, top, top],
        color=ORANGE,
        alpha=0.25,
        lw=0,
        label="a bar fails, the other holds",
    )
    corner = load - residual * half
    edge = [0, load, corner, half, half, 0], [0, 0, half, half, corner, load]
    ax.fill(*edge, fc="white", ec=RED, hatch="///", label="collapse")
    turn = np.linspace(0, 2 * np.pi, 100)
    for radius in pair.std * np.arange(1, 4):
        ax.plot(*(pair.mean + radius * np.array([np.cos(turn), np.sin(turn)])), color=BLUE, lw=0.8)
    ax.set(xlim=(0, top), ylim=(0, top), aspect="equal")
    ax.set(xlabel="strength R₁ (kN)", ylabel="strength R₂ (kN)")
    fig.legend(loc="outside lower center", ncols=2)
    return fig
