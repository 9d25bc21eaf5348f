"""Drawings of the hanger, and of its failure probability as an area and as a distance."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.stats import norm

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREY, RED, figure

__all__ = ["bell", "draw_hanger", "draw_margin", "draw_overlap", "normal_plane", "straight_surface"]

Moments = tuple[float, float]  # a mean and a standard deviation


def draw_hanger(diameter: float) -> Figure:
    """A rod of the given diameter, in mm, that carries a deck."""
    fig, ax = sheet((-3, 4), (-1.5, 3.4), height=3.0)
    ax.fill([-1.5, 1.5, 1.5, -1.5], [3, 3, 3.3, 3.3], fc="white", ec=GREY, hatch="///")
    ax.fill([-1.5, 1.5, 1.5, -1.5], [0, 0, -0.3, -0.3], fc="lightgrey", ec="k")
    ax.plot([0, 0], [0, 3], color=BLUE, lw=diameter / 8, solid_capstyle="butt")
    ax.text(0.25, 1.5, f"hanger, {diameter:g} mm diameter\nresistance $R$", color=BLUE, va="center")
    force(ax, (0, -0.3), (0, -1.4))
    ax.text(0.25, -1, "load $S$", color=RED)
    dimension(ax, (-1.9, 0), (-1.9, 3), "3 m")
    return fig


def bell(ax: Axes, moments: Moments, colour: str, *, below: float | None = None) -> None:
    """A normal density, with the area to the left of `below` shaded as failure."""
    mean, std = moments
    start = -6.0 if below is None else min(-6.0, (below - mean) / std - 1)
    x = mean + std * np.linspace(start, 6, 300)
    ax.plot(x, norm.pdf(x, mean, std), color=colour)
    if below is not None:
        tail = np.linspace(x[0], below, 150)
        ax.fill_between(tail, norm.pdf(tail, mean, std), color=RED, alpha=0.6, lw=0)
        ax.axvline(below, color=RED, lw=1)


def draw_margin(mean: float, std: float) -> Figure:
    """The density of a normal margin, in kN, with β standard deviations marked off from zero."""
    fig, ax = figure()
    peak = norm.pdf(0) / std
    bell(ax, (mean, std), "k", below=0)
    ax.vlines(mean, 0, 1.1 * peak, color=GREY, lw=0.8, ls="--")
    dimension(ax, (0, 1.1 * peak), (mean, 1.1 * peak), r"$\mu_g = \beta\,\sigma_g$")
    level = norm.pdf(1) / std
    dimension(ax, (mean, level), (mean + std, level), r"$\sigma_g$")
    ax.text(-0.15 * std, 1.1 * peak, "fails", color=RED, ha="right", va="center")
    ax.set(xlim=(-3.6 * std, mean + 3.3 * std), ylim=(0, 1.25 * peak))
    ax.set(xlabel="margin g (kN)", ylabel="probability density (1/kN)")

    edge = norm.pdf(0, mean, std)
    tail = ax.inset_axes((0.04, 0.3, 0.29, 0.42))
    bell(tail, (mean, std), "k", below=0)
    tail.set(xlim=(-std, 0.2 * std), ylim=(0, 2 * edge), xticks=[], yticks=[])
    tail.text(-0.1 * std, 0.15 * edge, "$P_f$", ha="right", fontsize=12)
    tail.text(0.05, 0.92, "the tail,\nmagnified", transform=tail.transAxes, va="top", fontsize=10)
    tail.spines[:].set(visible=True, color=GREY)
    ax.annotate(
        "", (-0.1 * std, edge), (-std, 0.37 * peak), arrowprops={"arrowstyle": "->", "color": GREY}
    )
    return fig


def draw_overlap(resistance: Moments, load: Moments) -> Figure:
    """The overlap of two normal densities, in kN, above the curve whose area is really Pf."""
    x = np.linspace(load[0] - 3.5 * load[1], resistance[0] + 3.5 * resistance[1], 400)
    f_R, f_S = norm.pdf(x, *resistance), norm.pdf(x, *load)
    fig, (top, bottom) = figure(2, height=4.6, sharex=True)
    for moments, colour, name in [(load, RED, "load"), (resistance, BLUE, "resistance")]:
        bell(top, moments, colour)
        top.text(moments[0], 0.42 / moments[1], name, color=colour, ha="center")
    top.fill_between(x, np.minimum(f_R, f_S), color=GREY, alpha=0.6, lw=0)
    top.set(ylim=(0, 1.25 * max(f_R.max(), f_S.max())), ylabel="density (1/kN)")
    top.set_title(f"The overlap has area {np.trapezoid(np.minimum(f_R, f_S), x):.2g}")
    failing = norm.cdf(x, *resistance) * f_S
    bottom.fill_between(x, 1e6 * failing, color=RED, alpha=0.6, lw=0)
    bottom.set(xlim=(x[0], x[-1]), ylim=(0, None), xlabel="force s (kN)")
    bottom.set(ylabel="$F_R\\,f_S$ (10⁻⁶/kN)")
    bottom.set_title(f"The failure probability is this area, {np.trapezoid(failing, x):.3g}")
    return fig


def normal_plane(
    x: tuple[float, float] = (-6, 3), y: tuple[float, float] = (-3, 5), *, height: float = 4.6
) -> tuple[Figure, Axes]:
    """Standard normal space of a resistance and a load, with circles of radius 1, 2 and 3."""
    fig, ax = figure(height=height)
    for radius in (1, 2, 3):
        ax.add_patch(Circle((0, 0), radius, fill=False, color=GREY, lw=0.6))
    ax.plot(0, 0, "k+")
    ax.set(xlim=x, ylim=y, aspect="equal")
    ax.set(xlabel="$u_R$ (standard deviations)", ylabel="$u_S$ (standard deviations)")
    return fig, ax


def straight_surface(ax: Axes, alpha: Array, beta: float) -> None:
    """The line at distance `beta` in the unit direction `alpha`, shaded on its failing side."""
    ends = beta * alpha + np.outer([-30, 30], [alpha[1], -alpha[0]])
    ax.fill(*np.vstack([ends, ends[::-1] + 30 * alpha]).T, color=RED, alpha=0.15, lw=0)
    ax.plot(*ends.T, color=RED, label="limit surface, g = 0")
