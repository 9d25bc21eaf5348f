"""Drawings of data, of the families of distributions, and of probability paper."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.special import ndtr

from relib._types import Array
from relib.probability import Fit, Gumbel, Variable
from relib.probability.distributions import by_moments
from relib_book.page.drafting import dimension, force
from relib_book.page.style import BLUE, GREEN, GREY, ORANGE, RED, SKY, figure

__all__ = [
    "STYLES",
    "draw_fit",
    "draw_histogram",
    "draw_likelihood",
    "draw_map",
    "draw_moments",
    "draw_periods",
    "draw_plots",
    "draw_sign",
    "draw_staircase",
    "gumbel_paper",
    "plot_record",
    "variate",
]

# One colour and one dash for each family, wherever several share a plot.
STYLES = {
    "Normal": {"color": GREY, "ls": ":"},
    "Lognormal": {"color": GREEN, "ls": "--"},
    "Gumbel": {"color": BLUE, "ls": "-"},
    "Weibull": {"color": ORANGE, "ls": "-."},
    "GEV": {"color": RED, "ls": "-."},
}


def draw_sign(speeds: Sequence[float], first_year: int) -> Figure:
    """A road sign in the wind, beside the annual largest speeds in mph."""
    fig, (left, right) = figure(1, 2, height=3.3, width_ratios=[2, 3])
    left.set(xlim=(-5.5, 4.5), ylim=(-0.8, 13.5), aspect="equal")
    left.set_axis_off()
    left.fill([-3, 3, 3, -3], [0, 0, -0.6, -0.6], fc="white", ec=GREY, hatch="///")
    left.plot([0, 0], [0, 8.5], color="k", lw=4, solid_capstyle="butt")
    left.fill([-2, 2, 2, -2], [8.5, 8.5, 11.5, 11.5], fc=SKY, ec="k")
    force(left, (-3.6, 7.8), (0, 10))
    left.text(-3.6, 6.6, "wind", color=RED, ha="center")
    dimension(left, (-2, 12.1), (2, 12.1), "4 m")
    dimension(left, (-2.6, 8.5), (-2.6, 11.5), "3 m")
    dimension(left, (2.8, 0), (2.8, 10), "10 m", side=-1)
    right.plot(first_year + np.arange(len(speeds)), speeds, "o-", lw=0.6, ms=4)
    right.set(xlabel="year", ylabel="largest speed of the year (mph)")
    return fig


def draw_staircase(speeds: Sequence[float], curve: Variable) -> Figure:
    """The share of the speeds, in m/s, at or below each level, and a smooth curve through it."""
    x = np.linspace(curve.ppf(1e-4), curve.ppf(0.997), 200)
    x = np.sort(np.append(x, speeds))
    fig, ax = figure(height=3.0)
    ax.axvspan(max(speeds), x[-1], color=RED, alpha=0.12, lw=0)
    ax.text((max(speeds) + x[-1]) / 2, 0.5, "no data\nhere", color=RED, ha="center")
    ax.step(x, np.less_equal.outer(speeds, x).mean(axis=0), "k", where="post", label="the data")
    ax.plot(x, curve.cdf(x), label="a fitted $F(x)$")
    ax.set(xlim=x[[0, -1]], xlabel="speed $x$ (m/s)", ylabel="probability of $x$ or less")
    ax.legend(loc="upper left")
    return fig


def draw_map(variable: Variable, u: float, label: str) -> Figure:
    """Φ and F side by side, with the level line that takes `u` to x."""
    grid, p = np.linspace(-3, 3, 200), ndtr(u)
    fig, (left, right) = figure(1, 2, height=3.0, sharey=True)
    left.plot(grid, ndtr(grid), color=GREY)
    right.plot(variable.from_standard(grid), ndtr(grid))
    x, (start, end) = float(variable.from_standard(u)), right.get_xlim()
    for ax, tail, tip in [
        (left, (u, 0), (u, p)),
        (left, (u, p), (3.3, p)),
        (right, (start, p), (x, p)),
        (right, (x, p), (x, 0)),
    ]:
        force(ax, tail, tip)
    left.text(u + 0.2, 0.05, f"$u$ = {u:g}", color=RED)
    left.text(u + 0.2, p - 0.12, f"$p$ = {p:.2f}", color=RED)
    right.text(x + 0.03 * (end - start), 0.05, f"$x$ = {x:.0f}", color=RED)
    left.set(xlim=(-3.3, 3.3), ylim=(0, 1.02), xlabel="$u$", ylabel="probability", title="$Φ(u)$")
    right.set(xlabel=label, title="$F(x)$")
    return fig


def draw_histogram(values: Array, family: type[Variable], label: str) -> Figure:
    """Simulated pure numbers, under the family's density with the same mean and scatter."""
    edges = np.linspace(np.quantile(values, 0.0003), np.quantile(values, 0.999), 45)
    x = np.linspace(edges[0], edges[-1], 200)
    fig, ax = figure(height=2.2)
    ax.hist(values, edges, density=True, color=SKY, alpha=0.6, label="simulated")
    matched = by_moments(family, float(np.mean(values)), float(np.std(values, ddof=1)))
    ax.plot(x, matched.pdf(x), "k", label=family.__name__)
    ax.set(xlabel=label, ylabel="density")
    ax.legend(loc="upper left" if np.median(values) > x.mean() else "upper right")
    return fig


