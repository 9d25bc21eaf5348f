"""Drawings of the hanger, and of its failure probability as an area and as a distance."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.stats import norm

from relib._types import Array
from relib_book.page.drafting import dimension, force, sheet
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "bell",
    "draw_hanger",
    "draw_margin",
    "draw_nearest_point",
    "draw_overlap",
    "draw_turned_axes",
    "normal_plane",
    "straight_surface",
]

Moments = tuple[float, float]  # a mean and a standard deviation

# The direction and the distance of the design point in the sketches, which show no numbers.
_ALPHA, _BETA = np.array([-0.8, 0.6]), 3.0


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


def _arrow(ax: Axes, tail: Array, tip: Array, colour: str) -> None:
    force(ax, (tail[0], tail[1]), (tip[0], tip[1]), color=colour)


def draw_nearest_point() -> Figure:
    """The radius and the gradient at two points of a limit surface: in line only at the nearest."""
    fig, ax = figure(height=4.2)
    straight_surface(ax, _ALPHA, _BETA)
    along = np.array([_ALPHA[1], -_ALPHA[0]])
    star = _BETA * _ALPHA
    other = star + 3 * along
    for point, marker, size in [(star, "*", 14), (other, "o", 6)]:
        ax.add_patch(Circle((0, 0), float(np.hypot(*point)), fill=False, color=GREY, lw=0.8))
        ax.plot([0, point[0]], [0, point[1]], "k", lw=1.1)
        _arrow(ax, point, point - 1.5 * _ALPHA, BLUE)
        ax.plot(*point, marker, color="k", ms=size, zorder=5)
    _arrow(ax, other, other - 1.5 * along, GREEN)
    ax.plot(0, 0, "ko", ms=4)
    ax.text(0.15, -0.1, "origin", va="top")
    ax.text(-0.8, 4.35, "A", ha="right")
    ax.text(-1.6, 3.05, "nearer", color=GREEN, ha="right")
    ax.text(-0.15, 1.9, "radius")
    ax.text(0.7, 3.3, "gradient", color=BLUE, va="center")
    ax.text(-1.5, 0.65, "gradient", color=BLUE, ha="center", va="top")
    ax.text(-2.6, 1.95, "design\npoint", ha="right", va="center")
    ax.text(-4.8, 4.4, "fails: g ≤ 0", color=RED)
    ax.set(xlim=(-5, 3), ylim=(-0.8, 5), aspect="equal")
    ax.set(xlabel="$u_R$ (standard deviations)", ylabel="$u_S$ (standard deviations)")
    return fig


def draw_turned_axes() -> Figure:
    """Standard normal space with an axis v towards the design point, and turned to lay v level."""
    fig, (before, after) = figure(1, 2, height=3.3)
    for ax, towards in [(before, _ALPHA), (after, np.array([1.0, 0.0]))]:
        straight_surface(ax, towards, _BETA)
        for radius in (1, 2, 3):
            ax.add_patch(Circle((0, 0), radius, fill=False, color=GREY, lw=0.6))
        for name, axis in [("$v$", towards), ("$w$", np.array([-towards[1], towards[0]]))]:
            _arrow(ax, np.zeros(2), 4.4 * axis, BLUE)
            ax.text(*(4.9 * axis), name, color=BLUE, ha="center", va="center", fontsize=13)
        ax.plot(*(_BETA * towards), "k*", ms=13, zorder=5)
        ax.set(xlim=(-5.5, 5.5), ylim=(-5.5, 5.5), aspect="equal", xticks=[0], yticks=[0])
    before.axhline(0, color="k", lw=0.6)
    before.axvline(0, color="k", lw=0.6)
    before.text(-5.2, 4.4, "fails", color=RED)
    before.set(xlabel="$u_R$", ylabel="$u_S$", title="Draw new axes")
    after.text(4.25, 3.3, "fails:\n$v \\geq \\beta$", color=RED, ha="center", fontsize=10)
    after.set_xticks([0, _BETA], ["0", "β"])
    after.set(xlabel="$v$", ylabel="$w$", title="Turn the page")
    return fig
