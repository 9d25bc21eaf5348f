"""Pictures of how the simulation methods work."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.stats import binom, norm

from relib._types import Array
from relib_book.page.display import scientific
from relib_book.page.style import BLUE, GREEN, GREY, RED, figure

__all__ = [
    "draw_binomial",
    "draw_chains",
    "draw_flows",
    "draw_nested",
    "draw_shift",
    "failure_plane",
]


def draw_binomial(failures: int, samples: int, interval: tuple[float, float]) -> Figure:
    """The chance of each count of failures, if Pf is at either end of its interval."""
    counts = np.arange(round(2.2 * samples * interval[1]))
    fig, axes = figure(2, height=4.2, sharex=True)
    cases = [
        ("lower", counts >= failures, f"{failures} or more"),
        ("upper", counts <= failures, f"{failures} or fewer"),
    ]
    for ax, pf, (end, tail, words) in zip(axes, interval, cases, strict=True):
        chances = binom.pmf(counts, samples, pf)
        ax.bar(counts[~tail], chances[~tail], fc="white", ec=GREY)
        ax.bar(counts[tail], chances[tail], fc=RED, ec=RED)
        ax.axvline(failures, color="k", ls=":", lw=1)
        ax.set_title(f"At the {end} limit, {scientific(pf, 2)}: {words} in 2.5 % of runs")
        ax.set_ylabel("probability")
    axes[1].set(xlabel=f"failures in {samples:,} samples", xticks=counts[::3])
    return fig


def draw_shift(beta: float) -> Figure:
    """The true density and one centred on the design point, above the ratio of the two."""
    u = np.linspace(-3, beta + 3, 300)
    fig, (top, bottom) = figure(2, height=4.6, sharex=True)
    top.plot(u, norm.pdf(u), color=BLUE)
    top.plot(u, norm.pdf(u - beta), "--", color=GREEN)
    top.text(0, 0.42, "true, $\\phi$", color=BLUE, ha="center")
    top.text(beta - 0.15, 0.42, "sampled, $h$", color=GREEN, ha="right")
    top.text(beta + 2.8, 0.42, "fails", color=RED, ha="right")
    top.set(ylim=(0, 0.49), ylabel="probability density")
    bottom.semilogy(u, norm.pdf(u) / norm.pdf(u - beta), color="k")
    bottom.axhline(1, color=GREY, lw=0.8)
    bottom.set(xlim=(u[0], u[-1]), xlabel="u (standard deviations)", ylabel="weight $\\phi/h$")
    for ax in (top, bottom):
        ax.axvspan(beta, u[-1], color=RED, alpha=0.15, lw=0)
    return fig


def draw_nested(mean: float, std: float) -> Figure:
    """Three levels of a normal margin, in kN, each the lowest tenth of the one before."""
    thresholds = norm.ppf([1, 0.1, 0.01, 0.001], mean, std)
    g = np.linspace(mean - 4.2 * std, mean + 3 * std, 800)
    fig, axes = figure(3, height=4.6, sharex=True)
    for i, ax in enumerate(axes):
        density = norm.pdf(g, mean, std) * (g < thresholds[i]) * 10**i
        ax.plot(g, density, color=BLUE)
        ax.fill_between(g, density, where=g < thresholds[i + 1], color=RED, alpha=0.6, lw=0)
        ax.axvline(thresholds[i + 1], color="k", ls="--", lw=1)
        ax.text(thresholds[i + 1] - 0.06 * std, 0.8 * density.max(), f"$b_{i + 1}$", ha="right")
        words = f"level {i + 1}\n" + (f"only $g < b_{i}$" if i else "all $g$")
        ax.text(0.99, 0.95, words, transform=ax.transAxes, ha="right", va="top")
        ax.set_ylim(bottom=0)
    fig.supylabel("probability density (1/kN)", fontsize=11)
    axes[2].set(xlim=(g[0], g[-1]), xlabel="margin g (kN)")
    return fig


def draw_flows(flow: Callable[..., Array]) -> Figure:
    """Contours of ``flow(u, v, rho, s)`` for s = 0.6, without shrinking and with it."""
    mesh = np.meshgrid(np.linspace(-1, 3, 80), np.linspace(-1, 3, 80))
    fig, axes = figure(1, 2, height=3.2, sharey=True)
    for ax, rho, title in zip(axes, (1, 0.8), ("Noise alone", "Shrunk first"), strict=True):
        levels = [0.004, 0.015, 0.04, 0.1, 0.2]
        ax.contour(*mesh, flow(*mesh, rho, 0.6), levels, colors=[BLUE], linewidths=1)
        ax.axline((0, 0), slope=1, color=GREY, ls="--", lw=1)
        for u, v, label_at in [(1, 2, (-0.2, 2.5)), (2, 1, (2.3, -0.4))]:
            ax.plot(u, v, "o", color=RED)
            line = {"arrowstyle": "-", "color": RED}
            words = f"{u} to {v}\n{flow(u, v, rho, 0.6):.3f}"
            ax.annotate(words, (u, v), label_at, ha="center", va="center", arrowprops=line)
        ax.set(title=f"{title}, ρ = {rho}", xlabel="from u", aspect="equal")
    axes[0].set_ylabel("to v")
    return fig


def draw_chains(
    first: Array, threshold: float, chains: Sequence[Array], proposals: Sequence[Array]
) -> Figure:
    """The margins, in kN, of a first level and of the chains that start from its parents.

    Each chain begins with its parent, and so is one longer than its proposals.
    """
    fig, ax = figure(height=4)
    ax.plot(np.zeros(len(first)), first, "o", color=GREY, mfc="none", label="level 1")
    for name, style, colour, chain, tried in zip(
        "AB", ("o-", "s-"), (BLUE, GREEN), chains, proposals, strict=True
    ):
        ax.plot(chain, style, color=colour, label=f"chain {name}")
        for move in np.flatnonzero(tried >= threshold):
            ax.plot([move, move + 1], [chain[move], tried[move]], ":", color=colour, lw=1.2)
            ax.plot(move + 1, tried[move], "x", color=RED, ms=8)
    ax.plot([], [], "x", color=RED, label="refused")
    ax.axhline(threshold, color="k", ls="--", lw=1, label="threshold $b_1$")
    ax.axhline(0, color=GREY, lw=0.8)
    ax.set(xlabel="move", ylabel="margin g (kN)")
    ax.legend(loc="upper right")
    return fig


def failure_plane(
    g: Callable[[Array, Array], Array], limits: tuple[float, float], *, height: float = 4.8
) -> tuple[Figure, Axes]:
    """The plane of two standard normal variables, shaded where `g` fails."""
    mesh = np.meshgrid(np.linspace(*limits, 150), np.linspace(*limits, 150))
    fig, ax = figure(height=height)
    ax.contourf(*mesh, g(*mesh), [-1e9, 0], colors=[RED], alpha=0.15)
    ax.set(xlim=limits, ylim=limits, aspect="equal")
    ax.set(xlabel="$u_1$ (standard deviations)", ylabel="$u_2$ (standard deviations)")
    return fig, ax