def draw_likelihood(speeds: Sequence[float], candidates: Sequence[Variable]) -> Figure:
    """Each candidate's density, with its height marked at every speed, in m/s."""
    x = np.linspace(candidates[0].ppf(1e-4), candidates[-1].ppf(0.97), 200)
    fig, axes = figure(len(candidates), height=3.7, sharex=True, sharey=True)
    for ax, candidate in zip(axes, candidates, strict=True):
        heights = candidate.pdf(speeds)
        ax.plot(x, candidate.pdf(x))
        ax.vlines(speeds, 0, heights, color=RED)
        ax.plot(speeds, heights, "o", color=RED, ms=5)
        score = f"{np.log(heights).sum():.1f}".replace("-", "−")
        ax.set(ylabel="density (s/m)", title=f"Log-likelihood {score}")
    axes[-1].set_xlabel("speed (m/s)")
    return fig


def variate(period: ArrayLike) -> Array:
    """The Gumbel reduced variate y of a return period."""
    return -np.log(-np.log1p(-1 / np.asarray(period, dtype=float)))


def gumbel_paper(label: str, *, height: float = 3.7) -> tuple[Figure, Axes]:
    """Axes with the reduced variate below, the return period above, and `label` up the side."""
    fig, ax = figure(height=height)
    ax.set(xlim=(-1.6, 7.3), xlabel="reduced variate $y$", ylabel=label)
    periods = [2, 10, 50, 200, 1000]
    top = ax.secondary_xaxis("top")
    top.set_xticks(variate(periods), [str(period) for period in periods])
    top.set_xlabel("return period (years)")
    for y in variate(periods):
        ax.axvline(y, color="0.88", lw=0.8, zorder=0)
    return fig, ax


def plot_record(ax: Axes, values: Sequence[float], label: str = "measured") -> None:
    """Put a record on Gumbel paper, the i-th smallest of n at the probability i/(n + 1)."""
    p = np.arange(1, len(values) + 1) / (len(values) + 1)
    ax.plot(-np.log(-np.log(p)), np.sort(values), "ko", ms=4, label=label, zorder=3)


def draw_fit(fitted: Fit, label: str) -> Figure:
    """Annual maxima and the distribution fitted to them, on Gumbel paper."""
    fig, ax = gumbel_paper(label, height=3.3)
    y = np.linspace(*ax.get_xlim(), 100)
    plot_record(ax, fitted.data.tolist(), "annual maxima")
    name = type(fitted.variable).__name__
    ax.plot(y, fitted.variable.ppf(np.exp(-np.exp(-y))), label=f"fitted {name}")
    ax.legend(loc="upper left")
    return fig


def draw_plots(records: Mapping[str, Sequence[float]]) -> Figure:
    """Named records in m/s side by side on Gumbel paper, each with its fit by moments."""
    fig, axes = figure(1, len(records), height=3.3)
    y = np.array([-1.6, 4.0])
    for ax, (name, speeds) in zip(axes, records.items(), strict=True):
        matched = Gumbel(mean=float(np.mean(speeds)), std=float(np.std(speeds, ddof=1)))
        plot_record(ax, speeds)
        ax.plot(y, matched.ppf(np.exp(-np.exp(-y))))
        ax.set(xlim=y, xlabel="reduced variate $y$", title=name.replace(": ", ":\n"))
    axes[0].set_ylabel("speed (m/s)")
    return fig


def draw_periods(annual: Variable) -> Figure:
    """The densities of the largest speed of 1 and of 50 years, cut at the 50-year value."""
    fifty, level = annual.maximum_of(50), float(annual.ppf(0.98))
    x = np.linspace(annual.ppf(1e-4), fifty.ppf(0.995), 400)
    peak = annual.pdf(x).max()
    fig, ax = figure(height=2.9)
    for variable, colour, name in [(annual, BLUE, "1 year"), (fifty, RED, "50 years")]:
        ax.plot(x, variable.pdf(x), color=colour)
        ax.fill_between(x, variable.pdf(x), where=x > level, color=colour, alpha=0.3)
        ax.text(float(variable.ppf(0.72)), 0.85 * peak, f"largest of\n{name}", color=colour)
    ax.axvline(level, color="k", lw=1)
    ax.text(level, 1.12 * peak, " 50-year value")
    ax.set(ylim=(0, 1.25 * peak), xlabel="speed (m/s)", ylabel="density (s/m)")
    return fig


def draw_moments(means: Array, stds: Array, truth: Variable) -> Figure:
    """The means and standard deviations of many records, in m/s, about the true ones."""
    fig, ax = figure(height=3.0)
    ax.plot(means, stds, ".", color=BLUE, ms=4, alpha=0.5, label="one record")
    ax.plot(truth.mean, truth.std, "P", color=RED, mec="white", ms=12, label="the truth")
    ax.set(xlabel=r"sample mean $\bar x$ (m/s)", ylabel="sample scatter $s$ (m/s)")
    ax.legend(loc="upper left")
    return fig
