"""Drawings of the portal frame and the bridge tower, and the plot of their optima."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from relib.examples.seismic import LOSS_RATIOS, Sweep
from relib.structures.frame import Frame
from relib.structures.tower import SEGMENTS, Tower
from relib.teaching.drafting import dimension, force, sheet
from relib.teaching.style import BLUE, GREEN, GREY, RED, figure

__all__ = ["draw_frame", "draw_sweeps", "draw_tower"]


def draw_frame() -> Figure:
    """The assumed frame, its masses, and its swayed shape."""
    frame = Frame(1, 1)
    H, L = frame.height, frame.span
    fig, ax = sheet((-1.8, L + 1.6), (-1.6, H + 1.3), height=3.5)
    ax.plot([0, 0, L, L], [0, H, H, 0], color=BLUE, lw=4)
    ax.fill([0, L, L, 0], [H + 0.1, H + 0.1, H + 0.7, H + 0.7], fc="lightgrey", ec="k")
    ax.text(L / 2, H + 0.38, f"deck, {frame.deck:g} tf", ha="center", va="center")
    share = np.linspace(0, 1, 30)
    for x in (0, L):
        ax.plot(x + 0.6 * share**2 * (2.5 - 1.5 * share), H * share, "--", color=GREY, lw=1)
        ax.plot([x, x], [H / 3, 2 * H / 3], "ko", ms=7)
    ax.text(L + 0.7, H - 0.1, "sway", color=GREY)
    ax.text(L / 2, H - 0.6, "beam, $I_b$", ha="center", color=BLUE)
    ax.text(0.55, H / 2, "columns, $I_c$", color=BLUE)
    ax.plot([-0.7, L + 0.7], [0, 0], "k")
    force(ax, (L / 2 - 1, 0.3), (L / 2 + 1, 0.3))
    ax.text(L / 2, 0.55, "ground shaking", ha="center", color=RED)
    dimension(ax, (-1, 0), (-1, H), f"{H:g} m")
    dimension(ax, (0, -0.6), (L, -0.6), f"{L:g} m", side=-1)
    return fig


def draw_tower() -> Figure:
    """The assumed tower and pier, seen from the side of the bridge."""
    tower = Tower(1, 30, 1)
    pier, top, half = tower.pier_height, tower.pier_height + tower.height, tower.width / 2
    fig, ax = sheet((-75, 110), (-32, top + 28), height=4.8)
    ax.fill([-half, half, half, -half], [0, 0, pier, pier], fc="lightgrey", ec="k")
    ax.plot([0, 0], [pier, top], color=BLUE, lw=4)
    ax.plot(np.zeros(SEGMENTS - 1), np.linspace(pier, top, SEGMENTS + 1)[1:-1], "ko", ms=7)
    x = np.linspace(-38, 60, 50)
    ax.plot(x, top - 0.6 * abs(x) + 0.002 * x**2, color=GREY, lw=1.2)
    force(ax, (0, top + 18), (0, top))
    ax.text(4, top + 12, f"cable load, {tower.cable_load:,.0f} tf", color=RED)
    ax.text(8, 92, "steel tower, $I$", color=BLUE)
    ax.text(half + 5, 22, f"concrete pier,\n{tower.pier_length:g} m across")

    zigzag, run = np.array([0, 0, 2, -2, 2, -2, 0, 0]), np.linspace(0, 1, 8)
    for edge in (-half + 3, half - 3):
        ax.plot(edge + zigzag, -12 * run, color=GREEN, lw=1.2)
    ax.plot(half + 14 * run, 2 + zigzag, color=GREEN, lw=1.2)
    ax.plot([-half - 5, half + 14, half + 14], [-12, -12, 7], "k", lw=1)
    ax.text(half + 18, -6, "soil springs, $E_s$", color=GREEN)
    dimension(ax, (-50, 0), (-50, pier), f"{pier:g} m")
    dimension(ax, (-50, pier), (-50, top), f"{tower.height:g} m")
    dimension(ax, (-half, -18), (half, -18), "width $B$", side=-1)
    return fig


def draw_sweeps(sweeps: Mapping[str, tuple[Sweep, Sweep]]) -> Figure:
    """Cost, weight, damage and α·D̄r against the loss ratio: a column for each pair of cases."""
    fig, axes = figure(4, len(sweeps), height=7, sharex=True, sharey="row")
    for column, (name, cases) in zip(axes.T, sweeps.items(), strict=True):
        column[0].set_title(name)
        for found, style, colour in zip(cases, ("o-", "x--"), (BLUE, RED), strict=True):
            curves = (found.total_cost, found.initial_cost, 100 * found.damage, 100 * found.product)
            for ax, values in zip(column, curves, strict=True):
                ax.plot(
                    LOSS_RATIOS,
                    values,
                    style,
                    color=colour,
                    ms=4,
                    lw=1.2,
                    label=f"case {found.design.case}",
                )
        column[-1].set(xlabel=r"loss ratio $\alpha_L$", xticks=LOSS_RATIOS)
    labels = ("total cost (tf)", "weight (tf)", r"$\bar D_r$ (%)", r"$\alpha_L \bar D_r$ (%)")
    for ax, label in zip(axes[:, 0], labels, strict=True):
        ax.set(ylabel=label, ylim=(0, 1.1 * ax.get_ylim()[1]))
    axes[2, -1].legend()
    return fig
