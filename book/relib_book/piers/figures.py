"""Drawings of the bridge piers, and the figures and hand arithmetic of calibration."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import norm

from relib.errors import ModelError
from relib_book.page.drafting import dimension, force, sheet, support
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure
from relib_book.piers.source import PIER, PIERS

__all__ = [
    "HandMember",
    "draw_design_values",
    "draw_pier",
    "draw_piers",
    "draw_two_beams",
    "hand_beta",
    "hand_member",
]

Triple = tuple[float, float, float]  # for the resistance, the dead load and the variable load


def _pier(ax: Axes, x: float, height: float, deck: float) -> None:
    ax.fill(
        [x - 0.8, x + 0.8, x + 0.8, x - 0.8], [0, 0, height, height], fc="#DDDDDD", ec="k", lw=1
    )
    top = height + deck / 6000
    ax.fill(
        [x - 3.5, x + 3.5, x + 3.5, x - 3.5], [height, height, top, top], fc="#999999", ec="k", lw=1
    )


def draw_pier() -> Figure:
    """The stated pier and its four nominal loads."""
    height, deck, _ = PIER
    fig, ax = sheet((-13, 12), (-2, height + 6.5), height=4.2)
    _pier(ax, 0, height, deck)
    ax.plot([-4, 4], [0, 0], "k")
    top = height + deck / 6000
    force(ax, (0.5, top + 3.5), (0.5, top), "D", color="k")
    force(ax, (3, top + 2.5), (3, top), "L", color=BLUE)
    force(ax, (-8, height + 1.1), (-3.5, height + 1.1), "E", color=RED)
    force(ax, (-6.5, height), (-3.5, height), "T", color=GREEN)
    dimension(ax, (5, 0), (5, height), f"{height} m", side=-1)
    dimension(ax, (-0.8, -0.6), (0.8, -0.6), "1.6 m box, 25 mm plates", side=-1)
    dimension(ax, (0, height - 0.7), (3, height - 0.7), "   3 m", side=-1)
    ax.text(-12.5, 3, "D  dead load\nL  live load\nT  temperature\nE  earthquake", linespacing=1.6)
    return fig


def draw_piers() -> Figure:
    """The six shapes of the twelve piers; each stands at two distances from the fixed bearing."""
    shapes = list(dict.fromkeys(pier[:2] for pier in PIERS))
    fig, ax = sheet((-7, 11 * len(shapes) - 5), (-7, 19), height=2.5)
    ax.plot([-6, 11 * len(shapes) - 6], [0, 0], "k")
    for i, (height, deck) in enumerate(shapes):
        _pier(ax, 11 * i, height, deck)
        ax.text(
            11 * i, -1.5, f"{2 * i + 1}, {2 * i + 2}\n{deck} kN", ha="center", va="top", fontsize=10
        )
        if i % 2 == 0:
            dimension(ax, (11 * i - 2.2, 0), (11 * i - 2.2, height), f"{height} m")
    return fig


def draw_two_beams(heavy: Sequence[float], light: Sequence[float]) -> Figure:
    """Two beams of 8 m span, each given its nominal dead and variable moments in kN·m."""
    fig, ax = sheet((-0.6, 8.6), (-1.2, 4.9), height=3.7)
    scale = 1.3 / max(sum(heavy), sum(light))
    for name, moments, base in (("Heavy", heavy, 2.9), ("Light", light, 0.0)):
        ax.plot([0, 8], [base, base], "k", lw=4, solid_capstyle="butt")
        support(ax, (0, base - 0.05), 0.25)
        support(ax, (8, base - 0.05), 0.25, roller=True)
        level = base + 0.1
        for load, moment, color in zip(("dead", "variable"), moments, (GREY, BLUE), strict=True):
            top = level + scale * moment
            ax.fill_between([0, 8], level, top, color=color, alpha=0.25, lw=0)
            text = f"{load} load moment: {moment:g} kN·m"
            ax.text(4, (level + top) / 2, text, ha="center", va="center")
            for x in (0.15, 0.75, 7.25, 7.85):
                force(ax, (x, top), (x, level), color=color)
            level = top
        ax.text(0, level + 0.15, f"{name} beam", weight="bold")
    dimension(ax, (0, -0.7), (8, -0.7), "8 m", side=-1)
    return fig


def draw_design_values(bias: Triple, cov: Triple, factors: Triple, *, right: float = 2) -> Figure:
    """Three normal densities, each over its nominal value, with the design values marked.

    The axis ends at `right`.
    """
    fig, axes = figure(3, 1, height=4.4, sharex=True)
    x = np.linspace(0.2, right, 361)
    names = (("resistance", "φR"), ("dead load", "γD"), ("variable load", "γQ"))
    for ax, (name, symbol), mean, V, factor, color in zip(
        axes, names, bias, cov, factors, (GREEN, GREY, BLUE), strict=True
    ):
        density = norm.pdf(x, mean, mean * V)
        ax.fill_between(x, density / density.max(), color=color, alpha=0.3, lw=0)
        ax.axvline(1, color="k", ls="--", lw=1)
        ax.plot([factor, factor], [0, 1.1], color=RED)
        ax.text(factor, 1.14, f"{symbol} = {factor:.2f}", ha="left" if factor > 1 else "right")
        ax.text(0.22, 0.85, name)
        ax.set(xlim=(0.2, right), ylim=(0, 1.5), yticks=[], ylabel="density")
    axes[-1].set_xlabel("value over nominal value")
    return fig


@dataclass(frozen=True)
class HandMember:
    """A member with the margin R − D − Q, all normal, sized for a target as on a calculator.

    Each number is rounded, and computed from the rounded ones before it. Triples are in the order
    R, D, Q, and in the unit of the loads.

    Attributes
    ----------
    nominal, mean, std, alpha, factors : tuple of float
        The factors are the design values over the nominal ones.
    load_mean, load_variance : float
        Of D + Q.
    c, root : float
        1 − (target · c.o.v. of R)², and the square root in the formula for the mean of R.
    spread : float
        Standard deviation of the margin.
    """

    nominal: Triple
    mean: Triple
    std: Triple
    alpha: Triple
    factors: Triple
    load_mean: float
    load_variance: float
    c: float
    root: float
    spread: float


def hand_member(loads: Sequence[float], bias: Triple, cov: Triple, target: float) -> HandMember:
    """Size a member for the `target` β, from its nominal dead and variable `loads`.

    `bias` holds the mean over the nominal value of R, D and Q, and `cov` their c.o.v.

    Examples
    --------
    >>> hand_member((0, 100), bias=(1, 1, 1), cov=(0, 0, 0.2), target=3).factors
    (1.0, 1.0, 1.6)
    """
    c = round(1 - (target * cov[0]) ** 2, 4)
    if c <= 0:
        raise ModelError(f"no normal resistance with c.o.v. {cov[0]:g} reaches β = {target:g}")
    D, Q = round(bias[1] * loads[0], 1), round(bias[2] * loads[1], 1)
    std_D, std_Q = round(cov[1] * D, 2), round(cov[2] * Q, 2)
    total, variance = round(D + Q, 1), round(std_D**2 + std_Q**2, 1)
    root = round(math.sqrt((cov[0] * total) ** 2 + c * variance), 2)
    R = round((total + target * root) / c, 1)
    std = round(cov[0] * R, 2), std_D, std_Q
    spread = round(math.sqrt(std[0] ** 2 + variance), 2)
    alpha = round(-std[0] / spread, 3), round(std_D / spread, 3), round(std_Q / spread, 3)
    phi, gamma_D, gamma_Q = (
        round(b * (1 + a * target * V), 3) for b, a, V in zip(bias, alpha, cov, strict=True)
    )
    return HandMember(
        nominal=(round(R / bias[0], 1), loads[0], loads[1]),
        mean=(R, D, Q),
        std=std,
        alpha=alpha,
        factors=(phi, gamma_D, gamma_Q),
        load_mean=total,
        load_variance=variance,
        c=c,
        root=root,
        spread=spread,
    )


def hand_beta(nominal: Triple, bias: Triple, cov: Triple) -> float:
    """β of the normal margin R − D − Q, from the nominal values, their biases and their c.o.v."""
    mean = np.multiply(nominal, bias)
    return float(mean @ [1, -1, -1] / np.linalg.norm(mean * cov))
