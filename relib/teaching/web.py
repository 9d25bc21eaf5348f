"""Drawings of the plate girder and its web panels."""

import numpy as np
from matplotlib.figure import Figure

from relib.examples.web_bridge import PANEL_LENGTH, POINTS, SECTIONS, SPAN
from relib.loads.traffic import AUXERRE
from relib.teaching.drafting import dimension, force, sheet, support
from relib.teaching.style import BLUE, GREY, RED

__all__ = ["draw_girder", "draw_panels"]


def draw_girder() -> Figure:
    """The assumed girder in elevation, with a five-axle truck and the four checked points."""
    depth = SECTIONS[0].web_depth / 100
    fig, ax = sheet((-3.5, SPAN + 1.5), (-5.2, 6.6), height=2.1)
    ax.fill([0, SPAN, SPAN, 0], [0, 0, depth, depth], fc="#E8E8E8", ec="k")
    ax.vlines(np.arange(0, SPAN, PANEL_LENGTH / 100), 0, depth, color=GREY, lw=0.5)
    ax.plot([0, SPAN], [0.8 * depth] * 2, color=BLUE, lw=1.5)
    support(ax, (0, 0), 1)
    support(ax, (SPAN, 0), 1, roller=True)
    for number, x in enumerate(POINTS, 1):
        ax.plot([x, x], [0, depth], "k", lw=2)
        ax.text(x, -1.3, str(number), ha="center", weight="bold")
        dimension(ax, (x - POINTS[0], -2), (x, -2), f"{POINTS[0]:g} m", side=-1)
    for x in 22 - np.cumsum([0, *AUXERRE.trucks[-1].spacings]):
        force(ax, (x, depth + 2.5), (x, depth))
    ax.text(16.5, depth + 3, "a five-axle truck →", color=RED, ha="center")
    dimension(ax, (0, -4), (SPAN, -4), f"{SPAN:g} m", side=-1)
    dimension(ax, (-1.5, 0), (-1.5, depth), f"{depth:g} m")
    return fig


def draw_panels(position: float) -> Figure:
    """One bay of the web, its stiffener at λ = `position`, and the stresses on it."""
    b, a = SECTIONS[0].web_depth, PANEL_LENGTH
    level = b * (1 - position)
    fig, ax = sheet((-65, 290), (-35, 215), height=3.8)
    ax.fill([0, a, a, 0], [0, 0, b, b], fc="#E8E8E8", ec=GREY)
    ax.hlines([0, b], -8, a + 8, color="k", lw=4)
    ax.plot([0, a], [level, level], color=BLUE, lw=4, solid_capstyle="butt")
    ax.text(a / 2, (b + level) / 2, "upper panel", ha="center", va="center")
    ax.text(a / 2, level - 14, "stiffener", ha="center", color=BLUE)
    ax.text(
        a / 2,
        level / 2,
        f"lower panel\n$t$ = {SECTIONS[0].web_thickness:g} cm",
        ha="center",
        va="center",
    )
    force(ax, (a + 12, 130), (a + 12, 60), r"$\tau$", color="k")

    axis, reach = 195, 42
    ax.fill([axis, axis - reach, axis], [b / 2, b, b], fc=RED, alpha=0.4)
    ax.fill([axis, axis + reach, axis], [b / 2, 0, 0], fc=BLUE, alpha=0.3)
    ax.plot([axis, axis], [0, b], "k", lw=1)
    ax.plot([a, axis], [level, level], ":", color=GREY, lw=1)
    ax.text(axis + 5, b - 6, r"$\sigma$, compression")
    ax.text(axis + 5, level - 3, r"$(1-2\lambda)\,\sigma$")
    ax.text(axis + reach + 2, 2, "tension")
    dimension(ax, (-48, 0), (-48, b), f"$b$ = {b:g} cm")
    dimension(ax, (-18, level), (-18, b), r"$\lambda b$")
    dimension(ax, (0, -14), (a, -14), f"$a$ = {a:g} cm", side=-1)
    return fig
